/* The DP84910's amplifier and AGC against its data sheet, and what it says of a faulty board. */
#include "support/dp84910-path.h"

/* The data sheet's test frequency. */
#define HERTZ 2.5e6
#define CYCLE NS (400)

static double
swing (const Scope *scope, SimTime from)
{
  return scope_peak_to_peak (scope, from, from + CYCLE);
}

static double
forced_gain (double volts, bool servo_field)
{
  g_auto (Path) path = path_new (FEED_AMPIN, "");
  Scope *in = scope_new (path.bench, "AMPIN1 AMPIN2"), *out = scope_new (path.bench, "AMPOUT1 AMPOUT2");

  path_force (&path, servo_field ? "CAGCS" : "CAGCD", volts);
  bench_set (path.bench, "SFIELD", 0, level_of (servo_field));
  generator_sine (path.source, 0, HERTZ, 0.02);
  path_load (&path);
  path_run (&path, READY + CYCLE);
  assert_between (bench_volts (path.bench, "AMPOUT1"), 3, 4.4);
  assert_between (bench_volts (path.bench, "AMPOUT2"), 3, 4.4);
  return swing (out, READY) / swing (in, READY);
}

static void
test_gain_falls_exponentially_with_vagcin (void)
{
  for (int servo_field = 0; servo_field < 2; servo_field++) {
    double most = forced_gain (1, servo_field), least = forced_gain (4, servo_field);
    g_test_message ("gain %.1f at 1 V and %.3f at 4 V", most, least);
    g_assert_cmpfloat (most, >=, 50);
    g_assert_cmpfloat (least, <=, 0.5);
    for (int i = 1; i < 4; i++)
      g_assert_cmpfloat_with_epsilon (decibels (forced_gain (1 + 0.75 * i, servo_field) / most),
                                      decibels (least / most) * i / 4, 0.5);
  }
}

static double
levelled_swing (Path *path, double input)
{
  Scope *chan = scope_new (path->bench, "CHAN1 CHAN2");

  generator_sine (path->source, 0, HERTZ, input);
  path_load (path);
  path_run (path, READY + CYCLE);
  g_assert_cmpuint (bench_reports (path->bench, NULL), ==, 0);
  return swing (chan, READY);
}

static void
test_agc_levels_any_input_at_any_boost (void)
{
  static const double inputs[] = { 0.02, 0.06, 0.2 };

  for (size_t i = 0; i < G_N_ELEMENTS (inputs); i++)
    for (int eq = 0; eq <= 7; eq += 7) {
      g_auto (Path) path = path_new (FEED_AMPIN, "");
      path.fields.eq = eq;
      assert_between (levelled_swing (&path, inputs[i]), 0.425, 0.575);
    }
}

static void
test_the_level_tracks_vref (void)
{
  for (int millivolts = 300; millivolts <= 700; millivolts += 400) {
    g_auto (Path) path = path_new (FEED_AMPIN, "");
    bench_param (path.bench, "EREF", "voltage", "%dmV", millivolts);
    assert_within (levelled_swing (&path, 0.1), millivolts * 1e-3, 0.15);
  }
}

static void
test_an_attenuator_before_chan_is_made_up (void)
{
  g_auto (Path) path = path_new (FEED_AMPIN, "CCHAN1 CCHAN2");
  Scope *fout = scope_new (path.bench, "FOUT1 FOUT2");

  path_add (&path, "R1", "resistor", 4700, "FOUT1", "PAD1");
  path_add (&path, "R2", "resistor", 4700, "FOUT2", "PAD2");
  path_add (&path, "C1", "capacitor", 1e-9, "PAD1", "CHAN1");
  path_add (&path, "C2", "capacitor", 1e-9, "PAD2", "CHAN2");
  double chan = levelled_swing (&path, 0.1);
  assert_between (chan, 0.425, 0.575);
  assert_within (swing (fout, READY), 2 * chan, 0.05);
}

/* The current out of VAGCIND for each 10 mV of swing at CHAN, up to 1 V. */
enum { N_SWINGS = 101 };

#define SWING_STEP 0.01

