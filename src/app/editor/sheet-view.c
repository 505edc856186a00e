#include "app/application.h"
#include "app/canvas.h"
#include "app/editor/sheet-tooltip.h"
#include "app/editor/sheet-view-private.h"
#include "app/toolkit.h"
#include "base/i18n.h"
#include "schematic/rules.h"

#define EMPTY_SHEET_SCALE 15.0
#define LEAST_SCALE_TO_READ 9.0
#define ROOM_TO_DRAW 60 /* steps by which the view may leave the drawing */

enum { TIME_DIGITS = 6 };

enum { SIGNAL_NET_PROBED, SIGNAL_NET_SELECTED, SIGNAL_INSPECT, N_SIGNALS };

static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE (AppSheetView, app_sheet_view, ADW_TYPE_BIN)

static const Sheet *
sheet_of (const AppSheetView *self)
{
  return editor_sheet (self->hand->editor);
}

static bool
is_empty (const AppSheetView *self)
{
  return area_is_none (sheet_of (self)->bounds);
}

static SheetLevels
levels_of (const AppSheetView *self)
{
  const Results *results = app_session_results (self->session);

  if (results == NULL || results->outcome == OUTCOME_RUNNING || results->outcome == OUTCOME_NOT_RUN
      || results->stale)
    return (SheetLevels){ NULL };
  return (SheetLevels){ results->recording, MIN (self->cursor_time, results->reached) };
}

static SheetScene
scene_of (const AppSheetView *self)
{
  SheetScene scene = { self->hand, self->pointing, self->lit, self->findings, levels_of (self) };

  if (self->pointing && self->hand->hovered.net >= 0)
    scene.lit.net = self->hand->hovered.net;
  return scene;
}

/* With these two, a program that works the window can find its way about the sheet. */

static void
log_origin (AppSheetView *self)
{
  GtkNative *window = gtk_widget_get_native (self->area);
  double x = 0, y = 0, border_x, border_y;

  sheet_viewport_to_pixel (&self->viewport, &x, &y);
  gtk_widget_translate_coordinates (self->area, GTK_WIDGET (window), x, y, &x, &y);
  gtk_native_get_surface_transform (window, &border_x, &border_y);

  graphene_point_t origin = { (float) (x + border_x), (float) (y + border_y) };
  if (!graphene_point_equal (&origin, &self->logged_origin))
    g_debug ("Sheet origin at %.0f, %.0f with steps of %.3f", origin.x, origin.y, self->viewport.scale);
  self->logged_origin = origin;
}

static void
log_selection (const AppSheetView *self)
{
  const GArray *selection = editor_selection (self->hand->editor);

  if (selection->len == 1 && g_array_index (selection, Pick, 0).kind == PICK_PART) {
    const Symbol *symbol = &sheet_of (self)->symbols[g_array_index (selection, Pick, 0).owner];
    for (size_t i = 0; i < symbol->config->n_pins; i++)
      if (symbol->pins[i].drawn)
        g_debug ("Pin %s.%s at %d, %d", symbol->config->id, symbol->config->pins[i].name, symbol->pins[i].tip.x,
                 symbol->pins[i].tip.y);
  }
  g_debug ("Selected %u items", selection->len);
}

static void
paint (cairo_surface_t *image, const Palette *palette, void *data)
{
  AppSheetView *self = data;

  if (self->hand == NULL)
    return;

  cairo_t *cr = cairo_create (image);
  SheetScene scene = scene_of (self);
  sheet_scene_paint (cr, &scene, &self->viewport, palette);
  cairo_destroy (cr);
  log_origin (self);
}

/* The view. */

void
sheet_view_fit (AppSheetView *self)
{
  self->fitted = true;
  if (self->hand == NULL || self->viewport.width <= 0 || self->viewport.height <= 0)
    return;
  sheet_viewport_fit (&self->viewport, sheet_bounds (sheet_of (self)));
  if (is_empty (self))
    self->viewport.scale = EMPTY_SHEET_SCALE;
  sheet_view_follow_pointer (self);
  gtk_widget_queue_draw (self->area);
}

void
sheet_view_move (AppSheetView *self, double right, double down, double factor, double anchor_x, double anchor_y)
{
  if (self->hand == NULL)
    return;
  self->fitted = false;
  sheet_viewport_pan (&self->viewport, right, down);
  sheet_viewport_zoom (&self->viewport, factor, anchor_x, anchor_y);
  sheet_viewport_keep_near (&self->viewport, area_grow (sheet_bounds (sheet_of (self)), ROOM_TO_DRAW));
  sheet_view_follow_pointer (self);
  gtk_widget_queue_draw (self->area);
}

