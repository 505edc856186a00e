/* The DP84910's synchronizer, fed at ERDIN. */
#include "dp84910-read-support.h"

#include <complex.h>

/* Eight times the current in RSET. */
#define PUMP_AMPERES (8 * 130e-6)

/* Raises RG and sends 3T pulses until the loop is at rest. Gives the time of the next. */
static SimTime
lock_to_preamble (Bench *bench, double cell)
{
  bench_set (bench, "RG", LOCKED_AT, LEVEL_HIGH);
  return send_pulses (bench, LOCKED_AT + NS (107), 3 * cell, (int) (US (12) / (3 * cell)));
}

/* All that the pump has put into the loop filter, as picoseconds of its current. */
static double
pumped_into (Bench *bench, double cloop_farads, SimTime time)
{
  double coulombs = 100e-12 * volts_at (bench, "CPO", time) + cloop_farads * volts_at (bench, "LOOP_RC", time);

  return coulombs / PUMP_AMPERES * PS_PER_SECOND;
}

static double
pumped_by (Bench *bench, SimTime time)
{
  return pumped_into (bench, 2.2e-9, time);
}

/* A read in which HOLD leaves the VCO to itself, so that SCLK shows it. */
static void
coast_from (Bench *bench, SimTime time, double cell)
{
  bench_set (bench, "HOLD", time, LEVEL_HIGH);
  bench_set (bench, "RG", time, LEVEL_HIGH);
  send_pulses (bench, time + NS (100), 3 * cell, 6);
}

static void
test_locks_to_the_synthesizer_at_one_voltage_in_every_zone (void)
{
  const Zone zones[] = { ZONE_7M5, ZONE_16M7, ZONE_33M3, ZONE_50M };
  Extremes volts = { INFINITY, -INFINITY };

  for (size_t i = 0; i < G_N_ELEMENTS (zones); i++) {
    g_autoptr (Bench) bench = zone_board (zones[i], "");
    double cell = zone_cell (zones[i]);
    coast_from (bench, US (120), cell);
    double resting = volts_at (bench, "CPO", US (119));
    volts = (Extremes){ MIN (volts.least, resting), MAX (volts.most, resting) };
    bench_run (bench, US (126));
    assert_near (period_between (bench, "SCLK", US (123), US (126)), cell, cell * 0.001);
  }
  assert_between (volts.most - volts.least, 0, 0.1);
}

static void
test_the_vco_is_exponential_in_vcoi (void)
{
  const Zone zones[] = { ZONE_16M7, ZONE_33M3 };

  for (size_t i = 0; i < G_N_ELEMENTS (zones); i++) {
    g_autoptr (Bench) bench = zone_board (zones[i], "LINK");
    double periods[3];
    force_net (bench, "VCOI", 1.2, 1);
    bench_param (bench, "EFORCE", "steps", "65us 1.7V; 70us 2.2V");
    coast_from (bench, LOCKED_AT, zone_cell (zones[i]));
    bench_run (bench, US (75));
    for (int step = 0; step < 3; step++)
      periods[step] = period_between (bench, "SCLK", US (62 + 5 * step), US (65 + 5 * step));
    double gain = log (periods[0] / periods[1]) / 0.5;
    assert_between (gain, 0.25, 0.65);
    assert_near (log (periods[1] / periods[2]) / 0.5, gain, 0.02 * gain);
  }
}

static void
test_starts_in_phase_with_the_data (void)
{
  enum { PHASES = 20, PULSES = 10 };

  const Zone zones[] = { ZONE_16M7, ZONE_50M };

  for (size_t i = 0; i < G_N_ELEMENTS (zones); i++) {
    g_autoptr (Bench) bench = zone_board (zones[i], "");
    double cell = zone_cell (zones[i]);
    SimTime firsts[PHASES];
    for (int phase = 0; phase < PHASES; phase++) {
      SimTime gate = LOCKED_AT + phase * US (6);
      firsts[phase] = gate + NS (100) + llround (phase * cell / PHASES);
      bench_set (bench, "/FLC", gate - NS (100), level_of (phase % 2));
      bench_pulse (bench, "RG", gate, US (2), LEVEL_HIGH);
      send_pulses (bench, firsts[phase], 3 * cell, PULSES + 2);
    }
    for (int phase = 0; phase < PHASES; phase++) {
      double before = pumped_by (bench, firsts[phase] - NS (1));
      for (int pulse = 1; pulse <= PULSES; pulse++) {
        double after = pumped_by (bench, firsts[phase] + llround (pulse * 3 * cell) - NS (1));
        assert_near (after, before, NS (2));
        before = after;
      }
      assert_read (bench, firsts[phase], firsts[phase] + llround (PULSES * 3 * cell), "1001001001");
    }
  }
}

