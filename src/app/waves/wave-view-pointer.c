/* Clicks, drags, pinches and the wheel in the waveform view. */
#include "app/canvas.h"
#include "app/waves/wave-view-rows.h"
#include "paint/wave/wave-hover.h"

#define ZOOM_PER_NOTCH 1.5
#define SPANS_PER_NOTCH 0.1

enum { CURSOR_REACH = 5, SCROLL_PER_NOTCH = 44 };

/* A cursor's flag takes the top of the ruler, and overlaps the markers' flags below it. */
enum { FLAG_REACH = 36, FLAG_DEPTH = 20, MARKERS_DEPTH = 12 };

static bool
is_held (void *controller, GdkModifierType key)
{
  return (gtk_event_controller_get_current_event_state (controller) & key) != 0;
}

static SimTime
time_at (const AppWaveView *self, double x)
{
  return wave_viewport_time (self->scene.viewport, wave_layout_fraction_at (&self->scene, x));
}

static SimTime
aim (const AppWaveView *self, void *gesture, double x, double y)
{
  return is_held (gesture, GDK_CONTROL_MASK) ? time_at (self, x) : wave_hover_snap (&self->scene, x, y);
}

static bool
is_on_plot (const AppWaveView *self, double x, double y)
{
  WaveZone zone = wave_layout_zone_at (&self->scene, x, y);

  return zone != WAVE_ZONE_NAMES && zone != WAVE_ZONE_OVERVIEW;
}

SimTime
wave_view_time_at_pointer (const AppWaveView *self)
{
  if (self->has_pointer && is_on_plot (self, self->pointer_x, self->pointer_y))
    return wave_hover_snap (&self->scene, self->pointer_x, self->pointer_y);
  return wave_viewport_time (self->scene.viewport, 0.5);
}

static double
distance_to (const AppWaveView *self, Cursor cursor, double x)
{
  int column = wave_layout_column (&self->scene, wave_view_cursor (self, cursor));

  return column >= 0 ? fabs (x - WAVE_NAMES_WIDTH - column) : INFINITY;
}

/* What a drag from a place would do. */
static Drag
drag_from (const AppWaveView *self, double x, double y)
{
  WaveZone zone = wave_layout_zone_at (&self->scene, x, y);
  Cursor cursor = distance_to (self, CURSOR_B, x) < distance_to (self, CURSOR_A, x) ? CURSOR_B : CURSOR_A;
  bool is_on_cursor = distance_to (self, cursor, x) <= (y < FLAG_DEPTH ? FLAG_REACH : CURSOR_REACH);
  Drag drag = { .x = x, .y = y, .cursor = cursor, .viewport = self->scene.viewport, .scroll = self->scene.scroll };

  drag.marker = wave_layout_marker_at (&self->scene, x, y);
  if (zone == WAVE_ZONE_NAMES)
    drag.kind = DRAG_NONE;
  else if (zone == WAVE_ZONE_OVERVIEW)
    drag.kind = DRAG_OVERVIEW;
  else if (drag.marker >= 0 && (y >= MARKERS_DEPTH || !is_on_cursor))
    drag.kind = DRAG_MARKER;
  else if (is_on_cursor)
    drag.kind = DRAG_CURSOR;
  else
    drag.kind = zone == WAVE_ZONE_RULER ? DRAG_SWEEP : DRAG_PAN;
  return drag;
}

static void
on_motion (AppWaveView *self, double x, double y)
{
  static const char *const shapes[N_DRAG_KINDS] = {
    [DRAG_SWEEP] = "text", [DRAG_CURSOR] = "col-resize", [DRAG_MARKER] = "grab", [DRAG_OVERVIEW] = "pointer"
  };

  self->has_pointer = true;
  self->pointer_x = x;
  self->pointer_y = y;
  if (self->drag.kind == DRAG_NONE && !wave_view_is_on_names (self, x, y))
    gtk_widget_set_cursor_from_name (self->area, shapes[drag_from (self, x, y).kind]);
}

static void
on_leave (AppWaveView *self)
{
  self->has_pointer = false;
}

static gboolean
on_query_tooltip (AppWaveView *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  g_autofree char *text = by_keyboard || self->drag.kind != DRAG_NONE ? NULL : wave_hover_text (&self->scene, x, y);

  if (text != NULL)
    gtk_tooltip_set_text (tooltip, text);
  return text != NULL;
}

/* Zooming. */

static gboolean
on_scroll (AppWaveView *self, double across, double down, GtkEventControllerScroll *controller)
{
  WaveViewport viewport = self->scene.viewport;
  bool sideways = fabs (across) > fabs (down);
  double notches = canvas_scroll_notches (controller, sideways ? across : down);
  double anchor = is_on_plot (self, self->pointer_x, self->pointer_y)
                    ? wave_layout_fraction_at (&self->scene, self->pointer_x)
                    : 0.5;

  if (sideways || is_held (controller, GDK_SHIFT_MASK))
    wave_view_set_viewport (self, wave_viewport_pan (viewport, notches * SPANS_PER_NOTCH, self->duration));
  else if (self->pointer_x < WAVE_NAMES_WIDTH || is_held (controller, GDK_CONTROL_MASK))
    gtk_adjustment_set_value (self->row_adjustment, self->scene.scroll + notches * SCROLL_PER_NOTCH);
  else
    wave_view_zoom_step (self,
                         wave_viewport_zoom (viewport, pow (ZOOM_PER_NOTCH, -notches), anchor, self->duration));
  return GDK_EVENT_STOP;
}

