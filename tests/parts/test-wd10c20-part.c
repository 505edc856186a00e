/* The WD10C20 as a part: its pins, its probes, and what it says when an external part is missing. */
#include "parts/registry.h"
#include "support/wd10c20-rig.h"

static void
test_pins_match_the_data_sheet (void)
{
  g_auto (GStrv) names = g_strsplit ("ADJUST VSS WGATE RGATE WPCEN /LATE /EARLY WDATA WCLK XTALIN XTALOUT DRUN "
                                     "DRUNRC RMFM TFULLWIN WMFM TNOMINAL DLYDR TEARLYZP THALFWIN TLATE RDATA RCLK "
                                     "VCC PUMP VCOIN VCOOUT IPUMP",
                                     " ", -1);
  const PartType *type = part_type_find ("wd10c20", NULL);
  guint32 seen = 0;

  g_assert_cmpuint (type->n_pins, ==, 28);
  for (size_t i = 0; i < type->n_pins; i++) {
    assert_between (type->pins[i].number, 1, 28);
    g_assert_cmpstr (type->pins[i].name, ==, names[type->pins[i].number - 1]);
    seen |= 1U << (type->pins[i].number - 1);
  }
  g_assert_cmphex (seen, ==, (1U << 28) - 1);
}

static double
probe_at (Bench *bench, const char *probe, double at)
{
  return trace_value_at (bench_trace (bench, probe), to_time (at));
}

/* The one point that a probe has for a pulse, at most `within` after it, in nanoseconds. */
static double
point_for (Bench *bench, const char *probe, double at, double within)
{
  const Trace *trace = bench_trace (bench, probe);
  size_t index = trace_count_until (trace, to_time (at - 0.01));

  g_assert_cmpuint (trace_count_until (trace, to_time (at + within)), ==, index + 1);
  return trace_value (trace, index) * 1e9;
}

static void
test_phase_error_and_margin_match_rclk (void)
{
  g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
  g_autoptr (Stream) stream = stream_new (1030, 0.015);

  stream_bytes (stream, 0, 30);
  guint settled = stream->pulses->len - 2;
  stream_bytes (stream, 0, 10);
  stream_jitter (stream, settled + 2, 30);
  stream_read (stream, bench);

  double settled_lag = rclk_lag (bench, stream_sent_at (stream, settled));
  double restart = next_clamp (bench, 1000).to, half_window_tap = 50;
  for (guint i = 0; i < stream->pulses->len; i++) {
    const Pulse *pulse = stream_pulse (stream, i);
    double error = phase_error (bench, stream_sent_at (stream, i), settled_lag);
    double closes = stream_sent_at (stream, i) + settled_lag - error;
    double window = closes - next_edge (bench, "RCLK", LEVEL_LOW, closes - BIT_NS);
    if (pulse->at > restart)
      g_assert_cmpfloat_with_epsilon (point_for (bench, "U.phase-error", stream_sent_at (stream, i), 0.01), error,
                                      0.1);
    if (pulse->at > restart + 4 * BYTE_NS)
      g_assert_cmpfloat_with_epsilon (point_for (bench, "U.window-margin", stream_sent_at (stream, i), 0.01),
                                      fmin (half_window_tap - error, window - half_window_tap + error), 0.1);
  }
}

static void
test_vco_frequency_matches_vcoout (void)
{
  g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
  double least, most;

  g_assert_true (board_reads_sector (bench, 5030, 0.02));
  for (int at = 2000; at < 60000; at += at == 6000 ? 4000 : 1000)
    g_assert_cmpfloat_with_epsilon (probe_at (bench, "U.vco-frequency", at + 100),
                                    1e9 / mean_period (bench, "VCOOUT", at - 150, at + 150), 15e3);
  /* A restart is not a slow cycle. */
  const Trace *trace = bench_trace (bench, "U.vco-frequency");
  trace_value_range (trace, 0, trace_length (trace), &least, &most);
  assert_between (least, 9.95e6, 10.01e6);
  assert_between (most, 10.2e6, 10.35e6);
}

static void
test_pump_current_matches_the_sense_resistor (void)
{
  g_autoptr (Bench) bench = wd10c20_board_new (SENSED);

  g_assert_true (board_reads_sector (bench, 1030, 0.02));
  g_autoptr (GArray) pulses = pump_pulses (bench, 5000, 20000);
  g_assert_cmpuint (pulses->len, >, 60);
  for (guint i = 0; i < pulses->len; i++) {
    const PumpPulse *pulse = &g_array_index (pulses, PumpPulse, i);
    g_assert_cmpfloat_with_epsilon (probe_at (bench, "U.pump-current", pulse->at) * 1000, pulse->milliamps, 0.1);
    g_assert_cmpfloat (probe_at (bench, "U.pump-current", pulse->at + pulse->width), ==, 0);
  }
}

