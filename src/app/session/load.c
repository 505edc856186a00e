#include "app/session/load.h"

#include "schematic/clone.h"

enum { MOMENT_US = 250000 };

Load *
load_new_run (const Document *document, CaptureCache *captures)
{
  Document *copy = clone_document (document);

  return g_memdup2 (&(Load){ .document = copy, .captures = capture_cache_ref (captures) }, sizeof (Load));
}

Load *
load_new_open (SourceKind kind, const char *name)
{
  return g_memdup2 (
    &(Load){ .opens = true, .kind = kind, .name = g_strdup (name), .captures = capture_cache_new () },
    sizeof (Load));
}

Load *
load_new_request (ReadRequest *request)
{
  return g_memdup2 (
    &(Load){
      .opens = true, .kind = SOURCE_FILE, .request = request, .captures = capture_cache_ref (request->captures) },
    sizeof (Load));
}

Load *
load_new_step (const LessonStep *step, bool afresh)
{
  Load *self = load_new_open (SOURCE_LESSON, NULL);

  lesson_ref (step->lesson);
  self->step = step;
  self->afresh = afresh;
  return self;
}

void
load_free (Load *self)
{
  if (self->step != NULL)
    lesson_unref (self->step->lesson);
  g_clear_pointer (&self->request, read_request_free);
  g_free (self->name);
  g_free (self->refusal);
  g_clear_pointer (&self->document, document_free);
  g_clear_pointer (&self->captures, capture_cache_unref);
  g_clear_pointer (&self->run, run_unref);
  g_clear_pointer (&self->editor, editor_free);
  g_clear_pointer (&self->contents, contents_unref);
  g_free (self);
}

static Run *
new_run (const Document *document, CaptureCache *captures, GCancellable *cancellable, GError **error)
{
  return run_new (document, &(RunOptions){ .scope = RECORD_ALL, .captures = captures }, cancellable, error);
}

static bool
open_source (Load *self, GCancellable *cancellable, GError **error)
{
  g_autoptr (Document) document = NULL;
  g_autoptr (GError) refusal = NULL;

  self->contents = self->request != NULL ? contents_read (self->request, &document, cancellable, error)
                   : self->step != NULL
                     ? contents_load_step (self->step, self->afresh, self->captures, &document, error)
                     : contents_load (self->kind, self->name, self->captures, &document, cancellable, error);
  if (self->contents == NULL || document == NULL)
    return self->contents != NULL;
  self->editor = editor_new (document, self->contents->captures, cancellable, error);
  if (self->editor == NULL)
    return false;
  /* Running a draft may be what ended the last session. */
  if (self->kind == SOURCE_NEW || self->kind == SOURCE_DRAFT)
    return true;
  self->run = new_run (document, self->contents->captures, cancellable, &refusal);
  self->refusal = refusal != NULL ? g_utf8_make_valid (refusal->message, -1) : NULL;
  return true;
}

/* Gives whether it has ended. The strides grow, since nobody knows beforehand how fast a circuit runs. */
static bool
run_for_a_moment (Run *run, GCancellable *cancellable)
{
  gint64 deadline = g_get_monotonic_time () + MOMENT_US;
  HaltReason reason = HALT_AT_TIME;

  for (SimTime until = US (1); reason == HALT_AT_TIME && g_get_monotonic_time () < deadline; until += until / 4)
    reason = run_advance (run, until, NULL, cancellable).reason;
  return reason == HALT_ENDED;
}

bool
load_execute (Load *self, GCancellable *cancellable, GError **error)
{
  if (self->opens)
    return open_source (self, cancellable, error);
  self->run = new_run (self->document, self->captures, cancellable, error);
  self->has_ended = self->run != NULL && self->starts_unseen && run_for_a_moment (self->run, cancellable);
  return self->run != NULL;
}
