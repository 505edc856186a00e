/* Pairing names, lining up times, and naming what differs. */
#include "capture/export.h"
#include "lab/compare/compare.h"
#include "lab/compare/part-bench.h"
#include "lab/examples.h"
#include "parts/registry.h"
#include "support/support.h"

#define LENGTH US (100)

/* A side that counts as a capture. */
static Side *
captured (SimTime duration, SimTime period)
{
  Side *side = side_new ("side");

  side->capture = capture_new ("side", NULL);
  side->duration = duration;
  side->period = period;
  return side;
}

static SideSignal *
add_trace (Side *side, const char *name, TraceKind kind)
{
  g_autoptr (Trace) trace = trace_new (kind, UNIT_VOLT, NULL);

  return side_add_signal (side, name, trace);
}

/* Such as "0 100:1 200:z", in nanoseconds. */
static SideSignal *
add_wave (Side *side, const char *name, const char *wave)
{
  SideSignal *signal = add_trace (side, name, TRACE_LOGIC);
  g_auto (GStrv) words = g_strsplit (wave, " ", -1);

  for (char **word = words; *word != NULL; word++)
    trace_append_level (signal->trace, word == words ? 0 : NS (g_ascii_strtoll (*word, NULL, 10)),
                        (Level) strcspn ("01zx", *word + strlen (*word) - 1));
  return signal;
}

static Comparison *
compare (CompareRequest request)
{
  g_autoptr (GError) error = NULL;
  Comparison *comparison = comparison_new (&request, NULL, &error);

  g_assert_no_error (error);
  return comparison;
}

static const ComparedSignal *
signal_at (const Comparison *comparison, guint index)
{
  return comparison->signals->pdata[index];
}

/* Names. */

static void
assert_pairs (const char *pins, const char *channels, const char *expected)
{
  g_autoptr (Side) a = captured (1, 0), b = captured (1, 0);
  g_auto (GStrv) a_names = g_strsplit (pins, ",", -1), b_names = g_strsplit (channels, ",", -1);
  g_autoptr (GString) found = g_string_new (NULL);

  for (char **name = a_names; *name != NULL; name++)
    add_wave (a, *name, "0");
  for (char **name = b_names; *name != NULL; name++)
    add_wave (b, *name, "0");

  g_autoptr (Comparison) comparison = compare ((CompareRequest){ a, b });
  for (guint i = 0; i < comparison->signals->len; i++)
    g_string_append_printf (found, "%s%s", i > 0 ? "," : "",
                            signal_at (comparison, i)->partner != NULL ? signal_at (comparison, i)->partner : "");
  g_assert_cmpstr (found->str, ==, expected);
}

static void
test_active_low_names_are_known_however_written (void)
{
  static const char *const spellings[] = { "/q", "nQ", "Q_n",  "Q#",      "~Q",        "!Q",
                                           "Q*", "Qn", "QB",   "Q_L",     "Q_bar",     "not Q",
                                           "-Q", "Q/", "~{Q}", "Q\u0305", "top.u1.q_n" };

  for (size_t i = 0; i < G_N_ELEMENTS (spellings); i++) {
    g_autofree char *channels = g_strconcat (spellings[i], ",tb.q", NULL);
    g_autofree char *expected = g_strconcat ("tb.q,", spellings[i], NULL);
    assert_pairs ("Q,/Q", channels, expected);
  }
}

static void
test_names_are_not_guessed_at (void)
{
  assert_pairs ("/RST", "RST", "RST");
  assert_pairs ("/RCLK,RCLK", "rclk", ",rclk");
  assert_pairs ("/RZ,NRZ", "nrz", ",nrz");
  assert_pairs ("READ_DATA,Q3", "Read Data,top.q[3]", "Read Data,top.q[3]");
  assert_pairs ("CLK", "u1.clk,u2.clk", "");
  assert_pairs ("CLK", "u1.clk,clk", "clk");
  assert_pairs ("D1,?", "D10,!", ",");
}

/* Verdicts. */

#define PULSES "0 1000:1 1100:0 2000:1 2300:0 3000:1 3100:0 5000:1 5200:0"

