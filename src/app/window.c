#include "app/window.h"

#include "app/application.h"
#include "app/document-page.h"
#include "app/start-page.h"
#include "app/summary.h"
#include "base/i18n.h"

enum { TOAST_CHARACTERS = 70 };

struct _AppWindow {
  AdwApplicationWindow parent;
  AdwWindowTitle *title;
  GtkWidget *back_button, *view_tools, *run_button, *stop_button;
  GtkSpinner *spinner;
  GtkProgressBar *progress;
  AdwToastOverlay *toasts;
  AdwToast *toast; /* the one that shows, if any */
  GtkStack *pages;
  GtkWidget *start_page;
  AppDocumentPage *document_page;
  AppSession *session;
  GtkFileChooserNative *chooser;
};

G_DEFINE_FINAL_TYPE (AppWindow, app_window, ADW_TYPE_APPLICATION_WINDOW)

static void
show_failure (AppWindow *self, const char *heading, const char *message)
{
  g_autofree char *text = g_utf8_make_valid (message, -1);
  GtkWidget *dialog = adw_message_dialog_new (GTK_WINDOW (self), heading, text);

  adw_message_dialog_add_response (ADW_MESSAGE_DIALOG (dialog), "close", _ ("_Close"));
  adw_message_dialog_set_default_response (ADW_MESSAGE_DIALOG (dialog), "close");
  gtk_window_set_title (GTK_WINDOW (dialog), heading);
  gtk_window_present (GTK_WINDOW (dialog));
  g_debug ("Failed: %s", text);
}

static void
on_toast_dismissed (AppWindow *self, AdwToast *toast)
{
  if (toast == self->toast)
    g_clear_weak_pointer (&self->toast);
}

/* A label of its own, because a toast's title is markup and cannot wrap. */
static void
show_toast (AppWindow *self, const char *message)
{
  g_autofree char *text = g_utf8_make_valid (message, -1);

  if (self->toast != NULL)
    adw_toast_dismiss (self->toast);
  g_set_weak_pointer (&self->toast, adw_toast_new (""));
  adw_toast_set_custom_title (self->toast, g_object_new (GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "wrap-mode",
                                                         PANGO_WRAP_WORD_CHAR, "max-width-chars", TOAST_CHARACTERS,
                                                         "margin-top", 4, "margin-bottom", 4, NULL));
  g_signal_connect_object (self->toast, "dismissed", G_CALLBACK (on_toast_dismissed), self, G_CONNECT_SWAPPED);
  adw_toast_overlay_add_toast (self->toasts, self->toast);
  g_debug ("Notified: %s", text);
}

void
app_window_open_file (AppWindow *self, GFile *file)
{
  if (g_file_peek_path (file) != NULL) {
    app_session_open (self->session, SOURCE_FILE, g_file_peek_path (file));
    return;
  }

  g_autofree char *name = g_file_get_parse_name (file);
  g_autofree char *message =
    g_strdup_printf (_ ("“%s” is not on this computer. Copy it to a folder here first."), name);
  show_failure (self, _ ("Cannot Open the File"), message);
}

static void
on_replaced (AppWindow *self)
{
  const Contents *contents = app_session_contents (self->session);
  const char *name = g_get_application_name ();
  g_autofree char *title = contents != NULL ? g_strdup_printf ("%s – %s", contents->title, name) : g_strdup (name);

  gtk_window_set_title (GTK_WINDOW (self), title);
  adw_window_title_set_title (self->title, contents != NULL ? contents->title : name);
  gtk_widget_set_visible (self->back_button, contents != NULL);
  gtk_widget_set_visible (self->view_tools, contents != NULL);
  gtk_stack_set_visible_child (self->pages, contents != NULL ? GTK_WIDGET (self->document_page) : self->start_page);
  if (contents != NULL)
    start_page_remember (contents);
}

static void
enable_action (AppWindow *self, const char *name, bool enabled)
{
  g_simple_action_set_enabled (G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), name)), enabled);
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
  enable_action (self, "run", app_session_can_run (self->session));
  enable_action (self, "stop", loading || running);
  enable_action (self, "close-document", contents != NULL);
  gtk_widget_set_visible (self->run_button, app_session_editor (self->session) != NULL && !loading && !running);
  gtk_widget_set_visible (self->stop_button, loading || running);
  gtk_widget_set_visible (GTK_WIDGET (self->spinner), loading);
  gtk_widget_set_visible (GTK_WIDGET (self->progress), running);
  if (running)
    gtk_progress_bar_set_fraction (self->progress, (double) results->reached / (double) MAX (results->duration, 1));
}

static void
on_chooser_response (AppWindow *self, int response)
{
  g_autoptr (GtkFileChooserNative) chooser = g_steal_pointer (&self->chooser);
  g_autoptr (GFile) file =
    response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (GTK_FILE_CHOOSER (chooser)) : NULL;

  if (file != NULL)
    app_window_open_file (self, file);
}

