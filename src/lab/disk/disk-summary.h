/* What a disk adds up to at one moment: the tracks of its image, and the state of each sector. Immutable. */
#pragma once

#include "lab/disk/disk.h"

/* From best to worst. */
typedef enum {
  SLOT_GOOD,
  SLOT_CORRECTED,
  SLOT_WAITING,
  SLOT_MISSING,
  SLOT_UNREAD,
  SLOT_CONFLICT,
  N_SLOT_STATES
} SlotState;

typedef struct {
  ImageTrack shape;
  guint8 *slots; /* a SlotState for each sector of the shape */
  SlotState worst;
  guint n_verified;
  int source; /* that gave most of it, or that should have; or -1 */
  bool source_failed;
} DiskTrack;

typedef struct {
  Disk *disk;
  GArray *sources;        /* DiskSource */
  GArray *tracks;         /* DiskTrack, in the image's order, with none left out between the first and the last */
  TrackPlace first, last; /* the lowest cylinder and head, and the highest */
  GPtrArray *warnings;
  GPtrArray *diagnostics; /* Diagnostic: the first of each kind at each pin, counted over all sources */
  guint n_slots[N_SLOT_STATES];
  guint n_needed;          /* tracks */
  guint n_waiting;         /* sources */
  guint n_lost;            /* sources that gave nothing, and of which it is not known what they should have */
  const DiskSource *usual; /* one with the commonest layout; NULL if no sector was found */
} DiskSummary;

DiskSummary *disk_summarise (Disk *disk);
void disk_summary_free (DiskSummary *self);

bool disk_summary_is_complete (const DiskSummary *self);

/* An index into the tracks, or -1. */
int disk_summary_find (const DiskSummary *self, TrackPlace place);

static inline const DiskTrack *
disk_summary_track (const DiskSummary *self, guint index)
{
  return &g_array_index (self->tracks, DiskTrack, index);
}

static inline const DiskSource *
disk_summary_source (const DiskSummary *self, guint index)
{
  return &g_array_index (self->sources, DiskSource, index);
}

static inline bool
disk_track_is_needed (const DiskTrack *track)
{
  return track->worst > SLOT_WAITING;
}

/* Such as "Sectors 2, 7–9 have no good copy. Sector 4 is missing.". */
char *disk_track_describe (const DiskTrack *track);

/* Its code, rate, layout and extent; and how much of it has been gained and what is still needed. */
char *disk_summary_describe_kind (const DiskSummary *self);
char *disk_summary_describe_count (const DiskSummary *self);

/* What it gave, and its message. */
char *disk_source_describe (const DiskSource *source);

/* These two are for when the disk is not being read. */
bool disk_write_image (const DiskSummary *self, const char *path, ImageCount *count, GError **error);

/* Every reading of the sectors that lack verified data, as unverified_save() writes them. */
bool disk_save_unverified (const DiskSummary *self, const char *folder, GHashTable *paths, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (DiskSummary, disk_summary_free)
