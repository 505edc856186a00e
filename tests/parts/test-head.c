#include "parts/registry.h"
#include "support/bench.h"

/* A trace is true to 1% of its swing. */
#define NEAR_VOLTS 0.021

/* Lone pulses peak at 1 V, and 400 ns after their edges. */
static Bench *
head_bench (void)
{
  Bench *bench = bench_new ();

  bench_part (bench, "H", "head", "amplitude=2V", "pw50=100ns", NULL);
  return bench;
}

static void
peak_at (Bench *bench, SimTime time)
{
  bench_pulse (bench, "H.IN", time - NS (400), NS (10), LEVEL_HIGH);
}

static void
run (Bench *bench, SimTime until)
{
  bench_run (bench, until);
  bench_finish (bench);
}

static double
signal_at (Bench *bench, SimTime time)
{
  return trace_value_at (bench_trace (bench, "H.signal"), time);
}

static void
assert_signal (Bench *bench, SimTime time, double volts)
{
  g_assert_cmpfloat_with_epsilon (signal_at (bench, time), volts, NEAR_VOLTS);
}

static void
test_pulses_are_lorentzians_of_alternating_sign_that_add_up (void)
{
  g_autoptr (Bench) bench = head_bench ();

  peak_at (bench, 1000300);
  peak_at (bench, NS (3000));
  peak_at (bench, NS (3100));
  run (bench, US (5));
  for (int ns = -200; ns <= 200; ns += 10)
    assert_signal (bench, 1000300 + NS (ns), 1 / (1 + pow (ns / 50.0, 2)));
  assert_signal (bench, NS (600), 0);
  assert_signal (bench, NS (1400), 0);
  assert_signal (bench, NS (3000), -0.8);
  assert_signal (bench, NS (3050), 0);
  assert_signal (bench, NS (3100), 0.8);
}

static void
test_steps_dropouts_and_asymmetry_set_each_height (void)
{
  static const double heights[] = { 1.1, -0.9, 0.55, -0.09, 0.11, -0.45 };
  g_autoptr (Bench) bench = head_bench ();

  bench_param (bench, "H", "steps", "2.5us 1V");
  bench_param (bench, "H", "dropouts", "3.5us 2us 80%%");
  bench_param (bench, "H", "asymmetry", "10%%");
  for (int i = 0; i < 6; i++)
    peak_at (bench, US (1 + i));
  run (bench, US (7));
  for (int i = 0; i < 6; i++)
    assert_signal (bench, US (1 + i), heights[i]);
}

static void
test_shoulders_and_undershoot_leave_the_peak_alone (void)
{
  for (int percent = -30; percent <= 30; percent += 60) {
    g_autoptr (Bench) bench = head_bench ();
    double share = percent / 100.0;

    bench_param (bench, "H", "shoulders", "%d%%", percent);
    peak_at (bench, US (1));
    run (bench, US (2));
    assert_signal (bench, US (1), 1);
    for (int side = -1; side <= 1; side += 2)
      assert_signal (bench, US (1) + side * NS (150), (0.1 + share * (1 + 1 / 37.0)) / (1 + 0.2 * share));
  }
}

static Bench *
noise_bench (int seed)
{
  Bench *bench = head_bench ();

  bench_param (bench, "H", "noise", "0.5V");
  bench_param (bench, "H", "bandwidth", "10MHz");
  bench_param (bench, "H", "seed", "%d", seed);
  run (bench, US (400));
  return bench;
}

static double
correlation (Bench *one, Bench *other, SimTime lag)
{
  enum { COUNT = 19000 };

  double sum = 0;

  for (int i = 0; i < COUNT; i++)
    sum += signal_at (one, i * NS (21)) * signal_at (other, i * NS (21) + lag);
  return sum / COUNT / (0.5 * 0.5);
}

static void
test_noise_has_its_level_its_bandwidth_and_its_seed (void)
{
  g_autoptr (Bench) bench = noise_bench (1);
  g_autoptr (Bench) again = noise_bench (1);
  g_autoptr (Bench) other = noise_bench (2);

  g_assert_cmpfloat_with_epsilon (correlation (bench, bench, 0), 1, 0.05);
  g_assert_cmpfloat (correlation (bench, again, 0), ==, correlation (bench, bench, 0));
  g_assert_cmpfloat_with_epsilon (correlation (bench, other, 0), 0, 0.05);
  /* As for a Gaussian filter of that bandwidth: exp (-(pi × 10 MHz × 20 ns)² / ln 2). */
  g_assert_cmpfloat_with_epsilon (correlation (bench, bench, NS (20)), 0.57, 0.05);
  g_assert_cmpfloat_with_epsilon (correlation (bench, bench, NS (100)), 0, 0.05);
}

static void
test_servo_bursts_are_in_quadrature_and_take_the_place_of_data (void)
{
  static const double bursts[][4] = { { 0.5, 0.5, 1, 0 }, { 0.25, 0.75, 0.75, 0.25 }, { 0, 1, 0.5, 0.5 } };
  g_autoptr (Bench) bench = head_bench ();

  bench_param (bench, "H", "servo-period", "30us");
  bench_param (bench, "H", "servo-frequency", "500kHz");
  bench_param (bench, "H", "servo-burst", "2us");
  bench_param (bench, "H", "servo-gap", "1us");
  bench_param (bench, "H", "track-sweep", "25%%");
  peak_at (bench, NS (20500));
  peak_at (bench, US (40));
  run (bench, US (100));
  assert_signal (bench, NS (20500), 0);
  assert_signal (bench, US (40), 1);
  for (int field = 0; field < 3; field++) {
    SimTime start = US (20 + 30 * field);
    g_assert_cmpint (bench_next (bench, "H.SERVO", LEVEL_HIGH, start - US (1)), ==, start);
    g_assert_cmpint (bench_next (bench, "H.SERVO", LEVEL_LOW, start), ==, start + US (18));
    assert_signal (bench, start + NS (1500), 1);
    for (int burst = 0; burst < 4; burst++) {
      assert_signal (bench, start + NS (6500) + burst * US (3), bursts[field][burst]);
      assert_signal (bench, start + NS (7500) + burst * US (3), -bursts[field][burst]);
    }
  }
}

static void
test_bad_settings_say_what_to_do (void)
{
  static const char *const cases[][3] = {
    { "steps", "1us", "a time and an amplitude" },
    { "steps", "2us 1V; 1us 2V", "time order" },
    { "dropouts", "1us 2us", "a length and a loss" },
    { "dropouts", "1us 2us 150%", "out of range" },
    { "dropouts", "1us 2us 50%; 2us 1us 50%", "time order" },
    { "servo-period", "10us", "lasts 11.6 µs" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    ParamText param = { (char *) cases[i][0], (char *) cases[i][1] };
    g_autoptr (GError) error = NULL;
    g_assert_null (part_config_new ("H", part_type_find ("head", NULL), &param, 1, &(PartContext){ 0 }, &error));
    assert_contains (error->message, cases[i][2]);
  }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("head", test_pulses_are_lorentzians_of_alternating_sign_that_add_up);
  ADD_TEST ("head", test_steps_dropouts_and_asymmetry_set_each_height);
  ADD_TEST ("head", test_shoulders_and_undershoot_leave_the_peak_alone);
  ADD_TEST ("head", test_noise_has_its_level_its_bandwidth_and_its_seed);
  ADD_TEST ("head", test_servo_bursts_are_in_quadrature_and_take_the_place_of_data);
  ADD_TEST ("head", test_bad_settings_say_what_to_do);
  return g_test_run ();
}
