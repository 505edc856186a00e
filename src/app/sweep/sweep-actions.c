/* The main window's ways to a sweep, running it, and the way back to one of its runs. */
#include "app/sweep/sweep-window-private.h"

#include "app/actions.h"
#include "app/dialog.h"
#include "app/worker.h"
#include "base/i18n.h"
#include "lab/examples.h"
#include "lab/sweep/sweep-store.h"
#include "lab/sweep/sweep-text.h"
#include "schematic/document-file.h"

enum { TICK_MILLISECONDS = 120 };

typedef struct {
  Sweep *sweep;
  JsonObject *asked;
  Document *document;
} Start;

static void
execute (GTask *task, G_GNUC_UNUSED void *window, void *sweep, GCancellable *cancellable)
{
  sweep_execute (sweep, 0, cancellable);
  g_task_return_boolean (task, TRUE);
}

/* False for work that was left behind. */
static bool
end_work (AppSweepWindow *self, GAsyncResult *result)
{
  if (self->work != g_task_get_cancellable (G_TASK (result)))
    return false;
  g_clear_object (&self->work);
  g_clear_handle_id (&self->ticker, g_source_remove);
  return true;
}

static void
on_executed (GObject *window, GAsyncResult *result, G_GNUC_UNUSED void *data)
{
  AppSweepWindow *self = APP_SWEEP_WINDOW (window);

  if (!end_work (self, result))
    return;

  g_autofree char *tally = sweep_text_tally (self->sweep);
  self->may_resume = true;
  sweep_window_update (self);
  g_debug ("Swept %s: %s", self->sweep->name, tally);
}

static gboolean
tick (void *self)
{
  sweep_window_update (self);
  return G_SOURCE_CONTINUE;
}

static void
start_work (AppSweepWindow *self, GTaskThreadFunc work, GAsyncReadyCallback done, Sweep *sweep, void *data)
{
  self->may_resume = false;
  self->work = g_cancellable_new ();
  self->ticker = g_timeout_add (TICK_MILLISECONDS, tick, self);

  GTask *task = g_task_new (self, self->work, done, data);
  g_task_set_task_data (task, sweep_ref (sweep), (GDestroyNotify) sweep_unref);
  worker_start (task, work);
  sweep_window_update (self);
}

