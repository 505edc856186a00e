/* Picking and selecting. */
#include "schematic/edit/editor-private.h"

typedef void (*PickVisitor) (Pick pick, Area area, void *data);

static void
visit_route (const Route *route, PickVisitor visit, void *data)
{
  for (guint i = 0; i < route->wires->len; i++)
    visit ((Pick){ PICK_WIRE, route->net, (int) i }, segment_area (g_array_index (route->wires, Segment, i)), data);
  for (guint i = 0; i < route->labels->len; i++)
    visit ((Pick){ PICK_LABEL, route->net, (int) i }, g_array_index (route->labels, NetLabel, i).area, data);
}

static void
visit_buses_and_notes (const Sheet *sheet, PickVisitor visit, void *data)
{
  for (guint i = 0; i < sheet->notes->len; i++)
    visit ((Pick){ PICK_NOTE, (int) i }, g_array_index (sheet->notes, Note, i).area, data);
  for (guint i = 0; i < sheet->buses->len; i++) {
    const GArray *wires = g_array_index (sheet->buses, Bus, i).wires;
    for (guint j = 0; j < wires->len; j++)
      visit ((Pick){ PICK_BUS, (int) i, (int) j }, segment_area (g_array_index (wires, Segment, j)), data);
  }
}

static void
visit_all (const Sheet *sheet, PickVisitor visit, void *data)
{
  for (guint i = 0; i < sheet->n_symbols; i++)
    visit ((Pick){ PICK_PART, (int) i }, sheet->symbols[i].body, data);
  for (guint i = 0; i < sheet->n_routes; i++)
    visit_route (&sheet->routes[i], visit, data);
  visit_buses_and_notes (sheet, visit, data);
}

typedef struct {
  double x, y, distance;
  Pick pick;
} Nearest;

static void
keep_nearest (Pick pick, Area area, void *data)
{
  Nearest *self = data;

  if (area_distance (area, self->x, self->y) <= self->distance) {
    self->distance = area_distance (area, self->x, self->y);
    self->pick = pick;
  }
}

Pick
editor_pick (const Editor *self, double x, double y, double reach)
{
  SheetItem item = sheet_item_at (self->sheet, x, y, reach);
  Nearest nearest = { x, y, reach };

  if (item.part >= 0)
    return item.pin >= 0 ? (Pick){ PICK_PIN, item.part, item.pin } : (Pick){ PICK_PART, item.part };
  if (item.net >= 0)
    visit_route (&self->sheet->routes[item.net], keep_nearest, &nearest);
  else
    visit_buses_and_notes (self->sheet, keep_nearest, &nearest);
  return nearest.pick;
}

const GArray *
editor_selection (const Editor *self)
{
  return self->selection;
}

static Pick
selectable (Pick pick)
{
  if (pick.kind == PICK_PIN || pick.kind == PICK_PART)
    return (Pick){ PICK_PART, pick.owner };
  return pick.kind == PICK_NOTE ? (Pick){ PICK_NOTE, pick.owner } : pick;
}

bool
editor_is_selected (const Editor *self, Pick pick)
{
  pick = selectable (pick);
  return g_hash_table_contains (self->selected, &pick);
}

static void
clear_selection (Editor *self)
{
  g_array_set_size (self->selection, 0);
  g_hash_table_remove_all (self->selected);
}

static void
add_pick (Editor *self, Pick pick)
{
  if (g_hash_table_add (self->selected, g_memdup2 (&pick, sizeof pick)))
    g_array_append_val (self->selection, pick);
}

/* A change of the selection. */
typedef struct {
  Editor *editor;
  SelectMode mode;
  Area area;
  GArray *before;
} Choosing;

static Choosing
begin_choosing (Editor *self, SelectMode mode)
{
  Choosing choosing = { self, mode, .before = g_array_copy (self->selection) };

  if (mode == SELECT_ONLY)
    clear_selection (self);
  return choosing;
}

