#include "paint/sheet-viewport.h"

#include <math.h>

#define SMALLEST_SCALE 0.01
#define LARGEST_SCALE 120.0
#define LARGEST_FITTED_SCALE 20.0
#define MARGIN_PIXELS 10.0
#define POINTER_PIXELS 4.0

/* How far from the middle, as a share of the picture, the area's nearest edge may go. */
#define FURTHEST_SHARE 0.4

void
sheet_viewport_fit (SheetViewport *self, Area area)
{
  double across = (self->width - 2 * MARGIN_PIXELS) / fmax (area.right - area.left, 1);
  double down = (self->height - 2 * MARGIN_PIXELS) / fmax (area.bottom - area.top, 1);

  self->scale = CLAMP (fmin (across, down), SMALLEST_SCALE, LARGEST_FITTED_SCALE);
  self->x = (area.left + area.right) / 2;
  self->y = (area.top + area.bottom) / 2;
}

void
sheet_viewport_zoom (SheetViewport *self, double factor, double pixel_x, double pixel_y)
{
  double right = pixel_x - self->width / 2, down = pixel_y - self->height / 2;

  sheet_viewport_pan (self, -right, -down);
  self->scale = CLAMP (self->scale * factor, SMALLEST_SCALE, LARGEST_SCALE);
  sheet_viewport_pan (self, right, down);
}

void
sheet_viewport_pan (SheetViewport *self, double pixels_x, double pixels_y)
{
  self->x -= pixels_x / self->scale;
  self->y -= pixels_y / self->scale;
}

void
sheet_viewport_keep_near (SheetViewport *self, Area area)
{
  double across = FURTHEST_SHARE * self->width / self->scale, down = FURTHEST_SHARE * self->height / self->scale;

  self->x = CLAMP (self->x, area.left - across, area.right + across);
  self->y = CLAMP (self->y, area.top - down, area.bottom + down);
}

Area
sheet_viewport_area (const SheetViewport *self)
{
  double across = self->width / 2 / self->scale, down = self->height / 2 / self->scale;

  return (Area){ self->x - across, self->y - down, self->x + across, self->y + down };
}

SheetItem
sheet_viewport_item_at (const SheetViewport *self, const Sheet *sheet, double pixel_x, double pixel_y)
{
  Area shown = sheet_viewport_area (self);

  return sheet_item_at (sheet, shown.left + pixel_x / self->scale, shown.top + pixel_y / self->scale,
                        POINTER_PIXELS / self->scale);
}
