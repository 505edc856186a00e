/* Splits a linear network, C v' + G v = i, into independent first-order modes: v is the sum of each mode's shape
 * times its amount x, and capacitance x' + conductance x = shape . i. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct {
  double rate;  /* one over the time constant */
  double scale; /* one over its capacitance; over its conductance if it has no memory */
} Mode;

typedef struct {
  size_t n;
  size_t n_dynamic; /* the modes with memory come first; the rest follow their currents at once */
  Mode *modes;
  double *shapes; /* [node * n + mode] */
} Modes;

/* The matrices are n by n and symmetric. NULL if the network is too ill-conditioned to solve. */
Modes *modes_new (size_t n, const double *capacitance, const double *conductance);
Modes *modes_ref (Modes *self);
void modes_unref (Modes *self);
