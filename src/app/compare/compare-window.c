/* The compare window's life, its settings and its actions. */
#include "app/application.h"
#include "app/chooser.h"
#include "app/compare/compare-window-private.h"
#include "app/dialog.h"
#include "app/keys.h"
#include "app/worker.h"
#include "base/files.h"
#include "base/i18n.h"
#include "lab/compare/part-bench.h"
#include "parts/registry.h"
#include "schematic/document-file.h"

G_DEFINE_FINAL_TYPE (AppCompareWindow, app_compare_window, ADW_TYPE_WINDOW)

/* The settings. */

/* A faulty text stops nothing: the results stay those of the last good ones, which they state. */
static void
on_settings_entered (AppCompareWindow *self)
{
  g_autoptr (GError) first_error = NULL;
  bool changed = false;

  if (self->updating)
    return;
  for (CompareSetting setting = 0; setting < N_COMPARE_SETTINGS; setting++) {
    const char *text = gtk_editable_get_text (self->entries[setting]);
    bool good = compare_setting_check (setting, text, first_error == NULL ? &first_error : NULL);

    (good ? gtk_widget_remove_css_class : gtk_widget_add_css_class) (GTK_WIDGET (self->entries[setting]), "error");
    if (good && !g_str_equal (text, self->settings[setting] != NULL ? self->settings[setting] : "")) {
      g_free (self->settings[setting]);
      self->settings[setting] = g_strdup (text);
      changed = true;
    }
  }
  gtk_label_set_text (self->setting_error, first_error != NULL ? first_error->message : "");
  gtk_widget_set_visible (GTK_WIDGET (self->setting_error), first_error != NULL);
  if (first_error != NULL)
    g_debug ("Compare refuses a setting: %s", first_error->message);
  if (changed)
    compare_window_start (self);
}

/* Actions. */

#define ACTION(name)                                                                                               \
  static void name (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *argument, void *window)

ACTION (choose)
{
  compare_window_choose_side (window, g_variant_get_int32 (argument));
}

ACTION (swap)
{
  compare_window_swap_sides (window);
}

ACTION (reload)
{
  compare_window_reload (window);
}

ACTION (cancel)
{
  compare_window_cancel (window);
}

ACTION (choose_options)
{
  compare_window_ask_options (window, g_variant_get_int32 (argument));
}

ACTION (step)
{
  compare_window_step (window, g_variant_get_int32 (argument));
}

static void
on_bench_path_chosen (void *window, GFile *file)
{
  AppCompareWindow *self = window;
  const char *path = file != NULL ? g_file_peek_path (file) : NULL;
  g_autoptr (GError) error = NULL;

  if (path == NULL || self->comparison == NULL || self->comparison->bench == NULL)
    return;
  if (files_check_distinct (path, self->sources[SIDE_B].path, &error)
      && document_save (self->comparison->bench, path, &error))
    g_debug ("Saved the bench");
  else
    dialog_tell (window, _ ("Cannot Save"), error->message);
}

ACTION (save_bench)
{
  const Source *sources = APP_COMPARE_WINDOW (window)->sources;
  g_autofree char *title = g_strdup_printf (_ ("%s bench"), sources[SIDE_A].title);
  FileKind kind = { _ ("Save the Bench"), _ ("Schematics"), (const char *const[]){ "platter", NULL } };

  chooser_save (window, &kind, &(Contents){ .title = title, .capture_path = sources[SIDE_B].path },
                on_bench_path_chosen, window);
}

/* The window's life. */

/* An entry that loses the focus as the window goes must start no job. */
static void
app_compare_window_unrealize (GtkWidget *widget)
{
  APP_COMPARE_WINDOW (widget)->updating = true;
  worker_cancel (&APP_COMPARE_WINDOW (widget)->working);
  GTK_WIDGET_CLASS (app_compare_window_parent_class)->unrealize (widget);
}

static void
app_compare_window_finalize (GObject *object)
{
  AppCompareWindow *self = APP_COMPARE_WINDOW (object);

  for (int side = 0; side < N_SIDES; side++)
    source_clear (&self->sources[side]);
  for (CompareSetting setting = 0; setting < N_COMPARE_SETTINGS; setting++)
    g_free (self->settings[setting]);
  g_clear_pointer (&self->comparison, comparison_free);
  g_clear_pointer (&self->captures, capture_cache_unref);
  g_hash_table_unref (self->mapping);
  g_ptr_array_unref (self->parts);
  g_object_unref (self->actions);
  g_object_unref (self->timeline);
  g_clear_object (&self->session);
  G_OBJECT_CLASS (app_compare_window_parent_class)->finalize (object);
}

