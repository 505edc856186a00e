/* The bars over a document that say that its file has changed on disk, or that a crash left unsaved work on it. */
#pragma once

#include "app/session/session.h"

#include <adwaita.h>

#define APP_TYPE_FILE_BARS (app_file_bars_get_type ())
G_DECLARE_FINAL_TYPE (AppFileBars, app_file_bars, APP, FILE_BARS, GtkBox)

/* Call it once. */
void app_file_bars_attach (AppFileBars *self, AppSession *session);

/* Looks at the file now. Not every file system reports changes. */
void app_file_bars_check_disk (AppFileBars *self);