static void
on_resize (AppSheetView *self, int width, int height)
{
  sheet_viewport_resize (&self->viewport, width, height,
                         self->hand != NULL ? sheet_bounds (sheet_of (self)) : (Area){ 0 });
  if (self->fitted)
    sheet_view_fit (self);
}

static void
centre_on (AppSheetView *self, Area area)
{
  self->fitted = false;
  self->viewport.x = (area.left + area.right) / 2;
  self->viewport.y = (area.top + area.bottom) / 2;
}

static void
light (AppSheetView *self, SheetItem item)
{
  self->lit = item;
  gtk_widget_queue_draw (self->area);
  if (item.part < 0 && item.net < 0)
    return;

  Area bounds = sheet_item_bounds (sheet_of (self), item);
  if (!area_meets (bounds, area_grow (sheet_viewport_area (&self->viewport), -1)))
    centre_on (self, bounds);
}

/* A net that is joined by labels may have nothing in its middle, so it is shown by a pin. */
static Area
spot_of (const Sheet *sheet, SheetItem item)
{
  if (item.part >= 0 && item.pin >= 0 && sheet->symbols[item.part].pins[item.pin].drawn)
    return area_at (sheet->symbols[item.part].pins[item.pin].tip);
  if (item.part < 0 && sheet->routes[item.net].pins->len > 0)
    return area_at (((const SymbolPin *) sheet->routes[item.net].pins->pdata[0])->tip);
  return sheet_item_bounds (sheet, item);
}

void
app_sheet_view_show_item (AppSheetView *self, SheetItem item)
{
  if (self->hand == NULL || (item.part < 0 && item.net < 0))
    return;
  hand_cancel (self->hand);
  if (item.part >= 0)
    editor_select (self->hand->editor, (Pick){ PICK_PART, item.part }, SELECT_ONLY);
  else
    editor_select_net (self->hand->editor, item.net);

  Area spot = spot_of (sheet_of (self), item);
  if (self->viewport.scale < LEAST_SCALE_TO_READ || !sheet_viewport_holds (&self->viewport, spot))
    centre_on (self, spot);
  self->viewport.scale = MAX (self->viewport.scale, LEAST_SCALE_TO_READ);
  self->lit = item;
  sheet_view_settle (self, REQUEST_NOTHING, NULL);
}

SheetItem
sheet_view_find (const AppSheetView *self, const char *part_id, const char *net_name)
{
  SheetItem item = SHEET_NOTHING;

  if (self->hand == NULL)
    return item;

  const Sheet *sheet = sheet_of (self);
  for (guint i = 0; i < sheet->n_symbols; i++)
    if (g_strcmp0 (sheet->symbols[i].config->id, part_id) == 0)
      item.part = (int) i;
  for (guint i = 0; i < sheet->n_routes; i++)
    if (g_strcmp0 (sheet->routes[i].name, net_name) == 0)
      item.net = (int) i;
  return item;
}

void
app_sheet_view_select_part (AppSheetView *self, const char *id)
{
  light (self, sheet_view_find (self, id, NULL));
}

void
app_sheet_view_select_net (AppSheetView *self, const char *name)
{
  light (self, sheet_view_find (self, NULL, name));
}

/* The controls. */

static const char *
advice_for (const Hand *hand)
{
  static const char *const by_tool[] = {
    [TOOL_WIRE] = N_ ("Click where the wire starts"),
    [TOOL_BUS] = N_ ("Click where the bus starts"),
    [TOOL_LABEL] = N_ ("Click a pin or a wire to name it"),
    [TOOL_GROUND] = N_ ("Click a pin or a wire to join it to GND"),
    [TOOL_VCC] = N_ ("Click a pin or a wire to join it to VCC"),
    [TOOL_12V] = N_ ("Click a pin or a wire to join it to +12V"),
    [TOOL_NOTE] = N_ ("Click where the note goes"),
    [TOOL_PROBE] = N_ ("Click a net to see its waveform"),
  };

  if (hand->gesture == GESTURE_PLACE)
    return _ ("R turns, M mirrors, Shift-click places more");
  if (hand->gesture == GESTURE_WIRE)
    return _ ("Click for a corner, double-click to end");
  return by_tool[hand->tool] != NULL ? _ (by_tool[hand->tool]) : NULL;
}

