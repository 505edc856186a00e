/* Moving, turning and mirroring the selection. */
#include "base/i18n.h"
#include "schematic/drawing/drawing-keys.h"
#include "schematic/edit/editor-private.h"

bool
check_on_sheet (Area area, GError **error)
{
  return area_is_none (area)
         || (area.left >= -GRID_LIMIT && area.top >= -GRID_LIMIT && area.right <= GRID_LIMIT
             && area.bottom <= GRID_LIMIT)
         || FAIL (error, ERROR_LIMIT, _ ("That is past the edge of the sheet. Choose a place nearer its middle."));
}

void
document_move_part (Document *document, const Sheet *sheet, int part, Placement motion)
{
  const Symbol *symbol = &sheet->symbols[part];
  int side = symbol->caption_side;

  drawing_keys_write_part (&((DocPart *) document->parts->pdata[part])->other,
                           placement_then (symbol->placement, motion),
                           side == CAPTION_ANYWHERE ? side : (int) placement_heading (motion, side));
}

void
document_move_bus (Document *document, const Bus *bus, Placement motion)
{
  g_autoptr (GArray) wires = g_array_copy (bus->wires);

  for (guint i = 0; i < wires->len; i++)
    g_array_index (wires, Segment, i) = placement_segment (motion, g_array_index (wires, Segment, i));
  drawing_keys_write_bus (document->other, bus->entry, wires);
}

/* Its text stays level, around the point to which its middle goes. */
void
document_move_note (Document *document, const Sheet *sheet, int note, Placement motion)
{
  const Note *moved = &g_array_index (sheet->notes, Note, note);
  GridPoint from = area_middle (area_union (moved->area, area_at (moved->at))), to = placement_point (motion, from);

  drawing_keys_write_point (drawing_keys_open_note (document->other, (guint) note),
                            (GridPoint){ moved->at.x + to.x - from.x, moved->at.y + to.y - from.y });
}

static bool
bus_holds (const Bus *bus, GridPoint at)
{
  for (guint i = 0; i < bus->wires->len; i++)
    if (segment_holds (g_array_index (bus->wires, Segment, i), at))
      return true;
  return false;
}

static void
drag_entries (Draft *draft, const Bus *bus)
{
  for (guint net = 0; net < draft->sheet->n_routes; net++) {
    const GArray *labels = draft->sheet->routes[net].labels;

    for (guint i = 0; i < labels->len; i++) {
      const NetLabel *label = &g_array_index (labels, NetLabel, i);
      if (label->kind == LABEL_ENTRY && bus_holds (bus, label->at))
        g_array_append_val (draft_touch_net (draft, (int) net)->dragged.labels, label->at);
    }
  }
}

static void
move_pick (Draft *draft, Pick pick)
{
  const Sheet *sheet = draft->sheet;

  if (pick.kind == PICK_PART) {
    document_move_part (draft->document, sheet, pick.owner, draft->motion);
    g_array_index (draft->parts, DraftPart, pick.owner).carried = true;
  } else if (pick.kind == PICK_NOTE) {
    document_move_note (draft->document, sheet, pick.owner, draft->motion);
  } else if (pick.kind != PICK_BUS) {
    plan_add_pick (&draft_touch_net (draft, pick.owner)->dragged, sheet, pick, (Placement){ 0 });
  } else if (pick.piece == 0) {
    document_move_bus (draft->document, &g_array_index (sheet->buses, Bus, pick.owner), draft->motion);
    drag_entries (draft, &g_array_index (sheet->buses, Bus, pick.owner));
  }
}

static bool
move_selection (Editor *self, Placement motion, GError **error)
{
  if (self->selection->len == 0 || placement_equal (motion, (Placement){ 0 }))
    return true;
  if (!check_on_sheet (placement_area (motion, editor_selection_bounds (self)), error))
    return false;

  g_autoptr (Draft) draft = editor_begin (self);
  draft->motion = motion;
  for (guint i = 0; i < self->selection->len; i++)
    move_pick (draft, g_array_index (self->selection, Pick, i));
  return editor_commit (self, draft, NULL, error);
}

/* Whether a pin or another wire of the net touches the wire. */
static bool
is_attached (const Route *route, int piece)
{
  Segment wire = g_array_index (route->wires, Segment, piece);
  bool attached = false;

  for (guint i = 0; i < route->pins->len; i++)
    attached |= segment_holds (wire, ((const SymbolPin *) route->pins->pdata[i])->tip);
  for (guint i = 0; i < route->wires->len; i++)
    attached |=
      (int) i != piece && area_meets (segment_area (wire), segment_area (g_array_index (route->wires, Segment, i)));
  return attached;
}

bool
editor_move (Editor *self, int right, int down, GError **error)
{
  Pick only = self->selection->len == 1 ? g_array_index (self->selection, Pick, 0) : (Pick){ PICK_NOTHING };

  /* One wire among others slides only sideways. */
  if (only.kind == PICK_WIRE && is_attached (&self->sheet->routes[only.owner], only.piece)) {
    bool upright = heading_is_upright (
      segment_heading (g_array_index (self->sheet->routes[only.owner].wires, Segment, only.piece)));
    right = upright ? right : 0;
    down = upright ? 0 : down;
  }
  return move_selection (self, (Placement){ { right, down } }, error);
}

/* The part nearest the middle of them all: it is the same one after any turn, so four turns come full circle. */
static GridPoint
find_pivot (const Editor *self)
{
  g_autoptr (GArray) places = g_array_new (false, false, sizeof (GridPoint));
  GridPoint pivot = area_middle (editor_selection_bounds (self));
  double sum_x = 0, sum_y = 0, least = INFINITY;

  for (guint i = 0; i < self->sheet->n_symbols; i++)
    if (editor_is_selected (self, (Pick){ PICK_PART, (int) i })) {
      GridPoint at = self->sheet->symbols[i].placement.at;
      g_array_append_val (places, at);
      sum_x += at.x;
      sum_y += at.y;
    }
  for (guint i = 0; i < places->len; i++) {
    GridPoint at = g_array_index (places, GridPoint, i);
    double distance = fabs ((double) at.x * places->len - sum_x) + fabs ((double) at.y * places->len - sum_y);
    if (distance < least) {
      least = distance;
      pivot = at;
    }
  }
  return pivot;
}

static bool
turn_selection (Editor *self, Placement turn, GError **error)
{
  if (self->selection->len == 0)
    return true;

  turn.at = find_pivot (self);
  return move_selection (self, placement_then ((Placement){ { -turn.at.x, -turn.at.y } }, turn), error);
}

bool
editor_rotate (Editor *self, int quarter_turns, GError **error)
{
  return turn_selection (
    self, (Placement){ .quarter_turns = (quarter_turns % N_HEADINGS + N_HEADINGS) % N_HEADINGS }, error);
}

bool
editor_mirror (Editor *self, GError **error)
{
  return turn_selection (self, (Placement){ .mirrored = true }, error);
}
