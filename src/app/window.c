#include "app/actions.h"
#include "app/application.h"
#include "app/dialog.h"
#include "app/menus.h"
#include "app/recent.h"
#include "app/results/summary.h"
#include "app/settings.h"
#include "app/start/start-page.h"
#include "app/sweep/sweep-window.h"
#include "app/window-private.h"
#include "base/i18n.h"

enum { TOAST_CHARACTERS = 70, TOAST_SECONDS = 5 };

G_DEFINE_FINAL_TYPE (AppWindow, app_window, ADW_TYPE_APPLICATION_WINDOW)

static void
on_toast_dismissed (AppWindow *self, AdwToast *toast)
{
  if (toast == self->toast)
    g_clear_weak_pointer (&self->toast);
}

/* The toast that shows is kept, and its time started again: libadwaita 1.2 crashes if one is dismissed while it is
 * still taking another's place. */
static void
renew_toast (AppWindow *self, guint seconds)
{
  adw_toast_set_timeout (self->toast, seconds);
  adw_toast_overlay_add_toast (self->toasts, g_object_ref (self->toast));
}

static void
show_toast (AppWindow *self, const char *message)
{
  g_autofree char *text = g_utf8_make_valid (message, -1);
  g_autoptr (AdwToast) fresh = self->toast == NULL ? adw_toast_new ("") : NULL;

  /* A label of its own, because a toast's title is markup and cannot wrap. */
  if (fresh != NULL) {
    g_set_weak_pointer (&self->toast, fresh);
    adw_toast_set_custom_title (fresh, g_object_new (GTK_TYPE_LABEL, "wrap", TRUE, "wrap-mode",
                                                     PANGO_WRAP_WORD_CHAR, "max-width-chars", TOAST_CHARACTERS,
                                                     "margin-top", 4, "margin-bottom", 4, NULL));
    g_signal_connect_object (fresh, "dismissed", G_CALLBACK (on_toast_dismissed), self, G_CONNECT_SWAPPED);
  }
  gtk_label_set_text (GTK_LABEL (adw_toast_get_custom_title (self->toast)), text);
  renew_toast (self, TOAST_SECONDS);
  g_debug ("Notified: %s", text);
}

static void
show_title (AppWindow *self)
{
  const Contents *contents = app_session_contents (self->session);
  const char *name = g_get_application_name (), *mark = app_session_is_modified (self->session) ? "• " : "";
  g_autofree char *heading = contents != NULL ? g_strconcat (mark, contents->title, NULL) : g_strdup (name);
  g_autofree char *title = contents != NULL ? g_strdup_printf ("%s – %s", heading, name) : g_strdup (name);

  if (g_strcmp0 (title, gtk_window_get_title (GTK_WINDOW (self))) == 0)
    return;
  gtk_window_set_title (GTK_WINDOW (self), title);
  adw_window_title_set_title (self->title, heading);
  g_debug ("Title: %s", heading);
}

static void
remember_file (AppWindow *self)
{
  if (app_session_contents (self->session) != NULL)
    recent_remember (app_session_contents (self->session));
}

static void
fill_menu (GtkMenuButton *button, G_GNUC_UNUSED void *data)
{
  recent_fill_menu (menus_get ("recent"));
  if (g_menu_model_get_n_items (G_MENU_MODEL (menus_get ("sweeps"))) == 0)
    sweep_window_fill_menu (menus_get ("sweeps"));
  if (gtk_menu_button_get_menu_model (button) == NULL)
    gtk_menu_button_set_menu_model (button, G_MENU_MODEL (menus_get ("main")));
}

static void
on_replaced (AppWindow *self)
{
  static const char *const schematic_actions[] = { "save", "save-as", "export", "export-as" };
  const Results *results = app_session_results (self->session);
  bool is_open = results != NULL, has_schematic = app_session_editor (self->session) != NULL;

  show_title (self);
  remember_file (self);
  for (size_t i = 0; i < G_N_ELEMENTS (schematic_actions); i++)
    action_enable (self, schematic_actions[i], has_schematic);
  gtk_widget_set_visible (self->back_button, is_open);
  gtk_widget_set_visible (self->view_tools, is_open);
  gtk_widget_set_visible (self->save_button, has_schematic);
  gtk_widget_set_visible (self->edit_tools, has_schematic);
  gtk_stack_set_visible_child (self->pages, is_open ? GTK_WIDGET (self->document_page) : self->start_page);
  if (self->toast != NULL)
    renew_toast (self, 1);
  if (is_open && results->refusal != NULL) {
    g_autofree char *message = g_strdup_printf (_ ("Not run: %s"), results->refusal);
    show_toast (self, message);
  }
}

