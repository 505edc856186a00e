#include "app/name-picker.h"

#include "app/application.h"
#include "base/names.h"

struct _AppNamePicker {
  GtkPopover parent;
  GtkEntry *entry;
  GtkFilterListModel *matches;
  NameRange range;
};

static guint picked_signal;

G_DEFINE_FINAL_TYPE (AppNamePicker, app_name_picker, GTK_TYPE_POPOVER)

static void
on_setup (G_GNUC_UNUSED AppNamePicker *self, GtkListItem *line)
{
  gtk_list_item_set_child (line, g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "margin-start", 8, "height-request",
                                               26, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL));
}

static void
on_bind (G_GNUC_UNUSED AppNamePicker *self, GtkListItem *line)
{
  gtk_label_set_text (GTK_LABEL (gtk_list_item_get_child (line)),
                      gtk_string_object_get_string (gtk_list_item_get_item (line)));
}

static void
pick (AppNamePicker *self, const char *name)
{
  gtk_popover_popdown (GTK_POPOVER (self));
  g_signal_emit (self, picked_signal, 0, name);
}

static void
on_row_activate (AppNamePicker *self, guint position)
{
  g_autoptr (GtkStringObject) name = g_list_model_get_item (G_LIST_MODEL (self->matches), position);

  if (name != NULL)
    pick (self, gtk_string_object_get_string (name));
  else
    gtk_widget_error_bell (GTK_WIDGET (self));
}

/* The name that was typed in full, or else the first that holds the text. */
static guint
best_match (const AppNamePicker *self, const char *text)
{
  for (guint i = 0; i < g_list_model_get_n_items (G_LIST_MODEL (self->matches)); i++) {
    g_autoptr (GtkStringObject) name = g_list_model_get_item (G_LIST_MODEL (self->matches), i);
    if (g_ascii_strcasecmp (gtk_string_object_get_string (name), text) == 0)
      return i;
  }
  return 0;
}

static void
on_entry_activate (AppNamePicker *self)
{
  g_autofree char *text = g_strstrip (g_strdup (gtk_editable_get_text (GTK_EDITABLE (self->entry))));

  if (*text == '\0')
    gtk_popover_popdown (GTK_POPOVER (self));
  else if (self->range == NAMES_ANY)
    pick (self, text);
  else
    on_row_activate (self, best_match (self, text));
}

void
app_name_picker_prepare (AppNamePicker *self, const char *prompt, GPtrArray *names, NameRange range)
{
  g_autoptr (GtkStringList) list = gtk_string_list_new (NULL);

  g_ptr_array_sort (names, names_compare_items);
  for (guint i = 0; i < names->len; i++)
    if (i == 0 || !g_str_equal (names->pdata[i], names->pdata[i - 1]))
      gtk_string_list_append (list, names->pdata[i]);
  self->range = range;
  gtk_editable_set_text (GTK_EDITABLE (self->entry), "");
  gtk_entry_set_placeholder_text (self->entry, prompt);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->entry), GTK_ACCESSIBLE_PROPERTY_LABEL, prompt, -1);
  gtk_filter_list_model_set_model (self->matches, G_LIST_MODEL (list));
}

static void
app_name_picker_class_init (AppNamePickerClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  picked_signal = g_signal_new ("picked", APP_TYPE_NAME_PICKER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                                1, G_TYPE_STRING);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("name-picker.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppNamePicker, entry);
  gtk_widget_class_bind_template_child (widget_class, AppNamePicker, matches);
  gtk_widget_class_bind_template_callback (widget_class, on_setup);
  gtk_widget_class_bind_template_callback (widget_class, on_bind);
  gtk_widget_class_bind_template_callback (widget_class, on_row_activate);
  gtk_widget_class_bind_template_callback (widget_class, on_entry_activate);
}

static void
app_name_picker_init (AppNamePicker *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
