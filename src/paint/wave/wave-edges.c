#include "paint/wave/wave-edges.h"

/* In annotations, every entry starts a span. */
static bool
ignores_repeats (const WaveRow *row)
{
  return trace_kind (wave_row_signal (row)->trace) == TRACE_STEPS && !wave_row_is_annotation (row);
}

/* Whether the entries between two indices, in either order and with both included, have one value. */
static bool
is_level (const Trace *trace, size_t a, size_t b)
{
  double min, max;

  trace_value_range (trace, MIN (a, b), MAX (a, b) + 1, &min, &max);
  return min == max;
}

/* How far from `index` towards `limit` its value holds. */
static size_t
end_of_repeats (const Trace *trace, size_t index, size_t limit)
{
  size_t same = index, other = limit;

  if (is_level (trace, index, limit))
    return limit;
  while (MAX (same, other) - MIN (same, other) > 1) {
    size_t middle = (same + other) / 2;
    *(is_level (trace, index, middle) ? &same : &other) = middle;
  }
  return same;
}

/* A logic trace starts with a level, and not with an edge. */
static size_t
first_edge (const Trace *trace)
{
  return trace_kind (trace) == TRACE_LOGIC ? 1 : 0;
}

static SimTime
signal_after (const Signal *signal, bool skips_repeats, SimTime time)
{
  const Trace *trace = signal->trace;
  size_t length = trace_length (trace), index = MAX (trace_count_until (trace, time), first_edge (trace));

  if (index > 0 && index < length && skips_repeats)
    index = end_of_repeats (trace, index - 1, length - 1) + 1;
  return index < length ? trace_time (trace, index) : TIME_NEVER;
}

static SimTime
signal_before (const Signal *signal, bool skips_repeats, SimTime time)
{
  const Trace *trace = signal->trace;
  size_t count = trace_count_until (trace, time - 1);

  if (count <= first_edge (trace))
    return TIME_NEVER;
  return trace_time (trace, skips_repeats ? end_of_repeats (trace, count - 1, 0) : count - 1);
}

SimTime
wave_edges_after (const WaveRow *row, SimTime time)
{
  SimTime nearest = TIME_NEVER;

  for (guint i = 0; i < row->signals->len; i++) {
    SimTime edge = signal_after (row->signals->pdata[i], ignores_repeats (row), time);
    nearest = MIN (nearest, edge);
  }
  return nearest;
}

SimTime
wave_edges_before (const WaveRow *row, SimTime time)
{
  SimTime nearest = TIME_NEVER;

  for (guint i = 0; i < row->signals->len; i++) {
    SimTime edge = signal_before (row->signals->pdata[i], ignores_repeats (row), time);
    if (edge != TIME_NEVER && (nearest == TIME_NEVER || edge > nearest))
      nearest = edge;
  }
  return nearest;
}

SimTime
wave_edges_snap (const WaveRow *row, SimTime time, SimTime reach)
{
  SimTime before = wave_edges_before (row, time + 1), after = wave_edges_after (row, time);
  SimTime back = before != TIME_NEVER ? time - before : TIME_NEVER;
  SimTime on = after != TIME_NEVER ? after - time : TIME_NEVER;

  if (MIN (back, on) > reach)
    return time;
  return back <= on ? before : after;
}
