#include "app/session-private.h"
#include "app/worker.h"
#include "base/files.h"
#include "base/i18n.h"
#include "schematic/document-file.h"

enum {
  SIGNAL_REPLACED,
  SIGNAL_RUN_STARTED,
  SIGNAL_CHANGED,
  SIGNAL_EDITED,
  SIGNAL_SELECTED,
  SIGNAL_SETTLING,
  SIGNAL_SAVED,
  SIGNAL_MODIFIED,
  SIGNAL_NOTIFIED,
  SIGNAL_REFUSED,
  SIGNAL_ASKED,
  SIGNAL_FAILED,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE (AppSession, app_session, G_TYPE_OBJECT)

/* Running. */

static Version
present_version (AppSession *self)
{
  return (Version){ editor_revision (self->editor), self->n_circuit_changes };
}

/* Gives whether the results have become stale or fresh. */
static bool
judge_staleness (AppSession *self)
{
  Version now = present_version (self);
  bool was_stale = self->results.stale;

  if (now.revision == self->run_version.revision)
    self->run_version = now;
  self->results.stale = self->run != NULL && self->sliding == NOT_SLIDING
                        && now.n_circuit_changes != self->run_version.n_circuit_changes;
  return self->results.stale != was_stale;
}

static void
stop_sliding (AppSession *self)
{
  if (self->sliding == NOT_SLIDING)
    return;
  self->sliding = NOT_SLIDING;
  judge_staleness (self);
}

static void
start_run (AppSession *self, Load *load, Version version, bool follows_plan)
{
  Run *run = g_steal_pointer (&load->run);

  session_drop_run (self);
  self->run = run;
  self->run_version = version;
  self->results = (Results){ OUTCOME_RUNNING, recording_ref (run_recording (run)), .duration = run_duration (run),
                             .follows_plan = follows_plan };
  judge_staleness (self);
  if (load->has_ended) {
    self->results.outcome = OUTCOME_FINISHED;
    self->results.checks = run_checks (run);
  } else {
    session_execute (self);
  }
  session_refresh_results (self);
}

static void
show_without_run (AppSession *self, char *refusal)
{
  const Contents *contents = self->contents;

  self->refusal = refusal;
  if (self->editor == NULL) {
    self->results = (Results){ OUTCOME_FINISHED, recording_ref (contents->channels),
                               .duration = contents->plan->capture->duration };
  } else {
    const char *duration = editor_document (self->editor)->duration;
    self->results = (Results){ OUTCOME_NOT_RUN, recording_new (), .refusal = refusal };
    if (duration != NULL && !quantity_parse_time (duration, &self->results.duration, NULL))
      self->results.duration = 0;
    self->results.duration = CLAMP (self->results.duration, 0, TIME_LONGEST);
  }
  session_refresh_results (self);
}

/* Editing. */

static void
on_editor_changes (EditorChanges changes, void *data)
{
  AppSession *self = data;
  bool state_changed = false;

  if (changes & EDITOR_CIRCUIT_CHANGED) {
    self->n_circuit_changes++;
    state_changed = self->results.refusal != NULL;
    self->results.refusal = NULL;
  }
  if (changes & EDITOR_DOCUMENT_CHANGED) {
    state_changed |= judge_staleness (self);
    session_follow_lesson (self);
    if (self->loading != NULL && self->opening) {
      worker_cancel (&self->loading);
      app_session_notify (self, _ ("Opening was given up, to keep this edit."));
      state_changed = true;
    }
    g_signal_emit (self, signals[SIGNAL_EDITED], 0);
  }
  g_signal_emit (self, signals[SIGNAL_SELECTED], 0);
  if (state_changed)
    g_signal_emit (self, signals[SIGNAL_CHANGED], 0);
}

Editor *
app_session_editor (AppSession *self)
{
  return self->editor;
}

Run *
app_session_finished_run (AppSession *self)
{
  return self->results.outcome == OUTCOME_FINISHED && self->run_version.n_circuit_changes == self->n_circuit_changes
           ? self->run
           : NULL;
}

void
app_session_notify (AppSession *self, const char *text)
{
  g_signal_emit (self, signals[SIGNAL_NOTIFIED], 0, text);
}

void
app_session_settle (AppSession *self)
{
  g_signal_emit (self, signals[SIGNAL_SETTLING], 0);
}

bool
app_session_is_modified (AppSession *self)
{
  return self->editor != NULL
         && (self->recovered || self->file_lost
             || (editor_revision (self->editor) != self->saved_revision && !session_is_only_played (self)));
}

void
app_session_set_file_lost (AppSession *self, bool lost)
{
  if (lost == self->file_lost)
    return;
  self->file_lost = lost;
  g_signal_emit (self, signals[SIGNAL_MODIFIED], 0);
}

bool
app_session_save (AppSession *self, const char *path, GError **error)
{
  Contents *contents = self->contents;
  g_autofree char *old_path = NULL;

  if (!document_save (editor_document (self->editor), path, error))
    return false;
  old_path = contents->path; /* which `path` may be */
  contents->path = g_strdup (path);
  g_free (contents->title);
  contents->title = g_filename_display_basename (path);
  g_free (contents->checksum);
  contents->checksum = stored_draft_checksum (path);
  self->saved_revision = editor_revision (self->editor);
  self->recovered = self->file_lost = false;
  g_signal_emit (self, signals[SIGNAL_SAVED], 0);
  g_signal_emit (self, signals[SIGNAL_MODIFIED], 0);
  g_debug ("Saved %s", contents->title);
  return true;
}

bool
app_session_check_not_input (AppSession *self, const char *path, GError **error)
{
  const char *source = self->contents != NULL ? contents_source (self->contents) : NULL;

  return (source == NULL || files_check_distinct (path, source, error))
         && (self->run == NULL || run_check_not_input (self->run, path, error));
}

/* Opening. */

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
    editor_set_listener (self->editor, on_editor_changes, self);
  }
  session_forget_lesson (self);
  session_follow_lesson (self);
  if (self->contents != NULL) {
    g_debug ("Opened %s", self->contents->title);
    if (load->run != NULL)
      start_run (self, load, present_version (self), self->contents->plan != NULL);
    else
      show_without_run (self, g_steal_pointer (&load->refusal));
  }
  g_signal_emit (self, signals[SIGNAL_REPLACED], 0);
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

  g_signal_emit (self, signals[SIGNAL_ASKED], 0, request);
}

