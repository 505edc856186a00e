/* Wires as the points of the grid that they pass through, which makes them easy to cut, join and trim. */
#pragma once

#include "schematic/drawing/route.h"

typedef struct {
  GridPoint at;
  guint arms;  /* a bit for each Heading in which a wire leaves */
  guint leads; /* likewise, for the leads of the pins whose tips are here */
  guint guide; /* likewise, for the way that a new wire should be heading when it arrives */
  bool labelled;
  bool held; /* a loose end that is meant to be there */

  /* While a part of the web is being moved. */
  bool moves, pinned;

  int saving; /* the steps of dangling wire that are put to use by joining on here */
  int mark;   /* for any one search */
} Knot;

typedef struct {
  GHashTable *knots;
  GArray *adrift; /* GridPoint: labels that have lost their wire */
  bool moved;
} Web;

Web *web_new (void);
Web *web_new_from_plan (const RoutePlan *plan);
Web *web_copy (const Web *self);
void web_free (Web *self);

Knot *web_find (const Web *self, GridPoint at);
Knot *web_neighbour (const Web *self, const Knot *knot, Heading heading);

/* Makes the knot if need be. */
Knot *web_touch (Web *self, GridPoint at);

/* In reading order. */
GPtrArray *web_list (const Web *self);

void web_add_wire (Web *self, Segment wire);
void web_merge (Web *self, const Web *other);
void web_cut (Web *self, Knot *knot, Heading heading);

/* Removes the knots that this leaves bare, too. */
void web_erase_wire (Web *self, Segment wire);

/* Cuts the knot's wires, and sets its label adrift. */
void web_remove (Web *self, Knot *knot);
void web_loosen_label (Web *self, Knot *knot);

/* Holds each loose end that is not a pin's tip. */
void web_hold_ends (Web *self);

/* Takes up a wire from a loose end that is not held, as far as a junction, a tip, or the end of its
 * `most_runs`-th straight run. Gives the knot at which it stopped; NULL if nothing is left. */
Knot *web_retract (Web *self, GridPoint from, int most_runs);

/* Takes up every wire that leads to no tip and no held end. */
void web_prune (Web *self);

/* Gives the `mark` to the knot and to all that is joined to it through knots whose mark is 0. */
void web_flood (const Web *self, Knot *from, int mark);

/* Marks the knots of each piece with its number, from 1, and gives the count. */
int web_number_pieces (const Web *self);

/* A Web for each piece. */
GPtrArray *web_split (const Web *self);

/* Adds the wires and labels. The same drawing always gives the same plan. */
void web_write (const Web *self, RoutePlan *plan);

static inline int
arms_count (guint arms)
{
  return __builtin_popcount (arms);
}

/* There must be one. */
static inline Heading
arms_first (guint arms)
{
  return (Heading) __builtin_ctz (arms);
}

static inline bool
knot_is_anchor (const Knot *knot)
{
  return knot->leads != 0 || knot->held;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Web, web_free)
