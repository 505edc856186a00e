/* A whole disk: its tracks, their map, and the image that they add up to. */
#pragma once

#include "app/session/session.h"
#include "app/window.h"

/* Whether the path is a folder or a file of several tracks. Quick enough for the main thread. */
bool disk_window_suits (const char *path);

/* `paths` are files and folders, and end with NULL. A track that the user picks opens in `parent`. */
void disk_window_open (AppWindow *parent, const char *const *paths);
