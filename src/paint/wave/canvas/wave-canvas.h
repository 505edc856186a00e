/* What the waveform painters draw on: an image's pixels for the window, or lines and text for a file. Coordinates
 * are logical pixels, with x counted from the plot's left edge, so that an x is also a column of the viewport. */
#pragma once

#include "paint/palette.h"
#include "paint/wave/canvas/wave-marks.h"
#include "paint/wave/wave-viewport.h"

enum { WAVE_LINE_HEIGHT = 16, WAVE_MOST_INKS = 16 };

typedef struct {
  int left, top, right, bottom; /* the last two are just outside */
} WaveBox;

/* The heights that a curve covers in one column. Nothing unless `top` is less than `bottom`. */
typedef struct {
  float top, bottom;
} WaveReach;

typedef struct WaveCanvas WaveCanvas;

/* Boxes come clipped and not empty. The functions below say what each one does. */
typedef struct {
  void (*fill) (WaveCanvas *self, WaveBox box, Colour colour);
  void (*hatch) (WaveCanvas *self, WaveBox box, Colour colour);
  void (*stripes) (WaveCanvas *self, WaveBox box, const guint8 *choices, const Colour *inks, int n_inks);
  void (*ribbon) (WaveCanvas *self, WaveBox box, const WaveReach *reaches, Colour colour);
  void (*specks) (WaveCanvas *self, int column, const float *heights, int n, Colour colour);
  void (*mark) (WaveCanvas *self, WaveMark mark, double x, double y, Colour colour);
  int (*measure) (WaveCanvas *self, const char *text);
  void (*write) (WaveCanvas *self, int x, int baseline, const char *text, Colour colour);
  void (*finish) (WaveCanvas *self);
} WaveBackEnd;

struct WaveCanvas {
  const WaveBackEnd *back_end;
  int scale; /* fine columns, which are an image's device pixels, to a column */
  WaveBox clip;

  const Palette *palette;
  WaveViewport viewport;
  int n_columns;
  int n_recorded;       /* columns that the run has reached */
  SimTime *starts;      /* of each column, and of the right edge */
  SimTime *fine_starts; /* likewise */
};

typedef enum { WAVE_TEXT_LEFT, WAVE_TEXT_CENTRE, WAVE_TEXT_RIGHT } WaveTextAlign;

/* `origin` is how far from the left edge the plot starts. Writing to pixels is tens of times quicker. */
WaveCanvas *wave_canvas_new_pixels (cairo_surface_t *image, int origin, const char *font_family);
WaveCanvas *wave_canvas_new_vectors (cairo_t *cr, int origin, const char *font_family);
void wave_canvas_free (WaveCanvas *self);

/* Call it once, before painting. */
void wave_canvas_set_view (WaveCanvas *self, WaveViewport viewport, int n_columns, SimTime recorded);

/* Changes how far traces are painted. */
void wave_canvas_set_recorded (WaveCanvas *self, SimTime recorded);

/* For each column and the right edge, how many of the trace's entries lie to its left, to a fraction of a
 * column. */
size_t *wave_canvas_count_entries (const WaveCanvas *self, const Trace *trace);

void wave_canvas_fill (WaveCanvas *self, WaveBox box, Colour colour);
void wave_canvas_hatch (WaveCanvas *self, WaveBox box, Colour colour);
void wave_canvas_outline (WaveCanvas *self, WaveBox box, Colour colour);

/* A broken line along a box that is one pixel wide or high. */
void wave_canvas_dashes (WaveCanvas *self, WaveBox box, Colour colour);

/* Fills each column of the plot with the ink that it chooses, if there is one. What lies beneath must be the same
 * from `top` to `bottom`, which lets one line of pixels be worked out and the rest copied. */
void wave_canvas_stripes (WaveCanvas *self, int top, int bottom, const guint8 *choices, const Colour *inks,
                          int n_inks);

/* Fills a reach, with soft ends, in each fine column that the run has come to. */
void wave_canvas_ribbon (WaveCanvas *self, const WaveReach *reaches, Colour colour);

/* A pixel at each of some heights in a column. A faint colour builds up where they meet. */
void wave_canvas_specks (WaveCanvas *self, int column, const float *heights, int n, Colour colour);

void wave_canvas_mark (WaveCanvas *self, WaveMark mark, double x, double y, Colour colour);

int wave_canvas_measure (WaveCanvas *self, const char *text);

/* One line, centred in the box's height, and shortened in its middle to the box's width. Never markup. */
void wave_canvas_text (WaveCanvas *self, WaveBox box, WaveTextAlign align, const char *text, Colour colour);

/* Centres the text in the box if it fits whole, and says whether it did. */
bool wave_canvas_label (WaveCanvas *self, WaveBox box, const char *text, Colour colour);

/* Likewise, but failing that it writes as much of the start as fits, if that is enough to mean something. */
void wave_canvas_caption (WaveCanvas *self, WaveBox box, const char *text, Colour colour);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (WaveCanvas, wave_canvas_free)
