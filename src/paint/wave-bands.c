/* Rows of bands with a value written in each: buses, and probes whose values have names. */
#include "paint/wave-painters.h"

#include <string.h>

enum { WIDEST_SINGLE_CHANGE = 2 };

/* A probe may publish the same state again, which is no change. */
static bool
differs (const Trace *trace, size_t first, size_t end)
{
  double min, max;

  if (end - first < 2)
    return false;
  if (trace_kind (trace) == TRACE_LOGIC)
    return true;
  trace_value_range (trace, first, end, &min, &max);
  return min != max;
}

static bool *
find_changes (const WaveCanvas *canvas, const WaveRow *row)
{
  bool *changes = g_new0 (bool, canvas->n_columns);

  for (guint i = 0; i < row->signals->len; i++) {
    const Trace *trace = ((const Signal *) row->signals->pdata[i])->trace;
    g_autofree size_t *counts = wave_viewport_count_entries (canvas->viewport, trace, canvas->n_columns);
    for (int column = 0; column < canvas->n_columns; column++) {
      if (counts[column] > 0)
        changes[column] |= differs (trace, counts[column] - 1, counts[column + 1]);
      else
        changes[column] |= counts[column + 1] > (column == 0 ? 1 : 0);
    }
  }
  return changes;
}

static void
paint_rails (WaveCanvas *canvas, WaveBox box, Colour colour)
{
  wave_canvas_fill (canvas, (WaveBox){ box.left, box.top, box.right, box.top + 1 }, colour);
  wave_canvas_fill (canvas, (WaveBox){ box.left, box.bottom - 1, box.right, box.bottom }, colour);
}

static void
paint_bus_value (WaveCanvas *canvas, WaveBox box, const char *value)
{
  const Palette *palette = canvas->palette;
  Colour colour = strchr (value, 'X') != NULL   ? palette->bad
                  : strchr (value, 'Z') != NULL ? palette->floating
                                                : palette->wire;

  wave_canvas_fill (canvas, box, colour_fade (colour, 0.1));
  paint_rails (canvas, box, colour);
}

static void
paint_state (WaveCanvas *canvas, WaveBox box, double state)
{
  const Palette *palette = canvas->palette;
  const Colour colours[] = { palette->dim_text, palette->warning, palette->accent, palette->good, palette->analog };

  wave_canvas_fill (canvas, box, colour_fade (colours[(size_t) fmod (fabs (state), G_N_ELEMENTS (colours))], 0.24));
}

static void
paint_band (WaveCanvas *canvas, const WaveRow *row, WaveBox box)
{
  SimTime time = wave_viewport_column_start (canvas->viewport, box.left + 1, canvas->n_columns) - 1;
  g_autofree char *value = wave_row_value (row, time);

  if (*value == '\0')
    return;
  if (row->kind == WAVE_ROW_BUS)
    paint_bus_value (canvas, box, value);
  else
    paint_state (canvas, box, trace_value_at (wave_row_signal (row)->trace, time));
  wave_canvas_label (canvas, box, value, canvas->palette->text);
}

static void
paint_changes (WaveCanvas *canvas, const WaveRow *row, WaveBox box)
{
  Colour colour = row->kind == WAVE_ROW_BUS ? canvas->palette->wire : canvas->palette->dim_text;

  if (box.right - box.left <= WIDEST_SINGLE_CHANGE) {
    wave_canvas_fill (canvas, box, colour);
    return;
  }
  wave_canvas_fill (canvas, box, colour_fade (colour, 0.45));
  wave_canvas_outline (canvas, box, colour);
}

void
wave_paint_bands (WaveCanvas *canvas, const WaveRow *row, int top, int bottom)
{
  g_autofree bool *changes = find_changes (canvas, row);

  for (int left = 0, right = 0; left < canvas->n_recorded; left = right) {
    while (right < canvas->n_recorded && changes[right] == changes[left])
      right++;
    if (changes[left])
      paint_changes (canvas, row, (WaveBox){ left, top, right, bottom });
    else
      paint_band (canvas, row, (WaveBox){ left, top, right, bottom });
  }
}
