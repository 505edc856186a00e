/* The DP84910's pulse detector and servo detectors against its data sheet. */
#include "support/dp84910-path.h"

static SimTime
next_pulse (Path *path, SimTime from)
{
  return bench_next (path->bench, "ERDO", LEVEL_HIGH, from);
}

/* Sends a preamble and then random (1,7) data through the whole path, and gives each data peak's delay to ERDO. */
enum { N_PEAKS = 150 };

static void
time_random_peaks (Path *path, SimTime cell, double volts, SimTime delays[N_PEAKS])
{
  g_autoptr (GRand) dice = g_rand_new_with_seed (17);
  SimTime time = US (10), peaks[N_PEAKS];

  for (int sent = 0; sent < N_PEAKS; volts = -volts) {
    time += cell * (time < READY ? 3 : g_rand_int_range (dice, 2, 9));
    generator_bump (path->source, BUMP_LORENTZIAN, time, 3 * cell / 2, volts);
    if (time >= READY)
      peaks[sent++] = time;
  }
  bench_set (path->bench, "HOLD", time, LEVEL_HIGH);
  path->fields.filter = cell < NS (30) ? 40 : 90;
  path->fields.eq = 4;
  path_load (path);
  path_run (path, time + US (1));
  const GArray *pulses = bench_edges (path->bench, "ERDO", LEVEL_HIGH, READY, TIME_LONGEST);
  g_assert_cmpuint (pulses->len, >=, N_PEAKS);
  for (guint i = 0; i < N_PEAKS; i++) {
    SimTime rise = g_array_index (pulses, SimTime, pulses->len - N_PEAKS + i);
    delays[i] = rise - peaks[i];
    assert_between (delays[i], 0, NS (300));
    g_assert_cmpint (ABS (delays[i] - delays[0]), <, cell / 2);
    assert_between (bench_next (path->bench, "ERDO", LEVEL_LOW, rise) - rise, NS (15), NS (35));
  }
}

static SimTime
greatest_difference (const SimTime *first, const SimTime *second)
{
  SimTime most = 0;

  for (int i = 0; i < N_PEAKS; i++)
    most = MAX (most, ABS (first[i] - second[i]));
  g_test_message ("pulses move by %d ps at most", (int) most);
  return most;
}

static void
test_each_peak_gives_one_pulse_at_any_amplitude (void)
{
  for (SimTime cell = NS (20); cell <= NS (60); cell += NS (40)) {
    g_auto (Path) weak = path_new (FEED_AMPIN, ""), strong = path_new (FEED_AMPIN, "");
    SimTime weak_delays[N_PEAKS], strong_delays[N_PEAKS];
    time_random_peaks (&weak, cell, 0.01, weak_delays);
    time_random_peaks (&strong, cell, 0.1, strong_delays);
    g_assert_cmpint (greatest_difference (weak_delays, strong_delays), <, NS (1));
  }
}

static void
halving_the_sample_step_moves_no_pulse (void)
{
  g_auto (Path) coarse = path_new (FEED_AMPIN, ""), fine = path_new (FEED_AMPIN, "");
  SimTime coarse_delays[N_PEAKS], fine_delays[N_PEAKS];

  bench_sample_step (fine.bench, SAMPLE_STEP_USUAL / 2);
  time_random_peaks (&coarse, NS (20) + 7, 0.05, coarse_delays);
  time_random_peaks (&fine, NS (20) + 7, 0.05, fine_delays);
  g_assert_cmpint (greatest_difference (coarse_delays, fine_delays), <, NS (1) / 10);
}

static void
test_the_pulse_keeps_its_width_at_every_corner (void)
{
  for (Corner corner = CORNER_MIN; corner <= CORNER_MAX; corner++) {
    g_auto (Path) path = path_new (FEED_AMPIN, "");
    SimTime delays[N_PEAKS];
    bench_corner (path.bench, corner);
    time_random_peaks (&path, NS (20), 0.05, delays);
  }
}

/* Nanoseconds from a peak of a 5 MHz sine at CHAN to its pulse, less whole half cycles. */
static double
pulse_delay (int ohms, int picofarads)
{
  g_auto (Path) path = path_new (FEED_CHAN, "");

  bench_param (path.bench, "RDIF", "value", "%d", ohms);
  bench_param (path.bench, "CDIF", "value", "%dpF", picofarads);
  generator_sine (path.source, READY - US (2), 5e6, 0.5);
  path_load (&path);
  path_run (&path, READY + US (1));
  return (double) (next_pulse (&path, READY) - READY - NS (50)) / NS (1);
}

