#include "capture/text/csv-layout.h"

#include "base/i18n.h"
#include "capture/text/csv-head.h"

#include <string.h>

enum { MOST_SETTINGS_BESIDE = 40, MOST_SETTINGS_IN_ROW = 256 };

static const GPtrArray *
value_row (const CsvHead *head, guint index)
{
  const CsvHeadLine *line = csv_head_line (head, index);
  return csv_is_comment (line->text, head->separator) ? NULL : line->cells;
}

static bool
read_head (CsvHead *head, const Import *import, FILE *stream, GError **error)
{
  g_auto (CsvLines) lines = { 0 };
  char *line;

  if (!text_source_open (&lines.text, import, stream, (ProgressSpan){ 0, 0 }, error))
    return false;
  do {
    if (!csv_lines_next (&lines, &line, error))
      return text_fail_in_line (lines.number, error);
  } while (line != NULL && csv_head_add_line (head, line, lines.number));

  if (!csv_head_find_table (head, import_options_choice (import->options, IMPORT_DECIMAL) == DECIMAL_COMMA))
    return FAIL (error, ERROR_WRONG_KIND, _ ("No table of numbers was found. Export the capture as CSV again."));
  return head->first < head->lines->len
         || FAIL (error, ERROR_EMPTY, _ ("The table has labels but no rows. Export the capture again."));
}

static Marks
find_marks (const CsvHead *head, const ImportOptions *options)
{
  int given = import_options_choice (options, IMPORT_DECIMAL);
  /* Where semicolons separate, a point may well group thousands. */
  Marks marks = head->separator == ';' ? 0 : MARK_POINT_IF_NONE;

  if (given >= 0)
    return given == DECIMAL_POINT ? MARK_POINT : MARK_COMMA;
  for (guint i = head->first; i < head->lines->len; i++)
    for (guint column = 0; value_row (head, i) != NULL && column < value_row (head, i)->len; column++) {
      CsvCell cell;
      csv_cell_parse (&cell, value_row (head, i)->pdata[column], 0);
      marks |= cell.proves;
    }
  return marks;
}

/* Tektronix puts its settings in the first rows of values, in columns of their own. */
static void
read_settings (CsvSettings *settings, const CsvHead *head)
{
  guint end = head->model != NULL ? MIN (head->first + MOST_SETTINGS_BESIDE, head->lines->len) : head->first;

  for (guint i = 0; i < end; i++) {
    const CsvHeadLine *line = csv_head_line (head, i);
    const char *text = line->text + (*line->text == '"');
    settings->has_old_names = true;
    if ((*text == ';' || csv_is_comment (text, head->separator)) && csv_settings_read_comment (settings, text))
      continue;
    for (guint column = 0; line->cells != head->units && column < MIN (line->cells->len, MOST_SETTINGS_IN_ROW);
         column++)
      if (line->cells != head->names || strchr (line->cells->pdata[column], '=') != NULL)
        csv_settings_read_cells (settings, line->cells, column);
  }
}

bool
csv_are_levels (const GPtrArray *cells, guint first)
{
  CsvCell cell = { .is_level = true };

  for (guint i = first, width = csv_width (cells); i < width && cell.is_level; i++)
    csv_cell_parse (&cell, cells->pdata[i], 0);
  return cell.is_level;
}

bool
csv_ask_split_numbers (GError **error)
{
  return ASK (error, IMPORT_DECIMAL,
              _ ("Commas separate the columns, but may also be the decimal mark of the numbers."));
}

bool
csv_fail_too_wide (GError **error)
{
  return FAIL (error, ERROR_LIMIT, _ ("The table is over the limit of 100,000 signals. Export fewer."));
}

/* How a column's numbers move from row to row. */
typedef struct {
  guint steps, rises, by_one;
  bool is_logic;
  double last;
} Trend;

static Trend
find_trend (const CsvLayout *self, const CsvHead *head, guint column)
{
  Trend trend = { .is_logic = true, .last = NAN };

  for (guint i = head->first; i < head->lines->len; i++) {
    CsvCell cell;
    csv_cell_parse (&cell, csv_text_at (value_row (head, i), column), self->marks);
    if (cell.kind != CELL_NUMBER && cell.kind != CELL_STAMP)
      continue;

    /* Time stamps are nothing but times, so they rise by definition, though not by one. */
    double value = cell.kind == CELL_STAMP ? 2.0 * i : csv_cell_value (&cell, 0);
    trend.is_logic &= cell.is_level;
    trend.steps += !isnan (trend.last);
    trend.rises += value > trend.last;
    trend.by_one += value == trend.last + 1;
    trend.last = value;
  }
  return trend;
}

/* A few rows out of order are a fault to report, and do not make the column a signal. */
static bool
is_rising (Trend trend)
{
  return !trend.is_logic && trend.rises > 0 && trend.steps - trend.rises <= (trend.steps + 7) / 10;
}

static bool
is_counting (Trend trend)
{
  return is_rising (trend) && trend.steps - trend.by_one <= trend.steps / 10;
}

