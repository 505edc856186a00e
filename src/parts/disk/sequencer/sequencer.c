/* Selects drives, and takes the commands in turn. */
#include "parts/disk/sequencer/sequencer.h"

/* No clock runs until a drive is selected, so selection goes by time. A step outlasts the Am9581's 50 ns delays. */
#define SELECT_STEP NS (200)

/* Many periods of the slowest clock. */
#define CLOCK_PATIENCE MS (1)

/* Before a command starts, while the clock is still the crystal's. The first may be a runt. */
enum { MEASURED_CLOCKS = 3 };

/* How far the header's end is behind the head, and the encoder's output behind WG, together. */
enum { TURNAROUND_CLOCKS = 4 };

static bool
is_floppy (Am9581Format format)
{
  return format == AM9581_FM || format == AM9581_FLOPPY_MFM;
}

/* Table 1 of the data sheet. An encoder and decoder takes the codes of FM. */
void
sequencer_ask_for (Part *part, Am9581Format format, MarkKind kind)
{
  int code = (int) kind;

  if (format == AM9581_HARD_DISK)
    code = 0;
  else if (format == AM9581_FLOPPY_MFM && kind != MARK_INDEX)
    code = MARK_DATA;
  part_drive (part, PIN_FAM0, level_of (code & 1), OUTPUT_DELAY);
  part_drive (part, PIN_FAM1, level_of (code >> 1), OUTPUT_DELAY);
}

static void
select_drive (Part *part, Sequencer *self, int drive)
{
  self->drive = drive;
  self->clocks = 0;
  part_probe (part, PROBE_STATE, STATE_SELECT);
  part_drive (part, PIN_SELEN, LEVEL_HIGH, OUTPUT_DELAY);
  part_drive (part, PIN_HDLD, LEVEL_LOW, OUTPUT_DELAY);
  self->select = SELECT_ADDRESS;
  part_start_timer (part, TIMER_SELECT, SELECT_STEP);
}

static void
step_selection (Part *part, Sequencer *self)
{
  Am9581Format format = self->reader.format;

  if (self->select == SELECT_ADDRESS) {
    part_probe (part, PROBE_DRIVE, self->drive);
    part_drive (part, PIN_DS0, level_of (self->drive & 1), 0);
    part_drive (part, PIN_DS1, level_of (self->drive >> 1), 0);
    part_drive (part, PIN_PCEN_SD, level_of (format == AM9581_FM), 0);
    sequencer_ask_for (part, format, MARK_HEADER);
  } else if (self->select == SELECT_ENABLE) {
    part_drive (part, PIN_SELEN, LEVEL_LOW, 0);
  } else {
    part_probe (part, PROBE_STATE, STATE_READY);
    part_drive (part, PIN_PCEN_SD, level_of (part_param (part, PARAM_PRECOMP) != 0), 0);
    part_drive (part, PIN_HDLD, level_of (format != AM9581_HARD_DISK), 0);
  }
  self->select++;
  part_start_timer (part, TIMER_SELECT, SELECT_STEP);
}

/* -1 when the drive is ready. */
static int
awaited_pin (const Part *part)
{
  if (part_is_wired (part, PIN_DREADY) && part_level (part, PIN_DREADY) != LEVEL_LOW)
    return PIN_DREADY;
  return part_is_wired (part, PIN_SEEKCOMP) && part_level (part, PIN_SEEKCOMP) != LEVEL_HIGH ? PIN_SEEKCOMP : -1;
}

static void
begin_command (Part *part, Sequencer *self)
{
  ProgramStep step = program_step (part_data (part), self->step);

  self->command = step.command;
  self->indexes = 0;
  if (step.command == COMMAND_SELECT) {
    select_drive (part, self, step.drive);
  } else if (step.command == COMMAND_READ || step.command == COMMAND_WRITE) {
    field_reader_start (part, &self->reader, step.command == COMMAND_WRITE, self->period);
  } else if (step.command == COMMAND_NONE) {
    part_probe (part, PROBE_STATE, STATE_IDLE);
  } else {
    part_probe (part, PROBE_STATE, STATE_INDEX);
    program_check_index (part, PIN_INDEX);
  }
}

static void
next_command (Part *part, Sequencer *self)
{
  self->step++;
  begin_command (part, self);
}

/* Goes on with the next drive, if there is one. */
static void
give_up_drive (Part *part, Sequencer *self)
{
  const Program *program = part_data (part);

  part_report (part, DIAGNOSTIC_FORBIDDEN, PIN_FLTOUT,
               _ ("FLTOUT shows a fault on drive %d, so the rest of its commands are dropped. Check the drive’s "
                  "fault line, and that it alone acknowledges."),
               self->drive);
  field_reader_stop (part, &self->reader);
  self->writer.phase = WRITE_OFF;
  part_drive (part, PIN_WG, LEVEL_LOW, OUTPUT_DELAY);
  part_drive (part, PIN_AMC, LEVEL_LOW, OUTPUT_DELAY);
  self->select = SELECT_NONE;
  self->step += self->command == COMMAND_SELECT;
  while (program_step (program, self->step).command < COMMAND_SELECT)
    self->step++;
  begin_command (part, self);
}

static void
count_first_clocks (Part *part, Sequencer *self)
{
  if (++self->clocks < MEASURED_CLOCKS)
    return;
  part_report_bit_time (part, self->period);
  self->step += self->command == COMMAND_SELECT;
  begin_command (part, self);
}

