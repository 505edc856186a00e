/* What the DP84910's pulse detector and servo detectors promise beyond the data sheet. */
#include "support/dp84910-rig.h"
#include "support/support.h"

#define START US (6)

/* A sine source straight on CHAN. */
static Bench *
sine_board (const char *without, const char *frequency)
{
  g_autofree char *absent = g_strconcat ("CCHAN1 CCHAN2 CIN1 CIN2 ", without, NULL);
  Bench *bench = channel_board (absent);
  ChannelFields fields = channel_test_fields ();

  fields.sync_pwr_dn = fields.sth_pwr_dn = 1;
  bench_part (bench, "SINE", "sine-source", "amplitude=500mV", NULL);
  bench_param (bench, "SINE", "frequency", "%s", frequency);
  bench_net (bench, "CHAN1", "SINE.OUT1");
  bench_net (bench, "CHAN2", "SINE.OUT2");
  channel_load (bench, 0, &fields);
  return bench;
}

static void
add_passive (Bench *bench, const char *id, const char *type, const char *value, const char *net, const char *other)
{
  g_autofree char *first = g_strconcat (id, ".1", NULL), *second = g_strconcat (id, ".2", NULL);

  bench_part (bench, id, type, NULL);
  bench_param (bench, id, "value", "%s", value);
  bench_net (bench, net, first);
  bench_net (bench, other, second);
}

static const GArray *
erdo_rises (Bench *bench)
{
  bench_run (bench, START + US (4));
  return bench_edges (bench, "ERDO", LEVEL_HIGH, START, START + US (4));
}

static void
assert_same_pulses (Bench *first, Bench *second, SimTime tolerance)
{
  const GArray *ours = erdo_rises (first), *theirs = erdo_rises (second);

  g_assert_cmpuint (ours->len, >, 30);
  g_assert_cmpuint (ours->len, ==, theirs->len);
  for (guint i = 0; i < ours->len; i++)
    g_assert_cmpint (ABS (g_array_index (ours, SimTime, i) - g_array_index (theirs, SimTime, i)), <=, tolerance);
}

/* Each change of HOLD ends a block. */
static void
pulses_do_not_depend_on_where_blocks_are_cut (void)
{
  for (int gate_del = 0; gate_del < 4; gate_del++) {
    g_autoptr (Bench) whole = sine_board ("", "7.3MHz");
    g_autoptr (Bench) cut = sine_board ("", "7.3MHz");
    g_autoptr (GRand) dice = g_rand_new_with_seed (5);
    ChannelFields fields = channel_test_fields ();
    SimTime time = US (4);

    fields.sync_pwr_dn = fields.sth_pwr_dn = 1;
    fields.gate_del = gate_del;
    channel_load_bank (whole, NS (4500), &fields, BANK_POWER);
    channel_load_bank (cut, NS (4500), &fields, BANK_POWER);
    for (int i = 0; time < START + US (4); i++)
      bench_set (cut, "HOLD", time += g_rand_int_range (dice, 500, NS (40)), level_of (i % 2 == 0));
    assert_same_pulses (whole, cut, 1);
  }
}

/* An exact sum for the peak, the lag of 29 Ω more than the resistor, and the fixed 100 ns. */
static void
pulses_come_when_the_circuit_says_at_any_time_constant (void)
{
  static const double hertz = 18.7e6, picofarads[] = { 5, 33, 180, 1000 };

  for (size_t i = 0; i < G_N_ELEMENTS (picofarads); i++) {
    g_autoptr (Bench) bench = sine_board ("", "18.7MHz");
    double turn = 2 * G_PI * hertz, lag = atan (turn * 79 * picofarads[i] * 1e-12) / turn;

    bench_param (bench, "CDIF", "value", "%gpF", picofarads[i]);
    const GArray *pulses = erdo_rises (bench);
    g_assert_cmpfloat_with_epsilon (pulses->len, 2 * hertz * 4e-6, 1);
    for (guint n = 0; n < pulses->len; n++) {
      double peak = time_to_seconds (g_array_index (pulses, SimTime, n) - NS (100)) - lag;
      g_assert_cmpfloat_with_epsilon (remainder (peak - 0.25 / hertz, 0.5 / hertz), 0, 20e-12);
    }
  }
}

static void
equivalent_difc_networks_give_the_same_pulses (void)
{
  g_autoptr (Bench) usual = sine_board ("", "5MHz");
  g_autoptr (Bench) grounded = sine_board ("RDIF CDIF", "5MHz");

  add_passive (grounded, "RA", "resistor", "25", "DIFC1", "A");
  add_passive (grounded, "CA", "capacitor", "360pF", "A", "GND");
  add_passive (grounded, "RB", "resistor", "25", "DIFC2", "B");
  add_passive (grounded, "CB", "capacitor", "360pF", "B", "GND");
  assert_same_pulses (usual, grounded, 2);
}

