/* The sheet view's mouse, touchpad and drops. */
#include "app/canvas.h"
#include "app/editor/sheet-view-private.h"
#include "schematic/catalog.h"

#define ZOOM_PER_NOTCH 1.2

static const char *
cursor_name (const AppSheetView *self)
{
  const Hand *hand = self->hand;

  if (self->panning || self->space_held)
    return self->panning ? "grabbing" : "grab";
  if (hand->gesture == GESTURE_MOVE)
    return "move";
  if (hand->tool == TOOL_PROBE)
    return hand->hovered.net >= 0 ? "pointer" : NULL;
  if (hand->tool != TOOL_SELECT || hand->gesture == GESTURE_WIRE || hand->target.kind == TARGET_PIN)
    return "crosshair";
  return NULL;
}

void
sheet_view_update_cursor (AppSheetView *self)
{
  GdkCursor *present = gtk_widget_get_cursor (self->area);

  if (self->hand != NULL
      && g_strcmp0 (cursor_name (self), present != NULL ? gdk_cursor_get_name (present) : NULL) != 0)
    gtk_widget_set_cursor_from_name (self->area, cursor_name (self));
}

void
sheet_view_follow_pointer (AppSheetView *self)
{
  double x = self->pointer_x, y = self->pointer_y;

  if (self->hand == NULL || !self->pointing)
    return;
  sheet_viewport_to_sheet (&self->viewport, &x, &y);
  if (hand_point (self->hand, x, y, sheet_viewport_reach (&self->viewport)))
    gtk_widget_queue_draw (self->area);
  sheet_view_update_cursor (self);
}

static void
point_at (AppSheetView *self, double x, double y)
{
  double right = x - self->pointer_x, down = y - self->pointer_y;

  self->pointer_x = x;
  self->pointer_y = y;
  self->pointing = true;
  if (self->panning)
    sheet_view_move (self, right, down, 1, 0, 0);
  else
    sheet_view_follow_pointer (self);
}

/* GTK repeats the last motion after a new layout, which must not undo what the arrow keys did. */
static void
on_motion (AppSheetView *self, double x, double y)
{
  if (!self->pointing || x != self->pointer_x || y != self->pointer_y)
    point_at (self, x, y);
}

static void
on_leave (AppSheetView *self)
{
  self->pointing = false;
  gtk_widget_queue_draw (self->area);
}

static gboolean
on_scroll (AppSheetView *self, double across, double down, GtkEventControllerScroll *scroll)
{
  GdkModifierType held = gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (scroll));
  GdkDevice *device = gtk_event_controller_get_current_event_device (GTK_EVENT_CONTROLLER (scroll));
  bool touchpad = gtk_event_controller_scroll_get_unit (scroll) != GDK_SCROLL_UNIT_WHEEL
                  || (device != NULL && gdk_device_get_source (device) == GDK_SOURCE_TOUCHPAD);

  across = -canvas_scroll_notches (scroll, across);
  down = -canvas_scroll_notches (scroll, down);
  if (touchpad && !(held & GDK_CONTROL_MASK))
    sheet_view_move (self, across * PAN_PER_NOTCH, down * PAN_PER_NOTCH, 1, 0, 0);
  else if (held & GDK_SHIFT_MASK)
    sheet_view_move (self, (across + down) * PAN_PER_NOTCH, 0, 1, 0, 0);
  else
    sheet_view_move (self, across * PAN_PER_NOTCH, 0, pow (ZOOM_PER_NOTCH, down), self->pointer_x, self->pointer_y);
  return GDK_EVENT_STOP;
}

static void
on_pinch_begin (AppSheetView *self)
{
  self->pinched = 1;
}

static void
on_pinch (AppSheetView *self, double scale)
{
  sheet_view_move (self, 0, 0, scale / self->pinched, self->pointer_x, self->pointer_y);
  self->pinched = scale;
}

/* Buttons. */

