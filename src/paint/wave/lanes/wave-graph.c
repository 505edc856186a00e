#include "paint/wave/lanes/wave-graph.h"

enum {
  STEM_SPACING = 5,
  MOST_DOTS_PER_COLUMN = 2,
  MOST_SAMPLES = 12,
  MOST_SPREAD = 128,
  BUNCH = 4,
  CROWD = 16,
  TAG_PADDING = 4
};

#define HALF_STROKE 0.6

WaveAxis
wave_axis_new (WaveScale scale, int top, int bottom)
{
  return (WaveAxis){ scale, top + 0.5, bottom - 0.5, 0, top + 0.5, bottom - 0.5 };
}

/* The values that the axis can show, with slack for one that is on its end but for a float's rounding. */
static WaveScale
axis_reach (const WaveAxis *self)
{
  double slack = (self->scale.high - self->scale.low) * 0.005;

  if (self->outer_slope == 0)
    return (WaveScale){ self->scale.low - slack, self->scale.high + slack };
  return (WaveScale){ self->scale.low - (self->bottom - self->low_y) / self->outer_slope,
                      self->scale.high + (self->high_y - self->top) / self->outer_slope };
}

static inline bool
holds (WaveScale range, double value)
{
  return value >= range.low && value <= range.high;
}

void
wave_graph_rule (WaveLane *lane, const WaveAxis *axis, double value, Colour colour)
{
  int y = (int) wave_axis_y (axis, value);

  wave_canvas_fill (lane->canvas, (WaveBox){ 0, y, lane->canvas->n_columns, y + 1 }, colour);
}

void
wave_graph_tick (WaveLane *lane, const WaveAxis *axis, double value)
{
  Unit unit = trace_unit (wave_row_signal (lane->row)->trace);

  wave_lane_add_tick (lane, wave_axis_y (axis, value),
                      value == 0 ? g_strdup ("0") : wave_scale_label (axis->scale, value, unit));
}

void
wave_graph_scale (WaveLane *lane, const WaveAxis *axis)
{
  const Palette *palette = lane->canvas->palette;
  const double values[] = { axis->scale.high, axis->scale.low, 0 };

  for (size_t i = 0; i < G_N_ELEMENTS (values) && holds (axis->scale, values[i]); i++) {
    wave_graph_rule (lane, axis, values[i], colour_fade (palette->dim_text, i < 2 ? 0.16 : 0.45));
    wave_graph_tick (lane, axis, values[i]);
  }
}

/* A stretch of a line, from the entry before `count` to that entry. */
typedef struct {
  size_t count;
  SimTime start;
  double value, slope;
} Segment;

static Segment
segment_before (const Trace *trace, size_t count, double value, bool slopes)
{
  Segment self = { count, 0, value, 0 };

  if (slopes && count > 0 && count < trace_length (trace)) {
    self.start = trace_time (trace, count - 1);
    self.slope =
      (trace_value (trace, count) - self.value) / (double) MAX (trace_time (trace, count) - self.start, 1);
  }
  return self;
}

static inline void
take_in (WaveScale *range, double value)
{
  range->low = value < range->low ? value : range->low;
  range->high = value > range->high ? value : range->high;
}

/* The last value before each column, fetched in a loop of its own so that the waits for memory overlap. Between two
 * crowded columns it is not worth the wait, and is NAN. */
static double *
fetch_held (const Trace *trace, const size_t *counts, int n_columns)
{
  double *held = g_new0 (double, n_columns + 1);

  for (int x = 0; x <= n_columns; x++) {
    bool crowded = x > 0 && counts[x] - counts[x - 1] >= CROWD && counts[x + 1] - counts[x] >= CROWD;
    held[x] = counts[x] > 0 && !crowded ? trace_value (trace, counts[x] - 1) : NAN;
  }
  return held;
}

WaveScale
wave_graph_extremes (const Trace *trace, const size_t *counts, int column, int n_columns)
{
  int ahead = column + WAVE_COLUMNS_AHEAD;
  WaveScale extremes;

  if (ahead < n_columns && counts[ahead + 1] - counts[ahead] > CROWD)
    trace_prefetch_range (trace, counts[ahead], counts[ahead + 1]);
  trace_value_range (trace, counts[column], counts[column + 1], &extremes.low, &extremes.high);
  return extremes;
}

