/* Any circuit runs, with finite numbers throughout, or is refused by name.
 *
 * With PLATTERSCOPE_SEEDS=FIRST-LAST it tries those seeds instead of a few, each in a process of its own and
 * against the clock. A circuit that fails is pared down and saved in the working folder as random-SEED.platter. */
#include "lab/run.h"
#include "schematic/document-file.h"
#include "support/random-circuit.h"
#include "support/support.h"

#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { QUICK_SEEDS = 150, QUICK_SLICES = 4, THOROUGH_SLICES = 20, EVENTS_PER_SLICE = 20000 };

typedef enum { RAN = 10, REFUSED, SLOW_TO_CANCEL } Outcome;

#ifdef __SANITIZE_ADDRESS__
#define CANCEL_SECONDS 2.0
#define HUNG_SECONDS 30
#else
#define CANCEL_SECONDS 0.1
#define HUNG_SECONDS 5
#endif

static void
assert_finite (double value, const char *what)
{
  /* A trace holds infinity as the largest float. */
  if (!(fabs (value) < G_MAXFLOAT))
    g_error ("%s is %f", what, value);
}

static void
assert_finite_text (const char *text)
{
  if (g_regex_match_simple ("(?<!“)\\b(nan|inf)\\b", text, 0, 0))
    g_error ("%s", text);
}

static void
assert_names_culprit (const Document *document, const char *message)
{
  bool names = strstr (message, "duration") != NULL;

  for (guint i = 0; i < document->parts->len; i++)
    names |= strstr (message, ((const DocPart *) document->parts->pdata[i])->id) != NULL;
  for (guint i = 0; i < document->nets->len; i++)
    names |= strstr (message, ((const DocNet *) document->nets->pdata[i])->name) != NULL;
  if (!names)
    g_error ("No part or net is named in: %s", message);
}

static void
measure (const Run *run, const char *kind, const char *signal)
{
  g_autoptr (JsonObject) object = json_object_new ();
  g_autoptr (GPtrArray) known = g_ptr_array_new ();

  json_object_set_string_member (object, "measure", kind);
  if (signal != NULL)
    json_object_set_string_member (object, "of", signal);

  Measurement *measurement = measurement_parse (object, NULL);
  g_assert_nonnull (measurement);
  if (measurement_bind (measurement, run_netlist (run), run_recording (run), known, NULL)) {
    Reading reading = measurement_take (measurement, run_recording (run), recording_end (run_recording (run)));
    if (reading.found)
      assert_finite (reading.number, kind);
    g_free (reading.text);
  }
  measurement_free (measurement);
}

static void
assert_finite_results (const Run *run)
{
  const GPtrArray *signals = recording_signals (run_recording (run));
  g_autoptr (GPtrArray) diagnostics = recording_diagnostics (run_recording (run));

  for (guint i = 0; i < signals->len; i++) {
    const Signal *signal = signals->pdata[i];
    TraceIter iter;

    if (trace_kind (signal->trace) == TRACE_LOGIC)
      continue;
    for (trace_iter_init (&iter, signal->trace, 0); trace_iter_next (&iter);)
      assert_finite (iter.value, signal->name);
    if (signal->probe == NULL)
      assert_finite (simulation_volts (run_simulation (run), i), signal->name);
    measure (run, i % 2 == 0 ? "mean" : "deviation", signal->name);
  }
  for (const PlainMeasure *plain = plain_measures; plain->name != NULL; plain++)
    measure (run, plain->name, NULL);
  for (guint i = 0; i < diagnostics->len; i++)
    assert_finite_text (((const Diagnostic *) diagnostics->pdata[i])->message);
}

/* Notes the longest step, since a run looks at its cancellable only between two. */
static void
end_step (clock_t *start, clock_t *longest)
{
  clock_t now = clock ();

  *longest = MAX (*longest, now - *start);
  *start = now;
}

typedef struct {
  GCancellable *cancellable;
  clock_t at;
} Alarm;

