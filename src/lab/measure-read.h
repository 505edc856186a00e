/* Measurements of what one separator and controller read. Each figure is NAN where there was nothing to measure. */
#pragma once

#include "lab/measure-loop.h"
#include "lab/measure-parts.h"

typedef struct {
  Recording *recording;
  ReadPath path;
  SimTime from, to;
  int sector; /* its number, or -1 for all */
} ReadScope;

/* Copies of the Sectors that begin in the range: the controller's, or everyone's if the path has none. */
GPtrArray *read_scope_sectors (const ReadScope *self);

/* The wrong bits in the payloads on the track, each in its worst pass since it was written. A bit that never came
 * is wrong. */
double read_scope_bit_errors (const ReadScope *self);

double read_scope_loop_figure (const ReadScope *self, LoopFigure figure);