static void
measure_agc_currents (double amps[N_SWINGS])
{
  g_auto (Path) path = path_new (FEED_CHAN, "");

  path_force (&path, "CAGCD", 2.5);
  path_load (&path);
  for (int i = 0; i < N_SWINGS; i++) {
    SimTime start = READY + i * US (2);
    generator_sine (path.source, start, 5e6, i * SWING_STEP);
    amps[i] = path_current (&path, "VAGCIND", start + US (1), start + US (2) - NS (200));
  }
}

static void
test_agc_current_is_linear_then_steeper_then_limited (void)
{
  double amps[N_SWINGS];
  int threshold = 0;

  measure_agc_currents (amps);
  for (int i = 0; i < N_SWINGS; i++)
    if (fabs (amps[i]) < fabs (amps[threshold]))
      threshold = i;
  assert_between (threshold * SWING_STEP, 0.425, 0.575);
  assert_between (-amps[0], 200e-6, 400e-6);
  assert_between (amps[N_SWINGS - 1], 180e-6, 400e-6);
  for (int way = -1; way <= 1; way += 2) {
    double first_step = fabs (amps[threshold + way] - amps[threshold]);
    int knee = threshold;
    assert_between (first_step / SWING_STEP, 0.7e-3, 1.3e-3);
    while (ABS (knee - threshold) < 30 && fabs (amps[knee + way] - amps[knee]) < 1.2 * first_step)
      knee += way;
    assert_between (fabs ((double) knee / threshold - 1), 0.2, 0.4);
  }
}

/* Seconds until the peaks at CHAN stay within 5% of where they end, on a line from each peak to the next. */
static double
settling_time (double input, double factor, const char *capacitor)
{
  g_auto (Path) path = path_new (FEED_AMPIN, "");
  Scope *chan = scope_new (path.bench, "CHAN1 CHAN2");
  SimTime step = READY + US (10), end = step + US (12), later = end;
  double later_error = 0;

  bench_param (path.bench, "CAGCD", "value", "%s", capacitor);
  generator_sine (path.source, 0, HERTZ, input);
  generator_sine (path.source, step, HERTZ, input * factor);
  path_load (&path);
  path_run (&path, end + 2 * CYCLE);
  double level = swing (chan, end) / 2;
  assert_between (2 * level, 0.425, 0.575);
  for (SimTime time = scope_peak_time (chan, end, end + CYCLE); time > step; time -= CYCLE / 2) {
    time = scope_peak_time (chan, time - CYCLE / 8, time + CYCLE / 8);
    double error = fabs (fabs (scope_at (chan, time)) / level - 1);
    if (error > 0.05)
      return time_to_seconds (time - step)
             + time_to_seconds (later - time) * (error - 0.05) / (error - later_error);
    later = time;
    later_error = error;
  }
  g_error ("the step never showed at CHAN");
}

static void
test_agc_settles_in_3_us_at_any_level (void)
{
  for (int halves = 1; halves <= 3; halves += 2) {
    double weak = settling_time (0.04, halves / 2.0, "820pF"), strong = settling_time (0.13, halves / 2.0, "820pF");
    double slow = settling_time (0.04, halves / 2.0, "1640pF");
    g_test_message ("×%g: %.2f and %.2f µs; %.2f µs with twice the capacitor", halves / 2.0, weak * 1e6,
                    strong * 1e6, slow * 1e6);
    g_assert_cmpfloat (MAX (weak, strong), <=, 3e-6);
    assert_within (strong, weak, 0.1);
    assert_within (slow, 2 * weak, 0.2);
  }
}

static double
levelled_peak (SimTime spacing)
{
  g_auto (Path) path = path_new (FEED_AMPIN, "");
  Scope *chan = scope_new (path.bench, "CHAN1 CHAN2");

  for (int i = 0; i * spacing < READY + US (4); i++)
    generator_bump (path.source, BUMP_LORENTZIAN, i * spacing, NS (50), i % 2 == 0 ? 0.05 : -0.05);
  path_load (&path);
  path_run (&path, READY + US (2));
  return scope_peak_to_peak (chan, READY, READY + US (2));
}

static void
test_the_level_ignores_the_pattern (void)
{
  const SimTime cell = NS (60);

  assert_within (levelled_peak (8 * cell), levelled_peak (2 * cell), 0.05);
}

/* The signal at CHAN is at the threshold until READY, and then stops. */
static Path
path_with_dropout (const char *discap)
{
  Path path = path_new (FEED_CHAN, "");

  path_force (&path, "CAGCD", 2.5);
  bench_param (path.bench, "CDIS", "value", "%s", discap);
  generator_sine (path.source, 0, HERTZ, 0.5);
  generator_sine (path.source, READY, HERTZ, 0);
  path_load (&path);
  return path;
}

