/* Writing a capture in another format. */
#pragma once

#include "capture/capture.h"

typedef struct {
  const char *const *channels; /* names, ending with NULL; NULL for all */
  bool as_logic;               /* analog channels go through their thresholds */
  guint64 samplerate;          /* of a .sr; 0 for the capture's own, or else one that keeps its edges */
} Conversion;

/* Adds a sentence to `warnings` for each thing that the format cannot keep. */
bool convert_capture (const Capture *capture, const Conversion *conversion, const char *path, GPtrArray *warnings,
                      GError **error);
