#include "support/bench.h"

#include "schematic/resolve.h"
#include "sim/part.h"

typedef struct {
  SimTime time;
  Level level;
} Change;

struct Bench {
  Document *document;
  GHashTable *stimuli;                         /* signal -> GArray of Change */
  GPtrArray *instruments, *instrument_signals; /* PartConfig, until the netlist takes it; and GStrv */
  Netlist *netlist;
  Simulation *simulation;
  GPtrArray *arrays, *texts, *diagnostics; /* lent to the test */
};

/* The stimulus is a part of the bench's own. */

static void
stimulus_start (Part *part, void *state)
{
  const GArray *changes = part_data (part);
  guint *next = state;

  part_preset (part, 0, LEVEL_LOW);
  for (; *next < changes->len && g_array_index (changes, Change, *next).time <= 0; ++*next)
    part_preset (part, 0, g_array_index (changes, Change, *next).level);
}

static void
stimulus_on_event (Part *part, void *state, const PartEvent *event)
{
  const GArray *changes = part_data (part);
  guint *next = state;

  if (*next == changes->len)
    return;
  SimTime time = g_array_index (changes, Change, *next).time;
  for (; *next < changes->len && g_array_index (changes, Change, *next).time == time; ++*next)
    part_drive (part, 0, g_array_index (changes, Change, *next).level, time - event->time);
  part_start_timer (part, 0, time - event->time);
}

static const PartPin stimulus_pins[] = { { "OUT", 0, PIN_TRISTATE, "" } };
static const PartType stimulus_type = {
  .id = "stimulus",
  PART_TABLE_AS (pins, stimulus_pins),
  .n_timers = 1,
  .state_size = sizeof (guint),
  .start = stimulus_start,
  .on_event = stimulus_on_event,
};

Bench *
bench_new (void)
{
  Bench *self = g_new0 (Bench, 1);

  self->document = document_new ("bench", ".");
  self->stimuli = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_array_unref);
  self->instruments = g_ptr_array_new ();
  self->instrument_signals = g_ptr_array_new_with_free_func ((GDestroyNotify) g_strfreev);
  self->arrays = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  self->texts = g_ptr_array_new_with_free_func (g_free);
  self->diagnostics = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  return self;
}

void
bench_free (Bench *self)
{
  g_clear_pointer (&self->simulation, simulation_free);
  g_clear_pointer (&self->netlist, netlist_unref);
  document_free (self->document);
  g_hash_table_unref (self->stimuli);
  g_ptr_array_unref (self->instruments);
  g_ptr_array_unref (self->instrument_signals);
  g_ptr_array_unref (self->arrays);
  g_ptr_array_unref (self->texts);
  g_ptr_array_unref (self->diagnostics);
  g_free (self);
}

void
bench_part (Bench *self, const char *id, const char *type, ...)
{
  DocPart *part = document_add_part (self->document, id, type);
  va_list params;

  va_start (params, type);
  for (const char *param; (param = va_arg (params, const char *)) != NULL;) {
    g_auto (GStrv) halves = g_strsplit (param, "=", 2);
    doc_part_set_param (part, halves[0], halves[1]);
  }
  va_end (params);
}

void
bench_param (Bench *self, const char *id, const char *name, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  doc_part_set_param (document_find_part (self->document, id), name, text);
}

void
bench_corner (Bench *self, Corner corner)
{
  self->document->corner = corner;
}

void
bench_sample_step (Bench *self, SimTime step)
{
  self->document->sample_step = step;
}

void
bench_net (Bench *self, const char *name, const char *pins)
{
  DocNet *net = document_find_net (self->document, name);
  g_auto (GStrv) words = g_strsplit (pins, " ", -1);

  net = net != NULL ? net : document_add_net (self->document, name);
  for (char **word = words; *word != NULL; word++)
    g_ptr_array_add (net->pins, g_strdup (*word));
}

void
bench_set (Bench *self, const char *signal, SimTime time, Level level)
{
  GArray *changes = g_hash_table_lookup (self->stimuli, signal);

  g_assert_null (self->simulation);
  if (changes == NULL) {
    changes = g_array_new (FALSE, FALSE, sizeof (Change));
    g_hash_table_insert (self->stimuli, g_strdup (signal), changes);
  }
  g_array_append_vals (changes, &(Change){ time, level }, 1);
}

