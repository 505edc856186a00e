/* The shape of the head's pulses. `x` is in PW50s from the peak. */
#pragma once

#include <glib.h>
#include <math.h>

/* A pulse begins and ends this many PW50s from its peak, so that is also the head's latency. */
enum { HEAD_REACH_PW50S = 4 };

static inline double
pulse_lorentzian (double x)
{
  return 1 / (1 + 4 * x * x);
}

/* 1 over the inner half of the reach, from where it falls smoothly to 0. */
static inline double
pulse_taper (double x)
{
  return 0.5 + 0.5 * cos (G_PI * CLAMP (2 * fabs (x) / HEAD_REACH_PW50S - 1, 0, 1));
}
