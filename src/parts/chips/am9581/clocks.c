/* The divider and the synchronised multiplexer: RD_REFCLK, and in RLL mode the code clock on FDDAM. */
#include "parts/chips/am9581/am9581.h"

/* A clock that takes over waits until the output has been low for this share of a period. */
#define LEAST_LOW 0.45

static void
pass_cycle (Part *part, ClockMux *self, int pin, ClockSource source, double period)
{
  SimTime now = part_now (part), high = (SimTime) (period / 2);

  if (source != self->chosen || (source != self->last && (double) (now - self->falls_at) < LEAST_LOW * period))
    return;
  self->last = source;
  self->falls_at = now + high;
  part_drive (part, pin, LEVEL_HIGH, 0);
  part_drive (part, pin, LEVEL_LOW, high);
}

static int
divider (const Am9581 *chip)
{
  return am_is_rll (chip) ? 1 : am9581_crystal_ratio (chip->setting->format);
}

static void
await_edge (Part *part, const Am9581 *chip, double skipped)
{
  double delay = am_reference_next_edge (part, &chip->reference, divider (chip), skipped);

  part_start_timer (part, TIMER_REFERENCE, MAX ((SimTime) (delay + 0.5), 1));
}

void
am_clocks_restart (Part *part, Am9581 *chip)
{
  bool is_heard = part_is_heard (part, PIN_RD_REFCLK) || (am_is_rll (chip) && part_is_heard (part, PIN_FDDAM));

  /* As after a change of source, the first cycle waits for the last one to end. */
  chip->bit_clock.last = chip->code_clock.last = SOURCE_DATA;
  if (am_is_selected (chip) && am_is_running (chip) && is_heard)
    await_edge (part, chip, 0);
  else
    part_stop_timer (part, TIMER_REFERENCE);
}

void
am_clocks_on_reference (Part *part, Am9581 *chip)
{
  double period = divider (chip) / chip->reference.frequency;

  pass_cycle (part, &chip->bit_clock, PIN_RD_REFCLK, SOURCE_REFERENCE, period);
  if (am_is_rll (chip))
    pass_cycle (part, &chip->code_clock, PIN_FDDAM, SOURCE_REFERENCE, period);
  await_edge (part, chip, 0.5);
}

void
am_clocks_on_data (Part *part, Am9581 *chip, double period)
{
  if (am_is_rll (chip))
    pass_cycle (part, &chip->code_clock, PIN_FDDAM, SOURCE_DATA, period);
  else
    pass_cycle (part, &chip->bit_clock, PIN_RD_REFCLK, SOURCE_DATA, period);
}
