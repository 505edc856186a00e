/* The WD10C20's clock, its sync field detector, and how it turns the loop from one source to another. */
#include "support/wd10c20-rig.h"

static void
test_wclk_is_half_the_crystal (void)
{
  for (int external = 0; external <= 1; external++) {
    g_autoptr (Bench) bench = wd10c20_board_new (external ? NO_CRYSTAL : BOARD_STANDARD);
    for (int i = 0; external && i < 60; i++)
      bench_pulse (bench, "XTALIN", NS (50 + 100 * i), NS (30), LEVEL_HIGH);
    bench_run (bench, US (5));

    g_assert_cmpfloat_with_epsilon (mean_period (bench, "WCLK", 0, 5000), 200, 0.001);
    double edge = next_change (bench, "WCLK", 1);
    for (int half = 0; half < 40; half++) {
      double next = next_change (bench, "WCLK", edge + 0.001);
      assert_between (next - edge, 95, 105);
      edge = next;
    }
    g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
  }
}

/* Checks that RCLK keeps step with WCLK for 10 µs, and gives its lag. */
static double
locked_lag (Bench *bench, double from)
{
  double rise = next_edge (bench, "WCLK", LEVEL_HIGH, from), lag = rclk_lag (bench, rise);

  bench_run (bench, to_time (from + 11000));
  for (int i = 0; i < 50; i++) {
    rise = next_edge (bench, "WCLK", LEVEL_HIGH, rise + 1);
    assert_between (phase_error (bench, rise, lag), -0.5, 0.5);
  }
  g_assert_cmpfloat_with_epsilon (mean_period (bench, "RCLK", from, rise), mean_period (bench, "WCLK", from, rise),
                                  0.01);
  return lag;
}

static void
test_locks_to_the_crystal_from_cold (void)
{
  g_autoptr (Bench) settled = wd10c20_board_new (BOARD_STANDARD);
  g_autoptr (Bench) cold = wd10c20_board_new (COLD);

  bench_param (settled, "TANK", "frequency", "10.2MHz");
  bench_run (settled, US (41));
  /* ADJUST must first charge to the varactor's bias, with a time constant of 2.2 ms. */
  bench_run (cold, US (5001));
  g_assert_cmpfloat (mean_period (cold, "RCLK", 1e5, 2e5), >, 220);
  g_assert_cmpfloat_with_epsilon (locked_lag (cold, 5e6), locked_lag (settled, 40000), 1);
  g_assert_cmpuint (bench_reports (cold, NULL), ==, 0);
}

static void
test_follows_a_crystal_step (void)
{
  g_autoptr (Bench) bench = wd10c20_board_new (NO_CRYSTAL);

  bench_clock (bench, "XTALIN", NS (50), NS (100), 400);
  bench_clock (bench, "XTALIN", NS (40050), NS (100) / 1.001, 450);
  bench_run (bench, US (84));
  g_assert_cmpfloat_with_epsilon (locked_lag (bench, 25000), locked_lag (bench, 70000), 0.5);
  g_assert_cmpfloat_with_epsilon (mean_period (bench, "RCLK", 70000, 80000), 200 / 1.001, 0.01);
}

/* Sends ever longer periods, and gives the first that drops DRUN. Every longer one must drop it too. */
static double
drun_threshold (const char *ohms, const char *farads, double width)
{
  enum { SHORTEST = 180, LONGEST = 600, DELAY = 60 };

  g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
  g_autoptr (Stream) stream = stream_new (1000, 0);
  int threshold = 0;

  bench_param (bench, "RD", "value", "%s", ohms);
  bench_param (bench, "CD", "value", "%s", farads);
  for (int period = SHORTEST; period <= LONGEST; period++)
    stream_stray (stream, period);
  stream_send (stream, bench, "RMFM", width);
  stream_run (stream, bench);

  g_assert_cmpint (bench_level (bench, "DRUN", NS (900)), ==, LEVEL_LOW);
  for (int period = SHORTEST + 2; period < LONGEST; period++) {
    double from = stream_sent_at (stream, period - SHORTEST) + DELAY;
    bool low = bench_level (bench, "DRUN", to_time (from + period / 2.0)) != LEVEL_HIGH
               || next_edge (bench, "DRUN", LEVEL_LOW, from) < from + period;
    if (threshold == 0 && low)
      threshold = period;
    g_assert_cmpint (low, ==, threshold != 0);
  }
  return threshold;
}

