#include "app/sweep/sweep-measure-row.h"

#include "app/application.h"
#include "app/sweep/sweep-fields.h"
#include "schematic/clone.h"

static const char *const measure_keys[] = { "at-least", "at-most", "from", "to" };

struct _AppSweepMeasureRow {
  GtkBox parent;
  GtkLabel *title;
  GtkEditable *entries[G_N_ELEMENTS (measure_keys)];
  JsonObject *measure;
};

static guint removed_signal;

G_DEFINE_FINAL_TYPE (AppSweepMeasureRow, app_sweep_measure_row, GTK_TYPE_BOX)

static void
show_measure (AppSweepMeasureRow *self)
{
  g_autofree char *name = g_strdup ("?"), *equals = NULL;

  json_file_get_text (self->measure, "measure", &name, NULL);
  json_file_get_text (self->measure, "name", &name, NULL);
  json_file_get_text (self->measure, "equals", &equals, NULL);
  gtk_label_set_text (self->title, name);
  for (size_t i = 0; i < G_N_ELEMENTS (measure_keys); i++)
    sweep_field_show (self->entries[i], self->measure, measure_keys[i]);
  for (size_t i = 0; i < 2 && equals != NULL; i++) {
    g_autofree char *hint = g_strdup_printf ("= %s", equals);
    gtk_entry_set_placeholder_text (GTK_ENTRY (self->entries[i]), hint);
  }
}

GtkWidget *
app_sweep_measure_row_new (JsonObject *measure)
{
  AppSweepMeasureRow *self = g_object_new (APP_TYPE_SWEEP_MEASURE_ROW, NULL);

  self->measure = clone_object (measure);
  show_measure (self);
  return GTK_WIDGET (self);
}

JsonObject *
app_sweep_measure_row_get (AppSweepMeasureRow *self)
{
  JsonObject *measure = clone_object (self->measure);

  for (size_t i = 0; i < G_N_ELEMENTS (measure_keys); i++)
    sweep_field_take (self->entries[i], measure, measure_keys[i]);
  if (json_object_has_member (measure, "at-least") || json_object_has_member (measure, "at-most")) {
    json_object_remove_member (measure, "equals");
    json_object_remove_member (measure, "tolerance");
  }
  return measure;
}

static void
on_remove_clicked (AppSweepMeasureRow *self)
{
  g_signal_emit (self, removed_signal, 0);
}

static void
app_sweep_measure_row_finalize (GObject *object)
{
  json_object_unref (APP_SWEEP_MEASURE_ROW (object)->measure);
  G_OBJECT_CLASS (app_sweep_measure_row_parent_class)->finalize (object);
}

static void
app_sweep_measure_row_class_init (AppSweepMeasureRowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_sweep_measure_row_finalize;
  removed_signal =
    g_signal_new ("removed", APP_TYPE_SWEEP_MEASURE_ROW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("sweep-measure-row.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppSweepMeasureRow, title);
  for (size_t i = 0; i < G_N_ELEMENTS (measure_keys); i++)
    gtk_widget_class_bind_template_child_full (
      widget_class, measure_keys[i], FALSE,
      (gssize) (offsetof (AppSweepMeasureRow, entries) + i * sizeof (void *)));
  gtk_widget_class_bind_template_callback (widget_class, on_remove_clicked);
}

static void
app_sweep_measure_row_init (AppSweepMeasureRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