/* That SCLK next rises as long after `time` as it did after `reference`, give or take whole cells. */
static void
assert_same_phase (Bench *bench, SimTime time, SimTime reference, double cell, double error)
{
  SimTime lag = bench_next (bench, "SCLK", LEVEL_HIGH, time) - time;
  SimTime wanted = bench_next (bench, "SCLK", LEVEL_HIGH, reference) - reference;

  assert_near (remainder ((double) (lag - wanted), cell), 0, error);
}

static void
test_sclk_changes_source_without_a_glitch (void)
{
  enum { PHASES = 100 };

  g_autoptr (Bench) bench = zone_board (ZONE_33M3, "");
  double cell = zone_cell (ZONE_33M3);
  SimTime lasts[PHASES], end = LOCKED_AT + PHASES * US (2);

  for (int i = 0; i < PHASES; i++) {
    SimTime slot = LOCKED_AT + i * US (2);
    bench_set (bench, "RG", slot + llround (i * cell / PHASES), LEVEL_HIGH);
    lasts[i] = send_pulses (bench, slot + NS (50) + llround (i * 37 % PHASES * cell / PHASES), 3 * cell, 12);
    bench_set (bench, "RG", slot + NS (900) + llround (i * 13 % PHASES * cell / PHASES), LEVEL_LOW);
  }
  bench_run (bench, end);
  assert_between (widths_between (bench, "SCLK", LOCKED_AT - US (1), end).least, 0.375 * cell, 0.5 * cell);
  for (int i = 0; i < PHASES; i++) {
    assert_same_phase (bench, lasts[i], lasts[0], cell, NS (2));
    assert_same_phase (bench, LOCKED_AT + i * US (2) + NS (1800), LOCKED_AT - NS (200), cell, NS (1));
  }
}

/* The widths differ by more than a cell, from the least that the data sheet allows. */
static void
test_only_the_rise_of_erdin_counts (void)
{
  g_autoptr (Bench) bench = zone_board (ZONE_16M7, "");
  g_autoptr (GString) data = cells_random (7, 100);
  double cell = zone_cell (ZONE_16M7);
  SimTime start = lock_to_preamble (bench, cell), end = start + llround ((double) data->len * cell) + NS (200);

  for (int i = 0, pulses = 0; data->str[i] != '\0'; i++)
    if (data->str[i] == '1')
      bench_pulse (bench, "ERDIN", start + llround (i * cell), pulses++ % 2 == 0 ? NS (15) : NS (70), LEVEL_HIGH);
  bench_run (bench, end);
  assert_read (bench, start, end, data->str);
  g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
}

static void
test_flc_locks_to_the_preamble_and_then_the_pulse_gate_tracks_data (void)
{
  for (int trial = 0; trial < 4; trial++) {
    int run = trial & 1 ? 2 : 3;
    double cell = zone_cell (ZONE_16M7) / (trial & 2 ? 1.1 : 0.9);
    ChannelFields fields = zone_fields (ZONE_16M7);
    fields.pream_2t = run == 2;
    g_autoptr (Bench) bench = fields_board (&fields, "");
    g_autoptr (GString) cells = g_string_new (NULL), data = cells_random (46, 100);
    bench_set (bench, "/FLC", 0, LEVEL_LOW);
    bench_set (bench, "RG", LOCKED_AT, LEVEL_HIGH);
    SimTime locked = send_pulses (bench, LOCKED_AT + NS (107), run * cell, 600 / run);
    cells_add_runs (cells, run, 20);
    g_string_append (cells, data->str);
    bench_set (bench, "/FLC", locked + llround ((10 * run + 0.7 * trial) * cell), LEVEL_HIGH);
    SimTime end = send_cells (bench, locked, cell, cells->str) + NS (200);
    bench_run (bench, end);
    assert_near (period_between (bench, "SCLK", locked - US (3), locked), cell, cell * 0.001);
    assert_read (bench, locked, end, cells->str);
  }
}

