/* The error is taken at each peak and held until the next, which makes the loop insensitive to the pattern. DISCAP
 * says how long it may be held: once that has decayed, the signal counts as gone and the gain rises. */
#include "parts/chips/dp84910/dp84910.h"
#include "signal/lanes.h"
#include "sim/topology.h"

#include <string.h>

#define SIEMENS 1e-3
#define SLEW_AMPS 240e-6
#define BREAK_SHARE 0.3
#define DISCAP_OHMS 10e3
#define DISCAP_GAIN (1.8 / 0.25)

/* The sheet prints none of these. The shares are of the level. */
#define FAST_SIEMENS 1.5e-3
#define LOWEST_VOLTS 0.9
#define HIGHEST_VOLTS 4.1
#define LOBE_START_SHARE 0.4f
#define LOBE_END_SHARE 0.25f
#define GONE_SHARE 0.45

/* Below this share of what DISCAP remembers, a lobe is a shoulder and not a peak. */
#define SHOULDER_SHARE 0.65

/* After this long without a new lobe, a voltage is steady, and is followed as it is. */
#define LONGEST_LOBE NS (1200)

#define USUAL_REFERENCE_VOLTS 0.5
#define USUAL_DECAY_SECONDS 1e-6
#define REFERENCE_INTERVAL NS (500)

enum { WORD_SAMPLES = 32 };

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

static void find_turns (const float *chan, int count, guint32 *turns);

/* Sets a bit for each of at most WORD_SAMPLES samples at which the signal turns. */
LANES_KERNEL (find_turns, (const float *chan, int count, guint32 *turns), (chan, count, turns))
{
  typedef guint32 Bits __attribute__ ((vector_size (sizeof (Lanes))));

  Bits places = { 1, 2, 4, 8, 16, 32, 64, 128 }, found = { 0 };
  int i = 0;

  for (; i + VECTOR_LANES <= count; i += VECTOR_LANES, places <<= VECTOR_LANES) {
    Lanes here = LANES_AT (chan + i);
    found |= places & (Bits) ((here > LANES_AT (chan + i - 1)) ^ (LANES_AT (chan + i + 1) > here));
  }
  found |= __builtin_shufflevector (found, found, 4, 5, 6, 7, 0, 1, 2, 3);
  *turns = found[0] | found[1] | found[2] | found[3];
  for (; i < count; i++)
    *turns |= (guint32) ((chan[i] > chan[i - 1]) != (chan[i + 1] > chan[i])) << i;
}

/* The turning point of the parabola through a sample and its neighbours, so that it does not depend on the step. */
static float
turning_volts (const float *sample)
{
  float rise = sample[0] - sample[-1], fall = sample[0] - sample[1];

  return sample[0] + (rise - fall) * (rise - fall) / (8 * (rise + fall));
}

/* Ripples on a lobe only ever raise its peak, and a turn near zero is noise on a shoulder. */
static void
take_turn (DpAgc *self, float volts)
{
  float size = fabsf (volts);

  if (self->sign * volts < LOBE_END_SHARE * self->level)
    self->sign = 0;
  if (self->sign != 0) {
    self->level = MAX (self->level, size);
  } else if (size > LOBE_START_SHARE * self->level && size > SHOULDER_SHARE * MAX (self->decayed, self->highest)) {
    self->sign = copysignf (1, volts);
    self->level = size;
    self->lobe_at = self->updated_at;
  }
  self->highest = MAX (self->highest, size);
}

void
dp_agc_take_block (DpAgc *self, int count, float *chan)
{
  /* It runs a sample behind, so that each has both of its neighbours. */
  const float *late = chan - 1;
  int counted = 0;

  memcpy (chan - 2, self->history, sizeof self->history);
  memcpy (self->history, chan + count - 2, sizeof self->history);
  for (int start = 0; start < count; start += WORD_SAMPLES) {
    guint32 turns;
    for (find_turns (late + start, MIN (count - start, WORD_SAMPLES), &turns); turns != 0; turns &= turns - 1) {
      int i = start + __builtin_ctz (turns);
      self->amps_sum += pump_amps (self) * (i - counted);
      counted = i;
      take_turn (self, turning_volts (late + i));
    }
  }
  self->amps_sum += pump_amps (self) * (count - counted);
  self->n_samples += count;
}

static void
follow_discap (Part *part, DpAgc *self)
{
  SimTime now = part_now (part);

  self->highest = MAX (self->highest, fabsf (self->history[1]));
  if (self->has_discap)
    self->decayed = part_volts (part, PIN_DISCAP) / DISCAP_GAIN;
  else
    self->decayed *= exp (time_to_seconds (self->updated_at - now) / USUAL_DECAY_SECONDS);
  if (self->highest > self->decayed) {
    self->decayed = self->highest;
    part_discharge (part, PIN_DISCAP, MIN (self->highest * DISCAP_GAIN, HIGHEST_VOLTS));
  }
  if (now - self->lobe_at > LONGEST_LOBE && self->highest > LOBE_START_SHARE * self->level)
    self->level = self->highest;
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
