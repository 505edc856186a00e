/* A loaded capture file. Immutable and reference counted, so runs and threads share it. */
#pragma once

#include "signal/trace.h"

#include <gio/gio.h>

typedef enum { CHANNEL_LOGIC, CHANNEL_BUS, CHANNEL_ANALOG } ChannelKind;

typedef struct {
  char *name; /* UTF-8 and unique in its capture; for VCD, the dotted path */
  ChannelKind kind;
  Trace *trace;    /* NULL for a bus; aliases share one. A logic trace starts at time 0. */
  GPtrArray *bits; /* of a bus: logic Channels named like "top.count[7]", most significant first */
} Channel;

typedef struct {
  char *path;
  guint64 samplerate; /* 0 where the format has none */
  SimTime duration;
  GPtrArray *channels; /* Channel */
  GPtrArray *warnings; /* sentences for the user, such as what a spent memory budget left out */
} Capture;

/* Finds the kind of file from its content. The errors name the file. */
Capture *capture_load (const char *path, GCancellable *cancellable, GError **error);

/* The same within `budget`, not the default one. What did not fit is named in the warnings. */
Capture *capture_load_within (const char *path, TraceBudget *budget, GCancellable *cancellable, GError **error);

Capture *capture_ref (Capture *self);
void capture_unref (Capture *self);

/* Finds a channel or a bus's bit by its whole name, or by the end of its dotted path where that is unique.
 * An exact match of letter case wins. */
const Channel *capture_find_channel (const Capture *self, const char *name, GError **error);

/* SimTimes: a logic channel's changes between 0 and 1, a bus's changes of value, or an analog channel's crossings
 * halfway between its two levels. */
GArray *channel_edges (const Channel *self);

/* An analog channel as logic, switching at those crossings. A logic channel gives its own trace, and a bus NULL.
 * A new reference. */
Trace *channel_as_logic (const Channel *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Capture, capture_unref)
