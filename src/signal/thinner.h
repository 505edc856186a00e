/* Adds evenly spaced samples to a TRACE_LINE, leaving out those that a straight line stands for. It is true to
 * within 1% of the signal's recent swing, and 3% once the trace has 100,000 points, so that long runs fit in
 * memory. */
#pragma once

#include "signal/trace.h"

/* It starts zeroed but for `trace` and `step`. */
typedef struct {
  Trace *trace;
  SimTime step;
  bool started;
  gint64 kept, latest; /* the indices of the last sample in the trace, and of the last seen */
  float kept_value, latest_value;
  float least_slope, most_slope; /* of the lines from `kept` that pass near every sample since */
  float low, high, tolerance;
} Thinner;

/* A gap since the last samples is bridged by a straight line. */
void thinner_add (Thinner *self, gint64 first, int count, const float *values);

/* Puts the latest sample in the trace. */
void thinner_flush (Thinner *self);
