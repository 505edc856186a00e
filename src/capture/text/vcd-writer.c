#include "capture/text/vcd-writer.h"

#include "capture/text/number-text.h"
#include "capture/text/vcd-header.h"
#include "capture/trace-merge.h"
#include "capture/unique-names.h"
#include "config.h"

#include <stdlib.h>
#include <string.h>

enum { BUFFER_SIZE = 1 << 17, ROOM_FOR_CHANGE = 4 * NUMBER_TEXT_ROOM };

typedef enum { CODE_WIRE, CODE_REAL, CODE_BUS_BIT } CodeKind;

/* A signal's identifier and the line end after it. Copying the whole structure is a single move. */
typedef struct {
  char text[6];
  guint8 length;
  guint8 kind; /* a CodeKind */
} Code;

/* A bus is written whole, once all its bits that change at an instant have. */
typedef struct {
  size_t *firsts; /* for each signal of a bus, the bus's first */
  char *levels;   /* for each signal */
} Buses;

/* Leaves out $ and #, which simple readers take for the start of a keyword or a time. */
static Code
make_code (size_t index, const Trace *trace)
{
  enum { FIRST = '%', COUNT = '~' - FIRST + 1 };

  Code code = { .kind = trace_kind (trace) != TRACE_LOGIC ? CODE_REAL : CODE_WIRE };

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

/* Without the number of a bus's first bit. */
static char *
variable_name (const ExportSignal *signal)
{
  g_autofree char *name = g_strdup (signal->name);

  if (signal->bus_width > 0)
    *strrchr (name, '[') = '\0';
  return harmless_name (name);
}

static void
write_variable (FILE *stream, const ExportSignal *signal, const Code *code, const char *name)
{
  write_analog_note (stream, signal->trace);
  fprintf (stream, "$var %s %zu %.*s %s", code->kind == CODE_REAL ? "real" : "wire",
           code->kind == CODE_REAL ? 64 : MAX (signal->bus_width, 1), code->length - 1, code->text, name);
  if (signal->bus_width > 0)
    fprintf (stream, " [%lld:%lld]", strtoll (strrchr (signal->name, '[') + 1, NULL, 10),
             strtoll (strrchr (signal[signal->bus_width - 1].name, '[') + 1, NULL, 10));
  fputs (" $end\n", stream);
}

/* There is no scope, so that a signal's dotted path is its own name. */
static void
write_header (FILE *stream, const Export *content, const Code *codes)
{
  g_autoptr (UniqueNames) names = unique_names_new ();
  g_autofree bool *keeps_name = g_new (bool, content->n_signals);

  for (size_t i = 0; i < content->n_signals; i += MAX (content->signals[i].bus_width, 1)) {
    g_autofree char *name = variable_name (&content->signals[i]);
    keeps_name[i] = g_str_has_prefix (content->signals[i].name, name) && unique_names_claim (names, name);
  }
  fputs ("$version Platterscope " APP_VERSION " $end\n$timescale 1ps $end\n", stream);
  for (size_t i = 0; i < content->n_signals; i += MAX (content->signals[i].bus_width, 1)) {
    g_autofree char *name = variable_name (&content->signals[i]);
    write_variable (stream, &content->signals[i], &codes[i],
                    keeps_name[i] ? name : unique_names_make (names, name));
  }
  fputs ("$enddefinitions $end\n", stream);
}

static inline char *
put_change (char *out, const TraceChange *change, const Code *code)
{
  if (code->kind == CODE_REAL) {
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
put_bus (char *out, const Export *content, const Code *codes, const Buses *buses, size_t first)
{
  size_t width = content->signals[first].bus_width;

  *out++ = 'b';
  memcpy (out, buses->levels + first, width);
  out[width] = ' ';
  memcpy (out + width + 1, &codes[first], sizeof *codes);
  return out + width + 1 + codes[first].length;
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
write_first_values (FILE *stream, const Export *content, const Code *codes, const Buses *buses, char *line)
{
  fprintf (stream, "#%" G_GINT64_FORMAT "\n$dumpvars\n", content->from);
  for (size_t i = 0; i < content->n_signals; i += MAX (content->signals[i].bus_width, 1)) {
    const Trace *trace = content->signals[i].trace;
    TraceChange first = { .level = LEVEL_X };

    if (codes[i].kind == CODE_WIRE)
      first.level = trace_level_at (trace, content->from);
    else if (codes[i].kind == CODE_REAL && !export_value_at (trace, content->from, &first.value))
      continue;

    char *end = codes[i].kind == CODE_BUS_BIT ? put_bus (line, content, codes, buses, i)
                                              : put_change (line, &first, &codes[i]);
    fwrite (line, 1, (size_t) (end - line), stream);
  }
  fputs ("$end\n", stream);
}

static inline bool
is_same_bus_change (const TraceChange *a, const TraceChange *b, const Code *codes, const Buses *buses)
{
  return a->time == b->time && codes[b->source].kind == CODE_BUS_BIT
         && buses->firsts[a->source] == buses->firsts[b->source];
}

static void
write_changes (FILE *stream, const Export *content, const Code *codes, const Buses *buses, char *buffer)
{
  g_autoptr (TraceMerge) merge = trace_merge_new (content->from, content->to);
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
      if (codes[change->source].kind != CODE_BUS_BIT) {
        out = put_change (out, change, &codes[change->source]);
      } else {
        buses->levels[change->source] = level_to_char (change->level);
        if (change + 1 == changes + count || !is_same_bus_change (change, change + 1, codes, buses))
          out = put_bus (out, content, codes, buses, buses->firsts[change->source]);
      }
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
  g_autofree Code *codes = g_new0 (Code, content->n_signals);
  g_autofree size_t *firsts = g_new0 (size_t, content->n_signals);
  g_autofree char *levels = g_malloc0 (content->n_signals);
  g_autofree char *buffer = g_malloc (BUFFER_SIZE + ROOM_FOR_CHANGE + content->n_signals);
  Buses buses = { firsts, levels };

  for (size_t i = 0; i < content->n_signals; i++)
    codes[i] = make_code (i, content->signals[i].trace);
  for (size_t first = 0; first < content->n_signals; first++)
    for (size_t i = first; i < first + content->signals[first].bus_width; i++) {
      codes[i].kind = CODE_BUS_BIT;
      firsts[i] = first;
      levels[i] = level_to_char (trace_level_at (content->signals[i].trace, content->from));
    }
  write_header (stream, content, codes);
  write_first_values (stream, content, codes, &buses, buffer);
  write_changes (stream, content, codes, &buses, buffer);
  return true;
}
