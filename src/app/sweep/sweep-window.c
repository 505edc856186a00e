#include "app/sweep/sweep-window-private.h"

#include "app/application.h"
#include "app/chooser.h"
#include "app/exporter.h"
#include "app/keys.h"
#include "app/sweep/sweep-fields.h"
#include "app/worker.h"
#include "base/i18n.h"
#include "lab/sweep/sweep-store.h"

G_DEFINE_FINAL_TYPE (AppSweepWindow, app_sweep_window, ADW_TYPE_WINDOW)

const Document *
sweep_window_document (AppSweepWindow *self)
{
  const Editor *editor = app_session_editor (self->session);

  return editor != NULL ? editor_document (editor) : NULL;
}

void
sweep_window_tell (AppSweepWindow *self, const char *message, bool is_fault)
{
  g_autofree char *valid = g_utf8_make_valid (message != NULL ? message : "", -1);

  gtk_label_set_text (self->message, valid);
  gtk_widget_set_css_classes (GTK_WIDGET (self->message), (const char *[]){ is_fault ? "error" : "success", NULL });
  gtk_widget_set_visible (GTK_WIDGET (self->message), message != NULL);
  if (message != NULL)
    g_debug ("Sweep says: %s", valid);
}

void
sweep_window_update (AppSweepWindow *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  bool has_document = sweep_window_document (self) != NULL, is_working = self->work != NULL;
  guint n_done = self->sweep != NULL ? sweep_count_done (self->sweep) : 0;

  gtk_widget_set_sensitive (self->sidebar, has_document);
  gtk_widget_action_set_enabled (widget, "sweep.run", has_document);
  gtk_widget_action_set_enabled (widget, "sweep.keep", has_document);
  gtk_widget_action_set_enabled (widget, "sweep.forget", gtk_drop_down_get_selected (self->stored) > 0);
  gtk_widget_action_set_enabled (widget, "sweep.cancel", is_working);
  gtk_widget_action_set_enabled (widget, "sweep.export", n_done > 0);
  gtk_widget_set_visible (self->cancel_button, is_working);
  gtk_widget_set_opacity (GTK_WIDGET (self->progress), is_working);
  gtk_progress_bar_set_fraction (self->progress, n_done > 0 ? (double) n_done / self->sweep->n_trials : 0);
  gtk_widget_set_visible (self->stale, self->sweep != NULL && !is_working && !sweep_window_is_current (self));
  if (n_done != self->n_shown)
    gtk_widget_queue_draw (GTK_WIDGET (self->view));
  self->n_shown = n_done;
}

static SweepScene
chosen_scene (AppSweepWindow *self)
{
  SweepScene scene = sweep_scene_usual (self->sweep);

  scene.chart = (SweepChart) gtk_drop_down_get_selected (self->chart);
  scene.measure = (int) gtk_drop_down_get_selected (self->measure) - 1;
  scene.is_log = gtk_check_button_get_active (self->log);
  return scene;
}

static void
on_chart_chosen (AppSweepWindow *self)
{
  if (self->sweep == NULL || self->is_updating)
    return;

  SweepScene scene = chosen_scene (self);
  gtk_widget_set_sensitive (GTK_WIDGET (self->log), scene.chart != SWEEP_PASS_MAP);
  app_sweep_view_show (self->view, &scene);
}

void
sweep_window_show_sweep (AppSweepWindow *self)
{
  const Sweep *sweep = self->sweep;
  g_autoptr (GtkStringList) names = gtk_string_list_new ((const char *const[]){ _ ("All measures"), NULL });

  for (guint i = 0; i < sweep->n_measures; i++)
    gtk_string_list_append (names, sweep->measures[i].name);
  self->is_updating = true;
  gtk_drop_down_set_model (self->measure, G_LIST_MODEL (names));
  gtk_drop_down_set_selected (self->chart, sweep_scene_usual (sweep).chart);
  self->is_updating = false;
  gtk_widget_set_visible (GTK_WIDGET (self->measure), sweep->n_measures > 1);
  gtk_widget_set_visible (GTK_WIDGET (self->chart), sweep->y.knob != NULL);
  gtk_stack_set_visible_child_name (self->pages, "chart");
  on_chart_chosen (self);
  gtk_widget_grab_focus (GTK_WIDGET (self->view));
}

