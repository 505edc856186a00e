/* A signal over time: logic changes at 4 bytes each, or analog points at 8. One thread appends, in time order,
 * while any other reads. Entry 0 of a logic trace is its first level, not an edge. Reference counted. */
#pragma once

#include "signal/level.h"
#include "signal/quantity.h"
#include "signal/trace-budget.h"

typedef struct Trace Trace;

typedef enum {
  TRACE_LOGIC,
  TRACE_LINE,   /* analog; straight between its points */
  TRACE_STEPS,  /* analog; each value holds until the next */
  TRACE_POINTS, /* analog; one value for each event, such as a pulse's phase error */
} TraceKind;

/* `budget` may be NULL. */
Trace *trace_new (TraceKind kind, Unit unit, TraceBudget *budget);
Trace *trace_ref (Trace *self);
void trace_unref (Trace *self);

/* False, with nothing added, once the budget is spent. Repeating the last level adds nothing. */
bool trace_append_level (Trace *self, SimTime time, Level level);
bool trace_append_value (Trace *self, SimTime time, double value);

/* Turns a last level of 0 or 1 over at each of the times. Gives how many of them fitted in the budget. */
size_t trace_append_edges (Trace *self, const SimTime *times, size_t count);

TraceKind trace_kind (const Trace *self);
Unit trace_unit (const Trace *self);
size_t trace_length (const Trace *self);
SimTime trace_time (const Trace *self, size_t index);
Level trace_level (const Trace *self, size_t index);
double trace_value (const Trace *self, size_t index);

/* Starts to fetch a value that will soon be read, so that the wait for memory overlaps other work. Any index will
 * do. */
void trace_prefetch_value (const Trace *self, size_t index);

/* How many entries lie at or before `time`, which is also the index of the first one after it. */
size_t trace_count_until (const Trace *self, SimTime time);

/* For each of some times in rising order, how many entries lie before it. Far quicker than a search for each. */
void trace_count_before_each (const Trace *self, const SimTime *times, size_t n_times, size_t *counts);

/* The same for evenly spaced times, but a crowded analog trace is counted in whole summaries, which never touches
 * its entries. One may then count on the wrong side of a time that it is within a quarter of a step of. The first
 * and last counts are exact. */
void trace_count_roughly (const Trace *self, const SimTime *times, size_t n_times, size_t *counts);

/* These two search a logic trace from `first` up to `end` in logarithmic time, and give `end` if they find nothing.
 * One finds an entry that comes more than `gap` after the one before it, and the other an entry that is Z or X. */
size_t trace_find_gap (const Trace *self, size_t first, size_t end, SimTime gap);
size_t trace_find_unknown (const Trace *self, size_t first, size_t end, Level z_or_x);

/* X, or NAN, before the first entry. */
Level trace_level_at (const Trace *self, SimTime time);
double trace_value_at (const Trace *self, SimTime time);

/* The extremes of the entries from `first` up to but not including `end`, in logarithmic time. */
void trace_value_range (const Trace *self, size_t first, size_t end, double *min, double *max);

/* For a walk through ranges that adjoin: starts to fetch what trace_value_range() reads around the end of one. */
void trace_prefetch_range (const Trace *self, size_t first, size_t end);

/* Walks the entries that were published when it started, faster than by index. */
typedef struct {
  SimTime time;
  Level level;
  double value;

  const Trace *trace;
  size_t index, end; /* of the next entry */
  size_t epoch, epoch_end;
  SimTime epoch_start;
} TraceIter;

void trace_iter_init (TraceIter *iter, const Trace *trace, size_t first);
bool trace_iter_next (TraceIter *iter);

/* The times in a closed range at which a logic trace goes to `level` from the opposite level. */
GArray *trace_edges (const Trace *self, Level level, SimTime from, SimTime to);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Trace, trace_unref)
