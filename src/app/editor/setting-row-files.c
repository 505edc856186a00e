/* Settings that name a file: choosing it, and reading a capture before it goes into the document. */
#include "app/editor/setting-row-private.h"
#include "app/import/part-import.h"
#include "app/worker.h"
#include "base/files.h"
#include "base/i18n.h"
#include "coding/layout.h"

typedef struct {
  CaptureCache *captures;
  char *path;
  ImportOptions options;
} Preload;

static const char *
document_folder (AppSettingRow *self)
{
  return editor_document (app_session_editor (self->session))->folder;
}

/* NULL if it has gone. */
static const DocPart *
owner_part (AppSettingRow *self)
{
  return document_find_part (editor_document (app_session_editor (self->session)), self->setting->owner);
}

static void
preload_free (void *data)
{
  Preload *preload = data;

  capture_cache_unref (preload->captures);
  g_free (preload->path);
  import_options_clear (&preload->options);
  g_free (preload);
}

static void
read_in_worker (GTask *task, G_GNUC_UNUSED void *row, void *data, GCancellable *cancellable)
{
  const Preload *preload = data;
  GError *error = NULL;
  g_autoptr (Capture) capture =
    capture_cache_load (preload->captures, preload->path, &preload->options, cancellable, &error);

  if (capture != NULL)
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void
on_read (G_GNUC_UNUSED GObject *source, GAsyncResult *result, void *row)
{
  g_autoptr (AppSettingRow) self = row;
  g_autoptr (GError) error = NULL;
  g_autofree char *text = g_strdup (self->tried);

  if (g_task_get_cancellable (G_TASK (result)) != self->reading)
    return;
  g_clear_object (&self->reading);
  gtk_widget_set_visible (self->spinner, FALSE);
  if (g_task_propagate_boolean (G_TASK (result), &error)) {
    setting_row_apply (self, text);
  } else if (error->domain == IMPORT_QUESTION && gtk_widget_get_mapped (GTK_WIDGET (self))
             && owner_part (self) != NULL) {
    setting_row_revert (self);
    part_import_open (GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))), self->session, owner_part (self), text);
  } else {
    setting_row_show_refusal (self, error->message);
    if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
      app_session_notify (self->session, error->message);
  }
}

/* The editor then finds the capture in the cache, and does not hold up the window. */
void
setting_row_read_then_apply (AppSettingRow *self, const char *text)
{
  Preload preload = { capture_cache_ref (app_session_contents (self->session)->captures),
                      files_resolve (text, document_folder (self)) };

  if (owner_part (self) != NULL)
    doc_part_import_options (owner_part (self), &preload.options);
  setting_row_forget_attempt (self);
  self->tried = g_strdup (text);
  self->reading = g_cancellable_new ();
  gtk_widget_set_visible (self->spinner, TRUE);

  GTask *task = g_task_new (NULL, self->reading, on_read, g_object_ref (self));
  g_task_set_task_data (task, g_memdup2 (&preload, sizeof preload), preload_free);
  worker_start (task, read_in_worker);
}

static void
on_chooser_response (AppSettingRow *self, int response)
{
  g_autoptr (GtkFileChooserNative) chooser = g_steal_pointer (&self->chooser);
  g_autoptr (GFile) file =
    response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (GTK_FILE_CHOOSER (chooser)) : NULL;

  if (file == NULL || self->session == NULL)
    return;
  if (g_file_peek_path (file) == NULL || !g_utf8_validate (g_file_peek_path (file), -1, NULL)) {
    setting_row_show_refusal (
      self, _ ("A schematic cannot refer to that file. Copy it to a local folder, under a plain name."));
    return;
  }

  g_autofree char *path = files_relative (g_file_peek_path (file), document_folder (self));
  /* A bare name could be taken for a shipped layout's. */
  g_autofree char *text =
    g_strconcat (self->setting->input == INPUT_LAYOUT && layout_is_shipped (path) ? "./" : "", path, NULL);
  setting_row_enter_text (self, text);
}

void
setting_row_browse (AppSettingRow *self)
{
  if (self->chooser != NULL || self->session == NULL)
    return;

  g_autoptr (GFile) folder = g_file_new_for_path (document_folder (self));
  self->chooser = gtk_file_chooser_native_new (
    self->setting->input == INPUT_CAPTURE ? _ ("Choose a Capture") : _ ("Choose a Layout"),
    GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))), GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);
  gtk_file_chooser_set_current_folder (GTK_FILE_CHOOSER (self->chooser), folder, NULL);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (self->chooser), TRUE);
  g_signal_connect_object (self->chooser, "response", G_CALLBACK (on_chooser_response), self, G_CONNECT_SWAPPED);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (self->chooser));
}
