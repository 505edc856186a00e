/* Queues that keep edges and samples until their time comes. */
#pragma once

#include "sim/stream.h"

/* Both hold a block and the detector's delay, at the finest sample step. */
enum { DP_QUEUE_SIZE = 2048 };

/* Edges alternate, so only their times are kept. */
typedef struct {
  bool high; /* before the first that waits */
  guint head, tail;
  SimTime times[DP_QUEUE_SIZE];
} DpEdges;

static inline void
dp_edges_reset (DpEdges *self, bool high)
{
  self->high = high;
  self->head = self->tail = 0;
}

static inline SimTime
dp_edges_next (const DpEdges *self)
{
  return self->head != self->tail ? self->times[self->head % DP_QUEUE_SIZE] : TIME_NEVER;
}

static inline void
dp_edges_pop (DpEdges *self)
{
  self->head++;
  self->high = !self->high;
}

static inline void
dp_edges_push (DpEdges *self, SimTime time)
{
  if (self->tail - self->head == DP_QUEUE_SIZE)
    dp_edges_pop (self);
  self->times[self->tail++ % DP_QUEUE_SIZE] = time;
}

/* Lets the edges up to `time` pass, and gives the level then. */
static inline bool
dp_edges_level_at (DpEdges *self, SimTime time)
{
  while (dp_edges_next (self) <= time)
    dp_edges_pop (self);
  return self->high;
}

typedef struct {
  gint64 first, end;
  float volts[DP_QUEUE_SIZE];
} DpHistory;

static inline void
dp_history_add (DpHistory *self, gint64 first, int count, const float *volts)
{
  if (first != self->end)
    self->first = first;
  for (int i = 0; i < count; i++)
    self->volts[(guint64) (first + i) % DP_QUEUE_SIZE] = volts[i];
  self->end = first + count;
}

/* Zero for a sample that never came. */
static inline float
dp_history_at (const DpHistory *self, gint64 sample)
{
  return sample >= self->first && sample < self->end ? self->volts[(guint64) sample % DP_QUEUE_SIZE] : 0;
}
