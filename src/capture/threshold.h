/* Turning an analog trace into logic. */
#pragma once

#include "signal/trace.h"

typedef struct {
  double middle;
  double margin; /* how far past the middle the signal must go for a crossing to count */
} Threshold;

/* Halfway between the two levels at which the trace rests. A flat trace gets TTL's threshold. */
Threshold threshold_find (const Trace *analog);

/* Each edge lies where the middle was crossed, not the margin, so hysteresis adds no delay. */
Trace *threshold_apply (Threshold self, const Trace *analog);
