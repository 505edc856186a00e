/* The phase-locked loop: detector, charge pump, zero-phase start, self-adjust, and the read data detector.
 *
 * A formed pulse is caught by the VCO's next rising edge, so each VCO period is one window. The detector compares
 * that edge with the same pulse at THALFWIN, which therefore sets where in the window the pulses settle. */
#include "parts/chips/wd10c20/wd10c20.h"

#define SENSE_VOLTS 2.4

/* IPUMP sinks at a fixed voltage, which makes the reference 1 mA with the sheet's 3.57 kΩ. */
#define IPUMP_VOLTS 1.43
#define IPUMP_SIEMENS 1.0
#define ACQUIRE_GAIN 6.0
#define TRACK_GAIN 4.5
#define ADJUST_GAIN 0.6

/* Near a supply the pump's transistor runs out of voltage and acts as a resistor. */
#define PUMP_HEADROOM_VOLTS 0.2
#define SATURATED_SIEMENS 0.02

/* From the clamp's release to the first edge. The taps are chosen to match: THALFWIN minus TEARLYZP. */
#define START_CYCLES 0.38

/* The window breathes with every pulse; smaller changes are not published. */
#define WINDOW_STEP (NS (1) / 4)

/* Four bytes, ending between two comparisons. */
enum { ACQUIRE_CYCLES = 64 };

enum { ADJUST_COUNTS = 64, COUNTS_PER_LEVEL = 4, TOP_LEVEL = 15 };

static double
pump_rail (int direction)
{
  return direction > 0 ? SUPPLY_VOLTS - PUMP_HEADROOM_VOLTS : PUMP_HEADROOM_VOLTS;
}

/* An early VCO is slowed by feeding the filter. */
static void
set_lead (Part *part, Loop *self, int lead)
{
  if (lead == self->lead)
    return;
  self->lead = lead;
  self->lead_since = part_now (part);
  if (!self->has_filter)
    return;

  double amps = lead * self->reference_amps * (self->state == LOOP_PHASE ? TRACK_GAIN : ACQUIRE_GAIN);
  part_source (part, PIN_PUMP, amps, 0);
  part_probe (part, PROBE_PUMP_CURRENT, amps);
  if (lead != 0)
    part_watch (part, PIN_PUMP, pump_rail (lead), lead > 0 ? EDGE_RISE : EDGE_FALL);
  else
    part_unwatch (part, PIN_PUMP);
  self->replan = true;
}

/* Probes place a pulse or a window where it was on the chip's input, ahead of the pulse former. */
static void
probe_at_input (Part *part, int probe, SimTime formed_time, double value)
{
  if (part_is_probed (part, probe))
    part_probe_at (part, probe, formed_time - part_timing (part, T_FORMER), value);
}

static void
show_window_edge (Part *part, const Loop *self, int probe, SimTime *shown, SimTime edge)
{
  if (ABS (edge - *shown) < WINDOW_STEP)
    return;
  *shown = edge;
  probe_at_input (part, probe, self->window_opened_at, time_to_seconds (edge));
}

/* The window that has just closed. */
static void
show_window (Part *part, Loop *self, Source source)
{
  if (self->half_window > 0) {
    SimTime period = part_now (part) - self->window_opened_at;
    show_window_edge (part, self, PROBE_WINDOW_OPENS, &self->shown_opens, self->half_window - period);
    show_window_edge (part, self, PROBE_WINDOW_CLOSES, &self->shown_closes, self->half_window);
  }
  if (source != SOURCE_READ)
    return;
  self->shows_cells = true;
  probe_at_input (part, PROBE_CELLS, self->window_opened_at, self->caught);
  probe_at_input (part, PROBE_BITS, self->window_opened_at, self->caught + (self->rclk ? ANNOTATION_CLOCK : 0));
}

static void
end_cells (Part *part, Loop *self)
{
  if (!self->shows_cells)
    return;
  self->shows_cells = false;
  probe_at_input (part, PROBE_CELLS, self->window_opened_at, ANNOTATION_GAP);
  probe_at_input (part, PROBE_BITS, self->window_opened_at, ANNOTATION_GAP);
}

