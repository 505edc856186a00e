/* The WD10C20's read path: the pulse former, the windows, and the timing of what goes in and comes out. */
#include "support/wd10c20-rig.h"

/* Old data, stray pulses, then a sector at its own phase and rate, all paired by ±25 ns. */
static Stream *
offer_spliced_sector (Bench *bench, GRand *random, double start, guint *last_sync)
{
  g_autoptr (Stream) old = stream_new (start, g_rand_double_range (random, -0.011, 0.011));

  stream_bytes (old, 0x4e, 1);
  for (int strays = g_rand_int_range (random, 1, 8); strays > 0; strays--)
    stream_stray (old, g_rand_double_range (random, 100, 400));
  stream_send (old, bench, "RMFM", 40);

  Stream *sector = stream_new (old->now, g_rand_double_range (random, -0.011, 0.011));
  *last_sync = stream_sector (sector, g_rand_int (random), 2);
  stream_pair (sector, 0, g_rand_boolean (random) ? 25 : -25);
  stream_offer (sector, bench);
  return sector;
}

static void
test_no_false_lock_after_a_splice (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (14);
  Level sync_half = LEVEL_X;

  for (int trial = 0; trial < 1000; trial++) {
    g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
    guint last_sync;
    g_autoptr (Stream) sector = offer_spliced_sector (bench, random, 1000, &last_sync);
    stream_run (sector, bench);
    g_assert_true (stream_came_back (sector, bench, last_sync));

    double rise = next_edge (bench, "RDATA", LEVEL_HIGH, stream_pulse (sector, last_sync - 2)->at);
    Level half = bench_level (bench, "RCLK", to_time (rise));
    sync_half = trial == 0 ? half : sync_half;
    g_assert_cmpint (half, ==, sync_half);
  }
}

static void
test_rdata_has_no_jitter (void)
{
  g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
  g_autoptr (Stream) stream = stream_new (1030, 0);
  guint first = stream_sector (stream, 15, 100);

  stream_jitter (stream, first, 30);
  stream_read (stream, bench);
  g_assert_true (stream_came_back (stream, bench, first));

  const GArray *rises =
    bench_edges (bench, "RDATA", LEVEL_HIGH, to_time (stream_pulse (stream, first)->at), MS (1));
  for (guint i = 0; i < rises->len; i++) {
    double rise = to_ns (g_array_index (rises, SimTime, i)), edge = next_change (bench, "RCLK", rise);
    g_assert_cmpfloat_with_epsilon (edge - rise, WINDOW_NS / 2, 1);
    g_assert_cmpfloat_with_epsilon (next_edge (bench, "RDATA", LEVEL_LOW, rise) - edge, WINDOW_NS / 2, 1);
  }
}

/* Whether a pulse that is `shift` late is read `windows` later than it was written. */
static bool
lands_in (guint8 byte, double shift, int windows)
{
  g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
  g_autoptr (Stream) stream = stream_new (1030, 0);

  stream_bytes (stream, 0, 8);
  stream_bytes (stream, byte, 2);
  guint moved = stream->pulses->len - 3;
  stream_pulse (stream, moved)->shift = shift;
  stream_pulse (stream, moved)->window += windows;
  stream_read (stream, bench);
  return stream_came_back (stream, bench, moved - 2);
}

static void
test_each_rclk_half_is_a_window (void)
{
  /* The pulse moved is a data pulse in the first, and a clock pulse in the second. */
  static const guint8 bytes[] = { 0xaa, 0x88 };

  for (size_t i = 0; i < G_N_ELEMENTS (bytes); i++)
    for (int sign = -1; sign <= 1; sign += 2) {
      int shift = 0;
      while (shift <= 60 && lands_in (bytes[i], sign * shift, 0))
        shift += shift < 40 ? 10 : 1;
      g_test_message ("leaves its window at %+d ns", sign * shift);
      assert_between (shift, 41, 60);
      g_assert_true (lands_in (bytes[i], sign * shift, sign));
      g_assert_true (lands_in (bytes[i], sign * 60, sign));
    }
}

/* Checks that DLYDR has one pulse for each rise of `source` in a range, a fixed time later, and that TFULLWIN ends
 * it. Gives the pulses' width. */
static double
formed_width (Bench *bench, const char *source, double from, double to)
{
  const GArray *inputs = bench_edges (bench, source, LEVEL_HIGH, to_time (from), to_time (to));
  double first = to_ns (g_array_index (inputs, SimTime, 0)), rise = next_edge (bench, "DLYDR", LEVEL_HIGH, first);
  double delay = rise - first, width = next_edge (bench, "DLYDR", LEVEL_LOW, rise) - rise;

  for (guint i = 0; i < inputs->len; i++) {
    double fall = next_edge (bench, "DLYDR", LEVEL_LOW, rise);
    g_assert_cmpfloat_with_epsilon (rise - to_ns (g_array_index (inputs, SimTime, i)), delay, 0.01);
    g_assert_cmpfloat_with_epsilon (fall - rise, width, 0.01);
    assert_between (fall - next_edge (bench, "TFULLWIN", LEVEL_HIGH, rise), 11.999, 36.001);
    rise = next_edge (bench, "DLYDR", LEVEL_HIGH, fall);
  }
  return width;
}