static void
test_discap_charges_to_the_signal_and_decays_inside (void)
{
  g_auto (Path) path = path_with_dropout ("100pF");

  for (SimTime time = READY - CYCLE; time < READY; time += CYCLE / 8)
    assert_between (path_volts_at (&path, "DISCAP", time), 1.3, 2.4);
  double early = path_volts_at (&path, "DISCAP", READY + NS (300));
  double late = path_volts_at (&path, "DISCAP", READY + NS (800));
  assert_between (500e-9 / log (early / late) / 100e-12, 7e3, 15e3);
}

static void
test_discap_sets_the_longest_gap_that_the_agc_waits_out (void)
{
  g_auto (Path) quick = path_with_dropout ("100pF"), patient = path_with_dropout ("2nF");

  assert_between (-path_current (&quick, "VAGCIND", READY + US (3), READY + US (4)), 200e-6, 400e-6);
  assert_between (path_current (&patient, "VAGCIND", READY + US (3), READY + US (4)), -10e-6, 10e-6);
}

/* HOLD takes over from each, so that the gain that it left can be seen. */
static void
test_hold_write_and_idle_freeze_the_gain (void)
{
  static const char *const pins[] = { "HOLD", "WG", "IDLE_SERVO" };

  for (size_t i = 0; i < G_N_ELEMENTS (pins); i++) {
    g_auto (Path) path = path_new (FEED_AMPIN, "");
    Scope *chan = scope_new (path.bench, "CHAN1 CHAN2");
    SimTime end = READY + US (20);
    bench_pulse (path.bench, pins[i], READY, end - READY, level_of (!g_str_equal (pins[i], "WG")));
    bench_set (path.bench, "HOLD", end, LEVEL_HIGH);
    generator_sine (path.source, 0, HERTZ, 0.1);
    generator_sine (path.source, READY + CYCLE, HERTZ, 0.05);
    path_load (&path);
    double frozen = path_volts_at (&path, "VAGCIND", READY + NS (100));
    g_assert_cmpfloat_with_epsilon (path_volts_at (&path, "VAGCIND", end), frozen, 0.09e-6 * 20e-6 / 820e-12);
    path_run (&path, end + US (21));
    assert_within (swing (chan, end + US (20)), swing (chan, READY - CYCLE) / 2, 0.02);
  }
}

/* Data fields, and servo fields of half the amplitude. */
#define FIELD US (8)

enum { N_FIELDS = 8 };

static Scope *
alternate_fields (Path *path)
{
  generator_sine (path->source, 0, HERTZ, 0.1);
  for (int i = 0; i < N_FIELDS; i++) {
    bench_set (path->bench, "SFIELD", READY + i * FIELD, level_of (i % 2 != 0));
    generator_sine (path->source, READY + i * FIELD, HERTZ, i % 2 != 0 ? 0.05 : 0.1);
  }
  path_load (path);
  return scope_new (path->bench, "CHAN1 CHAN2");
}

static void
test_each_field_resumes_with_its_own_capacitor (void)
{
  for (int servo = 0; servo < 2; servo++) {
    g_auto (Path) path = path_new (FEED_AMPIN, "");
    path.fields.servo = servo;
    Scope *chan = alternate_fields (&path);
    for (int i = N_FIELDS - 2; i < N_FIELDS; i++) {
      SimTime start = READY + i * FIELD;
      const char *resting = i % 2 != 0 ? "VAGCIND" : "VAGCINS";
      double held = path_volts_at (&path, resting, start + NS (100));
      g_assert_cmpfloat_with_epsilon (path_volts_at (&path, resting, start + FIELD - 1), held, 1e-3);
      assert_within (swing (chan, start + CYCLE), swing (chan, start + FIELD - 2 * CYCLE), 0.05);
      assert_between (swing (chan, start + CYCLE), 0.425, 0.575);
    }
  }
}

