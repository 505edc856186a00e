/* The job of simulating a schematic and judging its checks. The window and the command line both use it. */
#pragma once

#include "capture/export.h"
#include "lab/check.h"
#include "lab/find.h"
#include "sim/simulation.h"

typedef enum {
  RECORD_SECTORS, /* the least work that gives sectors, diagnostics and checks */
  RECORD_FINAL,   /* also every net's last level, and the count of transitions */
  RECORD_ALL,     /* also a trace of every net and probe */
} RecordScope;

typedef struct {
  RecordScope scope;
  SimTime duration;       /* 0 for the document's */
  size_t budget;          /* bytes of traces; 0 for the default */
  CaptureCache *captures; /* may be NULL */
  JsonArray *measures;    /* are taken instead of the document's checks; may be NULL */
} RunOptions;

/* Reference counted. */
typedef struct Run Run;

/* Loads the captures, so it can take a while. Keeps nothing of `document`. */
Run *run_new (const Document *document, const RunOptions *options, GCancellable *cancellable, GError **error);
Run *run_ref (Run *self);
void run_unref (Run *self);

/* Simulates to the end, or until cancelled, which it notices within milliseconds. Call it once. */
void run_execute (Run *self, GCancellable *cancellable);

typedef enum { HALT_ENDED, HALT_CANCELLED, HALT_AT_TIME, HALT_MATCHED } HaltReason;

typedef struct {
  HaltReason reason;
  guint query; /* which one matched, and where */
  Match match;
} Halt;

/* Instead of run_execute(), for a run that pauses: simulates on until it ends, is cancelled, reaches `until`, or
 * completes a match of one of the Queries. Unless it has ended, call this again or run_abandon(). */
Halt run_advance (Run *self, SimTime until, const GPtrArray *queries, GCancellable *cancellable);
void run_abandon (Run *self);

/* Any thread may call these three while the run executes. */
Netlist *run_netlist (const Run *self);
Recording *run_recording (const Run *self);
SimTime run_duration (const Run *self);

/* The Checks, bound to their signals. */
const GPtrArray *run_bound_checks (const Run *self);

/* These are for afterwards. A cancelled run has no CheckResults. */
const Simulation *run_simulation (const Run *self);
const GPtrArray *run_checks (const Run *self);

/* Whether it neither oscillated nor failed a check. */
bool run_passed (const Run *self);

/* The warnings of the captures that a recording was made from, as sentences. */
GPtrArray *run_capture_warnings (Recording *recording);

/* Refuses a file that the run reads, such as a capture or a layout. */
bool run_check_not_input (const Run *self, const char *path, GError **error);

/* Writes these Signals as export_write() does, with the range and rate of `extent`. */
bool run_export (const Run *self, const char *path, const GPtrArray *recorded, Export extent, GPtrArray *warnings,
                 GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Run, run_unref)
