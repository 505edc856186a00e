#include "app/editor/inspector.h"

#include "app/application.h"
#include "app/editor/setting-row.h"
#include "app/labels.h"
#include "app/manual/manual-parts.h"
#include "base/i18n.h"
#include "parts/registry.h"

struct _AppInspector {
  AdwBin parent;
  GtkLabel *title, *faults, *help;
  GtkWidget *help_heading, *import_button, *manual_button;
  GtkBox *settings, *facts;
  GtkAdjustment *scroll;

  AppSession *session;
  Form *form;
  GPtrArray *rows;      /* AppSettingRow, one for each of the form's settings */
  GPtrArray *unsettled; /* rows of earlier subjects, kept for the sake of what was typed in them */
  guint refresh_source;
};

static guint probed_signal;

G_DEFINE_FINAL_TYPE (AppInspector, app_inspector, ADW_TYPE_BIN)

static void
drop_row (void *row)
{
  app_setting_row_detach (row);
  g_object_unref (row);
}

static void
tell_of_refusal (AppInspector *self, AppSettingRow *row)
{
  const char *reason = app_setting_row_refusal (row);

  if (reason != NULL) {
    g_autofree char *text = g_strdup_printf (_ ("Not changed. %s"), reason);
    app_session_notify (self->session, text);
  }
}

static void
put_rows_away (AppInspector *self)
{
  while (self->rows->len > 0) {
    AppSettingRow *row = g_ptr_array_steal_index (self->rows, 0);
    tell_of_refusal (self, row);
    if (app_setting_row_is_settled (row))
      drop_row (row);
    else
      g_ptr_array_add (self->unsettled, row);
  }
  box_empty (self->settings);
}

static AppSettingRow *
take_or_make_row (AppInspector *self, Setting *setting)
{
  for (guint i = 0; i < self->unsettled->len; i++) {
    const Setting *old = app_setting_row_setting (self->unsettled->pdata[i]);
    if (setting_is_same (old, setting))
      return g_ptr_array_steal_index (self->unsettled, i);
  }
  return g_object_ref_sink (app_setting_row_new (self->session, setting));
}

static void
make_rows (AppInspector *self, const Form *form)
{
  put_rows_away (self);
  for (guint i = 0; i < form->settings->len; i++) {
    AppSettingRow *row = take_or_make_row (self, form->settings->pdata[i]);
    g_ptr_array_add (self->rows, row);
    gtk_box_append (self->settings, GTK_WIDGET (row));
  }
  gtk_adjustment_set_value (self->scroll, 0);
  g_debug ("Inspector shows %s", form->title);
}

static void
probe_action (GtkWidget *widget, G_GNUC_UNUSED const char *action, GVariant *name)
{
  g_signal_emit (widget, probed_signal, 0, g_variant_get_string (name, NULL));
}

static void
add_fact (AppInspector *self, const Fact *fact, bool is_first)
{
  static const char *const headings[] = {
    [FACT_DELAY] = N_ ("Delays"),
    [FACT_PROBE] = N_ ("Probes"),
    [FACT_PIN] = N_ ("Pins"),
  };
  g_autoptr (GtkBuilder) ui = gtk_builder_new_from_resource (UI_RESOURCE ("fact-row.ui"));
  GtkWidget *button = GTK_WIDGET (gtk_builder_get_object (ui, "button"));

  label_show (GTK_LABEL (gtk_builder_get_object (ui, "heading")), is_first ? _ (headings[fact->kind]) : NULL);
  label_show (GTK_LABEL (gtk_builder_get_object (ui, "name")), fact->name);
  label_show (GTK_LABEL (gtk_builder_get_object (ui, fact->kind == FACT_DELAY ? "value" : "detail")), fact->detail);
  if (fact->kind == FACT_PROBE) {
    gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "s", fact->name);
    gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "inspector.probe");
    gtk_widget_set_visible (button, TRUE);
  }
  gtk_box_append (self->facts, GTK_WIDGET (gtk_builder_get_object (ui, "row")));
}

static void
show_facts (AppInspector *self, const GArray *facts)
{
  box_empty (self->facts);
  for (guint i = 0; i < facts->len; i++) {
    const Fact *fact = &g_array_index (facts, Fact, i);
    add_fact (self, fact, i == 0 || fact[-1].kind != fact->kind);
  }
}

static void
commit_rows (const GPtrArray *rows, bool at_once)
{
  for (guint i = 0; i < rows->len; i++)
    app_setting_row_commit (rows->pdata[i], at_once);
}

/* What was being typed belongs to the old subject, and goes to it before the new one is described. */
static Form *
next_form (AppInspector *self, const Editor *editor)
{
  g_autoptr (Form) form = form_new (editor);

  if (self->form == NULL || form_same_settings (self->form, form))
    return g_steal_pointer (&form);
  commit_rows (self->rows, false);
  return form_new (editor);
}

static bool
names_capture (const Form *form)
{
  for (guint i = 0; i < form->settings->len; i++) {
    const Setting *setting = form->settings->pdata[i];
    if (setting->input == INPUT_CAPTURE && *setting->text != '\0')
      return true;
  }
  return false;
}

