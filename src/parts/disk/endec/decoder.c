/* The read sequence: time the raw pulses until they look like a preamble, let the separator lock to them, find the
 * mark, and pass bits on. The separator goes back to its reference after each field, and so starts afresh. */
#include "parts/disk/endec/endec.h"

enum {
  SYNC_PULSES = 8,     /* before RGOUT rises */
  LOCK_PULSES = 48,    /* after it, by which the cells must show the preamble too */
  LEAST_GATE_CELLS = 8 /* that RGOUT stays low or high */
};

/* From the start of a cell at the drive to the clock edge that takes it from the separator. */
#define SEPARATOR_CELLS 2

static const Format *
format_of (const Part *part)
{
  return part_data (part);
}

static bool
is_locking (State state)
{
  return state >= STATE_LOCK && state <= STATE_FIELD;
}

static void
enter (Part *part, Decoder *self, State state)
{
  if (state == self->state)
    return;
  if (is_locking (state) != is_locking (self->state)) {
    self->cells_in_gate = self->pulses_in_lock = 0;
    part_drive (part, PIN_RGOUT, level_of (is_locking (state)), OUTPUT_DELAY);
  }
  self->state = state;
  part_probe (part, PROBE_STATE, state);
}

/* Where a cell began at the drive, by the separator's own annotation if there is one. */
static SimTime
cell_start (const Decoder *self, gint64 cell, double cell_time)
{
  SimTime guess = self->cell_times[(guint64) cell % KEPT_CELLS] - llround (SEPARATOR_CELLS * cell_time);
  size_t count = self->cells != NULL ? trace_count_until (self->cells, guess + llround (cell_time / 2)) : 0;

  return count > 0 && trace_value (self->cells, count - 1) != ANNOTATION_GAP ? trace_time (self->cells, count - 1)
                                                                             : MAX (guess, 0);
}

static SimTime
next_bit_start (const Part *part, const Decoder *self, double cell_time)
{
  const RllCode *code = &format_of (part)->code;
  gint64 scaled = self->n_published * code->unit_cells, cell = self->field_start + scaled / code->unit_bits;

  if (cell > self->n_cells)
    return cell_start (self, self->n_cells, cell_time) + llround (cell_time);
  return cell_start (self, cell, cell_time)
         + llround ((double) (scaled % code->unit_bits) * cell_time / code->unit_bits);
}

static void
publish_bits (Part *part, Decoder *self, BitRun bits, double cell_time)
{
  for (; bits.length-- > 0; self->n_published++)
    part_probe_at (part, PROBE_BITS, next_bit_start (part, self, cell_time),
                   (double) (bits.value >> bits.length & 1));
  self->bits_end = next_bit_start (part, self, cell_time);
}

void
decoder_restart (Part *part, Decoder *self, State state)
{
  if (self->n_published > 0)
    part_probe_at (part, PROBE_BITS, self->bits_end, ANNOTATION_GAP);
  if (self->announced) {
    part_drive (part, PIN_RDDATA, LEVEL_LOW, OUTPUT_DELAY);
    part_drive (part, PIN_FDDAM, LEVEL_LOW, OUTPUT_DELAY);
  }
  self->n_published = 0;
  self->queue = (BitRun){ 0 };
  self->announced = false;
  cell_reader_start (&self->reader, format_of (part)->layout, &format_of (part)->code);
  enter (part, self, state);
}

static bool
is_sync_interval (const Layout *layout, const FieldLayout *field, double cells)
{
  return fabs (cells - cell_reader_sync_interval (layout, field)) < 0.5;
}

void
decoder_take_pulse (Part *part, Decoder *self, double cell_time)
{
  const Layout *layout = format_of (part)->layout;
  double cells = cell_time > 0 ? (double) (part_now (part) - self->last_pulse) / cell_time : 0;
  bool is_sync =
    is_sync_interval (layout, &layout->header, cells) || is_sync_interval (layout, &layout->data, cells);

  self->n_sync_pulses = is_sync ? MIN (self->n_sync_pulses + 1, SYNC_PULSES) : 0;
  self->last_pulse = part_now (part);
  self->pulses_in_lock += self->state == STATE_LOCK;
}

