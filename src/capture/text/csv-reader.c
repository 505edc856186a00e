/* Reads a table of samples or of transitions. */
#include "capture/text/text.h"

#include "base/i18n.h"
#include "base/names.h"
#include "capture/text/csv-clock.h"
#include "capture/text/csv-head.h"
#include "capture/text/csv-rows.h"

#include <string.h>

/* A column as it is read. */
typedef struct {
  Channel *channel;
  SimTime time; /* of a clock in this row, or of a channel's last entry */
  double value;
  bool has_started;
} Lane;

typedef struct {
  Import *import;
  const CsvLayout *layout;
  const CsvSurvey *survey;
  CsvClock clock;
  Lane *lanes;
  guint64 n_rows;
  SimTime first, end, least_step, most_step;
  guint64 crowded_line; /* the first on which a level changes twice at one time, or 0 */
  bool is_full;
} Loader;

bool
csv_recognise (const FileHead *head)
{
  if (head->text == NULL || strchr ("{<", head->text[strspn (head->text, " \t\r\n")]) != NULL)
    return false;

  g_autofree char *valid = g_utf8_validate (head->text, -1, NULL)
                             ? NULL
                             : g_convert (head->text, -1, "UTF-8", "ISO-8859-1", NULL, NULL, NULL);
  g_auto (GStrv) lines = g_strsplit_set (valid != NULL ? valid : head->text, "\r\n", -1);
  g_autoptr (CsvHead) table = csv_head_new ();

  for (char **line = lines; *line != NULL && csv_head_add_line (table, *line, 0);)
    line++;
  return csv_head_find_table (table, false);
}

static void
add_channel (Loader *self, guint index)
{
  const ColumnSurvey *column = &self->survey->columns[index];
  const char *name = self->layout->columns[index].label.name;
  bool is_analog = column->content == HOLDS_NUMBERS;

  if (column->content == HOLDS_BITS) {
    self->lanes[index].channel = import_add_channel (self->import, name, NULL);
    for (int bit = column->n_bits - 1; bit >= 0; bit--) {
      g_autoptr (Trace) trace = trace_new (TRACE_LOGIC, UNIT_NONE, self->import->budget);
      import_add_bit (self->lanes[index].channel, bit, trace);
    }
  } else if (column->content != HOLDS_NOTHING) {
    g_autoptr (Trace) trace = trace_new (is_analog ? column->shape : TRACE_LOGIC,
                                         is_analog ? column->unit.unit : UNIT_NONE, self->import->budget);
    self->lanes[index].channel = import_add_channel (self->import, name, trace);
  }
}

static inline bool
append_level (Trace *trace, const Lane *lane, SimTime time, Level level)
{
  return (lane->has_started || time == 0 || trace_append_level (trace, 0, LEVEL_X))
         && trace_append_level (trace, time, level);
}

static void
store_level (Loader *self, Lane *lane, SimTime time, Level level, guint64 line)
{
  if (lane->has_started && lane->value == level)
    return;
  if (lane->has_started && lane->time == time && self->crowded_line == 0)
    self->crowded_line = line;
  self->is_full |= !append_level (lane->channel->trace, lane, time, level);
  *lane = (Lane){ lane->channel, time, level, true };
}

/* A level stands for the number 0 or 1, or is x or z on every bit. */
static Level
level_of_bit (const CsvCell *cell, guint place)
{
  if (cell->kind == CELL_BITS)
    return level_of (cell->digits >> place & 1);
  if (!cell->is_level)
    return LEVEL_X;
  return place > 0 && cell->level == LEVEL_HIGH ? LEVEL_LOW : cell->level;
}

static void
store_bits (Loader *self, Lane *lane, SimTime time, const CsvCell *cell)
{
  const GPtrArray *bits = lane->channel->bits;

  for (guint i = 0; i < bits->len; i++) {
    Level level = level_of_bit (cell, bits->len - 1 - i);
    self->is_full |= !append_level (((Channel *) bits->pdata[i])->trace, lane, time, level);
  }
  lane->has_started = true;
}

static void
store_value (Loader *self, Lane *lane, const ColumnSurvey *column, SimTime time, const CsvCell *cell)
{
  double value = cell->kind == CELL_NUMBER ? csv_cell_value (cell, column->unit.exponent) : NAN;

  if (cell->kind == CELL_MISSING
      || (lane->has_started && lane->value == value && column->shape != TRACE_POINTS
          && (lane->time == time || column->shape == TRACE_STEPS)))
    return;
  self->is_full |= !import_append_value (self->import, lane->channel->trace, time, value);
  *lane = (Lane){ lane->channel, time, value, true };
}

static bool
fail_long (GError **error)
{
  return FAIL (error, ERROR_LIMIT, _ ("This time is over the limit of about 11 days. Check it and its unit."));
}

