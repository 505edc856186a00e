/* What the DP84910's signal path promises beyond its data sheet: accuracy, and a word for each fault. */
#include "parts/chips/dp84910/filter.h"
#include "support/dp84910-rig.h"

#include <math.h>

static double complex
analog_gain (const DpFilterResponse *response, double hertz)
{
  double radians = 2 * G_PI * hertz;
  double complex gain = response->gain * (1 + pow (radians / response->zero, 2));

  for (int i = 0; i < DP_FILTER_POLES; i++)
    gain /= 1 - I * radians / response->poles[i];
  return gain;
}

/* In blocks of every length up to 40, so that whole vectors and the samples left over both count. */
static void
run_in_pieces (DpFilter *filter, int count, float *volts)
{
  for (int done = 0, piece = 1; done < count; done += piece, piece = piece % 40 + 1)
    dp_filter_run (filter, MIN (piece, count - done), volts + done);
}

static void
assert_matches_analog (const DpFilterSetting *setting)
{
  enum { LENGTH = 2048 };

  DpFilterResponse response = dp_filter_response (setting);
  DpFilter filter = { 0 };
  float impulse[LENGTH] = { 1 };

  dp_filter_tune (&filter, setting, NS (2));
  run_in_pieces (&filter, LENGTH, impulse);
  assert_near (20 * log10 (cabs (analog_gain (&response, response.cutoff_hertz)) / response.gain), -3.01, 0.03);
  for (int halves = 0; halves <= 6; halves++) {
    double hertz = halves * response.cutoff_hertz / 2;
    double complex gain = 0, turn = cexp (-2 * G_PI * I * hertz * 2e-9);
    for (int n = LENGTH - 1; n >= 0; n--)
      gain = gain * turn + impulse[n];
    assert_near (20 * log10 (cabs (gain / analog_gain (&response, hertz))), 0, 0.1);
    assert_near (carg (gain / analog_gain (&response, hertz)), 0, 0.01);
  }
}

static void
test_filter_matches_its_transfer_function (void)
{
  static const int codes[] = { 0, 64, 127 };

  for (int row = 0; row < 16; row++)
    for (size_t i = 0; i < G_N_ELEMENTS (codes); i++)
      assert_matches_analog (&(DpFilterSetting){ 16e6, codes[i], row % 8, row >= 8 });
}

static void
test_retuning_makes_no_step (void)
{
  enum { HALF = 400 };

  static const DpFilterSetting settings[] = { { 16e6, 98, 0, false }, { 16e6, 40, 7, true } };
  float volts[2 * HALF];

  for (int from = 0; from < 2; from++) {
    DpFilter filter = { 0 };
    for (int n = 0; n < 2 * HALF; n++)
      volts[n] = sinf (0.05f * (float) n);
    dp_filter_tune (&filter, &settings[from], NS (2));
    dp_filter_run (&filter, HALF, volts);
    dp_filter_tune (&filter, &settings[1 - from], NS (2));
    dp_filter_run (&filter, HALF, volts + HALF);
    for (int n = 1; n < 2 * HALF; n++)
      assert_near (volts[n], volts[n - 1], 0.25);
  }
}

static Bench *
board_with_sine (const char *without)
{
  Bench *bench = channel_board (without);

  bench_part (bench, "SINE", "sine-source", "frequency=5.3MHz", "amplitude=50mV", NULL);
  bench_net (bench, "IN1", "SINE.OUT1");
  bench_net (bench, "IN2", "SINE.OUT2");
  return bench;
}

static void
load_detector (Bench *bench, SimTime time, bool on)
{
  ChannelFields fields = channel_power_on_fields ();

  fields.pd_pwr_dn = !on;
  fields.erd = 1;
  channel_load (bench, time, &fields);
}

static void
test_each_missing_part_is_named_once (void)
{
  static const struct {
    const char *without, *pin;
  } faults[] = {
    { "CFIN1 CFIN2", "U.FIN1" }, { "CFIN2", "U.FIN2" },    { "CCHAN1 CCHAN2", "U.CHAN1" },
    { "CIN2", "U.AMPIN2" },      { "CAGCD", "U.VAGCIND" }, { "CDIS", "U.DISCAP" },
    { "CTUNE", "U.FCPO_VCOI" },  { "XTAL", "U.XTLIN" },    { "EREF", "U.VREF" },
    { "CIN1 CIN2", "U.AMPIN1" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (faults); i++) {
    g_autoptr (Bench) bench = board_with_sine (faults[i].without);
    load_detector (bench, US (1), true);
    bench_run (bench, US (20));
    bench_finish (bench);
    g_test_message ("without %s", faults[i].without);
    g_assert_nonnull (bench_report (bench, DIAGNOSTIC_WIRING, faults[i].pin));
    g_assert_cmpuint (bench_reports (bench, NULL), ==, 1);
    g_assert_true (isfinite (bench_volts (bench, "VAGCIND")));
  }
}

static void
test_link_without_capacitor_is_named (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "U", "dp84910", NULL);
  bench_part (bench, "SINE", "sine-source", NULL);
  bench_net (bench, "IN1", "SINE.OUT1 U.AMPIN1");
  bench_net (bench, "IN2", "SINE.OUT2 U.AMPIN2");
  bench_net (bench, "LINK", "U.AMPOUT1 U.FIN1");
  bench_net (bench, "CRL_S", "U.CRL_S");
  bench_net (bench, "CRD", "U.CRD");
  bench_net (bench, "CRC", "U.CRC");
  bench_set (bench, "CRL_S", 0, LEVEL_HIGH);
  load_detector (bench, US (1), true);
  bench_run (bench, US (10));
  g_assert_nonnull (bench_report (bench, DIAGNOSTIC_WIRING, "U.FIN1"));
}

static void
test_detector_that_is_never_on_is_named (void)
{
  for (int loaded = 0; loaded < 2; loaded++) {
    g_autoptr (Bench) bench = board_with_sine ("");
    if (loaded)
      load_detector (bench, US (1), false);
    bench_run (bench, US (loaded ? 150 : 10));
    bench_finish (bench);
    g_assert_nonnull (bench_report (bench, DIAGNOSTIC_FORBIDDEN, "U.AMPIN1"));
    g_assert_cmpuint (bench_reports (bench, NULL), ==, 1);
  }
}

static void
test_idling_is_a_fault_only_in_a_read (void)
{
  g_autoptr (Bench) bench = board_with_sine ("");

  load_detector (bench, US (10), true);
  bench_set (bench, "IDLE_SERVO", US (20), LEVEL_HIGH);
  bench_set (bench, "RG", US (30), LEVEL_HIGH);
  bench_run (bench, US (29));
  g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
  bench_run (bench, US (40));
  g_assert_cmpuint (bench_reports (bench, "U.AMPIN1"), ==, 1);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("dp84910", test_filter_matches_its_transfer_function);
  ADD_TEST ("dp84910", test_retuning_makes_no_step);
  ADD_TEST ("dp84910", test_each_missing_part_is_named_once);
  ADD_TEST ("dp84910", test_link_without_capacitor_is_named);
  ADD_TEST ("dp84910", test_detector_that_is_never_on_is_named);
  ADD_TEST ("dp84910", test_idling_is_a_fault_only_in_a_read);
  return g_test_run ();
}
