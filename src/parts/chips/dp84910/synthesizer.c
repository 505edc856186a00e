/* The loop is worked out at each edge of the divided XTLIN, where the pump's pulse starts. The sheet prints only
 * ranges for the pump and the VCO's gain, and nothing for the VCO's centre. */
#include "parts/chips/dp84910/dp84910.h"
#include "signal/quantity.h"

#define PUMP_AMPS 500e-6
#define GAIN_PER_VOLT 1.4
#define KNOWN_HERTZ 29e6
#define KNOWN_VOLTS 1.75

/* XTLIN counts as stopped after this long without an edge. */
#define SILENCE US (5)

enum { DIVIDER_OFFSET = 2, COMPARISONS_TO_CHECK_RATE = 8 };

#define RATE_TOLERANCE 1e-3

static const struct {
  double least, most;
} code_clocks[] = { [GRADE_36] = { 11.25e6, 54e6 }, [GRADE_50] = { 20.55e6, 75e6 } };

static const DpLoopDesign design = { PIN_TEF, PIN_TEF, TIMER_TEF_PUMP, GAIN_PER_VOLT, 0.3, 3.0 };

void
dp_synthesizer_start (Part *part, DpSynthesizer *self, bool feeds_synchronizer)
{
  self->is_used = feeds_synchronizer || part_is_wired (part, PIN_TEF) || part_is_wired (part, PIN_SYNTH)
                  || part_is_wired (part, PIN_SCLK);
  self->loop.centre = KNOWN_HERTZ / PS_PER_SECOND * exp (GAIN_PER_VOLT * (DP_IDLE_VOLTS - KNOWN_VOLTS));
  dp_loop_start (part, &self->loop, &design);
}

static void
restart_dividers (DpSynthesizer *self)
{
  self->edges_left = 1;
  self->n_comparisons = 0;
}

static void
begin (Part *part, DpSynthesizer *self)
{
  if (!self->loop.has_filter)
    part_report (part, DIAGNOSTIC_WIRING, PIN_TEF,
                 _ ("TEF has no loop filter, so the synthesizer cannot lock to XTLIN and the code clock is wrong. "
                    "Wire 330 Ω and 22 nF in series from TEF to ground."));
  dp_loop_update (part, &self->loop);
  self->rate = self->loop.vco.frequency;
  restart_dividers (self);
  part_start_timer (part, TIMER_XTLIN, SILENCE);
}

static void
take_dividers (Part *part, DpSynthesizer *self, const DpControl *control, bool was_on)
{
  int input = dp_field (control, DP_INPUT_DIVIDER) + DIVIDER_OFFSET;
  int feedback = dp_field (control, DP_FEEDBACK_DIVIDER) + DIVIDER_OFFSET;

  if (was_on && input == self->input_divider && feedback == self->feedback_divider)
    return;
  self->input_divider = input;
  self->feedback_divider = feedback;
  restart_dividers (self);
  if (MIN (input, feedback) == DIVIDER_OFFSET)
    part_report (part, DIAGNOSTIC_FORBIDDEN, PIN_SYNTH,
                 _ ("A divider’s word is 0, which stops the synthesizer. Set the register’s input and feedback "
                    "dividers to 1 or more."));
}

static void
show_cycle (Part *part, const DpSynthesizer *self)
{
  if (self->runs && self->shows)
    dp_drive_cycle (part, PIN_SYNTH, TIMER_SYNTH, dp_synthesizer_vco (part, self));
  else
    part_drive (part, PIN_SYNTH, LEVEL_HIGH, llrint (0.5 / self->rate));
}

static void
follow_output (Part *part, DpSynthesizer *self)
{
  if (self->follows_crc && self->shows) {
    part_stop_timer (part, TIMER_SYNTH);
    part_drive (part, PIN_SYNTH, part_level (part, PIN_CRC), part_timing (part, T_TEST_CLOCK));
  } else if (part_timer_is_running (part, TIMER_SYNTH)) {
    return;
  } else if (self->runs && self->shows && part_is_heard (part, PIN_SYNTH)) {
    part_drive (part, PIN_SYNTH, LEVEL_LOW, 0);
    show_cycle (part, self);
  } else {
    part_drive (part, PIN_SYNTH, LEVEL_HIGH, part_timing (part, T_TEST_CLOCK));
  }
}

