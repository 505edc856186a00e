/* What each column of a table is, as far as its first lines tell. */
#pragma once

#include "capture/text/csv-cell.h"
#include "capture/text/csv-settings.h"
#include "capture/text/text-source.h"

typedef enum { COLUMN_UNUSED, COLUMN_CHANNEL, COLUMN_TIME, COLUMN_SAMPLE_NUMBER } ColumnRole;

enum { NO_CLOCK = G_MAXINT };

typedef struct {
  ColumnRole role;
  CsvLabel label;
  bool is_named;
  bool starts_with_value;
  guint clock; /* of a channel: the column that gives its times, or NO_CLOCK if its rows are samples */
} CsvColumn;

/* Which numbers a decimal comma has split, where commas also separate. */
typedef enum { SPLIT_NONE, SPLIT_TIMES, SPLIT_ANY } SplitNumbers;

typedef struct {
  char separator;
  Marks marks;
  SplitNumbers split;
  guint64 first_line;
  CsvColumn *columns;
  guint n_columns;
  guint least_cells; /* in a whole row */
  guint clock, n_clocks;
  bool is_own;
  CsvSettings settings;
} CsvLayout;

bool csv_layout_read (CsvLayout *self, const Import *import, FILE *stream, GError **error);
void csv_layout_clear (CsvLayout *self);

/* Whether the cells of a row from `first` on are all levels. */
bool csv_are_levels (const GPtrArray *cells, guint first);
bool csv_ask_split_numbers (GError **error);
bool csv_fail_too_wide (GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (CsvLayout, csv_layout_clear)
