/* The side panel: the inspector, and what the run adds up to, with its sectors and the circuit's problems.
 *
 * Signals:
 *   chosen  (AppResultItem) the user wants to see this problem */
#pragma once

#include "app/editor/inspector.h"

#define APP_TYPE_RESULTS_PANEL (app_results_panel_get_type ())
G_DECLARE_FINAL_TYPE (AppResultsPanel, app_results_panel, APP, RESULTS_PANEL, AdwBin)

/* Follows the session from now on. */
void app_results_panel_attach (AppResultsPanel *self, AppSession *session, GActionMap *actions);

AppInspector *app_results_panel_inspector (AppResultsPanel *self);

/* Puts it in front of the lists, and leaves the focus where it is. */
void app_results_panel_show_inspector (AppResultsPanel *self);

/* A page by its name. NULL leaves only the sliders, until a page is asked for. */
void app_results_panel_show_page (AppResultsPanel *self, const char *name);
