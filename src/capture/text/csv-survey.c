#include "capture/text/csv-survey.h"

#include "base/i18n.h"
#include "base/names.h"
#include "capture/text/csv-rows.h"

/* So few other numbers among levels are more likely slips than a voltage. */
enum { LEVELS_PER_SLIP = 50 };

static inline void
sight (Sighting *sighting, guint64 line)
{
  if (sighting->count++ == 0)
    sighting->first_line = line;
}

static void
note_time (ColumnSurvey *column, const CsvCell *cell)
{
  if (cell->kind == CELL_NUMBER) {
    double value = csv_cell_value (cell, 0), step = value - column->last_value;
    if (column->n_times > 0 && step > 0 && (column->least_step == 0 || step < column->least_step))
      column->least_step = step;
    column->has_repeat |= column->n_times > 0 && step == 0;
    column->needs_unit |= !cell->is_scaled && value != 0;
    column->last_value = value;
  }
  if (column->n_times++ == 0)
    column->first = *cell;
  column->last = *cell;
}

static void
note_value (ColumnSurvey *column, const CsvCell *cell, const char *text, guint64 line)
{
  column->has_mark |= cell->has_mark;
  if (cell->is_level) {
    sight (&column->levels, line);
  } else if (cell->kind == CELL_NUMBER) {
    sight (&column->numbers, line);
    column->unit.unit = cell->unit != UNIT_NONE ? cell->unit : column->unit.unit;
  } else if (cell->kind == CELL_BITS) {
    sight (&column->bits, line);
    column->n_bits = MAX (column->n_bits, cell->exponent);
  } else if (cell->kind == CELL_BLANK) {
    sight (&column->blanks, line);
    column->has_gap |= column->levels.count + column->numbers.count > 0;
  } else if (cell->kind == CELL_MISSING) {
    sight (&column->missing, line);
  } else {
    sight (&column->texts, line);
    column->first_text = column->first_text != NULL ? column->first_text : names_excerpt (text);
  }
}

static void
note_row (CsvSurvey *self, const CsvRows *rows)
{
  for (guint i = 0; i < rows->n_cells; i++) {
    const CsvColumn *column = &rows->layout->columns[i];
    if (column->role == COLUMN_UNUSED
        || (column->clock != NO_CLOCK
            && (column->clock >= rows->n_cells
                || rows->cells[column->role == COLUMN_CHANNEL ? column->clock : i].kind == CELL_BLANK)))
      continue;
    if (column->role == COLUMN_CHANNEL)
      note_value (&self->columns[i], &rows->cells[i], rows->texts->pdata[i], rows->lines.number);
    else
      note_time (&self->columns[i], &rows->cells[i]);
  }
  self->n_rows++;
}

static bool
settle_content (ColumnSurvey *self, const CsvColumn *column, const CsvLayout *layout, GError **error)
{
  guint64 n_values = self->levels.count + self->numbers.count + self->bits.count;

  /* A column of notes may hold a few that look like values. */
  if (self->texts.count > n_values || (n_values == 0 && !(layout->is_own && column->is_named)))
    return true;
  if (self->texts.count > 0) {
    g_set_error (error, PLATTER_ERROR, ERROR_DAMAGED, _ ("“%s” is not a level or a number. Correct or remove it."),
                 self->first_text);
    return text_fail_in_line (self->texts.first_line, error);
  }
  if (self->bits.count > 0 && self->numbers.count > 0) {
    g_set_error (error, PLATTER_ERROR, ERROR_DAMAGED,
                 _ ("A column mixes decimal numbers with hexadecimal or binary ones. Write them all one way."));
    return text_fail_in_line (MAX (self->bits.first_line, self->numbers.first_line), error);
  }

  bool is_analog =
    self->numbers.count > 0 || n_values == 0 || (layout->is_own && self->has_mark)
    || (column->label.unit.unit != UNIT_NONE && (self->has_mark || column->label.unit.unit != UNIT_SECOND));
  self->content = self->bits.count > 0 ? HOLDS_BITS : is_analog ? HOLDS_NUMBERS : HOLDS_LEVELS;
  if (column->label.unit.unit != UNIT_NONE)
    self->unit = column->label.unit;
  else if (self->unit.unit == UNIT_NONE)
    self->unit = layout->settings.value_unit;
  return true;
}

/* Whole numbers beside levels are a count or a port's value, and do not slope from row to row. */
static TraceKind
find_shape (const ColumnSurvey *self, const CsvLayout *layout, bool has_levels)
{
  if (layout->is_own)
    return self->has_gap ? TRACE_POINTS : TRACE_LINE;
  return has_levels && !self->has_mark && self->unit.unit == UNIT_NONE ? TRACE_STEPS : TRACE_LINE;
}

static void
keep_earliest (guint64 *line, Sighting sighting)
{
  if (sighting.count > 0 && (*line == 0 || sighting.first_line < *line))
    *line = sighting.first_line;
}