static void
test_flc_does_nothing_outside_a_read (void)
{
  g_autoptr (Bench) bench = zone_board (ZONE_16M7, "");
  double cell = zone_cell (ZONE_16M7);

  bench_set (bench, "/FLC", LOCKED_AT, LEVEL_LOW);
  SimTime end = send_pulses (bench, LOCKED_AT, 3.3 * cell, 100);
  double before = volts_at (bench, "LOOP_RC", LOCKED_AT);
  assert_near (volts_at (bench, "LOOP_RC", end), before, 0.002);
  assert_near (period_between (bench, "SCLK", LOCKED_AT, end), cell, cell * 0.001);
}

static void
test_pdt_latches_after_16_pulses_of_the_chosen_preamble (void)
{
  for (int chosen = 2; chosen <= 3; chosen++) {
    ChannelFields fields = zone_fields (ZONE_33M3);
    fields.pream_2t = chosen == 2;
    g_autoptr (Bench) bench = fields_board (&fields, "");
    g_autoptr (GString) data = cells_random (47, 20);
    double cell = zone_cell (ZONE_33M3);
    send_pulses (bench, LOCKED_AT - US (3), chosen * cell, 40);
    for (int run = 2; run <= 5; run++) {
      SimTime gate = LOCKED_AT + (run - 2) * US (10);
      bench_pulse (bench, "RG", gate, US (8), LEVEL_HIGH);
      send_cells (bench, send_pulses (bench, gate + NS (107), run * cell, 40), cell, data->str);
    }
    bench_run (bench, LOCKED_AT + US (40));
    SimTime gate = LOCKED_AT + (chosen - 2) * US (10), found = bench_next (bench, "PDT", LEVEL_HIGH, 0);
    assert_near (rises_between (bench, "ERDIN", gate, MIN (found, gate + US (8))), 16, 2);
    assert_steady (bench, "PDT", LEVEL_LOW, LOAD_TIME, gate);
    assert_steady (bench, "PDT", LEVEL_HIGH, found, gate + US (8));
    assert_steady (bench, "PDT", LEVEL_LOW, gate + US (8) + NS (50), LOCKED_AT + US (40));
  }
}

/* CPO works into 400 Ω, while VCOI makes the VCO too slow and then too fast. */
static void
assert_pump_gain (int cpratio, Level cpgain, double rnom_ohms, int gain)
{
  ChannelFields fields = zone_fields (ZONE_16M7);
  fields.cpratio = cpratio;
  g_autoptr (Bench) bench = fields_board (&fields, "LINK CSHUNT RLOOP CLOOP");

  bench_param (bench, "RSET", "value", "%g", rnom_ohms);
  bench_set (bench, "CPGAIN", 0, cpgain);
  force_net (bench, "CPO", 1.75, 400);
  bench_part (bench, "EVCO", "voltage-source", "voltage=1V", "steps=25us 2.5V", NULL);
  bench_net (bench, "VCOI", "EVCO.OUT");
  double bias = volts_at (bench, "RNOM", US (30)), amperes = gain * bias / rnom_ohms;
  bench_finish (bench);
  Extremes volts = volts_between (bench, "CPO", US (20), US (30));
  assert_between (bias, 0.6, 0.9);
  assert_near ((volts.most - 1.75) / 400, amperes, 0.2 * amperes);
  assert_near ((1.75 - volts.least) / 400, amperes, 0.2 * amperes);
}

static void
test_the_pump_follows_table_viii_and_rnom (void)
{
  static const double ohms[] = { 4700, 7500 };

  for (size_t i = 0; i < G_N_ELEMENTS (ohms); i++) {
    assert_pump_gain (0, LEVEL_LOW, ohms[i], 8);
    assert_pump_gain (0, LEVEL_HIGH, ohms[i], 4);
    assert_pump_gain (1, LEVEL_LOW, ohms[i], 8);
    assert_pump_gain (1, LEVEL_HIGH, ohms[i], 2);
  }
}