WaveScale *
wave_graph_follow (const WaveCanvas *canvas, const Trace *trace)
{
  int n_fine = canvas->n_recorded * canvas->scale;
  g_autofree size_t *counts = g_new (size_t, n_fine + 2);
  WaveScale *ranges = g_new (WaveScale, n_fine);
  bool is_line = trace_kind (trace) == TRACE_LINE;
  double left = trace_value_at (trace, canvas->viewport.start);

  trace_count_roughly (trace, canvas->fine_starts, n_fine + 1, counts);
  counts[n_fine + 1] = counts[n_fine];

  g_autofree double *held = fetch_held (trace, counts, n_fine);
  Segment segment = segment_before (trace, counts[0], held[0], is_line);
  for (int x = 0; x < n_fine; x++) {
    ranges[x] = (WaveScale){ INFINITY, -INFINITY };
    if (counts[x + 1] != segment.count) {
      ranges[x] = wave_graph_extremes (trace, counts, x, n_fine);
      /* A slope that ends in the very next column is not worth finding. */
      segment = segment_before (trace, counts[x + 1], held[x + 1], is_line && counts[x + 2] == counts[x + 1]);
    }
    if (isnan (left) && x > 0 && counts[x] > 0)
      left = CLAMP (ranges[x].low, ranges[x - 1].low, ranges[x - 1].high);
    take_in (&ranges[x], left);
    left = segment.value + segment.slope * (double) (canvas->fine_starts[x + 1] - 1 - segment.start);
    take_in (&ranges[x], left);
  }
  return ranges;
}

void
wave_graph_curve (WaveCanvas *canvas, const WaveAxis *axis, const WaveScale *ranges, Colour colour)
{
  int n_fine = canvas->n_recorded * canvas->scale;
  g_autofree WaveReach *reaches = g_new0 (WaveReach, n_fine);

  for (int x = 0; x < n_fine; x++) {
    WaveScale range = ranges[x];

    /* An upright stroke is as thick as a level one. */
    for (int other = MAX (x - canvas->scale + 1, 0); other < x; other++)
      range = (WaveScale){ MIN (range.low, ranges[other].low), MAX (range.high, ranges[other].high) };
    if (range.low <= range.high)
      reaches[x] = (WaveReach){ (float) (wave_axis_y (axis, range.high) - HALF_STROKE),
                                (float) (wave_axis_y (axis, range.low) + HALF_STROKE) };
  }
  wave_canvas_ribbon (canvas, reaches, colour);
}

typedef struct {
  WaveCanvas *canvas;
  WaveAxis axis;
  WaveScale reach;
  const Trace *trace;
  double spacing; /* columns to a point, on average */
  Colour colour;
} Points;

static void
paint_dots (const Points *self, int column, size_t first, size_t end)
{
  bool stems = self->spacing >= STEM_SPACING;
  WaveMark dot = stems ? WAVE_MARK_LARGE_DOT : self->spacing >= 1.5 ? WAVE_MARK_DOT : WAVE_MARK_SMALL_DOT;

  for (size_t i = first; i < end; i++) {
    double value = trace_value (self->trace, i), y = wave_axis_y (&self->axis, value);
    if (stems && holds (self->reach, 0)) {
      int base = (int) wave_axis_y (&self->axis, 0);
      wave_canvas_fill (self->canvas, (WaveBox){ column, MIN (base, (int) y), column + 1, MAX (base, (int) y) + 1 },
                        colour_fade (self->colour, 0.5));
    }
    if (holds (self->reach, value))
      wave_canvas_mark (self->canvas, dot, column + 0.5, y, self->colour);
  }
}

/* Neighbours are quick to fetch, so widely spread samples are taken in bunches. */
typedef struct {
  size_t first, n, stride, bunch;
} Sampling;

static inline Sampling
sampling_new (size_t first, size_t end)
{
  size_t count = end - first;

  return (Sampling){ first, MIN (count, MOST_SAMPLES), count > MOST_SAMPLES ? (count << 8) / MOST_SAMPLES : 1 << 8,
                     count > MOST_SPREAD ? BUNCH : 1 };
}

static inline size_t
sampling_index (Sampling self, size_t i)
{
  return self.first + ((i & ~(self.bunch - 1)) * self.stride >> 8) + (i & (self.bunch - 1));
}

static void
prefetch_samples (const Trace *trace, Sampling sampling)
{
  size_t stride = MAX (sampling.bunch, 2);

  for (size_t i = 0; i < sampling.n; i += stride)
    trace_prefetch_value (trace, sampling_index (sampling, i));
}

/* Faint specks pile up where points are dense, which shows their spread as a band from least to most cannot. Only a
 * sample is drawn, but the extremes always are. */
