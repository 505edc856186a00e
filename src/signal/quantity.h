/* Values with units, read as people type them and shown with SI prefixes. */
#pragma once

#include "base/error.h"
#include "signal/sim-time.h"

/* Values are held in the base unit: seconds, ohms, and 0.05 for 5%. */
typedef enum {
  UNIT_NONE,
  UNIT_SECOND,
  UNIT_HERTZ,
  UNIT_BIT_RATE,
  UNIT_VOLT,
  UNIT_AMPERE,
  UNIT_OHM,
  UNIT_FARAD,
  UNIT_PERCENT,
  UNIT_PERCENT_PER_VOLT,
  UNIT_RPM,
  UNIT_BYTE,
} Unit;

const char *unit_symbol (Unit unit);

/* Takes 4k7, 4.7 kΩ, 0,47 µF and 1e-9 in any locale. Refuses another unit, and 4,700, which could be two numbers.
 */
bool quantity_parse (const char *text, Unit unit, double *value, GError **error);

bool quantity_check_range (double value, Unit unit, double min, double max, GError **error);

/* A time that is not negative. */
bool quantity_parse_time (const char *text, SimTime *time, GError **error);

/* Such as "4.7 kΩ", to at most `digits` significant digits. quantity_parse() reads it back. */
char *quantity_format (double value, Unit unit, int digits);
char *quantity_format_time (SimTime time, int digits);

/* Splits a list such as "12 ns, 24 ns" or "1us 2,5V" into its values. */
GStrv quantity_split (const char *text);
