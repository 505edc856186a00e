/* What the painters of a sweep share. */
#pragma once

#include "paint/sweep/sweep-paint.h"

typedef struct {
  PlotFrame frame;
  const SweepScene *scene;
  const Sweep *sweep;
  GArray *marks;
  double key_x, key_y, key_left, key_right; /* the key is written like text, and wraps */
} SweepPen;

void sweep_paint_curves (SweepPen *pen, PlotBox outer);
void sweep_paint_maps (SweepPen *pen, PlotBox outer);

SweepSummary sweep_spot_summary (const Sweep *sweep, SweepSpot spot, int measure);

/* The least and greatest that were measured; NAN for none. */
typedef struct {
  double low, high;
} SweepSpan;

/* Widens `span` by the means or by every seed. A logarithmic scale passes over what is not above zero. */
void sweep_span_add (SweepSpan *span, const SweepScene *scene, int measure, bool by_seed);

/* Part `index` of a box that is cut into a grid. */
PlotBox sweep_pen_share (const SweepPen *pen, PlotBox outer, guint index, guint count, guint n_columns);

/* Lays out one line, cut short at `width` unless that is 0, for plot_frame_show_text(). */
PlotBox sweep_pen_set_line (SweepPen *pen, const char *text, double width);

/* Writes an entry of the key, and gives the place for its sign. */
PlotBox sweep_pen_key (SweepPen *pen, const char *text, bool has_sign);

/* The height at which the key ends. */
double sweep_pen_key_end (const SweepPen *pen);

void sweep_pen_cross (SweepPen *pen, double x, double y, double radius, Colour colour);

/* Letters the x axis under the frame's box, at these pixels, leaving out labels that would touch. */
void sweep_pen_label_columns (SweepPen *pen, const double *centres);
