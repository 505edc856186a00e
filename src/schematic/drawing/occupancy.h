/* What lies on each point of the grid, so that wires keep off symbols, text and one another. */
#pragma once

#include "schematic/drawing/symbol.h"

/* An owner is a net's index, or one of these. */
enum { OWNER_NONE = -1, OWNER_BUS = -2, OWNER_OPEN_PIN = -3 };

typedef struct {
  int owners[2];     /* of the level and the upright line through the point; a pin, an end or a corner takes both */
  bool solid : 1;    /* a symbol's body or lead */
  bool approach : 1; /* just in front of a pin */
  guint wired : 2;   /* bit 0 for the step to the right, and bit 1 for the step down */
  guint written : 2; /* likewise, where text lies across the step */
  guint inked : 4;   /* the quarters of the square to the lower right that hold text or a body */
} Cell;

typedef struct Occupancy Occupancy;

Occupancy *occupancy_new (void);
Occupancy *occupancy_copy (const Occupancy *self);
void occupancy_free (Occupancy *self);

const Cell *occupancy_at (Occupancy *self, GridPoint point);

/* Whether the net may run straight through the point; and whether it may also end, turn or branch there. */
bool cell_lets_pass (const Cell *cell, int net, Heading heading);
bool cell_lets_stop (const Cell *cell, int net);

/* Whether text lies across the step from a point. */
bool occupancy_step_is_written (Occupancy *self, GridPoint from, Heading heading);

/* Whether text could go in the area without touching anything. */
bool occupancy_is_blank (Occupancy *self, Area area);

/* Whether the area touches text or a body. */
bool occupancy_is_inked (Occupancy *self, Area area);

/* Fails, and changes nothing, if the symbol would cover another or touch a pin that it is not joined to. */
bool occupancy_add_symbol (Occupancy *self, const Symbol *symbol);

void occupancy_add_wire (Occupancy *self, Segment wire, int owner);
void occupancy_add_text (Occupancy *self, Area area);
void occupancy_add_letterings (Occupancy *self, const GArray *letterings);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Occupancy, occupancy_free)
