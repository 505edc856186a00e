/* The read sequence: wait for a sync field, raise RGATE, let the loop lock, search for a mark, take the field's
 * bytes, and drop RGATE, so that the separator starts afresh on every field. */
#include "coding/mfm.h"
#include "parts/disk/controller/controller.h"

enum {
  SYNC_BYTES = 2,    /* of DRUN before RGATE */
  LOCK_BYTES = 4,    /* of DRUN after it */
  MARK_BYTES = 2,    /* from DRUN's fall to AMDET */
  PATIENCE_BYTES = 4 /* for the next byte of a field */
};

static void
enter (Part *part, Reader *self, State state, int timeout_bytes)
{
  bool searching = state >= STATE_SEARCH;

  if (state != self->state)
    part_probe (part, PROBE_STATE, state);
  self->state = state;
  part_drive (part, PIN_RGATE, level_of (state >= STATE_LOCK), OUTPUT_DELAY);
  part_drive (part, PIN_ENDET, level_of (searching), OUTPUT_DELAY);
  if (timeout_bytes > 0)
    part_start_timer (part, TIMER_READ, timeout_bytes * self->bit_time * 8);
  else
    part_stop_timer (part, TIMER_READ);
}

/* The time at the head, which the detector's and the converter's registers are behind. */
static SimTime
head_time (const Part *part, const Reader *self)
{
  return MAX (part_now (part) - 9 * self->bit_time, 0);
}

/* Ends the field, or the sync field that has led to none. */
static void
let_go (Part *part, Reader *self)
{
  if (self->fields.in_field) {
    assembler_leave_field (part, &self->fields, SECTOR_CUT, head_time (part, self));
  } else if (self->state >= STATE_SEARCH && self->state <= STATE_MARK) {
    SimTime end = self->state == STATE_MARK ? self->sync_end : part_now (part);
    annotator_lone_sync (part, &self->fields.annotator, self->sync_time, end);
  }
}

static void
hunt (Part *part, Reader *self)
{
  bool in_sync = part_level (part, PIN_DRUN) == LEVEL_HIGH;

  let_go (part, self);
  self->sync_time = part_now (part);
  part_drive (part, PIN_BYTE_CLEAR, LEVEL_LOW, OUTPUT_DELAY);
  enter (part, self, in_sync ? STATE_SYNC : STATE_HUNT, in_sync ? SYNC_BYTES : 0);
}

void
reader_start (Part *part, Reader *self, bool headers_only)
{
  self->fields.headers_only = headers_only;
  hunt (part, self);
}

static void
close_sector (Part *part, Reader *self, SectorStatus status)
{
  assembler_close_sector (part, &self->fields, status);
  part_stop_timer (part, TIMER_DATA_DUE);
}

void
reader_stop (Part *part, Reader *self)
{
  close_sector (part, self, SECTOR_CUT);
  hunt (part, self);
  enter (part, self, STATE_IDLE, 0);
}

static void
abandon_field (Part *part, Reader *self, SectorStatus status)
{
  if (self->state == STATE_DATA)
    assembler_leave_field (part, &self->fields, status, head_time (part, self));
  hunt (part, self);
}

void
reader_finish (Part *part, Reader *self)
{
  abandon_field (part, self, SECTOR_CUT);
  close_sector (part, self, SECTOR_CUT);
}

static bool
end_header (Part *part, Reader *self)
{
  Level verdict = self->verdict_from_pin ? part_level (part, PIN_CRCOK) : LEVEL_HIGH;

  if (verdict == LEVEL_X)
    part_report (part, DIAGNOSTIC_UNKNOWN, PIN_CRCOK,
                 _ ("CRCOK is unknown at the end of a header, so the header counts as bad. Wire it to an HDC "
                    "1100-04, or set “header-check” to internal."));
  /* CRCOK vouches for the serial bits only. The address comes from the byte bus, so its bytes must agree too. */
  if (assembler_end_header (part, &self->fields, verdict == LEVEL_HIGH, head_time (part, self)))
    part_start_timer (part, TIMER_DATA_DUE, self->fields.layout->data_within_bytes * self->bit_time * 8);
  else
    part_stop_timer (part, TIMER_DATA_DUE);
  hunt (part, self);
  return self->fields.has_header;
}

static void
identify (Part *part, Reader *self)
{
  FieldKind kind = assembler_identify (&self->fields);

  if (kind == FIELD_HEADER) {
    enter (part, self, STATE_HEADER, PATIENCE_BYTES);
  } else if (kind == FIELD_DATA) {
    part_stop_timer (part, TIMER_DATA_DUE);
    enter (part, self, STATE_DATA, PATIENCE_BYTES);
  } else if (kind == FIELD_FOREIGN) {
    hunt (part, self);
  }
}

