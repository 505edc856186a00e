/* The WD10C20's pump and VCO, and the dynamics of the loop that they make with the filter. */
#include "support/wd10c20-rig.h"

#include <complex.h>

/* Pulses of a sync field that come in frequency lock, and in phase-only mode. */
enum { ACQUIRING = 30, TRACKING = 60 };

/* What the pump does about one pulse that is `shift` late, with the loop open and the VCO on frequency. */
static PumpPulse
pump_response (guint moved, double shift, double volts, const char *ipump_ohms)
{
  g_autoptr (Bench) bench = wd10c20_board_new (SENSED | HELD);
  g_autoptr (Stream) stream = stream_new (1030, 0);

  bench_param (bench, "TANK", "gain", "0%%/V");
  bench_param (bench, "HOLD", "voltage", "%gV", volts);
  bench_param (bench, "RI", "value", "%s", ipump_ohms);
  stream_bytes (stream, 0, 8);
  stream_pulse (stream, moved)->shift = shift;
  stream_read (stream, bench);

  double at = stream_pulse (stream, moved)->at;
  g_autoptr (GArray) pulses = pump_pulses (bench, at, at + BIT_NS);
  g_assert_cmpuint (pulses->len, ==, 1);
  return g_array_index (pulses, PumpPulse, 0);
}

static void
test_ipump_sets_the_current (void)
{
  for (int sign = -1; sign <= 1; sign += 2) {
    double high = sign * pump_response (ACQUIRING, sign * 20, VSENSE, "3.57k").milliamps;
    double low = sign * pump_response (TRACKING, sign * 20, VSENSE, "3.57k").milliamps;
    g_test_message ("pump current %.2f and %.2f mA", high, low);
    assert_between (high, 6 * 0.95, 6 * 1.05);
    assert_between (low, 4.3 * 0.95, 4.5 * 1.05);
    assert_between (sign * pump_response (ACQUIRING, sign * 20, VSENSE, "7.14k").milliamps / high, 0.45, 0.55);
    assert_between (sign * pump_response (TRACKING, sign * 20, VSENSE, "7.14k").milliamps / low, 0.45, 0.55);
  }
}

static void
test_charge_follows_the_phase_error (void)
{
  for (guint moved = ACQUIRING; moved <= TRACKING; moved += TRACKING - ACQUIRING)
    for (int shift = -40; shift <= 40; shift += shift == -5 ? 10 : 5) {
      PumpPulse pulse = pump_response (moved, shift, VSENSE, "3.57k");
      g_assert_cmpfloat_with_epsilon (pulse.width, abs (shift), 0.5);
      g_assert_cmpfloat_with_epsilon (pulse.milliamps, copysign (moved == ACQUIRING ? 6 : 4.4, shift), 0.3);
    }
}

static void
test_pump_is_balanced_over_its_range (void)
{
  for (int side = -1; side <= 1; side++)
    for (int shift = 5; shift <= 40; shift += 35) {
      PumpPulse up = pump_response (TRACKING, shift, VSENSE + side * 0.95, "3.57k");
      PumpPulse down = pump_response (TRACKING, -shift, VSENSE + side * 0.95, "3.57k");
      assert_between (up.milliamps, 1, 6.8);
      assert_between (-down.milliamps, 1, 6.8);
      assert_between (up.milliamps * up.width / (-down.milliamps * down.width), 0.5, 2);
    }
}

static void
test_empty_windows_do_not_pump (void)
{
  g_autoptr (Bench) bench = wd10c20_board_new (SENSED);
  g_autoptr (Stream) stream = stream_new (1030, 0.01);
  guint first = stream_sector (stream, 8, 100), pumped = 0;

  stream_jitter (stream, first, 15);
  stream_read (stream, bench);
  /* A pulse's window is centred on the time that it should reach THALFWIN. */
  double delay =
    next_edge (bench, "THALFWIN", LEVEL_HIGH, stream_sent_at (stream, first)) - stream_sent_at (stream, first);
  for (guint i = first; i + 1 < stream->pulses->len; i++) {
    double closes = stream_pulse (stream, i)->at + delay + WINDOW_NS / 2;
    g_autoptr (GArray) inside = pump_pulses (bench, closes - WINDOW_NS, closes);
    g_autoptr (GArray) after =
      pump_pulses (bench, closes, stream_pulse (stream, i + 1)->at + delay - WINDOW_NS / 2);
    g_assert_cmpuint (after->len, ==, 0);
    g_assert_cmpuint (inside->len, <=, 1);
    if (inside->len == 1)
      g_assert_cmpfloat (g_array_index (inside, PumpPulse, 0).width, <, 25);
    pumped += inside->len;
  }
  g_assert_cmpuint (pumped, >, (stream->pulses->len - first) * 9 / 10);
}

