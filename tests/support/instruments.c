#include "support/instruments.h"

#include "sim/stream.h"

#define OUTPUT_SIEMENS 100.0
#define SWEEP (SCOPE_LAG / 4)

/* The generator. */

enum { TAIL_WIDTHS = 40 }; /* where a Lorentzian is down to 0.016% */

typedef struct {
  SimTime from;
  Tone tone;
} Stretch;

typedef struct {
  BumpShape shape;
  SimTime time, width;
  double volts;
} Bump;

struct Generator {
  GArray *stretches, *bumps;
};

static double
tone_at (const Tone *tone, SimTime time)
{
  double angle = 2 * G_PI * tone->hertz * time_to_seconds (time);

  if (tone->peak_to_peak == 0)
    return tone->offset;
  return tone->offset + tone->peak_to_peak / 2 * sin (angle) * (1 + 2 * tone->second_harmonic * cos (angle));
}

static void
add_bump (const Bump *bump, SimTime start, SimTime step, int count, float *volts)
{
  SimTime reach = bump->width * TAIL_WIDTHS;

  if (bump->time + reach < start || bump->time - reach > start + count * step)
    return;
  for (int i = 0; i < count; i++) {
    SimTime distance = start + i * step - bump->time;
    double x = 2 * (double) distance / (double) bump->width;
    if (ABS (distance) <= reach)
      volts[i] += (float) (bump->volts * (bump->shape == BUMP_LORENTZIAN ? 1 / (1 + x * x) : exp2 (-x * x)));
  }
}

static void
generator_produce (Part *part, G_GNUC_UNUSED void *state, G_GNUC_UNUSED int pin, gint64 first, int count,
                   float *volts)
{
  const Generator *self = part_data (part);
  const Stretch *stretches = (const Stretch *) self->stretches->data;
  SimTime step = part_stream_step (part);
  guint current = self->stretches->len - 1;

  for (int i = count - 1; i >= 0; i--) {
    while (stretches[current].from > (first + i) * step)
      current--;
    volts[i] = (float) tone_at (&stretches[current].tone, (first + i) * step);
  }
  for (guint i = 0; i < self->bumps->len; i++)
    add_bump (&g_array_index (self->bumps, Bump, i), first * step, step, count, volts);
  for (int i = 0; i < count; i++)
    volts[i] /= 2;
}

static void
generator_start (Part *part, G_GNUC_UNUSED void *state)
{
  part_source (part, 0, 0, OUTPUT_SIEMENS);
  part_source (part, 1, 0, OUTPUT_SIEMENS);
}

static void
generator_on_event (G_GNUC_UNUSED Part *part, G_GNUC_UNUSED void *state, G_GNUC_UNUSED const PartEvent *event)
{
}

static void
generator_free (void *data)
{
  Generator *self = data;

  g_array_unref (self->stretches);
  g_array_unref (self->bumps);
  g_free (self);
}

Generator *
generator_new (Bench *bench, const char *pair)
{
  static const PartPin pins[] = { { "OUT1", 0, PIN_ANALOG_OUT, "", PIN_STREAM_OUT },
                                  { "OUT2", 0, PIN_ANALOG_OUT, "", PIN_STREAM_OUT | PIN_STREAM_PAIRED } };
  static const PartType type = {
    .id = "generator",
    PART_TABLE (pins),
    .start = generator_start,
    .on_event = generator_on_event,
    .produce = generator_produce,
  };
  Generator *self = g_new (Generator, 1);

  self->stretches = g_array_new (FALSE, FALSE, sizeof (Stretch));
  self->bumps = g_array_new (FALSE, FALSE, sizeof (Bump));
  generator_sine (self, TIME_LONG_AGO, 0, 0);
  bench_instrument (bench, &type, pair, self, generator_free);
  return self;
}

void
generator_tone (Generator *self, SimTime from, Tone tone)
{
  g_array_append_vals (self->stretches, &(Stretch){ from, tone }, 1);
}

void
generator_sine (Generator *self, SimTime from, double hertz, double peak_to_peak)
{
  generator_tone (self, from, (Tone){ .hertz = hertz, .peak_to_peak = peak_to_peak });
}

void
generator_bump (Generator *self, BumpShape shape, SimTime time, SimTime width, double volts)
{
  g_array_append_vals (self->bumps, &(Bump){ shape, time, width, volts }, 1);
}

/* The oscilloscope. */

struct Scope {
  GArray *samples; /* floats, from time 0 */
  SimTime step;
};

