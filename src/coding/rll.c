#include "coding/rll.h"

#include "base/i18n.h"
#include "base/numbers.h"
#include "coding/mfm.h"

#include <string.h>

/* Controllers put a few odd intervals between the preamble and the mark. */
enum { PREAMBLE_INTERVALS = 16, MOST_ODD_INTERVALS = 6 };

static BitRun
parse_run (const char *digits)
{
  return (BitRun){ g_ascii_strtoull (digits, NULL, 2), (int) strlen (digits) };
}

static BitRun
join (BitRun first, BitRun second)
{
  return (BitRun){ first.value << second.length | second.value, first.length + second.length };
}

static BitRun
last_of (BitRun run, int length)
{
  return (BitRun){ length > 0 ? run.value & G_MAXUINT64 >> (64 - length) : 0, length };
}

static bool
begins_with (BitRun whole, BitRun start)
{
  return whole.length >= start.length && whole.value >> (whole.length - start.length) == start.value;
}

static void
widen_limits (RllCode *self, BitRun cells)
{
  for (int place = 0, last = -1; place < cells.length; place++)
    if (cells.value >> place & 1) {
      self->closest_cells = last >= 0 ? MIN (self->closest_cells, place - last) : self->closest_cells;
      self->furthest_cells = last >= 0 ? MAX (self->furthest_cells, place - last) : self->furthest_cells;
      last = place;
    }
}

/* The longest of the words that `run` begins with, or -1. */
static int
longest_match (const RllCode *self, const BitRun *words, BitRun run)
{
  int best = -1;

  for (int i = 0; i < self->n_words; i++)
    if (begins_with (run, words[i]) && (best < 0 || words[i].length > words[best].length))
      best = i;
  return best;
}

static bool
may_grow_into_word (const RllCode *self, const BitRun *words, BitRun run)
{
  for (int i = 0; i < self->n_words; i++)
    if (words[i].length > run.length && begins_with (words[i], run))
      return true;
  return false;
}

/* Whether a word's cells could also be another's, alone or with the start of a third's. */
static bool
is_ambiguous (const RllCode *self, int word, int other)
{
  if (word == other || !begins_with (self->cells[word], self->cells[other]))
    return false;

  BitRun rest = last_of (self->cells[word], self->cells[word].length - self->cells[other].length);
  return may_grow_into_word (self, self->cells, rest) || longest_match (self, self->cells, rest) >= 0;
}

/* The share of all data that begins with the word and with no shorter one. */
static double
share_of_data (const RllCode *self, int word)
{
  BitRun bits = self->bits[word];

  return longest_match (self, self->bits, (BitRun){ bits.value >> 1, bits.length - 1 }) < 0
           ? ldexp (1, -bits.length)
           : 0;
}

bool
rll_code_init (RllCode *self, const Layout *layout, GError **error)
{
  double covered = 0;
  bool sound = true;

  if (layout->encoding != ENCODING_RLL) {
    bool is_fm = layout->encoding == ENCODING_FM;
    *self = (RllCode){ .unit_bits = 1,
                       .unit_cells = 2,
                       .longest_word = 2,
                       .closest_cells = is_fm ? 1 : MFM_CLOSEST_CELLS,
                       .furthest_cells = is_fm ? 2 : MFM_FURTHEST_CELLS };
    return true;
  }
  *self = (RllCode){ layout->n_words, .inverted = layout->data_inverted, .closest_cells = G_MAXINT };
  for (int i = 0; i < self->n_words; i++) {
    self->bits[i] = parse_run (layout->words[i].bits);
    self->cells[i] = parse_run (layout->words[i].cells);
    self->longest_word = MAX (self->longest_word, self->cells[i].length);
  }
  for (int i = 0; i < self->n_words; i++) {
    covered += share_of_data (self, i);
    sound &= longest_match (self, self->bits, self->bits[i]) == i;
    for (int j = 0; j < self->n_words; j++) {
      sound &= !is_ambiguous (self, i, j);
      sound &= self->bits[i].length * self->cells[j].length == self->bits[j].length * self->cells[i].length;
      if (longest_match (self, self->bits, join (self->bits[i], self->bits[j])) == i)
        widen_limits (self, join (self->cells[i], self->cells[j]));
    }
  }
  if (!sound || covered != 1 || self->cells[0].length <= self->bits[0].length)
    return FAIL (
      error, ERROR_BAD_VALUE,
      _ ("The “words” of the layout “%s” are no code. Any data must split into their bits, their cells must "
         "read in only one way, and all need the same number of cells for a bit."),
      layout->name);

  int divisor = (int) numbers_common_divisor (self->cells[0].length, self->bits[0].length);
  self->unit_bits = self->bits[0].length / divisor;
  self->unit_cells = self->cells[0].length / divisor;
  return true;
}

/* Takes words off `pending`. With more to come, it leaves what a longer word may yet begin with. */
static BitRun
decode_pending (const RllCode *code, BitRun *pending, bool more_to_come)
{
  BitRun decoded = { 0 };

  while (pending->length > 0 && !(more_to_come && may_grow_into_word (code, code->cells, *pending))) {
    int word = longest_match (code, code->cells, *pending);
    if (word < 0 && !more_to_come)
      break;
    decoded = join (decoded, word >= 0 ? code->bits[word] : (BitRun){ 0, code->unit_bits });
    *pending = last_of (*pending, pending->length - (word >= 0 ? code->cells[word].length : code->unit_cells));
  }
  return code->inverted ? last_of ((BitRun){ ~decoded.value }, decoded.length) : decoded;
}

