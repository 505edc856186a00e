#include "parts/chips/dp84910/dp84910.h"
#include "sim/stream.h"

#define BLOCK_TIME NS (64)

/* Beyond this share the gain has jumped, and is not on its way anywhere. */
#define MOST_GAIN_CHANGE 0.1

#define CHAN_OHMS 4700.0

/* For the first peak to come through the filter. */
#define AGC_WAIT NS (300)

/* A path that is off looks this often for a signal that it is missing, and allows this long for the register to be
 * loaded. */
#define LOOK_INTERVAL US (1)
#define LOADING_TIME US (100)
#define LEAST_SIGNAL_VOLTS 1e-3f

static bool
is_used (const DpFront *self)
{
  const bool *is_wired = self->links.is_wired;

  return is_wired[STAGE_AMPLIFIER] || is_wired[STAGE_FILTER] || is_wired[STAGE_DETECTOR];
}

void
dp_front_start (Part *part, Dp84910 *chip)
{
  DpFront *self = &chip->front;

  dp_amplifier_start (part, &self->amplifier);
  dp_agc_start (part, &self->agc);
  dp_links_start (part, &self->links);
  dp_filter_start (part);
  dp_tuning_start (part, &self->tuning);
  dp_bias_pair (part, PIN_CHAN1, DP_INPUT_BIAS_VOLTS, CHAN_OHMS);
  if (is_used (self))
    part_start_timer (part, TIMER_BLOCK, LOOK_INTERVAL);
}

/* Running. */

/* Gives the gain that VAGCIN now asks for, and its voltage. */
static double
read_gain (const Part *part, const Dp84910 *chip, double *volts)
{
  const DpControl *control = &chip->control;

  *volts = part_volts (part, dp_agc_pin (control));
  if (dp_field (control, DP_ERD) == ERD_TEST || !chip->front.agc.has_capacitor[control->servo_field])
    return DP_FIXED_GAIN;
  return dp_amplifier_gain (*volts);
}

static bool
agc_is_frozen (const Part *part, const Dp84910 *chip)
{
  const DpFront *self = &chip->front;

  return chip->control.hold || part_now (part) - AGC_WAIT < self->amplifier.opens_at
         || part_now (part) < self->steers_at;
}

static void
run_block (Part *part, Dp84910 *chip, double gain, gint64 first, int count)
{
  enum { HEADROOM = 8 };

  DpFront *self = &chip->front;
  float buffer[HEADROOM + STREAM_MOST_SAMPLES], *volts = buffer + HEADROOM;

  if (self->links.is_wired[STAGE_AMPLIFIER]) {
    dp_links_read (part, &self->links, STAGE_AMPLIFIER, first, count, volts);
    part_probe_stream (part, PROBE_INPUT, first, count, volts);
    dp_amplifier_run (part, &self->amplifier, gain, first, count, volts);
    part_probe_stream (part, PROBE_AMPLIFIED, first, count, volts);
    part_write_pair (part, PIN_AMPOUT1, PIN_AMPOUT2, first, count, volts);
  }
  if (self->links.is_wired[STAGE_FILTER]) {
    dp_links_read (part, &self->links, STAGE_FILTER, first, count, volts);
    dp_filter_run (&self->filter, count, volts);
    part_probe_stream (part, PROBE_FILTERED, first, count, volts);
    part_write_pair (part, PIN_FOUT1, PIN_FOUT2, first, count, volts);
  }
  if (self->links.is_wired[STAGE_DETECTOR]) {
    dp_links_read (part, &self->links, STAGE_DETECTOR, first, count, volts);
    part_probe_stream (part, PROBE_CHANNEL, first, count, volts);
    dp_agc_take_block (&self->agc, count, volts);
    dp_detector_take_block (part, chip, first, count, volts);
  }
}

/* With a gain that reaches `gain` at the present. */
static void
run_blocks (Part *part, Dp84910 *chip, double gain)
{
  DpFront *self = &chip->front;
  gint64 due = part_stream_due (part);

  while (self->next < due) {
    gint64 first = self->next;
    self->next = MIN (due, first + STREAM_MOST_SAMPLES);
    run_block (part, chip, gain, first, (int) (self->next - first));
  }
  dp_amplifier_set_gain (part, &self->amplifier, gain);
}

