#include "support/bench.h"

static void
test_clock_has_its_duty_and_start (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "C", "clock", "duty=30%", "start=5ns", NULL);
  bench_run (bench, NS (180));
  g_assert_cmpstr (bench_changes (bench, "C.OUT"), ==, "0, 1 at 75ns, 0 at 105ns, 1 at 175ns");
  g_assert_cmpstr (bench_changes (bench, "C./OUT"), ==, "1, 0 at 75ns, 1 at 105ns, 0 at 175ns");
}

static void
test_oscillators_do_not_drift (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "C", "clock", "frequency=3MHz", NULL);
  bench_part (bench, "Y", "crystal", "frequency=3MHz", NULL);
  bench_part (bench, "G", "xor", NULL);
  bench_net (bench, "in", "Y.1 G.A");
  bench_net (bench, "out", "Y.2 G.B");
  bench_run (bench, MS (11));
  g_assert_cmpint (bench_next (bench, "C.OUT", LEVEL_LOW, MS (10) - NS (100)), ==, MS (10));
  g_assert_cmpint (bench_next (bench, "in", LEVEL_LOW, MS (10) - NS (100)), ==, MS (10));
  g_assert_cmpstr (bench_changes (bench, "G.Y"), ==, "0, 1 at 3ns");
}

static void
test_half_wired_crystal_says_so (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "Y", "crystal", NULL);
  bench_part (bench, "G", "buffer", NULL);
  bench_net (bench, "in", "Y.1 G.A");
  bench_run (bench, US (1));
  g_assert_cmpstr (bench_changes (bench, "in"), ==, "z");
  g_assert_nonnull (bench_report (bench, DIAGNOSTIC_WIRING, "Y.2"));
}

static void
test_pattern_runs_at_its_rate (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "P", "pattern", "bits=1z 0x9 0*2 X", "rate=100Mbit/s", "repeat=no", NULL);
  bench_run (bench, US (1));
  g_assert_cmpstr (bench_changes (bench, "P.OUT"), ==,
                   "1, z at 10ns, 1 at 20ns, 0 at 30ns, 1 at 50ns, 0 at 60ns, x at 80ns");
}

static void
test_pattern_follows_a_clock_and_repeats (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "P", "pattern", "bits=100", NULL);
  bench_clock (bench, "P.CLK", NS (100), NS (100), 4);
  bench_run (bench, US (1));
  g_assert_cmpstr (bench_changes (bench, "P.OUT"), ==, "1, 0 at 105ns, 1 at 305ns, 0 at 405ns");
}

static void
test_byte_pattern_shows_whole_bytes (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "P", "byte-pattern", "bytes=0x8001 z0000000", "rate=1MHz", NULL);
  bench_run (bench, US (3));
  g_assert_cmpstr (bench_changes (bench, "P.D7"), ==, "1, 0 at 1000ns, z at 2000ns, 1 at 3000ns");
  g_assert_cmpstr (bench_changes (bench, "P.D0"), ==, "0, 1 at 1000ns, 0 at 2000ns");
}

static void
test_switch_and_steps_keep_their_times (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "S", "switch", "level=1", "flips=10 ns, 1us", NULL);
  bench_part (bench, "T", "steps", "steps=0s x; 1,5 us Z;2us 1", NULL);
  bench_run (bench, US (3));
  g_assert_cmpstr (bench_changes (bench, "S.OUT"), ==, "1, 0 at 10ns, 1 at 1000ns");
  g_assert_cmpstr (bench_changes (bench, "T.OUT"), ==, "x, z at 1500ns, 1 at 2000ns");
}