static void
test_charge_against_phase_is_a_sawtooth (void)
{
  static const double cells_late[] = { -0.8, -0.55, -0.45, -0.3, -0.1, -0.005, 0.005, 0.1, 0.3, 0.45, 0.55, 0.8 };
  g_autoptr (Bench) bench = zone_board (ZONE_16M7, "");
  double cell = zone_cell (ZONE_16M7);
  SimTime due[G_N_ELEMENTS (cells_late)], next = lock_to_preamble (bench, cell);

  for (size_t i = 0; i < G_N_ELEMENTS (due); i++) {
    due[i] = next + llround (3 * cell);
    send_pulse (bench, due[i] + llround (cells_late[i] * cell));
    next = send_pulses (bench, due[i] + llround (6 * cell), 3 * cell, 80);
  }
  for (size_t i = 0; i < G_N_ELEMENTS (due); i++) {
    double before = pumped_by (bench, due[i] - llround (2 * cell));
    double wanted = -remainder (cells_late[i], 1) * cell;
    assert_near (pumped_by (bench, due[i] + llround (5 * cell)) - before, wanted, 0.1 * fabs (wanted));
  }
}

typedef struct {
  double natural, damping; /* in radians a microsecond, and as a ratio */
} Dynamics;

/* The second-order loop whose answer to a 1% step is nearest to these lags, in µs at intervals of `spacing`. */
static Dynamics
fit_step (const double *lags, int count, double spacing)
{
  Dynamics best = { 0, 0 };
  double least = INFINITY;

  for (int row = 0; row < 110; row++)
    for (int column = 0; column < 96; column++) {
      double natural = 0.4 * pow (1.02, row), damping = 0.3 * pow (1.02, column);
      double complex root = natural * csqrt (damping * damping - 1);
      double misfit = 0;
      for (int i = 0; i < count && misfit < least; i++) {
        double time = i * spacing;
        misfit += pow (0.01 * exp (-damping * natural * time) * creal (csinh (root * time) / root) - lags[i], 2);
      }
      if (misfit < least) {
        least = misfit;
        best = (Dynamics){ natural, damping };
      }
    }
  return best;
}

static double
assert_fit (const char *pin, const double *lags, int count, double spacing, Dynamics wanted)
{
  Dynamics found = fit_step (lags, count, spacing / US (1));

  g_test_message ("at %s: %.2f Mrad/s, damping %.2f", pin, found.natural, found.damping);
  assert_near (found.natural, wanted.natural, 0.2 * wanted.natural);
  assert_near (found.damping, wanted.damping, 0.2 * wanted.damping);
  return found.natural;
}

/* The phase error is the width of each of the pump's pulses, and also the time to the nearest fall of SCLK. SDO
 * would not do: it comes a cell later, and the step shortens that cell, which looks like overshoot. */
static double
assert_dynamics (Zone zone, double ohms, double farads, Dynamics wanted)
{
  g_autoptr (Bench) bench = zone_board (zone, "");
  double spacing = 3 * zone_cell (zone) / 1.01;
  int count = (int) (US (5) / spacing);
  SimTime step = lock_to_preamble (bench, zone_cell (zone));
  g_autofree double *lags = g_new (double, count);

  bench_param (bench, "RLOOP", "value", "%g", ohms);
  bench_param (bench, "CLOOP", "value", "%gnF", farads * 1e9);
  send_pulses (bench, step, spacing, count);
  for (int i = 0; i < count; i++) {
    double before = pumped_into (bench, farads, step + llround ((i - 0.2) * spacing));
    lags[i] = (pumped_into (bench, farads, step + llround ((i + 0.8) * spacing)) - before) / US (1);
  }
  assert_fit ("CPO", lags, count, spacing, wanted);
  for (int i = 0; i < count; i++) {
    SimTime pulse = step + llround (i * spacing);
    lags[i] = (double) (bench_next (bench, "SCLK", LEVEL_LOW, pulse - llround (spacing / 6)) - pulse) / US (1);
  }
  return assert_fit ("SCLK", lags, count, spacing, wanted);
}