static void
test_rc_sets_the_drun_threshold (void)
{
  double standard = drun_threshold ("2.75k", "100pF", 40);

  g_test_message ("DRUN threshold %g ns", standard);
  assert_between (standard, 265, 285);
  g_assert_cmpfloat_with_epsilon (drun_threshold ("2.75k", "100pF", 20), standard, 1.5);
  g_assert_cmpfloat_with_epsilon (drun_threshold ("2.75k", "100pF", 150), standard, 1.5);
  g_assert_cmpfloat_with_epsilon (drun_threshold ("5.5k", "100pF", 40) / standard, 2, 0.04);
  g_assert_cmpfloat_with_epsilon (drun_threshold ("2.75k", "150pF", 40) / standard, 1.5, 0.03);
}

static void
test_drun_tells_sync_from_gap_and_mark (void)
{
  static const struct {
    guint8 byte;
    bool stays_high;
  } runs[] = { { 0x00, true }, { 0xff, true }, { 0x4e, false } };

  for (size_t i = 0; i < G_N_ELEMENTS (runs); i++) {
    g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
    g_autoptr (Stream) stream = stream_new (0.5 * BYTE_NS, 0);
    stream_bytes (stream, runs[i].byte, 6);
    double mark = stream->now;
    stream_mark (stream);
    stream_read (stream, bench);

    guint drops = count_edges (bench, "DRUN", LEVEL_LOW, BYTE_NS, mark);
    if (runs[i].stays_high) {
      g_assert_cmpint (bench_level (bench, "DRUN", to_time (BYTE_NS)), ==, LEVEL_HIGH);
      g_assert_cmpuint (drops, ==, 0);
    } else {
      g_assert_cmpuint (drops, >=, 5);
    }
    g_assert_cmpint (bench_level (bench, "DRUN", to_time (mark + BYTE_NS / 2)), ==, LEVEL_LOW);
  }
}

/* Data 1.5% fast: 16 bytes of `lead` until 26 µs, then gap. RGATE is high from 6 µs until `gate_end`. */
static Bench *
offer_fast_data (guint8 lead, SimTime gate_end)
{
  Bench *bench = wd10c20_board_new (BOARD_STANDARD);
  g_autoptr (Stream) stream = stream_new (1000, 0.015);

  stream_bytes (stream, lead, 16);
  stream_bytes (stream, 0x4e, 50);
  stream_send (stream, bench, "RMFM", 40);
  bench_pulse (bench, "RGATE", US (6), gate_end - US (6), LEVEL_HIGH);
  stream_run (stream, bench);
  return bench;
}

static void
test_sync_takes_the_loop_and_rgate_keeps_it (void)
{
  const double data = 200 / 1.015, crystal = 200;
  g_autoptr (Bench) gated = offer_fast_data (0x00, US (60));
  g_autoptr (Bench) ungated = offer_fast_data (0x00, US (6));
  g_autoptr (Bench) unsynced = offer_fast_data (0x4e, US (60));

  g_assert_cmpfloat_with_epsilon (mean_period (gated, "RCLK", 20000, 26000), data, 0.2);
  g_assert_cmpfloat_with_epsilon (mean_period (gated, "RCLK", 45000, 60000), data, 0.05);
  g_assert_cmpfloat_with_epsilon (mean_period (gated, "RCLK", 85000, 100000), crystal, 0.05);
  g_assert_cmpfloat_with_epsilon (mean_period (ungated, "RCLK", 20000, 26000), data, 0.2);
  g_assert_cmpfloat_with_epsilon (mean_period (ungated, "RCLK", 45000, 60000), crystal, 0.05);
  g_assert_cmpfloat_with_epsilon (mean_period (unsynced, "RCLK", 10000, 60000), crystal, 0.05);
}