void
dp_front_catch_up (Part *part, Dp84910 *chip)
{
  DpFront *self = &chip->front;
  if (!self->is_running)
    return;

  double volts, gain = read_gain (part, chip, &volts);

  run_blocks (part, chip, gain);
  self->gain_change = fabs (gain - self->gain) < MOST_GAIN_CHANGE * gain ? gain / self->gain - 1 : 0;
  self->gain = gain;
  dp_agc_update (part, &self->agc, &chip->control, volts, agc_is_frozen (part, chip));
  part_probe (part, PROBE_AGC_GAIN, gain);
  part_probe (part, PROBE_ENVELOPE, self->agc.level);
}

static void
tune (const Part *part, Dp84910 *chip)
{
  const DpControl *control = &chip->control;
  bool servo = control->servo_field && dp_field (control, DP_SERVO) != 0;
  DpFilterSetting setting = { .crystal_hertz = chip->front.tuning.hertz,
                              .code = dp_field (control, DP_FILTER),
                              .eq = dp_field (control, servo ? DP_SERVO_EQ : DP_EQ),
                              .servo = servo };

  dp_filter_tune (&chip->front.filter, &setting, part_stream_step (part));
}

/* Each fault is reported once, for each field, when the stage that it concerns has a signal. */
static void
check_wiring (Part *part, Dp84910 *chip)
{
  DpFront *self = &chip->front;
  const bool *is_fed = self->links.is_fed;
  bool *has_checked_agc = &self->has_checked_agc[chip->control.servo_field];

  if (!self->has_checked) {
    dp_links_check (part, &self->links);
    if (is_fed[STAGE_FILTER])
      dp_tuning_check_filter (part, &self->tuning);
  }
  if (is_fed[STAGE_AMPLIFIER] && !*has_checked_agc && dp_field (&chip->control, DP_ERD) != ERD_TEST) {
    dp_agc_check_capacitor (part, &self->agc, &chip->control);
    if (is_fed[STAGE_DETECTOR] && !self->has_checked_agc[!chip->control.servo_field])
      dp_agc_check_sensing (part, &self->agc);
    *has_checked_agc = true;
  }
  self->has_checked = true;
}

static void
check_source (Part *part, Dp84910 *chip)
{
  DpFront *self = &chip->front;

  if (!dp_links_lack_source (&self->links) || self->has_reported_no_source
      || !dp_feeds_synchronizer (&chip->control))
    return;
  if (part_level (part, PIN_RG) == LEVEL_HIGH || dp_links_lack_input (part, &self->links)) {
    self->has_reported_no_source = true;
    part_report (part, DIAGNOSTIC_WIRING, PIN_AMPIN1,
                 _ ("No signal reaches AMPIN1 and AMPIN2. Couple a head or a source to them, each through 1 nF."));
  }
}

static void
take_up_control (Part *part, Dp84910 *chip)
{
  DpFront *self = &chip->front;
  double volts, gain = read_gain (part, chip, &volts);

  self->gain = gain;
  self->gain_change = 0;
  dp_amplifier_set_gain (part, &self->amplifier, gain);
  part_probe (part, PROBE_AGC_GAIN, gain);
  tune (part, chip);
  check_wiring (part, chip);
}

static void
begin_running (Part *part, Dp84910 *chip)
{
  DpFront *self = &chip->front;

  self->is_running = self->has_run = true;
  self->next = part_stream_due (part);
  self->steers_at = part_now (part) + AGC_WAIT;
  dp_filter_clear (&self->filter);
  dp_agc_restart (part, &self->agc);
  part_probe (part, PROBE_ENVELOPE, 0);
  take_up_control (part, chip);
  part_start_timer (part, TIMER_BLOCK, BLOCK_TIME);
}

/* The loops' pins are worked out at every other block. In between, the gain goes on as it was. */
static void
end_block (Part *part, Dp84910 *chip)
{
  DpFront *self = &chip->front;

  self->skips_pins = !self->skips_pins;
  part_start_timer (part, TIMER_BLOCK, BLOCK_TIME);
  if (self->skips_pins) {
    run_blocks (part, chip, self->gain * (1 + self->gain_change / 2));
    return;
  }
  dp_front_catch_up (part, chip);
  tune (part, chip);
  if (self->links.is_fed[STAGE_FILTER])
    dp_tuning_check_crystal (part, &self->tuning);
  else
    check_source (part, chip);
}

