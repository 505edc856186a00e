#include "app/saver.h"

#include "app/chooser.h"
#include "app/dialog.h"
#include "base/i18n.h"
#include "schematic/document-file.h"

#include <glib/gstdio.h>

/* What the user asked for, to be done once the work is saved or given up. */
typedef enum { GOAL_NONE, GOAL_SAVE, GOAL_OPEN, GOAL_READ, GOAL_STEP, GOAL_CLOSE_DOCUMENT, GOAL_CLOSE_WINDOW } Goal;

struct _AppSaver {
  GObject parent;
  GtkWindow *window;
  AppSession *session;
  Goal goal;
  SourceKind kind; /* these two say what to open */
  char *name;
  ReadRequest *request;
  const LessonStep *step;
  bool afresh;
};

G_DEFINE_FINAL_TYPE (AppSaver, app_saver, G_TYPE_OBJECT)

static void
give_up (AppSaver *self)
{
  self->goal = GOAL_NONE;
}

static void
proceed (AppSaver *self)
{
  Goal goal = self->goal;

  self->goal = GOAL_NONE;
  if (goal == GOAL_OPEN)
    app_session_open (self->session, self->kind, self->name);
  if (goal == GOAL_READ)
    app_session_read (self->session, g_steal_pointer (&self->request));
  if (goal == GOAL_STEP)
    app_session_open_step (self->session, self->step, self->afresh);
  if (goal == GOAL_CLOSE_DOCUMENT || goal == GOAL_CLOSE_WINDOW)
    app_session_close (self->session);
  if (goal == GOAL_CLOSE_WINDOW)
    gtk_window_destroy (self->window);
}

static void
fail (AppSaver *self, const GError *error)
{
  g_autofree char *message =
    g_strdup_printf (_ ("%s\n\nNo file has been changed, and your edits are still in the window."), error->message);

  dialog_tell (self->window, _ ("Cannot Save"), message);
  give_up (self);
}

static void
write_file (AppSaver *self, const char *path)
{
  g_autoptr (GError) error = NULL;

  if (app_session_save (self->session, path, &error))
    proceed (self);
  else
    fail (self, error);
}

/* A capture may have any name, and may be the last copy of a dead disk. */
static bool
check_replaceable (const char *path, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);
  GStatBuf status;

  return g_stat (path, &status) != 0 || status.st_size == 0 || document_is_schematic (path)
         || FAIL (error, ERROR_USAGE,
                  _ ("“%s” is not a schematic, and saving would destroy it. Choose another name."), name);
}

static void
on_file_chosen (void *data, GFile *file)
{
  AppSaver *self = data;
  g_autoptr (GError) error = NULL;

  if (file == NULL)
    give_up (self);
  else if (check_replaceable (g_file_peek_path (file), &error))
    write_file (self, g_file_peek_path (file));
  else
    fail (self, error);
}

static void
choose_file (AppSaver *self)
{
  const FileKind kind = { _ ("Save As"), _ ("Schematics"), (const char *const[]){ "platter", NULL } };

  chooser_save (self->window, &kind, app_session_contents (self->session), on_file_chosen, self);
}

static void
on_overwrite_answered (void *data, const char *id, G_GNUC_UNUSED AdwMessageDialog *dialog)
{
  AppSaver *self = data;

  if (g_str_equal (id, "overwrite"))
    write_file (self, app_session_contents (self->session)->path);
  else if (g_str_equal (id, "save-as"))
    choose_file (self);
  else
    give_up (self);
}

static void
save (AppSaver *self)
{
  static const Answer answers[] = { { "overwrite", N_ ("_Overwrite"), ADW_RESPONSE_DESTRUCTIVE },
                                    { "save-as", N_ ("Save _As…") },
                                    { NULL } };
  const Contents *contents = app_session_contents (self->session);
  g_autofree char *checksum = contents->path != NULL ? stored_draft_checksum (contents->path) : NULL;

  if (contents->path == NULL) {
    choose_file (self);
  } else if (checksum == NULL || g_strcmp0 (checksum, contents->checksum) == 0) {
    write_file (self, contents->path);
  } else {
    g_autofree char *message = g_strdup_printf (
      _ ("“%s” has been changed on disk since you opened or saved it. Overwriting it loses that change."),
      contents->title);
    dialog_ask (self->window, _ ("Overwrite the File?"), message, answers, on_overwrite_answered, self);
  }
}

