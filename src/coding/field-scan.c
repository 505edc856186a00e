#include "coding/field-scan.h"

#include "coding/mfm.h"
#include "coding/rll.h"

typedef struct {
  const Layout *layout;
  GArray *fields;
  SimTime now;
  ScannedField field; /* its bytes are NULL between fields */
  const FieldForm *form;
  int sector_size;

  guint64 cells; /* FM and MFM */
  int n_cells;
  RllCode code;
  RllFramer framer;
  BitRun byte;
} Scan;

static void
scanned_field_clear (void *data)
{
  g_byte_array_unref (((ScannedField *) data)->bytes);
}

static void
end_field (Scan *self)
{
  g_array_append_val (self->fields, self->field);
  self->field.bytes = NULL;
  rll_framer_start (&self->framer, self->layout, &self->code);
}

static void
begin_field (Scan *self, const guint8 *bytes, int count)
{
  self->field = (ScannedField){ FIELD_UNDECIDED, self->now,
                                .bytes = g_byte_array_append (g_byte_array_new (), bytes, (guint) count) };
  self->n_cells = 0;
  self->byte = (BitRun){ 0 };
}

static void
take_byte (Scan *self, guint8 byte)
{
  ScannedField *field = &self->field;
  const Layout *layout = self->layout;

  g_byte_array_append (field->bytes, &byte, 1);
  if (field->kind == FIELD_UNDECIDED)
    field->kind = field_identify (layout, field->bytes->data, field->bytes->len, &self->form);
  if (field->kind == FIELD_FOREIGN)
    end_field (self);
  if (field->kind != FIELD_HEADER && field->kind != FIELD_DATA)
    return;

  bool is_header = field->kind == FIELD_HEADER;
  const FieldLayout *shape = is_header ? &layout->header : &layout->data;
  if (field->bytes->len < field_length (shape, self->form, is_header ? 0 : (size_t) self->sector_size))
    return;
  field->holds = field_check_holds (shape, field->bytes->data, field->bytes->len);
  if (is_header && field_read_header (layout, self->form, field->bytes->data, &field->header) && field->holds)
    self->sector_size = field->header.size;
  end_field (self);
}

static bool
begins_a_mark (const FieldLayout *field, guint16 cells)
{
  for (int i = 0; i < field->n_forms; i++)
    if (mark_cells_at (&field->forms[i].mark, 0) == cells)
      return true;
  return false;
}

/* FM has its data cells where MFM has. */
static void
take_clocked_cell (Scan *self, bool pulse)
{
  guint16 cells = (guint16) (self->cells = self->cells << 1 | pulse);
  bool is_known = self->field.bytes != NULL && self->field.kind != FIELD_UNDECIDED;
  /* Marks other than 4489 may also occur in data, if only one cell off. So they count only after a byte of zeros,
   * and in MFM, where even that can be data, only between fields. */
  bool follows_zeros = (guint16) (self->cells >> 16) == 0xaaaa;
  bool may_be_mark =
    self->layout->encoding == ENCODING_FM ? follows_zeros : cells == MFM_MARK_CELLS || (follows_zeros && !is_known);

  if ((self->field.bytes == NULL || is_known) && may_be_mark
      && (begins_a_mark (&self->layout->header, cells) || begins_a_mark (&self->layout->data, cells))) {
    if (is_known)
      end_field (self);
    begin_field (self, &(guint8){ mfm_decode (cells) }, 1);
  } else if (self->field.bytes != NULL && ++self->n_cells % 16 == 0) {
    take_byte (self, mfm_decode (cells));
  }
}

static void
take_rll_cell (Scan *self, bool pulse)
{
  BitRun bits = rll_framer_take (&self->framer, pulse);

  if (self->field.bytes == NULL && self->framer.stage == RLL_IN_FIELD)
    begin_field (self, self->framer.mark->bytes.at, self->framer.mark->bytes.length);
  while (bits.length-- > 0 && self->field.bytes != NULL) {
    self->byte.value = self->byte.value << 1 | (bits.value >> bits.length & 1);
    if (++self->byte.length % 8 == 0)
      take_byte (self, (guint8) self->byte.value);
  }
}

GArray *
field_scan (const CellTrain *train, const Layout *layout, guint most)
{
  Scan self = { layout, g_array_new (FALSE, FALSE, sizeof (ScannedField)), .sector_size = layout->sector_size };
  bool is_rll = layout->encoding == ENCODING_RLL;

  g_array_set_clear_func (self.fields, scanned_field_clear);
  if (is_rll && !rll_code_init (&self.code, layout, NULL))
    return self.fields;
  rll_framer_start (&self.framer, layout, &self.code);
  for (guint i = 0; i < train->cells->len && self.fields->len < most; i++) {
    self.now = g_array_index (train->times, SimTime, i);
    for (int left = train->cells->data[i]; left-- > 0;)
      (is_rll ? take_rll_cell : take_clocked_cell) (&self, left == 0);
  }
  g_clear_pointer (&self.field.bytes, g_byte_array_unref);
  return self.fields;
}
