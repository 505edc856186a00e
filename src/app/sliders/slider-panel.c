#include "app/sliders/slider-panel.h"

#include "app/application.h"
#include "app/labels.h"
#include "app/sliders/slider-row.h"
#include "schematic/sliders.h"

struct _AppSliderPanel {
  AdwBin parent;
  GtkExpander *expander;
  GtkBox *rows;
  GtkLabel *fault;
  GtkWidget *ghost_button;
  AppSession *session;
};

G_DEFINE_FINAL_TYPE (AppSliderPanel, app_slider_panel, ADW_TYPE_BIN)

static void
remove_rows_from (AppSliderPanel *self, GtkWidget *row)
{
  for (GtkWidget *next; row != NULL; row = next) {
    next = gtk_widget_get_next_sibling (row);
    gtk_box_remove (self->rows, row);
  }
}

/* Rows are used again, as one of them may be in the user's hand. */
static void
on_edited (AppSliderPanel *self)
{
  const Editor *editor = app_session_editor (self->session);
  g_autoptr (GError) error = NULL;
  g_autoptr (GPtrArray) knobs =
    editor != NULL ? sliders_list (editor_document (editor), &error) : g_ptr_array_new ();
  GtkWidget *row = gtk_widget_get_first_child (GTK_WIDGET (self->rows));

  gtk_widget_set_visible (GTK_WIDGET (self), knobs->len > 0 || error != NULL);
  label_show (self->fault, error != NULL ? error->message : NULL);
  for (; knobs->len > 0; row = gtk_widget_get_next_sibling (row)) {
    if (row == NULL) {
      row = GTK_WIDGET (app_slider_row_new (self->session));
      gtk_box_append (self->rows, row);
    }
    app_slider_row_show (APP_SLIDER_ROW (row), g_ptr_array_steal_index (knobs, 0));
  }
  remove_rows_from (self, row);
}

static void
on_changed (AppSliderPanel *self)
{
  gtk_widget_set_visible (self->ghost_button, app_session_ghost (self->session) != NULL);
}

static void
on_drop_ghost (AppSliderPanel *self)
{
  app_session_drop_ghost (self->session);
}

static void
pin_action (G_GNUC_UNUSED GSimpleAction *action, GVariant *parameter, void *panel)
{
  AppSliderPanel *self = panel;
  Editor *editor = app_session_editor (self->session);
  const char *name = g_variant_get_string (parameter, NULL);
  g_autoptr (GError) error = NULL;

  if (editor == NULL)
    return;

  const Document *document = editor_document (editor);
  g_autoptr (Knob) knob = sliders_have (document, name) ? NULL : knob_new (name, document, &error);
  g_autoptr (JsonNode) sliders = knob != NULL ? sliders_with (document, knob) : sliders_without (document, name);
  if (error != NULL || !editor_set_key (editor, SLIDERS_KEY, sliders, &error))
    app_session_notify (self->session, error->message);
  else
    g_debug ("%s %s", knob != NULL ? "Pinned" : "Unpinned", name);
  gtk_expander_set_expanded (self->expander, TRUE);
}

static void
focus_slider_action (G_GNUC_UNUSED GSimpleAction *action, GVariant *parameter, void *panel)
{
  AppSliderPanel *self = panel;
  const char *name = g_variant_get_string (parameter, NULL);
  GtkWidget *row = gtk_widget_get_first_child (GTK_WIDGET (self->rows));

  while (row != NULL && *name != '\0' && !g_str_equal (app_slider_row_name (APP_SLIDER_ROW (row)), name))
    row = gtk_widget_get_next_sibling (row);
  if (row == NULL)
    return;
  for (GtkWidget *around = panel; around != NULL; around = gtk_widget_get_parent (around))
    gtk_widget_show (around);
  gtk_expander_set_expanded (self->expander, TRUE);
  app_slider_row_focus (APP_SLIDER_ROW (row));
  g_debug ("Slider %s has the focus", app_slider_row_name (APP_SLIDER_ROW (row)));
}

void
app_slider_panel_attach (AppSliderPanel *self, AppSession *session, GActionMap *actions)
{
  static const GActionEntry entries[] = { { "pin", pin_action, "s" },
                                          { "focus-slider", focus_slider_action, "s" } };

  self->session = session;
  g_action_map_add_action_entries (actions, entries, G_N_ELEMENTS (entries), self);
  g_signal_connect_object (session, "replaced", G_CALLBACK (on_edited), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "edited", G_CALLBACK (on_edited), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "changed", G_CALLBACK (on_changed), self, G_CONNECT_SWAPPED);
}

static void
app_slider_panel_class_init (AppSliderPanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("slider-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppSliderPanel, expander);
  gtk_widget_class_bind_template_child (widget_class, AppSliderPanel, rows);
  gtk_widget_class_bind_template_child (widget_class, AppSliderPanel, fault);
  gtk_widget_class_bind_template_child (widget_class, AppSliderPanel, ghost_button);
  gtk_widget_class_bind_template_callback (widget_class, on_drop_ghost);
}

static void
app_slider_panel_init (AppSliderPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
