/* What a part sees of the resistors and capacitors on its analog pins. */
#pragma once

#include "sim/part.h"

enum { IMPEDANCE_MOST_POLES = 8 };

/* Z(s) = instant_ohms + the sum of ohms × rate / (s + rate). It includes what parts now give with part_source(). */
typedef struct {
  double instant_ohms;
  int n_poles; /* the largest, where there are too many */

  struct {
    double ohms, rate;
  } poles[IMPEDANCE_MOST_POLES];
} Impedance;

/* Between two pins, or to ground where `other_pin` is -1. A pin that is on no analog net counts as grounded. It
 * cannot be asked for in `start`. */
Impedance part_impedance (const Part *part, int pin, int other_pin);

double impedance_at_dc (const Impedance *self);
