#include "capture/text/csv-writer.h"

#include "capture/text/csv-label.h"
#include "capture/text/number-text.h"
#include "capture/trace-merge.h"

#include <string.h>

typedef struct {
  const Trace *trace;
  TraceKind kind;
  bool changed; /* in the row that is being gathered */
  size_t length;
  char text[NUMBER_TEXT_ROOM];
} Column;

typedef struct {
  FILE *stream;
  Column *columns;
  size_t n_columns;
  char *line;
  SimTime last_row;
} Table;

static void
write_name (FILE *stream, const char *name)
{
  fputc (',', stream);
  csv_label_write (stream, name);
}

static void
set_level (Column *column, Level level)
{
  column->text[0] = level_to_char (level);
  column->length = 1;
}

/* A bare 0 or 1 would read back as a level. */
static void
set_value (Column *column, float value)
{
  char *end = number_text_float (column->text, value);

  if (value == 0 || value == 1)
    end = g_stpcpy (end, ".0");
  column->length = (size_t) (end - column->text);
}

static void
look_up (Column *column, SimTime time)
{
  float value;

  if (column->kind == TRACE_LOGIC)
    set_level (column, trace_level_at (column->trace, time));
  else if (export_value_at (column->trace, time, &value))
    set_value (column, value);
}

static void
write_row (Table *self, SimTime time)
{
  char *out = number_text_integer (self->line, (guint64) time);

  for (Column *column = self->columns; column < self->columns + self->n_columns; column++) {
    if (column->kind == TRACE_LINE && !column->changed)
      look_up (column, time);
    *out++ = ',';
    memcpy (out, column->text, sizeof column->text);
    out += column->length;
    column->changed = false;
    if (column->kind == TRACE_POINTS)
      column->length = 0;
  }
  *out++ = '\n';
  self->last_row = time;
  fwrite (self->line, 1, (size_t) (out - self->line), self->stream);
}

/* Changes at one instant share a row, unless they are of one signal: a glitch of no width is still seen. */
static void
write_rows (Table *self, TraceMerge *merge, SimTime now, SimTime end)
{
  const TraceChange *changes;
  size_t count;

  while (!ferror (self->stream) && (changes = trace_merge_next (merge, &count)) != NULL)
    for (const TraceChange *change = changes; change < changes + count; change++) {
      Column *column = &self->columns[change->source];
      if (change->time != now || column->changed)
        write_row (self, now);
      now = change->time;
      /* Readers join the values with lines, so a step needs its foot as well as its top. */
      if (column->kind == TRACE_STEPS && column->length > 0 && self->last_row != now)
        write_row (self, now);
      column->changed = true;
      if (column->kind == TRACE_LOGIC)
        set_level (column, change->level);
      else
        set_value (column, change->value);
    }
  write_row (self, now);
  if (now < end)
    write_row (self, end);
}

bool
csv_write (FILE *stream, const void *data, G_GNUC_UNUSED GError **error)
{
  const Export *content = data;
  g_autoptr (TraceMerge) merge = trace_merge_new (content->from, content->to);
  g_autofree Column *columns = g_new0 (Column, content->n_signals + 1);
  g_autofree char *line = g_malloc ((content->n_signals + 1) * (NUMBER_TEXT_ROOM + 1));

  fputs (CSV_OWN_TIME_LABEL, stream);
  for (size_t i = 0; i < content->n_signals; i++) {
    const Trace *trace = content->signals[i].trace;
    write_name (stream, content->signals[i].name);
    trace_merge_add (merge, trace);
    columns[i] = (Column){ .trace = trace, .kind = trace_kind (trace) };
    look_up (&columns[i], content->from);
  }
  fputc ('\n', stream);
  write_rows (&(Table){ stream, columns, content->n_signals, line, TIME_NEVER }, merge, content->from, content->to);
  return true;
}
