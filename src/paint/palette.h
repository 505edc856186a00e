/* The colours of every painter, in a light and a dark set. */
#pragma once

#include <cairo.h>
#include <stdbool.h>

typedef struct {
  double red, green, blue, alpha;
} Colour;

enum { PALETTE_N_HUES = 7 };

typedef struct {
  Colour background;
  Colour panel; /* rulers, name columns and symbol bodies */
  Colour grid;
  Colour text;
  Colour dim_text;
  Colour accent; /* cursor and selection */
  Colour wire;
  Colour logic;
  Colour analog;
  Colour floating; /* Z */
  Colour good;
  Colour warning;
  Colour bad; /* also X */
  /* Blue, orange, green, pink, sky blue, red and grey, apart to colour-blind eyes too. */
  Colour hues[PALETTE_N_HUES];
} Palette;

const Palette *palette_get (bool dark);
void colour_set (cairo_t *cr, Colour colour);
Colour colour_fade (Colour colour, double alpha);

/* Opaque, with that share of the second colour. */
Colour colour_mix (Colour base, Colour other, double share);

/* For an earlier run, behind the present one. */
Colour palette_ghost (const Palette *palette);
