/* A schematic's checks: each compares a measurement with what is expected. */
#pragma once

#include "lab/measure.h"
#include "schematic/document.h"

typedef struct Check Check;

typedef struct {
  char *name;
  bool ok;
  char *detail; /* what was measured and what was expected */
} CheckResult;

/* The Checks under the document's "checks". */
GPtrArray *checks_parse (const Document *document, GError **error);

/* A set of the names of the signals to record, which the checks keep owning. */
GHashTable *checks_signals (const GPtrArray *checks, const Netlist *netlist);

/* Finds the signals, and reads the expected values in their units. Call it before the run. */
bool checks_bind (GPtrArray *checks, const Netlist *netlist, const Recording *recording, GError **error);

/* Adds a CheckResult for each. */
void checks_judge (const GPtrArray *checks, Recording *recording, SimTime duration, GPtrArray *results);
void check_result_free (CheckResult *self);
