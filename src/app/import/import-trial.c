#include "app/import/import-trial.h"

#include "base/files.h"
#include "capture/conditioning.h"
#include "capture/file-head.h"

enum { HEAD_LINES = 40, HEAD_COLUMNS = 160, BYTES_IN_LINE = 16 };

ImportTrial *
import_trial_new (const char *path, const ImportOptions *options, CaptureCache *captures, guint channel)
{
  ImportTrial *self = g_new (ImportTrial, 1);

  *self = (ImportTrial){ g_strdup (path), .captures = capture_cache_ref (captures), .channel = channel };
  import_options_copy (&self->options, options);
  return self;
}

void
import_trial_free (ImportTrial *self)
{
  g_free (self->path);
  import_options_clear (&self->options);
  capture_cache_unref (self->captures);
  g_clear_error (&self->error);
  g_clear_pointer (&self->preview, capture_preview_free);
  g_free (self->head);
  g_free (self);
}

static void
append_lines (GString *shown, const char *text)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", HEAD_LINES + 1);

  for (guint i = 0; i < HEAD_LINES && lines[i] != NULL; i++)
    g_string_append_printf (shown, "%.*s\n", HEAD_COLUMNS, g_strchomp (lines[i]));
}

static void
append_hex (GString *shown, const FileHead *head)
{
  for (size_t i = 0; i < MIN (head->length, (size_t) HEAD_LINES * BYTES_IN_LINE); i++) {
    if (i % BYTES_IN_LINE == 0)
      g_string_append_printf (shown, "%s%04zX ", i > 0 ? "\n" : "", i);
    g_string_append_printf (shown, " %02X", head->bytes[i]);
  }
}

static char *
describe_head (const char *path)
{
  g_autoptr (FILE) stream = files_open_seekable (path, NULL);
  g_autoptr (GString) shown = g_string_new (NULL);
  g_auto (FileHead) head = { 0 };

  if (stream != NULL)
    file_head_read (&head, stream, path);
  if (head.text != NULL)
    append_lines (shown, head.text);
  else
    append_hex (shown, &head);
  return g_utf8_make_valid (shown->str, -1);
}

/* The changed capture stays out of the cache, which a dragged slider would fill. */
void
import_trial_execute (ImportTrial *self, GCancellable *cancellable)
{
  g_auto (ImportOptions) reading = { 0 };

  import_options_copy_unchanged (&reading, &self->options);

  g_autoptr (Capture) unchanged =
    capture_cache_load (self->captures, self->path, &reading, cancellable, &self->error);
  g_autoptr (Capture) changed = unchanged != NULL && import_options_check (&self->options, &self->error)
                                  ? capture_condition (unchanged, &self->options, cancellable, &self->error)
                                  : NULL;
  if (g_error_matches (self->error, IMPORT_QUESTION, IMPORT_SAMPLE_RATE)) {
    import_options_set (&reading, IMPORT_SAMPLE_RATE, STAND_IN_RATE);
    unchanged = capture_cache_load (self->captures, self->path, &reading, cancellable, NULL);
    self->guesses_rate = true;
  }
  if (g_cancellable_is_cancelled (cancellable))
    return;
  if (unchanged != NULL)
    self->preview = capture_preview_new (changed != NULL ? changed : unchanged, self->channel);
  if (self->preview == NULL)
    self->head = describe_head (self->path);
}
