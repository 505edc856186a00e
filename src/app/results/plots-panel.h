/* The side panel's Plots page: what to plot, and the plot, which can move to a large window. */
#pragma once

#include "app/session/session.h"

#include <adwaita.h>

#define APP_TYPE_PLOTS_PANEL (app_plots_panel_get_type ())
G_DECLARE_FINAL_TYPE (AppPlotsPanel, app_plots_panel, APP, PLOTS_PANEL, AdwBin)

void app_plots_panel_attach (AppPlotsPanel *self, AppSession *session);
