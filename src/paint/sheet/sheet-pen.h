/* What the schematic's painters share: the step from the grid to pixels, and straight lines. */
#pragma once

#include "paint/palette.h"
#include "paint/sheet/sheet-viewport.h"

typedef struct {
  cairo_t *cr; /* in pixels */
  const Palette *palette;
  double scale;
  double origin_x, origin_y; /* the pixel of the sheet's 0, 0 */
  Area visible;
  double line_width; /* whole pixels */
} SheetPen;

/* Clips to the viewport, until sheet_pen_end(), and fills it with the background. */
SheetPen sheet_pen_begin (cairo_t *cr, const SheetViewport *viewport, const Palette *palette);
void sheet_pen_end (const SheetPen *self);

/* A pen that paints everything so many steps to the right and down. */
SheetPen sheet_pen_shift (const SheetPen *self, GridPoint offset);

/* The pixels by which a glow reaches beyond its line. */
double sheet_pen_glow (const SheetPen *self);

/* The pixel for a coordinate, moved by at most half of one so that a line there is sharp. */
double sheet_pen_x (const SheetPen *self, double x);
double sheet_pen_y (const SheetPen *self, double y);

/* Adds to the path, for filling, a rectangle that covers the area and a line's width around it, and `extra` pixels
 * more. An area with no width or no height gives a line. */
void sheet_pen_add_bar (const SheetPen *self, Area area, double extra);

void sheet_pen_fill (const SheetPen *self, Colour colour);
void sheet_pen_stroke (const SheetPen *self, Colour colour);
