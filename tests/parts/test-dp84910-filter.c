/* The DP84910's filter against its data sheet and against ngspice, from FIN to FOUT. */
#include "support/dp84910-path.h"

typedef struct {
  double slope, offset, step_slope, step_offset; /* tables Va and Vc */
  double peaking, megahertz;                     /* tables VI and VII */
} Row;

/* By field, and then by EQ. */
static const Row rows[2][8] = {
  {
    { 3.4594, -8.7398, 0.026331, -0.086751, 8.13, 28.52 },
    { 3.2147, -7.3136, 0.024363, -0.074151, 6.22, 27.12 },
    { 3.0278, -6.4295, 0.022887, -0.066185, 5.25, 25.84 },
    { 2.8403, -5.6269, 0.021422, -0.059365, 4.04, 24.55 },
    { 2.6678, -4.8513, 0.020077, -0.052433, 3.00, 23.37 },
    { 2.4876, -4.3786, 0.018727, -0.048455, 1.93, 21.96 },
    { 2.3675, -4.4670, 0.017828, -0.048271, 1.16, 20.60 },
    { 2.1751, -4.8720, 0.016450, -0.051574, 0.40, 18.23 },
  },
  {
    { 2.7258, -4.9201, 0.020475, -0.053289, 3.62, 22.78 },
    { 2.6334, -5.1666, 0.019883, -0.055912, 2.47, 21.59 },
    { 2.4648, -4.5824, 0.018543, -0.049550, 1.76, 20.26 },
    { 2.3386, -5.1777, 0.017666, -0.054288, 0.95, 18.46 },
    { 2.1728, -5.5646, 0.016692, -0.059598, 0.32, 16.54 },
    { 1.8836, -5.0496, 0.014272, -0.050838, 0.00, 14.50 },
    { 1.2651, -0.5037, 0.009182, -0.010845, 0.00, 10.89 },
    { 1.0368, 0.4774, 0.007341, -0.000213, 0.00, 10.00 },
  },
};

/* The seven-pole 0.05° equiripple low-pass, for a cutoff of 1 rad/s: a real pole, and one of each pair. */
static const double complex poles[] = { -0.86133, -0.84248 + 0.77927 * I, -0.77102 + 1.53523 * I,
                                        -0.57279 + 2.24550 * I };

typedef struct {
  bool servo;
  int eq, code;
} Setting;

static double
tabled_cutoff (Setting setting, double xtlin_mhz)
{
  const Row *row = &rows[setting.servo][setting.eq];

  return 1e6
         * (row->slope * xtlin_mhz + row->offset - setting.code * (row->step_slope * xtlin_mhz + row->step_offset));
}

/* A network analyser. A sweep of sines takes long, so most tests send one narrow pulse for each setting and divide
 * the spectra. The test of the filter's shape shows that the two ways agree. */

#define TUNED US (50)
#define RINGING NS (2500)
#define SLOT (2 * US (1) + RINGING)

typedef struct {
  Path path;
  Scope *in, *out;
  int n_slots;
} Analyser;

typedef struct {
  const Analyser *analyser;
  SimTime start;
} Response;

static void
analyser_clear (Analyser *self)
{
  path_clear (&self->path);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Analyser, analyser_clear)

static Analyser
analyser_new (const char *without)
{
  Analyser self = { .path = path_new (FEED_FIN, without) };

  self.in = scope_new (self.path.bench, "FIN1 FIN2");
  self.out = scope_new (self.path.bench, "FOUT1 FOUT2");
  self.path.fields.servo = 1;
  path_load (&self.path);
  return self;
}

/* The other field's EQ is made to differ. It is in force 2 µs later. */
static void
set_filter (Analyser *self, SimTime time, Setting setting)
{
  ChannelFields *fields = &self->path.fields;

  fields->filter = setting.code;
  fields->eq = setting.servo ? 7 - setting.eq : setting.eq;
  fields->servo_eq = setting.servo ? setting.eq : 7 - setting.eq;
  channel_load_bank (self->path.bench, time, fields, BANK_FILTER);
  channel_load_bank (self->path.bench, time + US (1), fields, BANK_MODES);
  bench_set (self->path.bench, "SFIELD", time, level_of (setting.servo));
}

static Response
ping_at (Analyser *self, SimTime start)
{
  generator_bump (self->path.source, BUMP_GAUSSIAN, start + NS (50), NS (8), 0.2);
  return (Response){ self, start };
}

