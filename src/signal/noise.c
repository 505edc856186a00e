/* The noise is a cubic B-spline over evenly spaced random knots, each of which is a hash of its number. */
#include "signal/noise.h"

#include <math.h>

/* Such a spline is 3 dB down at this share of the knots' rate, and keeps this share of their variance. */
#define BANDWIDTH_SHARE 0.2276
#define VARIANCE_SHARE (151.0 / 315)

#define GOLDEN_GAMMA G_GUINT64_CONSTANT (0x9e3779b97f4a7c15)

enum { N_QUANTILES = 512 };

/* Equally likely values of a Gaussian, scaled so that a sum of four has a variance of 1. */
static float quantiles[N_QUANTILES];

static void *
find_quantiles (G_GNUC_UNUSED void *data)
{
  double x = 0, squares = 0;

  for (int i = N_QUANTILES / 2; i < N_QUANTILES; i++) {
    for (int round = 0; round < 6; round++)
      x -= (erfc (-x / G_SQRT2) / 2 - (i + 0.5) / N_QUANTILES) * sqrt (2 * G_PI) * exp (x * x / 2);
    quantiles[i] = (float) x;
    quantiles[N_QUANTILES - 1 - i] = (float) -x;
    squares += 2 * x * x;
  }
  for (int i = 0; i < N_QUANTILES; i++)
    quantiles[i] /= (float) sqrt (4 * squares / N_QUANTILES);
  return NULL;
}

/* SplitMix64's. */
static inline guint64
mix (guint64 bits)
{
  bits = (bits ^ bits >> 30) * G_GUINT64_CONSTANT (0xbf58476d1ce4e5b9);
  bits = (bits ^ bits >> 27) * G_GUINT64_CONSTANT (0x94d049bb133111eb);
  return bits ^ bits >> 31;
}

static inline float
knot (guint64 key, gint64 index)
{
  guint64 bits = mix (key + (guint64) index * GOLDEN_GAMMA);

  return (quantiles[bits % N_QUANTILES] + quantiles[(bits >> 16) % N_QUANTILES])
         + (quantiles[(bits >> 32) % N_QUANTILES] + quantiles[(bits >> 48) % N_QUANTILES]);
}

void
noise_add (const Noise *self, SimTime step, gint64 first, int count, float *out)
{
  static GOnce once = G_ONCE_INIT;
  g_once (&once, find_quantiles, NULL);

  guint64 key = mix (self->seed + GOLDEN_GAMMA);
  float scale = (float) (self->rms / (6 * sqrt (VARIANCE_SHARE)));
  double pace = time_to_seconds (step) * self->bandwidth / BANDWIDTH_SHARE, place = (double) first * pace;
  gint64 index = (gint64) place;
  float b = knot (key, index), c = knot (key, index + 1), d = knot (key, index + 2);

  for (int i = 0; i < count; index++) {
    float a = b;
    b = c;
    c = d;
    d = knot (key, index + 3);

    float level = a + 4 * b + c, slope = 3 * (c - a), curve = 3 * (a + c) - 6 * b, twist = d - a + 3 * (b - c);
    for (; i < count && place < (double) (index + 1); place = (double) (first + ++i) * pace) {
      float x = (float) (place - (double) index);
      out[i] += scale * (level + x * (slope + x * (curve + x * twist)));
    }
  }
}
