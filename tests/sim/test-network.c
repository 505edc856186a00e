#include "support/bench.h"

static void
add_passive (Bench *bench, const char *id, double value, const char *first_net, const char *second_net)
{
  g_autofree char *first = g_strconcat (id, ".1", NULL), *second = g_strconcat (id, ".2", NULL);

  bench_part (bench, id, *id == 'R' ? "resistor" : "capacitor", NULL);
  bench_param (bench, id, "value", "%.17g", value);
  bench_net (bench, first_net, first);
  bench_net (bench, second_net, second);
}

static void
test_rc_charges_exactly_and_its_trace_follows (void)
{
  g_autoptr (Bench) bench = bench_new ();

  add_passive (bench, "R", 1e3, "VCC", "v");
  add_passive (bench, "C", 1e-9, "v", "GND");
  bench_run (bench, US (1));
  g_assert_cmpfloat_with_epsilon (bench_volts (bench, "v"), 5 * (1 - exp (-1)), 1e-8);
  bench_run (bench, US (20));
  bench_finish (bench);
  for (int ns = 0; ns < 20000; ns += 7)
    g_assert_cmpfloat_with_epsilon (trace_value_at (bench_trace (bench, "v"), NS (ns)), 5 * (1 - exp (-ns / 1e3)),
                                    2.1e-3);
  g_assert_cmpuint (trace_length (bench_trace (bench, "v")), <, 60);
}

static void
test_divider_needs_no_capacitor (void)
{
  g_autoptr (Bench) bench = bench_new ();

  add_passive (bench, "R1", 3e3, "+12V", "v");
  add_passive (bench, "R2", 1e3, "v", "GND");
  bench_run (bench, NS (1));
  g_assert_cmpfloat_with_epsilon (bench_volts (bench, "v"), 3, 1e-8);
}

static void
test_coupling_capacitor_passes_a_step_and_lets_it_go (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "V", "voltage-source", "voltage=0V", "steps=1us 2V", NULL);
  bench_net (bench, "in", "V.OUT");
  add_passive (bench, "C", 1e-9, "in", "out");
  add_passive (bench, "R", 1e3, "out", "GND");
  bench_run (bench, US (3));
  g_assert_cmpfloat_with_epsilon (bench_volts (bench, "out"), 2 * exp (-2), 1e-5);
}

static void
test_initial_charge_is_shared (void)
{
  g_autoptr (Bench) bench = bench_new ();

  add_passive (bench, "C1", 1e-9, "a", "VCC");
  add_passive (bench, "C2", 3e-9, "GND", "b");
  add_passive (bench, "R", 1e3, "a", "b");
  bench_param (bench, "C1", "initial", "3V");
  bench_param (bench, "C2", "initial", "-4V");
  bench_run (bench, 0);
  g_assert_cmpfloat_with_epsilon (bench_volts (bench, "a"), 8, 1e-9);
  g_assert_cmpfloat_with_epsilon (bench_volts (bench, "b"), 4, 1e-9);
  bench_run (bench, US (100));
  g_assert_cmpfloat_with_epsilon (bench_volts (bench, "a"), 5, 1e-6);
}

static void
test_logic_drives_and_senses_through_an_rc (void)
{
  g_autoptr (Bench) bench = bench_new ();
  double tau = 1050e-9;

  bench_part (bench, "G", "buffer", "delay=0s", NULL);
  add_passive (bench, "R", 1e3, "in", "v");
  add_passive (bench, "C", 1e-9, "v", "GND");
  bench_net (bench, "v", "G.A");
  bench_pulse (bench, "in", US (1), US (49), LEVEL_HIGH);
  bench_run (bench, US (60));
  assert_between (
    bench_next (bench, "G.Y", LEVEL_HIGH, 0) - US (1) - time_from_seconds (tau * log (5 / (5 - 1.45))), -1, 1);
  assert_between (bench_next (bench, "G.Y", LEVEL_LOW, 0) - US (50) - time_from_seconds (tau * log (5 / 1.35)), -1,
                  1);
}

static void
test_floating_output_holds_the_charge_and_x_holds_the_level (void)
{
  g_autoptr (Bench) bench = bench_new ();

  add_passive (bench, "C", 1e-6, "v", "GND");
  bench_set (bench, "v", 0, LEVEL_HIGH);
  bench_set (bench, "v", US (20), LEVEL_X);
  bench_set (bench, "v", US (50), LEVEL_Z);
  bench_run (bench, MS (10));
  g_assert_cmpfloat_with_epsilon (bench_volts (bench, "v"), 5 * (1 - exp (-1)), 1e-6);
  g_assert_cmpint (bench_report (bench, DIAGNOSTIC_UNKNOWN, NULL)->time, ==, US (20));
}