static void
press_secondary (AppSheetView *self)
{
  Hand *hand = self->hand;
  Pick pick = editor_pick (hand->editor, hand->x, hand->y, hand->reach);

  if (hand_cancel (hand))
    return;
  if (hand->tool != TOOL_SELECT) {
    hand_set_tool (hand, TOOL_SELECT);
    return;
  }
  if (pick.kind == PICK_PIN)
    pick = (Pick){ PICK_PART, pick.owner };
  if (pick.kind == PICK_NOTHING || !editor_is_selected (hand->editor, pick))
    editor_select (hand->editor, pick, SELECT_ONLY);
  sheet_view_show_menu (self);
}

/* By the events' own times. GTK counts with a timer, which runs out if the first click keeps the window busy. */
static bool
is_second_press (AppSheetView *self, guint32 time)
{
  int most_time, most_distance;

  g_object_get (gtk_widget_get_settings (self->area), "gtk-double-click-time", &most_time,
                "gtk-double-click-distance", &most_distance, NULL);

  bool second =
    self->first_press.time != GDK_CURRENT_TIME && time - self->first_press.time <= (guint32) most_time
    && hypot (self->pointer_x - self->first_press.x, self->pointer_y - self->first_press.y) <= most_distance;
  self->first_press = (Press){ second ? GDK_CURRENT_TIME : time, self->pointer_x, self->pointer_y };
  return second;
}

static void
on_press (AppSheetView *self, G_GNUC_UNUSED int n_presses, double x, double y, GtkGestureSingle *click)
{
  GdkModifierType held = gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (click));
  guint32 time = gtk_event_controller_get_current_event_time (GTK_EVENT_CONTROLLER (click));
  guint button = gtk_gesture_single_get_current_button (click);
  Request request = REQUEST_NOTHING;
  GError *refusal = NULL;

  if (self->hand == NULL)
    return;
  self->fitted = false;
  gtk_widget_grab_focus (self->area);
  point_at (self, x, y);
  if (button == GDK_BUTTON_MIDDLE || (button == GDK_BUTTON_PRIMARY && self->space_held))
    self->panning = true;
  else if (button == GDK_BUTTON_SECONDARY)
    press_secondary (self);
  else if (button == GDK_BUTTON_PRIMARY)
    request =
      hand_press (self->hand, is_second_press (self, time), held & (GDK_SHIFT_MASK | GDK_CONTROL_MASK), &refusal);
  sheet_view_settle (self, request, refusal);
}

/* A drag gesture ends at every release, where a click gesture gives up once the pointer has moved. */
static void
on_release (AppSheetView *self, double right, double down, GtkGestureDrag *drag)
{
  Request request = REQUEST_NOTHING;
  GError *refusal = NULL;
  double x, y;

  if (self->hand == NULL)
    return;
  if (gtk_gesture_drag_get_start_point (drag, &x, &y))
    on_motion (self, x + right, y + down);
  if (!self->panning && gtk_gesture_single_get_current_button (GTK_GESTURE_SINGLE (drag)) == GDK_BUTTON_PRIMARY)
    request = hand_release (self->hand, &refusal);
  self->panning = false;
  sheet_view_settle (self, request, refusal);
}

/* By another button, or by a window that took the pointer. */
static void
on_drag_broken (AppSheetView *self)
{
  if (self->hand != NULL && self->hand->gesture != GESTURE_PLACE && !self->panning)
    hand_cancel (self->hand);
}

/* Space, and Escape, which is left to the window if there is nothing here to give up. */

static gboolean
on_key_press (AppSheetView *self, guint key)
{
  Hand *hand = self->hand;
  bool used = true;

  if (hand == NULL || (key != GDK_KEY_space && key != GDK_KEY_Escape))
    return GDK_EVENT_PROPAGATE;
  if (key == GDK_KEY_space) {
    self->space_held = true;
  } else if (!hand_cancel (hand)) {
    used = hand->tool != TOOL_SELECT;
    if (used)
      hand_set_tool (hand, TOOL_SELECT);
    else
      editor_select (hand->editor, (Pick){ PICK_NOTHING }, SELECT_ONLY);
  }
  sheet_view_settle (self, REQUEST_NOTHING, NULL);
  return used;
}

static void
on_key_release (AppSheetView *self, guint key)
{
  self->space_held &= key != GDK_KEY_space;
  sheet_view_update_cursor (self);
}

static void
on_focus_leave (AppSheetView *self)
{
  on_key_release (self, GDK_KEY_space);
}

