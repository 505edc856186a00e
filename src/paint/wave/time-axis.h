/* Where a time ruler's ticks go, and what they say. */
#pragma once

#include "paint/wave/wave-viewport.h"

typedef struct {
  SimTime step;       /* between labelled ticks: 1, 2 or 5 times a power of ten */
  SimTime minor_step; /* divides `step` */
  SimTime unit;       /* of the labels */
} TimeAxis;

/* The closest ticks whose labels fit side by side in `width` pixels. */
TimeAxis time_axis_choose (WaveViewport viewport, int width);

/* The first multiple of `step` in view. */
SimTime time_axis_first_tick (WaveViewport viewport, SimTime step);

/* All labels on an axis have the same unit and the same number of decimals. */
char *time_axis_label (const TimeAxis *self, SimTime time);

/* A time with just enough decimals to tell it from one that is `resolution` away. */
char *time_axis_format (SimTime time, SimTime resolution);
