/* The side panel's Sectors page: the table, the track map, and the chosen sector's facts and bytes. They lead to
 * the waveforms, and follow the cursor, through the session's timeline. */
#pragma once

#include "app/session/session.h"

#include <adwaita.h>

#define APP_TYPE_SECTORS_PAGE (app_sectors_page_get_type ())
G_DECLARE_FINAL_TYPE (AppSectorsPage, app_sectors_page, APP, SECTORS_PAGE, AdwBin)

/* Follows the session from now on. */
void app_sectors_page_attach (AppSectorsPage *self, AppSession *session);
