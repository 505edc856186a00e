/* The bytes of an MFM track, as a controller writes them. */
#pragma once

#include "coding/layout.h"

typedef struct {
  guint8 value;
  guint16 mark_cells; /* 0 for a byte that follows the code's rules */
} TrackByte;

typedef struct {
  const Layout *layout;
  int cylinder, head;
  int sector_count; /* 0 for the layout's */
  int interleave;
  const char *text; /* fills the sectors in order of number; the rest is zeros */
} TrackSpec;

/* Refuses an address that the headers cannot hold, and more text than fits. */
bool track_spec_check (const TrackSpec *spec, GError **error);

/* For each place on the track, the index of the sector there. */
int *track_image_order (int count, int interleave);

/* TrackBytes, from the index to the end of the last sector's gap. */
GArray *track_image_format (const TrackSpec *spec);

/* One data field, from its sync to its pad, holding as much of `text` as fits. */
GArray *track_image_data (const Layout *layout, const char *text);
