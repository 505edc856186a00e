/* Works a plot out in a worker and shows it, with the values under the pointer or the arrow keys.
 *
 * Signals:
 *   plotted  another plot, or none, is shown */
#pragma once

#include "app/session/session.h"
#include "paint/plot/plot-paint.h"

#include <gtk/gtk.h>

#define APP_TYPE_PLOTS_VIEW (app_plots_view_get_type ())
G_DECLARE_FINAL_TYPE (AppPlotsView, app_plots_view, APP, PLOTS_VIEW, GtkDrawingArea)

void app_plots_view_attach (AppPlotsView *self, AppSession *session);

/* The request's signals are those of the session's results. Gives up the work on any earlier request. */
void app_plots_view_request (AppPlotsView *self, const PlotRequest *request);
bool app_plots_view_is_working (AppPlotsView *self);

/* Shows no plot, but why; or, for NULL, nothing. */
void app_plots_view_explain (AppPlotsView *self, const char *absence);

void app_plots_view_set_logarithmic (AppPlotsView *self, bool logarithmic);

/* NULL while there is none. */
Plot *app_plots_view_plot (AppPlotsView *self);
