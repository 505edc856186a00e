#include "lab/find.h"

enum { INSTANTS_PER_SLICE = 1 << 16, WIDENING = 8 };

/* One term's signal, read an entry ahead so that several can be merged in time order. */
typedef struct {
  const Term *term;
  TraceIter ahead;
  bool has_ahead, is_logic, has_events;
  double value; /* NAN before the first entry */
} Stream;

struct Lookout {
  const Query *query;
  Stream *streams;
  guint n_streams;
  SimTime time; /* of the last instant taken */
  bool held;
  SimTime last_edge;
  guint n_problems;
};

static bool
term_holds (const Term *term, double value)
{
  switch (term->relation) {
  case RELATION_EQUAL:
    return value == term->value;
  case RELATION_UNEQUAL:
    return !isnan (value) && value != term->value;
  case RELATION_BELOW:
    return value < term->value;
  case RELATION_ABOVE:
    return value > term->value;
  default:
    return true;
  }
}

static bool
all_terms_hold (const Lookout *self)
{
  for (guint i = 0; i < self->n_streams; i++)
    if (!term_holds (self->streams[i].term, self->streams[i].value))
      return false;
  return true;
}

static bool
is_edge (double before, double after)
{
  return before + after == LEVEL_HIGH;
}

static void
stream_init (Stream *self, const Term *term, SimTime time)
{
  const Trace *trace = term->signal->trace;
  const PartProbe *probe = term->signal->probe;
  size_t count = trace_count_until (trace, time);

  *self =
    (Stream){ .term = term,
              .is_logic = trace_kind (trace) == TRACE_LOGIC,
              .has_events = trace_kind (trace) == TRACE_POINTS || (probe != NULL && probe->role >= ROLE_CELLS),
              .value = NAN };
  if (count > 0)
    self->value = self->is_logic ? trace_level (trace, count - 1) : trace_value (trace, count - 1);
  trace_iter_init (&self->ahead, trace, count);
}

static bool
stream_look_ahead (Stream *self)
{
  const Trace *trace = self->term->signal->trace;

  if (self->has_ahead || (self->has_ahead = trace_iter_next (&self->ahead)))
    return true;
  if (trace_length (trace) == self->ahead.index)
    return false;
  trace_iter_init (&self->ahead, trace, self->ahead.index);
  return self->has_ahead = trace_iter_next (&self->ahead);
}

Lookout *
lookout_new (const Query *query, SimTime now)
{
  Lookout *self = g_new (Lookout, 1);

  *self = (Lookout){
    query, g_new (Stream, query->terms->len), query->terms->len,
    now,   .last_edge = TIME_NEVER,           .n_problems = recording_count_problems (query->recording)
  };
  for (guint i = 0; i < self->n_streams; i++)
    stream_init (&self->streams[i], &g_array_index (query->terms, Term, i), now);
  self->held = all_terms_hold (self);
  if (self->n_streams == 1 && self->streams->is_logic && self->streams->ahead.index >= 2) {
    const Trace *trace = self->streams->term->signal->trace;
    size_t last = self->streams->ahead.index - 1;
    if (is_edge (trace_level (trace, last - 1), trace_level (trace, last)))
      self->last_edge = trace_time (trace, last);
  }
  return self;
}

void
lookout_free (Lookout *self)
{
  g_free (self->streams);
  g_free (self);
}

static bool
judge_edge (const Lookout *self, const Stream *stream, double before)
{
  if (!stream->is_logic)
    return stream->has_events || (!isnan (before) && before != stream->value);
  if (self->n_streams > 1)
    return !isnan (before);
  return is_edge (before, stream->value)
         && self->query->kind != (stream->value == LEVEL_HIGH ? QUERY_FALL : QUERY_RISE);
}

static bool
judge_pulse (Lookout *self, const Stream *stream, double before, Match *match)
{
  SimTime began = self->last_edge, width = self->time - began;

  self->last_edge = is_edge (before, stream->value) ? self->time : TIME_NEVER;
  if (began == TIME_NEVER || self->last_edge == TIME_NEVER || !term_holds (stream->term, before))
    return false;
  match->from = began;
  return self->query->kind == QUERY_NARROWER ? width < self->query->width : width > self->query->width;
}

/* A byte is whole once the entry after it has come. */
static bool
judge_bytes (const Lookout *self, const Stream *stream, Match *match)
{
  const GByteArray *wanted = self->query->bytes;
  const Trace *trace = stream->term->signal->trace;
  size_t end = stream->ahead.index - 1;

  if (end < wanted->len)
    return false;
  for (guint i = 0; i < wanted->len; i++)
    if (((int) trace_value (trace, end - wanted->len + i) & ~ANNOTATION_MARK) != wanted->data[i])
      return false;
  match->from = trace_time (trace, end - wanted->len);
  return true;
}

static bool
judge_entry (Lookout *self, const Stream *stream, double before, Match *match)
{
  switch (self->query->kind) {
  case QUERY_NARROWER:
  case QUERY_WIDER:
    return judge_pulse (self, stream, before, match);
  case QUERY_BYTES:
  case QUERY_TEXT:
    return judge_bytes (self, stream, match);
  case QUERY_PATTERN:
  case QUERY_VALUE:
    /* Each pulse that meets a condition is a match of its own. */
    self->held &= !stream->has_events;
    return false;
  default:
    return judge_edge (self, stream, before);
  }
}

