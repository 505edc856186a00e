/* What the lesson pane writes: progress, the file to hand in, and a copy of the lesson. */
#include "app/chooser.h"
#include "app/dialog.h"
#include "app/exporter.h"
#include "app/lesson/lesson-pane-private.h"
#include "base/files.h"
#include "base/i18n.h"

static GtkWindow *
window_of (AppLessonPane *self)
{
  return GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self)));
}

void
lesson_pane_save (AppLessonPane *self)
{
  g_autoptr (GError) error = NULL;

  g_clear_handle_id (&self->save_timer, g_source_remove);
  if (lesson_progress_save (self->progress, &error)) {
    g_debug ("Progress saved");
  } else if (!self->failure_told) {
    g_autofree char *message =
      g_strdup_printf (_ ("Your progress cannot be kept, so hand it in before you leave. %s"), error->message);
    app_session_notify (self->session, message);
  }
  self->failure_told = error != NULL;
}

static bool
write_report (const char *path, const void *text, GError **error)
{
  return files_replace_text (path, text, error);
}

static void
on_report_chosen (void *pane, GFile *file)
{
  AppLessonPane *self = pane;

  if (file != NULL && self->progress != NULL)
    exporter_start (window_of (self), self->session, g_file_peek_path (file), write_report,
                    lesson_progress_report (self->progress), g_free);
}

static void
on_name_given (void *pane, const char *id, AdwMessageDialog *dialog)
{
  AppLessonPane *self = pane;
  const FileKind kind = { _ ("Save the File to Hand In"), _ ("Text Files"), (const char *const[]){ "txt", NULL } };

  if (!g_str_equal (id, "save") || self->progress == NULL)
    return;
  g_free (self->progress->student);
  self->progress->student =
    g_strstrip (g_strdup (gtk_editable_get_text (GTK_EDITABLE (adw_message_dialog_get_extra_child (dialog)))));
  lesson_pane_save (self);

  g_autofree char *stem = g_strstrip (g_strdup_printf (_ ("%s lessons"), self->progress->student));
  chooser_save_beside (window_of (self), &kind, NULL, stem, on_report_chosen, self);
}

void
lesson_pane_hand_in (AppLessonPane *self)
{
  static const Answer answers[] = { { "save", N_ ("_Save…"), ADW_RESPONSE_SUGGESTED }, { NULL } };
  const char *student = self->progress->student;
  GtkWidget *entry = g_object_new (GTK_TYPE_ENTRY, "placeholder-text", _ ("Your name"), "activates-default", TRUE,
                                   "text", student != NULL ? student : "", NULL);
  GtkWidget *dialog =
    dialog_ask (window_of (self), _ ("Hand In Your Work"),
                _ ("Type your name. One text file will hold it, with your answers, your settings and "
                   "how many hints you used."),
                answers, on_name_given, self);

  gtk_accessible_update_property (GTK_ACCESSIBLE (entry), GTK_ACCESSIBLE_PROPERTY_LABEL, _ ("Your name"), -1);
  adw_message_dialog_set_extra_child (ADW_MESSAGE_DIALOG (dialog), entry);
  gtk_widget_grab_focus (entry);
}

static bool
write_lesson (const char *path, const void *lesson, GError **error)
{
  return lesson_export (lesson, path, error);
}

/* An earlier export may have been changed since, so the new folder gets a name of its own. */
static void
on_place_chosen (void *pane, GFile *place)
{
  AppLessonPane *self = pane;

  if (place == NULL || self->progress == NULL
      || !chooser_check_local (window_of (self), place, _ ("Cannot Export")))
    return;

  g_autofree char *stem = lesson_stem (self->progress->lesson);
  g_autoptr (GString) path = g_string_new (NULL);
  g_string_printf (path, "%s/%s", g_file_peek_path (place), stem);
  for (int copy = 2; g_file_test (path->str, G_FILE_TEST_EXISTS); copy++)
    g_string_printf (path, "%s/%s-%d", g_file_peek_path (place), stem, copy);
  exporter_start (window_of (self), self->session, path->str, write_lesson, lesson_ref (self->progress->lesson),
                  (GDestroyNotify) lesson_unref);
}

void
lesson_pane_export (AppLessonPane *self)
{
  chooser_open_folder (window_of (self), _ ("Choose Where the Lesson’s Folder Goes"), on_place_chosen, self);
}
