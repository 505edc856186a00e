/* Points and rectangles on a sheet. The unit is the grid's step, which is the distance between a chip's pins; y
 * grows downwards. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct {
  double left, top, right, bottom;
} Area;
