/* What instruments note above or beside a table, such as “Sample Rate,1e8” or “; Samplerate: 100 MHz”. */
#pragma once

#include "capture/text/csv-label.h"

/* All zeros is nothing known. */
typedef struct {
  double rate;
  guint64 n_rows;
  CsvUnit time_unit, value_unit;
  GPtrArray *names;   /* of the channels, in order */
  bool has_old_names; /* set at a new line, whose names then replace them */
  bool is_sigrok;
  bool interval_lacks_unit; /* the one that gave the rate */
  bool may_group_by_point;  /* set beforehand, unless the table has decimal points */
} CsvSettings;

/* Says whether it found a setting. A comment is taken whole, since it may hold the separator. */
bool csv_settings_read_comment (CsvSettings *self, const char *line);
void csv_settings_read_cells (CsvSettings *self, const GPtrArray *cells, guint column);

/* Once all are read: an interval with no unit is in that of the times. */
void csv_settings_finish (CsvSettings *self);

/* Whether the text is the name of a setting, or is one with its value. */
bool csv_is_setting (const char *text);

void csv_settings_clear (CsvSettings *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (CsvSettings, csv_settings_clear)
