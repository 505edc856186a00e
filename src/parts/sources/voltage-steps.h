/* A parameter that lists times and voltages, such as 1us 2V; 3us 0V. */
#pragma once

#include "sim/part-config.h"

typedef struct {
  SimTime time;
  double volts;
} VoltageStep;

/* For `configure`: keeps a GArray of the steps that the parameter `list` gives. Each voltage must suit the
 * parameter `voltage`. */
bool voltage_steps_configure (PartConfig *config, int list, int voltage, GError **error);
