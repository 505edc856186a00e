/* The error is taken at each peak and held until the next, which makes the loop insensitive to the pattern. DISCAP
 * says how long it may be held: once that has decayed, the signal counts as gone and the gain rises. */
#include "parts/chips/dp84910/dp84910.h"
#include "sim/topology.h"

#include <string.h>

#define SIEMENS 1e-3
#define SLEW_AMPS 240e-6
#define BREAK_SHARE 0.3
#define DISCAP_OHMS 10e3
#define DISCAP_GAIN (1.8 / 0.25)

/* The sheet prints none of these. The shares are of the level, the lobe's peak and the level again. */
#define FAST_SIEMENS 1.5e-3
#define LOWEST_VOLTS 0.9
#define HIGHEST_VOLTS 4.1
#define LOBE_START_SHARE 0.4f
#define LOBE_END_SHARE 0.25f
#define GONE_SHARE 0.45

/* Anything longer is a steady voltage, and is followed as it is. */
#define LONGEST_LOBE NS (800)

#define USUAL_REFERENCE_VOLTS 0.5
#define USUAL_DECAY_SECONDS 1e-6
#define REFERENCE_INTERVAL NS (500)

void
dp_agc_start (Part *part, DpAgc *self)
{
  self->has_capacitor[0] = part_is_held (part, PIN_VAGCIND);
  self->has_capacitor[1] = part_is_held (part, PIN_VAGCINS);
  self->has_discap = part_is_held (part, PIN_DISCAP);
  part_source (part, PIN_DISCAP, 0, 1 / DISCAP_OHMS);
}

static void
read_reference (const Part *part, DpAgc *self)
{
  self->reference = part_is_wired (part, PIN_VREF) ? fmax (part_volts (part, PIN_VREF), 0) : USUAL_REFERENCE_VOLTS;
  self->reference_due = part_now (part) + REFERENCE_INTERVAL;
}

void
dp_agc_restart (Part *part, DpAgc *self)
{
  self->history[0] = self->history[1] = self->sign = self->level = 0;
  read_reference (part, self);
}

/* Out of the pin, which lowers the gain. */
static double
pump_amps (const DpAgc *self)
{
  double error = 2 * self->level - self->reference, knee = BREAK_SHARE * self->reference;
  double slow = CLAMP (error, -knee, knee), amps = slow * SIEMENS + (error - slow) * FAST_SIEMENS;

  return CLAMP (amps, -SLEW_AMPS, SLEW_AMPS);
}

/* The top of the parabola through a sample and its neighbours, so that the level does not depend on the step. */
static float
summit (const float *sample, float sign)
{
  float here = sign * sample[0], rise = here - sign * sample[-1], fall = here - sign * sample[1];

  return rise > 0 && fall > 0 ? here + (rise - fall) * (rise - fall) / (8 * (rise + fall)) : here;
}

/* These two go on from sample `i`, and give the sample at which a lobe starts or ends, or else `count`. */

static int
find_lobe (DpAgc *self, const float *chan, int i, int count)
{
  float threshold = LOBE_START_SHARE * self->level;

  while (i < count && fabsf (chan[i]) <= threshold)
    i++;
  if (i < count) {
    self->sign = copysignf (1, chan[i]);
    self->peak = 0;
    self->lobe_at = self->updated_at;
  }
  return i;
}

static int
follow_lobe (DpAgc *self, const float *chan, int i, int count)
{
  float sign = self->sign, top = 0, peak = self->peak;
  int top_at = -1;

  for (; i < count && sign * chan[i] > LOBE_END_SHARE * peak; i++) {
    float volts = sign * chan[i];
    top_at = volts > top ? i : top_at;
    top = MAX (volts, top);
    peak = MAX (volts, peak);
  }
  if (top_at >= 0) {
    top = summit (&chan[top_at], sign);
    self->peak = MAX (self->peak, top);
    self->highest = MAX (self->highest, top);
  }
  return i;
}

