/* A worker's job for a session: open something, or make a run of what is open. It shares nothing with the main
 * thread but the cache of captures. */
#pragma once

#include "app/session/contents.h"
#include "schematic/edit/editor.h"

typedef struct {
  bool opens;
  SourceKind kind; /* these two say what to open, unless `request` or `step` does */
  char *name;
  ReadRequest *request;
  const LessonStep *step; /* with a reference to its lesson */
  bool afresh;
  Document *document; /* to run */
  CaptureCache *captures;
  bool starts_unseen; /* the worker goes on to simulate, for a moment */

  Contents *contents; /* the rest is the yield, to be taken over */
  Editor *editor;
  Run *run;
  bool has_ended; /* that run, within the moment */
  char *refusal;  /* why what was opened cannot run */
} Load;

Load *load_new_open (SourceKind kind, const char *name);
Load *load_new_request (ReadRequest *request);
Load *load_new_step (const LessonStep *step, bool afresh);
Load *load_new_run (const Document *document, CaptureCache *captures);
void load_free (Load *self);

bool load_execute (Load *self, GCancellable *cancellable, GError **error);
