/* What becomes of a net's drawing when some of what it joins is moved. */
#pragma once

#include "schematic/edit/web.h"

/* A pin of the net. */
typedef struct {
  const SymbolPin *before; /* NULL for one that was not drawn */
  const SymbolPin *after;
  bool carried; /* its part makes the motion */
} Tip;

typedef struct {
  const RoutePlan *plan;    /* as it was */
  const RoutePlan *dragged; /* those of its wires and labels that make the motion */
  const GArray *tips;       /* Tip */
  Placement motion;
  bool is_supply;
} Following;

/* A Web for each piece of the drawing. What moved may have come apart from the rest: mend_webs() joins it again. */
GPtrArray *follow_motion (const Following *following, Occupancy *occupancy);
