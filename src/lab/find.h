/* Finding what a query asks for, in a recording that is whole or still growing. */
#pragma once

#include "lab/query.h"

#include <gio/gio.h>

typedef struct {
  SimTime from, to;     /* equal for an instant */
  const Signal *signal; /* where to see it; may be NULL */
} Match;

/* The first match that starts after `time`, or the last that starts before it. False also when cancelled. */
bool find_next (const Query *query, SimTime time, GCancellable *cancellable, Match *match);
bool find_previous (const Query *query, SimTime time, GCancellable *cancellable, Match *match);

/* Follows a run from `now` on, for the thread that simulates it. It borrows the query. */
typedef struct Lookout Lookout;

Lookout *lookout_new (const Query *query, SimTime now);
void lookout_free (Lookout *self);

/* Whether a match has been completed since the last call. Quick where nothing that it follows has changed. */
bool lookout_sees (Lookout *self, SimTime now, Match *match);
