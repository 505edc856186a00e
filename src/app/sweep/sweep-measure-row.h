/* A measure in a sweep's form. It keeps the keys that it has no field for.
 *
 * Signals:
 *   removed  the user wants it gone */
#pragma once

#include "base/json-file.h"

#include <gtk/gtk.h>

#define APP_TYPE_SWEEP_MEASURE_ROW (app_sweep_measure_row_get_type ())
G_DECLARE_FINAL_TYPE (AppSweepMeasureRow, app_sweep_measure_row, APP, SWEEP_MEASURE_ROW, GtkBox)

GtkWidget *app_sweep_measure_row_new (JsonObject *measure);
JsonObject *app_sweep_measure_row_get (AppSweepMeasureRow *self);
