#include "app/toolkit.h"

/* A worker or a pressed button can keep a window for longer than its parent lasts, and GTK would then use the freed
 * parent. */
static void
leave_parent (GtkWindow *window)
{
  gtk_window_set_transient_for (window, NULL);
}

static void
on_windows_changed (GListModel *windows, guint position, G_GNUC_UNUSED guint n_removed, guint n_added)
{
  for (guint i = position; i < position + n_added; i++) {
    g_autoptr (GtkWindow) window = g_list_model_get_item (windows, i);
    g_signal_connect (window, "unrealize", G_CALLBACK (leave_parent), NULL);
  }
}

/* A scrolled window would leave a handler on the settings, which runs on freed memory if they change. */
static gboolean
on_unrealize (G_GNUC_UNUSED GSignalInvocationHint *hint, G_GNUC_UNUSED guint n_values, const GValue *values,
              G_GNUC_UNUSED void *data)
{
  GtkWidget *widget = g_value_get_object (&values[0]);

  if (GTK_IS_SCROLLED_WINDOW (widget))
    g_signal_handlers_disconnect_matched (gtk_widget_get_settings (widget),
                                          G_SIGNAL_MATCH_DETAIL | G_SIGNAL_MATCH_DATA, 0,
                                          g_quark_from_static_string ("gtk-overlay-scrolling"), NULL, NULL, widget);
  return TRUE;
}

void
toolkit_start (void)
{
  g_signal_connect (gtk_window_get_toplevels (), "items-changed", G_CALLBACK (on_windows_changed), NULL);
  g_type_class_ref (GTK_TYPE_WIDGET);
  g_signal_add_emission_hook (g_signal_lookup ("unrealize", GTK_TYPE_WIDGET), 0, on_unrealize, NULL, NULL);
}

static void
follow_children (GtkPaned *paned)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (GTK_WIDGET (paned));
  gboolean has_handle = gtk_widget_get_visible (gtk_paned_get_start_child (paned))
                        && gtk_widget_get_visible (gtk_paned_get_end_child (paned));

  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++) {
    g_autoptr (GObject) controller = g_list_model_get_item (controllers, i);
    if (GTK_IS_GESTURE_DRAG (controller))
      gtk_event_controller_set_propagation_phase (GTK_EVENT_CONTROLLER (controller),
                                                  has_handle ? GTK_PHASE_CAPTURE : GTK_PHASE_NONE);
  }
}

void
paned_release_hidden_handles (GtkWidget *widget)
{
  for (GtkWidget *holder = widget; holder != NULL; holder = gtk_widget_get_parent (holder)) {
    if (!GTK_IS_PANED (holder))
      continue;

    GtkWidget *children[] = { gtk_paned_get_start_child (GTK_PANED (holder)),
                              gtk_paned_get_end_child (GTK_PANED (holder)) };
    for (size_t i = 0; i < G_N_ELEMENTS (children); i++)
      g_signal_connect_object (children[i], "notify::visible", G_CALLBACK (follow_children), holder,
                               G_CONNECT_SWAPPED);
  }
}

static gboolean
close_popover (GtkWidget *pane, G_GNUC_UNUSED GdkFrameClock *clock, G_GNUC_UNUSED void *data)
{
  GtkWidget *focus = gtk_root_get_focus (gtk_widget_get_root (pane));
  GtkWidget *popover = focus != NULL ? gtk_widget_get_ancestor (focus, GTK_TYPE_POPOVER) : NULL;

  if (popover != NULL)
    gtk_popover_popdown (GTK_POPOVER (popover));
  return G_SOURCE_REMOVE;
}

/* A tick comes just before the layout, so it also catches a popover that opens meanwhile. */
static void
on_pane_shown (GtkWidget *pane)
{
  gtk_widget_add_tick_callback (pane, close_popover, NULL, NULL);
}

void
pane_close_popovers_on_showing (GtkWidget *pane)
{
  g_signal_connect (pane, "show", G_CALLBACK (on_pane_shown), NULL);
}
