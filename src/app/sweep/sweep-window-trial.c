/* The way from a sweep's point back to its run in the main window. */
#include "app/sweep/sweep-window-private.h"

#include "base/i18n.h"
#include "schematic/document-file.h"

static bool
set_parameter (Editor *editor, const SweepSetting *setting, GError **error)
{
  const Document *document = editor_document (editor);
  int part = document_part_index (document, setting->id);

  if (part < 0)
    return document_fail_no_part (document, setting->id, error);
  return editor_set_param (editor, part, setting->param, setting->text, error);
}

/* As one step of the history, or not at all. */
static bool
set_parameters (Editor *editor, const GArray *settings, GError **error)
{
  guint64 start = editor_revision (editor);

  for (guint i = 0; i < settings->len; i++) {
    guint64 before = editor_revision (editor);
    if (!set_parameter (editor, &g_array_index (settings, SweepSetting, i), error)) {
      if (before != start)
        editor_undo (editor);
      return false;
    }
    if (before != start && editor_revision (editor) != before)
      editor_join_steps (editor);
  }
  return true;
}

static bool
open_in_place (AppSweepWindow *self, SweepTrial trial)
{
  g_autoptr (GArray) settings = sweep_settings (self->sweep, trial);
  g_autoptr (GString) told = g_string_new (NULL);
  g_autoptr (GError) error = NULL;

  app_session_settle (self->session);
  if (!set_parameters (app_session_editor (self->session), settings, &error)) {
    sweep_window_tell (self, error->message, true);
    return false;
  }
  for (guint i = 0; i < settings->len; i++) {
    const SweepSetting *setting = &g_array_index (settings, SweepSetting, i);
    g_string_append_printf (told, "%s%s.%s = %s", i > 0 ? ", " : "", setting->id, setting->param, setting->text);
  }
  if (!sweep_window_is_current (self))
    g_string_append_printf (told, ". %s", _ ("The schematic has changed since the sweep, so this run may differ."));
  if (!app_session_can_run (self->session))
    app_session_stop (self->session);
  app_session_run (self->session);
  app_session_notify (self->session, told->str);
  return true;
}

void
sweep_window_open_trial (AppSweepWindow *self, const SweepTrial *trial)
{
  if (self->is_foreign && !sweep_window_is_current (self)) {
    g_autoptr (Document) document = document_copy (self->document);
    sweep_apply (self->sweep, *trial, document);
    document_move (document, G_DIR_SEPARATOR_S);
    g_autofree char *text = document_to_text (document);
    app_window_open_text (self->main_window, text);
  } else if (!open_in_place (self, *trial)) {
    return;
  }
  gtk_window_present (GTK_WINDOW (self->main_window));
}
