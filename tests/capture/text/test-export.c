#include "capture/capture-support.h"
#include "capture/export.h"
#include "capture/text/number-text.h"
#include "capture/trace-merge.h"

static char *
write_vcd (const ExportSignal *signals, size_t n_signals, SimTime duration)
{
  char *path = scratch_path ("out.VCD");
  g_autoptr (GError) error = NULL;

  export_write (path, &(Export){ signals, n_signals, 0, duration }, NULL, &error);
  g_assert_no_error (error);
  return path;
}

static void
test_vcd_has_its_fixed_form (void)
{
  g_autoptr (Trace) logic = trace_new (TRACE_LOGIC, UNIT_NONE, NULL);
  g_autoptr (Trace) supply = trace_new (TRACE_LINE, UNIT_VOLT, NULL);
  g_autoptr (Trace) probe = trace_new (TRACE_POINTS, UNIT_SECOND, NULL);
  const ExportSignal signals[] = { { "/CWE", logic }, { "+12V", supply }, { "U1.phase-error", probe } };
  g_autofree char *text = NULL;

  trace_append_level (logic, 0, LEVEL_X);
  trace_append_level (logic, 0, LEVEL_HIGH);
  trace_append_level (logic, 50, LEVEL_Z);
  trace_append_level (logic, 101, LEVEL_LOW);
  trace_append_value (supply, 0, 12);
  trace_append_value (probe, 50, -2.5e-9);
  g_autofree char *path = write_vcd (signals, G_N_ELEMENTS (signals), 100);
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  g_assert_cmpstr (
    strchr (text, '\n') + 1, ==,
    "$timescale 1ps $end\n$var wire 1 % /CWE $end\n$comment analog line V $end\n$var real 64 & +12V $end\n"
    "$comment analog points s $end\n$var real 64 ' U1.phase-error $end\n$enddefinitions $end\n"
    "#0\n$dumpvars\n1%\nr12 &\n$end\n#50\nz%\nr-0.0000000025 '\n#100\n");
}

static char *
range_as_text (const char *name, SimTime from, SimTime to)
{
  g_autoptr (Trace) logic = trace_new (TRACE_LOGIC, UNIT_NONE, NULL);
  g_autoptr (Trace) ramp = trace_new (TRACE_LINE, UNIT_VOLT, NULL);
  g_autoptr (Trace) points = trace_new (TRACE_POINTS, UNIT_SECOND, NULL);
  const ExportSignal signals[] = { { "a,\"b\"\n", logic }, { "+12V", ramp }, { " =A1", points } };
  g_autofree char *path = scratch_path (name);
  char *text = NULL;

  trace_append_level (logic, 0, LEVEL_LOW);
  trace_append_level (logic, 10, LEVEL_Z);
  trace_append_level (logic, 50, LEVEL_X);
  trace_append_level (logic, 75, LEVEL_HIGH);
  trace_append_level (logic, 101, LEVEL_LOW);
  trace_append_value (ramp, 0, 0);
  trace_append_value (ramp, 200, 8);
  trace_append_value (points, 20, 7);
  trace_append_value (points, 50, -2.5);
  trace_append_value (points, 50, 3);
  g_assert_true (export_write (path, &(Export){ signals, G_N_ELEMENTS (signals), from, to }, NULL, NULL));
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return text;
}

static void
test_a_range_starts_with_the_levels_then (void)
{
  g_autofree char *text = range_as_text ("out.vcd", 25, 100);

  g_assert_cmpstr (strstr (text, "#"), ==,
                   "#25\n$dumpvars\nz%\nr1 &\n$end\n#50\nx%\nr-2.5 '\nr3 '\n#75\n1%\n#100\n");
}

