/* The sectors of a run in the order in which they passed the head, with the missing ones in their places. It grows
 * with the run, at a cost that follows what is new. The recording says nothing of a sector that a retry read. */
#pragma once

#include "lab/cause.h"
#include "lab/tally.h"

typedef struct {
  Sector *sector;        /* NULL for one that is missing */
  SectorAddress address; /* means nothing after a bad header */
  SimTime from, to;      /* TIME_NEVER for a missing one whose place cannot be told */
  guint pass;            /* counts the passes of one address from 1; 0 without a good header */
  PulseMargin margin;
} SurveyEntry;

typedef struct {
  Recording *recording;
  Evidence evidence;
  GArray *entries;    /* SurveyEntry */
  GPtrArray *sectors; /* the entries' Sectors */
  GHashTable *newest; /* the latest pass of each address */
  PulseMargin least;  /* of all entries */
  SimTime revolution; /* measured between two passes of a sector; 0 until one has come round */
} Survey;

Survey *survey_new (Recording *recording);
void survey_free (Survey *self);

/* Takes the recording's Sectors as they now are. Both give how many entries at the start are as they were. */
guint survey_update (Survey *self, const GPtrArray *sectors);
guint survey_add_missing (Survey *self, const Tally *tally);

static inline const SurveyEntry *
survey_entry (const Survey *self, guint index)
{
  return &g_array_index (self->entries, SurveyEntry, index);
}

/* How many entries start at or before `time`. */
guint survey_count_until (const Survey *self, SimTime time);

/* The entry that is passing the head, from its first sync field on; -1 for none. */
int survey_find (const Survey *self, SimTime time);

/* The entry to show first: one that failed, or else one that holds more than filler; -1 if there are none. */
int survey_most_telling (const Survey *self);

guint survey_count_passes (const Survey *self, const SurveyEntry *entry);
Cause survey_cause (const Survey *self, const SurveyEntry *entry);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Survey, survey_free)
