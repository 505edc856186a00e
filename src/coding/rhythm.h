/* Guesses a signal's encoding and cell time. Data can look like anything, so the guess rests on what every track
 * has: sync fields, which are runs of evenly spaced pulses, and the marks that follow them. */
#pragma once

#include "coding/layout.h"

typedef struct {
  Encoding encoding;
  int sync_cells;     /* from pulse to pulse in a sync field */
  double cell_time;   /* in picoseconds */
  SimTime first_sync; /* about when the first of those begins */
  int n_syncs;
  int n_marks;       /* sync fields that end in something like an address mark */
  double regularity; /* the share of the intervals after them that the encoding allows */
  int n_lengths;     /* how many of the allowed lengths occur there */
  bool is_1_7;       /* RLL is otherwise taken to be 2,7 */
} Rhythm;

/* A Rhythm for each way to read the runs among these SimTimes, in no order. Empty if there is no run. */
GArray *rhythm_guess (const GArray *times);

/* Higher for the likelier guess. */
double rhythm_merit (const Rhythm *self);

/* Whether that alone, with no check to confirm it, is reason to call the signal a disk's. */
bool rhythm_is_convincing (const Rhythm *self);

double rhythm_cells_per_bit (const Rhythm *self);

/* The cells from one pulse to the next. */
int rhythm_closest_cells (const Rhythm *self);
int rhythm_furthest_cells (Encoding encoding);
