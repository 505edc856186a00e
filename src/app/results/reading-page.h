/* The side panel's Sectors tab: the sectors or what was detected, under the buttons that retry and save them. */
#pragma once

#include "app/session/session.h"

#include <adwaita.h>

#define APP_TYPE_READING_PAGE (app_reading_page_get_type ())
G_DECLARE_FINAL_TYPE (AppReadingPage, app_reading_page, APP, READING_PAGE, AdwBin)

/* Follows the session from now on. */
void app_reading_page_attach (AppReadingPage *self, AppSession *session);
