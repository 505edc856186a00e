/* The stretch of time that a waveform view shows. It holds no width, so resizing the view keeps the stretch. */
#pragma once

#include "signal/trace.h"

#define WAVE_SHORTEST_SPAN NS (1)

typedef struct {
  SimTime start;
  SimTime span;
} WaveViewport;

/* Each of these keeps the viewport within a run that lasts `duration`. */
WaveViewport wave_viewport_between (SimTime from, SimTime to, SimTime duration);
WaveViewport wave_viewport_pan (WaveViewport self, double spans, SimTime duration);

/* A `factor` above 1 zooms in. The time at `anchor`, a fraction of the width, stays where it is. */
WaveViewport wave_viewport_zoom (WaveViewport self, double factor, double anchor, SimTime duration);

WaveViewport wave_viewport_centre (WaveViewport self, SimTime time, SimTime duration);

/* Stays put if the time is in view, and otherwise centres it. */
WaveViewport wave_viewport_reveal (WaveViewport self, SimTime time, SimTime duration);

/* A stretch with a margin on each side, or the surroundings of an instant. */
WaveViewport wave_viewport_frame (WaveViewport self, SimTime from, SimTime to, SimTime duration);

bool wave_viewport_equal (WaveViewport a, WaveViewport b);

/* Between times and fractions of the width. */
SimTime wave_viewport_time (WaveViewport self, double fraction);
double wave_viewport_fraction (WaveViewport self, SimTime time);

/* The column, of `n_columns`, that a time falls in; -1 or `n_columns` for any time out of view. */
int wave_viewport_column (WaveViewport self, SimTime time, int n_columns);

/* The first whole picosecond in or after a column. */
SimTime wave_viewport_column_start (WaveViewport self, int column, int n_columns);
