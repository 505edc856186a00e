/* The compare window's choices, and the job that follows each change to them. */
#include "app/actions.h"
#include "app/application.h"
#include "app/chooser.h"
#include "app/compare/compare-window-private.h"
#include "app/dialog.h"
#include "app/import/import-dialog.h"
#include "app/keys.h"
#include "app/worker.h"
#include "base/files.h"
#include "base/i18n.h"
#include "lab/compare/part-bench.h"
#include "parts/registry.h"
#include "schematic/document-file.h"

G_DEFINE_FINAL_TYPE (AppCompareWindow, app_compare_window, ADW_TYPE_WINDOW)

static bool
has_both_sides (const AppCompareWindow *self)
{
  return source_is_chosen (&self->sources[SIDE_A]) && source_is_chosen (&self->sources[SIDE_B]);
}

static void
show_state (AppCompareWindow *self)
{
  GtkLabel *titles[] = { self->a_title, self->b_title };
  GtkWidget *options[] = { self->a_options, self->b_options };
  bool has_part = self->sources[SIDE_A].part != NULL;

  for (int side = 0; side < N_SIDES; side++) {
    const Source *source = &self->sources[side];
    gtk_label_set_text (titles[side], source_is_chosen (source) ? source->title : _ ("Choose a File…"));
    gtk_widget_set_visible (options[side],
                            source->path != NULL && (source->loaded == NULL || source->loaded->capture != NULL));
  }
  gtk_widget_set_visible (self->a_button, !has_part);
  gtk_widget_set_visible (GTK_WIDGET (self->corner), has_part);
  gtk_widget_set_visible (self->busy, self->working != NULL);
  action_enable (self->actions, "swap", !has_part);
  action_enable (self->actions, "cancel", self->working != NULL);
  action_enable (self->actions, "reload", has_both_sides (self));
  action_enable (self->actions, "step", self->comparison != NULL && self->comparison->differences->len > 0);
  action_enable (self->actions, "save-bench", self->comparison != NULL && self->comparison->bench != NULL);
}

/* In place of results, which would no longer be those of the choices. */
static void
show_status (AppCompareWindow *self, const char *title, const char *description)
{
  g_autofree char *valid = g_utf8_make_valid (description, -1), *markup = g_markup_escape_text (valid, -1);

  adw_status_page_set_title (self->status, title);
  adw_status_page_set_description (self->status, markup);
  gtk_stack_set_visible_child (self->pages, GTK_WIDGET (self->status));
  action_enable (self->actions, "step", false);
  action_enable (self->actions, "save-bench", false);
  g_debug ("Compare says %s: %s", title, valid);
}

/* The job. */

static void
start_afresh (AppCompareWindow *self)
{
  g_autoptr (Comparison) old = g_steal_pointer (&self->comparison);

  self->sides_are_new = true;
  compare_window_show_signals (self);
  compare_window_show_results (self);
  compare_window_start (self);
}

