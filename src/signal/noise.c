/* The noise is a cubic B-spline over evenly spaced random knots, each of which is a hash of its number. */
#include "signal/noise.h"

#include "signal/lanes.h"

#include <math.h>

/* Such a spline is 3 dB down at this share of the knots' rate, and keeps this share of their variance. */
#define BANDWIDTH_SHARE 0.2276
#define VARIANCE_SHARE (151.0 / 315)

#define GOLDEN_GAMMA G_GUINT64_CONSTANT (0x9e3779b97f4a7c15)

enum { N_QUANTILES = 512, MOST_SAMPLES = 128, SPLINE_KNOTS = 4 };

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

/* Six times the spline, at `x` of the way from knot `b` to knot `c`. */
#define SPLINE(a, b, c, d, x)                                                                                      \
  ((a) + 4 * (b) + (c)                                                                                             \
   + (x) * (3 * ((c) - (a)) + (x) * (3 * ((a) + (c)) - 6 * (b) + (x) * ((d) - (a) + 3 * ((b) - (c))))))

#ifdef __clang__
#define PICK(values, at)                                                                                           \
  ((Lanes){ (values)[(at)[0]], (values)[(at)[1]], (values)[(at)[2]], (values)[(at)[3]], (values)[(at)[4]],         \
            (values)[(at)[5]], (values)[(at)[6]], (values)[(at)[7]] })
#else
#define PICK(values, at) __builtin_shuffle (LANES_AT (values), at)
#endif

static void trace_spline (guint64 key, double pace, gint64 first, int count, float *out);

/* For at most 0.9 knots to a sample, so that one vector of knots serves a vector of samples. `first` is a multiple
 * of VECTOR_LANES, and `count` is rounded up to one. */
LANES_KERNEL (trace_spline, (guint64 key, double pace, gint64 first, int count, float *out),
              (key, pace, first, count, out))
{
  float knots[MOST_SAMPLES + 2 * VECTOR_LANES + SPLINE_KNOTS] = { 0 };
  gint64 first_knot = (gint64) ((double) first * pace);
  int n_knots = (int) ((count + VECTOR_LANES) * pace) + SPLINE_KNOTS + 1;

  for (int i = 0; i < n_knots; i++)
    knots[i] = knot (key, first_knot + i);
  for (int i = 0; i < count; i += VECTOR_LANES) {
    double place = (double) (first + i) * pace;
    gint64 index = (gint64) place;
    const float *near = knots + (index - first_knot);
    Lanes x = (float) (place - (double) index) + LANE_INDICES * (float) pace;
    IntLanes at = __builtin_convertvector(x, IntLanes);
    Lanes a = PICK (near, at), b = PICK (near + 1, at), c = PICK (near + 2, at), d = PICK (near + 3, at);
    x -= __builtin_convertvector(at, Lanes);
    LANES_AT (out + i) = SPLINE (a, b, c, d, x);
  }
}

static float
spline_at (guint64 key, double place)
{
  gint64 index = (gint64) place;
  float a = knot (key, index), b = knot (key, index + 1), c = knot (key, index + 2), d = knot (key, index + 3);
  float x = (float) (place - (double) index);

  return SPLINE (a, b, c, d, x);
}

void
noise_add (const Noise *self, SimTime step, gint64 first, int count, float *out)
{
  static GOnce once = G_ONCE_INIT;
  g_once (&once, find_quantiles, NULL);

  guint64 key = mix (self->seed + GOLDEN_GAMMA);
  float scale = (float) (self->rms * (1 / (6 * sqrt (VARIANCE_SHARE)))), spline[MOST_SAMPLES];
  double pace = time_to_seconds (step) * self->bandwidth * (1 / BANDWIDTH_SHARE);

  if (pace > 0.9) {
    for (int i = 0; i < count; i++)
      out[i] += scale * spline_at (key, (double) (first + i) * pace);
    return;
  }
  for (int done = 0, length; done < count; done += length) {
    int early = (int) ((first + done) % VECTOR_LANES);
    length = MIN (count - done, MOST_SAMPLES - early);
    trace_spline (key, pace, first + done - early, early + length, spline);
    vector_add (out + done, spline + early, scale, length);
  }
}
