/* What is known so far of a track, under one guess at its marks. */
#pragma once

#include "coding/crc-solve.h"
#include "lab/infer/sites.h"

#include <gio/gio.h>

/* The first thing that a study could not find, in the order of the work. */
typedef enum {
  LACKS_SYNC,
  LACKS_MARKS,
  LACKS_PAIRS,
  LACKS_SECTORS,
  LACKS_NUMBER,
  LACKS_HEADER_CHECK,
  LACKS_POLARITY,
  LACKS_DATA_CHECK,
  LACKS_ALIGNMENT,
  LACKS_DISTINCTION,
  LACKS_CONFIRMATION,
  LACKS_NOTHING,
} Lack;

enum { FEWEST_CONFIRMING = 3, SMALLEST_SECTOR = 128 };

typedef struct {
  Framing framing;
  GPtrArray *fields; /* GByteArray: one for each pair, with any FM or MFM mark */
  CrcSolution check;
} FieldStudy;

typedef struct {
  const CellTrack *track;
  GCancellable *cancellable;
  GArray *sites, *pairs;
  Lack lack;
  Layout layout; /* a draft that owns nothing */
  RllCode code;
  FieldStudy header, data;
  size_t number_at; /* the header's byte that counts */
  size_t room;      /* bytes from a data field's start to the next header */
  int n_payloads;   /* that differ */
  int n_confirming;
  GString *caveats; /* sentences on what is assumed, each after a space */
} Study;

/* Sets the draft's RLL code; table 0 is the commonest. Does nothing for FM and MFM. */
void study_choose_table (Study *self, int table, bool inverted);

/* Each of these moves `lack` on as far as it gets. */
void study_solve_headers (Study *self);
void study_solve_data (Study *self);

/* Where several polynomials fit the headers, prefers the data's. */
void study_review_headers (Study *self);

/* Gives the headers' bits their roles, once the sector size is known. */
void study_arrange_headers (Study *study);

char *study_account (const Study *self);

static inline const SitePair *
study_pair (const Study *self, guint index)
{
  return &g_array_index (self->pairs, SitePair, index);
}

static inline bool
field_study_holds (const FieldStudy *self, guint index)
{
  return self->check.holding >> index & 1;
}

static inline const guint8 *
field_study_bytes (const FieldStudy *self, guint index)
{
  return ((const GByteArray *) self->fields->pdata[index])->data;
}

static inline guint
field_study_first_holding (const FieldStudy *self)
{
  return (guint) __builtin_ctzll (self->check.holding);
}

/* The headers or the data fields of every pair. FM and MFM are framed from the first byte of the mark. */
FieldStudy study_read_fields (const Study *self, bool of_data, Framing framing, size_t length);

/* Keeps `other` in place of `self` if it `is_better`, and frees the loser. */
void field_study_choose (FieldStudy *self, FieldStudy *other, bool is_better);

/* How many of a field's first bytes are its mark. */
size_t study_mark_length (const Study *self, bool of_data, Framing framing);

/* Fixes or ignores the byte that comes `index` bytes after the mark. */
void form_set_byte (FieldForm *form, size_t index, guint8 value, bool is_fixed);