static void
test_the_pins_may_share_a_capacitor (void)
{
  g_auto (Path) path = path_new (FEED_AMPIN, "CAGCS");
  Scope *chan = alternate_fields (&path);

  path_add (&path, "TIE", "resistor", 0.01, "VAGCINS", "VAGCIND");
  path_run (&path, READY + N_FIELDS * FIELD);
  for (int i = 1; i <= N_FIELDS; i++)
    assert_between (swing (chan, READY + i * FIELD - CYCLE), 0.425, 0.575);
  g_assert_cmpuint (bench_reports (path.bench, NULL), ==, 0);
}

/* The generator reaches AMPIN through resistors, so that the swing there tells its impedance. */
#define SERIES_OHMS 1000.0

static Path
path_with_series_resistors (void)
{
  Path path = path_new (FEED_AMPIN, "CIN1 CIN2");

  path_add (&path, "R1", "resistor", SERIES_OHMS, "IN1", "PAD1");
  path_add (&path, "R2", "resistor", SERIES_OHMS, "IN2", "PAD2");
  path_add (&path, "C1", "capacitor", 10e-9, "PAD1", "AMPIN1");
  path_add (&path, "C2", "capacitor", 10e-9, "PAD2", "AMPIN2");
  generator_sine (path.source, 0, 10e6, 0.1);
  return path;
}

static double
input_ohms (const Scope *ampin, SimTime from)
{
  double share = scope_peak_to_peak (ampin, from, from + NS (100)) / 0.1;

  return SERIES_OHMS * share / (1 - share);
}

static void
test_write_clamps_and_blocks_the_input (void)
{
  for (int inv_wg = 0; inv_wg < 2; inv_wg++) {
    g_auto (Path) path = path_with_series_resistors ();
    Scope *in = scope_new (path.bench, "AMPIN1 AMPIN2"), *out = scope_new (path.bench, "AMPOUT1 AMPOUT2");
    path.fields.inv_wg = inv_wg;
    bench_set (path.bench, "WG", 0, level_of (inv_wg));
    bench_set (path.bench, "WG", READY, level_of (!inv_wg));
    path_load (&path);
    double bias = path_volts_at (&path, "AMPOUT1", READY - 1);
    path_run (&path, READY + US (2));
    assert_between (input_ohms (in, READY - CYCLE), 2000, 2800);
    assert_between (input_ohms (in, READY + US (1)), 0, 100);
    g_assert_cmpfloat (swing (out, READY - CYCLE), >, 0.1);
    g_assert_cmpfloat (swing (out, READY + NS (50)), <, 1e-3);
    assert_between (scope_mean (out, READY + NS (50), READY + US (2)), -1e-3, 1e-3);
    g_assert_cmpfloat_with_epsilon (bench_volts (path.bench, "AMPOUT1"), bias, 1e-3);
  }
}

/* What is left at AMPIN, 2 µs after the preamplifier's offset jumps by 1 V. */
static double
offset_left (bool writes)
{
  g_auto (Path) path = path_new (FEED_AMPIN, "");
  Scope *in = scope_new (path.bench, "AMPIN1 AMPIN2");

  if (writes)
    bench_pulse (path.bench, "WG", READY - US (1), US (1), LEVEL_LOW);
  generator_tone (path.source, READY, (Tone){ .offset = 1 });
  path_load (&path);
  path_run (&path, READY + US (3));
  return fabs (scope_at (in, READY + US (2)));
}

static void
test_the_clamp_drains_an_offset (void)
{
  g_assert_cmpfloat (offset_left (false), >, 0.3);
  g_assert_cmpfloat (offset_left (true), <, 1e-3);
}

static void
test_the_clamp_outlasts_wg (void)
{
  for (int slow = 0; slow < 2; slow++) {
    g_auto (Path) path = path_with_series_resistors ();
    Scope *in = scope_new (path.bench, "AMPIN1 AMPIN2");
    SimTime release = READY + (slow ? NS (1700) : NS (3400));
    path.fields.slow = slow;
    bench_pulse (path.bench, "WG", READY - US (2), US (2), LEVEL_LOW);
    path_load (&path);
    path_run (&path, release + US (1));
    assert_between (input_ohms (in, release - NS (150)), 0, 100);
    assert_between (input_ohms (in, release + NS (50)), 2000, 2800);
  }
}

