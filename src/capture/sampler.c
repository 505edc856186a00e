#include "capture/sampler.h"

#include <string.h>

enum { WORD_SIZE = sizeof (guint64) };

struct LogicSampler {
  size_t unit_size;
  guint64 rate, count;
  guint64 period; /* 0 unless it is a whole number of picoseconds */
  Trace **traces;
  guint8 *watched; /* a sample's mask, repeated so that a word of it can be read from any of its bytes */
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

LogicSampler *
logic_sampler_new (size_t unit_size, guint64 rate)
{
  LogicSampler *self = g_new0 (LogicSampler, 1);

  self->unit_size = unit_size;
  self->rate = rate;
  self->period = SAMPLER_FASTEST_RATE % rate == 0 ? SAMPLER_FASTEST_RATE / rate : 0;
  self->traces = g_new0 (Trace *, unit_size * 8);
  self->watched = g_malloc0 (unit_size + WORD_SIZE);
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
  for (size_t byte = channel / 8; byte < self->unit_size + WORD_SIZE; byte += self->unit_size)
    self->watched[byte] |= (guint8) (1U << channel % 8);
}

static inline SimTime
time_of (const LogicSampler *self, guint64 index)
{
  return self->period != 0 ? (SimTime) (index * self->period) : sample_time (index, self->rate);
}

static inline guint64
load_word (const guint8 *bytes, size_t size)
{
  guint64 word = 0;

  memcpy (&word, bytes, size);
  return GUINT64_FROM_LE (word);
}

/* A trace ignores a repeated level, so nothing need be remembered of the block before. */
static bool
store_first_sample (LogicSampler *self, const guint8 *sample)
{
  SimTime time = time_of (self, self->count);

  for (size_t channel = 0; channel < self->unit_size * 8; channel++)
    if (self->traces[channel] != NULL
        && !trace_append_level (self->traces[channel], time, level_of (sample[channel / 8] >> channel % 8 & 1)))
      return false;
  return true;
}

/* Compares `size` bytes at `offset` with those one sample earlier. `phase` is the offset within a sample. */
static inline bool
store_changes (LogicSampler *self, const guint8 *samples, size_t offset, size_t phase, size_t size)
{
  guint64 word = load_word (samples + offset, size);
  guint64 changed =
    (word ^ load_word (samples + offset - self->unit_size, size)) & load_word (self->watched + phase, size);

  for (; changed != 0; changed &= changed - 1) {
    size_t bit = (size_t) __builtin_ctzll (changed), place = offset * 8 + bit;
    size_t sample_bits = self->unit_size * 8;
    guint64 index = self->count + place / sample_bits;
    if (!trace_append_level (self->traces[place % sample_bits], time_of (self, index),
                             level_of (word >> bit & 1))) {
      self->count = index;
      return false;
    }
  }
  return true;
}

bool
logic_sampler_feed (LogicSampler *self, const guint8 *samples, size_t count)
{
  size_t unit_size = self->unit_size, length = count * unit_size, phase_step = WORD_SIZE % unit_size;
  size_t offset = unit_size, phase = 0;

  if (count == 0)
    return true;
  if (!store_first_sample (self, samples))
    return false;
  for (; offset + WORD_SIZE <= length; offset += WORD_SIZE) {
    if (!store_changes (self, samples, offset, phase, WORD_SIZE))
      return false;
    phase += phase_step;
    if (phase >= unit_size)
      phase -= unit_size;
  }
  if (!store_changes (self, samples, offset, phase, length - offset))
    return false;
  self->count += count;
  return true;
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
      trace_append_level (self->traces[channel], time_of (self, self->count), LEVEL_X);
}
