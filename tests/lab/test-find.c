#include "lab/examples.h"
#include "lab/run.h"
#include "schematic/document-file.h"
#include "support/support.h"

static const char *const modes[] = { "idle", "hunt", "track", NULL };
static const PartProbe mode_probe = { "mode", "", TRACE_STEPS, UNIT_NONE, modes };
static const PartProbe error_probe = { "error", "", TRACE_POINTS, UNIT_SECOND };
static const PartProbe bytes_probe = { "bytes", "", TRACE_STEPS, UNIT_NONE, NULL, ROLE_BYTES };

/* One character for each 10 ns. */
static void
add_logic (Recording *recording, const char *name, const char *levels)
{
  Trace *trace = trace_new (TRACE_LOGIC, UNIT_NONE, NULL);

  for (int i = 0; levels[i] != '\0'; i++)
    trace_append_level (trace, NS (10) * i, (Level) strcspn ("01zx", (char[]){ levels[i], '\0' }));
  recording_add_signal (recording, name, trace, NULL);
}

static void
add_probe (Recording *recording, const char *name, const PartProbe *probe, const double *values, size_t count)
{
  Trace *trace = trace_new (probe->kind, probe->unit, NULL);

  for (size_t i = 0; i < count; i++)
    trace_append_value (trace, NS (10) * (SimTime) i, values[i]);
  recording_add_signal (recording, name, trace, probe);
}

static Recording *
sample (void)
{
  Recording *recording = recording_new ();

  add_logic (recording, "A", "0100111000x1011");
  add_logic (recording, "B", "001011000011z11");
  add_logic (recording, "a>b", "0001");
  add_logic (recording, "EMPTY", "");
  add_logic (recording, "FLAT", "1");
  add_probe (recording, "U.mode", &mode_probe, (double[]){ 0, 1, 2, 2, 1, 2 }, 6);
  add_probe (recording, "U.error", &error_probe, (double[]){ 0, 3e-9, 4e-9, -5e-9, 1e-9 }, 5);
  add_probe (recording, "U.bytes", &bytes_probe,
             (double[]){ 0xa1 + ANNOTATION_MARK, 'a', 'a', 'a', 'b', ANNOTATION_GAP, 'a', 'b', ANNOTATION_GAP }, 9);
  recording_publish (recording, NS (150));
  return recording;
}

static Query *
ask (Recording *recording, QueryKind kind, const char *signals, const char *text, int base, GError **error)
{
  g_auto (GStrv) names = g_strsplit (signals, " ", -1);
  g_autofree char *typed = g_strdup (text);

  return query_new (&(Question){ kind, names, typed, base }, recording, error);
}

/* Every match in nanoseconds. Searching backwards must give the same ones. */
static void
assert_finds_in (Recording *recording, QueryKind kind, const char *signals, const char *text, int base,
                 const char *expected)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (Query) query = ask (recording, kind, signals, text, base, &error);

  g_assert_no_error (error);
  for (int forwards = 0; forwards < 2; forwards++) {
    g_autoptr (GString) found = g_string_new (NULL);
    Match match = { forwards ? -1 : TIME_NEVER };
    while ((forwards ? find_next : find_previous) (query, match.from, NULL, &match)) {
      g_autofree char *one = match.from == match.to
                               ? g_strdup_printf ("%d ", (int) (match.from / 1000))
                               : g_strdup_printf ("%d-%d ", (int) (match.from / 1000), (int) (match.to / 1000));
      g_string_insert (found, forwards ? -1 : 0, one);
    }
    g_assert_cmpstr (g_strchomp (found->str), ==, expected);
  }
}

static void
assert_finds (QueryKind kind, const char *signals, const char *text, const char *expected)
{
  g_autoptr (Recording) recording = sample ();

  assert_finds_in (recording, kind, signals, text, 16, expected);
}

static void
test_only_changes_between_0_and_1_are_edges (void)
{
  assert_finds (QUERY_RISE, "A", "", "10 40 130");
  assert_finds (QUERY_FALL, "A", "", "20 70 120");
  assert_finds (QUERY_EDGE, "a>b", "", "30");
  assert_finds (QUERY_EDGE, "EMPTY", "", "");
  assert_finds (QUERY_EDGE, "FLAT", "", "");
}

static void
test_buses_and_probes_have_changes (void)
{
  assert_finds (QUERY_EDGE, "A B", "", "10 20 30 40 60 70 100 110 120 130");
  assert_finds (QUERY_EDGE, "U.mode", "", "10 20 40 50");
  assert_finds (QUERY_EDGE, "U.error", "", "0 10 20 30 40");
}

