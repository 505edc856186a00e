#include "support/bench.h"

static void
test_delays_pass_pulses_shorter_than_themselves (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "G", "buffer", "delay=100ns", NULL);
  bench_pulse (bench, "G.A", NS (10), 1, LEVEL_HIGH);
  bench_pulse (bench, "G.A", NS (20), NS (5), LEVEL_HIGH);
  bench_run (bench, US (1));
  g_assert_cmpstr (bench_changes (bench, "G.Y"), ==, "0, 1 at 110ns, 0 at 110.001ns, 1 at 120ns, 0 at 125ns");
}

static void
test_new_drive_cancels_later_ones (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "S", "one-shot", "width=100ns", "delay=0s", "retrigger=yes", NULL);
  bench_pulse (bench, "S.IN", NS (10), NS (5), LEVEL_HIGH);
  bench_pulse (bench, "S.IN", NS (50), NS (5), LEVEL_HIGH);
  bench_run (bench, US (1));
  g_assert_cmpstr (bench_changes (bench, "S.Q"), ==, "0, 1 at 10ns, 0 at 150ns");
}

static void
test_changes_at_one_instant_arrive_together (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "C", "clock", NULL);
  bench_part (bench, "G", "xor", "delay=0s", NULL);
  bench_net (bench, "clock", "C.OUT G.A");
  bench_clock (bench, "G.B", NS (50), NS (100), 10);
  bench_run (bench, US (1));
  g_assert_cmpstr (bench_changes (bench, "G.Y"), ==, "0");
}

static void
add_two_drivers (Bench *bench)
{
  bench_part (bench, "A", "tristate", "delay=0s", NULL);
  bench_part (bench, "B", "tristate", "delay=0s", NULL);
  bench_net (bench, "bus", "A.Y B.Y");
  bench_net (bench, "VCC", "A.A");
  bench_net (bench, "GND", "B.A");
}

static void
test_contention_is_x_and_names_both_drivers (void)
{
  g_autoptr (Bench) bench = bench_new ();

  add_two_drivers (bench);
  bench_pulse (bench, "A.EN", NS (10), NS (50), LEVEL_HIGH);
  bench_pulse (bench, "B.EN", NS (20), NS (10), LEVEL_HIGH);
  bench_pulse (bench, "B.EN", NS (40), NS (30), LEVEL_HIGH);
  bench_run (bench, NS (100));
  g_assert_cmpstr (bench_changes (bench, "bus"), ==,
                   "z, 1 at 10ns, x at 20ns, 1 at 30ns, x at 40ns, 0 at 60ns, z at 70ns");

  const Diagnostic *report = bench_report (bench, DIAGNOSTIC_CONTENTION, "A.Y");
  g_assert_cmpint (report->time, ==, NS (20));
  g_assert_cmpuint (report->count, ==, 2);
  assert_contains (report->message, "“bus”, A.Y drives high while B.Y drives low");
}

static void
test_handover_at_one_instant_is_no_contention (void)
{
  g_autoptr (Bench) bench = bench_new ();

  add_two_drivers (bench);
  bench_pulse (bench, "A.EN", NS (10), NS (10), LEVEL_HIGH);
  bench_set (bench, "B.EN", NS (20), LEVEL_HIGH);
  bench_run (bench, NS (100));
  g_assert_cmpstr (bench_changes (bench, "bus"), ==, "z, 1 at 10ns, 0 at 20ns");
  g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
}

static void
test_lone_resistor_pulls_an_open_collector (void)
{
  g_autoptr (Bench) bench = bench_new ();

  add_two_drivers (bench);
  bench_part (bench, "R", "resistor", NULL);
  bench_net (bench, "bus", "R.2");
  bench_net (bench, "VCC", "R.1");
  bench_pulse (bench, "B.EN", NS (10), NS (10), LEVEL_HIGH);
  bench_run (bench, NS (100));
  g_assert_cmpstr (bench_changes (bench, "bus"), ==, "1, 0 at 10ns, 1 at 20ns");
}

static void
test_series_resistor_passes_levels_weakly (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "R", "resistor", "value=33", NULL);
  bench_pulse (bench, "R.1", NS (10), NS (10), LEVEL_HIGH);
  bench_set (bench, "R.1", NS (30), LEVEL_X);
  bench_set (bench, "R.1", NS (60), LEVEL_Z);
  bench_set (bench, "R.2", 0, LEVEL_Z);
  bench_set (bench, "R.2", NS (40), LEVEL_HIGH);
  bench_run (bench, NS (100));
  g_assert_cmpstr (bench_changes (bench, "R.2"), ==, "0, 1 at 10ns, 0 at 20ns, x at 30ns, 1 at 40ns");
  g_assert_cmpstr (bench_changes (bench, "R.1"), ==, "0, 1 at 10ns, 0 at 20ns, x at 30ns, 1 at 60ns");
}

