#include "signal/trace-private.h"

#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20 };

Trace *
trace_new (TraceKind kind, Unit unit, TraceBudget *budget)
{
  Trace *self = g_atomic_rc_box_new0 (Trace);

  self->kind = kind;
  self->unit = unit;
  self->last_level = -1;
  self->epoch_start = TIME_NEVER;
  self->budget = budget != NULL ? trace_budget_ref (budget) : NULL;
  self->analog = kind != TRACE_LOGIC ? g_new0 (AnalogStore, 1) : NULL;
  return self;
}

Trace *
trace_ref (Trace *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
trace_clear (void *data)
{
  Trace *self = data;

  if (self->analog != NULL) {
    stable_array_clear (&self->analog->values);
    for (size_t i = 0; i < SUMMARY_LEVELS; i++)
      stable_array_clear (&self->analog->summaries[i]);
    g_free (self->analog);
  }
  stable_array_clear (&self->stamps);
  stable_array_clear (&self->epochs);
  for (size_t i = 0; i < DIGEST_LEVELS; i++)
    stable_array_clear (&self->digests[i]);
  g_clear_pointer (&self->budget, trace_budget_unref);
}

void
trace_unref (Trace *self)
{
  g_atomic_rc_box_release_full (self, trace_clear);
}

/* Huge pages make a long trace quicker both to fill and to search. They are only a hint, which may be refused. */
G_GNUC_NO_INLINE static void *
reserve_in_new_chunk (StableArray *array, size_t item_size, TraceBudget *budget)
{
  if (!stable_array_grow (array, item_size, budget))
    return NULL;
#ifdef MADV_HUGEPAGE
  size_t size = array->end - array->next, skipped = -(guintptr) array->next % HUGE_PAGE;
  if (size >= skipped + HUGE_PAGE)
    madvise (array->next + skipped, (size - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
  return array->next;
}

static inline void *
reserve (StableArray *array, size_t item_size, TraceBudget *budget)
{
  return array->next != array->end ? array->next : reserve_in_new_chunk (array, item_size, budget);
}

static inline guint32
stamp_new (SimTime time, Level level)
{
  return (guint32) (time & OFFSET_MASK) << LEVEL_BITS | level;
}

static inline bool
prepare_stamp (Trace *self, SimTime time, Level level)
{
  guint32 *stamp = reserve (&self->stamps, sizeof *stamp, self->budget);
  if (stamp == NULL)
    return false;
  *stamp = stamp_new (time, level);

  if ((time & ~OFFSET_MASK) != self->epoch_start) {
    Epoch *epoch = stable_array_reserve (&self->epochs, sizeof *epoch, self->budget);
    if (epoch == NULL)
      return false;
    self->epoch_start = time & ~OFFSET_MASK;
    *epoch = (Epoch){ self->epoch_start, length_of (self) };
    stable_array_publish (&self->epochs, sizeof *epoch);
  }
  return true;
}

G_GNUC_NO_INLINE static void
store_digests (Trace *self)
{
  Digest digest = self->pending;

  self->pending = 0;
  for (StableArray *level = self->digests; level < self->digests + DIGEST_LEVELS; level++) {
    *(Digest *) stable_array_reserve (level, sizeof digest, NULL) = digest;
    stable_array_publish (level, sizeof digest);

    size_t count = stable_array_length (level);
    if (count % DIGEST_FAN != 0)
      return;
    for (size_t i = count - DIGEST_FAN; i < count; i++)
      digest = digest_join (digest, STABLE_AT (level, Digest, i));
  }
}

/* The stamp is prepared. */
static inline void
publish_level (Trace *self, SimTime time, Level level)
{
  self->last_level = (int) level;
  self->pending = digest_join (self->pending, digest_new (time - self->last_time, level));
  self->last_time = time;
  stable_array_publish (&self->stamps, sizeof (guint32));
}

G_GNUC_NO_INLINE static bool
append_level_at_boundary (Trace *self, SimTime time, Level level)
{
  if (!prepare_stamp (self, time, level))
    return false;
  publish_level (self, time, level);
  if (length_of (self) % DIGEST_FAN == 0)
    store_digests (self);
  return true;
}

/* Most entries start no chunk or epoch and end no digest, and so need no calls. */
bool
trace_append_level (Trace *self, SimTime time, Level level)
{
  if ((int) level == self->last_level)
    return true;
  if (self->stamps.next == self->stamps.end || (time & ~OFFSET_MASK) != self->epoch_start
      || length_of (self) % DIGEST_FAN == DIGEST_FAN - 1)
    return append_level_at_boundary (self, time, level);
  *(guint32 *) (void *) self->stamps.next = stamp_new (time, level);
  publish_level (self, time, level);
  return true;
}

/* Appends the edges up to the next boundary, and publishes them together. */
static size_t
append_plain_edges (Trace *self, const SimTime *times, size_t count)
{
  guint32 *stamps = (void *) self->stamps.next;
  size_t length = length_of (self), room = (size_t) (self->stamps.end - self->stamps.next) / sizeof *stamps,
         done = 0;
  SimTime last_time = self->last_time, epoch_start = self->epoch_start, longest = 0;
  Level level = (Level) self->last_level;

  count = MIN (MIN (count, room), DIGEST_FAN - 1 - length % DIGEST_FAN);
  for (; done < count && (times[done] & ~OFFSET_MASK) == epoch_start; last_time = times[done++]) {
    level ^= 1;
    stamps[done] = stamp_new (times[done], level);
    longest = MAX (longest, times[done] - last_time);
  }
  self->last_level = (int) level;
  self->last_time = last_time;
  self->pending = digest_join (self->pending, digest_new (longest, level));
  self->stamps.next += done * sizeof *stamps;
  atomic_store_explicit (&self->stamps.length, length + done, memory_order_release);
  return done;
}

size_t
trace_append_edges (Trace *self, const SimTime *times, size_t count)
{
  size_t done = 0;

  while (done < count && append_level_at_boundary (self, times[done], level_not ((Level) self->last_level))) {
    done++;
    done += append_plain_edges (self, times + done, count - done);
  }
  return done;
}

/* Level 0 is the values themselves. The items lie within one group of 16, which is never split between chunks. */
static inline void
widen (Extent *extent, const AnalogStore *store, size_t level, size_t first, size_t end)
{
  if (first == end)
    return;
  if (level == 0) {
    const float *values = &STABLE_AT (&store->values, float, first);
    for (size_t i = 0; i < end - first; i++)
      *extent = (Extent){ MIN (extent->min, values[i]), MAX (extent->max, values[i]) };
  } else {
    const Summary *items = &STABLE_AT (&store->summaries[level - 1], Summary, first);
    for (size_t i = 0; i < end - first; i++)
      *extent = (Extent){ MIN (extent->min, items[i].extent.min), MAX (extent->max, items[i].extent.max) };
  }
}

G_STATIC_ASSERT ((int) SUMMARY_BITS <= (int) STABLE_FIRST_BITS);

static void
summarise (AnalogStore *store, SimTime time)
{
  size_t count = stable_array_length (&store->values);

  for (size_t level = 0; level < SUMMARY_LEVELS && count % SUMMARY_FAN == 0; level++, count /= SUMMARY_FAN) {
    Summary *summary = reserve (&store->summaries[level], sizeof *summary, NULL);
    *summary = (Summary){ { INFINITY, -INFINITY }, time };
    widen (&summary->extent, store, level, count - SUMMARY_FAN, count);
    stable_array_publish (&store->summaries[level], sizeof *summary);
  }
}

bool
trace_append_value (Trace *self, SimTime time, double value)
{
  float *slot = reserve (&self->analog->values, sizeof *slot, self->budget);

  if (slot == NULL || !prepare_stamp (self, time, LEVEL_LOW))
    return false;
  *slot = (float) CLAMP (value, -G_MAXFLOAT, G_MAXFLOAT);
  stable_array_publish (&self->analog->values, sizeof *slot);
  summarise (self->analog, time);
  stable_array_publish (&self->stamps, sizeof (guint32));
  return true;
}

TraceKind
trace_kind (const Trace *self)
{
  return self->kind;
}

Unit
trace_unit (const Trace *self)
{
  return self->unit;
}

size_t
trace_length (const Trace *self)
{
  return length_of (self);
}

SimTime
trace_time (const Trace *self, size_t index)
{
  return epoch_at (self, find_epoch (self, index, TIME_NEVER))->start + offset_at (self, index);
}

Level
trace_level (const Trace *self, size_t index)
{
  return level_at (self, index);
}

double
trace_value (const Trace *self, size_t index)
{
  return STABLE_AT (&self->analog->values, float, index);
}

void
trace_prefetch_value (const Trace *self, size_t index)
{
  if (index < length_of (self))
    __builtin_prefetch (&STABLE_AT (&self->analog->values, float, index));
}

Level
trace_level_at (const Trace *self, SimTime time)
{
  size_t count = trace_count_until (self, time);
  return count > 0 ? trace_level (self, count - 1) : LEVEL_X;
}

double
trace_value_at (const Trace *self, SimTime time)
{
  size_t length = length_of (self), count = trace_count_until (self, time);
  if (count == 0)
    return NAN;

  double before = trace_value (self, count - 1);
  if (self->kind != TRACE_LINE || count >= length)
    return before;
  SimTime start = trace_time (self, count - 1), end = trace_time (self, count);
  return before + (trace_value (self, count) - before) * (double) (time - start) / (double) (end - start);
}

void
trace_prefetch_range (const Trace *self, size_t first, size_t end)
{
  if (end - first < SUMMARY_FAN || end >= length_of (self))
    return;
  for (size_t level = 0; level < SUMMARY_LEVELS && first < end; level++) {
    if (end % SUMMARY_FAN != 0) {
      const char *item = level == 0
                           ? stable_array_at (&self->analog->values, sizeof (float), end - 1)
                           : stable_array_at (&self->analog->summaries[level - 1], sizeof (Summary), end - 1);
      const size_t size = level == 0 ? sizeof (float) : sizeof (Summary);
      const char *group = item - (end - 1) % SUMMARY_FAN * size;

      for (size_t byte = 0; byte < SUMMARY_FAN * size; byte += CACHE_LINE)
        __builtin_prefetch (group + byte);
    }
    first >>= SUMMARY_BITS;
    end >>= SUMMARY_BITS;
  }
}

void
trace_value_range (const Trace *self, size_t first, size_t end, double *min, double *max)
{
  Extent extent = { INFINITY, -INFINITY };

  for (size_t level = 0; first < end; level++, first >>= SUMMARY_BITS, end >>= SUMMARY_BITS) {
    while (first < end && (first % SUMMARY_FAN != 0 || level == SUMMARY_LEVELS)) {
      size_t stop = MIN (end, (first | (SUMMARY_FAN - 1)) + 1);
      widen (&extent, self->analog, level, first, stop);
      first = stop;
    }
    if (first < end)
      widen (&extent, self->analog, level, end - end % SUMMARY_FAN, end);
  }
  *min = extent.min;
  *max = extent.max;
}

void
trace_iter_init (TraceIter *iter, const Trace *trace, size_t first)
{
  *iter = (TraceIter){
    .level = LEVEL_X, .trace = trace, .index = first, .end = trace_length (trace), .epoch_end = first
  };
  iter->epoch = find_epoch (trace, first, TIME_NEVER);
}

bool
trace_iter_next (TraceIter *iter)
{
  const Trace *self = iter->trace;

  if (iter->index >= iter->end)
    return false;
  if (iter->index == iter->epoch_end) {
    iter->epoch_start = epoch_at (self, iter->epoch)->start;
    iter->epoch_end = epoch_end (self, iter->epoch++, iter->end);
  }
  iter->time = iter->epoch_start + offset_at (self, iter->index);
  if (self->analog != NULL)
    iter->value = trace_value (self, iter->index);
  else
    iter->level = level_at (self, iter->index);
  iter->index++;
  return true;
}

GArray *
trace_edges (const Trace *self, Level level, SimTime from, SimTime to)
{
  GArray *times = g_array_new (FALSE, FALSE, sizeof (SimTime));
  Level before = trace_level_at (self, from - 1);
  TraceIter iter;

  trace_iter_init (&iter, self, trace_count_until (self, from - 1));
  for (; trace_iter_next (&iter) && iter.time <= to; before = iter.level)
    if (iter.level == level && before == level_not (level))
      g_array_append_val (times, iter.time);
  return times;
}
