#include "capture/text/csv-head.h"

#include "capture/text/csv-cell.h"
#include "capture/text/csv-settings.h"

#include <string.h>

enum { MOST_LINES = 3000, MOST_BYTES = 3 * TEXT_LONGEST_LINE, MODELS_TRIED = 2 };

static void
line_clear (void *data)
{
  CsvHeadLine *line = data;

  g_free (line->text);
  g_free (line->split);
  g_ptr_array_unref (line->cells);
}

CsvHead *
csv_head_new (void)
{
  CsvHead *self = g_new0 (CsvHead, 1);

  self->lines = g_array_new (FALSE, FALSE, sizeof (CsvHeadLine));
  g_array_set_clear_func (self->lines, line_clear);
  return self;
}

void
csv_head_free (CsvHead *self)
{
  g_array_unref (self->lines);
  g_free (self);
}

bool
csv_head_add_line (CsvHead *self, const char *text, guint64 number)
{
  if (text[strspn (text, " \t,;|\"")] != '\0' && !g_str_has_prefix (text, "```")) {
    CsvHeadLine line = { number, g_strdup (text), NULL, g_ptr_array_new () };
    g_array_append_val (self->lines, line);
    self->n_bytes += strlen (text);
  }
  return self->lines->len < MOST_LINES && self->n_bytes < MOST_BYTES;
}

bool
csv_is_comment (const char *line, char separator)
{
  if (*line == '#') {
    /* A spreadsheet's #N/A or #REF! stands in a row of values. */
    size_t length = strcspn (line, ",;\t| ");
    return !g_str_has_prefix (line, "#N/A") && !g_str_has_prefix (line, "#NV")
           && strchr ("!?", line[length - 1]) == NULL
           && (length < 3 || line[length - 1] != '#' || line[length] != separator);
  }
  return (*line == ';'
          && (separator != ';' || (line[1] == ' ' && g_ascii_isalpha (line[2]) && g_ascii_isalpha (line[3]))))
         || *line == '%' || (line[0] == '/' && line[1] == '/');
}

bool
csv_is_value (const char *text)
{
  CellKind kind = csv_cell_kind (text);
  return kind != CELL_BLANK && kind != CELL_MISSING && kind != CELL_TEXT;
}

/* Labels may be in a comment, as NumPy writes them. */
static void
split_lines (CsvHead *self, char separator)
{
  self->separator = separator;
  for (guint i = 0; i < self->lines->len; i++) {
    CsvHeadLine *line = csv_head_line (self, i);
    bool is_marked = csv_is_comment (line->text, separator) && line->text[1] != separator;
    g_free (line->split);
    line->split =
      g_strdup (line->text + (is_marked || g_str_has_prefix (line->text, "# ") ? strspn (line->text, "#%/") : 0));
    csv_split (line->split, separator, line->cells);
  }
}

static GPtrArray *
row_at (const CsvHead *self, guint index)
{
  return index < self->lines->len ? csv_head_line (self, index)->cells : NULL;
}

static bool
is_comment_at (const CsvHead *self, guint index)
{
  return csv_is_comment (csv_head_line (self, index)->text, self->separator);
}

static guint
skip_comments (const CsvHead *self, guint index)
{
  while (index < self->lines->len && is_comment_at (self, index))
    index++;
  return index;
}

typedef struct {
  guint values, numbers, fractions, texts, units;
  guint sure_units; /* not a lone letter, which may be a name */
} Tally;

static Tally
tally_row (const GPtrArray *row)
{
  Tally tally = { 0 };

  for (guint i = 0; row != NULL && i < row->len; i++) {
    CsvCell cell;
    csv_cell_parse (&cell, row->pdata[i], 0);
    tally.values += cell.kind != CELL_BLANK && cell.kind != CELL_MISSING && cell.kind != CELL_TEXT;
    tally.numbers += cell.kind == CELL_NUMBER;
    tally.fractions += cell.kind == CELL_STAMP
                       || (cell.kind == CELL_NUMBER && !cell.is_scaled && (cell.has_mark || cell.exponent != 0));
    tally.texts += cell.kind == CELL_TEXT;
    bool is_unit = cell.kind == CELL_TEXT && csv_is_unit_word (row->pdata[i]);
    tally.units += is_unit;
    tally.sure_units += is_unit && strlen (row->pdata[i]) > 1;
  }
  return tally;
}

static bool
is_mostly_units (Tally tally)
{
  return tally.units > 0 && (tally.units == tally.texts || 2 * tally.sure_units > tally.texts);
}

/* Rigol's has numbers too, after the units. */
static bool
is_unit_row (const GPtrArray *row)
{
  return is_mostly_units (tally_row (row)) && csv_cell_kind (csv_text_at (row, 0)) != CELL_NUMBER;
}

