/* Loads in a worker, one thing at a time, and puts what that yields in place of what was there. */
#include "app/session/session-private.h"
#include "app/worker.h"
#include "base/i18n.h"

/* The old editor outlives the signal, so that widgets can let go of it in peace. */
static void
replace (AppSession *self, Load *load)
{
  g_autoptr (Contents) old_contents = self->contents;
  g_autoptr (Editor) old_editor = self->editor;

  app_timeline_set_cursors (self->timeline, TIME_NEVER, TIME_NEVER);
  if (old_editor != NULL)
    editor_set_listener (old_editor, NULL, NULL);
  if (old_contents != NULL)
    g_clear_pointer (&old_contents->draft, stored_draft_discard);
  session_drop_run (self);
  session_clear_goal (self);
  session_forget_slide (self);
  g_clear_pointer (&self->condition, question_free);
  self->contents = g_steal_pointer (&load->contents);
  self->editor = g_steal_pointer (&load->editor);
  self->recovered = load->kind == SOURCE_DRAFT;
  self->file_lost = false;
  if (self->editor != NULL) {
    self->saved_revision = editor_revision (self->editor);
    editor_set_listener (self->editor, session_follow_editor, self);
  }
  session_forget_lesson (self);
  session_follow_lesson (self);
  if (self->contents != NULL) {
    g_debug ("Opened %s", self->contents->title);
    if (load->run != NULL)
      session_start_run (self, load, session_version (self), self->contents->plan != NULL);
    else
      session_show_without_run (self, g_steal_pointer (&load->refusal));
  }
  g_signal_emit_by_name (self, "replaced");
}

static void
load_in_worker (GTask *task, G_GNUC_UNUSED void *session, void *load, GCancellable *cancellable)
{
  GError *error = NULL;

  if (load_execute (load, cancellable, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void
ask_about (AppSession *self, const Load *load)
{
  g_autofree char *title = load->request == NULL ? g_filename_display_basename (load->name) : NULL;
  g_autoptr (ReadRequest) request = load->request != NULL ? read_request_copy (load->request)
                                                          : read_request_new (load->name, title, load->captures);

  g_signal_emit_by_name (self, "asked", request);
}

static void
tell_failure (AppSession *self, const Load *load, const char *message)
{
  if (self->sliding != NOT_SLIDING)
    app_session_notify (self, message);
  else if (load->request != NULL && load->request->changed != CHOICE_NONE)
    g_signal_emit_by_name (self, "refused", load->request, message);
  else
    g_signal_emit_by_name (self, "failed", load->opens ? _ ("Cannot Open the File") : _ ("Cannot Run"), message);
}

static void
on_loaded (GObject *session, GAsyncResult *result, G_GNUC_UNUSED void *data)
{
  AppSession *self = APP_SESSION (session);
  Load *load = g_task_get_task_data (G_TASK (result));
  g_autoptr (GError) error = NULL;

  if (g_task_get_cancellable (G_TASK (result)) != self->loading)
    return;
  g_clear_object (&self->loading);
  if (!g_task_propagate_boolean (G_TASK (result), &error)) {
    if (error->domain == IMPORT_QUESTION && load->kind != SOURCE_TEXT && load->kind != SOURCE_LESSON
        && (load->name == NULL || !lesson_suits (load->name)))
      ask_about (self, load);
    else
      tell_failure (self, load, error->message);
  } else if (load->opens) {
    replace (self, load);
  } else {
    session_start_run (self, load, self->loading_version, self->loading_follows_plan);
    g_signal_emit_by_name (self, "run-started");
  }
  if (self->sliding == SLIDING_AGAIN)
    session_slide_on (self);
  else
    session_stop_sliding (self);
  g_signal_emit_by_name (self, "changed");
}

static void
start_load (AppSession *self, Load *load)
{
  if (load->opens)
    session_stop_sliding (self);
  worker_cancel (&self->loading);
  self->loading = g_cancellable_new ();
  self->loading_captures = load->captures;
  self->opening = load->opens;

  GTask *task = g_task_new (self, self->loading, on_loaded, NULL);
  g_task_set_task_data (task, load, (GDestroyNotify) load_free);
  worker_start (task, load_in_worker);
  g_signal_emit_by_name (self, "changed");
}

void
session_load_run (AppSession *self, Load *load)
{
  self->loading_version = session_version (self);
  self->loading_follows_plan = contents_plan_holds (self->contents, editor_document (self->editor));
  start_load (self, load);
}

void
app_session_open (AppSession *self, SourceKind kind, const char *name)
{
  start_load (self, load_new_open (kind, name));
}

void
app_session_read (AppSession *self, ReadRequest *request)
{
  start_load (self, load_new_request (request));
}

void
app_session_open_step (AppSession *self, const LessonStep *step, bool afresh)
{
  start_load (self, load_new_step (step, afresh));
}

void
app_session_close (AppSession *self)
{
  worker_cancel (&self->loading);
  replace (self, &(Load){ 0 });
  g_signal_emit_by_name (self, "changed");
}

bool
app_session_is_loading (AppSession *self)
{
  return self->loading != NULL && self->sliding == NOT_SLIDING;
}

double
app_session_load_progress (AppSession *self)
{
  return self->loading != NULL ? capture_cache_progress (self->loading_captures) : 0;
}
