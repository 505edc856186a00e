/* A schematic's checks: each compares a measurement with what is expected. */
#pragma once

#include "lab/measure.h"
#include "schematic/document.h"

typedef struct Check Check;

typedef struct {
  char *name;
  bool ok;
  char *detail; /* what was measured and what was expected */
  bool found;   /* false where there was nothing to measure */
  double number;
} CheckResult;

/* What a Check reads, and what it expects. */
typedef struct {
  Unit unit;
  bool gives_text;
  bool expects;
  double lowest, highest; /* infinite where there is no limit */
} CheckTerms;

/* The Checks under the document's "checks". */
GPtrArray *checks_parse (const Document *document, GError **error);

/* Checks that need not expect anything, as a sweep's "measures". */
GPtrArray *checks_parse_measures (const Document *document, JsonArray *list, GError **error);

/* A "measure" as it is shown. */
const char *check_kind_title (const char *kind);
const char *check_name (const Check *self);

/* The unit and the limits are known only after checks_bind(). */
CheckTerms check_terms (const Check *self);

/* A set of the names of the signals to record, which the checks keep owning. */
GHashTable *checks_signals (const GPtrArray *checks, const Netlist *netlist);

/* Finds the signals, and reads the expected values in their units. Call it before the run. */
bool checks_bind (GPtrArray *checks, const Netlist *netlist, const Recording *recording, GError **error);

/* Adds a CheckResult for each. */
void checks_judge (const GPtrArray *checks, Recording *recording, SimTime duration, GPtrArray *results);
void check_result_free (CheckResult *self);
