/* Zooming, panning and jumping in the waveform view. */
#include "app/keys.h"
#include "app/waves/wave-view-private.h"
#include "paint/wave/wave-readout.h"

void
wave_view_set_viewport (AppWaveView *self, WaveViewport viewport)
{
  self->scene.viewport = viewport;
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "waves.back", self->history.length > 0);
  gtk_widget_queue_draw (self->area);
  g_debug ("Waveforms show %" G_GINT64_FORMAT " to %" G_GINT64_FORMAT " ps", viewport.start,
           viewport.start + viewport.span);
  wave_view_show_readout (self);
  wave_view_update_statistics (self);
}

void
wave_view_jump (AppWaveView *self, WaveViewport viewport)
{
  if (!wave_viewport_equal (viewport, self->scene.viewport))
    wave_history_note (&self->history, self->scene.viewport);
  wave_view_set_viewport (self, viewport);
}

void
wave_view_zoom_step (AppWaveView *self, WaveViewport viewport)
{
  if (!wave_viewport_equal (viewport, self->scene.viewport))
    wave_history_note_step (&self->history, self->scene.viewport, g_get_monotonic_time ());
  wave_view_set_viewport (self, viewport);
}

void
wave_view_frame (AppWaveView *self, SimTime from, SimTime to)
{
  wave_view_jump (self, wave_viewport_frame (self->scene.viewport, from, to, self->duration));
}

void
wave_view_go_to (AppWaveView *self, SimTime time)
{
  wave_view_jump (self, wave_viewport_centre (self->scene.viewport, time, self->duration));
  wave_view_set_cursor (self, CURSOR_A, time);
}

static void
zoom_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *factor)
{
  AppWaveView *self = APP_WAVE_VIEW (widget);
  double anchor = wave_viewport_fraction (self->scene.viewport, wave_view_time_of_interest (self));

  wave_view_zoom_step (
    self, wave_viewport_zoom (self->scene.viewport, g_variant_get_double (factor), anchor, self->duration));
}

static void
fit_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, G_GNUC_UNUSED GVariant *parameter)
{
  AppWaveView *self = APP_WAVE_VIEW (widget);

  wave_view_jump (self, wave_viewport_between (0, self->duration, self->duration));
}

static void
zoom_to_cursors_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, G_GNUC_UNUSED GVariant *parameter)
{
  AppWaveView *self = APP_WAVE_VIEW (widget);
  SimTime from, to;

  if (app_timeline_range (self->timeline, &from, &to))
    wave_view_frame (self, from, to);
}

static void
back_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, G_GNUC_UNUSED GVariant *parameter)
{
  AppWaveView *self = APP_WAVE_VIEW (widget);
  WaveViewport last = self->scene.viewport;

  /* The run may have been longer then. */
  wave_history_back (&self->history, &last);
  wave_view_set_viewport (self, wave_viewport_between (last.start, last.start + last.span, self->duration));
}

static void
pan_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *spans)
{
  AppWaveView *self = APP_WAVE_VIEW (widget);

  wave_view_set_viewport (self,
                          wave_viewport_pan (self->scene.viewport, g_variant_get_double (spans), self->duration));
}

static void
ask_time_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, G_GNUC_UNUSED GVariant *parameter)
{
  gtk_menu_button_popup (APP_WAVE_VIEW (widget)->go_button);
}

static void
on_go_changed (AppWaveView *self)
{
  gtk_widget_set_visible (GTK_WIDGET (self->go_error), FALSE);
}

static void
on_go_shown (AppWaveView *self)
{
  on_go_changed (self);
  gtk_editable_select_region (self->go_entry, 0, -1);
  g_debug ("Asking for a time");
}

static void
on_go (AppWaveView *self)
{
  g_autoptr (GError) error = NULL;
  SimTime time;

  if (!wave_readout_parse_time (&self->scene, gtk_editable_get_text (self->go_entry), &time, &error)) {
    gtk_label_set_text (self->go_error, error->message);
    gtk_widget_set_visible (GTK_WIDGET (self->go_error), TRUE);
    g_debug ("Time refused: %s", error->message);
    return;
  }
  gtk_menu_button_popdown (self->go_button);
  wave_view_go_to (self, time);
}

void
wave_view_moving_class_init (GtkWidgetClass *widget_class)
{
  gtk_widget_class_install_action (widget_class, "waves.zoom", "d", zoom_action);
  gtk_widget_class_install_action (widget_class, "waves.fit", NULL, fit_action);
  gtk_widget_class_install_action (widget_class, "waves.zoom-to-cursors", NULL, zoom_to_cursors_action);
  gtk_widget_class_install_action (widget_class, "waves.back", NULL, back_action);
  gtk_widget_class_install_action (widget_class, "waves.pan", "d", pan_action);
  gtk_widget_class_install_action (widget_class, "waves.ask-time", NULL, ask_time_action);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, go_button);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, go_entry);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, go_error);
  gtk_widget_class_bind_template_callback (widget_class, on_go_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_go_shown);
  gtk_widget_class_bind_template_callback (widget_class, on_go);
}

void
wave_view_moving_init (AppWaveView *self)
{
  static const Key focused_keys[] = {
    { "Left", "waves.pan", "-0.1" },    { "Right", "waves.pan", "0.1" },
    { "Page_Up", "waves.pan", "-1.0" }, { "Page_Down", "waves.pan", "1.0" },
    { "Home", "waves.pan", "-1e18" },   { "End", "waves.pan", "1e18" },
    { "z", "waves.zoom-to-cursors" },   { "BackSpace", "waves.back" },
    { "t", "waves.ask-time" },          { NULL },
  };
  /* These work straight after a click on a sector, too. */
  static const Key window_keys[] = {
    { KEYS_ZOOM_IN, "waves.zoom", "2.0" },
    { KEYS_ZOOM_OUT, "waves.zoom", "0.5" },
    { KEYS_FIT, "waves.fit" },
    { "<Control>t", "waves.ask-time" },
    { NULL },
  };

  keys_add (self->area, GTK_SHORTCUT_SCOPE_LOCAL, focused_keys);
  keys_add (self->area, GTK_SHORTCUT_SCOPE_GLOBAL, window_keys);
}
