/* The WD10C20's write conditioner, and reading back what it wrote. */
#include "support/wd10c20-rig.h"

/* The pulse that the chip drops is among the first few. */
enum { PAST_THE_GAP = 8 };

/* A sector whose cells change midway between the edges of WCLK. */
static Stream *
sector_to_write (double offset)
{
  Stream *stream = stream_new (wclk_rise_after (2000) + WINDOW_NS / 2 + offset, 0);

  stream_sector (stream, 20, 16);
  return stream;
}

/* When WMFM rose for a pulse past the gap. */
static double
written_at (Bench *bench, const Stream *stream, guint index)
{
  const GArray *rises = bench_edges (bench, "WMFM", LEVEL_HIGH, 0, TIME_LONGEST);

  g_assert_cmpuint (rises->len, ==, stream->pulses->len - 1);
  return to_ns (g_array_index (rises, SimTime, index - 1));
}

static double
write_delay (Bench *bench, const Stream *stream, guint index)
{
  return written_at (bench, stream, index) - stream_pulse (stream, index)->at;
}

/* Asserts a signal for a pulse's cell. Each edge falls anywhere between the hold time and the next setup time. */
static void
assert_for_cell (Bench *bench, const char *signal, const Pulse *pulse, GRand *random)
{
  double edge = pulse->at - WINDOW_NS / 2;
  bool active_low = signal[0] == '/';

  bench_set (bench, signal, to_time (edge + g_rand_double_range (random, 5, 80)), level_of (!active_low));
  bench_set (bench, signal, to_time (edge + WINDOW_NS + g_rand_double_range (random, 5, 80)),
             level_of (active_low));
}

static void
test_wmfm_is_on_the_clock_grid (void)
{
  g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
  g_autoptr (Stream) stream = sector_to_write (0);
  g_autoptr (GRand) random = g_rand_new_with_seed (20);

  bench_set (bench, "WGATE", NS (1800), LEVEL_HIGH);
  for (guint i = 0; i < stream->pulses->len; i++)
    assert_for_cell (bench, "WDATA", stream_pulse (stream, i), random);
  stream_run (stream, bench);
  for (guint i = PAST_THE_GAP; i < stream->pulses->len; i++)
    g_assert_cmpfloat_with_epsilon (write_delay (bench, stream, i), write_delay (bench, stream, PAST_THE_GAP), 1);
  g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
}

static void
test_loop_follows_the_write_data (void)
{
  double lags[2];

  /* Whichever half of WCLK the sync field is in, RCLK takes its phase from the data. */
  for (int half = 0; half < 2; half++) {
    g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
    g_autoptr (Stream) stream = sector_to_write (half * WINDOW_NS);
    bench_param (bench, "TANK", "frequency", half ? "10.1MHz" : "9.9MHz");
    stream_write (stream, bench);
    stream_run (stream, bench);
    lags[half] = rclk_lag (bench, stream->now - BYTE_NS);
  }
  g_assert_cmpfloat_with_epsilon (lags[0], lags[1], 1);
}

static void
check_precompensation (int early, int nominal, int late, bool enabled)
{
  g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
  g_autoptr (Stream) stream = sector_to_write (0);
  g_autoptr (GRand) random = g_rand_new_with_seed (21);
  g_autofree int *taps = g_new (int, stream->pulses->len);

  bench_param (bench, "DELAY", "taps", "%dns %dns %dns 50ns 90ns", early, nominal, late);
  bench_set (bench, "WPCEN", 0, level_of (enabled));
  stream_write (stream, bench);
  for (guint i = 0; i < stream->pulses->len; i++) {
    int way = i > PAST_THE_GAP ? g_rand_int_range (random, -1, 2) : 0;
    if (way != 0)
      assert_for_cell (bench, way < 0 ? "/EARLY" : "/LATE", stream_pulse (stream, i), random);
    taps[i] = way == 0 || !enabled ? nominal : way < 0 ? early : late;
  }
  stream_run (stream, bench);

  double plain = write_delay (bench, stream, PAST_THE_GAP);
  for (guint i = PAST_THE_GAP; i < stream->pulses->len; i++) {
    double rise = written_at (bench, stream, i);
    g_assert_cmpfloat_with_epsilon (write_delay (bench, stream, i) - plain, taps[i] - nominal, 1);
    assert_between (next_edge (bench, "WMFM", LEVEL_LOW, rise) - rise, 102, 126);
  }
  double first = written_at (bench, stream, PAST_THE_GAP);
  assert_between (first - next_edge (bench, "TNOMINAL", LEVEL_HIGH, first - WINDOW_NS), 0, 30);
  g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
}

