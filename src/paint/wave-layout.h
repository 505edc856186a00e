/* What a waveform view shows, and where each piece goes: names on the left, the ruler and the sectors fixed on top,
 * and rows that scroll below them. Lengths are in logical pixels. */
#pragma once

#include "paint/wave-row.h"
#include "paint/wave-viewport.h"

enum { WAVE_NAMES_WIDTH = 196, WAVE_RULER_HEIGHT = 30, WAVE_SECTORS_HEIGHT = 28 };

#define WAVE_NO_CURSOR TIME_NEVER

typedef struct {
  SimTime time;
  char *name;
} WaveMarker;

typedef struct {
  const Recording *recording; /* of the rows, which may take further probes from it; may be NULL */
  GPtrArray *rows;            /* WaveRow */
  GPtrArray *sectors;         /* Sector, in time order; may be NULL */
  WaveViewport viewport;
  SimTime recorded; /* how far the run has come */
  SimTime duration;
  SimTime cursor, second_cursor;
  GArray *markers;    /* WaveMarker, in time order; may be NULL */
  WaveViewport swept; /* the stretch being dragged out on the ruler; no span for none */
  int selected;       /* a row, or -1 */
  int scroll;
  int width, height;
} WaveScene;

int wave_layout_plot_width (const WaveScene *scene);

/* Where the rows start when they are not scrolled. */
int wave_layout_rows_top (const WaveScene *scene);

/* The top of each row and, last, the bottom of them all, counted from the first. Analog rows take up spare height.
 */
int *wave_layout_row_edges (const WaveScene *scene);

/* The row at a height in the view, or -1. */
int wave_layout_row_at (const WaveScene *scene, double y);

/* How far along the plot an x in the view is, from 0 to 1. */
double wave_layout_fraction_at (const WaveScene *scene, double x);
