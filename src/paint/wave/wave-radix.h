/* Words of logic levels as text. */
#pragma once

#include "signal/level.h"

#include <glib.h>

typedef enum { RADIX_HEX, RADIX_DECIMAL, RADIX_SIGNED, RADIX_BINARY, RADIX_OCTAL, RADIX_TEXT } Radix;

/* `bits` has the most significant first, and may be of any length above 0. A digit is Z if all its bits float, and
 * X if any is otherwise unknown. Text gives \xNN for a byte that cannot be printed. */
char *wave_radix_format (const Level *bits, guint n_bits, Radix radix);
