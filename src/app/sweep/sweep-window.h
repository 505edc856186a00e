/* The window that sweeps a main window's schematic. Each main window has one at most. */
#pragma once

#include "app/session/session.h"
#include "app/window.h"

#define APP_TYPE_SWEEP_WINDOW (app_sweep_window_get_type ())
G_DECLARE_FINAL_TYPE (AppSweepWindow, app_sweep_window, APP, SWEEP_WINDOW, AdwWindow)

/* win.sweep takes the name of one of the open schematic's sweeps and runs it, or "" only to show the window.
 * win.open-sweep opens a ready-made sweep's schematic and runs the sweep. */
void sweep_window_add_actions (AppWindow *window, AppSession *session);

/* Adds an item for each ready-made sweep. */
void sweep_window_fill_menu (GMenu *ready_menu);