static void
prepare (GTask *task, G_GNUC_UNUSED void *window, void *sweep, GCancellable *cancellable)
{
  GError *error = NULL;
  g_autoptr (Run) run = sweep_prepare (sweep, cancellable, &error);

  if (run != NULL)
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void
on_prepared (GObject *window, GAsyncResult *result, void *data)
{
  AppSweepWindow *self = APP_SWEEP_WINDOW (window);
  g_autofree Start *start = data;
  g_autoptr (Sweep) sweep = start->sweep;
  g_autoptr (JsonObject) asked = start->asked;
  g_autoptr (Document) document = start->document;
  g_autoptr (GError) error = NULL;

  if (!end_work (self, result))
    return;
  if (!g_task_propagate_boolean (G_TASK (result), &error)) {
    if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
      sweep_window_tell (self, error->message, true);
    sweep_window_update (self);
    return;
  }

  g_autoptr (Sweep) old = self->sweep;
  g_clear_pointer (&self->asked, json_object_unref);
  g_clear_pointer (&self->document, document_free);
  g_free (self->basis);
  self->basis = sweep_basis (sweep, document);
  self->sweep = g_steal_pointer (&sweep);
  self->asked = g_steal_pointer (&asked);
  self->document = g_steal_pointer (&document);
  /* The main window may have moved on while the sweep was being prepared. */
  self->is_foreign = !sweep_window_is_current (self);
  sweep_window_show_sweep (self);
  g_debug ("Sweeping %s", self->sweep->name);
  start_work (self, execute, on_executed, self->sweep, NULL);
}

void
sweep_window_run (AppSweepWindow *self)
{
  g_autoptr (GError) error = NULL;

  if (sweep_window_document (self) == NULL)
    return;
  app_session_settle (self->session);
  sweep_window_tell (self, NULL, false);

  const Document *document = sweep_window_document (self);
  g_autoptr (JsonObject) asked = sweep_window_ask (self);
  if (self->may_resume && sweep_window_is_current (self) && json_object_equal (asked, self->asked)
      && sweep_count_done (self->sweep) < self->sweep->n_trials) {
    start_work (self, execute, on_executed, self->sweep, NULL);
    return;
  }

  Sweep *sweep = sweep_new (asked, document, app_session_contents (self->session)->captures, &error);
  if (sweep == NULL) {
    sweep_window_tell (self, error->message, true);
    return;
  }
  worker_cancel (&self->work);
  g_clear_handle_id (&self->ticker, g_source_remove);
  start_work (self, prepare, on_prepared, sweep,
              g_memdup2 (&(Start){ sweep, g_steal_pointer (&asked), document_copy (document) }, sizeof (Start)));
}

void
sweep_window_cancel (AppSweepWindow *self)
{
  g_cancellable_cancel (self->work);
}

bool
sweep_window_is_current (AppSweepWindow *self)
{
  const Document *document = sweep_window_document (self);
  g_autofree char *basis = document != NULL && self->sweep != NULL ? sweep_basis (self->sweep, document) : NULL;

  return basis != NULL && g_str_equal (basis, self->basis);
}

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

/* What a main window knows of sweeps. */
typedef struct {
  AppWindow *main_window;
  AppSession *session;
  AppSweepWindow *window; /* NULL while there is none */
  char *awaited;          /* the title of a ready-made schematic that is being opened */
} Door;

static void
door_free (void *data)
{
  Door *door = data;

  g_clear_weak_pointer (&door->window);
  g_free (door->awaited);
  g_free (door);
}

static AppSweepWindow *
present (Door *door)
{
  /* A closed window lives on until its worker is back. */
  if (door->window == NULL || door->window->session == NULL)
    g_set_weak_pointer (&door->window, sweep_window_new (door->main_window, door->session));
  gtk_window_present (GTK_WINDOW (door->window));
  return door->window;
}

static void
run_stored (Door *door, const char *name)
{
  AppSweepWindow *window = present (door);

  if (sweep_window_load (window, name))
    sweep_window_run (window);
}

static void
sweep_action (G_GNUC_UNUSED GSimpleAction *action, GVariant *parameter, void *door)
{
  const char *name = g_variant_get_string (parameter, NULL);

  if (*name == '\0')
    present (door);
  else
    run_stored (door, name);
}

static void
open_sweep_action (G_GNUC_UNUSED GSimpleAction *action, GVariant *name, void *data)
{
  Door *door = data;
  g_autoptr (GError) error = NULL;
  g_autoptr (Document) document = sweep_store_open_ready (g_variant_get_string (name, NULL), &error);

  if (document == NULL) {
    dialog_tell (GTK_WINDOW (door->main_window), _ ("Cannot Open the Sweep"), error->message);
    return;
  }
  examples_translate (document);

  g_autofree char *text = document_to_text (document);
  g_free (door->awaited);
  door->awaited = g_strdup (document->title);
  app_window_open_text (door->main_window, text);
}

static void
on_replaced (Door *door)
{
  g_autofree char *awaited = g_steal_pointer (&door->awaited);
  const Contents *contents = app_session_contents (door->session);

  action_enable (door->main_window, "sweep", app_session_editor (door->session) != NULL);
  if (door->window != NULL && door->window->session != NULL)
    sweep_window_start_afresh (door->window);
  /* The user may have declined to open it, and opened something else. */
  if (contents != NULL && contents_source (contents) == NULL && g_strcmp0 (contents->title, awaited) == 0)
    run_stored (door, NULL);
}

void
sweep_window_add_actions (AppWindow *window, AppSession *session)
{
  static const GActionEntry actions[] = { { "sweep", sweep_action, "s" },
                                          { "open-sweep", open_sweep_action, "s" } };
  Door *door = g_memdup2 (&(Door){ window, session }, sizeof (Door));

  g_object_set_data_full (G_OBJECT (session), "sweep-door", door, door_free);
  g_action_map_add_action_entries (G_ACTION_MAP (window), actions, G_N_ELEMENTS (actions), door);
  g_signal_connect_swapped (session, "replaced", G_CALLBACK (on_replaced), door);
  on_replaced (door);
}

void
sweep_window_fill_menu (GMenu *ready_menu)
{
  g_autoptr (GPtrArray) ready = sweep_store_list_ready ();

  for (guint i = 0; i < ready->len; i++) {
    const ReadySweep *sweep = ready->pdata[i];
    g_autofree char *action = g_strconcat ("win.open-sweep::", sweep->name, NULL);
    g_menu_append (ready_menu, sweep->title, action);
  }
}
