#include "app/acquire/acquire-dialog.h"

#include "app/application.h"
#include "app/chooser.h"
#include "app/dialog.h"
#include "app/worker.h"
#include "base/i18n.h"
#include "capture/sigrok/acquisition.h"

#define DIALOG_KEY "acquire-dialog"

/* A device's own rate is usually far too low for a disk, so the dialog suggests its highest up to this. */
enum { SUGGESTED_RATE = 24000000, TICK_MS = 100 };

/* A recording, which belongs to its task. */
typedef struct {
  Acquisition request;
  GPtrArray *devices; /* keeps the request's device alive */
  GStrv channels;
  char *path;
  atomic_bool stop;
  Progress progress;
  Acquired result;
} Take;

#define APP_TYPE_ACQUIRE_DIALOG (app_acquire_dialog_get_type ())
G_DECLARE_FINAL_TYPE (AppAcquireDialog, app_acquire_dialog, APP, ACQUIRE_DIALOG, AdwWindow)

struct _AppAcquireDialog {
  AdwWindow parent;
  GtkWidget *form, *start, *stop, *bar, *status;
  AdwComboRow *device_row, *rate_row;
  AdwActionRow *scan_row, *file_row;
  GtkEditable *driver_row, *length_row;
  GtkFlowBox *channels;
  GtkSpinner *spinner;

  GPtrArray *devices;
  char *path;
  GCancellable *working; /* while it scans or records */
  Take *take;
  guint ticker;
};

G_DEFINE_FINAL_TYPE (AppAcquireDialog, app_acquire_dialog, ADW_TYPE_WINDOW)

static void
take_free (Take *self)
{
  acquired_clear (&self->result);
  g_ptr_array_unref (self->devices);
  g_strfreev (self->channels);
  g_free (self->path);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Take, take_free)

static const Device *
chosen_device (const AppAcquireDialog *self)
{
  guint index = adw_combo_row_get_selected (self->device_row);

  return self->devices != NULL && index < self->devices->len ? self->devices->pdata[index] : NULL;
}

static GStrv
chosen_channels (const AppAcquireDialog *self)
{
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();
  GtkFlowBoxChild *child;

  for (int i = 0; (child = gtk_flow_box_get_child_at_index (self->channels, i)) != NULL; i++) {
    GtkCheckButton *tick = GTK_CHECK_BUTTON (gtk_flow_box_child_get_child (child));
    if (gtk_check_button_get_active (tick))
      g_strv_builder_add (names, gtk_check_button_get_label (tick));
  }
  return g_strv_builder_end (names);
}

/* What the form asks for, if that can be done. */
static Take *
take_new (const AppAcquireDialog *self, const Device *device, GError **error)
{
  g_autoptr (Take) take = g_new0 (Take, 1);
  guint rate = adw_combo_row_get_selected (self->rate_row);

  take->devices = g_ptr_array_ref (self->devices);
  take->channels = chosen_channels (self);
  take->path = g_strdup (self->path);
  take->request = (Acquisition){ device,
                                 (const char *const *) take->channels,
                                 rate < device->rates->len ? g_array_index (device->rates, guint64, rate) : 0,
                                 .path = take->path,
                                 .stop = &take->stop,
                                 .progress = &take->progress };
  if (!quantity_parse_time (gtk_editable_get_text (self->length_row), &take->request.length, error))
    error_add_place (error, "%s", _ ("Length"));
  else if (acquisition_check (&take->request, error))
    return g_steal_pointer (&take);
  return NULL;
}

static void
say (AppAcquireDialog *self, const char *text, bool is_fault)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);

  gtk_label_set_text (GTK_LABEL (self->status), valid);
  gtk_widget_set_css_classes (self->status, (const char *[]){ is_fault ? "error" : "secondary", NULL });
  g_debug ("Live capture says: %s", valid);
}

