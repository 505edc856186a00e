#include "paint/wave-paint.h"

#include "base/i18n.h"
#include "paint/time-axis.h"
#include "paint/wave-painters.h"

enum { MARGIN = 8, LINE_HEIGHT = 16, PLAIN_INSET = 4, ANALOG_INSET = 8, MINOR_TICK = 4, MAJOR_TICK = 9 };

typedef struct {
  char *text; /* NULL while the cursor is out of sight */
  int x;
  WaveBox box;
} CursorFlag;

/* Limits painting to the plot or to the names, between two heights. */
static void
clip_to (WaveCanvas *canvas, const WaveScene *scene, bool plot, int top, int bottom)
{
  int right = scene->width - WAVE_NAMES_WIDTH;

  canvas->clip = (WaveBox){ plot ? 0 : -WAVE_NAMES_WIDTH, MIN (top, scene->height), plot ? right : MIN (right, 0),
                            MIN (bottom, scene->height) };
}

static WaveBox
name_line (int middle)
{
  return (WaveBox){ MARGIN - WAVE_NAMES_WIDTH, middle - LINE_HEIGHT / 2, -MARGIN, middle + LINE_HEIGHT / 2 };
}

static void
paint_background (WaveCanvas *canvas, const WaveScene *scene)
{
  const Palette *palette = canvas->palette;
  int right = canvas->n_columns, rows_top = wave_layout_rows_top (scene);

  wave_canvas_fill (canvas, (WaveBox){ -WAVE_NAMES_WIDTH, 0, right, WAVE_RULER_HEIGHT }, palette->panel);
  wave_canvas_fill (canvas, (WaveBox){ -WAVE_NAMES_WIDTH, WAVE_RULER_HEIGHT, 0, scene->height }, palette->panel);
  wave_canvas_fill (canvas, (WaveBox){ 0, WAVE_RULER_HEIGHT, canvas->n_recorded, scene->height },
                    palette->background);
  wave_canvas_fill (canvas, (WaveBox){ canvas->n_recorded, WAVE_RULER_HEIGHT, right, scene->height },
                    palette->panel);
  wave_canvas_fill (canvas, (WaveBox){ -1, 0, 0, scene->height }, palette->grid);
  wave_canvas_fill (canvas, (WaveBox){ -WAVE_NAMES_WIDTH, WAVE_RULER_HEIGHT - 1, right, WAVE_RULER_HEIGHT },
                    palette->grid);
  wave_canvas_fill (canvas, (WaveBox){ -WAVE_NAMES_WIDTH, rows_top - 1, right, rows_top }, palette->grid);
}

static CursorFlag
place_cursor (WaveCanvas *canvas, const WaveScene *scene)
{
  WaveViewport viewport = scene->viewport;

  if (scene->cursor < viewport.start || scene->cursor > viewport.start + viewport.span)
    return (CursorFlag){ NULL };

  char *text = time_axis_format (scene->cursor, viewport.span / canvas->n_columns);
  int x = MIN (wave_viewport_column (viewport, scene->cursor, canvas->n_columns), canvas->n_columns - 1);
  int width = wave_canvas_measure (canvas, text) + MARGIN;
  int left = MAX (MIN (x - width / 2, canvas->n_columns - width), 0);
  return (CursorFlag){ text, x, { left, 2, left + width, 4 + LINE_HEIGHT } };
}

