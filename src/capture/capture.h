/* A loaded capture file. Immutable and reference counted, so runs and threads share it. */
#pragma once

#include "base/progress.h"
#include "capture/import-options.h"
#include "capture/threshold.h"

#include <gio/gio.h>

typedef enum { CHANNEL_LOGIC, CHANNEL_BUS, CHANNEL_ANALOG } ChannelKind;

typedef struct {
  char *name; /* UTF-8 and unique in its capture; for VCD, the dotted path */
  ChannelKind kind;
  Trace *trace;    /* NULL for a bus; aliases share one. A logic trace starts at time 0. */
  GPtrArray *bits; /* of a bus: logic Channels named like "top.count[7]", most significant first */

  /* How an analog channel becomes logic. What was not given is found from the signal. */
  bool has_threshold, has_hysteresis;
  double threshold, hysteresis;
  SimTime glitch;
} Channel;

typedef struct {
  char *path;
  ImportOptions options; /* that it was read with */
  CaptureFormat format;
  guint64 samplerate; /* 0 where the format has none */
  SimTime duration;
  GPtrArray *channels; /* Channel */
  GPtrArray *warnings; /* sentences for the user, such as what a spent memory budget left out */
} Capture;

/* Any of these may be NULL. */
typedef struct {
  const ImportOptions *options;
  TraceBudget *budget; /* instead of the default one; what did not fit is named in the warnings */
  GCancellable *cancellable;
  Progress *progress;
} ImportRequest;

/* Finds the kind of file from its content. The errors name the file, and an ambiguous one gives an IMPORT_QUESTION.
 */
Capture *capture_import (const char *path, const ImportRequest *request, GError **error);

/* With no channels yet. `options` may be NULL. */
Capture *capture_new (const char *path, const ImportOptions *options);

Capture *capture_ref (Capture *self);
void capture_unref (Capture *self);

/* Finds a channel or a bus's bit by its whole name, or by the end of its dotted path where that is unique.
 * An exact match of letter case wins. */
const Channel *capture_find_channel (const Capture *self, const char *name, GError **error);

/* Where an analog channel switches: as the user gave it, or halfway between its two levels. */
Threshold channel_threshold (const Channel *self);

/* SimTimes: a logic channel's changes between 0 and 1, a bus's changes of value, or an analog channel's crossings
 * of its threshold. */
GArray *channel_edges (const Channel *self);
size_t channel_count_edges (const Channel *self);

/* An analog channel as logic, switching at those crossings. A logic channel gives its own trace, and a bus NULL.
 * A new reference. */
Trace *channel_as_logic (const Channel *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Capture, capture_unref)
