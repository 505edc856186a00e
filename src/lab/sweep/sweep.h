/* The job of running a schematic over one or two parameters and over seeds, and measuring each run.
 *
 *   {"name": "Capture range", "x": {"of": "DISK.speed-error", "from": "-8%", "to": "8%", "points": 17},
 *    "seeds": 4, "measures": [{"measure": "sector-count", "at-least": 2}]}
 *
 * A point is one value of each parameter, and has a trial for each seed. */
#pragma once

#include "lab/run.h"
#include "lab/sweep/sweep-axis.h"

enum { SWEEP_MOST_TRIALS = 100000, SWEEP_MOST_SEEDS = 1000, SWEEP_MOST_MEASURES = 8 };

/* From best to worst. */
typedef enum {
  SWEEP_WAITING,
  SWEEP_PASSED, /* measured, and as expected if anything is */
  SWEEP_MISSED, /* measured, but not as expected */
  SWEEP_FAILED, /* not measured */
} SweepVerdict;

typedef struct {
  SweepVerdict verdict;
  double number; /* for a measure that gives text, 1 if that is as expected and otherwise 0 */
  char *reason;  /* why it missed or failed */
} SweepReading;

typedef struct {
  char *name;
  char *kind;       /* its "measure"; NULL for the count of checks that pass */
  CheckTerms terms; /* complete once the sweep is prepared */
} SweepMeasure;

/* Reference counted. Any thread may read it, and its results, while it runs. */
typedef struct {
  char *name;
  char *description; /* may be NULL */
  SweepAxis x, y;
  guint n_seeds; /* with 1, the parts keep their own */
  guint n_measures;
  SweepMeasure measures[SWEEP_MOST_MEASURES];
  bool is_log; /* the measured axis */
  guint n_trials;

  /* Private. */
  Document *document;
  JsonObject *stored;
  JsonArray *measure_list; /* NULL to count the document's checks that pass */
  GPtrArray *seeded;       /* the ids of the parts that have a seed */
  CaptureCache *captures;
  SweepReading **readings; /* by trial, and NULL until it is done */
  guint n_done;
} Sweep;

typedef struct {
  guint x, y, seed;
} SweepTrial;

/* Keeps nothing of `stored` or `document`. `captures` may be NULL. */
Sweep *sweep_new (JsonObject *stored, const Document *document, CaptureCache *captures, GError **error);
Sweep *sweep_ref (Sweep *self);
void sweep_unref (Sweep *self);

/* Finds the measures' signals and units, in the schematic as it stands. It loads the captures, so it can take a
 * while, and no other thread may read the sweep meanwhile. Gives a run that has not begun. */
Run *sweep_prepare (Sweep *self, GCancellable *cancellable, GError **error);

/* Runs the trials that are not done yet, until cancelled. `n_threads` is 0 for one on each core. */
void sweep_execute (Sweep *self, guint n_threads, GCancellable *cancellable);

guint sweep_count_done (const Sweep *self);

/* They count through the seeds, then x, then y. */
SweepTrial sweep_trial_at (const Sweep *self, guint index);

/* One for each measure, or NULL if the trial is not done. */
const SweepReading *sweep_readings (const Sweep *self, SweepTrial trial);

/* The first of those with the worst verdict. */
const SweepReading *sweep_worst_reading (const Sweep *self, const SweepReading *readings);

enum { SWEEP_ALL_MEASURES = -1 };

/* One measure at one point, over the seeds that are done. */
typedef struct {
  SweepVerdict verdict; /* the worst */
  guint n_done, n_passed, n_failed;
  double mean, min, max; /* NAN if nothing was measured, and for SWEEP_ALL_MEASURES */
  guint seed;            /* the first with that verdict */
  const char *reason;    /* of that seed; may be NULL */
} SweepSummary;

SweepSummary sweep_summarise (const Sweep *self, guint x, guint y, int measure);
SweepSummary sweep_summarise_trial (const Sweep *self, SweepTrial trial, int measure);

/* Whether any measure expects something, so that points can pass or miss. */
bool sweep_expects (const Sweep *self);

typedef struct {
  const char *id, *param;
  char *text;
} SweepSetting;

/* The SweepSettings that turn the schematic into a trial's. They last no longer than the sweep. */
GArray *sweep_settings (const Sweep *self, SweepTrial trial);
void sweep_apply (const Sweep *self, SweepTrial trial, Document *document);

/* A text that is the same for two schematics if the sweep would give the same on both. */
char *sweep_basis (const Sweep *self, const Document *document);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Sweep, sweep_unref)
