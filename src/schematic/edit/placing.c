/* Fragments: copying them from the sheet, and putting them on it. */
#include "base/i18n.h"
#include "base/json-file.h"
#include "schematic/document-file.h"
#include "schematic/drawing/drawing-keys.h"
#include "schematic/edit/editor-private.h"
#include "schematic/resolve.h"

#include <string.h>

/* Between a duplicate and whatever is beside it. */
#define DUPLICATE_GAP 1

static Sheet *
draw (const Editor *self, const Document *document, GError **error)
{
  g_autoptr (Netlist) netlist = document_resolve_leniently (document, self->captures, NULL);

  return sheet_new (document, netlist, error);
}

static void
move_everything (Document *document, const Sheet *sheet, Placement motion)
{
  for (guint i = 0; i < sheet->n_symbols; i++)
    document_move_part (document, sheet, (int) i, motion);
  for (guint i = 0; i < sheet->n_routes; i++) {
    g_auto (RoutePlan) plan = route_plan_new ();

    route_plan_add (&plan, &sheet->routes[i], motion);
    drawing_keys_write_route (&((DocNet *) document->nets->pdata[i])->other, &plan);
  }
  for (guint i = 0; i < sheet->buses->len; i++)
    document_move_bus (document, &g_array_index (sheet->buses, Bus, i), motion);
  for (guint i = 0; i < sheet->notes->len; i++)
    document_move_note (document, sheet, (int) i, motion);
}

static Document *
fragment_moved (const Editor *self, const Document *fragment, Placement motion, GError **error)
{
  g_autoptr (Sheet) sheet = draw (self, fragment, error);

  motion.quarter_turns = (motion.quarter_turns % N_HEADINGS + N_HEADINGS) % N_HEADINGS;
  if (sheet == NULL || !check_on_sheet (placement_area (motion, sheet_bounds (sheet)), error))
    return NULL;

  Document *moved = document_copy (fragment);
  move_everything (moved, sheet, motion);
  return moved;
}

/* Gives the parts the ids that they will have on the sheet. */
static void
give_free_ids (const Editor *self, Document *fragment)
{
  g_autoptr (NamePool) pool = name_pool_new_for_parts (self->document);
  g_autoptr (GHashTable) new_ids = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < fragment->parts->len; i++) {
    DocPart *part = fragment->parts->pdata[i];
    g_autofree char *old = part->id;

    part->id = name_pool_take_id (pool, old);
    if (!g_hash_table_contains (new_ids, old))
      g_hash_table_insert (new_ids, g_strdup (old), part->id);
  }
  for (guint i = 0; i < fragment->nets->len; i++) {
    GPtrArray *pins = ((DocNet *) fragment->nets->pdata[i])->pins;

    for (guint j = pins->len; j-- > 0;) {
      g_autofree char *text = g_ptr_array_steal_index (pins, j);
      g_autofree char *old = g_strndup (text, strcspn (text, "."));
      const char *id = g_hash_table_lookup (new_ids, old);
      /* A pin of a part that the fragment lacks might be taken for one of the sheet's. */
      if (id != NULL)
        g_ptr_array_insert (pins, (int) j, g_strconcat (id, text + strlen (old), NULL));
    }
  }
}

static Document *
fragment_for_sheet (const Editor *self, const Document *fragment, Placement placement, GError **error)
{
  if (self->document->parts->len + fragment->parts->len > DOCUMENT_MOST_PARTS) {
    g_set_error (error, PLATTER_ERROR, ERROR_LIMIT,
                 _ ("A schematic can have at most %d parts. Put these in another."), DOCUMENT_MOST_PARTS);
    return NULL;
  }

  Document *moved = fragment_moved (self, fragment, placement, error);

  if (moved == NULL)
    return NULL;
  give_free_ids (self, moved);
  if (moved->folder != NULL)
    document_move (moved, self->document->folder != NULL ? self->document->folder : G_DIR_SEPARATOR_S);
  return moved;
}

Sheet *
editor_draw_fragment (const Editor *self, const Document *fragment, Placement placement, GError **error)
{
  placement.at = (GridPoint){ 0, 0 };

  g_autoptr (Document) moved = fragment_for_sheet (self, fragment, placement, error);
  return moved != NULL ? draw (self, moved, error) : NULL;
}

/* A fragment, in its place, that is being added to a draft. */
typedef struct {
  Draft *draft;
  Document *fragment;
  const Sheet *sheet; /* the fragment's */
  Marks *marks;
  int *nets;       /* the draft's, for each of the fragment's */
  GHashTable *met; /* the tips of the sheet's open pins that have been joined */
} Placing;

