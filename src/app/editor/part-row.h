/* One entry of the parts palette, which can be dragged to the sheet. */
#pragma once

#include "schematic/catalog.h"

#include <adwaita.h>

#define APP_TYPE_PART_ROW (app_part_row_get_type ())
G_DECLARE_FINAL_TYPE (AppPartRow, app_part_row, APP, PART_ROW, GtkListBoxRow)

/* The row keeps a reference to the catalog. */
GtkWidget *app_part_row_new (GPtrArray *catalog, guint index);

const CatalogEntry *app_part_row_entry (AppPartRow *self);

/* Of the entry in its catalog. */
guint app_part_row_index (AppPartRow *self);
