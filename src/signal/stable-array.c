#include "signal/stable-array.h"

void
stable_array_clear (StableArray *self)
{
  for (size_t i = 0; i < STABLE_CHUNKS; i++)
    g_free (self->chunks[i]);
}

bool
stable_array_grow (StableArray *self, size_t item_size, TraceBudget *budget)
{
  size_t chunk = 0;
  while (chunk < STABLE_CHUNKS && self->chunks[chunk] != NULL)
    chunk++;

  size_t bytes = item_size << (chunk + STABLE_FIRST_BITS);
  if (chunk == STABLE_CHUNKS || (budget != NULL && !trace_budget_take (budget, bytes)))
    return false;
  self->next = self->chunks[chunk] = g_malloc (bytes);
  self->end = self->next + bytes;
  return true;
}
