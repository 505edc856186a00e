/* Prepares and runs the sweep in a worker. */
#include "app/sweep/sweep-window-private.h"

#include "app/worker.h"
#include "lab/sweep/sweep-text.h"

enum { TICK_MILLISECONDS = 120 };

typedef struct {
  Sweep *sweep;
  JsonObject *asked;
  Document *document;
} Start;

static void
execute (GTask *task, G_GNUC_UNUSED void *window, void *sweep, GCancellable *cancellable)
{
  sweep_execute (sweep, 0, cancellable);
  g_task_return_boolean (task, TRUE);
}

/* False for work that was left behind. */
static bool
end_work (AppSweepWindow *self, GAsyncResult *result)
{
  if (self->work != g_task_get_cancellable (G_TASK (result)))
    return false;
  g_clear_object (&self->work);
  g_clear_handle_id (&self->ticker, g_source_remove);
  return true;
}

static void
on_executed (GObject *window, GAsyncResult *result, G_GNUC_UNUSED void *data)
{
  AppSweepWindow *self = APP_SWEEP_WINDOW (window);

  if (!end_work (self, result))
    return;

  g_autofree char *tally = sweep_text_tally (self->sweep);
  self->may_resume = true;
  sweep_window_update (self);
  g_debug ("Swept %s: %s", self->sweep->name, tally);
}

static gboolean
tick (void *self)
{
  sweep_window_update (self);
  return G_SOURCE_CONTINUE;
}

static void
start_work (AppSweepWindow *self, GTaskThreadFunc work, GAsyncReadyCallback done, Sweep *sweep, void *data)
{
  self->may_resume = false;
  self->work = g_cancellable_new ();
  self->ticker = g_timeout_add (TICK_MILLISECONDS, tick, self);

  GTask *task = g_task_new (self, self->work, done, data);
  g_task_set_task_data (task, sweep_ref (sweep), (GDestroyNotify) sweep_unref);
  worker_start (task, work);
  sweep_window_update (self);
}

static void
prepare (GTask *task, G_GNUC_UNUSED void *window, void *sweep, GCancellable *cancellable)
{
  GError *error = NULL;
  g_autoptr (Run) run = sweep_prepare (sweep, cancellable, &error);

  if (run != NULL)
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void
on_prepared (GObject *window, GAsyncResult *result, void *data)
{
  AppSweepWindow *self = APP_SWEEP_WINDOW (window);
  g_autofree Start *start = data;
  g_autoptr (Sweep) sweep = start->sweep;
  g_autoptr (JsonObject) asked = start->asked;
  g_autoptr (Document) document = start->document;
  g_autoptr (GError) error = NULL;

  if (!end_work (self, result))
    return;
  if (!g_task_propagate_boolean (G_TASK (result), &error)) {
    if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
      sweep_window_tell (self, error->message, true);
    sweep_window_update (self);
    return;
  }

  g_autoptr (Sweep) old = self->sweep;
  g_clear_pointer (&self->asked, json_object_unref);
  g_clear_pointer (&self->document, document_free);
  g_free (self->basis);
  self->basis = sweep_basis (sweep, document);
  self->sweep = g_steal_pointer (&sweep);
  self->asked = g_steal_pointer (&asked);
  self->document = g_steal_pointer (&document);
  /* The main window may have moved on while the sweep was being prepared. */
  self->is_foreign = !sweep_window_is_current (self);
  sweep_window_show_sweep (self);
  g_debug ("Sweeping %s", self->sweep->name);
  start_work (self, execute, on_executed, self->sweep, NULL);
}

void
sweep_window_run (AppSweepWindow *self)
{
  g_autoptr (GError) error = NULL;

  if (sweep_window_document (self) == NULL)
    return;
  app_session_settle (self->session);
  sweep_window_tell (self, NULL, false);

  const Document *document = sweep_window_document (self);
  g_autoptr (JsonObject) asked = sweep_window_ask (self);
  if (self->may_resume && sweep_window_is_current (self) && json_object_equal (asked, self->asked)
      && sweep_count_done (self->sweep) < self->sweep->n_trials) {
    start_work (self, execute, on_executed, self->sweep, NULL);
    return;
  }

  Sweep *sweep = sweep_new (asked, document, app_session_contents (self->session)->captures, &error);
  if (sweep == NULL) {
    sweep_window_tell (self, error->message, true);
    return;
  }
  worker_cancel (&self->work);
  g_clear_handle_id (&self->ticker, g_source_remove);
  start_work (self, prepare, on_prepared, sweep,
              g_memdup2 (&(Start){ sweep, g_steal_pointer (&asked), document_copy (document) }, sizeof (Start)));
}

void
sweep_window_cancel (AppSweepWindow *self)
{
  g_cancellable_cancel (self->work);
}

bool
sweep_window_is_current (AppSweepWindow *self)
{
  const Document *document = sweep_window_document (self);
  g_autofree char *basis = document != NULL && self->sweep != NULL ? sweep_basis (self->sweep, document) : NULL;

  return basis != NULL && g_str_equal (basis, self->basis);
}