/* Against a network too small to lag by more than 0.2 ns. */
static double
differentiator_lag (int ohms, int picofarads)
{
  return fmod (pulse_delay (ohms, picofarads) - pulse_delay (50, 2) + 100, 100);
}

static void
test_the_difc_network_sets_the_lag (void)
{
  double lag = differentiator_lag (50, 180);

  g_test_message ("%.2f ns", lag);
  assert_between (lag, 11, 15);
  assert_between (differentiator_lag (150, 180), lag + 5, 50);
  assert_between (differentiator_lag (50, 360), lag + 5, 50);
  assert_between (differentiator_lag (50, 90), 0, lag - 5);
}

static void
test_only_alternate_peaks_over_the_threshold_count (void)
{
  static const struct {
    double volts;
    guint pulses;
    bool positive;
  } peaks[] = { { -0.25, 1, false }, { 0.25, 1, true },  { -0.07, 0, true },  { 0.25, 0, true },
                { -0.25, 1, false }, { 0.07, 0, false }, { -0.25, 0, false }, { 0.25, 1, true } };

  g_auto (Path) path = path_new (FEED_CHAN, "");

  generator_sine (path.source, READY - US (2), 13e6, 0.03); /* ripple on the shoulders */
  generator_bump (path.source, BUMP_LORENTZIAN, READY - US (1), NS (80), 0.25);
  for (size_t i = 0; i < G_N_ELEMENTS (peaks); i++)
    generator_bump (path.source, BUMP_LORENTZIAN, READY + US (i), NS (80), peaks[i].volts);
  path_load (&path);
  path_run (&path, READY + US (G_N_ELEMENTS (peaks)));
  for (size_t i = 0; i < G_N_ELEMENTS (peaks); i++) {
    SimTime peak = READY + US (i);
    g_assert_cmpuint (path_count_rises (&path, "ERDO", peak - NS (500), peak + NS (500)), ==, peaks[i].pulses);
    g_assert_cmpint (bench_level (path.bench, "POLOUT", peak + NS (300)), ==, level_of (peaks[i].positive));
  }
}

/* The least swing at CHAN that toggles POLOUT, in millivolts. */
static double
threshold (int hys_vth, bool servo_field, double sethysd, double sethyss)
{
  g_auto (Path) path = path_new (FEED_CHAN, "");
  double low = 0, high = 512;

  path.fields.hys_vth = hys_vth;
  bench_set (path.bench, "SFIELD", 0, level_of (servo_field));
  bench_param (path.bench, "EHYSD", "voltage", "%gV", sethysd);
  bench_param (path.bench, "EHYSS", "voltage", "%gV", sethyss);
  path_load (&path);
  for (SimTime time = READY; high - low > 0.5; time += NS (1200)) {
    double middle = (low + high) / 2;
    generator_sine (path.source, time, 2.5e6, middle * 1e-3);
    path_run (&path, time + US (1));
    *(path_count_rises (&path, "POLOUT", time + NS (500), time + US (1)) > 0 ? &high : &low) = middle;
  }
  return high;
}

static void
test_the_register_and_sethysd_set_the_data_threshold (void)
{
  double millivolts[8];

  for (int code = 7; code >= 0; code--) {
    millivolts[code] = threshold (code, false, 0.45, 0.45);
    if (code < 7)
      g_assert_cmpfloat (millivolts[code], >, millivolts[code + 1]);
  }
  assert_between (millivolts[7], 133, 159);
  assert_between (millivolts[6], 166, 201);
  assert_between (millivolts[5], 207, 225);
  assert_between (millivolts[3], 282, 315);
  assert_between (millivolts[0], 372, 418);
  assert_within (threshold (5, false, 0.3, 0.45), millivolts[5] * 2 / 3, 0.02);
  assert_within (threshold (5, false, 0.45, 0.3), millivolts[5], 0.005);
}

static void
test_sethyss_alone_sets_the_servo_threshold (void)
{
  double millivolts = threshold (5, true, 0.45, 0.45);

  assert_between (millivolts, 194, 225);
  assert_within (threshold (0, true, 0.45, 0.45), millivolts, 0.005);
  assert_within (threshold (7, true, 0.2, 0.45), millivolts, 0.005);
  assert_within (threshold (5, true, 0.45, 0.3), millivolts * 2 / 3, 0.02);
}

