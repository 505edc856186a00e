#include "app/paned.h"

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