static void
add_parts (Placing *self)
{
  gsize count;
  g_autofree DocPart **parts = (DocPart **) g_ptr_array_steal (self->fragment->parts, &count);

  for (gsize i = 0; i < count; i++) {
    g_ptr_array_add (self->draft->document->parts, parts[i]);
    g_array_append_vals (self->draft->parts, &(DraftPart){ &self->sheet->symbols[i] }, 1);
    g_hash_table_add (self->marks->parts, g_strdup (parts[i]->id));
  }
}

static bool
add_net (Placing *self, guint index, GError **error)
{
  DocNet *source = self->fragment->nets->pdata[index];
  int supply = net_is_supply (source->name, NULL) ? draft_find_net (self->draft, source->name) : -1;
  int net = draft_add_net (self->draft, supply >= 0 ? NULL : source->name);
  DocNet *added = draft_doc_net (self->draft, net);

  for (guint i = 0; i < source->pins->len; i++)
    g_ptr_array_add (added->pins, g_strdup (source->pins->pdata[i]));
  added->other = g_steal_pointer (&source->other);
  route_plan_add (&draft_touch_net (self->draft, net)->plan, &self->sheet->routes[index], (Placement){ 0 });
  route_plan_add (&self->marks->wiring, &self->sheet->routes[index], (Placement){ 0 });
  self->nets[index] = net;
  return supply < 0 || draft_join_nets (self->draft, &self->nets[index], supply, error);
}

static void
add_buses_and_notes (Placing *self)
{
  JsonObject *keys = self->draft->document->other;

  for (guint i = 0; i < self->sheet->buses->len; i++) {
    drawing_keys_write_bus (keys, NEW_ENTRY, g_array_index (self->sheet->buses, Bus, i).wires);
    guint entry = json_array_get_length (json_object_get_array_member (keys, "buses")) - 1;
    g_array_append_val (self->marks->buses, entry);
    self->draft->n_buses++;
  }
  for (guint i = 0; i < self->sheet->notes->len; i++) {
    guint entry = self->draft->sheet->notes->len + i;

    json_file_add_members (drawing_keys_open_note (keys, NEW_ENTRY),
                           drawing_keys_open_note (self->fragment->other, i));
    g_array_append_val (self->marks->notes, entry);
  }
}

/* Whether a pin's tip, a label or a wire's loose end is at the point. */
static bool
has_end_at (const Route *route, GridPoint at)
{
  int n_wires = 0;
  bool found = false;

  for (guint i = 0; i < route->wires->len; i++) {
    Segment wire = g_array_index (route->wires, Segment, i);
    n_wires += point_equal (wire.from, at) || point_equal (wire.to, at) ? 1 : 2 * segment_holds (wire, at);
  }
  for (guint i = 0; i < route->pins->len; i++)
    found |= point_equal (((const SymbolPin *) route->pins->pdata[i])->tip, at);
  return found || n_wires <= 1;
}

/* What an end of the fragment's lands on, and is to be joined to. */
static Contact
landing_at (Placing *self, const GridPoint *at, bool anywhere)
{
  const Sheet *sheet = self->draft->sheet;
  Contact contact = sheet_contact_at (sheet, *at);

  if (contact.blocked || (contact.net >= 0 && !anywhere && !has_end_at (&sheet->routes[contact.net], *at))
      || (contact.part >= 0 && !g_hash_table_add (self->met, g_memdup2 (at, sizeof *at))))
    return (Contact){ -1, -1, -1 };
  return contact;
}

static bool
join_pins (Placing *self, guint part, GError **error)
{
  const Symbol *symbol = &self->sheet->symbols[part];

  for (size_t i = 0; i < symbol->config->n_pins; i++) {
    const SymbolPin *pin = &symbol->pins[i];
    Contact contact = pin->drawn ? landing_at (self, &pin->tip, false) : (Contact){ -1, -1, -1 };
    int net = pin->net >= 0 ? self->nets[pin->net] : -1;

    if (contact.net < 0 && contact.part < 0)
      continue;
    if (!draft_join_contact (self->draft, &net, contact, error)
        || (pin->net < 0
            && !draft_join_pin (self->draft, &net, (int) (self->draft->sheet->n_symbols + part), (int) i, error)))
      return false;
  }
  return true;
}

/* A label on its own joins a wire anywhere along it. */
static bool
join_loose_ends (Placing *self, guint net, GError **error)
{
  g_auto (RoutePlan) plan = route_plan_new ();

  route_plan_add (&plan, &self->sheet->routes[net], (Placement){ 0 });
  g_autoptr (Web) web = web_new_from_plan (&plan);
  g_autoptr (GPtrArray) knots = web_list (web);
  bool pinless = self->sheet->routes[net].pins->len == 0;
  for (guint i = 0; i < knots->len; i++) {
    const Knot *knot = knots->pdata[i];
    if (arms_count (knot->arms) <= 1
        && !draft_join_contact (self->draft, &self->nets[net],
                                landing_at (self, &knot->at, pinless && knot->arms == 0), error))
      return false;
  }
  return true;
}

