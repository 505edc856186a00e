/* An append-only array whose items never move: one thread appends while others read what is published.
 * Each chunk is twice the size of the one before, so an index finds its chunk without a search. */
#pragma once

#include "signal/trace-budget.h"

#include <stdatomic.h>

enum { STABLE_FIRST_BITS = 4, STABLE_CHUNKS = 30 };

/* All zeros is an empty array. */
typedef struct {
  atomic_size_t length;
  char *next; /* the free part of the last chunk */
  char *end;
  char *chunks[STABLE_CHUNKS];
} StableArray;

void stable_array_clear (StableArray *self);
bool stable_array_grow (StableArray *self, size_t item_size, TraceBudget *budget);

static inline size_t
stable_array_length (const StableArray *self)
{
  return atomic_load_explicit ((atomic_size_t *) &self->length, memory_order_acquire);
}

static inline const void *
stable_array_at (const StableArray *self, size_t item_size, size_t index)
{
  size_t place = index + (1 << STABLE_FIRST_BITS);
  int top_bit = 63 - __builtin_clzll (place);
  return self->chunks[top_bit - STABLE_FIRST_BITS] + (place - ((size_t) 1 << top_bit)) * item_size;
}

/* Room for the next item, or NULL once the budget is spent. Fill it, then publish it. */
static inline void *
stable_array_reserve (StableArray *self, size_t item_size, TraceBudget *budget)
{
  return self->next != self->end || stable_array_grow (self, item_size, budget) ? self->next : NULL;
}

static inline void
stable_array_publish (StableArray *self, size_t item_size)
{
  self->next += item_size;
  atomic_store_explicit (&self->length, atomic_load_explicit (&self->length, memory_order_relaxed) + 1,
                         memory_order_release);
}

#define STABLE_AT(array, Type, index) (*(const Type *) stable_array_at (array, sizeof (Type), index))
