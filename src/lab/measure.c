#include "lab/measure.h"

#include "base/i18n.h"
#include "base/names.h"
#include "lab/measure-read.h"
#include "lab/statistics.h"

#include <string.h>

typedef enum {
  MEASURE_LEVEL,
  MEASURE_EDGE_TIME,
  MEASURE_EDGE_COUNT,
  MEASURE_SHORTEST,
  MEASURE_LONGEST,
  MEASURE_BYTES,
  MEASURE_VALUE,
  MEASURE_MIN,
  MEASURE_MAX,
  MEASURE_MEAN,
  MEASURE_DEVIATION,
  MEASURE_SECTOR_COUNT,
  MEASURE_SECTOR_TEXT,
  MEASURE_BIT_ERRORS,
  MEASURE_DIAGNOSTIC_COUNT,
  MEASURE_LOCK_TIME,
  MEASURE_PHASE_ERROR,
  MEASURE_WINDOW_MARGIN,
  MEASURE_DAMPING,
  MEASURE_JITTER_TRANSFER,
} MeasureKind;

static const char *const kind_names[] = {
  [MEASURE_LEVEL] = "level",
  [MEASURE_EDGE_TIME] = "edge-time",
  [MEASURE_EDGE_COUNT] = "edge-count",
  [MEASURE_SHORTEST] = "shortest-interval",
  [MEASURE_LONGEST] = "longest-interval",
  [MEASURE_BYTES] = "bytes",
  [MEASURE_VALUE] = "value",
  [MEASURE_MIN] = "min",
  [MEASURE_MAX] = "max",
  [MEASURE_MEAN] = "mean",
  [MEASURE_DEVIATION] = "deviation",
  [MEASURE_SECTOR_COUNT] = "sector-count",
  [MEASURE_SECTOR_TEXT] = "sector-text",
  [MEASURE_BIT_ERRORS] = "bit-errors",
  [MEASURE_DIAGNOSTIC_COUNT] = "diagnostic-count",
  [MEASURE_LOCK_TIME] = "lock-time",
  [MEASURE_PHASE_ERROR] = "phase-error",
  [MEASURE_WINDOW_MARGIN] = "window-margin",
  [MEASURE_DAMPING] = "damping",
  [MEASURE_JITTER_TRANSFER] = "jitter-transfer",
  NULL,
};

const PlainMeasure plain_measures[] = {
  { "sector-count", N_ ("Good sectors") },
  { "bit-errors", N_ ("Bit errors") },
  { "window-margin", N_ ("Window margin") },
  { "phase-error", N_ ("Phase error (rms)") },
  { "lock-time", N_ ("Lock time") },
  { "damping", N_ ("Damping") },
  { "jitter-transfer", N_ ("Jitter transfer") },
  { "diagnostic-count", N_ ("Diagnostics") },
  { NULL },
};

static const LoopFigure loop_figures[] = {
  [MEASURE_LOCK_TIME] = loop_lock_time,
  [MEASURE_PHASE_ERROR] = loop_phase_error,
  [MEASURE_WINDOW_MARGIN] = loop_window_margin,
  [MEASURE_DAMPING] = loop_damping,
  [MEASURE_JITTER_TRANSFER] = loop_jitter_transfer,
};

struct Measurement {
  MeasureKind kind;
  char *of, *clock, *part;
  const Trace *trace, *clock_trace;
  ReadPath path;
  Level edge;
  SimTime from, to; /* `to` is TIME_NEVER for the run's end */
  int status, sector, diagnostic_kind;
};

static bool
needs_logic (const Measurement *self)
{
  return self->kind <= MEASURE_BYTES;
}

static bool
needs_signal (const Measurement *self)
{
  return self->kind <= MEASURE_DEVIATION;
}

static bool
needs_loop (const Measurement *self)
{
  return self->kind >= MEASURE_LOCK_TIME;
}

/* Sectors are counted over all controllers, unless one is named. */
static bool
needs_controller (const Measurement *self)
{
  return self->kind == MEASURE_BIT_ERRORS
         || (self->part != NULL && (self->kind == MEASURE_SECTOR_COUNT || self->kind == MEASURE_SECTOR_TEXT));
}

