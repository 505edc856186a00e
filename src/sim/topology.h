/* What a part's pins are joined to, directly or through resistors and capacitors. A supply joins nothing. These
 * work in `start` too. */
#pragma once

#include "sim/part.h"

/* Even one with no other pin. */
bool part_is_on_net (const Part *part, int pin);

/* The first part by name of `type` with its pin `other_pin` on the same net, or NULL. */
const Part *part_find_attached (const Part *part, int pin, const PartType *type, int other_pin);

/* The recorded probe with this role of a part on the pin's net, or NULL. It is only for lining annotations up:
 * what a part does must not depend on what is recorded. */
const Trace *part_find_attached_probe (const Part *part, int pin, ProbeRole role);

/* Whether any pin of a part of `type` is on the pin's own net. */
bool part_has_attached (const Part *part, int pin, const PartType *type);

/* Whether resistors and capacitors join the pin to a part of `type`, or to the part's `other_pin`. */
bool part_network_has (const Part *part, int pin, const PartType *type);
bool part_shares_network (const Part *part, int pin, int other_pin);

/* Whether a capacitor, a supply or another part's output keeps the pin's voltage when the part feeds it nothing. */
bool part_is_held (const Part *part, int pin);