static void *
cancel_in_time (void *data)
{
  const Alarm *alarm = data;

  while (clock () < alarm->at && !g_cancellable_is_cancelled (alarm->cancellable))
    g_usleep (1000);
  g_cancellable_cancel (alarm->cancellable);
  return NULL;
}

/* Prepares the run again, and gives how long that goes on when it is cancelled after `delay`. */
static clock_t
time_cancelling (const Document *document, clock_t delay)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  Alarm alarm = { cancellable, clock () + delay };
  GThread *thread = g_thread_new ("alarm", cancel_in_time, &alarm);
  g_autoptr (Run) run = run_new (document, &(RunOptions){ RECORD_ALL }, cancellable, NULL);

  g_cancellable_cancel (cancellable);
  g_thread_join (thread);
  return clock () - alarm.at;
}

static Outcome
try_circuit (const Document *document, int n_slices)
{
  g_autoptr (GError) error = NULL;
  clock_t start = clock (), longest = 0;
  g_autoptr (Run) run = run_new (document, &(RunOptions){ RECORD_ALL, .budget = 64 << 20 }, NULL, &error);

  if (run == NULL) {
    assert_names_culprit (document, error->message);
    g_test_message ("%s", error->message);
    return REFUSED;
  }
  end_step (&start, &longest);
  if (n_slices == THOROUGH_SLICES && (double) longest > CANCEL_SECONDS * CLOCKS_PER_SEC)
    longest = time_cancelling (document, longest / 4 * g_test_rand_int_range (0, 4));
  start = clock ();
  for (bool ended = false; !ended && n_slices-- > 0; end_step (&start, &longest))
    ended = simulation_advance ((Simulation *) run_simulation (run), run_duration (run), EVENTS_PER_SLICE);
  run_abandon (run);
  end_step (&start, &longest);
  assert_finite_results (run);
  return (double) longest > CANCEL_SECONDS * CLOCKS_PER_SEC ? SLOW_TO_CANCEL : RAN;
}

/* Gives the status of a process that tries it. */
static int
try_apart (const Document *document, bool quietly)
{
  int status = 0;

  fflush (stdout);
  if (fork () == 0) {
    setrlimit (RLIMIT_CPU, &(struct rlimit){ HUNG_SECONDS, HUNG_SECONDS + 1 });
    if (quietly && (freopen ("/dev/null", "w", stderr) == NULL || freopen ("/dev/null", "w", stdout) == NULL))
      _exit (1);
    _exit ((int) try_circuit (document, THOROUGH_SLICES));
  }
  wait (&status);
  return status;
}

/* Takes out each part that the fault does not need. */
static void
pare_down (Document **document, int status)
{
  for (guint i = (*document)->parts->len; i-- > 0;) {
    g_autoptr (Document) smaller = document_copy (*document);
    g_autofree char *prefix = g_strconcat (((DocPart *) smaller->parts->pdata[i])->id, ".", NULL);

    g_ptr_array_remove_index (smaller->parts, i);
    for (guint j = smaller->nets->len; j-- > 0;) {
      GPtrArray *pins = ((DocNet *) smaller->nets->pdata[j])->pins;
      for (guint k = pins->len; k-- > 0;)
        if (g_str_has_prefix (pins->pdata[k], prefix))
          g_ptr_array_remove_index (pins, k);
      if (pins->len == 0)
        g_ptr_array_remove_index (smaller->nets, j);
    }
    if (try_apart (smaller, true) == status) {
      document_free (*document);
      *document = g_steal_pointer (&smaller);
    }
  }
}

static bool
runs_apart (Document **document, guint32 seed)
{
  int status = try_apart (*document, false), code = WIFEXITED (status) ? WEXITSTATUS (status) : 0;
  g_autofree char *path = g_strdup_printf ("random-%u.platter", seed);

  if (code == RAN || code == REFUSED)
    return code == RAN;

  bool hung = WIFSIGNALED (status) && WTERMSIG (status) == SIGXCPU;
  g_test_fail ();
  g_printerr ("%s %s\n", path, hung ? "hangs" : code == SLOW_TO_CANCEL ? "is slow to cancel" : "fails");
  if (!hung && code != SLOW_TO_CANCEL)
    pare_down (document, status);
  g_assert_true (document_save (*document, path, NULL));
  return false;
}

