/* The DP84910's differentiator: the current that CHAN drives through whatever is between DIFC1 and DIFC2. */
#pragma once

#include "signal/vector.h"
#include "sim/impedance.h"

typedef struct {
  float direct; /* the gain through a resistor that bridges the capacitor */
  int n_high_passes;
  Section high_passes[IMPEDANCE_MOST_POLES]; /* one for each pole; they take the differences of samples */
} DpDifferentiator;

void dp_differentiator_start (Part *part);

/* Looks at the network, and comes to rest. With no capacitor in it there are no high passes, and no output. */
void dp_differentiator_reset (Part *part, DpDifferentiator *self);

/* `chan` has the last block's last sample before it, and is filled up to a whole vector. */
void dp_differentiator_run (DpDifferentiator *self, int count, const float *chan, float *derivative);
