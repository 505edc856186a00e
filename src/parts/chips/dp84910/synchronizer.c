/* All the work is done once in each cell, as SCLK falls. A window runs from one whole phase of the VCO to the next.
 * Half a cell after it has closed, which leaves room for any strobe, its pulse is compared and goes out on SDO. */
#include "parts/chips/dp84910/dp84910.h"
#include "signal/quantity.h"

#define GAIN_PER_VOLT 0.45

#define RNOM_VOLTS 0.75
#define RNOM_SIEMENS 1.0
#define LEAST_RNOM_AMPS 90e-6
#define MOST_RNOM_AMPS 170e-6
#define OPEN_RNOM_AMPS 1e-7
#define SHORTED_RNOM_AMPS 1e-3

/* From the start of a window to the fall of SCLK that sends it out. */
#define SENDING_CELLS 1.5

/* In a read, the filter is looked at this often, and for each pulse. The VCO drifts less than this in between. */
#define LONGEST_UNSEEN NS (65)
#define DRIFT_CELLS 0.1

#define SHOWN_FREQUENCY_STEP 1e-5

/* Between reads the two VCOs are compared as often as in a 3T preamble; the sheet does not say. */
enum { REFERENCE_CELLS = 3, ACQUIRE_PULSES = 16 };

static const DpLoopDesign design = { PIN_CPO, PIN_VCOI, TIMER_CPO_PUMP, GAIN_PER_VOLT, 0, 3.5 };

static void
enter (Part *part, DpSynchronizer *self, DpMode mode, SimTime time)
{
  self->mode = mode;
  part_probe_at (part, PROBE_MODE, time, mode);
}

static void
show_frequency (Part *part, DpSynchronizer *self)
{
  double frequency = self->loop.vco.frequency;

  if (!part_is_probed (part, PROBE_VCO_FREQUENCY)
      || (self->mode == DP_MODE_REFERENCE
          && fabs (frequency - self->shown_frequency) < SHOWN_FREQUENCY_STEP * frequency))
    return;
  self->shown_frequency = frequency;
  part_probe (part, PROBE_VCO_FREQUENCY, frequency * PS_PER_SECOND);
}

/* The external parts. */

static void
check_filter (Part *part, const DpLoop *loop)
{
  if (!loop->is_joined && !loop->is_forced)
    part_report (part, DIAGNOSTIC_WIRING, PIN_VCOI,
                 _ ("Nothing leads from CPO to VCOI, so the synchronizer cannot lock. Join them, with 100 pF to "
                    "ground, and 560 Ω and 2.2 nF in series to ground."));
  else if (!loop->has_filter)
    part_report (part, DIAGNOSTIC_WIRING, PIN_CPO,
                 _ ("CPO has no loop filter, so the synchronizer cannot lock. Wire 100 pF to ground, and 560 Ω and "
                    "2.2 nF in series to ground."));
}

static void
measure_rnom (Part *part, DpSynchronizer *self)
{
  double amps = (RNOM_VOLTS - part_volts (part, PIN_RNOM)) * RNOM_SIEMENS;

  if (!part_is_wired (part, PIN_RNOM) || amps < OPEN_RNOM_AMPS) {
    self->nominal_amps = 0;
    part_report (part, DIAGNOSTIC_WIRING, PIN_RNOM,
                 _ ("No current leaves RNOM, so the synchronizer’s pump has none and it cannot lock. Wire 5.76 kΩ "
                    "from RNOM to ground."));
    return;
  }
  self->nominal_amps = MIN (amps, SHORTED_RNOM_AMPS);
  if (amps < LEAST_RNOM_AMPS || amps > MOST_RNOM_AMPS) {
    g_autofree char *drawn = quantity_format (self->nominal_amps, UNIT_AMPERE, 3);
    part_report (part, DIAGNOSTIC_FORBIDDEN, PIN_RNOM,
                 _ ("RNOM gives %s; the limits are 90 µA and 170 µA. Use 4.5 kΩ to 8.2 kΩ to ground."), drawn);
  }
}

static double
pump_amps (const Part *part, const Dp84910 *chip)
{
  int gain = part_level (part, PIN_CPGAIN) != LEVEL_HIGH ? 8 : dp_field (&chip->control, DP_CPRATIO) == 0 ? 4 : 2;

  return gain * chip->synchronizer.nominal_amps;
}

/* The pulses. */

static bool
has_pulse_by (const DpSynchronizer *self, SimTime time)
{
  return self->n_taken != self->n_queued && self->pulses[self->n_taken % DP_QUEUED_PULSES] <= time;
}

static SimTime
take_oldest (DpSynchronizer *self)
{
  return self->pulses[self->n_taken++ % DP_QUEUED_PULSES];
}

static void
drop_pulses_before (DpSynchronizer *self, SimTime time)
{
  while (has_pulse_by (self, time - 1))
    self->n_taken++;
}