/* Off. */

static bool
sees_signal (Part *part, const DpFront *self)
{
  gint64 due = part_stream_due (part);
  int count = (int) CLAMP (due - self->next, 0, MIN (BLOCK_TIME / part_stream_step (part), STREAM_MOST_SAMPLES));
  float volts[STREAM_MOST_SAMPLES];
  DpStage stage = STAGE_AMPLIFIER;

  while (stage < N_STAGES && !self->links.is_fed[stage])
    stage++;
  if (stage == N_STAGES || count == 0)
    return false;
  dp_links_read (part, &self->links, stage, due - count, count, volts);
  for (int i = 0; i < count; i++)
    if (fabsf (volts[i] - volts[0]) > LEAST_SIGNAL_VOLTS)
      return true;
  return false;
}

static void
report_off (Part *part, Dp84910 *chip)
{
  chip->front.has_reported_off = true;
  dp_report_powered_down (part, &chip->shifter, &chip->control, DP_PD_PWR_DN, PIN_AMPIN1);
}

/* Resting while the disk turns is what the power modes are for. The fault is to be off in a read, or always. */
static void
look_while_off (Part *part, Dp84910 *chip)
{
  DpFront *self = &chip->front;
  bool is_reading = part_level (part, PIN_RG) == LEVEL_HIGH && dp_feeds_synchronizer (&chip->control);

  if (self->has_reported_off)
    return;
  if ((is_reading || !self->has_run) && sees_signal (part, self)) {
    self->has_missed_signal = true;
    if (is_reading || (part_now (part) > LOADING_TIME && !chip->control.detector_biased))
      report_off (part, chip);
  }
  part_start_timer (part, TIMER_BLOCK, LOOK_INTERVAL);
}

void
dp_front_finish (Part *part, Dp84910 *chip)
{
  DpFront *self = &chip->front;

  if (self->has_missed_signal && !self->has_run && !self->has_reported_off && !chip->control.detector_on)
    report_off (part, chip);
}

/* Changes. */

static void
follow_power (Part *part, Dp84910 *chip)
{
  DpFront *self = &chip->front;
  const DpControl *control = &chip->control, *before = &self->followed;
  SimTime now = part_now (part);

  if (now > 0 && control->awake && !before->awake)
    self->ready_at = now + part_timing (part, T_SLEEP_RECOVERY);
  if (control->detector_on && before->detector_biased && !before->detector_on)
    self->ready_at = MAX (self->ready_at, now + part_timing (part, T_IDLE_RECOVERY));
  if (control->detector_on == before->detector_on)
    return;
  if (self->is_running)
    part_probe (part, PROBE_ENVELOPE, 0);
  self->is_running = false;
  part_start_timer (part, TIMER_BLOCK, control->detector_on ? MAX (self->ready_at - now, 0) : LOOK_INTERVAL);
}

void
dp_front_follow_control (Part *part, Dp84910 *chip)
{
  DpFront *self = &chip->front;
  const DpControl *control = &chip->control;

  if (control->writing != self->followed.writing)
    dp_amplifier_follow_write (part, &self->amplifier, control);
  if (is_used (self))
    follow_power (part, chip);
  if (!self->is_running || agc_is_frozen (part, chip) || control->servo_field != self->followed.servo_field)
    dp_agc_stop_pump (part);
  if (self->is_running)
    take_up_control (part, chip);
  self->followed = *control;
}

void
dp_front_on_timers (Part *part, Dp84910 *chip, const PartEvent *event)
{
  DpFront *self = &chip->front;

  if (event_timer (event, TIMER_TUNING))
    dp_tuning_stop_pump (part);
  if (event_timer (event, TIMER_CLAMP)) {
    dp_front_catch_up (part, chip);
    dp_amplifier_release_clamp (part);
  }
  if (!event_timer (event, TIMER_BLOCK))
    return;
  if (self->is_running) {
    end_block (part, chip);
  } else if (!chip->control.detector_on) {
    look_while_off (part, chip);
  } else if (event->time >= self->ready_at) {
    begin_running (part, chip);
  }
}
