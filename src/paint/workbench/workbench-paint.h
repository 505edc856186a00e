/* The workbench's codes, one above another on one axis of time. Each lane has its density on the left, and how it
 * reads back on the right. */
#pragma once

#include "lab/workbench/workbench.h"
#include "paint/palette.h"

enum { ALL_CODES = (1 << N_CODES) - 1, WORKBENCH_LANE_HEIGHT = 108, WORKBENCH_RULER_HEIGHT = 22 };

typedef struct {
  const Workbench *bench;
  unsigned codes; /* a bit for each that shows; at least one */
  double width, height;
  double start, scale; /* the time at the plot's left edge, and picoseconds for each pixel */
  Code chosen_code;
  int chosen_cell; /* or -1 */
} WorkbenchScene;

typedef enum {
  STRIP_BYTES,
  STRIP_BITS,
  STRIP_CELLS,
  STRIP_CURRENT,
  STRIP_FLUX,
  STRIP_SIGNAL,
  N_STRIP_ROWS
} StripRow;

typedef struct {
  Code code;
  int cell;   /* -1 beside the cells */
  int pulse;  /* the cell of a flux change that can be dragged from here, or -1 */
  bool flips; /* a click here */
} WorkbenchSpot;

void workbench_paint (cairo_t *cr, const WorkbenchScene *scene, const Palette *palette);

/* The extension names the format. `scale` multiplies the scene's size. */
bool workbench_export (const WorkbenchScene *scene, const Palette *palette, double scale, const char *path,
                       GError **error);

/* A scene that holds the whole pattern. */
WorkbenchScene workbench_scene_whole (const Workbench *bench, unsigned codes);

/* Of the part between the panels. */
double workbench_plot_width (const WorkbenchScene *scene);

/* The stretch that can be scrolled through: the cells, and a margin for the pulses' tails. */
void workbench_extent (const WorkbenchScene *scene, double *from, double *to);
double workbench_time_at (const WorkbenchScene *scene, double x);

/* False outside the lanes. */
bool workbench_spot_at (const WorkbenchScene *scene, double x, double y, WorkbenchSpot *spot);

/* What a cell holds and how it reads, in sentences. */
char *workbench_describe (const Workbench *bench, Code code, int cell);
