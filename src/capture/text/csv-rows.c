#include "capture/text/csv-rows.h"

#include "base/i18n.h"
#include "base/names.h"
#include "capture/text/csv-head.h"

#include <string.h>

bool
csv_rows_open (CsvRows *self, const CsvLayout *layout, const Import *import, FILE *stream, ProgressSpan span,
               GError **error)
{
  self->layout = layout;
  self->cells = g_new0 (CsvCell, layout->n_columns);
  self->texts = g_ptr_array_new ();
  return text_source_open (&self->lines.text, import, stream, span, error);
}

void
csv_rows_clear (CsvRows *self)
{
  g_free (self->cells);
  g_clear_pointer (&self->texts, g_ptr_array_unref);
  csv_lines_clear (&self->lines);
}

/* sigrok-cli prints notes of its own among the rows. */
static bool
is_remark (const CsvLayout *layout, const char *line)
{
  if (*line >= '0' && *line <= '9')
    return false;
  return csv_is_comment (line, layout->separator) || g_str_has_prefix (line, "```")
         || (layout->settings.is_sigrok && (strstr (line, ": ") != NULL || g_str_has_prefix (line, "FRAME-")));
}

/* Hantek writes one channel after another, which must not be read as one long one. */
static bool
check_remark (const char *line, GError **error)
{
  g_auto (CsvSettings) settings = { 0 };

  csv_settings_read_comment (&settings, line);
  return settings.names == NULL
         || FAIL (error, ERROR_WRONG_KIND, _ ("A second table starts here. Put each in a file of its own."));
}

static void
join_with_next (GPtrArray *texts, guint index)
{
  char *whole = texts->pdata[index];
  const char *fraction = texts->pdata[index + 1];
  size_t length = strlen (whole);

  whole[length] = ',';
  memmove (whole + length + 1, fraction, strlen (fraction) + 1);
}

static bool
join_split_numbers (CsvRows *self, GError **error)
{
  const CsvLayout *layout = self->layout;
  GPtrArray *texts = self->texts;
  guint width = csv_width (texts), n_columns = layout->n_columns;

  if (width == n_columns + 1 && layout->clock == 0 && csv_are_levels (texts, 2)) {
    join_with_next (texts, 0);
    g_ptr_array_remove_index (texts, 1);
  } else if (width == 2 * n_columns && layout->split == SPLIT_ANY) {
    for (guint i = 0; i < n_columns; i++) {
      join_with_next (texts, 2 * i);
      texts->pdata[i] = texts->pdata[2 * i];
    }
    g_ptr_array_set_size (texts, (int) n_columns);
  } else if (width > n_columns || (layout->split == SPLIT_TIMES && !csv_are_levels (texts, 1))) {
    return FAIL (error, ERROR_DAMAGED,
                 _ ("Decimal commas cannot be told from the commas between columns. Export the table with decimal "
                    "points, or with semicolons."));
  }
  return true;
}

/* A note may stand beside the table, but a number may not. */
static bool
check_width (const CsvRows *self, GError **error)
{
  const CsvLayout *layout = self->layout;

  if (self->texts->len < layout->least_cells)
    return FAIL (error, ERROR_DAMAGED,
                 _ ("This row has fewer cells than the table has columns. Complete or remove it."));
  for (guint i = layout->n_columns; i < self->texts->len; i++) {
    if (csv_cell_kind (self->texts->pdata[i]) != CELL_NUMBER)
      continue;
    if (layout->separator == ',' && layout->marks == MARK_POINT_IF_NONE)
      return csv_ask_split_numbers (error);
    return FAIL (error, ERROR_DAMAGED,
                 _ ("This row has more cells than the table has columns. Correct or remove it."));
  }
  return true;
}

static bool
check_cell (const CsvRows *self, guint index, GError **error)
{
  const CsvColumn *column = &self->layout->columns[index];
  const CsvCell *cell = &self->cells[index];
  bool is_time = column->role == COLUMN_TIME;

  if (!cell->is_ambiguous
      && (column->role == COLUMN_CHANNEL || cell->kind == CELL_BLANK || (is_time && cell->kind == CELL_STAMP)
          || (cell->kind == CELL_NUMBER && (cell->unit == UNIT_NONE || (is_time && cell->unit == UNIT_SECOND)))))
    return true;

  g_autofree char *shown = names_excerpt (self->texts->pdata[index]);
  if (cell->is_ambiguous)
    return ASK (error, IMPORT_DECIMAL,
                _ ("“%s” is either a decimal or a number of thousands, depending on the decimal mark."), shown);
  return FAIL (error, ERROR_DAMAGED, _ ("“%s” is not a time. Correct or remove the row."), shown);
}

static bool
parse_row (CsvRows *self, GError **error)
{
  const CsvLayout *layout = self->layout;

  if ((layout->split != SPLIT_NONE && !join_split_numbers (self, error)) || !check_width (self, error))
    return false;
  self->n_cells = MIN (self->texts->len, layout->n_columns);
  for (guint i = 0; i < self->n_cells; i++) {
    if (layout->columns[i].role == COLUMN_UNUSED)
      continue;
    if (layout->columns[i].label.is_hex)
      csv_cell_parse_hex (&self->cells[i], self->texts->pdata[i]);
    else
      csv_cell_parse (&self->cells[i], self->texts->pdata[i], layout->marks);
    if (!check_cell (self, i, error))
      return false;
  }
  for (guint i = 0; i < self->n_cells; i++) {
    guint clock = layout->columns[i].clock;
    if (clock != NO_CLOCK && (clock >= self->n_cells || self->cells[clock].kind == CELL_BLANK)
        && layout->columns[i].role == COLUMN_CHANNEL && self->cells[i].kind != CELL_BLANK
        && self->cells[i].kind != CELL_TEXT)
      return FAIL (error, ERROR_DAMAGED, _ ("This row has values but no time. Complete or remove it."));
  }
  return true;
}

static bool
ends_in_mid_value (const CsvRows *self)
{
  guint last = self->texts->len - 1;

  if (last >= self->n_cells || self->layout->columns[last].role == COLUMN_UNUSED)
    return false;

  CellKind kind = self->cells[last].kind;
  return self->layout->columns[last].starts_with_value
         && (kind == CELL_BLANK || kind == CELL_TEXT || kind == CELL_MISSING);
}

static bool
read_row (CsvRows *self, GError **error)
{
  char *line;

  for (self->n_cells = 0; csv_lines_next (&self->lines, &line, error);) {
    if (line == NULL)
      return true;
    if (self->lines.number < self->layout->first_line)
      continue;
    if (is_remark (self->layout, line)) {
      if (!check_remark (line, error))
        return false;
      continue;
    }
    csv_split (line, self->layout->separator, self->texts);
    if (csv_width (self->texts) == 0)
      continue;
    if (!self->lines.is_unended || self->lines.number == self->layout->first_line)
      return parse_row (self, error);
    if (!parse_row (self, NULL) || ends_in_mid_value (self)) {
      self->cut_line = self->lines.number;
      self->n_cells = 0;
    }
    return true;
  }
  return false;
}

bool
csv_rows_next (CsvRows *self, GError **error)
{
  return read_row (self, error) || text_fail_in_line (self->lines.number, error);
}
