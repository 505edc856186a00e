/* Turns bits, marks and preambles into the cells that a layout's code gives them, in FM, MFM or RLL. */
#pragma once

#include "coding/rll.h"

/* An RLL mark runs into the code words after it, so it is written together with this many of the field's bits. */
enum { CELL_WRITER_OPENING_BITS = 16 };

typedef struct {
  const Layout *layout;
  RllCode code;      /* of FM and MFM, only the rate and the limits */
  GByteArray *cells; /* 1 for a pulse, and otherwise 0. The owner may take cells away. */
  int since_pulse;   /* empty cells since the last pulse */
  BitRun pending;
} CellWriter;

/* Refuses a bad code table. It borrows the layout. Clear it even after a failure. */
bool cell_writer_init (CellWriter *self, const Layout *layout, GError **error);
void cell_writer_clear (CellWriter *self);

/* The lowest `count` bits, from the highest. */
void cell_writer_put_bits (CellWriter *self, unsigned bits, int count);

/* Cells as they are, for an FM or MFM mark. */
void cell_writer_put_cells (CellWriter *self, BitRun cells);

/* RLL: finishes the last code word with zeros. */
void cell_writer_flush (CellWriter *self);

/* RLL: one more interval of the field's preamble. */
void cell_writer_put_preamble (CellWriter *self, const FieldLayout *field);

/* RLL, after a preamble: the mark, then the first bits that follow the bytes which it implies. False, with nothing
 * written, if a field with this mark cannot begin with those bits. */
bool cell_writer_open_field (CellWriter *self, const FieldLayout *field, const Mark *mark, guint16 first_bits);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (CellWriter, cell_writer_clear)
