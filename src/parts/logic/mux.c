#include "parts/common.h"

enum { MOST_SELECTS = 3, PIN_Y = 0, PIN_FIRST_DATA = 1 };

#define OUTPUT                                                                                                     \
  {                                                                                                                \
    "Y", 0, PIN_OUT, N_ ("The chosen input")                                                                       \
  }
#define DATA(n)                                                                                                    \
  {                                                                                                                \
    "D" #n, 0, PIN_IN, N_ ("Data")                                                                                 \
  }
#define SELECT(n)                                                                                                  \
  {                                                                                                                \
    "S" #n, 0, PIN_IN, N_ ("A bit of the chosen input’s number")                                                   \
  }

static const PartPin pins[] = { OUTPUT, DATA (0), DATA (1), SELECT (0) };
static const PartPin pins_of_4[] = { OUTPUT, DATA (0), DATA (1), DATA (2), DATA (3), SELECT (0), SELECT (1) };
static const PartPin pins_of_8[] = { OUTPUT,   DATA (0), DATA (1), DATA (2),   DATA (3),   DATA (4),
                                     DATA (5), DATA (6), DATA (7), SELECT (0), SELECT (1), SELECT (2) };

enum { PARAM_DELAY, PARAM_INPUTS };

static const char *const sizes[] = { "2", "4", "8", NULL };
static const PartParam params[] = {
  [PARAM_DELAY] = PARAM_DELAY_OF ("5ns"),
  [PARAM_INPUTS] = { "inputs", N_ ("How many data inputs"), PARAM_CHOICE, .preset = "2", .choices = sizes },
};

static bool
mux_configure (PartConfig *config, G_GNUC_UNUSED const PartContext *context, G_GNUC_UNUSED GError **error)
{
  static const PartPin *const tables[MOST_SELECTS] = { pins, pins_of_4, pins_of_8 };
  size_t selects = (size_t) config->values[PARAM_INPUTS].number + 1;

  part_config_set_pins (config, tables[selects - 1], PIN_FIRST_DATA + (1U << selects) + selects);
  return true;
}

static void
mux_start (Part *part, G_GNUC_UNUSED void *state)
{
  part_preset (part, PIN_Y, LEVEL_LOW);
}

/* Among the 2^selects inputs from `first`. */
static Level
choose (const Part *part, int first, int selects, int first_select)
{
  if (selects-- <= 0)
    return part_level (part, first);
  return level_select (part_level (part, first_select + selects), choose (part, first, selects, first_select),
                       choose (part, first + (1 << selects), selects, first_select));
}

static void
mux_on_event (Part *part, G_GNUC_UNUSED void *state, G_GNUC_UNUSED const PartEvent *event)
{
  int selects = (int) part_param (part, PARAM_INPUTS) + 1;
  part_drive (part, PIN_Y, choose (part, PIN_FIRST_DATA, selects, PIN_FIRST_DATA + (1 << selects)),
              part_param_time (part, PARAM_DELAY));
}

const PartType mux_type = {
  .id = "mux",
  .title = N_ ("Multiplexer"),
  .help = N_ ("Repeats the data input whose number is on the select inputs."),
  .group = GROUP_LOGIC,
  .symbol.label = "MUX",
  PART_TABLE (pins),
  PART_TABLE (params),
  .configure = mux_configure,
  .start = mux_start,
  .on_event = mux_on_event,
};