static void
paint_cloud (const Points *self, int column, size_t first, size_t end, WaveScale extremes)
{
  Sampling sampling = sampling_new (first, end);
  double values[MOST_SAMPLES + 2];
  float heights[MOST_SAMPLES + 2];
  int n_values = 0, n_heights = 0;

  values[n_values++] = extremes.low;
  values[n_values++] = extremes.high;
  for (size_t i = 0; i < sampling.n; i++)
    values[n_values++] = trace_value (self->trace, sampling_index (sampling, i));
  for (int i = 0; i < n_values; i++) {
    heights[n_heights] = (float) wave_axis_y (&self->axis, values[i]);
    n_heights += holds (self->reach, values[i]);
  }
  wave_canvas_specks (self->canvas, column, heights, n_heights,
                      colour_fade (self->colour, 0.8 - 0.35 * (double) sampling.n / MOST_SAMPLES));
}

/* A pale band stands for the points that the clouds leave out. */
static void
paint_spread (const Points *self, const size_t *counts, const WaveScale *extremes)
{
  WaveCanvas *canvas = self->canvas;
  g_autofree WaveReach *reaches = g_new0 (WaveReach, (ptrdiff_t) canvas->n_recorded * canvas->scale);

  for (int column = 0; column < canvas->n_recorded; column++)
    for (int x = column * canvas->scale;
         x < (column + 1) * canvas->scale && counts[column + 1] - counts[column] > MOST_SAMPLES; x++)
      reaches[x] = (WaveReach){ (float) wave_axis_y (&self->axis, extremes[column].high),
                                (float) wave_axis_y (&self->axis, extremes[column].low) };
  wave_canvas_ribbon (canvas, reaches, colour_fade (self->colour, 0.16));
}

WaveScale *
wave_graph_points (WaveCanvas *canvas, const WaveAxis *axis, const Trace *trace, const size_t *counts,
                   Colour colour)
{
  WaveScale *extremes = g_new0 (WaveScale, canvas->n_recorded);
  double spacing = canvas->n_columns / (double) MAX (counts[canvas->n_columns] - counts[0], 1);
  Points points = { canvas, *axis, axis_reach (axis), trace, spacing, colour };

  for (int column = 0; column < canvas->n_recorded; column++)
    extremes[column] = wave_graph_extremes (trace, counts, column, canvas->n_recorded);
  paint_spread (&points, counts, extremes);
  for (int column = 0; column < canvas->n_recorded; column++) {
    size_t first = counts[column], end = counts[column + 1];
    int ahead = column + WAVE_COLUMNS_AHEAD;

    if (end - first > MOST_SAMPLES && ahead < canvas->n_recorded)
      prefetch_samples (trace, sampling_new (counts[ahead], counts[ahead + 1]));
    if (end - first <= MOST_DOTS_PER_COLUMN && (spacing > 0.5 || first == end))
      paint_dots (&points, column, first, end);
    else
      paint_cloud (&points, column, first, end, extremes[column]);
  }
  return extremes;
}

void
wave_graph_outliers (WaveCanvas *canvas, const WaveAxis *axis, const WaveScale *extremes)
{
  WaveScale reach = axis_reach (axis);
  int last_above = G_MININT / 2, last_below = last_above;

  for (int column = 0; column < canvas->n_recorded; column++) {
    if (extremes[column].high > reach.high && column - last_above >= WAVE_MARK_REACH)
      wave_canvas_mark (canvas, WAVE_MARK_UP, (last_above = column) + 0.5, axis->top - 3, canvas->palette->warning);
    if (extremes[column].low < reach.low && column - last_below >= WAVE_MARK_REACH)
      wave_canvas_mark (canvas, WAVE_MARK_DOWN, (last_below = column) + 0.5, axis->bottom + 3,
                        canvas->palette->warning);
  }
}

int
wave_graph_tag (WaveCanvas *canvas, int x, int middle, WaveTextAlign side, const char *text, Colour colour)
{
  int width = wave_canvas_measure (canvas, text) + 2 * TAG_PADDING, left = side == WAVE_TEXT_LEFT ? x : x - width;
  WaveBox box = { left, middle - WAVE_LINE_HEIGHT / 2 + 1, left + width, middle + WAVE_LINE_HEIGHT / 2 - 1 };

  wave_canvas_fill (canvas, box, colour_fade (canvas->palette->background, 0.8));
  wave_canvas_label (canvas, box, text, colour);
  return side == WAVE_TEXT_LEFT ? box.right : box.left;
}
