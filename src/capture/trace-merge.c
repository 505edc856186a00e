/* Each batch is one window of time: every trace gives up its entries in it, and a radix sort orders them.
 * The window's width adapts, so that a batch fits the processor's cache yet is worth a visit to every trace. */
#include "capture/trace-merge.h"

enum { LEAST_AIM = 1 << 14, MOST_AIM = 1 << 18, AIM_FOR_EACH_TRACE = 16, OVERSHOOT = 4 };

enum { DIGIT_BITS = 12, DIGITS = 1 << DIGIT_BITS };

typedef struct {
  TraceIter iter; /* on the next entry to give; its time is TIME_NEVER once there is none */
  bool is_logic;
} Cursor;

struct TraceMerge {
  GArray *cursors;
  SimTime start, until; /* what is left, both included */
  SimTime width;
  TraceChange *batch, *spare;
  size_t count, room;
};

TraceMerge *
trace_merge_new (SimTime after, SimTime until)
{
  TraceMerge *self = g_new0 (TraceMerge, 1);

  self->cursors = g_array_new (FALSE, FALSE, sizeof (Cursor));
  self->start = after + 1;
  self->until = until;
  self->width = NS (100);
  return self;
}

void
trace_merge_free (TraceMerge *self)
{
  g_array_unref (self->cursors);
  g_free (self->batch);
  g_free (self->spare);
  g_free (self);
}

static inline void
advance (Cursor *cursor)
{
  if (!trace_iter_next (&cursor->iter))
    cursor->iter.time = TIME_NEVER;
}

static void
seek (Cursor *cursor, const Trace *trace, SimTime time)
{
  trace_iter_init (&cursor->iter, trace, trace_count_until (trace, time - 1));
  advance (cursor);
}

void
trace_merge_add (TraceMerge *self, const Trace *trace)
{
  Cursor cursor = { .is_logic = trace_kind (trace) == TRACE_LOGIC };

  seek (&cursor, trace, self->start);
  g_array_append_val (self->cursors, cursor);
}

static size_t
batch_aim (const TraceMerge *self)
{
  return CLAMP ((size_t) self->cursors->len * AIM_FOR_EACH_TRACE, LEAST_AIM, MOST_AIM);
}

/* A single instant cannot be split, so it gets whatever room it needs. */
static bool
grow (TraceMerge *self)
{
  if (self->room > 0 && self->width > 1)
    return false;
  self->room = MAX (2 * self->room, OVERSHOOT * batch_aim (self));
  self->batch = g_renew (TraceChange, self->batch, self->room);
  self->spare = g_renew (TraceChange, self->spare, self->room);
  return true;
}

/* False if the window holds too much. Otherwise `following` is the time of the first entry after it. */
static bool
gather (TraceMerge *self, SimTime *following)
{
  SimTime last = MIN (self->start + self->width - 1, self->until);
  size_t count = 0;

  *following = TIME_NEVER;
  for (guint source = 0; source < self->cursors->len; source++) {
    Cursor *cursor = &g_array_index (self->cursors, Cursor, source);
    for (; cursor->iter.time <= last; advance (cursor)) {
      if (count == self->room && !grow (self))
        return false;
      TraceChange *change = &self->batch[count++];
      change->time = cursor->iter.time;
      change->source = source;
      if (cursor->is_logic)
        change->level = cursor->iter.level;
      else
        change->value = (float) cursor->iter.value;
    }
    *following = MIN (*following, cursor->iter.time);
  }
  self->count = count;
  return true;
}

static void
retry_narrower (TraceMerge *self)
{
  self->width = MAX (1, self->width / (2 * OVERSHOOT));
  for (guint source = 0; source < self->cursors->len; source++) {
    Cursor *cursor = &g_array_index (self->cursors, Cursor, source);
    seek (cursor, cursor->iter.trace, self->start);
  }
}

static void
sort_by_digit (TraceMerge *self, int shift)
{
  TraceChange *from = self->batch, *to = self->spare;
  SimTime start = self->start;
  size_t count = self->count, places[DIGITS] = { 0 }, total = 0;

  for (size_t i = 0; i < count; i++)
    places[((from[i].time - start) >> shift) & (DIGITS - 1)]++;
  for (size_t digit = 0; digit < DIGITS; digit++) {
    size_t share = places[digit];
    places[digit] = total;
    total += share;
  }
  for (size_t i = 0; i < count; i++)
    to[places[((from[i].time - start) >> shift) & (DIGITS - 1)]++] = from[i];
  self->batch = to;
  self->spare = from;
}

const TraceChange *
trace_merge_next (TraceMerge *self, size_t *count)
{
  while (self->start <= self->until) {
    SimTime following;
    while (!gather (self, &following))
      retry_narrower (self);
    for (int shift = 0; shift < 63 && (self->width - 1) >> shift != 0; shift += DIGIT_BITS)
      sort_by_digit (self, shift);

    self->start = following;
    if (self->count < batch_aim (self) / 2)
      self->width = MIN (2 * self->width, TIME_LONGEST);
    else if (self->count > 2 * batch_aim (self))
      self->width = MAX (1, self->width / 2);
    if (self->count > 0) {
      *count = self->count;
      return self->batch;
    }
  }
  return NULL;
}
