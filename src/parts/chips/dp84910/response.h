/* The transfer function of the DP84910's filter, for each setting. */
#pragma once

#include <complex.h>
#include <stdbool.h>

typedef struct {
  double crystal_hertz; /* that the tuning loop holds */
  int code;             /* FILT_3dB, 0 to 127 */
  int eq;               /* 0 for the most boost, to 7 */
  bool servo;           /* whether `eq` is SERVO_EQ, in a servo field */
} DpFilterSetting;

enum { DP_FILTER_POLES = 7 };

/* H(s) = gain × (1 - s² / zero²) / the product of (1 - s / pole), with s in radians per second. */
typedef struct {
  double complex poles[DP_FILTER_POLES]; /* the real one, three above the axis, and their conjugates */
  double zero;                           /* INFINITY without boost */
  double gain;
  double cutoff_hertz; /* 3 dB under `gain` */
} DpFilterResponse;

DpFilterResponse dp_filter_response (const DpFilterSetting *setting);