JsonObject *
sweep_window_ask (AppSweepWindow *self)
{
  JsonObject *sweep = app_sweep_form_get (self->form);

  json_object_set_string_member (sweep, "scale", gtk_check_button_get_active (self->log) ? "log" : "linear");
  return sweep;
}

/* `name` may be NULL. */
static void
list_stored (AppSweepWindow *self, const char *name)
{
  g_autoptr (GtkStringList) names = gtk_string_list_new ((const char *const[]){ _ ("New sweep"), NULL });
  g_autofree char *chosen = g_strdup (name);
  guint choice = 0;

  g_strfreev (self->stored_names);
  self->stored_names = sweep_store_names (sweep_window_document (self));
  for (guint i = 0; self->stored_names[i] != NULL; i++) {
    gtk_string_list_append (names, self->stored_names[i]);
    choice = choice == 0 && g_strcmp0 (chosen, self->stored_names[i]) == 0 ? i + 1 : choice;
  }
  self->is_updating = true;
  sweep_drop_down_fill (self->stored, names);
  gtk_drop_down_set_selected (self->stored, choice);
  self->is_updating = false;
  sweep_window_update (self);
}

static const char *
stored_name (AppSweepWindow *self)
{
  guint choice = gtk_drop_down_get_selected (self->stored);

  return choice > 0 && choice != GTK_INVALID_LIST_POSITION ? self->stored_names[choice - 1] : NULL;
}

bool
sweep_window_load (AppSweepWindow *self, const char *name)
{
  const Document *document = sweep_window_document (self);
  g_autoptr (GError) error = NULL;
  JsonObject *stored = sweep_store_find (document, name, &error);
  g_autoptr (Sweep) sweep = stored != NULL ? sweep_new (stored, document, NULL, &error) : NULL;

  app_sweep_form_set (self->form, stored);
  gtk_check_button_set_active (self->log, sweep != NULL && sweep->is_log);
  list_stored (self, name != NULL ? name : self->stored_names[0]);
  sweep_window_tell (self, error != NULL ? error->message : NULL, true);
  return sweep != NULL;
}

static void
on_stored_chosen (AppSweepWindow *self)
{
  if (self->is_updating)
    return;

  g_autofree char *name = g_strdup (stored_name (self));
  if (name == NULL) {
    app_sweep_form_set (self->form, NULL);
    gtk_check_button_set_active (self->log, FALSE);
    sweep_window_tell (self, NULL, false);
    sweep_window_update (self);
  } else if (sweep_window_load (self, name)) {
    sweep_window_run (self);
  }
}

static void
on_edited (AppSweepWindow *self)
{
  if (self->session == NULL || sweep_window_document (self) == NULL)
    return;
  app_sweep_form_offer (self->form, sweep_window_document (self));
  list_stored (self, self->stored_names != NULL ? stored_name (self) : NULL);
}

void
sweep_window_start_afresh (AppSweepWindow *self)
{
  const Contents *contents = app_session_contents (self->session);

  self->is_foreign = true;
  adw_window_title_set_subtitle (self->title, contents != NULL ? contents->title : "");
  sweep_window_tell (self, NULL, false);
  on_edited (self);
  if (sweep_window_document (self) != NULL && !sweep_window_is_current (self)) {
    if (self->stored_names[0] != NULL)
      sweep_window_load (self, NULL);
    else
      app_sweep_form_set (self->form, NULL);
  }
  sweep_window_update (self);
}

static void
store (AppSweepWindow *self, JsonNode *sweeps, const char *name, const char *told)
{
  g_autoptr (GError) error = NULL;
  bool is_stored = editor_set_key (app_session_editor (self->session), SWEEPS_KEY, sweeps, &error);

  sweep_window_tell (self, is_stored ? told : error->message, !is_stored);
  list_stored (self, name);
}

