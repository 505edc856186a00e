/* A whole plot, with its heading and facts, on a screen or in a file. Lengths are logical pixels. */
#pragma once

#include "paint/plot/plot-frame.h"

/* A place in a plot's grid. */
typedef struct {
  int column, row;
} PlotSpot;

typedef struct {
  const Plot *plot;
  bool logarithmic;     /* a histogram's counts */
  bool titled;          /* its kind is named above it */
  const PlotSpot *spot; /* is marked and described; may be NULL */
  SimTime cursor;       /* marked on an axis of the run's time, or TIME_NEVER */
  int width, height;
} PlotScene;

enum { PLOT_USUAL_WIDTH = 900, PLOT_USUAL_HEIGHT = 540 };

/* Gives the box inside the axes, which is empty for an empty plot. */
PlotBox plot_paint (cairo_t *cr, const PlotScene *scene, const Palette *palette);

/* The spot under a point, or one close by that has a count. False outside `box`, which plot_paint() gave. */
bool plot_find_spot (const Plot *plot, PlotBox box, double x, double y, PlotSpot *spot);

/* Moves to the next spot with a count, by columns or else by rows. A column of -1 starts at the greatest count. */
void plot_step_spot (const Plot *plot, PlotSpot *spot, int columns, int rows);

/* SVG, PDF or PNG, by the extension. `scale` multiplies the scene's size. A failure leaves any old file whole. */
bool plot_export (const PlotScene *scene, const Palette *palette, double scale, const char *path, GError **error);
