#include "lab/compare/align.h"

#include "base/numbers.h"

#include <stdlib.h>

enum {
  MOST_PAIRS = 16,
  N_SAMPLES = 32,       /* edges of each trace that a fit is judged by */
  HOPELESS_AFTER = 8,   /* so many misses in a row from the start */
  MOST_NEIGHBOURS = 24, /* each way, in a search nearby */
  PATTERN_EDGES = 24,
  MOST_HITS = 12, /* of a pattern, each way from where it is itself */
};

#define GOOD_FIT 0.9
#define FAIR_FIT 0.5

/* Scores count in signals that fit. */
#define TIE 0.03
#define CLEARLY_BETTER 0.25

/* The nearest change to a level within `slack` of a time, as a distance. */
static bool
find_edge (const Trace *trace, SimTime time, Level level, SimTime slack, SimTime *distance)
{
  size_t after = trace_count_until (trace, time), end = MIN (after + 2, trace_length (trace));

  *distance = TIME_NEVER;
  for (size_t i = MAX (after, 3) - 2; i < end; i++)
    if (trace_level (trace, i) == level && ABS (trace_time (trace, i) - time) < ABS (*distance))
      *distance = trace_time (trace, i) - time;
  return ABS (*distance) <= slack;
}

typedef struct {
  int n_tried, n_met;
  SimTime errors[2 * N_SAMPLES]; /* of the offset, by each edge that met */
} Sample;

static void
sample_edges (Sample *self, const AlignPair *pair, SimTime offset, bool from_b)
{
  const Trace *own = from_b ? pair->b : pair->a, *other = from_b ? pair->a : pair->b;
  SimTime shift = from_b ? -offset : offset, other_end = from_b ? pair->a_end : pair->b_end, distance;
  size_t first = MAX (trace_count_until (own, pair->slack - shift), 1);
  size_t end = trace_count_until (own, other_end - pair->slack - shift);
  size_t count = end > first ? end - first : 0, n = MIN (count, N_SAMPLES);

  for (size_t i = 0; i < n && (self->n_met > 0 || self->n_tried < HOPELESS_AFTER); i++) {
    /* The varying step keeps a repeating pattern from falling in with the sampling. */
    size_t index = first + i * count / n + i * i / 3 % (count / n);
    Level level = trace_level (own, index);
    if (!level_is_known (level) || !level_is_known (trace_level (own, index - 1)))
      continue;
    self->n_tried++;
    if (find_edge (other, trace_time (own, index) + shift, level, pair->slack, &distance))
      self->errors[self->n_met++] = from_b ? -distance : distance;
  }
}

/* The share of the edges that meet. `centred`, which may be NULL, gets the offset that is in their middle. */
static double
fit (const AlignPair *pair, SimTime offset, SimTime *centred)
{
  Sample sample = { 0 };

  sample_edges (&sample, pair, offset, false);
  sample_edges (&sample, pair, offset, true);
  if (centred != NULL) {
    qsort (sample.errors, sample.n_met, sizeof *sample.errors, numbers_compare_int64s);
    *centred = offset + sample.errors[sample.n_met / 2];
  }
  return sample.n_tried > 0 ? (double) sample.n_met / sample.n_tried : 0;
}

/* Tries to take one of A's edges for each of those near it in B. */
static void
try_neighbours (const AlignPair *pair, size_t index, SimTime around, SimTime reach, double *best, SimTime *offset)
{
  SimTime time = trace_time (pair->a, index);
  size_t middle = trace_count_until (pair->b, time + around);
  size_t end = MIN (middle + MOST_NEIGHBOURS, trace_length (pair->b));

  for (size_t i = MAX (middle, MOST_NEIGHBOURS + 1) - MOST_NEIGHBOURS; i < end; i++) {
    SimTime tried = trace_time (pair->b, i) - time;
    if (ABS (tried - around) > reach || trace_level (pair->b, i) != trace_level (pair->a, index))
      continue;

    double share = fit (pair, tried, NULL);
    if (share > *best + TIE || (share > *best - TIE && ABS (tried - around) < ABS (*offset - around))) {
      *best = share;
      *offset = tried;
    }
  }
}

