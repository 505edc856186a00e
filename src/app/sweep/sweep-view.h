/* A sweep's chart, whose points the pointer and the arrow keys visit.
 *
 * Signals:
 *   activated  (SweepTrial pointer) the user wants to see this run */
#pragma once

#include "paint/sweep/sweep-paint.h"

#include <gtk/gtk.h>

#define APP_TYPE_SWEEP_VIEW (app_sweep_view_get_type ())
G_DECLARE_FINAL_TYPE (AppSweepView, app_sweep_view, APP, SWEEP_VIEW, GtkDrawingArea)

/* Takes the sweep, the chart, the measure and the scale. The sweep may be NULL, and must last until the next call.
 */
void app_sweep_view_show (AppSweepView *self, const SweepScene *scene);
