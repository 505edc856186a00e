#include "app/application.h"

#include "app/manual/manual-keys.h"
#include "app/settings.h"
#include "app/toolkit.h"
#include "app/window.h"
#include "base/i18n.h"

static void
show_about (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *application)
{
  adw_show_about_window (
    gtk_application_get_active_window (application), "application-name", g_get_application_name (),
    "application-icon", APP_ID, "version", APP_VERSION, "translator-credits", _ ("translator-credits"),
    "license-type", GTK_LICENSE_GPL_3_0, "comments",
    _ ("Simulates the chips that write and read a disk, and shows every pin on a logic analyser."), NULL);
}

/* Each window asks about its own unsaved work. The program ends once they have all closed and the workers have
 * returned. */
static void
quit (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *application)
{
  GList *windows =
    g_list_copy_deep (gtk_application_get_windows (application), (GCopyFunc) (GCallback) g_object_ref, NULL);

  for (const GList *link = windows; link != NULL; link = link->next)
    gtk_window_close (link->data);
  g_list_free_full (windows, g_object_unref);
}

static void
new_window (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *application)
{
  g_application_activate (application);
}

static void
show_preferences (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *application)
{
  settings_show_preferences (gtk_application_get_active_window (application));
}

/* Not GtkApplication's own help overlay, which it would build along with every window. Each window keeps its own.
 */
static void
show_shortcuts (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *application)
{
  GtkWindow *window = gtk_application_get_active_window (application);

  if (!GTK_IS_APPLICATION_WINDOW (window))
    return;
  if (gtk_application_window_get_help_overlay (GTK_APPLICATION_WINDOW (window)) == NULL) {
    g_autoptr (GtkBuilder) builder = gtk_builder_new_from_resource (UI_RESOURCE ("help-overlay.ui"));
    gtk_application_window_set_help_overlay (
      GTK_APPLICATION_WINDOW (window), GTK_SHORTCUTS_WINDOW (gtk_builder_get_object (builder, "help_overlay")));
  }
  gtk_widget_activate_action (GTK_WIDGET (window), "win.show-help-overlay", NULL);
}

static void
on_startup (GtkApplication *application)
{
  static const GActionEntry actions[] = {
    { "about", show_about },
    { "new-window", new_window },
    { "preferences", show_preferences },
    { "shortcuts", show_shortcuts },
    { "quit", quit },
  };

  static const struct {
    const char *action;
    const char *keys[3];
  } accelerators[] = {
    { "app.quit", { "<Control>q" } },
    { "app.preferences", { "<Control>comma" } },
    { "app.shortcuts", { "<Control>question" } },
    { "app.new-window", { "<Control><Shift>n" } },
    { "win.new", { "<Control>n" } },
    { "win.save", { "<Control>s" } },
    { "win.save-as", { "<Control><Shift>s" } },
    { "win.export", { "<Control>e" } },
    { "win.export-waves::png", { "<Control><Shift>e" } },
    { "win.export-signals", { "<Control><Alt>e" } },
    { "win.choose-file::any", { "<Control>o" } },
    { "win.import-settings", { "<Control>i" } },
    { "win.focus-slider::", { "F6" } },
    { "win.acquire", { "<Control><Shift>l" } },
    { "win.workbench::", { "<Control><Shift>b" } },
    { "win.close-document", { "<Control>w" } },
    { "win.run", { "F5", "<Control>r" } },
    { "win.sweep::", { "<Control><Shift>r" } },
    { "win.pause", { "F4", "Pause" } },
    { "win.step", { "F7" } },
    { "win.run-to-cursor", { "<Shift>F7" } },
    { "win.stop", { "<Shift>F5" } },
    { "win.panes::schematic", { "<Alt>1" } },
    { "win.panes::both", { "<Alt>2" } },
    { "win.panes::waveforms", { "<Alt>3" } },
    { "win.side-panel", { "F9" } },
    { "win.palette", { "<Shift>F9" } },
    { "win.find-part", { "<Control>k" } },
  };

  settings_start ();
  toolkit_start ();
  gtk_window_set_default_icon_name (APP_ID);
  app_manual_install (application);
  g_action_map_add_action_entries (G_ACTION_MAP (application), actions, G_N_ELEMENTS (actions), application);
  for (size_t i = 0; i < G_N_ELEMENTS (accelerators); i++)
    gtk_application_set_accels_for_action (application, accelerators[i].action, accelerators[i].keys);
}

static void
on_activate (GtkApplication *application)
{
  gtk_window_present (GTK_WINDOW (app_window_new (application)));
}

static void
on_open (GtkApplication *application, GFile **files, int n_files)
{
  for (int i = 0; i < n_files; i++) {
    AppWindow *window = app_window_new (application);
    gtk_window_present (GTK_WINDOW (window));
    app_window_open_file (window, files[i]);
  }
}

static int
on_local_options (G_GNUC_UNUSED GApplication *application, GVariantDict *options)
{
  if (!g_variant_dict_contains (options, "version"))
    return -1;
  g_print ("platterscope %s\n", APP_VERSION);
  return EXIT_SUCCESS;
}

GApplication *
application_new (void)
{
  /* Each start is its own process, so that it needs no session bus and a fresh build is the one that runs. */
  GApplication *self =
    G_APPLICATION (adw_application_new (APP_ID, G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE));

  g_application_set_option_context_parameter_string (self, _ ("[SCHEMATIC | CAPTURE]"));
  g_application_add_main_option (self, "version", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_NONE, _ ("Print the version"),
                                 NULL);
  g_signal_connect (self, "handle-local-options", G_CALLBACK (on_local_options), NULL);
  g_signal_connect (self, "startup", G_CALLBACK (on_startup), NULL);
  g_signal_connect (self, "activate", G_CALLBACK (on_activate), NULL);
  g_signal_connect (self, "open", G_CALLBACK (on_open), NULL);
  return self;
}