/* Leaves out any label that the cursor's flag would half hide. */
static void
paint_ruler (WaveCanvas *canvas, const WaveScene *scene, WaveBox flag)
{
  const Palette *palette = canvas->palette;
  WaveViewport viewport = scene->viewport;
  TimeAxis axis = time_axis_choose (viewport, canvas->n_columns);

  clip_to (canvas, scene, true, 0, scene->height);
  for (SimTime time = (viewport.start + axis.minor_step - 1) / axis.minor_step * axis.minor_step;
       time < viewport.start + viewport.span; time += axis.minor_step) {
    int x = wave_viewport_column (viewport, time, canvas->n_columns);
    bool major = time % axis.step == 0;

    wave_canvas_fill (
      canvas, (WaveBox){ x, WAVE_RULER_HEIGHT - (major ? MAJOR_TICK : MINOR_TICK), x + 1, WAVE_RULER_HEIGHT },
      colour_fade (palette->dim_text, major ? 1 : 0.5));
    if (!major)
      continue;

    g_autofree char *label = time_axis_label (&axis, time);
    int width = wave_canvas_measure (canvas, label), left = time == 0 ? MINOR_TICK : x - width / 2;
    if (left > 0 && left + width < canvas->n_columns && (left > flag.right || left + width < flag.left))
      wave_canvas_text (canvas, (WaveBox){ left, 3, left + width, 3 + LINE_HEIGHT }, WAVE_TEXT_LEFT, label,
                        palette->dim_text);
    wave_canvas_fill (canvas, (WaveBox){ x, wave_layout_rows_top (scene), x + 1, scene->height },
                      colour_fade (palette->grid, 0.7));
  }
}

/* Writes at the right of a line of the names column, and gives the part of the line that is left. */
static WaveBox
write_at_right (WaveCanvas *canvas, WaveBox line, const char *text, Colour colour)
{
  int width = wave_canvas_measure (canvas, text);
  WaveBox box = line;

  box.left = line.right - MIN (width, (line.right - line.left) / 2);
  wave_canvas_text (canvas, box, WAVE_TEXT_RIGHT, text, colour);
  line.right = box.left - MARGIN / 2;
  return line;
}

static WaveBox
write_scale_mark (WaveCanvas *canvas, const Trace *trace, WaveScale scale, double value, int y)
{
  g_autofree char *label = wave_scale_label (scale, value, trace_unit (trace));

  return write_at_right (canvas, name_line (y), label, canvas->palette->dim_text);
}

static void
paint_analog_row (WaveCanvas *canvas, const WaveScene *scene, const WaveRow *row, const char *value, int top,
                  int bottom)
{
  const Trace *trace = wave_row_signal (row)->trace;
  WaveScale scale = wave_scale_fit (trace, scene->viewport);
  int high = top + ANALOG_INSET, low = bottom - ANALOG_INSET, middle = (top + bottom) / 2;
  WaveBox name = name_line (middle - LINE_HEIGHT / 2), below = name_line (middle + LINE_HEIGHT / 2);
  WaveBox beside_high = write_scale_mark (canvas, trace, scale, scale.high, high + 2);
  WaveBox beside_low = write_scale_mark (canvas, trace, scale, scale.low, low - 2);

  if (name.top < beside_high.bottom) {
    name.right = beside_high.right;
    below.right = beside_low.right;
  } else if (scale.low == -scale.high) {
    name.right = below.right = write_at_right (canvas, name_line (middle), "0", canvas->palette->dim_text).right;
  }
  wave_canvas_text (canvas, name, WAVE_TEXT_LEFT, row->name, canvas->palette->text);
  wave_canvas_text (canvas, below, WAVE_TEXT_LEFT, value, canvas->palette->accent);

  clip_to (canvas, scene, true, canvas->clip.top, canvas->clip.bottom);
  wave_paint_analog (canvas, trace, scale, high, low);
}

static void
paint_plain_row (WaveCanvas *canvas, const WaveScene *scene, const WaveRow *row, const char *value, int top,
                 int bottom)
{
  WaveBox name = write_at_right (canvas, name_line ((top + bottom) / 2), value, canvas->palette->accent);

  wave_canvas_text (canvas, name, WAVE_TEXT_LEFT, row->name, canvas->palette->text);
  clip_to (canvas, scene, true, canvas->clip.top, canvas->clip.bottom);
  if (row->kind == WAVE_ROW_LOGIC)
    wave_paint_logic (canvas, wave_row_signal (row)->trace, top + PLAIN_INSET, bottom - PLAIN_INSET);
  else if (row->kind != WAVE_ROW_HEADING)
    wave_paint_bands (canvas, row, top + PLAIN_INSET - 1, bottom - PLAIN_INSET + 1);
}

