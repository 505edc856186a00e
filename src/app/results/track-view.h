/* The round track map.
 *
 * Signals:
 *   chosen  (SimTime) the user clicked this place on the track */
#pragma once

#include "paint/track-map.h"

#include <adwaita.h>

#define APP_TYPE_TRACK_VIEW (app_track_view_get_type ())
G_DECLARE_FINAL_TYPE (AppTrackView, app_track_view, APP, TRACK_VIEW, GtkDrawingArea)

/* The map's size is the widget's own. Its survey, which may be NULL, must last until the next call. */
void app_track_view_show (AppTrackView *self, const TrackMap *map);