static void
test_differences_are_named (void)
{
  static const struct {
    const char *a, *b, *summary;
  } cases[] = {
    { PULSES, "0 1010:1 1100:0 1990:1 2300:0 3000:1 3100:0 5000:1 5200:0", "Same" },
    { PULSES, "0 1011:1 1100:0 2000:1 2300:0 3000:1 3100:0 5000:1 5200:0", "Late by about 11 ns at 1 of 8 edges" },
    { PULSES, "0", "Stuck low" },
    { PULSES, "1", "Stuck high" },
    { "0", "1", "Stuck high" },
    { "0", PULSES, "Changes 8 times, while A stays low" },
    { PULSES, "0 1000:1 1100:0 2000:1", "Stuck high from 2 µs on" },
    { PULSES, "1 1000:0 1100:1 2000:0 2300:1 3000:0 3100:1 5000:0 5200:1", "Inverted" },
    { PULSES, "0 1030:1 1130:0 2030:1 2330:0 3030:1 3130:0 5030:1 5230:0", "Late by about 30 ns" },
    { PULSES, "0 970:1 1070:0 1970:1 2270:0 2970:1 3070:0 4970:1 5170:0", "Early by about 30 ns" },
    { PULSES, "0 1400:1 1500:0 2400:1 2700:0 3400:1 3500:0 5400:1 5600:0", "Late by about 400 ns" },
    { PULSES, "0 1000:1 1100:0 3000:1 3100:0 5000:1 5200:0", "1 missing pulse" },
    { PULSES, PULSES " 5500:1 5510:0 5700:1 5710:0", "2 extra pulses" },
    { "0", "0 500:1 510:0", "1 extra pulse" },
    { "0 1000:1 1004:0 2000:1", "0 2000:1", "Same; 1 pulse fell between samples" },
    { "x 3000:0 4000:1", "1 500:0 700:1 3005:0 4000:1", "Same; unknown or floating for 50% of the time" },
    { "0 1000:z 4000:1 5000:0", "0 1200:1 5000:0", "Same; unknown or floating for 50% of the time" },
    { "x", PULSES, "Not compared: unknown or floating throughout" },
    { "1", "1", "Same, but it never changes" },
    { "0 1000:1 5995:0", "0 1000:1", "Same" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Side) a = captured (US (6), 0), b = captured (US (6), NS (10));
    add_wave (a, "Q", cases[i].a);
    add_wave (b, "Q", cases[i].b);

    g_autoptr (Comparison) comparison = compare ((CompareRequest){ a, b, .settings[SETTING_OFFSET] = "0" });
    g_assert_cmpstr (signal_at (comparison, 0)->summary, ==, cases[i].summary);
  }
}

static void
test_two_runs_must_agree_on_x_and_z (void)
{
  g_autoptr (Side) a = side_new ("a"), b = side_new ("b");

  a->duration = b->duration = US (1);
  add_wave (a, "Q", "x 100:1 300:z 500:1");
  add_wave (b, "Q", "x 100:1");

  g_autoptr (Comparison) comparison = compare ((CompareRequest){ a, b });
  g_autofree char *words =
    comparison_describe (comparison, &g_array_index (comparison->differences, Difference, 0));
  g_assert_cmpuint (comparison->n_differences, ==, 1);
  g_assert_cmpstr (words, ==, "Is high instead of floating for 200 ns");
}

static void
test_analog_values_are_compared_within_a_share_of_the_swing (void)
{
  g_autoptr (Side) a = captured (US (10), 0), b = captured (US (10), 0);
  Trace *clean = add_trace (a, "V", TRACE_LINE)->trace, *dented = add_trace (b, "V", TRACE_LINE)->trace;

  for (int i = 0; i <= 1000; i++) {
    trace_append_value (clean, NS (10 * i), sin (i / 10.0));
    trace_append_value (dented, NS (10 * i), sin (i / 10.0) + (i >= 500 && i < 520 ? -0.3 : 0.05));
  }

  g_autoptr (Comparison) strict = compare ((CompareRequest){ a, b });
  g_autoptr (Comparison) lax = compare ((CompareRequest){ a, b, .settings[SETTING_ANALOG_TOLERANCE] = "20%" });
  g_assert_cmpstr (signal_at (strict, 0)->summary, ==, "Up to 300 mV too low");
  g_assert_cmpuint (strict->n_differences, ==, 1);
  g_assert_cmpint (g_array_index (strict->differences, Difference, 0).from, ==, US (5));
  g_assert_cmpstr (lax->headline, ==, "No difference in 1 signal.");
}

