#include "app/import/import-form.h"

#include "app/application.h"
#include "base/i18n.h"
#include "capture/channel-options.h"

enum { VOLT_DIGITS = 4, N_VOLTS = 2, SLIDER_STEPS = 200 };

struct _AppImportForm {
  AdwBin parent;
  AdwPreferencesGroup *file_group;
  GtkWidget *changes;
  AdwComboRow *channel_row;
  GtkSwitch *invert_switch;
  GtkWidget *rows[N_IMPORT_KEYS]; /* an entry row, a combo row for choices, and none for inversion */
  GtkRange *sliders[N_VOLTS];     /* of the threshold and the hysteresis */

  ImportOptions options;
  Capture *capture; /* whose channels are on offer; may be NULL */
  bool filling;     /* the rows are being changed, and not by the user */
};

static const char *const row_titles[FIRST_IMPORT_CHANGE] = {
  [IMPORT_FORMAT] = N_ ("Kind of File"),
  [IMPORT_SAMPLE_RATE] = N_ ("Sample Rate, Such as 24 MHz"),
  [IMPORT_CHANNEL_COUNT] = N_ ("Number of Channels"),
  [IMPORT_SAMPLE_TYPE] = N_ ("Type of a Sample"),
  [IMPORT_TIME_UNIT] = N_ ("Unit of Time"),
  [IMPORT_DECIMAL] = N_ ("Decimal Mark"),
  [IMPORT_TRACK] = N_ ("Track, as Cylinder.Head"),
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE (AppImportForm, app_import_form, ADW_TYPE_BIN)

static bool
is_volts (ImportKey key)
{
  return key == IMPORT_THRESHOLD || key == IMPORT_HYSTERESIS;
}

static ImportKey
key_of (AppImportForm *self, const void *row)
{
  ImportKey key = 0;

  while (key + 1 < N_IMPORT_KEYS && self->rows[key] != row)
    key++;
  return key;
}

static const Channel *
chosen_channel (AppImportForm *self)
{
  return self->capture->channels->pdata[app_import_form_channel (self)];
}

/* What the user does. */

static void
take_text (AppImportForm *self, ImportKey key, const char *text, bool is_typed)
{
  if (is_volts (key))
    channel_options_set_volts (&self->options, key, self->capture, chosen_channel (self), text);
  else
    import_options_set (&self->options, key, text);
  g_signal_emit (self, changed_signal, 0, is_typed);
}

static void
on_typed (AppImportForm *self, GtkEditable *row)
{
  if (!self->filling)
    take_text (self, key_of (self, row), gtk_editable_get_text (row), true);
}

static void
on_chosen (AppImportForm *self, G_GNUC_UNUSED GParamSpec *property, AdwComboRow *row)
{
  ImportKey key = key_of (self, row);
  guint index = adw_combo_row_get_selected (row);

  if (!self->filling)
    take_text (self, key, index > 0 ? import_keys[key].choices[index - 1] : NULL, false);
}

static void
fill_entry (AppImportForm *self, ImportKey key, const char *text)
{
  bool was_filling = self->filling;

  self->filling = true;
  gtk_editable_set_text (GTK_EDITABLE (self->rows[key]), text != NULL ? text : "");
  self->filling = was_filling;
}

void
app_import_form_enter (AppImportForm *self, ImportKey key, const char *text)
{
  fill_entry (self, key, text);
  take_text (self, key, text, false);
}

static void
on_slid (AppImportForm *self, GtkRange *slider)
{
  g_autofree char *text = quantity_format (gtk_range_get_value (slider), UNIT_VOLT, VOLT_DIGITS);

  if (!self->filling)
    app_import_form_enter (self, slider == self->sliders[0] ? IMPORT_THRESHOLD : IMPORT_HYSTERESIS, text);
}

/* A threshold is that of the inverted signal, so it turns over with it. */
static void
on_invert_switched (AppImportForm *self)
{
  double volts;

  if (self->filling)
    return;
  channel_options_set_inverts (&self->options, self->capture, chosen_channel (self),
                               gtk_switch_get_active (self->invert_switch));
  if (quantity_parse (gtk_editable_get_text (GTK_EDITABLE (self->rows[IMPORT_THRESHOLD])), UNIT_VOLT, &volts,
                      NULL)) {
    g_autofree char *text = quantity_format (0 - volts, UNIT_VOLT, VOLT_DIGITS);
    app_import_form_enter (self, IMPORT_THRESHOLD, text);
  }
  g_signal_emit (self, changed_signal, 0, false);
}

/* What the form shows. */

static void
show_channel (AppImportForm *self)
{
  const Channel *channel = chosen_channel (self);

  self->filling = true;
  gtk_switch_set_active (self->invert_switch, channel_options_inverts (&self->options, self->capture, channel));
  for (ImportKey key = IMPORT_THRESHOLD; is_volts (key); key++) {
    g_autofree char *text = channel_options_volts (&self->options, key, self->capture, channel);
    fill_entry (self, key, channel->kind == CHANNEL_ANALOG ? text : NULL);
    gtk_widget_set_visible (self->rows[key], channel->kind == CHANNEL_ANALOG);
  }
  self->filling = false;
}

static void
on_channel_chosen (AppImportForm *self)
{
  if (self->filling)
    return;
  show_channel (self);
  g_signal_emit (self, changed_signal, 0, false);
}

static bool
has_same_channels (const Capture *a, const Capture *b)
{
  bool same = a->channels->len == b->channels->len;

  for (guint i = 0; same && i < a->channels->len; i++) {
    const Channel *one = a->channels->pdata[i], *other = b->channels->pdata[i];
    same = one->kind == other->kind && g_str_equal (one->name, other->name);
  }
  return same;
}

static void
offer_channels (AppImportForm *self, guint chosen)
{
  g_autoptr (GtkStringList) names = gtk_string_list_new (NULL);

  for (guint i = 0; i < self->capture->channels->len; i++)
    gtk_string_list_append (names, ((const Channel *) self->capture->channels->pdata[i])->name);
  self->filling = true;
  adw_combo_row_set_model (self->channel_row, G_LIST_MODEL (names));
  adw_combo_row_set_selected (self->channel_row, chosen);
  show_channel (self);
}

static void
show_volts (AppImportForm *self, ImportKey key, double low, double high, double found)
{
  GtkRange *slider = self->sliders[key - IMPORT_THRESHOLD];
  g_autofree char *shown = quantity_format (found, UNIT_VOLT, VOLT_DIGITS);
  g_autofree char *title = g_strdup_printf (
    key == IMPORT_THRESHOLD ? _ ("Threshold (%s if Empty)") : _ ("Hysteresis (%s if Empty)"), shown);
  double volts = found;

  quantity_parse (gtk_editable_get_text (GTK_EDITABLE (self->rows[key])), UNIT_VOLT, &volts, NULL);
  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (self->rows[key]), title);
  gtk_widget_set_sensitive (GTK_WIDGET (slider), low < high);
  self->filling = true;
  if (low < high)
    gtk_adjustment_configure (gtk_range_get_adjustment (slider), volts, low, high, (high - low) / SLIDER_STEPS,
                              (high - low) / 10, 0);
  self->filling = false;
}

