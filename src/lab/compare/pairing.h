/* Which signal of side B goes with each of side A. */
#pragma once

#include "lab/compare/side.h"

typedef enum { TIE_NONE, TIE_LOW, TIE_HIGH } Tie;

/* As in a mapping, by Tie. */
extern const char *const tie_names[];

typedef struct {
  const SideSignal *partner; /* may be NULL */
  Tie tie;                   /* of a bench's input that has no partner */
} Pairing;

/* A Pairing for each of A's signals. `mapping`, which may be NULL, holds texts of the form "A=B" that go before
 * what the names suggest; "A=" leaves a signal out. Sentences about doubtful names are added to `notes`. */
GArray *pairing_find (const Side *a, const Side *b, const char *const *mapping, GPtrArray *notes, GError **error);
