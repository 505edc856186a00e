#include "coding/cell-writer.h"

/* Only the first of the dropped bits touch the mark, so only they are searched. */
enum { MOST_SEARCHED_BITS = 12, TRIAL_PREAMBLE_INTERVALS = 24, SPARE_RUN_INTERVALS = 2 };

bool
cell_writer_init (CellWriter *self, const Layout *layout, GError **error)
{
  *self = (CellWriter){ layout, .cells = g_byte_array_new (), .since_pulse = 1 };
  return rll_code_init (&self->code, layout, error);
}

void
cell_writer_clear (CellWriter *self)
{
  g_clear_pointer (&self->cells, g_byte_array_unref);
}

void
cell_writer_put_cells (CellWriter *self, BitRun cells)
{
  guint8 each[64];

  for (int i = 0; i < cells.length; i++) {
    each[i] = cells.value >> (cells.length - 1 - i) & 1;
    self->since_pulse = each[i] ? 0 : self->since_pulse + 1;
  }
  g_byte_array_append (self->cells, each, (guint) cells.length);
}

static void
put_bit (CellWriter *self, bool bit)
{
  bool has_clock = self->layout->encoding == ENCODING_FM || (!bit && self->since_pulse > 0);

  cell_writer_put_cells (self, self->layout->encoding == ENCODING_RLL
                                 ? rll_encode_bit (&self->code, &self->pending, bit)
                                 : (BitRun){ (unsigned) has_clock << 1 | bit, 2 });
}

void
cell_writer_put_bits (CellWriter *self, unsigned bits, int count)
{
  while (count-- > 0)
    put_bit (self, bits >> count & 1);
}

void
cell_writer_flush (CellWriter *self)
{
  if (self->pending.length > 0)
    cell_writer_put_cells (self, rll_encode_end (&self->code, &self->pending));
}

static void
put_interval (CellWriter *self, int interval)
{
  cell_writer_put_cells (self, (BitRun){ 1, MAX (interval - self->since_pulse, 1) });
}

void
cell_writer_put_preamble (CellWriter *self, const FieldLayout *field)
{
  cell_writer_flush (self);
  put_interval (self, field->sync_interval);
}

/* A layout says only how to read a mark: where code words resume, and how many of their bits to drop. So a writer
 * tries ways to fill those bits until a reader gets the field's first bits back. */
typedef struct {
  const Mark *mark;
  guint16 first_bits;
  int wordless_units; /* the first of the dropped bits may come from cells of the mark that make no word */
  unsigned filler;    /* the other dropped bits, the first lowest */
} Opening;

/* Gives the number of cells up to the end of the mark. */
static guint
put_opening (CellWriter *self, const Opening *opening)
{
  const Mark *mark = opening->mark;
  int resume = mark->resume + opening->wordless_units * self->code.unit_cells;

  for (int i = 0; i < mark->n_intervals; i++)
    put_interval (self, mark->intervals[i]);
  for (int i = 0; mark->run > 0 && i < MAX (-mark->resume, 0) / mark->run + SPARE_RUN_INTERVALS; i++)
    put_interval (self, mark->run);

  guint mark_end = self->cells->len;
  cell_writer_put_cells (self, (BitRun){ 0, MAX (resume, 0) });
  for (int i = 0; i < mark->drop - opening->wordless_units * self->code.unit_bits; i++)
    put_bit (self, i < MOST_SEARCHED_BITS && (opening->filler >> i & 1));
  cell_writer_put_bits (self, opening->first_bits, CELL_WRITER_OPENING_BITS);
  /* The mark has already supplied the cells that it shares with the first words. */
  g_byte_array_remove_range (self->cells, mark_end, MIN ((guint) MAX (-resume, 0), self->cells->len - mark_end));
  return mark_end;
}

static bool
reads_back (const CellWriter *trial, guint16 first_bits)
{
  RllFramer framer;
  int n_read = 0;

  rll_framer_start (&framer, trial->layout, &trial->code);
  for (guint i = 0; i <= trial->cells->len; i++)
    for (BitRun bits = i < trial->cells->len ? rll_framer_take (&framer, trial->cells->data[i])
                                             : rll_decode_end (&trial->code, &framer.pending);
         bits.length-- > 0 && n_read < CELL_WRITER_OPENING_BITS;)
      if ((bits.value >> bits.length & 1) != (first_bits >> (CELL_WRITER_OPENING_BITS - ++n_read) & 1))
        return false;
  return n_read == CELL_WRITER_OPENING_BITS && framer.pending.length == 0;
}

static bool
opening_works (const CellWriter *self, const FieldLayout *field, const Opening *opening)
{
  g_auto (CellWriter) trial = { self->layout, self->code, g_byte_array_new () };

  for (int i = 0; i < TRIAL_PREAMBLE_INTERVALS; i++)
    put_interval (&trial, field->sync_interval);

  guint mark_end = put_opening (&trial, opening);
  cell_writer_flush (&trial);
  for (guint i = mark_end; i < trial.cells->len && (int) (i - mark_end) + 1 < self->code.closest_cells; i++)
    if (trial.cells->data[i])
      return false;
  return reads_back (&trial, opening->first_bits);
}

bool
cell_writer_open_field (CellWriter *self, const FieldLayout *field, const Mark *mark, guint16 first_bits)
{
  int most_wordless = MIN (mark->drop / self->code.unit_bits, MAX (-mark->resume, 0) / self->code.unit_cells);

  for (unsigned filler = 0; filler < 1U << MIN (mark->drop, MOST_SEARCHED_BITS); filler++)
    for (int wordless = 0; wordless <= most_wordless; wordless++) {
      Opening opening = { mark, first_bits, wordless, filler };
      if (opening_works (self, field, &opening)) {
        put_opening (self, &opening);
        return true;
      }
    }
  return false;
}