static void
test_nothing_compared_is_never_no_difference (void)
{
  g_autoptr (Side) a = captured (US (6), 0), b = captured (US (6), 0);

  add_wave (a, "Q", PULSES);
  add_wave (b, "Q", PULSES);
  add_wave (b, "open", "z");

  const CompareRequest requests[] = { { a, b, .mapping = (const char *const[]){ "Q=", NULL } },
                                      { a, b, .mapping = (const char *const[]){ "Q=open", NULL } },
                                      { a, b, .settings[SETTING_OFFSET] = "7us" },
                                      { a, b, .settings[SETTING_OFFSET] = "-1s" },
                                      { a, b, .settings[SETTING_FROM] = "2us", .settings[SETTING_TO] = "1us" } };
  for (size_t i = 0; i < G_N_ELEMENTS (requests); i++) {
    g_autoptr (Comparison) comparison = compare (requests[i]);
    g_assert_cmpuint (comparison->n_compared + comparison->n_differing, ==, 0);
    assert_contains (comparison->headline, "Nothing was compared");
  }
}

/* Lining up. */

/* A clock, data, and the data a clock later, as an analyser that began at `start` would see them. */
static Side *
record_board (guint32 seed, SimTime start, SimTime period, SimTime fault)
{
  static const char *const names[] = { "CLK", "D", "Q" };
  const SimTime half_cycle = 103700, delays[] = { 0, NS (13), 2 * half_cycle + NS (7) + fault };
  Side *side = captured (LENGTH, period);

  for (int n = 0; n < 3; n++) {
    g_autoptr (GRand) random = g_rand_new_with_seed (seed);
    Trace *trace = add_trace (side, names[n], TRACE_LOGIC)->trace;
    Level level = LEVEL_LOW;

    for (SimTime step = -10;; step++) {
      SimTime time = step * half_cycle + delays[n] - start;
      time = period > 0 && time > 0 ? (time + period - 1) / period * period : time;
      if (time > LENGTH)
        break;
      if (time > 0 && trace_length (trace) == 0)
        trace_append_level (trace, 0, level);
      level = n == 0 ? level_not (level) : step % 2 == 0 ? level_of (g_rand_boolean (random)) : level;
      if (time > 0)
        trace_append_level (trace, time, level);
    }
  }
  return side;
}

static void
test_any_offset_is_found_and_hides_no_delay (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (7);

  for (guint32 seed = 0; seed < 60; seed++) {
    SimTime shift = g_rand_int_range (random, NS (600), US (40)), fault = seed % 2 ? NS (30) : 0;
    bool a_is_first = seed / 2 % 2;
    g_autoptr (Side) a = record_board (seed, a_is_first ? 0 : shift, seed % 3 == 0 ? NS (5) : 0, 0);
    g_autoptr (Side) b = record_board (seed, a_is_first ? shift : 0, NS (10), fault);
    g_autoptr (Comparison) comparison = compare ((CompareRequest){ a, b });

    assert_between (comparison->offset - (a_is_first ? -shift : shift), -NS (5), NS (10));
    g_assert_cmpuint (comparison->n_differing, ==, fault > 0);
    g_assert_cmpint (signal_at (comparison, 2)->contrast.verdict, ==, fault > 0 ? VERDICT_LATE : VERDICT_SAME);
    assert_between (signal_at (comparison, 2)->contrast.delay - fault, -NS (4), NS (4));
  }
}

static void
test_only_an_input_can_show_that_a_short_shift_is_no_delay (void)
{
  g_autoptr (Side) a = record_board (1, NS (30), 0, 0), b = record_board (1, 0, 0, 0);
  g_autoptr (Comparison) outputs = compare ((CompareRequest){ a, b });

  g_assert_cmpint (outputs->offset, ==, 0);
  g_assert_cmpstr (signal_at (outputs, 2)->summary, ==, "Late by about 30 ns");
  assert_contains (outputs->notes->pdata[0], "An offset of 30 ns would fit better");

  ((SideSignal *) a->signals->pdata[0])->is_input = true;
  g_autoptr (Comparison) with_input = compare ((CompareRequest){ a, b });
  g_assert_cmpint (with_input->offset, ==, NS (30));
  g_assert_cmpuint (with_input->n_differences, ==, 0);
}

