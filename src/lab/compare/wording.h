/* A comparison's results in plain words, for compare.c. */
#pragma once

#include "lab/compare/align.h"
#include "lab/compare/compare.h"

/* `tolerance` is without the corners' share, which the terms include. */
char *wording_summary (const ComparedSignal *signal, const Terms *terms, SimTime tolerance);

char *wording_unpaired (const Side *side, const GPtrArray *names);

/* Fills in the headline and the basis, and adds the notes that follow from the results. */
void wording_conclude (Comparison *comparison, const Side *a, const Side *b, Alignment alignment);
