#include "coding/cell-reader.h"

/* A byte of zeros, in FM and in MFM. */
enum { SYNC_CELLS = 0xaaaa, SYNC_INTERVAL = 2, BYTE_CELLS = 16 };

void
cell_reader_start (CellReader *self, const Layout *layout, const RllCode *code)
{
  *self = (CellReader){ 0 };
  rll_framer_start (&self->framer, layout, code);
}

int
cell_reader_sync_interval (const Layout *layout, const FieldLayout *field)
{
  return layout->encoding == ENCODING_RLL ? field->sync_interval : SYNC_INTERVAL;
}

/* Many marks occur in data that is seen one cell off. The sync field's pulses are clocks, which settles the phase.
 */
static bool
has_just_passed (const CellReader *self, const Mark *mark)
{
  int length = mark->bytes.length;

  for (int i = 0; i < length; i++)
    if (self->history[i] != mark_cells_at (mark, length - 1 - i))
      return false;
  return self->history[length] == SYNC_CELLS;
}

static void
hunt_clocked (CellReader *self, bool pulse)
{
  RllFramer *framer = &self->framer;

  for (size_t i = G_N_ELEMENTS (self->history); i-- > 0;)
    self->history[i] = (guint16) (self->history[i] << 1 | (i > 0 ? self->history[i - 1] >> 15 : pulse));

  bool in_sync =
    self->history[0] == self->history[1] && (self->history[0] == SYNC_CELLS || self->history[0] == SYNC_CELLS >> 1);
  framer->patience = in_sync ? (int) G_N_ELEMENTS (self->history) * BYTE_CELLS : MAX (framer->patience - 1, 0);
  framer->stage = in_sync ? RLL_IN_PREAMBLE : framer->patience > 0 ? RLL_AWAITING_MARK : RLL_HUNTING;
  for (int i = 0; i < framer->wanted->n_forms && framer->stage != RLL_HUNTING && framer->mark == NULL; i++)
    if (has_just_passed (self, &framer->wanted->forms[i].mark)) {
      framer->mark = &framer->wanted->forms[i].mark;
      framer->stage = RLL_IN_FIELD;
    }
}

BitRun
cell_reader_take (CellReader *self, const FieldLayout *wanted, bool pulse)
{
  self->framer.wanted = wanted;
  if (self->framer.layout->encoding == ENCODING_RLL)
    return rll_framer_take (&self->framer, pulse);
  if (self->framer.stage != RLL_IN_FIELD) {
    hunt_clocked (self, pulse);
    return (BitRun){ 0 };
  }

  BitRun bits = self->in_data_cell ? (BitRun){ pulse, 1 } : (BitRun){ 0 };
  self->in_data_cell = !self->in_data_cell;
  return bits;
}
