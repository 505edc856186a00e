/* How a trace is stored, for trace.c and trace-search.c. */
#pragma once

#include "signal/stable-array.h"
#include "signal/trace.h"

/* A stamp holds a level and the low bits of a time. The high bits are stored once for each epoch of about 1 ms
 * that has entries, so stamps keep a fixed size and can be searched directly. */
enum { OFFSET_BITS = 30, SUMMARY_BITS = 4, SUMMARY_FAN = 16, SUMMARY_LEVELS = 6 };

enum { CACHE_LINE = 64 };

#define OFFSET_MASK ((INT64_C (1) << OFFSET_BITS) - 1)

typedef struct {
  SimTime start;
  size_t first;
} Epoch;

typedef struct {
  float min, max;
} Extent;

typedef struct {
  Extent extent;
  SimTime last_time;
} Summary;

typedef struct {
  StableArray values;
  StableArray summaries[SUMMARY_LEVELS]; /* each item covers 16 of the level below */
} AnalogStore;

/* A digest of logic entries: the longest gap before any of them, shifted over a flag each for Z and X. */
typedef guint64 Digest;

enum { DIGEST_Z = 1, DIGEST_X = 2, DIGEST_FLAGS = 3, DIGEST_FLAG_BITS = 2 };

enum { DIGEST_BITS = 5, DIGEST_FAN = 32, DIGEST_LEVELS = 4 };

struct Trace {
  TraceKind kind;
  Unit unit;
  int last_level;
  SimTime epoch_start;
  SimTime last_time;
  Digest pending; /* of the entries since the last one stored */
  TraceBudget *budget;
  AnalogStore *analog;
  StableArray stamps; /* published last, so that a reader finds everything that a stamp implies */
  StableArray epochs;
  StableArray digests[DIGEST_LEVELS]; /* each item covers 32 of the level below */
};

/* Whether two items of a stable array, and so all between them, lie side by side in memory. */
static inline bool
in_one_chunk (size_t first, size_t last)
{
  size_t place = first + (1 << STABLE_FIRST_BITS);

  return (place ^ (last + (1 << STABLE_FIRST_BITS))) < place;
}

static inline size_t
length_of (const Trace *self)
{
  return stable_array_length (&self->stamps);
}

static inline Level
level_at (const Trace *self, size_t index)
{
  return (Level) (STABLE_AT (&self->stamps, guint32, index) & LEVEL_MASK);
}

static inline const Epoch *
epoch_at (const Trace *self, size_t index)
{
  return &STABLE_AT (&self->epochs, Epoch, index);
}

/* The last epoch that begins at or before both `index` and `time`; the first if there is none. */
static inline size_t
find_epoch (const Trace *self, size_t index, SimTime time)
{
  size_t low = 0, high = stable_array_length (&self->epochs);

  /* A busy trace has entries in every epoch, which spares it the search. */
  if (high > 1 && time >= epoch_at (self, 0)->start) {
    size_t guess = ((size_t) time - (size_t) epoch_at (self, 0)->start) >> OFFSET_BITS;
    if (guess < high && epoch_at (self, guess)->first <= index && epoch_at (self, guess)->start <= time)
      return guess;
  }
  while (high - low > 1) {
    size_t middle = (low + high) / 2;
    const Epoch *epoch = epoch_at (self, middle);
    if (epoch->first <= index && epoch->start <= time)
      low = middle;
    else
      high = middle;
  }
  return low;
}

static inline size_t
epoch_end (const Trace *self, size_t epoch, size_t length)
{
  return epoch + 1 < stable_array_length (&self->epochs) ? MIN (epoch_at (self, epoch + 1)->first, length) : length;
}

static inline SimTime
offset_at (const Trace *self, size_t index)
{
  return STABLE_AT (&self->stamps, guint32, index) >> LEVEL_BITS;
}

static inline Digest
digest_new (SimTime gap, Level level)
{
  return (Digest) gap << DIGEST_FLAG_BITS | (level == LEVEL_Z ? DIGEST_Z : 0) | (level == LEVEL_X ? DIGEST_X : 0);
}

static inline Digest
digest_join (Digest a, Digest b)
{
  return MAX (a, b) | ((a | b) & DIGEST_FLAGS);
}
