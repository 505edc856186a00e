/* A whole disk as a platter for each head, over a legend. Cylinder 0 is outermost, and sectors run clockwise from
 * the top by their numbers. Where cylinders must share a ring, it shows the worst of them. */
#pragma once

#include "lab/disk/disk-summary.h"
#include "paint/palette.h"

typedef struct {
  const DiskSummary *summary;
  int chosen; /* a track, or -1 */
  int width, height;
} DiskMap;

void disk_map_paint (cairo_t *cr, const DiskMap *self, const Palette *palette);

/* The track under a point, or -1. Of those that share a ring, it is the worst. */
int disk_map_track_at (const DiskMap *self, double x, double y);
