/* What becomes of the windows: the search for a sync field and an address mark, and the bits on RDDATA. */
#include "parts/chips/am9581/am9581.h"

enum { SYNC_PULSES = 8 };

static void
set_search (Part *part, Am9581 *chip, Search search)
{
  Decoder *self = &chip->decoder;

  self->search = search;
  self->n_sync_pulses = self->n_mark_bits = 0;
  self->answer_is_due = false;
  chip->bit_clock.chosen = search >= SEARCH_SYNC_END ? SOURCE_DATA : SOURCE_REFERENCE;
  part_probe (part, PROBE_SEARCH, search);
  if (search < SEARCH_SYNC_END)
    part_drive (part, PIN_RDDATA, LEVEL_LOW, part_timing (part, T_DATA));
}

void
am_decoder_begin (Part *part, Am9581 *chip)
{
  if (am_is_rll (chip))
    chip->code_clock.chosen = SOURCE_DATA;
  else
    set_search (part, chip, SEARCH_SYNC);
}

void
am_decoder_end (Part *part, Am9581 *chip)
{
  chip->code_clock.chosen = SOURCE_REFERENCE;
  set_search (part, chip, SEARCH_IDLE);
}

/* So RG may stay high from one field to the next. */
void
am_decoder_on_request (Part *part, Am9581 *chip)
{
  if (chip->decoder.search == SEARCH_DONE)
    set_search (part, chip, SEARCH_SYNC);
}

/* A pulse in a data window swaps the windows, and so is the first of a new count. */
static void
seek_sync (Part *part, Am9581 *chip, bool caught)
{
  Decoder *self = &chip->decoder;

  if (self->in_clock_window) {
    self->n_sync_pulses = caught ? self->n_sync_pulses + 1 : 0;
  } else if (caught) {
    self->in_clock_window = true;
    self->n_sync_pulses = 1;
  }
  if (self->n_sync_pulses == SYNC_PULSES)
    set_search (part, chip, SEARCH_SYNC_END);
}

/* Every mark begins with a 1, so it can only end just as the time allowed for it does. A dump's mark has no bits,
 * and so matches at once. */
static void
seek_mark (Part *part, Am9581 *chip)
{
  Decoder *self = &chip->decoder;
  const Setting *setting = chip->setting;

  if (++self->n_mark_bits < setting->mark_bits)
    return;

  guint64 cells = self->cells & ((G_GUINT64_CONSTANT (1) << 2 * setting->mark_bits) - 1);
  self->is_deleted = setting->deleted_mark != 0 && cells == setting->deleted_mark;

  bool is_found = am_is_high (part, PIN_AMC) && (cells == setting->mark || self->is_deleted);
  set_search (part, chip, is_found ? SEARCH_DONE : SEARCH_SYNC);
  self->answer_is_due = is_found;
}

static void
answer (Part *part, Decoder *self)
{
  self->answer_is_due = false;
  am_check_known (part, PIN_FAM0);
  am_check_known (part, PIN_FAM1);
  part_drive (part, PIN_AMF, LEVEL_HIGH, part_timing (part, T_AMF_READ));
  part_drive (part, PIN_FDDAM, level_of (self->is_deleted), part_timing (part, T_DATA));
}

/* AMF rises with the first bit after a mark, or in a dump with the first bit after the sync field. */
static void
take_bit (Part *part, Am9581 *chip, bool bit)
{
  Decoder *self = &chip->decoder;
  Dump dump = chip->setting->dump;

  am_clocks_on_data (part, chip, 2 * chip->loop.window);
  part_drive (part, PIN_RDDATA, level_of (dump == DUMP_CLOCK ? (self->cells & 2) != 0 : bit),
              part_timing (part, T_DATA));
  if (self->answer_is_due)
    answer (part, self);
  if (self->search == SEARCH_SYNC_END && bit)
    set_search (part, chip, SEARCH_MARK);
  if (self->search != SEARCH_MARK)
    return;
  seek_mark (part, chip);
  if (dump != DUMP_NONE && self->answer_is_due)
    answer (part, self);
}

void
am_decoder_take_window (Part *part, Am9581 *chip, bool caught)
{
  Decoder *self = &chip->decoder;

  if (am_is_rll (chip)) {
    am_clocks_on_data (part, chip, chip->loop.window);
    part_drive (part, PIN_RDDATA, level_of (caught), part_timing (part, T_DATA));
    return;
  }
  self->cells = self->cells << 1 | caught;
  if (self->search == SEARCH_SYNC)
    seek_sync (part, chip, caught);
  else if (!self->in_clock_window)
    take_bit (part, chip, caught);
  if (part_is_probed (part, PROBE_BITS))
    part_probe_at (part, PROBE_BITS, chip->loop.opened_at, caught + (self->in_clock_window ? ANNOTATION_CLOCK : 0));
  self->in_clock_window = !self->in_clock_window;
}
