#include "parts/chips/dp84910/dp84910.h"
#include "sim/topology.h"

/* A detector is an ideal diode behind a resistance, driven by CHAN rectified and amplified. The resistance for
 * track-following gives the data sheet's charge time; that for seeking is assumed. */
#define GAIN_OF_PEAK 11.0
#define INTERCEPT_VOLTS 0.06
#define MOST_VOLTS 4.0
#define FOLLOW_OHMS 270.0
#define SEEK_OHMS 120.0
#define SEEK_AMPS 8.5e-6
#define DISCHARGE_OHMS 6200.0
#define LEAK_SIEMENS (0.02e-6 / 3)
#define VIEW_OHMS 10.0
#define TICK NS (8)
/* What shows more than this to a sudden current is neither a capacitor nor a source. */
#define HOLDING_OHMS 1e3

#define AMPLIFIER_GAIN 0.475
#define AMPLIFIER_LEAST_VOLTS 1.05
#define AMPLIFIER_MOST_VOLTS 3.87
#define AMPLIFIER_OHMS 10.0
#define AMPLIFIER_RESOLUTION_VOLTS 1e-4
#define SHORTEST_INTERVAL NS (32)
#define LONGEST_INTERVAL NS (512)
#define VDIFF_OHMS 33e3
#define VDIFF_OPEN_VOLTS 2.5

/* The difference amplifiers. */

static double
difference (const Part *part, int amplifier)
{
  int pin = PIN_SCAP1 + 2 * amplifier;
  return AMPLIFIER_GAIN * (part_volts (part, pin + 1) - part_volts (part, pin));
}

/* Anything on the schematic may move the pins, so they are looked at in turn, and less often while they rest. */
static void
update_amplifiers (Part *part, Dp84910 *self)
{
  DpServo *servo = &self->servo;
  double rest = part_is_wired (part, PIN_VDIFF) ? part_volts (part, PIN_VDIFF) : VDIFF_OPEN_VOLTS;

  servo->amplifier_interval =
    servo->listens ? SHORTEST_INTERVAL : MIN (2 * servo->amplifier_interval, LONGEST_INTERVAL);
  for (int i = 0; i < 2; i++) {
    if (!part_is_on_net (part, PIN_DIFAMP1 + i))
      continue;
    double volts = fmin (fmax (rest + difference (part, i), AMPLIFIER_LEAST_VOLTS), AMPLIFIER_MOST_VOLTS);
    if (!self->control.detector_on)
      volts = 0;
    if (fabs (volts - servo->amplified[i]) < AMPLIFIER_RESOLUTION_VOLTS)
      continue;
    servo->amplified[i] = volts;
    servo->amplifier_interval = SHORTEST_INTERVAL;
    part_source (part, PIN_DIFAMP1 + i, volts / AMPLIFIER_OHMS, 1 / AMPLIFIER_OHMS);
  }
  if (self->control.detector_on)
    part_start_timer (part, TIMER_DIFAMP, servo->amplifier_interval);
}

/* The peak detectors. */

static void
drive_capacitor (Part *part, const DpServo *self, int index, double amps, double siemens)
{
  part_source (part, PIN_SCAP1 + index, amps, siemens + (self->discharges ? 1 / DISCHARGE_OHMS : LEAK_SIEMENS));
}

/* For the tick that starts now. The signal takes as long as the gate, so a detector sees what came while its S
 * pin was high. */
static double
rectified_volts (Part *part, Dp84910 *self)
{
  SimTime step = part_stream_step (part), from = MAX (part_now (part) - part_timing (part, T_SERVO_ON), 0);
  gint64 first = (from + step - 1) / step, end = MAX ((from + TICK + step - 1) / step, first + 1);
  float peak = 0;

  if (end > self->servo.chan.end)
    dp_front_catch_up (part, self);
  for (gint64 sample = first; sample < end; sample++)
    peak = MAX (peak, fabsf (dp_history_at (&self->servo.chan, sample)));
  return fmin (INTERCEPT_VOLTS + GAIN_OF_PEAK * peak, MOST_VOLTS);
}

static void
charge (Part *part, const DpServo *self, int index, double volts)
{
  double siemens = volts > part_volts (part, PIN_SCAP1 + index) ? 1 / (self->seeks ? SEEK_OHMS : FOLLOW_OHMS) : 0;
  double sunk = self->seeks && self->detectors[index].holds ? SEEK_AMPS : 0;

  drive_capacitor (part, self, index, volts * siemens - sunk, siemens);
}

