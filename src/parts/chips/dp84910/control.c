#include "parts/chips/dp84910/dp84910.h"

#include <string.h>

#define SWITCHED_VOLTS 4.0
#define SWITCHED_SIEMENS 0.1

enum { WHOLE_WORD = (1 << DP_WORD_BITS) - 1 };

static const PartLimit data_setup = LIMIT_SETUP (PIN_CRD, PIN_CRC, EDGE_RISE, NS (20));
static const PartLimit data_hold = LIMIT_HOLD (PIN_CRD, PIN_CRC, EDGE_RISE, NS (20));
static const PartLimit latch_setup = LIMIT_SETUP (PIN_CRL_S, PIN_CRC, EDGE_RISE, NS (200));
static const PartLimit latch_hold = LIMIT_HOLD (PIN_CRL_S, PIN_CRC, EDGE_RISE, NS (20));
static const PartLimit clock_high = LIMIT_HIGH (PIN_CRC, NS (25)), clock_low = LIMIT_LOW (PIN_CRC, NS (25));

static void
forget (Part *part, DpShifter *shifter, DpControl *control)
{
  *shifter = (DpShifter){ .data_at = TIME_LONG_AGO,
                          .clock_rose_at = TIME_LONG_AGO,
                          .clock_fell_at = TIME_LONG_AGO,
                          .opened_at = TIME_LONG_AGO };
  control->registers = dp_registers_at_power_on ();
  part_drive (part, PIN_CRDO, LEVEL_X, 0);
}

void
dp_control_start (Part *part, DpShifter *shifter, DpControl *control)
{
  forget (part, shifter, control);
  part_source (part, PIN_SVCC, SWITCHED_VOLTS * SWITCHED_SIEMENS, SWITCHED_SIEMENS);
}

void
dp_check_known (Part *part, int pin)
{
  if (part_level (part, pin) == LEVEL_X && part_is_wired (part, pin) && part_now (part) > 0)
    part_report (part, DIAGNOSTIC_UNKNOWN, pin, _ ("%s is unknown (X), and is taken as inactive."),
                 part_config (part)->pins[pin].name);
}

bool
dp_is_at (Part *part, int pin, Level active)
{
  dp_check_known (part, pin);
  return part_level (part, pin) == active;
}

/* Only while shifting: in test mode CRD and CRC are much faster clocks. */
static void
check_timing (Part *part, DpShifter *self, const PartEvent *event)
{
  bool shifts = part_level (part, PIN_CRL_S) == LEVEL_LOW;
  SimTime now = event->time;

  if (event_fell (event, PIN_CRL_S))
    self->opened_at = now;
  if (event_rose (event, PIN_CRL_S))
    part_check_limit (part, &latch_hold, event_rose (event, PIN_CRC) ? 0 : now - self->clock_rose_at);
  if (event_rose (event, PIN_CRD) || event_fell (event, PIN_CRD)) {
    if (shifts)
      part_check_limit (part, &data_hold, now - self->clock_rose_at);
    self->data_at = now;
  }
  if (shifts && event_fell (event, PIN_CRC)) {
    part_check_limit (part, &clock_high, now - self->clock_rose_at);
    self->clock_fell_at = now;
  }
  if (shifts && event_rose (event, PIN_CRC)) {
    part_check_limit (part, &clock_low, now - self->clock_fell_at);
    part_check_limit (part, &data_setup, now - self->data_at);
    part_check_limit (part, &latch_setup, now - self->opened_at);
    self->clock_rose_at = now;
  }
}

static void
shift (Part *part, DpShifter *self)
{
  enum { FAR_END = 1 << (DP_WORD_BITS - 1) };

  Level level = part_level (part, PIN_CRD);

  self->bits = (self->bits << 1 | (level == LEVEL_HIGH)) & WHOLE_WORD;
  self->known = (self->known << 1 | level_is_known (level)) & WHOLE_WORD;
  part_drive (part, PIN_CRDO, self->known & FAR_END ? level_of (self->bits & FAR_END) : LEVEL_X,
              part_timing (part, T_CRDO));
}

