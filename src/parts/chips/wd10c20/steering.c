/* The crystal divider, the sync field detector, the steering control and the pulse former. */
#include "parts/chips/wd10c20/wd10c20.h"

/* Reached after one time constant. */
#define DRUN_THRESHOLD_VOLTS (SUPPLY_VOLTS * (1 - 1 / G_E))
#define CRYSTAL_TOLERANCE 0.001
#define FORMER_RECOVERY NS (5)

/* Two bytes, in crystal periods. */
enum { SYNC_TICKS = 32 };

static const PartLimit rmfm_high = LIMIT_HIGH (PIN_RMFM, NS (20));
static const PartLimit rmfm_low = LIMIT_LOW (PIN_RMFM, NS (25));

static double
bit_time (const Part *part)
{
  return PS_PER_SECOND / part_param (part, PARAM_RATE);
}

bool
wd_form_pulse (Part *part, Wd10c20 *self, SimTime delay)
{
  Steering *steering = &self->steering;
  SimTime now = part_now (part), rise = now + delay + part_timing (part, T_FORMER);

  if (steering->forming) {
    if ((double) (now - steering->formed_at) > 8 * bit_time (part))
      part_report (part, DIAGNOSTIC_WIRING, PIN_TFULLWIN,
                   _ ("The pulse on DLYDR did not come back on TFULLWIN, so the chip can neither read nor write. "
                      "Wire DLYDR to a delay line, and its taps to the five T pins."));
    return false;
  }
  steering->forming = true;
  steering->formed_at = MAX (rise, steering->former_free_at);
  part_drive (part, PIN_DLYDR, LEVEL_HIGH, steering->formed_at - now);
  wd_loop_take_pulse (part, &self->loop, steering->formed_at);
  return true;
}

static void
end_pulse (Part *part, Steering *self)
{
  self->forming = false;
  self->former_free_at = part_now (part) + part_timing (part, T_SHUTOFF) + FORMER_RECOVERY;
  part_drive (part, PIN_DLYDR, LEVEL_LOW, part_timing (part, T_SHUTOFF));
}

static void
set_drun (Part *part, Steering *self, bool drun)
{
  self->drun = drun;
  self->drun_ticks = drun ? self->drun_ticks : 0;
  part_drive (part, PIN_DRUN, level_of (drun), part_timing (part, T_OUTPUT));
}

/* Each pulse empties the capacitor on DRUNRC. DRUN is high while the next pulse comes before it has refilled. */
static void
time_period (Part *part, Steering *self)
{
  if (G_UNLIKELY (!self->has_had_pulse)) {
    self->has_had_pulse = true;
    wd_check_drun_rc (part);
    wd_check_crystal (part);
  }
  if (!part_is_wired (part, PIN_DRUNRC))
    return;
  set_drun (part, self, self->timing_period);
  self->timing_period = true;
  part_discharge (part, PIN_DRUNRC, 0);
  part_watch (part, PIN_DRUNRC, DRUN_THRESHOLD_VOLTS, EDGE_RISE);
}

static void
check_rmfm (Part *part, Steering *self, const PartEvent *event)
{
  SimTime width = event->time - self->rmfm_at;
  bool was_high = event_fell (event, PIN_RMFM);

  part_check_limit (part, was_high ? &rmfm_high : &rmfm_low, width);
  if (was_high && self->rmfm_at >= 0 && (double) width > 0.75 * bit_time (part) + 0.5)
    part_report (part, DIAGNOSTIC_WIDTH, PIN_RMFM, _ ("RMFM was high for %.1f ns; the most is %.0f ns."),
                 (double) width / NS (1), 0.75 * bit_time (part) / NS (1));
  self->rmfm_at = event->time;
}

