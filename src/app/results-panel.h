/* The side panel: what the run adds up to, its sectors and its problems.
 *
 * Signals:
 *   chosen  (AppResultItem) the user wants to see this sector or problem */
#pragma once

#include "app/session.h"

#include <adwaita.h>

#define APP_TYPE_RESULTS_PANEL (app_results_panel_get_type ())
G_DECLARE_FINAL_TYPE (AppResultsPanel, app_results_panel, APP, RESULTS_PANEL, AdwBin)

/* Empties the lists, for a new document. */
void app_results_panel_reset (AppResultsPanel *self, const Contents *contents, const Editor *editor);
void app_results_panel_update (AppResultsPanel *self, const Contents *contents, const Results *results);
