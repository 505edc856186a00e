/* The workbench's picture, which can be scrolled, zoomed and damaged. It emits "changed" when the damage or the
 * chosen cell changes. */
#pragma once

#include "paint/workbench/workbench-paint.h"

#include <adwaita.h>

#define APP_TYPE_WORKBENCH_VIEW (app_workbench_view_get_type ())
G_DECLARE_FINAL_TYPE (AppWorkbenchView, app_workbench_view, APP, WORKBENCH_VIEW, GtkDrawingArea)

/* Borrows the bench. Call it again after changing that. */
void app_workbench_view_show (AppWorkbenchView *self, Workbench *bench, unsigned codes);

const WorkbenchScene *app_workbench_view_scene (AppWorkbenchView *self);
GtkAdjustment *app_workbench_view_adjustment (AppWorkbenchView *self);

/* A factor above 1 zooms in, and 0 fits the whole pattern. */
void app_workbench_view_zoom (AppWorkbenchView *self, double factor);