static void
app_compare_window_class_init (AppCompareWindowClass *class)
{
  static const char *const entry_ids[] = { [SETTING_OFFSET] = "offset",
                                           [SETTING_TOLERANCE] = "tolerance",
                                           [SETTING_ANALOG_TOLERANCE] = "analog_tolerance",
                                           [SETTING_FROM] = "from",
                                           [SETTING_TO] = "to" };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_compare_window_finalize;
  widget_class->unrealize = app_compare_window_unrealize;
  g_type_ensure (APP_TYPE_WAVE_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("compare-window.ui"));
  for (CompareSetting setting = 0; setting < N_COMPARE_SETTINGS; setting++)
    gtk_widget_class_bind_template_child_full (widget_class, entry_ids[setting], FALSE,
                                               G_STRUCT_OFFSET (AppCompareWindow, entries[setting]));
  gtk_widget_class_bind_template_child (widget_class, AppCompareWindow, a_title);
  gtk_widget_class_bind_template_child (widget_class, AppCompareWindow, b_title);
  gtk_widget_class_bind_template_child (widget_class, AppCompareWindow, kind);
  gtk_widget_class_bind_template_child (widget_class, AppCompareWindow, corner);
  gtk_widget_class_bind_template_child (widget_class, AppCompareWindow, a_button);
  gtk_widget_class_bind_template_child (widget_class, AppCompareWindow, setting_error);
  gtk_widget_class_bind_template_child (widget_class, AppCompareWindow, signal_list);
  gtk_widget_class_bind_template_child (widget_class, AppCompareWindow, pages);
  gtk_widget_class_bind_template_child (widget_class, AppCompareWindow, status);
  gtk_widget_class_bind_template_child (widget_class, AppCompareWindow, busy);
  gtk_widget_class_bind_template_child (widget_class, AppCompareWindow, a_options);
  gtk_widget_class_bind_template_child (widget_class, AppCompareWindow, b_options);
  gtk_widget_class_bind_template_child (widget_class, AppCompareWindow, headline);
  gtk_widget_class_bind_template_child (widget_class, AppCompareWindow, details);
  gtk_widget_class_bind_template_child (widget_class, AppCompareWindow, position);
  gtk_widget_class_bind_template_child (widget_class, AppCompareWindow, waves);
  gtk_widget_class_bind_template_child (widget_class, AppCompareWindow, difference_pane);
  gtk_widget_class_bind_template_child (widget_class, AppCompareWindow, difference_list);
  gtk_widget_class_bind_template_child (widget_class, AppCompareWindow, selection);
  gtk_widget_class_bind_template_callback (widget_class, compare_window_take_kind);
}

static void
list_parts (AppCompareWindow *self)
{
  self->parts = g_ptr_array_new ();
  for (const PartType *const *type = part_types; *type != NULL; type++)
    if (part_bench_suits (*type)) {
      g_ptr_array_add (self->parts, (void *) *type);
      gtk_string_list_append (GTK_STRING_LIST (gtk_drop_down_get_model (self->kind)), _ ((*type)->title));
    }
}

static void
app_compare_window_init (AppCompareWindow *self)
{
  static const GActionEntry actions[] = { { "choose", choose, "i" },
                                          { "options", choose_options, "i" },
                                          { "swap", swap },
                                          { "reload", reload },
                                          { "cancel", cancel },
                                          { "step", step, "i" },
                                          { "save-bench", save_bench } };
  static const Key keys[] = {
    { "F3|<Control>g", "compare.step", "1" },
    { "<Shift>F3|<Control><Shift>g", "compare.step", "-1" },
    { "<Control><Shift>o", "compare.choose", "0" },
    { "<Control>o", "compare.choose", "1" },
    { "F5|<Control>r", "compare.reload" },
    { "Escape", "compare.cancel" },
    { "<Control>s", "compare.save-bench" },
    { "<Control>w", "window.close" },
    { NULL },
  };

  self->updating = true;
  self->mapping = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  self->actions = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), actions, G_N_ELEMENTS (actions), self);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "compare", G_ACTION_GROUP (self->actions));
  gtk_widget_init_template (GTK_WIDGET (self));
  keys_add (GTK_WIDGET (self), GTK_SHORTCUT_SCOPE_LOCAL, keys);
  for (CompareSetting setting = 0; setting < N_COMPARE_SETTINGS; setting++) {
    GtkEventController *focus = gtk_event_controller_focus_new ();
    g_signal_connect_object (focus, "leave", G_CALLBACK (on_settings_entered), self, G_CONNECT_SWAPPED);
    g_signal_connect_object (self->entries[setting], "activate", G_CALLBACK (on_settings_entered), self,
                             G_CONNECT_SWAPPED);
    gtk_widget_add_controller (GTK_WIDGET (self->entries[setting]), focus);
  }
  g_signal_connect_object (self->corner, "notify::selected", G_CALLBACK (compare_window_start), self,
                           G_CONNECT_SWAPPED);
  list_parts (self);
  compare_window_signals_init (self);
  compare_window_results_init (self);
  self->updating = false;
}

void
compare_window_open (AppWindow *parent, AppSession *session)
{
  AppCompareWindow *self =
    g_object_new (APP_TYPE_COMPARE_WINDOW, "transient-for", parent, "destroy-with-parent", TRUE, NULL);

  self->session = g_object_ref (session);
  compare_window_take_session (self);
  compare_window_start_afresh (self);
  gtk_widget_grab_focus (GTK_WIDGET (self->kind));
  gtk_window_present (GTK_WINDOW (self));
}