/* A bus is selected whole. */
static void
choose (Choosing *self, Pick pick)
{
  Editor *editor = self->editor;
  bool removing = self->mode == SELECT_TOGGLE && editor_is_selected (editor, pick);
  guint count = pick.kind == PICK_BUS ? g_array_index (editor->sheet->buses, Bus, pick.owner).wires->len : 1;

  for (guint i = 0; i < count; i++) {
    pick.piece = pick.kind == PICK_BUS ? (int) i : pick.piece;
    if (removing)
      g_hash_table_remove (editor->selected, &pick);
    else
      add_pick (editor, pick);
  }
}

static void
end_choosing (Choosing *self)
{
  Editor *editor = self->editor;
  g_autoptr (GArray) before = self->before;
  guint kept = 0;

  for (guint i = 0; i < editor->selection->len; i++)
    if (editor_is_selected (editor, g_array_index (editor->selection, Pick, i)))
      g_array_index (editor->selection, Pick, kept++) = g_array_index (editor->selection, Pick, i);
  g_array_set_size (editor->selection, kept);

  bool same = before->len == kept;
  for (guint i = 0; same && i < before->len; i++)
    same = editor_is_selected (editor, g_array_index (before, Pick, i));
  if (!same)
    editor_notify (editor, EDITOR_SELECTION_CHANGED);
}

void
editor_select (Editor *self, Pick pick, SelectMode mode)
{
  Choosing choosing = begin_choosing (self, mode);

  if (pick.kind != PICK_NOTHING)
    choose (&choosing, selectable (pick));
  end_choosing (&choosing);
}

static Area
bus_area (const Bus *bus)
{
  Area area = AREA_NONE;

  for (guint i = 0; i < bus->wires->len; i++)
    area = area_union (area, segment_area (g_array_index (bus->wires, Segment, i)));
  return area;
}

/* A wire that only passes through the band is not meant. */
static void
choose_in_area (Pick pick, Area area, void *data)
{
  Choosing *self = data;
  Area band = self->area;

  if (pick.kind == PICK_BUS && pick.piece > 0)
    return;
  if (pick.kind == PICK_BUS)
    area = bus_area (&g_array_index (self->editor->sheet->buses, Bus, pick.owner));
  if (pick.kind == PICK_PART || pick.kind == PICK_NOTE
        ? area_meets (area, band)
        : area.left >= band.left && area.right <= band.right && area.top >= band.top && area.bottom <= band.bottom)
    choose (self, pick);
}

static void
choose_any (Pick pick, G_GNUC_UNUSED Area area, void *data)
{
  choose (data, pick);
}

void
editor_select_area (Editor *self, Area area, SelectMode mode)
{
  Choosing choosing = begin_choosing (self, mode);

  choosing.area = area;
  visit_all (self->sheet, choose_in_area, &choosing);
  end_choosing (&choosing);
}

void
editor_select_net (Editor *self, int net)
{
  Choosing choosing = begin_choosing (self, SELECT_ONLY);

  if (net >= 0 && net < (int) self->sheet->n_routes)
    visit_route (&self->sheet->routes[net], choose_any, &choosing);
  end_choosing (&choosing);
}

void
editor_select_all (Editor *self)
{
  Choosing choosing = begin_choosing (self, SELECT_ONLY);

  visit_all (self->sheet, choose_any, &choosing);
  end_choosing (&choosing);
}

static Area
pick_bounds (const Sheet *sheet, Pick pick)
{
  switch (pick.kind) {
  case PICK_PART:
  case PICK_PIN:
    return sheet->symbols[pick.owner].bounds;
  case PICK_WIRE:
    return segment_area (g_array_index (sheet->routes[pick.owner].wires, Segment, pick.piece));
  case PICK_LABEL: {
    const NetLabel *label = &g_array_index (sheet->routes[pick.owner].labels, NetLabel, pick.piece);
    return area_union (label->area, area_at (label->at));
  }
  case PICK_BUS:
    return segment_area (g_array_index (g_array_index (sheet->buses, Bus, pick.owner).wires, Segment, pick.piece));
  case PICK_NOTE:
    return area_union (g_array_index (sheet->notes, Note, pick.owner).area,
                       area_at (g_array_index (sheet->notes, Note, pick.owner).at));
  case PICK_NOTHING:
    break;
  }
  return AREA_NONE;
}

