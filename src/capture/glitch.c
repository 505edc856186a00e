#include "capture/glitch.h"

Trace *
glitch_filter (Trace *logic, SimTime shortest, TraceBudget *budget)
{
  if (shortest <= 0 || trace_length (logic) < 2)
    return trace_ref (logic);

  Trace *clean = trace_new (TRACE_LOGIC, UNIT_NONE, budget);
  SimTime burst_start = trace_time (logic, 1), last_time = burst_start;
  Level last_level = trace_level (logic, 1);
  TraceIter iter;

  trace_append_level (clean, trace_time (logic, 0), trace_level (logic, 0));
  for (trace_iter_init (&iter, logic, 2); trace_iter_next (&iter);) {
    if (iter.time - last_time >= shortest) {
      trace_append_level (clean, burst_start, last_level);
      burst_start = iter.time;
    }
    last_time = iter.time;
    last_level = iter.level;
  }
  trace_append_level (clean, burst_start, last_level);
  return clean;
}
