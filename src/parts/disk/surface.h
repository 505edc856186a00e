/* One track of a disk's surface: where its flux reverses, and its flaws. A position is the time from the index at
 * the nominal speed, in picoseconds. */
#pragma once

#include "coding/track-image.h"

#include <gio/gio.h>

typedef enum { DEFECT_DROPOUT, DEFECT_EXTRA, DEFECT_WEAK } DefectKind;

typedef struct {
  DefectKind kind;
  SimTime from, to;
} Defect;

/* Reads "dropout 1ms 2us; extra 3ms; weak 5ms 10us" into Defects. */
bool defects_parse (GArray *defects, const char *text, SimTime revolution, GError **error);

typedef struct {
  SimTime revolution;
  double pulse_width; /* PW50 in picoseconds, or 0 for no peak shift */
  const GArray *defects;
  GArray *flux; /* SimTime, in order */
  bool shares_flux;
} Surface;

void surface_init (Surface *self, SimTime revolution, double pulse_width, const GArray *defects);
void surface_clear (Surface *self);

/* Replaces all flux from `from` up to `to` with the given positions. */
void surface_write (Surface *self, SimTime from, SimTime to, const GArray *positions);

/* Writes a whole revolution: as many of the cells as fit. `cell_time` is in picoseconds. Fails only if cancelled.
 */
bool surface_format (Surface *self, const GByteArray *cells, double cell_time, GCancellable *cancellable,
                     GError **error);

/* Reads the original's flux until its own first write. */
void surface_init_like (Surface *self, const Surface *original);

/* The index of the first reversal at or after a position; the count if there is none. */
guint surface_find (const Surface *self, SimTime position);

/* Where the head's signal peaks for a reversal, pushed by its neighbours. */
double surface_peak (const Surface *self, guint index);

bool surface_has_defect (const Surface *self, guint index, DefectKind kind);