void
bench_pulse (Bench *self, const char *signal, SimTime time, SimTime width, Level level)
{
  bench_set (self, signal, time, level);
  bench_set (self, signal, time + width, level_not (level));
}

void
bench_clock (Bench *self, const char *signal, SimTime first_rise, double period_ps, int count)
{
  for (int i = 0; i < count; i++)
    bench_pulse (self, signal, first_rise + llround (i * period_ps), llround (period_ps / 2), LEVEL_HIGH);
}

void
bench_instrument (Bench *self, const PartType *type, const char *signals, void *data, GDestroyNotify free_data)
{
  g_autofree char *id = g_strdup_printf ("~%s%u", type->id, self->instruments->len);
  PartConfig *instrument = part_config_new (id, type, NULL, 0, NULL, NULL);

  g_assert_null (self->simulation);
  part_config_keep (instrument, data, free_data);
  g_ptr_array_add (self->instruments, instrument);
  g_ptr_array_add (self->instrument_signals, g_strsplit (signals, " ", -1));
}

static int
net_of_pin (const Netlist *netlist, guint part, guint pin)
{
  for (guint i = 0; i < netlist->nets->len; i++) {
    const GArray *pins = ((const NetSpec *) netlist->nets->pdata[i])->pins;
    for (guint j = 0; j < pins->len; j++)
      if (g_array_index (pins, PinRef, j).part == part && g_array_index (pins, PinRef, j).pin == pin)
        return (int) i;
  }
  return -1;
}

/* -1 for a probe. */
static int
find_net (const Bench *self, const char *signal)
{
  g_auto (GStrv) halves = g_strsplit (signal, ".", 2);

  for (guint i = 0; i < self->netlist->nets->len; i++)
    if (g_str_equal (((const NetSpec *) self->netlist->nets->pdata[i])->name, signal))
      return (int) i;
  for (guint i = 0; i < self->netlist->parts->len && halves[1] != NULL; i++) {
    const PartConfig *part = self->netlist->parts->pdata[i];
    if (g_str_equal (part->id, halves[0]))
      return net_of_pin (self->netlist, i, (guint) part_config_find_pin (part, halves[1], NULL));
  }
  return -1;
}

static NetSpec *
need_net (const Bench *self, const char *signal)
{
  int net = find_net (self, signal);

  if (net < 0)
    g_error ("the bench has no signal %s", signal);
  return self->netlist->nets->pdata[net];
}

static int
compare_changes (const void *a, const void *b)
{
  SimTime first = ((const Change *) a)->time, second = ((const Change *) b)->time;
  return (first > second) - (first < second);
}

static void
watch_open_pins (Netlist *netlist)
{
  for (guint i = 0; i < netlist->parts->len; i++) {
    const PartConfig *part = netlist->parts->pdata[i];
    for (guint pin = 0; pin < part->n_pins; pin++) {
      g_autofree char *name = g_strconcat (part->id, ".", part->pins[pin].name, NULL);
      if (part->pins[pin].kind < PIN_SUPPLY && net_of_pin (netlist, i, pin) < 0)
        g_array_append_vals (netlist_add_net (netlist, name)->pins, &(PinRef){ i, pin }, 1);
    }
  }
}

static void
attach_instruments (Bench *self)
{
  for (guint i = 0; i < self->instruments->len; i++) {
    char **signals = self->instrument_signals->pdata[i];
    guint part = netlist_add_part (self->netlist, self->instruments->pdata[i]);
    for (guint pin = 0; signals[pin] != NULL; pin++)
      g_array_append_vals (need_net (self, signals[pin])->pins, &(PinRef){ part, pin }, 1);
  }
}

