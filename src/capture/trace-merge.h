/* Walks the entries of many traces in time order, at a cost for each that does not grow with their number. */
#pragma once

#include "signal/trace.h"

typedef struct TraceMerge TraceMerge;

typedef struct {
  SimTime time;
  guint32 source; /* the trace's place in the order of adding */

  union {
    Level level;
    float value;
  };
} TraceChange;

/* Covers the entries later than `after`, up to and including `until`. */
TraceMerge *trace_merge_new (SimTime after, SimTime until);
void trace_merge_free (TraceMerge *self);

/* The trace is borrowed. */
void trace_merge_add (TraceMerge *self, const Trace *trace);

/* The next batch, valid until the next call, or NULL at the end. Changes at one instant are ordered by source. */
const TraceChange *trace_merge_next (TraceMerge *self, size_t *count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TraceMerge, trace_merge_free)
