/* The live capture dialog's life and its work: looking for devices, and recording. */
#include "app/acquire/acquire-dialog-private.h"
#include "app/application.h"
#include "app/dialog.h"
#include "app/worker.h"
#include "base/i18n.h"

#define DIALOG_KEY "acquire-dialog"

enum { TICK_MS = 100 };

G_DEFINE_FINAL_TYPE (AppAcquireDialog, app_acquire_dialog, ADW_TYPE_WINDOW)

static void
show_work (AppAcquireDialog *self)
{
  bool is_recording = self->take != NULL;

  /* An entry that is disabled while it has the focus never hears that it lost it. */
  gtk_window_set_focus (GTK_WINDOW (self), NULL);
  gtk_widget_set_sensitive (self->form, self->working == NULL);
  gtk_spinner_set_spinning (self->spinner, self->working != NULL && !is_recording);
  gtk_widget_set_visible (self->start, !is_recording);
  gtk_widget_set_visible (self->bar, is_recording);
  g_object_set (self->stop, "visible", is_recording, "sensitive", TRUE, NULL);
  acquire_form_review (self);
  gtk_window_set_focus (GTK_WINDOW (self), is_recording                             ? self->stop
                                           : gtk_widget_get_sensitive (self->start) ? self->start
                                                                                    : NULL);
}

static void
start_work (AppAcquireDialog *self, GTaskThreadFunc work, GAsyncReadyCallback done, void *data,
            GDestroyNotify free_data)
{
  self->working = g_cancellable_new ();

  GTask *task = g_task_new (self, self->working, done, NULL);
  g_task_set_task_data (task, data, free_data);
  if (self->take != NULL)
    self->take->request.cancellable = self->working;
  worker_start (task, work);
  show_work (self);
}

/* Cancels the work if it is still going on. Its task then leaves the dialog alone. */
static void
end_work (AppAcquireDialog *self)
{
  worker_cancel (&self->working);
  g_clear_handle_id (&self->ticker, g_source_remove);
  self->take = NULL;
  show_work (self);
}

static void
scan_in_worker (GTask *task, G_GNUC_UNUSED void *dialog, void *id, GCancellable *cancellable)
{
  GError *error = NULL;
  GPtrArray *devices = devices_scan (id, cancellable, &error);

  if (devices != NULL)
    g_task_return_pointer (task, devices, (GDestroyNotify) g_ptr_array_unref);
  else
    g_task_return_error (task, error);
}

static void
on_scanned (GObject *dialog, GAsyncResult *result, G_GNUC_UNUSED void *data)
{
  AppAcquireDialog *self = APP_ACQUIRE_DIALOG (dialog);
  g_autoptr (GError) error = NULL;
  g_autoptr (GPtrArray) devices = g_task_propagate_pointer (G_TASK (result), &error);

  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  if (devices != NULL)
    acquire_form_show_devices (self, devices, g_task_get_task_data (G_TASK (result)) == NULL);
  end_work (self);
  if (error != NULL)
    acquire_form_say (self, error->message, true);
}

static void
on_scan (AppAcquireDialog *self)
{
  start_work (self, scan_in_worker, on_scanned, NULL, NULL);
  acquire_form_say (self, _ ("Looking for devices…"), false);
}

static void
on_driver_named (AppAcquireDialog *self)
{
  char *id = g_strstrip (g_strdup (gtk_editable_get_text (self->driver_row)));

  start_work (self, scan_in_worker, on_scanned, id, g_free);
  acquire_form_say (self, _ ("Looking for the device…"), false);
}

