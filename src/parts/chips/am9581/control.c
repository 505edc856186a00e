/* The control section: drive select, faults and status, and the gates that start the other sections. */
#include "parts/chips/am9581/am9581.h"

#define SCHMITT_RISING_VOLTS 1.6
#define SCHMITT_FALLING_VOLTS 0.8
#define REACHED_VOLTS 1e-6

void
am_control_start (Part *part, Control *self)
{
  self->addressed = self->selected = self->pulled = NO_DRIVE;
  for (int pin = PIN_RD_REFCLK; pin <= PIN_HDLDOUT; pin++)
    part_preset (part, pin, LEVEL_Z);
  part_preset (part, PIN_ACTIVE, LEVEL_HIGH);
}

static bool
is_active (const Control *self, int schmitt_pin)
{
  return (self->schmitt_low & PIN_BIT (schmitt_pin)) != 0;
}

static void
sense_schmitt (Part *part, Control *self, int pin)
{
  double volts = part_volts (part, pin);
  double threshold =
    is_active (self, pin) ? SCHMITT_RISING_VOLTS - REACHED_VOLTS : SCHMITT_FALLING_VOLTS + REACHED_VOLTS;
  bool is_low = volts < threshold;

  /* A logic net has a level, but no voltage. */
  if (volts == 0)
    is_low = part_level (part, pin) == LEVEL_LOW;
  self->schmitt_low = is_low ? self->schmitt_low | PIN_BIT (pin) : self->schmitt_low & ~PIN_BIT (pin);
  part_watch (part, pin, is_low ? SCHMITT_RISING_VOLTS : SCHMITT_FALLING_VOLTS, is_low ? EDGE_RISE : EDGE_FALL);
}

static int
two_bits (const Part *part, int low_pin)
{
  return am_is_high (part, low_pin) + 2 * am_is_high (part, low_pin + 1);
}

/* A drive whose /SEL is held low from outside belongs to another chip. */
static int
addressed_drive (Part *part, const Control *self)
{
  int drive = two_bits (part, PIN_DS0);

  if (part_level (part, PIN_SELEN) != LEVEL_LOW)
    return NO_DRIVE;
  return drive == self->pulled || am_is_high (part, PIN_SEL0 + drive) ? drive : NO_DRIVE;
}

static void
take_address (Part *part, Control *self, const PartEvent *event)
{
  int drive = addressed_drive (part, self);

  if ((event_changed (event, PIN_SELEN) || event->time == 0) && part_level (part, PIN_SELEN) == LEVEL_LOW)
    self->single_density = am_is_high (part, PIN_PCEN_SD);
  if (drive != self->addressed)
    part_start_timer (part, TIMER_SELECT, part_timing (part, T_SELECT));
  self->addressed = drive;
}

/* FAM needs no hold time after AMC rises, so it must be latched there. */
static const Setting *
take_setting (Part *part, Control *self)
{
  bool is_requested = am_is_high (part, PIN_AMC);

  if (!is_requested || !self->fam_is_held)
    self->fam = two_bits (part, PIN_FAM0);
  self->fam_is_held = is_requested && part_now (part) > 0;
  return am_setting_for (am_is_high (part, PIN_F_H), self->single_density, self->fam);
}

static void
switch_outputs (Part *part, bool on)
{
  for (int pin = PIN_RD_REFCLK; pin <= PIN_WRITE_DATA; pin++)
    part_drive (part, pin, on ? LEVEL_LOW : LEVEL_Z, 0);
  part_drive (part, PIN_ACTIVE, level_of (!on), 0);
}

static void
pull_select (Part *part, Control *self, int drive)
{
  if (drive == self->pulled)
    return;
  self->pulled = drive;
  for (int each = 0; each < N_DRIVES; each++)
    part_drive (part, PIN_SEL0 + each, each == drive ? LEVEL_LOW : LEVEL_Z, 0);
}

static void
update_drive_side (Part *part, Am9581 *chip, const PartEvent *event, bool has_switched)
{
  Control *self = &chip->control;
  bool wants_head = am_is_selected (chip) && am_is_high (part, PIN_F_H) && am_is_high (part, PIN_HDLD);

  am_head_update (part, &chip->head, self->selected, wants_head, event_crossed (event, PIN_HDLDDLY));

  bool is_loaded = chip->head.state != HEAD_UNLOADED;
  if (am_is_selected (chip) || !is_loaded)
    pull_select (part, self, self->selected);
  part_drive (part, PIN_HDLDOUT, self->pulled == NO_DRIVE ? LEVEL_Z : level_of (is_loaded),
              has_switched ? 0 : part_timing (part, T_HEAD));
}

