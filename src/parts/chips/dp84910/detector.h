/* The DP84910's pulse detector. The time channel finds the peaks, as the derivative's zero crossings, and the gate
 * channel lets one through for each swing of CHAN past the threshold. */
#pragma once

#include "parts/chips/dp84910/delays.h"
#include "parts/chips/dp84910/differentiator.h"

typedef struct Dp84910 Dp84910;

/* From a zero crossing to ERDO. The data sheet gives none; this hides a block and the gate channel's lead. */
#define DP_TIME_CHANNEL_DELAY NS (100)

/* Crossings are found on a cubic, which reaches this many samples before a block. */
enum { DP_LOOK_BACK = 3 };

typedef struct {
  bool high;
  float before[DP_LOOK_BACK]; /* the last block's end */
  DpEdges delayed;
} DpComparator;

typedef struct {
  bool wanted;  /* something is wired to it */
  bool checked; /* its external parts have been looked for */
  gint64 next_sample;
  DpDifferentiator differentiator;

  float threshold; /* CHAN must swing from minus this to plus this */
  SimTime threshold_due;
  SimTime gate_delay;
  bool last_peak_positive;
  bool erdo_shown;
  DpComparator zero_cross, gate;
} DpDetector;

void dp_detector_start (Part *part, Dp84910 *self);
void dp_detector_follow_control (Part *part, Dp84910 *self);

/* A block of CHAN1 minus CHAN2, of at most 64 ns up to the present. The servo detectors get it too. */
void dp_detector_take_block (Part *part, Dp84910 *self, gint64 first, int count, const float *chan);
