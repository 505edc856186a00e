/* What goes inside a frame's axes. Bars and density maps span the whole of them. */
#pragma once

#include "paint/plot/plot-frame.h"

typedef struct {
  double x, y;
} PlotPoint;

/* Bar `index` of `n`, as tall as `value`. One that is above zero can always be seen. */
void plot_mark_bar (PlotFrame *frame, int index, int n, double value, Colour colour);
void plot_mark_bar_top (PlotFrame *frame, int index, int n, double value, Colour colour);

void plot_mark_curve (PlotFrame *frame, const PlotPoint *points, size_t n_points, Colour colour);

/* `counts` goes column by column, from the bottom. A pixel shows the greatest count that it covers, so a single
 * stray is seen at any size. The shade follows the count's logarithm. */
void plot_mark_density (PlotFrame *frame, const guint32 *counts, int n_columns, int n_rows);

/* The key to a density map's shades, which ends at `right` and takes one line of text. Gives its width. */
double plot_mark_density_key (PlotFrame *frame, const guint32 *counts, size_t n_counts, double right, double top);

/* A dashed upright line at `x`, with the side from there to `beyond` hatched. */
void plot_mark_limit (PlotFrame *frame, double x, double beyond, Colour colour);