/* A part of an unknown type has no page. */
static void
offer_manual (AppInspector *self, const Editor *editor, Subject subject)
{
  const PartConfig *part =
    subject.kind == SUBJECT_PART ? editor_sheet (editor)->netlist->parts->pdata[subject.index] : NULL;
  const PartType *type = part != NULL ? part_type_find (part->type->id, NULL) : NULL;

  gtk_widget_set_visible (self->manual_button, type != NULL);
  if (type != NULL) {
    g_autofree char *page = manual_part_page_name (type);
    gtk_actionable_set_action_target (GTK_ACTIONABLE (self->manual_button), "s", page);
  }
}

static void
refresh (AppInspector *self)
{
  const Editor *editor = app_session_editor (self->session);

  if (editor == NULL)
    return;

  Form *form = next_form (self, editor);
  g_autoptr (Form) old = self->form;
  self->form = form;
  label_show (self->title, form->title);
  label_show (self->faults, form->faults);
  label_show (self->help, form->help);
  gtk_widget_set_visible (self->help_heading, form->subject.kind == SUBJECT_PART && *form->help != '\0');
  gtk_widget_set_visible (self->import_button, names_capture (form));
  offer_manual (self, editor, form->subject);
  if (old == NULL || !form_same_settings (old, form))
    make_rows (self, form);
  for (guint i = 0; i < self->rows->len; i++)
    app_setting_row_update (self->rows->pdata[i], form->settings->pdata[i]);
  if (old == NULL || !form_same_facts (old, form))
    show_facts (self, form->facts);
}

static gboolean
refresh_when_idle (void *data)
{
  AppInspector *self = data;

  self->refresh_source = 0;
  if (gtk_widget_get_mapped (GTK_WIDGET (self)))
    refresh (self);
  return G_SOURCE_REMOVE;
}

/* Later, since a refresh may edit and the editor is still telling of its last change; but before any more input. */
static void
queue_refresh (AppInspector *self)
{
  if (self->refresh_source == 0 && gtk_widget_get_root (GTK_WIDGET (self)) != NULL)
    self->refresh_source = g_idle_add_full (G_PRIORITY_HIGH, refresh_when_idle, self, NULL);
}

static void
forget_document (AppInspector *self)
{
  g_ptr_array_set_size (self->rows, 0);
  g_ptr_array_set_size (self->unsettled, 0);
  g_clear_pointer (&self->form, form_free);
}

static void
on_replaced (AppInspector *self)
{
  forget_document (self);
  box_empty (self->settings);
  queue_refresh (self);
}

static void
on_settling (AppInspector *self)
{
  commit_rows (self->unsettled, true);
  commit_rows (self->rows, true);
  for (guint i = 0; i < self->rows->len; i++)
    tell_of_refusal (self, self->rows->pdata[i]);
}

void
app_inspector_attach (AppInspector *self, AppSession *session)
{
  self->session = session;
  g_signal_connect_object (session, "replaced", G_CALLBACK (on_replaced), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "selected", G_CALLBACK (queue_refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "settling", G_CALLBACK (on_settling), self, G_CONNECT_SWAPPED);
  g_signal_connect (self, "map", G_CALLBACK (queue_refresh), NULL);
}

void
app_inspector_focus (AppInspector *self)
{
  refresh (self);
  if (self->rows->len == 0)
    return;

  /* A part's value or a note's text is changed more often than its name. */
  const Setting *second = self->rows->len > 1 ? self->form->settings->pdata[1] : NULL;
  guint index = second != NULL && (second->role == SETTING_PARAM || second->subject.kind == SUBJECT_NOTE);
  g_debug ("Inspector focuses %s", app_setting_row_setting (self->rows->pdata[index])->label);
  app_setting_row_focus (self->rows->pdata[index]);
}

/* Taking the window apart moves the focus, which must not edit a session that is going too. */
static void
app_inspector_unroot (GtkWidget *widget)
{
  forget_document (APP_INSPECTOR (widget));
  g_clear_handle_id (&APP_INSPECTOR (widget)->refresh_source, g_source_remove);
  GTK_WIDGET_CLASS (app_inspector_parent_class)->unroot (widget);
}

static void
app_inspector_finalize (GObject *object)
{
  g_ptr_array_unref (APP_INSPECTOR (object)->rows);
  g_ptr_array_unref (APP_INSPECTOR (object)->unsettled);
  G_OBJECT_CLASS (app_inspector_parent_class)->finalize (object);
}

static void
app_inspector_class_init (AppInspectorClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_inspector_finalize;
  widget_class->unroot = app_inspector_unroot;
  probed_signal = g_signal_new ("probed", APP_TYPE_INSPECTOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                                1, G_TYPE_STRING);
  gtk_widget_class_install_action (widget_class, "inspector.probe", "s", probe_action);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("inspector.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppInspector, title);
  gtk_widget_class_bind_template_child (widget_class, AppInspector, faults);
  gtk_widget_class_bind_template_child (widget_class, AppInspector, help);
  gtk_widget_class_bind_template_child (widget_class, AppInspector, help_heading);
  gtk_widget_class_bind_template_child (widget_class, AppInspector, import_button);
  gtk_widget_class_bind_template_child (widget_class, AppInspector, manual_button);
  gtk_widget_class_bind_template_child (widget_class, AppInspector, settings);
  gtk_widget_class_bind_template_child (widget_class, AppInspector, facts);
  gtk_widget_class_bind_template_child (widget_class, AppInspector, scroll);
}

static void
app_inspector_init (AppInspector *self)
{
  self->rows = g_ptr_array_new_with_free_func (drop_row);
  self->unsettled = g_ptr_array_new_with_free_func (drop_row);
  gtk_widget_init_template (GTK_WIDGET (self));
}
