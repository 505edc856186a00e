/* The statistics that suit a row of any kind, as lines of a table. */
#pragma once

#include "lab/statistics.h"
#include "paint/wave/wave-row.h"

typedef struct {
  const char *title; /* static */
  Unit unit;
  Statistics statistics;
} WaveSummaryLine;

/* WaveSummaryLine: the widths and the period of a logic row, how long each state or annotation lasts, or else the
 * values. It visits every entry in the range, and may be called from any thread. */
GArray *wave_summary_take (const WaveRow *row, SimTime from, SimTime to, GCancellable *cancellable);