static void
update_status (AppSheetView *self)
{
  SheetLevels levels = levels_of (self);
  g_autofree char *time = quantity_format_time (levels.time, TIME_DIGITS);
  g_autofree char *reading = levels.recording != NULL ? g_strdup_printf (_ ("Levels at %s"), time) : g_strdup ("");
  const char *text = advice_for (self->hand) != NULL ? advice_for (self->hand) : reading;

  if (!g_str_equal (text, gtk_label_get_text (self->status))) {
    gtk_label_set_text (self->status, text);
    g_debug ("Sheet says: %s", text);
  }
  if (levels.recording != self->shown_levels.recording || levels.time != self->shown_levels.time)
    gtk_widget_queue_draw (self->area);
  self->shown_levels = levels;
}

static void
answer (AppSheetView *self, Request request)
{
  const Hand *hand = self->hand;

  if (request == REQUEST_PROBE || request == REQUEST_SHOW_NET)
    g_signal_emit (self, signals[request == REQUEST_PROBE ? SIGNAL_NET_PROBED : SIGNAL_NET_SELECTED], 0,
                   sheet_of (self)->routes[hand->hovered.net].name);
  else if (request == REQUEST_INSPECT)
    g_signal_emit (self, signals[SIGNAL_INSPECT], 0);
  else if (request == REQUEST_LABEL_NAME)
    sheet_view_ask_label (self);
  else if (request == REQUEST_NEW_NOTE)
    sheet_view_ask_note (self, -1);
  else if (request == REQUEST_EDIT_NOTE)
    sheet_view_ask_note (self, g_array_index (editor_selection (hand->editor), Pick, 0).owner);
}

void
sheet_view_settle (AppSheetView *self, Request request, GError *refusal)
{
  if (refusal != NULL) {
    app_session_notify (self->session, refusal->message);
    g_error_free (refusal);
  }
  sheet_view_update_actions (self);
  if (self->hand == NULL)
    return;
  answer (self, request);
  update_status (self);
  sheet_view_update_cursor (self);
  gtk_widget_set_visible (self->hint, is_empty (self) && self->hand->gesture == GESTURE_NONE);
  gtk_widget_queue_draw (self->area);
}

void
app_sheet_view_begin_placing (AppSheetView *self, const Document *fragment)
{
  GError *refusal = NULL;

  if (self->hand == NULL)
    return;
  self->fitted = false;
  hand_set_tool (self->hand, TOOL_SELECT);
  if (!self->pointing)
    hand_point (self->hand, self->viewport.x, self->viewport.y, sheet_viewport_reach (&self->viewport));
  hand_begin_placing (self->hand, fragment, &refusal);
  gtk_widget_grab_focus (self->area);
  sheet_view_settle (self, REQUEST_NOTHING, refusal);
}

void
app_sheet_view_set_cursor_time (AppSheetView *self, SimTime time)
{
  self->cursor_time = time;
  if (self->hand != NULL)
    update_status (self);
}

static gboolean
on_query_tooltip (AppSheetView *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  if (self->hand == NULL || self->panning || gtk_widget_get_visible (GTK_WIDGET (self->context_menu))
      || (self->hand->gesture != GESTURE_NONE && self->hand->gesture != GESTURE_WIRE))
    return FALSE;

  SheetScene scene = scene_of (self);
  g_autofree char *text = sheet_tooltip_text (
    &scene, by_keyboard ? self->lit : sheet_viewport_item_at (&self->viewport, sheet_of (self), x, y));
  gtk_tooltip_set_text (tooltip, text);
  return *text != '\0';
}

/* The session. */

static void
take_sheet (AppSheetView *self)
{
  g_clear_pointer (&self->findings, g_ptr_array_unref);
  self->lit = SHEET_NOTHING;
  sheet_view_close_popovers (self);
  if (self->hand != NULL) {
    self->findings = rules_check (sheet_netlist (sheet_of (self)));
    g_debug ("Sheet has %u parts and %u nets", sheet_of (self)->n_symbols, sheet_of (self)->n_routes);
  }
  sheet_view_settle (self, REQUEST_NOTHING, NULL);
}

