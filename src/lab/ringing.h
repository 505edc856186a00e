/* Fits the free response of a second-order system to points that die away. */
#pragma once

#include "signal/trace.h"

enum { RINGING_LEAST_POINTS = 16 };

/* The damping ratio of the best fit to the entries from `first` up to `end`, which may settle to any level. NAN if
 * there are too few, or if nothing in them stands out from their noise. */
double ringing_damping (const Trace *trace, size_t first, size_t end);
