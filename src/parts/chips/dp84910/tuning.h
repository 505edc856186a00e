/* The loop that ties the filter's cutoff to XTLIN. */
#pragma once

#include "parts/chips/dp84910/control.h"

typedef struct {
  bool is_used, has_filter, has_reported_crystal;
  SimTime edge_at; /* of XTLIN */
  double hertz;    /* of the VCO, which the filter's cutoff follows */
  double lag;      /* cycles by which the VCO is behind XTLIN */
  guint calm_periods;
} DpTuning;

void dp_tuning_start (Part *part, DpTuning *self);
void dp_tuning_on_crystal (Part *part, DpTuning *self);
void dp_tuning_stop_pump (Part *part);

/* For a filter that has a signal: these report what the loop lacks. */
void dp_tuning_check_crystal (Part *part, DpTuning *self);
void dp_tuning_check_filter (Part *part, const DpTuning *self);