/* Runs. */

static void
test_a_run_is_the_same_as_its_export_at_100_mhz (void)
{
  static const char *const examples[] = { "write-precomp", "qualifier" };

  for (size_t i = 0; i < G_N_ELEMENTS (examples); i++) {
    g_autoptr (Document) document = examples_open (examples[i], NULL);
    g_autoptr (Side) run = side_from_document (document, NULL, NULL, NULL);
    g_autofree ExportSignal *signals = g_new (ExportSignal, run->signals->len);
    g_autofree char *path = scratch_path ("run.sr");
    guint n_nets = document->nets->len;

    for (guint j = 0; j < n_nets; j++) {
      const SideSignal *signal = run->signals->pdata[j];
      signals[j] = (ExportSignal){ signal->name, signal->trace };
    }
    g_assert_true (export_write (path, &(Export){ signals, n_nets, 0, run->duration, 100000000 }, NULL, NULL));

    g_autoptr (Capture) capture = capture_import (path, &(ImportRequest){ 0 }, NULL);
    g_autoptr (Side) export = side_from_capture (capture);
    g_autoptr (Comparison) forth = compare ((CompareRequest){ run, export }),
                           back = compare ((CompareRequest){ export, run });
    g_assert_cmpint (forth->tolerance, ==, NS (10));
    g_assert_cmpuint (forth->n_compared, ==, n_nets);
    g_assert_cmpuint (forth->n_differences + back->n_differences, ==, 0);
  }
}

static void
test_every_part_gets_a_bench (void)
{
  g_autofree char *path =
    scratch_file ("idle.vcd", "$timescale 1ns $end $var wire 1 ! idle $end $enddefinitions $end #0 0! #900", -1);
  g_autoptr (Capture) capture = capture_import (path, &(ImportRequest){ 0 }, NULL);
  g_autoptr (Side) b = side_from_capture (capture);

  for (const PartType *const *type = part_types; *type != NULL; type++) {
    g_autoptr (Document) bench = part_bench_new ((*type)->id, NULL);
    g_assert_cmpint (bench != NULL, ==, part_bench_suits (*type));
    if (bench == NULL)
      continue;

    g_autoptr (Side) pins = part_bench_pins (bench, NULL, NULL);
    g_autoptr (GPtrArray) mapping = g_ptr_array_new_with_free_func (g_free);
    for (guint i = 0; i < pins->signals->len; i++)
      g_ptr_array_add (mapping, g_strconcat (((const SideSignal *) pins->signals->pdata[i])->name, "=idle", NULL));
    g_ptr_array_add (mapping, NULL);

    g_autoptr (Comparison) comparison =
      compare ((CompareRequest){ NULL, b, bench, .mapping = (const char *const *) mapping->pdata });
    for (guint i = 0; i < comparison->signals->len; i++)
      g_assert_cmpint (signal_at (comparison, i)->use, !=, USE_NONE);
  }
}

static void
test_it_can_be_cancelled (void)
{
  g_autoptr (Side) side = record_board (1, 0, 0, 0);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  g_cancellable_cancel (cancellable);
  g_assert_null (comparison_new (&(CompareRequest){ side, side }, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("compare", test_active_low_names_are_known_however_written);
  ADD_TEST ("compare", test_names_are_not_guessed_at);
  ADD_TEST ("compare", test_differences_are_named);
  ADD_TEST ("compare", test_two_runs_must_agree_on_x_and_z);
  ADD_TEST ("compare", test_analog_values_are_compared_within_a_share_of_the_swing);
  ADD_TEST ("compare", test_nothing_compared_is_never_no_difference);
  ADD_TEST ("compare", test_any_offset_is_found_and_hides_no_delay);
  ADD_TEST ("compare", test_only_an_input_can_show_that_a_short_shift_is_no_delay);
  ADD_TEST ("compare", test_a_run_is_the_same_as_its_export_at_100_mhz);
  ADD_TEST ("compare", test_every_part_gets_a_bench);
  ADD_TEST ("compare", test_it_can_be_cancelled);
  return g_test_run ();
}