static void
prepare_write (Part *part, Sequencer *self)
{
  const FieldLayout *header = &self->reader.fields.layout->header;
  int size = self->reader.fields.sector.size;

  field_reader_stop (part, &self->reader);
  if (program_check_size (part, size))
    field_writer_start (part, &self->writer, false,
                        (header->pad_bytes + header->gap_bytes) * 8 - TURNAROUND_CLOCKS);
  else
    next_command (part, self);
}

/* A scan finishes the sector that the index cuts. */
static bool
scan_is_over (const Sequencer *self)
{
  return self->command == COMMAND_SCAN && self->indexes > 1 && !self->reader.fields.in_field
         && !self->reader.fields.has_header;
}

static void
on_clock (Part *part, Sequencer *self)
{
  /* While reading, the clock is the data's, and it stretches as it changes over. */
  if (self->reader.phase == READ_OFF)
    self->period = part_now (part) - self->clock_at;
  self->clock_at = part_now (part);
  if (G_UNLIKELY (self->clocks < MEASURED_CLOCKS)) {
    count_first_clocks (part, self);
  } else if (self->writer.phase != WRITE_OFF) {
    if (field_writer_clock (part, &self->writer, self->period))
      next_command (part, self);
  } else if (field_reader_clock (part, &self->reader)) {
    if (self->command == COMMAND_WRITE && program_is_target (part, &self->reader.fields.sector))
      prepare_write (part, self);
  } else if (scan_is_over (self)) {
    field_reader_stop (part, &self->reader);
    next_command (part, self);
  }
}

static void
end_format (Part *part, Sequencer *self)
{
  if (self->writer.phase == WRITE_DRAIN)
    return;
  if (self->writer.bit / 8 < self->writer.image->len)
    program_report_short_track (part, PIN_INDEX, self->writer.bit / 8);
  field_writer_stop (&self->writer);
}

static void
on_index (Part *part, Sequencer *self)
{
  self->indexes++;
  if (self->command == COMMAND_FORMAT && self->indexes == 1) {
    field_writer_start (part, &self->writer, true, 0);
  } else if (self->command == COMMAND_FORMAT) {
    end_format (part, self);
  } else if (self->command == COMMAND_SCAN && self->indexes == 1) {
    field_reader_start (part, &self->reader, false, self->period);
  } else if (self->command == COMMAND_INDEX) {
    next_command (part, self);
  } else if (self->command == COMMAND_WRITE && self->indexes >= PROGRAM_SEARCH_INDEXES
             && self->writer.phase == WRITE_OFF) {
    program_report_no_target (part);
    field_reader_stop (part, &self->reader);
    next_command (part, self);
  }
}

void
sequencer_on_event (Part *part, void *state, const PartEvent *event)
{
  Sequencer *self = state;

  if (G_UNLIKELY (self->select != SELECT_DONE)) {
    if (event_timer (event, TIMER_SELECT) && self->select < SELECT_WAIT)
      step_selection (part, self);
    if (self->select != SELECT_WAIT || part_timer_is_running (part, TIMER_SELECT))
      return;
    if (awaited_pin (part) < 0) {
      self->select = SELECT_DONE;
      self->clock_at = event->time;
    }
  }
  if (G_UNLIKELY (part_level (part, PIN_FLTOUT) == LEVEL_HIGH))
    give_up_drive (part, self);
  if (self->select == SELECT_DONE && event_rose (event, PIN_CLOCK_IN))
    on_clock (part, self);
  if (event_rose (event, PIN_AMF))
    field_writer_on_mark (part, &self->writer);
  if (self->select == SELECT_DONE && event_rose (event, PIN_INDEX) && self->clocks == MEASURED_CLOCKS)
    on_index (part, self);
}

void
sequencer_start (Part *part, void *state)
{
  const Program *program = part_data (part);
  Sequencer *self = state;
  ProgramStep first = program_step (program, 0);
  Am9581Format format = am9581_format_for (program->layout);

  field_reader_init (part, &self->reader);
  self->writer = (FieldWriter){ .layout = program->layout, .format = format };
  for (int pin = PIN_RG; pin < N_PINS; pin++)
    part_preset (part, pin, level_of (pin == PIN_SELEN || (pin == PIN_F_H && is_floppy (format))));
  self->command = first.command == COMMAND_SELECT ? COMMAND_SELECT : COMMAND_NONE;
  select_drive (part, self, first.drive);
}

void
sequencer_finish (Part *part, void *state)
{
  Sequencer *self = state;

  field_reader_stop (part, &self->reader);
  if (self->select == SELECT_WAIT && awaited_pin (part) >= 0)
    part_report (part, DIAGNOSTIC_WIRING, awaited_pin (part),
                 _ ("The run ended while the sequencer waited for drive %d to be ready. Run for longer, or check "
                    "that the drive is selected and answers."),
                 self->drive);
  else if (self->select == SELECT_DONE && self->clocks < MEASURED_CLOCKS
           && part_now (part) - self->clock_at > CLOCK_PATIENCE)
    part_report (part, DIAGNOSTIC_WIRING, PIN_CLOCK_IN,
                 _ ("RD_REFCLK does not run, so no command was carried out. Check its wire, and that a separator "
                    "with a crystal answers for drive %d."),
                 self->drive);
}

void
sequencer_clear (void *state)
{
  assembler_clear (&((Sequencer *) state)->reader.fields);
}
