#include "app/sliders/slider-row.h"

#include "app/application.h"
#include "app/labels.h"
#include "base/i18n.h"
#include "schematic/sliders.h"

/* Steps by keys or the wheel that come closer than this are one movement, as a drag is. */
enum { MOVEMENT_GAP_US = 600000, KEY_STEPS = 50, PAGE_STEPS = 10 };

struct _AppSliderRow {
  AdwBin parent;
  GtkLabel *label, *refusal;
  GtkEditable *value, *label_entry, *from_entry, *to_entry;
  GtkRange *scale;
  GtkCheckButton *log_check;
  GtkPopover *popover;
  GtkWidget *range_box;

  AppSession *session;
  Knob *knob;
  bool is_held, has_moved; /* by the pointer, and since it was pressed */
  bool sliding;            /* the document is being changed by this scale */
  gint64 last_move;
};

G_DEFINE_FINAL_TYPE (AppSliderRow, app_slider_row, ADW_TYPE_BIN)

static const Document *
present_document (AppSliderRow *self)
{
  return editor_document (app_session_editor (self->session));
}

static void
show_value (AppSliderRow *self)
{
  g_autofree char *text = knob_show_value (self->knob, present_document (self));

  if (!g_str_equal (text, gtk_editable_get_text (self->value)))
    gtk_editable_set_text (self->value, text);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->scale), GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT, text, -1);
  if (knob_has_range (self->knob) && (!self->sliding || knob_count (self->knob) > 0))
    gtk_range_set_value (self->scale, knob_fraction_of (self->knob, text));
}

/* The edit brings this row a new knob, so the session gets one of its own. */
static void
slide_to (AppSliderRow *self, const char *text, bool continues)
{
  g_autoptr (Knob) knob = knob_new (self->knob->name, present_document (self), NULL);
  g_autoptr (GError) error = NULL;

  g_debug ("Sliding %s to %s", self->knob->name, text != NULL ? text : "its default");
  if (knob != NULL && !app_session_slide (self->session, knob, text, continues, &error))
    app_session_notify (self->session, error->message);
  show_value (self);
}

static gboolean
on_change_value (AppSliderRow *self, G_GNUC_UNUSED GtkScrollType how, double fraction)
{
  g_autofree char *text = knob_text_at (self->knob, fraction);
  gint64 now = g_get_monotonic_time ();
  bool continues = self->is_held ? self->has_moved : now - self->last_move < MOVEMENT_GAP_US;

  if (knob_count (self->knob) == 0)
    gtk_range_set_value (self->scale, fraction);
  if (g_str_equal (text, knob_value (self->knob, present_document (self))))
    return GDK_EVENT_STOP;
  self->sliding = self->has_moved = true;
  self->last_move = now;
  slide_to (self, text, continues);
  self->sliding = false;
  return GDK_EVENT_STOP;
}

/* The scale's own gestures would cancel one of ours. */
static gboolean
on_scale_event (AppSliderRow *self, GdkEvent *event)
{
  GdkEventType type = gdk_event_get_event_type (event);

  if (type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN) {
    self->is_held = true;
    self->has_moved = false;
  } else if (type == GDK_BUTTON_RELEASE || type == GDK_TOUCH_END || type == GDK_TOUCH_CANCEL) {
    self->is_held = false;
  }
  return GDK_EVENT_PROPAGATE;
}

static void
on_value_entered (AppSliderRow *self)
{
  g_autofree char *text = g_strdup (gtk_editable_get_text (self->value));

  slide_to (self, *text != '\0' ? text : NULL, false);
}

static void
on_value_left (AppSliderRow *self)
{
  if (gtk_widget_get_mapped (GTK_WIDGET (self)) && app_session_editor (self->session) != NULL)
    show_value (self);
}

static bool
has_ends (AppSliderRow *self)
{
  return knob_has_range (self->knob) && self->knob->values == NULL;
}

static void
on_popover_shown (AppSliderRow *self)
{
  g_autofree char *from = has_ends (self) ? knob_text_at (self->knob, 0) : g_strdup ("");
  g_autofree char *to = has_ends (self) ? knob_text_at (self->knob, 1) : g_strdup ("");

  gtk_editable_set_text (self->label_entry, self->knob->label);
  gtk_editable_set_text (self->from_entry, from);
  gtk_editable_set_text (self->to_entry, to);
  gtk_check_button_set_active (self->log_check, self->knob->is_log);
  gtk_widget_set_visible (self->range_box, has_ends (self));
  label_show (self->refusal, NULL);
}

