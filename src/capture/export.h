/* Writing traces to a file, in the format that its extension names. */
#pragma once

#include "signal/trace.h"

typedef struct {
  const char *name;
  const Trace *trace;
} ExportSignal;

/* What the writer of a format is given. */
typedef struct {
  const ExportSignal *signals;
  size_t n_signals;
  SimTime duration;
} Export;

/* Refuses an unknown extension or a missing folder, so that a long run is not wasted. */
bool export_check_path (const char *path, GError **error);

/* Writes the time from 0 to `duration`. A failure leaves an older file whole. */
bool export_write (const char *path, const ExportSignal *signals, size_t n_signals, SimTime duration,
                   GError **error);
