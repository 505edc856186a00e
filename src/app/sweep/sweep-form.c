#include "app/sweep/sweep-form.h"

#include "app/application.h"
#include "app/menus.h"
#include "app/sweep/sweep-axis-row.h"
#include "app/sweep/sweep-fields.h"
#include "app/sweep/sweep-measure-row.h"
#include "base/i18n.h"
#include "lab/sweep/sweep.h"
#include "schematic/clone.h"
#include "schematic/sliders.h"

struct _AppSweepForm {
  GtkBox parent;
  GtkEditable *name;
  AppSweepAxisRow *x, *y;
  GtkSpinButton *seeds;
  GtkBox *measures;
  GtkWidget *no_measures;
  GtkMenuButton *add_button;
  Document *document;
  JsonObject *sweep;  /* as it was set, for the keys that have no field */
  JsonArray *offered; /* the measures in the menu */
};

G_DEFINE_FINAL_TYPE (AppSweepForm, app_sweep_form, GTK_TYPE_BOX)

static void
show_hint (AppSweepForm *self)
{
  gtk_widget_set_visible (self->no_measures, gtk_widget_get_first_child (GTK_WIDGET (self->measures)) == NULL);
}

static void
remove_measure (AppSweepForm *self, GtkWidget *row)
{
  gtk_box_remove (self->measures, row);
  show_hint (self);
}

static void
on_removed (AppSweepForm *self, GtkWidget *row)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->add_button));
  remove_measure (self, row);
}

static void
add_measure (AppSweepForm *self, JsonObject *measure)
{
  GtkWidget *row = app_sweep_measure_row_new (measure);

  g_signal_connect_swapped (row, "removed", G_CALLBACK (on_removed), self);
  gtk_box_append (self->measures, row);
  show_hint (self);
}

static void
add_measure_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *index)
{
  AppSweepForm *self = APP_SWEEP_FORM (widget);

  add_measure (self, json_array_get_object_element (self->offered, g_variant_get_uint32 (index)));
}

/* Takes over the measure. */
static void
offer_measure (AppSweepForm *self, GMenu *section, JsonObject *measure)
{
  g_autofree char *name = g_strdup ("?");

  json_file_get_text (measure, "measure", &name, NULL);
  json_file_get_text (measure, "name", &name, NULL);

  menu_append_plain (section, name, "form.add-measure",
                     g_variant_new_uint32 (json_array_get_length (self->offered)));
  json_array_add_object_element (self->offered, measure);
}

static void
offer_measures (GtkMenuButton *button, void *data)
{
  AppSweepForm *self = data;
  g_autoptr (GMenu) menu = g_menu_new (), plain = g_menu_new (), own = g_menu_new ();
  JsonArray *checks = NULL;

  g_clear_pointer (&self->offered, json_array_unref);
  self->offered = json_array_new ();
  for (const PlainMeasure *each = plain_measures; each->name != NULL; each++) {
    JsonObject *measure = json_object_new ();
    json_object_set_string_member (measure, "name", _ (each->title));
    json_object_set_string_member (measure, "measure", each->name);
    offer_measure (self, plain, measure);
  }
  json_file_get_array (self->document->other, "checks", &checks, NULL);
  for (guint i = 0; checks != NULL && i < json_array_get_length (checks); i++)
    if (JSON_NODE_HOLDS_OBJECT (json_array_get_element (checks, i)))
      offer_measure (self, own, clone_object (json_array_get_object_element (checks, i)));
  g_menu_append_section (menu, NULL, G_MENU_MODEL (plain));
  g_menu_append_section (menu, _ ("The Schematic’s Checks"), G_MENU_MODEL (own));
  gtk_menu_button_set_menu_model (button, G_MENU_MODEL (menu));
}

void
app_sweep_form_offer (AppSweepForm *self, const Document *document)
{
  g_clear_pointer (&self->document, document_free);
  self->document = document_copy (document);
  app_sweep_axis_row_offer (self->x, self->document);
  app_sweep_axis_row_offer (self->y, self->document);
}

static JsonObject *
start_sweep (const Document *document)
{
  g_autoptr (GPtrArray) sliders = sliders_list (document, NULL);
  JsonObject *sweep = json_object_new ();

  if (sliders->len > 0)
    json_object_set_object_member (sweep, "x", knob_to_json (sliders->pdata[0]));
  return sweep;
}