static void
work (GTask *task, G_GNUC_UNUSED void *source, void *job, GCancellable *cancellable)
{
  GError *error = NULL;

  if (compare_job_execute (job, cancellable, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

typedef struct {
  AppCompareWindow *window;
  int side;
} Asking;

static void
on_options_chosen (void *data, const ImportOptions *options)
{
  const Asking *asking = data;
  Source *source = &asking->window->sources[asking->side];

  import_options_clear (&source->import);
  import_options_copy (&source->import, options);
  g_clear_pointer (&source->loaded, side_unref);
  start_afresh (asking->window);
}

static void
ask_options (AppCompareWindow *self, int side)
{
  const Source *source = &self->sources[side];

  import_dialog_open (GTK_WINDOW (self),
                      &(ImportSubject){ source->path, &source->import, self->captures, _ ("_Compare") },
                      on_options_chosen, g_memdup2 (&(Asking){ self, side }, sizeof (Asking)), g_free);
}

/* The task does not keep the window, which cancels it as it goes. */
static void
on_done (G_GNUC_UNUSED GObject *source, GAsyncResult *result, void *window)
{
  AppCompareWindow *self = window;
  CompareJob *job = g_task_get_task_data (G_TASK (result));
  g_autoptr (GError) error = NULL;

  g_task_propagate_boolean (G_TASK (result), &error);
  if (g_cancellable_is_cancelled (g_task_get_cancellable (G_TASK (result))))
    return;
  g_clear_object (&self->working);
  for (int side = 0; side < N_SIDES; side++)
    if (self->sources[side].loaded == NULL)
      self->sources[side].loaded = g_steal_pointer (&job->sources[side].loaded);
  /* A side that was read again may lack a signal that the user had mapped. */
  if (job->failed_side < 0 && g_error_matches (error, PLATTER_ERROR, ERROR_UNKNOWN_NAME)
      && g_hash_table_size (self->mapping) > 0) {
    g_hash_table_remove_all (self->mapping);
    start_afresh (self);
    return;
  }
  if (error != NULL) {
    show_state (self);
    show_status (self, _ ("Cannot Compare"), error->message);
    if (error->domain == IMPORT_QUESTION && job->failed_side >= 0)
      ask_options (self, job->failed_side);
    return;
  }

  g_autoptr (Comparison) old = self->comparison;
  self->comparison = g_steal_pointer (&job->comparison);
  gtk_stack_set_visible_child_name (self->pages, "results");
  show_state (self);
  compare_window_show_signals (self);
  compare_window_show_results (self);
  self->sides_are_new = false;
}

static GStrv
list_mapping (const AppCompareWindow *self)
{
  GPtrArray *texts = g_ptr_array_new ();
  GHashTableIter iter;
  void *name, *partner;

  for (g_hash_table_iter_init (&iter, self->mapping); g_hash_table_iter_next (&iter, &name, &partner);)
    g_ptr_array_add (texts, g_strconcat (name, "=", partner, NULL));
  g_ptr_array_add (texts, NULL);
  return (GStrv) g_ptr_array_free (texts, FALSE);
}

void
compare_window_start (AppCompareWindow *self)
{
  worker_cancel (&self->working);
  if (!has_both_sides (self)) {
    show_state (self);
    show_status (
      self, _ ("Choose Two Sides"),
      _ ("Each is a capture or a schematic. To test a real chip, choose its model as A, and a capture of its "
         "inputs and outputs as B."));
    return;
  }

  CompareJob *job = compare_job_new (self->sources, self->captures);
  for (CompareSetting setting = 0; setting < N_COMPARE_SETTINGS; setting++)
    job->settings[setting] = g_strdup (self->settings[setting]);
  job->mapping = list_mapping (self);
  job->corner = (int) gtk_drop_down_get_selected (self->corner) - 1;
  self->working = g_cancellable_new ();
  show_state (self);
  if (self->comparison == NULL)
    show_status (self, _ ("Comparing…"), "");

  GTask *task = g_task_new (NULL, self->working, on_done, self);
  g_task_set_task_data (task, job, (GDestroyNotify) compare_job_free);
  worker_start (task, work);
}

/* The sides. */

/* What the user mapped and lined up belonged to the old sides. */
static void
change_sides (AppCompareWindow *self)
{
  g_hash_table_remove_all (self->mapping);
  g_clear_pointer (&self->settings[SETTING_OFFSET], g_free);
  gtk_editable_set_text (self->entries[SETTING_OFFSET], "");
  start_afresh (self);
}

static void
take_file (AppCompareWindow *self, int side, GFile *file)
{
  if (file == NULL || !chooser_check_local (GTK_WINDOW (self), file, _ ("Cannot Compare")))
    return;
  source_clear (&self->sources[side]);
  self->sources[side].path = g_file_get_path (file);
  self->sources[side].title = g_filename_display_basename (self->sources[side].path);
  change_sides (self);
}

static void
on_a_chosen (void *window, GFile *file)
{
  take_file (window, SIDE_A, file);
}

static void
on_b_chosen (void *window, GFile *file)
{
  take_file (window, SIDE_B, file);
}

/* The schematic as it now stands, saved or not. */
static void
take_open_schematic (AppCompareWindow *self, Source *source)
{
  app_session_settle (self->session);
  source_clear (source);
  source->title = g_strdup (app_session_contents (self->session)->title);
  source->open = load_new_run (editor_document (app_session_editor (self->session)),
                               app_session_contents (self->session)->captures);
  g_free (source->open->document->name);
  source->open->document->name = g_strdup (source->title);
}

static void
take_session (AppCompareWindow *self)
{
  const Contents *contents = app_session_contents (self->session);
  Source *b = &self->sources[SIDE_B];

  if (contents != NULL && contents->request != NULL) {
    b->path = g_strdup (contents->request->path);
    b->title = g_strdup (contents->title);
    import_options_copy (&b->import, &contents->request->import);
  } else if (app_session_editor (self->session) != NULL) {
    take_open_schematic (self, &self->sources[SIDE_A]);
  }
  self->captures = contents != NULL ? capture_cache_ref (contents->captures) : capture_cache_new ();
}

static void
on_kind_chosen (AppCompareWindow *self)
{
  guint choice = gtk_drop_down_get_selected (self->kind);
  Source *a = &self->sources[SIDE_A];

  if (self->updating)
    return;
  source_clear (a);
  if (choice > 0 && choice <= self->parts->len) {
    a->part = self->parts->pdata[choice - 1];
    a->title = g_strdup (a->part->id);
  }
  change_sides (self);
}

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
  static const char *const suffixes[] = { "platter", CAPTURE_SUFFIXES, NULL };
  bool is_a = g_variant_get_int32 (argument) == SIDE_A;
  FileKind kind = { is_a ? _ ("Choose Side A") : _ ("Choose Side B"), _ ("Schematics and Captures"), suffixes };

  chooser_open (window, &kind, is_a ? on_a_chosen : on_b_chosen, window);
}

ACTION (choose_options)
{
  ask_options (window, g_variant_get_int32 (argument));
}

ACTION (swap)
{
  AppCompareWindow *self = window;
  Source a = self->sources[SIDE_A];

  self->sources[SIDE_A] = self->sources[SIDE_B];
  self->sources[SIDE_B] = a;
  change_sides (self);
}

ACTION (reload)
{
  AppCompareWindow *self = window;

  for (int side = 0; side < N_SIDES; side++) {
    Source *source = &self->sources[side];
    g_clear_pointer (&source->loaded, side_unref);
    if (source->open != NULL && app_session_editor (self->session) != NULL
        && app_session_contents (self->session)->captures == source->open->captures)
      take_open_schematic (self, source);
  }
  start_afresh (self);
}

ACTION (cancel)
{
  AppCompareWindow *self = window;

  worker_cancel (&self->working);
  show_state (self);
  show_status (self, _ ("Stopped"), _ ("Change a choice, or press F5, to compare again."));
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
  gtk_widget_class_bind_template_callback (widget_class, on_kind_chosen);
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
  take_session (self);
  start_afresh (self);
  gtk_widget_grab_focus (GTK_WIDGET (self->kind));
  gtk_window_present (GTK_WINDOW (self));
}
