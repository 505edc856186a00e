/* How a capture is to be read: what the user has decided instead of leaving it to detection. */
#pragma once

#include "lab/read.h"

/* A choice is one of detection's Topics, or this. */
enum { CHOICE_SEPARATOR = N_TOPICS, N_CHOICES, CHOICE_NONE = -1 };

typedef struct {
  char *path;
  char *title;
  bool is_sample;
  CaptureCache *captures;
  ImportOptions import;
  char *choices[N_CHOICES]; /* NULL for automatic */
  int changed;              /* the choice that sets this apart from the request before it */
  char *setting;            /* of a retry, whose board is wanted instead of the plan's own; may be NULL */
} ReadRequest;

ReadRequest *read_request_new (const char *path, const char *title, CaptureCache *captures);
ReadRequest *read_request_copy (const ReadRequest *self);
void read_request_free (ReadRequest *self);

/* Both give a new request. Blank text makes the choice automatic. */
ReadRequest *read_request_with_choice (const ReadRequest *self, int choice, const char *text);
ReadRequest *read_request_with_setting (const ReadRequest *self, const char *setting);

/* Slow, so it is for a worker. */
ReadPlan *read_request_plan (const ReadRequest *self, GCancellable *cancellable, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ReadRequest, read_request_free)