static bool
has_fault (const Part *part, const Control *self)
{
  int own = PIN_DACK0 + self->selected;

  return (am_is_high (part, PIN_RG) && am_is_high (part, PIN_WG))
         || (is_active (self, own) && is_active (self, PIN_FAULT))
         || (self->schmitt_low & PIN_RANGE (PIN_DACK0, PIN_DACK3) & ~PIN_BIT (own)) != 0;
}

static void
update_status (Part *part, const Am9581 *chip, bool has_switched)
{
  const Control *self = &chip->control;
  bool fault = has_fault (part, self);
  bool has_arrived =
    am_is_high (part, PIN_F_H) ? chip->head.state == HEAD_LOADED : is_active (self, PIN_DRIVE_SEEKCOMP);

  part_drive (part, PIN_FLTOUT, level_of (fault), has_switched ? 0 : part_timing (part, T_FAULT));
  part_drive (part, PIN_DREADY, level_of (!fault && !is_active (self, PIN_READY)),
              has_switched ? 0 : part_timing (part, T_READY));
  part_drive (part, PIN_SEEKCOMP, level_of (has_arrived), has_switched ? 0 : part_timing (part, T_SEEK));
}

static bool
is_gated (const Part *part, const Am9581 *chip, int gate, int other_gate)
{
  return am_is_selected (chip) && am_is_high (part, gate) && !am_is_high (part, other_gate);
}

static void
close_gates (Part *part, Am9581 *chip, bool format_changes)
{
  if (chip->reading && (format_changes || !is_gated (part, chip, PIN_RG, PIN_WG))) {
    chip->reading = false;
    am_loop_end (part, chip);
    am_decoder_end (part, chip);
  }
  if (chip->writing && (format_changes || !is_gated (part, chip, PIN_WG, PIN_RG))) {
    chip->writing = false;
    am_writer_end (part, chip);
  }
}

static void
open_gates (Part *part, Am9581 *chip)
{
  bool reads = is_gated (part, chip, PIN_RG, PIN_WG), writes = is_gated (part, chip, PIN_WG, PIN_RG);

  if (reads == chip->reading && writes == chip->writing)
    return;
  chip->control.was_gated = true;
  am_check_crystal (part);
  if (!am_is_running (chip))
    return;
  am_check_rate (part, chip);
  am_check_known (part, PIN_F_H);
  chip->reading = reads;
  chip->writing = writes;
  if (writes) {
    am_writer_begin (&chip->writer);
    return;
  }
  am_loop_begin (part, chip);
  am_decoder_begin (part, chip);
}

static void
follow_request (Part *part, Am9581 *chip)
{
  if (am_is_high (part, PIN_AMC)) {
    am_decoder_on_request (part, chip);
    return;
  }
  chip->writer.has_answered = chip->decoder.answer_is_due = false;
  if (!am_is_selected (chip))
    return;
  part_drive (part, PIN_AMF, LEVEL_LOW, part_timing (part, T_AMF_OFF));
  if (!am_is_rll (chip))
    part_drive (part, PIN_FDDAM, LEVEL_LOW, part_timing (part, T_AMF_OFF));
}

static void
take_inputs (Part *part, Control *self, const PartEvent *event)
{
  for (int pin = PIN_DACK0; pin <= PIN_DRIVE_SEEKCOMP; pin++)
    if (event_changed (event, pin) || event_crossed (event, pin))
      sense_schmitt (part, self, pin);
  if (event->time == 0 || (event->changed & PIN_RANGE (PIN_SELEN, PIN_DS1)) != 0)
    take_address (part, self, event);
  if (event_changed (event, PIN_TEST_MODE) && am_is_high (part, PIN_TEST_MODE))
    part_report (part, DIAGNOSTIC_FORBIDDEN, PIN_TEST_MODE,
                 _ ("TEST_MODE is high. The datasheet does not say what that does, so it is ignored. Tie it low."));
}

void
am_control_on_event (Part *part, Am9581 *chip, const PartEvent *event)
{
  Control *self = &chip->control;
  bool was_selected = am_is_selected (chip);

  take_inputs (part, self, event);
  if (event_timer (event, TIMER_SELECT) && !part_timer_is_running (part, TIMER_SELECT)) {
    self->selected = self->addressed;
    am_check_known (part, PIN_DS0);
    am_check_known (part, PIN_DS1);
  }

  const Setting *setting = take_setting (part, self);
  bool format_changes = setting->format != chip->setting->format;
  bool has_switched = was_selected != am_is_selected (chip);

  close_gates (part, chip, format_changes);
  chip->setting = setting;
  if (has_switched)
    switch_outputs (part, !was_selected);
  if (has_switched || format_changes)
    am_clocks_restart (part, chip);
  open_gates (part, chip);
  if (event_changed (event, PIN_AMC))
    follow_request (part, chip);
  update_drive_side (part, chip, event, has_switched);
  if (am_is_selected (chip))
    update_status (part, chip, has_switched);
}