/* The view of the internal signals, with nothing to load the SCAP pins. */
static Path
path_in_view (double hertz, double peak_to_peak)
{
  Path path = path_new (FEED_CHAN, "CS1 CS2 CS3 CS4");

  bench_set (path.bench, "S2", READY - US (2), LEVEL_HIGH);
  generator_sine (path.source, READY - US (2), hertz, peak_to_peak);
  return path;
}

typedef struct {
  double middle, swing;
} Span;

static Span
span_of (Path *path, const char *net, SimTime from, SimTime to)
{
  const Trace *trace = bench_trace (path->bench, net);
  double least = INFINITY, most = -INFINITY;

  for (SimTime time = from; time < to; time += NS (2)) {
    least = MIN (least, trace_value_at (trace, time));
    most = MAX (most, trace_value_at (trace, time));
  }
  return (Span){ (least + most) / 2, most - least };
}

static SimTime
viewed_edge (Path *path, const char *net, Edge direction, SimTime from)
{
  return path_crossing (path, net, span_of (path, net, READY, READY + US (1)).middle, direction, from);
}

static void
test_the_gate_channel_has_four_delays (void)
{
  static const double steps[] = { 6, 11, 11 };
  double lead[4];

  for (int code = 0; code < 4; code++) {
    g_auto (Path) path = path_in_view (5e6, 0.5);
    path.fields.gate_del = code;
    bench_param (path.bench, "EHYSD", "voltage", "-0.1V");
    path_load (&path);
    path_run (&path, READY + US (2));
    SimTime gate = viewed_edge (&path, "SCAP4", EDGE_FALL, READY);
    lead[code] = (double) (viewed_edge (&path, "SCAP3", EDGE_RISE, gate) - gate) / NS (1);
    g_test_message ("step %d: %.1f ns", code, lead[code]);
    if (code > 0)
      g_assert_cmpfloat_with_epsilon (lead[code - 1] - lead[code], steps[code - 1], 1);
  }
  assert_between (lead[0], 70, 105);
}

/* Nanoseconds by which a pulse misses the middle between its neighbours. */
static double
pairing (double hertz, int filter, double second_harmonic)
{
  g_auto (Path) path = path_new (FEED_AMPIN, "");
  double worst = 0;

  path.fields.filter = filter;
  path.fields.eq = 7;
  generator_tone (path.source, 0, (Tone){ hertz, 0.1, second_harmonic, 0 });
  path_load (&path);
  path_run (&path, READY + US (13));
  const GArray *pulses = bench_edges (path.bench, "ERDO", LEVEL_HIGH, READY + US (10), READY + US (13));
  g_assert_cmpfloat_with_epsilon (pulses->len, 2 * hertz * 3e-6, 1.01);
  for (const SimTime *at = (const SimTime *) pulses->data; at + 2 < (const SimTime *) pulses->data + pulses->len;
       at++)
    worst = MAX (worst, fabs ((double) (2 * at[1] - at[0] - at[2])) / 2 / NS (1));
  g_test_message ("%.3f ns", worst);
  return worst;
}

/* Codes 118 and 94 are cutoffs of 5 and 10 MHz. */
static void
test_pulses_pair_only_when_the_signal_is_lopsided (void)
{
  g_assert_cmpfloat (pairing (3.3e6, 118, 0), <=, 1.75);
  g_assert_cmpfloat (pairing (7e6, 94, 0), <=, 1.25);
  g_assert_cmpfloat (pairing (3.3e6, 118, 0.2), >, 1.75);
  g_assert_cmpfloat (pairing (7e6, 94, 0.2), >, 1.25);
}

/* The servo detectors. */

#define BURST_HERTZ 5e6

enum { S1 = 1, S2 = 2, S3 = 4, S4 = 8, ALL_GATES = 15, HOLD = 16 };

enum { TRACK_FOLLOW = S1, SEEK = S3, DISCHARGE = S4 };

static const char *const scaps[] = { "SCAP1", "SCAP2", "SCAP3", "SCAP4" };
static const char *const holders[] = { "CS1", "CS2", "CS3", "CS4" };