static void
queue_pulse (Part *part, Dp84910 *chip, SimTime time)
{
  DpSynchronizer *self = &chip->synchronizer;

  if (self->mode == DP_MODE_OFF)
    return;
  self->n_taken += self->n_queued - self->n_taken == DP_QUEUED_PULSES;
  self->pulses[self->n_queued++ % DP_QUEUED_PULSES] = time;
  if (part_is_heard (part, PIN_DLO) && chip->synthesizer.runs)
    dp_window_show_delayed (part, &self->window, time, chip->synthesizer.rate);
}

void
dp_synchronizer_take_pulse (Part *part, Dp84910 *chip, SimTime time)
{
  if (dp_feeds_synchronizer (&chip->control))
    queue_pulse (part, chip, time);
}

/* The loop. */

/* The synthesizer's feed-forward keeps VCOI at the idle voltage at every rate. */
static void
update_vco (Part *part, Dp84910 *chip)
{
  chip->synchronizer.loop.centre = chip->synthesizer.rate;
  dp_loop_update (part, &chip->synchronizer.loop);
}

static void
follow_synthesizer (Part *part, Dp84910 *chip, double phase)
{
  DpSynchronizer *self = &chip->synchronizer;
  DpLoop *loop = &self->loop;

  if (++self->cells_uncompared < REFERENCE_CELLS)
    return;
  self->cells_uncompared = 0;
  update_vco (part, chip);
  if (!self->divider_runs)
    loop->vco.phase = phase;
  self->divider_runs = true;
  show_frequency (part, self);

  double slipped = dp_loop_compare (part, loop, pump_amps (part, chip), phase - loop->vco.phase, REFERENCE_CELLS,
                                    REFERENCE_CELLS / loop->centre);
  loop->vco.phase += slipped;
}

/* It falls in the middle of each window. */
static void
drive_read_clock (Part *part, DpVco vco)
{
  dp_drive_cycle (part, PIN_SCLK, TIMER_SCLK, (DpVco){ vco.phase + 0.5, vco.frequency });
}

/* Zero-phase start: the VCO begins again with the pulse in the middle of a window. SCLK takes up the step over a
 * few cycles, and that window goes out unless it is already too late for it. */
static void
restart_vco (Part *part, Dp84910 *chip)
{
  DpSynchronizer *self = &chip->synchronizer;
  DpVco *vco = &self->loop.vco;
  SimTime time = take_oldest (self);

  update_vco (part, chip);
  vco->phase = 0.5 + MIN (vco->frequency * (double) (part_now (part) - time), 1.1);
  self->n_pulses = 1;
  self->compared_cell = 0;
  self->compared_at = time;
  self->due_phase = 0.5 + self->window.preamble_cells;
  self->divider_runs = true;
  dp_window_begin (part, &self->window, vco->phase < 1);
  enter (part, self, DP_MODE_ACQUIRE, time);
  drive_read_clock (part, *vco);
}

/* Gives how many cells late the pulse is. The pulse gate compares it with the middle of the nearest window, and
 * frequency lock with the divided VCO. */
static double
compare_pulse (Part *part, Dp84910 *chip, SimTime time, double phase)
{
  DpSynchronizer *self = &chip->synchronizer;
  int divider = self->window.preamble_cells;
  double cell = floor (phase), late = phase - (cell + 0.5);
  bool locks_frequency = part_level (part, PIN_FLC) == LEVEL_LOW && !chip->control.hold;

  if (locks_frequency && self->divider_runs) {
    self->due_phase -= dp_loop_compare (part, &self->loop, pump_amps (part, chip), self->due_phase - phase, divider,
                                        MIN ((double) (time - self->compared_at), 4 * divider / self->loop.centre));
    late = phase - self->due_phase;
  } else if (!chip->control.hold && cell != self->compared_cell) {
    dp_loop_pump (part, &self->loop, pump_amps (part, chip), -late / self->loop.vco.frequency);
  }
  self->due_phase = phase - late + divider;
  self->divider_runs = locks_frequency;
  self->compared_cell = cell;
  self->compared_at = time;
  return late;
}

static void
follow_pulse (Part *part, Dp84910 *chip, DpVco vco, double cell)
{
  DpSynchronizer *self = &chip->synchronizer;
  SimTime time = take_oldest (self);
  double phase = vco.phase - vco.frequency * (double) (part_now (part) - time);
  double seconds_per_cell = 1 / (vco.frequency * PS_PER_SECOND);
  double margin = dp_window_catch (part, &self->window, time, phase - cell, vco.frequency);

  show_frequency (part, self);
  part_probe_at (part, PROBE_PHASE_ERROR, time, compare_pulse (part, chip, time, phase) * seconds_per_cell);
  if (self->mode == DP_MODE_TRACK) {
    part_probe_at (part, PROBE_WINDOW_MARGIN, time, margin * seconds_per_cell);
    return;
  }
  self->n_pulses = MIN (self->n_pulses + 1, ACQUIRE_PULSES);
  if (self->n_pulses == ACQUIRE_PULSES && part_level (part, PIN_FLC) != LEVEL_LOW)
    enter (part, self, DP_MODE_TRACK, time);
}