static void
test_pulses_return_within_the_recovery_time (void)
{
  const SimTime spacing = US (12) + CYCLE / 10;

  for (int trial = 0; trial < 6; trial++) {
    g_auto (Path) path = path_new (FEED_AMPIN, "");
    bool slow = trial % 2 != 0;
    bench_corner (path.bench, (Corner) (trial / 2));
    path.fields.slow = slow;
    generator_sine (path.source, 0, HERTZ, 0.1);
    for (int i = 1; i <= 5; i++)
      bench_pulse (path.bench, "WG", READY + i * spacing - US (2), US (2), LEVEL_LOW);
    path_load (&path);
    path_run (&path, READY + 6 * spacing);
    for (SimTime end = READY + spacing; end <= READY + 5 * spacing; end += spacing) {
      SimTime recovery = bench_next (path.bench, "ERDO", LEVEL_HIGH, end) - end;
      g_test_message ("%.2f µs", (double) recovery / US (1));
      assert_between (recovery, slow ? NS (1700) : NS (3800), slow ? NS (2600) : NS (5400));
    }
  }
}

/* The load that would give a capacitor this loss and this lead. */
static void
assert_load (double complex before, double complex after, double hertz, double farads, double least, double most)
{
  double complex ohms = after / (before - after) / (2 * G_PI * I * hertz * farads);

  assert_between (creal (ohms), least, most);
  assert_between (cimag (ohms) / creal (ohms), -0.02, 0.02);
}

static void
test_the_links_are_high_pass_filters (void)
{
  static const char *const links[] = { "CFIN1", "CFIN2", "CCHAN1", "CCHAN2" };
  static const char *const pairs[] = { "AMPOUT1 AMPOUT2", "FIN1 FIN2", "FOUT1 FOUT2", "CHAN1 CHAN2" };
  const double hertz = 500e3;

  for (int picofarads = 47; picofarads < 200; picofarads *= 3) {
    g_auto (Path) path = path_new (FEED_AMPIN, "");
    Scope *scopes[4];
    double complex at[4];
    for (int i = 0; i < 4; i++) {
      bench_param (path.bench, links[i], "value", "%dpF", picofarads);
      scopes[i] = scope_new (path.bench, pairs[i]);
    }
    path_force (&path, "CAGCD", 2);
    generator_sine (path.source, 0, hertz, 0.05);
    path_load (&path);
    path_run (&path, READY + US (8));
    for (int i = 0; i < 4; i++)
      at[i] = scope_phasor (scopes[i], hertz, READY);
    assert_load (at[0], at[1], hertz, picofarads * 1e-12, 3100, 4800);
    assert_load (at[2], at[3], hertz, picofarads * 1e-12, 4400, 5000);
    assert_between (bench_volts (path.bench, "FOUT1"), 0.65, 1.4);
    assert_between (bench_volts (path.bench, "FOUT2"), 0.65, 1.4);
  }
}

/* Faulty boards. */

static void
run_with_signal (Path *path)
{
  generator_sine (path->source, 0, HERTZ, 0.1);
  path_run (path, READY + US (4));
  bench_finish (path->bench);
}

static void
assert_all_finite (Path *path)
{
  const GPtrArray *signals = recording_signals (simulation_recording (bench_simulation (path->bench)));

  for (guint i = 0; i < signals->len; i++) {
    const Trace *trace = ((const Signal *) signals->pdata[i])->trace;
    for (size_t j = 0; trace_kind (trace) != TRACE_LOGIC && j < trace_length (trace); j++)
      if (!isfinite (trace_value (trace, j)))
        g_error ("%s is not finite", ((const Signal *) signals->pdata[i])->name);
  }
}

/* One fault gets one diagnostic. */
static void
assert_advice (Path *path, const char *subject, const char *remedy)
{
  g_autoptr (GPtrArray) list = recording_diagnostics (simulation_recording (bench_simulation (path->bench)));

  g_assert_cmpuint (list->len, ==, 1);
  assert_contains (((const Diagnostic *) list->pdata[0])->message, subject);
  assert_contains (((const Diagnostic *) list->pdata[0])->message, remedy);
  assert_all_finite (path);
}

static void
test_an_open_link_stops_erdo_and_is_reported (void)
{
  static const char *const links[][3] = { { "CFIN1 CFIN2", "FIN", "AMPOUT" }, { "CCHAN1 CCHAN2", "CHAN", "FOUT" } };

  for (size_t i = 0; i < G_N_ELEMENTS (links); i++) {
    g_auto (Path) path = path_new (FEED_AMPIN, links[i][0]);
    path_load (&path);
    run_with_signal (&path);
    g_assert_cmpuint (path_count_rises (&path, "ERDO", LOAD_TIME + US (1), TIME_LONGEST), ==, 0);
    assert_advice (&path, links[i][1], links[i][2]);
  }
}

