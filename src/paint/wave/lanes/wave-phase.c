/* Phase error against the detection window, over the loop's modes. A locked loop's errors are a small part of the
 * window, so the middle of the axis is magnified and the rest of the way to the window's edges is squeezed. */
#include "base/i18n.h"
#include "paint/wave/lanes/wave-ghost.h"

enum { LOWEST_WITH_KEY = 100, INSET = 2, MOST_JUDGED = 64 };

/* Shares of the height from zero to the row's top. */
#define MAGNIFIED_SHARE 0.56
#define WINDOW_SHARE 0.84

/* The share of the window that is always magnified. */
#define LEAST_REACH 0.27

typedef struct {
  const Trace *trace;
  double side;       /* 1 for the late edge and -1 for the early one */
  WaveScale *ranges; /* in each fine column */
  double usual;      /* in view; NAN if there is no window */
} WindowEdge;

/* The median of a few columns, since a loop that is far off frequency has windows of any width. */
static WindowEdge
edge_new (const WaveLane *lane, ProbeRole role, double side)
{
  enum { N_SAMPLES = 15 };

  const WaveCanvas *canvas = lane->canvas;
  WindowEdge self = { wave_lane_companion (lane, role), side, NULL, NAN };
  double sorted[N_SAMPLES];
  int n = 0;

  if (self.trace == NULL)
    return self;
  self.ranges = wave_graph_follow (canvas, self.trace);
  for (int i = 1; i <= N_SAMPLES; i++) {
    double value = trace_value_at (self.trace, canvas->starts[canvas->n_recorded * i / N_SAMPLES]);
    int place = n;

    if (!(value * side > 0))
      continue;
    for (n++; place > 0 && sorted[place - 1] > value; place--)
      sorted[place] = sorted[place - 1];
    sorted[place] = value;
  }
  self.usual = n > 0 ? sorted[n / 2] : NAN;
  return self;
}

/* Of the magnified part. With a window, what lies beyond it is still on the axis, so it can be chosen boldly. */
static double
choose_reach (const WaveCanvas *canvas, const Trace *trace, double window)
{
  if (!isnan (window))
    return wave_scale_usual_reach (trace, canvas->viewport, window * LEAST_REACH);

  WaveScale fitted = wave_scale_fit (trace, canvas->viewport);
  return MAX (fitted.high, -fitted.low);
}

static WaveAxis
choose_axis (double error, double window, int top, int bottom)
{
  int middle = (top + bottom) / 2, half = MAX (MIN (middle - top, bottom - 1 - middle), 1);
  WaveAxis axis = wave_axis_new ((WaveScale){ -error, error }, middle - half, middle + half + 1);
  double zero = middle + 0.5, share = MAGNIFIED_SHARE;

  if (isnan (window)) {
    axis.top = axis.high_y += half * (1 - WINDOW_SHARE);
    axis.bottom = axis.low_y -= half * (1 - WINDOW_SHARE);
    return axis;
  }
  if (error >= window * MAGNIFIED_SHARE / WINDOW_SHARE) {
    error = window * MAGNIFIED_SHARE / WINDOW_SHARE;
    axis.scale = (WaveScale){ -error, error };
  }
  axis.high_y = zero - half * share;
  axis.low_y = zero + half * share;
  axis.outer_slope = half * (WINDOW_SHARE - share) / (window - error);
  return axis;
}

static void
paint_edge (WaveLane *lane, const WaveAxis *axis, const WindowEdge *edge)
{
  WaveCanvas *canvas = lane->canvas;
  int n_fine = canvas->n_recorded * canvas->scale;
  g_autofree WaveReach *outside = g_new0 (WaveReach, n_fine);

  for (int x = 0; x < n_fine; x++) {
    WaveScale range = edge->ranges[x];
    if (range.low <= range.high && edge->side > 0)
      outside[x] = (WaveReach){ (float) axis->top - 0.5F, (float) wave_axis_y (axis, range.high) };
    else if (range.low <= range.high)
      outside[x] = (WaveReach){ (float) wave_axis_y (axis, range.low), (float) axis->bottom + 0.5F };
  }
  wave_canvas_ribbon (canvas, outside, colour_fade (canvas->palette->bad, 0.13));
  wave_graph_curve (canvas, axis, edge->ranges, colour_fade (canvas->palette->bad, 0.6));
  wave_lane_add_tick (lane, wave_axis_y (axis, edge->usual), quantity_format (edge->usual, UNIT_SECOND, 2));
}

/* The edge moves from pulse to pulse, so a pulse that is beyond some of a column's edges is judged by its own. In a
 * crowd it is marked without that check, since to miss one would be worse. */
static bool
strays (const WindowEdge *edge, WaveScale edges, const Trace *errors, size_t first, size_t end, double extreme)
{
  double nearest = edge->side > 0 ? edges.low : edges.high;

  if (!((extreme - nearest) * edge->side > 0))
    return false;
  if (edges.low == edges.high || end - first > MOST_JUDGED)
    return true;
  for (size_t i = first; i < end; i++) {
    double error = trace_value (errors, i);
    if ((error - nearest) * edge->side > 0
        && (error - trace_value_at (edge->trace, trace_time (errors, i))) * edge->side > 0)
      return true;
  }
  return false;
}

