#include "parts/common.h"

static const PartPin pins[] = { { "OUT", 0, PIN_OUT, N_ ("The level") } };

static const PartParam params[] = { { "level", N_ ("Level"), PARAM_CHOICE, .preset = "1",
                                      .choices = level_choices } };

static void
constant_start (Part *part, G_GNUC_UNUSED void *state)
{
  part_preset (part, 0, (Level) part_param (part, 0));
}

const PartType constant_type = {
  .id = "constant",
  .title = N_ ("Constant"),
  .help = N_ ("Holds one logic level for the whole run."),
  .group = GROUP_SOURCES,
  .symbol.values = "level",
  PART_TABLE (pins),
  PART_TABLE (params),
  .start = constant_start,
};
