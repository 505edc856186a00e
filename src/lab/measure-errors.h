/* Compares what a controller read with what is on the medium. */
#pragma once

#include "sim/sector-log.h"

/* The wrong bits in the payloads of the Originals, each in its worst pass among the Sectors since it was written.
 * A bit that never came is wrong. `number` picks one sector, or is -1. NAN if there is no such Original. */
double count_bit_errors (const GPtrArray *originals, const GPtrArray *sectors, int number);
