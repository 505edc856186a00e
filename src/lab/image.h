/* A sector image: the payloads in order of cylinder, head and number, with a table of their states beside it. */
#pragma once

#include "coding/layout.h"

typedef struct {
  guint n_sectors;
  guint n_filled; /* with a notice, for want of verified data */
} ImageCount;

/* Of the table: the image's own with ".status.csv" after it. */
char *image_status_path (const char *path);

/* Refuses paths that cannot be written or would replace `input`, so that a long run is not wasted. */
bool image_check_path (const char *path, const char *input, GError **error);

/* Every track that has a good header among `sectors` is written whole. Fails if there is none. */
bool image_write (const char *path, const GPtrArray *sectors, const Layout *layout, ImageCount *count,
                  GError **error);

/* The sectors that a track takes up in an image. `size` is of those that were not found. */
typedef struct {
  int cylinder, head;
  int first, count, size;
} ImageTrack;

/* Describes a track, and gives a new reference to copies of its Sectors, all with good headers. */
typedef GPtrArray *(*ImageFetch) (guint index, ImageTrack *track, const void *data, GError **error);

/* The same for a whole disk, of which only one track is in memory at a time. */
bool image_write_tracks (const char *path, guint n_tracks, ImageFetch fetch, const void *data, ImageCount *count,
                         GError **error);

/* Whether an image of these Sectors would have data at this address. */
bool image_has_data (const GPtrArray *sectors, SectorAddress address);

/* The SectorAddresses whose best verified copies differ. */
GArray *image_conflicts (const GPtrArray *sectors);