static void
take_byte (Part *part, Reader *self)
{
  guint8 byte = 0;

  for (int bit = 0; bit < 8; bit++) {
    Level level = part_level (part, PIN_RD0 + bit);
    byte |= (level == LEVEL_HIGH) << bit;
    self->fields.unknown_bits |= level == LEVEL_X;
    if (level == LEVEL_X)
      part_report (part, DIAGNOSTIC_UNKNOWN, PIN_RD0 + bit,
                   _ ("RD%d is unknown when a byte is ready, so the field counts as bad. Check its wire."), bit);
  }
  g_byte_array_append (self->fields.bytes, &byte, 1);
  part_drive (part, PIN_BYTE_CLEAR, LEVEL_LOW, OUTPUT_DELAY);
  part_drive (part, PIN_BYTE_CLEAR, LEVEL_HIGH, OUTPUT_DELAY + self->bit_time / 2);
  part_start_timer (part, TIMER_READ, PATIENCE_BYTES * self->bit_time * 8);
  if (self->state == STATE_MARK)
    identify (part, self);
  if (self->state == STATE_HEADER || self->state == STATE_DATA)
    assembler_publish (part, &self->fields);
  if (self->state == STATE_DATA && assembler_is_complete (&self->fields, FIELD_DATA)) {
    assembler_end_data (part, &self->fields, head_time (part, self));
    hunt (part, self);
  }
}

/* The -01 can be framed only while it is clocked, and the -03 gives no clock before the mark. So /ST stays high
 * through the mark's own byte, which AMDET has already told. */
static void
begin_field (Part *part, Reader *self)
{
  self->clocks = 0;
  assembler_begin_field (part, &self->fields, &(ShortBytes){ 1, { MFM_MARK_BYTE } }, self->sync_time,
                         head_time (part, self));
  annotator_add_bound (&self->fields.annotator, part_now (part) - self->bit_time);
  part_drive (part, PIN_START, LEVEL_HIGH, OUTPUT_DELAY);
  enter (part, self, STATE_MARK, PATIENCE_BYTES);
}

static void
count_clock (Part *part, Reader *self)
{
  if (++self->clocks % 8 != 0)
    return;
  /* As one byte leaves the -03, the next has just filled it; the separator is a bit behind the drive. */
  annotator_add_bound (&self->fields.annotator, part_now (part) - self->bit_time);
  if (self->clocks == 8) {
    part_drive (part, PIN_START, LEVEL_LOW, OUTPUT_DELAY);
    part_drive (part, PIN_BYTE_CLEAR, LEVEL_HIGH, OUTPUT_DELAY + self->bit_time);
  }
}

static bool
follow_field (Part *part, Reader *self, const PartEvent *event)
{
  /* The -04 gives its verdict on the clock after the last bit. */
  if (self->state == STATE_HEADER && assembler_is_complete (&self->fields, FIELD_HEADER)
      && (event_fell (event, PIN_DCLK) || !self->verdict_from_pin))
    return end_header (part, self);
  if (event_fell (event, PIN_DCLK))
    count_clock (part, self);
  if (event_rose (event, PIN_BYTE_READY)) {
    take_byte (part, self);
  } else if (event_timer (event, TIMER_READ)) {
    part_report (part, DIAGNOSTIC_WIRING, self->clocks < 8 ? PIN_DCLK : PIN_BYTE_READY,
                 _ ("A mark was found, but its bytes did not follow. Check DCLK and the serial-to-parallel "
                    "converter’s wires."));
    abandon_field (part, self, SECTOR_BAD);
  }
  return false;
}

static void
search (Part *part, Reader *self)
{
  assembler_note_reach (&self->fields, REACHED_SYNC, part_now (part));
  enter (part, self, STATE_SEARCH, 0);
}

static void
await_mark (Part *part, Reader *self)
{
  self->sync_end = part_now (part);
  assembler_note_reach (&self->fields, REACHED_SYNC, self->sync_end);
  enter (part, self, STATE_MARK, MARK_BYTES);
}

static void
find_field (Part *part, Reader *self, const PartEvent *event)
{
  bool in_sync = part_level (part, PIN_DRUN) == LEVEL_HIGH, timed_out = event_timer (event, TIMER_READ);

  if (self->state >= STATE_SEARCH && event_rose (event, PIN_AMDET))
    begin_field (part, self);
  else if (self->state == STATE_SEARCH && !in_sync)
    await_mark (part, self);
  else if (self->state == STATE_MARK ? timed_out : in_sync == (self->state == STATE_HUNT))
    hunt (part, self);
  else if (self->state == STATE_SYNC && timed_out)
    enter (part, self, STATE_LOCK, LOCK_BYTES);
  else if (self->state == STATE_LOCK && timed_out)
    search (part, self);
}

bool
reader_on_event (Part *part, Reader *self, const PartEvent *event)
{
  if (event_timer (event, TIMER_DATA_DUE)) {
    assembler_note_reach (&self->fields, REACHED_HEADER, event->time);
    close_sector (part, self, SECTOR_NO_DATA);
  }
  if (self->fields.in_field)
    return follow_field (part, self, event);
  if (self->state != STATE_IDLE)
    find_field (part, self, event);
  return false;
}
