#include "app/import/import-dialog.h"

#include "app/application.h"
#include "app/import/import-form.h"
#include "app/import/import-trial.h"
#include "app/import/preview-area.h"
#include "app/labels.h"
#include "app/worker.h"
#include "base/i18n.h"

#define APP_TYPE_IMPORT_DIALOG (app_import_dialog_get_type ())
G_DECLARE_FINAL_TYPE (AppImportDialog, app_import_dialog, APP, IMPORT_DIALOG, AdwWindow)

struct _AppImportDialog {
  AdwWindow parent;
  AdwWindowTitle *title;
  GtkButton *accept_button;
  GtkSpinner *spinner;
  GtkLabel *problem, *summary, *head;
  GtkStack *pages;
  AppImportForm *form;
  AppPreviewArea *area;
  GtkWidget *crop_button;

  char *path;
  CaptureCache *captures;
  GCancellable *trying;
  guint typing_timer;
  bool is_good;      /* the form's options have been tried, and will do */
  bool wants_accept; /* as soon as they have */
  ImportHandler handler;
  void *data;
};

enum { TYPING_PAUSE_MS = 300, TIME_DIGITS = 12 };

G_DEFINE_FINAL_TYPE (AppImportDialog, app_import_dialog, ADW_TYPE_WINDOW)

static bool
is_busy (AppImportDialog *self)
{
  return self->trying != NULL || self->typing_timer != 0;
}

static void
on_accept (AppImportDialog *self)
{
  self->wants_accept = is_busy (self);
  if (!self->is_good)
    return;
  self->handler (self->data, app_import_form_options (self->form));
  gtk_window_destroy (GTK_WINDOW (self));
}

static char *
summarise (const ImportTrial *trial)
{
  if (trial->preview == NULL)
    return g_strdup (_ ("The start of the file"));
  if (trial->guesses_rate)
    return g_strdup_printf (_ ("Shown as if sampled at %s, until you give the rate."), STAND_IN_RATE);

  const Capture *capture = trial->preview->capture;
  g_autofree char *length = quantity_format_time (capture->duration, 6);
  GString *text = g_string_new (NULL);
  g_string_printf (
    text, ngettext ("%s long. “%s” has %zu edge.", "%s long. “%s” has %zu edges.", trial->preview->n_edges), length,
    capture_preview_channel (trial->preview)->name, trial->preview->n_edges);
  for (guint i = 0; i < capture->warnings->len; i++)
    g_string_append_printf (text, " %s", (const char *) capture->warnings->pdata[i]);
  return g_string_free (text, FALSE);
}

static void
show_trial (AppImportDialog *self, ImportTrial *trial)
{
  g_autofree char *summary = summarise (trial), *name = g_filename_display_name (self->path);
  const GError *error = trial->error;
  bool has_waves = trial->preview != NULL;

  /* The title names the file already. */
  label_show (self->problem, error != NULL ? error_without_place (error->message, name) : NULL);
  label_show (self->summary, summary);
  label_show (self->head, trial->head);
  gtk_widget_set_visible (self->crop_button, error == NULL);
  gtk_widget_set_sensitive (GTK_WIDGET (self->accept_button), error == NULL);
  app_import_form_follow (self->form, trial->guesses_rate ? NULL : trial->preview);
  if (error != NULL && error->domain == IMPORT_QUESTION)
    app_import_form_ask (self->form, error->code);
  if (has_waves)
    app_preview_area_show (self->area, g_steal_pointer (&trial->preview));
  gtk_stack_set_visible_child_name (self->pages, has_waves ? "waves" : "head");
  g_debug ("Import preview: %s", error != NULL ? error->message : summary);
}

static void
on_tried (GObject *dialog, GAsyncResult *result, G_GNUC_UNUSED void *data)
{
  AppImportDialog *self = APP_IMPORT_DIALOG (dialog);
  ImportTrial *trial = g_task_get_task_data (G_TASK (result));

  if (g_task_get_cancellable (G_TASK (result)) != self->trying)
    return;
  g_clear_object (&self->trying);
  gtk_spinner_stop (self->spinner);
  show_trial (self, trial);
  self->is_good = trial->error == NULL;
  if (self->wants_accept)
    on_accept (self);
}

static void
try_in_worker (GTask *task, G_GNUC_UNUSED void *dialog, void *trial, GCancellable *cancellable)
{
  import_trial_execute (trial, cancellable);
  g_task_return_boolean (task, TRUE);
}

