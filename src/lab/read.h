/* The job of reading a capture: chooses a board and fills it in. Running the board gives the sectors. */
#pragma once

#include "lab/board.h"

typedef struct {
  DetectOptions detect;
  const char *separator;       /* NULL to have it chosen */
  CaptureCache *captures;      /* give the same cache to the run */
  const ImportOptions *import; /* may be NULL */
} ReadOptions;

typedef struct {
  Capture *capture;
  Detection *detection;
  Document *board;   /* NULL if the capture holds no signal that a board can read */
  Layout *layout;    /* the detection's; it and the next two are NULL without a board */
  char *layout_text; /* what the board's parts are given: a name, a path or a whole layout */
  const char *separator;
} ReadPlan;

ReadPlan *read_plan_new (const char *capture_path, const ReadOptions *options, GCancellable *cancellable,
                         GError **error);
void read_plan_free (ReadPlan *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ReadPlan, read_plan_free)
