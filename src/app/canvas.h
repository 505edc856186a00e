/* Drawing areas whose painter fills an image. A widget's own cairo context only records, and would replay every
 * stroke whenever anything over the widget changed. */
#pragma once

#include "paint/palette.h"

#include <adwaita.h>

/* `image` has the area's size and the screen's device scale. */
typedef void (*CanvasPainter) (cairo_surface_t *image, const Palette *palette, void *data);

/* The area is painted again when the style changes between light and dark. */
void canvas_set_painter (GtkDrawingArea *area, CanvasPainter painter, void *data);

/* The user's scrolling in notches of a wheel, whether it came from a wheel or from a touchpad. */
double canvas_scroll_notches (GtkEventControllerScroll *controller, double delta);