static void
half_a_link_is_reported (void)
{
  static const char *const links[][2] = { { "CIN2", "AMPIN2" }, { "CFIN1", "FIN1" }, { "CCHAN2", "CHAN2" } };

  for (size_t i = 0; i < G_N_ELEMENTS (links); i++) {
    g_auto (Path) path = path_new (FEED_AMPIN, links[i][0]);
    path_load (&path);
    run_with_signal (&path);
    assert_advice (&path, links[i][1], "1 nF");
  }
}

static void
a_missing_capacitor_is_reported (void)
{
  static const char *const parts[][2] = { { "CAGCD", "VAGCIND" },   { "CAGCS", "VAGCINS" }, { "CDIS", "DISCAP" },
                                          { "CTUNE", "FCPO_VCOI" }, { "CDIF", "DIFC" },     { "CS3", "SCAP3" } };

  for (size_t i = 0; i < G_N_ELEMENTS (parts); i++) {
    g_auto (Path) path = path_new (FEED_AMPIN, parts[i][0]);
    bench_set (path.bench, "SFIELD", READY, LEVEL_HIGH);
    bench_set (path.bench, "HOLD", READY + US (2), LEVEL_HIGH);
    bench_set (path.bench, "S3", READY + US (3), LEVEL_HIGH);
    path_load (&path);
    run_with_signal (&path);
    assert_advice (&path, parts[i][1], "capacitor");
  }
}

static void
a_powered_down_detector_is_reported (void)
{
  g_auto (Path) path = path_new (FEED_AMPIN, "");

  path.fields.pd_pwr_dn = 1;
  path_load (&path);
  run_with_signal (&path);
  assert_advice (&path, "powered down", "PD_PWR_DN");
}

static void
a_register_never_loaded_is_reported (void)
{
  g_auto (Path) path = path_new (FEED_AMPIN, "");

  run_with_signal (&path);
  assert_advice (&path, "pulse detector", "never loaded");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("dp84910/DP-09", test_gain_falls_exponentially_with_vagcin);
  ADD_TEST ("dp84910/DP-10", test_agc_levels_any_input_at_any_boost);
  ADD_TEST ("dp84910/DP-10", test_the_level_tracks_vref);
  ADD_TEST ("dp84910/DP-10", test_an_attenuator_before_chan_is_made_up);
  ADD_TEST ("dp84910/DP-11", test_agc_current_is_linear_then_steeper_then_limited);
  ADD_TEST ("dp84910/DP-12", test_agc_settles_in_3_us_at_any_level);
  ADD_TEST ("dp84910/DP-13", test_the_level_ignores_the_pattern);
  ADD_TEST ("dp84910/DP-13", test_discap_charges_to_the_signal_and_decays_inside);
  ADD_TEST ("dp84910/DP-13", test_discap_sets_the_longest_gap_that_the_agc_waits_out);
  ADD_TEST ("dp84910/DP-14", test_hold_write_and_idle_freeze_the_gain);
  ADD_TEST ("dp84910/DP-15", test_each_field_resumes_with_its_own_capacitor);
  ADD_TEST ("dp84910/DP-15", test_the_pins_may_share_a_capacitor);
  ADD_TEST ("dp84910/DP-16", test_write_clamps_and_blocks_the_input);
  ADD_TEST ("dp84910/DP-16", test_the_clamp_drains_an_offset);
  ADD_TEST ("dp84910/DP-17", test_the_clamp_outlasts_wg);
  ADD_TEST ("dp84910/DP-17", test_pulses_return_within_the_recovery_time);
  ADD_TEST ("dp84910/DP-18", test_the_links_are_high_pass_filters);
  ADD_TEST ("dp84910/DP-18", test_an_open_link_stops_erdo_and_is_reported);
  ADD_TEST ("dp84910", half_a_link_is_reported);
  ADD_TEST ("dp84910", a_missing_capacitor_is_reported);
  ADD_TEST ("dp84910", a_powered_down_detector_is_reported);
  ADD_TEST ("dp84910", a_register_never_loaded_is_reported);
  return g_test_run ();
}