static const char *
mode_at (Bench *bench, double at)
{
  const Signal *mode = recording_find (simulation_recording (bench_simulation (bench)), "U.mode");

  return mode->probe->states[(int) probe_at (bench, "U.mode", at)];
}

static void
test_mode_matches_the_restarts (void)
{
  g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
  g_autoptr (Stream) stream = stream_new (2030, 0);

  stream_sector (stream, 1, 2);
  stream_offer (stream, bench);
  bench_run (bench, US (40));

  Span to_data = next_clamp (bench, 2000), to_crystal = next_clamp (bench, stream->now);
  g_assert_cmpstr (mode_at (bench, to_data.from - WINDOW_NS), ==, "crystal");
  g_assert_cmpstr (mode_at (bench, to_data.from + WINDOW_NS), ==, "restart");
  g_assert_cmpstr (mode_at (bench, to_data.to + WINDOW_NS), ==, "acquire");
  g_assert_cmpstr (mode_at (bench, to_data.to + 6200), ==, "acquire");
  g_assert_cmpstr (mode_at (bench, to_data.to + 6600), ==, "track");
  g_assert_cmpstr (mode_at (bench, to_crystal.from - WINDOW_NS), ==, "track");
  g_assert_cmpstr (mode_at (bench, to_crystal.from + WINDOW_NS), ==, "restart");
  g_assert_cmpstr (mode_at (bench, to_crystal.to + WINDOW_NS), ==, "crystal");
  g_assert_cmpstr (mode_at (bench, 40000), ==, "crystal");
}

static void
test_precomp_matches_wmfm (void)
{
  g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
  g_autoptr (Stream) stream = stream_new (wclk_rise_after (2000) + WINDOW_NS / 2, 0);

  stream_bytes (stream, 0, 2);
  bench_param (bench, "DELAY", "taps", "10ns 17ns 42ns 50ns 90ns");
  bench_set (bench, "WPCEN", 0, LEVEL_HIGH);
  bench_pulse (bench, "/EARLY", to_time (stream_sent_at (stream, 10)), NS (100), LEVEL_LOW);
  bench_pulse (bench, "/LATE", to_time (stream_sent_at (stream, 11)), NS (100), LEVEL_LOW);
  stream_write (stream, bench);
  stream_run (stream, bench);

  double nominal = next_edge (bench, "WMFM", LEVEL_HIGH, stream_sent_at (stream, 8));
  for (guint i = 8; i < 14; i++) {
    double late = next_edge (bench, "WMFM", LEVEL_HIGH, stream_sent_at (stream, i)) - nominal - (i - 8) * BIT_NS;
    g_assert_cmpfloat_with_epsilon (late, i == 10 ? -7 : i == 11 ? 25 : 0, 0.01);
    g_assert_cmpfloat_with_epsilon (point_for (bench, "U.precomp", stream_pulse (stream, i)->at, BIT_NS), late,
                                    0.01);
  }
}

/* No report at all, if `pin` is NULL. */
static void
assert_only_wiring_report (Bench *bench, const char *pin)
{
  const Diagnostic *report = bench_report (bench, DIAGNOSTIC_WIRING, pin);

  g_assert_cmpuint (bench_reports (bench, NULL), ==, report != NULL ? report->count : 0);
  g_assert_cmpint (report != NULL, ==, pin != NULL);
}

typedef struct {
  const char *name;
  BoardFlags flags;
  const char *pin; /* that the diagnostic names */
} Missing;

/* Reads a sector, then writes four bytes. True if the sector came back. */
static bool
read_then_write (Bench *bench)
{
  g_autoptr (Stream) read = stream_new (1030, 0.02);
  g_autoptr (Stream) written = stream_new (wclk_rise_after (50000) + WINDOW_NS / 2, 0);
  guint last_sync = stream_sector (read, 1, 16);

  stream_bytes (written, 0, 4);
  stream_offer (read, bench);
  stream_write (written, bench);
  stream_run (written, bench);
  return stream_came_back (read, bench, last_sync);
}

