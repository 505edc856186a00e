/* Named measurements on a recording, as a schematic's checks describe them. */
#pragma once

#include "base/json-file.h"
#include "sim/netlist.h"
#include "sim/recording.h"

typedef struct Measurement Measurement;

typedef struct {
  bool found; /* false where there was nothing to measure, such as no edge in the range */
  double number;
  char *text; /* instead of a number, for levels, bytes and sectors' text */
} Reading;

/* The keys that a measurement may have. */
#define MEASUREMENT_KEYS "measure", "of", "clock", "edge", "at", "from", "to", "status", "sector", "kind", "part"

/* A measure that needs no other key, where the schematic has one separator and one controller. */
typedef struct {
  const char *name;
  const char *title; /* untranslated */
} PlainMeasure;

/* Ends with a NULL name. */
extern const PlainMeasure plain_measures[];

Measurement *measurement_parse (JsonObject *object, GError **error);
void measurement_free (Measurement *self);

/* The id of the part that it names, or NULL. */
const char *measurement_part (const Measurement *self);

/* Adds the names of the signals that it needs, which it keeps owning, to a set. */
void measurement_list_signals (const Measurement *self, const Netlist *netlist, GHashTable *names);

/* Checks that those were recorded and are of the right kind, and finds its parts. `known` is every name that could
 * have been. */
bool measurement_bind (Measurement *self, const Netlist *netlist, const Recording *recording,
                       const GPtrArray *known, GError **error);

bool measurement_gives_text (const Measurement *self);
bool measurement_is_analog (const Measurement *self);
Unit measurement_unit (const Measurement *self);

/* Puts text that a reading will be compared with in the reading's own spelling. */
char *measurement_normalise (const Measurement *self, const char *text, GError **error);

/* `duration` is how long the run was meant to be. */
Reading measurement_take (const Measurement *self, Recording *recording, SimTime duration);
