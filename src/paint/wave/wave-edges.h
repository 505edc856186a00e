/* The instants at which something happens in a row: a change of level, value or state, the start or end of an
 * annotation, a point, or a corner of a line. All are found by searching, however long the trace. */
#pragma once

#include "paint/wave/wave-row.h"

/* The nearest strictly after or before `time`, or TIME_NEVER. */
SimTime wave_edges_after (const WaveRow *row, SimTime time);
SimTime wave_edges_before (const WaveRow *row, SimTime time);

/* The nearest within `reach` of `time`; without one, `time` itself. */
SimTime wave_edges_snap (const WaveRow *row, SimTime time, SimTime reach);
