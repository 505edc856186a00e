/* The logic-analyser view of a run.
 *
 * Signals:
 *   selected  (Signal pointer) the user picked a row; NULL for a bus */
#pragma once

#include "app/session/session.h"
#include "lab/tally.h"

#include <adwaita.h>

#define APP_TYPE_WAVE_VIEW (app_wave_view_get_type ())
G_DECLARE_FINAL_TYPE (AppWaveView, app_wave_view, APP, WAVE_VIEW, AdwBin)

/* Call it once. The view shows the timeline's cursors, moves them, and goes to what is sought there. */
void app_wave_view_attach (AppWaveView *self, AppTimeline *timeline);

/* Call it once, too. The rows, the markers, the zoom and the cursors are kept in the session's document, and the
 * actions "export-waves" and "export-signals" are added. */
void app_wave_view_follow_document (AppWaveView *self, AppSession *session, GActionMap *actions);

/* Starts afresh, with the rows and the zoom that a document's `view` asks for. Without `results` it is empty. */
void app_wave_view_reset (AppWaveView *self, const Results *results, JsonNode *view);

/* Goes over to a new run of the same document, whose `view` may have changed. Rows that the user has chosen stay as
 * far as their signals do, and so do the zoom and the cursor. */
void app_wave_view_carry_over (AppWaveView *self, const Results *results, JsonNode *view);

/* Follows a run as it grows. */
void app_wave_view_update (AppWaveView *self, const Results *results);

/* Marks the sectors that never came; NULL for none. Call it after each update. */
void app_wave_view_show_missing (AppWaveView *self, const Tally *tally);

/* Draws each logic and analog row's namesake in `ghost` behind it, in grey; NULL for none. It stays through new
 * runs, until the view is reset. */
void app_wave_view_set_ghost (AppWaveView *self, Recording *ghost);

/* Likewise marks each row where its namesake in `marks`, a logic signal, is high. */
void app_wave_view_set_marks (AppWaveView *self, Recording *marks);

/* Selects the signal's row, and adds one if there is none. Gives false if this run lacks the signal, which then
 * gets its row in the next. */
bool app_wave_view_show_signal (AppWaveView *self, const char *name);

/* Selects the signal's row, or none if it has none. */
void app_wave_view_select_signal (AppWaveView *self, const char *name);
