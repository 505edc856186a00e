#include "parts/common.h"

enum { PIN_OUTPUT, PIN_INVERSE };

static const PartPin pins[] = {
  [PIN_OUTPUT] = { "OUT", 0, PIN_OUT, N_ ("Starts low") },
  [PIN_INVERSE] = { "/OUT", 0, PIN_OUT, N_ ("The inverse, with no skew") },
};

enum { PARAM_FREQUENCY, PARAM_DUTY, PARAM_START };

static const PartParam params[] = {
  [PARAM_FREQUENCY] = { "frequency", N_ ("Frequency"), PARAM_QUANTITY, UNIT_HERTZ, "10MHz", 1e-3, 5e9 },
  [PARAM_DUTY] = { "duty", N_ ("The share of each period that is high"), PARAM_QUANTITY, UNIT_PERCENT, "50%", 0.01,
                   0.99 },
  [PARAM_START] = { "start", N_ ("When the first period begins"), PARAM_QUANTITY, UNIT_SECOND, "0s", 0, 1e3 },
};

typedef struct {
  FineTime edge;
  double low, high;
} Clock;

static void
schedule_period (Part *part, Clock *self)
{
  SimTime rise = fine_time_add (&self->edge, self->low) - part_now (part);
  SimTime fall = fine_time_add (&self->edge, self->high) - part_now (part);

  part_drive (part, PIN_OUTPUT, LEVEL_HIGH, rise);
  part_drive (part, PIN_OUTPUT, LEVEL_LOW, fall);
  part_drive (part, PIN_INVERSE, LEVEL_LOW, rise);
  part_drive (part, PIN_INVERSE, LEVEL_HIGH, fall);
  part_start_timer (part, 0, fall);
}

static void
clock_start (Part *part, void *state)
{
  Clock *self = state;
  double period = PS_PER_SECOND / part_param (part, PARAM_FREQUENCY);

  self->high = period * part_param (part, PARAM_DUTY);
  self->low = period - self->high;
  self->edge.whole = part_param_time (part, PARAM_START);
  part_preset (part, PIN_OUTPUT, LEVEL_LOW);
  part_preset (part, PIN_INVERSE, LEVEL_HIGH);
}

static void
clock_on_event (Part *part, void *state, G_GNUC_UNUSED const PartEvent *event)
{
  if (part_is_heard (part, PIN_OUTPUT) || part_is_heard (part, PIN_INVERSE))
    schedule_period (part, state);
}

const PartType clock_type = {
  .id = "clock",
  .title = N_ ("Clock"),
  .help = N_ ("A square wave with no jitter. Each period is low first, then high."),
  .group = GROUP_SOURCES,
  .symbol.values = "frequency",
  PART_TABLE (pins),
  PART_TABLE (params),
  .n_timers = 1,
  .state_size = sizeof (Clock),
  .start = clock_start,
  .on_event = clock_on_event,
};
