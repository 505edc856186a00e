/* Logic nets that resistors join, with nothing analog among them. A resistor passes a level at once, but weakly: a
 * net's own drivers win, and a chip's pull-up gives way. */
#pragma once

#include "sim/kernel.h"

/* Marks every net that `net` is joined to, and itself, as unsettled. */
void series_unsettle (Simulation *sim, Net *net);

/* For a net that nothing drives. */
Level series_level (Net *net);
