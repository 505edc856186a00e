/* Finds the code table, the bytes' boundaries, the polarity and the check from a track's headers. */
#include "base/i18n.h"
#include "coding/mfm.h"
#include "lab/infer/study.h"

enum {
  LAST_NUMBER_BYTE = 12,
  MOST_BYTES_AFTER_NUMBER = 14, /* with the check */
  READ_BYTES = LAST_NUMBER_BYTE + MOST_BYTES_AFTER_NUMBER + 2,
  N_TABLES = 24,
  FEWEST_STEPS = 3,
  LOW_NUMBERS = 8,
  HEADER_BYTE = 0xfe,
  SIGN_BITS = 6, /* what one natural byte counts for, beside the bits of a usual preset */
};

/* Every (2,7) code has the same cells, and differs in how it deals them among the words of each length. IBM's comes
 * first, then Western Digital's. */
void
study_choose_table (Study *self, int table, bool inverted)
{
  static const CodeWord words[] = {
    { "10", "0100" },    { "11", "1000" },       { "000", "000100" },    { "010", "100100" },
    { "011", "001000" }, { "0010", "00100100" }, { "0011", "00001000" },
  };
  static const int orders[][3] = { { 2, 3, 4 }, { 3, 2, 4 }, { 2, 4, 3 }, { 3, 4, 2 }, { 4, 2, 3 }, { 4, 3, 2 } };
  const int *order = orders[table % 6], short_swap = table / 6 % 2, long_swap = table / 12;
  const int dealt[] = { short_swap, !short_swap, order[0], order[1], order[2], 5 + long_swap, 6 - long_swap };
  Layout *layout = &self->layout;

  if (layout->encoding != ENCODING_RLL)
    return;
  layout->data_inverted = inverted;
  layout->n_words = G_N_ELEMENTS (words);
  for (int i = 0; i < layout->n_words; i++) {
    layout->words[i] = words[i];
    g_strlcpy (layout->words[i].cells, words[dealt[i]].cells, sizeof layout->words[i].cells);
  }
  rll_code_init (&self->code, layout, NULL);
}

/* How many of the values at this bit have their successor there too, or 0 if too few have. Where the boundaries
 * are `known` any different values will do, as part of an interleaved track has no successors. */
static int
count_steps (const GPtrArray *fields, guint bit, bool known)
{
  bool seen[256] = { false };
  int n_values = 0, n_steps = 0;

  for (guint i = 0; i < fields->len; i++) {
    const GByteArray *field = fields->pdata[i];
    if (field->len >= READ_BYTES)
      seen[(guint8) ((field->data[bit / 8] << 8 | field->data[bit / 8 + 1]) >> (8 - bit % 8))] = true;
  }
  for (int value = 0; value < 256; value++) {
    n_values += seen[value];
    n_steps += seen[value] && (known || seen[(guint8) (value + 1)]);
  }
  return n_steps >= FEWEST_STEPS && 2 * n_steps >= n_values ? n_steps : 0;
}

/* The first bit of the first byte that counts, or -1. Parts of the check may seem to count too, but come later. */
static int
find_counter (const GPtrArray *fields, bool known)
{
  int steps[LAST_NUMBER_BYTE * 8 + 1] = { 0 }, most = 0, first = 0;

  for (guint bit = 0; bit < G_N_ELEMENTS (steps); bit += known ? 8 : 1) {
    steps[bit] = count_steps (fields, bit, known);
    most = MAX (most, steps[bit]);
  }
  while (4 * steps[first] < 3 * most)
    first++;
  return most > 0 ? first : -1;
}

/* A wrong polarity passes a check as well as the right one, with another preset. */
static int
naturalness (const FieldStudy *headers, size_t number_at)
{
  const guint8 *bytes = field_study_bytes (headers, field_study_first_holding (headers));
  int n_low = 0, score = headers->check.usual_preset ? headers->check.crc.width : 0;

  for (guint i = 0; i < headers->fields->len; i++)
    if (field_study_holds (headers, i) && field_study_bytes (headers, i)[number_at] < LOW_NUMBERS)
      n_low++;
  return score
         + SIGN_BITS
             * (2 * (n_low >= FEWEST_STEPS)
                + (bytes[0] == MFM_MARK_BYTE || bytes[0] == HEADER_BYTE || bytes[1] == HEADER_BYTE));
}