void
app_import_form_follow (AppImportForm *self, const CapturePreview *preview)
{
  gtk_widget_set_visible (self->changes, preview != NULL);
  if (preview == NULL)
    return;

  g_autoptr (Capture) old = self->capture;
  CaptureFormat format = preview->capture->format;
  self->capture = capture_ref (preview->capture);
  if (old == NULL || !has_same_channels (old, self->capture))
    offer_channels (self, preview->index);
  if (capture_preview_channel (preview)->kind == CHANNEL_ANALOG) {
    show_volts (self, IMPORT_THRESHOLD, preview->lowest, preview->highest, preview->found.middle);
    show_volts (self, IMPORT_HYSTERESIS, 0, preview->highest - preview->lowest, 2 * preview->found.margin);
  }
  if (format == CAPTURE_SCP || format == CAPTURE_TR)
    gtk_widget_show (self->rows[IMPORT_TRACK]);
}

void
app_import_form_ask (AppImportForm *self, ImportKey key)
{
  if (gtk_widget_get_visible (self->rows[key]))
    return;
  gtk_widget_show (self->rows[key]);
  gtk_widget_grab_focus (self->rows[key]);
}

static GtkWidget *
file_row_new (AppImportForm *self, ImportKey key)
{
  if (import_keys[key].choices == NULL) {
    GtkWidget *row = g_object_new (ADW_TYPE_ENTRY_ROW, "activates-default", TRUE, NULL);
    g_signal_connect_swapped (row, "changed", G_CALLBACK (on_typed), self);
    return row;
  }

  g_autoptr (GtkStringList) choices = gtk_string_list_new ((const char *const[]){ _ ("Not Given"), NULL });
  gtk_string_list_splice (choices, 1, 0, import_keys[key].choices);

  GtkWidget *row = g_object_new (ADW_TYPE_COMBO_ROW, "model", choices, NULL);
  adw_combo_row_set_selected (ADW_COMBO_ROW (row), 1 + import_options_choice (&self->options, key));
  g_signal_connect_swapped (row, "notify::selected", G_CALLBACK (on_chosen), self);
  return row;
}