static Response
ping (Analyser *self, Setting setting)
{
  SimTime slot = TUNED + self->n_slots++ * SLOT;

  set_filter (self, slot, setting);
  return ping_at (self, slot + US (2));
}

static void
analyser_run (Analyser *self)
{
  path_run (&self->path, TUNED + self->n_slots * SLOT);
}

static double complex
transfer (Response response, double hertz)
{
  return scope_spectrum (response.analyser->out, hertz, response.start, response.start + RINGING)
         / scope_spectrum (response.analyser->in, hertz, response.start, response.start + NS (100));
}

static double
gain (Response response, double hertz)
{
  return cabs (transfer (response, hertz));
}

static double
cutoff (Response response)
{
  double half_power = gain (response, 0) / G_SQRT2, low = 1e6, high = 80e6;

  while (high / low > 1.0002) {
    double middle = sqrt (low * high);
    *(gain (response, middle) > half_power ? &low : &high) = middle;
  }
  return low;
}

/* Gives the ratio of two scopes' sines, once the sine has run for 3 µs. */
static double complex
sine_transfer (Path *path, const Scope *in, const Scope *out, double hertz, SimTime *now)
{
  SimTime steady = *now + US (3), end = steady + time_from_seconds (4 / hertz);

  generator_sine (path->source, *now, hertz, 0.1);
  path_run (path, end);
  *now = end + SCOPE_LAG;
  return scope_phasor (out, hertz, steady) / scope_phasor (in, hertz, steady);
}

static double
prototype_gain (double omega)
{
  double product = cabs (poles[0]) / cabs (I * omega - poles[0]);

  for (size_t i = 1; i < G_N_ELEMENTS (poles); i++)
    product *= cabs (poles[i] * poles[i]) / cabs ((I * omega - poles[i]) * (I * omega - conj (poles[i])));
  return product;
}

static void
test_unboosted_it_is_the_equiripple_prototype (void)
{
  const Setting plain = { .servo = true, .eq = 7, .code = 60 };
  g_auto (Analyser) analyser = analyser_new ("");
  Response response = ping (&analyser, plain);
  SimTime now = TUNED + SLOT + SCOPE_LAG;

  analyser_run (&analyser);
  for (int quarters = 1; quarters <= 12; quarters++) {
    double hertz = tabled_cutoff (plain, 16) * quarters / 4;
    double swept = cabs (sine_transfer (&analyser.path, analyser.in, analyser.out, hertz, &now));
    g_assert_cmpfloat_with_epsilon (decibels (swept / gain (response, 0)),
                                    decibels (prototype_gain (quarters / 4.0)), 0.5);
    g_assert_cmpfloat_with_epsilon (decibels (swept), decibels (gain (response, hertz)), 0.02);
  }
}

static double
assert_cutoffs_at (int xtlin_mhz)
{
  static const int codes[] = { 0, 64, 98, 111 };
  g_auto (Analyser) analyser = analyser_new ("");
  Response responses[16][4];
  double worst = 0;

  bench_param (analyser.path.bench, "XTAL", "frequency", "%dMHz", xtlin_mhz);
  for (int row = 0; row < 16; row++)
    for (int i = 0; i < 4; i++)
      responses[row][i] = ping (&analyser, (Setting){ row / 8, row % 8, codes[i] });
  analyser_run (&analyser);
  for (int row = 0; row < 16; row++) {
    double measured[4], tabled[4];
    for (int i = 0; i < 4; i++) {
      measured[i] = cutoff (responses[row][i]);
      tabled[i] = tabled_cutoff ((Setting){ row / 8, row % 8, codes[i] }, xtlin_mhz);
      worst = MAX (worst, fabs (measured[i] / tabled[i] - 1));
      assert_within (measured[i], tabled[i], 0.03);
      if (i > 0)
        assert_within (measured[i] - measured[i - 1], tabled[i] - tabled[i - 1], 0.03);
    }
  }
  return worst;
}

static void
test_every_row_of_table_v_holds (void)
{
  static const int megahertz[] = { 10, 16, 20 };

  for (size_t i = 0; i < G_N_ELEMENTS (megahertz); i++)
    g_test_message ("at %d MHz, within %.2f%%", megahertz[i], 100 * assert_cutoffs_at (megahertz[i]));
}