/* A row of table IV, for a while. HOLD comes first and goes last, so that no other row passes by. */
static void
apply_row (Path *path, SimTime from, SimTime width, int row)
{
  static const char *const gates[] = { "S1", "S2", "S3", "S4" };

  if ((row & HOLD) != 0)
    bench_pulse (path->bench, "HOLD", from - NS (50), width + NS (100), LEVEL_HIGH);
  for (int i = 0; i < 4; i++)
    if ((row >> i & 1) != 0)
      bench_pulse (path->bench, gates[i], from, width, LEVEL_HIGH);
}

/* The capacitors are empty and the mode is latched by READY. */
static Path
servo_path (int mode, const char *without)
{
  Path path = path_new (FEED_CHAN, without);

  apply_row (&path, READY - US (20), US (19), DISCHARGE | mode);
  path_load (&path);
  return path;
}

static void
read_scaps (Path *path, SimTime time, double volts[4])
{
  for (int i = 0; i < 4; i++)
    volts[i] = path_volts_at (path, scaps[i], time);
}

/* A trial of a row: half charge the capacitors, apply it with a stronger signal, and then gate SCAP1 with no
 * signal, which only in seek mode pulls it down. */
#define TRIAL US (12)

static void
schedule_trial (Path *path, SimTime start, int mode, int row)
{
  apply_row (path, start, US (4), DISCHARGE | mode);
  generator_sine (path->source, start, BURST_HERTZ, 0.15);
  apply_row (path, start + NS (4200), US (1), HOLD | ALL_GATES);
  generator_sine (path->source, start + NS (5600), BURST_HERTZ, 0.3);
  apply_row (path, start + US (6), US (1), row);
  apply_row (path, start + US (8), US (3), HOLD | S1);
  generator_sine (path->source, start + US (9), BURST_HERTZ, 0);
}

static void
judge_trial (Path *path, SimTime start, int mode, int row)
{
  bool holds = (row & HOLD) != 0, forbidden = !holds && (row & S1) != 0 && (row & S3) != 0;
  bool views = !holds && (row & S2) != 0, discharges = !holds && (row & S4) != 0;
  int latched = !holds && (row & (TRACK_FOLLOW | SEEK)) != 0 ? row & (TRACK_FOLLOW | SEEK) : mode;
  double before[4], after[4];

  read_scaps (path, start + NS (5800), before);
  guint64 reports = bench_reports (path->bench, NULL);
  read_scaps (path, start + NS (7400), after);
  g_assert_cmpint (bench_reports (path->bench, NULL) > reports, ==, forbidden);
  double droop = path_volts_at (path, "SCAP1", start + NS (9800));
  droop -= path_volts_at (path, "SCAP1", start + NS (10800));
  if (forbidden)
    return;
  g_assert_cmpint (droop > 0.01, ==, latched == SEEK);
  for (int i = 0; i < 4; i++)
    if (views) {
      Span span = span_of (path, scaps[i], start + NS (6500), start + NS (6900));
      SimTime rise = path_crossing (path, scaps[i], span.middle, EDGE_RISE, start + NS (6400));
      g_assert_cmpfloat (span.swing, >, 0.02);
      assert_between (path_crossing (path, scaps[i], span.middle, EDGE_RISE, rise + NS (20)) - rise, NS (180),
                      NS (220));
    } else if (discharges)
      g_assert_cmpfloat (after[i], <, 0.7 * before[i]);
    else if (holds && (row >> i & 1) != 0)
      g_assert_cmpfloat (after[i], >, before[i] + 0.4);
    else
      g_assert_cmpfloat_with_epsilon (after[i], before[i], 1e-3);
}

static void
test_every_row_of_table_iv_holds (void)
{
  for (int mode = TRACK_FOLLOW; mode <= SEEK; mode += SEEK - TRACK_FOLLOW) {
    g_auto (Path) path = servo_path (mode, "");
    for (int row = 0; row < 32; row++)
      schedule_trial (&path, READY + row * TRIAL, mode, row);
    for (int row = 0; row < 32; row++)
      judge_trial (&path, READY + row * TRIAL, mode, row);
  }
}

static void
measure_burst (double peak_to_peak, double volts[4])
{
  g_auto (Path) path = servo_path (TRACK_FOLLOW, "");
  double later[4];

  generator_sine (path.source, READY - US (1), BURST_HERTZ, peak_to_peak);
  generator_sine (path.source, READY + US (5), BURST_HERTZ, 0);
  apply_row (&path, READY, US (4), HOLD | ALL_GATES);
  bench_set (path.bench, "HOLD", READY + NS (4500), LEVEL_HIGH);
  read_scaps (&path, READY + US (5), volts);
  read_scaps (&path, READY + US (15), later);
  for (int i = 0; i < 4; i++)
    assert_between ((later[i] - volts[i]) * 200e-12 / 10e-6, -0.05e-6, 0.05e-6);
}