static void
test_faults_show_on_analog_nets_too (void)
{
  g_autoptr (Bench) bench = bench_new ();

  add_two_drivers (bench);
  bench_part (bench, "C", "capacitor", NULL);
  bench_part (bench, "U", "hdc1100-04", NULL);
  bench_net (bench, "bus", "C.1 U.CRCOK");
  bench_net (bench, "GND", "C.2");
  bench_net (bench, "VCC", "A.EN B.EN");
  bench_run (bench, US (1));
  bench_finish (bench);
  g_assert_nonnull (bench_report (bench, DIAGNOSTIC_CONTENTION, "A.Y"));
  g_assert_nonnull (bench_report (bench, DIAGNOSTIC_UNKNOWN, "U.CRCOK"));
}

static void
test_driving_a_supply_is_reported_and_changes_nothing (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "K", "constant", "level=0", NULL);
  bench_net (bench, "VCC", "K.OUT");
  bench_run (bench, NS (1));
  g_assert_cmpstr (bench_changes (bench, "VCC"), ==, "1");
  assert_contains (bench_report (bench, DIAGNOSTIC_CONTENTION, "K.OUT")->message, "the supply drives high");
}

static void
test_first_levels_and_unknowns_are_no_clock_edges (void)
{
  g_autoptr (Bench) bench = bench_new ();
  static const Level levels[] = { LEVEL_HIGH, LEVEL_LOW,  LEVEL_X,   LEVEL_HIGH, LEVEL_LOW,
                                  LEVEL_Z,    LEVEL_HIGH, LEVEL_LOW, LEVEL_HIGH };

  bench_part (bench, "F", "dff", NULL);
  for (int i = 0; i < (int) G_N_ELEMENTS (levels); i++)
    bench_set (bench, "F.CLK", NS (10 * i), levels[i]);
  bench_run (bench, NS (100));
  g_assert_cmpstr (bench_changes (bench, "F.Q"), ==, "0, x at 87ns");
}

static void
test_loop_without_delay_stops_the_run_and_is_named (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "G", "nand", "delay=0s", NULL);
  bench_part (bench, "H", "buffer", "delay=0s", NULL);
  bench_net (bench, "there", "G.Y H.A");
  bench_net (bench, "back", "H.Y G.A Follower.A");
  bench_part (bench, "Follower", "buffer", "delay=0s", NULL);
  bench_set (bench, "G.B", NS (40), LEVEL_HIGH);
  bench_run (bench, US (1));
  g_assert_cmpint (simulation_status (bench_simulation (bench)), ==, SIM_OSCILLATED);
  g_assert_cmpint (simulation_now (bench_simulation (bench)), ==, NS (40));
  assert_contains (bench_report (bench, DIAGNOSTIC_OSCILLATION, NULL)->message, "nets: “back”, “there”.");
}

static void
test_long_chain_without_delay_is_no_oscillation (void)
{
  g_autoptr (Bench) bench = bench_new ();

  for (int i = 0; i < 1500; i++) {
    g_autofree char *id = g_strdup_printf ("G%d", i), *pins = g_strdup_printf ("G%d.Y G%d.A", i - 1, i);
    bench_part (bench, id, "buffer", "delay=0s", NULL);
    if (i > 0)
      bench_net (bench, id, pins);
  }
  bench_set (bench, "G0.A", NS (1), LEVEL_HIGH);
  bench_run (bench, NS (2));
  g_assert_cmpstr (bench_changes (bench, "G1499.Y"), ==, "0, 1 at 1ns");
}

static void
test_idle_time_costs_no_events (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "S", "one-shot", "width=500s", NULL);
  bench_set (bench, "S.IN", NS (5), LEVEL_HIGH);
  bench_run (bench, 0);
  g_assert_true (simulation_advance (bench_simulation (bench), MS (1000000), 20));
  g_assert_cmpint (bench_next (bench, "S.Q", LEVEL_LOW, 0), ==, MS (500000) + NS (10));
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("kernel", test_delays_pass_pulses_shorter_than_themselves);
  ADD_TEST ("kernel", test_new_drive_cancels_later_ones);
  ADD_TEST ("kernel", test_changes_at_one_instant_arrive_together);
  ADD_TEST ("kernel", test_contention_is_x_and_names_both_drivers);
  ADD_TEST ("kernel", test_handover_at_one_instant_is_no_contention);
  ADD_TEST ("kernel", test_lone_resistor_pulls_an_open_collector);
  ADD_TEST ("kernel", test_series_resistor_passes_levels_weakly);
  ADD_TEST ("kernel", test_faults_show_on_analog_nets_too);
  ADD_TEST ("kernel", test_driving_a_supply_is_reported_and_changes_nothing);
  ADD_TEST ("kernel", test_first_levels_and_unknowns_are_no_clock_edges);
  ADD_TEST ("kernel", test_loop_without_delay_stops_the_run_and_is_named);
  ADD_TEST ("kernel", test_long_chain_without_delay_is_no_oscillation);
  ADD_TEST ("kernel", test_idle_time_costs_no_events);
  return g_test_run ();
}