static void
start (Bench *self)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GList) signals = g_list_sort (g_hash_table_get_keys (self->stimuli), (GCompareFunc) strcmp);

  self->netlist = document_resolve (self->document, NULL, NULL, &error);
  g_assert_no_error (error);
  watch_open_pins (self->netlist);
  attach_instruments (self);
  for (const GList *signal = signals; signal != NULL; signal = signal->next) {
    g_autofree char *id = g_strdelimit (g_strconcat ("~", signal->data, NULL), ".", '_');
    PartConfig *stimulus = part_config_new (id, &stimulus_type, NULL, 0, NULL, NULL);
    GArray *changes = g_hash_table_lookup (self->stimuli, signal->data);
    g_array_sort (changes, compare_changes);
    part_config_keep (stimulus, g_array_ref (changes), (GDestroyNotify) g_array_unref);
    g_array_append_vals (need_net (self, signal->data)->pins,
                         &(PinRef){ netlist_add_part (self->netlist, stimulus), 0 }, 1);
  }
  self->simulation = simulation_new (self->netlist, &(SimOptions){ .record_all = true }, &error);
  g_assert_no_error (error);
}

void
bench_run (Bench *self, SimTime until)
{
  if (self->simulation == NULL)
    start (self);
  while (!simulation_advance (self->simulation, until, G_MAXUINT64))
    continue;
}

void
bench_finish (Bench *self)
{
  simulation_finish (self->simulation);
}

const Trace *
bench_trace (Bench *self, const char *signal)
{
  const Recording *recording = simulation_recording (self->simulation);
  const Signal *found = recording_find (recording, signal);

  return (found != NULL ? found : recording_find (recording, need_net (self, signal)->name))->trace;
}

Level
bench_level (Bench *self, const char *signal, SimTime time)
{
  return trace_level_at (bench_trace (self, signal), time);
}

double
bench_volts (Bench *self, const char *signal)
{
  need_net (self, signal);
  return simulation_volts (self->simulation, (guint) find_net (self, signal));
}

SimTime
bench_next (Bench *self, const char *signal, Level level, SimTime from)
{
  const Trace *trace = bench_trace (self, signal);
  size_t first = trace_count_until (trace, from - 1);
  TraceIter iter;

  for (trace_iter_init (&iter, trace, MAX (first, 1)); trace_iter_next (&iter);)
    if (iter.level == level)
      return iter.time;
  return TIME_NEVER;
}

const GArray *
bench_edges (Bench *self, const char *signal, Level level, SimTime from, SimTime to)
{
  GArray *edges = trace_edges (bench_trace (self, signal), level, from, to);

  g_ptr_array_add (self->arrays, edges);
  return edges;
}

const char *
bench_changes (Bench *self, const char *signal)
{
  GString *text = g_string_new (NULL);
  TraceIter iter;

  for (trace_iter_init (&iter, bench_trace (self, signal), 0); trace_iter_next (&iter);)
    if (text->len == 0)
      g_string_append_c (text, level_to_char (iter.level));
    else
      g_string_append_printf (text, ", %c at %.12gns", level_to_char (iter.level), (double) iter.time / NS (1));
  g_ptr_array_add (self->texts, g_string_free (text, FALSE));
  return self->texts->pdata[self->texts->len - 1];
}

static const GPtrArray *
diagnostics (Bench *self)
{
  GPtrArray *list = recording_diagnostics (simulation_recording (self->simulation));

  g_ptr_array_add (self->diagnostics, list);
  return list;
}

static bool
is_about (const Diagnostic *diagnostic, const char *pin)
{
  g_autofree char *name =
    diagnostic->part != NULL ? g_strconcat (diagnostic->part, ".", diagnostic->pin, NULL) : NULL;
  return pin == NULL || g_strcmp0 (name, pin) == 0;
}

guint64
bench_reports (Bench *self, const char *pin)
{
  const GPtrArray *list = diagnostics (self);
  guint64 count = 0;

  for (guint i = 0; i < list->len; i++) {
    const Diagnostic *diagnostic = list->pdata[i];
    if (is_about (diagnostic, pin)) {
      g_test_message ("%s: %s", diagnostic->part, diagnostic->message);
      count += diagnostic->count;
    }
  }
  return count;
}

const Diagnostic *
bench_report (Bench *self, DiagnosticKind kind, const char *pin)
{
  const GPtrArray *list = diagnostics (self);

  for (guint i = 0; i < list->len; i++)
    if (((const Diagnostic *) list->pdata[i])->kind == kind && is_about (list->pdata[i], pin))
      return list->pdata[i];
  return NULL;
}

Simulation *
bench_simulation (Bench *self)
{
  return self->simulation;
}