static void
test_pulse_former_follows_the_mode (void)
{
  g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
  g_autoptr (Stream) read = stream_new (5030, 0.01);
  g_autoptr (Stream) written = stream_new (wclk_rise_after (35000) + 50, 0);

  stream_sector (read, 1, 20);
  stream_sector (written, 2, 4);
  stream_offer (read, bench);
  stream_write (written, bench);
  stream_run (written, bench);
  assert_between (formed_width (bench, "WCLK", 1000, 7000), 102, 126);
  assert_between (formed_width (bench, "RMFM", 10000, 34000), 102, 126);
  /* RMFM and RGATE go on, but WGATE overrides them. */
  assert_between (formed_width (bench, "WDATA", 37000, written->now), 102, 126);
}

static double
read_pulse_width (Corner corner, double input_width, int full_window_tap)
{
  g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
  g_autoptr (Stream) stream = stream_new (1030, 0);

  bench_corner (bench, corner);
  bench_param (bench, "DELAY", "taps", "12ns 24ns 36ns 50ns %dns", full_window_tap);
  stream_bytes (stream, 0, 5);
  stream_send (stream, bench, "RMFM", input_width);
  stream_run (stream, bench);
  return formed_width (bench, "RMFM", 6000, stream->now);
}

static void
test_tfullwin_ends_the_pulse (void)
{
  static const double widths[] = { 20, 60, 110, 150 };

  for (Corner corner = CORNER_MIN; corner <= CORNER_MAX; corner++) {
    double standard = read_pulse_width (corner, 40, 90);
    assert_between (standard, 101.999, 126.001);
    for (size_t i = 0; i < G_N_ELEMENTS (widths); i++)
      g_assert_cmpfloat_with_epsilon (read_pulse_width (corner, widths[i], 90), standard, 0.01);
    g_assert_cmpfloat_with_epsilon (read_pulse_width (corner, 150, 70), standard - 20, 0.01);
  }
}

static void
test_no_reading_without_the_delay_line (void)
{
  g_autoptr (Bench) bench = wd10c20_board_new (NO_DELAY_LINE);

  g_assert_false (board_reads_sector (bench, 1030, 0));
}

/* The shortest and longest times that a signal stays at a level. A stay that meets `exempt` may be long. */
static Span
stays (Bench *bench, const char *signal, Level level, const Span *exempt, size_t n_exempt)
{
  const GArray *starts = bench_edges (bench, signal, level, 0, TIME_LONGEST);
  Span range = { INFINITY, 0 };

  g_assert_cmpuint (starts->len, >, 10);
  for (guint i = 0; i < starts->len; i++) {
    double from = to_ns (g_array_index (starts, SimTime, i)),
           to = next_edge (bench, signal, level_not (level), from);
    bool may_be_long = to > to_ns (TIME_LONGEST); /* the run ended first */
    for (size_t j = 0; j < n_exempt; j++)
      may_be_long |= from < exempt[j].to && to > exempt[j].from;
    range = (Span){ fmin (range.from, to - from), may_be_long ? range.to : fmax (range.to, to - from) };
  }
  return range;
}

static void
check_output_timing (Bench *bench, const Stream *stream)
{
  const Span clamps[] = { next_clamp (bench, 0), next_clamp (bench, stream_pulse (stream, 0)->at),
                          next_clamp (bench, stream->now - WINDOW_NS) };
  const GArray *rises = bench_edges (bench, "RDATA", LEVEL_HIGH, 0, TIME_LONGEST);
  const Span widths[] = { stays (bench, "RCLK", LEVEL_HIGH, clamps, 3), stays (bench, "RCLK", LEVEL_LOW, clamps, 3),
                          stays (bench, "RDATA", LEVEL_HIGH, NULL, 0) };

  for (size_t i = 0; i < G_N_ELEMENTS (widths); i++) {
    g_assert_cmpfloat (widths[i].from, >=, 93);
    g_assert_cmpfloat (widths[i].to, <=, 108);
  }
  g_assert_cmpfloat (stays (bench, "RDATA", LEVEL_LOW, NULL, 0).from, >=, 93);
  for (guint i = 0; i < rises->len; i++) {
    double rise = to_ns (g_array_index (rises, SimTime, i));
    g_assert_cmpfloat (next_change (bench, "RCLK", rise - 29.999), >=, rise + 30);
  }
}

