/* Keys that belong to one view. */
#pragma once

#include <gtk/gtk.h>

#define KEYS_ZOOM_IN "plus|equal|KP_Add|<Control>plus|<Control>equal|<Control>KP_Add"
#define KEYS_ZOOM_OUT "minus|KP_Subtract|<Control>minus|<Control>KP_Subtract"
#define KEYS_FIT "0|KP_0|<Control>0|<Control>KP_0"

typedef struct {
  const char *trigger; /* such as "plus|<Control>equal" */
  const char *action;
  const char *argument; /* as GVariant text, or NULL */
} Key;

/* `keys` ends with a NULL trigger. Local keys need the widget to have the focus; global ones, only to be shown. */
void keys_add (GtkWidget *widget, GtkShortcutScope scope, const Key *keys);
