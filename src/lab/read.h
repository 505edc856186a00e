/* The job of reading a capture: chooses a board and fills it in. Running the board gives the sectors. */
#pragma once

#include "coding/layout.h"
#include "schematic/document.h"

/* Whatever is NULL is chosen from the capture. */
typedef struct {
  const char *channel;
  const char *layout; /* a shipped layout's name, or a file */
  const char *separator;
  CaptureCache *captures; /* give the same cache to the run */
} ReadOptions;

typedef struct {
  Capture *capture;
  Document *board; /* NULL if the capture holds no signal that a board can read */
  Layout *layout;  /* this and the next two are NULL without a board */
  char *channel;
  const char *separator;
  char *finding; /* for the user: what was chosen, or why nothing was */
} ReadPlan;

ReadPlan *read_plan_new (const char *capture_path, const ReadOptions *options, GCancellable *cancellable,
                         GError **error);
void read_plan_free (ReadPlan *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ReadPlan, read_plan_free)
