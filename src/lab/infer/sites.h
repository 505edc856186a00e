/* Where fields start on a track of an unknown controller, and the bytes that follow. */
#pragma once

#include "coding/cell-train.h"
#include "coding/rll.h"

/* Every code that is tried has two cells to a bit. */
enum { BYTE_CELLS = 16, LONGEST_PATTERN = 8 };

typedef struct {
  Encoding encoding;
  const CellTrain *train;
  guint n_pulses;    /* that are studied */
  GByteArray *cells; /* 1 for a pulse */
  GArray *syncs;     /* Site: the end of each run of equal intervals */
} CellTrack;

/* Intervals that may be a mark. */
typedef struct {
  int n_intervals;
  guint8 intervals[LONGEST_PATTERN];
  int run;          /* as a Mark's */
  bool is_sync_bit; /* MFM that breaks no rule: the first 1 after a sync field is all the mark there is */
  int votes;
} Pattern;

typedef struct {
  guint pulse;
  size_t cell; /* just after an RLL mark or a sync field; the first cell of a standard mark */
  int sync_interval;
  guint sync_pulses;
  Pattern pattern;
  bool is_standard; /* an FM or MFM mark whose bytes' boundaries are known */
} Site;

/* A short field and the long one after it. */
typedef struct {
  Site header, data;
  size_t room; /* bytes from the data field's start to the next pair */
} SitePair;

typedef struct {
  int offset;          /* cells from a site to its first byte */
  const RllCode *code; /* NULL for FM and MFM */
} Framing;

CellTrack *cell_track_new (const CellTrain *train, Encoding encoding);
void cell_track_free (CellTrack *self);

/* Arrays of Sites, one for each guess at the marks, the likeliest first. */
GPtrArray *sites_guess (const CellTrack *track);

/* SitePairs. */
GArray *sites_pair (const CellTrack *track, const GArray *sites);

/* The lowest offset of a Framing; those of the next BYTE_CELLS cells cover every alignment. */
int site_first_offset (const CellTrack *track, const Site *site);

/* Fewer than `length` where the track ends. */
GByteArray *site_read (const CellTrack *track, const Site *site, Framing framing, size_t length);

/* The mark of fields that are framed so. It has no bytes if the FM or MFM byte there cannot be one. */
Mark site_mark (const CellTrack *track, const Site *site, Framing framing);

bool pattern_equal (const Pattern *a, const Pattern *b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (CellTrack, cell_track_free)
