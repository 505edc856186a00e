/* What a part's analog pins are joined to, through resistors and capacitors. These work in `start` too. */
#pragma once

#include "sim/part.h"

/* Even one with no other pin. */
bool part_is_on_net (const Part *part, int pin);

/* Whether any pin of a part of `type` is on the pin's own net. */
bool part_has_attached (const Part *part, int pin, const PartType *type);

/* Whether resistors and capacitors join the pin to a part of `type`, or to the part's `other_pin`. */
bool part_network_has (const Part *part, int pin, const PartType *type);
bool part_shares_network (const Part *part, int pin, int other_pin);

/* Whether a capacitor, a supply or another part's output keeps the pin's voltage when the part feeds it nothing. */
bool part_is_held (const Part *part, int pin);