/* `edge` is 1 for the VCO's and -1 for the data's. */
static void
compare (Part *part, Loop *self, int edge)
{
  if (self->lead == -edge)
    probe_at_input (part, PROBE_PHASE_ERROR, self->compared_pulse_at,
                    self->lead * time_to_seconds (part_now (part) - self->lead_since));
  set_lead (part, self, self->lead == -edge ? 0 : edge);
}

static void
update_currents (Part *part, Loop *self)
{
  int level = self->adjust_count / COUNTS_PER_LEVEL;

  if (part_is_wired (part, PIN_IPUMP) && !part_is_on_supply (part, PIN_IPUMP))
    self->reference_amps = fmax ((part_volts (part, PIN_IPUMP) - IPUMP_VOLTS) * IPUMP_SIEMENS, 0);
  if (part_is_wired (part, PIN_ADJUST))
    part_source (part, PIN_ADJUST, -self->reference_amps * ADJUST_GAIN * level / TOP_LEVEL, 0);
  self->replan = true;
}

void
wd_loop_on_crystal (Part *part, Loop *self)
{
  if (!self->has_filter || ++self->adjust_ticks < part_param (part, PARAM_ADJUST_DIVIDER))
    return;
  self->adjust_ticks = 0;
  self->adjust_count += part_volts (part, PIN_PUMP) > SENSE_VOLTS ? 1 : -1;
  self->adjust_count = CLAMP (self->adjust_count, 0, ADJUST_COUNTS - 1);
  update_currents (part, self);
}

void
wd_loop_start (Part *part, Loop *self)
{
  self->has_vco = vco_attach (&self->vco, part, PIN_VCOIN, PIN_VCOOUT);
  self->has_filter = wd_has_filter (part);
  self->adjust_count = ADJUST_COUNTS / 2;
  self->pulse_at = TIME_NEVER;
  self->shown_opens = self->shown_closes = TIME_LONG_AGO;
  self->shows_windows = part_is_probed (part, PROBE_WINDOW_OPENS) || part_is_probed (part, PROBE_WINDOW_CLOSES)
                        || part_is_probed (part, PROBE_CELLS) || part_is_probed (part, PROBE_BITS);
  part_source (part, PIN_IPUMP, IPUMP_VOLTS * IPUMP_SIEMENS, IPUMP_SIEMENS);
  part_preset (part, PIN_VCOIN, LEVEL_LOW);
  part_preset (part, PIN_VCOOUT, LEVEL_HIGH);
}

static void
power_up (Part *part, Loop *self)
{
  update_currents (part, self);
  part_probe (part, PROBE_PUMP_CURRENT, 0);
  part_probe (part, PROBE_MODE, MODE_RESTART);
  if (self->has_vco)
    vco_release (&self->vco, 0.5);
}

/* RCLK stays where it is, so its half is long and never short. */
void
wd_loop_restart (Part *part, Loop *self)
{
  set_lead (part, self, 0);
  end_cells (part, self);
  self->state = LOOP_CLAMPED;
  self->pulses_while_clamped = 0;
  self->pulse_at = TIME_NEVER;
  self->caught = self->vco_high = false;
  part_stop_timer (part, TIMER_VCO);
  part_drive (part, PIN_VCOIN, LEVEL_LOW, 0);
  part_drive (part, PIN_VCOOUT, LEVEL_HIGH, 0);
  part_drive (part, PIN_RDATA, LEVEL_LOW,
              MAX (self->rdata_until - part_now (part), 0) + part_timing (part, T_OUTPUT));
  part_probe (part, PROBE_MODE, MODE_RESTART);
}

static void
release (Part *part, Loop *self, Source source)
{
  if (!self->has_vco)
    return;
  self->state = LOOP_FREQUENCY;
  self->cycles = 0;
  update_currents (part, self);
  vco_release (&self->vco, START_CYCLES);
  part_probe (part, PROBE_MODE, source == SOURCE_CRYSTAL ? MODE_CRYSTAL : MODE_ACQUIRE);
}