static void
test_no_slip_in_100000_bits (void)
{
  g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
  g_autoptr (Stream) stream = stream_new (1030, -0.011);
  guint first = stream_sector (stream, 8, 100000 / 8);

  stream_jitter (stream, first, 15);
  stream_read (stream, bench);
  g_assert_true (stream_came_back (stream, bench, first));
}

static void
test_40ns_error_pumps_the_right_way (void)
{
  for (int shift = -40; shift <= 40; shift += 80)
    for (guint moved = 150; moved < 160; moved++) {
      g_autoptr (Bench) bench = wd10c20_board_new (SENSED);
      g_autoptr (Stream) stream = stream_new (1030, 0);
      stream_sector (stream, 8, 16);
      stream_pulse (stream, moved)->shift = shift;
      stream_read (stream, bench);
      double at = stream_pulse (stream, moved)->at;
      assert_between (pump_charge (bench, at, at + 150) / shift, 4, 4.8);
    }
}

static void
test_higher_voltage_slows_the_vco (void)
{
  enum { STEPS = 10 };

  const double step = 1.06 / STEPS;
  double before = NAN;

  for (int i = -STEPS; i <= STEPS; i++) {
    g_autoptr (Bench) bench = wd10c20_board_new (HELD);
    bench_param (bench, "HOLD", "voltage", "%gV", VSENSE + i * step);
    bench_run (bench, US (6));
    double megahertz = 1000 / mean_period (bench, "VCOOUT", 2000, 6000);
    g_assert_cmpfloat_with_epsilon (1000 / mean_period (bench, "RCLK", 2000, 6000), megahertz / 2, 0.001);
    if (i == 0)
      g_assert_cmpfloat_with_epsilon (megahertz, 10, 0.01);
    if (i > -STEPS)
      assert_between ((before - megahertz) / 10 / step, 0.045, 0.075);
    before = megahertz;
  }
}

typedef struct {
  double from_switch, from_drun;
} Acquisition;

/* Until the error stays within 5 ns of its value at the end of a long sync field. */
static Acquisition
acquire (Bench *bench, double start, double fast, int bytes)
{
  g_autoptr (Stream) stream = stream_new (start, fast);

  stream_bytes (stream, 0, bytes);
  stream_read (stream, bench);

  guint good = stream->pulses->len - 2;
  double settled_lag = rclk_lag (bench, stream_sent_at (stream, good));
  double switched = next_clamp (bench, start).from;
  while (stream_sent_at (stream, good - 1) > switched
         && fabs (phase_error (bench, stream_sent_at (stream, good - 1), settled_lag)) <= 5)
    good--;
  double at = stream_sent_at (stream, good);
  return (Acquisition){ at - switched, at - next_edge (bench, "DRUN", LEVEL_HIGH, start) };
}

static void
test_acquires_in_time (void)
{
  for (int step = -2; step <= 2; step++) {
    Acquisition worst = { 0, 0 };
    for (int phase = 0; phase < 20; phase++) {
      g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
      Acquisition took = acquire (bench, 2000 + phase * BIT_NS / 20, step * 0.011, 28);
      worst = (Acquisition){ fmax (worst.from_switch, took.from_switch), fmax (worst.from_drun, took.from_drun) };
    }
    g_test_message ("%+.1f%%: acquired in %.0f ns, %.0f from DRUN", step * 1.1, worst.from_switch, worst.from_drun);
    g_assert_cmpfloat (worst.from_switch, <, 12800);
    g_assert_cmpfloat (worst.from_drun, <, 16000);
  }
}

static void
test_larger_filter_acquires_later (void)
{
  g_autoptr (Bench) standard = wd10c20_board_new (BOARD_STANDARD);
  g_autoptr (Bench) large = wd10c20_board_new (BOARD_STANDARD);

  bench_param (large, "CF", "value", "100nF");
  bench_param (large, "C2", "value", "12nF");
  g_assert_cmpfloat (acquire (large, 2000, 0.011, 200).from_switch, >,
                     2 * acquire (standard, 2000, 0.011, 200).from_switch);
}

