/* A floppy's head: one timer gives it time to settle, and keeps it loaded for a while after it is let go.
 *
 * The sheet's 1.1 RC is the time that an empty capacitor takes to reach two thirds of the supply. */
#include "parts/chips/am9581/am9581.h"

#define TIMED_OUT_VOLTS (SUPPLY_VOLTS * 2 / 3)
#define CLAMP_SIEMENS 1.0

static void
stop_timer (Part *part, Head *self, HeadState state)
{
  self->state = state;
  self->has_settled = state == HEAD_LOADED;
  part_unwatch (part, PIN_HDLDDLY);
  part_source (part, PIN_HDLDDLY, 0, CLAMP_SIEMENS);
}

static void
time_out (Part *part, Head *self)
{
  stop_timer (part, self, self->state == HEAD_LOADING ? HEAD_LOADED : HEAD_UNLOADED);
}

static void
start_timer (Part *part, Head *self, HeadState state)
{
  self->state = state;
  if (!self->has_timer) {
    am_check_head_timer (part);
    time_out (part, self);
    return;
  }
  part_source (part, PIN_HDLDDLY, 0, 0);
  part_discharge (part, PIN_HDLDDLY, 0);
  part_watch (part, PIN_HDLDDLY, TIMED_OUT_VOLTS, EDGE_RISE);
}

void
am_head_start (Part *part, Head *self)
{
  self->has_timer = am_has_head_timer (part);
  part_source (part, PIN_HDLDDLY, 0, CLAMP_SIEMENS);
}

void
am_head_update (Part *part, Head *self, int drive, bool wanted, bool timed_out)
{
  bool is_other_drive = drive != NO_DRIVE && drive != self->drive;

  if (timed_out)
    time_out (part, self);
  if (is_other_drive) {
    self->drive = drive;
    self->has_settled = false;
  }

  bool was_wanted = self->state == HEAD_LOADING || self->state == HEAD_LOADED;
  if (wanted && !was_wanted && self->has_settled)
    stop_timer (part, self, HEAD_LOADED);
  else if (wanted && (!was_wanted || is_other_drive))
    start_timer (part, self, HEAD_LOADING);
  else if (!wanted && was_wanted)
    start_timer (part, self, HEAD_UNLOADING);
}