static void
test_precompensation_selects_a_tap (void)
{
  check_precompensation (12, 24, 36, false);
  check_precompensation (12, 24, 36, true);
  check_precompensation (10, 17, 42, true);
}

static void
test_early_with_late_is_reported (void)
{
  g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
  g_autoptr (Stream) stream = sector_to_write (0);
  SimTime both = to_time (stream_pulse (stream, 20)->at);

  bench_set (bench, "WPCEN", 0, LEVEL_HIGH);
  bench_pulse (bench, "/EARLY", both, NS (100), LEVEL_LOW);
  bench_pulse (bench, "/LATE", both, NS (100), LEVEL_LOW);
  stream_write (stream, bench);
  stream_run (stream, bench);
  g_assert_cmpfloat_with_epsilon (write_delay (bench, stream, 20), write_delay (bench, stream, 19), 0.01);
  g_assert_nonnull (bench_report (bench, DIAGNOSTIC_FORBIDDEN, NULL));
}

static void
test_wmfm_is_low_without_wgate (void)
{
  for (int phase = 0; phase < 20; phase++) {
    g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
    g_autoptr (Stream) stream = sector_to_write (0);
    double end = 6000 + phase * BIT_NS / 20;
    stream_send (stream, bench, "WDATA", WINDOW_NS);
    bench_pulse (bench, "WGATE", US (4), to_time (end) - US (4), LEVEL_HIGH);
    bench_run (bench, US (8));
    g_assert_cmpint (bench_level (bench, "WMFM", 0), ==, LEVEL_LOW);
    assert_between (next_change (bench, "WMFM", 0), 4000, 4600);
    g_assert_cmpint (bench_level (bench, "WMFM", to_time (end + 30)), ==, LEVEL_LOW);
    g_assert_cmpuint (count_edges (bench, "WMFM", LEVEL_HIGH, end + 30, 8000), ==, 0);
  }
}

/* Makes `stream` what the disk holds: the pulses on WMFM in a range. */
static void
record (Stream *stream, Bench *bench, double from, double to)
{
  const GArray *rises = bench_edges (bench, "WMFM", LEVEL_HIGH, to_time (from), to_time (to));

  for (guint i = 0; i < rises->len; i++) {
    stream->now = to_ns (g_array_index (rises, SimTime, i));
    stream_stray (stream, 2 * stream->window_ns);
  }
}

static void
check_one_gap (const Stream *disk)
{
  g_autoptr (Bench) reader = wd10c20_board_new (BOARD_STANDARD);
  guint gaps = 0;

  for (guint i = 1; i < disk->pulses->len; i++) {
    double interval = stream_sent_at (disk, i) - stream_sent_at (disk, i - 1);
    bool gap = interval > 300;
    g_assert_cmpfloat_with_epsilon (interval, gap ? 400 : 200, 1);
    g_assert_true (!gap || i < PAST_THE_GAP);
    gaps += gap;
  }
  g_assert_cmpuint (gaps, ==, 1);

  /* The zeros were written over others, in phase, so that only the gap can drop DRUN. */
  double start = stream_sent_at (disk, 0);
  for (int bit = 1; bit <= 5; bit++)
    bench_pulse (reader, "RMFM", to_time (start - bit * BIT_NS), NS (40), LEVEL_HIGH);
  stream_read (disk, reader);
  g_assert_cmpuint (count_edges (reader, "DRUN", LEVEL_LOW, start, disk->now - BIT_NS), ==, 1);
}

static void
test_each_write_drops_one_pulse (void)
{
  enum { WRITES = 20, APART = 5010, LASTING = 4000 };

  /* WGATE meets a run of zeros at every phase, in each half of WCLK. */
  for (int half = 0; half < 2; half++) {
    g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
    g_autoptr (Stream) zeros = stream_new (wclk_rise_after (1000) + WINDOW_NS / 2 + half * WINDOW_NS, 0);
    stream_bytes (zeros, 0, 70);
    stream_send (zeros, bench, "WDATA", WINDOW_NS);
    for (int write = 1; write <= WRITES; write++)
      bench_pulse (bench, "WGATE", NS (write * APART), NS (LASTING), LEVEL_HIGH);
    stream_run (zeros, bench);
    for (int write = 1; write <= WRITES; write++) {
      g_autoptr (Stream) disk = stream_new (0, 0);
      record (disk, bench, write * APART, (write + 1) * APART);
      assert_between (disk->pulses->len, LASTING / BIT_NS - 3, LASTING / BIT_NS - 1);
      check_one_gap (disk);
    }
  }
}

