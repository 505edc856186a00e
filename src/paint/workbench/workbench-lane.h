/* What the workbench's painters share. */
#pragma once

#include "paint/workbench/workbench-paint.h"

#include <pango/pangocairo.h>

enum { HUE_DATA = 0, HUE_CLOCK = 2, HUE_NORTH = 4 };

typedef struct {
  cairo_t *cr;
  const Palette *palette;
  PangoLayout *text;
  const WorkbenchScene *scene;
  double left, right; /* of the plot */

  const Strip *strip;
  double top, bottom;
  double rows[N_STRIP_ROWS + 1]; /* the top of each, and the end of the last */
} LanePen;

void lane_pen_font (const LanePen *pen, double size, bool bold);

/* `align` is the share of the text that lies left of `x`. Writes nothing, and gives false, if it is wider than
 * `room`. */
bool lane_pen_write (const LanePen *pen, const char *text, double x, double middle, double align, double room,
                     Colour colour);
void lane_pen_fill (const LanePen *pen, double left, double top, double right, double bottom, Colour colour);
double lane_pen_x (const LanePen *pen, double time);

/* The rows between the panels. */
void lane_pen_plot (const LanePen *pen);
