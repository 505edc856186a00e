/* The signal path from AMPIN to the detector, which runs in blocks of samples behind the kernel. */
#pragma once

#include "parts/chips/dp84910/agc.h"
#include "parts/chips/dp84910/amplifier.h"
#include "parts/chips/dp84910/filter.h"
#include "parts/chips/dp84910/links.h"
#include "parts/chips/dp84910/tuning.h"

typedef struct Dp84910 Dp84910;

typedef struct {
  DpAmplifier amplifier;
  DpAgc agc;
  DpFilter filter;
  DpTuning tuning;
  DpLinks links;

  DpControl followed; /* as last seen */
  bool is_running;
  SimTime ready_at;  /* after sleep or idle */
  SimTime steers_at; /* the AGC waits for the signal to come through */
  gint64 next;       /* the first sample not yet worked out */
  bool skips_pins;   /* at the end of this block */
  double gain;
  double gain_change; /* since the reading before, as a share */
  bool has_checked, has_checked_agc[2];
  bool has_run, has_missed_signal, has_reported_off, has_reported_no_source;
} DpFront;

void dp_front_start (Part *part, Dp84910 *chip);

/* Works the path out up to the present. Call it before anything that the path depends on changes. */
void dp_front_catch_up (Part *part, Dp84910 *chip);

/* After `chip->control` has changed. */
void dp_front_follow_control (Part *part, Dp84910 *chip);

#define DP_FRONT_TIMERS (PIN_BIT (TIMER_BLOCK) | PIN_BIT (TIMER_CLAMP) | PIN_BIT (TIMER_TUNING))

void dp_front_on_timers (Part *part, Dp84910 *chip, const PartEvent *event);
void dp_front_finish (Part *part, Dp84910 *chip);
