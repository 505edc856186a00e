/* Clicks, drags and tooltips on the names of the waveform view's rows. */
#include "app/waves/wave-view-rows.h"
#include "base/i18n.h"

enum { EDGE_REACH = 3, ARROW_WIDTH = 24 };

bool
wave_view_is_on_names (const AppWaveView *self, double x, double y)
{
  return x < WAVE_NAMES_WIDTH && y >= wave_layout_rows_top (&self->scene)
         && y < wave_layout_rows_bottom (&self->scene);
}

/* From the top of the first row. */
static double
depth_at (const AppWaveView *self, double y)
{
  return y - wave_layout_rows_top (&self->scene) + self->scene.scroll;
}

/* The row whose lower edge is there, or -1. */
static int
edge_at (const AppWaveView *self, double y)
{
  int row = wave_layout_row_at (&self->scene, y - EDGE_REACH);

  return row != wave_layout_row_at (&self->scene, y + EDGE_REACH) ? row : -1;
}

static bool
is_selected (const AppWaveView *self, int row)
{
  return row >= 0 && ((const WaveRow *) self->scene.rows->pdata[row])->selected;
}

static void
on_motion (AppWaveView *self, double x, double y)
{
  if (self->rows->grip == GRIP_NONE && self->drag.kind == DRAG_NONE && wave_view_is_on_names (self, x, y))
    gtk_widget_set_cursor_from_name (self->area, edge_at (self, y) >= 0 ? "row-resize" : NULL);
}

void
wave_view_release_grip (AppWaveView *self)
{
  self->rows->grip = GRIP_NONE;
  g_clear_pointer (&self->rows->list_at_press, wave_list_free);
  g_clear_pointer (&self->rows->edges_at_press, g_free);
}

static void
take_grip (AppWaveView *self, Grip grip, int row)
{
  WaveViewRows *rows = self->rows;

  wave_view_release_grip (self);
  rows->grip = grip;
  rows->gripped = row;
  rows->list_at_press = wave_list_copy (rows->list);
  rows->edges_at_press = wave_layout_row_edges (&self->scene);
}

static void
on_drag_begin (AppWaveView *self, double x, double y, GtkGesture *gesture)
{
  GdkModifierType keys = gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (gesture));
  bool is_ours = wave_view_is_on_names (self, x, y);
  int row = wave_layout_row_at (&self->scene, y);

  gtk_gesture_set_state (gesture, is_ours ? GTK_EVENT_SEQUENCE_CLAIMED : GTK_EVENT_SEQUENCE_DENIED);
  if (!is_ours)
    return;
  gtk_widget_grab_focus (self->area);
  if ((keys & (GDK_CONTROL_MASK | GDK_SHIFT_MASK)) != 0) {
    wave_list_select (self->rows->list, row, (keys & GDK_CONTROL_MASK) != 0 ? CHOOSE_TOGGLE : CHOOSE_RANGE);
    wave_view_finish_rows (self, self->rows->list, CHANGE_LOOK);
  } else if (edge_at (self, y) >= 0) {
    take_grip (self, GRIP_RESIZE, edge_at (self, y));
  } else {
    if (!is_selected (self, row))
      wave_view_pick_row (self, row);
    if (row >= 0)
      take_grip (self, GRIP_UNDECIDED, row);
  }
}

/* By where the rows were at the press, so that they do not chase the pointer as they make way. */
static void
preview_move (AppWaveView *self, double y)
{
  WaveViewRows *rows = self->rows;
  g_autoptr (WaveList) previous = rows->list;
  int top = wave_layout_rows_top (&self->scene), bottom = wave_layout_rows_bottom (&self->scene);
  int row = 0, count = (int) previous->shown->len;
  const int *edges = rows->edges_at_press;

  gtk_adjustment_set_value (self->row_adjustment, self->scene.scroll + (y - CLAMP (y, top, bottom)) / 2);

  double depth = depth_at (self, CLAMP (y, top, bottom));
  while (row < count && depth >= edges[row + 1])
    row++;
  rows->list = wave_list_copy (rows->list_at_press);
  if (!(row < count && ((const WaveEntry *) rows->list->shown->pdata[row])->selected))
    wave_edit_move (rows->list, row < count ? row : -1, row < count && 2 * depth >= edges[row] + edges[row + 1]);
  wave_view_show_rows (self);
}

static void
on_drag_update (AppWaveView *self, double right, double down, GtkGestureDrag *gesture)
{
  WaveViewRows *rows = self->rows;
  double y;

  gtk_gesture_drag_get_start_point (gesture, NULL, &y);
  if (rows->grip == GRIP_UNDECIDED && gtk_drag_check_threshold (self->area, 0, 0, (int) right, (int) down)) {
    rows->grip = GRIP_MOVE;
    gtk_widget_set_cursor_from_name (self->area, "grabbing");
  }
  if (rows->grip == GRIP_MOVE) {
    preview_move (self, y + down);
  } else if (rows->grip == GRIP_RESIZE && down != 0) {
    int height = rows->edges_at_press[rows->gripped + 1] - rows->edges_at_press[rows->gripped];
    wave_edit_set_height (rows->list->shown->pdata[rows->gripped], MAX (height + (int) down, 1));
    wave_view_show_rows (self);
  }
}