static bool
get_time (JsonObject *object, const char *key, SimTime *time, GError **error)
{
  g_autofree char *text = NULL;

  if (!json_file_get_text (object, key, &text, error))
    return false;
  return text == NULL || quantity_parse_time (text, time, error) || FAIL_IN (error, "%s", key);
}

static bool
read_keys (Measurement *self, JsonObject *object, GError **error)
{
  static const char *const edges[] = { [LEVEL_LOW] = "falling", [LEVEL_HIGH] = "rising", NULL };
  int kind = 0, edge = LEVEL_HIGH;

  if (!json_file_require (object, "measure", error)
      || !json_file_get_choice (object, "measure", kind_names, &kind, error)
      || !json_file_get_text (object, "of", &self->of, error)
      || !json_file_get_text (object, "clock", &self->clock, error)
      || !json_file_get_choice (object, "edge", edges, &edge, error)
      || !get_time (object, "from", &self->from, error) || !get_time (object, "to", &self->to, error)
      || !get_time (object, "at", &self->to, error)
      || !json_file_get_choice (object, "status", sector_status_names, &self->status, error)
      || !json_file_get_int (object, "sector", 0, G_MAXUINT16, &self->sector, error)
      || !json_file_get_choice (object, "kind", diagnostic_kind_names, &self->diagnostic_kind, error)
      || !json_file_get_text (object, "part", &self->part, error))
    return false;
  self->kind = (MeasureKind) kind;
  self->edge = (Level) edge;
  if (self->from > self->to)
    return FAIL (error, ERROR_BAD_VALUE, _ ("“from” is after “to”. Swap them."));
  if (kind == MEASURE_LEVEL || kind == MEASURE_VALUE) {
    if (json_object_has_member (object, "from") || json_object_has_member (object, "to"))
      return FAIL (error, ERROR_BAD_VALUE,
                   _ ("“%s” is measured at one instant. Use “at” instead of “from” and “to”."), kind_names[kind]);
  } else if (json_object_has_member (object, "at")) {
    return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” is measured over a range. Use “from” and “to” instead of “at”."),
                 kind_names[kind]);
  }
  if (self->of != NULL && (needs_loop (self) || kind == MEASURE_BIT_ERRORS))
    return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” finds its own signals. Remove “of”, or name a “part” instead."),
                 kind_names[kind]);
  return (!needs_signal (self) || json_file_require (object, "of", error))
         && (kind != MEASURE_BYTES || json_file_require (object, "clock", error))
         && (kind != MEASURE_SECTOR_TEXT || json_file_require (object, "sector", error));
}

Measurement *
measurement_parse (JsonObject *object, GError **error)
{
  Measurement *self = g_new (Measurement, 1);

  *self = (Measurement){ .to = TIME_NEVER, .status = SECTOR_GOOD, .sector = -1, .diagnostic_kind = -1 };
  if (read_keys (self, object, error))
    return self;
  measurement_free (self);
  return NULL;
}

void
measurement_free (Measurement *self)
{
  g_free (self->of);
  g_free (self->clock);
  g_free (self->part);
  g_free (self);
}

const char *
measurement_part (const Measurement *self)
{
  return self->part;
}

void
measurement_list_signals (const Measurement *self, const Netlist *netlist, GHashTable *names)
{
  ReadPath path;

  if (needs_loop (self) && read_path_find (&path, netlist, self->part, NEEDS_SEPARATOR, NULL))
    read_path_list_probes (&path, names);
  if (self->of != NULL)
    g_hash_table_add (names, self->of);
  if (self->clock != NULL)
    g_hash_table_add (names, self->clock);
}

