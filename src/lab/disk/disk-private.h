/* What the files of the disk job share. */
#pragma once

#include "base/i18n.h"
#include "lab/disk/disk-summary.h"
#include "lab/disk/spool.h"

enum { DIGEST_SIZE = 16 };

/* The best copy so far of one address. */
typedef struct {
  int number, size;
  SectorStatus status;
  bool conflicts;
  guint source;
  guint64 best, rival; /* in the spool; the rival is a verified copy that differs */
  guint8 digest[DIGEST_SIZE];
} MergedSlot;

/* A track as the headers name it. */
typedef struct {
  TrackPlace place;
  GArray *slots;       /* MergedSlot, by number; never empty */
  int first, end;      /* the numbers that were found, from where its layouts begin */
  int count;           /* the most that its layouts expect */
  guint source, merit; /* of the source that gave most of it */
  bool is_vouched;     /* by a source that does not say where the head was */
} MergedTrack;

typedef struct {
  Diagnostic diagnostic;
  guint source;
} MergedDiagnostic;

struct Disk {
  Spool spool;
  GMutex lock; /* for the rest */
  guint revision;
  GStringChunk *texts;
  GHashTable *files;   /* that have been added, by device, inode and time of change */
  GPtrArray *tables;   /* FluxTable, held for speed */
  GArray *sources;     /* DiskSource */
  GPtrArray *warnings; /* on whole files */
  GTree *tracks;       /* MergedTrack by its place */
  GTree *diagnostics;  /* MergedDiagnostic by kind, part and pin */
};

/* These need the lock. */
const char *disk_keep_text (Disk *self, const char *text);
void disk_merge_sectors (Disk *self, guint index, const GPtrArray *sectors, const GArray *offsets,
                         const Layout *layout);
void disk_merge_diagnostics (Disk *self, guint source, const GPtrArray *diagnostics);