static void
update_capacitors (Part *part, Dp84910 *self)
{
  DpServo *servo = &self->servo;
  SimTime now = part_now (part), due = TIME_NEVER;
  double viewed[DP_N_BURSTS], volts = -1;

  if (self->view.on)
    dp_view_advance (part, &self->view, viewed);
  for (int i = 0; i < DP_N_BURSTS; i++) {
    DpPeakDetector *detector = &servo->detectors[i];
    if (now >= detector->switches_at)
      detector->gated = detector->selected;
    else
      due = MIN (due, detector->switches_at);

    if (self->view.on) {
      drive_capacitor (part, servo, i, viewed[i] / VIEW_OHMS, 1 / VIEW_OHMS);
    } else if (detector->gated) {
      volts = volts < 0 ? rectified_volts (part, self) : volts;
      charge (part, servo, i, volts);
      due = MIN (due, now + TICK);
    } else {
      drive_capacitor (part, servo, i, 0, 0);
    }
  }
  servo->listens = due != TIME_NEVER;
  if (servo->listens)
    part_start_timer (part, TIMER_SERVO, due - now);
}

static void
check_capacitor (Part *part, DpPeakDetector *self, int pin)
{
  Impedance impedance = part_impedance (part, pin, -1);
  const char *name = part_config (part)->pins[pin].name;

  self->checked = true;
  self->holds = part_is_wired (part, pin) && impedance.instant_ohms < HOLDING_OHMS;
  if (!self->holds)
    part_report (part, DIAGNOSTIC_WIRING, pin,
                 _ ("%s has no capacitor, so it cannot hold its burst’s amplitude. Wire about 200 pF from it to "
                    "ground."),
                 name);
}

/* Table IV. */

static void
select_detector (Part *part, Dp84910 *self, int index, bool asked)
{
  DpPeakDetector *detector = &self->servo.detectors[index];
  bool selected = asked && self->control.detector_on;

  if (selected == detector->selected)
    return;
  detector->selected = selected;
  detector->switches_at = part_now (part) + part_timing (part, selected ? T_SERVO_ON : T_SERVO_OFF);
  self->servo.has_new_burst |= selected;
  if (selected && !detector->checked)
    check_capacitor (part, detector, PIN_SCAP1 + index);
}

static void
latch_mode (Part *part, DpServo *self, bool follow, bool seek)
{
  if (follow && seek && !self->forbidden)
    part_report (
      part, DIAGNOSTIC_FORBIDDEN, PIN_S3,
      _ ("With HOLD low, S1 latches track-follow mode and S3 latches seek mode, so both may not be high. "
         "The mode is left as it was."));
  self->forbidden = follow && seek;
  if (follow != seek)
    self->seeks = seek;
}

static void
show_view (Part *part, Dp84910 *self, bool on)
{
  if (on && !self->view.on)
    dp_view_begin (&self->view, self->detector.zero_cross.high, self->detector.gate.high);
  if (!on)
    part_stop_timer (part, TIMER_VIEW);
  self->view.on = on;
}

void
dp_servo_follow_pins (Part *part, Dp84910 *self)
{
  DpServo *servo = &self->servo;
  bool hold = self->control.hold, commands[DP_N_BURSTS];

  for (int i = 0; i < DP_N_BURSTS; i++) {
    bool high = dp_is_at (part, PIN_S1 + i, LEVEL_HIGH);
    commands[i] = high && !hold && self->control.awake;
    select_detector (part, self, i, high && hold);
  }
  latch_mode (part, servo, commands[0], commands[2]);
  servo->seeks &= self->control.awake;
  servo->discharges = commands[3] && !servo->forbidden;
  show_view (part, self, commands[1] && !servo->forbidden && self->control.detector_on);
  if (!hold && servo->has_new_burst) {
    servo->has_new_burst = false;
    part_probe (part, PROBE_POSITION_ERROR, difference (part, 0));
    part_probe (part, PROBE_QUADRATURE_ERROR, difference (part, 1));
  }
  update_capacitors (part, self);
  if (servo->has_amplifiers) {
    servo->amplifier_interval = SHORTEST_INTERVAL;
    update_amplifiers (part, self);
  }
}

void
dp_servo_on_event (Part *part, Dp84910 *self, const PartEvent *event)
{
  if ((event->changed & DP_SERVO_PINS) != 0) {
    dp_front_catch_up (part, self);
    dp_servo_follow_pins (part, self);
    for (int pin = PIN_S1; pin <= PIN_S4; pin++)
      if (event_rose (event, pin) && self->control.hold && !self->control.detector_on)
        dp_report_powered_down (part, &self->shifter, &self->control, DP_PD_PWR_DN, PIN_S1);
    return;
  }
  if (event_timer (event, TIMER_SERVO) || event_timer (event, TIMER_VIEW))
    update_capacitors (part, self);
  if (event_timer (event, TIMER_DIFAMP))
    update_amplifiers (part, self);
}

void
dp_servo_start (Part *part, Dp84910 *self)
{
  self->servo.has_amplifiers = part_is_on_net (part, PIN_DIFAMP1) || part_is_on_net (part, PIN_DIFAMP2);
  part_source (part, PIN_VDIFF, VDIFF_OPEN_VOLTS / VDIFF_OHMS, 1 / VDIFF_OHMS);
  for (int pin = PIN_DIFAMP1; pin <= PIN_DIFAMP2; pin++)
    part_source (part, pin, 0, 1 / AMPLIFIER_OHMS);
}
