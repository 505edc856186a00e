#include "paint/wave/wave-paint.h"

#include "base/i18n.h"
#include "paint/wave/lanes/wave-ghost.h"
#include "paint/wave/time-axis.h"

enum { SECTORS_INSET = 3, SELECTION_BAR = 3 };

/* What lies behind the rows in a column. */
enum { BEHIND_GRID = 1, BEHIND_UNRECORDED = 2, BEHIND_CURSORS = 4, BEHIND_SWEPT = 8, N_BEHINDS = 16 };

typedef struct {
  WaveCanvas *canvas;
  const WaveScene *scene;
  guint8 *backdrop;
} Frame;

/* Limits painting to the plot or to the names, between two heights. */
static void
clip_to (const Frame *self, bool plot, int top, int bottom)
{
  int right = self->scene->width - WAVE_NAMES_WIDTH;

  self->canvas->clip = (WaveBox){ plot ? 0 : -WAVE_NAMES_WIDTH, MAX (top, 0), plot ? right : MIN (right, 0),
                                  MIN (bottom, self->scene->height) };
}

static void
flag_stretch (const WaveCanvas *canvas, guint8 *backdrop, SimTime from, SimTime to, guint8 flag)
{
  int end = wave_viewport_column (canvas->viewport, to, canvas->n_columns);

  for (int x = MAX (wave_viewport_column (canvas->viewport, from, canvas->n_columns), 0); x < end; x++)
    backdrop[x] |= flag;
}

static bool
has_two_cursors (const WaveScene *scene)
{
  return scene->cursor != WAVE_NO_CURSOR && scene->second_cursor != WAVE_NO_CURSOR;
}

static guint8 *
plan_backdrop (const WaveCanvas *canvas, const WaveScene *scene)
{
  guint8 *backdrop = g_new0 (guint8, canvas->n_columns + 1);
  WaveViewport viewport = scene->viewport;
  SimTime step = time_axis_choose (viewport, canvas->n_columns).step;

  for (SimTime time = time_axis_first_tick (viewport, step); time < viewport.start + viewport.span; time += step)
    backdrop[wave_viewport_column (viewport, time, canvas->n_columns)] = BEHIND_GRID;
  for (int x = canvas->n_recorded; x < canvas->n_columns; x++)
    backdrop[x] |= BEHIND_UNRECORDED;
  if (has_two_cursors (scene))
    flag_stretch (canvas, backdrop, MIN (scene->cursor, scene->second_cursor),
                  MAX (scene->cursor, scene->second_cursor), BEHIND_CURSORS);
  if (scene->swept.span > 0)
    flag_stretch (canvas, backdrop, scene->swept.start, scene->swept.start + scene->swept.span, BEHIND_SWEPT);
  return backdrop;
}

/* Each strip is cleared just before it is painted, while its pixels are in the processor's cache. Leaves the clip
 * on the plot. */
static void
clear_strip (const Frame *self, int top, int bottom, Colour plot, bool gridded, bool selected)
{
  WaveCanvas *canvas = self->canvas;
  const Palette *palette = canvas->palette;
  Colour inks[N_BEHINDS];

  clip_to (self, false, top, bottom);
  wave_canvas_fill (canvas, canvas->clip, colour_mix (palette->panel, palette->accent, selected ? 0.18 : 0));
  wave_canvas_fill (canvas, (WaveBox){ -1, top, 0, bottom }, palette->grid);
  if (selected)
    wave_canvas_fill (canvas, (WaveBox){ -WAVE_NAMES_WIDTH, top, SELECTION_BAR - WAVE_NAMES_WIDTH, bottom },
                      palette->accent);
  for (int i = 0; i < N_BEHINDS; i++) {
    Colour base = colour_mix (i & BEHIND_UNRECORDED ? palette->panel : plot, palette->grid,
                              gridded && i & BEHIND_GRID ? 0.7 : 0);
    inks[i] = colour_mix (base, palette->accent,
                          (selected ? 0.06 : 0) + (i & BEHIND_CURSORS ? 0.08 : 0) + (i & BEHIND_SWEPT ? 0.14 : 0));
  }
  clip_to (self, true, top, bottom);
  wave_canvas_stripes (canvas, top, bottom, self->backdrop, inks, N_BEHINDS);
}

static void
rule_off (const Frame *self, int y, bool across_plot)
{
  for (int plot = 0; plot <= across_plot; plot++) {
    clip_to (self, plot, y, y + 1);
    wave_canvas_fill (self->canvas, self->canvas->clip, self->canvas->palette->grid);
  }
}

static void
paint_analog_row (WaveLane *lane)
{
  ProbeRole role = wave_row_role (lane->row);
  bool points = trace_kind (wave_row_signal (lane->row)->trace) == TRACE_POINTS;

  if (role == ROLE_PHASE_ERROR && points)
    wave_paint_phase_error (lane);
  else if (role == ROLE_PRECOMP && points)
    wave_paint_precomp (lane);
  else if (role == ROLE_AGC_GAIN)
    wave_paint_agc (lane);
  else if (role == ROLE_QUALIFIED)
    wave_paint_qualified (lane);
  else
    wave_paint_analog (lane);
}

static void
paint_lane (WaveLane *lane)
{
  switch (lane->row->kind) {
  case WAVE_ROW_LOGIC:
    wave_paint_logic (lane);
    break;
  case WAVE_ROW_BUS:
    wave_paint_bus (lane);
    break;
  case WAVE_ROW_STATES:
    (wave_row_is_annotation (lane->row) ? wave_paint_annotation : wave_paint_states) (lane);
    break;
  case WAVE_ROW_ANALOG:
    paint_analog_row (lane);
    break;
  case WAVE_ROW_HEADING:
    break;
  }
}

