/* Clicks, drags and the wheel in the waveform view. */
#include "app/canvas.h"
#include "app/wave-view-private.h"

#define ZOOM_PER_NOTCH 1.5
#define SPANS_PER_NOTCH 0.1

enum { CURSOR_REACH = 5, SCROLL_PER_NOTCH = 44 };

static SimTime
time_at (const AppWaveView *self, double x)
{
  return wave_viewport_time (self->scene.viewport, wave_layout_fraction_at (&self->scene, x));
}

SimTime
wave_view_time_at_pointer (const AppWaveView *self)
{
  return time_at (self, self->pointer_x);
}

static bool
is_on_cursor (const AppWaveView *self, double x)
{
  const WaveScene *scene = &self->scene;
  double cursor_x = wave_viewport_fraction (scene->viewport, scene->cursor) * wave_layout_plot_width (scene);

  return scene->cursor != WAVE_NO_CURSOR && x >= WAVE_NAMES_WIDTH
         && fabs (x - WAVE_NAMES_WIDTH - cursor_x) <= CURSOR_REACH;
}

static void
on_motion (AppWaveView *self, double x, double y)
{
  self->pointer_x = x;
  if (self->drag == DRAG_NONE && !wave_view_is_on_names (self, x, y))
    gtk_widget_set_cursor_from_name (self->area, is_on_cursor (self, x) ? "col-resize" : NULL);
}

static gboolean
on_scroll (AppWaveView *self, double across, double down, GtkEventControllerScroll *controller)
{
  GdkModifierType keys = gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (controller));
  WaveViewport viewport = self->scene.viewport;
  bool sideways = fabs (across) > fabs (down);
  double notches = canvas_scroll_notches (controller, sideways ? across : down);

  if (sideways || (keys & GDK_SHIFT_MASK) != 0)
    wave_view_set_viewport (self, wave_viewport_pan (viewport, notches * SPANS_PER_NOTCH, self->duration));
  else if (self->pointer_x < WAVE_NAMES_WIDTH)
    gtk_adjustment_set_value (self->row_adjustment, self->scene.scroll + notches * SCROLL_PER_NOTCH);
  else
    wave_view_set_viewport (self, wave_viewport_zoom (viewport, pow (ZOOM_PER_NOTCH, -notches),
                                                      wave_layout_fraction_at (&self->scene, self->pointer_x),
                                                      self->duration));
  return GDK_EVENT_STOP;
}

static void
on_drag_begin (AppWaveView *self, double x)
{
  gtk_widget_grab_focus (self->area);
  self->drag = is_on_cursor (self, x) ? DRAG_CURSOR : DRAG_UNDECIDED;
  self->viewport_at_press = self->scene.viewport;
  self->scroll_at_press = self->scene.scroll;
}

static void
on_drag_update (AppWaveView *self, double right, double down, GtkGestureDrag *gesture)
{
  double x;

  gtk_gesture_drag_get_start_point (gesture, &x, NULL);
  if (self->drag == DRAG_UNDECIDED && gtk_drag_check_threshold (self->area, 0, 0, (int) right, (int) down)) {
    self->drag = DRAG_PAN;
    gtk_widget_set_cursor_from_name (self->area, "grabbing");
  }
  if (self->drag == DRAG_CURSOR) {
    wave_view_set_cursor (self, CURSOR_A, time_at (self, x + right));
  } else if (self->drag == DRAG_PAN) {
    double spans = x < WAVE_NAMES_WIDTH ? 0 : -right / wave_layout_plot_width (&self->scene);
    wave_view_set_viewport (self, wave_viewport_pan (self->viewport_at_press, spans, self->duration));
    gtk_adjustment_set_value (self->row_adjustment, self->scroll_at_press - down);
  }
}

static void
on_drag_end (AppWaveView *self, G_GNUC_UNUSED double right, G_GNUC_UNUSED double down, GtkGestureDrag *gesture)
{
  double x;

  if (self->drag == DRAG_UNDECIDED && gtk_gesture_drag_get_start_point (gesture, &x, NULL) && x >= WAVE_NAMES_WIDTH)
    wave_view_set_cursor (self, CURSOR_A, time_at (self, x));
  self->drag = DRAG_NONE;
  gtk_widget_set_cursor_from_name (self->area, NULL);
}

void
wave_view_add_pointer_controllers (AppWaveView *self)
{
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *scroll = gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
  GtkGesture *drag = gtk_gesture_drag_new ();

  g_signal_connect_swapped (motion, "enter", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (scroll, "scroll", G_CALLBACK (on_scroll), self);
  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (on_drag_begin), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (on_drag_update), self);
  g_signal_connect_swapped (drag, "drag-end", G_CALLBACK (on_drag_end), self);
  gtk_widget_add_controller (self->area, motion);
  gtk_widget_add_controller (self->area, scroll);
  gtk_widget_add_controller (self->area, GTK_EVENT_CONTROLLER (drag));
}
