/* One section for each pole on or above the axis, side by side, whose samples are exactly those of the analog
 * impulse response. That falls with the fifth power of frequency, so next to nothing is aliased, and the delay is
 * the same at any step. */
#include "parts/chips/dp84910/dp84910.h"
#include "signal/lanes.h"

#include <string.h>

#define INPUT_OHMS 3800.0
#define OUTPUT_BIAS_VOLTS 0.9

/* The sections are not worked out again for a smaller drift of the tuning loop. */
#define LEAST_DRIFT 1e-4

/* Left to die away, the state would reach the denormal numbers, which are very slow. */
#define NEGLIGIBLE_VOLTS 1e-15f

enum { N_SECTIONS = VECTOR_LANES / 2 };

void
dp_filter_start (Part *part)
{
  dp_bias_pair (part, PIN_FIN1, DP_INPUT_BIAS_VOLTS, INPUT_OHMS);
  dp_bias_pair (part, PIN_FOUT1, OUTPUT_BIAS_VOLTS, DP_OUTPUT_OHMS);
}

void
dp_filter_clear (DpFilter *self)
{
  memset (self->state, 0, sizeof self->state);
}

static double complex
residue (const DpFilterResponse *response, int index)
{
  double complex pole = response->poles[index], ratio = pole * (1 / response->zero), others = 1;

  for (int i = 0; i < DP_FILTER_POLES; i++)
    if (i != index)
      others *= 1 - pole / response->poles[i];
  return -pole * response->gain * (1 - ratio * ratio) / others;
}

static bool
is_alike (const DpFilterSetting *a, const DpFilterSetting *b)
{
  return a->code == b->code && a->eq == b->eq && a->servo == b->servo
         && fabs (a->crystal_hertz - b->crystal_hertz) < LEAST_DRIFT * a->crystal_hertz;
}

static void
set_decay (DpDecay *self, int section, double complex factor)
{
  self->same[section] = self->same[N_SECTIONS + section] = (float) creal (factor);
  self->crossed[section] = (float) -cimag (factor);
  self->crossed[N_SECTIONS + section] = (float) cimag (factor);
}

/* state[n] = decay × state[n - 1] + weight × input[n], and the output is the sum of the real parts. */
static void
set_section (DpFilter *self, int section, double complex decay, double complex weight)
{
  double complex power = 1;

  for (int age = 0; age < VECTOR_LANES; age++) {
    float *trace = self->traces[VECTOR_LANES - 1 - age];
    trace[section] = (float) creal (weight * power);
    trace[N_SECTIONS + section] = (float) cimag (weight * power);
    self->impulse[VECTOR_LANES + age] += trace[section];
    power *= decay;
    self->ringings[section][age] = (float) creal (power);
    self->ringings[N_SECTIONS + section][age] = (float) -cimag (power);
  }
  set_decay (&self->after_one, section, decay);
  set_decay (&self->after_eight, section, power);
}

void
dp_filter_tune (DpFilter *self, const DpFilterSetting *setting, SimTime step)
{
  if (is_alike (setting, &self->setting))
    return;

  DpFilterResponse response = dp_filter_response (setting);
  double seconds = time_to_seconds (step);

  self->setting = *setting;
  memset (self->impulse, 0, sizeof self->impulse);
  for (int i = 0; i < N_SECTIONS; i++) {
    double poles_stood_for = i == 0 ? 1 : 2;
    set_section (self, i, cexp (response.poles[i] * seconds), poles_stood_for * seconds * residue (&response, i));
  }
}

#define DECAYED(state, decay)                                                                                      \
  (LANES_AT ((decay).same) * (state)                                                                               \
   + LANES_AT ((decay).crossed) * __builtin_shufflevector (state, state, 4, 5, 6, 7, 0, 1, 2, 3))

LANES_KERNEL (dp_filter_run, (DpFilter *restrict self, int count, float *volts), (self, count, volts))
{
  int n = 0;

  for (; n + VECTOR_LANES <= count; n += VECTOR_LANES) {
    Lanes state = LANES_AT (self->state), fresh = { 0 }, ringing = { 0 }, left = { 0 };
#pragma GCC unroll 8
    for (int i = 0; i < VECTOR_LANES; i++) {
      fresh += volts[n + i] * LANES_AT (self->impulse + VECTOR_LANES - i);
      left += volts[n + i] * LANES_AT (self->traces[i]);
      ringing += self->state[i] * LANES_AT (self->ringings[i]);
    }
    LANES_AT (volts + n) = fresh + ringing;
    LANES_AT (self->state) = DECAYED (state, self->after_eight) + left;
  }

  Lanes state = LANES_AT (self->state);
  for (; n < count; n++) {
    state = DECAYED (state, self->after_one) + volts[n] * LANES_AT (self->traces[VECTOR_LANES - 1]);
    volts[n] = (state[0] + state[1]) + (state[2] + state[3]);
  }
  LANES_AT (self->state) = (Lanes) ((IntLanes) state & (state * state > NEGLIGIBLE_VOLTS * NEGLIGIBLE_VOLTS));
}
