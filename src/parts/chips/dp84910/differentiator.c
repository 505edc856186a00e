#include "parts/chips/dp84910/differentiator.h"

#include "parts/chips/dp84910/pins.h"
#include "signal/lanes.h"
#include "sim/stream.h"

/* Of both emitters. With them, the test circuit's 50 Ω and 180 pF lag by the data sheet's 13 ns at 5 MHz. */
#define INSIDE_OHMS 29.0
#define BIAS_VOLTS 3.5
/* Assumed. It only scales the probe and the view. */
#define LOAD_OHMS 200.0
#define LEAST_GAIN 1e-5

void
dp_differentiator_start (Part *part)
{
  for (int pin = PIN_DIFC1; pin <= PIN_DIFC2; pin++)
    part_source (part, pin, BIAS_VOLTS * 2 / INSIDE_OHMS, 2 / INSIDE_OHMS);
}

/* Exact for a cubic through the last four samples, so that the lag does not depend on the step. `z` is the step
 * over the time constant. */
static void
set_high_pass (Section *section, double gain, double z)
{
  double decay = exp (-z), moments[3]; /* of e^-zs, for s from 0 to 1 */

  for (int k = 0; k < 3; k++)
    if (z < 1e-3)
      moments[k] = 1.0 / (k + 1) - z / (k + 2);
    else
      moments[k] = ((k == 0 ? 1 : k * moments[k - 1]) - decay) / z;

  double first = moments[0], second = first / 2 - moments[1], third = moments[2] / 2 - moments[1] + first / 3;
  section_set (section, gain * (first + second + third), -gain * (second + 2 * third), gain * third, -decay, 0);
}

void
dp_differentiator_reset (Part *part, DpDifferentiator *self)
{
  *self = (DpDifferentiator){ 0 };
  if (!part_is_wired (part, PIN_DIFC1) || !part_is_wired (part, PIN_DIFC2))
    return;

  /* The pins' impedance Z has the emitters' R across it, so a volt behind R drives (1 - Z / R) / R. */
  Impedance impedance = part_impedance (part, PIN_DIFC1, PIN_DIFC2);
  double gain_per_ohm = LOAD_OHMS / (INSIDE_OHMS * INSIDE_OHMS), step = time_to_seconds (part_stream_step (part));
  double direct = gain_per_ohm * (INSIDE_OHMS - impedance_at_dc (&impedance));

  for (int i = 0; i < impedance.n_poles; i++) {
    double gain = gain_per_ohm * impedance.poles[i].ohms;
    if (gain > LEAST_GAIN)
      set_high_pass (&self->high_passes[self->n_high_passes++], gain, step * impedance.poles[i].rate);
  }
  if (self->n_high_passes > 0 && direct > LEAST_GAIN)
    self->direct = (float) direct;
}

static void subtract_previous (float *out, const float *in, int count);

LANES_KERNEL (subtract_previous, (float *out, const float *in, int count), (out, in, count))
{
  for (int n = 0; n < count; n += VECTOR_LANES)
    LANES_AT (out + n) = LANES_AT (in + n) - LANES_AT (in + n - 1);
}

void
dp_differentiator_run (DpDifferentiator *self, int count, const float *chan, float *derivative)
{
  float differences[STREAM_MOST_SAMPLES], share[STREAM_MOST_SAMPLES];

  if (self->n_high_passes == 0) {
    vector_fill (derivative, 0, count);
    return;
  }
  subtract_previous (differences, chan, count);
  section_run (&self->high_passes[0], derivative, differences, count);
  for (int i = 1; i < self->n_high_passes; i++) {
    section_run (&self->high_passes[i], share, differences, count);
    vector_add (derivative, share, 1, count);
  }
  if (self->direct != 0)
    vector_add (derivative, chan, self->direct, count);
}