static void
review (AppAcquireDialog *self)
{
  const Device *device = self->working == NULL ? chosen_device (self) : NULL;
  g_autoptr (GError) error = NULL;
  g_autoptr (Take) take = device != NULL ? take_new (self, device, &error) : NULL;

  gtk_widget_set_sensitive (self->start, take != NULL);
  if (take != NULL) {
    guint64 count = acquisition_count (&take->request);
    g_autofree char *text =
      g_strdup_printf (ngettext ("%'llu sample of each channel", "%'llu samples of each channel", count),
                       (unsigned long long) count);
    say (self, text, false);
  } else if (error != NULL) {
    say (self, error->message, true);
  }
}

static void
set_choices (AdwComboRow *row, GStrvBuilder *labels, guint selected)
{
  g_auto (GStrv) texts = g_strv_builder_end (labels);
  GListModel *model = adw_combo_row_get_model (row);

  gtk_string_list_splice (GTK_STRING_LIST (model), 0, g_list_model_get_n_items (model),
                          (const char *const *) texts);
  adw_combo_row_set_selected (row, selected);
}

static void
show_channels (AppAcquireDialog *self, const Device *device)
{
  bool has_logic = false;

  for (GtkFlowBoxChild *child; (child = gtk_flow_box_get_child_at_index (self->channels, 0)) != NULL;)
    gtk_flow_box_remove (self->channels, GTK_WIDGET (child));
  for (guint i = 0; i < device->channels->len; i++)
    has_logic |= !g_array_index (device->channels, DeviceChannel, i).is_analog;
  for (guint i = 0; i < device->channels->len; i++) {
    const DeviceChannel *channel = &g_array_index (device->channels, DeviceChannel, i);
    GtkWidget *tick = g_object_new (GTK_TYPE_CHECK_BUTTON, "label", channel->name, "active",
                                    channel->is_usual && !(channel->is_analog && has_logic), "tooltip-text",
                                    channel->is_analog ? _ ("Analog") : _ ("Logic"), NULL);
    g_signal_connect_swapped (tick, "toggled", G_CALLBACK (review), self);
    gtk_flow_box_append (self->channels, tick);
    gtk_widget_set_focusable (gtk_widget_get_parent (tick), FALSE);
  }
}

static void
show_device (AppAcquireDialog *self)
{
  const Device *device = chosen_device (self);
  g_autoptr (GStrvBuilder) labels = g_strv_builder_new ();
  guint suggested = 0;

  if (device == NULL)
    return;
  adw_action_row_set_subtitle (ADW_ACTION_ROW (self->device_row), g_str_equal (device->id, DEVICE_DEMO)
                                                                    ? _ ("Made-up signals, with no hardware")
                                                                    : device->id);
  show_channels (self, device);
  for (guint i = 0; i < device->rates->len; i++) {
    g_autofree char *label = quantity_format ((double) g_array_index (device->rates, guint64, i), UNIT_HERTZ, 9);
    g_strv_builder_add (labels, label);
    suggested = g_array_index (device->rates, guint64, i) <= SUGGESTED_RATE ? i : suggested;
  }
  set_choices (self->rate_row, labels, suggested);
  gtk_widget_set_visible (GTK_WIDGET (self->rate_row), device->rates->len > 0);
  review (self);
}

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
  review (self);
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
show_devices (AppAcquireDialog *self, GPtrArray *devices, bool was_scan)
{
  g_autoptr (GStrvBuilder) labels = g_strv_builder_new ();
  guint n_real = 0, last_real = 0;

  for (guint i = 0; i < devices->len; i++) {
    const Device *device = devices->pdata[i];
    g_strv_builder_add (labels, device->title);
    if (!g_str_equal (device->id, DEVICE_DEMO)) {
      n_real++;
      last_real = i;
    }
  }
  g_clear_pointer (&self->devices, g_ptr_array_unref);
  set_choices (self->device_row, labels, last_real);
  self->devices = g_ptr_array_ref (devices);
  show_device (self);

  g_autofree char *found =
    g_strdup_printf (ngettext ("%u device was found", "%u devices were found", n_real), n_real);
  if (was_scan)
    adw_action_row_set_subtitle (
      self->scan_row, n_real > 0 ? found : _ ("None was found. Check the cable, and that you may use the device."));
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
    show_devices (self, devices, g_task_get_task_data (G_TASK (result)) == NULL);
  end_work (self);
  if (error != NULL)
    say (self, error->message, true);
}

