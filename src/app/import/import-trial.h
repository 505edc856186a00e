/* One try at reading a capture with the options that the import dialog holds. A worker's job. */
#pragma once

#include "capture/capture-cache.h"
#include "paint/wave/capture-preview.h"

typedef struct {
  char *path;
  ImportOptions options;
  CaptureCache *captures;
  guint channel; /* to preview */

  GError *error;           /* the rest is the yield; NULL if the options will do */
  CapturePreview *preview; /* with an error too, as near as it can be had; may be NULL */
  bool guesses_rate;       /* the preview is at STAND_IN_RATE */
  char *head;              /* without a preview, the file's start as text or in hex */
} ImportTrial;

#define STAND_IN_RATE "1 MHz"

ImportTrial *import_trial_new (const char *path, const ImportOptions *options, CaptureCache *captures,
                               guint channel);
void import_trial_free (ImportTrial *self);
void import_trial_execute (ImportTrial *self, GCancellable *cancellable);
