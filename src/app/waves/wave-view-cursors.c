/* The two cursors of the waveform view. They live in the timeline, which the scene follows. */
#include "app/keys.h"
#include "app/waves/wave-view-private.h"
#include "base/i18n.h"
#include "paint/wave/wave-edges.h"
#include "paint/wave/wave-readout.h"

enum { CURSOR_STEP_PIXELS = 4 };

SimTime
wave_view_cursor (const AppWaveView *self, Cursor cursor)
{
  return cursor == CURSOR_A ? self->scene.cursor : self->scene.second_cursor;
}

void
wave_view_set_cursor (AppWaveView *self, Cursor cursor, SimTime time)
{
  time = CLAMP (time, 0, self->duration);
  if (cursor == CURSOR_A || self->scene.cursor == WAVE_NO_CURSOR)
    app_timeline_set_cursors (self->timeline, time, self->scene.second_cursor);
  else
    app_timeline_set_cursors (self->timeline, self->scene.cursor, time);
}

static bool
is_in_view (const AppWaveView *self, SimTime time)
{
  return time >= self->scene.viewport.start && time - self->scene.viewport.start <= self->scene.viewport.span;
}

SimTime
wave_view_time_of_interest (const AppWaveView *self)
{
  return is_in_view (self, self->scene.cursor) ? self->scene.cursor
                                               : wave_viewport_time (self->scene.viewport, 0.5);
}

const WaveRow *
wave_view_selected_row (const AppWaveView *self)
{
  return self->scene.selected >= 0 ? self->scene.rows->pdata[self->scene.selected] : NULL;
}

void
wave_view_say (AppWaveView *self, const char *text)
{
  gtk_label_set_text (self->readout, text);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->readout), text);
}

void
wave_view_show_readout (AppWaveView *self)
{
  g_autofree char *text = wave_readout_cursors (&self->scene);

  wave_view_say (self, text);
}

void
wave_view_describe (AppWaveView *self)
{
  const WaveRow *row = wave_view_selected_row (self);
  g_autoptr (GString) text = g_string_new (row != NULL ? row->name : NULL);

  if (row != NULL && self->scene.cursor != WAVE_NO_CURSOR) {
    g_autofree char *value = wave_row_describe (row, self->scene.cursor);
    if (value != NULL)
      g_string_append_printf (text, ": %s", value);
  }
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->area), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text->str, -1);
  wave_view_update_statistics (self);
}

void
wave_view_follow_cursors (AppWaveView *self)
{
  SimTime first = app_timeline_first_cursor (self->timeline), second = app_timeline_second_cursor (self->timeline);
  SimTime from, to;

  if (first != self->scene.cursor && first != WAVE_NO_CURSOR)
    g_debug ("Cursor at %" G_GINT64_FORMAT " ps", first);
  if (second != self->scene.second_cursor && second != WAVE_NO_CURSOR)
    g_debug ("Second cursor at %" G_GINT64_FORMAT " ps", second);
  self->scene.cursor = first;
  self->scene.second_cursor = second;
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "waves.zoom-to-cursors",
                                 app_timeline_range (self->timeline, &from, &to));
  wave_view_show_readout (self);
  g_debug ("Read-out: %s", gtk_label_get_text (self->readout));
  wave_view_describe (self);
  gtk_widget_queue_draw (self->area);
}

/* Keys move a cursor on from where it is, unless the user has gone elsewhere. */
static SimTime
starting_point (const AppWaveView *self, Cursor cursor)
{
  SimTime time = wave_view_cursor (self, cursor);

  return is_in_view (self, time) ? time : wave_view_time_of_interest (self);
}

static void
move_in_view (AppWaveView *self, Cursor cursor, SimTime time)
{
  time = CLAMP (time, 0, self->duration);
  if (!is_in_view (self, time))
    wave_view_set_viewport (self, wave_viewport_centre (self->scene.viewport, time, self->duration));
  wave_view_set_cursor (self, cursor, time);
}

/* These actions take a Cursor, and 1 for later or -1 for earlier. */
static void
move_cursor_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *parameter)
{
  AppWaveView *self = APP_WAVE_VIEW (widget);
  SimTime step = MAX (self->scene.viewport.span / wave_layout_plot_width (&self->scene) * CURSOR_STEP_PIXELS, 1);
  int cursor, direction;

  g_variant_get (parameter, "(ii)", &cursor, &direction);
  move_in_view (self, (Cursor) cursor, starting_point (self, (Cursor) cursor) + direction * step);
}