static bool
bind_signal (const char *name, bool logic, const Recording *recording, const GPtrArray *known, const Trace **trace,
             GError **error)
{
  const Signal *signal = recording_find (recording, name);

  if (signal == NULL) {
    g_autofree char *hint = names_suggest (name, (const char *const *) known->pdata, known->len);
    return FAIL (error, ERROR_UNKNOWN_NAME, _ ("There is no net or probe “%s”. %s"), name, hint);
  }
  *trace = signal->trace;
  if (logic == (trace_kind (*trace) == TRACE_LOGIC))
    return true;
  if (logic)
    return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” is analog. Measure its value, min, max, mean or deviation."),
                 name);
  return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” is a logic net. Measure its level, edges, intervals or bytes."),
               name);
}

bool
measurement_bind (Measurement *self, const Netlist *netlist, const Recording *recording, const GPtrArray *known,
                  GError **error)
{
  if (needs_loop (self) || needs_controller (self))
    return read_path_find (&self->path, netlist, self->part, needs_loop (self) ? NEEDS_SEPARATOR : NEEDS_CONTROLLER,
                           error);
  return (!needs_signal (self) || bind_signal (self->of, needs_logic (self), recording, known, &self->trace, error))
         && (self->clock == NULL || bind_signal (self->clock, true, recording, known, &self->clock_trace, error));
}

bool
measurement_gives_text (const Measurement *self)
{
  return self->kind == MEASURE_LEVEL || self->kind == MEASURE_BYTES || self->kind == MEASURE_SECTOR_TEXT;
}

bool
measurement_is_analog (const Measurement *self)
{
  return (needs_signal (self) && !needs_logic (self)) || needs_loop (self);
}

Unit
measurement_unit (const Measurement *self)
{
  if (self->kind == MEASURE_EDGE_TIME || self->kind == MEASURE_SHORTEST || self->kind == MEASURE_LONGEST
      || (needs_loop (self) && self->kind <= MEASURE_WINDOW_MARGIN))
    return UNIT_SECOND;
  return needs_signal (self) ? trace_unit (self->trace) : UNIT_NONE;
}

char *
measurement_normalise (const Measurement *self, const char *text, GError **error)
{
  if (self->kind == MEASURE_SECTOR_TEXT)
    return g_strdup (text);

  g_autofree char *lower = g_ascii_strdown (text, -1);
  int level;
  if (self->kind == MEASURE_LEVEL)
    return names_choose (text, (const char *const[]){ "0", "1", "z", "x", NULL }, &level, error)
             ? g_strnfill (1, level_to_char ((Level) level))
             : NULL;

  g_autoptr (GString) bytes = g_string_new (NULL);
  for (const char *c = lower + strspn (lower, " "); *c != '\0'; c += 2 + strspn (c + 2, " ")) {
    if (g_str_has_prefix (c, "0x"))
      continue;
    if (!g_str_has_prefix (c, "xx") && !(g_ascii_isxdigit (c[0]) && g_ascii_isxdigit (c[1]))) {
      g_set_error (error, PLATTER_ERROR, ERROR_BAD_VALUE, _ ("Write whole bytes in hexadecimal, such as A1 FE."));
      return NULL;
    }
    g_string_append_printf (bytes, "%s%c%c", bytes->len > 0 ? " " : "", g_ascii_toupper (c[0]),
                            g_ascii_toupper (c[1]));
  }
  return g_strdup (bytes->str);
}

static Reading
number_reading (bool found, double number)
{
  return (Reading){ .found = found, .number = number };
}

static Reading
text_reading (char *text)
{
  return (Reading){ .found = text != NULL, .text = text };
}

static Reading
take_edges (const Measurement *self, SimTime to)
{
  if (self->kind == MEASURE_EDGE_TIME) {
    g_autoptr (GArray) edges = trace_edges (self->trace, self->edge, self->from, to);
    return number_reading (edges->len > 0,
                           edges->len > 0 ? time_to_seconds (g_array_index (edges, SimTime, 0)) : 0);
  }

  PulseStatistics pulses = statistics_of_pulses (self->trace, self->from, to, NULL);
  const Statistics *periods = &pulses.periods[self->edge];
  if (self->kind == MEASURE_EDGE_COUNT)
    return number_reading (true, (double) pulses.n_edges[self->edge]);
  return number_reading (periods->count > 0, self->kind == MEASURE_SHORTEST ? periods->min : periods->max);
}

