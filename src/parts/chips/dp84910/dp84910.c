/* Hands the DP84910's events to its blocks. */
#include "parts/chips/dp84910/dp84910.h"

void
dp84910_start (Part *part, void *state)
{
  Dp84910 *self = state;

  dp_control_start (part, &self->shifter, &self->control);
  dp_front_start (part, self);
  dp_detector_start (part, self);
  dp_servo_start (part, self);
  dp_synchronizer_start (part);
}

static void
follow_control (Part *part, Dp84910 *self, const PartEvent *event)
{
  DpControl next = self->control;

  if (!dp_control_on_event (part, &self->shifter, &next, event))
    return;
  dp_front_catch_up (part, self);
  self->control = next;
  dp_front_follow_control (part, self);
  dp_detector_follow_control (part, self);
  dp_servo_follow_pins (part, self);
  dp_synchronizer_follow_control (part, self);
}

void
dp84910_on_event (Part *part, void *state, const PartEvent *event)
{
  static const guint64 control_pins = PIN_BIT (PIN_WG) | PIN_BIT (PIN_IDLE_SERVO) | PIN_BIT (PIN_SLEEP)
                                      | PIN_BIT (PIN_CRL_S) | PIN_BIT (PIN_CRD) | PIN_BIT (PIN_CRC)
                                      | PIN_BIT (PIN_SFIELD) | PIN_BIT (PIN_OPTICAL) | PIN_BIT (PIN_HOLD);
  Dp84910 *self = state;

  if ((event->changed & control_pins) != 0)
    follow_control (part, self, event);
  if (event_rose (event, PIN_XTLIN) && self->control.awake)
    dp_tuning_on_crystal (part, &self->front.tuning);
  if ((event->timers & DP_FRONT_TIMERS) != 0)
    dp_front_on_timers (part, self, event);
  if (((event->changed & DP_SERVO_PINS) | (event->timers & DP_SERVO_TIMERS)) != 0)
    dp_servo_on_event (part, self, event);
  dp_synchronizer_on_event (part, self, event);
}

void
dp84910_finish (Part *part, void *state)
{
  dp_front_finish (part, state);
  dp_synchronizer_finish (part, state);
}
