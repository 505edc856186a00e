/* Rows of cells, bits, bytes and fields: a tile for each span, or a quiet band where they are too small to see. */
#include "base/i18n.h"
#include "paint/wave/lanes/wave-painters.h"

enum { INSET = 3, CLOCK_INSET = 3, NARROWEST_TEXT = 9, ROOM_FOR_CHARACTER = 48 };

#define NARROWEST_TILE 3.0

/* Clock bits come last, because they are left out of the row's top and bottom. */
typedef enum { INK_NONE, INK_DENSE, INK_PLAIN, INK_STRONG, INK_SPECIAL, INK_CLOCK, INK_STRONG_CLOCK, N_INKS } Ink;

typedef struct {
  int left, right;
  int value;
} Tile;

typedef struct {
  guint8 *choices; /* an Ink for each column */
  GArray *tiles;   /* those with room for text */
} Tiling;

static Ink
ink_of (ProbeRole role, int value)
{
  if (role == ROLE_BYTES)
    return value >= ANNOTATION_MARK ? INK_SPECIAL : INK_PLAIN;
  if (role == ROLE_BITS && value >= ANNOTATION_CLOCK)
    return value & 1 ? INK_STRONG_CLOCK : INK_CLOCK;
  return value & 1 ? INK_STRONG : INK_PLAIN;
}

/* In columns. Spans of one length then all look alike, however they fall on the pixels. */
static double
span_width (const WaveCanvas *canvas, const Trace *trace, size_t index)
{
  if (index + 1 >= trace_length (trace))
    return INFINITY;
  return (double) (trace_time (trace, index + 1) - trace_time (trace, index)) * canvas->n_columns
         / (double) canvas->viewport.span;
}

/* The span starts in the column `left`, or before the view, and lasts up to the column `right`. */
static void
add_span (Tiling *self, const WaveLane *lane, const size_t *counts, int left, int right)
{
  const WaveCanvas *canvas = lane->canvas;
  const Trace *trace = wave_row_signal (lane->row)->trace;
  size_t index = counts[right] - 1, n_starting = counts[left + 1] - counts[left];
  int value = (int) trace_value (trace, index);
  bool at_end = left == 0 || right == canvas->n_recorded;
  double width = value >= 0 && (right - left >= NARROWEST_TILE || at_end) ? span_width (canvas, trace, index) : 0;
  Ink ink = value < 0 ? INK_NONE : width < NARROWEST_TILE ? INK_DENSE : ink_of (wave_row_role (lane->row), value);

  for (int column = left; column < right; column++)
    self->choices[column] = ink;
  if (n_starting > 0 && ink != INK_DENSE)
    self->choices[left] = n_starting > 1 ? INK_DENSE : INK_NONE;
  if (width >= NARROWEST_TEXT) {
    Tile tile = { left + 1, (int) MIN (right, left + width), value };
    g_array_append_val (self->tiles, tile);
  }
}

static Tiling
find_tiles (const WaveLane *lane)
{
  const WaveCanvas *canvas = lane->canvas;
  const Trace *trace = wave_row_signal (lane->row)->trace;
  g_autofree size_t *counts = wave_canvas_count_entries (canvas, trace);
  Tiling self = { g_new0 (guint8, canvas->n_columns), g_array_new (FALSE, FALSE, sizeof (Tile)) };

  for (int left = 0, right; left < canvas->n_recorded; left = right) {
    for (right = left + 1; right < canvas->n_recorded && counts[right + 1] == counts[right];)
      right++;
    if (right == left + 1 && counts[right] > counts[left] + 1)
      self.choices[left] = INK_DENSE;
    else if (counts[right] > 0)
      add_span (&self, lane, counts, left, right);
  }
  return self;
}

static void
write_tile (const WaveLane *lane, Tile tile)
{
  WaveCanvas *canvas = lane->canvas;
  ProbeRole role = wave_row_role (lane->row);
  Ink ink = ink_of (role, tile.value);
  WaveBox box = { tile.left, lane->top + INSET, tile.right, lane->bottom - INSET };
  g_autofree char *text = wave_row_state_text (lane->row, tile.value);
  Colour colour = ink >= INK_CLOCK ? canvas->palette->dim_text : canvas->palette->text;

  if (ink == INK_SPECIAL)
    wave_canvas_outline (canvas, box, canvas->palette->warning);
  if (role == ROLE_BYTES && box.right - box.left >= ROOM_FOR_CHARACTER && lane->row->look.radix != RADIX_TEXT
      && (ink == INK_SPECIAL || g_ascii_isgraph (tile.value))) {
    g_autofree char *full =
      ink == INK_SPECIAL ? g_strdup_printf (_ ("%s mark"), text) : g_strdup_printf ("%s ‘%c’", text, tile.value);
    if (wave_canvas_label (canvas, box, full, colour))
      return;
  }
  wave_canvas_caption (canvas, box, text, colour);
}

/* Once, in the longest band. */
static void
write_hint (const WaveLane *lane, const guint8 *choices)
{
  static const char *const hints[] = { N_ ("Zoom in for cells"), N_ ("Zoom in for bits"), N_ ("Zoom in for bytes"),
                                       N_ ("Zoom in for fields") };
  WaveCanvas *canvas = lane->canvas;
  WaveBox longest = { 0, lane->top, 0, lane->bottom };

  for (int column = 0, left = 0; column < canvas->n_recorded; column++) {
    if (choices[column] != INK_DENSE)
      left = column + 1;
    else if (column + 1 - left > longest.right - longest.left)
      longest = (WaveBox){ left, lane->top, column + 1, lane->bottom };
  }
  if (!wave_canvas_label (canvas, longest, _ (hints[wave_row_role (lane->row) - ROLE_CELLS]),
                          canvas->palette->dim_text))
    wave_canvas_label (canvas, longest, _ ("Zoom in"), canvas->palette->dim_text);
}

void
wave_paint_annotation (WaveLane *lane)
{
  static const int usual_hues[] = { 2, 4, 0, 3 } /* green, sky blue, blue and pink */;
  WaveCanvas *canvas = lane->canvas;
  const Palette *palette = canvas->palette;
  Colour colour = wave_lane_colour (lane, palette->hues[usual_hues[wave_row_role (lane->row) - ROLE_CELLS]]);
  const Colour inks[N_INKS] = {
    [INK_DENSE] = colour_fade (colour, 0.1),
    [INK_PLAIN] = colour_fade (colour, 0.22),
    [INK_STRONG] = colour_fade (colour, 0.46),
    [INK_SPECIAL] = colour_fade (palette->warning, 0.35),
    [INK_CLOCK] = colour_fade (palette->dim_text, 0.08),
    [INK_STRONG_CLOCK] = colour_fade (palette->dim_text, 0.24),
  };
  Tiling tiling = find_tiles (lane);
  int top = lane->top + INSET, bottom = lane->bottom - INSET;

  wave_canvas_stripes (canvas, top, top + CLOCK_INSET, tiling.choices, inks, INK_CLOCK);
  wave_canvas_stripes (canvas, top + CLOCK_INSET, bottom - CLOCK_INSET, tiling.choices, inks, N_INKS);
  wave_canvas_stripes (canvas, bottom - CLOCK_INSET, bottom, tiling.choices, inks, INK_CLOCK);
  for (guint i = 0; i < tiling.tiles->len; i++)
    write_tile (lane, g_array_index (tiling.tiles, Tile, i));
  write_hint (lane, tiling.choices);
  g_free (tiling.choices);
  g_array_unref (tiling.tiles);
}