static void
add_filter (GtkFileChooserNative *chooser, const char *name, bool captures, bool schematics)
{
  g_autoptr (GtkFileFilter) filter = gtk_file_filter_new ();

  gtk_file_filter_set_name (filter, name);
  if (captures) {
    gtk_file_filter_add_suffix (filter, "sr");
    gtk_file_filter_add_suffix (filter, "vcd");
  }
  if (schematics)
    gtk_file_filter_add_suffix (filter, "platter");
  if (!captures && !schematics)
    gtk_file_filter_add_pattern (filter, "*");
  gtk_file_chooser_add_filter (GTK_FILE_CHOOSER (chooser), filter);
}

/* The kind, "capture", "schematic" or "any", only picks the filter: a file's content decides how it opens. */
static void
choose_file_action (G_GNUC_UNUSED GSimpleAction *action, GVariant *kind, void *window)
{
  AppWindow *self = window;
  bool captures = !g_str_equal (g_variant_get_string (kind, NULL), "schematic");
  bool schematics = !g_str_equal (g_variant_get_string (kind, NULL), "capture");
  const char *title = !schematics ? _ ("Open a Capture") : !captures ? _ ("Open a Schematic") : _ ("Open a File");
  const char *kinds = !schematics ? _ ("Captures") : !captures ? _ ("Schematics") : _ ("Captures and Schematics");

  if (self->chooser != NULL)
    return;
  self->chooser = gtk_file_chooser_native_new (title, GTK_WINDOW (self), GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);
  add_filter (self->chooser, kinds, captures, schematics);
  add_filter (self->chooser, _ ("All Files"), false, false);
  g_signal_connect_object (self->chooser, "response", G_CALLBACK (on_chooser_response), self, G_CONNECT_SWAPPED);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (self->chooser), TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (self->chooser));
}

static void
open_uri_action (G_GNUC_UNUSED GSimpleAction *action, GVariant *uri, void *window)
{
  g_autoptr (GFile) file = g_file_new_for_uri (g_variant_get_string (uri, NULL));

  app_window_open_file (window, file);
}

static void
open_example_action (G_GNUC_UNUSED GSimpleAction *action, GVariant *name, void *window)
{
  app_session_open (APP_WINDOW (window)->session, SOURCE_EXAMPLE, g_variant_get_string (name, NULL));
}

static void
open_sample_action (G_GNUC_UNUSED GSimpleAction *action, GVariant *name, void *window)
{
  app_session_open (APP_WINDOW (window)->session, SOURCE_SAMPLE, g_variant_get_string (name, NULL));
}

static void
new_action (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *window)
{
  app_session_open (APP_WINDOW (window)->session, SOURCE_NEW, NULL);
}

static void
close_document_action (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *window)
{
  app_session_close (APP_WINDOW (window)->session);
}

static void
run_action (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *window)
{
  app_session_run (APP_WINDOW (window)->session);
}

static void
stop_action (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *window)
{
  app_session_stop (APP_WINDOW (window)->session);
}

static gboolean
on_drop (AppWindow *self, const GValue *value)
{
  app_window_open_file (self, g_value_get_object (value));
  return TRUE;
}

static void
app_window_dispose (GObject *object)
{
  AppWindow *self = APP_WINDOW (object);

  /* A worker may still hold the session, so letting go of it would not stop the run. */
  if (self->session != NULL)
    g_object_run_dispose (G_OBJECT (self->session));
  g_clear_object (&self->session);
  g_clear_object (&self->chooser);
  g_clear_weak_pointer (&self->toast);
  G_OBJECT_CLASS (app_window_parent_class)->dispose (object);
}

static void
app_window_class_init (AppWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = app_window_dispose;
  g_type_ensure (APP_TYPE_START_PAGE);
  g_type_ensure (APP_TYPE_DOCUMENT_PAGE);
  /* Not an accelerator, which would take Escape away from menus. */
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "win.stop", NULL);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("window.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppWindow, title);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, back_button);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, view_tools);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, run_button);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, stop_button);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, spinner);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, progress);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, toasts);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, pages);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, start_page);
  gtk_widget_class_bind_template_child (widget_class, AppWindow, document_page);
}

static void
app_window_init (AppWindow *self)
{
  static const GActionEntry actions[] = {
    { "new", new_action },
    { "choose-file", choose_file_action, "s" },
    { "open-uri", open_uri_action, "s" },
    { "open-example", open_example_action, "s" },
    { "open-sample", open_sample_action, "s" },
    { "close-document", close_document_action },
    { "run", run_action },
    { "stop", stop_action },
  };
  GtkDropTarget *drop = gtk_drop_target_new (G_TYPE_FILE, GDK_ACTION_COPY);

  gtk_widget_init_template (GTK_WIDGET (self));
  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  g_signal_connect_swapped (drop, "drop", G_CALLBACK (on_drop), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (drop));

  self->session = app_session_new ();
  g_signal_connect_object (self->session, "replaced", G_CALLBACK (on_replaced), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->session, "changed", G_CALLBACK (on_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->session, "failed", G_CALLBACK (show_failure), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->session, "notified", G_CALLBACK (show_toast), self, G_CONNECT_SWAPPED);
  app_document_page_attach (self->document_page, self->session, G_ACTION_MAP (self));
  on_replaced (self);
  on_changed (self);
}

AppWindow *
app_window_new (GtkApplication *application)
{
  return g_object_new (APP_TYPE_WINDOW, "application", application, NULL);
}
