#include "lab/examples.h"
#include "lab/run.h"
#include "support/support.h"

static Run *
prepare (const Document *document, RunOptions options)
{
  g_autoptr (GError) error = NULL;
  Run *run = run_new (document, &options, NULL, &error);

  g_assert_no_error (error);
  return run;
}

static void
shuffle (GPtrArray *items, GRand *random)
{
  for (guint i = items->len; i > 1; i--)
    g_ptr_array_add (items, g_ptr_array_steal_index (items, (guint) g_rand_int_range (random, 0, (int) i)));
}

static void
assert_same_trace (const Trace *a, const Trace *b)
{
  g_assert_cmpuint (trace_length (a), ==, trace_length (b));
  for (size_t i = 0; i < trace_length (a); i++) {
    g_assert_cmpint (trace_time (a, i), ==, trace_time (b, i));
    g_assert_true (trace_kind (a) == TRACE_LOGIC ? trace_level (a, i) == trace_level (b, i)
                                                 : trace_value (a, i) == trace_value (b, i));
  }
}

static void
test_order_in_the_file_changes_nothing (void)
{
  g_autoptr (Document) document = examples_open ("read-board", NULL);
  g_autoptr (GRand) random = g_rand_new_with_seed (6);
  RunOptions options = { .scope = RECORD_ALL, .duration = US (150) };
  g_autoptr (Run) first = prepare (document, options);

  shuffle (document->parts, random);
  shuffle (document->nets, random);
  for (guint i = 0; i < document->nets->len; i++)
    shuffle (((DocNet *) document->nets->pdata[i])->pins, random);
  g_autoptr (Run) second = prepare (document, options);
  run_execute (first, NULL);
  run_execute (second, NULL);

  const GPtrArray *signals = recording_signals (run_recording (first));
  g_assert_cmpuint (signals->len, >, 40);
  for (guint i = 0; i < signals->len; i++) {
    const Signal *signal = signals->pdata[i];
    assert_same_trace (signal->trace, recording_find (run_recording (second), signal->name)->trace);
  }
}

static void
test_what_is_recorded_changes_nothing (void)
{
  g_autoptr (Document) document = examples_open ("read-board", NULL);
  g_autoptr (Run) lean = prepare (document, (RunOptions){ .scope = RECORD_SECTORS, .duration = US (300) });
  g_autoptr (Run) full = prepare (document, (RunOptions){ .scope = RECORD_ALL, .duration = US (300) });

  run_execute (lean, NULL);
  run_execute (full, NULL);
  assert_same_trace (recording_find (run_recording (lean), "U1.phase-error")->trace,
                     recording_find (run_recording (full), "U1.phase-error")->trace);
  g_assert_null (recording_find (run_recording (lean), "RCLK"));
}

static void *
execute (void *data)
{
  void **run_and_cancellable = data;

  run_execute (run_and_cancellable[0], run_and_cancellable[1]);
  return NULL;
}

static void
test_another_thread_watches_and_cancels (void)
{
  g_autoptr (Document) document = examples_open ("read-board", NULL);
  g_autoptr (Run) run = prepare (document, (RunOptions){ .scope = RECORD_ALL, .duration = MS (100000) });
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  void *data[] = { run, cancellable };
  GThread *worker = g_thread_new ("worker", execute, data);

  while (recording_end (run_recording (run)) < MS (1))
    g_usleep (1000);
  g_autoptr (GPtrArray) sectors = recording_sectors (run_recording (run));
  g_assert_cmpuint (sectors->len, >=, 1);
  g_cancellable_cancel (cancellable);
  g_thread_join (worker);
  g_assert_cmpint (recording_end (run_recording (run)), <, run_duration (run));
  g_assert_cmpuint (run_checks (run)->len, ==, 0);
}

static void
test_spent_budget_stops_where_every_trace_is_still_true (void)
{
  g_autoptr (Document) document = examples_open ("read-board", NULL);
  g_autoptr (Run) run = prepare (document, (RunOptions){ .scope = RECORD_ALL, .budget = 2000000 });

  run_execute (run, NULL);
  SimTime end = recording_end (run_recording (run));
  g_autoptr (GPtrArray) diagnostics = recording_diagnostics (run_recording (run));
  assert_between (end, US (200), MS (3));
  assert_contains (((const Diagnostic *) diagnostics->pdata[0])->message, "memory budget of 2 MB");
  for (const char *const *name =
         (const char *const[]){ "XTALIN", "RCLK", "PUMP", "DRUNRC", "U1.vco-frequency", NULL };
       *name != NULL; name++) {
    const Trace *trace = recording_find (run_recording (run), *name)->trace;
    g_assert_cmpint (trace_time (trace, trace_length (trace) - 1), >, end - US (1));
  }
}

static void
test_network_past_the_solvers_limit_is_refused_by_name (void)
{
  g_autoptr (Document) document = document_new ("ladder", ".");
  g_autoptr (GError) error = NULL;

  for (int i = 0; i < 200; i++) {
    g_autofree char *id = g_strdup_printf ("R%d", i);
    DocNet *net = document_add_net (document, id);
    document_add_part (document, id, "resistor");
    g_ptr_array_add (net->pins, g_strdup_printf ("R%d.2", i));
    g_ptr_array_add (net->pins, g_strdup_printf ("R%d.1", (i + 1) % 200));
  }
  g_assert_null (run_new (document, &(RunOptions){ .duration = 1 }, NULL, &error));
  assert_failed (error, ERROR_CIRCUIT, "“R199” join 200 nets");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("run", test_order_in_the_file_changes_nothing);
  ADD_TEST ("run", test_what_is_recorded_changes_nothing);
  ADD_TEST ("run", test_another_thread_watches_and_cancels);
  ADD_TEST ("run", test_spent_budget_stops_where_every_trace_is_still_true);
  ADD_TEST ("run", test_network_past_the_solvers_limit_is_refused_by_name);
  return g_test_run ();
}
