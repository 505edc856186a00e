/* A sweep's results as curves or as a map, on a screen or in a file. Lengths are logical pixels. */
#pragma once

#include "lab/sweep/sweep.h"
#include "paint/plot/plot-frame.h"

/* The maps need two parameters. Curves then take one for each value of the second. */
typedef enum { SWEEP_CURVES, SWEEP_PASS_MAP, SWEEP_VALUE_MAP } SweepChart;

/* A point. The columns of a sweep of seeds alone are its seeds. */
typedef struct {
  guint column, row;
} SweepSpot;

typedef struct {
  const Sweep *sweep; /* prepared */
  SweepChart chart;
  int measure; /* or SWEEP_ALL_MEASURES */
  bool is_log;
  const SweepSpot *spot;   /* is marked and described; may be NULL */
  const SweepSpot *opened; /* is marked; may be NULL */
  int width, height;
} SweepScene;

/* Where a spot was painted. */
typedef struct {
  SweepSpot spot;
  double x, y;
  PlotBox reach;
} SweepMark;

/* With the chart that suits it best, at the usual size for a file. */
SweepScene sweep_scene_usual (const Sweep *sweep);

/* Gives the SweepMarks. */
GArray *sweep_paint (cairo_t *cr, const SweepScene *scene, const Palette *palette);

/* The nearest within reach, or NULL. */
const SweepMark *sweep_find_mark (const GArray *marks, double x, double y);

guint sweep_count_columns (const Sweep *sweep);

/* Of a point's seeds, the first with the worst verdict. */
SweepTrial sweep_spot_trial (const Sweep *sweep, SweepSpot spot);

/* CSV, SVG, PDF or PNG, by the extension. `scale` multiplies a picture's size. A failure leaves any old file whole.
 */
bool sweep_export (const SweepScene *scene, const Palette *palette, double scale, const char *path, GError **error);
bool sweep_export_check_path (const char *path, GError **error);
