#include "lab/compare/contrast.h"

#include "lab/compare/align.h"

const char *const difference_kind_names[] = { "late", "early", "missing-pulse", "extra-pulse", "level", "value" };
const char *const verdict_names[] = { "not-compared", "same",           "stuck",        "inverted", "late",
                                      "early",        "missing-pulses", "extra-pulses", "different" };

enum {
  STEPS_BETWEEN_CHECKS = 1 << 16,
  LEFT_ONE_IN = 10,      /* an explanation may leave so few of the differences over */
  LEAST_EDGES_STUCK = 4, /* that a signal must miss after its last one to have stuck there */
};

/* An analog signal that swings by less than the first share of its value is taken to swing by the second. */
#define STEADY_BELOW 0.001
#define STEADY_SWING 0.2

static Contrast
contrast_new (const Terms *terms)
{
  Contrast self = { .differences = g_array_new (FALSE, FALSE, sizeof (Difference)),
                    .marks = trace_new (TRACE_LOGIC, UNIT_NONE, terms->budget),
                    .last_end = -1 };

  return self;
}

void
contrast_clear (Contrast *self)
{
  g_clear_pointer (&self->differences, g_array_unref);
  g_clear_pointer (&self->marks, trace_unref);
}

static void
add_difference (Contrast *self, Difference difference)
{
  /* A mark lasts at least a picosecond, and its end is written only once the next is known not to adjoin it. */
  if (self->n_differences == 0 && difference.from > 0)
    trace_append_level (self->marks, 0, LEVEL_LOW);
  if (self->n_differences > 0 && difference.from > self->last_end)
    trace_append_level (self->marks, self->last_end, LEVEL_LOW);
  trace_append_level (self->marks, MAX (difference.from, self->last_end), LEVEL_HIGH);
  self->last_end = MAX (self->last_end, MAX (difference.to, difference.from + 1));
  self->counts[difference.kind]++;
  if (self->n_differences++ < MOST_LISTED_DIFFERENCES)
    g_array_append_val (self->differences, difference);
  if (fabs (difference.excess) > fabs (self->excess))
    self->excess = difference.excess;
}

/* Logic. */

/* What changed a level: one side's edge between 0 and 1, or anything else. */
typedef enum { BY_A, BY_B, BY_OTHER } Cause;

typedef struct {
  TraceIter iter;
  Level level;
  SimTime next_time; /* TIME_NEVER at the end */
  Level next_level;
  SimTime shift, to, last_edge;
  bool inverts;
  guint64 n_edges;
} Follower;

static void
follower_look_ahead (Follower *self)
{
  bool has_next = trace_iter_next (&self->iter) && self->iter.time - self->shift <= self->to;

  self->next_time = has_next ? self->iter.time - self->shift : TIME_NEVER;
  self->next_level = self->inverts ? level_not (self->iter.level) : self->iter.level;
}

static Follower
follower_new (const Trace *trace, SimTime from, SimTime to, SimTime shift, bool inverts)
{
  Level level = trace_level_at (trace, from + shift);
  Follower self = { .level = inverts ? level_not (level) : level, .shift = shift, .to = to, .inverts = inverts };

  trace_iter_init (&self.iter, trace, trace_count_until (trace, from + shift));
  follower_look_ahead (&self);
  return self;
}

/* Gives whether that was an edge. */
static bool
follower_step (Follower *self)
{
  bool is_edge = level_is_known (self->level) && level_is_known (self->next_level);

  self->n_edges += is_edge;
  self->last_edge = is_edge ? self->next_time : self->last_edge;
  self->level = self->next_level;
  follower_look_ahead (self);
  return is_edge;
}

/* A way to read B that may explain its differences. All zeros reads it as it is. */
typedef struct {
  SimTime shift;
  bool inverts;
  bool excuses_start;
} Reading;

typedef struct {
  const Terms *terms;
  Contrast found;
  Follower a, b;
  bool excuses_start;
  SimTime now;
  bool is_open;
  Difference open;
  Cause opener;
  double met_delays, late_delays, early_delays; /* sums */
} Walk;

