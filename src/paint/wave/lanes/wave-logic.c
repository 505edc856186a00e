/* Rows of logic and buses. X is hatched between two rails, and Z is a broken line between the levels. */
#include "paint/wave/lanes/wave-columns.h"
#include "paint/wave/lanes/wave-ghost.h"

#include <string.h>

enum { LOGIC_INSET = 4, BUS_INSET = 3, OVERSHOOT = 3, NARROWEST_VALUE = 9, GHOST_TICK = 4 };

/* Columns that are alike are passed so many at a time. */
enum { STRIDE = 8 };

/* Each of the two changing looks is followed by its Z and its X. */
typedef enum {
  LOOK_NOTHING,
  LOOK_LOW,
  LOOK_HIGH,
  LOOK_Z,
  LOOK_X,
  LOOK_EDGE,
  LOOK_EDGE_Z,
  LOOK_EDGE_X,
  LOOK_BUSY,
  LOOK_BUSY_Z,
  LOOK_BUSY_X,
  N_LOOKS,
} Look;

/* A column with changes is always a full-height line, so that the shortest glitch shows at any zoom. Only the
 * inside of a crowd of them is paler, and not even that where X or Z starts or ends. */
static inline Look
look_of (guint8 before, guint8 here, guint8 after)
{
  int unknown = here & COLUMN_X ? 2 : here & COLUMN_Z ? 1 : 0;
  int shared = COLUMN_CHANGES | (here & (COLUMN_X | COLUMN_Z));

  if (here & COLUMN_CHANGES)
    return ((before & after & shared) == shared ? LOOK_BUSY : LOOK_EDGE) + unknown;
  return unknown > 0 ? LOOK_HIGH + unknown : here & COLUMN_HIGH ? LOOK_HIGH : here != 0 ? LOOK_LOW : LOOK_NOTHING;
}

/* Has a blank look after the last column. `*seen` gets a bit for each look. */
static guint8 *
find_looks (const WaveLane *lane, guint *seen)
{
  const WaveCanvas *canvas = lane->canvas;
  int n = canvas->n_recorded;
  g_autofree guint8 *flags = g_new0 (guint8, n + 2);
  guint8 *looks = g_new0 (guint8, canvas->n_columns + 1);
  guint all = 0;

  for (guint i = 0; i < lane->row->signals->len; i++)
    wave_columns_add (canvas, ((const Signal *) lane->row->signals->pdata[i])->trace, flags + 1);
  flags[0] = flags[n + 1] = COLUMN_CHANGES;
  for (int column = 0; column < n; column++) {
    Look look = look_of (flags[column], flags[column + 1], flags[column + 2]);

    looks[column] = look;
    all |= 1U << look;
    for (; column + STRIDE < n && flags[column] == flags[column + 1] && flags[column + 1] == flags[column + 2]
           && memcmp (flags + column + 2, flags + column + 3, STRIDE) == 0;
         column += STRIDE)
      memset (looks + column + 1, (int) look, STRIDE);
  }
  *seen = all;
  return looks;
}

static int
run_end (const WaveCanvas *canvas, const guint8 *looks, int column)
{
  int end = column + 1;

  while (end < canvas->n_recorded && looks[end] == looks[column])
    end++;
  return end;
}

/* An X too short to be hatched sticks out above the row, and such a Z below it. */
static void
paint_unknowns (WaveCanvas *canvas, const guint8 *looks, int top, int bottom, bool is_bus)
{
  const Palette *palette = canvas->palette;
  int middle = (top + bottom) / 2;

  for (int left = 0, right; left < canvas->n_recorded; left = right) {
    Look look = looks[left], before = left > 0 ? looks[left - 1] : LOOK_NOTHING;

    right = run_end (canvas, looks, left);
    if (look == LOOK_X)
      wave_canvas_hatch (canvas, (WaveBox){ left, top, right, bottom },
                         colour_fade (palette->bad, is_bus ? 0.3 : 0.7));
    else if (look == LOOK_Z && !is_bus)
      wave_canvas_dashes (canvas, (WaveBox){ left, middle, right, middle + 1 }, palette->floating);
    else if (look == LOOK_BUSY_X || (look == LOOK_EDGE_X && before != LOOK_X && looks[right] != LOOK_X))
      wave_canvas_fill (canvas, (WaveBox){ left, top - OVERSHOOT, right, top }, palette->bad);
    else if (look == LOOK_BUSY_Z || (look == LOOK_EDGE_Z && before != LOOK_Z && looks[right] != LOOK_Z))
      wave_canvas_fill (canvas, (WaveBox){ left, bottom, right, bottom + OVERSHOOT }, palette->floating);
  }
}

/* The opacities of the looks in a row's top line, its body and its bottom line. */
typedef double Opacities[3][N_LOOKS];

static guint8 *
paint_looks (const WaveLane *lane, Colour colour, const Opacities opacities, int inset)
{
  const guint z_looks = 1 << LOOK_Z | 1 << LOOK_EDGE_Z | 1 << LOOK_BUSY_Z;
  const guint x_looks = 1 << LOOK_X | 1 << LOOK_EDGE_X | 1 << LOOK_BUSY_X;
  const Palette *palette = lane->canvas->palette;
  int top = lane->top + inset, bottom = lane->bottom - inset, edges[] = { top, top + 1, bottom - 1, bottom };
  guint seen;
  guint8 *looks = find_looks (lane, &seen);

  for (int part = 0; part < 3; part++) {
    Colour inks[N_LOOKS];
    for (Look look = 0; look < N_LOOKS; look++)
      inks[look] = colour_fade (x_looks >> look & 1   ? palette->bad
                                : z_looks >> look & 1 ? palette->floating
                                                      : colour,
                                opacities[part][look]);
    wave_canvas_stripes (lane->canvas, edges[part], edges[part + 1], looks, inks, N_LOOKS);
  }
  if (seen & (z_looks | x_looks))
    paint_unknowns (lane->canvas, looks, top, bottom, lane->row->kind == WAVE_ROW_BUS);
  return looks;
}