Area
editor_selection_bounds (const Editor *self)
{
  Area area = AREA_NONE;

  for (guint i = 0; i < self->selection->len; i++)
    area = area_union (area, pick_bounds (self->sheet, g_array_index (self->selection, Pick, i)));
  return area;
}

Marks
marks_new (void)
{
  return (Marks){ g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL), route_plan_new (),
                  g_array_new (false, false, sizeof (guint)), g_array_new (false, false, sizeof (guint)) };
}

void
marks_clear (Marks *self)
{
  g_hash_table_unref (self->parts);
  route_plan_clear (&self->wiring);
  g_array_unref (self->buses);
  g_array_unref (self->notes);
}

Marks
editor_mark_selection (const Editor *self, Placement motion)
{
  const Sheet *sheet = self->sheet;
  Marks marks = marks_new ();

  for (guint i = 0; i < self->selection->len; i++) {
    Pick pick = g_array_index (self->selection, Pick, i);

    if (pick.kind == PICK_PART)
      g_hash_table_add (marks.parts, g_strdup (sheet->symbols[pick.owner].config->id));
    else if (pick.kind == PICK_WIRE || pick.kind == PICK_LABEL)
      plan_add_pick (&marks.wiring, sheet, pick, motion);
    else if (pick.kind == PICK_BUS && pick.piece == 0)
      g_array_append_val (marks.buses, g_array_index (sheet->buses, Bus, pick.owner).entry);
    else if (pick.kind == PICK_NOTE)
      g_array_append_val (marks.notes, pick.owner);
  }
  return marks;
}

void
plan_add_pick (RoutePlan *plan, const Sheet *sheet, Pick pick, Placement motion)
{
  const Route *route = &sheet->routes[pick.owner];

  if (pick.kind == PICK_WIRE) {
    Segment wire = placement_segment (motion, g_array_index (route->wires, Segment, pick.piece));
    g_array_append_val (plan->wires, wire);
  } else {
    GridPoint at = placement_point (motion, g_array_index (route->labels, NetLabel, pick.piece).at);
    g_array_append_val (plan->labels, at);
  }
}

static bool
lists_index (const GArray *indexes, guint index)
{
  for (guint i = 0; i < indexes->len; i++)
    if (g_array_index (indexes, guint, i) == index)
      return true;
  return false;
}

typedef struct {
  Editor *editor;
  const Marks *marks;
  Web *wiring;
} Finding;

static bool
is_marked (const Finding *self, Pick pick)
{
  const Sheet *sheet = self->editor->sheet;

  if (pick.kind == PICK_PART)
    return g_hash_table_contains (self->marks->parts, sheet->symbols[pick.owner].config->id);
  if (pick.kind == PICK_BUS)
    return lists_index (self->marks->buses, g_array_index (sheet->buses, Bus, pick.owner).entry);
  if (pick.kind == PICK_NOTE)
    return lists_index (self->marks->notes, (guint) pick.owner);
  if (pick.kind == PICK_LABEL) {
    const Knot *knot =
      web_find (self->wiring, g_array_index (sheet->routes[pick.owner].labels, NetLabel, pick.piece).at);
    return knot != NULL && knot->labelled;
  }

  Segment wire = g_array_index (sheet->routes[pick.owner].wires, Segment, pick.piece);
  Heading heading = segment_heading (wire);
  const Knot *middle = web_find (self->wiring, point_step (wire.from, heading, segment_length (wire) / 2));
  return middle != NULL && (middle->arms & ARM (heading));
}

static void
add_if_marked (Pick pick, G_GNUC_UNUSED Area area, void *data)
{
  if (is_marked (data, pick))
    add_pick (((Finding *) data)->editor, pick);
}

void
editor_select_marks (Editor *self, const Marks *marks)
{
  g_autoptr (Web) wiring = web_new_from_plan (&marks->wiring);

  clear_selection (self);
  visit_all (self->sheet, add_if_marked, &(Finding){ self, marks, wiring });
}