static bool
is_known (const Walk *self)
{
  if (self->terms->knows_four_levels)
    return self->a.level != LEVEL_X || self->b.level != LEVEL_X;
  return level_is_known (self->a.level) && level_is_known (self->b.level);
}

static void
close_difference (Walk *self, Cause closer)
{
  const Terms *terms = self->terms;
  Difference *open = &self->open;
  SimTime length = self->now - open->from;

  self->is_open = false;
  open->to = self->now;
  if (self->opener == BY_OTHER || closer == BY_OTHER) {
    open->kind = DIFFERENCE_LEVEL;
    if (length <= MAX (terms->early, terms->late))
      return;
    if (self->excuses_start && open->from == terms->from && closer != BY_OTHER) {
      self->found.settled = self->now;
      return;
    }
  } else if (self->opener == closer) {
    open->kind = closer == BY_A ? DIFFERENCE_MISSING : DIFFERENCE_EXTRA;
    if (length < (closer == BY_A ? terms->b_period : terms->a_period)) {
      self->found.n_unseen++;
      return;
    }
  } else {
    open->kind = closer == BY_B ? DIFFERENCE_LATE : DIFFERENCE_EARLY;
    *(closer == BY_B ? &self->late_delays : &self->early_delays) += (double) length;
  }
  add_difference (&self->found, *open);
}

static void
take_levels (Walk *self, Cause cause)
{
  bool differs = is_known (self) && self->a.level != self->b.level;

  if (self->is_open)
    close_difference (self, differs ? BY_OTHER : cause);
  if (differs) {
    self->is_open = true;
    self->opener = cause;
    self->open = (Difference){ .from = self->now, .a = self->a.level, .b = self->b.level };
  }
}

static void
advance (Walk *self, SimTime time)
{
  time = MAX (time, self->now);
  self->found.known += is_known (self) ? time - self->now : 0;
  self->now = time;
}

static void
walk_step (Walk *self)
{
  Follower *a = &self->a, *b = &self->b;
  bool both = a->next_time != TIME_NEVER && b->next_time != TIME_NEVER;
  SimTime delay = both ? b->next_time - a->next_time : 0;

  advance (self, MIN (a->next_time, b->next_time));
  if (both && a->next_level == b->next_level && delay >= -self->terms->early && delay <= self->terms->late) {
    bool is_edge = follower_step (a);
    if (follower_step (b) && is_edge) {
      self->found.n_met++;
      self->met_delays += (double) delay;
    }
    take_levels (self, BY_OTHER);
  } else if (a->next_time <= b->next_time) {
    take_levels (self, follower_step (a) ? BY_A : BY_OTHER);
  } else {
    take_levels (self, follower_step (b) ? BY_B : BY_OTHER);
  }
}

/* Takes the two traces' changes in order. Those that meet within the tolerance are taken together, and whatever
 * stretch the others leave at unlike levels is a difference. */
static Walk
walk (const Terms *terms, Reading reading, GCancellable *cancellable)
{
  SimTime from = terms->from + MAX (-reading.shift, 0), to = terms->to - MAX (reading.shift, 0);
  Walk self = { terms,
                contrast_new (terms),
                follower_new (terms->a, from, to, 0, false),
                follower_new (terms->b, from, to, reading.shift, reading.inverts),
                reading.excuses_start,
                from };

  take_levels (&self, BY_OTHER);
  for (guint n = 1; self.a.next_time != TIME_NEVER || self.b.next_time != TIME_NEVER; n++) {
    if (n % STEPS_BETWEEN_CHECKS == 0 && g_cancellable_is_cancelled (cancellable))
      break;
    walk_step (&self);
  }
  advance (&self, to);
  if (self.is_open)
    close_difference (&self, BY_OTHER);
  self.found.a_edges = self.a.n_edges;
  self.found.b_edges = self.b.n_edges;
  self.found.delay = self.found.n_met > 0 ? llrint (self.met_delays / (double) self.found.n_met) : 0;
  return self;
}

static bool
is_nearly_all (guint64 some, guint64 all)
{
  return some > 0 && all - some <= all / LEFT_ONE_IN;
}

