#include "signal/lanes.h"

#include <math.h>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

/* Left to die away, a section's past would reach the denormal numbers, which are very slow. */
#define NEGLIGIBLE 1e-20

#define SELECT(mask, a, b) ((Lanes) (((mask) & (IntLanes) (a)) | (~(mask) & (IntLanes) (b))))

bool lanes_use_avx2;

void
vector_allow_avx2 (G_GNUC_UNUSED bool allowed)
{
#ifdef __x86_64__
  __builtin_cpu_init ();
  lanes_use_avx2 = allowed && __builtin_cpu_supports ("avx2");
#endif
}

static __attribute__ ((constructor)) void
choose_path (void)
{
  vector_allow_avx2 (g_strcmp0 (g_getenv ("PLATTERSCOPE_PORTABLE"), "1") != 0);
}

LANES_KERNEL (vector_fill, (float *out, float value, int count), (out, value, count))
{
  int i = 0;

  for (; i + VECTOR_LANES <= count; i += VECTOR_LANES)
    LANES_AT (out + i) = value - (Lanes){ 0 };
  for (; i < count; i++)
    out[i] = value;
}

LANES_KERNEL (vector_scale, (float *out, const float *in, float gain, float offset, int count),
              (out, in, gain, offset, count))
{
  int i = 0;

  for (; i + VECTOR_LANES <= count; i += VECTOR_LANES)
    LANES_AT (out + i) = gain * LANES_AT (in + i) + offset;
  for (; i < count; i++)
    out[i] = gain * in[i] + offset;
}

LANES_KERNEL (vector_add, (float *out, const float *in, float gain, int count), (out, in, gain, count))
{
  int i = 0;

  for (; i + VECTOR_LANES <= count; i += VECTOR_LANES)
    LANES_AT (out + i) += gain * LANES_AT (in + i);
  for (; i < count; i++)
    out[i] += gain * in[i];
}

LANES_KERNEL (vector_ramp, (float *out, const float *in, float gain, float gain_step, int count),
              (out, in, gain, gain_step, count))
{
  int i = 0;

  for (; i + VECTOR_LANES <= count; i += VECTOR_LANES)
    LANES_AT (out + i) = (gain + (LANE_INDICES + (float) i) * gain_step) * LANES_AT (in + i);
  for (; i < count; i++)
    out[i] = (gain + (float) i * gain_step) * in[i];
}

LANES_KERNEL (vector_range, (const float *in, int count, float *min, float *max), (in, count, min, max))
{
  float low = *min, high = *max;
  Lanes lows = low - (Lanes){ 0 }, highs = high - (Lanes){ 0 };
  int i = 0;

  for (; i + VECTOR_LANES <= count; i += VECTOR_LANES) {
    Lanes samples = LANES_AT (in + i);
    lows = SELECT (samples < lows, samples, lows);
    highs = SELECT (samples > highs, samples, highs);
  }
  for (; i < count; i++) {
    low = MIN (in[i], low);
    high = MAX (in[i], high);
  }
#pragma GCC unroll 8
  for (int lane = 0; lane < VECTOR_LANES; lane++) {
    low = MIN (lows[lane], low);
    high = MAX (highs[lane], high);
  }
  *min = low;
  *max = high;
}

/* A bit for each of eight samples. */
static inline __attribute__ ((always_inline)) guint
mark_outside (const float *in, float low, float high)
{
  guint marks = 0;

#ifdef __x86_64__
  for (int half = 0; half < VECTOR_LANES; half += VECTOR_LANES / 2) {
    __m128 samples = _mm_loadu_ps (in + half);
    marks |= (guint) _mm_movemask_ps ((__m128) ((samples < low) | (samples > high))) << half;
  }
#else
  for (int lane = 0; lane < VECTOR_LANES; lane++)
    marks |= (guint) (in[lane] < low || in[lane] > high) << lane;
#endif
  return marks;
}

