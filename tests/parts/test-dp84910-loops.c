/* What the DP84910's two loops give beyond the data sheet's claims: probes, a quick start, and advice on wiring. */
#include "support/dp84910-rig.h"

/* Of the 16 MHz XTLIN times 5 over 4. */
#define CELL NS (50)
#define GATE US (100)
#define FIRST_PULSE (GATE + NS (113))

static ChannelFields
loop_fields (void)
{
  ChannelFields fields = channel_test_fields ();

  fields.feedback = 3;
  fields.input = 2;
  fields.pd_pwr_dn = 1;
  fields.erd = 2;
  return fields;
}

/* A read of 3T pulses. */
static Bench *
reading_board (const ChannelFields *fields, const char *without, int n_pulses)
{
  Bench *bench = channel_board (without);

  if (fields != NULL)
    channel_load (bench, 0, fields);
  bench_set (bench, "RG", GATE, LEVEL_HIGH);
  for (int i = 0; i < n_pulses; i++)
    bench_pulse (bench, "ERDIN", FIRST_PULSE + 3 * CELL * i, NS (20), LEVEL_HIGH);
  return bench;
}

/* The probe's value at a time for which it must have an entry. */
static double
probed_at (Bench *bench, const char *probe, SimTime time, SimTime error)
{
  const Trace *trace = bench_trace (bench, probe);
  size_t count = trace_count_until (trace, time + error);

  g_assert_cmpuint (count, >, 0);
  assert_near (trace_time (trace, count - 1), time, error);
  return trace_value (trace, count - 1);
}

static void
probes_place_a_late_pulse_in_its_strobed_window (void)
{
  enum { PULSES = 40 };

  ChannelFields fields = loop_fields ();
  fields.strobe = 2;
  g_autoptr (Bench) bench = reading_board (&fields, "", PULSES);
  SimTime due = FIRST_PULSE + 3 * CELL * PULSES, late = due + NS (10), opens = due - CELL / 2 + 1200;

  bench_pulse (bench, "ERDIN", late, NS (20), LEVEL_HIGH);
  bench_set (bench, "RG", late + 4 * CELL, LEVEL_LOW);
  bench_run (bench, late + US (1));
  assert_near (probed_at (bench, "U.phase-error", late, 0), 10e-9, 0.05e-9);
  assert_near (probed_at (bench, "U.window-margin", late, 0), 16.2e-9, 0.05e-9);
  assert_near (probed_at (bench, "U.window-opens", FIRST_PULSE + 3 * CELL, 0), -23.8e-9, 0.05e-9);
  assert_near (probed_at (bench, "U.window-closes", FIRST_PULSE + 3 * CELL, 0), 26.2e-9, 0.05e-9);
  assert_near (probed_at (bench, "U.vco-frequency", late + CELL, CELL / 2), 20e6, 2e3);
  g_assert_cmpfloat (probed_at (bench, "U.cells", opens - CELL, 50), ==, 0);
  g_assert_cmpfloat (probed_at (bench, "U.cells", opens, 50), ==, 1);
  g_assert_cmpfloat (probed_at (bench, "U.cells", opens + 4 * CELL, CELL), ==, ANNOTATION_GAP);
  g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
}

static void
the_mode_probe_follows_a_read (void)
{
  enum { REFERENCE = 1, RESTART, ACQUIRE, TRACK };

  ChannelFields fields = loop_fields ();
  g_autoptr (Bench) bench = reading_board (&fields, "", 20);

  bench_set (bench, "RG", GATE + US (4), LEVEL_LOW);
  bench_run (bench, GATE + US (5));
  g_assert_cmpfloat (probed_at (bench, "U.mode", GATE, 0), ==, RESTART);
  g_assert_cmpfloat (probed_at (bench, "U.mode", FIRST_PULSE, 0), ==, ACQUIRE);
  g_assert_cmpfloat (probed_at (bench, "U.mode", FIRST_PULSE + 15 * (3 * CELL), 0), ==, TRACK);
  g_assert_cmpfloat (probed_at (bench, "U.mode", GATE + US (4), 0), ==, REFERENCE);
}