/* Drops. The part is placed as if it had been picked up when the drag came in. */

static bool
pick_up (AppSheetView *self, const GValue *value)
{
  if (self->hand == NULL || value == NULL || g_value_get_string (value) == NULL)
    return false;
  if (self->catalog == NULL)
    self->catalog = catalog_new ();

  const CatalogEntry *entry = catalog_find (self->catalog, g_value_get_string (value));
  if (entry != NULL)
    app_sheet_view_begin_placing (self, entry->fragment);
  return entry != NULL;
}

/* Files are offered as text too, and are the window's to open. */
static gboolean
on_drag_offered (G_GNUC_UNUSED AppSheetView *self, GdkDrop *drop)
{
  return gdk_drop_get_drag (drop) != NULL
         && gdk_content_formats_contain_gtype (gdk_drop_get_formats (drop), G_TYPE_STRING);
}

static GdkDragAction
on_drag_over (AppSheetView *self, double x, double y, GtkDropTarget *target)
{
  point_at (self, x, y);
  if (self->hand != NULL && self->hand->gesture != GESTURE_PLACE)
    pick_up (self, gtk_drop_target_get_value (target));
  return GDK_ACTION_COPY;
}

static void
put_down (AppSheetView *self)
{
  if (self->hand != NULL)
    hand_cancel (self->hand);
  sheet_view_settle (self, REQUEST_NOTHING, NULL);
}

static gboolean
on_drop (AppSheetView *self, const GValue *value, double x, double y)
{
  GError *refusal = NULL;

  point_at (self, x, y);
  if (!pick_up (self, value))
    return FALSE;
  if (self->hand->gesture == GESTURE_PLACE)
    hand_confirm (self->hand, &refusal);
  hand_cancel (self->hand);
  sheet_view_settle (self, REQUEST_NOTHING, refusal);
  return TRUE;
}

/* Gives the controller back, for its signals. */
static void *
add (AppSheetView *self, void *controller)
{
  gtk_widget_add_controller (self->area, controller);
  return controller;
}

void
sheet_view_init_pointer (AppSheetView *self)
{
  GtkEventController *motion = add (self, gtk_event_controller_motion_new ());
  GtkEventController *scroll = add (self, gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES));
  GtkEventController *keys = add (self, gtk_event_controller_key_new ());
  GtkEventController *focus = add (self, gtk_event_controller_focus_new ());
  GtkGesture *pinch = add (self, gtk_gesture_zoom_new ());
  GtkGestureSingle *click = add (self, gtk_gesture_click_new ());
  GtkGestureSingle *drag = add (self, gtk_gesture_drag_new ());
  GtkDropTarget *drop = add (self, gtk_drop_target_new (G_TYPE_STRING, GDK_ACTION_COPY));

  gtk_gesture_single_set_button (click, 0);
  gtk_gesture_single_set_button (drag, 0);
  gtk_drop_target_set_preload (drop, TRUE);
  g_signal_connect_swapped (motion, "enter", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (on_leave), self);
  g_signal_connect_swapped (scroll, "scroll", G_CALLBACK (on_scroll), self);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key_press), self);
  g_signal_connect_swapped (keys, "key-released", G_CALLBACK (on_key_release), self);
  g_signal_connect_swapped (focus, "leave", G_CALLBACK (on_focus_leave), self);
  g_signal_connect_swapped (pinch, "begin", G_CALLBACK (on_pinch_begin), self);
  g_signal_connect_swapped (pinch, "scale-changed", G_CALLBACK (on_pinch), self);
  g_signal_connect_swapped (click, "pressed", G_CALLBACK (on_press), self);
  g_signal_connect_swapped (drag, "drag-end", G_CALLBACK (on_release), self);
  g_signal_connect_swapped (drag, "cancel", G_CALLBACK (on_drag_broken), self);
  g_signal_connect_swapped (drop, "accept", G_CALLBACK (on_drag_offered), self);
  g_signal_connect_swapped (drop, "motion", G_CALLBACK (on_drag_over), self);
  g_signal_connect_swapped (drop, "leave", G_CALLBACK (put_down), self);
  g_signal_connect_swapped (drop, "drop", G_CALLBACK (on_drop), self);
}
