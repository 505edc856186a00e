/* A phase and frequency detector, a charge pump into FCPO_VCOI, and a VCO built like the filter. It is worked out
 * once in each period of XTLIN, and the pump's pulse is spread over the next period. */
#include "parts/chips/dp84910/dp84910.h"
#include "sim/topology.h"

#define PUMP_AMPS 420e-6
#define GAIN_PER_VOLT 1.8

/* The sheet prints none of these. */
#define CENTRE_HERTZ 16e6
#define CENTRE_VOLTS 1.75
#define LOWEST_VOLTS 0.25
#define HIGHEST_VOLTS 2.25

/* Once the lag has stayed under the first of these, in cycles, the pump rests until it passes the second. */
#define SETTLED_LAG 1e-4
#define WAKING_LAG 2e-3

/* A resting loop looks at its pin once in RESTING_PERIODS, for whatever else may move it. */
enum { PERIODS_TO_SETTLE = 64, RESTING_PERIODS = 32 };

#define LONGEST_PERIOD US (2)

void
dp_tuning_start (Part *part, DpTuning *self)
{
  self->is_used = part_is_wired (part, PIN_FCPO_VCOI) || part_is_wired (part, PIN_FIN1);
  self->has_filter = part_is_held (part, PIN_FCPO_VCOI);
  self->edge_at = TIME_LONG_AGO;
  self->hertz = CENTRE_HERTZ;
}

void
dp_tuning_stop_pump (Part *part)
{
  part_source (part, PIN_FCPO_VCOI, 0, 0);
  part_stop_timer (part, TIMER_TUNING);
}

/* `duty` is the share of a period for which the pump runs; above zero it speeds the VCO up. */
static void
steer (Part *part, DpTuning *self, double duty, SimTime period)
{
  double volts = part_volts (part, PIN_FCPO_VCOI);
  bool has_headroom = duty > 0 ? volts < DP_SUPPLY_VOLTS : volts > 0;

  self->hertz = CENTRE_HERTZ * exp (GAIN_PER_VOLT * (CLAMP (volts, LOWEST_VOLTS, HIGHEST_VOLTS) - CENTRE_VOLTS));
  if (duty == 0 || !has_headroom) {
    dp_tuning_stop_pump (part);
    return;
  }
  part_source (part, PIN_FCPO_VCOI, duty * PUMP_AMPS, 0);
  part_start_timer (part, TIMER_TUNING, 2 * period);
}

static void
compare (Part *part, DpTuning *self, SimTime period)
{
  double seconds = time_to_seconds (period), lag = self->lag + 1 - self->hertz * seconds;

  /* The detector remembers one edge, so it pumps all the time while cycles slip. */
  self->lag = CLAMP (lag, -1, 1);
  if (fabs (lag) > (self->calm_periods >= PERIODS_TO_SETTLE ? WAKING_LAG : SETTLED_LAG))
    self->calm_periods = 0;
  else if (++self->calm_periods > PERIODS_TO_SETTLE && self->calm_periods % RESTING_PERIODS != 0)
    return;
  part_probe (part, PROBE_TUNING_ERROR, self->lag * seconds);
  steer (part, self, self->calm_periods >= PERIODS_TO_SETTLE ? 0 : self->lag, period);
}

void
dp_tuning_on_crystal (Part *part, DpTuning *self)
{
  SimTime period = part_now (part) - self->edge_at;

  self->edge_at = part_now (part);
  if (!self->is_used || period == 0 || period > LONGEST_PERIOD)
    return;
  if (self->has_filter)
    compare (part, self, period);
  else
    self->hertz = 1 / time_to_seconds (period);
}

void
dp_tuning_check_crystal (Part *part, DpTuning *self)
{
  if (part_now (part) - MAX (self->edge_at, 0) <= LONGEST_PERIOD || self->has_reported_crystal)
    return;
  self->has_reported_crystal = true;
  part_report (part, DIAGNOSTIC_WIRING, PIN_XTLIN,
               _ ("XTLIN has no clock, so nothing tunes the filter, and its cutoff may not be the one programmed. "
                  "Drive XTLIN at up to 20 MHz."));
}

void
dp_tuning_check_filter (Part *part, const DpTuning *self)
{
  if (!self->has_filter)
    part_report (part, DIAGNOSTIC_WIRING, PIN_FCPO_VCOI,
                 _ ("FCPO_VCOI has no capacitor, so a real chip’s filter would not be tuned; here XTLIN tunes it "
                    "directly. Wire 180 Ω and 10 nF in series from FCPO_VCOI to ground."));
}
