#include "parts/analog/vco-tank.h"

#include "sim/topology.h"

/* A varactor's reach. */
#define WIDEST_PULL 0.4
/* Where the anode rests when the loop is centred: the WD10C20's sense level. */
#define CENTRE_VOLTS 2.4

enum { PIN_FIRST, PIN_SECOND, PIN_ANODE, PIN_CATHODE };

static const PartPin pins[] = {
  [PIN_FIRST] = { "L1", 0, PIN_RESONATOR, N_ ("To the chip’s VCOIN") },
  [PIN_SECOND] = { "L2", 0, PIN_RESONATOR, N_ ("To the chip’s VCOOUT") },
  [PIN_ANODE] = { "A", 0, PIN_ANALOG_IN, N_ ("The varactor’s anode, to the loop filter: higher is slower") },
  [PIN_CATHODE] = { "K", 0, PIN_ANALOG_IN,
                    N_ ("The varactor’s cathode, to the self-adjust voltage: higher is faster") },
};

enum { PARAM_FREQUENCY, PARAM_GAIN, PARAM_BIAS };

static const PartParam params[] = {
  [PARAM_FREQUENCY] = { "frequency", N_ ("Frequency at the nominal bias: twice the data rate"), PARAM_QUANTITY,
                        UNIT_HERTZ, "10MHz", 1e4, 1e9 },
  [PARAM_GAIN] = { "gain", N_ ("Change of frequency for each volt"), PARAM_QUANTITY, UNIT_PERCENT_PER_VOLT, "5%/V",
                   0, 1 },
  [PARAM_BIAS] = { "bias", N_ ("Nominal voltage from K to A"), PARAM_QUANTITY, UNIT_VOLT, "8.1V", 0, 30 },
};

const PartType vco_tank_type = {
  .id = "vco-tank",
  .title = N_ ("VCO tank"),
  .help = N_ ("The coil and varactor of a chip’s voltage-controlled oscillator, as one part. Its frequency is "
              "linear in the voltage from K to A, within 40% of nominal. An open K counts as 2.4 V above the bias, "
              "and an open A as 2.4 V. The tank’s own sine wave is not modelled."),
  .group = GROUP_ANALOG,
  .symbol.values = "frequency gain",
  .symbol.left = "L1 L2",
  .symbol.top = "A",
  .symbol.bottom = "K",
  .optional = "K",
  PART_TABLE (pins),
  PART_TABLE (params),
};

bool
vco_attach (Vco *self, const Part *chip, int in_pin, int out_pin)
{
  for (int end = PIN_FIRST; end <= PIN_SECOND; end++) {
    const Part *tank = part_find_attached (chip, in_pin, &vco_tank_type, end);
    if (tank == NULL || tank != part_find_attached (chip, out_pin, &vco_tank_type, PIN_FIRST + PIN_SECOND - end))
      continue;
    *self = (Vco){
      .tank = tank,
      .nominal = part_param (tank, PARAM_FREQUENCY),
      .gain = part_param (tank, PARAM_GAIN),
      .bias = part_param (tank, PARAM_BIAS),
      .steered = part_is_wired (tank, PIN_ANODE),
      .biased = part_is_wired (tank, PIN_CATHODE),
    };
    return true;
  }
  return false;
}

static inline AnalogSample
sample_or_rest (const Vco *self, int pin, bool wired, double volts)
{
  return wired ? part_sample (self->tank, pin)
               : (AnalogSample){ volts, 0, volts * time_to_seconds (part_now (self->tank)) };
}

/* From K to A. */
static inline AnalogSample
sample_control (const Vco *self)
{
  AnalogSample anode = sample_or_rest (self, PIN_ANODE, self->steered, CENTRE_VOLTS);
  AnalogSample cathode = sample_or_rest (self, PIN_CATHODE, self->biased, CENTRE_VOLTS + self->bias);

  return (AnalogSample){ cathode.volts - anode.volts, cathode.slope - anode.slope,
                         cathode.integral - anode.integral };
}

static inline double
within (double value, double bound)
{
  return value > bound ? bound : value > -bound ? value : -bound;
}

void
vco_release (Vco *self, double cycles)
{
  self->cycles = 0.5 - cycles;
  self->since = part_now (self->tank);
  self->control_integral = sample_control (self).integral;
}

SimTime
vco_next_edge (Vco *self)
{
  AnalogSample control = sample_control (self);
  double elapsed = time_to_seconds (part_now (self->tank) - self->since);
  double pulled = self->gain * (control.integral - self->control_integral - self->bias * elapsed);

  self->cycles += self->nominal * (elapsed + within (pulled, WIDEST_PULL * elapsed));
  self->since = part_now (self->tank);
  self->control_integral = control.integral;

  /* The mean pull until the edge, taking the voltage's slope as steady. */
  double nominal_seconds = (0.5 - self->cycles) / self->nominal;
  double drift = within (self->gain * control.slope * nominal_seconds / 2, WIDEST_PULL / 4);
  double seconds = nominal_seconds / (1 + within (self->gain * (control.volts - self->bias) + drift, WIDEST_PULL));
  return seconds > 0 ? (SimTime) (seconds * PS_PER_SECOND + 0.5) : 0;
}
