#include "capture/capture-cache.h"

#include "capture/conditioning.h"
#include "capture/file-status.h"

#include <glib/gstdio.h>
#include <string.h>

/* Captures are large, so those used longest ago are let go. */
enum { MOST_KEPT = 8 };

typedef struct {
  Capture *capture;
  GStatBuf status; /* from before the load, so that a change during it is noticed too */
} Entry;

typedef struct {
  const char *path;
  const ImportOptions *options;
  const GStatBuf *status;
} Key;

struct CaptureCache {
  GMutex lock;
  GQueue entries; /* the latest used first */
  Progress progress;
};

static void
entry_free (void *data)
{
  Entry *entry = data;

  capture_unref (entry->capture);
  g_free (entry);
}

CaptureCache *
capture_cache_new (void)
{
  CaptureCache *self = g_atomic_rc_box_new0 (CaptureCache);

  g_mutex_init (&self->lock);
  return self;
}

CaptureCache *
capture_cache_ref (CaptureCache *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
capture_cache_clear (void *data)
{
  CaptureCache *self = data;

  g_queue_clear_full (&self->entries, entry_free);
  g_mutex_clear (&self->lock);
}

void
capture_cache_unref (CaptureCache *self)
{
  g_atomic_rc_box_release_full (self, capture_cache_clear);
}

/* A pipe cannot be read twice, so what it gave stands for it under any name. */
static bool
is_same_pipe (const GStatBuf *a, const GStatBuf *b)
{
  return S_ISFIFO (a->st_mode) && a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static int
compare_key (const void *item, const void *data)
{
  const Entry *entry = item;
  const Key *key = data;

  return (strcmp (entry->capture->path, key->path) != 0 && !is_same_pipe (&entry->status, key->status))
         || !import_options_equal (&entry->capture->options, key->options);
}

static Capture *
recall (CaptureCache *self, const Key *key)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  GList *link = g_queue_find_custom (&self->entries, key, compare_key);
  if (link == NULL)
    return NULL;

  Entry *entry = link->data;
  g_queue_delete_link (&self->entries, link);
  if (!is_same_pipe (&entry->status, key->status) && !file_is_unchanged (&entry->status, key->status)) {
    entry_free (entry);
    return NULL;
  }
  g_queue_push_head (&self->entries, entry);
  return capture_ref (entry->capture);
}

static void
remember (CaptureCache *self, Capture *capture, const GStatBuf *status)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  /* Another thread may have loaded the same file meanwhile. */
  if (g_queue_find_custom (&self->entries, &(Key){ capture->path, &capture->options, status }, compare_key) != NULL)
    return;

  Entry *entry = g_new (Entry, 1);
  *entry = (Entry){ capture_ref (capture), *status };
  g_queue_push_head (&self->entries, entry);
  if (self->entries.length > MOST_KEPT)
    entry_free (g_queue_pop_tail (&self->entries));
}

static Capture *
load_unchanged (CaptureCache *self, const char *path, const ImportOptions *options, const GStatBuf *status,
                GCancellable *cancellable, GError **error)
{
  g_auto (ImportOptions) reading = { 0 };

  import_options_copy_unchanged (&reading, options);

  Capture *capture = recall (self, &(Key){ path, &reading, status });
  if (capture != NULL)
    return capture;
  capture = capture_import (path, &(ImportRequest){ &reading, NULL, cancellable, &self->progress }, error);
  progress_set (&self->progress, 1);
  if (capture != NULL)
    remember (self, capture, status);
  return capture;
}

Capture *
capture_cache_load (CaptureCache *self, const char *path, const ImportOptions *options, GCancellable *cancellable,
                    GError **error)
{
  GStatBuf status;

  if (self == NULL || g_stat (path, &status) != 0)
    return capture_import (path, &(ImportRequest){ .options = options, .cancellable = cancellable }, error);

  Capture *capture = recall (self, &(Key){ path, options, &status });
  if (capture != NULL || !import_options_check (options, error))
    return capture;

  /* The file as it is stays too, so that trying another threshold does not read it again. */
  g_autoptr (Capture) unchanged = load_unchanged (self, path, options, &status, cancellable, error);
  capture = unchanged != NULL ? capture_condition (unchanged, options, cancellable, error) : NULL;
  if (capture != NULL)
    remember (self, capture, &status);
  return capture;
}

double
capture_cache_progress (const CaptureCache *self)
{
  return progress_get (&self->progress);
}
