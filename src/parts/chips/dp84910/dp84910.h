/* What the DP84910's blocks share. Source: the National Semiconductor DP84910 data sheet. */
#pragma once

#include "parts/chips/dp84910/control.h"
#include "parts/chips/dp84910/detector.h"
#include "parts/chips/dp84910/front.h"
#include "parts/chips/dp84910/servo.h"
#include "parts/chips/dp84910/synchronizer.h"
#include "parts/chips/dp84910/view.h"

#define DP_SUPPLY_VOLTS 5.0

enum { PARAM_GRADE };

enum { GRADE_36, GRADE_50 };

enum {
  T_CRDO,
  T_SHORT_RECOVERY,
  T_LONG_RECOVERY,
  T_IDLE_RECOVERY,
  T_SLEEP_RECOVERY,
  T_SDO,
  T_DLO,
  T_TEST_CLOCK,
  T_ERDO_WIDTH,
  T_SERVO_ON,
  T_SERVO_OFF,
};

enum {
  TIMER_BLOCK,
  TIMER_CLAMP,
  TIMER_TUNING,
  TIMER_SCLK,
  TIMER_CPO_PUMP,
  TIMER_TEF_PUMP,
  TIMER_XTLIN,
  TIMER_SYNTH,
  TIMER_SERVO,
  TIMER_VIEW,
  TIMER_DIFAMP,
  N_TIMERS,
};

enum {
  PROBE_INPUT,
  PROBE_AMPLIFIED,
  PROBE_FILTERED,
  PROBE_CHANNEL,
  PROBE_DERIVATIVE,
  PROBE_THRESHOLD,
  PROBE_AGC_GAIN,
  PROBE_ENVELOPE,
  PROBE_TUNING_ERROR,
  PROBE_PHASE_ERROR,
  PROBE_VCO_FREQUENCY,
  PROBE_WINDOW_MARGIN,
  PROBE_MODE,
  PROBE_WINDOW_OPENS,
  PROBE_WINDOW_CLOSES,
  PROBE_CELLS,
  PROBE_SYNTHESIZER_ERROR,
  PROBE_POSITION_ERROR,
  PROBE_QUADRATURE_ERROR,
};

typedef struct Dp84910 {
  DpShifter shifter;
  DpControl control;
  DpFront front;
  DpDetector detector;
  DpServo servo;
  DpView view;
  DpSynthesizer synthesizer;
  DpSynchronizer synchronizer;
} Dp84910;

void dp84910_start (Part *part, void *state);
void dp84910_on_event (Part *part, void *state, const PartEvent *event);
void dp84910_finish (Part *part, void *state);
