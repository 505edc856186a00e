#include "schematic/edit/hand.h"

#include "base/i18n.h"

/* How near the pointer must be to a pin's tip, in steps. A wire or a label there must stay easy to select. */
#define PIN_REACH 0.75
#define CROWDED_PIN_REACH 0.3

static const Pick no_pick = { PICK_NOTHING };

const char *
tool_supply (Tool tool)
{
  return tool == TOOL_GROUND ? "GND" : tool == TOOL_VCC ? "VCC" : tool == TOOL_12V ? "+12V" : NULL;
}

Hand *
hand_new (Editor *editor)
{
  Hand *self = g_new0 (Hand, 1);

  self->editor = editor;
  self->hovered = SHEET_NOTHING;
  self->corners = g_array_new (false, false, sizeof (GridPoint));
  return self;
}

bool
hand_cancel (Hand *self)
{
  bool was_busy = self->gesture != GESTURE_NONE;

  self->gesture = GESTURE_NONE;
  g_array_set_size (self->corners, 0);
  g_clear_pointer (&self->path, g_array_unref);
  g_clear_pointer (&self->fragment, document_free);
  g_clear_pointer (&self->ghost, sheet_free);
  return was_busy;
}

void
hand_free (Hand *self)
{
  hand_cancel (self);
  g_array_unref (self->corners);
  g_free (self);
}

/* Aiming. */

static GridPoint
nearest_point (double x, double y)
{
  return (GridPoint){ (int) lround (CLAMP (x, -GRID_LIMIT, GRID_LIMIT)),
                      (int) lround (CLAMP (y, -GRID_LIMIT, GRID_LIMIT)) };
}

static Target
target_on_wire (const Hand *self, const GArray *wires, int piece)
{
  Area wire = segment_area (g_array_index (wires, Segment, piece));

  return (Target){ TARGET_WIRE,
                   nearest_point (CLAMP (self->x, wire.left, wire.right), CLAMP (self->y, wire.top, wire.bottom)) };
}

/* With the select tool at rest, a press beside a tip is meant for whatever else is there. */
static bool
find_pin (const Hand *self, Pick pick, bool choosy, Target *target)
{
  const Sheet *sheet = editor_sheet (self->editor);
  double nearest = pick.kind == PICK_PIN || pick.kind == PICK_NOTHING ? PIN_REACH : CROWDED_PIN_REACH;

  if (pick.kind == PICK_PIN && (!choosy || sheet->symbols[pick.owner].shape == SHAPE_BOX))
    *target = (Target){ TARGET_PIN, sheet->symbols[pick.owner].pins[pick.piece].tip };
  for (guint i = 0; i < sheet->n_symbols; i++) {
    const Symbol *symbol = &sheet->symbols[i];
    if (area_distance (symbol->bounds, self->x, self->y) > nearest)
      continue;

    for (const SymbolPin *pin = symbol->pins; pin < symbol->pins + symbol->config->n_pins; pin++) {
      double distance = area_distance (area_at (pin->tip), self->x, self->y);
      if (pin->drawn && distance <= nearest) {
        nearest = distance;
        *target = (Target){ TARGET_PIN, pin->tip };
      }
    }
  }
  return target->kind == TARGET_PIN;
}

static Target
find_target (const Hand *self)
{
  const Sheet *sheet = editor_sheet (self->editor);
  Target target = { TARGET_SPACE, nearest_point (self->x, self->y) };
  bool choosy = self->tool == TOOL_SELECT && self->gesture != GESTURE_WIRE;

  if ((self->gesture != GESTURE_NONE && self->gesture != GESTURE_WIRE) || self->tool == TOOL_NOTE
      || self->tool == TOOL_PROBE)
    return target;

  /* Whatever passes through the nearest point would be joined, so it must be marked. */
  Pick pick = editor_pick (self->editor, self->x, self->y, choosy ? self->reach : MAX (self->reach, 0.5));
  if ((self->tool != TOOL_BUS && find_pin (self, pick, choosy, &target)) || choosy)
    return target;
  if (pick.kind == PICK_BUS)
    return target_on_wire (self, g_array_index (sheet->buses, Bus, pick.owner).wires, pick.piece);
  if (pick.kind == PICK_WIRE && self->tool != TOOL_BUS)
    return target_on_wire (self, sheet->routes[pick.owner].wires, pick.piece);
  if (pick.kind == PICK_LABEL && self->tool != TOOL_BUS)
    return (Target){ TARGET_WIRE, g_array_index (sheet->routes[pick.owner].labels, NetLabel, pick.piece).at };
  return target;
}

static GridPoint
last_corner (const Hand *self)
{
  return g_array_index (self->corners, GridPoint, self->corners->len - 1);
}

static void
find_path (Hand *self)
{
  g_clear_pointer (&self->path, g_array_unref);
  if (!point_equal (last_corner (self), self->target.at))
    self->path = editor_find_path (self->editor, last_corner (self), self->target.at);
}