static void
test_a_step_shows_the_dynamics_of_the_external_filter (void)
{
  const Zone zones[] = { ZONE_7M5, ZONE_16M7, ZONE_33M3, ZONE_50M };
  static const Dynamics wanted[] = { { 0.87, 0.51 }, { 1.30, 0.77 }, { 1.84, 1.08 }, { 2.26, 1.33 } };
  double slower = 0;

  for (size_t i = 0; i < G_N_ELEMENTS (zones); i++) {
    double natural = assert_dynamics (zones[i], 560, 2.2e-9, wanted[i]);
    g_assert_cmpfloat (natural, >, slower);
    slower = natural;
  }
  assert_dynamics (ZONE_33M3, 180, 8.8e-9, (Dynamics){ 0.94, 0.73 });
}

static void
test_a_two_port_filter_works (void)
{
  g_autoptr (Bench) bench = zone_board (ZONE_16M7, "LINK");
  g_autoptr (GString) data = cells_random (49, 200);
  double cell = zone_cell (ZONE_16M7) / 1.02;

  bench_part (bench, "RLINK", "resistor", "value=2.2k", NULL);
  bench_part (bench, "CLINK", "capacitor", "value=22pF", NULL);
  bench_net (bench, "CPO", "RLINK.1");
  bench_net (bench, "VCOI", "RLINK.2 CLINK.1");
  bench_net (bench, "GND", "CLINK.2");
  SimTime start = lock_to_preamble (bench, cell), end = send_cells (bench, start, cell, data->str) + NS (200);
  bench_run (bench, end);
  assert_read (bench, start, end, data->str);
}

static void
assert_coasts (Level flc, const char *cells)
{
  g_autoptr (Bench) bench = zone_board (ZONE_33M3, "");
  double cell = zone_cell (ZONE_33M3) / 1.01;
  SimTime defect = lock_to_preamble (bench, cell), resumed = defect + llround (102 * cell);

  bench_set (bench, "/FLC", 0, flc);
  bench_pulse (bench, "HOLD", defect - NS (10), resumed - defect, LEVEL_HIGH);
  send_pulses (bench, defect + NS (27), 2.37 * cell, 40);
  SimTime end = send_cells (bench, resumed, cell, cells) + NS (200);
  double held = pumped_by (bench, defect);
  for (SimTime time = defect; time < resumed - NS (10); time += NS (10))
    assert_near (pumped_by (bench, time), held, 5);
  bench_run (bench, end);
  assert_near (rises_between (bench, "SCLK", defect, resumed), 102, 1);
  assert_same_phase (bench, resumed, defect, cell, NS (1));
  assert_read (bench, resumed, end, cells);
}

static void
test_hold_coasts_through_a_defect (void)
{
  g_autoptr (GString) data = cells_random (50, 50), preamble = g_string_new (NULL);

  cells_add_runs (preamble, 3, 50);
  assert_coasts (LEVEL_HIGH, data->str);
  assert_coasts (LEVEL_LOW, preamble->str);
}

static void
test_hold_does_not_stop_the_loop_outside_a_read (void)
{
  g_autoptr (Bench) bench = zone_board (ZONE_33M3, "");

  bench_set (bench, "/FLC", 0, LEVEL_LOW);
  SimTime end = lock_to_preamble (bench, zone_cell (ZONE_33M3) / 1.05);
  bench_set (bench, "HOLD", end, LEVEL_HIGH);
  bench_set (bench, "RG", end + NS (100), LEVEL_LOW);
  double resting = volts_at (bench, "LOOP_RC", LOCKED_AT);
  g_assert_cmpfloat (volts_at (bench, "LOOP_RC", end), >, resting + 0.05);
  assert_near (volts_at (bench, "LOOP_RC", end + US (15)), resting, 0.005);
}

/* The window. A trial is four pulses of preamble and a stray one, which HOLD keeps from moving the loop. */

enum { TRIAL_PULSES = 5 };

static SimTime
send_trial (Bench *bench, SimTime start, double cell, double late)
{
  send_pulses (bench, start, 3 * cell, TRIAL_PULSES - 1);
  bench_pulse (bench, "HOLD", start + llround (13 * cell), llround (7 * cell), LEVEL_HIGH);
  send_pulse (bench, start + llround (15 * cell + late));
  return start + llround (21 * cell);
}

/* By how many cells SDO moved the stray pulse of the trial at `start`. */
static long
cells_moved (Bench *bench, SimTime start, double cell)
{
  const GArray *given = bench_edges (bench, "SDO", LEVEL_HIGH, start, start + llround (21 * cell));

  g_assert_cmpuint (given->len, ==, TRIAL_PULSES);
  return lround ((double) (last_time (given) - time_at (given, 0)) / cell) - 15;
}

