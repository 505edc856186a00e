/* The DP84910's view mode, which shows the pulse detector's inner signals on the SCAP pins. */
#pragma once

#include "parts/chips/dp84910/delays.h"

typedef enum { DP_VIEW_ZERO_CROSS, DP_VIEW_GATE, DP_N_VIEW_LINES } DpViewLine;

typedef struct {
  bool on;
  SimTime due;
  DpHistory derivative;
  DpEdges lines[DP_N_VIEW_LINES];
} DpView;

void dp_view_begin (DpView *self, bool zero_cross_high, bool gate_high);
void dp_view_take_edge (Part *part, DpView *self, DpViewLine line, SimTime time);

/* Gives the four pins' present voltages, and sets TIMER_VIEW for their next change. */
void dp_view_advance (Part *part, DpView *self, double *volts);
