/* A drawing as an SVG, PDF or PNG file. */
#pragma once

#include "base/error.h"

#include <cairo.h>

typedef void (*PicturePainter) (cairo_t *cr, const void *data);

/* Refuses an unknown extension or a missing folder, so that a long run is not wasted. */
bool picture_check_path (const char *path, GError **error);

/* The extension names the format. `paint` fills `width` by `height`, which `scale` multiplies. A failure leaves any
 * old file whole. */
bool picture_write (const char *path, double width, double height, double scale, PicturePainter paint,
                    const void *data, GError **error);