static bool
has_failed_to_lock (const Decoder *self)
{
  return self->cells_in_gate >= LEAST_GATE_CELLS
         && (self->n_sync_pulses < SYNC_PULSES || self->pulses_in_lock > LOCK_PULSES);
}

static void
follow_search (Part *part, Decoder *self)
{
  const RllFramer *framer = &self->reader.framer;

  if (framer->stage == RLL_IN_FIELD && part_level (part, PIN_AMC) == LEVEL_HIGH) {
    self->field_start = self->n_cells + 1 - framer->lag;
    enter (part, self, STATE_FIELD);
  } else if (framer->stage == RLL_IN_FIELD || (framer->stage == RLL_HUNTING && has_failed_to_lock (self))) {
    decoder_restart (part, self, STATE_HUNT);
  } else if (framer->stage == RLL_HUNTING) {
    enter (part, self, STATE_LOCK);
  } else {
    enter (part, self, framer->stage == RLL_IN_PREAMBLE ? STATE_PREAMBLE : STATE_MARK);
  }
}

void
decoder_take_cell (Part *part, Decoder *self, bool pulse, double cell_time)
{
  self->cells_in_gate += self->cells_in_gate < G_MAXINT;
  if (self->state == STATE_HUNT && self->n_sync_pulses == SYNC_PULSES && self->cells_in_gate >= LEAST_GATE_CELLS)
    enter (part, self, STATE_LOCK);
  if (!is_locking (self->state))
    return;

  BitRun bits = cell_reader_take (&self->reader, requested_field (part, format_of (part)->layout), pulse);
  self->cell_times[(guint64) ++self->n_cells % KEPT_CELLS] = part_now (part);
  if (self->state != STATE_FIELD)
    follow_search (part, self);
  if (self->state != STATE_FIELD || bits.length == 0)
    return;
  self->queue = (BitRun){ self->queue.value << bits.length | bits.value, self->queue.length + bits.length };
  if (part_is_probed (part, PROBE_BITS))
    publish_bits (part, self, bits, cell_time);
}

/* Until the preamble is found, each pulse ends a cell. One that later strays into the other half counts as early.
 */
void
decoder_take_half_cell (Part *part, Decoder *self, bool pulse, double cell_time)
{
  if (self->has_half || (pulse && self->state == STATE_LOCK)) {
    decoder_take_cell (part, self, pulse || self->half_had_pulse, cell_time);
    self->has_half = self->half_had_pulse = false;
  } else {
    self->has_half = true;
    self->half_had_pulse = pulse;
  }
}

static bool
marks_deleted_data (const Layout *layout, const Mark *mark)
{
  for (int i = 0; i < layout->data.n_forms; i++)
    if (mark == &layout->data.forms[i].mark)
      return layout->data.forms[i].deleted;
  return false;
}

/* Bits come a word at a time, so they run the longest word behind the cells, and the queue never runs dry. */
void
decoder_send_bit (Part *part, Decoder *self, SimTime delay)
{
  const Format *format = format_of (part);

  if (self->state != STATE_FIELD || self->n_cells + 1 - self->field_start < format->code.longest_word
      || self->queue.length == 0)
    return;
  part_drive (part, PIN_RDDATA, level_of (self->queue.value >> --self->queue.length & 1), delay);
  if (!self->announced && part_level (part, PIN_AMC) == LEVEL_HIGH) {
    part_drive (part, PIN_AMF, LEVEL_HIGH, delay);
    part_drive (part, PIN_FDDAM, level_of (marks_deleted_data (format->layout, self->reader.framer.mark)), delay);
  }
  self->announced = true;
}
