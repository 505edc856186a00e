/* Two fields of one length that pass the same check differ by a multiple of its polynomial, whatever the preset
 * and whatever constant bytes it covers. So the polynomial comes first, from a list or from the greatest common
 * divisor of such differences, and then the preset, by running one field backwards through the register. */
#include "coding/crc-solve.h"

#include "coding/gf2.h"

#include <string.h>

enum {
  NARROWEST = 16,
  WIDEST = 64,
  LARGEST_COFACTOR = 16,
  MOST_TRIPLES = 4,
  FEWEST_HOLDING = 4,
  FIRM_EVIDENCE = 32, /* bits; less will do only at the usual length */
};

static const Crc listed_polynomials[] = {
  { 16, 0x1021 },           /* CCITT */
  { 16, 0x8005 },           /* CRC-16 */
  { 24, 0x024409 },         /* Shugart SA1400, DTC */
  { 24, 0x088211 },         /* ROLM */
  { 32, 0x00a00805 },       /* a Fire code: Xebec, DEC and many more */
  { 32, 0x140a0445 },       /* Western Digital */
  { 32, 0x0104c981 },       /* OMTI */
  { 32, 0x41044185 },       /* Adaptec, Seagate */
  { 32, 0x10210191 },       /* Motorola MVME320 */
  { 32, 0x10183031 },       /* Shugart 1610 */
  { 32, 0x00105187 },       /* DSD 5217 */
  { 32, 0x5140c101 },       /* David Junior II */
  { 32, 0x04c11db7 },       /* CRC-32 */
  { 48, 0x181814503011 },   /* Adaptec, OMTI */
  { 56, 0x140a0445000101 }, /* Western Digital */
  { 56, 0x8222f0804bda23 }, /* Nixdorf */
};

/* Besides all zeros and all ones. OMTI's differ between headers and each size of sector. */
static const Crc listed_presets[] = {
  { 32, 0x0104c981, 0x2605fb9c },
  { 32, 0x0104c981, 0xd4d7ca20 },
  { 32, 0x0104c981, 0xe2277da8 },
  { 48, 0x181814503011, 0x6062ebbf22b4 },
};

typedef struct {
  const CrcPuzzle *puzzle;
  int n_fields;
  const GByteArray *fields[CRC_MOST_FIELDS];
  int original[CRC_MOST_FIELDS]; /* the first field that each is a copy of */
  int n_copies[CRC_MOST_FIELDS]; /* of an original */
  CrcSolution best;              /* its evidence is 0 for none */
} Solver;

static guint64
only (int field)
{
  return (guint64) 1 << field;
}

static void
solver_init (Solver *self, const CrcPuzzle *puzzle)
{
  *self = (Solver){ puzzle, (int) puzzle->fields->len };
  for (int i = 0; i < self->n_fields; i++) {
    const GByteArray *field = self->fields[i] = puzzle->fields->pdata[i];
    int j = 0;
    while (j < i
           && (MIN (field->len, self->fields[j]->len) < puzzle->telling
               || memcmp (field->data, self->fields[j]->data, puzzle->telling) != 0))
      j++;
    self->original[i] = j;
    self->n_copies[j] += field->len >= puzzle->telling;
  }
}

int
crc_count_different (const CrcPuzzle *puzzle)
{
  Solver self;
  int count = 0;

  solver_init (&self, puzzle);
  for (int i = 0; i < self.n_fields; i++)
    count += self.n_copies[i] > 0;
  return count;
}

/* What the register held before these bytes, if it holds `after` after them. */
static guint64
run_backwards (const Crc *crc, guint64 after, const guint8 *bytes, size_t length)
{
  while (length-- > 0)
    for (int bit = 0; bit < 8; bit++) {
      guint64 feedback = after & 1;
      after =
        (after ^ (crc->polynomial & -feedback)) >> 1 | (feedback ^ (bytes[length] >> bit & 1)) << (crc->width - 1);
    }
  return after;
}

static bool
is_usual_preset (const Crc *crc, guint64 preset)
{
  for (size_t i = 0; i < G_N_ELEMENTS (listed_presets); i++)
    if (listed_presets[i].polynomial == crc->polynomial && listed_presets[i].preset == preset)
      return true;
  return preset == 0 || preset == G_MAXUINT64 >> (64 - crc->width);
}