static void
test_capture_range (void)
{
  for (int sign = -1; sign <= 1; sign += 2) {
    int clean = 0; /* in steps of 0.2% */
    for (; clean < 100; clean++) {
      g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
      if (!board_reads_sector (bench, 2000 + 37 * clean, sign * (clean + 1) * 0.002))
        break;
    }
    g_test_message ("captures up to %+.1f%%", sign * clean * 0.2);
    assert_between (clean * 0.2, 2.3, 19);
  }
}

/* The phase error after a step of 1% in frequency. */
typedef struct {
  double after, error;
} Sample;

static double
misfit (const GArray *samples, double damping, double radians_per_ns)
{
  double complex spread = radians_per_ns * csqrt (damping * damping - 1 + 1e-12 * I);
  double sum = 0;

  for (guint i = 0; i < samples->len; i++) {
    const Sample *sample = &g_array_index (samples, Sample, i);
    double ideal =
      -0.01 * exp (-damping * radians_per_ns * sample->after) * creal (csinh (spread * sample->after) / spread);
    sum += pow (sample->error - ideal, 2);
  }
  return sum;
}

/* Of the second-order loop that fits best, found by a search with ever smaller steps. */
static double
fit_damping (const GArray *samples)
{
  double damping = 2, frequency = 1e-3, best = misfit (samples, damping, frequency);

  for (double step = 1.5; step > 1.001;) {
    double before = best, centre[] = { damping, frequency };
    for (int i = -1; i <= 1; i++)
      for (int j = -1; j <= 1; j++) {
        double tried[] = { centre[0] * pow (step, i), centre[1] * pow (step, j) };
        double sum = misfit (samples, tried[0], tried[1]);
        if (sum < best) {
          best = sum;
          damping = tried[0];
          frequency = tried[1];
        }
      }
    step = best < before ? step : sqrt (step);
  }
  g_test_message ("damping %.2f at %.2f Mrad/s, %.2f ns rms off", damping, frequency * 1e3,
                  sqrt (best / samples->len));
  g_assert_cmpfloat (sqrt (best / samples->len), <, 1.5);
  return damping;
}

static double
idle_damping (const char *ohms)
{
  g_autoptr (Bench) bench = wd10c20_board_new (NO_CRYSTAL);
  g_autoptr (GArray) samples = g_array_new (FALSE, FALSE, sizeof (Sample));

  bench_param (bench, "RF", "value", "%s", ohms);
  bench_clock (bench, "XTALIN", NS (50), NS (100), 200);
  bench_clock (bench, "XTALIN", NS (20050), NS (100) / 1.01, 320);
  bench_run (bench, US (51));

  double step = next_change (bench, "WCLK", 20050), rise = next_edge (bench, "WCLK", LEVEL_HIGH, 19000);
  double settled_lag = rclk_lag (bench, rise);
  for (rise = step; (rise = next_edge (bench, "WCLK", LEVEL_HIGH, rise + 1)) < 50000;)
    g_array_append_vals (samples, &(Sample){ rise - step, phase_error (bench, rise, settled_lag) }, 1);
  return fit_damping (samples);
}

static double
tracking_damping (const char *ohms, bool random_data)
{
  g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);
  g_autoptr (Stream) stream = stream_new (1030, 0);
  g_autoptr (GArray) samples = g_array_new (FALSE, FALSE, sizeof (Sample));
  g_autoptr (GRand) random = g_rand_new_with_seed (12);

  bench_param (bench, "RF", "value", "%s", ohms);
  stream_bytes (stream, 0, 12);
  guint first = stream->pulses->len;
  double step = stream->now;
  stream_set_rate (stream, 0.01);
  if (random_data)
    stream_random (stream, random, 19);
  else
    stream_bytes (stream, 0, 19);
  stream_read (stream, bench);

  double settled_lag = rclk_lag (bench, stream_sent_at (stream, first - 2));
  for (guint i = first; i < stream->pulses->len; i++) {
    const Pulse *pulse = stream_pulse (stream, i);
    double bit_start = pulse->at - pulse->window % 2 * stream->window_ns;
    g_array_append_vals (samples, &(Sample){ bit_start - step, phase_error (bench, bit_start, settled_lag) }, 1);
  }
  return fit_damping (samples);
}

