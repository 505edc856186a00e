/* The job that follows each change to the compare window's choices, and how far it has come. */
#include "app/actions.h"
#include "app/compare/compare-window-private.h"
#include "app/worker.h"
#include "base/i18n.h"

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

void
compare_window_start_afresh (AppCompareWindow *self)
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
    compare_window_start_afresh (self);
    return;
  }
  if (error != NULL) {
    show_state (self);
    show_status (self, _ ("Cannot Compare"), error->message);
    if (error->domain == IMPORT_QUESTION && job->failed_side >= 0)
      compare_window_ask_options (self, job->failed_side);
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

void
compare_window_cancel (AppCompareWindow *self)
{
  worker_cancel (&self->working);
  show_state (self);
  show_status (self, _ ("Stopped"), _ ("Change a choice, or press F5, to compare again."));
}