static void
warn_of_cells (const CsvSurvey *self, const CsvLayout *layout, Import *import)
{
  guint64 blank = 0, missing = 0, slip = 0;
  const char *left_out = NULL;

  for (guint i = 0; i < self->n_columns; i++) {
    const ColumnSurvey *column = &self->columns[i];
    if (column->content == HOLDS_NOTHING) {
      if (left_out == NULL && layout->columns[i].role == COLUMN_CHANNEL && layout->columns[i].is_named)
        left_out = layout->columns[i].label.name;
      continue;
    }
    keep_earliest (&missing, column->missing);
    if (!layout->is_own || column->content != HOLDS_NUMBERS)
      keep_earliest (&blank, column->blanks);
    if (!column->has_mark && column->unit.unit == UNIT_NONE
        && column->numbers.count * LEVELS_PER_SLIP < column->levels.count)
      keep_earliest (&slip, column->numbers);
  }
  if (left_out != NULL) {
    g_autofree char *shown = names_excerpt (left_out);
    import_warn (import, _ ("Columns that hold no levels or numbers, such as “%s”, were left out."), shown);
  }
  if (blank != 0)
    text_warn_of_line (import, _ ("Some cells are empty, the first on line %s, and were passed over."), blank);
  if (missing != 0)
    text_warn_of_line (import,
                       _ ("Some cells are out of range or not numbers, the first on line %s. Such a level is x, "
                          "and such a value was left out."),
                       missing);
  if (slip != 0)
    text_warn_of_line (import, _ ("A column of 0 and 1 has another number on line %s, so it was read as analog."),
                       slip);
}

static bool
settle_columns (CsvSurvey *self, const CsvLayout *layout, GError **error)
{
  bool has_levels = false;
  size_t n_signals = 0;

  for (guint i = 0; i < self->n_columns; i++) {
    ColumnSurvey *column = &self->columns[i];
    if (layout->columns[i].role == COLUMN_CHANNEL && !settle_content (column, &layout->columns[i], layout, error))
      return false;
    has_levels |= column->content == HOLDS_LEVELS;
    n_signals += column->content == HOLDS_BITS ? (size_t) column->n_bits : column->content != HOLDS_NOTHING;
  }
  for (guint i = 0; i < self->n_columns; i++)
    self->columns[i].shape = find_shape (&self->columns[i], layout, has_levels);
  if (n_signals > IMPORT_MOST_SIGNALS)
    return csv_fail_too_wide (error);
  return n_signals > 0
         || FAIL (error, ERROR_EMPTY,
                  _ ("The table has no column of levels or numbers. Export the signals themselves, not what was "
                     "decoded from them."));
}

static void
warn_if_short (const CsvSurvey *self, const CsvLayout *layout, Import *import)
{
  if (self->n_rows >= layout->settings.n_rows)
    return;

  g_autofree char *found = g_strdup_printf ("%" G_GUINT64_FORMAT, self->n_rows);
  g_autofree char *stated = g_strdup_printf ("%" G_GUINT64_FORMAT, layout->settings.n_rows);
  import_warn (import, _ ("The file holds %s of the %s samples that it states, so it may have been cut short."),
               found, stated);
}

bool
csv_survey_make (CsvSurvey *self, const CsvLayout *layout, Import *import, FILE *stream, GError **error)
{
  g_auto (CsvRows) rows = { 0 };
  guint64 unended_line = 0;
  guint unended_column = 0;

  self->columns = g_new0 (ColumnSurvey, layout->n_columns);
  self->n_columns = layout->n_columns;
  if (!csv_rows_open (&rows, layout, import, stream, (ProgressSpan){ 0, 0.5 }, error))
    return false;
  for (;;) {
    if (!csv_rows_next (&rows, error))
      return false;
    if (rows.n_cells == 0)
      break;
    note_row (self, &rows);
    if (rows.lines.is_unended && rows.n_cells == rows.texts->len) {
      unended_line = rows.lines.number;
      unended_column = rows.n_cells - 1;
    }
  }
  if (!settle_columns (self, layout, error))
    return false;

  warn_of_cells (self, layout, import);
  warn_if_short (self, layout, import);
  if (rows.cut_line != 0)
    text_warn_of_line (import, _ ("The file is cut short: its last line, %s, is unfinished and was left out."),
                       rows.cut_line);
  /* A level is whole, but a number may have lost digits. */
  if (unended_line != 0
      && (self->columns[unended_column].content > HOLDS_LEVELS || self->columns[unended_column].n_times > 0))
    text_warn_no_line_end (import, unended_line);
  return true;
}

void
csv_survey_clear (CsvSurvey *self)
{
  for (guint i = 0; i < self->n_columns; i++)
    g_free (self->columns[i].first_text);
  g_free (self->columns);
}
