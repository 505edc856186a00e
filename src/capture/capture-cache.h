/* Keeps loaded captures, so that running again does not read them again. Reference counted and thread safe. */
#pragma once

#include "capture/capture.h"

typedef struct CaptureCache CaptureCache;

CaptureCache *capture_cache_new (void);
CaptureCache *capture_cache_ref (CaptureCache *self);
void capture_cache_unref (CaptureCache *self);

/* A new reference. A file that has changed on disk is loaded again. `self` may be NULL. */
Capture *capture_cache_load (CaptureCache *self, const char *path, GCancellable *cancellable, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (CaptureCache, capture_cache_unref)
