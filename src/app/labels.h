/* Small services for labels, fields and lists. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

/* Shows any bytes as plain text, and hides the label if `text` is empty or NULL. */
void label_show (GtkLabel *label, const char *text);

/* Shows, to the eye and to a screen reader, whether the text in a row's field was refused. */
void refusal_mark (GtkWidget *row, GtkWidget *field, bool refused);

void box_empty (GtkBox *box);
void list_box_empty (GtkListBox *list);

/* For a box of wrapping text, after it has been filled again. An empty one is hidden. */
void box_show_if_filled (GtkBox *box);
