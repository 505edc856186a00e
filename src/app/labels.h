/* Labels whose text comes from files. */
#pragma once

#include <gtk/gtk.h>

/* Shows any bytes as plain text, and hides the label if `text` is empty or NULL. */
void label_show (GtkLabel *label, const char *text);
