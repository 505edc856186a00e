/* The reference loop: a phase and frequency detector, a charge pump into CFIL, and a VCO that follows the crystal.
 *
 * It is worked out once in each period of the crystal. The pump's pulse is spread over the next period, and what it
 * drops across the damping resistor is a step in the VCO's phase. The sheet prints none of the constants. */
#include "parts/chips/am9581/am9581.h"

#define PUMP_AMPS 100e-6
#define DAMPING_OHMS 1200.0
#define GAIN_PER_VOLT 0.3
#define CENTRE_VOLTS 2.5
#define HEADROOM_VOLTS 0.1

/* Once the error has stayed under the first of these, the pump rests until it passes the second. A locked loop
 * then costs no analog solving. */
#define SETTLED_PS 2.0
#define WAKING_PS 50.0

enum { PERIODS_TO_SETTLE = 64 };

/* The VCO changes its range for a crystal that stays this far from its centre. */
#define RANGE 0.4

enum { PERIODS_TO_CHANGE_RANGE = 4 };

/* A resting loop looks at CFIL this often, for whatever else may move it. */
enum { RESTING_PERIODS = 64 };

/* The pump stops after this many periods without an edge. */
enum { PUMP_PERIODS = 2 };

/* Every divider goes into this. */
enum { PHASE_WRAP = 32 };

void
am_reference_start (Part *part, Reference *self)
{
  self->has_filter = am_has_filter (part);
  self->crystal_at = TIME_LONG_AGO;
}

void
am_reference_stop_pump (Part *part)
{
  part_source (part, PIN_CFIL, 0, 0);
  part_stop_timer (part, TIMER_PUMP);
}

/* `error` is the share of a period for which the pump runs; above zero it speeds the VCO up. */
static void
steer (Part *part, Reference *self, double error)
{
  double volts = CLAMP (part_volts (part, PIN_CFIL), 0, SUPPLY_VOLTS);
  double step = error * PUMP_AMPS * DAMPING_OHMS * GAIN_PER_VOLT;
  bool has_headroom = error > 0 ? volts < SUPPLY_VOLTS - HEADROOM_VOLTS : volts > HEADROOM_VOLTS;

  self->frequency = self->centre * (1 + GAIN_PER_VOLT * (volts - CENTRE_VOLTS));
  self->phase += step;
  self->lag -= step;
  if (error == 0 || !has_headroom) {
    am_reference_stop_pump (part);
    return;
  }
  part_source (part, PIN_CFIL, error * PUMP_AMPS, 0);
  part_start_timer (part, TIMER_PUMP, (SimTime) (PUMP_PERIODS / self->centre));
}

static void
compare (Part *part, Am9581 *chip)
{
  Reference *self = &chip->reference;

  /* The detector remembers one edge, so a whole cycle slips, but the sign is kept. */
  if (G_UNLIKELY (fabs (self->lag) >= 1))
    self->lag = fmod (self->lag, 1);
  if (fabs (self->lag) > (self->settled_periods == PERIODS_TO_SETTLE ? WAKING_PS : SETTLED_PS) * self->centre)
    self->settled_periods = 0;
  else if (self->settled_periods < PERIODS_TO_SETTLE)
    self->settled_periods++;
  else if (++self->resting_periods % RESTING_PERIODS != 0)
    return;

  part_probe (part, PROBE_REFERENCE_ERROR, self->lag / self->centre / PS_PER_SECOND);
  if (self->has_filter)
    steer (part, self, self->settled_periods == PERIODS_TO_SETTLE ? 0 : self->lag);
  if (!chip->reading)
    am_loop_show_reference (part, chip);
}

static void
choose_range (Part *part, Reference *self)
{
  self->frequency = self->centre = 1 / self->crystal_period;
  self->periods_out_of_range = self->settled_periods = 0;
  am_check_filter (part);
}

static void
advance (Part *part, Reference *self)
{
  double cycles = self->has_filter ? self->frequency * self->crystal_period : 1;

  self->phase += cycles;
  self->lag += 1 - cycles;
  if (self->phase >= PHASE_WRAP)
    self->phase -= PHASE_WRAP * floor (self->phase / PHASE_WRAP);
  if (G_LIKELY (fabs (self->centre * self->crystal_period - 1) < RANGE)) {
    self->periods_out_of_range = 0;
    if (!self->has_filter)
      self->frequency = 1 / self->crystal_period;
  } else if (++self->periods_out_of_range == PERIODS_TO_CHANGE_RANGE) {
    choose_range (part, self);
  }
}

void
am_reference_on_crystal (Part *part, Am9581 *chip)
{
  Reference *self = &chip->reference;
  SimTime before = self->crystal_at;

  self->crystal_at = part_now (part);
  if (before == TIME_LONG_AGO || before == self->crystal_at)
    return;
  self->crystal_period = (double) (self->crystal_at - before);
  if (G_LIKELY (am_is_running (chip)))
    advance (part, self);
  else
    choose_range (part, self);
  compare (part, chip);
}

double
am_reference_next_edge (const Part *part, const Reference *self, int divider, double skipped)
{
  double periods = (self->phase + self->frequency * (double) (part_now (part) - self->crystal_at)) / divider;

  return (floor (periods + skipped) + 1 - periods) * divider / self->frequency;
}
