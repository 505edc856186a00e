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

/* Whether the path names a PNG. */
bool picture_has_pixels (const char *path);

/* cairo writes an SVG's letters as outlines, which look the same without the font. `add_texts` lays unseen text
 * over them, for searching, with picture_add_text(), whose lengths are the picture's own: already scaled. */
typedef void (*PictureTexts) (GString *svg, const void *data);
bool picture_write_searchable (const char *path, double width, double height, double scale, PicturePainter paint,
                               PictureTexts add_texts, const void *data, GError **error);
void picture_add_text (GString *svg, const char *text, double x, double baseline, double size, bool upright);
