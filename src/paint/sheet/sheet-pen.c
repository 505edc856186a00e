#include "paint/sheet/sheet-pen.h"

#define LINE_WIDTH 0.085 /* in steps */

SheetPen
sheet_pen_begin (cairo_t *cr, const SheetViewport *viewport, const Palette *palette)
{
  Area shown = sheet_viewport_area (viewport);

  cairo_save (cr);
  cairo_new_path (cr);
  cairo_rectangle (cr, 0, 0, viewport->width, viewport->height);
  cairo_clip (cr);
  colour_set (cr, palette->background);
  cairo_paint (cr);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_BEVEL);

  /* A whole origin keeps lines and letters from jostling one another during a pan. */
  return (SheetPen){ .cr = cr,
                     .palette = palette,
                     .scale = viewport->scale,
                     .origin_x = round (-shown.left * viewport->scale),
                     .origin_y = round (-shown.top * viewport->scale),
                     .visible = area_grow (shown, 1 + 2 / viewport->scale),
                     .line_width = fmax (1, round (LINE_WIDTH * viewport->scale)) };
}

void
sheet_pen_end (const SheetPen *self)
{
  cairo_restore (self->cr);
}

SheetPen
sheet_pen_shift (const SheetPen *self, GridPoint offset)
{
  SheetPen shifted = *self;

  shifted.origin_x += round (offset.x * self->scale);
  shifted.origin_y += round (offset.y * self->scale);
  shifted.visible = area_shift (self->visible, -offset.x, -offset.y);
  return shifted;
}

double
sheet_pen_glow (const SheetPen *self)
{
  return fmax (2, round (0.22 * self->scale));
}

static double
sharpen (const SheetPen *self, double pixel)
{
  return floor (pixel - self->line_width / 2 + 0.5) + self->line_width / 2;
}

double
sheet_pen_x (const SheetPen *self, double x)
{
  return self->origin_x + sharpen (self, x * self->scale);
}

double
sheet_pen_y (const SheetPen *self, double y)
{
  return self->origin_y + sharpen (self, y * self->scale);
}

void
sheet_pen_add_bar (const SheetPen *self, Area area, double extra)
{
  if (!area_meets (area, self->visible))
    return;

  /* Cut to the picture, since cairo's coordinates wrap at a few million. */
  double left = sheet_pen_x (self, MAX (area.left, self->visible.left));
  double top = sheet_pen_y (self, MAX (area.top, self->visible.top));
  double right = sheet_pen_x (self, MIN (area.right, self->visible.right));
  double bottom = sheet_pen_y (self, MIN (area.bottom, self->visible.bottom));
  double rim = self->line_width / 2 + extra;
  cairo_rectangle (self->cr, left - rim, top - rim, right - left + 2 * rim, bottom - top + 2 * rim);
}

void
sheet_pen_fill (const SheetPen *self, Colour colour)
{
  colour_set (self->cr, colour);
  cairo_fill (self->cr);
}

void
sheet_pen_stroke (const SheetPen *self, Colour colour)
{
  colour_set (self->cr, colour);
  cairo_set_line_width (self->cr, self->line_width);
  cairo_stroke (self->cr);
}
