/* Turns evenly spaced samples into times and edges. */
#pragma once

#include "signal/trace.h"

#include <string.h>

#define SAMPLER_FASTEST_RATE G_GUINT64_CONSTANT (1000000000000)

/* To the nearest picosecond, however late the sample. The result must not exceed TIME_LONGEST. */
SimTime sample_time (guint64 index, guint64 rate);

/* The same, but quicker for many samples. */
typedef struct {
  guint64 rate;
  guint64 period; /* 0 unless it is a whole number of picoseconds */
} SampleClock;

SampleClock sample_clock (guint64 rate);

static inline SimTime
sample_clock_time (SampleClock clock, guint64 index)
{
  return clock.period != 0 ? (SimTime) (index * clock.period) : sample_time (index, clock.rate);
}

/* Up to eight bytes, the first one lowest. */
static inline guint64
sample_load_word (const guint8 *bytes, size_t size)
{
  guint64 word = 0;

  memcpy (&word, bytes, size);
  return GUINT64_FROM_LE (word);
}

typedef struct LogicSampler LogicSampler;

/* A sample has `unit_size` bytes, and channel N is bit N % 8 of byte N / 8. */
LogicSampler *logic_sampler_new (size_t unit_size, guint64 rate);
void logic_sampler_free (LogicSampler *self);

/* The trace is borrowed. Channels that are not watched are ignored. */
void logic_sampler_watch (LogicSampler *self, size_t channel, Trace *trace);

/* Takes the next samples. False once the traces' budget is spent. */
bool logic_sampler_feed (LogicSampler *self, const guint8 *samples, size_t count);

/* How many samples have been stored whole. */
guint64 logic_sampler_count (const LogicSampler *self);

/* Makes every channel unknown after its last sample. */
void logic_sampler_end_early (LogicSampler *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (LogicSampler, logic_sampler_free)
