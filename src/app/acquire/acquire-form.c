/* What is to be recorded: the device, its channels and rate, the length and the file. */
#include "app/acquire/acquire-dialog-private.h"
#include "app/chooser.h"
#include "base/i18n.h"

/* A device's own rate is usually far too low for a disk, so the dialog suggests its highest up to this. */
enum { SUGGESTED_RATE = 24000000 };

void
take_free (Take *self)
{
  acquired_clear (&self->result);
  g_ptr_array_unref (self->devices);
  g_strfreev (self->channels);
  g_free (self->path);
  g_free (self);
}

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

Take *
acquire_form_take (const AppAcquireDialog *self, GError **error)
{
  const Device *device = chosen_device (self);

  if (device == NULL)
    return NULL;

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

void
acquire_form_say (AppAcquireDialog *self, const char *text, bool is_fault)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);

  gtk_label_set_text (GTK_LABEL (self->status), valid);
  gtk_widget_set_css_classes (self->status, (const char *[]){ is_fault ? "error" : "secondary", NULL });
  g_debug ("Live capture says: %s", valid);
}

void
acquire_form_review (AppAcquireDialog *self)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (Take) take = self->working == NULL ? acquire_form_take (self, &error) : NULL;

  gtk_widget_set_sensitive (self->start, take != NULL);
  if (take != NULL) {
    guint64 count = acquisition_count (&take->request);
    g_autofree char *text =
      g_strdup_printf (ngettext ("%'llu sample of each channel", "%'llu samples of each channel", count),
                       (unsigned long long) count);
    acquire_form_say (self, text, false);
  } else if (error != NULL) {
    acquire_form_say (self, error->message, true);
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
    g_signal_connect_swapped (tick, "toggled", G_CALLBACK (acquire_form_review), self);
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
  acquire_form_review (self);
}

void
acquire_form_show_devices (AppAcquireDialog *self, GPtrArray *devices, bool was_scan)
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
set_path (AppAcquireDialog *self, const char *path)
{
  g_autofree char *name = g_filename_display_name (path);

  g_free (self->path);
  self->path = g_strdup (path);
  adw_action_row_set_subtitle (self->file_row, name);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->file_row), name);
  acquire_form_review (self);
}

/* A new name in the same folder, so that no capture replaces another unasked. */
void
acquire_form_suggest_path (AppAcquireDialog *self)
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

void
acquire_form_class_init (GtkWidgetClass *widget_class)
{
  gtk_widget_class_bind_template_callback (widget_class, acquire_form_review);
  gtk_widget_class_bind_template_callback (widget_class, show_device);
  gtk_widget_class_bind_template_callback (widget_class, on_choose);
}