static void
test_serial_words_are_framed_and_clocked (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "W", "serial-word", "words=10 1", "rate=10Mbit/s", "gap=250ns", "first-bit=lsb", NULL);
  bench_run (bench, US (3));
  g_assert_cmpstr (bench_changes (bench, "W.DATA"), ==, "0, 1 at 1100ns, 0 at 1250ns, 1 at 1500ns, 0 at 1650ns");
  g_assert_cmpstr (bench_changes (bench, "W.CLK"), ==,
                   "0, 1 at 1050ns, 0 at 1100ns, 1 at 1150ns, 0 at 1200ns, 1 at 1550ns, 0 at 1600ns");
  g_assert_cmpstr (bench_changes (bench, "W./EN"), ==, "1, 0 at 1000ns, 1 at 1250ns, 0 at 1500ns, 1 at 1650ns");
}

static void
test_voltage_source_sags_under_load (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "V", "voltage-source", "voltage=2V", "resistance=1k", "steps=1 us -4 V", NULL);
  bench_part (bench, "R", "resistor", NULL);
  bench_net (bench, "v", "V.OUT R.1");
  bench_net (bench, "GND", "R.2");
  bench_run (bench, US (1) - 1);
  g_assert_cmpfloat_with_epsilon (bench_volts (bench, "v"), 1, 1e-6);
  bench_run (bench, US (1));
  g_assert_cmpfloat_with_epsilon (bench_volts (bench, "v"), -2, 1e-6);
}

static Bench *
replay (void)
{
  g_autofree char *path = scratch_file ("in.vcd",
                                        "$timescale 1ps $end $scope module top $end $var wire 1 ! a $end $var wire "
                                        "1 % A $end $var wire 2 # bus [1:0] $end $var real 1 & v $end "
                                        "$upscope $end $enddefinitions $end #0 1! 0% b0z # r0.5 & #1 0! #2 1! "
                                        "#5000 x! b10 # r3 & #9000000 1% #9000001\n",
                                        -1);
  Bench *bench = bench_new ();

  bench_part (bench, "IN", "capture", NULL);
  bench_param (bench, "IN", "file", "%s", path);
  return bench;
}

static void
test_capture_replays_every_change_untouched (void)
{
  g_autoptr (Bench) bench = replay ();

  bench_run (bench, US (10));
  g_assert_cmpstr (bench_changes (bench, "IN.a"), ==, "1, 0 at 0.001ns, 1 at 0.002ns, x at 5ns");
  g_assert_cmpstr (bench_changes (bench, "IN.top.A"), ==, "0, 1 at 9000ns");
  g_assert_cmpstr (bench_changes (bench, "IN.bus[0]"), ==, "z, 0 at 5ns");
  g_assert_cmpfloat_with_epsilon (trace_value_at (bench_trace (bench, "IN.v"), NS (4)), 0.5, 1e-6);
  g_assert_cmpfloat_with_epsilon (bench_volts (bench, "IN.v"), 3, 1e-6);
}

static void
test_capture_can_wait_and_slice_its_analog_channels (void)
{
  g_autoptr (Bench) bench = replay ();

  bench_param (bench, "IN", "start", "1us");
  bench_param (bench, "IN", "analog", "logic");
  bench_run (bench, US (11));
  g_assert_cmpstr (bench_changes (bench, "IN.A"), ==, "0, 1 at 10000ns");
  g_assert_cmpstr (bench_changes (bench, "IN.v"), ==, "0, 1 at 1005ns");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("sources", test_clock_has_its_duty_and_start);
  ADD_TEST ("sources", test_oscillators_do_not_drift);
  ADD_TEST ("sources", test_half_wired_crystal_says_so);
  ADD_TEST ("sources", test_pattern_runs_at_its_rate);
  ADD_TEST ("sources", test_pattern_follows_a_clock_and_repeats);
  ADD_TEST ("sources", test_byte_pattern_shows_whole_bytes);
  ADD_TEST ("sources", test_switch_and_steps_keep_their_times);
  ADD_TEST ("sources", test_serial_words_are_framed_and_clocked);
  ADD_TEST ("sources", test_voltage_source_sags_under_load);
  ADD_TEST ("sources", test_capture_replays_every_change_untouched);
  ADD_TEST ("sources", test_capture_can_wait_and_slice_its_analog_channels);
  return g_test_run ();
}