/* Takes the widest span that has a usual preset, or else the whole field with the preset that it needs. */
static void
find_preset (const CrcPuzzle *puzzle, const guint8 *bytes, CrcSolution *solution)
{
  Crc *crc = &solution->crc;
  guint64 whole = run_backwards (crc, 0, bytes, solution->length);

  for (solution->skipped = 0; solution->skipped <= puzzle->most_skipped; solution->skipped++) {
    crc->preset = crc_compute (&(Crc){ crc->width, crc->polynomial, whole }, bytes, (size_t) solution->skipped);
    solution->usual_preset = is_usual_preset (crc, crc->preset);
    if (solution->usual_preset)
      return;
  }

  guint64 implying = run_backwards (crc, whole, &(guint8){ (guint8) puzzle->implied }, 1);
  solution->skipped = 0;
  solution->usual_preset = solution->covers_implied = puzzle->implied >= 0 && is_usual_preset (crc, implying);
  crc->preset = solution->covers_implied ? implying : whole;
}

static guint64
check_of (const GByteArray *field, const CrcSolution *solution)
{
  guint64 check = 0;

  for (size_t i = solution->length - (size_t) solution->crc.width / 8; i < solution->length; i++)
    check = check << 8 | field->data[i];
  return check;
}

/* Fields count as different only if their checks differ too. A check of zeros counts for nothing, since zeros pass
 * at any length with any polynomial. Gives the rarest that counts, or -1. */
static int
count_different (const Solver *self, CrcSolution *solution)
{
  guint64 checks[CRC_MOST_FIELDS], originals = 0;
  int rarest = -1;

  for (int i = 0; i < self->n_fields; i++) {
    if (!(solution->holding & only (i)) || originals & only (self->original[i]))
      continue;
    guint64 check = checks[solution->n_different] = check_of (self->fields[i], solution);
    int same = 0;
    while (checks[same] != check)
      same++;
    if (check == 0 || same < solution->n_different)
      continue;
    solution->n_different++;
    originals |= only (self->original[i]);
    if (rarest < 0 || self->n_copies[self->original[i]] < self->n_copies[self->original[rarest]])
      rarest = i;
  }
  return rarest;
}

static bool
has_usual_length (const Solver *self, const CrcSolution *solution)
{
  return solution->length == self->puzzle->usual_body + (size_t) solution->crc.width / 8;
}

/* Where only a counter varies, constant bytes between it and the check can pass for the top of a wider check. The
 * top byte of that one's polynomial is then zero. */
static bool
is_overgrown (const Solver *self, const CrcSolution *solution)
{
  return self->puzzle->counts && solution->origin == CRC_COMPUTED
         && solution->crc.polynomial >> (solution->crc.width - 8) == 0;
}

static bool
is_better (const Solver *self, const CrcSolution *a, const CrcSolution *b)
{
  const int leads[] = {
    b->evidence == 0,
    is_overgrown (self, b) - is_overgrown (self, a),
    a->n_different * a->crc.width - b->n_different * b->crc.width,
    a->usual_preset - b->usual_preset,
    self->puzzle->body_is_announced && a->n_different == 1 ? has_usual_length (self, a) - has_usual_length (self, b)
                                                           : 0,
    (int) b->length - (int) a->length,
  };

  for (size_t i = 0; i < G_N_ELEMENTS (leads); i++)
    if (leads[i] != 0)
      return leads[i] > 0;
  return false;
}

static void
consider (Solver *self, CrcSolution solution)
{
  int rarest = count_different (self, &solution);
  if (rarest < 0 || (solution.used & ~solution.holding) != 0)
    return;

  find_preset (self->puzzle, self->fields[rarest]->data, &solution);
  if (!solution.usual_preset && solution.used == 0)
    solution.used = only (rarest);
  solution.evidence = (solution.n_different - __builtin_popcountll (solution.used)) * solution.crc.width;
  if (solution.evidence >= (has_usual_length (self, &solution) ? NARROWEST : FIRM_EVIDENCE)
      || (solution.evidence > NARROWEST && solution.used == 0))
    if (is_better (self, &solution, &self->best))
      self->best = solution;
}

/* Fields that pass the same check leave the same remainder, whatever the preset. */
static void
consider_remainders (Solver *self, CrcSolution solution, const guint64 *remainders)
{
  guint64 seen = 0;

  for (int i = 0; i < self->n_fields; i++) {
    solution.holding = 0;
    for (int j = i; j < self->n_fields && !(seen & only (i)); j++)
      if (remainders[j] == remainders[i] && self->fields[j]->len >= solution.length)
        solution.holding |= only (j);
    seen |= solution.holding;
    if (__builtin_popcountll (solution.holding) >= MAX (FEWEST_HOLDING, self->n_fields / 3))
      consider (self, solution);
  }
}

/* As crc_compute() does, but a byte at a time: this is where most of a search's time goes. */
static guint64
run_forwards (const guint64 *table, int width, guint64 remainder, const guint8 *bytes, size_t length)
{
  for (size_t i = 0; i < length; i++)
    remainder = remainder << 8 ^ table[(guint8) (remainder >> (width - 8)) ^ bytes[i]];
  return remainder & G_MAXUINT64 >> (64 - width);
}

