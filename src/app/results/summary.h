/* A run's results in a few words. */
#pragma once

#include "app/session/session.h"
#include "lab/tally.h"

typedef enum { VERDICT_NEUTRAL, VERDICT_GOOD, VERDICT_WARNING, VERDICT_BAD } Verdict;

typedef struct {
  Verdict verdict;
  char *headline; /* such as "17 good sectors" */
  char *details;  /* a line for each further fact; may be empty */
} Summary;

Summary summary_make (const Contents *contents, const Results *results);
void summary_clear (Summary *self);

/* NULL unless the run has read the whole of the capture that was opened, in its layout. */
Tally *summary_tally (const Contents *contents, const Results *results);

/* Whether the run is over, or no board could make one, and not one sector's data was read. */
bool summary_has_no_data (const Results *results);

/* How the plan reads its capture, in a line; NULL if it has no board. */
char *summary_plan (const ReadPlan *plan);

/* A paragraph for each; empty if there are none. */
char *summary_warnings (const ReadPlan *plan);

/* How far the run has come. */
char *summary_progress (const Contents *contents, const Results *results);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Summary, summary_clear)
