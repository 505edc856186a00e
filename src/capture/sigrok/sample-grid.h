/* The even times at which an export is sampled. */
#pragma once

#include "capture/export.h"

/* The lowest rate that keeps every entry at its time, unless the file would then be unwieldy. */
guint64 sample_grid_choose_rate (const Export *content);

/* These are for an export with a rate. An edge goes to the sample nearest to it. */
guint64 sample_grid_nearest (const Export *content, SimTime time);
SimTime sample_grid_time (const Export *content, guint64 index);
guint64 sample_grid_count (const Export *content);

/* Starts at the first entry after the export's start; the other stops at its end. */
void sample_grid_walk (const Export *content, const Trace *trace, TraceIter *iter);
bool sample_grid_next (const Export *content, TraceIter *iter);