static void
aim (Hand *self)
{
  bool looks = self->gesture == GESTURE_NONE || self->gesture == GESTURE_PRESS || self->gesture == GESTURE_WIRE;

  self->hovered =
    looks ? sheet_item_at (editor_sheet (self->editor), self->x, self->y, self->reach) : SHEET_NOTHING;
  self->target = find_target (self);
}

bool
hand_point (Hand *self, double x, double y, double reach)
{
  const Hand before = *self;

  self->x = x;
  self->y = y;
  self->reach = reach;
  if (self->gesture == GESTURE_PRESS && hypot (x - self->press_x, y - self->press_y) > reach)
    self->gesture = self->pressed.kind != PICK_NOTHING && !self->extending ? GESTURE_MOVE : GESTURE_BAND;
  aim (self);

  bool retargeted = !point_equal (before.target.at, self->target.at);
  if (self->gesture == GESTURE_WIRE && retargeted)
    find_path (self);
  if (self->gesture == GESTURE_MOVE)
    return before.gesture != GESTURE_MOVE || !point_equal (hand_offset (&before), hand_offset (self));

  bool shows_target = self->gesture != GESTURE_NONE || self->tool != TOOL_SELECT || self->target.kind == TARGET_PIN;
  return self->gesture == GESTURE_BAND || before.hovered.net != self->hovered.net
         || before.target.kind != self->target.kind || (retargeted && shows_target);
}

void
hand_follow_edit (Hand *self)
{
  if (self->gesture != GESTURE_PLACE)
    hand_cancel (self);
  aim (self);
}

void
hand_set_tool (Hand *self, Tool tool)
{
  hand_cancel (self);
  self->tool = tool;
  self->finished = GESTURE_NONE;
  aim (self);
}

GridPoint
hand_offset (const Hand *self)
{
  return self->gesture == GESTURE_MOVE ? nearest_point (self->x - self->press_x, self->y - self->press_y)
                                       : (GridPoint){ 0, 0 };
}

Area
hand_band (const Hand *self)
{
  return (Area){ MIN (self->x, self->press_x), MIN (self->y, self->press_y), MAX (self->x, self->press_x),
                 MAX (self->y, self->press_y) };
}

/* Wiring. */

static void
begin_wire (Hand *self)
{
  editor_select (self->editor, no_pick, SELECT_ONLY);
  self->gesture = GESTURE_WIRE;
  g_array_append_val (self->corners, self->target.at);
}

/* A refused wire keeps its fixed corners, so that the user can try another end. */
static void
extend_wire (Hand *self, bool ends, GError **error)
{
  g_autoptr (GArray) corners = g_array_copy (self->corners);

  if (self->path != NULL) {
    g_array_append_vals (corners, &g_array_index (self->path, GridPoint, 1), self->path->len - 1);
  } else if (!point_equal (last_corner (self), self->target.at)) {
    (void) FAIL (error, ERROR_BAD_VALUE,
                 _ ("There is no way for a wire to get there. Move the parts further apart."));
    return;
  }

  if (!ends) {
    g_array_unref (self->corners);
    self->corners = g_steal_pointer (&corners);
    g_clear_pointer (&self->path, g_array_unref);
  } else if (corners->len < 2
             || (self->tool == TOOL_BUS ? editor_add_bus : editor_add_wire) (self->editor, corners, error)) {
    self->finished = GESTURE_WIRE;
    hand_cancel (self);
  }
}

/* Placing. */

static void
turn_ghost (Hand *self, Placement turn, GError **error)
{
  g_clear_pointer (&self->ghost, sheet_free);
  self->turn = turn;
  self->ghost = editor_draw_fragment (self->editor, self->fragment, turn, error);
  if (self->ghost == NULL)
    hand_cancel (self);
}

void
hand_begin_placing (Hand *self, const Document *fragment, GError **error)
{
  hand_cancel (self);
  self->gesture = GESTURE_PLACE;
  self->fragment = document_copy (fragment);
  turn_ghost (self, (Placement){ 0 }, error);
  aim (self);
}

static void
place (Hand *self, bool again, GError **error)
{
  Placement placement = self->turn;

  placement.at = self->target.at;
  if (!editor_place (self->editor, self->fragment, placement, error))
    return;
  if (again)
    turn_ghost (self, self->turn, error);
  else
    hand_cancel (self);
}

/* The selection. */

static bool
can_change_selection (const Hand *self)
{
  return self->gesture == GESTURE_NONE && editor_selection (self->editor)->len > 0;
}

void
hand_rotate (Hand *self, int quarter_turns, GError **error)
{
  if (self->gesture == GESTURE_PLACE)
    turn_ghost (self, placement_then (self->turn, (Placement){ .quarter_turns = quarter_turns }), error);
  else if (can_change_selection (self))
    editor_rotate (self->editor, quarter_turns, error);
}

void
hand_mirror (Hand *self, GError **error)
{
  if (self->gesture == GESTURE_PLACE)
    turn_ghost (self, placement_then (self->turn, (Placement){ .mirrored = true }), error);
  else if (can_change_selection (self))
    editor_mirror (self->editor, error);
}

