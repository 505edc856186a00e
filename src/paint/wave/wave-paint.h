/* Paints a whole waveform view. The cost follows the pixels, not the amount of data. */
#pragma once

#include "paint/palette.h"
#include "paint/wave/wave-layout.h"

/* `image` is an RGB24 image surface of the scene's size, with a whole number as its device scale. */
void wave_paint (cairo_surface_t *image, const WaveScene *scene, const Palette *palette, const char *font_family);

/* The same in shapes and text, on any surface and at any scale, but far more slowly. */
void wave_paint_vectors (cairo_t *cr, const WaveScene *scene, const Palette *palette, const char *font_family);