static void
keep (AppSweepWindow *self)
{
  g_autoptr (JsonObject) asked = sweep_window_ask (self);
  g_autoptr (GError) error = NULL;
  g_autoptr (Sweep) sweep = sweep_new (asked, sweep_window_document (self), NULL, &error);

  if (sweep == NULL) {
    sweep_window_tell (self, error->message, true);
    return;
  }
  json_object_set_string_member (asked, "name", sweep->name);
  app_sweep_form_set_name (self->form, sweep->name);

  g_autoptr (JsonNode) sweeps = sweep_store_with (sweep_window_document (self), sweep->name, asked);
  g_autofree char *told =
    g_strdup_printf (_ ("“%s” is now in the schematic, and will be saved with it."), sweep->name);
  store (self, sweeps, sweep->name, told);
}

static void
forget (AppSweepWindow *self)
{
  g_autoptr (JsonNode) sweeps = sweep_store_without (sweep_window_document (self), stored_name (self));
  g_autofree char *told = g_strdup_printf (
    _ ("“%s” is no longer in the schematic. Undo in the main window brings it back."), stored_name (self));

  store (self, sweeps, NULL, told);
}

static void
act (GtkWidget *widget, const char *name, G_GNUC_UNUSED GVariant *parameter)
{
  AppSweepWindow *self = APP_SWEEP_WINDOW (widget);

  if (g_str_equal (name, "sweep.run"))
    sweep_window_run (self);
  else if (g_str_equal (name, "sweep.cancel"))
    sweep_window_cancel (self);
  else if (g_str_equal (name, "sweep.keep"))
    keep (self);
  else if (g_str_equal (name, "sweep.forget"))
    forget (self);
  else
    g_action_group_activate_action (G_ACTION_GROUP (g_application_get_default ()), "quit", NULL);
}

/* Pictures are for paper and for other people's pages, so they are always light. */
static bool
write_scene (const char *path, const void *scene, GError **error)
{
  return sweep_export (scene, palette_get (false), exporter_picture_scale (path), path, error);
}

static void
free_scene (void *data)
{
  g_autofree SweepScene *scene = data;

  sweep_unref ((Sweep *) scene->sweep);
}

static void
report_export (GtkWindow *window, G_GNUC_UNUSED const void *scene)
{
  if (window != NULL)
    sweep_window_tell (APP_SWEEP_WINDOW (window), _ ("The sweep has been exported."), false);
}

static void
on_file_chosen (void *window, GFile *file)
{
  AppSweepWindow *self = window;

  if (file == NULL || self->session == NULL)
    return;

  SweepScene scene = chosen_scene (self);
  sweep_ref (self->sweep);
  exporter_start_reporting (window, self->session, g_file_peek_path (file), write_scene, report_export,
                            g_memdup2 (&scene, sizeof scene), free_scene);
}

/* The format only picks the suggested name: the name's extension decides. */
static void
export_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *format)
{
  AppSweepWindow *self = APP_SWEEP_WINDOW (widget);
  const Contents *contents = app_session_contents (self->session);
  const char *suffixes[] = { g_variant_get_string (format, NULL), "csv", "png", "svg", "pdf", NULL };
  g_autofree char *stem = g_strdelimit (g_strdup (self->sweep->name), G_DIR_SEPARATOR_S, '-');

  chooser_save_beside (GTK_WINDOW (self),
                       &(FileKind){ _ ("Export the Sweep"), _ ("Tables and Pictures"), suffixes },
                       contents != NULL ? contents_source (contents) : NULL, stem, on_file_chosen, self);
}

/* A worker may hold the window for a while yet, so closing it must be what stops the work. */
static void
app_sweep_window_unrealize (GtkWidget *widget)
{
  AppSweepWindow *self = APP_SWEEP_WINDOW (widget);

  self->is_updating = true;
  worker_cancel (&self->work);
  g_clear_handle_id (&self->ticker, g_source_remove);
  g_clear_object (&self->session);
  GTK_WIDGET_CLASS (app_sweep_window_parent_class)->unrealize (widget);
}