static void
mark_strays (const WaveLane *lane, const WaveAxis *axis, const WindowEdge *edge, const size_t *counts,
             const WaveScale *extremes)
{
  WaveCanvas *canvas = lane->canvas;

  for (int column = 0; column < canvas->n_recorded; column++) {
    const WaveScale *fine = edge->ranges + (ptrdiff_t) column * canvas->scale;
    double extreme = edge->side > 0 ? extremes[column].high : extremes[column].low;
    WaveScale edges = fine[0];

    for (int i = 1; i < canvas->scale; i++)
      edges = (WaveScale){ MIN (edges.low, fine[i].low), MAX (edges.high, fine[i].high) };
    if (strays (edge, edges, wave_row_signal (lane->row)->trace, counts[column], counts[column + 1], extreme)) {
      double y = CLAMP (wave_axis_y (axis, extreme), axis->top + 3, axis->bottom - 3);
      wave_canvas_mark (canvas, WAVE_MARK_CROSS, column + 0.5, y, canvas->palette->bad);
      column += WAVE_MARK_REACH;
    }
  }
}

/* Gives the top of what is left for the graph. */
static int
paint_modes (const WaveLane *lane)
{
  const Signal *mode = lane->recording != NULL
                         ? recording_find_role (lane->recording, wave_row_signal (lane->row), ROLE_LOOP_MODE)
                         : NULL;
  int top = lane->top + INSET,
      names_bottom = top + (lane->bottom - lane->top >= WAVE_LOWEST_WITH_MODES ? WAVE_MODES_HEIGHT : 0);

  if (mode == NULL)
    return top;
  wave_paint_state_bands (lane->canvas, mode, top, names_bottom, lane->bottom - INSET);
  return names_bottom;
}

/* Broken lines show where the magnified part of the axis ends. */
static void
paint_scale (WaveLane *lane, const WaveAxis *axis, double error)
{
  WaveCanvas *canvas = lane->canvas;

  if (axis->outer_slope == 0) {
    wave_graph_scale (lane, axis);
    return;
  }
  for (int side = -1; side <= 1 && axis->scale.high == error; side += 2) {
    int y = (int) wave_axis_y (axis, side * error);
    wave_canvas_dashes (canvas, (WaveBox){ 0, y, canvas->n_columns, y + 1 },
                        colour_fade (canvas->palette->dim_text, 0.4));
    wave_graph_tick (lane, axis, side * error);
  }
  wave_graph_rule (lane, axis, 0, colour_fade (canvas->palette->dim_text, 0.45));
  wave_graph_tick (lane, axis, 0);
}

static void
write_key (const WaveLane *lane, const WaveAxis *axis)
{
  WaveCanvas *canvas = lane->canvas;
  Colour colour = canvas->palette->bad;

  wave_graph_tag (canvas, canvas->n_columns, (int) axis->top + 7, WAVE_TEXT_RIGHT, _ ("late: window closes"),
                  colour);
  wave_graph_tag (canvas, canvas->n_columns, (int) axis->bottom - 6, WAVE_TEXT_RIGHT, _ ("early: window opens"),
                  colour);
}

void
wave_paint_phase_error (WaveLane *lane)
{
  WaveCanvas *canvas = lane->canvas;
  const Trace *trace = wave_row_signal (lane->row)->trace;
  WindowEdge edges[] = { edge_new (lane, ROLE_WINDOW_CLOSES, 1), edge_new (lane, ROLE_WINDOW_OPENS, -1) };
  double window = fmax (edges[0].usual, -edges[1].usual), error = choose_reach (canvas, trace, window);
  WaveAxis axis = choose_axis (error, window, paint_modes (lane), lane->bottom - INSET);

  for (size_t i = 0; i < G_N_ELEMENTS (edges); i++)
    if (edges[i].ranges != NULL && !isnan (edges[i].usual))
      paint_edge (lane, &axis, &edges[i]);
  paint_scale (lane, &axis, error);
  if (!isnan (window) && lane->bottom - lane->top >= LOWEST_WITH_KEY)
    write_key (lane, &axis);
  wave_paint_ghost_graph (lane, &axis);

  g_autofree size_t *counts = wave_canvas_count_entries (canvas, trace);
  g_autofree WaveScale *extremes =
    wave_graph_points (canvas, &axis, trace, counts, wave_lane_colour (lane, canvas->palette->analog));
  if (isnan (window))
    wave_graph_outliers (canvas, &axis, extremes);
  for (size_t i = 0; i < G_N_ELEMENTS (edges); i++) {
    if (edges[i].trace != NULL)
      mark_strays (lane, &axis, &edges[i], counts, extremes);
    g_free (edges[i].ranges);
  }
}
