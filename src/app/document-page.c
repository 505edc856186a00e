#include "app/document-page.h"

#include "app/application.h"
#include "app/result-item.h"
#include "app/results-panel.h"
#include "app/sheet-view.h"
#include "app/wave-view.h"

struct _AppDocumentPage {
  AdwBin parent;
  AppSheetView *sheet_view;
  AppWaveView *wave_view;
  AppResultsPanel *panel;
  GSimpleAction *panes_action;
};

G_DEFINE_FINAL_TYPE (AppDocumentPage, app_document_page, ADW_TYPE_BIN)

static void
on_panes_change (GSimpleAction *action, GVariant *state, AppDocumentPage *self)
{
  const char *shown = g_variant_get_string (state, NULL);
  bool waves = !g_str_equal (shown, "schematic");

  g_simple_action_set_state (action, state);
  gtk_widget_set_visible (GTK_WIDGET (self->sheet_view), !g_str_equal (shown, "waveforms"));
  gtk_widget_set_visible (GTK_WIDGET (self->wave_view), waves);
  gtk_widget_grab_focus (waves ? GTK_WIDGET (self->wave_view) : GTK_WIDGET (self->sheet_view));
}

static void
show_panes (AppDocumentPage *self, const char *shown)
{
  g_action_change_state (G_ACTION (self->panes_action), g_variant_new_string (shown));
}

static void
on_replaced (AppDocumentPage *self, AppSession *session)
{
  Contents *contents = app_session_contents (session);

  app_wave_view_reset (self->wave_view, app_session_results (session), contents != NULL ? contents->view : NULL);
  g_simple_action_set_enabled (self->panes_action, app_session_editor (session) != NULL);
  if (contents == NULL)
    return;
  app_results_panel_reset (self->panel, contents, app_session_editor (session));
  show_panes (self, app_session_editor (session) != NULL ? "both" : "waveforms");
}

static void
on_changed (AppDocumentPage *self, AppSession *session)
{
  const Results *results = app_session_results (session);

  if (results == NULL)
    return;
  app_wave_view_update (self->wave_view, results);
  app_results_panel_update (self->panel, app_session_contents (session), results);
}

static void
reveal_waveforms (AppDocumentPage *self)
{
  if (!gtk_widget_get_visible (GTK_WIDGET (self->wave_view)))
    show_panes (self, "both");
}

static void
on_net_clicked (AppDocumentPage *self, const char *name)
{
  reveal_waveforms (self);
  app_wave_view_show_signal (self->wave_view, name);
}

static void
on_row_selected (AppDocumentPage *self, const Signal *signal)
{
  if (signal != NULL && signal->probe != NULL) {
    g_autofree char *id = g_strndup (signal->name, strcspn (signal->name, "."));
    app_sheet_view_select_part (self->sheet_view, id);
  } else {
    app_sheet_view_select_net (self->sheet_view, signal != NULL ? signal->name : NULL);
  }
}

static void
on_result_chosen (AppDocumentPage *self, AppResultItem *item)
{
  if (item->from == TIME_NEVER)
    return;
  reveal_waveforms (self);
  app_wave_view_show_time (self->wave_view, item->from, item->to);
  if (!item->is_sector)
    app_sheet_view_select_part (self->sheet_view, item->part);
  g_debug ("Went to %s", item->title);
}

void
app_document_page_attach (AppDocumentPage *self, AppSession *session, GActionMap *actions)
{
  g_autoptr (GPropertyAction) side_panel = g_property_action_new ("side-panel", self->panel, "visible");

  app_sheet_view_attach (self->sheet_view, session, actions);
  g_action_map_add_action (actions, G_ACTION (side_panel));
  g_action_map_add_action (actions, G_ACTION (self->panes_action));
  g_signal_connect_object (session, "replaced", G_CALLBACK (on_replaced), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "changed", G_CALLBACK (on_changed), self, G_CONNECT_SWAPPED);
  on_replaced (self, session);
}

static void
app_document_page_finalize (GObject *object)
{
  g_clear_object (&APP_DOCUMENT_PAGE (object)->panes_action);
  G_OBJECT_CLASS (app_document_page_parent_class)->finalize (object);
}

static void
app_document_page_class_init (AppDocumentPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_document_page_finalize;
  g_type_ensure (APP_TYPE_SHEET_VIEW);
  g_type_ensure (APP_TYPE_WAVE_VIEW);
  g_type_ensure (APP_TYPE_RESULTS_PANEL);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("document-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppDocumentPage, sheet_view);
  gtk_widget_class_bind_template_child (widget_class, AppDocumentPage, wave_view);
  gtk_widget_class_bind_template_child (widget_class, AppDocumentPage, panel);
  gtk_widget_class_bind_template_callback (widget_class, on_net_clicked);
  gtk_widget_class_bind_template_callback (widget_class, on_row_selected);
  gtk_widget_class_bind_template_callback (widget_class, on_result_chosen);
}

static void
app_document_page_init (AppDocumentPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->panes_action = g_simple_action_new_stateful ("panes", G_VARIANT_TYPE_STRING, g_variant_new_string ("both"));
  g_signal_connect_object (self->panes_action, "change-state", G_CALLBACK (on_panes_change), self,
                           G_CONNECT_DEFAULT);
}