static bool
add_fragment (Placing *self, GError **error)
{
  bool fine = true;

  add_parts (self);
  add_buses_and_notes (self);
  for (guint i = 0; fine && i < self->sheet->n_routes; i++)
    fine = add_net (self, i, error);
  for (guint i = 0; fine && i < self->sheet->n_symbols; i++)
    fine = join_pins (self, i, error);
  for (guint i = 0; fine && i < self->sheet->n_routes; i++)
    fine = join_loose_ends (self, i, error);
  return fine;
}

bool
editor_place (Editor *self, const Document *fragment, Placement placement, GError **error)
{
  g_autoptr (Document) moved = fragment_for_sheet (self, fragment, placement, error);
  g_autoptr (Sheet) sheet = moved != NULL ? draw (self, moved, error) : NULL;
  if (sheet == NULL)
    return false;

  g_autoptr (Draft) draft = editor_begin (self);
  g_auto (Marks) marks = marks_new ();
  g_autofree int *nets = g_new (int, sheet->n_routes + 1);
  g_autoptr (GHashTable) met = point_table_new (g_free);
  return add_fragment (&(Placing){ draft, moved, sheet, &marks, nets, met }, error)
         && editor_commit (self, draft, &marks, error);
}

static void
keep_only_drawing (Document *document)
{
  g_autoptr (GList) keys = json_object_get_members (document->other);

  g_clear_pointer (&document->title, g_free);
  g_clear_pointer (&document->description, g_free);
  g_clear_pointer (&document->duration, g_free);
  for (const GList *key = keys; key != NULL; key = key->next)
    if (!g_str_equal (key->data, "buses") && !g_str_equal (key->data, "notes"))
      json_object_remove_member (document->other, key->data);
}

/* Also gives the point that became its origin, and the area that it took on the sheet. */
static Document *
copy_selection (const Editor *self, GridPoint *middle, Area *area)
{
  if (self->selection->len == 0)
    return NULL;

  g_autoptr (Draft) draft = editor_begin (self);
  editor_remove_from_draft (self, draft, false);
  keep_only_drawing (draft->document);
  g_autoptr (Sheet) sheet = draft_settle (draft, self->captures, NULL);
  if (sheet == NULL || area_is_none (sheet->bounds))
    return NULL;

  *middle = sheet->n_symbols == 1 ? sheet->symbols[0].placement.at : area_middle (sheet->bounds);
  *area = sheet->bounds;
  move_everything (draft->document, sheet, (Placement){ { -middle->x, -middle->y } });
  return g_steal_pointer (&draft->document);
}

Document *
editor_copy (const Editor *self)
{
  Document *fragment = copy_selection (self, &(GridPoint){ 0 }, &(Area){ 0 });

  if (fragment != NULL && fragment->folder != NULL)
    document_move (fragment, G_DIR_SEPARATOR_S);
  return fragment;
}

/* The nearest place below the area, or to its right, where it would cover nothing. */
static GridPoint
find_clear_offset (const Sheet *sheet, Area area)
{
  Area room = area_grow (area, DUPLICATE_GAP);
  int width = (int) ceil (area.right - area.left) + DUPLICATE_GAP,
      height = (int) ceil (area.bottom - area.top) + DUPLICATE_GAP;
  int stride = 1 + MIN (width, height) / 8;

  for (int extra = 0;; extra += stride) {
    if (occupancy_is_blank (sheet->occupancy, area_shift (room, 0, height + extra)))
      return (GridPoint){ 0, height + extra };
    if (occupancy_is_blank (sheet->occupancy, area_shift (room, width + extra, 0)))
      return (GridPoint){ width + extra, 0 };
  }
}

bool
editor_duplicate (Editor *self, GError **error)
{
  enum { LARGEST_AREA = 20000000 };

  GridPoint middle;
  Area area;
  g_autoptr (Document) fragment = copy_selection (self, &middle, &area);
  if (fragment == NULL)
    return true;
  if ((area.right - area.left + 2) * (area.bottom - area.top + 2) > LARGEST_AREA)
    return FAIL (error, ERROR_LIMIT,
                 _ ("The selection is too widely spread to duplicate. Copy and paste it instead."));

  GridPoint offset = find_clear_offset (self->sheet, area);
  return editor_place (self, fragment, (Placement){ { middle.x + offset.x, middle.y + offset.y } }, error);
}
