#include "app/sweep/sweep-axis-row.h"

#include "app/application.h"
#include "app/sweep/sweep-fields.h"
#include "base/i18n.h"
#include "base/json-file.h"
#include "parts/registry.h"
#include "schematic/clone.h"
#include "schematic/sliders.h"

struct _AppSweepAxisRow {
  GtkBox parent;
  GtkDropDown *parameter;
  GtkWidget *range;
  GtkEditable *from, *to, *points, *values;
  GtkCheckButton *log;
  const Document *document;
  GPtrArray *names; /* "ID.PARAM" for each choice after the first */
  JsonObject *axis; /* may be NULL */
  bool is_updating;
};

G_DEFINE_FINAL_TYPE (AppSweepAxisRow, app_sweep_axis_row, GTK_TYPE_BOX)

static char *
join_values (JsonObject *axis)
{
  GString *text = g_string_new (NULL);
  JsonArray *values = NULL;

  json_file_get_array (axis, "values", &values, NULL);
  for (guint i = 0; values != NULL && i < json_array_get_length (values); i++) {
    g_autofree char *value = json_file_scalar (json_array_get_element (values, i));
    g_string_append_printf (text, "%s%s", i > 0 ? "; " : "", value != NULL ? value : "");
  }
  return g_string_free (text, FALSE);
}

/* A parameter that is not on offer is added, so that the sweep's fault is told and not passed over. */
static void
show_choice (AppSweepAxisRow *self)
{
  g_autofree char *name = g_strdup ("?");
  guint index = 0;

  if (self->axis != NULL && json_file_get_text (self->axis, "of", &name, NULL)
      && !g_ptr_array_find_with_equal_func (self->names, name, g_str_equal, &index)) {
    index = self->names->len;
    g_ptr_array_add (self->names, g_strdup (name));
    gtk_string_list_append (GTK_STRING_LIST (gtk_drop_down_get_model (self->parameter)), name);
  }
  gtk_drop_down_set_selected (self->parameter, self->axis != NULL ? index + 1 : 0);
}

static void
show_fields (AppSweepAxisRow *self)
{
  g_autoptr (Knob) knob = self->axis != NULL ? knob_parse (self->axis, self->document, NULL) : NULL;
  g_autoptr (JsonObject) spelled = knob != NULL         ? knob_to_json (knob)
                                   : self->axis != NULL ? json_object_ref (self->axis)
                                                        : json_object_new ();
  bool is_list = json_object_has_member (spelled, "values") || (knob != NULL && !knob_has_range (knob));
  g_autofree char *values = join_values (spelled), *scale = NULL;

  sweep_field_show (self->from, spelled, "from");
  sweep_field_show (self->to, spelled, "to");
  sweep_field_show (self->points, self->axis != NULL ? self->axis : spelled, "points");
  gtk_editable_set_text (self->values, values);
  json_file_get_text (spelled, "scale", &scale, NULL);
  gtk_check_button_set_active (self->log, g_strcmp0 (scale, "log") == 0);
  gtk_widget_set_visible (self->range, self->axis != NULL && !is_list);
  gtk_widget_set_visible (GTK_WIDGET (self->values), is_list);
}

void
app_sweep_axis_row_set (AppSweepAxisRow *self, JsonObject *axis)
{
  g_clear_pointer (&self->axis, json_object_unref);
  self->axis = axis != NULL ? clone_object (axis) : NULL;
  self->is_updating = true;
  show_choice (self);
  self->is_updating = false;
  show_fields (self);
}

/* A slider brings its label and its range. */
static void
on_parameter_chosen (AppSweepAxisRow *self)
{
  guint choice = gtk_drop_down_get_selected (self->parameter);

  if (self->is_updating)
    return;
  g_clear_pointer (&self->axis, json_object_unref);
  if (choice > 0 && choice <= self->names->len) {
    g_autoptr (GPtrArray) sliders = sliders_list (self->document, NULL);
    self->axis = choice <= sliders->len ? knob_to_json (sliders->pdata[choice - 1]) : json_object_new ();
    json_object_set_string_member (self->axis, "of", self->names->pdata[choice - 1]);
  }
  show_fields (self);
}

