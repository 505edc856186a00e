/* Choosing the font of a painter's text. */
#pragma once

#include <pango/pango.h>
#include <stdbool.h>

/* `families` may list several, with commas between them. */
void font_set (PangoLayout *layout, const char *families, double pixels, bool bold);
