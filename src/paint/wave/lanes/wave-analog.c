/* Analog rows: any line, steps or points, an AGC's gain over the envelope of its signal, and a signal between a
 * qualifier's thresholds. */
#include "base/i18n.h"
#include "paint/wave/lanes/wave-ghost.h"

enum { INSET = 8, LOWEST_WITH_KEY = 56 };

static WaveAxis
fit_axis (const WaveLane *lane, WaveScale scale)
{
  int inset = MIN (INSET, (lane->bottom - lane->top) / 6);

  return wave_axis_new (scale, lane->top + inset, lane->bottom - inset);
}

static void
paint_threshold (WaveLane *lane, const WaveAxis *axis, Threshold threshold)
{
  Colour colour = lane->canvas->palette->hues[0];
  int top = (int) wave_axis_y (axis, threshold.middle + threshold.margin);
  int bottom = (int) wave_axis_y (axis, threshold.middle - threshold.margin);

  wave_canvas_fill (lane->canvas, (WaveBox){ 0, top, lane->canvas->n_columns, bottom + 1 },
                    colour_fade (colour, 0.16));
  wave_graph_rule (lane, axis, threshold.middle, colour);
}

void
wave_paint_analog (WaveLane *lane)
{
  WaveCanvas *canvas = lane->canvas;
  const Trace *trace = wave_row_signal (lane->row)->trace;
  WaveAxis axis = fit_axis (lane, wave_ghost_widen (lane, wave_scale_fit (trace, canvas->viewport)));
  Colour colour = wave_lane_colour (lane, canvas->palette->analog);

  wave_graph_scale (lane, &axis);
  if (lane->row->threshold != NULL)
    paint_threshold (lane, &axis, *lane->row->threshold);
  wave_paint_ghost_graph (lane, &axis);
  if (trace_kind (trace) == TRACE_POINTS) {
    g_autofree size_t *counts = wave_canvas_count_entries (canvas, trace);
    g_autofree WaveScale *extremes = wave_graph_points (canvas, &axis, trace, counts, colour);
    wave_graph_outliers (canvas, &axis, extremes);
  } else {
    g_autofree WaveScale *ranges = wave_graph_follow (canvas, trace);
    wave_graph_curve (canvas, &axis, ranges, colour);
  }
}

/* A band from the trace down to its opposite. */
static void
paint_mirrored (WaveCanvas *canvas, const WaveAxis *axis, const Trace *trace, Colour colour)
{
  int n_fine = canvas->n_recorded * canvas->scale;
  g_autofree WaveScale *ranges = wave_graph_follow (canvas, trace);
  g_autofree WaveReach *body = g_new0 (WaveReach, n_fine);

  for (int x = 0; x < n_fine; x++)
    if (ranges[x].low <= ranges[x].high)
      body[x] =
        (WaveReach){ (float) wave_axis_y (axis, ranges[x].high), (float) wave_axis_y (axis, -ranges[x].high) };
  wave_canvas_ribbon (canvas, body, colour_fade (colour, 0.16));
  for (int side = 0; side < 2; side++) {
    wave_graph_curve (canvas, axis, ranges, colour_fade (colour, 0.5));
    for (int x = 0; x < n_fine; x++)
      ranges[x] = (WaveScale){ -ranges[x].high, -ranges[x].low };
  }
}

/* Mirrored about the row's middle, as an oscilloscope shows it. Gives the value that fills the row. */
static double
paint_envelope (const WaveLane *lane, const Trace *trace, Colour colour)
{
  WaveCanvas *canvas = lane->canvas;
  /* The whole trace decides, so that its size means something. */
  WaveScale fitted = wave_scale_fit (trace, (WaveViewport){ 0, TIME_LONGEST });
  double peak = MAX (fabs (fitted.low), fabs (fitted.high));
  WaveAxis axis = fit_axis (lane, (WaveScale){ -peak, peak });

  paint_mirrored (canvas, &axis, trace, colour);
  return peak;
}

void
wave_paint_agc (WaveLane *lane)
{
  WaveCanvas *canvas = lane->canvas;
  const Trace *envelope = wave_lane_companion (lane, ROLE_ENVELOPE);
  Colour colour = canvas->palette->hues[0];
  double peak = envelope != NULL ? paint_envelope (lane, envelope, colour) : 0;

  wave_paint_analog (lane);
  if (envelope == NULL || lane->bottom - lane->top < LOWEST_WITH_KEY)
    return;

  g_autofree char *size = quantity_format (peak, trace_unit (envelope), 3);
  g_autofree char *key = g_strdup_printf (_ ("■ envelope, scale ±%s"), size);
  int y = lane->top + WAVE_LINE_HEIGHT / 2;
  int x = wave_graph_tag (canvas, canvas->n_columns, y, WAVE_TEXT_RIGHT, key, colour);
  wave_graph_tag (canvas, x, y, WAVE_TEXT_RIGHT, _ ("— gain"), wave_lane_colour (lane, canvas->palette->analog));
}

void
wave_paint_qualified (WaveLane *lane)
{
  WaveCanvas *canvas = lane->canvas;
  const Trace *trace = wave_row_signal (lane->row)->trace, *threshold = wave_lane_companion (lane, ROLE_THRESHOLD);

  if (threshold == NULL || trace_length (threshold) == 0) {
    wave_paint_analog (lane);
    return;
  }

  /* The thresholds stay in view even where the signal falls far short of them. */
  WaveScale fitted = wave_ghost_widen (lane, wave_scale_fit (trace, canvas->viewport));
  double level = trace_value_at (threshold, canvas->viewport.start + canvas->viewport.span / 2);
  double peak = fmax (fabs (fitted.low), fabs (fitted.high));
  if (peak < level)
    peak = wave_scale_fit (threshold, canvas->viewport).high;

  WaveAxis axis = fit_axis (lane, (WaveScale){ -peak, peak });
  Colour colour = canvas->palette->hues[0];
  g_autofree WaveScale *ranges = wave_graph_follow (canvas, trace);

  paint_mirrored (canvas, &axis, threshold, colour);
  wave_graph_scale (lane, &axis);
  wave_paint_ghost_graph (lane, &axis);
  wave_graph_curve (canvas, &axis, ranges, wave_lane_colour (lane, canvas->palette->analog));
  if (lane->bottom - lane->top >= LOWEST_WITH_KEY)
    wave_graph_tag (canvas, canvas->n_columns, lane->top + WAVE_LINE_HEIGHT / 2, WAVE_TEXT_RIGHT,
                    _ ("■ between the thresholds"), colour);
}
