/* The write data conditioner. A sampled pulse goes down the delay line, and WMFM follows the tap that was chosen
 * for it. */
#include "parts/chips/wd10c20/wd10c20.h"

/* Counting from 1. The gap makes DRUN fall when the field is read back. */
enum { DROPPED_PULSE = 2, N_SAMPLED = 3, N_TAPS = 3, NO_TAP = -1 };

#define SAMPLE_LIMITS(pin)                                                                                         \
  {                                                                                                                \
    LIMIT_SETUP (pin, PIN_WCLK, EDGE_ANY, NS (20)), LIMIT_HOLD (pin, PIN_WCLK, EDGE_ANY, NS (5))                   \
  }

static const struct {
  PartLimit setup, hold;
} limits[N_SAMPLED] = { SAMPLE_LIMITS (PIN_WDATA), SAMPLE_LIMITS (PIN_EARLY), SAMPLE_LIMITS (PIN_LATE) };

void
wd_writer_reset (Writer *self)
{
  *self = (Writer){ .changed_at = { TIME_LONG_AGO, TIME_LONG_AGO, TIME_LONG_AGO },
                    .sampled_at = TIME_LONG_AGO,
                    .tap = NO_TAP,
                    .followed = NO_TAP };
}

static void
check_timing (Part *part, Writer *self, const PartEvent *event)
{
  for (int i = 0; i < N_SAMPLED; i++) {
    if (event_rose (event, PIN_WDATA + i) || event_fell (event, PIN_WDATA + i)) {
      part_check_limit (part, &limits[i].hold, event->time - self->sampled_at);
      self->changed_at[i] = event->time;
    }
    if (event_timer (event, TIMER_SAMPLE))
      part_check_limit (part, &limits[i].setup, event->time - self->changed_at[i]);
  }
}

/* Unknown levels must not reach the loop, so they are reported and taken as inactive. */
static bool
is_asserted (Part *part, int pin, Level active)
{
  if (part_level (part, pin) == LEVEL_X)
    part_report (part, DIAGNOSTIC_UNKNOWN, pin, _ ("%s is unknown (X) during a write, and is taken as inactive."),
                 part_config (part)->pins[pin].name);
  return part_level (part, pin) == active;
}

static int
choose_tap (Part *part)
{
  if (!is_asserted (part, PIN_WPCEN, LEVEL_HIGH))
    return PIN_TNOMINAL;

  bool early = is_asserted (part, PIN_EARLY, LEVEL_LOW), late = is_asserted (part, PIN_LATE, LEVEL_LOW);
  if (early && late)
    part_report (part, DIAGNOSTIC_FORBIDDEN, PIN_EARLY,
                 _ ("/EARLY and /LATE are both low. The pulse is written on time."));
  return early == late ? PIN_TNOMINAL : early ? PIN_TEARLYZP : PIN_TLATE;
}

static void
sample (Part *part, Wd10c20 *chip)
{
  Writer *self = &chip->writer;
  bool before = self->last_sample;

  self->sampled_at = part_now (part);
  self->last_sample = is_asserted (part, PIN_WDATA, LEVEL_HIGH);
  if (!self->last_sample || before || !wd_form_pulse (part, chip, 0))
    return;
  self->n_pulses += self->n_pulses <= DROPPED_PULSE;
  self->tap = self->n_pulses == DROPPED_PULSE ? NO_TAP : choose_tap (part);
  if (self->tap != NO_TAP)
    wd_check_tap (part, self->tap);
}

void
wd_writer_on_event (Part *part, Wd10c20 *chip, const PartEvent *event)
{
  Writer *self = &chip->writer;

  check_timing (part, self, event);
  for (int i = 0; i < N_TAPS; i++) {
    int pin = PIN_TEARLYZP + i;
    if (event_rose (event, pin))
      self->tap_rose_at[i] = event->time;
    if (event_rose (event, pin) && pin == self->tap)
      self->followed = pin;
    if (event_changed (event, pin) && pin == self->followed) {
      part_drive (part, PIN_WMFM, part_level (part, pin), part_timing (part, T_OUTPUT));
      self->followed = part_level (part, pin) == LEVEL_HIGH ? pin : NO_TAP;
    }
  }
  /* By now the pulse has passed all three taps. */
  if (event_rose (event, PIN_TFULLWIN) && self->tap != NO_TAP)
    part_probe (part, PROBE_PRECOMP,
                time_to_seconds (self->tap_rose_at[self->tap - PIN_TEARLYZP]
                                 - self->tap_rose_at[PIN_TNOMINAL - PIN_TEARLYZP]));
  if (event_timer (event, TIMER_SAMPLE))
    sample (part, chip);
}