/* A decoder that times the raw pulses by SCLK loses the preamble if one period is far out. */
static void
sclk_keeps_near_its_period_as_a_read_begins (void)
{
  ChannelFields fields = loop_fields ();
  g_autoptr (Bench) bench = reading_board (&fields, "", 0);
  SimTime gate = GATE;

  for (SimTime phase = 0; phase < CELL; phase += NS (2), gate += US (2)) {
    bench_pulse (bench, "RG", gate, US (1), LEVEL_HIGH);
    bench_pulse (bench, "ERDIN", gate + NS (100) + phase, NS (20), LEVEL_HIGH);
  }
  bench_run (bench, gate);

  const GArray *rises = bench_edges (bench, "SCLK", LEVEL_HIGH, GATE, gate);
  assert_near (rises->len, 1000, 2);
  for (guint i = 1; i < rises->len; i++)
    assert_near (time_at (rises, i) - time_at (rises, i - 1), CELL, 0.25 * CELL);
}

static void
an_initial_voltage_on_tef_locks_the_synthesizer_at_once (void)
{
  ChannelFields fields = loop_fields ();
  fields.feedback = 10;
  double errors[2];

  for (int charged = 0; charged < 2; charged++) {
    g_autoptr (Bench) bench = reading_board (&fields, "", 0);
    bench_param (bench, "CTEF", "initial", "%gV", charged * (1.75 + log (48.0 / 29) / 1.4));
    bench_run (bench, US (16));
    errors[charged] = probed_at (bench, "U.synthesizer-error", US (15), NS (125));
  }
  assert_between (errors[0], 1e-9, 250e-9);
  assert_near (errors[1], 0, 0.05e-9);
}

static void
assert_only_report (Bench *taken, DiagnosticKind kind, const char *pin, const char *advice)
{
  g_autoptr (Bench) bench = taken;

  bench_run (bench, GATE + US (5));
  bench_finish (bench);
  g_assert_nonnull (bench_report (bench, kind, pin));
  assert_contains (bench_report (bench, kind, pin)->message, advice);
  g_assert_cmpuint (bench_reports (bench, NULL), ==, bench_reports (bench, pin));
  assert_between (bench_volts (bench, "CPO"), 0, 5);
  assert_between (bench_volts (bench, "TEF"), 0, 5);
}

static void
each_missing_part_is_named (void)
{
  static const char *const cases[][3] = {
    { "XTAL", "U.XTLIN", "No clock" },
    { "CTEF", "U.TEF", "22 nF" },
    { "RTEF", "U.TEF", "330 Ω" },
    { "CSHUNT CLOOP", "U.CPO", "2.2 nF" },
    { "LINK", "U.VCOI", "from CPO to VCOI" },
    { "RSET", "U.RNOM", "5.76 kΩ" },
  };
  ChannelFields fields = loop_fields ();

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    assert_only_report (reading_board (&fields, cases[i][0], 20), DIAGNOSTIC_WIRING, cases[i][1], cases[i][2]);
}

static void
a_block_that_is_needed_and_off_is_named (void)
{
  ChannelFields fields = loop_fields ();

  fields.sync_pwr_dn = 1;
  assert_only_report (reading_board (&fields, "", 20), DIAGNOSTIC_FORBIDDEN, "U.RG", "SYNC_PWR_DN");

  g_autoptr (Bench) bench = channel_board ("");
  bench_part (bench, "F", "dff", NULL);
  bench_net (bench, "SCLK", "F.CLK");
  bench_run (bench, US (20));
  bench_finish (bench);
  assert_contains (bench_report (bench, DIAGNOSTIC_FORBIDDEN, "U.SCLK")->message, "never loaded");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("dp84910", probes_place_a_late_pulse_in_its_strobed_window);
  ADD_TEST ("dp84910", the_mode_probe_follows_a_read);
  ADD_TEST ("dp84910", sclk_keeps_near_its_period_as_a_read_begins);
  ADD_TEST ("dp84910", an_initial_voltage_on_tef_locks_the_synthesizer_at_once);
  ADD_TEST ("dp84910", each_missing_part_is_named);
  ADD_TEST ("dp84910", a_block_that_is_needed_and_off_is_named);
  return g_test_run ();
}