static void
test_rclk_and_rdata_timing (void)
{
  for (Corner corner = CORNER_MIN; corner <= CORNER_MAX; corner++)
    for (int phase = 0; phase < 20; phase++) {
      g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
      g_autoptr (Stream) stream = stream_new (2000 + phase * BIT_NS / 20, (phase % 3 - 1) * 0.022);
      bench_corner (bench, corner);
      stream_jitter (stream, stream_sector (stream, phase, 8), 20);
      stream_offer (stream, bench);
      /* RGATE falls among the pulses, at every phase. */
      stream->now -= BYTE_NS + phase * 13;
      bench_set (bench, "RGATE", to_time (stream->now), LEVEL_LOW);
      bench_run (bench, to_time (stream->now + 10000));
      check_output_timing (bench, stream);
    }
}

static void
test_drun_stays_low_for_30ns (void)
{
  for (Corner corner = CORNER_MIN; corner <= CORNER_MAX; corner++) {
    g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
    g_autoptr (Stream) stream = stream_new (1000, 0);
    bench_corner (bench, corner);
    for (int quarters = 4 * 260; quarters < 4 * 320; quarters++) {
      stream_stray (stream, 200);
      stream_stray (stream, quarters / 4.0);
    }
    stream_send (stream, bench, "RMFM", 40);
    stream_run (stream, bench);
    g_assert_cmpfloat (stays (bench, "DRUN", LEVEL_LOW, NULL, 0).from, >=, 29.9999);
  }
}

static void
test_rmfm_widths_are_checked (void)
{
  static const struct {
    int high, low;
    const char *limit;
  } cases[] = { { 20, 180, NULL }, { 150, 50, NULL },  { 100, 25, NULL },
                { 19, 180, "20" }, { 151, 50, "150" }, { 100, 24, "25" } };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
    bench_pulse (bench, "RMFM", US (1), NS (cases[i].high), LEVEL_HIGH);
    bench_pulse (bench, "RMFM", US (1) + NS (cases[i].high + cases[i].low), NS (40), LEVEL_HIGH);
    bench_run (bench, US (2));
    g_assert_cmpuint (bench_reports (bench, NULL), ==, cases[i].limit != NULL);
    if (cases[i].limit != NULL) {
      const Diagnostic *report = bench_report (bench, DIAGNOSTIC_WIDTH, "U.RMFM");
      g_assert_nonnull (report);
      assert_contains (report->message, cases[i].limit);
      assert_between (to_ns (report->time), 1000, 1160);
    }
  }
}

static void
test_crystal_tolerance_is_checked (void)
{
  static const double percents[] = { -0.11, -0.1, 0, 0.1, 0.11 };

  for (size_t i = 0; i < G_N_ELEMENTS (percents); i++) {
    g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
    bench_param (bench, "XTAL", "error", "%g%%", percents[i]);
    bench_run (bench, US (30));
    if (fabs (percents[i]) > 0.105)
      g_assert_nonnull (bench_report (bench, DIAGNOSTIC_RATE, "U.XTALIN"));
    else
      g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
  }
}

static void
test_open_rmfm_reads_high (void)
{
  g_autoptr (Bench) bench = wd10c20_board_new (NO_DRIVE);

  bench_run (bench, US (5));
  g_assert_cmpstr (bench_changes (bench, "RMFM"), ==, "1");
  g_assert_cmpstr (bench_changes (bench, "DRUN"), ==, "0");
  g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/wd10c20/WD-14/no-false-lock-after-a-splice", test_no_false_lock_after_a_splice);
  g_test_add_func ("/wd10c20/WD-15/rdata-has-no-jitter", test_rdata_has_no_jitter);
  g_test_add_func ("/wd10c20/WD-16/each-rclk-half-is-a-window", test_each_rclk_half_is_a_window);
  g_test_add_func ("/wd10c20/WD-19/pulse-former-follows-the-mode", test_pulse_former_follows_the_mode);
  g_test_add_func ("/wd10c20/WD-19/tfullwin-ends-the-pulse", test_tfullwin_ends_the_pulse);
  g_test_add_func ("/wd10c20/WD-19/no-reading-without-the-delay-line", test_no_reading_without_the_delay_line);
  g_test_add_func ("/wd10c20/WD-23/rclk-and-rdata-timing", test_rclk_and_rdata_timing);
  g_test_add_func ("/wd10c20/WD-23/drun-stays-low-for-30ns", test_drun_stays_low_for_30ns);
  g_test_add_func ("/wd10c20/WD-24/rmfm-widths-are-checked", test_rmfm_widths_are_checked);
  g_test_add_func ("/wd10c20/WD-24/crystal-tolerance-is-checked", test_crystal_tolerance_is_checked);
  g_test_add_func ("/wd10c20/WD-24/open-rmfm-reads-high", test_open_rmfm_reads_high);
  return g_test_run ();
}