static void
tick (Part *part, Wd10c20 *self)
{
  Steering *steering = &self->steering;
  double period = (double) (part_now (part) - steering->crystal_at), nominal = bit_time (part) / 2;

  /* The extra picoseconds allow for the rounding of both edges. */
  if (steering->crystal_at >= 0 && fabs (period - nominal) > period * CRYSTAL_TOLERANCE + 1.5)
    part_report (
      part, DIAGNOSTIC_RATE, PIN_XTALIN,
      _ ("XTALIN runs at %.4f MHz; it must be within 0.1%% of %g MHz. For another data rate, set “rate”."),
      1e6 / period, 1e6 / nominal);
  steering->crystal_at = part_now (part);
  steering->drun_ticks += steering->drun && steering->drun_ticks < SYNC_TICKS;
  steering->wclk = !steering->wclk;
  part_drive (part, PIN_WCLK, level_of (steering->wclk), part_timing (part, T_WCLK));
  wd_loop_on_crystal (part, &self->loop);
}

static Source
choose_source (const Part *part, Steering *self, const PartEvent *event)
{
  bool writing = part_level (part, PIN_WGATE) == LEVEL_HIGH;

  /* The next field gets a fresh start even if DRUN never drops between the two. */
  if (writing || event_fell (event, PIN_RGATE))
    self->drun_ticks = 0;
  if (writing)
    return SOURCE_WRITE;
  if (self->drun_ticks == SYNC_TICKS || (self->source == SOURCE_READ && part_level (part, PIN_RGATE) == LEVEL_HIGH))
    return SOURCE_READ;
  return SOURCE_CRYSTAL;
}

static void
steer (Part *part, Wd10c20 *self, const PartEvent *event)
{
  Source source = choose_source (part, &self->steering, event);

  if ((event_changed (event, PIN_WGATE) || event_changed (event, PIN_RGATE)) && source == SOURCE_WRITE
      && part_level (part, PIN_RGATE) == LEVEL_HIGH)
    part_report (part, DIAGNOSTIC_FORBIDDEN, PIN_RGATE, _ ("RGATE and WGATE are both high. The chip writes."));
  if (source == self->steering.source)
    return;
  self->steering.source = source;
  if (source == SOURCE_READ)
    wd_check_loop (part, &self->loop);
  else if (source == SOURCE_WRITE)
    wd_check_crystal (part);
  part_drive (part, PIN_WMFM, LEVEL_LOW, part_timing (part, T_OUTPUT));
  wd_writer_reset (&self->writer);
  wd_loop_restart (part, &self->loop);
}

void
wd_steering_on_event (Part *part, Wd10c20 *self, const PartEvent *event)
{
  static const guint64 steering_pins = PIN_BIT (PIN_XTALIN) | PIN_BIT (PIN_RGATE) | PIN_BIT (PIN_WGATE);
  Steering *steering = &self->steering;

  if (event_rose (event, PIN_TFULLWIN))
    end_pulse (part, steering);
  if (event_crossed (event, PIN_DRUNRC)) {
    steering->timing_period = false;
    set_drun (part, steering, false);
  }
  if (event_rose (event, PIN_RMFM) || event_fell (event, PIN_RMFM))
    check_rmfm (part, steering, event);
  if (event_rose (event, PIN_RMFM))
    time_period (part, steering);
  if (event_rose (event, PIN_XTALIN))
    tick (part, self);
  if ((event->changed & steering_pins) != 0 || event_crossed (event, PIN_DRUNRC))
    steer (part, self, event);

  if (steering->source == SOURCE_READ && event_rose (event, PIN_RMFM))
    wd_form_pulse (part, self, 0);
  else if (steering->source == SOURCE_CRYSTAL && event_rose (event, PIN_XTALIN) && steering->wclk)
    wd_form_pulse (part, self, part_timing (part, T_WCLK));
  else if (steering->source == SOURCE_WRITE && event_rose (event, PIN_XTALIN))
    part_start_timer (part, TIMER_SAMPLE, part_timing (part, T_WCLK));
}
