#include "parts/chips/dp84910/loop.h"

#include "sim/topology.h"

extern const PartType resistor_type, capacitor_type, voltage_source_type;

#define IDLE_SIEMENS 0.01

/* Where the pump runs out of headroom. */
#define LOWEST_VOLTS 0.2
#define HIGHEST_VOLTS 4.0

/* A capacitor on the pin hides the shape of a pulse that a resistor would show. */
#define BRIEF_ON_CAPACITOR_PS 2500.0
#define BRIEF_PS 20.0
#define NEGLIGIBLE_PS 0.01

/* A filter that starts with more than this was given an initial voltage, which it keeps while the register is
 * first loaded. */
#define EMPTY_VOLTS 0.5
#define LOADING_TIME US (15)

static void
bias (Part *part, const DpLoop *self)
{
  part_source (part, self->design->pump_pin, DP_IDLE_VOLTS * IDLE_SIEMENS, IDLE_SIEMENS);
}

static void
study_wiring (const Part *part, DpLoop *self)
{
  int pump = self->design->pump_pin, input = self->design->input_pin;
  bool is_shunted = part_has_attached (part, pump, &capacitor_type);

  self->is_forced = part_network_has (part, input, &voltage_source_type);
  self->is_joined = part_shares_network (part, pump, input);
  self->has_filter = self->is_forced || (self->is_joined && part_network_has (part, input, &capacitor_type));
  self->has_load = part_network_has (part, pump, &capacitor_type)
                   || part_network_has (part, pump, &voltage_source_type)
                   || (self->is_forced && part_network_has (part, pump, &resistor_type));
  self->brief = is_shunted ? BRIEF_ON_CAPACITOR_PS : BRIEF_PS;
}

void
dp_loop_start (Part *part, DpLoop *self, const DpLoopDesign *design)
{
  self->design = design;
  study_wiring (part, self);
  if (part_volts (part, design->pump_pin) > EMPTY_VOLTS) {
    part_start_timer (part, design->timer, LOADING_TIME);
    return;
  }
  /* Power-on was long ago. */
  bias (part, self);
  part_settle (part, design->pump_pin);
}

static double
frequency_at (const DpLoop *self, double volts)
{
  const DpLoopDesign *design = self->design;

  return self->centre
         * exp (design->gain_per_volt * (CLAMP (volts, design->least_volts, design->most_volts) - DP_IDLE_VOLTS));
}

static AnalogSample
sample_input (const Part *part, const DpLoop *self)
{
  if (self->has_filter)
    return part_sample (part, self->design->input_pin);
  return (AnalogSample){ .volts = DP_IDLE_VOLTS, .integral = DP_IDLE_VOLTS * time_to_seconds (part_now (part)) };
}

static DpVco
vco_after (const DpLoop *self, SimTime elapsed, const AnalogSample *sample)
{
  DpVco vco = { self->vco.phase, frequency_at (self, sample->volts) };

  if (elapsed > 0)
    vco.phase +=
      frequency_at (self, (sample->integral - self->integral) / time_to_seconds (elapsed)) * (double) elapsed;
  return vco;
}

DpVco
dp_loop_look (const Part *part, const DpLoop *self)
{
  AnalogSample sample = sample_input (part, self);

  return vco_after (self, part_now (part) - self->at, &sample);
}

void
dp_loop_update (Part *part, DpLoop *self)
{
  AnalogSample sample = sample_input (part, self);

  self->vco = vco_after (self, part_now (part) - self->at, &sample);
  self->at = part_now (part);
  self->volts = sample.volts;
  self->integral = sample.integral;
}

void
dp_loop_set_power (Part *part, DpLoop *self, bool on)
{
  if (on == self->is_on)
    return;
  self->is_on = on;
  self->is_pumping = self->is_restless = false;
  part_stop_timer (part, self->design->timer);
  if (!on) {
    bias (part, self);
    return;
  }
  part_source (part, self->design->pump_pin, 0, 0);
  self->at = part_now (part);
  dp_loop_update (part, self);
}

void
dp_loop_stop_pump (Part *part, DpLoop *self)
{
  if (!self->is_pumping)
    return;
  self->is_pumping = false;
  part_stop_timer (part, self->design->timer);
  part_source (part, self->design->pump_pin, 0, 0);
  dp_loop_update (part, self);
}

void
dp_loop_on_timer (Part *part, DpLoop *self)
{
  if (self->is_on)
    dp_loop_stop_pump (part, self);
  else
    bias (part, self);
}

static bool
has_headroom (const Part *part, const DpLoop *self, bool up)
{
  double volts = self->is_joined && self->has_filter ? self->volts : part_volts (part, self->design->pump_pin);

  return up ? volts < HIGHEST_VOLTS : volts > LOWEST_VOLTS;
}

void
dp_loop_pump (Part *part, DpLoop *self, double amps, double width)
{
  bool flows = self->has_load && fabs (width) > NEGLIGIBLE_PS && has_headroom (part, self, width > 0);

  self->is_restless = flows && fabs (width) >= self->brief;
  if (self->is_restless) {
    self->is_pumping = true;
    part_source (part, self->design->pump_pin, copysign (amps, width), 0);
    part_start_timer (part, self->design->timer, llrint (fabs (width)));
    return;
  }
  dp_loop_stop_pump (part, self);
  if (flows)
    part_inject (part, self->design->pump_pin, amps * width / PS_PER_SECOND);
}

/* The detector remembers one edge, so whole turns slip but the sign is kept. It pumps down from the VCO's first
 * edge since the last reference edge, or up until its next. */
double
dp_loop_compare (Part *part, DpLoop *self, double amps, double lag, int divider, double interval)
{
  double kept = fabs (lag) < divider ? lag : fmod (lag, divider);
  double width = (lag < 0 ? lag : kept) / self->vco.frequency;

  dp_loop_pump (part, self, amps, CLAMP (width, -interval, interval));
  return lag - kept;
}