/* Notes 13 to 19. */
static void
test_the_peak_detectors_are_linear_and_matched_and_hold (void)
{
  double at[5][4], silent[4];

  measure_burst (0, silent);
  for (int step = 0; step < 5; step++)
    measure_burst (0.125 + 0.0625 * step, at[step]);
  for (int i = 0; i < 4; i++) {
    double slope = (at[4][i] - at[0][i]) / 0.25;
    assert_between (slope, 4.6, 7.8);
    assert_within ((at[3][i] - at[1][i]) / 0.125, slope, 0.01);
    assert_between ((at[0][i] - 0.125 * slope) / 5, 0.01, 0.014);
    assert_between (silent[i] / 5, 0.01, 0.014);
    g_assert_cmpfloat_with_epsilon (at[2][i], at[2][i ^ 1], 0.025);
  }
}

typedef struct {
  SimTime charge, discharge;
} ServoTimes;

/* Each to 90% of the way. */
static ServoTimes
servo_times (int mode, int picofarads, int channel, SimTime phase)
{
  g_auto (Path) path = servo_path (mode, "");
  SimTime gate = READY + phase, dump = READY + US (5);

  bench_param (path.bench, holders[channel], "value", "%dpF", picofarads);
  generator_sine (path.source, READY - US (1), BURST_HERTZ, 0.25);
  apply_row (&path, gate, US (4), HOLD | 1 << channel);
  apply_row (&path, dump, US (20), DISCHARGE);
  double empty = path_volts_at (&path, scaps[channel], gate), full = path_volts_at (&path, scaps[channel], dump);
  path_run (&path, dump + US (10));
  bench_finish (path.bench);
  return (ServoTimes){ path_crossing (&path, scaps[channel], empty + 0.9 * (full - empty), EDGE_RISE, gate) - gate,
                       path_crossing (&path, scaps[channel], empty + 0.1 * (full - empty), EDGE_FALL, dump)
                         - dump };
}

static void
test_charge_and_discharge_times_grow_with_the_capacitor (void)
{
  for (int i = 0; i < 4; i++) {
    ServoTimes usual = servo_times (TRACK_FOLLOW, 200, i, i * NS (25));
    ServoTimes slow = servo_times (TRACK_FOLLOW, 400, i, i * NS (25));
    g_test_message ("%.0f ns and %.2f µs", (double) usual.charge / NS (1), (double) usual.discharge / US (1));
    assert_between (usual.charge, NS (200), NS (430));
    assert_between (usual.discharge, NS (2700), NS (4500));
    g_assert_cmpint (slow.charge, >, usual.charge * 3 / 2);
    assert_within (slow.discharge, 2 * usual.discharge, 0.1);
  }
}

/* Notes 5 and 6, with a resistor to draw the milliamp, and a steady level at CHAN. */
static void
test_the_gates_open_and_close_in_time (void)
{
  for (int trial = 0; trial < 12; trial++) {
    int i = trial % 4;
    g_auto (Path) path = servo_path (TRACK_FOLLOW, holders[i]);
    bench_corner (path.bench, (Corner) (trial / 4));
    SimTime open = READY + i * NS (17), close = open + US (1);
    path_add (&path, "LOAD", "resistor", 1500, scaps[i], "GND");
    generator_tone (path.source, READY - US (1), (Tone){ .offset = 0.2 });
    apply_row (&path, open, close - open, HOLD | 1 << i);
    double off = path_volts_at (&path, scaps[i], open), on = path_volts_at (&path, scaps[i], close);
    path_run (&path, close + US (1));
    bench_finish (path.bench);
    SimTime opening = path_crossing (&path, scaps[i], off + 0.1, EDGE_RISE, open) - open;
    SimTime closing = path_crossing (&path, scaps[i], on - 0.1, EDGE_FALL, close) - close;
    g_test_message ("on in %.1f ns, off in %.1f ns", (double) opening / NS (1), (double) closing / NS (1));
    assert_between (opening, 1, NS (40));
    assert_between (closing, 1, NS (45));
  }
}

