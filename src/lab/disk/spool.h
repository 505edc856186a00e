/* Sectors put aside in a temporary file, so that a disk's bytes take no memory. Thread safe. */
#pragma once

#include "base/error.h"
#include "coding/sector.h"

/* All zeros is an empty one. */
typedef struct {
  GMutex lock;
  bool is_open;
  int descriptor;
  guint64 end;
} Spool;

void spool_clear (Spool *self);

/* Stores the Sectors one after another, and gives the offset of each as a guint64. */
GArray *spool_put (Spool *self, const GPtrArray *sectors, GError **error);

/* Moves `offset` on to the next. The Sector lacks its header's bytes. */
Sector *spool_get (const Spool *self, guint64 *offset, GError **error);
