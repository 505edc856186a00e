#include "capture/capture-support.h"
#include "capture/export.h"
#include "capture/sampler.h"

/* `text` is like "0@0 1@200", as assert_trace() takes it. */
static Trace *
make_trace (TraceKind kind, const char *text)
{
  Trace *trace = trace_new (kind, UNIT_NONE, NULL);
  g_auto (GStrv) entries = g_strsplit (text, " ", -1);

  for (char **entry = entries; *entry != NULL; entry++) {
    SimTime time = g_ascii_strtoll (strchr (*entry, '@') + 1, NULL, 10);
    if (kind == TRACE_LOGIC)
      trace_append_level (trace, time,
                          (Level) (**entry == 'z'   ? LEVEL_Z
                                   : **entry == 'x' ? LEVEL_X
                                                    : **entry - '0'));
    else
      trace_append_value (trace, time, g_ascii_strtod (*entry, NULL));
  }
  return trace;
}

/* `expected` has a part of each warning, with “|” between them. */
static Capture *
round_trip (Export content, const char *expected)
{
  g_autofree char *path = scratch_path ("out.sr");
  g_autoptr (GPtrArray) warnings = g_ptr_array_new_with_free_func (g_free);
  g_auto (GStrv) parts = g_strsplit (expected, "|", -1);
  g_autoptr (GError) error = NULL;

  export_write (path, &content, warnings, &error);
  g_assert_no_error (error);
  g_assert_cmpuint (warnings->len, ==, g_strv_length (parts));
  for (guint i = 0; i < warnings->len; i++)
    assert_contains (warnings->pdata[i], parts[i]);
  return load_file (path);
}

static Capture *
round_trip_one (TraceKind kind, const char *text, Export content, const char *warnings)
{
  g_autoptr (Trace) trace = make_trace (kind, text);
  ExportSignal signal = { "A", trace };

  content.signals = &signal;
  content.n_signals = 1;
  return round_trip (content, warnings);
}

static void
test_lowest_exact_rate_is_chosen (void)
{
  static const struct {
    const char *trace;
    SimTime end;
    guint64 rate;
  } cases[] = {
    { "0@0 1@40000 0@120000", 200000, 25000000 },
    { "0@0 1@300000 0@600000", 900000, 10000000 },
    { "1@0 0@1 1@3", 10, 1000000000000 },
    { "0@0 1@41667 0@208333", 250000, 24000000 },
    { "0@0 1@22675737 0@68027211", 90702948, 44100 },
    { "1@0", 5000000, 200000 },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Capture) capture = round_trip_one (TRACE_LOGIC, cases[i].trace, (Export){ .to = cases[i].end }, "");
    g_assert_cmpuint (capture->samplerate, ==, cases[i].rate);
    g_assert_cmpint (capture->duration, ==, cases[i].end);
    assert_channel (capture, "A", cases[i].trace);
  }
}

static void
test_edge_at_the_end_is_kept (void)
{
  g_autoptr (Capture) capture = round_trip_one (TRACE_LOGIC, "0@0 1@2000 0@3000", (Export){ .to = 2000 }, "");
  assert_channel (capture, "A", "0@0 1@2000");
}

static void
test_many_chunks_and_channels_read_back (void)
{
  enum { N_SIGNALS = 19, COUNT = 1500000, RATE = 15000000 };

  g_autoptr (GRand) random = g_rand_new_with_seed (7);
  g_autoptr (GPtrArray) traces = g_ptr_array_new_with_free_func ((GDestroyNotify) trace_unref);
  char names[N_SIGNALS][16];
  ExportSignal signals[N_SIGNALS];

  for (int i = 0; i < N_SIGNALS; i++) {
    Trace *trace = trace_new (TRACE_LOGIC, UNIT_NONE, NULL);
    for (guint64 index = 0; index < COUNT; index += (guint64) g_rand_int_range (random, 1, i == 0 ? 4 : 3000))
      trace_append_level (trace, sample_time (index, RATE), level_of (g_rand_boolean (random)));
    g_snprintf (names[i], sizeof names[i], " a\\=é\n;%d", i);
    signals[i] = (ExportSignal){ names[i], trace };
    g_ptr_array_add (traces, trace);
  }

  g_autoptr (Capture) capture = round_trip ((Export){ signals, N_SIGNALS, 0, MS (100) }, "");
  g_assert_cmpuint (capture->samplerate, ==, RATE);
  for (int i = 0; i < N_SIGNALS; i++)
    assert_same_trace (channel_named (capture, names[i])->trace, signals[i].trace);
}

