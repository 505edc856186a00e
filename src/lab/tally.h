/* What a list of sectors adds up to. */
#pragma once

#include "coding/layout.h"

typedef struct {
  guint n_good;          /* passes, so a sector read twice counts twice */
  GArray *missing;       /* SectorAddress: should have passed the head, but no good header had it */
  GArray *missing_times; /* SimTime: when the header of each of those was due, or TIME_NEVER */
  SimTime longest;       /* of the sectors, which is how long a missing one is taken to last */
  GArray *unread;        /* SectorAddress: passed the head whole, but never with good data */
  bool has_stray;        /* a sector was lost whose address cannot be told */
} Tally;

/* `duration` is the length of the capture. */
Tally *tally_new (const GPtrArray *sectors, const Layout *layout, SimTime duration);
void tally_free (Tally *self);

bool tally_is_complete (const Tally *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Tally, tally_free)
