/* What is remembered between starts, and the Preferences window. Without the schema, the defaults hold. */
#pragma once

#include <adwaita.h>

/* Applies the style and the memory budget, now and whenever they change. */
void settings_start (void);

/* Gives a new main window the size and state of the last one that was closed. */
void settings_keep_size (GtkWindow *window);

void settings_show_preferences (GtkWindow *parent);