static void
test_a_pattern_matches_where_it_begins_to_hold (void)
{
  /* At 20 ns A falls as B rises, which is never both high. */
  assert_finds (QUERY_PATTERN, "", "A=1 B=1", "40 110 130");
  assert_finds (QUERY_PATTERN, "", " a = 0, b != 0 ", "20 120");
  assert_finds (QUERY_PATTERN, "", "A=x", "100");
  assert_finds (QUERY_PATTERN, "", "a>b=1 && B==Z", "120");
  assert_finds (QUERY_PATTERN, "", "U.mode=track", "20 50");
  assert_finds (QUERY_PATTERN, "", "U.error>2,5 ns", "10 20");
  assert_finds (QUERY_PATTERN, "", "U.error<-1ns U.mode=track", "30");
  assert_finds (QUERY_PATTERN, "", "EMPTY!=1", "");
}

static void
test_a_value_is_read_in_the_rows_base (void)
{
  g_autoptr (Recording) recording = sample ();

  assert_finds_in (recording, QUERY_VALUE, "A B", "2", 16, "10 60");
  assert_finds_in (recording, QUERY_VALUE, "A B", "10", 2, "10 60");
  assert_finds_in (recording, QUERY_VALUE, "A B", "0x02", 10, "10 60");
  assert_finds_in (recording, QUERY_VALUE, "A B", "-2", 10, "10 60");
  assert_finds_in (recording, QUERY_VALUE, "A B", "?1", 2, "20 40 100 130");
  assert_finds_in (recording, QUERY_VALUE, "A B", "0z", 2, "120");
  assert_finds_in (recording, QUERY_VALUE, "EMPTY A B", "?1?", 2, "10 40 110 130");
  assert_finds_in (recording, QUERY_VALUE, "U.mode", "hunt", 16, "10 40");
}

static void
test_bytes_may_overlap_but_never_cross_a_gap (void)
{
  assert_finds (QUERY_TEXT, "", "aa", "10-30 20-40");
  assert_finds (QUERY_TEXT, "", "ab", "30-50 60-80");
  assert_finds (QUERY_TEXT, "", "ba", "");
  assert_finds (QUERY_BYTES, "A", "0xA1, 6161", "0-30");
  assert_finds (QUERY_BYTES, "", "62 FF", "");
}

static void
test_pulses_lie_between_two_edges (void)
{
  assert_finds (QUERY_NARROWER, "A", "20ns", "10-20 120-130");
  assert_finds (QUERY_NARROWER, "A", "high 20 ns", "10-20");
  assert_finds (QUERY_WIDER, "A", "10n", "20-40 40-70");
  assert_finds (QUERY_WIDER, "A", "LOW 10ns", "20-40");
  assert_finds (QUERY_WIDER, "a>b", "1ns", "");
}

static void
test_problems_are_diagnostics_and_failed_sectors (void)
{
  g_autoptr (Recording) recording = sample ();

  recording_count_repeat (
    recording, recording_add_diagnostic (recording, DIAGNOSTIC_HOLD, NS (5), "U", NULL, "late"), NS (90));
  recording_add_sector (recording, &(Sector){ .time = NS (10), .end_time = NS (20), .status = SECTOR_GOOD });
  recording_add_sector (recording, &(Sector){ .time = NS (30), .end_time = NS (40), .status = SECTOR_BAD });
  assert_finds_in (recording, QUERY_PROBLEM, "", "", 16, "5 30-40 90");
}

static void
test_a_lone_edge_is_found_from_the_far_end_of_a_long_run (void)
{
  g_autoptr (Recording) recording = sample ();

  recording_publish (recording, TIME_LONGEST);
  assert_finds_in (recording, QUERY_EDGE, "a>b", "", 16, "30");
}

static void
test_what_cannot_be_found_says_why (void)
{
  static const struct {
    QueryKind kind;
    const char *signals, *text, *message;
  } cases[] = {
    { QUERY_RISE, "", "", "Select a row" },           { QUERY_RISE, "A B", "", "one logic signal" },
    { QUERY_PATTERN, "", "FLAP=1", "“FLAT”" },        { QUERY_PATTERN, "", "A", "no condition" },
    { QUERY_PATTERN, "", "A=", "no condition" },      { QUERY_PATTERN, "", "A=2", "A: " },
    { QUERY_PATTERN, "", "A>0", "not analog" },       { QUERY_PATTERN, "", "U.error=1ns", "is analog" },
    { QUERY_PATTERN, "", "U.error>1V", "U.error: " }, { QUERY_PATTERN, "", "\xff=1", "no signal" },
    { QUERY_VALUE, "A B", "4", "2-bit bus" },         { QUERY_VALUE, "A B", "g", "2-bit bus" },
    { QUERY_VALUE, "A B", " ", "Type what" },         { QUERY_BYTES, "", "A1 F", "two hexadecimal digits" },
    { QUERY_NARROWER, "A", "30", "a unit" },          { QUERY_NARROWER, "A", "high", "" },
  };

  g_autoptr (Recording) recording = sample ();

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    g_assert_null (ask (recording, cases[i].kind, cases[i].signals, cases[i].text, 16, &error));
    assert_contains (error->message, cases[i].message);
  }
}

