#include "capture/sampler.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum { GROUP_SIZE = 64, BATCH_SIZE = 64 * GROUP_SIZE, USUAL_CHANGES = 4 };

struct LogicSampler {
  size_t unit_size;
  SampleClock clock;
  guint64 count;
  Trace **traces;
  guint8 *watched; /* a sample's mask, repeated so that a group of it can be read from any of its bytes */
};

/* Long division in two steps of a million, so that no product overflows. */
SimTime
sample_time (guint64 index, guint64 rate)
{
  const guint64 million = 1000000;
  guint64 scaled = index % rate * million;
  guint64 microseconds = index / rate * million + scaled / rate;

  return (SimTime) (microseconds * million + (scaled % rate * million + rate / 2) / rate);
}

SampleClock
sample_clock (guint64 rate)
{
  return (SampleClock){ rate, SAMPLER_FASTEST_RATE % rate == 0 ? SAMPLER_FASTEST_RATE / rate : 0 };
}

LogicSampler *
logic_sampler_new (size_t unit_size, guint64 rate)
{
  LogicSampler *self = g_new0 (LogicSampler, 1);

  self->unit_size = unit_size;
  self->clock = sample_clock (rate);
  self->traces = g_new0 (Trace *, unit_size * 8);
  self->watched = g_malloc0 (unit_size + GROUP_SIZE);
  return self;
}

void
logic_sampler_free (LogicSampler *self)
{
  g_free (self->traces);
  g_free (self->watched);
  g_free (self);
}

void
logic_sampler_watch (LogicSampler *self, size_t channel, Trace *trace)
{
  self->traces[channel] = trace;
  for (size_t byte = channel / 8; byte < self->unit_size + GROUP_SIZE; byte += self->unit_size)
    self->watched[byte] |= (guint8) (1U << channel % 8);
}

/* A trace ignores a repeated level, so nothing need be remembered of the block before. */
static bool
store_first_sample (LogicSampler *self, const guint8 *sample)
{
  SimTime time = sample_clock_time (self->clock, self->count);

  for (size_t channel = 0; channel < self->unit_size * 8; channel++)
    if (self->traces[channel] != NULL
        && !trace_append_level (self->traces[channel], time, level_of (sample[channel / 8] >> channel % 8 & 1)))
      return false;
  return true;
}

/* A bit for each byte of a group in which a watched channel differs from one sample earlier. */
static inline guint64
find_changes (const guint8 *group, const guint8 *earlier, const guint8 *watched)
{
  guint64 found = 0;

#ifdef __SSE2__
#pragma GCC unroll 4
  for (size_t i = 0; i < GROUP_SIZE; i += sizeof (__m128i)) {
    __m128i changed =
      (_mm_loadu_si128 ((const void *) (group + i)) ^ _mm_loadu_si128 ((const void *) (earlier + i)))
      & _mm_loadu_si128 ((const void *) (watched + i));
    found |= (guint64) (guint16) ~_mm_movemask_epi8 (_mm_cmpeq_epi8 (changed, _mm_setzero_si128 ())) << i;
  }
#else
  for (size_t i = 0; i < GROUP_SIZE; i++)
    found |= (guint64) (((group[i] ^ earlier[i]) & watched[i]) != 0) << i;
#endif
  return found;
}

/* Lists the places of a group's changes, and gives the list's new end. Edges come too irregularly for a branch to
 * be predicted, so the first few places are written whether there are so many or not. */
static inline guint16 *
list_changes (guint16 *place, guint64 found, size_t start)
{
#pragma GCC unroll 4
  for (int i = 0; i < USUAL_CHANGES; i++, found &= found - 1) {
    *place = (guint16) (start + (size_t) __builtin_ctzll (found | G_GUINT64_CONSTANT (1) << 63));
    place += found != 0;
  }
  for (; found != 0; found &= found - 1)
    *place++ = (guint16) (start + (size_t) __builtin_ctzll (found));
  return place;
}

G_ALWAYS_INLINE static inline bool
store_byte (LogicSampler *self, const guint8 *samples, size_t offset, size_t unit_size)
{
  size_t byte = offset % unit_size;
  guint64 index = self->count + offset / unit_size;

  for (guint changed = (samples[offset] ^ samples[offset - unit_size]) & self->watched[byte]; changed != 0;
       changed &= changed - 1) {
    int bit = __builtin_ctz (changed);
    if (!trace_append_level (self->traces[byte * 8 + bit], sample_clock_time (self->clock, index),
                             level_of (samples[offset] >> bit & 1))) {
      self->count = index;
      return false;
    }
  }
  return true;
}

/* A disk's data line has long runs of edges while the others rest, and those are stored in one go. Gives how many
 * of the changes that took. */
G_ALWAYS_INLINE static inline size_t
store_lone_channel (LogicSampler *self, const guint8 *samples, size_t start, const guint16 *places, size_t count,
                    size_t unit_size)
{
  size_t first = start + places[0], byte = first % unit_size, n_times = 0;
  guint watched = self->watched[byte], changed = (samples[first] ^ samples[first - unit_size]) & watched;
  SampleClock clock = self->clock;
  SimTime times[BATCH_SIZE];

  if ((changed & (changed - 1)) != 0)
    return 0;
  for (guint64 done = self->count; n_times < count; n_times++) {
    size_t offset = start + places[n_times];
    if (offset % unit_size != byte || ((samples[offset] ^ samples[offset - unit_size]) & watched) != changed)
      break;
    times[n_times] = sample_clock_time (clock, done + offset / unit_size);
  }
  return trace_append_edges (self->traces[byte * 8 + __builtin_ctz (changed)], times, n_times);
}

G_ALWAYS_INLINE static inline bool
store_changes (LogicSampler *self, const guint8 *samples, size_t count, size_t unit_size)
{
  size_t offset = unit_size, length = count * unit_size;

  while (offset + GROUP_SIZE <= length) {
    guint16 places[BATCH_SIZE], *end = places;
    size_t start = offset;

    for (; offset + GROUP_SIZE <= MIN (length, start + BATCH_SIZE); offset += GROUP_SIZE)
      end = list_changes (
        end, find_changes (samples + offset, samples + offset - unit_size, self->watched + offset % unit_size),
        offset - start);
    size_t stored =
      end > places ? store_lone_channel (self, samples, start, places, (size_t) (end - places), unit_size) : 0;
    for (const guint16 *place = places + stored; place < end; place++)
      if (!store_byte (self, samples, start + *place, unit_size))
        return false;
  }
  for (; offset < length; offset++)
    if (!store_byte (self, samples, offset, unit_size))
      return false;
  self->count += count;
  return true;
}

bool
logic_sampler_feed (LogicSampler *self, const guint8 *samples, size_t count)
{
  if (count == 0)
    return true;
  if (!store_first_sample (self, samples))
    return false;
  /* As constants, the usual sizes need no division. */
  if (self->unit_size == 1)
    return store_changes (self, samples, count, 1);
  if (self->unit_size == 2)
    return store_changes (self, samples, count, 2);
  return store_changes (self, samples, count, self->unit_size);
}

guint64
logic_sampler_count (const LogicSampler *self)
{
  return self->count;
}

void
logic_sampler_end_early (LogicSampler *self)
{
  for (size_t channel = 0; channel < self->unit_size * 8; channel++)
    if (self->traces[channel] != NULL)
      trace_append_level (self->traces[channel], sample_clock_time (self->clock, self->count), LEVEL_X);
}
