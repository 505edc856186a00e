#include "parts/common.h"

enum { MOST_BITS = 16, PRESET_BITS = 4 };

#define BIT(n)                                                                                                     \
  {                                                                                                                \
    "Q" #n, 0, PIN_OUT, N_ ("A bit of the count; Q0 is the lowest")                                                \
  }

enum { PIN_CLK, PIN_HOLD, PIN_CLEAR, PIN_CARRY, PIN_Q0 };

static const PartPin pins[] = {
  [PIN_CLK] = { "CLK", 0, PIN_IN, N_ ("A rising edge counts up"), PIN_CLOCK | PIN_RISE_ONLY },
  [PIN_HOLD] = { "HOLD", 0, PIN_IN, N_ ("High stops the counting"), PIN_OPEN_LOW | PIN_SAMPLED },
  [PIN_CLEAR] = { "/CLR", 0, PIN_IN, N_ ("Low clears the count at once"), PIN_OPEN_HIGH },
  [PIN_CARRY] = { "CARRY", 0, PIN_OUT, N_ ("High during the last count") },
  BIT (0),
  BIT (1),
  BIT (2),
  BIT (3),
  BIT (4),
  BIT (5),
  BIT (6),
  BIT (7),
  BIT (8),
  BIT (9),
  BIT (10),
  BIT (11),
  BIT (12),
  BIT (13),
  BIT (14),
  BIT (15),
};

enum { PARAM_DELAY, PARAM_BITS, PARAM_MODULUS };

static const PartParam params[] = {
  [PARAM_DELAY] = PARAM_DELAY_OF ("7ns"),
  [PARAM_BITS] = { "bits", N_ ("How many outputs"), PARAM_INTEGER, UNIT_NONE, "4", 1, MOST_BITS },
  [PARAM_MODULUS] = { "modulus", N_ ("How many counts before it starts again; 0 for all that the bits hold"),
                      PARAM_INTEGER, UNIT_NONE, "0", 0, 1 << MOST_BITS },
};

typedef struct {
  int count;
  bool unknown;
} Counter;

static bool
counter_configure (PartConfig *config, G_GNUC_UNUSED const PartContext *context, GError **error)
{
  int bits = (int) config->values[PARAM_BITS].number;

  if (config->values[PARAM_MODULUS].number > 1 << bits)
    return FAIL (error, ERROR_BAD_VALUE, _ ("%d bits hold only %d counts. Raise “bits” or lower “modulus”."), bits,
                 1 << bits);
  part_config_set_pins (config, pins, PIN_Q0 + (size_t) bits);
  return true;
}

static void
counter_start (Part *part, G_GNUC_UNUSED void *state)
{
  for (size_t pin = PIN_CARRY; pin < part_config (part)->n_pins; pin++)
    part_preset (part, (int) pin, LEVEL_LOW);
}

static void
counter_on_event (Part *part, void *state, const PartEvent *event)
{
  Counter *self = state;
  int bits = (int) part_param (part, PARAM_BITS), modulus = (int) part_param (part, PARAM_MODULUS);
  SimTime delay = part_param_time (part, PARAM_DELAY);
  Level clear = part_level (part, PIN_CLEAR), hold = part_level (part, PIN_HOLD);

  modulus = modulus > 0 ? modulus : 1 << bits;
  if (event_rose (event, PIN_CLK) && hold != LEVEL_HIGH) {
    self->count = (self->count + 1) % modulus;
    self->unknown |= hold == LEVEL_X;
  }
  self->unknown |= clear == LEVEL_X && self->count != 0;
  if (clear == LEVEL_LOW)
    *self = (Counter){ 0 };

  part_drive (part, PIN_CARRY, self->unknown ? LEVEL_X : level_of (self->count == modulus - 1), delay);
  for (int bit = 0; bit < bits; bit++)
    part_drive (part, PIN_Q0 + bit, self->unknown ? LEVEL_X : level_of (self->count >> bit & 1), delay);
}

const PartType counter_type = {
  .id = "counter",
  .title = N_ ("Counter"),
  .symbol.right = "Q0 Q1 Q2 Q3 Q4 Q5 Q6 Q7 Q8 Q9 Q10 Q11 Q12 Q13 Q14 Q15 . CARRY",
  .help = N_ ("A synchronous binary counter that starts at 0."),
  .group = GROUP_LOGIC,
  .pins = pins,
  .n_pins = PIN_Q0 + PRESET_BITS,
  PART_TABLE (params),
  .state_size = sizeof (Counter),
  .configure = counter_configure,
  .start = counter_start,
  .on_event = counter_on_event,
};
