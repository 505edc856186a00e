/* Inner loops over blocks of samples, eight at a time. They use AVX2 where the processor has it. The portable path
 * does the same sums in the same order, so the two agree to the last bit. An output may be the same array as an
 * input. */
#pragma once

#include <glib.h>
#include <stdbool.h>

enum { VECTOR_LANES = 8 };

/* PLATTERSCOPE_PORTABLE=1 in the environment also forbids AVX2. Not while a simulation runs. */
void vector_allow_avx2 (bool allowed);

void vector_fill (float *out, float value, int count);

/* out = gain × in + offset */
void vector_scale (float *out, const float *in, float gain, float offset, int count);

/* out += gain × in */
void vector_add (float *out, const float *in, float gain, int count);

/* out[i] = (gain + i × gain_step) × in[i] */
void vector_ramp (float *out, const float *in, float gain, float gain_step, int count);

/* Widens `*min` and `*max` to hold the samples. */
void vector_range (const float *in, int count, float *min, float *max);

/* The index of the first sample under `low` or over `high`, or else `count`. */
int vector_find_outside (const float *in, int count, float low, float high);

/* y[n] = b0 x[n] + b1 x[n-1] + b2 x[n-2] - a1 y[n-1] - a2 y[n-2]. It starts zeroed. The past is kept in double
 * precision, so a pole may lie very near 1. */
typedef struct {
  double b0, b1, b2, a1, a2;
  double x[2], y[2];             /* the latest first */
  double ring[VECTOR_LANES + 1]; /* the poles' response to an impulse, after a zero */
  float rough_ring[VECTOR_LANES + 1];
  float impulse[2 * VECTOR_LANES]; /* the whole response, after VECTOR_LANES zeros */
} Section;

/* Keeps the past. */
void section_set (Section *self, double b0, double b1, double b2, double a1, double a2);
void section_run (Section *self, float *out, const float *in, int count);

/* Less work, for a section whose b2 and a2 are zero. */
void section_run_first_order (Section *self, float *out, const float *in, int count);
