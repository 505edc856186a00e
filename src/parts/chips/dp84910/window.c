#include "parts/chips/dp84910/dp84910.h"

#define FINE_STEP_PS 600.0
#define COARSE_STEP (1.0 / 16)

enum { FINE_STEPS = 2, MOST_STEPS = 6, PREAMBLE_PULSES = 16, LONGEST_COUNT = 64 };

/* The window breathes with every pulse; changes under this share of it are not published. */
#define SHOWN_STEP 0.002

void
dp_window_follow_control (DpWindow *self, const DpControl *control)
{
  int steps = MIN (dp_field (control, DP_STROBE), MOST_STEPS), sign = dp_field (control, DP_STR_SIGN) != 0 ? -1 : 1;

  self->fixed_shift = sign * MIN (steps, FINE_STEPS) * FINE_STEP_PS;
  self->shift_cells = sign * MAX (steps - FINE_STEPS, 0) * COARSE_STEP;
  self->is_invalid = dp_field (control, DP_STROBE) > MOST_STEPS;
  self->preamble_cells = dp_field (control, DP_PREAM_2T) != 0 ? 2 : 3;
}

void
dp_window_begin (Part *part, DpWindow *self, bool sends_first)
{
  self->caught = sends_first;
  self->cells_since_pulse = 0;
  self->n_preamble_pulses = 1;
  self->closed_at = part_now (part);
}

void
dp_window_end (Part *part, DpWindow *self)
{
  part_drive (part, PIN_SDO, LEVEL_LOW, part_timing (part, T_SDO));
  if (self->n_preamble_pulses > 0)
    part_probe_at (part, PROBE_CELLS, self->closed_at, ANNOTATION_GAP);
  self->caught = 0;
  self->n_preamble_pulses = 0;
}

static void
show_edges (Part *part, DpWindow *self, SimTime time, double shift, double frequency)
{
  double opens = (shift - 0.5) / frequency, closes = (shift + 0.5) / frequency;

  if ((fabs (opens - self->shown_opens) + fabs (closes - self->shown_closes)) * frequency < SHOWN_STEP)
    return;
  self->shown_opens = opens;
  self->shown_closes = closes;
  part_probe_at (part, PROBE_WINDOW_OPENS, time, opens / PS_PER_SECOND);
  part_probe_at (part, PROBE_WINDOW_CLOSES, time, closes / PS_PER_SECOND);
}

double
dp_window_catch (Part *part, DpWindow *self, SimTime time, double cells, double frequency)
{
  double shift = dp_window_shift (self, frequency), place = cells - shift;
  bool is_later = place >= 1;

  self->caught |= 1u << is_later;
  if (part_is_probed (part, PROBE_WINDOW_OPENS) || part_is_probed (part, PROBE_WINDOW_CLOSES))
    show_edges (part, self, time, shift, frequency);
  return MAX (0.5 - fabs (place - is_later - 0.5), 0);
}

static void
detect_preamble (Part *part, DpWindow *self, bool has_pulse)
{
  self->cells_since_pulse = MIN (self->cells_since_pulse + 1, LONGEST_COUNT);
  if (!has_pulse)
    return;
  self->n_preamble_pulses = self->cells_since_pulse == self->preamble_cells ? self->n_preamble_pulses + 1 : 1;
  self->cells_since_pulse = 0;
  if (self->n_preamble_pulses == PREAMBLE_PULSES)
    part_drive (part, PIN_PDT, LEVEL_HIGH, part_timing (part, T_SDO));
}

static void
show_cell (Part *part, DpWindow *self, bool has_pulse, double cells, double frequency)
{
  SimTime opened_at = part_now (part) - llrint ((cells - dp_window_shift (self, frequency)) / frequency);

  part_probe_at (part, PROBE_CELLS, opened_at, has_pulse);
  self->closed_at = opened_at + llrint (1 / frequency);
}

void
dp_window_send (Part *part, DpWindow *self, double cells, double frequency)
{
  bool has_pulse = (self->caught & 1) != 0;

  self->caught >>= 1;
  if (G_UNLIKELY (self->is_invalid && has_pulse))
    part_report (part, DIAGNOSTIC_FORBIDDEN, PIN_SDO,
                 _ ("A strobe of 7 is not allowed, and makes SDO unknown (X). Set the register’s strobe to 6 or "
                    "less."));
  part_drive (part, PIN_SDO, self->is_invalid ? LEVEL_X : level_of (has_pulse), part_timing (part, T_SDO));
  if (self->n_preamble_pulses < PREAMBLE_PULSES)
    detect_preamble (part, self, has_pulse);
  if (part_is_probed (part, PROBE_CELLS))
    show_cell (part, self, has_pulse, cells, frequency);
}

/* The window moves later as the data's delay shrinks. */
void
dp_window_show_delayed (Part *part, const DpWindow *self, SimTime time, double frequency)
{
  SimTime delay = time - part_now (part) + part_timing (part, T_DLO)
                  + llrint ((0.5 - dp_window_shift (self, frequency)) / frequency);

  part_drive (part, PIN_DLO, LEVEL_LOW, delay);
  part_drive (part, PIN_DLO, LEVEL_Z, delay + llrint (0.5 / frequency));
}
