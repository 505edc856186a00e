#include "app/exporter.h"

#include "app/dialog.h"
#include "app/worker.h"
#include "base/i18n.h"

#include <string.h>

#define PNG_SCALE 2.0

typedef struct {
  GtkWindow *window;
  char *path;
  ExportWork work;
  ExportReport report; /* may be NULL */
  void *job;
  GDestroyNotify free_job;
} Errand;

static void
work_in_worker (GTask *task, G_GNUC_UNUSED void *session, void *data, G_GNUC_UNUSED GCancellable *cancellable)
{
  const Errand *errand = data;
  GError *error = NULL;

  if (errand->work (errand->path, errand->job, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void
tell_failure (GtkWindow *window, const GError *error)
{
  g_debug ("Not exported: %s", error->message);
  dialog_tell (window, _ ("Cannot Export"), error->message);
}

/* The window may have been closed meanwhile, and a failure is still worth hearing of. */
static void
on_done (GObject *session, GAsyncResult *result, void *data)
{
  g_autofree Errand *errand = data;
  g_autoptr (GError) error = NULL;
  g_autofree char *name = g_filename_display_basename (errand->path);
  g_autofree char *message = g_strdup_printf (_ ("Exported “%s”"), name);
  bool has_window = gtk_widget_get_visible (GTK_WIDGET (errand->window));
  GtkWindow *parent = has_window ? errand->window : NULL;

  if (!g_task_propagate_boolean (G_TASK (result), &error))
    tell_failure (parent, error);
  else if (has_window)
    app_session_notify (APP_SESSION (session), message);
  if (error == NULL && errand->report != NULL)
    errand->report (parent, errand->job);
  errand->free_job (errand->job);
  g_free (errand->path);
  g_object_unref (errand->window);
}

void
exporter_start (GtkWindow *window, AppSession *session, const char *path, ExportWork work, void *job,
                GDestroyNotify free_job)
{
  exporter_start_reporting (window, session, path, work, NULL, job, free_job);
}

void
exporter_start_reporting (GtkWindow *window, AppSession *session, const char *path, ExportWork work,
                          ExportReport report, void *job, GDestroyNotify free_job)
{
  g_autoptr (GError) error = NULL;

  if (!app_session_check_not_input (session, path, &error)) {
    tell_failure (window, error);
    free_job (job);
    return;
  }

  Errand *errand = g_new (Errand, 1);
  GTask *task = g_task_new (session, NULL, on_done, errand);
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *message = g_strdup_printf (_ ("Exporting “%s”…"), name);

  *errand = (Errand){ g_object_ref (window), g_strdup (path), work, report, job, free_job };
  g_task_set_task_data (task, errand, NULL);
  worker_start (task, work_in_worker);
  app_session_notify (session, message);
}

double
exporter_picture_scale (const char *path)
{
  const char *suffix = strrchr (path, '.');

  return suffix != NULL && g_ascii_strcasecmp (suffix, ".png") == 0 ? PNG_SCALE : 1;
}
