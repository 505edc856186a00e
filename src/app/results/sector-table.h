/* A survey's entries, one to a line.
 *
 * Signals:
 *   chosen   (int index) the user clicked the entry, or moved to it with the keys
 *   resized  (int width) outside layout, so that a handler may change what is shown */
#pragma once

#include "lab/survey.h"

#include <adwaita.h>

#define APP_TYPE_SECTOR_TABLE (app_sector_table_get_type ())
G_DECLARE_FINAL_TYPE (AppSectorTable, app_sector_table, APP, SECTOR_TABLE, AdwBin)

/* The first `n_kept` entries are as they were. The survey, which may be NULL, must last until the next call. */
void app_sector_table_update (AppSectorTable *self, const Survey *survey, guint n_kept);

/* Scrolls to it and emits nothing; -1 for none. */
void app_sector_table_select (AppSectorTable *self, int index);
