/* Finds a sync field or preamble, then a mark, and turns the cells after it into bits, in FM, MFM or RLL. */
#pragma once

#include "coding/rll.h"

typedef struct {
  RllFramer framer;                           /* its stage, wanted field, mark and lag hold for FM and MFM too */
  guint16 history[LAYOUT_MOST_BYTES / 2 + 1]; /* FM and MFM: the last cells, the newest lowest in the first */
  bool in_data_cell;
} CellReader;

/* It borrows the layout and the code. Call it again to hunt for the next field. */
void cell_reader_start (CellReader *self, const Layout *layout, const RllCode *code);

/* Gives the field's bits that this cell completes. Only the marks of the `wanted` field count. */
BitRun cell_reader_take (CellReader *self, const FieldLayout *wanted, bool pulse);

/* Cells from pulse to pulse before the field's mark. */
int cell_reader_sync_interval (const Layout *layout, const FieldLayout *field);
