/* The oscillator that a chip makes with a VCO tank. The chip owns it, since it starts and stops it. */
#pragma once

#include "sim/part.h"

typedef struct {
  const Part *tank;
  double nominal, gain, bias;
  bool steered, biased; /* whether the varactor's anode and cathode are wired */
  double cycles;        /* since the last edge */
  SimTime since;
  double control_integral;
} Vco;

/* False unless one tank sits across the two pins. */
bool vco_attach (Vco *self, const Part *chip, int in_pin, int out_pin);

/* Starts it so that its first edge comes after `cycles`. */
void vco_release (Vco *self, double cycles);

/* Call at each edge, rising or falling. */
static inline void
vco_pass_edge (Vco *self)
{
  self->cycles -= 0.5;
}

/* The delay to the next edge. Ask again after each edge and whenever the control current changes. The phase is the
 * exact integral of the control voltage, so what one estimate misses, the next makes up. */
SimTime vco_next_edge (Vco *self);