static void
test_seek_mode_charges_faster_and_pulls_down (void)
{
  g_auto (Path) path = servo_path (SEEK, "");

  g_assert_cmpint (servo_times (SEEK, 200, 0, 0).charge, <, servo_times (TRACK_FOLLOW, 200, 0, 0).charge);
  for (int i = 0; i < 4; i++) {
    path_force (&path, holders[i], 3);
    apply_row (&path, READY + i * US (2), US (1), HOLD | 1 << i);
  }
  for (int i = 0; i < 4; i++) {
    SimTime gate = READY + i * US (2);
    assert_between (-path_current (&path, scaps[i], gate + NS (200), gate + NS (900)), 5e-6, 12e-6);
    assert_between (path_current (&path, scaps[i], gate + NS (1200), gate + NS (1900)), -0.05e-6, 0.05e-6);
  }
}

static double
lift_by_spike (int mode)
{
  g_auto (Path) path = servo_path (mode, "");
  SimTime crest = READY + US (3) + NS (50);

  generator_sine (path.source, READY - US (1), BURST_HERTZ, 0.25);
  generator_bump (path.source, BUMP_GAUSSIAN, crest, NS (15), 0.15);
  apply_row (&path, READY, US (4), HOLD | S1);
  double before = path_volts_at (&path, "SCAP1", crest - NS (200));
  return path_volts_at (&path, "SCAP1", crest + NS (200)) - before;
}

static void
test_a_spike_lifts_track_follow_less (void)
{
  assert_between (lift_by_spike (TRACK_FOLLOW), 0.01, 0.8 * lift_by_spike (SEEK));
}

/* Both amplifiers' outputs, less VDIFF, with opposite differences forced on them. */
static void
measure_differences (double difference, double vdiff, double out[2])
{
  g_auto (Path) path = path_new (FEED_CHAN, "");

  for (int i = 0; i < 4; i++)
    path_force (&path, holders[i], 2.5 + (i == 1 || i == 2 ? difference : -difference) / 2);
  bench_param (path.bench, "EDIFF", "voltage", "%gV", vdiff);
  path_load (&path);
  out[0] = path_volts_at (&path, "DIFAMP1", READY) - vdiff;
  out[1] = path_volts_at (&path, "DIFAMP2", READY) - vdiff;
}

static void
test_the_difference_amplifiers_halve_about_vdiff_and_clip (void)
{
  double out[2], further[2];

  for (int tenths = 20; tenths <= 25; tenths += 5) {
    measure_differences (0, tenths / 10.0, out);
    assert_between (MAX (fabs (out[0]), fabs (out[1])), 0, 0.012);
    measure_differences (1, tenths / 10.0, further);
    assert_between (further[0] - out[0], 0.45, 0.5);
    assert_between (out[1] - further[1], 0.45, 0.5);
  }
  for (int high = 0; high < 2; high++) {
    measure_differences (high == 0 ? 4 : -4, 2.5, out);
    measure_differences (high == 0 ? 4.8 : -4.8, 2.5, further);
    g_assert_cmpfloat (2.5 + out[high], >=, 3.2);
    g_assert_cmpfloat (2.5 + out[1 - high], <=, 1.4);
    g_assert_cmpfloat_with_epsilon (further[0], out[0], 0.01);
    g_assert_cmpfloat_with_epsilon (further[1], out[1], 0.01);
  }
}

/* The head crosses two tracks, over which each burst waxes and wanes once. */
static void
test_quadrature_bursts_give_two_position_signals (void)
{
  enum { N_PLACES = 12 };

  static const double strongest_at[] = { G_PI, 0, 1.5 * G_PI, 0.5 * G_PI };
  const SimTime sector = US (16);
  g_auto (Path) path = servo_path (TRACK_FOLLOW, "");
  double height = 0;

  for (int place = 0; place < N_PLACES; place++) {
    for (int i = 0; i < 4; i++) {
      SimTime start = READY + place * sector + i * US (2);
      generator_sine (path.source, start, BURST_HERTZ,
                      0.25 + 0.1 * cos (2 * G_PI * place / N_PLACES - strongest_at[i]));
      apply_row (&path, start + NS (200), NS (1600), HOLD | 1 << i);
    }
    apply_row (&path, READY + place * sector + US (9), US (6), DISCHARGE);
  }
  for (int place = 0; place < N_PLACES; place++) {
    SimTime time = READY + place * sector + NS (8500);
    double first = path_volts_at (&path, "DIFAMP1", time) - 2.5,
           second = path_volts_at (&path, "DIFAMP2", time) - 2.5;
    height = place == 0 ? first : height;
    g_assert_cmpfloat_with_epsilon (first, height * cos (2 * G_PI * place / N_PLACES), 0.02);
    g_assert_cmpfloat_with_epsilon (second, height * sin (2 * G_PI * place / N_PLACES), 0.02);
  }
  assert_between (height, 0.2 * 4.6 * 0.45, 0.2 * 7.8 * 0.5);
}