static void
test_each_higher_code_lowers_the_cutoff (void)
{
  g_auto (Analyser) analyser = analyser_new ("");
  Response responses[128];
  double last = INFINITY;

  for (int code = 0; code < 128; code++)
    responses[code] = ping (&analyser, (Setting){ .eq = 7, .code = code });
  analyser_run (&analyser);
  for (int code = 0; code < 128; code++) {
    double hertz = cutoff (responses[code]);
    g_assert_cmpfloat (hertz, <, last);
    last = hertz;
  }
}

/* Data and then servo, each at least and then most boost. */
static void
ping_extremes (Analyser *analyser, Response responses[4])
{
  for (int i = 0; i < 4; i++)
    responses[i] = ping (analyser, (Setting){ i / 2, i % 2 == 0 ? 7 : 0, 98 });
  analyser_run (analyser);
}

static void
test_the_ac_table_bandwidths_hold (void)
{
  static const double hertz[] = { 9.19e6, 13.8e6, 5.58e6, 11.81e6 };
  g_auto (Analyser) analyser = analyser_new ("");
  Response responses[4];

  ping_extremes (&analyser, responses);
  for (int i = 0; i < 4; i++)
    assert_within (cutoff (responses[i]), hertz[i], 0.03);
}

static void
test_every_row_of_tables_vi_and_vii_holds (void)
{
  g_auto (Analyser) analyser = analyser_new ("");
  Response responses[16];

  for (int row = 0; row < 16; row++)
    responses[row] = ping (&analyser, (Setting){ row / 8, row % 8, 60 });
  analyser_run (&analyser);
  for (int row = 0; row < 16; row++) {
    double most = 0;
    for (int i = 0; i < 50; i++)
      most = MAX (most, gain (responses[row], i * 0.5e6));
    g_assert_cmpfloat_with_epsilon (decibels (most / gain (responses[row], 0)), rows[row / 8][row % 8].peaking,
                                    0.3);
    assert_within (cutoff (responses[row]), rows[row / 8][row % 8].megahertz * 1e6, 0.1);
  }
}

/* A 10 MHz cutoff is code 94 by table Va, and code 60 with no boost at all. */
static void
test_group_delay_is_flat_at_any_boost (void)
{
  static const Setting settings[] = { { false, 7, 94 }, { false, 0, 94 }, { true, 7, 60 }, { false, 0, 60 } };
  g_auto (Analyser) analyser = analyser_new ("");
  Response responses[G_N_ELEMENTS (settings)];

  for (size_t i = 0; i < G_N_ELEMENTS (settings); i++)
    responses[i] = ping (&analyser, settings[i]);
  analyser_run (&analyser);
  for (size_t i = 0; i < G_N_ELEMENTS (settings); i++) {
    double least = INFINITY, most = 0;
    for (int j = 10; j <= 40; j++) {
      double hertz = j * 0.25e6;
      double delay =
        carg (transfer (responses[i], hertz - 5e4) / transfer (responses[i], hertz + 5e4)) / (2e5 * G_PI);
      least = MIN (least, delay);
      most = MAX (most, delay);
    }
    g_test_message ("%.2f to %.2f ns", least * 1e9, most * 1e9);
    assert_between ((most - least) / 2, 0, 1e-9);
  }
}

/* When the pulse that peaks at `peak` is down to a fraction of its height, on the side that `step` leads to. */
static SimTime
flank (const Scope *scope, SimTime peak, double fraction, SimTime step)
{
  SimTime time = peak;

  while (scope_at (scope, time) / scope_at (scope, peak) > fraction)
    time += step;
  return time;
}

static void
test_boost_slims_a_pulse_and_leaves_it_symmetric (void)
{
  const SimTime fine = NS (1) / 20;
  SimTime widths[2];

  for (int boosted = 0; boosted < 2; boosted++) {
    g_auto (Analyser) analyser = analyser_new ("");
    set_filter (&analyser, LOAD_TIME + US (1), (Setting){ .eq = boosted ? 0 : 7, .code = 60 });
    generator_bump (analyser.path.source, BUMP_LORENTZIAN, TUNED, NS (80), 0.1);
    path_run (&analyser.path, TUNED + US (1));
    SimTime peak = scope_peak_time (analyser.out, TUNED, TUNED + NS (500));
    SimTime top = (flank (analyser.out, peak, 0.95, -fine) + flank (analyser.out, peak, 0.95, fine)) / 2;
    SimTime before = top - flank (analyser.out, peak, 0.5, -fine),
            after = flank (analyser.out, peak, 0.5, fine) - top;
    assert_within (before, after, 0.03);
    widths[boosted] = before + after;
  }
  g_assert_cmpint (widths[1], <, widths[0] * 4 / 5);
}

