/* Records from a live device into a sigrok session. */
#pragma once

#include "base/progress.h"
#include "capture/sigrok/devices.h"
#include "signal/sim-time.h"

#include <stdatomic.h>

typedef struct {
  const Device *device;
  const char *const *channels; /* their names, ending with NULL; NULL for the device's usual ones */
  guint64 rate;                /* 0 for the device's own */
  SimTime length;
  const char *path;

  /* Any of these may be NULL. Cancelling keeps nothing, and stopping keeps what has come. */
  GCancellable *cancellable;
  const atomic_bool *stop;
  Progress *progress; /* of the recording; 1 while the file is written */
} Acquisition;

typedef struct {
  guint64 rate, count;
  SimTime duration;
  char *warning; /* NULL unless the device gave less than was asked for */
} Acquired;

/* Finds what is wrong without touching the device. */
bool acquisition_check (const Acquisition *self, GError **error);

/* How many samples of each channel that is. */
guint64 acquisition_count (const Acquisition *self);

/* A failure leaves an older file whole. */
bool acquisition_run (const Acquisition *self, Acquired *result, GError **error);

void acquired_clear (Acquired *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Acquired, acquired_clear)