static void
paint_selection (WaveCanvas *canvas, const WaveScene *scene, int top, int bottom)
{
  Colour accent = canvas->palette->accent;

  clip_to (canvas, scene, true, wave_layout_rows_top (scene), scene->height);
  wave_canvas_fill (canvas, (WaveBox){ 0, top, canvas->n_columns, bottom }, colour_fade (accent, 0.08));
  clip_to (canvas, scene, false, wave_layout_rows_top (scene), scene->height);
  wave_canvas_fill (canvas, (WaveBox){ -WAVE_NAMES_WIDTH, top, 0, bottom }, colour_fade (accent, 0.18));
  wave_canvas_fill (canvas, (WaveBox){ -WAVE_NAMES_WIDTH, top, 3 - WAVE_NAMES_WIDTH, bottom }, accent);
}

static void
paint_rows (WaveCanvas *canvas, const WaveScene *scene)
{
  g_autofree int *edges = wave_layout_row_edges (scene);
  int rows_top = wave_layout_rows_top (scene);
  bool has_values = scene->cursor != WAVE_NO_CURSOR && scene->cursor <= scene->recorded;

  for (guint i = 0; i < scene->rows->len; i++) {
    const WaveRow *row = scene->rows->pdata[i];
    int top = rows_top + edges[i] - scene->scroll, bottom = rows_top + edges[i + 1] - scene->scroll;

    if (top == bottom || bottom <= rows_top || top >= scene->height)
      continue;
    if ((int) i == scene->selected || ((const WaveRow *) scene->rows->pdata[i])->selected)
      paint_selection (canvas, scene, top, bottom);

    g_autofree char *value = has_values ? wave_row_value (row, scene->cursor) : g_strdup ("");
    clip_to (canvas, scene, false, rows_top, scene->height);
    wave_canvas_fill (canvas, (WaveBox){ -WAVE_NAMES_WIDTH, bottom - 1, 0, bottom },
                      colour_fade (canvas->palette->grid, 0.7));
    if (row->kind == WAVE_ROW_ANALOG)
      paint_analog_row (canvas, scene, row, value, top, bottom);
    else
      paint_plain_row (canvas, scene, row, value, top, bottom);
  }
}

static void
paint_sector_row (WaveCanvas *canvas, const WaveScene *scene)
{
  int top = WAVE_RULER_HEIGHT, bottom = wave_layout_rows_top (scene);

  if (top == bottom)
    return;
  clip_to (canvas, scene, false, top, bottom);
  wave_canvas_text (canvas, name_line ((top + bottom) / 2), WAVE_TEXT_LEFT, _ ("Sectors"), canvas->palette->text);
  clip_to (canvas, scene, true, top, bottom);
  wave_paint_sectors (canvas, scene->sectors, top + PLAIN_INSET - 1, bottom - PLAIN_INSET);
}

static void
paint_cursor (WaveCanvas *canvas, const WaveScene *scene, const CursorFlag *flag)
{
  const Palette *palette = canvas->palette;

  if (flag->text == NULL)
    return;
  clip_to (canvas, scene, true, 0, scene->height);
  wave_canvas_fill (canvas, (WaveBox){ flag->x, flag->box.bottom, flag->x + 1, scene->height }, palette->accent);
  wave_canvas_fill (canvas, flag->box, palette->accent);
  wave_canvas_text (canvas, flag->box, WAVE_TEXT_CENTRE, flag->text, palette->background);
}

void
wave_paint (cairo_surface_t *image, const WaveScene *scene, const Palette *palette, const char *font_family)
{
  WaveCanvas canvas = { .palette = palette,
                        .viewport = scene->viewport,
                        .n_columns = wave_layout_plot_width (scene) };
  int reached = wave_viewport_column (scene->viewport, scene->recorded, canvas.n_columns) + 1;

  canvas.n_recorded = MIN (reached, canvas.n_columns);
  wave_canvas_init (&canvas, image, WAVE_NAMES_WIDTH, font_family);

  CursorFlag flag = place_cursor (&canvas, scene);
  paint_background (&canvas, scene);
  paint_ruler (&canvas, scene, flag.box);
  paint_sector_row (&canvas, scene);
  paint_rows (&canvas, scene);
  paint_cursor (&canvas, scene, &flag);
  g_free (flag.text);
  wave_canvas_clear (&canvas);
}