static void
test_damping_in_frequency_lock (void)
{
  double damping = idle_damping ("620");

  assert_between (damping, 0.7, 1.4);
  g_assert_cmpfloat (idle_damping ("310"), <, 0.75 * damping);
}

static void
test_damping_in_phase_mode (void)
{
  double damping = tracking_damping ("620", false);

  assert_between (damping, 0.5, 1.1);
  assert_between (tracking_damping ("620", true), 0.5, damping);
  g_assert_cmpfloat (tracking_damping ("310", false), <, 0.75 * damping);
}

/* In decibels, from 20 ns of jitter on a sync field to whichever edge of RCLK moves more. */
static double
jitter_transfer (BoardFlags flags, int bits_per_cycle)
{
  enum { CALM = 100, SETTLED = 300, MEASURED = 500 };

  g_autoptr (Bench) bench = wd10c20_board_new (flags);
  g_autoptr (Stream) stream = stream_new (1030, 0);
  double amplitude = 0;

  stream_bytes (stream, 0, (SETTLED + MEASURED) / 8 + 1);
  for (guint i = CALM; i < stream->pulses->len; i++)
    stream_pulse (stream, i)->shift = 20 * cos (2 * G_PI * i / bits_per_cycle);
  stream_read (stream, bench);

  double settled_lag = rclk_lag (bench, stream_sent_at (stream, CALM - 2));
  for (int falling = 0; falling <= 1; falling++) {
    double complex sum = 0;
    for (guint i = SETTLED; i < SETTLED + MEASURED; i++) {
      double due = stream_pulse (stream, i)->at + settled_lag + falling * WINDOW_NS;
      double late = next_edge (bench, "RCLK", level_of (!falling), due - WINDOW_NS) - due;
      sum += late * cexp (2 * G_PI * I * i / bits_per_cycle);
    }
    /* At half the pulse rate a tone has no mirror image to share its amplitude with. */
    amplitude = fmax (amplitude, cabs (sum) / MEASURED * (bits_per_cycle == 2 ? 1 : 2));
  }
  g_test_message ("jitter transfer %.2f dB at %g kHz", 20 * log10 (amplitude / 20), 5000.0 / bits_per_cycle);
  return 20 * log10 (amplitude / 20);
}

static void
test_rejects_fast_jitter_and_follows_slow (void)
{
  g_assert_cmpfloat (jitter_transfer (BOARD_STANDARD, 2), <, -40);
  assert_between (jitter_transfer (BOARD_STANDARD, 500), -1, 1);
  g_assert_cmpfloat (jitter_transfer (NO_C2, 2), >, -40);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/wd10c20/WD-07/ipump-sets-the-current", test_ipump_sets_the_current);
  g_test_add_func ("/wd10c20/WD-07/charge-follows-the-phase-error", test_charge_follows_the_phase_error);
  g_test_add_func ("/wd10c20/WD-07/pump-is-balanced-over-its-range", test_pump_is_balanced_over_its_range);
  g_test_add_func ("/wd10c20/WD-08/empty-windows-do-not-pump", test_empty_windows_do_not_pump);
  g_test_add_func ("/wd10c20/WD-08/no-slip-in-100000-bits", test_no_slip_in_100000_bits);
  g_test_add_func ("/wd10c20/WD-08/40ns-error-pumps-the-right-way", test_40ns_error_pumps_the_right_way);
  g_test_add_func ("/wd10c20/WD-09/higher-voltage-slows-the-vco", test_higher_voltage_slows_the_vco);
  g_test_add_func ("/wd10c20/WD-10/acquires-within-12.8us", test_acquires_in_time);
  g_test_add_func ("/wd10c20/WD-10/larger-filter-acquires-later", test_larger_filter_acquires_later);
  g_test_add_func ("/wd10c20/WD-11/capture-range-covers-2.2-percent", test_capture_range);
  g_test_add_func ("/wd10c20/WD-12/damping-in-frequency-lock", test_damping_in_frequency_lock);
  g_test_add_func ("/wd10c20/WD-12/damping-in-phase-mode", test_damping_in_phase_mode);
  g_test_add_func ("/wd10c20/WD-13/rejects-fast-jitter-and-follows-slow",
                   test_rejects_fast_jitter_and_follows_slow);
  return g_test_run ();
}
