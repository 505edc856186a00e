/* The schematic, to pan, zoom and point at.
 *
 * Signals:
 *   net-clicked  (name) */
#pragma once

#include "app/contents.h"

#include <adwaita.h>

#define APP_TYPE_SHEET_VIEW (app_sheet_view_get_type ())
G_DECLARE_FINAL_TYPE (AppSheetView, app_sheet_view, APP, SHEET_VIEW, AdwBin)

/* `contents` may be NULL, or have no sheet. */
void app_sheet_view_set_contents (AppSheetView *self, Contents *contents);

/* Each lights what it names and brings it into sight. NULL, or an unknown name, lights nothing. */
void app_sheet_view_select_part (AppSheetView *self, const char *id);
void app_sheet_view_select_net (AppSheetView *self, const char *name);