void
app_import_form_start (AppImportForm *self, const ImportOptions *options)
{
  import_options_copy (&self->options, options);
  for (ImportKey key = 0; key < FIRST_IMPORT_CHANGE; key++) {
    GtkWidget *row = self->rows[key] = file_row_new (self, key);
    g_object_set (row, "title", _ (row_titles[key]), "tooltip-text", _ (import_keys[key].help), "visible", FALSE,
                  NULL);
    g_signal_connect_object (row, "show", G_CALLBACK (gtk_widget_show), self->file_group, G_CONNECT_SWAPPED);
    adw_preferences_group_add (self->file_group, row);
    gtk_widget_set_visible (row, self->options.texts[key] != NULL);
  }
  for (ImportKey key = 0; key < N_IMPORT_KEYS; key++)
    if (ADW_IS_ENTRY_ROW (self->rows[key]) && !is_volts (key))
      fill_entry (self, key, self->options.texts[key]);
}

const ImportOptions *
app_import_form_options (AppImportForm *self)
{
  return &self->options;
}

guint
app_import_form_channel (AppImportForm *self)
{
  return adw_combo_row_get_selected (self->channel_row);
}

static void
app_import_form_dispose (GObject *object)
{
  AppImportForm *self = APP_IMPORT_FORM (object);

  self->filling = true;
  import_options_clear (&self->options);
  g_clear_pointer (&self->capture, capture_unref);
  G_OBJECT_CLASS (app_import_form_parent_class)->dispose (object);
}

static void
app_import_form_class_init (AppImportFormClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = app_import_form_dispose;
  changed_signal = g_signal_new ("changed", APP_TYPE_IMPORT_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, G_TYPE_BOOLEAN);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("import-form.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppImportForm, file_group);
  gtk_widget_class_bind_template_child (widget_class, AppImportForm, changes);
  gtk_widget_class_bind_template_child (widget_class, AppImportForm, channel_row);
  gtk_widget_class_bind_template_child (widget_class, AppImportForm, invert_switch);
  gtk_widget_class_bind_template_child_full (widget_class, "threshold_slider", FALSE,
                                             G_STRUCT_OFFSET (AppImportForm, sliders[0]));
  gtk_widget_class_bind_template_child_full (widget_class, "hysteresis_slider", FALSE,
                                             G_STRUCT_OFFSET (AppImportForm, sliders[1]));
  for (ImportKey key = FIRST_IMPORT_CHANGE; key < N_IMPORT_KEYS; key++)
    if (key != IMPORT_INVERT)
      gtk_widget_class_bind_template_child_full (
        widget_class, import_keys[key].name, FALSE,
        (gssize) (offsetof (AppImportForm, rows) + key * sizeof (GtkWidget *)));
  gtk_widget_class_bind_template_callback (widget_class, on_typed);
  gtk_widget_class_bind_template_callback (widget_class, on_slid);
  gtk_widget_class_bind_template_callback (widget_class, on_invert_switched);
  gtk_widget_class_bind_template_callback (widget_class, on_channel_chosen);
}

static void
app_import_form_init (AppImportForm *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
