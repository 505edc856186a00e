#include "app/manual/manual-keys.h"

#include "app/manual/manual-window.h"
#include "app/manual/manual.h"

/* That of the innermost widget with a page, from the focus outwards and on through a dialog's parents. */
static const char *
topic_of (GtkWindow *window)
{
  for (; window != NULL; window = gtk_window_get_transient_for (window)) {
    GtkWidget *focus = gtk_window_get_focus (window);
    for (GtkWidget *widget = focus != NULL ? focus : GTK_WIDGET (window); widget != NULL;
         widget = gtk_widget_get_parent (widget))
      for (const ManualTopic *topic = manual_topics; topic->widget != NULL; topic++)
        if (g_str_equal (topic->widget, G_OBJECT_TYPE_NAME (widget)))
          return topic->target;
  }
  return MANUAL_INDEX;
}

static gboolean
on_key (GtkWidget *window, G_GNUC_UNUSED GVariant *arguments, G_GNUC_UNUSED void *data)
{
  app_manual_show (topic_of (GTK_WINDOW (window)));
  return TRUE;
}

/* Not an accelerator, since dialogs do not belong to the application. */
static void
on_windows_changed (GListModel *windows, guint position, G_GNUC_UNUSED guint n_removed, guint n_added)
{
  for (guint i = 0; i < n_added; i++) {
    g_autoptr (GtkWidget) window = g_list_model_get_item (windows, position + i);
    GtkEventController *keys = gtk_shortcut_controller_new ();
    gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
    gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (keys),
      gtk_shortcut_new (gtk_keyval_trigger_new (GDK_KEY_F1, 0), gtk_callback_action_new (on_key, NULL, NULL)));
    gtk_widget_add_controller (window, keys);
  }
}

static void
show_page (G_GNUC_UNUSED GSimpleAction *action, GVariant *parameter, G_GNUC_UNUSED void *data)
{
  const char *target = g_variant_get_string (parameter, NULL);

  app_manual_show (*target != '\0' ? target : MANUAL_INDEX);
}

void
app_manual_install (GtkApplication *application)
{
  static const GActionEntry actions[] = { { "manual", show_page, "s" } };

  g_action_map_add_action_entries (G_ACTION_MAP (application), actions, G_N_ELEMENTS (actions), NULL);
  g_signal_connect (gtk_window_get_toplevels (), "items-changed", G_CALLBACK (on_windows_changed), NULL);
}
