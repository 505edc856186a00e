/* A channel's edges. */
#include "capture/capture.h"
#include "capture/threshold.h"
#include "capture/trace-merge.h"

static void
add_logic_edges (GArray *times, const Trace *trace)
{
  Level before = LEVEL_X;
  TraceIter iter;

  for (trace_iter_init (&iter, trace, 0); trace_iter_next (&iter); before = iter.level)
    if (level_is_known (before) && level_is_known (iter.level))
      g_array_append_val (times, iter.time);
}

static void
add_bus_changes (GArray *times, const GPtrArray *bits)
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
        g_array_append_val (times, last);
      }
}

GArray *
channel_edges (const Channel *self)
{
  GArray *times = g_array_new (FALSE, FALSE, sizeof (SimTime));
  g_autoptr (Trace) logic = channel_as_logic (self);

  if (self->kind == CHANNEL_BUS)
    add_bus_changes (times, self->bits);
  else
    add_logic_edges (times, logic);
  return times;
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
  if (self->kind == CHANNEL_ANALOG)
    return threshold_apply (channel_threshold (self), self->trace);
  return self->kind == CHANNEL_LOGIC ? trace_ref (self->trace) : NULL;
}