static void
record_in_worker (GTask *task, G_GNUC_UNUSED void *dialog, void *data, G_GNUC_UNUSED GCancellable *cancellable)
{
  Take *take = data;
  GError *error = NULL;

  if (acquisition_run (&take->request, &take->result, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void
on_recorded (GObject *dialog, GAsyncResult *result, G_GNUC_UNUSED void *data)
{
  AppAcquireDialog *self = APP_ACQUIRE_DIALOG (dialog);
  const Take *take = g_task_get_task_data (G_TASK (result));
  GtkWindow *parent = gtk_window_get_transient_for (GTK_WINDOW (self));
  g_autoptr (GError) error = NULL;

  if (!g_task_propagate_boolean (G_TASK (result), &error)
      && g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  end_work (self);
  if (error != NULL) {
    acquire_form_say (self, error->message, true);
    return;
  }
  gtk_widget_hide (GTK_WIDGET (self));
  app_window_open_capture (APP_WINDOW (parent), take->path, NULL);
  if (take->result.warning != NULL)
    dialog_tell (parent, _ ("The Capture Fell Short"), take->result.warning);
}

static gboolean
on_tick (void *dialog)
{
  AppAcquireDialog *self = dialog;
  double fraction = progress_get (&self->take->progress);
  g_autofree char *done = quantity_format_time ((SimTime) (fraction * (double) self->take->request.length), 3);
  g_autofree char *text = g_strdup_printf (_ ("Recorded %s…"), done);

  gtk_progress_bar_set_fraction (GTK_PROGRESS_BAR (self->bar), fraction);
  gtk_widget_set_sensitive (self->stop, fraction < 1 && !self->take->stop);
  acquire_form_say (self,
                    fraction == 0  ? _ ("Waiting for the device…")
                    : fraction < 1 ? text
                                   : _ ("Saving…"),
                    false);
  return G_SOURCE_CONTINUE;
}

static void
on_start (AppAcquireDialog *self)
{
  if (self->working != NULL)
    return;
  self->take = acquire_form_take (self, NULL);
  if (self->take == NULL) {
    acquire_form_review (self);
    return;
  }
  start_work (self, record_in_worker, on_recorded, self->take, (GDestroyNotify) take_free);
  self->ticker = g_timeout_add (TICK_MS, on_tick, self);
  on_tick (self);
}

static void
on_stop (AppAcquireDialog *self)
{
  if (self->take != NULL)
    self->take->stop = true;
}

static void
on_cancel (AppAcquireDialog *self)
{
  if (self->working != NULL)
    end_work (self);
  else
    gtk_window_close (GTK_WINDOW (self));
}

static void
on_unmap (AppAcquireDialog *self)
{
  if (self->working != NULL)
    end_work (self);
}

static void
app_acquire_dialog_finalize (GObject *object)
{
  AppAcquireDialog *self = APP_ACQUIRE_DIALOG (object);

  g_clear_pointer (&self->devices, g_ptr_array_unref);
  g_free (self->path);
  G_OBJECT_CLASS (app_acquire_dialog_parent_class)->finalize (object);
}

static void
app_acquire_dialog_class_init (AppAcquireDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_acquire_dialog_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("acquire-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppAcquireDialog, form);
  gtk_widget_class_bind_template_child (widget_class, AppAcquireDialog, start);
  gtk_widget_class_bind_template_child (widget_class, AppAcquireDialog, stop);
  gtk_widget_class_bind_template_child (widget_class, AppAcquireDialog, bar);
  gtk_widget_class_bind_template_child (widget_class, AppAcquireDialog, status);
  gtk_widget_class_bind_template_child (widget_class, AppAcquireDialog, device_row);
  gtk_widget_class_bind_template_child (widget_class, AppAcquireDialog, rate_row);
  gtk_widget_class_bind_template_child (widget_class, AppAcquireDialog, scan_row);
  gtk_widget_class_bind_template_child (widget_class, AppAcquireDialog, file_row);
  gtk_widget_class_bind_template_child (widget_class, AppAcquireDialog, driver_row);
  gtk_widget_class_bind_template_child (widget_class, AppAcquireDialog, length_row);
  gtk_widget_class_bind_template_child (widget_class, AppAcquireDialog, channels);
  gtk_widget_class_bind_template_child (widget_class, AppAcquireDialog, spinner);
  gtk_widget_class_bind_template_callback (widget_class, on_scan);
  gtk_widget_class_bind_template_callback (widget_class, on_driver_named);
  gtk_widget_class_bind_template_callback (widget_class, on_start);
  gtk_widget_class_bind_template_callback (widget_class, on_stop);
  gtk_widget_class_bind_template_callback (widget_class, on_cancel);
  gtk_widget_class_bind_template_callback (widget_class, on_unmap);
  acquire_form_class_init (widget_class);
}

static void
app_acquire_dialog_init (AppAcquireDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

/* The dialog is kept with its settings, as tracks are captured one after another. */
void
acquire_dialog_open (AppWindow *parent)
{
  AppAcquireDialog *self = g_object_get_data (G_OBJECT (parent), DIALOG_KEY);

  if (self == NULL) {
    self = g_object_new (APP_TYPE_ACQUIRE_DIALOG, "transient-for", parent, NULL);
    g_object_set_data (G_OBJECT (parent), DIALOG_KEY, self);
  }
  acquire_form_suggest_path (self);
  if (self->devices == NULL && self->working == NULL)
    start_work (self, scan_in_worker, on_scanned, g_strdup (DEVICE_DEMO), g_free);
  gtk_window_present (GTK_WINDOW (self));
}
