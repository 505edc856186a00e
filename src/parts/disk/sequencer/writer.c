/* Sends an image bit by bit on WTDATA. At a mark it raises AMC and waits: the encoder makes the mark itself, and
 * raises AMF once the next bit is wanted. */
#include "parts/disk/sequencer/sequencer.h"

enum { MFM_INDEX_BYTE = 0xc2, MFM_INDEX_BYTES = 3, INDEX_BYTE = 0xfc };

enum {
  TAIL_BYTES = 2,     /* the drive stops with WG, and so loses what is still in the encoder */
  DRAIN_CLOCKS = 8,   /* of WTCLK after WG */
  MARK_PATIENCE = 256 /* clocks from AMC to AMF */
};

void
field_writer_add_index_mark (GArray *track, const Layout *layout)
{
  Am9581Format format = am9581_format_for (layout);
  int lead = format == AM9581_FM ? 0 : MFM_INDEX_BYTES, length = layout->header.sync_bytes + lead + 1;

  if ((format != AM9581_FM && format != AM9581_FLOPPY_MFM) || layout->index_gap_bytes < 2 * length)
    return;

  TrackByte *byte = &g_array_index (track, TrackByte, (layout->index_gap_bytes - length) / 2);
  for (int i = 0; i < layout->header.sync_bytes; i++)
    *byte++ = (TrackByte){ .value = 0 };
  for (int i = 0; i < lead; i++)
    *byte++ = (TrackByte){ .value = MFM_INDEX_BYTE, .mark_cells = MFM_INDEX_CELLS };
  *byte = (TrackByte){ .value = INDEX_BYTE, .mark_cells = lead == 0 ? FM_INDEX_CELLS : 0 };
}

static TrackByte
byte_at (const FieldWriter *self, guint index)
{
  return index < self->image->len ? g_array_index (self->image, TrackByte, index)
                                  : (TrackByte){ .value = (guint8) self->layout->gap_byte };
}

/* Headers and data take turns. */
static MarkKind
kind_of_mark (const FieldWriter *self, TrackByte byte)
{
  bool is_index = byte.mark_cells == FM_INDEX_CELLS || byte.mark_cells == MFM_INDEX_CELLS;

  return is_index && self->format != AM9581_RLL ? MARK_INDEX : self->next_mark;
}

void
field_writer_start (Part *part, FieldWriter *self, bool formats, int lead)
{
  const Program *program = part_data (part);

  program_report_writing (part, formats);
  self->image = formats ? program->track : program->field;
  self->formats = formats;
  self->next_mark = formats ? MARK_HEADER : MARK_DATA;
  self->bit = 0;
  self->phase = WRITE_LEAD;
  self->clocks = MAX (lead, DWELL_CLOCKS);
  part_probe (part, PROBE_STATE, STATE_WRITE);
}

void
field_writer_stop (FieldWriter *self)
{
  self->phase = WRITE_DRAIN;
  self->clocks = DRAIN_CLOCKS;
}

static void
ask_for_mark (Part *part, FieldWriter *self)
{
  MarkKind kind = kind_of_mark (self, byte_at (self, self->bit / 8));

  if (kind != MARK_INDEX)
    self->next_mark = kind == MARK_HEADER ? MARK_DATA : MARK_HEADER;
  while (byte_at (self, self->bit / 8).mark_cells != 0)
    self->bit += 8;
  self->phase = WRITE_MARK;
  self->clocks = MARK_PATIENCE;
  part_drive (part, PIN_AMC, LEVEL_HIGH, OUTPUT_DELAY);
}

static void
send_bit (Part *part, FieldWriter *self, SimTime delay)
{
  TrackByte byte = byte_at (self, self->bit / 8), next = byte_at (self, self->bit / 8 + 1);

  if (byte.mark_cells != 0) {
    ask_for_mark (part, self);
    return;
  }
  if (next.mark_cells != 0 && self->bit % 8 == 4)
    sequencer_ask_for (part, self->format, kind_of_mark (self, next));
  part_drive (part, PIN_WTDATA, level_of (byte.value >> (7 - self->bit % 8) & 1), delay);
  self->bit++;
}

void
field_writer_on_mark (Part *part, FieldWriter *self)
{
  if (self->phase != WRITE_MARK)
    return;
  self->phase = WRITE_BITS;
  part_drive (part, PIN_AMC, LEVEL_LOW, CLOCK_DELAY);
  send_bit (part, self, CLOCK_DELAY);
}

bool
field_writer_clock (Part *part, FieldWriter *self, SimTime period)
{
  /* The separator's clock may still be on its way back from the data's. */
  if (self->phase != WRITE_LEAD) {
    part_drive (part, PIN_WTCLK, LEVEL_HIGH, CLOCK_DELAY);
    part_drive (part, PIN_WTCLK, LEVEL_LOW, CLOCK_DELAY + period / 2);
  }
  if (self->phase == WRITE_LEAD && --self->clocks == 0) {
    self->phase = WRITE_BITS;
    part_drive (part, PIN_WG, LEVEL_HIGH, OUTPUT_DELAY);
  } else if (self->phase == WRITE_MARK && --self->clocks == 0) {
    part_report (part, DIAGNOSTIC_WIRING, PIN_AMF,
                 _ ("AMF did not answer AMC, so the write was given up. Check both wires, WG and WTCLK."));
    field_writer_stop (self);
  } else if (self->phase == WRITE_BITS && !self->formats && self->bit == (self->image->len + TAIL_BYTES) * 8) {
    field_writer_stop (self);
  }
  if (self->phase == WRITE_BITS)
    send_bit (part, self, OUTPUT_DELAY);
  if (self->phase != WRITE_DRAIN)
    return false;
  part_drive (part, PIN_WG, LEVEL_LOW, OUTPUT_DELAY);
  part_drive (part, PIN_AMC, LEVEL_LOW, OUTPUT_DELAY);
  if (--self->clocks == 0)
    self->phase = WRITE_OFF;
  return self->phase == WRITE_OFF;
}