static void
on_save_answered (void *data, const char *id, G_GNUC_UNUSED AdwMessageDialog *dialog)
{
  if (g_str_equal (id, "save"))
    save (data);
  else if (g_str_equal (id, "discard"))
    proceed (data);
  else
    give_up (data);
}

static void
offer_to_save (AppSaver *self)
{
  static const Answer answers[] = { { "discard", N_ ("_Discard"), ADW_RESPONSE_DESTRUCTIVE },
                                    { "save", N_ ("_Save"), ADW_RESPONSE_SUGGESTED },
                                    { NULL } };

  if (!app_session_is_modified (self->session)) {
    proceed (self);
    return;
  }

  g_autofree char *message = g_strdup_printf (
    self->goal == GOAL_READ && self->request->changed != CHOICE_NONE
      ? _ ("Reading the capture again builds a new board. Your changes to “%s” will be lost unless you save them.")
    : self->goal == GOAL_STEP
      ? _ ("Each step of “%s” opens its own schematic. Your edits to this one will be lost unless you save them.")
      : _ ("“%s” has unsaved changes. They will be lost unless you save them."),
    app_session_contents (self->session)->title);
  dialog_ask (self->window, _ ("Save Changes?"), message, answers, on_save_answered, self);
}

/* False while an earlier goal awaits an answer. */
static bool
begin (AppSaver *self, Goal goal)
{
  if (self->goal != GOAL_NONE)
    return false;
  self->goal = goal;
  app_session_settle (self->session);
  /* The document must not be swapped under a question about it. */
  if (app_session_is_loading (self->session))
    app_session_stop (self->session);
  return true;
}

void
app_saver_save (AppSaver *self)
{
  if (begin (self, GOAL_SAVE))
    save (self);
}

void
app_saver_save_as (AppSaver *self)
{
  if (begin (self, GOAL_SAVE))
    choose_file (self);
}

void
app_saver_open (AppSaver *self, SourceKind kind, const char *name)
{
  if (!begin (self, GOAL_OPEN))
    return;
  self->kind = kind;
  g_free (self->name);
  self->name = g_strdup (name);
  offer_to_save (self);
}

void
app_saver_read (AppSaver *self, ReadRequest *request)
{
  if (!begin (self, GOAL_READ)) {
    read_request_free (request);
    return;
  }
  g_clear_pointer (&self->request, read_request_free);
  self->request = request;
  offer_to_save (self);
}

void
app_saver_open_step (AppSaver *self, const LessonStep *step, bool afresh)
{
  if (!begin (self, GOAL_STEP))
    return;
  self->step = step;
  self->afresh = afresh;
  offer_to_save (self);
}

void
app_saver_close_document (AppSaver *self)
{
  if (begin (self, GOAL_CLOSE_DOCUMENT))
    offer_to_save (self);
}

void
app_saver_close_window (AppSaver *self)
{
  if (begin (self, GOAL_CLOSE_WINDOW))
    offer_to_save (self);
}

static void
app_saver_finalize (GObject *object)
{
  g_free (APP_SAVER (object)->name);
  g_clear_pointer (&APP_SAVER (object)->request, read_request_free);
  G_OBJECT_CLASS (app_saver_parent_class)->finalize (object);
}

static void
app_saver_class_init (AppSaverClass *class)
{
  G_OBJECT_CLASS (class)->finalize = app_saver_finalize;
}

static void
app_saver_init (G_GNUC_UNUSED AppSaver *self)
{
}

AppSaver *
app_saver_new (GtkWindow *window, AppSession *session)
{
  AppSaver *self = g_object_new (APP_TYPE_SAVER, NULL);

  self->window = window;
  self->session = session;
  return self;
}
