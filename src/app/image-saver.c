#include "app/image-saver.h"

#include "app/chooser.h"
#include "app/dialog.h"
#include "app/exporter.h"
#include "base/files.h"
#include "base/i18n.h"
#include "lab/image.h"

#define JOB_KEY "image-job"

typedef struct {
  GtkWindow *window;
  AppSession *session;
  GPtrArray *sectors;
  Layout *layout;
  char *path;
  ImageCount *count; /* the worker's yield */
} Job;

static void
job_free (void *data)
{
  Job *self = data;

  g_ptr_array_unref (self->sectors);
  layout_unref (self->layout);
  g_free (self->path);
  g_free (self->count);
  g_free (self);
}

static bool
write_image (const char *path, const void *data, GError **error)
{
  const Job *job = data;

  return image_write (path, job->sectors, job->layout, job->count, error);
}

/* That some of the image is not data must not pass unseen, as a toast could. */
static void
report (GtkWindow *window, const void *data)
{
  const Job *job = data;
  guint n_sectors = job->count->n_sectors, n_filled = job->count->n_filled;
  g_autofree char *name = g_filename_display_basename (job->path), *table = image_status_path (name);
  g_autoptr (GString) text = g_string_new (NULL);

  g_string_printf (text, ngettext ("Saved %u sector to “%s”.", "Saved %u sectors to “%s”.", n_sectors), n_sectors,
                   name);
  g_string_append_c (text, ' ');
  if (n_filled == 0)
    g_string_append (text, _ ("All hold verified data."));
  else
    g_string_append_printf (text,
                            ngettext ("%u holds no verified data, and is filled with the notice “NOT DATA”.",
                                      "%u hold no verified data, and are filled with the notice “NOT DATA”.",
                                      n_filled),
                            n_filled);
  g_string_append_c (text, ' ');
  g_string_append_printf (text, _ ("Each sector’s status is in “%s”, in the same folder."), table);
  if (n_filled == 0)
    app_session_notify (job->session, text->str);
  else
    dialog_tell (window, _ ("The Image Has Gaps"), text->str);
}

static void
start_writing (Job *job)
{
  exporter_start_reporting (job->window, job->session, job->path, write_image, report, job, job_free);
}

static void
on_replace_answered (G_GNUC_UNUSED void *window, const char *id, AdwMessageDialog *dialog)
{
  if (g_str_equal (id, "replace"))
    start_writing (g_object_steal_data (G_OBJECT (dialog), JOB_KEY));
}

/* The chooser has asked only about the image itself. */
static void
ask_about_table (Job *job, const char *table)
{
  static const Answer answers[] = { { "replace", N_ ("_Replace"), ADW_RESPONSE_DESTRUCTIVE }, { NULL } };
  g_autofree char *name = g_filename_display_basename (table);
  g_autofree char *message = g_strdup_printf (
    _ ("The image’s status table goes in “%s”, which already exists. Replacing it loses what it holds."), name);
  GtkWidget *dialog =
    dialog_ask (job->window, _ ("Replace the Status Table?"), message, answers, on_replace_answered, job->window);

  g_object_set_data_full (G_OBJECT (dialog), JOB_KEY, job, job_free);
}

static bool
check_output (AppSession *session, const char *path, GError **error)
{
  return app_session_check_not_input (session, path, error) && files_check_writable (path, error);
}

static void
on_file_chosen (void *data, GFile *file)
{
  Job *job = data;
  g_autoptr (GError) error = NULL;

  if (file == NULL) {
    job_free (job);
    return;
  }
  job->path = g_file_get_path (file);

  g_autofree char *table = image_status_path (job->path);
  if (!check_output (job->session, job->path, &error) || !check_output (job->session, table, &error)) {
    dialog_tell (job->window, _ ("Cannot Save the Image"), error->message);
    job_free (job);
  } else if (g_file_test (table, G_FILE_TEST_EXISTS)) {
    ask_about_table (job, table);
  } else {
    start_writing (job);
  }
}

bool
image_saver_is_ready (AppSession *session)
{
  const Results *results = app_session_results (session);

  if (results == NULL || results->outcome == OUTCOME_RUNNING || results->retry == RETRY_RUNNING)
    return false;
  for (guint i = 0; i < results->sectors->len; i++)
    if (((const Sector *) results->sectors->pdata[i])->header_ok)
      return true;
  return false;
}

void
image_saver_start (GtkWindow *window, AppSession *session)
{
  const FileKind kind = { _ ("Save the Sector Image"), _ ("Sector Images"),
                          (const char *const[]){ "img", "ima", "dsk", "bin", "raw", NULL } };
  const GPtrArray *sectors = app_session_results (session)->sectors;
  g_autoptr (GError) error = NULL;
  Layout *layout = app_session_sector_layout (session, &error);

  if (layout == NULL) {
    dialog_tell (window, _ ("Cannot Save the Image"), error->message);
    return;
  }

  Job *job = g_new (Job, 1);
  *job = (Job){ window, session, g_ptr_array_new_with_free_func ((GDestroyNotify) sector_free), layout,
                .count = g_new0 (ImageCount, 1) };
  for (guint i = 0; i < sectors->len; i++)
    g_ptr_array_add (job->sectors, sector_copy (sectors->pdata[i]));
  chooser_save (window, &kind, app_session_contents (session), on_file_chosen, job);
}
