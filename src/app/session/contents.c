#include "app/session/contents.h"

#include "base/i18n.h"
#include "lab/examples.h"
#include "lab/lesson/play.h"
#include "lab/lesson/progress.h"
#include "lab/lesson/step.h"
#include "lab/retry.h"
#include "paint/wave/wave-setup.h"
#include "schematic/document-file.h"

#include <string.h>

static char *
tally_basis (const Document *document)
{
  static const char *const readers[] = { "hd-controller", "disk-sequencer", "endec", NULL };
  GString *basis = g_string_new (document->duration);

  for (guint i = 0; i < document->parts->len; i++) {
    const DocPart *part = document->parts->pdata[i];
    const char *layout = doc_part_param (part, "layout");
    if (layout != NULL || g_strv_contains (readers, part->type))
      g_string_append_printf (basis, "\n%s %s", part->type, layout != NULL ? layout : "");
    for (guint j = 0; g_str_equal (part->type, "capture") && j < part->params->len; j++) {
      const ParamText *param = &g_array_index (part->params, ParamText, j);
      g_string_append_printf (basis, "\n%s=%s", param->name, param->text);
    }
  }
  return g_string_free (basis, FALSE);
}

bool
contents_plan_holds (const Contents *self, const Document *document)
{
  g_autofree char *basis = self->tally_basis != NULL ? tally_basis (document) : NULL;

  return basis != NULL && g_str_equal (basis, self->tally_basis);
}

const char *
contents_source (const Contents *self)
{
  return self->path != NULL ? self->path : self->lesson != NULL ? self->lesson->path : self->capture_path;
}

/* A board that is saved beside its capture can then be moved with it. */
static void
start_at_capture (Document *board, const char *path)
{
  g_autofree char *name = g_path_get_basename (path);

  g_free (board->folder);
  board->folder = g_path_get_dirname (path);
  for (guint i = 0; i < board->parts->len; i++)
    if (g_strcmp0 (doc_part_param (board->parts->pdata[i], "file"), path) == 0)
      doc_part_set_param (board->parts->pdata[i], "file", name);
}

/* The plan describes another board, so this one stands by itself, as a schematic does. */
static Document *
take_retry_board (Contents *self, GError **error)
{
  g_autoptr (ReadRequest) request = g_steal_pointer (&self->request);
  g_autoptr (ReadPlan) plan = g_steal_pointer (&self->plan);

  g_free (self->title);
  self->title = g_strdup_printf ("%s (%s)", request->title, retry_setting_label (request->setting));
  if (plan->board != NULL)
    return retry_setting_board (plan, request->setting, error);
  g_set_error (error, PLATTER_ERROR, ERROR_WRONG_KIND,
               _ ("“%s” has changed, and no board reads it now. Open it again."), request->title);
  return NULL;
}

static bool
read_capture (Contents *self, Document **document, GCancellable *cancellable, GError **error)
{
  self->capture_path = self->request->is_sample ? NULL : g_strdup (self->request->path);
  self->plan = read_request_plan (self->request, cancellable, error);
  if (self->plan == NULL)
    return false;
  if (self->plan->board == NULL && self->request->setting == NULL) {
    self->channels = wave_setup_capture (self->plan->capture, &self->view);
    return true;
  }
  *document =
    self->request->setting != NULL ? take_retry_board (self, error) : g_steal_pointer (&self->plan->board);
  if (*document == NULL)
    return false;
  if (self->capture_path != NULL)
    start_at_capture (*document, self->capture_path);
  if (self->plan != NULL)
    self->tally_basis = tally_basis (*document);
  return true;
}

static bool
load_file (Contents *self, const char *path, Document **document, GCancellable *cancellable, GError **error)
{
  self->title = g_filename_display_basename (path);
  if (!document_is_schematic (path)) {
    self->request = read_request_new (path, self->title, self->captures);
    return read_capture (self, document, cancellable, error);
  }
  self->path = g_strdup (path);
  /* First, so that a change during the load is noticed too. */
  self->checksum = stored_draft_checksum (path);
  *document = document_load (path, error);
  return *document != NULL;
}

static bool
load_example (Contents *self, const char *name, Document **document, GError **error)
{
  *document = examples_open (name, error);
  if (*document == NULL)
    return false;
  self->title = g_strdup ((*document)->title != NULL ? (*document)->title : name);
  return true;
}

static bool
load_text (Contents *self, const char *text, Document **document, GError **error)
{
  g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));

  *document = document_parse (bytes, _ ("Untitled"), ".", error);
  if (*document == NULL)
    return false;
  self->title = g_strdup ((*document)->title != NULL ? (*document)->title : (*document)->name);
  return true;
}

/* With no `step` yet, it is the one that the student was last at. */
static bool
load_step (Contents *self, bool afresh, Document **document, GError **error)
{
  g_autoptr (LessonProgress) progress = lesson_progress_load (self->lesson);

  self->title = g_strdup (self->lesson->title);
  if (self->step == NULL)
    self->step = self->lesson->steps->pdata[progress->step];
  *document =
    afresh ? step_document (self->step, error) : lesson_progress_document (progress, self->step->index, error);
  return *document != NULL;
}