/* It keeps behind the parts that it watches, which work in blocks. */
static void
scope_on_event (Part *part, G_GNUC_UNUSED void *state, const PartEvent *event)
{
  Scope *self = (Scope *) part_data (part);

  self->step = part_stream_step (part);
  for (gint64 due = (event->time - 2 * SWEEP) / self->step; self->samples->len < due;) {
    float volts[STREAM_MOST_SAMPLES];
    int count = (int) MIN (due - self->samples->len, STREAM_MOST_SAMPLES);
    part_read_pair (part, 0, 1, self->samples->len, count, volts);
    for (int i = 0; i < count; i++)
      g_assert_true (isfinite (volts[i]));
    g_array_append_vals (self->samples, volts, (guint) count);
  }
  part_start_timer (part, 0, SWEEP);
}

static void
scope_free (void *data)
{
  g_array_unref (((Scope *) data)->samples);
  g_free (data);
}

Scope *
scope_new (Bench *bench, const char *pair)
{
  static const PartPin pins[] = { { "IN1", 0, PIN_ANALOG_IN, "", PIN_STREAM_IN },
                                  { "IN2", 0, PIN_ANALOG_IN, "", PIN_STREAM_IN | PIN_STREAM_PAIRED } };
  static const PartType type = { .id = "scope", PART_TABLE (pins), .n_timers = 1, .on_event = scope_on_event };
  Scope *self = g_new0 (Scope, 1);

  self->samples = g_array_new (FALSE, FALSE, sizeof (float));
  bench_instrument (bench, &type, pair, self, scope_free);
  return self;
}

static const float *
samples_between (const Scope *self, SimTime from, SimTime to, int *count)
{
  g_assert_cmpint (to / self->step, <=, self->samples->len);
  *count = (int) (to / self->step - from / self->step);
  return &g_array_index (self->samples, float, from / self->step);
}

/* On the cubic through the four nearest samples. */
double
scope_at (const Scope *self, SimTime time)
{
  int count;
  const float *y = samples_between (self, time - self->step, time + 3 * self->step, &count);
  double x = (double) (time % self->step) / (double) self->step;

  return x * (x - 1) * (y[3] * (x + 1) - y[0] * (x - 2)) / 6 + (x + 1) * (x - 2) * (y[1] * (x - 1) - y[2] * x) / 2;
}

double
scope_mean (const Scope *self, SimTime from, SimTime to)
{
  int count;
  const float *volts = samples_between (self, from, to, &count);
  double sum = 0;

  for (int i = 0; i < count; i++)
    sum += volts[i];
  return sum / count;
}

double
scope_peak_to_peak (const Scope *self, SimTime from, SimTime to)
{
  int count;
  const float *volts = samples_between (self, from, to, &count);
  float least = volts[0], most = volts[0];

  for (int i = 1; i < count; i++) {
    least = MIN (least, volts[i]);
    most = MAX (most, volts[i]);
  }
  return most - least;
}

SimTime
scope_peak_time (const Scope *self, SimTime from, SimTime to)
{
  int count, peak = 0;
  const float *volts = samples_between (self, from, to, &count);

  for (int i = 1; i < count; i++)
    if (fabsf (volts[i]) > fabsf (volts[peak]))
      peak = i;
  return (from / self->step + peak) * self->step;
}

/* The mean of the samples, each turned back by its phase, under a flat window or a squared raised cosine. */
static double complex
correlate (const Scope *self, double hertz, SimTime from, SimTime to, bool tapered)
{
  int count;
  const float *volts = samples_between (self, from, to, &count);
  double complex turn = cexp (-2 * G_PI * I * hertz * time_to_seconds (self->step)), sum = 0;
  double complex phase = cexp (-2 * G_PI * I * hertz * time_to_seconds (from - from % self->step));
  double weights = 0;

  for (int i = 0; i < count; i++) {
    double weight = tapered ? pow (sin (G_PI * i / count), 4) : 1;
    sum += weight * volts[i] * phase;
    weights += weight;
    phase *= turn;
  }
  return sum / weights;
}

double complex
scope_spectrum (const Scope *self, double hertz, SimTime from, SimTime to)
{
  return correlate (self, hertz, from, to, false) * time_to_seconds (to - from);
}

double complex
scope_phasor (const Scope *self, double hertz, SimTime from)
{
  return 2 * correlate (self, hertz, from, from + time_from_seconds (4 / hertz), true);
}