int
vector_find_outside (const float *in, int count, float low, float high)
{
  if (count < VECTOR_LANES) {
    guint marks = 1U << count;
    for (int i = 0; i < count; i++)
      marks |= (guint) ((in[i] < low) | (in[i] > high)) << i;
    return __builtin_ctz (marks);
  }
  /* Four vectors to a branch, which is hard to foresee. They overlap rather than pass the end. */
  for (int i = 0; i < count; i += 4 * VECTOR_LANES) {
    int base = MIN (i, count - VECTOR_LANES);
    guint marks = 0;
#pragma GCC unroll 4
    for (int part = 0; part < 4; part++) {
      int place = MIN (base + part * VECTOR_LANES, count - VECTOR_LANES);
      marks |= mark_outside (in + place, low, high) << (place - base);
    }
    if (marks != 0)
      return base + __builtin_ctz (marks);
  }
  return count;
}

/* Sections. Eight outputs are the response to eight inputs from rest, plus the ringing that the past leaves. */

static inline double
unless_negligible (double value)
{
  return fabs (value) < NEGLIGIBLE ? 0 : value;
}

void
section_set (Section *self, double b0, double b1, double b2, double a1, double a2)
{
  double *ring = self->ring;

  self->b0 = b0;
  self->b1 = b1;
  self->b2 = b2;
  self->a1 = a1;
  self->a2 = a2;
  for (int i = 1; i <= VECTOR_LANES; i++) {
    double two_before = i > 1 ? ring[i - 2] : 0;
    ring[i] = i > 1 ? unless_negligible (-a1 * ring[i - 1] - a2 * two_before) : 1;
    self->rough_ring[i] = (float) ring[i];
    self->impulse[VECTOR_LANES + i - 1] =
      (float) unless_negligible (b0 * ring[i] + b1 * ring[i - 1] + b2 * two_before);
  }
}

#define ECHO(self, in, i) ((in)[i] * LANES_AT ((self)->impulse + VECTOR_LANES - (i)))
#define FROM_REST(self, in)                                                                                        \
  (((ECHO (self, in, 0) + ECHO (self, in, 1)) + (ECHO (self, in, 2) + ECHO (self, in, 3)))                         \
   + ((ECHO (self, in, 4) + ECHO (self, in, 5)) + (ECHO (self, in, 6) + ECHO (self, in, 7))))

LANES_KERNEL (section_run, (Section *restrict self, float *out, const float *in, int count), (self, out, in, count))
{
  double x1 = self->x[0], x2 = self->x[1], y1 = self->y[0], y2 = self->y[1];
  int i = 0;

  for (; i + VECTOR_LANES <= count; i += VECTOR_LANES) {
    double next = (self->b1 * x1 + self->b2 * x2 - self->a2 * y2) - self->a1 * y1;
    double after = self->b2 * x1 - self->a2 * y1;
    Lanes fresh = FROM_REST (self, in + i);
    x1 = in[i + 7];
    x2 = in[i + 6];
    y1 = (fresh[7] + after * self->ring[7]) + next * self->ring[8];
    y2 = (fresh[6] + after * self->ring[6]) + next * self->ring[7];
    LANES_AT (out + i) =
      fresh + ((float) next * LANES_AT (self->rough_ring + 1) + (float) after * LANES_AT (self->rough_ring));
  }
  for (; i < count; i++) {
    double y = (self->b0 * in[i] + self->b1 * x1 + self->b2 * x2 - self->a2 * y2) - self->a1 * y1;
    x2 = x1;
    x1 = in[i];
    y2 = y1;
    y1 = y;
    out[i] = (float) y;
  }
  self->x[0] = x1;
  self->x[1] = x2;
  self->y[0] = unless_negligible (y1);
  self->y[1] = unless_negligible (y2);
}

LANES_KERNEL (section_run_first_order, (Section *restrict self, float *out, const float *in, int count),
              (self, out, in, count))
{
  double x = self->x[0], y = self->y[0];
  int i = 0;

  for (; i + VECTOR_LANES <= count; i += VECTOR_LANES) {
    double next = self->b1 * x - self->a1 * y;
    Lanes fresh = FROM_REST (self, in + i);
    x = in[i + 7];
    y = fresh[7] + next * self->ring[8];
    LANES_AT (out + i) = fresh + (float) next * LANES_AT (self->rough_ring + 1);
  }
  for (; i < count; i++) {
    y = (self->b0 * in[i] + self->b1 * x) - self->a1 * y;
    x = in[i];
    out[i] = (float) y;
  }
  self->x[0] = x;
  self->y[0] = unless_negligible (y);
}
