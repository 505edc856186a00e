/* A pair of axes with their ticks and titles, and plain text, for any kind of chart. Lengths are logical pixels. */
#pragma once

#include "lab/plot.h"
#include "paint/palette.h"

#include <pango/pango.h>

typedef struct {
  double left, top, right, bottom;
} PlotBox;

typedef struct {
  PlotAxis axis;
  bool logarithmic; /* the axis is then above zero */
  bool is_bare;     /* an x axis whose lettering a chart below it has */
} PlotScale;

typedef struct {
  cairo_t *cr;
  const Palette *palette;
  PangoLayout *layout;
  double text_size;
  PlotBox box; /* inside the axes */
  PlotScale x, y;
} PlotFrame;

typedef enum { PLOT_TEXT_PLAIN, PLOT_TEXT_BOLD, PLOT_TEXT_TITLE } PlotTextStyle;

/* The caller then sets the scales, and calls plot_frame_place(). */
void plot_frame_init (PlotFrame *self, cairo_t *cr, const Palette *palette, double text_size);
void plot_frame_clear (PlotFrame *self);

/* Fits the axes and their lettering into `outer`. */
void plot_frame_place (PlotFrame *self, PlotBox outer);

/* From values to pixels. */
double plot_frame_x (const PlotFrame *self, double value);
double plot_frame_y (const PlotFrame *self, double value);

/* The grid, the ticks' labels and the titles. What is plotted goes over them. */
void plot_frame_paint (PlotFrame *self);

/* Lays out text, never markup, wrapped to `width` unless that is 0. Gives its extent, from 0,0. */
PlotBox plot_frame_set_text (PlotFrame *self, const char *text, PlotTextStyle style, double width,
                             PangoAlignment alignment);

/* Shows the text last laid out, with its top left corner there. */
void plot_frame_show_text (PlotFrame *self, double x, double y, Colour colour);

/* The same on a framed panel, which has this much room on each side of the text. */
enum { PLOT_NOTE_PADDING = 6 };

void plot_frame_show_note (PlotFrame *self, PlotBox box);

double plot_frame_line_height (const PlotFrame *self);

void plot_frame_fill (PlotFrame *self, PlotBox box, Colour colour);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (PlotFrame, plot_frame_clear)