static void
test_low_frequency_gain_falls_with_boost (void)
{
  static const double limits[][2] = { { 0.85, 1.55 }, { 0.4, 1.0 }, { 1.1, 1.95 }, { 0.7, 1.3 } };
  g_auto (Analyser) analyser = analyser_new ("");
  Response responses[4];

  ping_extremes (&analyser, responses);
  for (int i = 0; i < 4; i++)
    assert_between (gain (responses[i], 100e3), limits[i][0], limits[i][1]);
  g_assert_cmpfloat (gain (responses[1], 100e3), <, gain (responses[0], 100e3));
  g_assert_cmpfloat (gain (responses[3], 100e3), <, gain (responses[2], 100e3));
}

static void
test_sfield_takes_the_servo_eq_only_if_enabled (void)
{
  const Setting data = { false, 0, 98 }, servo = { true, 7, 98 };
  g_auto (Analyser) analyser = analyser_new ("");
  Response responses[4];

  for (int i = 0; i < 4; i++) {
    analyser.path.fields.servo = i / 2;
    responses[i] = ping (&analyser, i % 2 != 0 ? servo : data);
  }
  analyser_run (&analyser);
  for (int i = 0; i < 4; i++)
    assert_within (cutoff (responses[i]), tabled_cutoff (i == 3 ? servo : data, 16), 0.03);
}

/* Tables Va and Vc differ even for the same EQ code. */
static void
test_sfield_changes_the_filter_when_both_eqs_are_alike (void)
{
  g_auto (Analyser) analyser = analyser_new ("");
  Response responses[3];

  analyser.path.fields.filter = 98;
  analyser.path.fields.eq = analyser.path.fields.servo_eq = 7;
  channel_load (analyser.path.bench, LOAD_TIME + US (1), &analyser.path.fields);
  bench_pulse (analyser.path.bench, "SFIELD", TUNED + SLOT, SLOT, LEVEL_HIGH);
  for (int i = 0; i < 3; i++)
    responses[i] = ping_at (&analyser, TUNED + analyser.n_slots++ * SLOT + NS (500));
  analyser_run (&analyser);
  for (int i = 0; i < 3; i++)
    assert_within (cutoff (responses[i]), i == 1 ? 5.58e6 : 9.19e6, 0.03);
}

static void
test_the_eq_switches_in_mid_signal (void)
{
  g_auto (Analyser) analyser = analyser_new ("");
  const SimTime field = US (4), first = TUNED + NS (70);
  double swings[2];

  set_filter (&analyser, LOAD_TIME + US (1), (Setting){ false, 0, 98 });
  bench_pulse (analyser.path.bench, "SFIELD", first, field, LEVEL_HIGH);
  generator_sine (analyser.path.source, TUNED - field, 2.5e6, 0.1);
  path_run (&analyser.path, first + 2 * field);
  for (int i = 0; i < 2; i++) {
    SimTime start = first + i * field;
    swings[i] = scope_peak_to_peak (analyser.out, start + US (3), start + field);
    for (SimTime time = start + NS (500); time < start + US (1); time += NS (10))
      g_assert_cmpfloat_with_epsilon (scope_at (analyser.out, time), scope_at (analyser.out, time + US (2)),
                                      0.01 * swings[i]);
  }
  g_assert_cmpfloat (swings[0], >, 1.5 * swings[1]);
}

/* XTLIN is 16 MHz until TUNED. */
static Analyser
analyser_with_xtlin_step (double megahertz)
{
  Analyser self = analyser_new ("XTAL");

  bench_clock (self.path.bench, "XTLIN", 0, 62500, (int) (TUNED / 62500));
  bench_clock (self.path.bench, "XTLIN", TUNED, 1e6 / megahertz, (int) (100 * megahertz));
  set_filter (&self, LOAD_TIME + US (1), (Setting){ false, 7, 98 });
  return self;
}

/* The volts of lock before and after the step. */
static void
measure_lock (double megahertz, double *before, double *after)
{
  g_auto (Analyser) analyser = analyser_with_xtlin_step (megahertz);

  *before = path_volts_at (&analyser.path, "TUNE_RC", TUNED);
  *after = path_volts_at (&analyser.path, "TUNE_RC", TUNED + US (90));
}

