/* What the window shows while nothing is open: ways to begin, drafts, the examples, samples and recent files. */
#pragma once

#include <adwaita.h>

#define APP_TYPE_START_PAGE (app_start_page_get_type ())
G_DECLARE_FINAL_TYPE (AppStartPage, app_start_page, APP, START_PAGE, AdwBin)
