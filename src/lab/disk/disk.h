/* The job of reading a whole disk: any number of captures and flux files' tracks, each run through its own board,
 * and their sectors merged by the addresses in their headers. The order in which they finish changes nothing.
 * Reference counted. Any thread may ask for a summary while another adds or reads. */
#pragma once

#include "capture/flux/flux-table.h"
#include "lab/image.h"
#include "lab/read.h"
#include "lab/run.h"

typedef struct Disk Disk;

typedef enum {
  DISK_SOURCE_WAITING,
  DISK_SOURCE_READ,
  DISK_SOURCE_BLANK,   /* it opened, but had no good header */
  DISK_SOURCE_FAILED,  /* it did not open */
  DISK_SOURCE_SKIPPED, /* a file in a folder that turned out to be no capture */
} DiskSourceState;

/* A capture, or one track of a file. Its texts last as long as the disk. */
typedef struct {
  const char *path;
  const char *name;  /* for the user */
  const char *track; /* the import option that picks it, or NULL */
  bool has_place, is_floppy;
  TrackPlace place;
  bool is_doubtful; /* it is in a folder, and not named like a capture */

  DiskSourceState state;
  const char *message; /* why it gave nothing, or its warnings; may be NULL */
  guint n_passes, n_good;
  bool falls_short; /* it had a board, and that did not give every sector */
  bool was_retried;
  /* The rest are for one that was read. */
  TrackPlace found; /* in most of its headers */
  Encoding encoding;
  double bit_rate;
  const char *layout, *separator;
  guint64 spooled;
} DiskSource;

static inline bool
disk_source_wants_retry (const DiskSource *source)
{
  return source->falls_short && !source->was_retried;
}

/* Makes a board ready to run. It is called from several threads at once. */
typedef Run *(*DiskPrepare) (Document *board, RunOptions options, const void *data, GError **error);

typedef struct {
  ReadOptions read;                                             /* but for its cache */
  bool retries;                                                 /* also takes up the sources that want it */
  guint n_threads;                                              /* 0 for all cores */
  DiskPrepare prepare;                                          /* may be NULL */
  void (*report) (guint n_done, guint n_all, const void *data); /* may be NULL; one thread calls it at a time */
  const void *data;
} DiskOptions;

/* Whether the path is a folder or a file of several tracks. It is quick. */
bool disk_has_several (const char *path);

Disk *disk_new (void);
Disk *disk_ref (Disk *self);
void disk_unref (Disk *self);

/* Adds a capture, a flux file's tracks, or a folder's files, but none that it has already. `track` may be NULL, and
 * otherwise leaves out what is known to be another track. A damaged file is added, to fail when it is read. */
bool disk_add (Disk *self, const char *path, const char *track, GCancellable *cancellable, GError **error);

/* Reads the sources that are waiting. Fails only for bad options, a full temporary folder or when cancelled, and
 * keeps what was read. */
bool disk_read (Disk *self, const DiskOptions *options, GCancellable *cancellable, GError **error);

/* Changes whenever the summary would. */
guint disk_revision (Disk *self);

/* Refuses one of the captures. */
bool disk_check_not_input (Disk *self, const char *path, GError **error);

/* Each pass that the source gave, in time order. */
GPtrArray *disk_source_sectors (Disk *self, const DiskSource *source, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Disk, disk_unref)
