#include "app/session/draft-keeper.h"

#include "base/i18n.h"

enum { DELAY_MILLISECONDS = 2000 };

struct DraftKeeper {
  AppSession *session;
  guint timer;
  bool failure_told;
};

/* Tries again until it succeeds. */
static gboolean
write_draft (void *data)
{
  DraftKeeper *self = data;
  Contents *contents = app_session_contents (self->session);
  const Editor *editor = app_session_editor (self->session);
  g_autoptr (GError) error = NULL;

  if (contents->draft == NULL)
    contents->draft = stored_draft_new ();
  if (stored_draft_write (contents->draft, editor_document (editor),
                          &(DraftOrigin){ contents->title, contents->path, contents->checksum }, &error)) {
    g_debug ("Draft written");
    self->failure_told = false;
    self->timer = 0;
    return G_SOURCE_REMOVE;
  }
  g_debug ("Draft not written");
  if (!self->failure_told) {
    g_autofree char *message =
      g_strdup_printf (_ ("Save often: unsaved work cannot be kept safe from a crash. %s"), error->message);
    app_session_notify (self->session, message);
  }
  self->failure_told = true;
  return G_SOURCE_CONTINUE;
}

/* Further edits do not put the timer back, or steady work would never be kept. */
static void
on_document_changed (DraftKeeper *self)
{
  Contents *contents = app_session_contents (self->session);

  if (!app_session_is_modified (self->session)) {
    g_clear_handle_id (&self->timer, g_source_remove);
    if (contents != NULL)
      g_clear_pointer (&contents->draft, stored_draft_discard);
  } else if (self->timer == 0) {
    self->timer = g_timeout_add_full (G_PRIORITY_HIGH, DELAY_MILLISECONDS, write_draft, self, NULL);
  }
}

DraftKeeper *
draft_keeper_new (AppSession *session)
{
  static const char *const signals[] = { "replaced", "edited", "modified" };
  DraftKeeper *self = g_new0 (DraftKeeper, 1);

  self->session = session;
  for (size_t i = 0; i < G_N_ELEMENTS (signals); i++)
    g_signal_connect_swapped (session, signals[i], G_CALLBACK (on_document_changed), self);
  return self;
}

void
draft_keeper_free (DraftKeeper *self)
{
  g_signal_handlers_disconnect_by_data (self->session, self);
  g_clear_handle_id (&self->timer, g_source_remove);
  g_free (self);
}
