/* Our share of the desktop's recent files. */
#pragma once

#include "app/session/contents.h"

#include <gtk/gtk.h>

/* Does nothing unless the contents are from a file of the user's. */
void recent_remember (const Contents *contents);

/* At most `most` GFiles that still exist, the newest first. */
GPtrArray *recent_list (guint most);

/* Replaces the menu's items with one for each recent file. */
void recent_fill_menu (GMenu *menu);
