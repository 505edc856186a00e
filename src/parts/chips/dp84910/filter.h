/* The programmable filter, on samples. */
#pragma once

#include "parts/chips/dp84910/response.h"
#include "signal/vector.h"
#include "sim/part.h"

/* A complex number for each of the four sections: the real parts, and then the imaginary. */
typedef float DpSections[VECTOR_LANES];

/* Multiplies the sections by their decays: `same` is for each number itself, and `crossed` for its other part. */
typedef struct {
  DpSections same, crossed;
} DpDecay;

typedef struct {
  DpFilterSetting setting; /* that the sections stand for */
  DpSections state;
  DpDecay after_one, after_eight;             /* samples */
  DpSections traces[VECTOR_LANES];            /* what each of eight inputs leaves in the state */
  float ringings[VECTOR_LANES][VECTOR_LANES]; /* the next eight outputs, for each number of the state */
  float impulse[2 * VECTOR_LANES];            /* the response, after VECTOR_LANES zeros */
} DpFilter;

void dp_filter_start (Part *part);
void dp_filter_clear (DpFilter *self);

/* What is already in the filter rings out under the new poles, so the output has no step. */
void dp_filter_tune (DpFilter *self, const DpFilterSetting *setting, SimTime step);

void dp_filter_run (DpFilter *restrict self, int count, float *volts);