static char *
write_capture (void)
{
  g_autoptr (GString) text = g_string_new ("$timescale 1ns $end $var wire 1 ! DRIVE $end $enddefinitions $end\n");

  for (int i = 0, time = 0; i < 1000; i++, time += i % 200 < 150 ? 200 : 200 + 100 * (i % 3))
    g_string_append_printf (text, "#%d 1!\n#%d 0!\n", time, time + 40);
  return scratch_file ("drive.vcd", text->str, -1);
}

static void
test_random_circuits_run_or_are_refused (void)
{
  const char *range = g_getenv ("PLATTERSCOPE_SEEDS");
  g_autofree char *capture = write_capture ();
  char *rest = NULL;
  guint32 first = range != NULL ? (guint32) g_ascii_strtoull (range, &rest, 10) : 1, n_ran = 0;
  guint32 last = range == NULL  ? QUICK_SEEDS
                 : *rest == '-' ? (guint32) g_ascii_strtoull (rest + 1, NULL, 10)
                                : first;

  for (guint32 seed = first; seed <= last; seed++) {
    g_autoptr (Document) document = random_circuit_new (seed, capture);
    g_test_message ("seed %u", seed);
    n_ran += range != NULL ? runs_apart (&document, seed) : try_circuit (document, QUICK_SLICES) != REFUSED;
  }
  g_test_message ("%u ran", n_ran);
  g_assert_cmpuint (n_ran, >=, (last - first) / 4);
}

static void
test_preparing_a_long_track_can_be_cancelled (void)
{
  g_autoptr (GBytes) text =
    json_bytes ("{'format': 1, 'duration': '1us', 'nets': [], 'parts': [{'id': 'D', 'type': 'drive', "
                "'params': {'layout': 'wd', 'rpm': '200', 'rate': '100Mbit/s'}}]}");
  g_autoptr (Document) document = document_parse (text, "long", ".", NULL);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  g_cancellable_cancel (cancellable);
  g_assert_null (run_new (document, &(RunOptions){ RECORD_ALL }, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

/* A clock into a ladder of resistors and capacitors. A slice of 20,000 of its events takes far too long. */
static void
test_a_large_network_ends_its_slices_early (void)
{
  g_autoptr (Document) document = document_new ("ladder", ".");
  DocNet *ground = document_add_net (document, "GND"), *net = document_add_net (document, "IN");

  doc_part_set_param (document_add_part (document, "K", "clock"), "frequency", "100MHz");
  g_ptr_array_add (net->pins, g_strdup ("K.OUT"));
  for (int i = 0; i < 60; i++) {
    g_autofree char *resistor = g_strdup_printf ("R%d", i), *capacitor = g_strdup_printf ("C%d", i);
    doc_part_set_param (document_add_part (document, resistor, "resistor"), "value", "1k");
    doc_part_set_param (document_add_part (document, capacitor, "capacitor"), "value", "1pF");
    g_ptr_array_add (net->pins, g_strconcat (resistor, ".1", NULL));
    net = document_add_net (document, resistor);
    g_ptr_array_add (net->pins, g_strconcat (resistor, ".2", NULL));
    g_ptr_array_add (net->pins, g_strconcat (capacitor, ".1", NULL));
    g_ptr_array_add (ground->pins, g_strconcat (capacitor, ".2", NULL));
  }

  g_autoptr (Run) run = run_new (document, &(RunOptions){ RECORD_ALL, MS (1) }, NULL, NULL);
  for (int slice = 0; slice < 3; slice++)
    simulation_advance ((Simulation *) run_simulation (run), MS (1), EVENTS_PER_SLICE);
  assert_between (simulation_now (run_simulation (run)), 1, US (5));
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("random", test_random_circuits_run_or_are_refused);
  ADD_TEST ("random", test_preparing_a_long_track_can_be_cancelled);
  ADD_TEST ("random", test_a_large_network_ends_its_slices_early);
  return g_test_run ();
}
