/* Reading a capture again with what a real board could change, for the sectors that failed. */
#pragma once

#include "lab/read.h"

/* Called, in the retrying thread, before each setting is tried. */
typedef void (*RetryProgress) (guint n_tried, guint n_settings, void *data);

/* Whether a pass failed or is missing among these Sectors. */
bool retry_is_needed (const ReadPlan *plan, const GPtrArray *sectors);

/* Copies of `sectors`, still one for each pass and in time order, where those that a setting read better have been
 * replaced or added, and name it. It stops once nothing is left to gain, or when cancelled. The plan needs no board
 * of its own any more, but `captures` must be the cache that it was made with. Fails only if the capture's file has
 * changed. `n_threads` is 0 for all cores. */
GPtrArray *retry_sectors (const ReadPlan *plan, const GPtrArray *sectors, CaptureCache *captures, guint n_threads,
                          RetryProgress progress, void *data, GCancellable *cancellable, GError **error);

/* A Sector's `setting` in words, and as a board that can be opened. */
const char *retry_setting_label (const char *setting);
Document *retry_setting_board (const ReadPlan *plan, const char *name, GError **error);
