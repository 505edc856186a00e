/* The bytes and cells of a track, as a controller writes them. */
#pragma once

#include "coding/layout.h"

#include <gio/gio.h>

/* An RLL mark has no cells of its own for each byte. The bytes that it implies, or one that stands in for a mark
 * that implies none, have these instead. */
enum { TRACK_RLL_HEADER_MARK = 1, TRACK_RLL_DATA_MARK = 2 };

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

/* Refuses an address that the headers cannot hold, more text than fits, and a bad code table. */
bool track_spec_check (const TrackSpec *spec, GError **error);

/* For each place on the track, the index of the sector there. */
int *track_image_order (int count, int interleave);

/* TrackBytes, from the index to the end of the last sector's gap. */
GArray *track_image_format (const TrackSpec *spec);

/* One data field, from its sync to its pad, holding as much of `text` as fits. */
GArray *track_image_data (const Layout *layout, const char *text);

/* The cells of an image, 1 for a pulse and otherwise 0, followed by gap bytes if it has fewer than `least_bytes`.
 * RLL fields lie within a few bytes of their places in the image. Refuses an RLL mark that cannot lead into its
 * field's first bytes. */
GByteArray *track_image_cells (const Layout *layout, const GArray *image, guint least_bytes,
                               GCancellable *cancellable, GError **error);

/* Cells in a second, at a data rate. */
double track_cell_rate (const Layout *layout, double bit_rate);
