/* Edits that are only part of working through a lesson, and so are not unsaved work: moving its sliders, setting
 * what its task allows, opening a point of its sweeps, and arranging rows. */
#include "app/session/session-private.h"
#include "lab/lesson/task.h"
#include "lab/sweep/sweep-store.h"
#include "lab/sweep/sweep.h"
#include "paint/wave/wave-setup.h"
#include "schematic/document-file.h"
#include "schematic/sliders.h"

static bool
is_swept (const char *sweep_name, const Document *document, const Knob *knob)
{
  JsonObject *stored = sweep_store_find (document, sweep_name, NULL);
  g_autoptr (Sweep) sweep = stored != NULL ? sweep_new (stored, document, NULL, NULL) : NULL;
  g_autoptr (GArray) settings = sweep != NULL ? sweep_settings (sweep, (SweepTrial){ 0 }) : NULL;

  for (guint i = 0; settings != NULL && i < settings->len; i++) {
    const SweepSetting *setting = &g_array_index (settings, SweepSetting, i);
    if (g_str_equal (setting->id, knob->id) && g_str_equal (setting->param, knob->param->name))
      return true;
  }
  return false;
}

static bool
is_free (const LessonStep *step, const Document *document, const Knob *knob)
{
  const LessonLine *line;
  g_autoptr (GPtrArray) allowed = task_knobs (step, document, NULL);

  for (guint i = 0; allowed != NULL && i < allowed->len; i++)
    if (g_str_equal (((const Knob *) allowed->pdata[i])->name, knob->name))
      return true;
  if (sliders_have (document, knob->name))
    return true;
  for (guint i = 0; (line = step_line (step, LINE_SWEEP, i)) != NULL; i++)
    if (is_swept (line->text, document, knob))
      return true;
  return false;
}

static char *
text_without_rows (const Document *document)
{
  g_autoptr (Document) copy = document_copy (document);
  g_autoptr (GArray) markers = wave_setup_markers (json_object_get_member (document->other, "view"));
  g_autoptr (JsonNode) view = wave_setup_with_markers (NULL, markers);

  document_set_key (copy, "view", view);
  return document_to_text (copy);
}

static bool
is_play (const LessonStep *step, const Document *before, const Document *after)
{
  g_autoptr (GPtrArray) changed = task_compare (before, after);

  if (changed == NULL)
    return false;
  for (guint i = 0; i < changed->len; i++)
    if (!is_free (step, before, changed->pdata[i]))
      return false;
  if (changed->len > 0)
    return true;

  g_autofree char *old_text = text_without_rows (before), *new_text = text_without_rows (after);
  return g_str_equal (old_text, new_text);
}

bool
session_is_only_played (AppSession *self)
{
  for (guint i = 0;
       self->played_revisions != NULL && self->contents->path == NULL && i < self->played_revisions->len; i++)
    if (g_array_index (self->played_revisions, guint64, i) == editor_revision (self->editor))
      return true;
  return false;
}

void
session_follow_lesson (AppSession *self)
{
  g_autoptr (Document) before = g_steal_pointer (&self->played);

  if (self->editor == NULL || self->contents->step == NULL)
    return;

  guint64 revision = editor_revision (self->editor);
  if (self->played_revisions == NULL)
    self->played_revisions = g_array_new (FALSE, FALSE, sizeof (guint64));
  if (before != NULL && is_play (self->contents->step, before, editor_document (self->editor)))
    g_array_append_val (self->played_revisions, revision);
  if (!app_session_is_modified (self))
    self->played = document_copy (editor_document (self->editor));
}

void
session_forget_lesson (AppSession *self)
{
  g_clear_pointer (&self->played, document_free);
  g_clear_pointer (&self->played_revisions, g_array_unref);
}