static bool
read_time (Loader *self, const CsvRows *rows, guint index, GError **error)
{
  Lane *lane = &self->lanes[index];
  SimTime time = csv_clock_time (&self->clock, &rows->cells[index]);

  if (time == TIME_NEVER)
    return fail_long (error);
  if (time < lane->time) {
    g_autofree char *shown = names_excerpt (rows->texts->pdata[index]);
    return FAIL (error, ERROR_DAMAGED, _ ("Time runs backwards at “%s”. Put the rows in order of time."), shown);
  }
  if (index == self->layout->clock && !lane->has_started) {
    self->first = time;
  } else if (index == self->layout->clock) {
    self->least_step = MIN (self->least_step, time - lane->time);
    self->most_step = MAX (self->most_step, time - lane->time);
  }
  lane->time = time;
  lane->has_started = true;
  return true;
}

static bool
load_row (Loader *self, const CsvRows *rows, GError **error)
{
  const CsvColumn *columns = self->layout->columns;

  for (guint i = 0; i < rows->n_cells; i++)
    if (columns[i].role > COLUMN_CHANNEL && rows->cells[i].kind != CELL_BLANK && !read_time (self, rows, i, error))
      return false;

  SimTime row_time = self->clock.counts_rows ? csv_clock_sample_time (&self->clock, (double) self->n_rows) : 0;
  if (row_time > TIME_LONGEST - self->first)
    return fail_long (error);
  for (guint i = 0; i < rows->n_cells; i++) {
    const CsvCell *cell = &rows->cells[i];
    Lane *lane = &self->lanes[i];
    if (lane->channel == NULL)
      continue;

    SimTime time = self->clock.counts_rows ? self->first + row_time : self->lanes[columns[i].clock].time;
    self->end = MAX (self->end, time);
    if (cell->kind == CELL_BLANK || cell->kind == CELL_TEXT)
      continue;
    if (lane->channel->kind == CHANNEL_LOGIC)
      store_level (self, lane, time, cell->is_level ? cell->level : LEVEL_X, rows->lines.number);
    else if (lane->channel->kind == CHANNEL_BUS)
      store_bits (self, lane, time, cell);
    else
      store_value (self, lane, &self->survey->columns[i], time, cell);
  }
  self->n_rows++;
  return true;
}

/* Even rows of analog values are samples. Even rows of levels may be the edges of a clock. */
static double
find_rate (const Loader *self)
{
  bool has_analog = false;

  for (guint i = 0; i < self->survey->n_columns; i++)
    has_analog |= self->survey->columns[i].content == HOLDS_NUMBERS;
  if (self->clock.rate > 0 || !has_analog || self->layout->n_clocks > 1 || self->n_rows < 3 || self->least_step == 0
      || self->most_step - self->least_step > MAX (self->least_step / 100, 1))
    return self->clock.rate;

  /* The times' rounding leaves no more than six digits. */
  double rate = (double) (self->n_rows - 1) * PS_PER_SECOND / (double) (self->end - self->first);
  double grain = pow (10, floor (log10 (rate)) - 5);
  return round (rate / grain) * grain;
}

static void
finish (Loader *self)
{
  Capture *capture = self->import->capture;
  SimTime all_samples = self->clock.rate > 0 ? csv_clock_sample_time (&self->clock, (double) self->n_rows) : 0;
  bool ends_with_sample = self->layout->clock == NO_CLOCK
                          || (self->clock.per_sample != 0
                              && self->end == csv_clock_sample_time (&self->clock, (double) self->n_rows - 1));

  capture->samplerate = (guint64) llrint (find_rate (self));
  capture->duration = ends_with_sample ? MIN (all_samples, TIME_LONGEST) : self->end;
  if (self->is_full)
    import_stop_at (self->import, self->end);
  if (self->crowded_line != 0 && !self->layout->is_own)
    text_warn_of_line (
      self->import,
      _ ("A level changes twice at one time, first on line %s. The times may have been saved with too few digits."),
      self->crowded_line);
}

static bool
load_rows (Loader *self, FILE *stream, GError **error)
{
  g_auto (CsvRows) rows = { 0 };

  for (guint i = 0; i < self->layout->n_columns; i++)
    add_channel (self, i);
  if (!csv_rows_open (&rows, self->layout, self->import, stream, (ProgressSpan){ 0.5, 1 }, error))
    return false;
  /* A file that is still being written may have rows that the survey did not see. */
  while (!self->is_full && self->n_rows < self->survey->n_rows) {
    if (!csv_rows_next (&rows, error))
      return false;
    if (rows.n_cells == 0)
      break;
    if (!load_row (self, &rows, error))
      return text_fail_in_line (rows.lines.number, error);
  }
  finish (self);
  return true;
}

bool
csv_read (Import *import, FILE *stream, GError **error)
{
  g_auto (CsvLayout) layout = { 0 };
  g_auto (CsvSurvey) survey = { 0 };

  if (!csv_layout_read (&layout, import, stream, error)
      || !csv_survey_make (&survey, &layout, import, stream, error))
    return false;

  g_autofree Lane *lanes = g_new0 (Lane, layout.n_columns);
  Loader loader = { import, &layout, &survey, .lanes = lanes, .least_step = TIME_NEVER };
  return csv_clock_find (&loader.clock, &layout, &survey, import, error) && load_rows (&loader, stream, error);
}