/* Whether the oldest pulse came more than `cells` ago. */
static bool
has_pulse_before (const Part *part, const DpSynchronizer *self, DpVco vco, double cells)
{
  return self->n_taken != self->n_queued
         && (double) (part_now (part) - self->pulses[self->n_taken % DP_QUEUED_PULSES]) * vco.frequency
              > MAX (cells, 0);
}

static void
read_cell (Part *part, Dp84910 *chip)
{
  DpSynchronizer *self = &chip->synchronizer;
  DpVco vco = dp_loop_coast (part, &self->loop);
  double shift = dp_window_shift (&self->window, vco.frequency), length = 1 + MAX (shift, 0);
  double cell = dp_nearest_cycle (vco.phase - SENDING_CELLS);

  if (self->loop.is_restless || part_now (part) - self->loop.at > LONGEST_UNSEEN
      || has_pulse_before (part, self, vco, vco.phase - cell - length - DRIFT_CELLS)) {
    update_vco (part, chip);
    vco = self->loop.vco;
    cell = dp_nearest_cycle (vco.phase - SENDING_CELLS);
    while (has_pulse_before (part, self, vco, vco.phase - cell - length))
      follow_pulse (part, chip, vco, cell);
  }
  dp_window_send (part, &self->window, vco.phase - cell, vco.frequency);
  drive_read_clock (part, vco);
}

/* The read gate. */

static bool
is_gated (const Part *part)
{
  return part_level (part, PIN_RG) == LEVEL_HIGH;
}

static void
begin_read (Part *part, DpSynchronizer *self)
{
  dp_check_known (part, PIN_FLC);
  dp_check_known (part, PIN_CPGAIN);
  measure_rnom (part, self);
  dp_loop_stop_pump (part, &self->loop);
  self->loop.is_restless = false;
  drop_pulses_before (self, part_now (part));
  enter (part, self, DP_MODE_RESTART, part_now (part));
}

/* SDO's last window goes on until SCLK next falls. */
static void
end_read (Part *part, DpSynchronizer *self, DpMode mode)
{
  dp_loop_stop_pump (part, &self->loop);
  self->divider_runs = false;
  self->cells_uncompared = 0;
  part_drive (part, PIN_PDT, LEVEL_LOW, part_timing (part, T_SDO));
  if (!part_timer_is_running (part, TIMER_SCLK))
    dp_window_end (part, &self->window);
  enter (part, self, mode, part_now (part));
}

static void
follow_gate (Part *part, DpSynchronizer *self)
{
  if (self->mode == DP_MODE_REFERENCE && is_gated (part))
    begin_read (part, self);
  else if (self->mode > DP_MODE_REFERENCE && !is_gated (part))
    end_read (part, self, DP_MODE_REFERENCE);
}

/* SCLK. */

static void
on_clock_fall (Part *part, Dp84910 *chip)
{
  DpSynchronizer *self = &chip->synchronizer;

  if (G_LIKELY (self->mode >= DP_MODE_ACQUIRE && chip->synthesizer.runs)) {
    read_cell (part, chip);
    return;
  }
  dp_window_end (part, &self->window);
  if (!chip->synthesizer.runs)
    return;
  if (self->mode == DP_MODE_RESTART && has_pulse_by (self, part_now (part))) {
    restart_vco (part, chip);
    return;
  }

  DpVco vco = dp_synthesizer_vco (part, &chip->synthesizer);
  if (self->mode == DP_MODE_REFERENCE)
    follow_synthesizer (part, chip, vco.phase);
  dp_drive_cycle (part, PIN_SCLK, TIMER_SCLK, vco);
}

/* In test mode CRD stands in for this VCO, and CRC for the synthesizer's. */
static void
follow_test_clocks (Part *part, DpSynchronizer *self, const PartEvent *event)
{
  bool reads = self->mode > DP_MODE_REFERENCE;
  SimTime delay = part_timing (part, T_TEST_CLOCK);

  part_drive (part, PIN_SCLK, part_level (part, reads ? PIN_CRD : PIN_CRC), delay);
  if (reads && event_fell (event, PIN_CRD)) {
    part_drive (part, PIN_SDO, level_of (has_pulse_by (self, event->time)), delay + part_timing (part, T_SDO));
    drop_pulses_before (self, event->time + 1);
  }
}

/* The chip's calls. */

