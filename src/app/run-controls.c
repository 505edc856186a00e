#include "app/run-controls.h"

#include "app/actions.h"
#include "app/application.h"
#include "app/menus.h"
#include "base/i18n.h"

struct _AppRunControls {
  AdwBin parent;
  GtkWidget *buttons, *run_button, *pause_button, *stop_button, *spinner;
  AdwButtonContent *run_content;
  GtkMenuButton *menu_button;

  AppSession *session;
  GActionMap *actions;
};

G_DEFINE_FINAL_TYPE (AppRunControls, app_run_controls, ADW_TYPE_BIN)

static void
show_state (AppRunControls *self)
{
  const Results *results = app_session_results (self->session);
  AppTimeline *timeline = app_session_timeline (self->session);
  bool loading = app_session_is_loading (self->session), can_run = app_session_can_run (self->session);
  bool running = results != NULL && results->outcome == OUTCOME_RUNNING;
  bool paused = results != NULL && results->outcome == OUTCOME_PAUSED, continues = paused && !results->stale;
  const char *label = continues ? _ ("Continue") : _ ("Run");

  action_enable (self->actions, "run", can_run);
  action_enable (self->actions, "step", can_run);
  action_enable (self->actions, "run-to-cursor", can_run && app_timeline_first_cursor (timeline) != TIME_NEVER);
  action_enable (self->actions, "pause", running);
  action_enable (self->actions, "stop",
                 loading || running || paused || (results != NULL && results->retry == RETRY_RUNNING));
  gtk_widget_set_visible (self->buttons, app_session_editor (self->session) != NULL);
  gtk_widget_set_visible (self->run_button, !running);
  gtk_widget_set_visible (self->pause_button, running);
  gtk_widget_set_visible (self->stop_button, loading || running || paused);
  gtk_widget_set_visible (self->spinner, loading);
  adw_button_content_set_label (self->run_content, label);
  gtk_widget_set_tooltip_text (self->run_button,
                               continues ? _ ("Continue the Run (F5)") : _ ("Run the Simulation (F5)"));
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->run_button), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
}

static void
run (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *session)
{
  app_session_run (session);
}

static void
pause_run (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *session)
{
  app_session_pause (session);
}

static void
stop (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *session)
{
  app_session_stop (session);
}

static void
run_to_cursor (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *session)
{
  app_session_run_until (session, app_timeline_first_cursor (app_session_timeline (session)), NULL);
}

static void
step (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *session)
{
  const WaveRow *row = app_timeline_row (app_session_timeline (session));
  g_autoptr (Question) edge = question_new (QUERY_EDGE, row != NULL ? row->signals : NULL, NULL, 0);
  g_autoptr (GError) error = NULL;
  g_autoptr (Query) query = query_new (edge, app_session_results (session)->recording, &error);

  if (query != NULL)
    app_session_run_until (session, TIME_NEVER, edge);
  else
    app_session_notify (session, error->message);
}

static void
set_pauses_on_problems (GSimpleAction *action, GVariant *state, void *session)
{
  g_simple_action_set_state (action, state);
  app_session_set_pauses_on_problems (session, g_variant_get_boolean (state));
}

void
app_run_controls_attach (AppRunControls *self, AppSession *session, GActionMap *actions)
{
  static const GActionEntry entries[] = {
    { "run", run },
    { "pause", pause_run },
    { "stop", stop },
    { "step", step },
    { "run-to-cursor", run_to_cursor },
    { "pause-on-problems", .state = "false", .change_state = set_pauses_on_problems },
  };

  self->session = session;
  self->actions = actions;
  g_action_map_add_action_entries (actions, entries, G_N_ELEMENTS (entries), session);
  g_signal_connect_object (session, "changed", G_CALLBACK (show_state), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (app_session_timeline (session), "cursors-moved", G_CALLBACK (show_state), self,
                           G_CONNECT_SWAPPED);
  show_state (self);
}

static void
app_run_controls_class_init (AppRunControlsClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("run-controls.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppRunControls, buttons);
  gtk_widget_class_bind_template_child (widget_class, AppRunControls, run_button);
  gtk_widget_class_bind_template_child (widget_class, AppRunControls, run_content);
  gtk_widget_class_bind_template_child (widget_class, AppRunControls, pause_button);
  gtk_widget_class_bind_template_child (widget_class, AppRunControls, stop_button);
  gtk_widget_class_bind_template_child (widget_class, AppRunControls, menu_button);
  gtk_widget_class_bind_template_child (widget_class, AppRunControls, spinner);
}

static void
app_run_controls_init (AppRunControls *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  menus_offer (self->menu_button, "run");
}
