/* Analog rows: lines, steps, and points such as each pulse's phase error. */
#include "paint/wave-painters.h"

enum { STEM_SPACING = 5, MOST_DOTS_PER_COLUMN = 3, MOST_SAMPLES_PER_COLUMN = 96, ARROW_HEIGHT = 4 };

#define HALF_STROKE 0.6

typedef struct {
  WaveCanvas *canvas;
  const Trace *trace;
  WaveScale scale;
  int top, bottom;
} Plot;

static double
plot_y (const Plot *plot, double value)
{
  double fraction = wave_scale_fraction (plot->scale, value);

  return plot->bottom - 0.5 - CLAMP (fraction, 0, 1) * (plot->bottom - plot->top - 1);
}

/* The slack is for a value that is on the scale's end but for a float's rounding. */
static bool
is_on_scale (const Plot *plot, double value)
{
  return fabs (wave_scale_fraction (plot->scale, value) - 0.5) < 0.505;
}

static void
paint_level_line (const Plot *plot, double value, Colour colour)
{
  int y = (int) plot_y (plot, value);

  wave_canvas_fill (plot->canvas, (WaveBox){ 0, y, plot->canvas->n_columns, y + 1 }, colour);
}

static void
paint_curve (const Plot *plot)
{
  WaveCanvas *canvas = plot->canvas;
  int n_fine = canvas->n_columns * canvas->scale;
  g_autofree size_t *counts = wave_viewport_count_entries (canvas->viewport, plot->trace, n_fine);
  double left = trace_value_at (plot->trace, canvas->viewport.start);

  for (int column = 0; column < canvas->n_recorded * canvas->scale; column++) {
    double right =
      trace_value_at (plot->trace, wave_viewport_column_start (canvas->viewport, column + 1, n_fine) - 1);
    double min, max;

    trace_value_range (plot->trace, counts[column], counts[column + 1], &min, &max);
    min = fmin (min, fmin (left, right));
    max = fmax (max, fmax (left, right));
    if (min <= max)
      for (int thickness = 0; thickness < canvas->scale; thickness++)
        wave_canvas_sliver (canvas, column + thickness, plot_y (plot, max) - HALF_STROKE,
                            plot_y (plot, min) + HALF_STROKE, canvas->palette->analog);
    left = right;
  }
}

/* An arrowhead beyond the scale's end says that a value there is off the scale. */
static void
mark_outlier (const Plot *plot, int column, double value)
{
  bool above = value > plot->scale.high;

  if (is_on_scale (plot, value))
    return;
  for (int i = 0; i < ARROW_HEIGHT; i++) {
    int y = above ? plot->top - ARROW_HEIGHT + i : plot->bottom + ARROW_HEIGHT - 1 - i;
    wave_canvas_fill (plot->canvas, (WaveBox){ column - i, y, column + i + 1, y + 1 },
                      plot->canvas->palette->warning);
  }
}

static void
paint_dots (const Plot *plot, int column, size_t first, size_t end, double spacing)
{
  bool stems = spacing >= STEM_SPACING;
  Colour colour = plot->canvas->palette->analog;
  int base = (int) plot_y (plot, 0);

  for (size_t i = first; i < end; i++) {
    double value = trace_value (plot->trace, i), y = plot_y (plot, value);
    if (stems && is_on_scale (plot, 0))
      wave_canvas_fill (plot->canvas, (WaveBox){ column, MIN (base, (int) y), column + 1, MAX (base, (int) y) + 1 },
                        colour_fade (colour, 0.5));
    if (is_on_scale (plot, value))
      wave_canvas_dot (plot->canvas, column + 0.5, y, stems ? 2.4 : spacing >= 1 ? 1.6 : 1.1, colour);
  }
}

/* Faint marks pile up where points are dense, which shows their spread as a band from least to most cannot. Only a
 * sample is drawn, but the extremes always are. */
static void
paint_cloud (const Plot *plot, int column, size_t first, size_t end, const double extremes[2])
{
  WaveCanvas *canvas = plot->canvas;
  size_t n = MIN (end - first, MOST_SAMPLES_PER_COLUMN);
  Colour faint = colour_fade (canvas->palette->analog, CLAMP (2 / sqrt ((double) n), 0.2, 0.8));

  for (size_t i = 0; i < n + 2; i++) {
    double value = i < n ? trace_value (plot->trace, first + i * (end - first) / n) : extremes[i - n];
    double y = plot_y (plot, value);
    for (int fine = 0; fine < canvas->scale && is_on_scale (plot, value); fine++)
      wave_canvas_sliver (canvas, column * canvas->scale + fine, y - 0.75, y + 0.75, faint);
  }
}

static void
paint_points (const Plot *plot)
{
  WaveCanvas *canvas = plot->canvas;
  g_autofree size_t *counts = wave_viewport_count_entries (canvas->viewport, plot->trace, canvas->n_columns);
  double spacing = canvas->n_columns / (double) MAX (counts[canvas->n_columns] - counts[0], 1);

  for (int column = 0; column < canvas->n_recorded; column++) {
    size_t first = counts[column], end = counts[column + 1];
    double extremes[2];

    if (first == end)
      continue;
    trace_value_range (plot->trace, first, end, &extremes[0], &extremes[1]);
    if (end - first <= MOST_DOTS_PER_COLUMN)
      paint_dots (plot, column, first, end, spacing);
    else
      paint_cloud (plot, column, first, end, extremes);
    mark_outlier (plot, column, extremes[0]);
    mark_outlier (plot, column, extremes[1]);
  }
}

void
wave_paint_analog (WaveCanvas *canvas, const Trace *trace, WaveScale scale, int top, int bottom)
{
  Plot plot = { canvas, trace, scale, top, bottom };

  paint_level_line (&plot, scale.low, colour_fade (canvas->palette->grid, 0.6));
  paint_level_line (&plot, scale.high, colour_fade (canvas->palette->grid, 0.6));
  if (is_on_scale (&plot, 0))
    paint_level_line (&plot, 0, colour_fade (canvas->palette->dim_text, 0.5));
  if (trace_kind (trace) == TRACE_POINTS)
    paint_points (&plot);
  else
    paint_curve (&plot);
}
