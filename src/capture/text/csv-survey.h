/* A first pass over a whole table. A column's kind, and what its times mean, can hang on any row. */
#pragma once

#include "capture/text/csv-layout.h"

typedef enum { HOLDS_NOTHING, HOLDS_LEVELS, HOLDS_BITS, HOLDS_NUMBERS } Content;

/* Cells of one sort in a column. */
typedef struct {
  guint64 count, first_line;
} Sighting;

typedef struct {
  /* Of a channel. */
  Content content;
  TraceKind shape;
  CsvUnit unit;
  int n_bits;
  Sighting levels, numbers, bits, blanks, missing, texts;
  char *first_text;
  bool has_mark, has_gap;

  /* Of a clock. */
  CsvCell first, last;
  guint64 n_times;
  double last_value, least_step;
  bool needs_unit, has_repeat;
} ColumnSurvey;

typedef struct {
  ColumnSurvey *columns;
  guint n_columns;
  guint64 n_rows;
} CsvSurvey;

/* Adds the warnings of what is missing or left out. */
bool csv_survey_make (CsvSurvey *self, const CsvLayout *layout, Import *import, FILE *stream, GError **error);
void csv_survey_clear (CsvSurvey *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (CsvSurvey, csv_survey_clear)
