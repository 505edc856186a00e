#include "parts/sources/voltage-steps.h"
#include "sim/part.h"

static const PartPin pins[] = { { "OUT", 0, PIN_ANALOG_OUT, N_ ("The voltage, against ground") } };

enum { PARAM_VOLTAGE, PARAM_RESISTANCE, PARAM_STEPS };

static const PartParam params[] = {
  [PARAM_VOLTAGE] = { "voltage", N_ ("Voltage at the start"), PARAM_QUANTITY, UNIT_VOLT, "5V", -1e3, 1e3 },
  [PARAM_RESISTANCE] = { "resistance", N_ ("Internal resistance"), PARAM_QUANTITY, UNIT_OHM, "1mΩ", 1e-3, 1e9 },
  [PARAM_STEPS] = { "steps", N_ ("Later changes, as times and voltages: 1us 2V; 3us 0V"), PARAM_TEXT,
                    .preset = "" },
};

static bool
source_configure (PartConfig *config, G_GNUC_UNUSED const PartContext *context, GError **error)
{
  return voltage_steps_configure (config, PARAM_STEPS, PARAM_VOLTAGE, error);
}

static void
hold_until_step (Part *part, double volts, guint next_step)
{
  const GArray *steps = part_data (part);
  double siemens = 1 / part_param (part, PARAM_RESISTANCE);

  part_source (part, 0, volts * siemens, siemens);
  if (next_step < steps->len)
    part_start_timer (part, 0, g_array_index (steps, VoltageStep, next_step).time - part_now (part));
}

static void
source_start (Part *part, G_GNUC_UNUSED void *state)
{
  if (part_is_on_supply (part, 0))
    part_report (part, DIAGNOSTIC_CONTENTION, 0,
                 _ ("The source is on a supply net, which keeps its own voltage. Give the net another name."));
  hold_until_step (part, part_param (part, PARAM_VOLTAGE), 0);
}

static void
source_on_event (Part *part, void *state, const PartEvent *event)
{
  const GArray *steps = part_data (part);
  guint *next_step = state;

  if (event_timer (event, 0)) {
    double volts = g_array_index (steps, VoltageStep, *next_step).volts;
    hold_until_step (part, volts, ++*next_step);
  }
}

const PartType voltage_source_type = {
  .id = "voltage-source",
  .title = N_ ("Voltage source"),
  .help = N_ ("A voltage against ground behind a small resistance, steady or in timed steps."),
  .group = GROUP_SOURCES,
  .symbol.shape = SHAPE_SOURCE,
  .symbol.values = "voltage",
  PART_TABLE (pins),
  PART_TABLE (params),
  .n_timers = 1,
  .state_size = sizeof (guint),
  .configure = source_configure,
  .start = source_start,
  .on_event = source_on_event,
};
