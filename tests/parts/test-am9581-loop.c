/* The Am9581's two loops and its clock outputs, against its data sheet. */
#include "support/am9581-rig.h"

static void
assert_square_wave (Bench *bench, const char *clock, double period, SimTime from, SimTime to)
{
  const GArray *rises = bench_edges (bench, clock, LEVEL_HIGH, from, to);

  assert_near (rises->len, (double) (to - from) / period, 1.01);
  for (guint i = 1; i < rises->len; i++) {
    SimTime rise = time_at (rises, i - 1);
    assert_near (time_at (rises, i) - rise, period, 0.002 * period);
    assert_near (bench_next (bench, clock, LEVEL_LOW, rise) - rise, period / 2, 0.01 * period);
  }
}

/* Each of these has an 8 MHz reference. */
static void
test_reference_for_every_row (void)
{
  const Recorded rows[] = { FM_250K, MFM_500K, { HARD_DISK, NS (125) }, { HARD_DISK, NS (125) } };

  for (int row = 0; row < 16; row++)
    for (int clocked = 0; clocked < 2; clocked++) {
      Recorded recorded = rows[row / 4];
      SimTime end = READY_AT + 12 * recorded.bit;
      g_autoptr (Bench) bench = dds_board (recorded, clocked ? DDS_CLOCKED : DDS_STANDARD);
      dds_set_fam (bench, 0, row % 4);
      bench_set (bench, "PCEN_SD", 0, level_of (row / 4 % 2 == 0));
      bench_run (bench, end);
      assert_square_wave (bench, "RD_REFCLK", (double) recorded.bit, READY_AT, end);
      g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
    }
}

/* Steps a 5 MHz X1 up by 2%. Gives the microseconds until CFIL stays within a tenth of its whole move. */
static int
settle_after_step (const char *capacitor)
{
  enum { BEFORE_US = 100, AFTER_US = 900 };

  g_autoptr (Bench) bench = dds_board (HARD_5M, DDS_OWN_CLOCK);
  SimTime step = US (BEFORE_US), end = US (BEFORE_US + AFTER_US);
  double volts[AFTER_US + 1];
  int settled = AFTER_US;

  bench_param (bench, "UCF", "value", "%s", capacitor);
  bench_clock (bench, "U.X1", NS (200), 200e3, 5 * BEFORE_US - 1);
  bench_clock (bench, "U.X1", step, 200e3 / 1.02, 6 * AFTER_US);
  for (int us = 0; us <= AFTER_US; us++) {
    bench_run (bench, step + US (us));
    volts[us] = bench_volts (bench, "U.CFIL");
  }
  double move = volts[AFTER_US] - volts[0];
  while (settled > 0 && fabs (volts[settled - 1] - volts[AFTER_US]) < 0.1 * fabs (move))
    settled--;

  assert_near (move, 0.02 / 0.3, 0.007);
  assert_near (period_between (bench, "RD_REFCLK", step - US (20), step), 200e3, 20);
  assert_between (period_between (bench, "RD_REFCLK", step, step + US (1)), 200e3 / 1.01, 200.1e3);
  assert_near (period_between (bench, "RD_REFCLK", end - US (20), end), 200e3 / 1.02, 20);
  g_test_message ("%s settles in %d us", capacitor, settled);
  return settled;
}

/* A second-order loop of 122 krad/s and damping 0.73 needs 22 us; with ten times the capacitor, 270 us. */
static void
test_reference_is_a_loop (void)
{
  assert_near (settle_after_step ("10nF"), 22, 5);
  assert_near (settle_after_step ("100nF"), 270, 54);
}

static void
test_reference_locks_from_cold (void)
{
  const Recorded rates[] = { { HARD_DISK, NS (250) }, { HARD_DISK, 62500 } };

  for (size_t i = 0; i < G_N_ELEMENTS (rates); i++) {
    g_autoptr (Bench) bench = dds_board (rates[i], DDS_STANDARD);
    bench_param (bench, "UCF", "initial", "0V");
    bench_run (bench, MS (1));
    g_assert_cmpfloat (period_between (bench, "RD_REFCLK", US (10), US (20)), >, 1.1 * (double) rates[i].bit);
    assert_square_wave (bench, "RD_REFCLK", (double) rates[i].bit, US (980), MS (1));
  }
}

static GString *
repeated (const char *cells, int count)
{
  GString *run = g_string_new (NULL);

  for (int i = 0; i < count; i++)
    g_string_append (run, cells);
  return run;
}

static void
test_data_loop_follows_rg (void)
{
  for (int percent = -3; percent <= 3; percent += 6) {
    g_autoptr (Bench) bench = dds_board (RLL_5M, DDS_STANDARD);
    g_autoptr (GString) cells = repeated ("100", 450);
    g_autoptr (GArray) pulses = pulses_of (cells, RLL_5M, US (1), percent / 100.0);
    dds_send (bench, RLL_5M, pulses);
    bench_pulse (bench, "RG", US (30), US (30), LEVEL_HIGH);
    bench_set (bench, "WG", US (90), LEVEL_HIGH);
    bench_run (bench, US (120));
    assert_square_wave (bench, "FDDAM", 100e3, US (10), US (30));
    assert_near (period_between (bench, "FDDAM", US (40), US (60)), 100e3 / (1 + percent / 100.0), 50);
    assert_square_wave (bench, "FDDAM", 100e3, US (70), US (120));
  }
}