/* DSView once wrote 2,5e-07 between commas. Only the time can be split in a table of levels. */
static bool
find_split (CsvLayout *self, const CsvHead *head, const ImportOptions *options, GError **error)
{
  int given = import_options_choice (options, IMPORT_DECIMAL);
  guint width = MAX (csv_width (head->names), csv_width (head->units));

  if (head->separator != ',' || given == DECIMAL_POINT || (given < 0 && self->marks & (MARK_POINT | MARK_COMMA)))
    return true;
  if (width == 0) {
    const Trend left = find_trend (self, head, 0), right = find_trend (self, head, 1);
    return given >= 0 || csv_width (head->model) != 2 || right.is_logic || is_rising (left)
           || csv_ask_split_numbers (error);
  }
  self->split = given == DECIMAL_COMMA ? SPLIT_ANY : SPLIT_NONE;
  for (guint i = head->first; i < head->lines->len && self->split == SPLIT_NONE; i++) {
    const GPtrArray *row = value_row (head, i);
    if (width > 1 && csv_width (row) == width + 1 && !csv_are_levels (row, 1) && csv_are_levels (row, 2)
        && (g_str_equal (row->pdata[0], "0") || strpbrk (row->pdata[1], "eE") != NULL))
      self->split = SPLIT_TIMES;
  }
  return true;
}

static void
read_label (CsvLayout *self, const CsvHead *head, guint index)
{
  CsvColumn *column = &self->columns[index];
  const char *unit = csv_text_at (head->units, index);
  const char *name = head->names == NULL && !csv_is_unit_word (unit) ? unit : csv_text_at (head->names, index);
  g_auto (CsvLabel) below = { 0 };

  column->starts_with_value = csv_is_value (csv_text_at (value_row (head, head->first), index));
  column->role = COLUMN_CHANNEL;
  if (self->is_own && index != self->clock) {
    column->label.name = g_strdup (csv_label_unescape (name));
    column->is_named = *name != '\0';
    return;
  }
  csv_label_parse (&column->label, name);
  csv_label_parse (&below, unit);
  column->is_named = *column->label.name != '\0';
  if (column->label.unit.unit == UNIT_NONE)
    csv_unit_parse (unit, &column->label.unit);
  if (below.names_samples || column->label.unit.unit == UNIT_SECOND) {
    column->label.names_samples = below.names_samples;
    column->label.time_rank = below.names_samples
                                ? TIME_UNLIKELY
                                : MAX (column->label.time_rank, index == 0 ? TIME_WITH_UNIT : TIME_PERHAPS);
  }

  /* Rigol's Start and Increment have their values below them, or after an equals sign. */
  bool has_value_below = csv_cell_kind (unit) == CELL_NUMBER;
  if (has_value_below) {
    g_autofree char *setting = g_strconcat (name, "=", unit, NULL);
    csv_settings_read_comment (&self->settings, setting);
  }
  if (!column->starts_with_value && (has_value_below || strchr (name, '=') != NULL))
    column->role = COLUMN_UNUSED;
  if (head->model != NULL && head->names == NULL && !csv_is_value (csv_text_at (head->model, index)))
    column->role = COLUMN_UNUSED;
}

static bool
read_labels (CsvLayout *self, const CsvHead *head, GError **error)
{
  const GPtrArray *first_row = value_row (head, head->first);
  guint n_labels = MAX (csv_width (head->names), csv_width (head->units));
  /* More cells than labels could be numbers that are split. */
  bool trusts_values = n_labels == 0 || head->separator != ',' || self->marks & MARK_POINT;

  self->n_columns = MAX (n_labels, trusts_values ? MAX (csv_width (first_row), csv_width (head->model)) : 0);
  if (self->n_columns > IMPORT_MOST_SIGNALS + 1) {
    self->n_columns = 0;
    return csv_fail_too_wide (error);
  }
  self->columns = g_new0 (CsvColumn, self->n_columns);
  self->is_own = head->names != NULL
                 && g_ptr_array_find_with_equal_func (head->names, CSV_OWN_TIME_LABEL, g_str_equal, &self->clock);
  for (guint i = 0; i < self->n_columns; i++)
    read_label (self, head, i);
  return true;
}

/* With no label to say so, a first column that keeps rising is taken for the times. */
static void
guess_clock (CsvLayout *self, const CsvHead *head, const ImportOptions *options)
{
  guint first = 0;

  while (first + 1 < self->n_columns && self->columns[first].role == COLUMN_UNUSED)
    first++;

  CsvColumn *column = &self->columns[first];
  Trend trend = find_trend (self, head, first);
  bool has_unit = import_options_text (options, IMPORT_TIME_UNIT) != NULL;
  bool has_rate = import_options_text (options, IMPORT_SAMPLE_RATE) != NULL;
  if (first + 1 == self->n_columns || column->label.unit.unit != UNIT_NONE || !is_rising (trend))
    return;
  if (is_counting (trend) && !has_unit)
    column->role = COLUMN_SAMPLE_NUMBER;
  else if (has_unit || !has_rate)
    column->role = COLUMN_TIME;
  self->clock = column->role != COLUMN_CHANNEL ? first : NO_CLOCK;
}

