/* Reads the disk in a worker, and has the window follow. */
#include "app/disk/disk-window-private.h"

#include "app/dialog.h"
#include "app/worker.h"

enum { LOOK_MS = 200 };

struct DiskWork {
  Disk *disk;
  GPtrArray *paths;
  GPtrArray *refused; /* some of those */
  GString *refusals;
  GCancellable *cancellable;
  bool retries;
  int n_done, n_all; /* atomic */
};

static void
work_free (DiskWork *self)
{
  disk_unref (self->disk);
  g_ptr_array_unref (self->paths);
  g_ptr_array_unref (self->refused);
  g_string_free (self->refusals, TRUE);
  g_object_unref (self->cancellable);
  g_free (self);
}

static void
note_progress (guint n_done, guint n_all, const void *data)
{
  DiskWork *work = (DiskWork *) data;

  g_atomic_int_set (&work->n_done, (int) n_done);
  g_atomic_int_set (&work->n_all, (int) n_all);
}

static void
read_in_worker (GTask *task, G_GNUC_UNUSED void *window, void *data, G_GNUC_UNUSED GCancellable *none)
{
  DiskWork *work = data;

  for (guint i = 0; i < work->paths->len; i++) {
    g_autoptr (GError) error = NULL;
    if (disk_add (work->disk, work->paths->pdata[i], NULL, work->cancellable, &error)
        || g_cancellable_is_cancelled (work->cancellable))
      continue;
    g_ptr_array_add (work->refused, work->paths->pdata[i]);
    g_string_append_printf (work->refusals, "%s\n", error->message);
  }

  GError *failure = NULL;
  DiskOptions options = { .retries = work->retries, .report = note_progress, .data = work };
  if (disk_read (work->disk, &options, work->cancellable, &failure))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, failure);
}

static gboolean
look (void *window)
{
  AppDiskWindow *self = window;
  int n_done = g_atomic_int_get (&self->work->n_done), n_all = g_atomic_int_get (&self->work->n_all);
  g_autofree char *text =
    g_strdup_printf (self->work->retries ? _ ("Retried %d of %d") : _ ("Read %d of %d"), n_done, n_all);

  gtk_progress_bar_set_text (self->progress, n_all > 0 ? text : _ ("Looking for tracks…"));
  gtk_progress_bar_set_fraction (self->progress, n_all > 0 ? (double) n_done / n_all : 0);
  if (disk_revision (self->disk) != self->revision)
    disk_window_refresh (self);
  return G_SOURCE_CONTINUE;
}

static void
take_refusals (AppDiskWindow *self, const DiskWork *work)
{
  guint index;

  for (guint i = 0; i < work->refused->len; i++)
    if (g_ptr_array_find_with_equal_func (self->paths, work->refused->pdata[i], g_str_equal, &index))
      g_ptr_array_remove_index (self->paths, index);
  if (work->refused->len > 0)
    dialog_tell (GTK_WINDOW (self), _ ("Cannot Add the Captures"), g_strchomp (work->refusals->str));
}

static void
on_done (GObject *window, GAsyncResult *result, G_GNUC_UNUSED void *data)
{
  AppDiskWindow *self = APP_DISK_WINDOW (window);
  DiskWork *work = g_steal_pointer (&self->work);
  g_autoptr (GError) error = NULL;
  bool finished = g_task_propagate_boolean (G_TASK (result), &error);

  g_clear_handle_id (&self->timer, g_source_remove);
  if (!self->is_closed)
    take_refusals (self, work);
  work_free (work);
  if (self->is_closed)
    return;
  if (self->starts_again) {
    disk_window_read (self, false);
    return;
  }
  disk_window_refresh (self);
  if (g_error_matches (error, PLATTER_ERROR, ERROR_UNWRITABLE))
    dialog_tell (GTK_WINDOW (self), _ ("Cannot Read the Disk"), error->message);
  if (finished && self->summary->n_needed > 0 && self->place.cylinder < 0 && self->source < 0)
    app_disk_picker_show_needed (self->picker);
  g_debug ("Disk %s: %s", finished ? "read" : "stopped", gtk_label_get_text (self->count));
}

void
disk_window_read (AppDiskWindow *self, bool retries)
{
  self->starts_again = self->work != NULL;
  if (self->work != NULL) {
    g_cancellable_cancel (self->work->cancellable);
    return;
  }

  GTask *task = g_task_new (self, NULL, on_done, NULL);
  self->work = g_new (DiskWork, 1);
  *self->work =
    (DiskWork){ disk_ref (self->disk), g_ptr_array_copy (self->paths, (GCopyFunc) (GCallback) g_strdup, NULL),
                g_ptr_array_new (),    g_string_new (NULL),
                g_cancellable_new (),  retries };
  g_task_set_task_data (task, self->work, NULL);
  worker_start (task, read_in_worker);
  self->timer = g_timeout_add (LOOK_MS, look, self);
  look (self);
  disk_window_show_state (self);
}

void
disk_window_cancel (AppDiskWindow *self)
{
  self->starts_again = false;
  g_clear_handle_id (&self->timer, g_source_remove);
  if (self->work != NULL)
    g_cancellable_cancel (self->work->cancellable);
}
