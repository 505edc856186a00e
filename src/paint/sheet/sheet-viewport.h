/* Which piece of a sheet a picture shows. */
#pragma once

#include "schematic/drawing/sheet.h"

typedef struct {
  double width, height; /* in pixels */
  double x, y;          /* the point of the sheet that is in the middle */
  double scale;         /* pixels to a grid step */
} SheetViewport;

/* Shows the whole area, as large as looks well. Set the width and height first. */
void sheet_viewport_fit (SheetViewport *self, Area area);

/* The point under the given pixel stays where it is. */
void sheet_viewport_zoom (SheetViewport *self, double factor, double pixel_x, double pixel_y);

/* Moves the drawing right and down by so many pixels. */
void sheet_viewport_pan (SheetViewport *self, double pixels_x, double pixels_y);

/* Moves as little as will keep some of the area in sight. */
void sheet_viewport_keep_near (SheetViewport *self, Area area);

Area sheet_viewport_area (const SheetViewport *self);

/* The sheet's point at a pixel, and the pixel of a sheet's point. */
void sheet_viewport_to_sheet (const SheetViewport *self, double *x, double *y);
void sheet_viewport_to_pixel (const SheetViewport *self, double *x, double *y);

/* How near the pointer must come to something, in steps. */
double sheet_viewport_reach (const SheetViewport *self);

/* Whether all of the area is in sight. */
bool sheet_viewport_holds (const SheetViewport *self, Area area);

/* The top left corner stays where it is, unless that would cut off a drawing that was all in sight. */
void sheet_viewport_resize (SheetViewport *self, double width, double height, Area drawing);

/* What a pointer at the pixel is on. */
SheetItem sheet_viewport_item_at (const SheetViewport *self, const Sheet *sheet, double pixel_x, double pixel_y);
