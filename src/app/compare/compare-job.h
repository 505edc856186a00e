/* A worker's job for the compare window. It shares nothing with the main thread but Sides and the cache of
 * captures. */
#pragma once

#include "app/session/load.h"
#include "lab/compare/compare.h"

enum { SIDE_A, SIDE_B, N_SIDES };

/* What the user has chosen for a side. At most one of the first three is set. */
typedef struct {
  char *path;
  Load *open;           /* holds a copy of the schematic that was open */
  const PartType *part; /* only for A */
  char *title;
  ImportOptions import;
  Side *loaded; /* NULL until a job has made it */
} Source;

void source_clear (Source *self);
bool source_is_chosen (const Source *self);

typedef struct {
  Source sources[N_SIDES];
  char *settings[N_COMPARE_SETTINGS];
  GStrv mapping;
  int corner; /* of a part; -1 for anywhere between the datasheet's */
  CaptureCache *captures;

  Comparison *comparison; /* these two are the yield */
  int failed_side;        /* that could not be loaded, or -1 */
} CompareJob;

/* Copies the sources. The caller fills in the settings, the mapping and the corner. */
CompareJob *compare_job_new (const Source *sources, CaptureCache *captures);
void compare_job_free (CompareJob *self);
bool compare_job_execute (CompareJob *self, GCancellable *cancellable, GError **error);
