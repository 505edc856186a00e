/* Seeded Gaussian noise of a given bandwidth. It is a function of time alone, so neither the sample step nor the
 * way that blocks are cut changes it. */
#pragma once

#include "signal/quantity.h"

typedef struct {
  guint64 seed;
  double rms;
  double bandwidth; /* in hertz, at which it is 3 dB down */
} Noise;

/* Adds the noise at the times first × step, (first + 1) × step… */
void noise_add (const Noise *self, SimTime step, gint64 first, int count, float *out);