static Reading
take_bytes (const Measurement *self, SimTime to)
{
  g_autoptr (GArray) edges = trace_edges (self->clock_trace, self->edge, self->from, to);
  GString *text = g_string_new (NULL);

  for (guint first = 0; first + 8 <= edges->len; first += 8) {
    unsigned byte = 0;
    bool known = true;
    for (guint bit = 0; bit < 8; bit++) {
      Level level = trace_level_at (self->trace, g_array_index (edges, SimTime, first + bit));
      byte = byte << 1 | (level == LEVEL_HIGH);
      known &= level_is_known (level);
    }
    g_string_append (text, first > 0 ? " " : "");
    if (known)
      g_string_append_printf (text, "%02X", byte);
    else
      g_string_append (text, "XX");
  }
  return text_reading (g_string_free (text, FALSE));
}

static Reading
take_statistic (const Measurement *self, SimTime to)
{
  Statistics all = statistics_of_values (self->trace, self->from, to, NULL);

  if (self->kind == MEASURE_MIN || self->kind == MEASURE_MAX)
    return number_reading (all.count > 0, self->kind == MEASURE_MIN ? all.min : all.max);
  return number_reading (all.count > 0, self->kind == MEASURE_MEAN ? all.mean : all.deviation);
}

static Reading
figure_reading (double number)
{
  return number_reading (!isnan (number), isnan (number) ? 0 : number);
}

static Reading
take_sectors (const Measurement *self, const ReadScope *scope)
{
  g_autoptr (GPtrArray) sectors = read_scope_sectors (scope);
  const Sector *last = NULL;
  guint count = 0;

  for (guint i = 0; i < sectors->len; i++) {
    const Sector *sector = sectors->pdata[i];
    if ((int) sector->status == self->status) {
      last = sector;
      count++;
    }
  }
  if (self->kind == MEASURE_SECTOR_COUNT)
    return number_reading (true, count);

  size_t size = 0;
  const char *payload = last != NULL && last->payload != NULL ? g_bytes_get_data (last->payload, &size) : NULL;
  return text_reading (payload != NULL ? g_strndup (payload, size) : NULL);
}

static Reading
take_diagnostics (const Measurement *self, Recording *recording, SimTime to)
{
  g_autoptr (GPtrArray) diagnostics = recording_diagnostics (recording);
  guint64 count = 0;

  for (guint i = 0; i < diagnostics->len; i++) {
    const Diagnostic *found = diagnostics->pdata[i];
    if (found->last_time >= self->from && found->time <= to
        && (self->diagnostic_kind < 0 || (int) found->kind == self->diagnostic_kind)
        && (self->part == NULL || g_strcmp0 (found->part, self->part) == 0))
      count += found->count;
  }
  return number_reading (true, (double) count);
}

Reading
measurement_take (const Measurement *self, Recording *recording, SimTime duration)
{
  SimTime end = recording_end (recording), to = self->to == TIME_NEVER ? duration : self->to;
  ReadScope scope = { recording, self->path, self->from, to, self->sector };

  /* What the run did not reach cannot be vouched for. */
  if (to > end || self->from > end)
    return (Reading){ .found = false };
  if (needs_loop (self))
    return figure_reading (read_scope_loop_figure (&scope, loop_figures[self->kind]));
  switch (self->kind) {
  case MEASURE_LEVEL:
    return text_reading (g_strnfill (1, level_to_char (trace_level_at (self->trace, to))));
  case MEASURE_VALUE:
    return number_reading (trace_count_until (self->trace, to) > 0, trace_value_at (self->trace, to));
  case MEASURE_BYTES:
    return take_bytes (self, to);
  case MEASURE_SECTOR_COUNT:
  case MEASURE_SECTOR_TEXT:
    return take_sectors (self, &scope);
  case MEASURE_BIT_ERRORS:
    return figure_reading (read_scope_bit_errors (&scope));
  case MEASURE_DIAGNOSTIC_COUNT:
    return take_diagnostics (self, recording, to);
  default:
    return needs_logic (self) ? take_edges (self, to) : take_statistic (self, to);
  }
}