static void
app_sweep_window_finalize (GObject *object)
{
  AppSweepWindow *self = APP_SWEEP_WINDOW (object);

  g_clear_pointer (&self->sweep, sweep_unref);
  g_clear_pointer (&self->asked, json_object_unref);
  g_clear_pointer (&self->document, document_free);
  g_free (self->basis);
  g_strfreev (self->stored_names);
  G_OBJECT_CLASS (app_sweep_window_parent_class)->finalize (object);
}

static void
app_sweep_window_class_init (AppSweepWindowClass *class)
{
  static const char *const actions[] = { "sweep.run", "sweep.cancel", "sweep.keep", "sweep.forget", "sweep.quit" };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_sweep_window_finalize;
  widget_class->unrealize = app_sweep_window_unrealize;
  g_type_ensure (APP_TYPE_SWEEP_FORM);
  g_type_ensure (APP_TYPE_SWEEP_VIEW);
  for (size_t i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_class_install_action (widget_class, actions[i], NULL, act);
  gtk_widget_class_install_action (widget_class, "sweep.export", "s", export_action);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("sweep-window.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppSweepWindow, title);
  gtk_widget_class_bind_template_child (widget_class, AppSweepWindow, sidebar);
  gtk_widget_class_bind_template_child (widget_class, AppSweepWindow, run_button);
  gtk_widget_class_bind_template_child (widget_class, AppSweepWindow, cancel_button);
  gtk_widget_class_bind_template_child (widget_class, AppSweepWindow, stale);
  gtk_widget_class_bind_template_child (widget_class, AppSweepWindow, stored);
  gtk_widget_class_bind_template_child (widget_class, AppSweepWindow, chart);
  gtk_widget_class_bind_template_child (widget_class, AppSweepWindow, measure);
  gtk_widget_class_bind_template_child (widget_class, AppSweepWindow, log);
  gtk_widget_class_bind_template_child (widget_class, AppSweepWindow, message);
  gtk_widget_class_bind_template_child (widget_class, AppSweepWindow, progress);
  gtk_widget_class_bind_template_child (widget_class, AppSweepWindow, pages);
  gtk_widget_class_bind_template_child (widget_class, AppSweepWindow, form);
  gtk_widget_class_bind_template_child (widget_class, AppSweepWindow, view);
  gtk_widget_class_bind_template_callback (widget_class, on_chart_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_stored_chosen);
  gtk_widget_class_bind_template_callback (widget_class, sweep_window_open_trial);
}

static void
app_sweep_window_init (AppSweepWindow *self)
{
  static const Key keys[] = {
    { "F5|<Control>r", "sweep.run" },
    { "Escape|<Shift>F5", "sweep.cancel" },
    { "<Control>s", "sweep.keep" },
    { "<Control>e", "sweep.export", "'png'" },
    { "<Control><Alt>e", "sweep.export", "'csv'" },
    { "<Control>w", "window.close" },
    { "<Control>q", "sweep.quit" },
    { NULL },
  };

  self->is_updating = true;
  gtk_widget_init_template (GTK_WIDGET (self));
  keys_add (GTK_WIDGET (self), GTK_SHORTCUT_SCOPE_LOCAL, keys);
  sweep_drop_down_shrink (self->stored);
  sweep_drop_down_shrink (self->measure);
  gtk_window_set_default_widget (GTK_WINDOW (self), self->run_button);
}

/* Not transient, or it would cover the run that a click opens. */
AppSweepWindow *
sweep_window_new (AppWindow *main_window, AppSession *session)
{
  AppSweepWindow *self = g_object_new (APP_TYPE_SWEEP_WINDOW, NULL);

  self->main_window = main_window;
  self->session = g_object_ref (session);
  gtk_window_group_add_window (gtk_window_get_group (GTK_WINDOW (main_window)), GTK_WINDOW (self));
  g_signal_connect_object (main_window, "unrealize", G_CALLBACK (gtk_window_destroy), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "edited", G_CALLBACK (on_edited), self, G_CONNECT_SWAPPED);
  sweep_window_start_afresh (self);
  gtk_widget_grab_focus (self->run_button);
  return self;
}
