/* Correcting one short burst of wrong bits with a field's check. */
#pragma once

#include "coding/crc.h"

/* The longest burst that is corrected in `length` checked bytes, the check included; 0 for none. It keeps the
 * chance that a hopeless field is taken for such a burst under 1 in 50,000. */
int ecc_span (const Crc *crc, size_t length);

/* Mends `bytes`, which end with their check, and gives how many bits it changed. Gives 0, and changes nothing, if
 * they hold already, if no single burst after the first `sound` bytes explains them, or if two slight flaws would
 * explain them as well. */
int ecc_correct (const Crc *crc, guint8 *bytes, size_t length, size_t sound);