static Run *
read_board (void)
{
  g_autoptr (Document) document = examples_open ("read-board", NULL);

  return run_new (document, &(RunOptions){ .scope = RECORD_ALL, .duration = US (200) }, NULL, NULL);
}

static void
test_a_run_pauses_exactly_at_each_match_and_ends_the_same (void)
{
  g_autoptr (Run) whole = read_board ();
  g_autoptr (Run) stepped = read_board ();
  g_autoptr (GPtrArray) queries = g_ptr_array_new_with_free_func ((GDestroyNotify) query_free);

  run_execute (whole, NULL);
  g_ptr_array_add (queries, ask (run_recording (stepped), QUERY_RISE, "RCLK", "", 16, NULL));

  const Trace *clock = recording_find (run_recording (whole), "RCLK")->trace;
  g_autoptr (GArray) rises = trace_edges (clock, LEVEL_HIGH, US (50) + 1, TIME_NEVER);
  g_assert_cmpint (run_advance (stepped, US (50), NULL, NULL).reason, ==, HALT_AT_TIME);
  g_assert_cmpint (recording_end (run_recording (stepped)), ==, US (50));
  g_assert_cmpuint (rises->len, >, 500);
  for (guint i = 0; i < rises->len; i++) {
    Halt halt = run_advance (stepped, TIME_NEVER, queries, NULL);
    g_assert_cmpint (halt.reason, ==, HALT_MATCHED);
    g_assert_cmpint (halt.match.from, ==, g_array_index (rises, SimTime, i));
    g_assert_cmpint (recording_end (run_recording (stepped)), ==, halt.match.from);
  }
  g_assert_cmpint (run_advance (stepped, TIME_NEVER, queries, NULL).reason, ==, HALT_ENDED);
  g_assert_cmpuint (simulation_transitions (run_simulation (stepped)), ==,
                    simulation_transitions (run_simulation (whole)));
}

static void
test_a_run_pauses_when_a_problem_is_reported (void)
{
  g_autoptr (GBytes) text = json_bytes (
    "{'format': 1, 'duration': '10us', 'parts': [{'id': 'A', 'type': 'clock', 'params': {'frequency': '1MHz'}},"
    "{'id': 'B', 'type': 'constant', 'params': {'level': '0'}}], 'nets': [{'name': 'N', 'pins': ['A.OUT', "
    "'B.OUT']}]}");
  g_autofree char *path =
    scratch_file ("fight.platter", g_bytes_get_data (text, NULL), (gssize) g_bytes_get_size (text));
  g_autoptr (Document) document = document_load (path, NULL);
  g_autoptr (Run) run = run_new (document, &(RunOptions){ .scope = RECORD_ALL }, NULL, NULL);
  g_autoptr (GPtrArray) queries = g_ptr_array_new_with_free_func ((GDestroyNotify) query_free);

  g_ptr_array_add (queries, ask (run_recording (run), QUERY_PROBLEM, "", "", 16, NULL));
  g_assert_cmpint (run_advance (run, TIME_NEVER, queries, NULL).match.from, ==, NS (500));
  /* Its repeats are only counted. */
  g_assert_cmpint (run_advance (run, TIME_NEVER, queries, NULL).reason, ==, HALT_ENDED);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("find", test_only_changes_between_0_and_1_are_edges);
  ADD_TEST ("find", test_buses_and_probes_have_changes);
  ADD_TEST ("find", test_a_pattern_matches_where_it_begins_to_hold);
  ADD_TEST ("find", test_a_value_is_read_in_the_rows_base);
  ADD_TEST ("find", test_bytes_may_overlap_but_never_cross_a_gap);
  ADD_TEST ("find", test_pulses_lie_between_two_edges);
  ADD_TEST ("find", test_problems_are_diagnostics_and_failed_sectors);
  ADD_TEST ("find", test_a_lone_edge_is_found_from_the_far_end_of_a_long_run);
  ADD_TEST ("find", test_what_cannot_be_found_says_why);
  ADD_TEST ("find", test_a_run_pauses_exactly_at_each_match_and_ends_the_same);
  ADD_TEST ("find", test_a_run_pauses_when_a_problem_is_reported);
  return g_test_run ();
}