static void
test_rgate_falling_starts_afresh (void)
{
  g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
  g_autoptr (Stream) stream = stream_new (1030, 0);

  stream_bytes (stream, 0, 16);
  stream_send (stream, bench, "RMFM", 40);
  bench_pulse (bench, "RGATE", US (6), US (9), LEVEL_HIGH);
  stream_run (stream, bench);

  /* DRUN never falls, yet the loop goes to the crystal, and comes back two bytes later. */
  Span to_crystal = next_clamp (bench, 14000);
  assert_between (to_crystal.from, 15000 - WINDOW_NS, 15000 + WINDOW_NS);
  assert_between (next_clamp (bench, to_crystal.to).from - 15000, 2 * BYTE_NS - BIT_NS, 2 * BYTE_NS + BIT_NS);
}

/* Checks the first restart after `from`, and gives the error of the first pulse that the VCO then meets. The
 * source must stay the same for 25 µs. */
static double
restart_error (Bench *bench, double from)
{
  Span clamp = next_clamp (bench, from);
  /* A stopped VCO's pins settle within half a cycle, and start within half a cycle. */
  double still = clamp.from + WINDOW_NS / 2, released = clamp.to - WINDOW_NS / 2;
  g_autoptr (GArray) pumped = pump_pulses (bench, still, released);

  g_assert_cmpfloat (clamp.to - clamp.from, >=, BIT_NS);
  g_assert_cmpfloat (next_change (bench, "VCOOUT", still + 0.001), >=, released);
  g_assert_cmpuint (pumped->len, ==, 0);

  /* RCLK may have been held high, so the VCO's first edge shows only at its own pins. */
  double settled = next_edge (bench, "DLYDR", LEVEL_HIGH, clamp.to + 24000);
  double settled_lag = next_edge (bench, "VCOIN", LEVEL_HIGH, settled) - settled;
  double first = next_edge (bench, "DLYDR", LEVEL_HIGH, clamp.to - WINDOW_NS);
  double error = first + settled_lag - clamp.to;
  g_assert_cmpfloat_with_epsilon (pump_charge (bench, released, first + BIT_NS) / 6, error, 1);
  return error;
}

static void
test_every_change_of_source_starts_in_phase (void)
{
  double worst = 0, wclk = wclk_rise_after (2000);

  for (int phase = 0; phase < 20; phase++) {
    g_autoptr (Bench) bench = wd10c20_board_new (SENSED);
    g_autoptr (Stream) read = stream_new (1000 + phase * BIT_NS / 20, 0);
    g_autoptr (Stream) written = stream_new (wclk + 60050 + phase % 2 * WINDOW_NS, 0);
    stream_bytes (read, 0, 19);
    stream_bytes (written, 0, 17);
    stream_offer (read, bench);
    stream_write (written, bench);
    bench_run (bench, to_time (written->now + 27000));

    const double changes[] = { 1000, read->now, wclk + 59000, written->now };
    for (size_t i = 0; i < G_N_ELEMENTS (changes); i++)
      worst = fmax (worst, fabs (restart_error (bench, changes[i])));
  }
  g_test_message ("first phase error at most %.2f ns", worst);
  g_assert_cmpfloat (worst, <=, 5);
}

static double
first_error_with_taps (const char *taps)
{
  g_autoptr (Bench) bench = wd10c20_board_new (SENSED);
  g_autoptr (Stream) stream = stream_new (1030, 0);

  bench_param (bench, "DELAY", "taps", "%s", taps);
  stream_bytes (stream, 0, 19);
  stream_read (stream, bench);
  return restart_error (bench, 1000);
}

static void
test_taps_set_the_first_error (void)
{
  double standard = first_error_with_taps ("12ns 24ns 36ns 50ns 90ns");

  g_assert_cmpfloat_with_epsilon (first_error_with_taps ("12ns 24ns 36ns 60ns 90ns") - standard, 10, 1);
  g_assert_cmpfloat_with_epsilon (first_error_with_taps ("20ns 24ns 36ns 50ns 90ns") - standard, -8, 1);
  g_assert_cmpfloat_with_epsilon (first_error_with_taps ("20ns 24ns 36ns 58ns 90ns") - standard, 0, 1);
}

/* Eight bytes of zeros, read or written, from about 2 µs. */
static Stream *
run_zeros (Bench *bench, bool writing)
{
  Stream *stream = stream_new (wclk_rise_after (2000) + 50, 0);

  stream_bytes (stream, 0, 8);
  (writing ? stream_write : stream_offer) (stream, bench);
  stream_run (stream, bench);
  return stream;
}