static void
each_missing_part_is_named (void)
{
  static const struct {
    const char *without, *pin;
  } faults[] = { { "CDIF", "U.DIFC1" },    { "RDIF", "U.DIFC1" },    { "RDIF CDIF", "U.DIFC1" },
                 { "EHYSD", "U.SETHYSD" }, { "EHYSS", "U.SETHYSS" }, { "CS2", "U.SCAP2" } };

  for (size_t i = 0; i <= G_N_ELEMENTS (faults); i++) {
    g_autoptr (Bench) bench = sine_board (i < G_N_ELEMENTS (faults) ? faults[i].without : "", "5MHz");

    bench_pulse (bench, "SFIELD", START, US (2), LEVEL_HIGH);
    bench_pulse (bench, "HOLD", START, US (2), LEVEL_HIGH);
    bench_pulse (bench, "S2", START + NS (500), US (1), LEVEL_HIGH);
    bench_run (bench, START + US (3));
    for (size_t other = 0; other < G_N_ELEMENTS (faults); other++) {
      bool is_expected = i < G_N_ELEMENTS (faults) && g_str_equal (faults[i].pin, faults[other].pin);
      g_assert_cmpint (bench_report (bench, DIAGNOSTIC_WIRING, faults[other].pin) != NULL, ==, is_expected);
    }
    assert_between (bench_volts (bench, "SCAP2"), -0.01, 5);
  }
}

static void
probes_show_the_threshold_and_the_derivative (void)
{
  g_autoptr (Bench) bench = sine_board ("", "5MHz");

  bench_pulse (bench, "SFIELD", START + US (1), US (1), LEVEL_HIGH);
  bench_param (bench, "EHYSS", "voltage", "0.3V");
  bench_run (bench, START + US (3));
  g_assert_cmpfloat_with_epsilon (trace_value_at (bench_trace (bench, "U.threshold"), START), 0.1095, 1e-3);
  g_assert_cmpfloat_with_epsilon (trace_value_at (bench_trace (bench, "U.threshold"), START + NS (1100)), 0.072,
                                  1e-3);

  const Trace *derivative = bench_trace (bench, "U.derivative");
  g_assert_cmpfloat (trace_value_at (derivative, START + NS (60)), >, 0);
  g_assert_cmpfloat (trace_value_at (derivative, START + NS (66)), <, 0);
}

/* The bursts are a track wide, and the second pair lies half a track from the first. */
static void
head_and_servo_timer_give_a_position_for_each_field (void)
{
  static const char *const pins[] = { "SFIELD", "HOLD", "S1", "S2", "S3", "S4" };
  g_autoptr (Bench) bench = channel_board ("");
  ChannelFields fields = channel_test_fields ();
  double position[5], quadrature[5];

  fields.sync_pwr_dn = fields.sth_pwr_dn = 1;
  bench_part (bench, "H", "head", "servo-period=20us", "track-offset=-60%", "track-sweep=20%", NULL);
  bench_param (bench, "CTUNE", "initial", "1.75V");
  bench_param (bench, "CAGCS", "initial", "2V");
  bench_part (bench, "T", "servo-timer", NULL);
  bench_net (bench, "IN1", "H.OUT1");
  bench_net (bench, "IN2", "H.OUT2");
  bench_net (bench, "SECTOR", "H.SERVO T.TRIGGER");
  for (size_t i = 0; i < G_N_ELEMENTS (pins); i++) {
    g_autofree char *pin = g_strconcat ("T.", pins[i], NULL);
    bench_set (bench, pins[i], 0, LEVEL_Z);
    bench_net (bench, pins[i], pin);
  }
  channel_load (bench, 0, &fields);
  bench_run (bench, US (140));
  for (int i = 0; i < 5; i++) {
    position[i] = trace_value_at (bench_trace (bench, "U.position-error"), US (53) + i * US (20));
    quadrature[i] = trace_value_at (bench_trace (bench, "U.quadrature-error"), US (53) + i * US (20));
    g_test_message ("%.3f V and %.3f V", position[i], quadrature[i]);
  }
  assert_between (position[4], 0.8, 1.3);
  for (int i = 0; i < 5; i++) {
    g_assert_cmpfloat_with_epsilon (position[i], position[4] * (i - 2) / 2, 0.05);
    g_assert_cmpfloat_with_epsilon (quadrature[i], -position[4] * (1.25 - abs (i - 2) / 2.0), 0.05);
  }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("peaks", pulses_do_not_depend_on_where_blocks_are_cut);
  ADD_TEST ("peaks", pulses_come_when_the_circuit_says_at_any_time_constant);
  ADD_TEST ("peaks", equivalent_difc_networks_give_the_same_pulses);
  ADD_TEST ("peaks", each_missing_part_is_named);
  ADD_TEST ("peaks", probes_show_the_threshold_and_the_derivative);
  ADD_TEST ("peaks", head_and_servo_timer_give_a_position_for_each_field);
  return g_test_run ();
}
