#include "parts/chips/dp84910/dp84910.h"
#include "signal/vector.h"
#include "sim/stream.h"

#define INPUT_OHMS 2400.0
#define CLAMP_OHMS 65.0
#define OUTPUT_BIAS_VOLTS 3.4
#define SHORT_CLAMP NS (1700)
#define LONG_CLAMP NS (3400)

/* These meet the sheet's 50 or more at 1 V, and 0.1 at 4 V. */
#define GAIN_AT_1_VOLT 55.0
#define NEPERS_PER_VOLT 2.1

/* The sheet prints neither: where the gain stops rising, and the differential swing that the supply allows. */
#define LOWEST_VOLTS 0.9
#define CLIPPING_VOLTS 2.8f

static void
load_input (Part *part, double ohms)
{
  dp_bias_pair (part, PIN_AMPIN1, DP_INPUT_BIAS_VOLTS, ohms);
}

void
dp_amplifier_start (Part *part, DpAmplifier *self)
{
  self->opens_at = TIME_LONG_AGO;
  load_input (part, INPUT_OHMS);
  dp_bias_pair (part, PIN_AMPOUT1, OUTPUT_BIAS_VOLTS, DP_OUTPUT_OHMS);
}

double
dp_amplifier_gain (double volts)
{
  return GAIN_AT_1_VOLT * exp (NEPERS_PER_VOLT * (1 - CLAMP (volts, LOWEST_VOLTS, DP_SUPPLY_VOLTS)));
}

void
dp_amplifier_follow_write (Part *part, DpAmplifier *self, const DpControl *control)
{
  bool is_short = dp_field (control, DP_SLOW) != 0;

  if (control->writing) {
    self->opens_at = TIME_NEVER;
    load_input (part, CLAMP_OHMS);
    part_stop_timer (part, TIMER_CLAMP);
    return;
  }
  self->opens_at = part_now (part) + part_timing (part, is_short ? T_SHORT_RECOVERY : T_LONG_RECOVERY);
  part_start_timer (part, TIMER_CLAMP, is_short ? SHORT_CLAMP : LONG_CLAMP);
}

void
dp_amplifier_release_clamp (Part *part)
{
  load_input (part, INPUT_OHMS);
}

static double
passed_gain (const Part *part, const DpAmplifier *self, double gain)
{
  return part_now (part) >= self->opens_at ? gain : 0;
}

void
dp_amplifier_run (const Part *part, const DpAmplifier *self, double gain, gint64 first, int count, float *volts)
{
  SimTime step = part_stream_step (part);
  double slope = (passed_gain (part, self, gain) - self->gain) / (double) MAX (part_now (part) - self->gain_at, 1);
  float start = (float) (self->gain + slope * (double) (first * step - self->gain_at));
  float rise = (float) (slope * (double) step);

  vector_ramp (volts, volts, start, rise, count);
  for (int i = vector_find_outside (volts, count, -CLIPPING_VOLTS, CLIPPING_VOLTS); i < count; i++)
    volts[i] = CLAMP (volts[i], -CLIPPING_VOLTS, CLIPPING_VOLTS);
}

void
dp_amplifier_set_gain (const Part *part, DpAmplifier *self, double gain)
{
  self->gain = passed_gain (part, self, gain);
  self->gain_at = part_now (part);
}