void
wd_loop_take_pulse (Part *part, Loop *self, SimTime time)
{
  self->pulse_at = self->newest_pulse_at = time;
  self->pulses_while_clamped += self->pulses_while_clamped < 2;
  /* In phase mode each pulse is compared by itself, whatever became of the last. */
  if (self->state == LOOP_PHASE)
    set_lead (part, self, 0);
}

static void
on_vco_rise (Part *part, Loop *self, Source source)
{
  SimTime now = part_now (part);
  bool is_first = self->cycles == 0, has_pulse = self->pulse_at <= now;

  self->rclk = is_first || !self->rclk;
  self->cycles += self->cycles < ACQUIRE_CYCLES;
  part_drive (part, PIN_RCLK, level_of (self->rclk), part_timing (part, T_OUTPUT));
  if (self->rclk) {
    if (!is_first)
      part_probe (part, PROBE_VCO_FREQUENCY, 2 / time_to_seconds (MAX (now - self->cell_began_at, 1)));
    self->cell_began_at = now;
  }

  if (self->state == LOOP_PHASE ? has_pulse : self->state == LOOP_FREQUENCY && self->rclk)
    compare (part, self, 1);
  if (has_pulse && self->state == LOOP_PHASE && source == SOURCE_READ)
    probe_at_input (part, PROBE_WINDOW_MARGIN, self->pulse_at,
                    time_to_seconds (MIN (now - self->pulse_at, self->pulse_at - self->window_opened_at)));
  self->caught = has_pulse && source == SOURCE_READ;
  if (self->shows_windows && !is_first)
    show_window (part, self, source);
  self->pulse_at = has_pulse ? TIME_NEVER : self->pulse_at;
  self->window_opened_at = now;

  if (self->state == LOOP_FREQUENCY && self->cycles == ACQUIRE_CYCLES && source != SOURCE_CRYSTAL) {
    set_lead (part, self, 0);
    self->state = LOOP_PHASE;
    part_probe (part, PROBE_MODE, MODE_TRACK);
  }
}

static void
on_vco_edge (Part *part, Loop *self, Source source)
{
  vco_pass_edge (&self->vco);
  self->replan = true;
  self->vco_high = !self->vco_high;
  part_drive (part, PIN_VCOIN, level_of (self->vco_high), 0);
  part_drive (part, PIN_VCOOUT, level_of (!self->vco_high), 0);
  if (self->vco_high) {
    on_vco_rise (part, self, source);
    return;
  }
  part_drive (part, PIN_RDATA, level_of (self->caught), part_timing (part, T_OUTPUT));
  if (self->caught)
    self->rdata_until = part_now (part) + 2 * (part_now (part) - self->window_opened_at);
}

void
wd_loop_on_event (Part *part, Loop *self, Source source, const PartEvent *event)
{
  if (G_UNLIKELY (event->time == 0 && event_changed (event, PIN_PUMP)))
    power_up (part, self);
  if (event_crossed (event, PIN_PUMP) && self->lead != 0) {
    part_source (part, PIN_PUMP, pump_rail (self->lead) * SATURATED_SIEMENS, SATURATED_SIEMENS);
    self->replan = true;
  }
  if (event_timer (event, TIMER_VCO) && self->state != LOOP_CLAMPED)
    on_vco_edge (part, self, source);

  if (event_rose (event, PIN_TEARLYZP)) {
    /* The VCO runs free until the delay line shows that there is something to start on. */
    if (self->state == LOOP_POWERING_UP)
      wd_loop_restart (part, self);
    else if (self->state == LOOP_CLAMPED && self->pulses_while_clamped == 2)
      release (part, self, source);
  }
  if (event_rose (event, PIN_THALFWIN) && self->state >= LOOP_FREQUENCY) {
    self->compared_pulse_at = self->newest_pulse_at;
    self->half_window = event->time - self->newest_pulse_at;
    compare (part, self, -1);
  }

  if (self->replan && self->has_vco && self->state != LOOP_CLAMPED)
    part_start_timer (part, TIMER_VCO, vco_next_edge (&self->vco));
  self->replan = false;
}
