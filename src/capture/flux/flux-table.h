/* Which tracks a flux file holds. */
#pragma once

#include "capture/capture.h"

/* Where the head was. The sectors' headers may say otherwise. */
typedef struct {
  int cylinder, head;
} TrackPlace;

typedef struct {
  TrackPlace place;
  guint64 offset; /* in the file, or beyond its end if it was cut off */
} FluxRecord;

typedef struct {
  CaptureFormat format;
  GArray *records;     /* FluxRecord, in order of place. A track that was read again has several. */
  GArray *places;      /* TrackPlace, each once */
  GPtrArray *warnings; /* on the file as a whole */
} FluxTable;

/* Whether it is a plain file whose table lists more than one track. It reads only a few bytes. */
bool flux_has_several_tracks (const char *path);

/* NULL with no error for a file of a kind that has no table. While the table is held, loading a track does not go
 * through the whole file again. */
FluxTable *flux_table_open (const char *path, GCancellable *cancellable, GError **error);
void flux_table_unref (FluxTable *self);

int track_place_compare (TrackPlace a, TrackPlace b);

/* As the track option has it: "39.1". */
char *track_place_format (TrackPlace place);
bool track_place_parse (const char *text, TrackPlace *place, GError **error);

/* A KryoFlux stream does not say which track it is, but its name ends like "39.1.raw". */
bool track_place_from_name (const char *path, TrackPlace *place);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (FluxTable, flux_table_unref)
