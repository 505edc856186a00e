#include "app/application.h"
#include "app/editor/setting-row-private.h"
#include "app/labels.h"
#include "app/menus.h"
#include "app/worker.h"
#include "base/i18n.h"
#include "coding/layout.h"

G_DEFINE_FINAL_TYPE (AppSettingRow, app_setting_row, ADW_TYPE_BIN)

/* A whole layout is too long for a line, so the entry has a few words in its place. */
static const char *
shown_text (AppSettingRow *self, const char *text)
{
  return self->setting->input == INPUT_LAYOUT && layout_is_inline (text) ? _ ("(held in this schematic)") : text;
}

static char *
field_text (AppSettingRow *self)
{
  char *text = NULL;

  if (self->setting->input == INPUT_CHOICE)
    return g_strdup (gtk_string_object_get_string (gtk_drop_down_get_selected_item (self->drop_down)));
  if (self->setting->input == INPUT_TEXT)
    g_object_get (gtk_text_view_get_buffer (self->text_view), "text", &text, NULL);
  else
    g_object_get (self->entry, "text", &text, NULL);
  if (g_str_equal (text, shown_text (self, self->in_force))) {
    g_free (text);
    return g_strdup (self->in_force);
  }
  return text;
}

static void
set_field_text (AppSettingRow *self, const char *text)
{
  self->filling = true;
  if (self->setting->input == INPUT_CHOICE) {
    for (guint i = 0; self->setting->choices[i] != NULL; i++)
      if (g_str_equal (self->setting->choices[i], text))
        gtk_drop_down_set_selected (self->drop_down, i);
  } else if (self->setting->input == INPUT_TEXT) {
    gtk_text_buffer_set_text (gtk_text_view_get_buffer (self->text_view), text, -1);
  } else {
    gtk_editable_set_text (GTK_EDITABLE (self->entry), shown_text (self, text));
    gtk_editable_set_position (GTK_EDITABLE (self->entry), -1);
  }
  self->filling = false;
}

void
setting_row_show_refusal (AppSettingRow *self, const char *reason)
{
  /* Beside its field, a reason need not name it. */
  label_show (self->reason, reason != NULL ? error_without_place (reason, self->setting->label) : NULL);
  refusal_mark (GTK_WIDGET (self), self->field, reason != NULL);
  if (reason != NULL)
    g_debug ("Inspector refused %s: %s", self->setting->label, reason);
}

void
setting_row_forget_attempt (AppSettingRow *self)
{
  worker_cancel (&self->reading);
  gtk_widget_set_visible (self->spinner, FALSE);
  g_clear_pointer (&self->tried, g_free);
  setting_row_show_refusal (self, NULL);
}

void
setting_row_revert (AppSettingRow *self)
{
  setting_row_forget_attempt (self);
  set_field_text (self, self->in_force);
}

static void
set_in_force (AppSettingRow *self, const char *text)
{
  g_free (self->in_force);
  self->in_force = g_strdup (text);
}

void
setting_row_apply (AppSettingRow *self, const char *text)
{
  Editor *editor = app_session_editor (self->session);
  guint64 revision = editor_revision (editor);
  g_autoptr (GError) error = NULL;

  setting_row_forget_attempt (self);
  if (setting_apply (self->setting, editor, text, &error)) {
    /* An edit that changes nothing, such as emptying a default, brings no new form. */
    if (editor_revision (editor) == revision)
      setting_row_revert (self);
    else
      set_in_force (self, text);
    g_debug ("Inspector set %s to %s", self->setting->label, text);
    return;
  }
  if (self->setting->input == INPUT_CHOICE)
    set_field_text (self, self->in_force);
  else
    self->tried = g_strdup (text);
  setting_row_show_refusal (self, error->message);
}

void
app_setting_row_commit (AppSettingRow *self, bool at_once)
{
  if (self->session == NULL || self->filling)
    return;

  g_autofree char *text = field_text (self);
  if (g_str_equal (text, self->in_force))
    setting_row_forget_attempt (self);
  else if (g_strcmp0 (text, self->tried) == 0 && !(at_once && self->reading != NULL))
    return;
  else if (self->setting->input == INPUT_CAPTURE && *text != '\0' && !at_once)
    setting_row_read_then_apply (self, text);
  else
    setting_row_apply (self, text);
}