static void
test_missing_part (const void *data)
{
  const Missing *missing = data;
  g_autoptr (Bench) bench = wd10c20_board_new (missing->flags);
  bool was_read = read_then_write (bench);

  /* With no resistor DRUN never falls, which a clean sector survives. */
  if (missing->flags != NO_DRUN_R)
    g_assert_cmpint (was_read, ==, missing->pin == NULL);
  assert_only_wiring_report (bench, missing->pin);
  g_assert_cmpfloat_with_epsilon (mean_period (bench, "WCLK", 0, 55000), 200, 0.001);
  if (!(missing->flags & NO_DRUN_RC)) {
    g_assert_cmpint (bench_level (bench, "DRUN", US (10)), ==, LEVEL_HIGH);
    g_assert_cmpint (bench_level (bench, "DRUN", US (50)), ==, LEVEL_LOW);
  }
  /* Write pulses reach WMFM only through the delay line. */
  g_assert_cmpuint (count_edges (bench, "WMFM", LEVEL_HIGH, 0, 60000), ==,
                    missing->flags == NO_DELAY_LINE ? 0 : 31);
}

static void
test_missing_crystal (void)
{
  g_autoptr (Bench) bench = wd10c20_board_new (NO_CRYSTAL);

  g_assert_false (read_then_write (bench));
  assert_only_wiring_report (bench, "U.XTALIN");
  g_assert_cmpint (bench_level (bench, "DRUN", US (10)), ==, LEVEL_HIGH);
}

static void
test_missing_tap (void)
{
  static const char *const taps[] = { "TEARLYZP", "TNOMINAL", "TLATE", "THALFWIN", "TFULLWIN" };

  for (size_t open = 0; open < G_N_ELEMENTS (taps); open++) {
    g_autoptr (Bench) bench = wd10c20_board_new (NO_DELAY_LINE);
    g_autofree char *pin = g_strconcat ("U.", taps[open], NULL);
    bench_part (bench, "DELAY", "delay-line", NULL);
    bench_net (bench, "DLYDR", "DELAY.IN");
    for (size_t i = 0; i < G_N_ELEMENTS (taps); i++) {
      g_autofree char *tap = g_strdup_printf ("DELAY.T%zu", i + 1);
      if (i != open)
        bench_net (bench, taps[i], tap);
    }
    bench_set (bench, "WPCEN", 0, LEVEL_HIGH);
    bench_set (bench, "/LATE", US (53), LEVEL_LOW);
    read_then_write (bench);
    assert_only_wiring_report (bench, pin);
  }
}

static void
test_other_parts_on_a_supply_do_not_stand_in_for_the_drun_rc (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "U", "wd10c20", NULL);
  bench_part (bench, "R", "resistor", NULL);
  bench_part (bench, "C", "capacitor", NULL);
  bench_net (bench, "VCC", "U.DRUNRC R.1 C.1");
  bench_net (bench, "GND", "R.2 C.2");
  bench_pulse (bench, "U.RMFM", NS (100), NS (40), LEVEL_HIGH);
  bench_run (bench, US (1));
  g_assert_nonnull (bench_report (bench, DIAGNOSTIC_WIRING, "U.DRUNRC"));
}

int
main (int argc, char **argv)
{
  static const Missing missing[] = {
    { "nothing", BOARD_STANDARD, NULL },         { "tank", NO_TANK, "U.VCOIN" },
    { "filter", NO_FILTER, "U.PUMP" },           { "ipump-resistor", NO_IPUMP, "U.IPUMP" },
    { "drun-rc", NO_DRUN_RC, "U.DRUNRC" },       { "drun-resistor", NO_DRUN_R, "U.DRUNRC" },
    { "drun-capacitor", NO_DRUN_C, "U.DRUNRC" }, { "delay-line", NO_DELAY_LINE, "U.TFULLWIN" },
  };

  test_init (&argc, &argv);
  g_test_add_func ("/wd10c20/pins-match-the-data-sheet", test_pins_match_the_data_sheet);
  g_test_add_func ("/wd10c20/probes/phase-error-and-margin-match-rclk", test_phase_error_and_margin_match_rclk);
  g_test_add_func ("/wd10c20/probes/vco-frequency-matches-vcoout", test_vco_frequency_matches_vcoout);
  g_test_add_func ("/wd10c20/probes/pump-current-matches-the-sense-resistor",
                   test_pump_current_matches_the_sense_resistor);
  g_test_add_func ("/wd10c20/probes/mode-matches-the-restarts", test_mode_matches_the_restarts);
  g_test_add_func ("/wd10c20/probes/precomp-matches-wmfm", test_precomp_matches_wmfm);
  ADD_TEST ("wd10c20/missing", test_other_parts_on_a_supply_do_not_stand_in_for_the_drun_rc);
  for (size_t i = 0; i < G_N_ELEMENTS (missing); i++) {
    g_autofree char *path = g_strconcat ("/wd10c20/missing/", missing[i].name, NULL);
    g_test_add_data_func (path, &missing[i], test_missing_part);
  }
  g_test_add_func ("/wd10c20/missing/crystal", test_missing_crystal);
  g_test_add_func ("/wd10c20/missing/tap", test_missing_tap);
  return g_test_run ();
}
