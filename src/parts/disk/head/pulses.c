/* Sums overlapping pulses from a table of their shape. */
#include "parts/disk/head/head.h"
#include "signal/lanes.h"

#include <string.h>

/* Rows of the table in a step. A pulse lies between two of them. */
enum { PHASES = 16 };

/* Passed pulses are dropped this many at a time. */
enum { BATCH = 64 };

typedef struct {
  gint64 first; /* sample */
  int row;
  float weight, next_weight; /* of that row and the next */
} Pulse;

/* `x` is in PW50s from the peak. */
static double
shape_at (const Part *part, double x)
{
  double distance = part_param (part, PARAM_SHOULDER_DISTANCE);

  return pulse_taper (x)
         * (pulse_lorentzian (x)
            + part_param (part, PARAM_SHOULDERS)
                * (pulse_lorentzian (x - distance) + pulse_lorentzian (x + distance)));
}

static size_t
row_length (const PulseTrain *self)
{
  return (size_t) self->length + PULSE_TRAIN_SLACK;
}

void
pulse_train_init (PulseTrain *self, const Part *part)
{
  SimTime pw50 = part_param_time (part, PARAM_PW50);
  double peak = shape_at (part, 0);

  *self = (PulseTrain){ part_stream_step (part), HEAD_REACH_PW50S * pw50,
                        .pulses = g_array_new (FALSE, FALSE, sizeof (Pulse)) };
  self->length = (int) (2 * self->reach / self->step) + 1;
  self->shape = g_new0 (float, (PHASES + 1) * row_length (self));
  for (size_t row = 0; row <= PHASES; row++)
    for (size_t i = 0; i < (size_t) self->length; i++) {
      double x = ((double) i + (double) row / PHASES) * (double) self->step / (double) pw50 - HEAD_REACH_PW50S;
      self->shape[row * row_length (self) + i] = (float) (shape_at (part, x) / peak);
    }
}

void
pulse_train_clear (PulseTrain *self)
{
  g_clear_pointer (&self->pulses, g_array_unref);
  g_clear_pointer (&self->shape, g_free);
}

static const Pulse *
pulse_at (const PulseTrain *self, guint index)
{
  return &g_array_index (self->pulses, Pulse, index);
}

void
pulse_train_add (PulseTrain *self, SimTime peak, double volts)
{
  double begins = (double) (peak - self->reach) / (double) self->step;
  gint64 first = (gint64) floor (begins) + 1;
  double phase = ((double) first - begins) * PHASES;
  int row = MIN ((int) phase, PHASES - 1);
  Pulse pulse = { first, row, (float) (volts * (row + 1 - phase)), (float) (volts * (phase - row)) };

  g_array_append_val (self->pulses, pulse);
}

static void add_pulses (const PulseTrain *self, gint64 first, int count, float *volts);

/* Whole vectors are added, which the slack after each row and after `volts` allows. */
LANES_KERNEL (add_pulses, (const PulseTrain *self, gint64 first, int count, float *volts),
              (self, first, count, volts))
{
  const Pulse *end = pulse_at (self, self->pulses->len);

  for (const Pulse *pulse = pulse_at (self, self->oldest); pulse < end && pulse->first < first + count; pulse++) {
    gint64 from = MAX (first, pulse->first);
    int overlap = (int) (MIN (first + count, pulse->first + self->length) - from);
    const float *row = self->shape + (size_t) pulse->row * row_length (self) + (from - pulse->first);
    const float *next_row = row + row_length (self);
    float *sum = volts + (from - first), weight = pulse->weight, next_weight = pulse->next_weight;

    for (int i = 0; i < overlap; i += VECTOR_LANES)
      LANES_AT (sum + i) += weight * LANES_AT (row + i) + next_weight * LANES_AT (next_row + i);
  }
}

void
pulse_train_sum (PulseTrain *self, gint64 first, int count, float *volts)
{
  memset (volts, 0, (size_t) (count + PULSE_TRAIN_SLACK) * sizeof *volts);
  if (self->oldest >= BATCH) {
    g_array_remove_range (self->pulses, 0, self->oldest);
    self->oldest = 0;
  }
  while (self->oldest < self->pulses->len && pulse_at (self, self->oldest)->first + self->length <= first)
    self->oldest++;
  if (self->oldest < self->pulses->len)
    add_pulses (self, first, count, volts);
}