static void
test_csv_has_a_row_for_each_change_and_harmless_names (void)
{
  g_autofree char *text = range_as_text ("out.csv", 25, 100);
  g_autofree char *late = range_as_text ("out.csv", TIME_LONGEST - 1, TIME_LONGEST - 1);

  g_assert_cmpstr (
    text, ==,
    "time_ps,\"a,\"\"b\"\" \",\"'+12V\",\"' =A1\"\n25,z,1.0,\n50,x,2,-2.5\n50,x,2,3\n75,1,3,\n100,1,4,\n");
  g_assert_cmpstr (strchr (late, '\n'), ==, "\n999999999999999999,0,8,\n");
}

static void
test_names_stay_harmless_and_unique (void)
{
  g_autoptr (Trace) trace = trace_new (TRACE_LOGIC, UNIT_NONE, NULL);
  const ExportSignal signals[] = {
    { "read data", trace }, { "read_data", trace }, { "$end", trace }, { "a\n$end\n#5", trace },
    { "", trace },          { "d[3]", trace },      { "d[3]", trace }, { "µ\u00a0s", trace },
  };
  g_autofree char *path = write_vcd (signals, G_N_ELEMENTS (signals), 0);
  g_autoptr (Capture) capture = load_file (path);

  assert_names (capture->channels, "read_data_2,read_data,_$end,a_$end_#5,_,d[3],d[3]_2,µ_s");
  g_assert_cmpuint (capture->warnings->len, ==, 0);
}

/* Dense bursts on a shared grid between long silences, so that the merge must narrow and widen its window. */
static Trace *
random_trace (GRand *random, TraceKind kind, int length)
{
  Trace *trace = trace_new (kind, UNIT_NONE, NULL);

  for (int i = 0; i < length; i++) {
    SimTime time = i == 0 ? 0 : MS (1000) * (i / 10 * (i / 10)) + i * 4 + g_rand_int_range (random, 0, 4);
    if (kind == TRACE_LOGIC)
      trace_append_level (trace, time, (Level) g_rand_int_range (random, 0, 4));
    else
      trace_append_value (trace, time, g_rand_double_range (random, -5, 5));
  }
  return trace;
}

static void
test_vcd_reads_back_the_same (void)
{
  enum { COUNT = 1000 };

  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autofree ExportSignal *signals = g_new (ExportSignal, COUNT);

  for (int i = 0; i < COUNT; i++)
    signals[i] =
      (ExportSignal){ g_strdup_printf ("n%d", i), random_trace (random, i % 50 ? TRACE_LOGIC : TRACE_STEPS, 200) };
  g_autofree char *path = write_vcd (signals, COUNT, TIME_LONGEST);
  g_autoptr (Capture) capture = load_file (path);

  g_assert_cmpint (capture->duration, ==, TIME_LONGEST);
  g_assert_cmpuint (capture->channels->len, ==, COUNT);
  for (int i = 0; i < COUNT; i++) {
    const Channel *channel = capture->channels->pdata[i];
    g_assert_cmpstr (channel->name, ==, signals[i].name);
    assert_same_trace (channel->trace, signals[i].trace);
    g_free ((char *) signals[i].name);
    trace_unref ((Trace *) signals[i].trace);
  }
}

static void
assert_same_signal (const Channel *channel, const ExportSignal *signal)
{
  const Trace *trace = signal->trace;

  g_assert_cmpstr (channel->name, ==, signal->name);
  g_assert_cmpint (channel->kind, ==, trace_kind (trace) == TRACE_LOGIC ? CHANNEL_LOGIC : CHANNEL_ANALOG);
  if (trace_kind (trace) == TRACE_LOGIC || trace_kind (trace) == TRACE_POINTS) {
    assert_same_trace (channel->trace, trace);
    return;
  }
  /* A table has a value in every row, so the curve is the same but its points are more. */
  for (size_t i = 0; i < trace_length (trace); i++) {
    SimTime time = trace_time (trace, i), between = i > 0 ? (time + trace_time (trace, i - 1)) / 2 : time;
    g_assert_cmpfloat (trace_value_at (channel->trace, time), ==, trace_value_at (trace, time));
    g_assert_cmpfloat_with_epsilon (trace_value_at (channel->trace, between), trace_value_at (trace, between),
                                    1e-5);
  }
}

