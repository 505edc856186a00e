#include "app/contents.h"

#include "base/i18n.h"
#include "lab/examples.h"
#include "paint/wave-setup.h"
#include "schematic/document-file.h"
#include "schematic/resolve.h"

static bool
load_capture (Contents *self, const char *path, GCancellable *cancellable, GError **error)
{
  self->plan = read_plan_new (path, &(ReadOptions){ .captures = self->captures }, cancellable, error);
  if (self->plan == NULL)
    return false;
  if (self->plan->board != NULL)
    self->document = document_copy (self->plan->board);
  else
    self->channels = wave_setup_capture (self->plan->capture, &self->view);
  return true;
}

static bool
load_file (Contents *self, const char *path, GCancellable *cancellable, GError **error)
{
  self->path = g_strdup (path);
  self->title = g_filename_display_basename (path);
  if (!document_is_schematic (path))
    return load_capture (self, path, cancellable, error);
  self->document = document_load (path, error);
  return self->document != NULL;
}

static bool
load_example (Contents *self, const char *name, GError **error)
{
  self->document = examples_open (name, error);
  if (self->document == NULL)
    return false;
  self->title = g_strdup (self->document->title != NULL ? self->document->title : name);
  return true;
}

static bool
load_sample (Contents *self, const char *name, GCancellable *cancellable, GError **error)
{
  const SampleCapture *sample = sample_captures;

  while (sample->name != NULL && !g_str_equal (sample->name, name))
    sample++;
  if (sample->name == NULL)
    return FAIL (error, ERROR_UNKNOWN_NAME, _ ("There is no sample capture “%s”."), name);

  g_autofree char *path = examples_unpack_capture (sample, error);
  self->title = g_strdup (_ (sample->title));
  return path != NULL && load_capture (self, path, cancellable, error);
}

static bool
draw_document (Contents *self, GCancellable *cancellable, GError **error)
{
  g_autoptr (Netlist) netlist = document_resolve (self->document, self->captures, cancellable, error);
  JsonObject *other = self->document->other;

  if (netlist == NULL)
    return false;
  if (other != NULL && json_object_has_member (other, "view"))
    self->view = json_object_dup_member (other, "view");
  self->sheet = sheet_new (self->document, netlist, error);
  return self->sheet != NULL;
}

Contents *
contents_load (SourceKind kind, const char *name, GCancellable *cancellable, GError **error)
{
  g_autoptr (Contents) self = g_atomic_rc_box_new0 (Contents);

  self->captures = capture_cache_new ();

  bool loaded = kind == SOURCE_FILE      ? load_file (self, name, cancellable, error)
                : kind == SOURCE_EXAMPLE ? load_example (self, name, error)
                                         : load_sample (self, name, cancellable, error);
  if (!loaded || (self->document != NULL && !draw_document (self, cancellable, error)))
    return NULL;
  return g_steal_pointer (&self);
}

Contents *
contents_ref (Contents *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
contents_clear (void *data)
{
  Contents *self = data;

  g_free (self->title);
  g_free (self->path);
  g_clear_pointer (&self->view, json_node_unref);
  g_clear_pointer (&self->channels, recording_unref);
  g_clear_pointer (&self->sheet, sheet_free);
  g_clear_pointer (&self->document, document_free);
  g_clear_pointer (&self->plan, read_plan_free);
  g_clear_pointer (&self->captures, capture_cache_unref);
}

void
contents_unref (Contents *self)
{
  g_atomic_rc_box_release_full (self, contents_clear);
}

Run *
contents_new_run (const Contents *self, GCancellable *cancellable, GError **error)
{
  return run_new (self->document, &(RunOptions){ .scope = RECORD_ALL, .captures = self->captures }, cancellable,
                  error);
}
