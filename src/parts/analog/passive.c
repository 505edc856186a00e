/* The resistor and the capacitor. They have no handlers: the solver takes their values. */
#include "base/i18n.h"
#include "sim/part-type.h"

static const PartPin pins[] = { { "1", 1, PIN_PASSIVE, N_ ("One end") },
                                { "2", 2, PIN_PASSIVE, N_ ("The other end") } };

static const PartParam resistor_params[] = { { "value", N_ ("Resistance"), PARAM_QUANTITY, UNIT_OHM, "1k", 1e-3,
                                               1e10 } };

static const PartParam capacitor_params[] = {
  { "value", N_ ("Capacitance"), PARAM_QUANTITY, UNIT_FARAD, "10nF", 1e-15, 0.1 },
  { "initial", N_ ("Voltage of pin 1 against pin 2 at the start"), PARAM_QUANTITY, UNIT_VOLT, "0V", -1e3, 1e3 },
};

const PartType resistor_type = {
  .id = "resistor",
  .title = N_ ("Resistor"),
  .help = N_ ("An ideal resistor. Alone between a logic net and a supply, it is a pull-up or a pull-down."),
  .group = GROUP_ANALOG,
  .symbol.shape = SHAPE_RESISTOR,
  .symbol.values = "value",
  .passive = PASSIVE_RESISTOR,
  PART_TABLE (pins),
  PART_TABLE_AS (params, resistor_params),
};

const PartType capacitor_type = {
  .id = "capacitor",
  .title = N_ ("Capacitor"),
  .help = N_ ("An ideal capacitor. It starts empty; give it an initial voltage to skip the time that a board takes "
              "to settle after power-on."),
  .group = GROUP_ANALOG,
  .symbol.shape = SHAPE_CAPACITOR,
  .symbol.values = "value",
  .passive = PASSIVE_CAPACITOR,
  PART_TABLE (pins),
  PART_TABLE_AS (params, capacitor_params),
};