static bool
is_time (const char *text)
{
  CellKind kind = csv_cell_kind (text);
  return kind == CELL_NUMBER || kind == CELL_STAMP;
}

static TimeRank
find_time_label (const GPtrArray *row, guint *column)
{
  TimeRank best = TIME_UNLIKELY;

  for (guint i = 0; row != NULL && i < row->len && best != TIME_WITH_UNIT; i++) {
    g_auto (CsvLabel) label = { 0 };
    /* A unit after other words is a setting, as in “Horizontal Units,s”. */
    if (is_time (row->pdata[i]) || (csv_is_unit_word (row->pdata[i]) && !csv_is_unit_word (row->pdata[0])))
      continue;
    csv_label_parse (&label, row->pdata[i]);
    if (label.time_rank > best && (i == 0 || label.time_rank > TIME_PERHAPS)) {
      best = label.time_rank;
      *column = i;
    }
  }
  return best;
}

/* Any words will do as units, unless they are labels themselves. */
static bool
follows_as_units (const GPtrArray *row, guint time_column)
{
  return is_unit_row (row)
         || (tally_row (row).values == 0
             && (csv_is_unit_word (csv_text_at (row, time_column))
                 || find_time_label (row, &(guint){ 0 }) == TIME_UNLIKELY));
}

/* A first row with a faulty time counts, so that it is refused and does not pass for a title. */
static bool
starts_values (const CsvHead *self, guint index, guint time_column, guint width)
{
  const GPtrArray *row = row_at (self, index);

  if (row->len < 2 && (index + 1 == self->lines->len || row_at (self, index + 1)->len < 2))
    return false;
  return is_time (csv_text_at (row, time_column))
         || (find_time_label (row, &(guint){ 0 }) <= TIME_PERHAPS && tally_row (row).values + 1 >= width
             && is_time (csv_text_at (row_at (self, index + 1), time_column)));
}

/* Whether a row labels the times and has them below it, perhaps after a row of units. */
static bool
try_labels (CsvHead *self, guint index)
{
  GPtrArray *row = row_at (self, index);
  guint column = 0;
  TimeRank rank = csv_width (row) > 1 ? find_time_label (row, &column) : TIME_UNLIKELY;
  if (rank == TIME_UNLIKELY)
    return false;

  /* Probes may be named by number, but a setting is more often followed by one. */
  Tally tally = tally_row (row);
  bool is_own = g_str_equal (row->pdata[column], CSV_OWN_TIME_LABEL);
  if (!is_own && (tally.fractions > 0 || (rank == TIME_PERHAPS && (tally.numbers > 0 || tally.texts == 0))))
    return false;

  guint first = skip_comments (self, index + 1);
  GPtrArray *units = row_at (self, first);
  if (units != NULL && follows_as_units (units, column))
    first = skip_comments (self, first + 1);
  else
    units = NULL;

  if (first == self->lines->len ? rank == TIME_PERHAPS : !starts_values (self, first, column, csv_width (row)))
    return false;

  bool has_names = is_own || units != NULL || !is_mostly_units (tally) || tally.values > 0
                   || !csv_is_unit_word (row->pdata[column]);
  GPtrArray *above = index > 0 ? row_at (self, index - 1) : NULL;
  bool has_names_above = g_ascii_strcasecmp (csv_text_at (above, column), "Source") == 0;
  self->names = has_names ? row : has_names_above ? above : NULL;
  self->units = has_names ? units : row;
  self->first = first;
  return true;
}

static bool
find_by_labels (CsvHead *self)
{
  for (guint i = 0; i < self->lines->len; i++)
    if (try_labels (self, i))
      return true;
  return false;
}

static guint
rate_wholeness (const GPtrArray *row)
{
  guint width = csv_width (row);

  if (tally_row (row).values == 0)
    return 0;
  return 4 * width + 2 * csv_is_value (row->pdata[width - 1]) + (csv_cell_kind (row->pdata[0]) != CELL_TEXT);
}

/* The better of the last rows, since the very last may be cut, or be a total. */
static GPtrArray *
find_model (const CsvHead *self)
{
  GPtrArray *model = NULL;
  guint most = 0;

  for (guint i = self->lines->len, tried = 0; i-- > 0 && tried < MODELS_TRIED;) {
    guint count = is_comment_at (self, i) ? 0 : rate_wholeness (row_at (self, i));
    tried += count > 0;
    if (count > most) {
      most = count;
      model = row_at (self, i);
    }
  }
  return model;
}

/* How a row fills the columns in which the model has values. */
typedef struct {
  guint columns, values, texts, blanks;
} Fit;