static void
on_left (AppSettingRow *self)
{
  if (self->session != NULL && self->setting->input != INPUT_CHOICE)
    app_setting_row_commit (self, false);
}

/* Tries even what was refused before, since the obstacle may have gone. */
static void
on_entered (AppSettingRow *self)
{
  if (self->reading == NULL)
    g_clear_pointer (&self->tried, g_free);
  app_setting_row_commit (self, false);
}

void
setting_row_enter_text (AppSettingRow *self, const char *text)
{
  set_field_text (self, text);
  on_entered (self);
}

static gboolean
on_key_pressed (AppSettingRow *self, guint key, G_GNUC_UNUSED guint code, GdkModifierType modifiers)
{
  bool is_enter = key == GDK_KEY_Return || key == GDK_KEY_KP_Enter || key == GDK_KEY_ISO_Enter;
  bool is_undo = (modifiers & GDK_CONTROL_MASK) != 0 && gdk_keyval_to_lower (key) == GDK_KEY_z;
  bool shifted = (modifiers & GDK_SHIFT_MASK) != 0;
  g_autofree char *text = field_text (self);
  bool typing = !g_str_equal (text, self->in_force);

  if (is_enter && !shifted && gtk_widget_has_focus (GTK_WIDGET (self->text_view)))
    on_entered (self);
  else if (key == GDK_KEY_Escape && typing)
    setting_row_revert (self);
  else if (is_undo && !typing) /* the field's own history would change its text and not the document */
    gtk_widget_activate_action (GTK_WIDGET (self), shifted ? "win.redo" : "win.undo", NULL);
  else
    return GDK_EVENT_PROPAGATE;
  return GDK_EVENT_STOP;
}

static void
on_pin (AppSettingRow *self)
{
  g_autofree char *name = g_strjoin (".", self->setting->owner, self->setting->label, NULL);

  gtk_toggle_button_set_active (self->pin_button, self->setting->is_pinned);
  gtk_widget_activate_action (GTK_WIDGET (self), "win.pin", "s", name);
}

static void
enter_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *text)
{
  setting_row_enter_text (APP_SETTING_ROW (widget), g_variant_get_string (text, NULL));
}

static void
offer_choices (AppSettingRow *self)
{
  const char *const *choices = (const char *const *) self->setting->choices;

  if (self->setting->input == INPUT_CHOICE) {
    g_autoptr (GtkStringList) list = gtk_string_list_new (choices);
    self->filling = true;
    gtk_drop_down_set_model (self->drop_down, G_LIST_MODEL (list));
    set_field_text (self, self->setting->text);
    return;
  }

  g_autoptr (GMenu) menu = g_menu_new ();
  for (; *choices != NULL; choices++)
    menu_append_plain (menu, *choices, "setting.enter", g_variant_new_string (*choices));
  gtk_menu_button_set_menu_model (self->shipped_button, G_MENU_MODEL (menu));
}

void
app_setting_row_update (AppSettingRow *self, Setting *setting)
{
  g_autoptr (Setting) old = self->setting;

  self->setting = setting_ref (setting);
  gtk_widget_set_visible (GTK_WIDGET (self->pin_button), setting->role == SETTING_PARAM);
  gtk_toggle_button_set_active (self->pin_button, setting->is_pinned);
  if (setting->choices != NULL
      && (old == NULL
          || !g_strv_equal ((const char *const *) old->choices, (const char *const *) setting->choices)))
    offer_choices (self);
  if (g_strcmp0 (self->in_force, setting->text) != 0) {
    set_in_force (self, setting->text);
    setting_row_revert (self);
  }
}

