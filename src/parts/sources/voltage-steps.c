#include "parts/sources/voltage-steps.h"

#include "base/error.h"
#include "base/i18n.h"

static bool
read_steps (GArray *steps, const char *text, const PartParam *voltage, GError **error)
{
  g_auto (GStrv) values = quantity_split (text);
  VoltageStep step = { -1, 0 };

  for (char **pair = values; *pair != NULL; pair += 2) {
    SimTime before = step.time;
    ParamValue volts;
    if (pair[1] == NULL)
      return FAIL (error, ERROR_BAD_VALUE,
                   _ ("The last time has no voltage. Write pairs, such as 1us 2V; 3us 0V."));
    if (!quantity_parse_time (pair[0], &step.time, error) || !part_param_parse (voltage, pair[1], &volts, error))
      return false;
    if (step.time <= before)
      return FAIL (error, ERROR_BAD_VALUE,
                   _ ("%s does not come after the step before it. Put the steps in time order."), pair[0]);
    step.volts = volts.number;
    g_array_append_val (steps, step);
  }
  return true;
}

bool
voltage_steps_configure (PartConfig *config, int list, int voltage, GError **error)
{
  const PartParam *params = config->type->params;

  part_config_keep (config, g_array_new (FALSE, FALSE, sizeof (VoltageStep)), (GDestroyNotify) g_array_unref);
  return read_steps (config->data, config->values[list].text, &params[voltage], error)
         || FAIL_IN (error, "%s", params[list].name);
}