static void
test_setup_and_hold_are_checked (void)
{
  static const char *const pins[] = { "U.WDATA", "U./EARLY", "U./LATE" };

  static const struct {
    int after_edge;
    bool reported;
    DiagnosticKind kind;
  } cases[] = { { -20, false }, { 5, false }, { -19, true, DIAGNOSTIC_SETUP }, { 4, true, DIAGNOSTIC_HOLD } };

  double rise = wclk_rise_after (2000);

  for (size_t pin = 0; pin < G_N_ELEMENTS (pins); pin++)
    for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
      for (int half = 0; half < 2; half++) {
        g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
        double edge = rise + half * WINDOW_NS;
        bench_set (bench, "WGATE", US (1), LEVEL_HIGH);
        bench_set (bench, "WPCEN", 0, LEVEL_HIGH);
        bench_set (bench, pins[pin] + strlen ("U."), to_time (edge + cases[i].after_edge), level_of (pin == 0));
        bench_run (bench, US (3));
        g_assert_cmpuint (bench_reports (bench, NULL), ==, cases[i].reported);
        if (cases[i].reported) {
          const Diagnostic *report = bench_report (bench, cases[i].kind, pins[pin]);
          g_assert_nonnull (report);
          assert_between (to_ns (report->time) - edge, -20, 5);
        }
      }
}

static Bench *
board_for_4mbit (const char *tank)
{
  Bench *bench = wd10c20_board_new (BOARD_STANDARD);

  bench_param (bench, "U", "rate", "4Mbit/s");
  bench_param (bench, "XTAL", "frequency", "8MHz");
  bench_param (bench, "TANK", "frequency", "%s", tank);
  bench_param (bench, "DELAY", "taps", "15ns 30ns 45ns 62.5ns 112.5ns");
  bench_param (bench, "CD", "value", "125pF");
  bench_param (bench, "CF", "value", "12.5nF");
  bench_param (bench, "C2", "value", "1.5nF");
  return bench;
}

static void
test_other_parts_give_another_rate (void)
{
  g_autoptr (Bench) idle = board_for_4mbit ("8MHz");
  g_autoptr (Bench) writer = board_for_4mbit ("8MHz");
  g_autoptr (Bench) reader = board_for_4mbit ("8MHz");
  g_autoptr (Bench) mistuned = board_for_4mbit ("10MHz");

  bench_run (idle, US (3));
  g_autoptr (Stream) sector = stream_new (next_change (idle, "WCLK", 2000) + 60, -0.2);
  guint last_sync = stream_sector (sector, 25, 512);
  stream_write (sector, writer);
  stream_run (sector, writer);

  g_autoptr (Stream) disk = stream_new (0, -0.2);
  record (disk, writer, 0, sector->now + BYTE_NS);
  g_assert_cmpuint (disk->pulses->len, ==, sector->pulses->len - 1);
  for (guint i = PAST_THE_GAP; i < disk->pulses->len; i++)
    stream_pulse (disk, i)->window = stream_pulse (sector, i + 1)->window;
  stream_read (disk, reader);
  g_assert_true (stream_came_back (disk, reader, last_sync - 1));
  g_assert_cmpuint (bench_reports (writer, NULL) + bench_reports (reader, NULL), ==, 0);

  stream_read (disk, mistuned);
  g_assert_false (stream_came_back (disk, mistuned, last_sync - 1));
  g_assert_cmpfloat (mean_period (mistuned, "RCLK", 100000, 200000), <, 245);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/wd10c20/WD-20/wmfm-is-on-the-clock-grid", test_wmfm_is_on_the_clock_grid);
  g_test_add_func ("/wd10c20/WD-20/loop-follows-the-write-data", test_loop_follows_the_write_data);
  g_test_add_func ("/wd10c20/WD-21/precompensation-selects-a-tap", test_precompensation_selects_a_tap);
  g_test_add_func ("/wd10c20/WD-21/early-with-late-is-reported", test_early_with_late_is_reported);
  g_test_add_func ("/wd10c20/WD-22/wmfm-is-low-without-wgate", test_wmfm_is_low_without_wgate);
  g_test_add_func ("/wd10c20/WD-22/each-write-drops-one-pulse", test_each_write_drops_one_pulse);
  g_test_add_func ("/wd10c20/WD-24/setup-and-hold-are-checked", test_setup_and_hold_are_checked);
  g_test_add_func ("/wd10c20/WD-25/other-parts-give-another-rate", test_other_parts_give_another_rate);
  return g_test_run ();
}
