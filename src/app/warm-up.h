/* A page's first frame has to load its icons and fonts, which would stall the window. This does that beforehand, in
 * short turns while nothing else is to be done. */
#pragma once

#include <gtk/gtk.h>

void warm_up (GtkWidget *hidden_page);