static char *
value_at_cursor (const WaveScene *scene, const WaveLane *lane)
{
  if (scene->cursor == WAVE_NO_CURSOR || scene->cursor > scene->recorded)
    return g_strdup ("");
  return wave_ghost_both_values (lane, scene->cursor);
}

static void
paint_rows (const Frame *self)
{
  const WaveScene *scene = self->scene;
  const Palette *palette = self->canvas->palette;
  g_autofree int *edges = wave_layout_row_edges (scene);
  int rows_top = wave_layout_rows_top (scene), rows_bottom = wave_layout_rows_bottom (scene),
      origin = rows_top - scene->scroll;

  for (guint i = 0; i < scene->rows->len; i++) {
    const WaveRow *row = scene->rows->pdata[i];
    WaveLane lane = { self->canvas, scene->recording, row, origin + edges[i], origin + edges[i + 1] };
    int top = MAX (lane.top, rows_top), bottom = MIN (lane.bottom, rows_bottom);

    if (top >= bottom)
      continue;

    g_autoptr (WaveRow) ghost = wave_layout_ghost_row (scene, row);
    lane.ghost = ghost;
    lane.ghost_end = ghost != NULL ? recording_end (scene->ghost) : 0;

    g_autofree char *value = value_at_cursor (scene, &lane);
    clear_strip (self, top, bottom, row->kind == WAVE_ROW_HEADING ? palette->panel : palette->background, true,
                 (int) i == scene->selected || row->selected);
    if (scene->marks != NULL)
      wave_paint_marks (&lane, scene->marks);
    paint_lane (&lane);
    if (bottom == lane.bottom)
      rule_off (self, bottom - 1, row->kind == WAVE_ROW_ANALOG);
    clip_to (self, false, top, bottom);
    wave_lane_write_names (&lane, value);
  }
  clear_strip (self, MAX (origin + edges[scene->rows->len], rows_top), rows_bottom, palette->background, true,
               false);
}

/* Leaves the clip on the strip's plot. */
static void
name_strip (const Frame *self, const char *name, Colour colour, int top, int bottom)
{
  clip_to (self, false, top, bottom);
  wave_canvas_text (self->canvas, wave_name_line ((top + bottom) / 2), WAVE_TEXT_LEFT, name, colour);
  clip_to (self, true, top, bottom);
}

static void
paint_sector_strip (const Frame *self, int top, int bottom)
{
  clear_strip (self, top, bottom, self->canvas->palette->background, false, false);
  rule_off (self, bottom - 1, true);
  name_strip (self, _ ("Sectors"), self->canvas->palette->text, top, bottom);
  wave_paint_sectors (self->canvas, self->scene, top + SECTORS_INSET, bottom - SECTORS_INSET - 1);
}

static void
paint_ruler_strip (const Frame *self)
{
  const WaveScene *scene = self->scene;
  int bottom = wave_layout_rows_bottom (scene);

  clear_strip (self, 0, WAVE_RULER_HEIGHT, self->canvas->palette->panel, false, false);
  rule_off (self, WAVE_RULER_HEIGHT - 1, true);
  if (has_two_cursors (scene)) {
    g_autofree char *distance = quantity_format_time (ABS (scene->second_cursor - scene->cursor), 6);
    g_autofree char *text = g_strdup_printf (_ ("A to B: %s"), distance);
    name_strip (self, text, self->canvas->palette->accent, 0, WAVE_RULER_HEIGHT);
  }
  clip_to (self, true, 0, bottom);
  wave_paint_ruler (self->canvas, scene, bottom);
}

static void
paint_overview_strip (const Frame *self, int top, int bottom)
{
  const Palette *palette = self->canvas->palette;
  g_autofree char *duration = quantity_format_time (self->scene->duration, 4);
  g_autofree char *name = g_strdup_printf (_ ("Whole run, %s"), duration);

  for (int plot = 0; plot <= 1; plot++) {
    clip_to (self, plot, top, bottom);
    wave_canvas_fill (self->canvas, self->canvas->clip, palette->panel);
  }
  rule_off (self, top, true);
  name_strip (self, name, palette->dim_text, top, bottom);
  wave_paint_overview (self->canvas, self->scene, top, bottom);
}

static void
paint_scene (WaveCanvas *canvas, const WaveScene *scene, const Palette *palette)
{
  int rows_top = wave_layout_rows_top (scene), rows_bottom = wave_layout_rows_bottom (scene);

  canvas->palette = palette;
  wave_canvas_set_view (canvas, scene->viewport, wave_layout_plot_width (scene), scene->recorded);

  g_autofree guint8 *backdrop = plan_backdrop (canvas, scene);
  Frame frame = { canvas, scene, backdrop };
  if (rows_top > WAVE_RULER_HEIGHT)
    paint_sector_strip (&frame, WAVE_RULER_HEIGHT, rows_top);
  paint_rows (&frame);
  paint_ruler_strip (&frame);
  if (rows_bottom < scene->height)
    paint_overview_strip (&frame, rows_bottom, scene->height);
}

void
wave_paint (cairo_surface_t *image, const WaveScene *scene, const Palette *palette, const char *font_family)
{
  g_autoptr (WaveCanvas) canvas = wave_canvas_new_pixels (image, WAVE_NAMES_WIDTH, font_family);

  paint_scene (canvas, scene, palette);
}

void
wave_paint_vectors (cairo_t *cr, const WaveScene *scene, const Palette *palette, const char *font_family)
{
  g_autoptr (WaveCanvas) canvas = wave_canvas_new_vectors (cr, WAVE_NAMES_WIDTH, font_family);

  paint_scene (canvas, scene, palette);
}