static Fit
fit_row (const GPtrArray *row, const GArray *columns)
{
  Fit fit = { columns->len };

  for (guint i = 0; i < columns->len && g_array_index (columns, guint, i) < row->len; i++) {
    CellKind kind = csv_cell_kind (row->pdata[g_array_index (columns, guint, i)]);
    fit.texts += kind == CELL_TEXT;
    fit.values += kind != CELL_TEXT && kind != CELL_BLANK;
  }
  fit.blanks = fit.columns - fit.texts - fit.values;
  return fit;
}

static bool
holds_values (const CsvHead *self, guint index, const GArray *columns)
{
  Fit fit = fit_row (row_at (self, index), columns);
  return !is_comment_at (self, index) && fit.texts == 0 && fit.values > 0 && (fit.values > 1 || fit.blanks == 0);
}

static bool
holds_names (const CsvHead *self, guint index, const GArray *columns)
{
  const GPtrArray *row = row_at (self, index);
  const char *first = csv_text_at (row, 0), *text = csv_head_line (self, index)->text;
  Fit fit = fit_row (row, columns);

  if (is_comment_at (self, index) && (*text == ';' || strpbrk (text, ":=") != NULL))
    return false;
  if (g_str_has_prefix (text, "sep=") || (strchr (first, ':') != NULL && strchr (first, '(') == NULL)
      || (csv_is_setting (first) && (fit.values > 0 || g_ascii_strcasecmp (first, "samples") != 0)))
    return false;
  return fit.texts > 0 && fit.blanks <= (*first == '\0') && tally_row (row).fractions == 0;
}

/* A first row with a faulty cell counts, so that it is refused and does not pass for the labels. */
static bool
holds_faulty_values (const CsvHead *self, guint index, const GArray *columns)
{
  const char *first = csv_text_at (row_at (self, index), 0);

  return index > 0 && !is_comment_at (self, index) && !csv_is_setting (first) && strchr (first, ':') == NULL
         && fit_row (row_at (self, index), columns).values > 0 && !is_unit_row (row_at (self, index))
         && fit_row (row_at (self, index - 1), columns).texts == columns->len
         && holds_names (self, index - 1, columns);
}

static void
find_labels_above (CsvHead *self, const GArray *columns)
{
  guint above = self->first;
  GPtrArray *row = above > 0 ? row_at (self, above - 1) : NULL;

  if (row != NULL && is_unit_row (row)
      && (tally_row (row).sure_units > 0
          || (above > 1 && columns->len > 1 && holds_names (self, above - 2, columns))))
    self->units = row_at (self, --above);
  if (above > 0 && holds_names (self, above - 1, columns))
    self->names = row_at (self, above - 1);
}

static bool
find_by_values (CsvHead *self, bool is_strict)
{
  GPtrArray *model = find_model (self);
  Tally tally = tally_row (model);
  guint n_cells = self->separator == ',' && model != NULL ? model->len : csv_width (model);
  if (model == NULL || (self->separator != '\0' && n_cells < 2) || tally.texts > (is_strict ? 0 : tally.values))
    return false;

  g_autoptr (GArray) columns = g_array_new (FALSE, FALSE, sizeof (guint));
  for (guint i = 0; i < model->len; i++)
    if (csv_is_value (model->pdata[i]))
      g_array_append_val (columns, i);

  guint first = 0, n_rows = 0, n_others = 0;
  for (guint i = 0; i < self->lines->len; i++) {
    bool fits = holds_values (self, i, columns);
    first = fits && n_rows == 0 ? i : first;
    n_rows += fits;
    n_others += !fits && n_rows > 0 && !is_comment_at (self, i);
  }
  if (n_rows < 2 || n_rows <= n_others)
    return false;

  self->first = first - (first > 0 && holds_faulty_values (self, first - 1, columns));
  self->model = model;
  find_labels_above (self, columns);
  return true;
}

bool
csv_head_find_table (CsvHead *self, bool is_comma_decimal)
{
  const char *top = self->lines->len > 0 ? csv_head_line (self, 0)->text : "";
  char stated[] = { '\0', '\0' };

  top += *top == '"';
  if (g_ascii_strncasecmp (top, "sep=", 4) == 0)
    stated[0] = top[4];

  /* Those that are least likely within a cell come first. */
  const char *separators = *stated != '\0' ? stated : "\t;|, ";
  for (const char *c = separators; *c != '\0'; c++) {
    split_lines (self, *c);
    if (find_by_labels (self))
      return true;
  }
  split_lines (self, '\0');
  if (is_comma_decimal && find_by_values (self, true))
    return true;
  for (int is_strict = true; is_strict >= false; is_strict--) {
    for (const char *c = separators; *c != '\0'; c++) {
      split_lines (self, *c);
      if (find_by_values (self, is_strict))
        return true;
    }
    split_lines (self, '\0');
    if (find_by_values (self, true))
      return true;
  }
  return false;
}
