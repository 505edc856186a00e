/* The WD10C20's self-adjustment. Most tests speed it up, with a smaller divider and a smaller capacitor. */
#include "support/wd10c20-rig.h"

typedef struct {
  double at, milliamps;
} AdjustLevel;

/* PUMP is held, and ADJUST has too little capacitance to smooth its steps. */
static Bench *
open_loop_board (const char *volts)
{
  Bench *bench = wd10c20_board_new (HELD);

  bench_param (bench, "HOLD", "voltage", "%s", volts);
  bench_param (bench, "CA", "value", "1pF");
  return bench;
}

/* Looks at the current in the resistor once in each interval, and lists each new value. */
static GArray *
watch_levels (Bench *bench, double interval, int count)
{
  GArray *levels = g_array_new (FALSE, FALSE, sizeof (AdjustLevel));
  AdjustLevel last = { 0, INFINITY };

  for (int i = 0; i < count; i++) {
    double at = (i + 0.5) * interval;
    bench_run (bench, to_time (at));
    double milliamps = (12 - bench_volts (bench, "ADJUST")) / 4.7;
    if (fabs (milliamps - last.milliamps) > 0.001) {
      last = (AdjustLevel){ at, milliamps };
      g_array_append_val (levels, last);
    }
  }
  return levels;
}

/* Counts to the top, waits there, then counts to the bottom and waits again. Gives the most current. */
static double
sweep_the_counter (const char *ipump_ohms)
{
  enum { SAMPLE_NS = 1600, MIDDLE = 8, TOP = 15, TURN = TOP - MIDDLE };

  g_autoptr (Bench) bench = open_loop_board ("2.45V");

  bench_param (bench, "U", "adjust-divider", "16");
  bench_param (bench, "RI", "value", "%s", ipump_ohms);
  bench_param (bench, "HOLD", "steps", "100us 2.35V");
  g_autoptr (GArray) levels = watch_levels (bench, SAMPLE_NS, 150);
  const AdjustLevel *level = &g_array_index (levels, AdjustLevel, 0);

  g_assert_cmpuint (levels->len, ==, TURN + 1 + TOP);
  for (int i = 0; i <= TURN + TOP; i++) {
    int code = i <= TURN ? MIDDLE + i : TOP + TURN - i;
    g_assert_cmpfloat_with_epsilon (level[i].milliamps, level[TURN].milliamps * code / TOP, 0.01);
    if (i == TURN + 1)
      assert_between (level[i].at - 100000, 3 * SAMPLE_NS, 5 * SAMPLE_NS);
    else if (i > 0)
      g_assert_cmpfloat (level[i].at - level[i - 1].at, ==, 4 * SAMPLE_NS);
  }
  return level[TURN].milliamps;
}

static void
test_counter_steps_the_sink (void)
{
  double most = sweep_the_counter ("3.57k");

  assert_between (most, 0.4, 1.0);
  assert_between (sweep_the_counter ("7.14k") / most, 0.45, 0.55);
}

static void
test_samples_every_8192_crystal_periods (void)
{
  g_autoptr (Bench) bench = open_loop_board ("2.35V");
  g_autoptr (GArray) levels = watch_levels (bench, 6400, 650);

  g_assert_cmpuint (levels->len, ==, 3);
  g_assert_cmpfloat (g_array_index (levels, AdjustLevel, 2).at - g_array_index (levels, AdjustLevel, 1).at, ==,
                     4 * 8192 * 100);
}

static void
check_recentres (double megahertz, double supply)
{
  /* 32 times as fast as the standard board. A step is a fifteenth of 0.6 mA, in 4.7 kΩ. */
  const double step_volts = 0.6 / 15 * 4.7, settled = 1.2e6;
  g_autoptr (Bench) bench = wd10c20_board_new (OWN_SUPPLY);
  g_autoptr (Stream) fast = stream_new (settled + 200000, 0.022);
  g_autoptr (Stream) slow = stream_new (settled + 300000, -0.022);
  guint last_sync = stream_sector (fast, 18, 16);

  stream_sector (slow, 18, 16);
  bench_param (bench, "U", "adjust-divider", "256");
  bench_param (bench, "CA", "value", "15nF");
  bench_param (bench, "CA", "initial", "%gV", supply - 1.5);
  bench_param (bench, "TANK", "frequency", "%gMHz", megahertz);
  bench_param (bench, "V12", "voltage", "%gV", supply);
  stream_offer (fast, bench);
  stream_offer (slow, bench);

  bench_run (bench, US (25));
  g_assert_cmpfloat (fabs (bench_volts (bench, "PUMP") - VSENSE), >, 2 * step_volts);
  for (int i = 0; i < 20; i++) {
    bench_run (bench, to_time (settled + i * 10000));
    g_assert_cmpfloat_with_epsilon (bench_volts (bench, "PUMP"), VSENSE, step_volts);
  }
  stream_run (slow, bench);
  g_assert_true (stream_came_back (fast, bench, last_sync));
  g_assert_true (stream_came_back (slow, bench, last_sync));
}

static void
test_recentres_a_detuned_tank (void)
{
  check_recentres (10.3, 12);
  check_recentres (9.7, 12);
}

static void
test_recentres_after_a_supply_change (void)
{
  check_recentres (10, 13.2);
  check_recentres (10, 10.8);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/wd10c20/WD-17/counter-steps-the-sink", test_counter_steps_the_sink);
  g_test_add_func ("/wd10c20/WD-17/samples-every-8192-crystal-periods", test_samples_every_8192_crystal_periods);
  g_test_add_func ("/wd10c20/WD-18/recentres-a-detuned-tank", test_recentres_a_detuned_tank);
  g_test_add_func ("/wd10c20/WD-18/recentres-after-a-supply-change", test_recentres_after_a_supply_change);
  return g_test_run ();
}
