#include "lab/statistics.h"

enum { ENTRIES_PER_CHECK = 1 << 14 };

/* Sums about the first value, which keeps a small deviation of a large value exact. */
typedef struct {
  guint64 count;
  double origin, min, max;
  double weight, sum, squares;
} Sums;

/* A straight piece from `a` to `b`. */
static inline void
add_piece (Sums *self, double a, double b, double weight)
{
  if (self->count++ == 0)
    self->origin = self->min = self->max = a;
  self->min = MIN (self->min, MIN (a, b));
  self->max = MAX (self->max, MAX (a, b));
  a -= self->origin;
  b -= self->origin;
  self->weight += weight;
  self->sum += weight * (a + b) / 2;
  self->squares += weight * (a * a + a * b + b * b) / 3;
}

/* `start` is TIME_NEVER for a length that began out of range. */
static inline void
add_length (Sums *self, SimTime start, SimTime end)
{
  if (start != TIME_NEVER)
    add_piece (self, time_to_seconds (end - start), time_to_seconds (end - start), 1);
}

static Statistics
conclude (const Sums *self)
{
  double weight = fmax (self->weight, 1), offset = self->sum / weight;

  return (Statistics){ self->count, self->min, self->max, self->origin + offset,
                       sqrt (fmax (self->squares / weight - offset * offset, 0)) };
}

static inline bool
advance (TraceIter *iter, SimTime to, GCancellable *cancellable)
{
  if (iter->index % ENTRIES_PER_CHECK == 0 && g_cancellable_is_cancelled (cancellable))
    return false;
  return trace_iter_next (iter) && iter->time <= to;
}

Statistics
statistics_of_values (const Trace *trace, SimTime from, SimTime to, GCancellable *cancellable)
{
  TraceKind kind = trace_kind (trace);
  Sums sums = { 0 };
  double value = trace_value_at (trace, from);
  SimTime since = from;
  TraceIter iter;

  trace_iter_init (&iter, trace, trace_count_until (trace, kind == TRACE_POINTS ? from - 1 : from));
  for (; advance (&iter, to, cancellable); value = iter.value, since = iter.time)
    if (kind == TRACE_POINTS)
      add_piece (&sums, iter.value, iter.value, 1);
    else if (!isnan (value))
      add_piece (&sums, value, kind == TRACE_LINE ? iter.value : value, (double) (iter.time - since));
  if (kind != TRACE_POINTS && !isnan (value))
    add_piece (&sums, value, trace_value_at (trace, to), (double) (to - since));
  return conclude (&sums);
}

PulseStatistics
statistics_of_pulses (const Trace *trace, SimTime from, SimTime to, GCancellable *cancellable)
{
  PulseStatistics pulses = { 0 };
  Sums widths[2] = { 0 }, periods[2] = { 0 };
  SimTime last_edge = TIME_NEVER, last_edge_to[2] = { TIME_NEVER, TIME_NEVER };
  Level before = trace_level_at (trace, from - 1);
  TraceIter iter;

  trace_iter_init (&iter, trace, trace_count_until (trace, from - 1));
  for (; advance (&iter, to, cancellable); before = iter.level) {
    if (!level_is_known (before) || !level_is_known (iter.level)) {
      last_edge = TIME_NEVER;
      continue;
    }
    pulses.n_edges[iter.level]++;
    add_length (&widths[before], last_edge, iter.time);
    add_length (&periods[iter.level], last_edge_to[iter.level], iter.time);
    last_edge = last_edge_to[iter.level] = iter.time;
  }
  for (size_t level = 0; level < G_N_ELEMENTS (widths); level++) {
    pulses.widths[level] = conclude (&widths[level]);
    pulses.periods[level] = conclude (&periods[level]);
  }
  return pulses;
}

Statistics
statistics_of_spans (const Trace *trace, int value, bool repeats_count, SimTime from, SimTime to,
                     GCancellable *cancellable)
{
  Sums sums = { 0 };
  double before = trace_value_at (trace, from - 1);
  SimTime start = TIME_NEVER;
  TraceIter iter;

  trace_iter_init (&iter, trace, trace_count_until (trace, from - 1));
  for (; advance (&iter, to, cancellable); before = iter.value) {
    if (iter.value == before && !repeats_count)
      continue;
    add_length (&sums, start, iter.time);
    start = iter.value >= 0 && (value == STATISTICS_ANY_SPAN || iter.value == value) ? iter.time : TIME_NEVER;
  }
  return conclude (&sums);
}

/* A bit's level, and its next change. */
typedef struct {
  Level level;
  TraceIter next;
  bool changes;
} BusBit;

/* NAN if a bit is unknown. */
static double
bus_value (const BusBit *bits, guint n_bits, bool is_signed)
{
  double value = 0;

  for (guint i = 0; i < n_bits; i++) {
    if (!level_is_known (bits[i].level))
      return NAN;
    value = 2 * value + (bits[i].level == LEVEL_LOW ? 0 : is_signed && i == 0 ? -1 : 1);
  }
  return value;
}

Statistics
statistics_of_bus (const GPtrArray *traces, bool is_signed, SimTime from, SimTime to, GCancellable *cancellable)
{
  g_autofree BusBit *bits = g_new0 (BusBit, traces->len);
  Sums sums = { 0 };

  for (guint i = 0; i < traces->len; i++) {
    bits[i].level = trace_level_at (traces->pdata[i], from);
    trace_iter_init (&bits[i].next, traces->pdata[i], trace_count_until (traces->pdata[i], from));
    bits[i].changes = advance (&bits[i].next, to, cancellable);
  }
  for (SimTime since = from, until; since < to; since = until) {
    double value = bus_value (bits, traces->len, is_signed);

    until = to;
    for (guint i = 0; i < traces->len; i++)
      if (bits[i].changes)
        until = MIN (until, bits[i].next.time);
    if (!isnan (value))
      add_piece (&sums, value, value, (double) (until - since));
    for (BusBit *bit = bits; bit < bits + traces->len; bit++)
      for (; bit->changes && bit->next.time == until; bit->changes = advance (&bit->next, to, cancellable))
        bit->level = bit->next.level;
  }
  return conclude (&sums);
}
