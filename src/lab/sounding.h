/* Measures a chip's filter as a bench would: in a copy of the circuit, a brief pulse takes the place of whatever
 * fed the filter, and what comes out is kept. The registers, the clock and every other part act as they do in a
 * run. */
#pragma once

#include "sim/netlist.h"

/* How long one measurement takes. */
#define SOUNDING_TIME US (6)

typedef struct {
  SimTime at;   /* when it ended */
  double step;  /* seconds between samples */
  double width; /* the deviation, in samples, of the bell-shaped pulse that went in */
  GArray *echo; /* float: what came out, for a pulse of height 1 */
  bool steady;  /* a second pulse gave the same */
} Sounding;

typedef struct {
  double hertz, gain, delay; /* a ratio, and the group delay in seconds */
} ResponsePoint;

/* The first part with a filter, or NULL. `netlist` may be NULL. */
const PartConfig *sounding_find_filter (const Netlist *netlist);

/* One Sounding for each of `ends`, which are at least SOUNDING_TIME from 0 and from one another, in order. Gives
 * NULL, with no error, if cancelled. */
GArray *soundings_take (const Netlist *netlist, const PartConfig *filter, const SimTime *ends, guint n_ends,
                        GCancellable *cancellable, GError **error);

ResponsePoint sounding_response (const Sounding *self, double hertz);