BitRun
rll_decode_cell (const RllCode *code, BitRun *pending, bool pulse)
{
  *pending = join (*pending, (BitRun){ pulse, 1 });
  return pending->length % code->unit_cells == 0 ? decode_pending (code, pending, true) : (BitRun){ 0 };
}

BitRun
rll_decode_end (const RllCode *code, BitRun *pending)
{
  return decode_pending (code, pending, false);
}

static BitRun
encode_pending (const RllCode *code, BitRun *pending, bool more_to_come)
{
  BitRun cells = { 0 };

  while (pending->length > 0 && !(more_to_come && may_grow_into_word (code, code->bits, *pending))) {
    int word = longest_match (code, code->bits, *pending);
    if (word < 0) {
      *pending = join (*pending, (BitRun){ code->inverted, 1 });
      continue;
    }
    cells = join (cells, code->cells[word]);
    *pending = last_of (*pending, pending->length - code->bits[word].length);
  }
  return cells;
}

BitRun
rll_encode_bit (const RllCode *code, BitRun *pending, bool bit)
{
  *pending = join (*pending, (BitRun){ bit != code->inverted, 1 });
  return encode_pending (code, pending, true);
}

BitRun
rll_encode_end (const RllCode *code, BitRun *pending)
{
  return encode_pending (code, pending, false);
}

void
rll_framer_start (RllFramer *self, const Layout *layout, const RllCode *code)
{
  *self = (RllFramer){ layout, code };
}

static BitRun
decode (RllFramer *self, bool pulse)
{
  if (self->cells_to_skip > 0) {
    self->cells_to_skip--;
    return (BitRun){ 0 };
  }

  BitRun bits = rll_decode_cell (self->code, &self->pending, pulse);
  int dropped = MIN (self->bits_to_drop, bits.length);
  self->bits_to_drop -= dropped;
  return last_of (bits, bits.length - dropped);
}

/* The mark's last pulse came `since` cells ago. Code words may have begun before that, so those cells are replayed.
 */
static BitRun
begin_field (RllFramer *self, int since)
{
  int n_past = MIN (since - self->mark->resume, 64);
  BitRun bits = { 0 };

  self->stage = RLL_IN_FIELD;
  self->cells_to_skip = MAX (-n_past, 0);
  self->bits_to_drop = self->mark->drop;
  self->lag = n_past - self->mark->drop * self->code->unit_cells / self->code->unit_bits;
  while (n_past-- > 0)
    bits = join (bits, decode (self, self->cells >> n_past & 1));
  return bits;
}

static bool
has_just_passed (const RllFramer *self, const Mark *mark)
{
  for (int i = 0; i < mark->n_intervals; i++)
    if (self->intervals[i] != mark->intervals[mark->n_intervals - 1 - i])
      return false;
  return self->patience + mark->n_intervals >= LAYOUT_MOST_BYTES;
}

static const Mark *
find_mark (const RllFramer *self)
{
  const FieldLayout *fields[] = { &self->layout->data, &self->layout->header };

  for (size_t i = 0; i < G_N_ELEMENTS (fields); i++)
    for (int j = 0; j < fields[i]->n_forms; j++)
      if ((self->wanted == NULL || self->wanted == fields[i]) && has_just_passed (self, &fields[i]->forms[j].mark))
        return &fields[i]->forms[j].mark;
  return NULL;
}

static void
take_interval (RllFramer *self, int interval)
{
  bool is_sync = interval == self->layout->header.sync_interval || interval == self->layout->data.sync_interval;

  self->n_alike = is_sync && interval == self->intervals[0] ? self->n_alike + 1 : is_sync;
  memmove (self->intervals + 1, self->intervals, sizeof self->intervals - 1);
  self->intervals[0] = (guint8) interval;
  if (self->n_alike >= PREAMBLE_INTERVALS) {
    self->stage = RLL_IN_PREAMBLE;
    self->patience = MOST_ODD_INTERVALS + LAYOUT_MOST_BYTES;
  } else if (self->stage != RLL_HUNTING) {
    self->patience--;
    self->mark = find_mark (self);
    self->stage = self->mark != NULL ? RLL_IN_RUN : self->patience > 0 ? RLL_AWAITING_MARK : RLL_HUNTING;
  }
}

BitRun
rll_framer_take (RllFramer *self, bool pulse)
{
  if (self->stage == RLL_IN_FIELD)
    return decode (self, pulse);

  int since = self->since_pulse + (self->since_pulse < G_MAXUINT8);
  self->cells = self->cells << 1 | pulse;
  self->since_pulse = pulse ? 0 : since;
  if (self->stage == RLL_IN_RUN)
    return pulse != (since == self->mark->run) ? begin_field (self, since) : (BitRun){ 0 };
  if (pulse)
    take_interval (self, since);
  return self->stage == RLL_IN_RUN && self->mark->run == 0 ? begin_field (self, 0) : (BitRun){ 0 };
}