double
align_near (const AlignPair *pair, SimTime around, SimTime reach, SimTime *offset)
{
  size_t first = MAX (trace_count_until (pair->a, -around), 1),
         end = trace_count_until (pair->a, pair->b_end - around);
  double best = fit (pair, around, NULL);

  *offset = around;
  for (size_t third = 1; third <= 2 && first < end && best < GOOD_FIT; third++)
    try_neighbours (pair, first + (end - first) * third / 3, around, reach, &best, offset);
  fit (pair, *offset, offset);
  return best;
}

/* Candidates. */

static bool
pattern_is_at (const Trace *own, size_t start, const Trace *other, size_t place, SimTime slack)
{
  size_t n = MIN (PATTERN_EDGES, MIN (trace_length (own) - start, trace_length (other) - place));
  SimTime shift = trace_time (other, place) - trace_time (own, start);

  for (size_t i = 0; i < n; i++)
    if (trace_level (own, start + i) != trace_level (other, place + i)
        || ABS (trace_time (other, place + i) - trace_time (own, start + i) - shift) > slack)
      return false;
  return true;
}

/* Looks in one trace for the edges that follow `start` in the other. */
static void
add_hits (GArray *offsets, const AlignPair *pair, bool from_b, size_t start)
{
  const Trace *own = from_b ? pair->b : pair->a, *other = from_b ? pair->a : pair->b;
  SimTime time = trace_time (own, start);
  gssize middle = (gssize) MAX (trace_count_until (other, time), 1), length = (gssize) trace_length (other);

  for (int step = -1; step <= 1; step += 2)
    for (gssize i = step < 0 ? middle - 1 : middle, n_hits = 0; i >= 1 && i < length && n_hits < MOST_HITS;
         i += step)
      if (pattern_is_at (own, start, other, (size_t) i, pair->slack)) {
        SimTime offset = (trace_time (other, (size_t) i) - time) * (from_b ? -1 : 1);
        g_array_append_val (offsets, offset);
        n_hits++;
      }
}

/* The longest pause is the part of a trace that is least likely to repeat. */
static size_t
find_longest_pause (const Trace *trace)
{
  SimTime longest = 0, last = trace_time (trace, 1);
  size_t start = 1;
  TraceIter iter;

  for (trace_iter_init (&iter, trace, 2); trace_iter_next (&iter); last = iter.time)
    if (iter.time - last > longest) {
      longest = iter.time - last;
      start = iter.index - 2;
    }
  return start;
}

static GArray *
list_candidates (const GArray *pairs, GCancellable *cancellable)
{
  GArray *offsets = g_array_new (FALSE, FALSE, sizeof (SimTime));

  for (guint i = 0; i < pairs->len * 2 && !g_cancellable_is_cancelled (cancellable); i++) {
    const AlignPair *pair = &g_array_index (pairs, AlignPair, i / 2);
    const Trace *own = i % 2 ? pair->b : pair->a;
    add_hits (offsets, pair, i % 2, 1);
    add_hits (offsets, pair, i % 2, MAX (trace_length (own) / 2, 1));
    add_hits (offsets, pair, i % 2, find_longest_pause (own));
  }
  g_array_sort (offsets, numbers_compare_int64s);
  return offsets;
}

/* Choosing. */

/* Each signal may have a delay of its own here. A short overlap counts for less, so that no offset gains by pushing
 * a fault out of sight. */
static double
score_loosely (const GArray *pairs, SimTime offset)
{
  const AlignPair *first = &g_array_index (pairs, AlignPair, 0);
  SimTime overlap = MIN (first->a_end + offset, first->b_end) - MAX (offset, 0), own;
  double score = 0;

  for (guint i = 0; i < pairs->len; i++)
    score += pow (align_near (&g_array_index (pairs, AlignPair, i), offset, LONGEST_DELAY, &own), 4);
  return score * sqrt ((double) MAX (overlap, 0) / (double) MAX (MIN (first->a_end, first->b_end), 1));
}

static double
score (const GArray *pairs, SimTime offset, bool only_inputs)
{
  double sum = 0;

  for (guint i = 0; i < pairs->len; i++)
    if (!only_inputs || g_array_index (pairs, AlignPair, i).is_input)
      sum += pow (fit (&g_array_index (pairs, AlignPair, i), offset, NULL), 4);
  return sum;
}