static void
start_trial (void *dialog)
{
  AppImportDialog *self = dialog;

  self->typing_timer = 0;
  self->trying = g_cancellable_new ();
  gtk_spinner_start (self->spinner);

  GTask *task = g_task_new (self, self->trying, on_tried, NULL);
  g_task_set_task_data (task,
                        import_trial_new (self->path, app_import_form_options (self->form), self->captures,
                                          app_import_form_channel (self->form)),
                        (GDestroyNotify) import_trial_free);
  worker_start (task, try_in_worker);
}

static void
give_up_trial (AppImportDialog *self)
{
  worker_cancel (&self->trying);
  g_clear_handle_id (&self->typing_timer, g_source_remove);
  self->is_good = self->wants_accept = false;
}

static void
on_form_changed (AppImportDialog *self, gboolean is_typed)
{
  give_up_trial (self);
  gtk_widget_set_sensitive (GTK_WIDGET (self->accept_button), TRUE);
  self->typing_timer = g_timeout_add_once (is_typed ? TYPING_PAUSE_MS : 0, start_trial, self);
}

static void
on_crop (AppImportDialog *self)
{
  WaveViewport view = app_preview_area_viewport (self->area);
  const ImportOptions *shown = &app_preview_area_preview (self->area)->capture->options;
  SimTime start = view.start + time_from_seconds (import_options_number (shown, IMPORT_CROP_FROM, 0));
  g_autofree char *from = quantity_format_time (start, TIME_DIGITS);
  g_autofree char *to = quantity_format_time (start + view.span, TIME_DIGITS);

  app_import_form_enter (self->form, IMPORT_CROP_FROM, from);
  app_import_form_enter (self->form, IMPORT_CROP_TO, to);
}

/* A worker may hold the dialog for longer than it shows. */
static void
app_import_dialog_unrealize (GtkWidget *widget)
{
  g_signal_handlers_disconnect_by_data (APP_IMPORT_DIALOG (widget)->form, widget);
  give_up_trial (APP_IMPORT_DIALOG (widget));
  GTK_WIDGET_CLASS (app_import_dialog_parent_class)->unrealize (widget);
}

static void
app_import_dialog_finalize (GObject *object)
{
  g_free (APP_IMPORT_DIALOG (object)->path);
  capture_cache_unref (APP_IMPORT_DIALOG (object)->captures);
  G_OBJECT_CLASS (app_import_dialog_parent_class)->finalize (object);
}

static void
app_import_dialog_class_init (AppImportDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_import_dialog_finalize;
  widget_class->unrealize = app_import_dialog_unrealize;
  g_type_ensure (APP_TYPE_IMPORT_FORM);
  g_type_ensure (APP_TYPE_PREVIEW_AREA);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("import-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppImportDialog, title);
  gtk_widget_class_bind_template_child (widget_class, AppImportDialog, accept_button);
  gtk_widget_class_bind_template_child (widget_class, AppImportDialog, spinner);
  gtk_widget_class_bind_template_child (widget_class, AppImportDialog, problem);
  gtk_widget_class_bind_template_child (widget_class, AppImportDialog, summary);
  gtk_widget_class_bind_template_child (widget_class, AppImportDialog, head);
  gtk_widget_class_bind_template_child (widget_class, AppImportDialog, pages);
  gtk_widget_class_bind_template_child (widget_class, AppImportDialog, form);
  gtk_widget_class_bind_template_child (widget_class, AppImportDialog, area);
  gtk_widget_class_bind_template_child (widget_class, AppImportDialog, crop_button);
  gtk_widget_class_bind_template_callback (widget_class, on_accept);
  gtk_widget_class_bind_template_callback (widget_class, on_crop);
}

static void
app_import_dialog_init (AppImportDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
import_dialog_open (GtkWindow *parent, const ImportSubject *subject, ImportHandler handler, void *data,
                    GDestroyNotify free_data)
{
  AppImportDialog *self = g_object_new (APP_TYPE_IMPORT_DIALOG, "transient-for", parent, NULL);
  g_autofree char *name = g_filename_display_basename (subject->path);

  self->path = g_strdup (subject->path);
  self->captures = capture_cache_ref (subject->captures);
  self->handler = handler;
  self->data = data;
  g_object_set_data_full (G_OBJECT (self), "handler-data", data, free_data);
  adw_window_title_set_subtitle (self->title, name);
  gtk_button_set_label (self->accept_button, subject->accept_label);
  app_import_form_start (self->form, subject->options);
  g_signal_connect_swapped (self->form, "changed", G_CALLBACK (on_form_changed), self);
  start_trial (self);
  gtk_window_present (GTK_WINDOW (self));
}
