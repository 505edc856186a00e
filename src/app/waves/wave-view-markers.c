/* The waveform view's named markers, and the list in which they are edited. */
#include "app/application.h"
#include "app/keys.h"
#include "app/waves/wave-view-private.h"
#include "base/i18n.h"
#include "paint/wave/wave-marker-list.h"
#include "paint/wave/wave-readout.h"

const WaveMarker *
wave_view_marker (const AppWaveView *self, int index)
{
  return &g_array_index (self->scene.markers, WaveMarker, index);
}

static bool
has_marker (const AppWaveView *self, int index)
{
  return index >= 0 && (guint) index < self->scene.markers->len;
}

static void
changed (AppWaveView *self, int index)
{
  g_debug ("Marker %s at %" G_GINT64_FORMAT " ps", wave_view_marker (self, index)->name,
           wave_view_marker (self, index)->time);
  self->markers_unsettled = true;
  gtk_widget_queue_draw (self->area);
}

void
wave_view_settle_markers (AppWaveView *self)
{
  if (!self->markers_unsettled)
    return;
  self->markers_unsettled = false;
  wave_view_keep (self);
}

/* The list. Its lines stay and take other texts, so that none is destroyed while it is being typed in. */

static GtkWidget *
line_of (GtkWidget *field)
{
  return gtk_widget_get_ancestor (field, GTK_TYPE_LIST_BOX_ROW);
}

static int
index_of (GtkWidget *field)
{
  return gtk_list_box_row_get_index (GTK_LIST_BOX_ROW (line_of (field)));
}

static GtkWidget *
field_of (AppWaveView *self, int index, const char *name)
{
  return g_object_get_data (G_OBJECT (gtk_list_box_get_row_at_index (self->marker_list, index)), name);
}

static void fill_list (AppWaveView *self);

static void
on_name_changed (AppWaveView *self, GtkWidget *entry)
{
  int index = index_of (entry);
  const char *name = gtk_editable_get_text (GTK_EDITABLE (entry));

  if (has_marker (self, index) && !g_str_equal (name, wave_view_marker (self, index)->name)
      && wave_marker_list_rename (self->scene.markers, (guint) index, name))
    changed (self, index);
}

static void
close_list (AppWaveView *self)
{
  gtk_menu_button_popdown (self->marker_button);
}

static void
on_time_entered (AppWaveView *self, GtkWidget *entry)
{
  g_autoptr (GError) error = NULL;
  int index = index_of (entry);
  SimTime time;

  if (!has_marker (self, index))
    return;
  if (!wave_readout_parse_time (&self->scene, gtk_editable_get_text (GTK_EDITABLE (entry)), &time, &error)) {
    gtk_label_set_text (self->marker_error, error->message);
    gtk_widget_set_visible (GTK_WIDGET (self->marker_error), TRUE);
    return;
  }
  index = wave_view_move_marker (self, index, time);
  wave_view_settle_markers (self);
  fill_list (self);
  gtk_widget_grab_focus (field_of (self, index, "time"));
}

static void
add_line (AppWaveView *self, int index)
{
  g_autoptr (GtkBuilder) builder = gtk_builder_new_from_resource (UI_RESOURCE ("marker-row.ui"));
  GObject *line = gtk_builder_get_object (builder, "line");
  GObject *name = gtk_builder_get_object (builder, "name"), *time = gtk_builder_get_object (builder, "time");

  g_object_set_data (line, "name", name);
  g_object_set_data (line, "time", time);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (gtk_builder_get_object (builder, "go")), "i", index);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (gtk_builder_get_object (builder, "remove")), "i", index);
  gtk_list_box_append (self->marker_list, GTK_WIDGET (line));
  g_signal_connect_swapped (name, "changed", G_CALLBACK (on_name_changed), self);
  g_signal_connect_swapped (name, "activate", G_CALLBACK (close_list), self);
  g_signal_connect_swapped (time, "activate", G_CALLBACK (on_time_entered), self);
}

static void
fill_list (AppWaveView *self)
{
  int index = 0;

  for (; has_marker (self, index); index++) {
    g_autofree char *time = wave_readout_time (wave_view_marker (self, index)->time);
    if (gtk_list_box_get_row_at_index (self->marker_list, index) == NULL)
      add_line (self, index);
    gtk_editable_set_text (GTK_EDITABLE (field_of (self, index, "name")), wave_view_marker (self, index)->name);
    gtk_editable_set_text (GTK_EDITABLE (field_of (self, index, "time")), time);
    gtk_widget_set_visible (line_of (field_of (self, index, "name")), TRUE);
  }
  for (; gtk_list_box_get_row_at_index (self->marker_list, index) != NULL; index++)
    gtk_widget_set_visible (line_of (field_of (self, index, "name")), FALSE);
  gtk_widget_set_visible (GTK_WIDGET (self->marker_error), FALSE);
}