static void
on_scan (AppAcquireDialog *self)
{
  start_work (self, scan_in_worker, on_scanned, NULL, NULL);
  say (self, _ ("Looking for devices…"), false);
}

static void
on_driver_named (AppAcquireDialog *self)
{
  char *id = g_strstrip (g_strdup (gtk_editable_get_text (self->driver_row)));

  start_work (self, scan_in_worker, on_scanned, id, g_free);
  say (self, _ ("Looking for the device…"), false);
}

static void
set_path (AppAcquireDialog *self, const char *path)
{
  g_autofree char *name = g_filename_display_name (path);

  g_free (self->path);
  self->path = g_strdup (path);
  adw_action_row_set_subtitle (self->file_row, name);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->file_row), name);
  review (self);
}

/* A new name in the same folder, so that no capture replaces another unasked. */
static void
suggest_path (AppAcquireDialog *self)
{
  const char *documents = g_get_user_special_dir (G_USER_DIRECTORY_DOCUMENTS);
  g_autofree char *folder =
    self->path != NULL
      ? g_path_get_dirname (self->path)
      : g_strdup (documents != NULL && g_file_test (documents, G_FILE_TEST_IS_DIR) ? documents : g_get_home_dir ());

  for (guint number = 1;; number++) {
    g_autofree char *path = g_strdup_printf ("%s/capture-%u.sr", folder, number);
    if (!g_file_test (path, G_FILE_TEST_EXISTS)) {
      set_path (self, path);
      return;
    }
  }
}

static void
on_file_chosen (void *dialog, GFile *file)
{
  if (file != NULL)
    set_path (dialog, g_file_peek_path (file));
}

static void
on_choose (AppAcquireDialog *self)
{
  g_autofree char *name = g_filename_display_basename (self->path);

  chooser_save (GTK_WINDOW (self),
                &(FileKind){ _ ("Save the Capture As"), _ ("sigrok Sessions"), (const char *[]){ "sr", NULL } },
                &(Contents){ .title = name, .capture_path = self->path }, on_file_chosen, self);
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
    say (self, error->message, true);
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
  say (self, fraction == 0 ? _ ("Waiting for the device…") : fraction < 1 ? text : _ ("Saving…"), false);
  return G_SOURCE_CONTINUE;
}

static void
on_start (AppAcquireDialog *self)
{
  if (self->working != NULL || chosen_device (self) == NULL)
    return;
  self->take = take_new (self, chosen_device (self), NULL);
  if (self->take == NULL) {
    review (self);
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
  gtk_widget_class_bind_template_callback (widget_class, review);
  gtk_widget_class_bind_template_callback (widget_class, show_device);
  gtk_widget_class_bind_template_callback (widget_class, on_scan);
  gtk_widget_class_bind_template_callback (widget_class, on_driver_named);
  gtk_widget_class_bind_template_callback (widget_class, on_choose);
  gtk_widget_class_bind_template_callback (widget_class, on_start);
  gtk_widget_class_bind_template_callback (widget_class, on_stop);
  gtk_widget_class_bind_template_callback (widget_class, on_cancel);
  gtk_widget_class_bind_template_callback (widget_class, on_unmap);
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
  suggest_path (self);
  if (self->devices == NULL && self->working == NULL)
    start_work (self, scan_in_worker, on_scanned, g_strdup (DEVICE_DEMO), g_free);
  gtk_window_present (GTK_WINDOW (self));
}