static void
test_the_oscillator_has_its_gain_and_the_pump_its_current (void)
{
  double before, after;
  g_auto (Analyser) stuck = analyser_with_xtlin_step (2);

  measure_lock (16.5, &before, &after);
  assert_between (0.5 / 16 / fabs (after - before), 1.4, 2.3);
  path_force (&stuck.path, "CTUNE", before);
  bench_param (stuck.path.bench, "RTUNE", "value", "1");
  assert_between (fabs (path_current (&stuck.path, "TUNE_RC", TUNED + US (10), TUNED + US (20))), 320e-6, 500e-6);
}

/* Four times the capacitor and half the resistor keep the damping and halve the natural frequency. */
static void
test_the_loop_settles_at_the_rate_of_its_rc (void)
{
  double before, after;
  SimTime taken[2];

  measure_lock (16.5, &before, &after);
  for (int slow = 0; slow < 2; slow++) {
    g_auto (Analyser) analyser = analyser_with_xtlin_step (16.5);
    SimTime time = TUNED;
    bench_param (analyser.path.bench, "CTUNE", "value", slow ? "40nF" : "10nF");
    bench_param (analyser.path.bench, "RTUNE", "value", slow ? "90" : "180");
    while (time < TUNED + US (50)
           && (path_volts_at (&analyser.path, "TUNE_RC", time) - before) / (after - before) < 0.8)
      time += NS (50);
    taken[slow] = time - TUNED;
  }
  assert_within (taken[1], 2 * taken[0], 0.2);
}

static void
test_the_cutoff_follows_xtlin_through_the_loop (void)
{
  const Setting setting = { false, 7, 98 };

  for (int slow = 0; slow < 2; slow++) {
    g_auto (Analyser) analyser = analyser_with_xtlin_step (20);
    Response earlier = ping_at (&analyser, TUNED - RINGING), later = ping_at (&analyser, TUNED + US (50));
    bench_param (analyser.path.bench, "CTUNE", "value", slow ? "10uF" : "10nF");
    bench_param (analyser.path.bench, "RTUNE", "value", slow ? "6" : "180");
    path_run (&analyser.path, later.start + RINGING);
    assert_within (cutoff (earlier), tabled_cutoff (setting, 16), 0.03);
    assert_within (cutoff (later), tabled_cutoff (setting, slow ? 16 : 20), 0.03);
  }
}

/* ngspice. */

enum { N_POINTS = 12 };

/* Compares two scopes with the node `out` of a circuit that is driven at `in`, at even steps up to `top` hertz. */
static void
assert_agrees_with_ngspice (Path *path, const Scope *in, const Scope *out, const char *circuit, double top)
{
  g_autofree char *results = scratch_path ("results.txt"), *table = NULL, *chatter = NULL, *complaints = NULL;
  g_autofree char *deck = g_strdup_printf ("check\nVin in 0 dc 0 ac 1\n%s.control\nac lin %d %g %g\n"
                                           "wrdata %s vdb(out)\nquit\n.endc\n.end\n",
                                           circuit, N_POINTS, top / N_POINTS, top, results);
  g_autofree char *file = scratch_file ("check.cir", deck, -1);
  const char *argv[] = { "ngspice", "-n", "-b", file, NULL };
  g_autoptr (GError) error = NULL;
  SimTime now = TUNED;
  double worst = 0;

  if (!g_spawn_sync (NULL, (char **) argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &chatter, &complaints, NULL,
                     NULL)) {
    path_run (path, 0);
    g_test_skip ("ngspice is not installed");
    return;
  }
  g_file_get_contents (results, &table, NULL, &error);
  g_assert_no_error (error);
  char *next = table;
  for (int i = 1; i <= N_POINTS; i++) {
    double hertz = g_ascii_strtod (next, &next), expected = g_ascii_strtod (next, &next);
    assert_within (hertz, top * i / N_POINTS, 1e-4);
    worst = MAX (worst, fabs (decibels (cabs (sine_transfer (path, in, out, hertz, &now))) - expected));
  }
  g_test_message ("within %.4f dB", worst);
  g_assert_cmpfloat (worst, <=, 0.1);
}

/* (1 - boost × s²) times the prototype, as buffered RC and RLC sections. The last section's inductor has s² times
 * its capacitor's voltage, over the square of its pole. */
