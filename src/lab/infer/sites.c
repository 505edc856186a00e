#include "lab/infer/sites.h"

#include "coding/mfm.h"

#include <string.h>

enum {
  MOST_CELLS = 1 << 20, /* a few revolutions of any drive */
  SYNC_INTERVALS = 16,
  SYNC_BIT_INTERVALS = 40, /* more zeros than a header holds */
  MOST_ODD_INTERVALS = 6,  /* between an RLL preamble and its mark */
  SHORTEST_RUN = 8,
  FEWEST_VOTES = 4,
  MOST_PATTERNS = 6,
  BROKEN_RULE_WEIGHT = 4,
  WIDEST_CONTRAST = 8 - 3,
  MOST_MARK_BYTES = 4,
  RLL_RESUME = -12, /* far enough back for the decoder to be in step by the first byte */
  RLL_FIRST_OFFSET = -4,
  CLOCKED_FIRST_OFFSET = 2 - BYTE_CELLS,
};

static bool
may_be_sync (Encoding encoding, int interval)
{
  return encoding == ENCODING_RLL ? interval >= 2 && interval <= 8 : interval == 2;
}

CellTrack *
cell_track_new (const CellTrain *train, Encoding encoding)
{
  CellTrack self = { encoding, train, 0, g_byte_array_new (), g_array_new (FALSE, FALSE, sizeof (Site)) };
  const guint8 *intervals = train->cells->data;

  for (guint i = 0, n_alike = 0; i < train->cells->len && self.cells->len < MOST_CELLS; self.n_pulses = ++i) {
    guint length = self.cells->len;
    bool is_alike = i > 0 && intervals[i] == intervals[i - 1];

    if (!is_alike && n_alike >= SYNC_INTERVALS && may_be_sync (encoding, intervals[i - 1]))
      g_array_append_vals (self.syncs, &(Site){ i - 1, length, intervals[i - 1], n_alike }, 1);
    n_alike = is_alike ? n_alike + 1 : 1;
    g_byte_array_set_size (self.cells, length + intervals[i]);
    for (guint cell = length; cell < self.cells->len; cell++)
      self.cells->data[cell] = cell + 1 == self.cells->len;
  }
  return g_memdup2 (&self, sizeof self);
}

void
cell_track_free (CellTrack *self)
{
  g_byte_array_unref (self->cells);
  g_array_unref (self->syncs);
  g_free (self);
}

/* A cell before the track's start has wrapped round, and so is beyond its end. */
static bool
cell_at (const CellTrack *track, size_t cell)
{
  return cell < track->cells->len && track->cells->data[cell];
}

static guint16
word_at (const CellTrack *track, size_t cell)
{
  guint16 word = 0;

  for (size_t i = 0; i < BYTE_CELLS; i++)
    word = (guint16) (word << 1 | cell_at (track, cell + i));
  return word;
}

static int
interval_at (const CellTrack *track, guint pulse)
{
  return pulse < track->n_pulses ? track->train->cells->data[pulse] : 0;
}

static bool
breaks_clock_rule (const CellTrack *track, size_t cell)
{
  guint16 word = word_at (track, cell);

  return track->encoding == ENCODING_FM ? (word & 0xaaaa) != 0xaaaa
                                        : word != mfm_encode (mfm_decode (word), cell_at (track, cell - 1));
}

/* `cells` ends with the newest. */
static bool
ends_first_standard_mark (Encoding encoding, guint32 cells)
{
  if (encoding == ENCODING_MFM)
    return (guint16) cells == MFM_MARK_CELLS && cells >> BYTE_CELLS != MFM_MARK_CELLS;
  /* A zero, then FE or F8 to FB with the clock C7. */
  return cells == 0xaaaaf57e || (cells & ~5U) == 0xaaaaf56a;
}

/* These need no sync field of their own. */
static GArray *
find_standard_marks (const CellTrack *track)
{
  GArray *sites = g_array_new (FALSE, FALSE, sizeof (Site));
  guint32 cells = 0;

  for (guint i = 0, cell = 0; i < track->n_pulses; i++)
    for (int left = interval_at (track, i); left-- > 0;) {
      cells = cells << 1 | track->cells->data[cell++];
      if (cell >= BYTE_CELLS && ends_first_standard_mark (track->encoding, cells))
        g_array_append_vals (sites, &(Site){ i, cell - BYTE_CELLS, 2, .is_standard = true }, 1);
    }
  return sites;
}