void
app_sweep_form_set (AppSweepForm *self, JsonObject *sweep)
{
  JsonObject *x = NULL, *y = NULL;
  JsonArray *measures = NULL;
  int seeds = 1;

  g_clear_pointer (&self->sweep, json_object_unref);
  self->sweep = sweep != NULL ? clone_object (sweep) : start_sweep (self->document);
  json_file_get_object (self->sweep, "x", &x, NULL);
  json_file_get_object (self->sweep, "y", &y, NULL);
  json_file_get_int (self->sweep, "seeds", 1, SWEEP_MOST_SEEDS, &seeds, NULL);
  json_file_get_array (self->sweep, "measures", &measures, NULL);
  sweep_field_show (self->name, self->sweep, "name");
  app_sweep_axis_row_set (self->x, x);
  app_sweep_axis_row_set (self->y, y);
  gtk_spin_button_set_value (self->seeds, seeds);
  for (GtkWidget *row; (row = gtk_widget_get_first_child (GTK_WIDGET (self->measures))) != NULL;)
    remove_measure (self, row);
  for (guint i = 0; measures != NULL && i < json_array_get_length (measures); i++)
    if (JSON_NODE_HOLDS_OBJECT (json_array_get_element (measures, i)))
      add_measure (self, json_array_get_object_element (measures, i));
}

void
app_sweep_form_set_name (AppSweepForm *self, const char *name)
{
  gtk_editable_set_text (self->name, name);
}

static void
take_axis (AppSweepAxisRow *row, JsonObject *sweep, const char *key)
{
  JsonObject *axis = app_sweep_axis_row_get (row);

  if (axis != NULL)
    json_object_set_object_member (sweep, key, axis);
  else
    json_object_remove_member (sweep, key);
}

static bool
has_same_parameter (JsonObject *a, JsonObject *b, const char *key)
{
  g_autofree char *first = NULL, *second = NULL;
  JsonObject *axis = NULL;

  if (json_file_get_object (a, key, &axis, NULL) && axis != NULL)
    json_file_get_text (g_steal_pointer (&axis), "of", &first, NULL);
  if (json_file_get_object (b, key, &axis, NULL) && axis != NULL)
    json_file_get_text (axis, "of", &second, NULL);
  return g_strcmp0 (first, second) == 0;
}

JsonObject *
app_sweep_form_get (AppSweepForm *self)
{
  JsonObject *sweep = clone_object (self->sweep);
  JsonArray *measures = json_array_new ();

  sweep_field_take (self->name, sweep, "name");
  take_axis (self->x, sweep, "x");
  take_axis (self->y, sweep, "y");
  /* It would tell of another sweep. */
  if (!has_same_parameter (sweep, self->sweep, "x") || !has_same_parameter (sweep, self->sweep, "y"))
    json_object_remove_member (sweep, "description");
  gtk_spin_button_update (self->seeds);
  json_object_set_int_member (sweep, "seeds", gtk_spin_button_get_value_as_int (self->seeds));
  for (GtkWidget *row = gtk_widget_get_first_child (GTK_WIDGET (self->measures)); row != NULL;
       row = gtk_widget_get_next_sibling (row))
    json_array_add_object_element (measures, app_sweep_measure_row_get (APP_SWEEP_MEASURE_ROW (row)));
  json_object_set_array_member (sweep, "measures", measures);
  return sweep;
}

static void
app_sweep_form_finalize (GObject *object)
{
  AppSweepForm *self = APP_SWEEP_FORM (object);

  g_clear_pointer (&self->document, document_free);
  g_clear_pointer (&self->sweep, json_object_unref);
  g_clear_pointer (&self->offered, json_array_unref);
  G_OBJECT_CLASS (app_sweep_form_parent_class)->finalize (object);
}

static void
app_sweep_form_class_init (AppSweepFormClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_sweep_form_finalize;
  g_type_ensure (APP_TYPE_SWEEP_AXIS_ROW);
  gtk_widget_class_install_action (widget_class, "form.add-measure", "u", add_measure_action);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("sweep-form.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppSweepForm, name);
  gtk_widget_class_bind_template_child (widget_class, AppSweepForm, x);
  gtk_widget_class_bind_template_child (widget_class, AppSweepForm, y);
  gtk_widget_class_bind_template_child (widget_class, AppSweepForm, seeds);
  gtk_widget_class_bind_template_child (widget_class, AppSweepForm, measures);
  gtk_widget_class_bind_template_child (widget_class, AppSweepForm, no_measures);
  gtk_widget_class_bind_template_child (widget_class, AppSweepForm, add_button);
}

static void
app_sweep_form_init (AppSweepForm *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_menu_button_set_create_popup_func (self->add_button, offer_measures, self, NULL);
  gtk_spin_button_set_range (self->seeds, 1, SWEEP_MOST_SEEDS);
}
