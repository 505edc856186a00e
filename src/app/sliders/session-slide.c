/* A slider's runs. Each starts out of sight, so that a short one appears whole. One at a time does that, and only
 * the latest value waits for it: were each cancelled by the next, a steady drag would never show anything. */
#include "app/session/session-private.h"

void
session_slide_on (AppSession *self)
{
  Load *load = load_new_run (editor_document (self->editor), self->contents->captures);

  load->starts_unseen = !self->pauses_on_problems && self->condition == NULL;
  session_clear_goal (self);
  self->sliding = SLIDING;
  session_load_run (self, load);
}

static void
set_ghost (AppSession *self, Recording *recording, Netlist *netlist)
{
  g_clear_pointer (&self->ghost, recording_unref);
  g_clear_pointer (&self->ghost_netlist, netlist_unref);
  self->ghost = recording != NULL ? recording_ref (recording) : NULL;
  self->ghost_netlist = recording != NULL ? netlist_ref (netlist) : NULL;
}

bool
app_session_slide (AppSession *self, const Knob *knob, const char *text, bool continues, GError **error)
{
  guint64 revision = editor_revision (self->editor);
  Sliding before = self->sliding;
  const Document *document = editor_document (self->editor);
  g_autoptr (Netlist) netlist = netlist_ref ((Netlist *) sheet_netlist (editor_sheet (self->editor)));
  int part = document_part_index (document, knob->id);

  if (part < 0)
    return document_fail_no_part (document, knob->id, error);
  /* First, so that the results are not marked as out of date for an instant. */
  self->sliding = SLIDING_AGAIN;
  bool accepted = editor_set_param (self->editor, part, knob->param->name, text, error);
  if (editor_revision (self->editor) == revision) {
    self->sliding = before;
    return accepted;
  }
  if (continues && revision == self->slid_revision)
    editor_join_steps (self->editor);
  else
    set_ghost (self, self->run != NULL ? self->results.recording : NULL, netlist);
  self->slid_revision = editor_revision (self->editor);
  if (before == NOT_SLIDING)
    session_slide_on (self);
  return true;
}

Recording *
app_session_ghost (AppSession *self)
{
  return self->ghost != self->results.recording ? self->ghost : NULL;
}

Netlist *
app_session_ghost_netlist (AppSession *self)
{
  return self->ghost_netlist;
}

void
session_stop_sliding (AppSession *self)
{
  if (self->sliding == NOT_SLIDING)
    return;
  self->sliding = NOT_SLIDING;
  session_judge_staleness (self);
}

void
session_forget_slide (AppSession *self)
{
  self->sliding = NOT_SLIDING;
  self->slid_revision = G_MAXUINT64;
  set_ghost (self, NULL, NULL);
}

void
app_session_drop_ghost (AppSession *self)
{
  set_ghost (self, NULL, NULL);
  g_signal_emit_by_name (self, "changed");
}