void
dp_synthesizer_follow_control (Part *part, DpSynthesizer *self, const DpControl *control)
{
  bool on = self->is_used && control->synthesizer_on, ran = self->runs;

  if (on)
    take_dividers (part, self, control, self->loop.is_on);
  dp_loop_set_power (part, &self->loop, on);
  self->was_on |= on;
  self->shows = dp_field (control, DP_ENSTHO) == 0;
  self->follows_crc = on && dp_field (control, DP_ERD) == ERD_TEST;
  self->runs = on && !self->follows_crc && MIN (self->input_divider, self->feedback_divider) > DIVIDER_OFFSET;
  if (self->runs && !ran)
    begin (part, self);
  if (!self->runs) {
    dp_loop_stop_pump (part, &self->loop);
    part_stop_timer (part, TIMER_XTLIN);
  }
  follow_output (part, self);
}

/* By what the dividers ask for, since the VCO passes through other rates as it locks. */
static void
check_rate (Part *part, const DpSynthesizer *self)
{
  int grade = (int) part_param (part, PARAM_GRADE);
  double hertz =
    COMPARISONS_TO_CHECK_RATE * self->feedback_divider / time_to_seconds (part_now (part) - self->counted_from);

  if (hertz > code_clocks[grade].least * (1 - RATE_TOLERANCE)
      && hertz < code_clocks[grade].most * (1 + RATE_TOLERANCE))
    return;

  g_autofree char *asked = quantity_format (hertz, UNIT_HERTZ, 4);
  g_autofree char *least = quantity_format (code_clocks[grade].least, UNIT_HERTZ, 4);
  g_autofree char *most = quantity_format (code_clocks[grade].most, UNIT_HERTZ, 4);
  part_report (part, DIAGNOSTIC_RATE, PIN_SCLK,
               _ ("XTLIN and the dividers ask for a code clock of %s; this grade takes %s to %s."), asked, least,
               most);
}

static void
compare (Part *part, DpSynthesizer *self)
{
  DpLoop *loop = &self->loop;
  double interval = (double) (part_now (part) - self->compared_at);

  dp_loop_update (part, loop);
  if (self->n_comparisons == 0) {
    self->due_phase = loop->vco.phase;
    self->counted_from = part_now (part);
  } else {
    double lag = self->due_phase - loop->vco.phase;
    self->rate = (loop->vco.phase - self->compared_phase) / interval;
    self->due_phase -= dp_loop_compare (part, loop, PUMP_AMPS, lag, self->feedback_divider, interval);
    part_probe (part, PROBE_SYNTHESIZER_ERROR, (self->due_phase - loop->vco.phase) / self->rate / PS_PER_SECOND);
  }
  if (self->n_comparisons <= COMPARISONS_TO_CHECK_RATE && self->n_comparisons++ == COMPARISONS_TO_CHECK_RATE)
    check_rate (part, self);
  self->due_phase += self->feedback_divider;
  self->compared_at = part_now (part);
  self->compared_phase = loop->vco.phase;
  self->edges_left = self->input_divider;
}

static void
miss_reference (Part *part, DpSynthesizer *self)
{
  part_report (part, DIAGNOSTIC_WIRING, PIN_XTLIN,
               _ ("No clock comes on XTLIN, so the synthesizer runs free and the code clock is wrong. Wire a clock "
                  "of up to 20 MHz to it."));
  dp_loop_update (part, &self->loop);
  self->rate = self->loop.vco.frequency;
  restart_dividers (self);
}

void
dp_synthesizer_on_event (Part *part, DpSynthesizer *self, const PartEvent *event)
{
  if (event_timer (event, TIMER_TEF_PUMP))
    dp_loop_on_timer (part, &self->loop);
  if (self->runs && event_rose (event, PIN_XTLIN)) {
    part_start_timer (part, TIMER_XTLIN, SILENCE);
    if (--self->edges_left == 0)
      compare (part, self);
  } else if (self->runs && event_timer (event, TIMER_XTLIN)) {
    miss_reference (part, self);
  }
  if (self->follows_crc)
    follow_output (part, self);
  else if (event_timer (event, TIMER_SYNTH))
    show_cycle (part, self);
}

void
dp_synthesizer_finish (Part *part, const DpSynthesizer *self, const DpShifter *shifter, const DpControl *control)
{
  int pin = part_is_wired (part, PIN_SCLK) ? PIN_SCLK : PIN_SYNTH;

  /* A synchronizer that is on without it has been reported already. */
  if (!self->was_on && !control->synchronizer_on && part_is_wired (part, pin))
    dp_report_powered_down (part, shifter, control, DP_STH_PWR_DN, pin);
}