static void
test_every_kind_reads_back_from_both_formats (void)
{
  static const char *const files[] = { "all.vcd", "all.csv" };

  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  g_autoptr (Trace) logic = random_trace (random, TRACE_LOGIC, 300);
  g_autoptr (Trace) line = random_trace (random, TRACE_LINE, 200);
  g_autoptr (Trace) steps = random_trace (random, TRACE_STEPS, 200);
  g_autoptr (Trace) points = random_trace (random, TRACE_POINTS, 100);
  g_autoptr (Trace) jump = trace_new (TRACE_LINE, UNIT_VOLT, NULL);
  g_autoptr (Trace) empty = trace_new (TRACE_POINTS, UNIT_SECOND, NULL);
  const ExportSignal signals[] = {
    { "=A1+1", logic }, { "+12V", line },    { "'-x", steps }, { "@a;\"b\",c", points }, { "CH1(V)", jump },
    { "Time", logic },  { "time_ps", line }, { "1.5", logic }, { "Index", logic },       { "µ", empty },
  };

  trace_append_value (jump, 0, 0);
  trace_append_value (jump, 1000, 0);
  trace_append_value (jump, 1000, 1);
  for (size_t i = 0; i < G_N_ELEMENTS (files); i++) {
    g_autofree char *path = scratch_path (files[i]);
    g_assert_true (export_write (path, &(Export){ signals, G_N_ELEMENTS (signals), 0, TIME_LONGEST }, NULL, NULL));
    g_autoptr (Capture) capture = load_file (path);

    g_assert_cmpint (capture->duration, ==, TIME_LONGEST);
    g_assert_cmpuint (capture->warnings->len, ==, 0);
    g_assert_cmpuint (capture->channels->len, ==, G_N_ELEMENTS (signals));
    for (guint k = 0; k < capture->channels->len; k++)
      assert_same_signal (capture->channels->pdata[k], &signals[k]);
  }
}

static void
run_tool (const char *const *call)
{
  g_autofree char *output = NULL;
  int status;

  g_assert_true (
    g_spawn_sync (NULL, (char **) call, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &output, NULL, &status, NULL));
  g_assert_cmpint (status, ==, 0);
}

static void
test_gtkwave_reads_our_vcd (void)
{
  g_autofree char *program = g_find_program_in_path ("vcd2fst");
  if (program == NULL) {
    g_test_skip ("GTKWave is not installed");
    return;
  }

  g_autoptr (GRand) random = g_rand_new_with_seed (3);
  g_autoptr (Trace) logic = random_trace (random, TRACE_LOGIC, 200);
  g_autoptr (Trace) line = random_trace (random, TRACE_LINE, 200);
  const ExportSignal signals[] = { { "/CWE", logic }, { "+12V", line } };
  g_autofree char *ours = write_vcd (signals, G_N_ELEMENTS (signals), MS (1000000));
  g_autofree char *packed = scratch_path ("out.fst"), *theirs = scratch_path ("back.vcd");

  run_tool ((const char *const[]){ program, ours, packed, NULL });
  run_tool ((const char *const[]){ "fst2vcd", "-o", theirs, packed, NULL });
  g_autoptr (Capture) capture = load_file (theirs);
  g_assert_cmpint (capture->duration, ==, MS (1000000));
  for (size_t i = 0; i < G_N_ELEMENTS (signals); i++)
    assert_same_trace (channel_named (capture, signals[i].name)->trace, signals[i].trace);
}

