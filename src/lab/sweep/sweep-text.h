/* A sweep's results in words, and as CSV. */
#pragma once

#include "lab/sweep/sweep.h"

/* As in CSV and JSON, by SweepVerdict. */
extern const char *const sweep_verdict_names[];

/* Such as "41.2 ns (39.8 ns to 42 ns)". */
char *sweep_text_value (const Sweep *self, guint x, guint y, guint measure);

/* Such as "pass", or "2 of 4 pass". Empty where nothing failed and nothing is expected. */
char *sweep_text_verdict (const Sweep *self, guint x, guint y);

/* Such as "at least 38 ns"; NULL for a measure with no limits. */
char *sweep_text_limits (const SweepMeasure *measure);

/* Several lines: the parameters, every measure, and the reason for a miss or a failure. In a sweep of seeds alone
 * they are about the trial, and otherwise about its point. */
char *sweep_text_point (const Sweep *self, SweepTrial trial);

/* Such as "84 runs: 60 passed, 20 missed, 4 failed." */
char *sweep_text_tally (const Sweep *self);

/* How many trials have each SweepVerdict. */
void sweep_tally (const Sweep *self, guint counts[SWEEP_FAILED + 1]);

/* A row for each trial that is done, with numbers in base units. */
bool sweep_write_csv (const Sweep *self, const char *path, GError **error);
