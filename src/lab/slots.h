/* Works out, from the times of the headers that were read, which others should have passed the head. A track is a
 * ring of evenly spaced slots with one longer gap, at the index. */
#pragma once

#include "coding/layout.h"

/* `passes` are Sectors with good headers on one track, at least one, in time order, and were read between `from`
 * and `to`. Adds the SectorAddresses of the lost ones to `missing`, and when each was due, or TIME_NEVER, to
 * `times`. Gives how many more were lost whose numbers cannot be told, and sets `*whole` if every slot is accounted
 * for. */
int slots_find_missing (const GPtrArray *passes, const Layout *layout, SimTime from, SimTime to, GArray *missing,
                        GArray *times, bool *whole);
