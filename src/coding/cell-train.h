/* Pulses rounded to whole cells by a plain software loop. It serves to study a capture; sectors never come from it.
 */
#pragma once

#include "signal/sim-time.h"

#include <glib.h>

typedef struct {
  GArray *times;     /* SimTime: of each pulse */
  GByteArray *cells; /* for each pulse, the cells since the one before, up to 255; 0 for the first or a twin */
  double cell_time;  /* in picoseconds: the mean while the loop was locked */
  double error;      /* the pulses' root mean square distance from their cells' middles, in cells */
} CellTrain;

/* `cell_time` is a first guess, in picoseconds, and may be a few per cent off. Keeps a reference to `times`. */
CellTrain *cell_train_new (GArray *times, double cell_time);
void cell_train_free (CellTrain *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (CellTrain, cell_train_free)
