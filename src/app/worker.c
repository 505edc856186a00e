#include "app/worker.h"

void
worker_start (GTask *task, GTaskThreadFunc work)
{
  GApplication *application = g_application_get_default ();

  g_application_hold (application);
  g_signal_connect_swapped (task, "notify::completed", G_CALLBACK (g_application_release), application);
  g_task_run_in_thread (task, work);
  g_object_unref (task);
}

void
worker_cancel (GCancellable **cancellable)
{
  g_cancellable_cancel (*cancellable);
  g_clear_object (cancellable);
}