/* Whether reading B so does away with the differences. `delay` gets what is left of the edges' delay. */
static bool
explains (const Walk *plain, Reading reading, GCancellable *cancellable, SimTime *delay)
{
  g_auto (Contrast) tried = walk (plain->terms, reading, cancellable).found;

  *delay = tried.delay;
  return tried.n_met > plain->found.n_met && tried.n_differences <= plain->found.n_differences / LEFT_ONE_IN;
}

static bool
find_stuck (Walk *self, bool in_a)
{
  const Follower *own = in_a ? &self->a : &self->b, *other = in_a ? &self->b : &self->a;
  Contrast *found = &self->found;
  const Trace *other_trace = other->iter.trace;
  size_t n_missed =
    trace_count_until (other_trace, self->terms->to) - trace_count_until (other_trace, own->last_edge);
  bool is_later = g_array_index (found->differences, Difference, 0).from >= own->last_edge;

  if (!level_is_known (own->level)
      || (own->n_edges == 0 ? in_a && other->n_edges < LEAST_EDGES_STUCK
                            : in_a || !is_later || n_missed < LEAST_EDGES_STUCK)
      || found->counts[in_a ? DIFFERENCE_MISSING : DIFFERENCE_EXTRA] > 0
      || (other->n_edges == 0 && found->last_end < self->terms->to))
    return false;
  found->stuck_in_a = in_a;
  found->stuck_level = own->level;
  found->stuck_since = own->last_edge;
  return true;
}

static Verdict
judge_timing (Walk *self, GCancellable *cancellable)
{
  Contrast *found = &self->found;
  const Terms *terms = self->terms;
  guint64 n_late = found->counts[DIFFERENCE_LATE], n_early = found->counts[DIFFERENCE_EARLY];
  guint64 n_shifted = MAX (n_late, n_early), n_at_ends = MIN (found->counts[DIFFERENCE_LEVEL], 2);
  bool is_shifted = is_nearly_all (n_shifted, found->n_differences - n_at_ends);
  SimTime delay =
    is_shifted ? llrint ((n_late > n_early ? self->late_delays : -self->early_delays) / (double) n_shifted) : 0;
  SimTime rest;

  /* A late clock also looks inverted and early, so the inversion must be much the closer. */
  if (explains (self, (Reading){ .inverts = true }, cancellable, &rest)
      && (!is_shifted || ABS (rest) < ABS (delay) / 2))
    return VERDICT_INVERTED;
  if (is_shifted) {
    found->n_shifted = is_nearly_all (n_shifted, n_shifted + found->n_met) ? 0 : n_shifted;
  } else {
    /* A delay that is longer than the pulses looks like missing and extra ones. */
    AlignPair pair = { terms->a, terms->b, terms->to, terms->to, MAX (terms->early, terms->late) };
    align_near (&pair, 0, (terms->to - terms->from) / 4, &delay);
    if (delay == 0 || !explains (self, (Reading){ .shift = delay }, cancellable, &rest))
      return VERDICT_DIFFERENT;
    delay += rest;
  }
  found->delay = delay;
  return delay > 0 ? VERDICT_LATE : VERDICT_EARLY;
}

static Verdict
judge (Walk *self, GCancellable *cancellable)
{
  const Contrast *found = &self->found;

  if (found->n_differences == 0)
    return found->known > 0 ? VERDICT_SAME : VERDICT_NOT_COMPARED;
  if (find_stuck (self, false) || find_stuck (self, true))
    return VERDICT_STUCK;

  Verdict verdict = judge_timing (self, cancellable);
  if (verdict == VERDICT_DIFFERENT && found->counts[DIFFERENCE_MISSING] == found->n_differences)
    return VERDICT_MISSING_PULSES;
  return verdict == VERDICT_DIFFERENT && found->counts[DIFFERENCE_EXTRA] == found->n_differences
           ? VERDICT_EXTRA_PULSES
           : verdict;
}

