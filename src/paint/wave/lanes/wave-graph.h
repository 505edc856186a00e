/* Curves and points against a vertical axis, for the analog rows. */
#pragma once

#include "paint/wave/lanes/wave-painters.h"
#include "paint/wave/wave-scale.h"

/* How far ahead of the column being painted its values are asked for. */
enum { WAVE_COLUMNS_AHEAD = 8 };

/* The scale lies between two heights. Beyond it, the axis goes on at a slope of its own, as far as its limits. */
typedef struct {
  WaveScale scale;
  double high_y, low_y;
  double outer_slope; /* pixels to a unit */
  double top, bottom;
} WaveAxis;

/* With nothing beyond the scale. */
WaveAxis wave_axis_new (WaveScale scale, int top, int bottom);

static inline double
wave_axis_y (const WaveAxis *self, double value)
{
  double raised = value > self->scale.low ? value : self->scale.low, inner = MIN (raised, self->scale.high);
  double y = self->low_y
             + (inner - self->scale.low) * ((self->high_y - self->low_y) / (self->scale.high - self->scale.low))
             - (value - inner) * self->outer_slope;

  return y > self->top ? MIN (y, self->bottom) : self->top;
}

/* A line across the plot, and its value beside it. */
void wave_graph_rule (WaveLane *lane, const WaveAxis *axis, double value, Colour colour);
void wave_graph_tick (WaveLane *lane, const WaveAxis *axis, double value);

/* Rules and ticks for the scale's ends and for zero. */
void wave_graph_scale (WaveLane *lane, const WaveAxis *axis);

/* The least and most of a column's entries, for a walk from left to right. */
WaveScale wave_graph_extremes (const Trace *trace, const size_t *counts, int column, int n_columns);

/* The least and most of a line or of steps in each fine column; the least is above the most where it has none. */
WaveScale *wave_graph_follow (const WaveCanvas *canvas, const Trace *trace);
void wave_graph_curve (WaveCanvas *canvas, const WaveAxis *axis, const WaveScale *ranges, Colour colour);

/* Dots, on stems if they are far apart, or a cloud if they are dense. Gives the least and most in each column.
 * Points beyond the axis's limits are left out. `counts` are from wave_canvas_count_entries(). */
WaveScale *wave_graph_points (WaveCanvas *canvas, const WaveAxis *axis, const Trace *trace, const size_t *counts,
                              Colour colour);

/* An arrowhead just beyond the axis says that a value there is off it. */
void wave_graph_outliers (WaveCanvas *canvas, const WaveAxis *axis, const WaveScale *extremes);

/* Words on a plain patch, to be read over a graph. Gives the x of the patch's far side. */
int wave_graph_tag (WaveCanvas *canvas, int x, int middle, WaveTextAlign side, const char *text, Colour colour);
