/* A list of WaveMarker that stays in time order and owns the names. */
#pragma once

#include "paint/wave/wave-layout.h"

GArray *wave_marker_list_new (void);

/* Both give the marker's index. Without a name it gets the first of M1, M2… that is free. */
guint wave_marker_list_add (GArray *self, SimTime time, const char *name);
guint wave_marker_list_move (GArray *self, guint index, SimTime time);

/* False, with no change, for a blank name. */
bool wave_marker_list_rename (GArray *self, guint index, const char *name);

/* The index of the marker with this name in any case, or -1. */
int wave_marker_list_find (const GArray *self, const char *name);

/* The index of the nearest marker strictly after a time, or before it for a `direction` below 0; or -1. */
int wave_marker_list_next (const GArray *self, SimTime time, int direction);