static int
count_run (const CellTrack *track, guint pulse, int interval)
{
  int count = 0;

  while (interval > 0 && interval_at (track, pulse + (guint) count) == interval)
    count++;
  return count;
}

/* What starts `skip` intervals after a sync field. */
static Pattern
pattern_after (const CellTrack *track, const Site *sync, int skip)
{
  static const int lengths[] = { [ENCODING_FM] = LONGEST_PATTERN, [ENCODING_MFM] = 4, [ENCODING_RLL] = 2 };
  Pattern pattern = { lengths[track->encoding] };
  guint pulse = sync->pulse + 1 + (guint) skip;

  for (int i = 0; i < pattern.n_intervals; i++)
    pattern.intervals[i] = (guint8) interval_at (track, pulse++);
  if (track->encoding == ENCODING_RLL && count_run (track, pulse, interval_at (track, pulse)) >= SHORTEST_RUN)
    pattern.run = interval_at (track, pulse);
  pattern.is_sync_bit = track->encoding != ENCODING_RLL && !breaks_clock_rule (track, sync->cell - 1)
                        && !breaks_clock_rule (track, sync->cell - 1 + BYTE_CELLS);
  return pattern;
}

bool
pattern_equal (const Pattern *a, const Pattern *b)
{
  return a->run == b->run && a->is_sync_bit == b->is_sync_bit
         && memcmp (a->intervals, b->intervals, sizeof a->intervals) == 0;
}

static int
most_skipped (const CellTrack *track)
{
  return track->encoding == ENCODING_RLL ? MOST_ODD_INTERVALS : 0;
}

static bool
may_be_mark (const CellTrack *track, const Site *sync, const Pattern *pattern)
{
  if (track->encoding != ENCODING_RLL)
    return !pattern->is_sync_bit || (track->encoding == ENCODING_MFM && sync->sync_pulses >= SYNC_BIT_INTERVALS);
  return pattern->intervals[0] != pattern->intervals[1] && pattern->intervals[1] != pattern->run
         && MIN (pattern->intervals[0], pattern->intervals[1]) > 0;
}

/* RLL marks put the longest interval beside the shortest, which data seldom does. */
static int
pattern_weight (const Pattern *pattern)
{
  if (pattern->n_intervals == 2)
    return pattern->votes << 2 * MIN (ABS (pattern->intervals[0] - pattern->intervals[1]), WIDEST_CONTRAST);
  return pattern->votes * (pattern->is_sync_bit ? 1 : BROKEN_RULE_WEIGHT);
}

static int
compare_patterns (const void *a, const void *b)
{
  return pattern_weight (b) - pattern_weight (a);
}

static void
add_vote (GArray *patterns, const Pattern *pattern)
{
  guint i = 0;

  while (i < patterns->len && !pattern_equal (&g_array_index (patterns, Pattern, i), pattern))
    i++;
  if (i == patterns->len)
    g_array_append_vals (patterns, pattern, 1);
  g_array_index (patterns, Pattern, i).votes++;
}

static GArray *
elect_patterns (const CellTrack *track)
{
  GArray *patterns = g_array_new (FALSE, FALSE, sizeof (Pattern));

  for (guint i = 0; i < track->syncs->len; i++)
    for (int skip = 0; skip <= most_skipped (track); skip++) {
      const Site *sync = &g_array_index (track->syncs, Site, i);
      Pattern pattern = pattern_after (track, sync, skip);
      if (may_be_mark (track, sync, &pattern))
        add_vote (patterns, &pattern);
    }
  for (guint i = patterns->len; i-- > 0;)
    if (g_array_index (patterns, Pattern, i).votes < FEWEST_VOTES)
      g_array_remove_index_fast (patterns, i);
  g_array_sort (patterns, compare_patterns);
  return g_array_set_size (patterns, MIN (patterns->len, MOST_PATTERNS));
}

static Site
site_of_pattern (const CellTrack *track, Site site, int skip, const Pattern *pattern)
{
  int n_passed = skip + pattern->n_intervals;

  site.pattern = *pattern;
  n_passed += count_run (track, site.pulse + 1 + (guint) n_passed, pattern->run);
  while (track->encoding == ENCODING_RLL && n_passed-- > 0)
    site.cell += (size_t) interval_at (track, ++site.pulse);
  return site;
}

