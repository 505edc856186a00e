/* What the waveform painters draw on. Shapes go straight into the image's pixels, which is tens of times quicker
 * than stroking them; only text goes through cairo. Coordinates are logical pixels, with x counted from the plot's
 * left edge, so that an x is also a column of the viewport. */
#pragma once

#include "paint/palette.h"
#include "paint/wave-viewport.h"

#include <pango/pango.h>

typedef struct {
  int left, top, right, bottom; /* the last two are just outside */
} WaveBox;

typedef struct {
  const Palette *palette;
  WaveViewport viewport;
  int n_columns;
  int n_recorded; /* columns that the run has reached */
  int scale;      /* device pixels to a logical one */
  WaveBox clip;

  int origin;
  cairo_surface_t *image;
  cairo_t *cr;
  PangoLayout *layout;
  guint32 *pixels;
  int stride;
} WaveCanvas;

typedef enum { WAVE_TEXT_LEFT, WAVE_TEXT_CENTRE, WAVE_TEXT_RIGHT } WaveTextAlign;

/* `origin` is how far from the image's left edge the plot starts. */
void wave_canvas_init (WaveCanvas *self, cairo_surface_t *image, int origin, const char *font_family);
void wave_canvas_clear (WaveCanvas *self);

void wave_canvas_fill (WaveCanvas *self, WaveBox box, Colour colour);
void wave_canvas_hatch (WaveCanvas *self, WaveBox box, Colour colour);
void wave_canvas_outline (WaveCanvas *self, WaveBox box, Colour colour);

/* These two have soft edges. A sliver is one device pixel wide, and `fine_column` counts those. */
void wave_canvas_sliver (WaveCanvas *self, int fine_column, double top, double bottom, Colour colour);
void wave_canvas_dot (WaveCanvas *self, double x, double y, double radius, Colour colour);

int wave_canvas_measure (WaveCanvas *self, const char *text);

/* One line, centred in the box's height and shortened to its width. Never markup. */
void wave_canvas_text (WaveCanvas *self, WaveBox box, WaveTextAlign align, const char *text, Colour colour);

/* Centres the text in the box if it fits whole, and says whether it did. */
bool wave_canvas_label (WaveCanvas *self, WaveBox box, const char *text, Colour colour);
