/* Clicks, drags and tooltips on the names of the waveform view's rows. */
#include "app/wave-view-private.h"
#include "base/i18n.h"

bool
wave_view_is_on_names (const AppWaveView *self, double x, double y)
{
  return x < WAVE_NAMES_WIDTH && y >= wave_layout_rows_top (&self->scene);
}

static void
on_drag_begin (AppWaveView *self, double x, double y, GtkGesture *gesture)
{
  bool is_ours = wave_view_is_on_names (self, x, y);

  gtk_gesture_set_state (gesture, is_ours ? GTK_EVENT_SEQUENCE_CLAIMED : GTK_EVENT_SEQUENCE_DENIED);
  if (!is_ours)
    return;
  gtk_widget_grab_focus (self->area);
  wave_view_pick_row (self, wave_layout_row_at (&self->scene, y));
}

static gboolean
on_query_tooltip (AppWaveView *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  int index = by_keyboard ? self->scene.selected : x < WAVE_NAMES_WIDTH ? wave_layout_row_at (&self->scene, y) : -1;

  if (index < 0)
    return FALSE;

  const WaveRow *row = self->scene.rows->pdata[index];
  const PartProbe *probe = wave_row_signal (row)->probe;
  g_autofree char *text =
    g_strjoin ("\n", row->name, probe != NULL && probe->help != NULL ? _ (probe->help) : NULL, NULL);
  gtk_tooltip_set_text (tooltip, text);
  return TRUE;
}

void
wave_view_add_names_controllers (AppWaveView *self)
{
  GtkEventController *drag = GTK_EVENT_CONTROLLER (gtk_gesture_drag_new ());

  gtk_event_controller_set_propagation_phase (drag, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (on_drag_begin), self);
  g_signal_connect_swapped (self->area, "query-tooltip", G_CALLBACK (on_query_tooltip), self);
  gtk_widget_add_controller (self->area, drag);
}