void
dp_synchronizer_start (Part *part)
{
  part_preset (part, PIN_SCLK, LEVEL_LOW);
  part_preset (part, PIN_SDO, LEVEL_LOW);
  part_preset (part, PIN_PDT, LEVEL_LOW);
  part_preset (part, PIN_DLO, LEVEL_Z);
  part_preset (part, PIN_SYNTH, LEVEL_HIGH);
  part_source (part, PIN_RNOM, RNOM_VOLTS * RNOM_SIEMENS, RNOM_SIEMENS);
}

static void
study_board (Part *part, Dp84910 *chip)
{
  DpSynchronizer *self = &chip->synchronizer;

  self->is_used = part_is_wired (part, PIN_CPO) || part_is_wired (part, PIN_VCOI) || part_is_wired (part, PIN_RNOM)
                  || part_is_wired (part, PIN_SDO);
  dp_synthesizer_start (part, &chip->synthesizer, self->is_used);
  dp_loop_start (part, &self->loop, &design);
  if (self->is_used)
    enter (part, self, DP_MODE_OFF, 0);
}

static void
power_up (Part *part, DpSynchronizer *self)
{
  self->was_on = true;
  check_filter (part, &self->loop);
  measure_rnom (part, self);
  enter (part, self, DP_MODE_REFERENCE, part_now (part));
}

void
dp_synchronizer_follow_control (Part *part, Dp84910 *chip)
{
  DpSynchronizer *self = &chip->synchronizer;
  bool ran = chip->synthesizer.runs;

  if (self->loop.design == NULL)
    study_board (part, chip);
  dp_synthesizer_follow_control (part, &chip->synthesizer, &chip->control);
  dp_window_follow_control (&self->window, &chip->control);

  bool on = self->is_used && chip->control.synchronizer_on;
  if (chip->synthesizer.follows_crc)
    part_stop_timer (part, TIMER_SCLK);
  if (self->mode != DP_MODE_OFF && (!on || ran != chip->synthesizer.runs))
    end_read (part, self, on ? DP_MODE_REFERENCE : DP_MODE_OFF);
  dp_loop_set_power (part, &self->loop, on);
  if (on && self->mode == DP_MODE_OFF)
    power_up (part, self);
  follow_gate (part, self);
  if (chip->control.hold && self->mode > DP_MODE_REFERENCE) {
    dp_loop_stop_pump (part, &self->loop);
    self->divider_runs = false;
  }
  if (chip->synthesizer.runs && !part_timer_is_running (part, TIMER_SCLK) && !ran) {
    part_drive (part, PIN_SCLK, LEVEL_LOW, 0);
    part_start_timer (part, TIMER_SCLK, 1);
  }
}

static void
on_read_gate (Part *part, Dp84910 *chip, const PartEvent *event)
{
  DpSynchronizer *self = &chip->synchronizer;

  dp_check_known (part, PIN_RG);
  if (event_rose (event, PIN_RG) && self->is_used && self->mode == DP_MODE_OFF)
    dp_report_powered_down (part, &chip->shifter, &chip->control, DP_SYNC_PWR_DN, PIN_RG);
  follow_gate (part, self);
}

void
dp_synchronizer_on_event (Part *part, Dp84910 *chip, const PartEvent *event)
{
  static const guint64 synthesizer_timers =
    PIN_BIT (TIMER_TEF_PUMP) | PIN_BIT (TIMER_XTLIN) | PIN_BIT (TIMER_SYNTH);
  DpSynchronizer *self = &chip->synchronizer;

  if (G_UNLIKELY (self->loop.design == NULL))
    study_board (part, chip);
  if (event_rose (event, PIN_XTLIN) || (event->timers & synthesizer_timers) != 0 || chip->synthesizer.follows_crc)
    dp_synthesizer_on_event (part, &chip->synthesizer, event);
  if (event_timer (event, TIMER_CPO_PUMP))
    dp_loop_on_timer (part, &self->loop);
  if (event_changed (event, PIN_RG))
    on_read_gate (part, chip, event);
  if (event_rose (event, PIN_ERDIN) && !dp_feeds_synchronizer (&chip->control))
    queue_pulse (part, chip, event->time);
  if (G_UNLIKELY (chip->synthesizer.follows_crc))
    follow_test_clocks (part, self, event);
  else if (event_timer (event, TIMER_SCLK))
    on_clock_fall (part, chip);
}

void
dp_synchronizer_finish (Part *part, const Dp84910 *chip)
{
  const DpSynchronizer *self = &chip->synchronizer;

  dp_synthesizer_finish (part, &chip->synthesizer, &chip->shifter, &chip->control);
  if (self->is_used && !self->was_on && is_gated (part) && chip->synthesizer.was_on)
    dp_report_powered_down (part, &chip->shifter, &chip->control, DP_SYNC_PWR_DN, PIN_RG);
}
