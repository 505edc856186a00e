#include "app/sweep/sweep-fields.h"

void
sweep_field_show (GtkEditable *entry, JsonObject *object, const char *key)
{
  g_autofree char *text = NULL;

  json_file_get_text (object, key, &text, NULL);
  gtk_editable_set_text (entry, text != NULL ? text : "");
}

void
sweep_field_take (GtkEditable *entry, JsonObject *object, const char *key)
{
  g_autofree char *text = g_strstrip (g_strdup (gtk_editable_get_text (entry)));
  gint64 number;

  if (*text == '\0')
    json_object_remove_member (object, key);
  else if (g_str_equal (key, "points") && g_ascii_string_to_signed (text, 10, 0, G_MAXINT64, &number, NULL))
    json_object_set_int_member (object, key, number);
  else
    json_object_set_string_member (object, key, text);
}

static void
set_up_label (G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *item)
{
  gtk_list_item_set_child (item,
                           g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, NULL));
}

static void
bind_label (G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *item)
{
  gtk_label_set_text (GTK_LABEL (gtk_list_item_get_child (item)),
                      gtk_string_object_get_string (gtk_list_item_get_item (item)));
}

void
sweep_drop_down_shrink (GtkDropDown *drop_down)
{
  g_autoptr (GtkListItemFactory) factory = gtk_signal_list_item_factory_new ();

  g_signal_connect (factory, "setup", G_CALLBACK (set_up_label), NULL);
  g_signal_connect (factory, "bind", G_CALLBACK (bind_label), NULL);
  gtk_drop_down_set_list_factory (drop_down, gtk_drop_down_get_factory (drop_down));
  gtk_drop_down_set_factory (drop_down, factory);
}

void
sweep_drop_down_fill (GtkDropDown *drop_down, GtkStringList *choices)
{
  GListModel *old = gtk_drop_down_get_model (drop_down);
  guint count = g_list_model_get_n_items (G_LIST_MODEL (choices));
  bool is_same = old != NULL && g_list_model_get_n_items (old) == count;

  for (guint i = 0; i < count && is_same; i++)
    is_same =
      g_str_equal (gtk_string_list_get_string (GTK_STRING_LIST (old), i), gtk_string_list_get_string (choices, i));
  if (!is_same)
    gtk_drop_down_set_model (drop_down, G_LIST_MODEL (choices));
}
