/* What the DP84910's blocks share. Source: the National Semiconductor DP84910 data sheet. */
#pragma once

#include "parts/chips/dp84910/control.h"

enum { PARAM_GRADE };

enum { GRADE_36, GRADE_50 };

enum {
  T_CRDO,
};

enum { N_TIMERS };

typedef struct {
  DpShifter shifter;
  DpControl control;
} Dp84910;

void dp84910_start (Part *part, void *state);
void dp84910_on_event (Part *part, void *state, const PartEvent *event);
