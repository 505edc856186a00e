/* A button on the start page that shows an example's schematic in small, and opens it. */
#pragma once

#include <gtk/gtk.h>

#define APP_TYPE_EXAMPLE_CARD (app_example_card_get_type ())
G_DECLARE_FINAL_TYPE (AppExampleCard, app_example_card, APP, EXAMPLE_CARD, GtkButton)

/* The picture and the words follow once a worker has loaded the example. */
GtkWidget *app_example_card_new (const char *name);