static void
tell_failure (AppSession *self, const Load *load, const char *message)
{
  if (self->sliding != NOT_SLIDING)
    app_session_notify (self, message);
  else if (load->request != NULL && load->request->changed != CHOICE_NONE)
    g_signal_emit (self, signals[SIGNAL_REFUSED], 0, load->request, message);
  else
    g_signal_emit (self, signals[SIGNAL_FAILED], 0, load->opens ? _ ("Cannot Open the File") : _ ("Cannot Run"),
                   message);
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
    start_run (self, load, self->loading_version, self->loading_follows_plan);
    g_signal_emit (self, signals[SIGNAL_RUN_STARTED], 0);
  }
  if (self->sliding == SLIDING_AGAIN)
    session_slide_on (self);
  else
    stop_sliding (self);
  g_signal_emit (self, signals[SIGNAL_CHANGED], 0);
}

static void
start_load (AppSession *self, Load *load)
{
  if (load->opens)
    stop_sliding (self);
  worker_cancel (&self->loading);
  self->loading = g_cancellable_new ();
  self->loading_captures = load->captures;
  self->opening = load->opens;

  GTask *task = g_task_new (self, self->loading, on_loaded, NULL);
  g_task_set_task_data (task, load, (GDestroyNotify) load_free);
  worker_start (task, load_in_worker);
  g_signal_emit (self, signals[SIGNAL_CHANGED], 0);
}

void
session_load_run (AppSession *self, Load *load)
{
  self->loading_version = present_version (self);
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
  g_signal_emit (self, signals[SIGNAL_CHANGED], 0);
}

bool
app_session_can_run (AppSession *self)
{
  return self->editor != NULL && self->running == NULL && !app_session_is_loading (self);
}

void
app_session_run (AppSession *self)
{
  app_session_run_until (self, TIME_NEVER, NULL);
}

void
app_session_run_until (AppSession *self, SimTime time, const Question *step)
{
  if (!app_session_can_run (self))
    return;
  app_session_settle (self);
  session_clear_goal (self);
  self->goal = (Goal){ time, step != NULL ? question_copy (step) : NULL };
  if (self->results.outcome == OUTCOME_PAUSED && !self->results.stale && self->sliding == NOT_SLIDING
      && time > self->results.reached) {
    session_execute (self);
    g_signal_emit (self, signals[SIGNAL_CHANGED], 0);
    return;
  }
  stop_sliding (self);
  session_forget_slide (self);
  session_load_run (self, load_new_run (editor_document (self->editor), self->contents->captures));
}

void
app_session_stop (AppSession *self)
{
  if (self->loading != NULL) {
    worker_cancel (&self->loading);
    stop_sliding (self);
    g_debug ("Loading given up");
  } else {
    session_stop_run (self);
    session_stop_retry (self);
  }
  g_signal_emit (self, signals[SIGNAL_CHANGED], 0);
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

Contents *
app_session_contents (AppSession *self)
{
  return self->contents;
}

AppTimeline *
app_session_timeline (AppSession *self)
{
  return self->timeline;
}

const Results *
app_session_results (AppSession *self)
{
  return self->contents != NULL ? &self->results : NULL;
}

static void
app_session_dispose (GObject *object)
{
  AppSession *self = APP_SESSION (object);

  worker_cancel (&self->loading);
  session_drop_run (self);
  session_forget_slide (self);
  session_forget_lesson (self);
  g_clear_pointer (&self->editor, editor_free);
  g_clear_pointer (&self->contents, contents_unref);
  session_clear_goal (self);
  g_clear_pointer (&self->condition, question_free);
  g_clear_object (&self->timeline);
  G_OBJECT_CLASS (app_session_parent_class)->dispose (object);
}

static void
app_session_class_init (AppSessionClass *class)
{
  static const char *const plain_signals[] = { "replaced", "run-started", "changed", "edited",
                                               "selected", "settling",    "saved",   "modified" };

  G_OBJECT_CLASS (class)->dispose = app_session_dispose;
  for (size_t i = 0; i < G_N_ELEMENTS (plain_signals); i++)
    signals[i] =
      g_signal_new (plain_signals[i], APP_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[SIGNAL_NOTIFIED] = g_signal_new ("notified", APP_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                           G_TYPE_NONE, 1, G_TYPE_STRING);
  signals[SIGNAL_REFUSED] = g_signal_new ("refused", APP_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                          G_TYPE_NONE, 2, G_TYPE_POINTER, G_TYPE_STRING);
  signals[SIGNAL_ASKED] = g_signal_new ("asked", APP_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                        G_TYPE_NONE, 1, G_TYPE_POINTER);
  signals[SIGNAL_FAILED] = g_signal_new ("failed", APP_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                         G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_STRING);
}

static void
app_session_init (AppSession *self)
{
  self->timeline = app_timeline_new ();
  session_clear_goal (self);
}

AppSession *
app_session_new (void)
{
  return g_object_new (APP_TYPE_SESSION, NULL);
}