static void
on_replaced (AppSheetView *self)
{
  Editor *editor = app_session_editor (self->session);

  g_clear_pointer (&self->hand, hand_free);
  self->hand = editor != NULL ? hand_new (editor) : NULL;
  self->cursor_time = TIME_NEVER;
  self->logged_origin.x = NAN;
  take_sheet (self);
  sheet_view_fit (self);
}

static void
on_edited (AppSheetView *self)
{
  self->fitted = false;
  hand_follow_edit (self->hand);
  take_sheet (self);
}

static void
on_selected (AppSheetView *self)
{
  self->lit = SHEET_NOTHING;
  log_selection (self);
  sheet_view_settle (self, REQUEST_NOTHING, NULL);
}

static void
on_changed (AppSheetView *self)
{
  if (self->hand != NULL)
    update_status (self);
}

void
app_sheet_view_attach (AppSheetView *self, AppSession *session, GActionMap *actions)
{
  self->session = g_object_ref (session);
  paned_release_hidden_handles (GTK_WIDGET (self));
  g_action_map_add_action (actions, g_action_map_lookup_action (G_ACTION_MAP (self->actions), "undo"));
  g_action_map_add_action (actions, g_action_map_lookup_action (G_ACTION_MAP (self->actions), "redo"));
  g_signal_connect_object (session, "replaced", G_CALLBACK (on_replaced), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "edited", G_CALLBACK (on_edited), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "selected", G_CALLBACK (on_selected), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "changed", G_CALLBACK (on_changed), self, G_CONNECT_SWAPPED);
  on_replaced (self);
}

static gboolean
app_sheet_view_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (APP_SHEET_VIEW (widget)->area);
}

/* A closing window disposes of its session, and so of the editor, before its widgets get their last events. */
static void
app_sheet_view_unrealize (GtkWidget *widget)
{
  g_clear_pointer (&APP_SHEET_VIEW (widget)->hand, hand_free);
  GTK_WIDGET_CLASS (app_sheet_view_parent_class)->unrealize (widget);
}

static void
app_sheet_view_finalize (GObject *object)
{
  AppSheetView *self = APP_SHEET_VIEW (object);

  g_clear_pointer (&self->hand, hand_free);
  g_clear_pointer (&self->findings, g_ptr_array_unref);
  g_clear_pointer (&self->catalog, g_ptr_array_unref);
  g_clear_object (&self->actions);
  g_clear_object (&self->session);
  G_OBJECT_CLASS (app_sheet_view_parent_class)->finalize (object);
}

static guint
new_net_signal (const char *name)
{
  return g_signal_new (name, APP_TYPE_SHEET_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                       G_TYPE_STRING);
}

static void
app_sheet_view_class_init (AppSheetViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_sheet_view_finalize;
  widget_class->grab_focus = app_sheet_view_grab_focus;
  widget_class->unrealize = app_sheet_view_unrealize;
  signals[SIGNAL_NET_PROBED] = new_net_signal ("net-probed");
  signals[SIGNAL_NET_SELECTED] = new_net_signal ("net-selected");
  signals[SIGNAL_INSPECT] =
    g_signal_new ("inspect", APP_TYPE_SHEET_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_type_ensure (APP_TYPE_NAME_PICKER);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("sheet-view.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppSheetView, area);
  gtk_widget_class_bind_template_child (widget_class, AppSheetView, hint);
  gtk_widget_class_bind_template_child (widget_class, AppSheetView, status);
  gtk_widget_class_bind_template_child (widget_class, AppSheetView, label_picker);
  gtk_widget_class_bind_template_child (widget_class, AppSheetView, find_picker);
  gtk_widget_class_bind_template_child (widget_class, AppSheetView, note_popover);
  gtk_widget_class_bind_template_child (widget_class, AppSheetView, note_title);
  gtk_widget_class_bind_template_child (widget_class, AppSheetView, note_text);
  gtk_widget_class_bind_template_child (widget_class, AppSheetView, context_menu);
  gtk_widget_class_bind_template_callback (widget_class, on_resize);
  gtk_widget_class_bind_template_callback (widget_class, on_query_tooltip);
}

static void
app_sheet_view_init (AppSheetView *self)
{
  self->viewport.scale = EMPTY_SHEET_SCALE;
  gtk_widget_init_template (GTK_WIDGET (self));
  canvas_set_painter (GTK_DRAWING_AREA (self->area), paint, self);
  sheet_view_init_actions (self);
  sheet_view_init_pointer (self);
  sheet_view_init_popovers (self);
}
