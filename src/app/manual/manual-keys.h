/* The ways into the manual. */
#pragma once

#include <adwaita.h>

/* Gives every window the key F1, and adds "app.manual", whose parameter is a page or "" for the index. */
void app_manual_install (GtkApplication *application);
