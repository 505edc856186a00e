#include "parts/chips/dp84910/dp84910.h"

/* All assumed. The lines swing evenly about a logic input's threshold. */
#define MIDDLE_VOLTS 2.5
#define LOW_VOLTS 0.4
#define HIGH_VOLTS 2.4
/* Shorter than the time channel's, by the zero-cross detector's share. It too hides a block. */
#define DERIVATIVE_DELAY NS (80)
#define TICK NS (2)

void
dp_view_begin (DpView *self, bool zero_cross_high, bool gate_high)
{
  dp_edges_reset (&self->lines[DP_VIEW_ZERO_CROSS], zero_cross_high);
  dp_edges_reset (&self->lines[DP_VIEW_GATE], gate_high);
}

static void
wake_at (Part *part, DpView *self, SimTime time)
{
  self->due = MAX (time, part_now (part));
  part_start_timer (part, TIMER_VIEW, self->due - part_now (part));
}

void
dp_view_take_edge (Part *part, DpView *self, DpViewLine line, SimTime time)
{
  dp_edges_push (&self->lines[line], time);
  if (time < self->due)
    wake_at (part, self, time);
}

void
dp_view_advance (Part *part, DpView *self, double *volts)
{
  SimTime now = part_now (part), step = part_stream_step (part), next = now - now % TICK + TICK;
  SimTime shown = MAX (next - TICK / 2 - DERIVATIVE_DELAY, 0);
  double before = dp_history_at (&self->derivative, shown / step);
  double after = dp_history_at (&self->derivative, shown / step + 1);
  double derivative = before + (after - before) * (double) (shown % step) / (double) step;

  volts[0] = MIDDLE_VOLTS + derivative / 2;
  volts[1] = MIDDLE_VOLTS - derivative / 2;
  for (int line = 0; line < DP_N_VIEW_LINES; line++) {
    volts[2 + line] = dp_edges_level_at (&self->lines[line], now) ? HIGH_VOLTS : LOW_VOLTS;
    next = MIN (next, dp_edges_next (&self->lines[line]));
  }
  wake_at (part, self, next);
}
