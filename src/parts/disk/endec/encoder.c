/* The write path. Bits become cells in a queue, which the code clock empties. No bits give an RLL preamble, so
 * that is written whenever the queue is empty between fields, in place of the gap and sync bytes. */
#include "coding/field.h"
#include "parts/disk/endec/endec.h"

/* That gather before the first is sent, so that a late WTCLK leaves no hole. */
enum { HEAD_START_CELLS = 4 };

static bool
is_rll (const Encoder *self)
{
  return self->writer.layout->encoding == ENCODING_RLL;
}

static const FieldForm *
requested_form (const Part *part, const Layout *layout, const FieldLayout *field)
{
  if (field != &layout->data || part_level (part, PIN_FAM0) != LEVEL_HIGH)
    return &field->forms[0];
  for (int i = 0; i < field->n_forms; i++)
    if (field->forms[i].deleted)
      return &field->forms[i];
  return &field->forms[0];
}

static void
enter (Encoder *self, WriteStage stage, int n_bits)
{
  self->stage = stage;
  self->bits_left = n_bits;
}

static void
begin_mark (const Part *part, Encoder *self)
{
  self->field = requested_field (part, self->writer.layout);
  self->form = requested_form (part, self->writer.layout, self->field);
  self->answered = true;

  const Mark *mark = &self->form->mark;
  for (int i = 0; i < mark->cells.length / 2; i++)
    cell_writer_put_cells (&self->writer, (BitRun){ mark_cells_at (mark, i), 16 });
  enter (self, WRITE_MARK, 8 * MAX (mark->bytes.length, 1));
}

static void
open_field (Part *part, Encoder *self)
{
  const Layout *layout = self->writer.layout;
  size_t length =
    field_length (self->field, self->form, self->field == &layout->data ? (size_t) layout->sector_size : 0);
  int n_bytes = (int) length - self->form->mark.bytes.length + self->field->pad_bytes;

  cell_writer_put_preamble (&self->writer, self->field);
  if (!cell_writer_open_field (&self->writer, self->field, &self->form->mark, self->first_bits))
    part_report (
      part, DIAGNOSTIC_FORBIDDEN, PIN_WTDATA,
      _ ("In the layout “%s”, no code words lead from a mark into the bytes %04X, so the field is written "
         "without one. Check the mark’s “intervals”, “resume” and “drop”."),
      layout->name, self->first_bits);
  enter (self, WRITE_FIELD, MAX (8 * n_bytes - CELL_WRITER_OPENING_BITS, 1));
}

static void
end_stage (Part *part, Encoder *self)
{
  if (self->stage == WRITE_MARK) {
    part_drive (part, PIN_AMF, level_of (part_level (part, PIN_AMC) == LEVEL_HIGH), OUTPUT_DELAY);
    enter (self, is_rll (self) ? WRITE_OPENING : WRITE_GAP, CELL_WRITER_OPENING_BITS);
  } else if (self->stage == WRITE_OPENING) {
    open_field (part, self);
  } else {
    enter (self, WRITE_GAP, 0);
  }
}

void
encoder_take_bit (Part *part, Encoder *self)
{
  bool bit = part_level (part, PIN_WTDATA) == LEVEL_HIGH;

  if (self->stage == WRITE_OFF) {
    self->field = NULL;
    enter (self, WRITE_GAP, 0);
  }
  if (part_level (part, PIN_AMC) == LEVEL_HIGH && !self->answered && self->stage != WRITE_MARK)
    begin_mark (part, self);
  if (part_level (part, PIN_WTDATA) == LEVEL_X && self->stage != WRITE_MARK)
    part_report (part, DIAGNOSTIC_UNKNOWN, PIN_WTDATA,
                 _ ("WTDATA is unknown (X), so 0 is written. Check its wire."));

  if (self->stage == WRITE_OPENING)
    self->first_bits = (guint16) (self->first_bits << 1 | bit);
  else if (self->stage == WRITE_FIELD || (self->stage == WRITE_GAP && !is_rll (self)))
    cell_writer_put_bits (&self->writer, bit, 1);
  if (self->stage != WRITE_GAP && --self->bits_left == 0)
    end_stage (part, self);
}

void
encoder_stop (Encoder *self)
{
  cell_writer_flush (&self->writer);
  enter (self, WRITE_OFF, 0);
}

static const FieldLayout *
coming_field (const Part *part, const Encoder *self)
{
  const Layout *layout = self->writer.layout;

  if (self->stage != WRITE_GAP)
    return self->field;
  return self->field == NULL            ? requested_field (part, layout)
         : self->field == &layout->data ? &layout->header
                                        : &layout->data;
}

void
encoder_send_cell (Part *part, Encoder *self, double cell_time)
{
  GByteArray *cells = self->writer.cells;
  bool is_on = self->stage != WRITE_OFF;

  if (cells->len == 0 && is_on && self->stage != WRITE_FIELD && is_rll (self))
    cell_writer_put_preamble (&self->writer, coming_field (part, self));
  if (!self->sending && is_on && !is_rll (self) && cells->len < HEAD_START_CELLS)
    return;
  self->sending = cells->len > 0 || is_on;
  part_drive (part, PIN_WGOUT, level_of (self->sending), OUTPUT_DELAY);
  if (cells->len == 0)
    return;
  if (cells->data[0]) {
    part_drive (part, PIN_WRITE_DATA, LEVEL_HIGH, OUTPUT_DELAY + llround (cell_time / 2));
    part_drive (part, PIN_WRITE_DATA, LEVEL_LOW, OUTPUT_DELAY + llround (cell_time));
  }
  g_byte_array_remove_index (cells, 0);
}
