#include "app/session/read-request.h"

ReadRequest *
read_request_new (const char *path, const char *title, CaptureCache *captures)
{
  ReadRequest request = { g_strdup (path), g_strdup (title), .captures = capture_cache_ref (captures),
                          .changed = CHOICE_NONE };

  return g_memdup2 (&request, sizeof request);
}

void
read_request_free (ReadRequest *self)
{
  for (int choice = 0; choice < N_CHOICES; choice++)
    g_free (self->choices[choice]);
  capture_cache_unref (self->captures);
  import_options_clear (&self->import);
  g_free (self->path);
  g_free (self->title);
  g_free (self->setting);
  g_free (self);
}

ReadRequest *
read_request_copy (const ReadRequest *self)
{
  ReadRequest *copy = read_request_new (self->path, self->title, self->captures);

  copy->is_sample = self->is_sample;
  copy->changed = self->changed;
  import_options_copy (&copy->import, &self->import);
  copy->setting = g_strdup (self->setting);
  for (int choice = 0; choice < N_CHOICES; choice++)
    copy->choices[choice] = g_strdup (self->choices[choice]);
  return copy;
}

ReadRequest *
read_request_with_setting (const ReadRequest *self, const char *setting)
{
  ReadRequest *copy = read_request_copy (self);

  copy->changed = CHOICE_NONE;
  g_free (copy->setting);
  copy->setting = g_strdup (setting);
  return copy;
}

/* The board looks for files beside the capture, and detection in the current folder. Both must find the same. */
static char *
locate_layout (const ReadRequest *self, const char *text)
{
  g_autofree char *relative_folder = g_path_get_dirname (self->path);
  g_autofree char *folder = g_canonicalize_filename (relative_folder, NULL);
  g_autofree char *beside = g_canonicalize_filename (text, folder);

  if (layout_is_shipped (text))
    return g_strdup (text);
  if (g_file_test (beside, G_FILE_TEST_EXISTS))
    return g_steal_pointer (&beside);
  return g_file_test (text, G_FILE_TEST_EXISTS) ? g_canonicalize_filename (text, NULL) : g_strdup (text);
}

ReadRequest *
read_request_with_choice (const ReadRequest *self, int choice, const char *text)
{
  ReadRequest *copy = read_request_copy (self);
  g_autofree char *bare = g_strstrip (g_strdup (text));

  copy->changed = choice;
  g_clear_pointer (&copy->choices[choice], g_free);
  if (*bare != '\0')
    copy->choices[choice] = choice == TOPIC_LAYOUT ? locate_layout (self, bare) : g_strdup (text);
  return copy;
}

ReadPlan *
read_request_plan (const ReadRequest *self, GCancellable *cancellable, GError **error)
{
  char *const *choices = self->choices;
  ReadOptions options = { .detect = { .channel = choices[TOPIC_CHANNEL],
                                      .edge = choices[TOPIC_EDGE],
                                      .encoding = choices[TOPIC_ENCODING],
                                      .rate = choices[TOPIC_RATE],
                                      .layout = choices[TOPIC_LAYOUT] },
                          .separator = choices[CHOICE_SEPARATOR],
                          .captures = self->captures,
                          .import = &self->import };

  return read_plan_new (self->path, &options, cancellable, error);
}