void
dp_agc_take_block (DpAgc *self, int count, float *chan)
{
  /* It runs a sample behind, so that each has both of its neighbours. */
  const float *late = chan - 1;
  int counted = 0;

  memcpy (chan - 2, self->history, sizeof self->history);
  memcpy (self->history, chan + count - 2, sizeof self->history);
  for (int i = 0; i < count;) {
    if (self->sign == 0)
      i = find_lobe (self, late, i, count);
    i = follow_lobe (self, late, i, count);
    if (i == count)
      break;
    self->amps_sum += pump_amps (self) * (i - counted);
    counted = i;
    self->level = self->peak;
    self->sign = 0;
  }
  self->amps_sum += pump_amps (self) * (count - counted);
  self->n_samples += count;
}

static void
follow_discap (Part *part, DpAgc *self)
{
  SimTime now = part_now (part);

  if (self->has_discap)
    self->decayed = part_volts (part, PIN_DISCAP) / DISCAP_GAIN;
  else
    self->decayed *= exp (time_to_seconds (self->updated_at - now) / USUAL_DECAY_SECONDS);
  if (self->highest > self->decayed) {
    self->decayed = self->highest;
    part_discharge (part, PIN_DISCAP, MIN (self->highest * DISCAP_GAIN, HIGHEST_VOLTS));
  }
  if (self->sign != 0 && now - self->lobe_at > LONGEST_LOBE)
    self->level = self->peak = self->highest;
  self->level = (float) CLAMP (self->decayed / GONE_SHARE, 0, self->level);
  self->highest = 0;
  self->updated_at = now;
}

static void
pump (Part *part, int pin, double volts, double amps)
{
  bool has_headroom = amps > 0 ? volts < HIGHEST_VOLTS : volts > LOWEST_VOLTS;

  /* A tiny capacitor reaches a rail between two updates. */
  if (G_UNLIKELY (volts < 0 || volts > DP_SUPPLY_VOLTS))
    part_discharge (part, pin, CLAMP (volts, 0, DP_SUPPLY_VOLTS));
  part_source (part, pin, has_headroom ? amps : 0, 0);
}

void
dp_agc_update (Part *part, DpAgc *self, const DpControl *control, double volts, bool frozen)
{
  if (self->n_samples == 0)
    return;
  if (part_now (part) >= self->reference_due)
    read_reference (part, self);
  follow_discap (part, self);
  if (self->has_capacitor[control->servo_field])
    pump (part, dp_agc_pin (control), volts, frozen ? 0 : self->amps_sum / self->n_samples);
  self->amps_sum = self->n_samples = 0;
}

void
dp_agc_stop_pump (Part *part)
{
  part_source (part, PIN_VAGCIND, 0, 0);
  part_source (part, PIN_VAGCINS, 0, 0);
}

void
dp_agc_check_capacitor (Part *part, const DpAgc *self, const DpControl *control)
{
  const char *name = part_config (part)->pins[dp_agc_pin (control)].name;

  if (!self->has_capacitor[control->servo_field])
    part_report (
      part, DIAGNOSTIC_WIRING, dp_agc_pin (control),
      _ ("%s has no capacitor, so the AGC cannot work; here the gain stays at 11. Wire 820 pF from %s to "
         "ground."),
      name, name);
}

void
dp_agc_check_sensing (Part *part, const DpAgc *self)
{
  if (!self->has_discap)
    part_report (
      part, DIAGNOSTIC_WIRING, PIN_DISCAP,
      _ ("DISCAP has no capacitor, so a real chip’s gain would run up between pulses; here 100 pF stands "
         "in. Wire that from DISCAP to ground."));
  if (!part_is_wired (part, PIN_VREF))
    part_report (part, DIAGNOSTIC_WIRING, PIN_VREF,
                 _ ("VREF is open, so the AGC has no level to hold; here 0.5 V stands in. Divide that from SVCC."));
  else if (self->reference < USUAL_REFERENCE_VOLTS / 100)
    part_report (part, DIAGNOSTIC_WIRING, PIN_VREF,
                 _ ("VREF is at 0 V, so the AGC turns the signal down to nothing. Divide 0.5 V from SVCC."));
}
