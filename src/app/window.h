/* The main window: the header bar, the ways to open a file, and either the start page or a document. */
#pragma once

#include "capture/import-options.h"

#include <adwaita.h>

#define APP_TYPE_WINDOW (app_window_get_type ())
G_DECLARE_FINAL_TYPE (AppWindow, app_window, APP, WINDOW, AdwApplicationWindow)

AppWindow *app_window_new (GtkApplication *application);
void app_window_open_file (AppWindow *self, GFile *file);

/* Opens and runs a schematic that has no file, given as document_to_text() writes it. */
void app_window_open_text (AppWindow *self, const char *text);

bool app_window_has_lesson (AppWindow *self);

/* Opens a capture with these options, which may be NULL. */
void app_window_open_capture (AppWindow *self, const char *path, const ImportOptions *options);
