/* Parameters and small mechanisms that several parts share. */
#pragma once

#include "sim/part.h"

#define PARAM_DELAY_OF(preset)                                                                                     \
  {                                                                                                                \
    "delay", N_ ("From an input’s change to the output’s"), PARAM_QUANTITY, UNIT_SECOND, preset, 0, 1              \
  }

/* A choice's index is one less than its Edge. */
static const char *const edge_choices[] = { "rising", "falling", "both", NULL };
static const char *const level_choices[] = {
  [LEVEL_LOW] = "0", [LEVEL_HIGH] = "1", [LEVEL_Z] = "z", [LEVEL_X] = "x", NULL
};
static const char *const no_yes_choices[] = { "no", "yes", NULL };

static inline bool
event_has_chosen_edge (const PartEvent *event, int pin, double choice)
{
  return event_has_edge (event, pin, (Edge) ((int) choice + 1));
}

static inline Level
three_state (Level enable, Level level)
{
  return enable == LEVEL_HIGH ? level : enable == LEVEL_LOW ? LEVEL_Z : LEVEL_X;
}

/* An oscillator's time, kept to a fraction of a picosecond so that rounding does not add up. */
typedef struct {
  SimTime whole;
  double fraction;
} FineTime;

static inline SimTime
fine_time_add (FineTime *self, double picoseconds)
{
  double sum = self->fraction + picoseconds;
  SimTime whole = (SimTime) (sum + 0.5);

  self->fraction = sum - (double) whole;
  return self->whole += whole;
}
