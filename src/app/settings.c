#include "app/settings.h"

#include "app/application.h"
#include "app/dialog.h"
#include "base/i18n.h"
#include "base/places.h"
#include "signal/trace-limit.h"

#define G_SETTINGS_ENABLE_BACKEND
#include <gio/gsettingsbackend.h>

/* NULL without the schema. */
static GSettings *settings;

/* GSettings aborts on a key that it does not know, and another version's schema may be installed. */
static bool
is_complete (GSettingsSchema *schema)
{
  static const char *const keys[] = { "window-width", "window-height", "window-maximized", "style",
                                      "trace-memory" };

  for (size_t i = 0; i < G_N_ELEMENTS (keys); i++)
    if (!g_settings_schema_has_key (schema, keys[i]))
      return false;
  return true;
}

/* The program's own comes first, since GLib looks in neither a build folder nor an unusual prefix. */
static GSettingsSchema *
find_schema (void)
{
  g_autofree char *built = places_in_build ("data"), *installed = places_in_prefix ("share/glib-2.0/schemas");
  const char *folder = built != NULL ? built : installed;
  GSettingsSchemaSource *source = g_settings_schema_source_get_default ();
  GSettingsSchemaSource *own =
    folder != NULL ? g_settings_schema_source_new_from_directory (folder, source, FALSE, NULL) : NULL;

  if (own == NULL)
    return source != NULL ? g_settings_schema_source_lookup (source, APP_ID, TRUE) : NULL;

  GSettingsSchema *schema = g_settings_schema_source_lookup (own, APP_ID, TRUE);
  g_settings_schema_source_unref (own);
  return schema;
}

/* Without a session bus, as over ssh, dconf would undo every change. NULL is for GLib's own choice. */
static GSettingsBackend *
choose_backend (void)
{
  g_autofree char *bus = g_build_filename (g_get_user_runtime_dir (), "bus", NULL);
  g_autofree char *file = g_build_filename (g_get_user_config_dir (), "glib-2.0", "settings", "keyfile", NULL);

  if (g_getenv ("GSETTINGS_BACKEND") != NULL || g_getenv ("DBUS_SESSION_BUS_ADDRESS") != NULL
      || g_file_test (bus, G_FILE_TEST_EXISTS))
    return NULL;
  return g_keyfile_settings_backend_new (file, "/", NULL);
}

static void
apply_style (void)
{
  static const AdwColorScheme schemes[] = { ADW_COLOR_SCHEME_DEFAULT, ADW_COLOR_SCHEME_FORCE_LIGHT,
                                            ADW_COLOR_SCHEME_FORCE_DARK };
  AdwStyleManager *manager = adw_style_manager_get_default ();

  adw_style_manager_set_color_scheme (manager, schemes[g_settings_get_enum (settings, "style")]);
  g_debug ("Style is %s", adw_style_manager_get_dark (manager) ? "dark" : "light");
}

static void
apply_memory (void)
{
  trace_limit_choose ((guint64) g_settings_get_int (settings, "trace-memory") << 20);
  g_debug ("Traces may take %" G_GUINT64_FORMAT " MiB", trace_limit_get () >> 20);
}

void
settings_start (void)
{
  g_autoptr (GSettingsSchema) schema = find_schema ();

  if (schema == NULL || !is_complete (schema))
    return;

  g_autoptr (GSettingsBackend) backend = choose_backend ();
  settings = g_settings_new_full (schema, backend, NULL);
  g_signal_connect (settings, "changed::style", apply_style, NULL);
  g_signal_connect (settings, "changed::trace-memory", apply_memory, NULL);
  apply_style ();
  apply_memory ();
}

/* Only a change is written, so that most starts leave the user's settings alone. */
static void
store (const char *key, GVariant *floating)
{
  g_autoptr (GVariant) value = g_variant_ref_sink (floating), stored = g_settings_get_value (settings, key);

  if (!g_variant_equal (value, stored) && g_settings_is_writable (settings, key))
    g_settings_set_value (settings, key, value);
}

static void
store_size (GtkWindow *window)
{
  enum { LONGEST_SIDE = 16000 };

  int width, height;

  /* This is the size that it has when it is not maximised. */
  gtk_window_get_default_size (window, &width, &height);
  store ("window-width", g_variant_new_int32 (CLAMP (width, 1, LONGEST_SIDE)));
  store ("window-height", g_variant_new_int32 (CLAMP (height, 1, LONGEST_SIDE)));
  store ("window-maximized", g_variant_new_boolean (gtk_window_is_maximized (window)));
}

/* By the time that it is unmapped, it no longer knows that it was maximised. */
static gboolean
on_close_request (GtkWindow *window)
{
  store_size (window);
  return GDK_EVENT_PROPAGATE;
}

void
settings_keep_size (GtkWindow *window)
{
  if (settings == NULL)
    return;
  gtk_window_set_default_size (window, g_settings_get_int (settings, "window-width"),
                               g_settings_get_int (settings, "window-height"));
  if (g_settings_get_boolean (settings, "window-maximized"))
    gtk_window_maximize (window);
  g_signal_connect (window, "close-request", G_CALLBACK (on_close_request), NULL);
}

static void
on_style_chosen (AdwComboRow *row)
{
  g_settings_set_enum (settings, "style", (int) adw_combo_row_get_selected (row));
}

void
settings_show_preferences (GtkWindow *parent)
{
  if (settings == NULL) {
    dialog_tell (parent, _ ("Preferences Cannot Be Kept"),
                 _ ("Platterscope’s settings schema is missing. Install Platterscope again."));
    return;
  }

  g_autoptr (GtkBuilder) builder = gtk_builder_new_from_resource (UI_RESOURCE ("preferences.ui"));
  GtkWindow *window = GTK_WINDOW (gtk_builder_get_object (builder, "window"));
  AdwComboRow *style = ADW_COMBO_ROW (gtk_builder_get_object (builder, "style"));

  adw_combo_row_set_selected (style, (guint) g_settings_get_enum (settings, "style"));
  g_signal_connect (style, "notify::selected", G_CALLBACK (on_style_chosen), NULL);
  g_settings_bind (settings, "trace-memory", gtk_builder_get_object (builder, "memory"), "value",
                   G_SETTINGS_BIND_DEFAULT);
  gtk_window_set_transient_for (window, parent);
  gtk_window_present (window);
  g_debug ("Preferences are open");
}