static bool
solve_check (const Study *self, FieldStudy *headers, size_t number_at, Crc hint)
{
  CrcPuzzle puzzle = {
    .fields = headers->fields,
    .shortest = number_at + 1,
    .longest = number_at + 1 + MOST_BYTES_AFTER_NUMBER,
    .telling = number_at + 1,
    .most_skipped = (int) MIN (MAX (study_mark_length (self, false, headers->framing), 1) + 1, number_at),
    .implied = headers->framing.code != NULL ? MFM_MARK_BYTE : -1,
    .hint = hint,
    .lists_only = hint.width > 0,
    .counts = true,
  };

  return crc_solve (&puzzle, &headers->check);
}

typedef struct {
  int table;
  bool inverted;
  int weight, naturalness;
} Choice;

static void
try_reading (Study *self, Choice choice, int offset, Choice *best)
{
  study_choose_table (self, choice.table, choice.inverted);

  Framing framing = { offset, self->layout.encoding == ENCODING_RLL ? &self->code : NULL };
  FieldStudy headers = study_read_fields (self, false, framing, READ_BYTES);
  int bit = find_counter (headers.fields, study_pair (self, 0)->header.is_standard);
  int number_cell = headers.framing.offset + 2 * bit;
  g_ptr_array_unref (headers.fields);
  if (bit < 0)
    return;

  framing.offset += bit % 8 * 2;
  headers = study_read_fields (self, false, framing, READ_BYTES);
  size_t number_at = (size_t) MAX (number_cell - headers.framing.offset, 0) / BYTE_CELLS;
  self->lack = MAX (self->lack, LACKS_HEADER_CHECK);
  if (number_at >= study_mark_length (self, false, headers.framing)
      && solve_check (self, &headers, number_at, (Crc){ 0 })) {
    choice.weight = headers.check.n_different;
    choice.naturalness = naturalness (&headers, number_at);
  }

  bool is_better =
    choice.weight != best->weight ? choice.weight > best->weight : choice.naturalness > best->naturalness;
  field_study_choose (&self->header, &headers, is_better);
  if (is_better) {
    *best = choice;
    self->number_at = number_at;
  }
}

void
study_solve_headers (Study *self)
{
  const Site *site = &study_pair (self, 0)->header;
  bool is_rll = self->layout.encoding == ENCODING_RLL;
  int offset = site_first_offset (self->track, site);
  Choice best = { 0 };

  self->lack = LACKS_NUMBER;
  for (int table = 0; table < (is_rll ? N_TABLES : 1) && !g_cancellable_is_cancelled (self->cancellable); table++) {
    for (int phase = 0; phase < (site->is_standard ? 1 : 2); phase++)
      try_reading (self, (Choice){ table }, offset + phase, &best);
    /* A wrong table passes only the headers that lack the words which it has wrong. */
    if (4 * __builtin_popcountll (self->header.check.holding) >= 3 * (int) self->pairs->len)
      break;
  }
  if (best.weight == 0)
    return;
  if (is_rll)
    try_reading (self, (Choice){ best.table, true }, offset + (self->header.framing.offset - offset) % 2, &best);
  study_choose_table (self, best.table, best.inverted);
  self->lack = is_rll && best.naturalness == 0 ? LACKS_POLARITY : LACKS_DATA_CHECK;
}

void
study_review_headers (Study *self)
{
  FieldStudy headers = self->header;

  if (!headers.check.has_rivals)
    return;
  if (solve_check (self, &headers, self->number_at, self->data.check.crc)
      && headers.check.n_different >= self->header.check.n_different)
    self->header = headers;
  else
    g_string_append (self->caveats,
                     _ (" Other polynomials fit these headers too, so this one may fail on other tracks."));
}
