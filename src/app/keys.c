#include "app/keys.h"

void
keys_add (GtkWidget *widget, GtkShortcutScope scope, const Key *keys)
{
  GtkEventController *controller = gtk_shortcut_controller_new ();

  gtk_shortcut_controller_set_scope (GTK_SHORTCUT_CONTROLLER (controller), scope);
  for (const Key *key = keys; key->trigger != NULL; key++) {
    GtkShortcut *shortcut =
      gtk_shortcut_new (gtk_shortcut_trigger_parse_string (key->trigger), gtk_named_action_new (key->action));
    if (key->argument != NULL) {
      g_autoptr (GVariant) argument = g_variant_parse (NULL, key->argument, NULL, NULL, NULL);
      gtk_shortcut_set_arguments (shortcut, argument);
    }
    gtk_shortcut_controller_add_shortcut (GTK_SHORTCUT_CONTROLLER (controller), shortcut);
  }
  gtk_widget_add_controller (widget, controller);
}
