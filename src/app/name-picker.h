/* Asks for a name, and lists the known names that match what has been typed.
 *
 * Signals:
 *   picked  (name) after it has closed */
#pragma once

#include <gtk/gtk.h>

#define APP_TYPE_NAME_PICKER (app_name_picker_get_type ())
G_DECLARE_FINAL_TYPE (AppNamePicker, app_name_picker, APP, NAME_PICKER, GtkPopover)

typedef enum { NAMES_KNOWN_ONLY, NAMES_ANY } NameRange;

/* Call it before popping up. Sorts `names`. */
void app_name_picker_prepare (AppNamePicker *self, const char *prompt, GPtrArray *names, NameRange range);