static char *
filter_circuit (double base_hertz, double boost, double dc_gain)
{
  double omega = 2 * G_PI * base_hertz, farads = 1e-9;
  GString *text = g_string_new (NULL);

  g_string_printf (text, "R0 in c0 %.9g\nC0 c0 0 1n\n", 1 / (cabs (poles[0]) * omega * farads));
  for (int i = 1; i <= 3; i++) {
    double henries = 1 / (pow (cabs (poles[i]) * omega, 2) * farads);
    g_string_append_printf (text, "E%d a%d 0 c%d 0 1\n", i, i, i - 1);
    g_string_append_printf (text, "R%d a%d b%d %.9g\n", i, i, i, -2 * creal (poles[i]) * omega * henries);
    g_string_append_printf (text, "L%d b%d c%d %.9g\nC%d c%d 0 1n\n", i, i, i, henries, i, i);
  }
  g_string_append_printf (text, "Eplain plain 0 c3 0 %.9g\nEboost out plain b3 c3 %.9g\n", dc_gain,
                          -dc_gain * boost * pow (cabs (poles[3]), 2));
  return g_string_free (text, FALSE);
}

static void
the_filter_agrees_with_ngspice (void)
{
  static const struct {
    Setting setting;
    double boost, widening, dc_gain;
  } cases[] = { { { true, 7, 60 }, 0, 1, 1.77 },
                { { false, 7, 98 }, 0.473, 1.897, 1.33 },
                { { false, 0, 60 }, 2.083, 2.644, 0.6 } };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_auto (Analyser) analyser = analyser_new ("");
    double hertz = tabled_cutoff (cases[i].setting, 16);
    g_autofree char *circuit = filter_circuit (hertz / cases[i].widening, cases[i].boost, cases[i].dc_gain);
    set_filter (&analyser, LOAD_TIME + US (1), cases[i].setting);
    assert_agrees_with_ngspice (&analyser.path, analyser.in, analyser.out, circuit, 1.5 * hertz);
  }
}

/* A band-pass, loaded by CHAN's 4.7 kΩ. */
static void
a_coupling_network_agrees_with_ngspice (void)
{
  g_auto (Path) path = path_new (FEED_FIN, "CCHAN1 CCHAN2");
  Scope *fout = scope_new (path.bench, "FOUT1 FOUT2"), *chan = scope_new (path.bench, "CHAN1 CHAN2");

  path_add (&path, "R1", "resistor", 1000, "FOUT1", "PAD1");
  path_add (&path, "R2", "resistor", 1000, "FOUT2", "PAD2");
  path_add (&path, "C1", "capacitor", 33e-12, "PAD1", "CHAN1");
  path_add (&path, "C2", "capacitor", 33e-12, "PAD2", "CHAN2");
  path_add (&path, "C3", "capacitor", 10e-12, "CHAN1", "CHAN2");
  path_load (&path);
  assert_agrees_with_ngspice (&path, fout, chan, "R1 in pad 1k\nC1 pad out 33p\nC3 out 0 20p\nRin out 0 4.7k\n",
                              12e6);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("dp84910/DP-19", test_unboosted_it_is_the_equiripple_prototype);
  ADD_TEST ("dp84910/DP-20", test_every_row_of_table_v_holds);
  ADD_TEST ("dp84910/DP-20", test_each_higher_code_lowers_the_cutoff);
  ADD_TEST ("dp84910/DP-21", test_the_ac_table_bandwidths_hold);
  ADD_TEST ("dp84910/DP-22", test_every_row_of_tables_vi_and_vii_holds);
  ADD_TEST ("dp84910/DP-23", test_group_delay_is_flat_at_any_boost);
  ADD_TEST ("dp84910/DP-23", test_boost_slims_a_pulse_and_leaves_it_symmetric);
  ADD_TEST ("dp84910/DP-24", test_low_frequency_gain_falls_with_boost);
  ADD_TEST ("dp84910/DP-25", test_sfield_takes_the_servo_eq_only_if_enabled);
  ADD_TEST ("dp84910/DP-25", test_sfield_changes_the_filter_when_both_eqs_are_alike);
  ADD_TEST ("dp84910/DP-25", test_the_eq_switches_in_mid_signal);
  ADD_TEST ("dp84910/DP-26", test_the_oscillator_has_its_gain_and_the_pump_its_current);
  ADD_TEST ("dp84910/DP-26", test_the_loop_settles_at_the_rate_of_its_rc);
  ADD_TEST ("dp84910/DP-26", test_the_cutoff_follows_xtlin_through_the_loop);
  ADD_TEST ("dp84910", the_filter_agrees_with_ngspice);
  ADD_TEST ("dp84910", a_coupling_network_agrees_with_ngspice);
  return g_test_run ();
}
