#include "app/worker.h"

static void on_left_alone (void *data, GObject *task, gboolean is_last);

static gboolean
free_task (void *task)
{
  g_object_remove_toggle_ref (task, on_left_alone, NULL);
  g_application_release (g_application_get_default ());
  return G_SOURCE_REMOVE;
}

/* The worker may be the last to let go of its task. Freeing that can free a closed window, which only the main
 * thread may do. */
static void
on_left_alone (G_GNUC_UNUSED void *data, GObject *task, gboolean is_last)
{
  if (is_last)
    g_idle_add_full (G_PRIORITY_DEFAULT, free_task, task, NULL);
}

void
worker_start (GTask *task, GTaskThreadFunc work)
{
  g_application_hold (g_application_get_default ());
  g_object_add_toggle_ref (G_OBJECT (task), on_left_alone, NULL);
  g_task_run_in_thread (task, work);
  g_object_unref (task);
}

void
worker_cancel (GCancellable **cancellable)
{
  g_cancellable_cancel (*cancellable);
  g_clear_object (cancellable);
}
