#include "capture/text/vcd-writer.h"

#include "capture/text/number-text.h"
#include "capture/text/vcd-header.h"
#include "capture/trace-merge.h"
#include "capture/unique-names.h"
#include "config.h"

#include <string.h>

enum { BUFFER_SIZE = 1 << 17, ROOM_FOR_CHANGE = 4 * NUMBER_TEXT_ROOM };

/* A signal's identifier and the line end after it. Copying the whole structure is a single move. */
typedef struct {
  char text[6];
  guint8 length;
  bool is_real;
} Code;

/* Leaves out $ and #, which simple readers take for the start of a keyword or a time. */
static Code
make_code (size_t index, const Trace *trace)
{
  enum { FIRST = '%', COUNT = '~' - FIRST + 1 };

  Code code = { .is_real = trace_kind (trace) != TRACE_LOGIC };

  do {
    code.text[code.length++] = (char) (FIRST + index % COUNT);
    index /= COUNT;
  } while (index != 0);
  code.text[code.length++] = '\n';
  return code;
}

/* White space would end the name, and a leading $ would make it a keyword. */
static char *
harmless_name (const char *name)
{
  g_autofree char *valid = g_utf8_make_valid (name, -1);
  GString *safe = g_string_new (*valid == '$' || *valid == '\0' ? "_" : "");

  for (const char *c = valid; *c != '\0'; c = g_utf8_next_char (c)) {
    gunichar character = g_utf8_get_char (c);
    g_string_append_unichar (safe,
                             g_unichar_isspace (character) || g_unichar_iscntrl (character) ? '_' : character);
  }
  return g_string_free (safe, FALSE);
}

static void
write_analog_note (FILE *stream, const Trace *trace)
{
  TraceKind shape = trace_kind (trace);
  Unit unit = trace_unit (trace);

  if (shape != TRACE_LOGIC && (shape != TRACE_STEPS || unit != UNIT_NONE))
    fprintf (stream, "$comment " VCD_ANALOG_NOTE " %s %s%s$end\n", vcd_shape_names[shape], unit_symbol (unit),
             unit != UNIT_NONE ? " " : "");
}

/* There is no scope, so that a signal's dotted path is its own name. */
static void
write_header (FILE *stream, const Export *content, const Code *codes)
{
  g_autoptr (UniqueNames) names = unique_names_new ();
  g_autofree bool *keeps_name = g_new (bool, content->n_signals);

  for (size_t i = 0; i < content->n_signals; i++) {
    g_autofree char *name = harmless_name (content->signals[i].name);
    keeps_name[i] = strcmp (name, content->signals[i].name) == 0 && unique_names_claim (names, name);
  }
  fputs ("$version Platterscope " APP_VERSION " $end\n$timescale 1ps $end\n", stream);
  for (size_t i = 0; i < content->n_signals; i++) {
    g_autofree char *name = harmless_name (content->signals[i].name);
    write_analog_note (stream, content->signals[i].trace);
    fprintf (stream, "$var %s %.*s %s $end\n", codes[i].is_real ? "real 64" : "wire 1", codes[i].length - 1,
             codes[i].text, keeps_name[i] ? name : unique_names_make (names, name));
  }
  fputs ("$enddefinitions $end\n", stream);
}

static inline char *
put_change (char *out, const TraceChange *change, const Code *code)
{
  if (code->is_real) {
    *out++ = 'r';
    out = number_text_float (out, change->value);
    *out++ = ' ';
  } else {
    *out++ = level_to_char (change->level);
  }
  memcpy (out, code, sizeof *code);
  return out + code->length;
}

static char *
put_time (char *out, SimTime time)
{
  *out++ = '#';
  out = number_text_integer (out, (guint64) time);
  *out++ = '\n';
  return out;
}

static void
write_first_values (FILE *stream, const Export *content, const Code *codes)
{
  fprintf (stream, "#%" G_GINT64_FORMAT "\n$dumpvars\n", content->from);
  for (size_t i = 0; i < content->n_signals; i++) {
    const Trace *trace = content->signals[i].trace;
    char line[ROOM_FOR_CHANGE];
    TraceChange first = { .level = LEVEL_X };

    if (!codes[i].is_real)
      first.level = trace_level_at (trace, content->from);
    else if (!export_value_at (trace, content->from, &first.value))
      continue;
    fwrite (line, 1, (size_t) (put_change (line, &first, &codes[i]) - line), stream);
  }
  fputs ("$end\n", stream);
}

static void
write_changes (FILE *stream, const Export *content, const Code *codes)
{
  g_autoptr (TraceMerge) merge = trace_merge_new (content->from, content->to);
  g_autofree char *buffer = g_malloc (BUFFER_SIZE + ROOM_FOR_CHANGE);
  char *out = buffer;
  const TraceChange *changes;
  size_t count;
  SimTime now = content->from;

  for (size_t i = 0; i < content->n_signals; i++)
    trace_merge_add (merge, content->signals[i].trace);
  while (!ferror (stream) && (changes = trace_merge_next (merge, &count)) != NULL)
    for (const TraceChange *change = changes; change < changes + count; change++) {
      if (change->time != now) {
        now = change->time;
        out = put_time (out, now);
      }
      out = put_change (out, change, &codes[change->source]);
      if (out - buffer >= BUFFER_SIZE) {
        fwrite (buffer, 1, (size_t) (out - buffer), stream);
        out = buffer;
      }
    }
  if (now < content->to)
    out = put_time (out, content->to);
  fwrite (buffer, 1, (size_t) (out - buffer), stream);
}

bool
vcd_write (FILE *stream, const void *data, G_GNUC_UNUSED GError **error)
{
  const Export *content = data;
  g_autofree Code *codes = g_new (Code, content->n_signals);

  for (size_t i = 0; i < content->n_signals; i++)
    codes[i] = make_code (i, content->signals[i].trace);
  write_header (stream, content, codes);
  write_first_values (stream, content, codes);
  write_changes (stream, content, codes);
  return true;
}