static void
latch (Part *part, DpShifter *self, DpControl *control)
{
  if (self->known != WHOLE_WORD) {
    part_report (part, DIAGNOSTIC_FORBIDDEN, PIN_CRL_S,
                 _ ("CRL_S rose with only %d of the 13 bits known, so a real chip would load rubbish. Nothing was "
                    "loaded. Shift a whole word in first."),
                 __builtin_popcount (self->known));
    return;
  }
  dp_registers_load (&control->registers, self->bits);
  self->has_latched = true;
}

static void
follow_power (Part *part, DpControl *control, bool idle)
{
  bool was_alone = control->synchronizer_on && !control->synthesizer_on;

  control->detector_biased = control->awake && dp_field (control, DP_PD_PWR_DN) == 0;
  control->detector_on = control->detector_biased && !idle;
  control->synthesizer_on = control->awake && dp_field (control, DP_STH_PWR_DN) == 0;
  control->synchronizer_on = control->awake && dp_field (control, DP_SYNC_PWR_DN) == 0;
  part_source (part, PIN_SVCC, control->awake * SWITCHED_VOLTS * SWITCHED_SIEMENS, SWITCHED_SIEMENS);
  if (control->synchronizer_on && !control->synthesizer_on && !was_alone)
    part_report (part, DIAGNOSTIC_FORBIDDEN, PIN_SCLK,
                 _ ("The synchronizer is on, but the synthesizer that it takes its reference from is powered down. "
                    "Set STH_PWR_DN to 0."));
}

bool
dp_control_on_event (Part *part, DpShifter *shifter, DpControl *control, const PartEvent *event)
{
  DpControl before;
  bool awake = !dp_is_at (part, PIN_SLEEP, LEVEL_LOW), idle = dp_is_at (part, PIN_IDLE_SERVO, LEVEL_HIGH);

  memcpy (&before, control, sizeof before);
  if (control->awake && !awake)
    forget (part, shifter, control);
  control->awake = awake;
  if (awake && !idle) {
    check_timing (part, shifter, event);
    if (event_rose (event, PIN_CRC) && part_level (part, PIN_CRL_S) == LEVEL_LOW)
      shift (part, shifter);
    if (event_rose (event, PIN_CRL_S))
      latch (part, shifter, control);
  }
  if (event_changed (event, PIN_OPTICAL) && part_level (part, PIN_OPTICAL) == LEVEL_LOW)
    part_report (
      part, DIAGNOSTIC_FORBIDDEN, PIN_OPTICAL,
      _ ("Optical mode is not modelled, so the chip goes on as for a magnetic disk. Leave /OPTICAL open."));
  follow_power (part, control, idle);
  control->writing = dp_is_at (part, PIN_WG, level_of (dp_field (control, DP_INV_WG) == 0));
  control->hold = dp_is_at (part, PIN_HOLD, LEVEL_HIGH);
  control->servo_field = dp_is_at (part, PIN_SFIELD, LEVEL_HIGH);
  return memcmp (&before, control, sizeof before) != 0;
}

void
dp_report_powered_down (Part *part, const DpShifter *shifter, const DpControl *control, DpField bit, int pin)
{
  const char *block = bit == DP_PD_PWR_DN    ? _ ("The pulse detector")
                      : bit == DP_STH_PWR_DN ? _ ("The synthesizer")
                                             : _ ("The synchronizer");
  const char *name = bit == DP_PD_PWR_DN ? "PD_PWR_DN" : bit == DP_STH_PWR_DN ? "STH_PWR_DN" : "SYNC_PWR_DN";

  if (!control->awake)
    part_report (part, DIAGNOSTIC_FORBIDDEN, pin,
                 _ ("%s is off, since /SLEEP is low. Raise it, and load the register again."), block);
  else if (!shifter->has_latched)
    part_report (part, DIAGNOSTIC_FORBIDDEN, pin,
                 _ ("%s is powered down, as at power-on: the register was never loaded. Wire a register master to "
                    "CRL_S, CRD and CRC, and keep IDLE_SERVO low."),
                 block);
  else if (dp_field (control, bit) != 0)
    part_report (part, DIAGNOSTIC_FORBIDDEN, pin, _ ("%s is powered down. Set the register’s %s to 0."), block,
                 name);
  else
    part_report (part, DIAGNOSTIC_FORBIDDEN, pin, _ ("%s is idle, since IDLE_SERVO is high. Lower it."), block);
}
