/* Makes pieces of wiring whole again, and keeps them off symbols and other nets. */
#pragma once

#include "schematic/edit/web.h"

typedef struct {
  const Route *route; /* for its net and name */
  Web *web;           /* may be replaced */
  bool stuck;         /* it is what found no room */
} Mending;

/* `mendings` holds Mendings; where two are in each other's way, the earlier stays. Fails if there is no room. */
bool mend_webs (GArray *mendings, Occupancy *occupancy, GError **error);
