/* What the readers of flux files share. */
#pragma once

#include "base/i18n.h"
#include "capture/flux/flux-table.h"
#include "capture/flux/flux.h"

/* Far beyond any track, and a bound on what a damaged length can ask for. */
enum { FLUX_LONGEST_TRACK = 256 << 20 };

typedef struct {
  FILE *stream;
  guint64 size;
  GCancellable *cancellable;
  Progress *progress;
  bool glances; /* a scan need only tell one track from several */
} FluxFile;

/* Gives how many bytes were there. */
size_t flux_file_read (const FluxFile *self, guint64 offset, void *bytes, size_t length);

/* As many of them as the file has. */
GBytes *flux_file_load (const FluxFile *self, guint64 offset, guint64 length, GError **error);

static inline guint32
little_endian (const guint8 *bytes, int count)
{
  guint32 value = 0;

  while (count-- > 0)
    value = value << 8 | bytes[count];
  return value;
}

/* These add a table's records, in any order, and its warnings. */
bool scp_scan (FluxTable *table, const FluxFile *file, GError **error);
bool tr_scan (FluxTable *table, const FluxFile *file, GError **error);

/* The FluxRecords of the track that the options choose, or else of the first. Passes on the table's warnings. */
GArray *flux_choose_track (Import *import, const FluxFile *file, GError **error);

/* Turns the times between flux transitions into a drive's read pulses. */
typedef struct {
  Import *import;
  Trace *data;
  GArray *indexes; /* SimTime */
  double tick;     /* in ps */
  SimTime width;
  guint64 ticks; /* so far */
  SimTime last_pulse;
  bool is_full; /* of what the budget allows */
} FluxTrain;

void flux_train_init (FluxTrain *self, Import *import, double tick_rate, SimTime width);
void flux_train_clear (FluxTrain *self);
SimTime flux_train_time (const FluxTrain *self, guint64 ticks);

/* For a message. */
char *flux_train_now (const FluxTrain *self);

/* A transition this long after `ticks`. */
void flux_train_pulse (FluxTrain *self, guint32 ticks);
void flux_train_index (FluxTrain *self, SimTime time);

/* Gives the capture its channels, rate and duration. Fails if cancelled. */
bool flux_train_finish (FluxTrain *self, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (FluxTrain, flux_train_clear)
