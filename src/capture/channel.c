/* A channel's edges. */
#include "capture/capture.h"
#include "capture/glitch.h"
#include "capture/trace-merge.h"

typedef struct {
  GArray *times; /* NULL to only count */
  size_t count;
} Edges;

static void
add_edge (Edges *edges, SimTime time)
{
  edges->count++;
  if (edges->times != NULL)
    g_array_append_val (edges->times, time);
}

static void
add_logic_edges (Edges *edges, const Trace *trace)
{
  Level before = LEVEL_X;
  TraceIter iter;

  for (trace_iter_init (&iter, trace, 0); trace_iter_next (&iter); before = iter.level)
    if (level_is_known (before) && level_is_known (iter.level))
      add_edge (edges, iter.time);
}

static void
add_bus_changes (Edges *edges, const GPtrArray *bits)
{
  g_autoptr (TraceMerge) merge = trace_merge_new (0, TIME_LONGEST);
  SimTime last = 0;
  size_t count;

  for (guint i = 0; i < bits->len; i++)
    trace_merge_add (merge, ((const Channel *) bits->pdata[i])->trace);
  for (const TraceChange *changes; (changes = trace_merge_next (merge, &count)) != NULL;)
    for (size_t i = 0; i < count; i++)
      if (changes[i].time != last) {
        last = changes[i].time;
        add_edge (edges, last);
      }
}

static Edges
find_edges (const Channel *self, GArray *times)
{
  g_autoptr (Trace) logic = channel_as_logic (self);
  Edges edges = { times };

  if (self->kind == CHANNEL_BUS)
    add_bus_changes (&edges, self->bits);
  else
    add_logic_edges (&edges, logic);
  return edges;
}

GArray *
channel_edges (const Channel *self)
{
  return find_edges (self, g_array_new (FALSE, FALSE, sizeof (SimTime))).times;
}

size_t
channel_count_edges (const Channel *self)
{
  size_t length = self->kind == CHANNEL_LOGIC ? trace_length (self->trace) : 0;

  /* Without x and z, every entry but the first is an edge. */
  if (length > 0 && trace_find_unknown (self->trace, 0, length, LEVEL_X) == length
      && trace_find_unknown (self->trace, 0, length, LEVEL_Z) == length)
    return length - 1;
  return find_edges (self, NULL).count;
}

Threshold
channel_threshold (const Channel *self)
{
  Threshold found = self->has_threshold && self->has_hysteresis ? (Threshold){ 0 } : threshold_find (self->trace);

  return (Threshold){ self->has_threshold ? self->threshold : found.middle,
                      self->has_hysteresis ? self->hysteresis / 2 : found.margin };
}

Trace *
channel_as_logic (const Channel *self)
{
  if (self->kind != CHANNEL_ANALOG)
    return self->kind == CHANNEL_LOGIC ? trace_ref (self->trace) : NULL;

  g_autoptr (Trace) logic = threshold_apply (channel_threshold (self), self->trace);
  return glitch_filter (logic, self->glitch, NULL);
}
