/* How one net is drawn. */
#pragma once

#include "schematic/drawing/net-label.h"
#include "schematic/drawing/occupancy.h"

/* What a file says, or the router proposes. */
typedef struct {
  GArray *wires;  /* Segment */
  GArray *labels; /* GridPoint */
} RoutePlan;

typedef struct {
  int net;
  const char *name;
  GPtrArray *pins; /* the SymbolPins that are drawn */

  /* route_adopt() sets the rest. */
  GArray *wires;     /* Segment, from one corner, junction or pin to the next */
  GArray *labels;    /* NetLabel */
  GArray *junctions; /* GridPoint */
  Area bounds;
  bool as_stored; /* the file's own route, and not one drawn in its place */
} Route;

/* A thick line that nets enter. It only guides the eye: the labels at the entries do the joining. */
typedef struct {
  GArray *wires; /* Segment, end to end */
  guint entry;   /* its index in the document's list */
} Bus;

RoutePlan route_plan_new (void);
void route_plan_clear (RoutePlan *self);

/* Adds the route's wires and labels, moved. */
void route_plan_add (RoutePlan *self, const Route *route, Placement motion);

void route_init (Route *self, int net, const char *name);
void route_clear (Route *self);

/* Around the pins' tips. */
Area route_pin_area (const Route *self);

/* Takes up the plan if it joins all the net's pins, touches nothing else and leaves no piece adrift. */
bool route_adopt (Route *self, const RoutePlan *plan, const GArray *buses, Occupancy *occupancy);

/* Takes over the label. */
void route_add_label (Route *self, NetLabel label, Occupancy *occupancy);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RoutePlan, route_plan_clear)
