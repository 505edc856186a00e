/* Finds wires that join a net's pins, round whatever is in the way. */
#pragma once

#include "schematic/drawing/route.h"

/* Adds Segments to `wires`. Fails where only a long detour would do, or when `*effort` runs out: each point that is
 * tried takes one from it. The pins must be near one another, since memory grows with the area between them. */
bool maze_join (const Route *route, Occupancy *occupancy, GArray *wires, int *effort);
