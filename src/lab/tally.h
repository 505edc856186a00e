/* What a list of sectors adds up to. */
#pragma once

#include "coding/layout.h"

/* When a missing sector was due. It is taken to last as long as the longest that came. */
typedef struct {
  SectorAddress address;
  SimTime from, to; /* TIME_NEVER if that is not known */
} MissingPlace;

typedef struct {
  guint n_good;           /* passes, so a sector read twice counts twice */
  GArray *missing;        /* SectorAddress: should have passed the head, but no good header had it */
  GArray *missing_places; /* MissingPlace, for each of those */
  GArray *unread;         /* SectorAddress: passed the head whole, but never with good data */
  bool has_stray;         /* a sector was lost whose address cannot be told */
} Tally;

/* `duration` is the length of the capture. */
Tally *tally_new (const GPtrArray *sectors, const Layout *layout, SimTime duration);
void tally_free (Tally *self);

bool tally_is_complete (const Tally *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Tally, tally_free)