void
hand_nudge (Hand *self, int right, int down, GError **error)
{
  if (self->gesture == GESTURE_PLACE || self->gesture == GESTURE_WIRE)
    hand_point (self, round (self->x) + right, round (self->y) + down, self->reach);
  else if (can_change_selection (self))
    editor_move (self->editor, right, down, error);
}

static Request
open_pick (Hand *self, Pick pick, GError **error)
{
  if (pick.kind == PICK_NOTE)
    return REQUEST_EDIT_NOTE;
  if (pick.kind != PICK_PART)
    return REQUEST_INSPECT;

  const DocPart *part = editor_document (self->editor)->parts->pdata[pick.owner];
  if (g_ascii_strcasecmp (part->type, "switch") != 0)
    return REQUEST_INSPECT;

  bool high = g_strcmp0 (doc_part_param (part, "level"), "1") == 0;
  editor_set_param (self->editor, pick.owner, "level", high ? "0" : "1", error);
  return REQUEST_NOTHING;
}

/* Presses and releases. */

static Request
press_to_select (Hand *self, bool twice, GError **error)
{
  Pick pick = editor_pick (self->editor, self->x, self->y, self->reach);

  if (pick.kind == PICK_PIN)
    pick = (Pick){ PICK_PART, pick.owner };
  if (twice && !self->extending)
    return open_pick (self, pick, error);
  if (self->target.kind == TARGET_PIN && !self->extending) {
    begin_wire (self);
    return REQUEST_NOTHING;
  }

  self->gesture = GESTURE_PRESS;
  self->pressed = pick;
  if (!self->extending && (pick.kind == PICK_NOTHING || !editor_is_selected (self->editor, pick)))
    editor_select (self->editor, pick, SELECT_ONLY);
  return REQUEST_NOTHING;
}

Request
hand_press (Hand *self, bool twice, bool extending, GError **error)
{
  bool follows_click = self->finished == GESTURE_PRESS, follows_wire = self->finished == GESTURE_WIRE;

  self->finished = GESTURE_NONE;
  self->extending = extending;
  self->pressed = no_pick;
  self->press_x = self->x;
  self->press_y = self->y;
  if (self->gesture == GESTURE_PLACE)
    place (self, extending, error);
  else if (self->gesture == GESTURE_WIRE && twice)
    extend_wire (self, true, error);
  else if (self->gesture != GESTURE_NONE || (twice && follows_wire))
    return REQUEST_NOTHING;
  else if (self->tool == TOOL_SELECT)
    return press_to_select (self, twice && follows_click, error);
  else if (self->tool == TOOL_WIRE || self->tool == TOOL_BUS)
    begin_wire (self);
  else
    self->gesture = GESTURE_PRESS;
  return REQUEST_NOTHING;
}

static Request
click (Hand *self, GError **error)
{
  if (self->tool == TOOL_SELECT) {
    self->finished = GESTURE_PRESS;
    editor_select (self->editor, self->pressed, self->extending ? SELECT_TOGGLE : SELECT_ONLY);
    return self->hovered.net >= 0 && self->hovered.part < 0 ? REQUEST_SHOW_NET : REQUEST_NOTHING;
  }
  if (self->tool == TOOL_PROBE)
    return self->hovered.net >= 0 ? REQUEST_PROBE : REQUEST_NOTHING;
  if (self->tool == TOOL_NOTE)
    return REQUEST_NEW_NOTE;
  if (self->target.kind == TARGET_SPACE)
    (void) FAIL (error, ERROR_BAD_VALUE, _ ("Labels and supplies go on a pin or a wire. Click one of those."));
  else if (self->tool == TOOL_LABEL)
    return REQUEST_LABEL_NAME;
  else
    editor_add_label (self->editor, self->target.at, tool_supply (self->tool), error);
  return REQUEST_NOTHING;
}

Request
hand_release (Hand *self, GError **error)
{
  Gesture gesture = self->gesture;
  GridPoint offset = hand_offset (self);

  if (gesture == GESTURE_WIRE && !point_equal (last_corner (self), self->target.at))
    extend_wire (self, self->target.kind != TARGET_SPACE, error);
  if (gesture == GESTURE_WIRE || gesture == GESTURE_PLACE)
    return REQUEST_NOTHING;

  self->gesture = GESTURE_NONE;
  aim (self);
  if (gesture == GESTURE_PRESS)
    return click (self, error);
  if (gesture == GESTURE_BAND)
    editor_select_area (self->editor, hand_band (self), self->extending ? SELECT_ADD : SELECT_ONLY);
  else if (offset.x != 0 || offset.y != 0)
    editor_move (self->editor, offset.x, offset.y, error);
  return REQUEST_NOTHING;
}

Request
hand_confirm (Hand *self, GError **error)
{
  const GArray *selection = editor_selection (self->editor);

  if (self->gesture == GESTURE_WIRE)
    extend_wire (self, true, error);
  else if (self->gesture == GESTURE_PLACE)
    place (self, false, error);
  else if (self->gesture == GESTURE_NONE)
    return selection->len == 1 && g_array_index (selection, Pick, 0).kind == PICK_NOTE ? REQUEST_EDIT_NOTE
                                                                                       : REQUEST_INSPECT;
  return REQUEST_NOTHING;
}
