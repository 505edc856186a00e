/* What logic traces do in each column of a canvas. */
#pragma once

#include "paint/wave/canvas/wave-canvas.h"

enum {
  COLUMN_BEGUN = 1, /* the trace has a level */
  COLUMN_CHANGES = 2,
  COLUMN_HIGH = 4, /* says nothing where the column changes */
  COLUMN_Z = 8,    /* at any time in the column, as is X */
  COLUMN_X = 16,
};

/* Adds a trace's flags to those of the columns that the run has reached. The cost follows the columns. */
void wave_columns_add (const WaveCanvas *canvas, const Trace *trace, guint8 *flags);
