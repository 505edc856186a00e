#include "paint/sheet/sheet-viewport.h"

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

void
sheet_viewport_to_sheet (const SheetViewport *self, double *x, double *y)
{
  *x = self->x + (*x - self->width / 2) / self->scale;
  *y = self->y + (*y - self->height / 2) / self->scale;
}

void
sheet_viewport_to_pixel (const SheetViewport *self, double *x, double *y)
{
  *x = self->width / 2 + (*x - self->x) * self->scale;
  *y = self->height / 2 + (*y - self->y) * self->scale;
}

double
sheet_viewport_reach (const SheetViewport *self)
{
  return POINTER_PIXELS / self->scale;
}

bool
sheet_viewport_holds (const SheetViewport *self, Area area)
{
  Area shown = sheet_viewport_area (self);

  return area.left >= shown.left && area.right <= shown.right && area.top >= shown.top
         && area.bottom <= shown.bottom;
}

void
sheet_viewport_resize (SheetViewport *self, double width, double height, Area drawing)
{
  bool was_whole = sheet_viewport_holds (self, drawing);
  double scale = self->scale;

  sheet_viewport_pan (self, (self->width - width) / 2, (self->height - height) / 2);
  self->width = width;
  self->height = height;
  if (was_whole && !sheet_viewport_holds (self, drawing)) {
    sheet_viewport_fit (self, drawing);
    self->scale = MIN (self->scale, scale);
  }
}

SheetItem
sheet_viewport_item_at (const SheetViewport *self, const Sheet *sheet, double pixel_x, double pixel_y)
{
  sheet_viewport_to_sheet (self, &pixel_x, &pixel_y);
  return sheet_item_at (sheet, pixel_x, pixel_y, sheet_viewport_reach (self));
}