/* The bits from RG until each pulse of a sync field keeps its final place against the clock, to 2% of a bit. */
static double
bits_to_acquire (Recorded recorded, int percent, int phase)
{
  bool is_rll = recorded.medium == RLL_DISK;
  const char *clock = is_rll ? "FDDAM" : "RD_REFCLK";
  double bit = (double) recorded.bit, fast = percent / 100.0, cycle = bit / (1 + fast) / (is_rll ? 2 : 1);
  g_autoptr (Bench) bench = dds_board (recorded, DDS_STANDARD);
  g_autoptr (GString) cells = repeated ("10", 100);
  g_autoptr (GArray) pulses = pulses_of (cells, recorded, READY_AT + (2 * phase + 1) * recorded.bit / 40, fast);
  guint first = pulses->len - 3;

  dds_read (bench, recorded, pulses);
  SimTime final_lag = bench_next (bench, clock, LEVEL_HIGH, time_at (pulses, first)) - time_at (pulses, first);
  for (; first > 0; first--) {
    SimTime pulse = time_at (pulses, first - 1), due = pulse + final_lag;
    if (fabs ((double) (bench_next (bench, clock, LEVEL_HIGH, due - llround (cycle / 2)) - due)) > 0.02 * bit)
      break;
  }
  return (double) (time_at (pulses, first) - READY_AT) / bit;
}

static void
assert_acquires (Recorded recorded)
{
  double least_mean = INFINITY, most_mean = 0, worst = 0;

  for (int percent = -6; percent <= 6; percent += 3) {
    double least = INFINITY, most = 0, mean = 0;
    for (int phase = 0; phase < 20; phase++) {
      double bits = bits_to_acquire (recorded, percent, phase);
      least = fmin (least, bits);
      most = fmax (most, bits);
      mean += bits / 20;
    }
    g_test_message ("%+d%%: %.1f to %.1f bits", percent, least, most);
    worst = fmax (worst, most);
    least_mean = fmin (least_mean, mean);
    most_mean = fmax (most_mean, mean);
    /* More than the phase itself accounts for. Only FDDAM shows the loop before sync. */
    if (recorded.medium == RLL_DISK)
      g_assert_cmpfloat (most - least, >, 1.5);
  }
  g_assert_cmpfloat (worst, <=, 16);
  g_assert_cmpfloat (most_mean - least_mean, >, 0.5);
}

static void
test_acquisition_at_rd_refclk (void)
{
  for (Medium medium = FM_FLOPPY; medium <= HARD_DISK; medium++)
    assert_acquires (usual_rates[medium]);
}

static void
test_acquisition_at_fddam (void)
{
  assert_acquires (RLL_5M);
}

static bool
reads_off_speed (Recorded recorded, int percent, int phase)
{
  g_autoptr (Bench) bench = dds_board (recorded, DDS_STANDARD);
  g_autoptr (GString) bits = bits_random ((guint32) phase, 32);
  g_autoptr (GString) cells = cells_of_field (id_mark (recorded.medium), bits->str);
  g_autoptr (GArray) pulses =
    pulses_of (cells, recorded, READY_AT + (phase + 1) * recorded.bit / 5, percent / 100.0);

  dds_read (bench, recorded, pulses);
  return dds_gave (bench, bits->str);
}

static void
test_capture_range (void)
{
  for (Medium medium = FM_FLOPPY; medium <= HARD_DISK; medium++)
    for (int step = -2; step <= 2; step += 4) {
      int percent = 0;
      for (; abs (percent) <= 6; percent += step)
        for (int phase = 0; phase < 5; phase++)
          g_assert_true (reads_off_speed (usual_rates[medium], percent, phase));
      while (abs (percent) < 40 && reads_off_speed (usual_rates[medium], percent, 0))
        percent += step;
      g_test_message ("medium %d first fails at %+d%%", medium, percent);
      g_assert_cmpint (abs (percent), <, 40);
    }
}

/* Moves the pulse in one cell of a field that is all zeros but for one bit. */
static bool
reads_with_pulse_moved (Recorded recorded, int cell, SimTime shift)
{
  static const char bits[] = "000000000000000010000000";
  const Mark *mark = id_mark (recorded.medium);
  g_autoptr (Bench) bench = dds_board (recorded, DDS_STANDARD);
  g_autoptr (GString) cells = cells_of_field (mark, bits);
  SimTime start = READY_AT + recorded.bit / 3;
  g_autoptr (GArray) pulses = pulses_of (cells, recorded, start, 0);
  guint index = 0;

  for (int i = 0; i < 16 * (6 + mark->bytes) + cell; i++)
    index += cells->str[i] == '1';
  g_array_index (pulses, SimTime, index) += shift;
  dds_read (bench, recorded, pulses);
  return dds_gave (bench, bits);
}

