#include "app/signal-picker.h"

#include "app/application.h"

struct _AppSignalPicker {
  GtkPopover parent;
  GtkWidget *search;
  GtkFilterListModel *matches;
  const Recording *recording;
  const GPtrArray *rows;
};

enum { SIGNAL_PICKED, SIGNAL_TICKS_CHANGED, N_SIGNALS };

static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE (AppSignalPicker, app_signal_picker, GTK_TYPE_POPOVER)

static const Signal *
signal_named (const AppSignalPicker *self, GtkStringObject *name)
{
  return name != NULL && self->recording != NULL
           ? recording_find (self->recording, gtk_string_object_get_string (name))
           : NULL;
}

static void
update_line (AppSignalPicker *self, GtkListItem *line)
{
  const Signal *signal = signal_named (self, gtk_list_item_get_item (line));

  if (signal == NULL)
    return;

  GtkCheckButton *tick = GTK_CHECK_BUTTON (gtk_list_item_get_child (line));
  gtk_label_set_text (GTK_LABEL (gtk_check_button_get_child (tick)), signal->name);
  gtk_check_button_set_active (tick, wave_rows_find (self->rows, signal) >= 0);
}

static void
on_setup (AppSignalPicker *self, GtkListItem *line)
{
  GtkWidget *name =
    g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "margin-start", 6, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL);

  gtk_list_item_set_child (
    line, g_object_new (GTK_TYPE_CHECK_BUTTON, "child", name, "can-target", FALSE, "can-focus", FALSE, NULL));
  g_signal_connect_object (self, "ticks-changed", G_CALLBACK (update_line), line, G_CONNECT_DEFAULT);
}

static const Signal *
match_at (const AppSignalPicker *self, guint position)
{
  g_autoptr (GtkStringObject) name = g_list_model_get_item (G_LIST_MODEL (self->matches), position);

  return signal_named (self, name);
}

static void
on_activate (AppSignalPicker *self, guint position)
{
  const Signal *signal = match_at (self, position);

  g_signal_emit (self, signals[SIGNAL_PICKED], 0, signal, wave_rows_find (self->rows, signal) < 0);
  g_signal_emit (self, signals[SIGNAL_TICKS_CHANGED], 0);
}

static void
on_search_activate (AppSignalPicker *self)
{
  const Signal *signal = match_at (self, 0);

  if (signal == NULL)
    return;
  g_signal_emit (self, signals[SIGNAL_PICKED], 0, signal, TRUE);
  gtk_popover_popdown (GTK_POPOVER (self));
}

/* Probes come first: they are few, and unlike nets they cannot be clicked on the schematic. */
static void
list_names (AppSignalPicker *self)
{
  g_autoptr (GtkStringList) names = gtk_string_list_new (NULL);
  const GPtrArray *all = self->recording != NULL ? recording_signals (self->recording) : NULL;

  for (int probes = 1; probes >= 0 && all != NULL; probes--) {
    for (guint i = 0; i < all->len; i++) {
      const Signal *signal = all->pdata[i];
      if ((signal->probe != NULL) == probes)
        gtk_string_list_append (names, signal->name);
    }
  }
  gtk_filter_list_model_set_model (self->matches, G_LIST_MODEL (names));
}

static void
on_show (AppSignalPicker *self)
{
  gtk_editable_set_text (GTK_EDITABLE (self->search), "");
  list_names (self);
}

void
app_signal_picker_set_choices (AppSignalPicker *self, const Recording *recording, const GPtrArray *rows)
{
  self->recording = recording;
  self->rows = rows;
  if (gtk_widget_get_visible (GTK_WIDGET (self)))
    list_names (self);
}

static void
app_signal_picker_class_init (AppSignalPickerClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  signals[SIGNAL_PICKED] = g_signal_new ("picked", APP_TYPE_SIGNAL_PICKER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                         G_TYPE_NONE, 2, G_TYPE_POINTER, G_TYPE_BOOLEAN);
  signals[SIGNAL_TICKS_CHANGED] =
    g_signal_new ("ticks-changed", APP_TYPE_SIGNAL_PICKER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("signal-picker.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppSignalPicker, search);
  gtk_widget_class_bind_template_child (widget_class, AppSignalPicker, matches);
  gtk_widget_class_bind_template_callback (widget_class, on_setup);
  gtk_widget_class_bind_template_callback (widget_class, update_line);
  gtk_widget_class_bind_template_callback (widget_class, on_activate);
  gtk_widget_class_bind_template_callback (widget_class, on_search_activate);
  gtk_widget_class_bind_template_callback (widget_class, on_show);
  gtk_widget_class_bind_template_callback (widget_class, gtk_popover_popdown);
}

static void
app_signal_picker_init (AppSignalPicker *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
