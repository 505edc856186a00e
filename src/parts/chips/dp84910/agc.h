/* The automatic gain control: from the peaks at CHAN to the current into a VAGCIN capacitor. */
#pragma once

#include "parts/chips/dp84910/control.h"

typedef struct {
  bool has_capacitor[2]; /* for data fields, then for servo fields */
  bool has_discap;

  /* A lobe is one excursion of CHAN from zero. Volts here are peak volts at CHAN. */
  float history[2]; /* the last two samples */
  float sign;       /* of the lobe under way, or 0 between lobes */
  float level;      /* what the loop steers by: the last lobe's peak */
  float highest;    /* since the last update */
  double decayed;   /* what DISCAP stands for */

  double reference; /* VREF */
  double amps_sum;  /* over the samples since the last update */
  int n_samples;
  SimTime lobe_at, updated_at, reference_due;
} DpAgc;

static inline int
dp_agc_pin (const DpControl *control)
{
  return control->servo_field ? PIN_VAGCINS : PIN_VAGCIND;
}

void dp_agc_start (Part *part, DpAgc *self);

/* Forgets the signal, after a time without samples. */
void dp_agc_restart (Part *part, DpAgc *self);

/* The two floats before `chan` are the function's to write. */
void dp_agc_take_block (DpAgc *self, int count, float *chan);

/* Charges DISCAP by the samples taken since the last call, and pumps VAGCIN, now at `volts`, by them unless
 * `frozen`. */
void dp_agc_update (Part *part, DpAgc *self, const DpControl *control, double volts, bool frozen);

void dp_agc_stop_pump (Part *part);

/* For an amplifier that has a signal: these report what the loop lacks. */
void dp_agc_check_capacitor (Part *part, const DpAgc *self, const DpControl *control);
void dp_agc_check_sensing (Part *part, const DpAgc *self);