void
app_sweep_axis_row_offer (AppSweepAxisRow *self, const Document *document)
{
  g_autoptr (GPtrArray) sliders = sliders_list (document, NULL);
  g_autoptr (GtkStringList) labels = gtk_string_list_new ((const char *const[]){ _ ("None"), NULL });

  self->document = document;
  g_ptr_array_set_size (self->names, 0);
  for (guint i = 0; i < sliders->len; i++) {
    const Knob *knob = sliders->pdata[i];
    g_ptr_array_add (self->names, g_strdup (knob->name));
    gtk_string_list_take (labels, g_str_equal (knob->label, knob->name)
                                    ? g_strdup (knob->name)
                                    : g_strdup_printf ("%s – %s", knob->name, knob->label));
  }
  for (guint i = 0; i < document->parts->len; i++) {
    const DocPart *part = document->parts->pdata[i];
    const PartType *type = part_type_find (part->type, NULL);
    for (size_t j = 0; type != NULL && j < type->n_params; j++) {
      g_autofree char *name = g_strconcat (part->id, ".", type->params[j].name, NULL);
      if (sliders_have (document, name))
        continue;
      gtk_string_list_append (labels, name);
      g_ptr_array_add (self->names, g_steal_pointer (&name));
    }
  }
  self->is_updating = true;
  sweep_drop_down_fill (self->parameter, labels);
  show_choice (self);
  self->is_updating = false;
}

/* Ticks belong to the values that they were written for. */
static void
take_values (AppSweepAxisRow *self, JsonObject *axis)
{
  g_autofree char *stored = join_values (axis);
  const char *typed = gtk_editable_get_text (self->values);

  if (g_str_equal (stored, typed))
    return;

  g_auto (GStrv) items = g_strsplit (typed, ";", -1);
  JsonArray *values = json_array_new ();
  for (char **item = items; *item != NULL; item++)
    if (*g_strstrip (*item) != '\0')
      json_array_add_string_element (values, *item);
  json_object_set_array_member (axis, "values", values);
  json_object_remove_member (axis, "points");
  if (*stored != '\0')
    json_object_remove_member (axis, "ticks");
}

JsonObject *
app_sweep_axis_row_get (AppSweepAxisRow *self)
{
  JsonObject *axis = self->axis != NULL ? clone_object (self->axis) : NULL;

  if (gtk_widget_get_visible (GTK_WIDGET (self->values))) {
    take_values (self, axis);
  } else if (axis != NULL) {
    sweep_field_take (self->from, axis, "from");
    sweep_field_take (self->to, axis, "to");
    sweep_field_take (self->points, axis, "points");
    json_object_set_string_member (axis, "scale", gtk_check_button_get_active (self->log) ? "log" : "linear");
  }
  return axis;
}

static void
app_sweep_axis_row_finalize (GObject *object)
{
  AppSweepAxisRow *self = APP_SWEEP_AXIS_ROW (object);

  g_ptr_array_unref (self->names);
  g_clear_pointer (&self->axis, json_object_unref);
  G_OBJECT_CLASS (app_sweep_axis_row_parent_class)->finalize (object);
}

static void
app_sweep_axis_row_dispose (GObject *object)
{
  APP_SWEEP_AXIS_ROW (object)->is_updating = true;
  G_OBJECT_CLASS (app_sweep_axis_row_parent_class)->dispose (object);
}

static void
app_sweep_axis_row_class_init (AppSweepAxisRowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = app_sweep_axis_row_dispose;
  G_OBJECT_CLASS (class)->finalize = app_sweep_axis_row_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("sweep-axis-row.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppSweepAxisRow, parameter);
  gtk_widget_class_bind_template_child (widget_class, AppSweepAxisRow, range);
  gtk_widget_class_bind_template_child (widget_class, AppSweepAxisRow, from);
  gtk_widget_class_bind_template_child (widget_class, AppSweepAxisRow, to);
  gtk_widget_class_bind_template_child (widget_class, AppSweepAxisRow, points);
  gtk_widget_class_bind_template_child (widget_class, AppSweepAxisRow, values);
  gtk_widget_class_bind_template_child (widget_class, AppSweepAxisRow, log);
  gtk_widget_class_bind_template_callback (widget_class, on_parameter_chosen);
}

static void
app_sweep_axis_row_init (AppSweepAxisRow *self)
{
  g_autoptr (GtkExpression) text = gtk_property_expression_new (GTK_TYPE_STRING_OBJECT, NULL, "string");

  self->names = g_ptr_array_new_with_free_func (g_free);
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drop_down_set_expression (self->parameter, text);
  sweep_drop_down_shrink (self->parameter);
}
