/* What a part's analog pins are joined to, through resistors and capacitors. These work in `start` too. */
#pragma once

#include "sim/part.h"

/* Even one with no other pin. */
bool part_is_on_net (const Part *part, int pin);

bool part_shares_network (const Part *part, int pin, int other_pin);

/* Whether a capacitor, a supply or another part's output keeps the pin's voltage when the part feeds it nothing. */
bool part_is_held (const Part *part, int pin);
