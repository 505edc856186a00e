#include "app/labels.h"

void
label_show (GtkLabel *label, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text != NULL ? text : "", -1);

  if (!g_str_equal (valid, gtk_label_get_text (label)))
    gtk_label_set_text (label, valid);
  gtk_widget_set_visible (GTK_WIDGET (label), *valid != '\0');
}

void
refusal_mark (GtkWidget *row, GtkWidget *field, bool refused)
{
  (refused ? gtk_widget_add_css_class : gtk_widget_remove_css_class) (row, "refused");
  gtk_accessible_update_state (GTK_ACCESSIBLE (field), GTK_ACCESSIBLE_STATE_INVALID,
                               refused ? GTK_ACCESSIBLE_INVALID_TRUE : GTK_ACCESSIBLE_INVALID_FALSE, -1);
}

void
box_empty (GtkBox *box)
{
  for (GtkWidget *child; (child = gtk_widget_get_first_child (GTK_WIDGET (box))) != NULL;)
    gtk_box_remove (box, child);
}

void
list_box_empty (GtkListBox *list)
{
  GtkListBoxRow *old;

  while ((old = gtk_list_box_get_row_at_index (list, 0)) != NULL)
    gtk_list_box_remove (list, GTK_WIDGET (old));
}

void
box_show_if_filled (GtkBox *box)
{
  GtkWidget *widget = GTK_WIDGET (box);

  gtk_widget_set_visible (widget, gtk_widget_get_first_child (widget) != NULL);
  /* Until it has been measured, GTK 4.8 keeps the request mode that a hidden box had when it was empty, and would
   * make it as tall as its text is at the narrowest. */
  gtk_widget_measure (widget, GTK_ORIENTATION_HORIZONTAL, -1, NULL, NULL, NULL, NULL);
  gtk_widget_queue_resize (widget);
}
