/* Lining up the times of two sides by their logic edges. An offset is how much later things happen in B than in A.
 */
#pragma once

#include "signal/trace.h"

#include <gio/gio.h>

/* A shift up to this may be a part's delay, rather than a recording that began at another time. */
#define LONGEST_DELAY NS (250)

typedef struct {
  const Trace *a, *b;
  SimTime a_end, b_end;
  SimTime slack; /* how far apart two edges may be, and still be the same one */
  bool is_input;
} AlignPair;

typedef enum {
  ALIGNED_AS_RECORDED,
  ALIGNED_BY_EDGES,
  ALIGNED_BY_ONE_SIGNAL, /* whose own delay is then lost in the offset */
  ALIGNED_NOT_TO_HIDE,   /* everything fits better at `declined`, but that may be a delay */
  ALIGNED_NOWHERE,
} AlignOutcome;

typedef struct {
  AlignOutcome outcome;
  SimTime offset, declined;
} Alignment;

Alignment align_find (const AlignPair *all, guint n_pairs, GCancellable *cancellable);

/* The offset within `reach` of `around` at which one pair fits best, and of equals the nearest. Gives the share of
 * its edges that then meet. */
double align_near (const AlignPair *pair, SimTime around, SimTime reach, SimTime *offset);
