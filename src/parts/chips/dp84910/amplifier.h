/* The gain-controlled amplifier, and the clamp on its input. */
#pragma once

#include "parts/chips/dp84910/control.h"

typedef struct {
  SimTime opens_at; /* after a write; TIME_NEVER during one */
  SimTime gain_at;
  double gain; /* at that time; zero while the input is blocked */
} DpAmplifier;

void dp_amplifier_start (Part *part, DpAmplifier *self);

/* The gain for a voltage on VAGCIN, and the one of test mode. */
double dp_amplifier_gain (double volts);
#define DP_FIXED_GAIN 11.0

/* For each change of `control->writing`. */
void dp_amplifier_follow_write (Part *part, DpAmplifier *self, const DpControl *control);
void dp_amplifier_release_clamp (Part *part);

/* Amplifies in place, with a gain that runs straight from the one last set to `gain` at the present. */
void dp_amplifier_run (const Part *part, const DpAmplifier *self, double gain, gint64 first, int count,
                       float *volts);
void dp_amplifier_set_gain (const Part *part, DpAmplifier *self, double gain);