static void
stop_dragging (AppWaveView *self)
{
  self->drag.kind = DRAG_NONE;
  self->scene.swept.span = 0;
  wave_view_settle_markers (self);
  gtk_widget_queue_draw (self->area);
}

static void
on_pinch_begin (AppWaveView *self, G_GNUC_UNUSED GdkEventSequence *sequence, GtkGesture *gesture)
{
  double x, y;

  stop_dragging (self);
  self->drag.viewport = self->scene.viewport;
  self->drag.x = gtk_gesture_get_bounding_box_center (gesture, &x, &y) ? x : self->pointer_x;
}

static void
on_pinch (AppWaveView *self, double scale)
{
  double anchor = wave_layout_fraction_at (&self->scene, self->drag.x);

  wave_view_zoom_step (self, wave_viewport_zoom (self->drag.viewport, scale, anchor, self->duration));
}

/* Dragging. */

/* The overview's box is taken where it is grabbed, and a press beside it brings it there first. */
static void
grab_overview (AppWaveView *self)
{
  SimTime time = wave_layout_overview_time (&self->scene, self->drag.x);

  wave_view_jump (self, wave_viewport_reveal (self->scene.viewport, time, self->duration));
  self->drag.viewport = self->scene.viewport;
}

static void
on_drag_begin (AppWaveView *self, double x, double y, GtkGestureSingle *gesture)
{
  guint button = gtk_gesture_single_get_current_button (gesture);

  gtk_widget_grab_focus (self->area);
  self->drag = drag_from (self, x, y);
  if (button != GDK_BUTTON_PRIMARY && button != GDK_BUTTON_MIDDLE)
    self->drag.kind = DRAG_NONE;
  else if (is_on_plot (self, x, y) && (button == GDK_BUTTON_MIDDLE || is_held (gesture, GDK_SHIFT_MASK)))
    self->drag.kind = DRAG_MEASURE;
  else if (self->drag.kind == DRAG_OVERVIEW)
    grab_overview (self);
}

static void
sweep (AppWaveView *self, double x)
{
  SimTime from = time_at (self, MIN (x, self->drag.x)), to = time_at (self, MAX (x, self->drag.x));

  self->scene.swept = (WaveViewport){ from, to - from };
  gtk_widget_queue_draw (self->area);
}

static void
pan (AppWaveView *self, double pixels, SimTime span_of_plot)
{
  double spans = pixels / wave_layout_plot_width (&self->scene) * (double) span_of_plot;

  wave_view_set_viewport (
    self, wave_viewport_pan (self->drag.viewport, spans / (double) self->drag.viewport.span, self->duration));
}

/* Undoing during a drag can take its marker away. */
static bool
is_dragging (const AppWaveView *self)
{
  return self->drag.kind == DRAG_MARKER ? (guint) self->drag.marker < self->scene.markers->len
                                        : self->drag.kind != DRAG_NONE;
}

static void
start_moving (AppWaveView *self, GtkGestureDrag *gesture)
{
  Drag *drag = &self->drag;

  drag->has_moved = true;
  if (drag->kind == DRAG_MEASURE)
    wave_view_set_cursor (self, CURSOR_A, aim (self, gesture, drag->x, drag->y));
  else if (drag->kind == DRAG_CURSOR)
    drag->x = WAVE_NAMES_WIDTH + wave_layout_column (&self->scene, wave_view_cursor (self, drag->cursor));
  else if (drag->kind == DRAG_MARKER)
    drag->x = WAVE_NAMES_WIDTH + wave_layout_column (&self->scene, wave_view_marker (self, drag->marker)->time);
  else if (drag->kind == DRAG_PAN)
    gtk_widget_set_cursor_from_name (self->area, "grabbing");
}

/* What is plainly held follows at once, so that it can be set to the pixel. */
static bool
is_past_a_click (const AppWaveView *self, double right, double down)
{
  if (self->drag.kind == DRAG_CURSOR || self->drag.kind == DRAG_OVERVIEW)
    return fabs (right) >= 1;
  return gtk_drag_check_threshold (self->area, 0, 0, (int) right, (int) down);
}

