/* Keeps loaded captures, so that running again does not read them again. Reference counted and thread safe. */
#pragma once

#include "capture/capture.h"

typedef struct CaptureCache CaptureCache;

CaptureCache *capture_cache_new (void);
CaptureCache *capture_cache_ref (CaptureCache *self);
void capture_cache_unref (CaptureCache *self);

/* A new reference. A file that has changed on disk is loaded again. `self` and `options` may be NULL. */
Capture *capture_cache_load (CaptureCache *self, const char *path, const ImportOptions *options,
                             GCancellable *cancellable, GError **error);

/* How much has been read of the file that was last asked for. */
double capture_cache_progress (const CaptureCache *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (CaptureCache, capture_cache_unref)