static bool
is_heading (const AppWaveView *self, int row)
{
  return row >= 0 && ((const WaveRow *) self->scene.rows->pdata[row])->kind == WAVE_ROW_HEADING;
}

static void
on_drag_end (AppWaveView *self, G_GNUC_UNUSED double right, double down, GtkGestureDrag *gesture)
{
  g_autoptr (WaveList) before = g_steal_pointer (&self->rows->list_at_press);
  Grip grip = self->rows->grip;
  double x, y;

  wave_view_release_grip (self);
  if (grip == GRIP_NONE || !gtk_gesture_drag_get_start_point (gesture, &x, &y))
    return;
  if (grip == GRIP_MOVE || (grip == GRIP_RESIZE && down != 0)) {
    wave_view_finish_rows (self, before, CHANGE_EDIT);
  } else {
    wave_view_pick_row (self, grip == GRIP_RESIZE ? wave_layout_row_at (&self->scene, y) : self->rows->gripped);
    if (x < ARROW_WIDTH && is_heading (self, self->scene.selected))
      gtk_widget_activate_action (self->area, "rows.fold", NULL);
  }
  on_motion (self, x, y + down);
}

static void
on_released (AppWaveView *self, int n_presses, double x, double y)
{
  if (n_presses == 2 && wave_view_is_on_names (self, x, y)
      && !(x < ARROW_WIDTH && is_heading (self, self->scene.selected)))
    gtk_widget_activate_action (self->area, "rows.rename", NULL);
}

static void
on_menu_pressed (AppWaveView *self, G_GNUC_UNUSED int n_presses, double x, double y, GtkGesture *gesture)
{
  int row = wave_layout_row_at (&self->scene, y);

  if (!wave_view_is_on_names (self, x, y) || self->rows->grip != GRIP_NONE)
    return;
  gtk_gesture_set_state (gesture, GTK_EVENT_SEQUENCE_CLAIMED);
  if (is_selected (self, row)) {
    /* The selection stays, but it is this row that gets renamed. */
    wave_list_select (self->rows->list, row, CHOOSE_TOGGLE);
    wave_list_select (self->rows->list, row, CHOOSE_TOGGLE);
    wave_view_show_rows (self);
  } else {
    wave_view_pick_row (self, row);
  }
  wave_view_pop_up_row_menu (self, x, y);
}

static gboolean
on_query_tooltip (AppWaveView *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  int index = by_keyboard                          ? self->scene.selected
              : wave_view_is_on_names (self, x, y) ? wave_layout_row_at (&self->scene, y)
                                                   : -1;
  if (index < 0 || self->rows->grip != GRIP_NONE || gtk_widget_get_visible (GTK_WIDGET (self->rows->menu))
      || gtk_widget_get_visible (GTK_WIDGET (self->rows->rename)))
    return FALSE;

  const WaveRow *row = self->scene.rows->pdata[index];
  const GPtrArray *names = ((const WaveEntry *) self->rows->list->shown->pdata[index])->signals;
  const PartProbe *probe = names->len == 1 ? wave_row_signal (row)->probe : NULL;
  g_autoptr (GString) text = g_string_new (row->name);
  for (guint i = 0; i < names->len && (names->len > 1 || !g_str_equal (row->name, names->pdata[0])); i++)
    g_string_append (g_string_append (text, i == 0 ? "\n" : ", "), names->pdata[i]);
  if (probe != NULL && probe->help != NULL)
    g_string_append_printf (text, "\n%s", _ (probe->help));
  gtk_tooltip_set_text (tooltip, text->str);
  return TRUE;
}

static GtkGesture *
add_gesture (AppWaveView *self, GtkGesture *gesture, guint button)
{
  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (gesture), button);
  gtk_event_controller_set_propagation_phase (GTK_EVENT_CONTROLLER (gesture), GTK_PHASE_CAPTURE);
  gtk_widget_add_controller (self->area, GTK_EVENT_CONTROLLER (gesture));
  return gesture;
}

void
wave_view_add_names_controllers (AppWaveView *self)
{
  GtkGesture *click = add_gesture (self, gtk_gesture_click_new (), GDK_BUTTON_PRIMARY);
  GtkGesture *drag = add_gesture (self, gtk_gesture_drag_new (), GDK_BUTTON_PRIMARY);
  GtkGesture *menu = add_gesture (self, gtk_gesture_click_new (), GDK_BUTTON_SECONDARY);
  GtkEventController *motion = gtk_event_controller_motion_new ();

  gtk_gesture_group (click, drag);
  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (on_drag_begin), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (on_drag_update), self);
  g_signal_connect_swapped (drag, "drag-end", G_CALLBACK (on_drag_end), self);
  g_signal_connect_swapped (click, "released", G_CALLBACK (on_released), self);
  g_signal_connect_swapped (menu, "pressed", G_CALLBACK (on_menu_pressed), self);
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (self->area, "query-tooltip", G_CALLBACK (on_query_tooltip), self);
  gtk_widget_add_controller (self->area, motion);
}