static void
test_gain_steps_down_after_four_bytes (void)
{
  for (int writing = 0; writing <= 1; writing++) {
    /* The VCO is held a little slow, so that every pulse pumps. */
    g_autoptr (Bench) bench = wd10c20_board_new (SENSED | HELD);
    bench_param (bench, "HOLD", "voltage", "2.44V");
    g_autoptr (Stream) stream = run_zeros (bench, writing);
    double restart = next_clamp (bench, 1000).to, step = NAN;
    g_autoptr (GArray) pulses = pump_pulses (bench, restart + BIT_NS, stream->now);

    for (guint i = 0; i < pulses->len; i++) {
      const PumpPulse *pulse = &g_array_index (pulses, PumpPulse, i);
      if (isnan (step) && fabs (pulse->milliamps) < 5.2)
        step = pulse->at;
      g_assert_cmpfloat_with_epsilon (fabs (pulse->milliamps), isnan (step) ? 6 : 4.4, 0.3);
    }
    g_test_message ("gain steps down after %.0f ns", step - restart);
    assert_between (step - restart, 6200, 6600);
  }
}

static void
test_gain_step_keeps_the_phase (void)
{
  for (int writing = 0; writing <= 1; writing++) {
    g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
    g_autoptr (Stream) stream = run_zeros (bench, writing);
    double before = next_edge (bench, "DLYDR", LEVEL_HIGH, next_clamp (bench, 1000).to + 6000);

    for (int bit = 1; before + (bit + 1) * BIT_NS < stream->now; bit++)
      assert_between (phase_error (bench, before + bit * BIT_NS, rclk_lag (bench, before)), -2, 2);
  }
}

static void
test_missing_pulse_counts_only_in_frequency_lock (void)
{
  enum { ACQUIRING = 36, TRACKING = 60 };

  for (guint missing = ACQUIRING; missing <= TRACKING; missing += TRACKING - ACQUIRING) {
    g_autoptr (Bench) bench = wd10c20_board_new (SENSED | HELD);
    g_autoptr (Stream) stream = stream_new (1030, 0);
    stream_bytes (stream, 0, 9);
    double at = stream_sent_at (stream, missing);
    g_array_remove_index (stream->pulses, missing);
    stream_read (stream, bench);
    g_assert_cmpfloat_with_epsilon (pump_charge (bench, at, at + BIT_NS), missing == ACQUIRING ? 6 * BIT_NS : 0,
                                    60);
  }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/wd10c20/WD-01/wclk-is-half-the-crystal", test_wclk_is_half_the_crystal);
  g_test_add_func ("/wd10c20/WD-02/locks-to-the-crystal-from-cold", test_locks_to_the_crystal_from_cold);
  g_test_add_func ("/wd10c20/WD-02/follows-a-crystal-step", test_follows_a_crystal_step);
  g_test_add_func ("/wd10c20/WD-03/rc-sets-the-drun-threshold", test_rc_sets_the_drun_threshold);
  g_test_add_func ("/wd10c20/WD-03/drun-tells-sync-from-gap-and-mark", test_drun_tells_sync_from_gap_and_mark);
  g_test_add_func ("/wd10c20/WD-04/sync-takes-the-loop-and-rgate-keeps-it",
                   test_sync_takes_the_loop_and_rgate_keeps_it);
  g_test_add_func ("/wd10c20/WD-04/rgate-falling-starts-afresh", test_rgate_falling_starts_afresh);
  g_test_add_func ("/wd10c20/WD-05/every-change-of-source-starts-in-phase",
                   test_every_change_of_source_starts_in_phase);
  g_test_add_func ("/wd10c20/WD-05/taps-set-the-first-error", test_taps_set_the_first_error);
  g_test_add_func ("/wd10c20/WD-06/gain-steps-down-after-four-bytes", test_gain_steps_down_after_four_bytes);
  g_test_add_func ("/wd10c20/WD-06/gain-step-keeps-the-phase", test_gain_step_keeps_the_phase);
  g_test_add_func ("/wd10c20/WD-06/missing-pulse-counts-only-in-frequency-lock",
                   test_missing_pulse_counts_only_in_frequency_lock);
  return g_test_run ();
}
