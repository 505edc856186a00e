/* What a waveform view shows, and where each piece goes: names on the left, the ruler and the sectors fixed on top,
 * rows that scroll below them, and an overview of the whole run at the foot. Lengths are in logical pixels. */
#pragma once

#include "lab/tally.h"
#include "paint/wave/wave-row.h"
#include "paint/wave/wave-viewport.h"

enum { WAVE_NAMES_WIDTH = 196, WAVE_RULER_HEIGHT = 30, WAVE_SECTORS_HEIGHT = 28, WAVE_OVERVIEW_HEIGHT = 26 };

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
  SimTime duration; /* 0 leaves out the overview */
  SimTime cursor, second_cursor;
  GArray *markers;    /* WaveMarker, in time order; may be NULL */
  WaveViewport swept; /* the stretch being dragged out on the ruler; no span for none */
  int selected;       /* a row, or -1 */
  int scroll;
  int width, height;
  GArray *missing; /* MissingPlace; may be NULL */

  /* Both go with the rows by their signals' names, and may be NULL. */
  Recording *ghost; /* is drawn in grey behind logic, bus and analog rows */
  Recording *marks; /* logic signals, which are high where a row is to be marked */
} WaveScene;

/* A new row of what is drawn behind this one, or NULL. */
WaveRow *wave_layout_ghost_row (const WaveScene *scene, const WaveRow *row);

int wave_layout_plot_width (const WaveScene *scene);

/* Where the rows start when they are not scrolled. */
int wave_layout_rows_top (const WaveScene *scene);

/* Where the rows' area ends and the overview starts. */
int wave_layout_rows_bottom (const WaveScene *scene);

/* The top of each row and, last, the bottom of them all, counted from the first. Analog rows take up spare height,
 * unless the user has chosen theirs. A row in a collapsed group has no height. */
int *wave_layout_row_edges (const WaveScene *scene);

/* The row at a height in the view, or -1. */
int wave_layout_row_at (const WaveScene *scene, double y);

/* How far along the plot an x in the view is, from 0 to 1. */
double wave_layout_fraction_at (const WaveScene *scene, double x);

typedef enum { WAVE_ZONE_NAMES, WAVE_ZONE_RULER, WAVE_ZONE_SECTORS, WAVE_ZONE_ROWS, WAVE_ZONE_OVERVIEW } WaveZone;

/* The names' zone is the whole of the left column. */
WaveZone wave_layout_zone_at (const WaveScene *scene, double x, double y);

/* The overview shows the whole run across the plot's width. */
WaveViewport wave_layout_overview (const WaveScene *scene);
SimTime wave_layout_overview_time (const WaveScene *scene, double x);

/* The plot's column for a time, or -1 if it is out of view. The view's right edge counts as the last column. */
int wave_layout_column (const WaveScene *scene, SimTime time);

/* The columns that a marker's flag takes on the ruler. False if the marker is out of view. */
bool wave_layout_marker_flag (const WaveScene *scene, const WaveMarker *marker, int *left, int *right);

/* The index of the marker whose flag is at a place in the view, or -1. */
int wave_layout_marker_at (const WaveScene *scene, double x, double y);

/* The index of the first sector that ends at or after a time. */
guint wave_layout_first_sector (const WaveScene *scene, SimTime time);

/* Whether one of the sectors shortly before this one had its address. */
bool wave_layout_is_repeat (const WaveScene *scene, guint index);

/* The sector that is passing at a time, and its address, status and first bytes as plain text. NULL if none is. */
const Sector *wave_layout_sector_at (const WaveScene *scene, SimTime time);
char *wave_layout_describe_sector (const WaveScene *scene, SimTime time);
