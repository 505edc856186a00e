/* An axis in a sweep's form. It holds an object of the stored form, and keeps the keys that it has no field for. */
#pragma once

#include "schematic/document.h"

#include <gtk/gtk.h>

#define APP_TYPE_SWEEP_AXIS_ROW (app_sweep_axis_row_get_type ())
G_DECLARE_FINAL_TYPE (AppSweepAxisRow, app_sweep_axis_row, APP, SWEEP_AXIS_ROW, GtkBox)

/* Lists the document's parameters, sliders first, and keeps the choice. The document must last until the next call.
 */
void app_sweep_axis_row_offer (AppSweepAxisRow *self, const Document *document);

/* NULL is no parameter. */
void app_sweep_axis_row_set (AppSweepAxisRow *self, JsonObject *axis);
JsonObject *app_sweep_axis_row_get (AppSweepAxisRow *self);
