/* A track as rings of sectors, with time running clockwise from the top and a ring for each revolution, outermost
 * first. A fill, a pattern and an outline tell a sector's status as well as its colour does. */
#pragma once

#include "lab/survey.h"
#include "paint/palette.h"

typedef struct {
  const Survey *survey;
  SimTime revolution; /* 0 if it is not known, when one ring holds the whole run */
  SimTime duration;
  SimTime cursor; /* TIME_NEVER for none */
  int chosen;     /* an entry, or -1. Of a long run, the revolutions around it are shown. */
  int width, height;
} TrackMap;

/* Leaves the background alone. */
void track_map_paint (cairo_t *cr, const TrackMap *self, const Palette *palette);

/* How many entries begin before the end of the last ring; later ones do not change the picture. */
guint track_map_count_reached (const TrackMap *self);

/* The time under a point, or TIME_NEVER off the rings; and the middle of the ring at a time, if that is shown. */
SimTime track_map_time_at (const TrackMap *self, double x, double y);
bool track_map_point_of (const TrackMap *self, SimTime time, double *x, double *y);
