/* The main window's ways to a sweep. */
#include "app/sweep/sweep-window-private.h"

#include "app/actions.h"
#include "app/dialog.h"
#include "base/i18n.h"
#include "lab/examples.h"
#include "lab/sweep/sweep-store.h"
#include "schematic/document-file.h"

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
