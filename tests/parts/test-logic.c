#include "support/bench.h"

/* The output for the inputs 00, 01, 0x, 10, 11, 1x, x0, x1 and xx. */
static void
assert_truth (const char *type, const char *second_pin, const char *expected)
{
  static const Level levels[] = { LEVEL_LOW, LEVEL_HIGH, LEVEL_X };
  g_autoptr (Bench) bench = bench_new ();
  char found[10] = "";

  bench_part (bench, "G", type, NULL);
  for (int i = 0; i < 9; i++) {
    bench_set (bench, "G.A", NS (10 * i), levels[i / 3]);
    if (second_pin != NULL)
      bench_set (bench, second_pin, NS (10 * i), levels[i % 3]);
  }
  bench_run (bench, NS (100));
  for (int i = 0; i < 9; i++)
    found[i] = level_to_char (bench_level (bench, "G.Y", NS (10 * i + 3)));
  g_assert_cmpstr (found, ==, expected);
}

static void
test_gates_follow_their_truth_tables (void)
{
  assert_truth ("and", "G.B", "00001x0xx");
  assert_truth ("nand", "G.B", "11110x1xx");
  assert_truth ("or", "G.B", "01x111x1x");
  assert_truth ("nor", "G.B", "10x000x0x");
  assert_truth ("xor", "G.B", "01x10xxxx");
  assert_truth ("xnor", "G.B", "10x01xxxx");
  assert_truth ("buffer", NULL, "000111xxx");
  assert_truth ("not", NULL, "111000xxx");
  assert_truth ("tristate", "G.EN", "z0xz1xzxx");
  assert_truth ("tristate", NULL, "zzzzzzzzz");
}

static void
test_gate_starts_low_and_takes_more_inputs (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "G", "nand", "inputs=3", NULL);
  bench_net (bench, "VCC", "G.A G.B");
  bench_set (bench, "G.C", NS (10), LEVEL_HIGH);
  bench_run (bench, NS (20));
  g_assert_cmpstr (bench_changes (bench, "G.Y"), ==, "0, 1 at 3ns, 0 at 13ns");
}

static void
test_flip_flop_stores_sets_and_clears (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "F", "dff", NULL);
  bench_clock (bench, "F.CLK", NS (100), NS (100), 3);
  bench_pulse (bench, "F.D", NS (50), NS (200), LEVEL_HIGH);
  bench_set (bench, "F./CLR", 0, LEVEL_HIGH);
  bench_set (bench, "F./SET", 0, LEVEL_HIGH);
  bench_pulse (bench, "F./CLR", NS (180), NS (40), LEVEL_LOW);
  bench_pulse (bench, "F./SET", NS (260), NS (10), LEVEL_LOW);
  bench_run (bench, NS (400));
  g_assert_cmpstr (bench_changes (bench, "F.Q"), ==, "0, 1 at 107ns, 0 at 187ns, 1 at 267ns, 0 at 307ns");
  g_assert_cmpstr (bench_changes (bench, "F./Q"), ==, "1, 0 at 107ns, 1 at 187ns, 0 at 267ns, 1 at 307ns");
}

static void
test_multiplexer_picks_by_number (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "M", "mux", "inputs=4", NULL);
  bench_net (bench, "GND", "M.D0");
  bench_net (bench, "VCC", "M.D1 M.D3");
  bench_clock (bench, "M.S0", NS (10), NS (20), 2);
  bench_set (bench, "M.S1", NS (20), LEVEL_HIGH);
  bench_set (bench, "M.S1", NS (36), LEVEL_X);
  bench_run (bench, NS (44));
  g_assert_cmpstr (bench_changes (bench, "M.Y"), ==, "0, 1 at 15ns, x at 25ns, 1 at 35ns");
}

static void
test_counter_wraps_holds_and_clears (void)
{
  g_autoptr (Bench) bench = bench_new ();
  char counts[11] = "";

  bench_part (bench, "N", "counter", "bits=2", "modulus=3", NULL);
  bench_clock (bench, "N.CLK", NS (100), NS (100), 10);
  bench_pulse (bench, "N.HOLD", NS (450), NS (200), LEVEL_HIGH);
  bench_set (bench, "N./CLR", 0, LEVEL_HIGH);
  bench_pulse (bench, "N./CLR", NS (710), NS (10), LEVEL_LOW);
  bench_run (bench, US (2));
  for (int i = 0; i < 10; i++)
    counts[i] = (char) ('0' + bench_level (bench, "N.Q1", NS (150 + 100 * i)) * 2
                        + bench_level (bench, "N.Q0", NS (150 + 100 * i)));
  g_assert_cmpstr (counts, ==, "1201110120");
  assert_contains (bench_changes (bench, "N.CARRY"), "0, 1 at 207ns, 0 at 307ns");
}

static void
test_one_shot_keeps_the_chosen_edge_and_ignores_others_meanwhile (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "S", "one-shot", "edge=falling", NULL);
  bench_clock (bench, "S.IN", NS (10), NS (30), 3);
  bench_run (bench, NS (200));
  g_assert_cmpstr (bench_changes (bench, "S.Q"), ==, "0, 1 at 30ns, 0 at 70ns, 1 at 90ns, 0 at 130ns");
}

static void
test_delay_line_has_a_pin_for_each_tap (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "D", "delay-line", "taps=12,5 ns, 1us", NULL);
  bench_pulse (bench, "D.IN", NS (10), NS (1), LEVEL_HIGH);
  bench_run (bench, US (2));
  g_assert_cmpstr (bench_changes (bench, "D.T1"), ==, "0, 1 at 22.5ns, 0 at 23.5ns");
  g_assert_cmpstr (bench_changes (bench, "D.T2"), ==, "0, 1 at 1010ns, 0 at 1011ns");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("logic", test_gates_follow_their_truth_tables);
  ADD_TEST ("logic", test_gate_starts_low_and_takes_more_inputs);
  ADD_TEST ("logic", test_flip_flop_stores_sets_and_clears);
  ADD_TEST ("logic", test_multiplexer_picks_by_number);
  ADD_TEST ("logic", test_counter_wraps_holds_and_clears);
  ADD_TEST ("logic", test_one_shot_keeps_the_chosen_edge_and_ignores_others_meanwhile);
  ADD_TEST ("logic", test_delay_line_has_a_pin_for_each_tap);
  return g_test_run ();
}