/* How late a pulse is when it first falls in the next cell, for a `side` of 1, or last in the one before for −1. */
static double
window_edge (Zone zone, int side)
{
  enum { STEPS = 65, STEP = 100 };

  g_autoptr (Bench) bench = zone_board (zone, "");
  double cell = zone_cell (zone), innermost = cell / 2 - STEP * (STEPS - 1) / 2.0 + STEP / 2.0;
  SimTime starts[STEPS + 1] = { lock_to_preamble (bench, cell) };
  int inside = 0;

  for (int i = 0; i < STEPS; i++)
    starts[i + 1] = send_trial (bench, starts[i], cell, side * (innermost + i * STEP));
  bench_run (bench, starts[STEPS]);
  while (inside < STEPS && cells_moved (bench, starts[inside], cell) == 0)
    inside++;
  for (int i = inside; i < STEPS; i++)
    g_assert_cmpint (cells_moved (bench, starts[i], cell), ==, side);
  return side * (innermost + (inside - 0.5) * STEP);
}

static void
test_the_window_is_centred (void)
{
  const Zone zones[] = { ZONE_16M7, ZONE_33M3, ZONE_50M };
  static const double losses[] = { 3000, 2500, 1250 };

  for (size_t i = 0; i < G_N_ELEMENTS (zones); i++)
    for (int side = -1; side <= 1; side += 2) {
      double loss = zone_cell (zones[i]) / 2 - side * window_edge (zones[i], side);
      g_test_message ("loss %.0f ps", loss);
      assert_near (loss, 0, losses[i]);
    }
}

static double
table_ix_shift (const ChannelFields *fields, double cell)
{
  static const double cells[] = { 0, 0, 0, 0.062, 0.125, 0.188, 0.250 };

  return (fields->str_sign ? -1 : 1) * (cells[fields->strobe] * cell + 600 * MIN (fields->strobe, 2));
}

/* Loads the strobe bits while preamble goes on, so that they are latched just before the time that it gives. */
static SimTime
send_strobe (Bench *bench, SimTime start, double cell, const ChannelFields *fields)
{
  SimTime next = send_pulses (bench, start, 3 * cell, (int) (US (1) / (3 * cell)) + 1);

  next = next + llround (3 * cell);
  channel_load_bank (bench, next - WORD_TIME - NS (10), fields, BANK_POWER);
  return next;
}

static SimTime
dlo_delay (Bench *bench, SimTime pulse)
{
  return bench_next (bench, "/DLO", LEVEL_LOW, pulse) - pulse;
}

static void
assert_table_ix (Zone zone)
{
  enum { ROWS = 14, TRIALS = 4 };

  static const int moves[TRIALS] = { -1, 0, 0, 1 };
  g_autoptr (Bench) bench = zone_board (zone, "");
  ChannelFields fields = zone_fields (zone);
  double cell = zone_cell (zone), early = window_edge (zone, -1), late = window_edge (zone, 1), shifts[ROWS];
  const double offsets[TRIALS] = { early - 300, early + 300, late - 300, late + 300 };
  SimTime starts[ROWS][TRIALS], next = lock_to_preamble (bench, cell);

  for (int row = 0; row < ROWS; row++) {
    fields.str_sign = row % 2;
    fields.strobe = row / 2;
    shifts[row] = table_ix_shift (&fields, cell);
    next = send_strobe (bench, next, cell, &fields);
    for (int i = 0; i < TRIALS; i++) {
      starts[row][i] = next;
      next = send_trial (bench, next, cell, offsets[i] + shifts[row]);
    }
  }
  bench_run (bench, next);
  for (int row = 0; row < ROWS; row++) {
    for (int i = 0; i < TRIALS; i++) {
      g_assert_cmpint (cells_moved (bench, starts[row][i], cell), ==, moves[i]);
      assert_same_phase (bench, starts[row][i], starts[0][0], cell, 50);
    }
    /* To hold the pulses back is to move the window early. */
    assert_near (dlo_delay (bench, starts[0][0]) - dlo_delay (bench, starts[row][0]), shifts[row], 300);
  }
}