static void
choose_field (AppSettingRow *self, InputKind input)
{
  self->field = input == INPUT_CHOICE ? GTK_WIDGET (self->drop_down)
                : input == INPUT_TEXT ? GTK_WIDGET (self->text_view)
                                      : GTK_WIDGET (self->entry);
  gtk_widget_set_visible (input == INPUT_TEXT ? self->text_frame : self->field, TRUE);
  gtk_widget_set_visible (self->browse_button, input == INPUT_CAPTURE || input == INPUT_LAYOUT);
  gtk_widget_set_visible (GTK_WIDGET (self->shipped_button), input == INPUT_LAYOUT);
  /* Short values sit beside their names, and long ones below. */
  if (input != INPUT_LINE && input != INPUT_CHOICE)
    gtk_orientable_set_orientation (GTK_ORIENTABLE (self->line), GTK_ORIENTATION_VERTICAL);
}

AppSettingRow *
app_setting_row_new (AppSession *session, Setting *setting)
{
  AppSettingRow *self = g_object_new (APP_TYPE_SETTING_ROW, NULL);
  g_autofree char *help = g_strjoin (*setting->help != '\0' && *setting->limits != '\0' ? "\n" : "", setting->help,
                                     setting->limits, NULL);

  choose_field (self, setting->input);
  gtk_text_view_set_monospace (self->text_view, setting->role == SETTING_PARAM);
  gtk_label_set_text (self->label, setting->label);
  label_show (self->help, help);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->field), GTK_ACCESSIBLE_PROPERTY_LABEL, setting->label,
                                  GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, help, -1);
  app_setting_row_update (self, setting);
  self->session = session;
  return self;
}

const Setting *
app_setting_row_setting (AppSettingRow *self)
{
  return self->setting;
}

const char *
app_setting_row_refusal (AppSettingRow *self)
{
  return self->tried != NULL && self->reading == NULL ? gtk_label_get_text (self->reason) : NULL;
}

bool
app_setting_row_is_settled (AppSettingRow *self)
{
  return self->tried == NULL;
}

void
app_setting_row_detach (AppSettingRow *self)
{
  self->session = NULL;
  worker_cancel (&self->reading);
}

void
app_setting_row_focus (AppSettingRow *self)
{
  if (self->setting->input == INPUT_TEXT)
    g_signal_emit_by_name (self->text_view, "select-all", TRUE);
  gtk_widget_grab_focus (self->field);
}

static void
app_setting_row_finalize (GObject *object)
{
  AppSettingRow *self = APP_SETTING_ROW (object);

  g_clear_object (&self->chooser);
  setting_unref (self->setting);
  g_free (self->in_force);
  g_free (self->tried);
  G_OBJECT_CLASS (app_setting_row_parent_class)->finalize (object);
}

static void
app_setting_row_class_init (AppSettingRowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_setting_row_finalize;
  gtk_widget_class_install_action (widget_class, "setting.enter", "s", enter_action);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("setting-row.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppSettingRow, label);
  gtk_widget_class_bind_template_child (widget_class, AppSettingRow, reason);
  gtk_widget_class_bind_template_child (widget_class, AppSettingRow, help);
  gtk_widget_class_bind_template_child (widget_class, AppSettingRow, line);
  gtk_widget_class_bind_template_child (widget_class, AppSettingRow, entry);
  gtk_widget_class_bind_template_child (widget_class, AppSettingRow, text_frame);
  gtk_widget_class_bind_template_child (widget_class, AppSettingRow, browse_button);
  gtk_widget_class_bind_template_child (widget_class, AppSettingRow, spinner);
  gtk_widget_class_bind_template_child (widget_class, AppSettingRow, text_view);
  gtk_widget_class_bind_template_child (widget_class, AppSettingRow, drop_down);
  gtk_widget_class_bind_template_child (widget_class, AppSettingRow, shipped_button);
  gtk_widget_class_bind_template_child (widget_class, AppSettingRow, pin_button);
  gtk_widget_class_bind_template_callback (widget_class, on_pin);
  gtk_widget_class_bind_template_callback (widget_class, on_left);
  gtk_widget_class_bind_template_callback (widget_class, on_entered);
  gtk_widget_class_bind_template_callback (widget_class, on_key_pressed);
  gtk_widget_class_bind_template_callback (widget_class, setting_row_browse);
}

static void
app_setting_row_init (AppSettingRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
