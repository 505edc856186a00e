/* The DP84910's data synchronizer: a loop from CPO to VCOI that follows the synthesizer, or in a read the pulses,
 * and the multiplexer that makes SCLK of the two. */
#pragma once

#include "parts/chips/dp84910/synthesizer.h"
#include "parts/chips/dp84910/window.h"

typedef struct Dp84910 Dp84910;

typedef enum { DP_MODE_OFF, DP_MODE_REFERENCE, DP_MODE_RESTART, DP_MODE_ACQUIRE, DP_MODE_TRACK } DpMode;

enum { DP_QUEUED_PULSES = 16 };

typedef struct {
  DpLoop loop;
  DpWindow window;
  bool is_used, was_on;
  DpMode mode;
  double nominal_amps; /* from RNOM */
  double shown_frequency;

  SimTime pulses[DP_QUEUED_PULSES]; /* a ring of those that no window has taken yet */
  guint n_queued, n_taken;

  int cells_uncompared; /* with the synthesizer's */
  SimTime compared_at;
  int n_pulses;      /* in this read, until it tracks */
  bool divider_runs; /* the last comparison was of frequency too */
  double due_phase;  /* of the next pulse, in frequency lock */
  double compared_cell;
} DpSynchronizer;

/* These take the synthesizer's share of each call too. */
void dp_synchronizer_start (Part *part);
void dp_synchronizer_follow_control (Part *part, Dp84910 *chip);
void dp_synchronizer_on_event (Part *part, Dp84910 *chip, const PartEvent *event);
void dp_synchronizer_finish (Part *part, const Dp84910 *chip);

/* A pulse from the detector. Times are in order, and not in the past. */
void dp_synchronizer_take_pulse (Part *part, Dp84910 *chip, SimTime time);
