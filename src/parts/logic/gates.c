/* The combinational gates and buffers. */
#include "parts/common.h"

enum { PIN_Y, PIN_A, PIN_ENABLE, MOST_INPUTS = 8 };

#define INPUT(name)                                                                                                \
  {                                                                                                                \
    name, 0, PIN_IN, N_ ("Input")                                                                                  \
  }

static const PartPin gate_pins[] = { { "Y", 0, PIN_OUT, N_ ("Output") },
                                     INPUT ("A"),
                                     INPUT ("B"),
                                     INPUT ("C"),
                                     INPUT ("D"),
                                     INPUT ("E"),
                                     INPUT ("F"),
                                     INPUT ("G"),
                                     INPUT ("H") };

static const PartPin tristate_pins[] = {
  [PIN_Y] = { "Y", 0, PIN_TRISTATE, N_ ("Output") },
  [PIN_A] = INPUT ("A"),
  [PIN_ENABLE] = { "EN", 0, PIN_IN, N_ ("High drives the output; low or open floats it"), PIN_OPEN_LOW },
};

enum { PARAM_DELAY, PARAM_INPUTS };

static const PartParam params[] = {
  [PARAM_DELAY] = PARAM_DELAY_OF ("3ns"),
  [PARAM_INPUTS] = { "inputs", N_ ("How many inputs, named from A"), PARAM_INTEGER, UNIT_NONE, "2", 2,
                     MOST_INPUTS },
};

typedef struct {
  SimTime delay;
  int last_input;
  bool inverts;
} Gate;

static bool
gate_configure (PartConfig *config, G_GNUC_UNUSED const PartContext *context, G_GNUC_UNUSED GError **error)
{
  part_config_set_pins (config, gate_pins, PIN_A + (size_t) config->values[PARAM_INPUTS].number);
  return true;
}

static void
gate_start (Part *part, void *state)
{
  const PartConfig *config = part_config (part);

  *(Gate *) state =
    (Gate){ part_param_time (part, PARAM_DELAY), (int) config->n_pins - 1, config->type->symbol.inverts };
  part_preset (part, PIN_Y, config->pins[PIN_Y].kind == PIN_TRISTATE ? LEVEL_Z : LEVEL_LOW);
}

static inline void
evaluate (Part *part, const Gate *self, Level (*combine) (Level, Level))
{
  Level level = part_level (part, PIN_A);

  for (int pin = PIN_A + 1; pin <= self->last_input; pin++)
    level = combine (level, part_level (part, pin));
  part_drive (part, PIN_Y, level_xor (level, level_of (self->inverts)), self->delay);
}

static void
and_on_event (Part *part, void *state, G_GNUC_UNUSED const PartEvent *event)
{
  evaluate (part, state, level_and);
}

static void
or_on_event (Part *part, void *state, G_GNUC_UNUSED const PartEvent *event)
{
  evaluate (part, state, level_or);
}

static void
xor_on_event (Part *part, void *state, G_GNUC_UNUSED const PartEvent *event)
{
  evaluate (part, state, level_xor);
}

static void
tristate_on_event (Part *part, void *state, G_GNUC_UNUSED const PartEvent *event)
{
  const Gate *self = state;
  part_drive (part, PIN_Y, three_state (part_level (part, PIN_ENABLE), part_level (part, PIN_A)), self->delay);
}

#define COMMON(name, label, text, outline, bubble)                                                                 \
  .id = name, .title = label, .help = text, .group = GROUP_LOGIC, .symbol = { outline, bubble }, .params = params, \
  .state_size = sizeof (Gate), .start = gate_start
#define ONE_INPUT .pins = gate_pins, .n_pins = 2, .n_params = 1, .on_event = and_on_event
#define INPUTS(handler)                                                                                            \
  .pins = gate_pins, .n_pins = 3, .n_params = 2, .configure = gate_configure, .on_event = handler

const PartType buffer_type = { COMMON ("buffer", N_ ("Buffer"), N_ ("Repeats its input."), SHAPE_BUFFER, false),
                               ONE_INPUT };
const PartType not_type = {
  COMMON ("not", N_ ("Inverter"), N_ ("High while its input is low."), SHAPE_BUFFER, true), ONE_INPUT
};
const PartType and_type = { COMMON ("and", N_ ("AND gate"), N_ ("High while all its inputs are high."), SHAPE_AND,
                                    false),
                            INPUTS (and_on_event) };
const PartType nand_type = { COMMON ("nand", N_ ("NAND gate"), N_ ("Low while all its inputs are high."), SHAPE_AND,
                                     true),
                             INPUTS (and_on_event) };
const PartType or_type = { COMMON ("or", N_ ("OR gate"), N_ ("High while any input is high."), SHAPE_OR, false),
                           INPUTS (or_on_event) };
const PartType nor_type = { COMMON ("nor", N_ ("NOR gate"), N_ ("Low while any input is high."), SHAPE_OR, true),
                            INPUTS (or_on_event) };
const PartType xor_type = { COMMON ("xor", N_ ("XOR gate"), N_ ("High while an odd number of inputs are high."),
                                    SHAPE_XOR, false),
                            INPUTS (xor_on_event) };
const PartType xnor_type = { COMMON ("xnor", N_ ("XNOR gate"), N_ ("Low while an odd number of inputs are high."),
                                     SHAPE_XOR, true),
                             INPUTS (xor_on_event) };

const PartType tristate_type = {
  COMMON ("tristate", N_ ("Three-state buffer"), N_ ("Repeats its input while enabled, and floats otherwise."),
          SHAPE_BUFFER, false),
  PART_TABLE_AS (pins, tristate_pins),
  .n_params = 1,
  .on_event = tristate_on_event,
};