static void
edge_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *parameter)
{
  AppWaveView *self = APP_WAVE_VIEW (widget);
  const WaveRow *row = wave_view_selected_row (self);
  int cursor, direction;

  if (row == NULL) {
    wave_view_say (self, _ ("Select a row first, with a click or with Up and Down."));
    return;
  }
  g_variant_get (parameter, "(ii)", &cursor, &direction);

  SimTime start = starting_point (self, (Cursor) cursor);
  SimTime edge = direction > 0 ? wave_edges_after (row, start) : wave_edges_before (row, start);
  if (edge <= self->duration)
    move_in_view (self, (Cursor) cursor, edge);
  else
    wave_view_say (self, direction > 0 ? _ ("This row has no later edge.") : _ ("This row has no earlier edge."));
}

static void
place_cursor_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *cursor)
{
  AppWaveView *self = APP_WAVE_VIEW (widget);

  wave_view_set_cursor (self, (Cursor) g_variant_get_int32 (cursor), wave_view_time_at_pointer (self));
}

static void
set_cursor_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *parameter)
{
  int cursor;
  SimTime time;

  g_variant_get (parameter, "(ix)", &cursor, &time);
  wave_view_set_cursor (APP_WAVE_VIEW (widget), (Cursor) cursor, time);
}

static void
remove_cursors_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, G_GNUC_UNUSED GVariant *parameter)
{
  app_timeline_set_cursors (APP_WAVE_VIEW (widget)->timeline, WAVE_NO_CURSOR, WAVE_NO_CURSOR);
}

static void
toggle_cursors_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  AppWaveView *self = APP_WAVE_VIEW (widget);
  const WaveRow *row = wave_view_selected_row (self);
  WaveViewport viewport = self->scene.viewport;
  SimTime first = self->scene.cursor, reach = viewport.span / 16;

  if (self->scene.second_cursor != WAVE_NO_CURSOR) {
    remove_cursors_action (widget, name, parameter);
    return;
  }
  if (!is_in_view (self, first)) {
    first = wave_viewport_time (viewport, 0.375);
    first = row != NULL ? wave_edges_snap (row, first, reach) : first;
  }

  SimTime second = first + (wave_viewport_fraction (viewport, first) < 2 / 3.0 ? 1 : -1) * viewport.span / 4;
  wave_view_set_cursor (self, CURSOR_A, first);
  wave_view_set_cursor (self, CURSOR_B, row != NULL ? wave_edges_snap (row, second, reach) : second);
}

void
wave_view_cursors_class_init (GtkWidgetClass *widget_class)
{
  gtk_widget_class_install_action (widget_class, "waves.move-cursor", "(ii)", move_cursor_action);
  gtk_widget_class_install_action (widget_class, "waves.edge", "(ii)", edge_action);
  gtk_widget_class_install_action (widget_class, "waves.place-cursor", "i", place_cursor_action);
  gtk_widget_class_install_action (widget_class, "waves.set-cursor", "(ix)", set_cursor_action);
  gtk_widget_class_install_action (widget_class, "waves.remove-cursors", NULL, remove_cursors_action);
  gtk_widget_class_install_action (widget_class, "waves.toggle-cursors", NULL, toggle_cursors_action);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, readout);
}

void
wave_view_cursors_init (AppWaveView *self)
{
  static const Key keys[] = {
    { "<Shift>Left", "waves.move-cursor", "(0, -1)" },
    { "<Shift>Right", "waves.move-cursor", "(0, 1)" },
    { "<Alt><Shift>Left", "waves.move-cursor", "(1, -1)" },
    { "<Alt><Shift>Right", "waves.move-cursor", "(1, 1)" },
    { "<Control>Left|<Alt>Left", "waves.edge", "(0, -1)" },
    { "<Control>Right|<Alt>Right", "waves.edge", "(0, 1)" },
    { "<Control><Shift>Left", "waves.edge", "(1, -1)" },
    { "<Control><Shift>Right", "waves.edge", "(1, 1)" },
    { "1|KP_1", "waves.place-cursor", "0" },
    { "2|KP_2", "waves.place-cursor", "1" },
    { "c", "waves.toggle-cursors" },
    { "<Shift>c", "waves.remove-cursors" },
    { NULL },
  };

  keys_add (self->area, GTK_SHORTCUT_SCOPE_LOCAL, keys);
}