static void
on_drag_update (AppWaveView *self, double right, double down, GtkGestureDrag *gesture)
{
  Drag *drag = &self->drag;

  if (!is_dragging (self) || (!drag->has_moved && !is_past_a_click (self, right, down)))
    return;
  if (!drag->has_moved)
    start_moving (self, gesture);

  SimTime time = aim (self, gesture, MAX (drag->x + right, WAVE_NAMES_WIDTH), drag->y + down);
  if (drag->kind == DRAG_CURSOR || drag->kind == DRAG_MEASURE) {
    wave_view_set_cursor (self, drag->kind == DRAG_CURSOR ? drag->cursor : CURSOR_B, time);
  } else if (drag->kind == DRAG_MARKER) {
    drag->marker = wave_view_move_marker (self, drag->marker, time);
  } else if (drag->kind == DRAG_SWEEP) {
    sweep (self, drag->x + right);
  } else if (drag->kind == DRAG_OVERVIEW) {
    pan (self, right, self->duration);
  } else {
    pan (self, -right, drag->viewport.span);
    gtk_adjustment_set_value (self->row_adjustment, drag->scroll - down);
  }
}

static void
click (AppWaveView *self, const Drag *drag, SimTime time)
{
  if (drag->kind == DRAG_MARKER) {
    wave_view_set_cursor (self, CURSOR_A, wave_view_marker (self, drag->marker)->time);
    return;
  }
  if (drag->kind == DRAG_CURSOR)
    wave_view_set_cursor (self, drag->cursor, time);
  else
    wave_view_set_cursor (self, drag->kind == DRAG_MEASURE ? CURSOR_B : CURSOR_A, time);

  int row = wave_layout_row_at (&self->scene, drag->y);
  if (wave_layout_zone_at (&self->scene, drag->x, drag->y) != WAVE_ZONE_ROWS || row < 0)
    return;
  /* The schematic and the side panel stay as they are, unlike after a click on the row's name. */
  wave_list_select (self->rows->list, row, CHOOSE_ONLY);
  wave_view_show_rows (self);
}

static void
on_drag_end (AppWaveView *self, G_GNUC_UNUSED double right, G_GNUC_UNUSED double down, GtkGestureDrag *gesture)
{
  Drag drag = self->drag;
  WaveViewport swept = self->scene.swept;
  bool was_dragging = is_dragging (self);

  stop_dragging (self);
  if (!was_dragging)
    return;
  if (swept.span > 0)
    wave_view_jump (self, wave_viewport_between (swept.start, swept.start + swept.span, self->duration));
  else if (!drag.has_moved && drag.kind != DRAG_OVERVIEW)
    click (self, &drag, aim (self, gesture, drag.x, drag.y));
  gtk_widget_set_cursor_from_name (self->area, NULL);
}

static void
double_click (AppWaveView *self, double x, double y, SimTime time)
{
  WaveZone zone = wave_layout_zone_at (&self->scene, x, y);
  const Sector *sector = wave_layout_sector_at (&self->scene, time_at (self, x));
  int marker = wave_layout_marker_at (&self->scene, x, y);
  SimTime start, end;

  /* Or else the second click would go on to move cursor A. */
  stop_dragging (self);
  if (wave_hover_span (&self->scene, x, y, &start, &end))
    app_timeline_set_cursors (self->timeline, start, end);
  else if (marker >= 0)
    wave_view_edit_marker (self, marker);
  else if (zone == WAVE_ZONE_RULER)
    wave_view_add_marker (self, time);
  else if (zone == WAVE_ZONE_SECTORS && sector != NULL)
    wave_view_frame (self, sector->time, sector->end_time);
}

static void
on_released (AppWaveView *self, int n_presses, double x, double y, GtkGestureSingle *gesture)
{
  guint button = gtk_gesture_single_get_current_button (gesture);

  if (!is_on_plot (self, x, y))
    return;
  if (button == GDK_BUTTON_SECONDARY)
    wave_view_show_menu (self, x, y);
  else if (button == GDK_BUTTON_PRIMARY && n_presses == 2)
    double_click (self, x, y, aim (self, gesture, x, y));
}

static void *
add (AppWaveView *self, void *controller)
{
  gtk_widget_add_controller (self->area, controller);
  return controller;
}

void
wave_view_add_pointer_controllers (AppWaveView *self)
{
  GtkEventController *motion = add (self, gtk_event_controller_motion_new ());
  GtkEventController *scroll = add (self, gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES));
  GtkGestureSingle *clicks = add (self, gtk_gesture_click_new ()), *drag = add (self, gtk_gesture_drag_new ());
  GtkGesture *pinch = add (self, gtk_gesture_zoom_new ());

  gtk_gesture_single_set_button (clicks, 0);
  gtk_gesture_single_set_button (drag, 0);
  g_signal_connect_swapped (motion, "enter", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (on_leave), self);
  g_signal_connect_swapped (scroll, "scroll", G_CALLBACK (on_scroll), self);
  g_signal_connect_swapped (pinch, "begin", G_CALLBACK (on_pinch_begin), self);
  g_signal_connect_swapped (pinch, "scale-changed", G_CALLBACK (on_pinch), self);
  g_signal_connect_swapped (clicks, "released", G_CALLBACK (on_released), self);
  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (on_drag_begin), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (on_drag_update), self);
  g_signal_connect_swapped (drag, "drag-end", G_CALLBACK (on_drag_end), self);
  g_signal_connect_swapped (drag, "cancel", G_CALLBACK (stop_dragging), self);
  g_signal_connect_swapped (self->area, "query-tooltip", G_CALLBACK (on_query_tooltip), self);
}
