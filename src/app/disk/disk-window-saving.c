/* Saves the disk's image, and the bytes of its bad sectors. */
#include "app/disk/disk-window-private.h"

#include "app/chooser.h"
#include "app/dialog.h"
#include "app/results/image-saver.h"
#include "app/worker.h"

#define PATH_KEY "image-path"

typedef struct {
  DiskSummary *summary;
  char *path;
  ImageCount count;
  GHashTable *unverified; /* NULL for an image */
} Saving;

static void
saving_free (void *data)
{
  Saving *self = data;

  disk_summary_free (self->summary);
  g_free (self->path);
  g_clear_pointer (&self->unverified, g_hash_table_unref);
  g_free (self);
}

static void
save_in_worker (GTask *task, G_GNUC_UNUSED void *window, void *data, G_GNUC_UNUSED GCancellable *cancellable)
{
  Saving *self = data;
  GError *error = NULL;

  if (self->unverified != NULL ? disk_save_unverified (self->summary, self->path, self->unverified, &error)
                               : disk_write_image (self->summary, self->path, &self->count, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static char *
describe_unverified (const Saving *saving)
{
  g_autofree char *name = g_filename_display_basename (saving->path);
  guint count = g_hash_table_size (saving->unverified);

  if (count == 0)
    return g_strdup (_ ("No byte of the bad sectors was read, so nothing was saved."));
  return g_strdup_printf (
    ngettext ("Saved %u unverified reading in “%s”.", "Saved %u unverified readings in “%s”.", count), count, name);
}

/* A failure is worth hearing of even if the window has been closed meanwhile. */
static void
on_saved (GObject *window, GAsyncResult *result, G_GNUC_UNUSED void *data)
{
  AppDiskWindow *self = APP_DISK_WINDOW (window);
  const Saving *saving = g_task_get_task_data (G_TASK (result));
  GtkWindow *parent = self->is_closed ? NULL : GTK_WINDOW (self);
  g_autoptr (GError) error = NULL;
  g_autofree char *text =
    saving->unverified != NULL ? describe_unverified (saving) : image_saver_describe (saving->path, saving->count);
  g_autofree char *markup = g_markup_escape_text (text, -1);

  self->is_saving = false;
  if (!g_task_propagate_boolean (G_TASK (result), &error))
    dialog_tell (parent, _ ("Cannot Save"), error->message);
  else if (saving->count.n_filled > 0)
    dialog_tell (parent, _ ("The Image Has Gaps"), text);
  else if (parent != NULL)
    adw_toast_overlay_add_toast (self->toasts, adw_toast_new (markup));
  g_debug ("%s", error != NULL ? error->message : text);
  if (parent != NULL)
    disk_window_show_state (self);
}

static void
start_saving (AppDiskWindow *self, const char *path, bool is_image)
{
  GTask *task = g_task_new (self, NULL, on_saved, NULL);
  Saving *saving = g_new (Saving, 1);

  *saving =
    (Saving){ disk_summarise (self->disk), g_strdup (path),
              .unverified = is_image ? NULL : g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL) };
  g_task_set_task_data (task, saving, saving_free);
  worker_start (task, save_in_worker);
  self->is_saving = true;
  disk_window_show_state (self);
}

static void
on_replace_answered (void *window, const char *id, AdwMessageDialog *dialog)
{
  if (g_str_equal (id, "replace"))
    start_saving (window, g_object_get_data (G_OBJECT (dialog), PATH_KEY), true);
}

static void
on_image_chosen (void *window, GFile *file)
{
  g_autofree char *table = file != NULL ? image_status_path (g_file_peek_path (file)) : NULL;

  if (table != NULL && g_file_test (table, G_FILE_TEST_EXISTS))
    g_object_set_data_full (G_OBJECT (image_saver_ask_about_table (window, table, on_replace_answered)), PATH_KEY,
                            g_file_get_path (file), g_free);
  else if (table != NULL)
    start_saving (window, g_file_peek_path (file), true);
}

void
disk_window_save_image (AppDiskWindow *self)
{
  const FileKind kind = { _ ("Save the Disk’s Image"), _ ("Sector Images"),
                          (const char *const[]){ IMAGE_SUFFIXES, NULL } };
  const char *first = self->paths->len > 0 ? self->paths->pdata[0] : "disk";
  g_autofree char *stem = g_filename_display_basename (first);
  char *dot = strrchr (stem, '.');

  if (dot != NULL && dot != stem && !g_file_test (first, G_FILE_TEST_IS_DIR))
    *dot = '\0';
  chooser_save_beside (GTK_WINDOW (self), &kind, first, stem, on_image_chosen, self);
}

static void
on_folder_chosen (void *window, GFile *folder)
{
  if (folder != NULL && chooser_check_local (window, folder, _ ("Cannot Save")))
    start_saving (window, g_file_peek_path (folder), false);
}

void
disk_window_save_unverified (AppDiskWindow *self)
{
  chooser_open_folder (GTK_WINDOW (self), _ ("Choose a Folder for the Unverified Bytes"), on_folder_chosen, self);
}
