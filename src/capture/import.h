/* What the readers of all formats share: the capture that they fill, and the limits that they keep to.
 * A reader's errors say what is wrong and where in the file; capture_import() adds the file's name. */
#pragma once

#include "capture/capture.h"
#include "capture/file-head.h"

enum { IMPORT_MOST_SIGNALS = 100000 };

typedef struct {
  Capture *capture;
  const ImportOptions *options; /* checked */
  const char *path;             /* for libraries: UTF-8, and leads to the stream's file */
  guint64 size;                 /* of that file */
  TraceBudget *budget;
  GCancellable *cancellable;
  Progress *progress;
  bool skipped_value;                    /* one that is not a finite number */
  bool passed_over[FIRST_IMPORT_CHANGE]; /* options that this file had no need of, whether given or not */
} Import;

/* Takes a reference to `trace`, which is NULL for a bus. A name that is not UTF-8 is read as Windows-1252. */
Channel *import_add_channel (Import *self, const char *name, Trace *trace);
void import_add_bit (Channel *bus, gint64 number, Trace *trace);

/* False once the budget is spent. Leaves out a value that is not a finite number. */
bool import_append_value (Import *self, Trace *trace, SimTime time, double value);

void import_warn (Import *self, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Ends the capture where the budget ran out, and says so. */
void import_stop_at (Import *self, SimTime time);

/* Makes the names unique, and warns of what was changed or skipped. */
void import_finish (Import *self);

void channel_free (void *channel);
