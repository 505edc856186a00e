#include "parts/common.h"

enum { PIN_TRIGGER, PIN_CLEAR, PIN_Q, PIN_NOT_Q };

static const PartPin pins[] = {
  [PIN_TRIGGER] = { "IN", 0, PIN_IN, N_ ("The chosen edge starts a pulse"), PIN_CLOCK },
  [PIN_CLEAR] = { "/CLR", 0, PIN_IN, N_ ("Low ends the pulse and blocks new ones"), PIN_OPEN_HIGH },
  [PIN_Q] = { "Q", 0, PIN_OUT, N_ ("The pulse") },
  [PIN_NOT_Q] = { "/Q", 0, PIN_OUT, N_ ("Its inverse") },
};

enum { PARAM_WIDTH, PARAM_EDGE, PARAM_RETRIGGER, PARAM_DELAY };

static const PartParam params[] = {
  [PARAM_WIDTH] = { "width", N_ ("Width of the pulse"), PARAM_QUANTITY, UNIT_SECOND, "40ns", 1e-12, 1e3 },
  [PARAM_EDGE] = { "edge", N_ ("The edge that starts a pulse"), PARAM_CHOICE, .preset = "rising",
                   .choices = edge_choices },
  [PARAM_RETRIGGER] = { "retrigger", N_ ("Whether an edge during the pulse starts its time again"), PARAM_CHOICE,
                        .preset = "no", .choices = no_yes_choices },
  [PARAM_DELAY] = PARAM_DELAY_OF ("5ns"),
};

typedef struct {
  SimTime width, delay;
  SimTime busy_until;
} OneShot;

static void
one_shot_start (Part *part, void *state)
{
  *(OneShot *) state = (OneShot){ part_param_time (part, PARAM_WIDTH), part_param_time (part, PARAM_DELAY), 0 };
  part_preset (part, PIN_Q, LEVEL_LOW);
  part_preset (part, PIN_NOT_Q, LEVEL_HIGH);
}

static void
drive (Part *part, Level level, SimTime delay)
{
  part_drive (part, PIN_Q, level, delay);
  part_drive (part, PIN_NOT_Q, level_not (level), delay);
}

static void
one_shot_on_event (Part *part, void *state, const PartEvent *event)
{
  OneShot *self = state;
  Level enabled = part_level (part, PIN_CLEAR);
  bool busy = event->time < self->busy_until;

  if (enabled == LEVEL_LOW) {
    self->busy_until = 0;
    drive (part, LEVEL_LOW, self->delay);
  } else if (event_has_chosen_edge (event, PIN_TRIGGER, part_param (part, PARAM_EDGE))
             && (!busy || part_param (part, PARAM_RETRIGGER) != 0)) {
    self->busy_until = event->time + self->width;
    drive (part, enabled, self->delay);
    drive (part, LEVEL_LOW, self->delay + self->width);
  }
}

const PartType one_shot_type = {
  .id = "one-shot",
  .title = N_ ("One-shot"),
  .help =
    N_ ("Gives a pulse of fixed width for each edge. It widens a capture’s narrow pulses and keeps their timing."),
  .group = GROUP_LOGIC,
  .symbol.values = "width",
  PART_TABLE (pins),
  PART_TABLE (params),
  .state_size = sizeof (OneShot),
  .start = one_shot_start,
  .on_event = one_shot_on_event,
};