static void
test_analog_is_sampled (void)
{
  const char *text = "0@0 4@2000 -1.5@3000";
  g_autoptr (Capture) line = round_trip_one (TRACE_LINE, text, (Export){ .to = 5000 }, "");
  g_autoptr (Capture) steps = round_trip_one (TRACE_STEPS, text, (Export){ .to = 4000 }, "");
  g_autoptr (Capture) points = round_trip_one (TRACE_POINTS, "3@1000 5@2000", (Export){ .to = 3000 }, "no value");
  g_autoptr (Capture) coarse =
    round_trip_one (TRACE_LINE, text, (Export){ .to = 4000, .samplerate = 500000000 }, "“A” at 3 ns");

  assert_channel (line, "A", "0@0 2@1000 4@2000 -1.5@3000 -1.5@4000");
  assert_channel (steps, "A", "0@0 0@1000 4@2000 -1.5@3000");
  assert_channel (points, "A", "3@0 3@1000 5@2000");
  assert_channel (coarse, "A", "0@0 4@2000 -1.5@4000");
}

static void
test_losses_are_told (void)
{
  g_autoptr (Capture) coarse =
    round_trip_one (TRACE_LOGIC, "0@0 1@1300 0@2600 1@4900 0@5100 1@6900 0@7000 1@7100",
                    (Export){ .to = 9000, .samplerate = 1000000000 },
                    "by up to 400 ps|2 pulses were too short for 1 GHz and were lost, first “A” at 4.9 ns");
  g_autoptr (Capture) unknown = round_trip_one (TRACE_LOGIC, "1@0 z@1000 x@2000 1@3000", (Export){ .to = 4000 },
                                                "written as 0, first “A” at 1 ns");
  g_autoptr (Capture) late =
    round_trip_one (TRACE_LOGIC, "0@0 1@500 0@2700", (Export){ .from = 700, .to = 4700 }, "700 ps earlier");
  g_autoptr (Capture) long_run = round_trip_one (TRACE_LOGIC, "0@0 1@1000001", (Export){ .to = MS (1) },
                                                 "Sampling at 1 GHz moved edges by up to 1 ps");

  assert_channel (coarse, "A", "0@0 1@1000 0@3000 1@7000");
  assert_channel (unknown, "A", "1@0 0@1000 1@3000");
  assert_channel (late, "A", "1@0 0@2000");
  assert_channel (long_run, "A", "0@0 1@1000000");
}

static void
test_failure_leaves_the_older_file (void)
{
  g_autofree char *path = scratch_file ("old.sr", "old", -1), *text = NULL;
  g_autoptr (Trace) trace = make_trace (TRACE_LOGIC, "0@0");
  g_autoptr (GError) error = NULL;

  g_assert_false (
    export_write (path, &(Export){ &(ExportSignal){ "A", trace }, 1, 0, MS (1000), 1000000000000 }, NULL, &error));
  assert_failed (error, ERROR_LIMIT, "lower rate");
  g_assert_false (export_write (path, &(Export){ NULL, 0, 0, 1 }, NULL, &error));
  assert_failed (error, ERROR_EMPTY, "one signal");
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  g_assert_cmpstr (text, ==, "old");
}

/* Given a file to read, it scans for no device. It gets no environment, as it would not survive fatal warnings. */
static char *
ask_sigrok_cli (const char *program, const char *path, const char *format)
{
  const char *call[] = { program, "-i", path, "-O", format, NULL };
  char *output = NULL;

  g_spawn_sync (NULL, (char **) call, (char *[]){ NULL }, G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL, &output, NULL,
                NULL, NULL);
  return output;
}

static void
test_sigrok_cli_reads_it (void)
{
  g_autofree char *program = g_find_program_in_path ("sigrok-cli"), *path = scratch_path ("out.sr");
  if (program == NULL) {
    g_test_skip ("sigrok-cli is not installed");
    return;
  }

  g_autoptr (Trace) logic = make_trace (TRACE_LOGIC, "0@0 1@1000000 0@3000000");
  g_autoptr (Trace) analog = make_trace (TRACE_LINE, "0@0 -7.5@3000000");
  ExportSignal signals[] = { { "V", analog }, { "READ", logic } };
  g_autoptr (Capture) capture = round_trip ((Export){ signals, 2, 0, US (4) }, "");
  g_autofree char *bits = ask_sigrok_cli (program, path, "bits"), *volts = ask_sigrok_cli (program, path, "analog");

  assert_contains (bits, "at 1 MHz");
  assert_contains (bits, "READ:0110");
  assert_contains (volts, "V: -2.5");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("sigrok-writer", test_lowest_exact_rate_is_chosen);
  ADD_TEST ("sigrok-writer", test_edge_at_the_end_is_kept);
  ADD_TEST ("sigrok-writer", test_many_chunks_and_channels_read_back);
  ADD_TEST ("sigrok-writer", test_analog_is_sampled);
  ADD_TEST ("sigrok-writer", test_losses_are_told);
  ADD_TEST ("sigrok-writer", test_failure_leaves_the_older_file);
  ADD_TEST ("sigrok-writer", test_sigrok_cli_reads_it);
  return g_test_run ();
}
