/* Between a waveform view and the value of a document's "view" key, which may be NULL. A view is only a
 * convenience, so whatever in it is unknown or malformed is skipped and never keeps a document from opening. */
#pragma once

#include "paint/wave/wave-layout.h"
#include "paint/wave/wave-list.h"

/* As in the file, by Radix and by a look's hue. Each ends with NULL. */
extern const char *const wave_radix_names[];
extern const char *const wave_hue_names[];

/* With the usual rows if the view has none that the run can show. It follows `old`, unless that is NULL. */
WaveList *wave_setup_list (JsonNode *view, Recording *recording, const WaveList *old);
GPtrArray *wave_setup_rows (JsonNode *view, const Recording *recording);

WaveViewport wave_setup_viewport (JsonNode *view, SimTime duration);
void wave_setup_cursors (JsonNode *view, SimTime duration, SimTime *first, SimTime *second);

/* WaveMarkers, as from wave_marker_list_new(). */
GArray *wave_setup_markers (JsonNode *view);

/* Each gives a new view, in which all else is as it was. A NULL list asks for the usual rows. The place is the
 * scene's zoom and cursors. */
JsonNode *wave_setup_with_rows (JsonNode *view, const WaveList *list);
JsonNode *wave_setup_with_markers (JsonNode *view, const GArray *markers);
JsonNode *wave_setup_with_place (JsonNode *view, const WaveScene *scene, SimTime duration);

/* A capture as if it were a finished run, with its channels as signals, and a view that shows its buses as such. */
Recording *wave_setup_capture (const Capture *capture, JsonNode **view);