static void
test_view_mode_shows_the_differentiator_and_both_comparators (void)
{
  g_auto (Path) path = path_in_view (1e6, 0.5);
  SimTime faster = READY + US (3), weaker = READY + US (6);

  generator_sine (path.source, faster, 2e6, 0.5);
  generator_sine (path.source, weaker, 2e6, 0.1);
  path_load (&path);
  path_run (&path, weaker + US (3));
  bench_finish (path.bench);

  /* A derivative doubles with the frequency, and passes its middle as long after a peak at any frequency. */
  double swing = span_of (&path, "SCAP1", READY, READY + US (1)).swing;
  assert_within (span_of (&path, "SCAP2", READY, READY + US (1)).swing, swing, 0.05);
  assert_within (span_of (&path, "SCAP1", faster + US (1), faster + US (2)).swing, 2 * swing, 0.05);
  SimTime level = viewed_edge (&path, "SCAP1", EDGE_FALL, READY);
  SimTime delay = (level - READY - NS (250) + US (1)) % NS (500);
  assert_near ((viewed_edge (&path, "SCAP1", EDGE_FALL, faster + US (1)) - READY - NS (125)) % NS (250), delay,
               NS (5));
  assert_between (viewed_edge (&path, "SCAP2", EDGE_RISE, READY) - level, -NS (10), NS (10));
  assert_between (MIN (viewed_edge (&path, "SCAP3", EDGE_RISE, level - NS (100)),
                       viewed_edge (&path, "SCAP3", EDGE_FALL, level - NS (100)))
                    - level,
                  -NS (50), NS (50));

  /* Under the threshold the qualifier stops, and the zero-cross detector goes on. */
  g_assert_cmpfloat (span_of (&path, "SCAP4", READY, READY + US (1)).swing, >, 0.2);
  g_assert_cmpfloat (span_of (&path, "SCAP4", weaker + US (1), weaker + US (2)).swing, <, 0.01);
  g_assert_cmpfloat (span_of (&path, "SCAP3", weaker + US (1), weaker + US (2)).swing, >, 0.2);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("dp84910/DP-27", test_each_peak_gives_one_pulse_at_any_amplitude);
  ADD_TEST ("dp84910/DP-27", test_the_pulse_keeps_its_width_at_every_corner);
  ADD_TEST ("dp84910", halving_the_sample_step_moves_no_pulse);
  ADD_TEST ("dp84910/DP-28", test_the_difc_network_sets_the_lag);
  ADD_TEST ("dp84910/DP-29", test_only_alternate_peaks_over_the_threshold_count);
  ADD_TEST ("dp84910/DP-30", test_the_register_and_sethysd_set_the_data_threshold);
  ADD_TEST ("dp84910/DP-31", test_sethyss_alone_sets_the_servo_threshold);
  ADD_TEST ("dp84910/DP-32", test_the_gate_channel_has_four_delays);
  ADD_TEST ("dp84910/DP-33", test_pulses_pair_only_when_the_signal_is_lopsided);
  ADD_TEST ("dp84910/DP-34", test_every_row_of_table_iv_holds);
  ADD_TEST ("dp84910/DP-35", test_the_peak_detectors_are_linear_and_matched_and_hold);
  ADD_TEST ("dp84910/DP-36", test_charge_and_discharge_times_grow_with_the_capacitor);
  ADD_TEST ("dp84910/DP-36", test_the_gates_open_and_close_in_time);
  ADD_TEST ("dp84910/DP-37", test_seek_mode_charges_faster_and_pulls_down);
  ADD_TEST ("dp84910/DP-37", test_a_spike_lifts_track_follow_less);
  ADD_TEST ("dp84910/DP-38", test_the_difference_amplifiers_halve_about_vdiff_and_clip);
  ADD_TEST ("dp84910/DP-38", test_quadrature_bursts_give_two_position_signals);
  ADD_TEST ("dp84910/DP-39", test_view_mode_shows_the_differentiator_and_both_comparators);
  return g_test_run ();
}
