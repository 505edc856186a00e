/* What a waveform view shows when a document opens. */
#pragma once

#include "paint/wave-row.h"
#include "paint/wave-viewport.h"

#include <json-glib/json-glib.h>

/* `view` is the value of the document's "view" key, or NULL. A view is only a convenience, so whatever in it is
 * unknown or malformed is skipped and never keeps a document from opening. */
GPtrArray *wave_setup_rows (JsonNode *view, const Recording *recording);
WaveViewport wave_setup_viewport (JsonNode *view, SimTime duration);

/* The rows for a later run. If the old ones are still just as the old view set them up, the new view sets them up,
 * so that they follow the circuit; otherwise they are the user's choice, and stay as far as their signals do. */
GPtrArray *wave_setup_rows_again (const GPtrArray *old_rows, JsonNode *old_view, const Recording *old_recording,
                                  JsonNode *view, const Recording *recording);

/* A capture as if it were a finished run, with its channels as signals, and a view that shows its buses as such. */
Recording *wave_setup_capture (const Capture *capture, JsonNode **view);
