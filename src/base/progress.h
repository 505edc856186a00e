/* How far a long job has come. A worker sets it, and any thread may read it. */
#pragma once

#include <glib.h>

/* All zeros is the start. */
typedef struct {
  int millionths;
} Progress;

/* `self` may be NULL. */
static inline void
progress_set (Progress *self, double fraction)
{
  if (self != NULL)
    g_atomic_int_set (&self->millionths, fraction > 0 ? (int) (MIN (fraction, 1) * 1e6) : 0);
}

static inline double
progress_get (const Progress *self)
{
  return g_atomic_int_get (&self->millionths) / 1e6;
}
