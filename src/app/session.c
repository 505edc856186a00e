#include "app/session.h"

#include "app/worker.h"
#include "base/i18n.h"

enum { POLL_MILLISECONDS = 60 };

struct _AppSession {
  GObject parent;
  Contents *contents;
  Run *run; /* NULL for a capture that no board can read */
  Results results;
  GCancellable *loading; /* these two are set while their worker is awaited */
  GCancellable *running;
  guint poll_timer;
};

/* A worker's job: load the contents unless they are given, and make a run of them. */
typedef struct {
  SourceKind kind;
  char *name;
  Contents *contents;
  Run *run;
} Load;

enum { SIGNAL_REPLACED, SIGNAL_CHANGED, SIGNAL_FAILED, N_SIGNALS };

static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE (AppSession, app_session, G_TYPE_OBJECT)

static void
load_free (void *data)
{
  Load *load = data;

  g_free (load->name);
  g_clear_pointer (&load->run, run_unref);
  g_clear_pointer (&load->contents, contents_unref);
  g_free (load);
}

static void
clear_results (Results *results)
{
  g_clear_pointer (&results->sectors, g_ptr_array_unref);
  g_clear_pointer (&results->diagnostics, g_ptr_array_unref);
}

static void
refresh_results (Results *results)
{
  clear_results (results);
  results->reached = recording_end (results->recording);
  results->sectors = recording_sectors (results->recording);
  results->diagnostics = recording_diagnostics (results->recording);
}

static gboolean
poll_run (void *data)
{
  AppSession *self = data;

  refresh_results (&self->results);
  g_signal_emit (self, signals[SIGNAL_CHANGED], 0);
  return G_SOURCE_CONTINUE;
}

static void
execute_in_worker (GTask *task, G_GNUC_UNUSED void *session, void *run, GCancellable *cancellable)
{
  run_execute (run, cancellable);
  g_task_return_int (task, g_cancellable_is_cancelled (cancellable) ? OUTCOME_STOPPED : OUTCOME_FINISHED);
}

static void
on_executed (GObject *session, GAsyncResult *result, G_GNUC_UNUSED void *data)
{
  AppSession *self = APP_SESSION (session);

  if (g_task_get_cancellable (G_TASK (result)) != self->running)
    return;
  g_clear_object (&self->running);
  g_clear_handle_id (&self->poll_timer, g_source_remove);
  self->results.outcome = (Outcome) g_task_propagate_int (G_TASK (result), NULL);
  if (self->results.outcome == OUTCOME_FINISHED)
    self->results.checks = run_checks (self->run);
  poll_run (self);
  g_debug ("Run %s at %" G_GINT64_FORMAT " ps with %u sectors",
           self->results.outcome == OUTCOME_FINISHED ? "finished" : "stopped", self->results.reached,
           self->results.sectors->len);
}

static void
execute (AppSession *self)
{
  self->running = g_cancellable_new ();

  GTask *task = g_task_new (self, self->running, on_executed, NULL);
  g_task_set_check_cancellable (task, FALSE);
  g_task_set_task_data (task, run_ref (self->run), (GDestroyNotify) run_unref);
  worker_start (task, execute_in_worker);
  /* Below drawing and input, so that a slow machine shows fewer frames instead of falling behind. */
  self->poll_timer = g_timeout_add_full (G_PRIORITY_DEFAULT_IDLE, POLL_MILLISECONDS, poll_run, self, NULL);
  g_debug ("Run started");
}

/* A worker that is still busy holds its own references, and its result is ignored. */
static void
drop_contents (AppSession *self)
{
  worker_cancel (&self->running);
  g_clear_handle_id (&self->poll_timer, g_source_remove);
  clear_results (&self->results);
  g_clear_pointer (&self->run, run_unref);
  g_clear_pointer (&self->contents, contents_unref);
}

static void
adopt (AppSession *self, Load *load)
{
  bool same = load->contents == self->contents;

  drop_contents (self);
  self->contents = g_steal_pointer (&load->contents);
  self->run = g_steal_pointer (&load->run);
  if (!same)
    g_debug ("Opened %s", self->contents->title);
  if (self->run != NULL) {
    self->results = (Results){ OUTCOME_RUNNING, run_recording (self->run), .duration = run_duration (self->run) };
    execute (self);
  } else {
    self->results =
      (Results){ OUTCOME_FINISHED, self->contents->channels, .duration = self->contents->plan->capture->duration };
  }
  refresh_results (&self->results);
  if (!same)
    g_signal_emit (self, signals[SIGNAL_REPLACED], 0);
}

