#include "paint/wave/lanes/wave-ghost.h"

#include "paint/wave/lanes/wave-columns.h"

enum { MARK_BAR = 2 };

int
wave_ghost_enter (const WaveLane *lane)
{
  WaveCanvas *canvas = lane->canvas;
  int n_recorded = canvas->n_recorded;

  wave_canvas_set_recorded (canvas, lane->ghost_end);
  return n_recorded;
}

char *
wave_ghost_both_values (const WaveLane *lane, SimTime time)
{
  g_autofree char *value = wave_row_value (lane->row, time);
  g_autofree char *behind =
    lane->ghost != NULL && time <= lane->ghost_end ? wave_row_value (lane->ghost, time) : NULL;

  if (behind == NULL || *behind == '\0' || g_str_equal (behind, value))
    return g_steal_pointer (&value);
  return g_strdup_printf ("%s (%s)", value, behind);
}

void
wave_paint_ghost_graph (const WaveLane *lane, const WaveAxis *axis)
{
  if (lane->ghost == NULL)
    return;

  WaveCanvas *canvas = lane->canvas;
  const Trace *trace = wave_row_signal (lane->ghost)->trace;
  Colour colour = colour_fade (palette_ghost (canvas->palette), 0.8);
  int n_recorded = wave_ghost_enter (lane);

  if (trace_kind (trace) == TRACE_POINTS) {
    g_autofree size_t *counts = wave_canvas_count_entries (canvas, trace);
    g_free (wave_graph_points (canvas, axis, trace, counts, colour));
  } else {
    g_autofree WaveScale *ranges = wave_graph_follow (canvas, trace);
    wave_graph_curve (canvas, axis, ranges, colour);
  }
  canvas->n_recorded = n_recorded;
}

WaveScale
wave_ghost_widen (const WaveLane *lane, WaveScale scale)
{
  const Trace *trace = lane->ghost != NULL ? wave_row_signal (lane->ghost)->trace : NULL;
  WaveViewport viewport = lane->canvas->viewport;

  if (trace == NULL || viewport.start > lane->ghost_end
      || trace_count_until (trace, viewport.start + viewport.span) == 0)
    return scale;

  WaveScale own = wave_scale_fit (trace, viewport);
  return (WaveScale){ MIN (scale.low, own.low), MAX (scale.high, own.high) };
}

/* A mark is never thinner than a column, so that none is lost at any zoom. */
void
wave_paint_marks (const WaveLane *lane, const Recording *marks)
{
  WaveCanvas *canvas = lane->canvas;
  g_autofree guint8 *flags = g_new0 (guint8, canvas->n_columns + 1);
  bool any = false;

  for (guint i = 0; i < lane->row->signals->len; i++) {
    const Signal *signal = recording_find (marks, ((const Signal *) lane->row->signals->pdata[i])->name);
    if (signal != NULL && trace_length (signal->trace) > 1) {
      wave_columns_add (canvas, signal->trace, flags);
      any = true;
    }
  }
  if (!any)
    return;
  for (int column = 0; column < canvas->n_columns; column++)
    flags[column] = (flags[column] & (COLUMN_CHANGES | COLUMN_HIGH)) != 0;

  Colour bad = canvas->palette->bad;
  wave_canvas_stripes (canvas, lane->top + 1, lane->bottom - 1 - MARK_BAR, flags,
                       (const Colour[]){ colour_fade (bad, 0), colour_fade (bad, 0.16) }, 2);
  wave_canvas_stripes (canvas, lane->bottom - 1 - MARK_BAR, lane->bottom - 1, flags,
                       (const Colour[]){ colour_fade (bad, 0), bad }, 2);
}
