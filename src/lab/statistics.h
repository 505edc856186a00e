/* Summaries of a closed range of a trace. They visit every entry in the range, so the window leaves them to a
 * worker. `cancellable` may be NULL; a cancelled summary covers only part of the range. */
#pragma once

#include "signal/trace.h"

#include <gio/gio.h>

typedef struct {
  guint64 count; /* with none, the rest means nothing */
  double min, max, mean, deviation;
} Statistics;

/* Each is indexed by LEVEL_LOW or LEVEL_HIGH. Lengths are in seconds, and only of what lies wholly in the range. */
typedef struct {
  guint64 n_edges[2];    /* to that level from the other */
  Statistics widths[2];  /* at that level, from one such edge to the next */
  Statistics periods[2]; /* between edges to that level */
} PulseStatistics;

/* Points count one each; lines and steps count by the time that they last, and `count` is of their pieces. */
Statistics statistics_of_values (const Trace *trace, SimTime from, SimTime to, GCancellable *cancellable);

PulseStatistics statistics_of_pulses (const Trace *trace, SimTime from, SimTime to, GCancellable *cancellable);

enum { STATISTICS_ANY_SPAN = -1 };

/* The lengths, in seconds, of the whole spans at `value` in a trace of steps. A span of a negative value is a gap,
 * and is left out. A step that repeats the value before it starts a span only if `repeats_count`. */
Statistics statistics_of_spans (const Trace *trace, int value, bool repeats_count, SimTime from, SimTime to,
                                GCancellable *cancellable);

/* The numbers on a bus, by the time that they last, while every bit is known. `traces` holds its bits, the most
 * significant first. */
Statistics statistics_of_bus (const GPtrArray *traces, bool is_signed, SimTime from, SimTime to,
                              GCancellable *cancellable);
