#include "parts/common.h"

enum { PIN_D, PIN_Q, PIN_NOT_Q, PIN_CLK, PIN_SET, PIN_CLEAR };

static const PartPin pins[] = {
  [PIN_D] = { "D", 0, PIN_IN, N_ ("Data"), PIN_SAMPLED },
  [PIN_Q] = { "Q", 0, PIN_OUT, N_ ("The stored bit; starts low") },
  [PIN_NOT_Q] = { "/Q", 0, PIN_OUT, N_ ("Its inverse") },
  [PIN_CLK] = { "CLK", 0, PIN_IN, N_ ("A rising edge stores D"), PIN_CLOCK | PIN_RISE_ONLY },
  [PIN_SET] = { "/SET", 0, PIN_IN, N_ ("Low sets Q at once"), PIN_OPEN_HIGH },
  [PIN_CLEAR] = { "/CLR", 0, PIN_IN, N_ ("Low clears Q at once"), PIN_OPEN_HIGH },
};

static const PartParam params[] = { PARAM_DELAY_OF ("7ns") };

typedef struct {
  SimTime delay;
  Level stored;
  Level set, clear; /* kept here, since they seldom change and most clocks then touch less memory */
} FlipFlop;

static void
dff_start (Part *part, void *state)
{
  FlipFlop *self = state;

  self->delay = part_param_time (part, 0);
  part_preset (part, PIN_Q, LEVEL_LOW);
  part_preset (part, PIN_NOT_Q, LEVEL_HIGH);
}

static void
dff_on_event (Part *part, void *state, const PartEvent *event)
{
  FlipFlop *self = state;

  if (G_UNLIKELY (event_changed (event, PIN_SET) || event_changed (event, PIN_CLEAR))) {
    self->set = part_level (part, PIN_SET);
    self->clear = part_level (part, PIN_CLEAR);
  }

  Level set = self->set, clear = self->clear;
  Level q = event_rose (event, PIN_CLK) ? part_level (part, PIN_D) : self->stored, not_q = level_not (q);

  self->stored = q;
  if (G_UNLIKELY (set != LEVEL_HIGH || clear != LEVEL_HIGH)) {
    q = level_or (level_not (set), level_and (clear, q));
    not_q = level_or (level_not (clear), level_and (set, not_q));
    self->stored = q == level_not (not_q) ? q : LEVEL_X;
  }
  part_drive (part, PIN_Q, q, self->delay);
  if (part_is_heard (part, PIN_NOT_Q))
    part_drive (part, PIN_NOT_Q, not_q, self->delay);
}

static Level
q_logic (const Level *stored, G_GNUC_UNUSED int n_inputs)
{
  return *stored;
}

static Level
not_q_logic (const Level *stored, G_GNUC_UNUSED int n_inputs)
{
  return level_not (*stored);
}

static bool
is_never_active (const Part *part, int pin)
{
  return !part_is_wired (part, pin) || (part_is_on_supply (part, pin) && part_level (part, pin) == LEVEL_HIGH);
}

static size_t
dff_describe_primitives (const Part *part, PartPrimitive *primitives)
{
  SimTime delay = part_param_time (part, 0);

  primitives[0] = (PartPrimitive){ PIN_Q, q_logic, delay, PIN_D, 1, true, PIN_CLK };
  primitives[1] = (PartPrimitive){ PIN_NOT_Q, not_q_logic, delay, PIN_D, 1, true, PIN_CLK };
  return is_never_active (part, PIN_SET) && is_never_active (part, PIN_CLEAR) ? 2 : 0;
}

const PartType dff_type = {
  .id = "dff",
  .title = N_ ("D flip-flop"),
  .help = N_ ("Stores D on a rising clock edge. With /SET and /CLR both low, both outputs are high, as on a 7474. "
              "It has no setup or hold time."),
  .group = GROUP_LOGIC,
  .symbol.label = "DFF",
  .symbol.left = "D . CLK",
  .symbol.right = "Q . /Q",
  .symbol.top = "/SET",
  .symbol.bottom = "/CLR",
  PART_TABLE (pins),
  PART_TABLE (params),
  .state_size = sizeof (FlipFlop),
  .start = dff_start,
  .on_event = dff_on_event,
  .describe_primitives = dff_describe_primitives,
};