/* A band-pass of equal parts peaks at 0.275 of its step. Its ends are both below the threshold. */
static void
test_brief_crossing_between_events_is_found (void)
{
  for (int over = 0; over < 2; over++) {
    g_autoptr (Bench) bench = bench_new ();
    bench_part (bench, "V", "voltage-source", NULL);
    bench_param (bench, "V", "voltage", "%.9f", 1.45 / 0.2749333 * (over ? 1.0005 : 0.9995));
    bench_part (bench, "G", "buffer", NULL);
    bench_net (bench, "in", "V.OUT");
    add_passive (bench, "R1", 1e3, "in", "a");
    add_passive (bench, "C1", 1e-9, "a", "GND");
    add_passive (bench, "C2", 1e-9, "a", "b");
    add_passive (bench, "R2", 1e3, "b", "GND");
    bench_net (bench, "b", "G.A");
    bench_run (bench, MS (1));
    g_assert_cmpuint (trace_length (bench_trace (bench, "G.Y")), ==, over ? 3 : 1);
  }
}

enum { NODES = 5 };

/* Random meshes against small Euler steps. Every node has a capacitor to ground, so that the steps are simple. */
static void
test_meshes_agree_with_small_steps (void)
{
  static const char *const names[NODES + 1] = { "a", "b", "c", "d", "e", "VCC" };
  g_autoptr (GRand) random = g_rand_new_with_seed (5);

  for (int trial = 0; trial < 10; trial++) {
    g_autoptr (Bench) bench = bench_new ();
    double siemens[NODES][NODES + 1] = { { 0 } }, farads[NODES], volts[NODES + 1] = { [NODES] = 5 };
    for (int i = 0; i < NODES; i++) {
      farads[i] = g_rand_double_range (random, 1e-9, 1e-8);
      add_passive (bench, (char[]){ 'C', *names[i], '\0' }, farads[i], names[i], "GND");
      for (int j = i + 1; j <= NODES; j++)
        if (j == i + 1 || g_rand_boolean (random)) {
          siemens[i][j] = g_rand_double_range (random, 1e-4, 1e-2);
          add_passive (bench, (char[]){ 'R', *names[i], *names[j], '\0' }, 1 / siemens[i][j], names[i], names[j]);
        }
    }
    for (int step = 0; step < 100000; step++)
      for (int i = 0; i < NODES; i++)
        for (int j = i + 1; j <= NODES; j++) {
          double coulombs = (volts[j] - volts[i]) * siemens[i][j] * 1e-11;
          volts[i] += coulombs / farads[i];
          volts[j] -= j < NODES ? coulombs / farads[j] : 0;
        }
    bench_run (bench, US (1));
    for (int i = 0; i < NODES; i++)
      g_assert_cmpfloat_with_epsilon (bench_volts (bench, names[i]), volts[i], 5e-4);
  }
}

static void
test_time_constants_far_apart_both_hold (void)
{
  g_autoptr (Bench) bench = bench_new ();

  add_passive (bench, "R1", 1e5, "VCC", "slow");
  add_passive (bench, "C1", 1e-4, "slow", "GND");
  add_passive (bench, "R2", 10, "slow", "fast");
  add_passive (bench, "C2", 1e-12, "fast", "GND");
  bench_run (bench, MS (10000));
  g_assert_cmpfloat_with_epsilon (bench_volts (bench, "fast"), 5 * (1 - exp (-1)), 1e-5);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("network", test_rc_charges_exactly_and_its_trace_follows);
  ADD_TEST ("network", test_divider_needs_no_capacitor);
  ADD_TEST ("network", test_coupling_capacitor_passes_a_step_and_lets_it_go);
  ADD_TEST ("network", test_initial_charge_is_shared);
  ADD_TEST ("network", test_logic_drives_and_senses_through_an_rc);
  ADD_TEST ("network", test_floating_output_holds_the_charge_and_x_holds_the_level);
  ADD_TEST ("network", test_brief_crossing_between_events_is_found);
  ADD_TEST ("network", test_meshes_agree_with_small_steps);
  ADD_TEST ("network", test_time_constants_far_apart_both_hold);
  return g_test_run ();
}
