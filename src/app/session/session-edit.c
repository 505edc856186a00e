/* What follows from edits: results that are out of date, unsaved work, and saving it. */
#include "app/session/session-private.h"
#include "app/worker.h"
#include "base/files.h"
#include "base/i18n.h"
#include "schematic/document-file.h"

Version
session_version (AppSession *self)
{
  return (Version){ editor_revision (self->editor), self->n_circuit_changes };
}

bool
session_judge_staleness (AppSession *self)
{
  Version now = session_version (self);
  bool was_stale = self->results.stale;

  if (now.revision == self->run_version.revision)
    self->run_version = now;
  self->results.stale = self->run != NULL && self->sliding == NOT_SLIDING
                        && now.n_circuit_changes != self->run_version.n_circuit_changes;
  return self->results.stale != was_stale;
}

void
session_follow_editor (EditorChanges changes, void *data)
{
  AppSession *self = data;
  bool state_changed = false;

  if (changes & EDITOR_CIRCUIT_CHANGED) {
    self->n_circuit_changes++;
    state_changed = self->results.refusal != NULL;
    self->results.refusal = NULL;
  }
  if (changes & EDITOR_DOCUMENT_CHANGED) {
    state_changed |= session_judge_staleness (self);
    session_follow_lesson (self);
    if (self->loading != NULL && self->opening) {
      worker_cancel (&self->loading);
      app_session_notify (self, _ ("Opening was given up, to keep this edit."));
      state_changed = true;
    }
    g_signal_emit_by_name (self, "edited");
  }
  g_signal_emit_by_name (self, "selected");
  if (state_changed)
    g_signal_emit_by_name (self, "changed");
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
  g_signal_emit_by_name (self, "modified");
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
  g_signal_emit_by_name (self, "saved");
  g_signal_emit_by_name (self, "modified");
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
