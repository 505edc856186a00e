/* Noise as a cubic B-spline through random knots, each of which is a hash of its number. */
#include "parts/disk/head/head.h"

/* Such a spline is 3 dB down at this share of the knots' rate, and keeps this share of their variance. */
#define BANDWIDTH_SHARE 0.2276
#define VARIANCE_SHARE (151.0 / 315)

/* The sum of four even 16-bit numbers has this mean and deviation. */
#define KNOT_MEAN 131070
#define KNOT_DEVIATION 37837.2

/* SplitMix64's mixing. */
static float
knot (guint64 seed, gint64 index)
{
  guint64 bits = ((seed << 40) + seed + (guint64) index) * 0x9e3779b97f4a7c15;

  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
  bits ^= bits >> 31;
  return (float) ((int) ((bits & 0xffff) + (bits >> 16 & 0xffff) + (bits >> 32 & 0xffff) + (bits >> 48))
                  - KNOT_MEAN);
}

void
head_add_noise (const Part *part, gint64 first, int count, float *volts)
{
  guint64 seed = (guint64) part_param (part, PARAM_SEED);
  float scale = (float) (part_param (part, PARAM_NOISE) / (6 * KNOT_DEVIATION * sqrt (VARIANCE_SHARE)));
  double pace = time_to_seconds (part_stream_step (part)) * part_param (part, PARAM_BANDWIDTH) / BANDWIDTH_SHARE;
  gint64 index = (gint64) ((double) first * pace);
  double place = (double) first * pace - (double) index;
  float b = knot (seed, index), c = knot (seed, index + 1), d = knot (seed, index + 2);

  for (int i = 0; i < count; index++, place -= 1) {
    float a = b;
    b = c;
    c = d;
    d = knot (seed, index + 3);

    float level = a + 4 * b + c, slope = 3 * (c - a), curve = 3 * (a + c) - 6 * b, twist = d - a + 3 * (b - c);
    for (; i < count && place < 1; i++, place += pace) {
      float x = (float) place;
      volts[i] += scale * (level + x * (slope + x * (curve + x * twist)));
    }
  }
}