static GArray *
find_patterns (const CellTrack *track, const Pattern *one, const Pattern *other)
{
  GArray *sites = g_array_new (FALSE, FALSE, sizeof (Site));

  for (guint i = 0; i < track->syncs->len; i++)
    for (int skip = 0; skip <= most_skipped (track); skip++) {
      const Site *sync = &g_array_index (track->syncs, Site, i);
      Pattern pattern = pattern_after (track, sync, skip);
      if ((pattern_equal (&pattern, one) || pattern_equal (&pattern, other))
          && may_be_mark (track, sync, &pattern)) {
        Site site = site_of_pattern (track, *sync, skip, &pattern);
        g_array_append_val (sites, site);
        break;
      }
    }
  return sites;
}

GPtrArray *
sites_guess (const CellTrack *track)
{
  GPtrArray *guesses = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  g_autoptr (GArray) elected = elect_patterns (track);
  const Pattern *patterns = (const Pattern *) elected->data;

  if (track->encoding != ENCODING_RLL)
    g_ptr_array_add (guesses, find_standard_marks (track));
  /* First one mark for both fields, then one for each. */
  for (guint apart = 0; apart < elected->len; apart++)
    for (guint i = 0; i + apart < elected->len; i++)
      g_ptr_array_add (guesses, find_patterns (track, &patterns[i], &patterns[i + apart]));
  return guesses;
}

int
site_first_offset (const CellTrack *track, const Site *site)
{
  return site->is_standard ? 0 : track->encoding == ENCODING_RLL ? RLL_FIRST_OFFSET : CLOCKED_FIRST_OFFSET;
}

static int
rll_resume (Framing framing)
{
  return RLL_RESUME + (framing.offset - RLL_RESUME) % 2;
}

static void
read_rll (const CellTrack *track, const Site *site, Framing framing, size_t length, GByteArray *bytes)
{
  int n_bits = (rll_resume (framing) - framing.offset) / 2;
  BitRun pending = { 0 };
  guint8 byte = 0;

  for (size_t cell = site->cell + (size_t) rll_resume (framing); cell < track->cells->len && bytes->len < length;
       cell++)
    for (BitRun bits = rll_decode_cell (framing.code, &pending, cell_at (track, cell)); bits.length-- > 0;) {
      byte = (guint8) (byte << 1 | (bits.value >> bits.length & 1));
      if (++n_bits > 0 && n_bits % 8 == 0)
        g_byte_array_append (bytes, &byte, 1);
    }
}

GByteArray *
site_read (const CellTrack *track, const Site *site, Framing framing, size_t length)
{
  GByteArray *bytes = g_byte_array_new ();

  if (framing.code != NULL)
    read_rll (track, site, framing, length, bytes);
  else
    for (size_t cell = site->cell + (size_t) framing.offset; cell < track->cells->len && bytes->len < length;
         cell += BYTE_CELLS)
      g_byte_array_append (bytes, &(guint8){ mfm_decode (word_at (track, cell)) }, 1);
  return bytes;
}

static bool
continues_mark (const CellTrack *track, const Site *site, size_t cell, int n_bytes)
{
  if (site->pattern.is_sync_bit)
    return n_bytes == 0 && mfm_decode (word_at (track, cell)) != 0;
  return n_bytes < MOST_MARK_BYTES && breaks_clock_rule (track, cell);
}

Mark
site_mark (const CellTrack *track, const Site *site, Framing framing)
{
  Mark mark = { .run = site->pattern.run };

  if (framing.code != NULL) {
    for (; mark.n_intervals < site->pattern.n_intervals; mark.n_intervals++)
      mark.intervals[mark.n_intervals] = site->pattern.intervals[mark.n_intervals];
    mark.resume = rll_resume (framing);
    mark.drop = (framing.offset - mark.resume) / 2;
    return mark;
  }
  for (size_t cell = site->cell + (size_t) framing.offset; continues_mark (track, site, cell, mark.bytes.length);
       cell += BYTE_CELLS) {
    guint16 word = word_at (track, cell);
    mark.bytes.at[mark.bytes.length++] = mfm_decode (word);
    mark.cells.at[mark.cells.length++] = (guint8) (word >> 8);
    mark.cells.at[mark.cells.length++] = (guint8) word;
  }
  return mark;
}
