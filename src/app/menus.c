#include "app/menus.h"

#include "app/application.h"

GMenu *
menus_get (const char *id)
{
  static GtkBuilder *menus;

  if (menus == NULL)
    menus = gtk_builder_new_from_resource (UI_RESOURCE ("menus.ui"));
  return G_MENU (gtk_builder_get_object (menus, id));
}

static void
fill_button (GtkMenuButton *button, void *id)
{
  if (gtk_menu_button_get_menu_model (button) == NULL)
    gtk_menu_button_set_menu_model (button, G_MENU_MODEL (menus_get (id)));
}

void
menus_offer (GtkMenuButton *button, const char *id)
{
  gtk_menu_button_set_create_popup_func (button, fill_button, g_strdup (id), g_free);
}

void
menus_fill (GtkPopover *popover, const char *id)
{
  if (gtk_popover_menu_get_menu_model (GTK_POPOVER_MENU (popover)) == NULL)
    gtk_popover_menu_set_menu_model (GTK_POPOVER_MENU (popover), G_MENU_MODEL (menus_get (id)));
}

void
popover_pop_up_at (GtkPopover *popover, GtkWidget *widget, double x, double y)
{
  gtk_widget_translate_coordinates (widget, gtk_widget_get_parent (GTK_WIDGET (popover)), x, y, &x, &y);
  gtk_popover_set_pointing_to (popover, &(GdkRectangle){ (int) x, (int) y, 1, 1 });
  gtk_popover_popup (popover);
}

void
menu_append_plain (GMenu *menu, const char *label, const char *action, GVariant *target)
{
  g_autoptr (GString) plain = g_string_new (label);
  g_string_replace (plain, "_", "__", 0);
  g_autoptr (GMenuItem) item = g_menu_item_new (plain->str, NULL);

  g_menu_item_set_action_and_target_value (item, action, target);
  g_menu_append_item (menu, item);
}