static Contrast
compare_logic (const Terms *terms, GCancellable *cancellable)
{
  Walk self = walk (terms, (Reading){ .excuses_start = terms->starts_unknown }, cancellable);

  /* An output that never moves has not shown that it only began in another state. */
  if (self.found.settled > 0 && self.found.b_edges == 0) {
    contrast_clear (&self.found);
    self = walk (terms, (Reading){ 0 }, cancellable);
  }
  self.found.verdict = judge (&self, cancellable);
  return self.found;
}

/* Analog. */

/* The least and the most within `reach` of a time. False where the trace has no value. */
static bool
find_range (const Trace *trace, SimTime time, SimTime reach, double *least, double *most)
{
  double before = trace_value_at (trace, time - reach), after = trace_value_at (trace, time + reach);

  trace_value_range (trace, trace_count_until (trace, time - reach - 1), trace_count_until (trace, time + reach),
                     least, most);
  *least = fmin (*least, fmin (before, after));
  *most = fmax (*most, fmax (before, after));
  return *least <= *most && !isnan (before);
}

static double
find_margin (const Terms *terms)
{
  SimTime middle = (terms->from + terms->to) / 2;
  double a_least, a_most, b_least, b_most;

  find_range (terms->a, middle, terms->to - middle, &a_least, &a_most);
  find_range (terms->b, middle, terms->to - middle, &b_least, &b_most);

  double size = fabs (a_most), swing = fmax (fmax (a_most - a_least, b_most - b_least), 0);
  return (a_most - a_least < size * STEADY_BELOW ? MAX (swing, size * STEADY_SWING) : swing) * terms->analog_share;
}

static SimTime
next_point (const Trace *trace, SimTime time)
{
  size_t index = trace_count_until (trace, time);

  return index < trace_length (trace) ? trace_time (trace, index) : TIME_NEVER;
}

/* By how much B is above A. 0 if the values that they take within the tolerance come within the margin of each
 * other, and NAN if either has none. */
static double
find_excess (const Terms *terms, SimTime time, double margin)
{
  SimTime reach = (MAX (terms->early, terms->late) + 1) / 2;
  double a_least, a_most, b_least, b_most;

  if (fabs (trace_value_at (terms->b, time) - trace_value_at (terms->a, time)) <= margin)
    return 0;
  if (!find_range (terms->a, time, reach, &a_least, &a_most)
      || !find_range (terms->b, time, reach, &b_least, &b_most))
    return NAN;
  return b_least > a_most + margin ? b_least - a_most : b_most < a_least - margin ? b_most - a_least : 0;
}

/* Looks at each point of either trace. */
static Contrast
compare_analog (const Terms *terms, GCancellable *cancellable)
{
  Contrast self = contrast_new (terms);
  SimTime last = terms->from;
  double margin = find_margin (terms);
  Difference open = { .kind = DIFFERENCE_VALUE };
  guint n = 0;

  for (SimTime time = terms->from; ++n % STEPS_BETWEEN_CHECKS != 0 || !g_cancellable_is_cancelled (cancellable);
       time = MIN (MIN (next_point (terms->a, time), next_point (terms->b, time)), terms->to)) {
    double excess = find_excess (terms, time, margin);
    bool known = !isnan (excess);

    excess = known ? excess : 0;
    self.known += known ? time - last : 0;
    last = open.to = time;
    open.from = open.excess == 0 ? time : open.from;
    open.excess = fabs (excess) > fabs (open.excess) ? excess : open.excess;
    if (open.excess != 0 && (excess == 0 || time == terms->to)) {
      add_difference (&self, open);
      open.excess = 0;
    }
    if (time == terms->to)
      break;
  }
  self.verdict = self.n_differences > 0 ? VERDICT_DIFFERENT : self.known > 0 ? VERDICT_SAME : VERDICT_NOT_COMPARED;
  return self;
}

Contrast
contrast_make (const Terms *terms, GCancellable *cancellable)
{
  Contrast self = (trace_kind (terms->a) == TRACE_LOGIC ? compare_logic : compare_analog) (terms, cancellable);

  trace_append_level (self.marks, MAX (self.last_end, 0), LEVEL_LOW);
  return self;
}
