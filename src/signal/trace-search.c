/* The searches that let a painter's cost follow its pixels. */
#include "signal/trace-private.h"

/* Memory is asked for this many steps before it is needed. */
enum { STEPS_AHEAD = 8, WINDOW = 16 };

/* The first entry from `low` up to `high` whose offset reaches `offset`, found by ever longer steps from a guess.
 */
static inline size_t
gallop (const Trace *self, size_t low, size_t high, size_t guess, SimTime offset)
{
  size_t step = 1;

  if (guess < high && offset_at (self, guess) < offset) {
    for (low = guess + 1; low + step <= high && offset_at (self, low + step - 1) < offset; step *= 2)
      low += step;
    high = MIN (high, low + step - 1);
  } else {
    for (high = MIN (guess, high); high >= low + step && offset_at (self, high - step) >= offset; step *= 2)
      high -= step;
    low = high >= low + step ? high - step + 1 : low;
  }
  while (low < high) {
    size_t middle = (low + high) / 2;
    bool before = offset_at (self, middle) < offset;
    low = before ? middle + 1 : low;
    high = before ? high : middle;
  }
  return low;
}

/* Where an offset would fall if an epoch's entries were evenly spread. */
static inline size_t
interpolate (size_t low, size_t high, SimTime offset)
{
  return low + ((high - low) * (size_t) MIN (offset, OFFSET_MASK) >> OFFSET_BITS);
}

size_t
trace_count_until (const Trace *self, SimTime time)
{
  size_t length = length_of (self);
  if (length == 0 || time < epoch_at (self, 0)->start)
    return 0;

  size_t epoch = find_epoch (self, length - 1, time);
  size_t low = epoch_at (self, epoch)->first, high = epoch_end (self, epoch, length);
  SimTime offset = time - epoch_at (self, epoch)->start;
  return offset >= OFFSET_MASK ? high : gallop (self, low, high, interpolate (low, high, offset), offset + 1);
}

/* Asks for the memory around an item. GCC sees no effect in this, and drops any call that it has not inlined. */
__attribute__ ((always_inline)) static inline void
prefetch_near (const StableArray *array, size_t item_size, size_t index, size_t end)
{
  size_t reach = CACHE_LINE / item_size;

  if (index >= reach && index + reach < end) {
    __builtin_prefetch (stable_array_at (array, item_size, index - reach));
    __builtin_prefetch (stable_array_at (array, item_size, index));
    __builtin_prefetch (stable_array_at (array, item_size, index + reach));
  }
}

/* What the count will be some steps after the last of `n` counts, if it goes on as it has. */
static inline size_t
count_ahead (const size_t *counts, size_t n)
{
  return n > STEPS_AHEAD ? 2 * counts[n - 1] - counts[n - 1 - STEPS_AHEAD] : 0;
}

/* As gallop(), but a guess that is near enough is put right by counting, which has no branches to mispredict. */
static inline size_t
search_near (const Trace *self, size_t low, size_t high, size_t guess, SimTime offset)
{
  size_t first = MAX (guess, low + WINDOW / 2) - WINDOW / 2;

  if (guess > low && first + WINDOW <= high && offset >= 0 && offset <= OFFSET_MASK) {
    const guint32 *stamps = &STABLE_AT (&self->stamps, guint32, first);
    guint32 limit = (guint32) offset << LEVEL_BITS, n_before = 0;

    if (in_one_chunk (first, first + WINDOW - 1)) {
      for (int i = 0; i < WINDOW; i++)
        n_before += stamps[i] < limit;
      if (n_before < WINDOW && (n_before > 0 || first == low))
        return first + n_before;
    }
  }
  return gallop (self, low, high, guess, offset);
}

/* Guesses that entries are evenly spread: over an epoch on entering it, and from one time to the next within it. */
void
trace_count_before_each (const Trace *self, const SimTime *times, size_t n_times, size_t *counts)
{
  size_t length = length_of (self), count = 0, stride = 0, high = 0;
  SimTime start = 0, next_start = length > 0 ? epoch_at (self, 0)->start : TIME_NEVER;

  for (size_t i = 0; i < n_times; i++) {
    size_t low = count, guess = count + stride;

    if (times[i] >= next_start) {
      size_t epoch = find_epoch (self, length - 1, times[i]);
      start = epoch_at (self, epoch)->start;
      low = epoch_at (self, epoch)->first;
      high = epoch_end (self, epoch, length);
      next_start = high < length ? epoch_at (self, epoch + 1)->start : TIME_NEVER;
      guess = interpolate (low, high, times[i] - start);
    }
    if (stride > WINDOW)
      prefetch_near (&self->stamps, sizeof (guint32), count_ahead (counts, i), length);
    counts[i] = search_near (self, low, high, guess, times[i] - start);
    stride = i >= STEPS_AHEAD ? (counts[i] - counts[i - STEPS_AHEAD] + STEPS_AHEAD - 1) / STEPS_AHEAD
             : i > 0          ? counts[i] - count
                              : 0;
    count = counts[i];
  }
}

