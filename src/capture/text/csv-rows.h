/* Walks a table's rows of values, refusing those that do not fit its layout. */
#pragma once

#include "capture/text/csv-layout.h"
#include "capture/text/csv-lines.h"

typedef struct {
  /* The row. The cells of unused columns are not filled in. */
  CsvCell *cells;
  guint n_cells; /* 0 after the last row */
  GPtrArray *texts;
  CsvLines lines;

  guint64 cut_line; /* an unfinished last row that was left out, or 0 */
  const CsvLayout *layout;
} CsvRows;

bool csv_rows_open (CsvRows *self, const CsvLayout *layout, const Import *import, FILE *stream, ProgressSpan span,
                    GError **error);
void csv_rows_clear (CsvRows *self);

/* The errors name the line. Every channel that has a value in the row has a time. */
bool csv_rows_next (CsvRows *self, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (CsvRows, csv_rows_clear)