static void
on_apply (AppSliderRow *self)
{
  g_autoptr (JsonObject) object = knob_to_json (self->knob);
  const char *label = gtk_editable_get_text (self->label_entry);
  g_autoptr (GError) error = NULL;

  json_object_set_string_member (object, "label", *label != '\0' ? label : self->knob->name);
  if (has_ends (self)) {
    json_object_set_string_member (object, "from", gtk_editable_get_text (self->from_entry));
    json_object_set_string_member (object, "to", gtk_editable_get_text (self->to_entry));
    json_object_set_string_member (object, "scale",
                                   gtk_check_button_get_active (self->log_check) ? "log" : "linear");
  }

  g_autoptr (Knob) knob = knob_parse (object, present_document (self), &error);
  g_autoptr (JsonNode) sliders = knob != NULL ? sliders_with (present_document (self), knob) : NULL;
  if (knob != NULL && editor_set_key (app_session_editor (self->session), SLIDERS_KEY, sliders, &error))
    gtk_popover_popdown (self->popover);
  else
    label_show (self->refusal, error->message);
}

static void
on_unpin (AppSliderRow *self)
{
  g_autofree char *name = g_strdup (self->knob->name);
  g_autoptr (AppSliderRow) kept = g_object_ref (self);

  gtk_popover_popdown (self->popover);
  gtk_widget_activate_action (GTK_WIDGET (kept), "win.pin", "s", name);
}

/* Values that are words need more room than a number. */
static void
fit_values (AppSliderRow *self)
{
  enum { LEAST_CHARS = 8, RATE_CHARS = 10, MOST_CHARS = 16 };

  int chars = self->knob->param->unit == UNIT_BIT_RATE ? RATE_CHARS : LEAST_CHARS;
  for (char **value = self->knob->values; value != NULL && *value != NULL; value++)
    chars = MAX (chars, (int) g_utf8_strlen (*value, -1));
  gtk_editable_set_max_width_chars (GTK_EDITABLE (self->value), MIN (chars, MOST_CHARS));
}

void
app_slider_row_show (AppSliderRow *self, Knob *knob)
{
  guint64 count = knob_count (knob);
  double step = count > 1 ? ceil ((double) (count - 1) / (4 * KEY_STEPS)) / (double) (count - 1) : 1.0 / KEY_STEPS;
  g_autofree char *tooltip = g_strdup_printf ("%s: %s", knob->name, _ (knob->param->help));

  g_clear_pointer (&self->knob, knob_free);
  self->knob = knob;
  label_show (self->label, knob->label);
  fit_values (self);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->label), tooltip);
  gtk_widget_set_visible (GTK_WIDGET (self->scale), knob_has_range (knob));
  gtk_widget_set_hexpand (GTK_WIDGET (self->value), !knob_has_range (knob));
  gtk_range_set_increments (self->scale, step, MAX (step, 1.0 / PAGE_STEPS));
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->scale), GTK_ACCESSIBLE_PROPERTY_LABEL, knob->label, -1);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->value), GTK_ACCESSIBLE_PROPERTY_LABEL, knob->label, -1);
  show_value (self);
}

const char *
app_slider_row_name (AppSliderRow *self)
{
  return self->knob->name;
}

void
app_slider_row_focus (AppSliderRow *self)
{
  gtk_widget_grab_focus (knob_has_range (self->knob) ? GTK_WIDGET (self->scale) : GTK_WIDGET (self->value));
}

static void
app_slider_row_finalize (GObject *object)
{
  g_clear_pointer (&APP_SLIDER_ROW (object)->knob, knob_free);
  g_clear_object (&APP_SLIDER_ROW (object)->session);
  G_OBJECT_CLASS (app_slider_row_parent_class)->finalize (object);
}

static void
app_slider_row_class_init (AppSliderRowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_slider_row_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("slider-row.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppSliderRow, label);
  gtk_widget_class_bind_template_child (widget_class, AppSliderRow, refusal);
  gtk_widget_class_bind_template_child (widget_class, AppSliderRow, value);
  gtk_widget_class_bind_template_child (widget_class, AppSliderRow, label_entry);
  gtk_widget_class_bind_template_child (widget_class, AppSliderRow, from_entry);
  gtk_widget_class_bind_template_child (widget_class, AppSliderRow, to_entry);
  gtk_widget_class_bind_template_child (widget_class, AppSliderRow, scale);
  gtk_widget_class_bind_template_child (widget_class, AppSliderRow, log_check);
  gtk_widget_class_bind_template_child (widget_class, AppSliderRow, popover);
  gtk_widget_class_bind_template_child (widget_class, AppSliderRow, range_box);
  gtk_widget_class_bind_template_callback (widget_class, on_change_value);
  gtk_widget_class_bind_template_callback (widget_class, on_scale_event);
  gtk_widget_class_bind_template_callback (widget_class, on_value_entered);
  gtk_widget_class_bind_template_callback (widget_class, on_value_left);
  gtk_widget_class_bind_template_callback (widget_class, on_popover_shown);
  gtk_widget_class_bind_template_callback (widget_class, on_apply);
  gtk_widget_class_bind_template_callback (widget_class, on_unpin);
}

static void
app_slider_row_init (AppSliderRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_range_set_range (self->scale, 0, 1);
}

AppSliderRow *
app_slider_row_new (AppSession *session)
{
  AppSliderRow *self = g_object_new (APP_TYPE_SLIDER_ROW, NULL);

  self->session = g_object_ref (session);
  return self;
}
