/* Asks what an ambiguous capture does not say, and takes the changes that the user wants, with a preview. */
#pragma once

#include "capture/capture-cache.h"

#include <adwaita.h>

typedef struct {
  const char *path;
  const ImportOptions *options; /* to start from */
  CaptureCache *captures;
  const char *accept_label;
} ImportSubject;

/* Gets options with which the file has been read. */
typedef void (*ImportHandler) (void *data, const ImportOptions *options);

/* The handler is not called if the user gives up or the parent closes. `data` is freed either way. */
void import_dialog_open (GtkWindow *parent, const ImportSubject *subject, ImportHandler handler, void *data,
                         GDestroyNotify free_data);
