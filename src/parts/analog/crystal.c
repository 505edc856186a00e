#include "parts/common.h"

static const PartPin pins[] = {
  { "1", 1, PIN_RESONATOR, N_ ("To the oscillator’s input"), PIN_ALSO_DRIVES },
  { "2", 2, PIN_RESONATOR, N_ ("To the oscillator’s output"), PIN_ALSO_DRIVES },
};

enum { PARAM_FREQUENCY, PARAM_ERROR };

static const PartParam params[] = {
  [PARAM_FREQUENCY] = { "frequency", N_ ("Frequency"), PARAM_QUANTITY, UNIT_HERTZ, "10MHz", 1e3, 1e9 },
  [PARAM_ERROR] = { "error", N_ ("How far above that it runs"), PARAM_QUANTITY, UNIT_PERCENT, "0%", -0.1, 0.1 },
};

/* Edges are planned in batches, which save wakings, but stay within the event queue's wheel. */
#define CHEAP_SPAN_PS ((double) ((WHEEL_SLOTS - 1) << SLOT_BITS))

enum { MOST_PERIODS_AT_A_TIME = 4 };

typedef struct {
  FineTime edge;
  double half_period;
  int edges_at_a_time;
} Crystal;

static void
crystal_start (Part *part, void *state)
{
  Crystal *self = state;

  if (!part_is_wired (part, 0) || !part_is_wired (part, 1)) {
    part_report (
      part, DIAGNOSTIC_WIRING, part_is_wired (part, 0),
      _ ("A crystal swings only with both its pins wired. Connect it across the chip’s two oscillator pins."));
    return;
  }
  self->half_period = PS_PER_SECOND / 2 / part_param (part, PARAM_FREQUENCY) / (1 + part_param (part, PARAM_ERROR));
  self->edges_at_a_time = 2 * (int) CLAMP (CHEAP_SPAN_PS / (2 * self->half_period), 1, MOST_PERIODS_AT_A_TIME);
  part_preset (part, 0, LEVEL_LOW);
  part_preset (part, 1, LEVEL_HIGH);
}

static void
crystal_on_event (Part *part, void *state, const PartEvent *event)
{
  Crystal *self = state;
  SimTime delay = 0;

  if (self->half_period == 0)
    return;
  for (int edge = 0; edge < self->edges_at_a_time; edge++) {
    delay = fine_time_add (&self->edge, self->half_period) - event->time;
    part_drive (part, 0, level_of (edge % 2 == 0), delay);
    part_drive (part, 1, level_of (edge % 2 != 0), delay);
  }
  part_start_timer (part, 0, delay);
}

const PartType crystal_type = {
  .id = "crystal",
  .title = N_ ("Crystal"),
  .help = N_ (
    "Clocks a chip from across its two oscillator pins. It includes the load capacitors and the chip’s sustaining "
    "amplifier, so its two pins show opposite square waves. The real sine wave and its start-up are not modelled."),
  .group = GROUP_ANALOG,
  .symbol.shape = SHAPE_CRYSTAL,
  .symbol.values = "frequency",
  PART_TABLE (pins),
  PART_TABLE (params),
  .n_timers = 1,
  .state_size = sizeof (Crystal),
  .start = crystal_start,
  .on_event = crystal_on_event,
};