static void
test_the_strobe_moves_the_window_by_table_ix_and_not_the_clock (void)
{
  assert_table_ix (ZONE_16M7);
  assert_table_ix (ZONE_33M3);
}

static void
test_a_strobe_of_7_makes_sdo_unknown_and_keeps_the_lock (void)
{
  g_autoptr (Bench) bench = zone_board (ZONE_33M3, "");
  ChannelFields fields = zone_fields (ZONE_33M3);
  double cell = zone_cell (ZONE_33M3) / 1.01;
  SimTime locked = lock_to_preamble (bench, cell);

  fields.strobe = 7;
  SimTime loaded = send_strobe (bench, locked, cell, &fields), end = send_pulses (bench, loaded, 3 * cell, 100);
  bench_run (bench, end + NS (50));
  g_autoptr (GString) read = cells_read (bench, loaded + NS (100), end);
  assert_contains (read->str, "x");
  g_assert_null (strchr (read->str, '1'));
  assert_same_phase (bench, end, locked, cell, 50);
}

static void
assert_output_timing (Zone zone, Corner corner)
{
  g_autoptr (Bench) bench = zone_board (zone, "");
  g_autoptr (GString) data = cells_random (53, 50);
  double cell = zone_cell (zone);
  SimTime start = lock_to_preamble (bench, cell), end = send_cells (bench, start, cell, data->str);

  bench_corner (bench, corner);
  bench_run (bench, end);
  for (int rising = 0; rising < 2; rising++) {
    const GArray *edges = bench_edges (bench, "SDO", level_of (rising), start, end);
    g_assert_cmpuint (edges->len, >=, 49);
    for (guint i = 0; i < edges->len; i++) {
      SimTime edge = time_at (edges, i);
      assert_between (edge - bench_next (bench, "SCLK", LEVEL_LOW, edge - NS (8)), NS (3), NS (8));
    }
  }
  Extremes widths = widths_between (bench, "SCLK", start, end);
  assert_near (widths.least, cell / 2, cell / 8);
  assert_near (widths.most, cell / 2, cell / 8);
  g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
}

static void
test_sdo_follows_the_fall_of_a_square_sclk (void)
{
  assert_output_timing (ZONE_16M7, CORNER_TYP);
  assert_output_timing (ZONE_50M, CORNER_MIN);
  assert_output_timing (ZONE_50M, CORNER_MAX);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("dp84910/DP-07", test_only_the_rise_of_erdin_counts);
  ADD_TEST ("dp84910/DP-43", test_locks_to_the_synthesizer_at_one_voltage_in_every_zone);
  ADD_TEST ("dp84910/DP-43", test_the_vco_is_exponential_in_vcoi);
  ADD_TEST ("dp84910/DP-44", test_starts_in_phase_with_the_data);
  ADD_TEST ("dp84910/DP-45", test_sclk_changes_source_without_a_glitch);
  ADD_TEST ("dp84910/DP-46", test_flc_locks_to_the_preamble_and_then_the_pulse_gate_tracks_data);
  ADD_TEST ("dp84910/DP-46", test_flc_does_nothing_outside_a_read);
  ADD_TEST ("dp84910/DP-47", test_pdt_latches_after_16_pulses_of_the_chosen_preamble);
  ADD_TEST ("dp84910/DP-48", test_the_pump_follows_table_viii_and_rnom);
  ADD_TEST ("dp84910/DP-49", test_charge_against_phase_is_a_sawtooth);
  ADD_TEST ("dp84910/DP-49", test_a_step_shows_the_dynamics_of_the_external_filter);
  ADD_TEST ("dp84910/DP-49", test_a_two_port_filter_works);
  ADD_TEST ("dp84910/DP-50", test_hold_coasts_through_a_defect);
  ADD_TEST ("dp84910/DP-50", test_hold_does_not_stop_the_loop_outside_a_read);
  ADD_TEST ("dp84910/DP-51", test_the_window_is_centred);
  ADD_TEST ("dp84910/DP-52", test_the_strobe_moves_the_window_by_table_ix_and_not_the_clock);
  ADD_TEST ("dp84910/DP-52", test_a_strobe_of_7_makes_sdo_unknown_and_keeps_the_lock);
  ADD_TEST ("dp84910/DP-53", test_sdo_follows_the_fall_of_a_square_sclk);
  return g_test_run ();
}