static void
on_activity_changed (AppWindow *self)
{
  if (self->session != NULL && gtk_window_is_active (GTK_WINDOW (self)))
    app_file_bars_check_disk (self->bars);
}

static void
on_changed (AppWindow *self)
{
  const Contents *contents = app_session_contents (self->session);
  const Results *results = app_session_results (self->session);
  bool loading = app_session_is_loading (self->session);
  bool running = results != NULL && results->outcome == OUTCOME_RUNNING;
  g_autofree char *progress = results != NULL ? summary_progress (contents, results) : g_strdup ("");

  adw_window_title_set_subtitle (self->title, loading ? _ ("Loading…") : progress);
  action_enable (self, "close-document", contents != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->progress), running);
  if (running)
    gtk_progress_bar_set_fraction (self->progress, (double) results->reached / (double) MAX (results->duration, 1));
}

static void
on_first_frame (AppWindow *self, GdkFrameClock *clock)
{
  g_signal_handlers_disconnect_by_func (clock, on_first_frame, self);
  g_debug ("First frame");
}

static void
on_realize (GtkWidget *window)
{
  g_signal_connect_object (gtk_widget_get_frame_clock (window), "after-paint", G_CALLBACK (on_first_frame), window,
                           G_CONNECT_SWAPPED);
}

static void
app_window_dispose (GObject *object)
{
  AppWindow *self = APP_WINDOW (object);

  g_clear_pointer (&self->draft_keeper, draft_keeper_free);
  g_clear_object (&self->saver);
  /* A worker may still hold the session, so letting go of it would not stop the run. */
  if (self->session != NULL)
    g_object_run_dispose (G_OBJECT (self->session));
  g_clear_object (&self->session);
  g_clear_weak_pointer (&self->toast);
  G_OBJECT_CLASS (app_window_parent_class)->dispose (object);
}

static void
app_window_class_init (AppWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = app_window_dispose;
  g_type_ensure (APP_TYPE_FILE_BARS);
  g_type_ensure (APP_TYPE_LOAD_BAR);
  g_type_ensure (APP_TYPE_RUN_CONTROLS);
  g_type_ensure (APP_TYPE_START_PAGE);
  g_type_ensure (APP_TYPE_DOCUMENT_PAGE);
  /* Not an accelerator, which would take Escape away from menus. */
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "win.stop", NULL);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("window.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppWindow, title);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, back_button);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, save_button);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, edit_tools);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, view_tools);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, menu_button);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, bars);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, load_bar);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, run_controls);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, progress);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, toasts);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, pages);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, start_page);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, document_page);
}

static void
follow_session (AppWindow *self)
{
  const struct {
    const char *signal;
    GCallback handler;
  } handlers[] = {
    { "replaced", G_CALLBACK (on_replaced) }, { "changed", G_CALLBACK (on_changed) },
    { "edited", G_CALLBACK (show_title) },    { "modified", G_CALLBACK (show_title) },
    { "saved", G_CALLBACK (remember_file) },  { "notified", G_CALLBACK (show_toast) },
    { "failed", G_CALLBACK (dialog_tell) },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (handlers); i++)
    g_signal_connect_object (self->session, handlers[i].signal, handlers[i].handler, self, G_CONNECT_SWAPPED);
}

static void
app_window_init (AppWindow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_menu_button_set_create_popup_func (self->menu_button, fill_menu, NULL, NULL);
  settings_keep_size (GTK_WINDOW (self));
  window_add_file_actions (self);
  g_signal_connect (self, "realize", G_CALLBACK (on_realize), NULL);
  g_signal_connect (self, "notify::is-active", G_CALLBACK (on_activity_changed), NULL);

  self->session = app_session_new ();
  self->saver = app_saver_new (GTK_WINDOW (self), self->session);
  self->draft_keeper = draft_keeper_new (self->session);
  follow_session (self);
  window_add_reading_actions (self);
  app_run_controls_attach (self->run_controls, self->session, G_ACTION_MAP (self));
  app_file_bars_attach (self->bars, self->session);
  app_load_bar_attach (self->load_bar, self->session);
  app_document_page_attach (self->document_page, self->session, G_ACTION_MAP (self));
  sweep_window_add_actions (self, self->session);
  app_lesson_pane_attach (app_document_page_lesson_pane (self->document_page), self->session, self->saver,
                          G_ACTION_MAP (self));
  on_replaced (self);
  on_changed (self);
}

AppWindow *
app_window_new (GtkApplication *application)
{
  AppWindow *self = g_object_new (APP_TYPE_WINDOW, "application", application, NULL);
  g_autoptr (GtkWindowGroup) group = gtk_window_group_new ();

  /* So that a question blocks only the window that it is about. */
  gtk_window_group_add_window (group, GTK_WINDOW (self));
  return self;
}