static void
load_in_worker (GTask *task, G_GNUC_UNUSED void *session, void *data, GCancellable *cancellable)
{
  Load *load = data;
  GError *error = NULL;

  if (load->contents == NULL)
    load->contents = contents_load (load->kind, load->name, cancellable, &error);
  if (load->contents != NULL && load->contents->document != NULL)
    load->run = contents_new_run (load->contents, cancellable, &error);
  if (error != NULL)
    g_task_return_error (task, error);
  else
    g_task_return_boolean (task, TRUE);
}

static void
on_loaded (GObject *session, GAsyncResult *result, G_GNUC_UNUSED void *data)
{
  AppSession *self = APP_SESSION (session);
  Load *load = g_task_get_task_data (G_TASK (result));
  g_autoptr (GError) error = NULL;

  if (g_task_get_cancellable (G_TASK (result)) != self->loading)
    return;
  g_clear_object (&self->loading);
  if (g_task_propagate_boolean (G_TASK (result), &error))
    adopt (self, load);
  else
    g_signal_emit (self, signals[SIGNAL_FAILED], 0,
                   load->name != NULL ? _ ("Cannot Open the File") : _ ("Cannot Run"), error->message);
  g_signal_emit (self, signals[SIGNAL_CHANGED], 0);
}

static void
start_load (AppSession *self, Load load)
{
  worker_cancel (&self->loading);
  self->loading = g_cancellable_new ();

  GTask *task = g_task_new (self, self->loading, on_loaded, NULL);
  g_task_set_task_data (task, g_memdup2 (&load, sizeof load), load_free);
  worker_start (task, load_in_worker);
  g_signal_emit (self, signals[SIGNAL_CHANGED], 0);
}

void
app_session_open (AppSession *self, SourceKind kind, const char *name)
{
  start_load (self, (Load){ kind, g_strdup (name) });
}

void
app_session_close (AppSession *self)
{
  worker_cancel (&self->loading);
  drop_contents (self);
  g_signal_emit (self, signals[SIGNAL_REPLACED], 0);
  g_signal_emit (self, signals[SIGNAL_CHANGED], 0);
}

bool
app_session_can_run (AppSession *self)
{
  return self->run != NULL && self->running == NULL && self->loading == NULL;
}

void
app_session_run (AppSession *self)
{
  if (app_session_can_run (self))
    start_load (self, (Load){ .contents = contents_ref (self->contents) });
}

void
app_session_stop (AppSession *self)
{
  if (self->loading != NULL) {
    worker_cancel (&self->loading);
    g_debug ("Loading given up");
  } else {
    g_cancellable_cancel (self->running);
  }
  g_signal_emit (self, signals[SIGNAL_CHANGED], 0);
}

bool
app_session_is_loading (AppSession *self)
{
  return self->loading != NULL;
}

Contents *
app_session_contents (AppSession *self)
{
  return self->contents;
}

const Results *
app_session_results (AppSession *self)
{
  return self->contents != NULL ? &self->results : NULL;
}

static void
app_session_dispose (GObject *object)
{
  worker_cancel (&APP_SESSION (object)->loading);
  drop_contents (APP_SESSION (object));
  G_OBJECT_CLASS (app_session_parent_class)->dispose (object);
}

static void
app_session_class_init (AppSessionClass *class)
{
  static const char *const plain_signals[] = { "replaced", "changed" };

  G_OBJECT_CLASS (class)->dispose = app_session_dispose;
  for (size_t i = 0; i < G_N_ELEMENTS (plain_signals); i++)
    signals[i] =
      g_signal_new (plain_signals[i], APP_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[SIGNAL_FAILED] = g_signal_new ("failed", APP_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                         G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_STRING);
}

static void
app_session_init (G_GNUC_UNUSED AppSession *self)
{
}

AppSession *
app_session_new (void)
{
  return g_object_new (APP_TYPE_SESSION, NULL);
}