static bool
is_list_open (AppWaveView *self)
{
  return gtk_widget_get_visible (GTK_WIDGET (gtk_menu_button_get_popover (self->marker_button)));
}

void
wave_view_edit_marker (AppWaveView *self, int index)
{
  gtk_menu_button_popup (self->marker_button);
  fill_list (self);
  if (has_marker (self, index))
    gtk_widget_grab_focus (field_of (self, index, "name"));
  g_debug ("Listing %u markers", self->scene.markers->len);
}

/* Changes. */

void
wave_view_add_marker (AppWaveView *self, SimTime time)
{
  int index = wave_marker_list_next (self->scene.markers, time - 1, 1);
  bool exists = index >= 0 && wave_view_marker (self, index)->time == time;

  if (!exists) {
    index = (int) wave_marker_list_add (self->scene.markers, time, NULL);
    changed (self, index);
    wave_view_settle_markers (self);
  }
  if (exists || is_list_open (self))
    wave_view_edit_marker (self, index);
}

int
wave_view_move_marker (AppWaveView *self, int index, SimTime time)
{
  index = (int) wave_marker_list_move (self->scene.markers, (guint) index, time);
  changed (self, index);
  return index;
}

static void
add_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *time)
{
  AppWaveView *self = APP_WAVE_VIEW (widget);

  wave_view_add_marker (self, time != NULL ? g_variant_get_int64 (time) : wave_view_time_of_interest (self));
}

static void
edit_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *index)
{
  wave_view_edit_marker (APP_WAVE_VIEW (widget), g_variant_get_int32 (index));
}

static void
remove_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *parameter)
{
  AppWaveView *self = APP_WAVE_VIEW (widget);
  int index = g_variant_get_int32 (parameter);

  if (!has_marker (self, index))
    return;
  g_debug ("Marker %s removed", wave_view_marker (self, index)->name);
  wave_view_settle_markers (self);
  g_array_remove_index (self->scene.markers, (guint) index);
  wave_view_keep (self);
  if (!is_list_open (self))
    return;
  if (!has_marker (self, index))
    gtk_widget_grab_focus (self->marker_adder);
  fill_list (self);
}

static void
go_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *index)
{
  AppWaveView *self = APP_WAVE_VIEW (widget);

  close_list (self);
  if (has_marker (self, g_variant_get_int32 (index)))
    wave_view_go_to (self, wave_view_marker (self, g_variant_get_int32 (index))->time);
}

static void
next_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *parameter)
{
  AppWaveView *self = APP_WAVE_VIEW (widget);
  int direction = g_variant_get_int32 (parameter);
  SimTime start = wave_view_time_of_interest (self);
  /* Only a marker that the cursor is on is passed over. */
  int index =
    wave_marker_list_next (self->scene.markers, start == self->scene.cursor ? start : start - direction, direction);

  if (index >= 0)
    wave_view_go_to (self, wave_view_marker (self, index)->time);
  else
    wave_view_say (self, direction > 0 ? _ ("There is no later marker.") : _ ("There is no earlier marker."));
}

void
wave_view_markers_class_init (GtkWidgetClass *widget_class)
{
  gtk_widget_class_install_action (widget_class, "waves.add-marker", NULL, add_action);
  gtk_widget_class_install_action (widget_class, "waves.add-marker-at", "x", add_action);
  gtk_widget_class_install_action (widget_class, "waves.edit-marker", "i", edit_action);
  gtk_widget_class_install_action (widget_class, "waves.remove-marker", "i", remove_action);
  gtk_widget_class_install_action (widget_class, "waves.go-to-marker", "i", go_action);
  gtk_widget_class_install_action (widget_class, "waves.next-marker", "i", next_action);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, marker_button);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, marker_list);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, marker_error);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, marker_adder);
  gtk_widget_class_bind_template_callback (widget_class, wave_view_settle_markers);
  gtk_widget_class_bind_template_callback_full (widget_class, "on_markers_shown", G_CALLBACK (fill_list));
}

void
wave_view_markers_init (AppWaveView *self)
{
  static const Key keys[] = {
    { "m", "waves.add-marker" },
    { "<Shift>m", "waves.edit-marker", "0" },
    { "comma", "waves.next-marker", "-1" },
    { "period", "waves.next-marker", "1" },
    { NULL },
  };

  keys_add (self->area, GTK_SHORTCUT_SCOPE_LOCAL, keys);
}
