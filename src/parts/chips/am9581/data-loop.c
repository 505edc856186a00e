/* The data loop, which centres windows of half a bit on the read pulses.
 *
 * It is wholly inside the chip, and the sheet gives only its results. Each pulse's error moves the phase and the
 * period by fixed shares: large ones at first, which meet the acquisition time and the capture range, and then
 * small ones, which ride out peak shift. Between reads it follows the reference, so it starts from there. */
#include "parts/chips/am9581/am9581.h"

typedef struct {
  double phase, bit_time;
} Gains;

static const Gains acquiring = { 0.5, 0.125 }, tracking = { 0.25, 0.012 };

enum { ACQUIRE_PULSES = 16 };

/* How far the VCO's period can be pulled from the reference's. */
#define TUNING_RANGE 0.12

/* The window breathes with every pulse; changes under this share are not published. */
#define WINDOW_STEP 0.002

static void
show_frequency (Part *part, double window)
{
  part_probe (part, PROBE_VCO_FREQUENCY, PS_PER_SECOND / window);
}

void
am_loop_show_reference (Part *part, const Am9581 *chip)
{
  show_frequency (part, am_bit_time (chip) / 2);
}

static void
show_window (Part *part, DataLoop *self)
{
  if (fabs (self->window - self->shown_window) < WINDOW_STEP * self->window)
    return;
  self->shown_window = self->window;
  part_probe (part, PROBE_WINDOW_OPENS, -self->window / 2 / PS_PER_SECOND);
  part_probe (part, PROBE_WINDOW_CLOSES, self->window / 2 / PS_PER_SECOND);
}

static void
put_off_closing (Part *part, DataLoop *self, double picoseconds)
{
  /* FineTime rounds rightly only when it goes forwards. */
  SimTime whole = (SimTime) floor (picoseconds);

  self->closes.whole += whole;
  fine_time_add (&self->closes, picoseconds - (double) whole);
  part_start_timer (part, TIMER_WINDOW, MAX (self->closes.whole - part_now (part), 1));
}

void
am_loop_begin (Part *part, Am9581 *chip)
{
  DataLoop *self = &chip->loop;
  double to_bit = am_reference_next_edge (part, &chip->reference, am9581_crystal_ratio (chip->setting->format), 0);

  *self =
    (DataLoop){ .window = am_bit_time (chip) / 2, .closes.whole = part_now (part), .opened_at = part_now (part) };
  put_off_closing (part, self, to_bit > self->window ? to_bit - self->window : to_bit);
  part_probe (part, PROBE_MODE, MODE_ACQUIRE);
  show_frequency (part, self->window);
  show_window (part, self);
}

void
am_loop_end (Part *part, Am9581 *chip)
{
  part_stop_timer (part, TIMER_WINDOW);
  part_probe (part, PROBE_MODE, MODE_REFERENCE);
  part_probe_at (part, PROBE_CELLS, chip->loop.opened_at, ANNOTATION_GAP);
  part_probe_at (part, PROBE_BITS, chip->loop.opened_at, ANNOTATION_GAP);
  am_loop_show_reference (part, chip);
}

void
am_loop_on_pulse (Part *part, Am9581 *chip)
{
  DataLoop *self = &chip->loop;
  double error = (double) (part_now (part) - self->closes.whole) - self->closes.fraction + self->window / 2;
  double nominal = am_bit_time (chip) / 2;
  bool is_tracking = self->n_pulses == ACQUIRE_PULSES;
  const Gains *gains = is_tracking ? &tracking : &acquiring;

  part_probe (part, PROBE_PHASE_ERROR, error / PS_PER_SECOND);
  if (is_tracking)
    part_probe (part, PROBE_WINDOW_MARGIN, fmax (self->window / 2 - fabs (error), 0) / PS_PER_SECOND);
  else if (++self->n_pulses == ACQUIRE_PULSES)
    part_probe (part, PROBE_MODE, MODE_TRACK);

  double window = self->window + gains->bit_time * error / 2;
  window = CLAMP (window, nominal * (1 - TUNING_RANGE), nominal * (1 + TUNING_RANGE));
  put_off_closing (part, self, gains->phase * error + (window - self->window) / 2);
  self->window = window;
  self->caught = true;
  show_frequency (part, window);
  show_window (part, self);
}

void
am_loop_on_window_end (Part *part, Am9581 *chip)
{
  DataLoop *self = &chip->loop;

  if (part_is_probed (part, PROBE_CELLS))
    part_probe_at (part, PROBE_CELLS, self->opened_at, self->caught);
  am_decoder_take_window (part, chip, self->caught);
  self->caught = false;
  self->opened_at = part_now (part);
  put_off_closing (part, self, self->window);
}