static void
test_merge_keeps_order_through_bursts (void)
{
  enum { BURST = 200000 };

  g_autoptr (Trace) dense = trace_new (TRACE_STEPS, UNIT_NONE, NULL);
  g_autoptr (Trace) one_instant = trace_new (TRACE_STEPS, UNIT_NONE, NULL);
  g_autoptr (TraceMerge) merge = trace_merge_new (0, TIME_LONGEST);
  size_t count, seen[2] = { 0 };
  SimTime last = 0;

  for (int i = 0; i < BURST; i++) {
    trace_append_value (dense, 1 + i, i);
    trace_append_value (one_instant, BURST / 2, i);
  }
  trace_merge_add (merge, dense);
  trace_merge_add (merge, one_instant);
  for (const TraceChange *changes; (changes = trace_merge_next (merge, &count)) != NULL;)
    for (size_t i = 0; i < count; i++) {
      g_assert_cmpint (changes[i].time, >=, last);
      g_assert_cmpfloat (changes[i].value, ==, seen[changes[i].source]++);
      last = changes[i].time;
    }
  g_assert_cmpuint (seen[0], ==, BURST);
  g_assert_cmpuint (seen[1], ==, BURST);
}

static void
test_integers_match_printf (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  char text[NUMBER_TEXT_ROOM + 1], expected[NUMBER_TEXT_ROOM];

  /* Every group of four digits in both halves of a word, and then every length. */
  for (guint64 i = 0; i < 20000; i++) {
    guint64 number = i < 10000 ? i * 10001 : ((guint64) g_rand_int (random) << 32 | g_rand_int (random)) >> i % 64;
    *number_text_integer (text, number) = '\0';
    g_snprintf (expected, sizeof expected, "%" G_GUINT64_FORMAT, number);
    g_assert_cmpstr (text, ==, expected);
  }
}

static void
test_floats_are_short_and_exact (void)
{
  static const char *const cases[] = { "0", "3.3", "-0.125", "1000000", "1e+20", "1.5e-15", "1.00000012" };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  char text[NUMBER_TEXT_ROOM + 1];

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    *number_text_float (text, (float) g_ascii_strtod (cases[i], NULL)) = '\0';
    g_assert_cmpstr (text, ==, cases[i]);
  }
  for (int i = 0; i < 100000; i++) {
    float number = (float) ldexp (g_rand_double_range (random, -1, 1), g_rand_int_range (random, -150, 128));
    *number_text_float (text, number) = '\0';
    g_assert_cmpfloat ((float) g_ascii_strtod (text, NULL), ==, number);
  }
}

static void
test_bad_paths_are_refused (void)
{
  g_autofree char *unknown = scratch_path ("out.txt");
  g_autofree char *no_folder = g_strconcat (unknown, "/out.vcd", NULL);
  g_autofree char *inside = scratch_path ("folder.vcd/file");
  g_autofree char *folder = g_path_get_dirname (inside);
  g_autoptr (GError) error = NULL;

  g_assert_false (export_write (unknown, &(Export){ NULL, 0, 0, 0 }, NULL, &error));
  assert_failed (error, ERROR_USAGE, ".vcd");
  g_assert_false (g_file_test (unknown, G_FILE_TEST_EXISTS));
  g_assert_false (export_check_path (no_folder, &error));
  assert_failed (error, ERROR_UNWRITABLE, "folder does not exist");
  g_assert_false (export_check_path (folder, &error));
  assert_failed (error, ERROR_UNWRITABLE, "is a folder");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/export/vcd-has-its-fixed-form", test_vcd_has_its_fixed_form);
  g_test_add_func ("/export/names-stay-harmless-and-unique", test_names_stay_harmless_and_unique);
  g_test_add_func ("/export/vcd-reads-back-the-same", test_vcd_reads_back_the_same);
  g_test_add_func ("/export/merge-keeps-order-through-bursts", test_merge_keeps_order_through_bursts);
  g_test_add_func ("/export/integers-match-printf", test_integers_match_printf);
  g_test_add_func ("/export/floats-are-short-and-exact", test_floats_are_short_and_exact);
  g_test_add_func ("/export/bad-paths-are-refused", test_bad_paths_are_refused);
  ADD_TEST ("export", test_a_range_starts_with_the_levels_then);
  ADD_TEST ("export", test_csv_has_a_row_for_each_change_and_harmless_names);
  ADD_TEST ("export", test_every_kind_reads_back_from_both_formats);
  ADD_TEST ("export", test_gtkwave_reads_our_vcd);
  return g_test_run ();
}