static inline SimTime
block_end (const StableArray *summaries, size_t block)
{
  return STABLE_AT (summaries, Summary, block).last_time;
}

/* The largest summaries of which about three or more fall to a step; 0 if even the smallest are too large. */
static int
choose_level (size_t entries_per_step)
{
  int level = 0;

  while (level < SUMMARY_LEVELS && entries_per_step >> (SUMMARY_BITS * (level + 1)) >= 3)
    level++;
  return level;
}

void
trace_count_roughly (const Trace *self, const SimTime *times, size_t n_times, size_t *counts)
{
  size_t last = n_times - 1, end = trace_count_until (self, times[last] - 1);
  size_t first = MIN (trace_count_until (self, times[0] - 1), end);
  int level = self->analog != NULL && last > 0 ? choose_level ((end - first) / last) : 0,
      bits = SUMMARY_BITS * level;

  if (level == 0) {
    trace_count_before_each (self, times, n_times, counts);
    return;
  }

  const StableArray *summaries = &self->analog->summaries[level - 1];
  size_t block = first >> bits, n_blocks = end >> bits, stride = 0;
  SimTime longest = (times[last] - times[0]) / (SimTime) last / 2;
  counts[0] = first;
  counts[last] = end;
  for (size_t i = 1; i < last; i++) {
    size_t before = block;

    prefetch_near (summaries, sizeof (Summary), count_ahead (counts, i) >> bits, n_blocks);
    for (block = MIN (block + stride, n_blocks); block > before && block_end (summaries, block - 1) >= times[i];)
      block--;
    while (block < n_blocks && block_end (summaries, block) < times[i])
      block++;
    stride = block - before;

    SimTime from = block > 0 ? block_end (summaries, block - 1) : TIME_LONG_AGO;
    SimTime to = block < n_blocks ? block_end (summaries, block) : TIME_LONGEST;
    size_t count = to - from <= longest && block > 0 && block < n_blocks
                     ? (block + (to - times[i] < times[i] - from)) << bits
                     : trace_count_until (self, times[i] - 1);
    counts[i] = CLAMP (count, counts[i - 1], end);
  }
}

typedef struct {
  Digest above;
  Digest flags;
} Sought;

static inline bool
is_sought (Digest digest, Sought sought)
{
  return digest > sought.above || (digest & sought.flags) != 0;
}

/* Passes over the blocks that hold nothing sought. `first` starts a block. */
static size_t
skip_blocks (const Trace *self, size_t first, size_t end, Sought sought)
{
  for (int level = 0; level >= 0 && first < end;) {
    int bits = DIGEST_BITS * (level + 1);
    size_t block = first >> bits;

    if (block >= stable_array_length (&self->digests[level])
        || is_sought (STABLE_AT (&self->digests[level], Digest, block), sought)) {
      level--;
    } else {
      first += (size_t) 1 << bits;
      level += level + 1 < DIGEST_LEVELS && (block + 1) % DIGEST_FAN == 0;
    }
  }
  return first;
}

static size_t
scan_entries (const Trace *self, size_t first, size_t end, Sought sought)
{
  TraceIter iter;

  if (sought.flags != 0) {
    while (first < end && !is_sought (digest_new (0, level_at (self, first)), sought))
      first++;
    return first;
  }
  trace_iter_init (&iter, self, first > 0 ? first - 1 : 0);
  if (first > 0)
    trace_iter_next (&iter);
  for (SimTime before = iter.time; first < end && trace_iter_next (&iter); before = iter.time, first++)
    if (is_sought (digest_new (first > 0 ? iter.time - before : 0, iter.level), sought))
      return first;
  return end;
}

static size_t
find (const Trace *self, size_t first, size_t end, Sought sought)
{
  while (first < end) {
    first = MAX (first, skip_blocks (self, first - first % DIGEST_FAN, end, sought));

    size_t stop = MIN (end, (first | (DIGEST_FAN - 1)) + 1);
    if (first < end && (first = scan_entries (self, first, stop, sought)) < stop)
      return first;
  }
  return end;
}

size_t
trace_find_gap (const Trace *self, size_t first, size_t end, SimTime gap)
{
  return find (self, first, end, (Sought){ digest_new (gap, LEVEL_LOW) | DIGEST_FLAGS, 0 });
}

size_t
trace_find_unknown (const Trace *self, size_t first, size_t end, Level z_or_x)
{
  Sought sought = { G_MAXUINT64, digest_new (0, z_or_x) };
  size_t near = MIN (end, first + WINDOW / 2), found = scan_entries (self, first, near, sought);

  /* Where they are common, one is at hand, and the digests need not be fetched. */
  return found < near ? found : find (self, near, end, sought);
}