static bool
find_instant (Lookout *self, SimTime until)
{
  SimTime next = TIME_NEVER;

  for (guint i = 0; i < self->n_streams; i++)
    if (stream_look_ahead (&self->streams[i]))
      next = MIN (next, self->streams[i].ahead.time);
  if (next > until)
    return false;
  self->time = next;
  return true;
}

/* A pattern counts only once all of an instant's changes are in, as parts would see it. */
static bool
take_instant (Lookout *self, Match *match)
{
  Match seen = { self->time, self->time, self->streams->term->signal };
  bool found = false;

  for (Stream *stream = self->streams; stream < self->streams + self->n_streams; stream++)
    while (stream_look_ahead (stream) && stream->ahead.time == self->time) {
      double before = stream->value;
      stream->value = stream->is_logic ? stream->ahead.level : stream->ahead.value;
      stream->has_ahead = false;
      if (judge_entry (self, stream, before, &seen) && !found) {
        found = true;
        *match = seen;
      }
    }
  if (self->query->kind == QUERY_PATTERN || self->query->kind == QUERY_VALUE) {
    bool held_before = self->held;
    self->held = all_terms_hold (self);
    found = self->held && !held_before;
    *match = seen;
  }
  /* A bus's row is the one that was asked about, and no single bit stands for it. */
  if (found && self->n_streams > 1 && self->query->kind != QUERY_PATTERN)
    match->signal = NULL;
  return found;
}

static void
consider (Match problem, SimTime time, bool forwards, Match *best)
{
  if (forwards ? problem.from > time && problem.from < best->from
               : problem.from < time && problem.from > best->from)
    *best = problem;
}

/* Of a diagnostic's repeats, only the first and the last have a time. */
static bool
find_problem (Recording *recording, SimTime time, bool forwards, Match *match)
{
  g_autoptr (GPtrArray) diagnostics = recording_diagnostics (recording);
  g_autoptr (GPtrArray) sectors = recording_sectors (recording);
  SimTime none = forwards ? TIME_NEVER : -1;

  *match = (Match){ none };
  for (guint i = 0; i < diagnostics->len; i++) {
    const Diagnostic *diagnostic = diagnostics->pdata[i];
    consider ((Match){ diagnostic->time, diagnostic->time }, time, forwards, match);
    consider ((Match){ diagnostic->last_time, diagnostic->last_time }, time, forwards, match);
  }
  for (guint i = 0; i < sectors->len; i++) {
    const Sector *sector = sectors->pdata[i];
    if (sector_has_failed (sector))
      consider ((Match){ sector->time, sector->end_time }, time, forwards, match);
  }
  return match->from != none;
}

bool
lookout_sees (Lookout *self, SimTime now, Match *match)
{
  if (self->query->kind == QUERY_PROBLEM) {
    guint before = self->n_problems;
    self->n_problems = recording_count_problems (self->query->recording);
    *match = (Match){ now, now };
    return self->n_problems != before;
  }
  while (find_instant (self, now))
    if (take_instant (self, match))
      return true;
  return false;
}

/* The first or the last match that starts after `after` and before `before`. */
static bool
scan (const Query *query, SimTime after, SimTime before, bool first, GCancellable *cancellable, Match *match)
{
  Lookout *lookout = lookout_new (query, after);
  SimTime end = recording_end (query->recording);
  guint n_beyond = 0; /* instants, in which a match that has begun may end */
  bool found = false;
  Match seen;

  for (guint64 n = 1; !(found && first) && n_beyond <= query->bytes->len && find_instant (lookout, end); n++) {
    n_beyond += lookout->time >= before;
    if (take_instant (lookout, &seen) && seen.from > after && seen.from < before) {
      *match = seen;
      found = true;
    }
    if (n % INSTANTS_PER_SLICE == 0 && g_cancellable_is_cancelled (cancellable))
      break;
  }
  lookout_free (lookout);
  return found && !g_cancellable_is_cancelled (cancellable);
}

bool
find_next (const Query *query, SimTime time, GCancellable *cancellable, Match *match)
{
  if (query->kind == QUERY_PROBLEM)
    return find_problem (query->recording, time, true, match);
  return scan (query, time, TIME_NEVER, true, cancellable, match);
}

/* Traces are walked forwards only, so this scans ever wider stretches, from the nearest. */
bool
find_previous (const Query *query, SimTime time, GCancellable *cancellable, Match *match)
{
  SimTime before = MIN (time, recording_end (query->recording) + 1);

  if (query->kind == QUERY_PROBLEM)
    return find_problem (query->recording, time, false, match);
  for (SimTime width = US (1); before > 0 && !g_cancellable_is_cancelled (cancellable);
       width = MIN (width, TIME_LONGEST) * WIDENING) {
    SimTime after = MAX (before - width, -1);
    if (scan (query, after, before, false, cancellable, match))
      return true;
    before = after + 1;
  }
  return false;
}
