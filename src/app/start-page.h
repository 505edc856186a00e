/* What the window shows while nothing is open: ways to open a file, the examples, samples and recent files. */
#pragma once

#include "app/contents.h"

#include <adwaita.h>

#define APP_TYPE_START_PAGE (app_start_page_get_type ())
G_DECLARE_FINAL_TYPE (AppStartPage, app_start_page, APP, START_PAGE, AdwBin)

/* Adds the file, if it is the user's own, to the desktop's recent files. */
void start_page_remember (const Contents *contents);
