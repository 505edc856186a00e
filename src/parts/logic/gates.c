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

static inline Level
fold (const Level *inputs, int n_inputs, Level (*combine) (Level, Level))
{
  Level level = inputs[0];

  for (int i = 1; i < n_inputs; i++)
    level = combine (level, inputs[i]);
  return level;
}

#define DEFINE_LOGIC(name, inverse)                                                                                \
  static Level name##_logic (const Level *inputs, int n_inputs)                                                    \
  {                                                                                                                \
    return fold (inputs, n_inputs, level_##name);                                                                  \
  }                                                                                                                \
  static Level inverse##_logic (const Level *inputs, int n_inputs)                                                 \
  {                                                                                                                \
    return level_not (name##_logic (inputs, n_inputs));                                                            \
  }

DEFINE_LOGIC (and, nand)
DEFINE_LOGIC (or, nor)
DEFINE_LOGIC (xor, xnor)

static Level
tristate_logic (const Level *inputs, G_GNUC_UNUSED int n_inputs)
{
  return three_state (inputs[PIN_ENABLE - PIN_A], inputs[0]);
}

/* A gate is what its symbol shows. */
static PrimitiveLogic
logic_of (const PartConfig *config)
{
  const PartSymbol *symbol = &config->type->symbol;

  if (config->pins[PIN_Y].kind == PIN_TRISTATE)
    return tristate_logic;
  if (symbol->shape == SHAPE_OR)
    return symbol->inverts ? nor_logic : or_logic;
  if (symbol->shape == SHAPE_XOR)
    return symbol->inverts ? xnor_logic : xor_logic;
  return symbol->inverts ? nand_logic : and_logic;
}

static bool
gate_configure (PartConfig *config, G_GNUC_UNUSED const PartContext *context, G_GNUC_UNUSED GError **error)
{
  part_config_set_pins (config, gate_pins, PIN_A + (size_t) config->values[PARAM_INPUTS].number);
  return true;
}

static size_t
gate_describe_primitives (const Part *part, PartPrimitive *primitives)
{
  const PartConfig *config = part_config (part);

  *primitives = (PartPrimitive){ PIN_Y, logic_of (config), part_param_time (part, PARAM_DELAY), PIN_A,
                                 (int) config->n_pins - PIN_A };
  return 1;
}

static void
gate_start (Part *part, void *state)
{
  gate_describe_primitives (part, state);
  part_preset (part, PIN_Y, part_config (part)->pins[PIN_Y].kind == PIN_TRISTATE ? LEVEL_Z : LEVEL_LOW);
}

static void
gate_on_event (Part *part, void *state, G_GNUC_UNUSED const PartEvent *event)
{
  const PartPrimitive *self = state;
  Level inputs[MOST_INPUTS];

  for (int i = 0; i < self->n_inputs; i++)
    inputs[i] = part_level (part, PIN_A + i);
  part_drive (part, PIN_Y, self->logic (inputs, self->n_inputs), self->delay);
}

#define COMMON(name, label, text, outline, bubble)                                                                 \
  .id = name, .title = label, .help = text, .group = GROUP_LOGIC, .symbol = { outline, bubble }, .params = params, \
  .state_size = sizeof (PartPrimitive), .start = gate_start, .on_event = gate_on_event,                            \
  .describe_primitives = gate_describe_primitives
#define ONE_INPUT .pins = gate_pins, .n_pins = 2, .n_params = 1
#define INPUTS .pins = gate_pins, .n_pins = 3, .n_params = 2, .configure = gate_configure

const PartType buffer_type = { COMMON ("buffer", N_ ("Buffer"), N_ ("Repeats its input."), SHAPE_BUFFER, false),
                               ONE_INPUT };
const PartType not_type = {
  COMMON ("not", N_ ("Inverter"), N_ ("High while its input is low."), SHAPE_BUFFER, true), ONE_INPUT
};
const PartType and_type = {
  COMMON ("and", N_ ("AND gate"), N_ ("High while all its inputs are high."), SHAPE_AND, false), INPUTS
};
const PartType nand_type = {
  COMMON ("nand", N_ ("NAND gate"), N_ ("Low while all its inputs are high."), SHAPE_AND, true), INPUTS
};
const PartType or_type = { COMMON ("or", N_ ("OR gate"), N_ ("High while any input is high."), SHAPE_OR, false),
                           INPUTS };
const PartType nor_type = { COMMON ("nor", N_ ("NOR gate"), N_ ("Low while any input is high."), SHAPE_OR, true),
                            INPUTS };
const PartType xor_type = {
  COMMON ("xor", N_ ("XOR gate"), N_ ("High while an odd number of inputs are high."), SHAPE_XOR, false), INPUTS
};
const PartType xnor_type = {
  COMMON ("xnor", N_ ("XNOR gate"), N_ ("Low while an odd number of inputs are high."), SHAPE_XOR, true), INPUTS
};

const PartType tristate_type = {
  COMMON ("tristate", N_ ("Three-state buffer"), N_ ("Repeats its input while enabled, and floats otherwise."),
          SHAPE_BUFFER, false),
  PART_TABLE_AS (pins, tristate_pins),
  .n_params = 1,
};
