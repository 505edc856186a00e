/* Writing traces to a file, in the format that its extension names. */
#pragma once

#include "signal/trace.h"

typedef struct {
  const char *name;
  const Trace *trace;
  size_t bus_width; /* of the bus that starts here, whose bits are named like "count[7]"; otherwise 0 */
} ExportSignal;

/* What the writer of a format is given. */
typedef struct {
  const ExportSignal *signals;
  size_t n_signals;
  SimTime from, to;
  guint64 samplerate; /* for .sr; 0 chooses the lowest that keeps every edge exact, where that is practical */
} Export;

/* Refuses an unknown extension or a missing folder, so that a long run is not wasted. */
bool export_check_path (const char *path, GError **error);

/* Whether the format that the name calls for has a sample rate. */
bool export_is_sampled (const char *path);

/* Writes the time from `from` to `to`, both included, starting with every level and value as it then stands. Times
 * stay those of the run, except in a .sr, which starts at 0. A failure leaves an older file whole. Success adds a
 * sentence to `warnings`, which may be NULL and frees with g_free(), for each thing that the format cannot keep. */
bool export_write (const char *path, const Export *export, GPtrArray *warnings, GError **error);

/* For writers. False before an analog trace's first entry, and between points, which hold no value. */
bool export_value_at (const Trace *trace, SimTime time, float *value);
