#include "app/warm-up.h"

enum { ICON_PIXELS = 16, TURN_MICROSECONDS = 5000 };

/* Children come before their parents, so that no one measurement does much. */
static void
list_widgets (GQueue *list, GtkWidget *widget)
{
  if (GTK_IS_POPOVER (widget) || !gtk_widget_get_visible (widget))
    return;
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    list_widgets (list, child);
  g_queue_push_tail (list, g_object_ref (widget));
}

static void
warm_widget (GtkWidget *widget)
{
  const char *icon = GTK_IS_IMAGE (widget) ? gtk_image_get_icon_name (GTK_IMAGE (widget)) : NULL;

  if (icon != NULL)
    g_object_set_data_full (
      G_OBJECT (widget), "warm-icon",
      gtk_icon_theme_lookup_icon (gtk_icon_theme_get_for_display (gtk_widget_get_display (widget)), icon, NULL,
                                  ICON_PIXELS, gtk_widget_get_scale_factor (widget),
                                  gtk_widget_get_direction (widget), GTK_ICON_LOOKUP_PRELOAD),
      g_object_unref);
  gtk_widget_measure (widget, GTK_ORIENTATION_HORIZONTAL, -1, NULL, NULL, NULL, NULL);
}

static gboolean
warm_some (void *list)
{
  gint64 end = g_get_monotonic_time () + TURN_MICROSECONDS;

  while (!g_queue_is_empty (list) && g_get_monotonic_time () < end) {
    g_autoptr (GtkWidget) widget = g_queue_pop_head (list);
    if (gtk_widget_get_root (widget) != NULL)
      warm_widget (widget);
  }
  return !g_queue_is_empty (list);
}

void
warm_up (GtkWidget *hidden_page)
{
  GQueue *list = g_queue_new ();

  list_widgets (list, hidden_page);
  g_idle_add_full (G_PRIORITY_DEFAULT_IDLE, warm_some, list, (GDestroyNotify) g_queue_free);
}