static void
test_window_edges (void)
{
  enum { CLOCK_PULSE = 20, DATA_PULSE = 33 };

  const Recorded rates[] = { MFM_500K, HARD_5M, { HARD_DISK, 62500 } };

  for (size_t i = 0; i < G_N_ELEMENTS (rates); i++)
    for (int edge = 0; edge < 4; edge++) {
      SimTime bit = rates[i].bit, good = 0, bad = bit / 2;
      while (bad - good > bit / 500) {
        SimTime shift = (good + bad) / 2;
        bool reads =
          reads_with_pulse_moved (rates[i], edge < 2 ? CLOCK_PULSE : DATA_PULSE, edge % 2 ? shift : -shift);
        *(reads ? &good : &bad) = shift;
      }
      g_test_message ("edge at %.3f of a bit", (double) good / (double) bit);
      assert_near (good, (double) bit / 4, fmax (2500, 0.02 * (double) bit));
    }
}

/* Pulses one and a half bits apart never make a sync field. */
static void
test_clock_switches_after_sync (void)
{
  for (Medium medium = MFM_FLOPPY; medium <= HARD_DISK; medium++) {
    Recorded recorded = usual_rates[medium];
    SimTime bit = recorded.bit;
    g_autoptr (Bench) bench = dds_board (recorded, DDS_STANDARD);
    g_autoptr (GString) cells = repeated ("100", 30);
    cells_add_bytes (cells, medium, 0, 10);
    g_autoptr (GArray) pulses = pulses_of (cells, recorded, READY_AT + bit, 0.03);
    bench_set (bench, "RG", time_at (pulses, 80), LEVEL_LOW);
    dds_read (bench, recorded, pulses);
    assert_square_wave (bench, "RD_REFCLK", (double) bit, READY_AT, time_at (pulses, 30 + 7));
    assert_square_wave (bench, "RD_REFCLK", (double) bit / 1.03, time_at (pulses, 30 + 12), time_at (pulses, 80));
    assert_square_wave (bench, "RD_REFCLK", (double) bit, time_at (pulses, 83), last_time (pulses));
  }
}

static void
assert_switches_cleanly (Recorded recorded, double fast)
{
  SimTime bit = recorded.bit, cycle = 30 * bit + bit / 100, shortest = bit;
  g_autoptr (Bench) bench = dds_board (recorded, DDS_STANDARD);
  g_autoptr (GString) cells = repeated ("10", 3200);
  g_autoptr (GArray) pulses = pulses_of (cells, recorded, US (1), fast);

  dds_send (bench, recorded, pulses);
  for (int i = 0; i < 100; i++)
    bench_pulse (bench, "RG", READY_AT + i * cycle, 22 * bit, LEVEL_HIGH);
  bench_run (bench, READY_AT + 100 * cycle);
  for (SimTime rise = READY_AT; rise < READY_AT + 100 * cycle; rise += cycle) {
    assert_near (period_between (bench, "RD_REFCLK", rise + 16 * bit, rise + 22 * bit), (double) bit / (1 + fast),
                 0.01 * (double) bit);
    assert_near (period_between (bench, "RD_REFCLK", rise + 25 * bit, rise + cycle), bit, 0.002 * (double) bit);
  }
  const Trace *clock = bench_trace (bench, "RD_REFCLK");
  for (size_t i = trace_count_until (clock, READY_AT); i < trace_length (clock); i++)
    shortest = MIN (shortest, trace_time (clock, i) - trace_time (clock, i - 1));
  g_test_message ("shortest half cycle: %.3f of a bit", (double) shortest / (double) bit);
  g_assert_cmpint (shortest, >=, 2 * bit / 5);
}

static void
test_clock_never_glitches (void)
{
  assert_switches_cleanly (HARD_5M, 0.03);
  assert_switches_cleanly (HARD_5M, -0.03);
  assert_switches_cleanly (MFM_500K, 0.03);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("am9581/AM-11+AM-33", test_reference_for_every_row);
  ADD_TEST ("am9581/AM-12", test_reference_is_a_loop);
  ADD_TEST ("am9581/AM-12", test_reference_locks_from_cold);
  ADD_TEST ("am9581/AM-20", test_data_loop_follows_rg);
  ADD_TEST ("am9581/AM-21", test_acquisition_at_rd_refclk);
  ADD_TEST ("am9581/AM-21", test_acquisition_at_fddam);
  ADD_TEST ("am9581/AM-22", test_capture_range);
  ADD_TEST ("am9581/AM-23", test_window_edges);
  ADD_TEST ("am9581/AM-29", test_clock_switches_after_sync);
  ADD_TEST ("am9581/AM-29", test_clock_never_glitches);
  return g_test_run ();
}
