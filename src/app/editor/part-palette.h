/* The parts and blocks that can be put on a sheet.
 *
 * Signals:
 *   chosen     (Document pointer) the user wants to place this fragment
 *   dismissed  the user has pressed Escape in the search */
#pragma once

#include <adwaita.h>

#define APP_TYPE_PART_PALETTE (app_part_palette_get_type ())
G_DECLARE_FINAL_TYPE (AppPartPalette, app_part_palette, APP, PART_PALETTE, AdwBin)

void app_part_palette_focus_search (AppPartPalette *self);
