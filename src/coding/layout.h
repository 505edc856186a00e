/* A track layout: how one family of controllers arranges marks, headers, gaps and checks. data/manual/layouts.md
 * describes the file. Immutable and reference counted. */
#pragma once

#include "base/error.h"
#include "coding/crc.h"
#include "coding/sector.h"

enum { LAYOUT_MOST_BYTES = 16, LAYOUT_MOST_FORMS = 4, LAYOUT_MOST_WORDS = 16, LAYOUT_LARGEST_SECTOR = 16384 };

typedef enum { ENCODING_FM, ENCODING_MFM, ENCODING_RLL } Encoding;

extern const char *const encoding_names[];

typedef struct {
  int length;
  guint8 at[LAYOUT_MOST_BYTES];
} ShortBytes;

/* What breaks the code's rules at the start of a field, so that a reader can find the bytes' boundaries. */
typedef struct {
  ShortBytes bytes; /* that the mark stands for; they count as the field's first */
  ShortBytes cells; /* FM and MFM: 16 cells for each of those bytes */
  int n_intervals;
  int intervals[LAYOUT_MOST_BYTES]; /* RLL: cells from pulse to pulse */
  int run;                          /* RLL: any number of intervals of this length follow; 0 for none */
  int resume; /* RLL: code words start this many cells after the cell that follows the last pulse */
  int drop;   /* RLL: data bits to drop before the first whole byte */
} Mark;

typedef enum { BIT_FIXED, BIT_IGNORED, BIT_CYLINDER, BIT_HEAD, BIT_SECTOR, BIT_SIZE, BIT_BAD_BLOCK } BitRole;

typedef struct {
  guint8 role; /* a BitRole */
  guint8 place;
  bool inverted; /* or, of a fixed bit, its value */
} FieldBit;

/* One way that a field can begin: its mark, and the bytes from there to the payload or the check. */
typedef struct {
  Mark mark;
  int n_bytes;
  FieldBit bits[LAYOUT_MOST_BYTES * 8];
  bool deleted;
} FieldForm;

typedef struct {
  int n_forms;
  FieldForm forms[LAYOUT_MOST_FORMS]; /* the first is the one that is written */
  Crc check;
  int unchecked;     /* bytes at the start that the check leaves out */
  int sync_bytes;    /* before the mark */
  int sync_interval; /* RLL: cells between the preamble's pulses */
  int pad_bytes;     /* zeros after the check */
  int gap_bytes;     /* after those */
} FieldLayout;

typedef struct {
  char bits[9], cells[17];
} CodeWord;

typedef struct {
  char *name;
  char *title;
  Encoding encoding;
  double bit_rate;
  double rpm;
  int n_words; /* of an RLL code */
  CodeWord words[LAYOUT_MOST_WORDS];
  bool data_inverted;

  int sector_count, first_sector, sector_size;
  int n_spares;
  int spares[LAYOUT_MOST_BYTES]; /* numbers of sectors that are outside the count */
  int n_sizes;
  int sizes[LAYOUT_MOST_BYTES]; /* by the header's size code */

  int gap_byte;
  int index_gap_bytes;
  int data_within_bytes; /* from the header's end to the data field's mark */
  FieldLayout header, data;
} Layout;

/* A shipped layout by its name, a whole one as text, or else a file, relative to `folder`. */
Layout *layout_open (const char *name_or_path, const char *folder, GError **error);
Layout *layout_parse (GBytes *bytes, GError **error);
Layout *layout_ref (Layout *self);
void layout_unref (Layout *self);

/* Another layout that starts out the same, to be changed before it is shared. */
Layout *layout_copy (const Layout *self);

/* Whether it is MFM, and every byte of every mark has these cells. */
bool layout_has_only_mark (const Layout *self, guint16 cells);
bool layout_is_spare (const Layout *self, int number);

static inline guint16
mark_cells_at (const Mark *mark, int byte)
{
  return (guint16) (mark->cells.at[2 * byte] << 8 | mark->cells.at[2 * byte + 1]);
}

/* Whether a parameter's text is a whole layout, and not its name or its file's. */
bool layout_is_inline (const char *text);

GStrv layout_list_shipped (void);
bool layout_is_shipped (const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Layout, layout_unref)
