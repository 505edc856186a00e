/* Turns evenly spaced samples into times and edges. */
#pragma once

#include "signal/trace.h"

#define SAMPLER_FASTEST_RATE G_GUINT64_CONSTANT (1000000000000)

/* To the nearest picosecond, however late the sample. The result must not exceed TIME_LONGEST. */
SimTime sample_time (guint64 index, guint64 rate);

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