static void
find_clock (CsvLayout *self, const CsvHead *head, const ImportOptions *options)
{
  TimeRank best = TIME_UNLIKELY;
  guint counter = NO_CLOCK;

  self->clock = NO_CLOCK;
  for (guint i = 0; i < self->n_columns; i++) {
    CsvColumn *column = &self->columns[i];
    const CsvLabel *label = &column->label;
    bool may_count = label->may_count && head->names != NULL && (column->is_named || i == 0);
    if (column->role == COLUMN_UNUSED || (label->time_rank == TIME_UNLIKELY && !label->names_samples && !may_count))
      continue;

    Trend trend = find_trend (self, head, i);
    bool runs_on = is_rising (trend) || (i == 0 && !trend.is_logic);
    if (label->time_rank == TIME_UNLIKELY && (label->names_samples ? runs_on : is_counting (trend))) {
      column->role = COLUMN_UNUSED;
      counter = MIN (counter, i);
    } else if (label->time_rank > TIME_PERHAPS || (label->time_rank == TIME_PERHAPS && runs_on)) {
      self->clock = label->time_rank > best ? i : self->clock;
      best = MAX (best, label->time_rank);
      if (is_rising (trend))
        column->role = COLUMN_UNUSED;
    }
  }
  if (self->clock != NO_CLOCK)
    self->columns[self->clock].role = COLUMN_TIME;
  else if ((self->clock = counter) != NO_CLOCK)
    self->columns[counter].role = COLUMN_SAMPLE_NUMBER;
  else
    guess_clock (self, head, options);
}

/* Saleae Logic 1 and Tektronix may give each channel its own times. */
static bool
repeats_clock (const CsvLayout *self, const CsvHead *head, guint index)
{
  const GPtrArray *labels = head->names != NULL ? head->names : head->units;

  if (self->clock == NO_CLOCK || index <= self->clock + 1 || self->is_own)
    return false;
  if (labels != NULL)
    return *csv_text_at (labels, index) != '\0'
           && g_str_equal (csv_text_at (labels, index), csv_text_at (labels, self->clock));
  return self->columns[index - 1].role == COLUMN_UNUSED && self->columns[index].role == COLUMN_CHANNEL
         && g_str_equal (csv_text_at (head->model, index), csv_text_at (head->model, self->clock));
}

static void
assign_channels (CsvLayout *self, const CsvHead *head)
{
  guint clock = self->clock, n_channels = 0;

  self->n_clocks = clock != NO_CLOCK;
  for (guint i = 0; i < self->n_columns; i++) {
    CsvColumn *column = &self->columns[i];
    if (repeats_clock (self, head, i)) {
      column->role = self->columns[self->clock].role;
      clock = i;
      self->n_clocks++;
    }
    if (column->role == COLUMN_CHANNEL && !column->is_named) {
      const char *name = head->names == NULL ? csv_text_at (self->settings.names, n_channels) : "";
      column->is_named = *name != '\0';
      g_free (column->label.name);
      column->label.name = column->is_named ? g_strdup (name) : g_strdup_printf ("CH%u", n_channels + 1);
    }
    n_channels += column->role == COLUMN_CHANNEL;
    column->clock = clock;
    if (column->role != COLUMN_UNUSED && (column->starts_with_value || self->is_own) && self->n_clocks <= 1)
      self->least_cells = i + 1;
  }
}

/* sigrok's probes may be named 0, 1 and so on, which look like a row of values. */
static bool
repeats_names (const GPtrArray *row, const GPtrArray *names)
{
  guint same = 0;

  while (names != NULL && same < names->len && g_str_equal (csv_text_at (row, same), names->pdata[same]))
    same++;
  return same > 0 && same == csv_width (row);
}

bool
csv_layout_read (CsvLayout *self, const Import *import, FILE *stream, GError **error)
{
  g_autoptr (CsvHead) head = csv_head_new ();

  if (!read_head (head, import, stream, error))
    return false;
  self->marks = find_marks (head, import->options);
  self->settings.may_group_by_point = !(self->marks & MARK_POINT) && self->marks != MARK_POINT_IF_NONE;
  read_settings (&self->settings, head);
  if (head->model != NULL && head->names == NULL && head->units == NULL
      && repeats_names (value_row (head, head->first), self->settings.names))
    head->first++;
  self->separator = head->separator;
  self->first_line = csv_head_line (head, head->first)->number;
  if (!find_split (self, head, import->options, error) || !read_labels (self, head, error))
    return false;
  csv_settings_finish (&self->settings);
  find_clock (self, head, import->options);
  assign_channels (self, head);
  return true;
}

void
csv_layout_clear (CsvLayout *self)
{
  for (guint i = 0; i < self->n_columns; i++)
    csv_label_clear (&self->columns[i].label);
  g_free (self->columns);
  csv_settings_clear (&self->settings);
}
