#include "support/bench.h"

static Bench *
timer_bench (bool triggered)
{
  static const char *const names[] = { "SFIELD", "HOLD", "S1", "S2", "S3", "S4", "TRIGGER" };
  Bench *bench = bench_new ();

  bench_part (bench, "T", "servo-timer", NULL);
  for (size_t i = 0; i < G_N_ELEMENTS (names) - !triggered; i++) {
    g_autofree char *pin = g_strconcat ("T.", names[i], NULL);
    bench_net (bench, names[i], pin);
  }
  if (triggered)
    bench_set (bench, "TRIGGER", 0, LEVEL_LOW);
  return bench;
}

/* The first pulse from `from` on, in nanoseconds. */
static void
assert_pulse (Bench *bench, const char *signal, int from, int rise, int fall)
{
  g_assert_cmpint (bench_next (bench, signal, LEVEL_HIGH, NS (from)), ==, NS (rise));
  g_assert_cmpint (bench_next (bench, signal, LEVEL_LOW, NS (rise)), ==, NS (fall));
}

static void
test_trigger_runs_one_field (void)
{
  g_autoptr (Bench) bench = timer_bench (true);

  bench_pulse (bench, "TRIGGER", NS (900), NS (50), LEVEL_HIGH);
  bench_run (bench, US (100));
  assert_pulse (bench, "SFIELD", 0, 1000, 12600);
  assert_pulse (bench, "HOLD", 0, 5000, 12600);
  assert_pulse (bench, "S1", 0, 5600, 6800);
  assert_pulse (bench, "S2", 0, 7400, 8600);
  assert_pulse (bench, "S3", 0, 9200, 10400);
  assert_pulse (bench, "S4", 0, 11000, 12200);
  assert_pulse (bench, "S4", 12300, 14600, 20600);
  g_assert_cmpuint (bench_edges (bench, "SFIELD", LEVEL_HIGH, 0, US (100))->len, ==, 1);
  g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
}

static void
test_discharge_ends_before_the_next_bursts (void)
{
  g_autoptr (Bench) bench = timer_bench (false);

  bench_param (bench, "T", "servo-period", "14us");
  bench_run (bench, US (60));
  assert_pulse (bench, "SFIELD", 0, 20100, 31700);
  assert_pulse (bench, "SFIELD", 32000, 34100, 45700);
  assert_pulse (bench, "S4", 32000, 33700, 38100);
  assert_pulse (bench, "HOLD", 32000, 38100, 45700);
}

static void
test_index_restarts_the_period (void)
{
  g_autoptr (Bench) bench = timer_bench (true);

  bench_param (bench, "T", "servo-period", "30us");
  bench_pulse (bench, "TRIGGER", US (25), NS (50), LEVEL_HIGH);
  bench_pulse (bench, "TRIGGER", US (86), NS (50), LEVEL_HIGH);
  bench_run (bench, US (130));
  assert_pulse (bench, "SFIELD", 0, 25100, 36700);
  assert_pulse (bench, "SFIELD", 40000, 55100, 66700);
  assert_pulse (bench, "SFIELD", 70000, 85100, 96700);
  assert_pulse (bench, "SFIELD", 100000, 116100, 127700);
  g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
}

static void
test_seek_is_latched_while_hold_is_low (void)
{
  g_autoptr (Bench) bench = timer_bench (true);

  bench_param (bench, "T", "mode", "seek");
  bench_pulse (bench, "TRIGGER", NS (900), NS (50), LEVEL_HIGH);
  bench_run (bench, US (20));
  assert_pulse (bench, "S3", 0, 1000, 1100);
  g_assert_cmpint (bench_level (bench, "HOLD", NS (1100)), ==, LEVEL_LOW);
}

static void
test_early_trigger_is_ignored_and_reported (void)
{
  g_autoptr (Bench) bench = timer_bench (true);

  bench_pulse (bench, "TRIGGER", NS (900), NS (50), LEVEL_HIGH);
  bench_pulse (bench, "TRIGGER", US (6), NS (50), LEVEL_HIGH);
  bench_run (bench, US (30));
  assert_pulse (bench, "SFIELD", 0, 1000, 12600);
  g_assert_nonnull (bench_report (bench, DIAGNOSTIC_FORBIDDEN, "T.TRIGGER"));
}

static void
test_timer_that_never_starts_is_reported (void)
{
  g_autoptr (Bench) bench = timer_bench (false);

  bench_run (bench, US (1));
  g_assert_nonnull (bench_report (bench, DIAGNOSTIC_WIRING, "T.TRIGGER"));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/servo-timer/trigger-runs-one-field", test_trigger_runs_one_field);
  g_test_add_func ("/servo-timer/discharge-ends-before-the-next-bursts",
                   test_discharge_ends_before_the_next_bursts);
  g_test_add_func ("/servo-timer/index-restarts-the-period", test_index_restarts_the_period);
  g_test_add_func ("/servo-timer/seek-is-latched-while-hold-is-low", test_seek_is_latched_while_hold_is_low);
  g_test_add_func ("/servo-timer/early-trigger-is-ignored-and-reported",
                   test_early_trigger_is_ignored_and_reported);
  g_test_add_func ("/servo-timer/timer-that-never-starts-is-reported", test_timer_that_never_starts_is_reported);
  return g_test_run ();
}
