/* Writing traces to a file, in the format that its extension names. */
#pragma once

#include "signal/trace.h"

typedef struct {
  const char *name;
  const Trace *trace;
} ExportSignal;

/* Refuses an unknown extension or a missing folder, so that a long run is not wasted. */
bool export_check_path (const char *path, GError **error);

bool export_write (const char *path, const ExportSignal *signals, size_t n_signals, SimTime duration,
                   GError **error);