static void
try_polynomial (Solver *self, CrcSolution solution)
{
  const Crc crc = { solution.crc.width, solution.crc.polynomial };
  const CrcPuzzle *puzzle = self->puzzle;
  guint64 remainders[CRC_MOST_FIELDS] = { 0 }, table[256];

  for (int byte = 0; byte < 256; byte++)
    table[byte] = crc_compute (&crc, &(guint8){ (guint8) byte }, 1);
  for (size_t length = puzzle->shortest, done = 0; length <= puzzle->longest; done = length++) {
    for (int i = 0; i < self->n_fields; i++)
      if (self->fields[i]->len >= length)
        remainders[i] = run_forwards (table, crc.width, remainders[i], self->fields[i]->data + done, length - done);
    solution.length = length;
    if (length >= puzzle->telling + (size_t) crc.width / 8)
      consider_remainders (self, solution, remainders);
  }
}

/* Starts from three of the originals, and takes in any other that sheds a stray factor. NULL if they share too
 * little: one is damaged, or the length is wrong. */
static Gf2 *
common_divisor (const Solver *self, const int *originals, int count, int first, size_t length, guint64 *used)
{
  g_autofree Gf2 *divisor = NULL;
  const GByteArray *base = self->fields[originals[first]];

  *used = only (originals[first]);
  for (int step = 1; step < count; step++) {
    int field = originals[(first + step) % count];
    g_autofree Gf2 *difference = gf2_new_difference (base->data, self->fields[field]->data, length);
    g_autofree Gf2 *common = divisor != NULL ? gf2_gcd (difference, divisor) : g_steal_pointer (&difference);

    if (step <= 2 && common->degree < NARROWEST)
      return NULL;
    if (step <= 2 || (common->degree >= NARROWEST && common->degree < divisor->degree)) {
      g_free (divisor);
      divisor = g_steal_pointer (&common);
      *used |= only (field);
    }
  }
  return g_steal_pointer (&divisor);
}

static void
try_divisors (Solver *self, const Gf2 *multiple, guint64 used)
{
  for (int width = NARROWEST; width <= MIN (multiple->degree, WIDEST); width += 8) {
    if (multiple->degree - width > LARGEST_COFACTOR)
      continue;

    g_autoptr (GArray) divisors = gf2_divisors (multiple, width);
    for (guint i = 0; i < divisors->len; i++) {
      guint64 polynomial = g_array_index (divisors, guint64, i);
      /* Terms that are whole bytes apart only tell that some bytes are repeated. */
      if ((polynomial & ~(guint64) 0x0101010101010101) != 0)
        try_polynomial (self, (CrcSolution){ { width, polynomial },
                                             .origin = CRC_COMPUTED,
                                             .has_rivals = multiple->degree > width,
                                             .used = used });
    }
  }
}

/* The rarest come first, which leaves the most fields to confirm the result. */
static int
list_originals (const Solver *self, size_t length, int *originals)
{
  int count = 0;

  for (int n_copies = 1; n_copies <= self->n_fields; n_copies++)
    for (int i = 0; i < self->n_fields; i++)
      if (self->n_copies[i] == n_copies && self->fields[i]->len >= length)
        originals[count++] = i;
  return count;
}

static void
try_algebra (Solver *self)
{
  int originals[CRC_MOST_FIELDS];
  guint64 tried = 0;

  for (size_t length = self->puzzle->shortest; length <= self->puzzle->longest; length++) {
    int count = list_originals (self, length, originals);
    g_autofree Gf2 *divisor = NULL;
    guint64 used = 0;

    /* Past the widest check that could have begun where the best one does, there is only the gap. */
    if (self->best.evidence > 0 && length > self->best.length + WIDEST / 8)
      return;
    for (int i = 0; count > 3 && i < MOST_TRIPLES && divisor == NULL; i++)
      divisor = common_divisor (self, originals, count, i * (count > 6 ? 3 : 1) % count, length, &used);
    if (divisor != NULL && divisor->words[0] != tried) {
      tried = divisor->words[0];
      try_divisors (self, divisor, used);
    }
  }
}

bool
crc_solve (const CrcPuzzle *puzzle, CrcSolution *solution)
{
  Solver self;

  solver_init (&self, puzzle);
  for (size_t i = 0; i < G_N_ELEMENTS (listed_polynomials); i++)
    try_polynomial (&self, (CrcSolution){ listed_polynomials[i], .origin = CRC_LISTED });
  if (puzzle->hint.width > 0)
    try_polynomial (&self, (CrcSolution){ puzzle->hint, .origin = CRC_HINTED });
  if (self.best.evidence <= FIRM_EVIDENCE && !puzzle->lists_only)
    try_algebra (&self);
  *solution = self.best;
  return self.best.evidence > 0;
}
