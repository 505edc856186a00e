/* What the sine, step and noise sources share: a balanced pair of outputs, each behind a resistance. */
#pragma once

#include "sim/stream.h"

extern const PartPin balanced_pins[2];

/* Such a source's parameters begin with these. */
enum { BALANCED_OFFSET, BALANCED_RESISTANCE, BALANCED_N_PARAMS };

#define BALANCED_PARAMS                                                                                            \
  [BALANCED_OFFSET] = { "offset",                                                                                  \
                        N_ ("Steady voltage of both outputs, against ground"),                                     \
                        PARAM_QUANTITY,                                                                            \
                        UNIT_VOLT,                                                                                 \
                        "0V",                                                                                      \
                        -100,                                                                                      \
                        100 },                                                                                     \
  [BALANCED_RESISTANCE] = { "resistance", N_ ("In series with each output"), PARAM_QUANTITY, UNIT_OHM, "1Ω", 1e-3, \
                            1e9 }

/* For the type's `start`. */
void balanced_start (Part *part, void *state);

/* Reports a frequency that the samples lie too far apart to carry. */
void balanced_check_frequency (Part *part, double hertz);
