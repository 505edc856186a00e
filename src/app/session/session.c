#include "app/session/session-private.h"
#include "app/worker.h"

G_DEFINE_FINAL_TYPE (AppSession, app_session, G_TYPE_OBJECT)

Editor *
app_session_editor (AppSession *self)
{
  return self->editor;
}

void
app_session_notify (AppSession *self, const char *text)
{
  g_signal_emit_by_name (self, "notified", text);
}

void
app_session_settle (AppSession *self)
{
  g_signal_emit_by_name (self, "settling");
}

void
app_session_stop (AppSession *self)
{
  if (self->loading != NULL) {
    worker_cancel (&self->loading);
    session_stop_sliding (self);
    g_debug ("Loading given up");
  } else {
    session_stop_run (self);
    session_stop_retry (self);
  }
  g_signal_emit_by_name (self, "changed");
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
    g_signal_new (plain_signals[i], APP_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("notified", APP_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_STRING);
  g_signal_new ("refused", APP_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2, G_TYPE_POINTER,
                G_TYPE_STRING);
  g_signal_new ("asked", APP_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
  g_signal_new ("failed", APP_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2, G_TYPE_STRING,
                G_TYPE_STRING);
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
