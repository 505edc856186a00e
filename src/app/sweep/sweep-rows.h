/* The parts of a sweep's form. Each holds an object of the stored form, and keeps the keys that it has no field
 * for.
 *
 * Signals of a measure's row:
 *   removed  the user wants it gone */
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

#define APP_TYPE_SWEEP_MEASURE_ROW (app_sweep_measure_row_get_type ())
G_DECLARE_FINAL_TYPE (AppSweepMeasureRow, app_sweep_measure_row, APP, SWEEP_MEASURE_ROW, GtkBox)

GtkWidget *app_sweep_measure_row_new (JsonObject *measure);
JsonObject *app_sweep_measure_row_get (AppSweepMeasureRow *self);

/* Between a key and an entry. A blank entry is no key. */
void sweep_field_show (GtkEditable *entry, JsonObject *object, const char *key);
void sweep_field_take (GtkEditable *entry, JsonObject *object, const char *key);

/* Lets a drop-down of strings be narrower than its choice. */
void sweep_drop_down_shrink (GtkDropDown *drop_down);

/* Leaves it alone if it has these choices already, as it has after most edits. */
void sweep_drop_down_fill (GtkDropDown *drop_down, GtkStringList *choices);
