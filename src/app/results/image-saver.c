#include "app/results/image-saver.h"

#include "app/chooser.h"
#include "app/exporter.h"
#include "base/files.h"
#include "base/i18n.h"
#include "lab/disk/unverified.h"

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

char *
image_saver_describe (const char *path, ImageCount count)
{
  guint n_sectors = count.n_sectors, n_filled = count.n_filled;
  g_autofree char *name = g_filename_display_basename (path), *table = image_status_path (name);
  GString *text = g_string_new (NULL);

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
  return g_string_free (text, FALSE);
}

/* That some of the image is not data must not pass unseen, as a toast could. */
static void
report (GtkWindow *window, const void *data)
{
  const Job *job = data;
  g_autofree char *text = image_saver_describe (job->path, *job->count);

  if (job->count->n_filled == 0)
    app_session_notify (job->session, text);
  else
    dialog_tell (window, _ ("The Image Has Gaps"), text);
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

GtkWidget *
image_saver_ask_about_table (GtkWindow *window, const char *table, AnswerHandler handler)
{
  static const Answer answers[] = { { "replace", N_ ("_Replace"), ADW_RESPONSE_DESTRUCTIVE }, { NULL } };
  g_autofree char *name = g_filename_display_basename (table);
  g_autofree char *message = g_strdup_printf (
    _ ("The image’s status table goes in “%s”, which already exists. Replacing it loses what it holds."), name);

  return dialog_ask (window, _ ("Replace the Status Table?"), message, answers, handler, window);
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
    g_object_set_data_full (G_OBJECT (image_saver_ask_about_table (job->window, table, on_replace_answered)),
                            JOB_KEY, job, job_free);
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
                          (const char *const[]){ IMAGE_SUFFIXES, NULL } };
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

typedef struct {
  GtkWindow *window;
  AppSession *session;
  Sector *sector;
} SectorJob;

static bool
write_unverified (const char *path, const void *sector, GError **error)
{
  return unverified_write (path, sector, error);
}

static void
on_unverified_file_chosen (void *data, GFile *file)
{
  g_autofree SectorJob *job = data;

  if (file != NULL)
    exporter_start (job->window, job->session, g_file_peek_path (file), write_unverified, job->sector,
                    (GDestroyNotify) sector_free);
  else
    sector_free (job->sector);
}

void
image_saver_start_unverified (GtkWindow *window, AppSession *session, const Sector *sector)
{
  const FileKind kind = { _ ("Save the Unverified Bytes"), _ ("Unverified Bytes"),
                          (const char *const[]){ UNVERIFIED_EXTENSION, NULL } };
  SectorJob job = { window, session, sector_copy (sector) };
  g_autofree char *stem = unverified_stem (sector);

  chooser_save_beside (window, &kind, contents_source (app_session_contents (session)), stem,
                       on_unverified_file_chosen, g_memdup2 (&job, sizeof job));
}