static guint8 *
find_ghost_looks (const WaveLane *lane)
{
  int n_recorded = wave_ghost_enter (lane);
  guint8 *looks = find_looks (&(WaveLane){ lane->canvas, .row = lane->ghost }, &(guint){ 0 });

  lane->canvas->n_recorded = n_recorded;
  return looks;
}

/* In plain stripes, since the row's own are painted over it: X is a band, and Z is left blank. */
static void
paint_logic_ghost (const WaveLane *lane)
{
  static const Opacities opacities = {
    { 0, 0, 1, 0, 0.3, 1, 1, 1, 0.6, 0.6, 0.6 },
    { 0, 0, 0.05, 0, 0.12, 1, 1, 1, 0.3, 0.3, 0.3 },
    { 0, 1, 0, 0, 0.3, 1, 1, 1, 0.6, 0.6, 0.6 },
  };
  int top = lane->top + LOGIC_INSET, bottom = lane->bottom - LOGIC_INSET,
      edges[] = { top, top + 1, bottom - 1, bottom };
  g_autofree guint8 *looks = find_ghost_looks (lane);

  for (int part = 0; part < 3; part++) {
    Colour inks[N_LOOKS];
    for (Look look = 0; look < N_LOOKS; look++)
      inks[look] = colour_fade (palette_ghost (lane->canvas->palette), opacities[part][look]);
    wave_canvas_stripes (lane->canvas, edges[part], edges[part + 1], looks, inks, N_LOOKS);
  }
}

void
wave_paint_logic (WaveLane *lane)
{
  static const Opacities opacities = {
    { 0, 0, 1, 0, 1, 1, 1, 1, 1, 1, 1 },
    { 0, 0, 0.12, 0, 0, 1, 1, 1, 0.45, 0.45, 0.45 },
    { 0, 1, 0, 0, 1, 1, 1, 1, 1, 1, 1 },
  };

  if (lane->ghost != NULL)
    paint_logic_ghost (lane);
  g_free (paint_looks (lane, wave_lane_colour (lane, lane->canvas->palette->logic), opacities, LOGIC_INSET));
}

/* Only the changes that the row's `own` looks lack, as ticks inside the rails: whole lines would strike through the
 * values. */
static void
paint_bus_ghost (const WaveLane *lane, const guint8 *own)
{
  WaveCanvas *canvas = lane->canvas;
  int top = lane->top + BUS_INSET + 1, bottom = lane->bottom - BUS_INSET - 1;
  g_autofree guint8 *looks = find_ghost_looks (lane);

  for (int x = 0; x < canvas->n_columns; x++)
    if (looks[x] >= LOOK_EDGE && own[x] < LOOK_EDGE) {
      Colour colour = colour_fade (palette_ghost (canvas->palette), looks[x] >= LOOK_BUSY ? 0.45 : 1);
      wave_canvas_fill (canvas, (WaveBox){ x, top, x + 1, top + GHOST_TICK }, colour);
      wave_canvas_fill (canvas, (WaveBox){ x, bottom - GHOST_TICK, x + 1, bottom }, colour);
    }
}

/* The ghost's value is the one at the box's middle, where the text is. */
static void
write_value (const WaveLane *lane, WaveBox box)
{
  WaveCanvas *canvas = lane->canvas;
  SimTime middle = canvas->starts[(box.left + box.right) / 2];
  g_autofree char *both = lane->ghost != NULL ? wave_ghost_both_values (lane, middle) : NULL;

  if (both != NULL && wave_canvas_label (canvas, box, both, canvas->palette->text))
    return;

  g_autofree char *value = wave_row_value (lane->row, middle);
  wave_canvas_caption (canvas, box, value, canvas->palette->text);
}

/* The rails break at each change, which rounds the values' corners. */
void
wave_paint_bus (WaveLane *lane)
{
  static const Opacities opacities = {
    { 0, 1, 1, 0.35, 1, 0.25, 0.25, 0.25, 1, 1, 1 },
    { 0, 0.1, 0.1, 0.1, 0, 1, 1, 1, 0.45, 0.45, 0.45 },
    { 0, 1, 1, 0.35, 1, 0.25, 0.25, 0.25, 1, 1, 1 },
  };
  WaveCanvas *canvas = lane->canvas;
  g_autofree guint8 *looks =
    paint_looks (lane, wave_lane_colour (lane, canvas->palette->wire), opacities, BUS_INSET);

  if (lane->ghost != NULL)
    paint_bus_ghost (lane, looks);
  for (int left = 0, right; left < canvas->n_recorded; left = right) {
    right = run_end (canvas, looks, left);
    if (right - left >= NARROWEST_VALUE && looks[left] != LOOK_NOTHING && looks[left] < LOOK_EDGE)
      write_value (lane, (WaveBox){ left, lane->top, right, lane->bottom });
  }
}
