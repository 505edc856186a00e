/* Taking spikes and ringing out of a logic trace. */
#pragma once

#include "signal/trace.h"

/* A new reference to the trace without the levels that last less than `shortest`. Where a burst of those leads to
 * another level, the edge stays at its start, so that ringing delays nothing. */
Trace *glitch_filter (Trace *logic, SimTime shortest, TraceBudget *budget);