static SimTime
choose_roughly (const GArray *pairs, GCancellable *cancellable)
{
  double best = score_loosely (pairs, 0) + CLEARLY_BETTER;
  SimTime chosen = 0, last = 0;

  if (best > pairs->len)
    return 0;

  g_autoptr (GArray) offsets = list_candidates (pairs, cancellable);
  for (guint i = 0; i < offsets->len && !g_cancellable_is_cancelled (cancellable); i++) {
    SimTime offset = g_array_index (offsets, SimTime, i);
    if (ABS (offset - last) <= g_array_index (pairs, AlignPair, 0).slack)
      continue;

    double tried = score_loosely (pairs, offset);
    if (tried > best + TIE || (tried > best - TIE && ABS (offset) < ABS (chosen))) {
      best = MAX (best, tried);
      chosen = offset;
    }
    last = offset;
  }
  return chosen;
}

/* The inputs decide, or else the most signals, or else the busiest, which is likely to be a clock. */
static bool
choose_finely (const GArray *pairs, SimTime around, SimTime *chosen)
{
  double best = 0;

  for (guint i = 0; i < pairs->len; i++) {
    SimTime offset;
    if (align_near (&g_array_index (pairs, AlignPair, i), around, LONGEST_DELAY, &offset) < FAIR_FIT)
      continue;

    double tried = score (pairs, offset, true) * MOST_PAIRS + score (pairs, offset, false);
    if (best == 0 || tried > best + CLEARLY_BETTER) {
      best = tried;
      *chosen = offset;
    }
  }
  return best > 0;
}

static int
compare_activity (const void *first, const void *second)
{
  size_t a = trace_length (((const AlignPair *) first)->a), b = trace_length (((const AlignPair *) second)->a);

  return (a < b) - (a > b);
}

/* From the busiest to the quietest. Of many, an even spread of them, and the inputs. */
static GArray *
choose_pairs (const AlignPair *pairs, guint n_pairs)
{
  g_autoptr (GArray) changing = g_array_new (FALSE, FALSE, sizeof (AlignPair));
  GArray *chosen = g_array_new (FALSE, FALSE, sizeof (AlignPair));

  for (guint i = 0; i < n_pairs; i++)
    if (trace_length (pairs[i].a) > 1 && trace_length (pairs[i].b) > 1)
      g_array_append_val (changing, pairs[i]);
  g_array_sort (changing, compare_activity);
  for (guint i = 0, step = changing->len / MOST_PAIRS + 1, n_inputs = 0; i < changing->len; i++) {
    AlignPair pair = g_array_index (changing, AlignPair, i);
    if (i % step == 0 || (pair.is_input && n_inputs++ < MOST_PAIRS / 4))
      g_array_append_val (chosen, pair);
  }
  return chosen;
}

Alignment
align_find (const AlignPair *all, guint n_pairs, GCancellable *cancellable)
{
  g_autoptr (GArray) pairs = choose_pairs (all, n_pairs);
  SimTime offset = 0;

  if (pairs->len == 0)
    return (Alignment){ ALIGNED_AS_RECORDED };
  if (!choose_finely (pairs, choose_roughly (pairs, cancellable), &offset))
    return (Alignment){ ALIGNED_NOWHERE };
  if (ABS (offset) > LONGEST_DELAY)
    return (Alignment){ pairs->len > 1 ? ALIGNED_BY_EDGES : ALIGNED_BY_ONE_SIGNAL, offset };

  /* Only inputs can tell so short a shift from a delay. */
  double as_recorded = score (pairs, 0, false);
  if (score (pairs, offset, true) > score (pairs, 0, true) + TIE)
    return (Alignment){ ALIGNED_BY_EDGES, offset };
  if (as_recorded < GOOD_FIT && score (pairs, offset, false) > as_recorded + CLEARLY_BETTER)
    return (Alignment){ ALIGNED_NOT_TO_HIDE, 0, offset };
  return (Alignment){ ALIGNED_AS_RECORDED };
}