static bool
load_lesson_file (Contents *self, const char *path, Document **document, GCancellable *cancellable, GError **error)
{
  self->lesson = lesson_load (path, error);
  return self->lesson != NULL && lesson_verify (self->lesson, cancellable, error)
         && load_step (self, false, document, error);
}

static bool
load_sample (Contents *self, const char *name, Document **document, GCancellable *cancellable, GError **error)
{
  const SampleCapture *sample = sample_captures;

  while (sample->name != NULL && !g_str_equal (sample->name, name))
    sample++;
  if (sample->name == NULL)
    return FAIL (error, ERROR_UNKNOWN_NAME, _ ("There is no sample capture “%s”."), name);

  g_autofree char *path = examples_unpack_capture (sample, error);
  if (path == NULL)
    return false;
  self->title = g_strdup (_ (sample->title));
  self->request = read_request_new (path, self->title, self->captures);
  self->request->is_sample = true;
  return read_capture (self, document, cancellable, error);
}

static bool
load_draft (Contents *self, const char *path, Document **document, GError **error)
{
  DraftOrigin origin = { 0 };

  self->draft = stored_draft_claim (path, error);
  *document = self->draft != NULL ? stored_draft_read (path, &origin, error) : NULL;
  self->title = origin.title;
  self->path = origin.file;
  self->checksum = origin.checksum;
  return *document != NULL;
}

static bool
load (Contents *self, SourceKind kind, const char *name, Document **document, GCancellable *cancellable,
      GError **error)
{
  switch (kind) {
  case SOURCE_FILE:
    return (lesson_suits (name) ? load_lesson_file : load_file) (self, name, document, cancellable, error);
  case SOURCE_LESSON:
    self->lesson = lesson_open_shipped (name, error);
    return self->lesson != NULL && load_step (self, false, document, error);
  case SOURCE_EXAMPLE:
    return load_example (self, name, document, error);
  case SOURCE_SAMPLE:
    return load_sample (self, name, document, cancellable, error);
  case SOURCE_DRAFT:
    return load_draft (self, name, document, error);
  case SOURCE_TEXT:
    return load_text (self, name, document, error);
  case SOURCE_NEW:
    break;
  }
  self->title = g_strdup (_ ("Untitled"));
  *document = document_new (self->title, ".");
  (*document)->duration = g_strdup (NEW_DURATION);
  return true;
}

static void
take_view (Contents *self, const Document *document)
{
  if (document != NULL && json_object_has_member (document->other, "view"))
    self->view = json_object_dup_member (document->other, "view");
}

Contents *
contents_load (SourceKind kind, const char *name, CaptureCache *captures, Document **document,
               GCancellable *cancellable, GError **error)
{
  g_autoptr (Contents) self = g_rc_box_new0 (Contents);

  self->captures = capture_cache_ref (captures);
  *document = NULL;
  if (!load (self, kind, name, document, cancellable, error))
    return NULL;
  take_view (self, *document);
  return g_steal_pointer (&self);
}

Contents *
contents_read (const ReadRequest *request, Document **document, GCancellable *cancellable, GError **error)
{
  g_autoptr (Contents) self = g_rc_box_new0 (Contents);

  self->request = read_request_copy (request);
  self->title = g_strdup (request->title);
  self->captures = capture_cache_ref (request->captures);
  *document = NULL;
  if (!read_capture (self, document, cancellable, error))
    return NULL;
  take_view (self, *document);
  return g_steal_pointer (&self);
}

Contents *
contents_load_step (const LessonStep *step, bool afresh, CaptureCache *captures, Document **document,
                    GError **error)
{
  g_autoptr (Contents) self = g_rc_box_new0 (Contents);

  self->captures = capture_cache_ref (captures);
  self->lesson = lesson_ref (step->lesson);
  self->step = step;
  if (!load_step (self, afresh, document, error))
    return NULL;
  take_view (self, *document);
  return g_steal_pointer (&self);
}

static void
contents_clear (void *data)
{
  Contents *self = data;

  g_free (self->title);
  g_free (self->path);
  g_free (self->checksum);
  g_free (self->capture_path);
  g_free (self->tally_basis);
  g_clear_pointer (&self->lesson, lesson_unref);
  g_clear_pointer (&self->draft, stored_draft_free);
  g_clear_pointer (&self->view, json_node_unref);
  g_clear_pointer (&self->channels, recording_unref);
  g_clear_pointer (&self->plan, read_plan_free);
  g_clear_pointer (&self->request, read_request_free);
  g_clear_pointer (&self->captures, capture_cache_unref);
}

Contents *
contents_ref (Contents *self)
{
  return g_rc_box_acquire (self);
}

void
contents_unref (Contents *self)
{
  g_rc_box_release_full (self, contents_clear);
}
