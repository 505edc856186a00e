/* Retrying the sectors that a finished run could not read. The recording stays that of the run. */
#include "app/session/session-private.h"
#include "app/worker.h"
#include "base/i18n.h"
#include "lab/retry.h"

enum { POLL_MILLISECONDS = 100 };

/* Made and freed in the main thread. */
struct RetryJob {
  Contents *contents;
  Recording *recording; /* which may own the sectors */
  GPtrArray *sectors, *merged;
  GError *error; /* instead of `merged` */
  GCancellable *cancellable;
  guint n_tried, n_settings; /* atomic */
};

static void
retry_job_free (RetryJob *self)
{
  g_clear_pointer (&self->merged, g_ptr_array_unref);
  g_clear_error (&self->error);
  g_ptr_array_unref (self->sectors);
  recording_unref (self->recording);
  contents_unref (self->contents);
  g_object_unref (self->cancellable);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RetryJob, retry_job_free)

static void
note_progress (guint n_tried, guint n_settings, void *data)
{
  RetryJob *job = data;

  g_atomic_int_set (&job->n_settings, n_settings);
  g_atomic_int_set (&job->n_tried, n_tried);
}

static void
retry_in_worker (GTask *task, G_GNUC_UNUSED void *session, void *data, G_GNUC_UNUSED GCancellable *cancellable)
{
  RetryJob *job = data;

  job->merged = retry_sectors (job->contents->plan, job->sectors, job->contents->captures, 0, note_progress, job,
                               job->cancellable, &job->error);
  g_task_return_boolean (task, TRUE);
}

static gboolean
poll_retry (void *data)
{
  AppSession *self = data;
  guint n_tried = g_atomic_int_get (&self->retry->n_tried),
        n_settings = g_atomic_int_get (&self->retry->n_settings);

  if (n_tried != self->results.n_tried || n_settings != self->results.n_settings) {
    self->results.n_tried = n_tried;
    self->results.n_settings = n_settings;
    g_signal_emit_by_name (self, "changed");
  }
  return G_SOURCE_CONTINUE;
}

static void
on_retried (GObject *session, G_GNUC_UNUSED GAsyncResult *result, void *data)
{
  AppSession *self = APP_SESSION (session);
  g_autoptr (RetryJob) job = data;

  if (job != self->retry)
    return;

  bool stopped = g_cancellable_is_cancelled (job->cancellable);
  self->retry = NULL;
  g_clear_handle_id (&self->poll_timer, g_source_remove);
  if (job->error != NULL) {
    self->results.retry = RETRY_NONE;
    g_signal_emit_by_name (self, "changed");
    g_signal_emit_by_name (self, "failed", _ ("Cannot Retry"), job->error->message);
    return;
  }
  g_ptr_array_unref (self->results.sectors);
  self->results.sectors = g_steal_pointer (&job->merged);
  self->results.retry = stopped ? RETRY_STOPPED : RETRY_FINISHED;
  g_signal_emit_by_name (self, "changed");
  g_debug ("Retry %s with %u sectors", stopped ? "stopped" : "finished", self->results.sectors->len);
}

bool
app_session_can_retry (AppSession *self)
{
  const Results *results = &self->results;

  return results->follows_plan && results->outcome == OUTCOME_FINISHED && self->loading == NULL
         && (results->retry == RETRY_NONE || results->retry == RETRY_STOPPED)
         && retry_is_needed (self->contents->plan, results->sectors);
}

void
app_session_retry (AppSession *self)
{
  if (!app_session_can_retry (self))
    return;
  self->retry = g_new (RetryJob, 1);
  *self->retry = (RetryJob){ contents_ref (self->contents), recording_ref (self->results.recording),
                             g_ptr_array_ref (self->results.sectors), .cancellable = g_cancellable_new () };
  self->results.retry = RETRY_RUNNING;
  self->results.n_tried = self->results.n_settings = 0;

  GTask *task = g_task_new (self, NULL, on_retried, self->retry);
  g_task_set_task_data (task, self->retry, NULL);
  worker_start (task, retry_in_worker);
  self->poll_timer = g_timeout_add (POLL_MILLISECONDS, poll_retry, self);
  g_debug ("Retry started");
  g_signal_emit_by_name (self, "changed");
}

void
session_stop_retry (AppSession *self)
{
  if (self->retry != NULL)
    g_cancellable_cancel (self->retry->cancellable);
}
