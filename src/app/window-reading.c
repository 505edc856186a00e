/* The window's ways to get a capture's sectors out: import settings, other choices, retries, the image and the
 * layout. */
#include "app/actions.h"
#include "app/chooser.h"
#include "app/exporter.h"
#include "app/import/import-dialog.h"
#include "app/import/part-import.h"
#include "app/results/image-saver.h"
#include "app/window-private.h"
#include "base/i18n.h"
#include "coding/layout-text.h"

static const ReadRequest *
present_request (AppWindow *self)
{
  const Contents *contents = app_session_contents (self->session);

  return contents != NULL ? contents->request : NULL;
}

static const Detection *
present_detection (AppWindow *self)
{
  return present_request (self) != NULL ? app_session_contents (self->session)->plan->detection : NULL;
}

static void
choose_action (G_GNUC_UNUSED GSimpleAction *action, GVariant *parameter, void *window)
{
  AppWindow *self = window;
  const char *text;
  int choice;

  g_variant_get (parameter, "(i&s)", &choice, &text);
  if (choice >= 0 && choice < N_CHOICES)
    app_saver_read (self->saver, read_request_with_choice (present_request (self), choice, text));
}

typedef struct {
  AppWindow *window;
  ReadRequest *request;
} Reimport;

static void
reimport_free (void *data)
{
  read_request_free (((Reimport *) data)->request);
  g_free (data);
}

static void
on_import_accepted (void *data, const ImportOptions *options)
{
  const Reimport *reimport = data;
  ReadRequest *request = read_request_copy (reimport->request);

  request->changed = CHOICE_NONE;
  import_options_copy (&request->import, options);
  app_session_read (reimport->window->session, request);
}

/* There is no unsaved work, or the user has agreed to lose it. */
static void
open_import_dialog (AppWindow *self, const ReadRequest *request)
{
  ImportSubject subject = { request->path, &request->import, request->captures,
                            request == present_request (self) ? _ ("_Apply") : _ ("_Open") };
  Reimport reimport = { self, read_request_copy (request) };

  import_dialog_open (GTK_WINDOW (self), &subject, on_import_accepted, g_memdup2 (&reimport, sizeof reimport),
                      reimport_free);
}

/* A board that is only detection's work is made anew, since the changed capture may call for another. */
static void
import_settings_action (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *window)
{
  AppWindow *self = window;

  app_session_settle (self->session);

  const Editor *editor = app_session_editor (self->session);
  const DocPart *part = editor != NULL ? part_import_find (editor) : NULL;
  if (present_request (self) != NULL && app_session_contents (self->session)->path == NULL
      && !app_session_is_modified (self->session))
    open_import_dialog (self, present_request (self));
  else if (part != NULL)
    part_import_open (window, self->session, part, NULL);
}

static void
retry_action (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *window)
{
  app_session_retry (APP_WINDOW (window)->session);
}

/* In a window of its own, so that this one keeps the merged sectors. */
static void
open_setting_action (G_GNUC_UNUSED GSimpleAction *action, GVariant *setting, void *window)
{
  AppWindow *other = app_window_new (gtk_window_get_application (window));

  app_session_read (other->session,
                    read_request_with_setting (present_request (window), g_variant_get_string (setting, NULL)));
  gtk_window_present (GTK_WINDOW (other));
}

static void
save_image_action (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *window)
{
  image_saver_start (window, APP_WINDOW (window)->session);
}

static bool
write_layout (const char *path, const void *layout, GError **error)
{
  return layout_save (layout, path, error);
}

static void
on_layout_file_chosen (void *window, GFile *file)
{
  const Detection *detection = present_detection (window);

  if (file != NULL && detection != NULL && detection->inferred)
    exporter_start (window, APP_WINDOW (window)->session, g_file_peek_path (file), write_layout,
                    layout_ref (detection->layout), (GDestroyNotify) layout_unref);
}

static void
save_layout_action (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *window)
{
  const FileKind kind = { _ ("Save the Layout"), _ ("Layouts"), (const char *const[]){ "layout", NULL } };

  chooser_save (window, &kind, app_session_contents (APP_WINDOW (window)->session), on_layout_file_chosen, window);
}

static void
enable_actions (AppWindow *self)
{
  const Detection *detection = present_detection (self);
  const Editor *editor = app_session_editor (self->session);

  action_enable (self, "import-settings",
                 editor != NULL ? part_import_find (editor) != NULL : present_request (self) != NULL);
  action_enable (self, "choose", detection != NULL);
  action_enable (self, "open-setting", detection != NULL);
  action_enable (self, "save-layout", detection != NULL && detection->inferred);
  action_enable (self, "retry", app_session_can_retry (self->session));
  action_enable (self, "save-image", image_saver_is_ready (self->session));
}

void
window_add_reading_actions (AppWindow *self)
{
  static const GActionEntry actions[] = {
    { "choose", choose_action, "(is)" },          { "retry", retry_action },
    { "open-setting", open_setting_action, "s" }, { "save-image", save_image_action },
    { "save-layout", save_layout_action },        { "import-settings", import_settings_action },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  g_signal_connect_object (self->session, "changed", G_CALLBACK (enable_actions), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->session, "edited", G_CALLBACK (enable_actions), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->session, "asked", G_CALLBACK (open_import_dialog), self, G_CONNECT_SWAPPED);
  enable_actions (self);
}
