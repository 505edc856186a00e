/* A filter's gain above its group delay, on one axis of frequency. */
#pragma once

#include "paint/plot/plot-frame.h"

/* Leaves the frame's box around both charts. */
void plot_paint_responses (PlotFrame *frame, const Plot *plot, PlotBox outer);
