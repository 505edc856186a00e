/* The place in time that a window's waveforms, plots and lists share, so that each can lead to the others without
 * knowing them.
 *
 * Signals:
 *   cursors-moved  either cursor has been placed, moved or taken away
 *   rows-changed   the waveforms' rows, or which of them is selected, may have changed
 *   sought         (Sight pointer) the waveforms are to show this; it lasts only for the emission */
#pragma once

#include "paint/wave/wave-layout.h"

#include <glib-object.h>
#include <stdbool.h>

#define APP_TYPE_TIMELINE (app_timeline_get_type ())
G_DECLARE_FINAL_TYPE (AppTimeline, app_timeline, APP, TIMELINE, GObject)

typedef struct {
  SimTime from, to;   /* equal for an instant, whose surroundings are then shown */
  const char *signal; /* gets a row, which is selected; may be NULL */
  bool measures;      /* puts a cursor at each end, and not just the first at the start */
  bool keeps_zoom;
} Sight;

AppTimeline *app_timeline_new (void);

/* A cursor that is not placed is at TIME_NEVER. */
SimTime app_timeline_first_cursor (AppTimeline *self);
SimTime app_timeline_second_cursor (AppTimeline *self);
void app_timeline_set_cursors (AppTimeline *self, SimTime first, SimTime second);

/* The stretch between the cursors, if both are placed and apart. */
bool app_timeline_range (AppTimeline *self, SimTime *from, SimTime *to);

/* Moves the cursors too. */
void app_timeline_seek (AppTimeline *self, const Sight *sight);

/* The selected row, or NULL. */
const WaveRow *app_timeline_row (AppTimeline *self);

/* For the waveform view, whenever its rows change. `scene` is borrowed until this is called with NULL. */
void app_timeline_follow_rows (AppTimeline *self, const WaveScene *scene);
