/* New wires, buses and labels. */
#include "base/i18n.h"
#include "schematic/drawing/drawing-keys.h"
#include "schematic/edit/editor-private.h"

#define LONGEST_LINE 10000

/* Gives Segments, end to end; there may be none. */
static GArray *
read_corners (const GArray *corners, GError **error)
{
  g_autoptr (GArray) wires = g_array_new (false, false, sizeof (Segment));
  int length = 0;

  for (guint i = 1; i < corners->len; i++) {
    Segment wire = { g_array_index (corners, GridPoint, i - 1), g_array_index (corners, GridPoint, i) };

    if (!check_on_sheet (segment_area (wire), error))
      return NULL;
    length += segment_length (wire);
    if ((wire.from.x != wire.to.x && wire.from.y != wire.to.y) || length > LONGEST_LINE) {
      g_set_error (error, PLATTER_ERROR, ERROR_BAD_VALUE,
                   _ ("A line must run level or upright, for at most %d steps. Use labels to go further."),
                   LONGEST_LINE);
      return NULL;
    }
    if (segment_length (wire) > 0)
      g_array_append_val (wires, wire);
  }
  return g_steal_pointer (&wires);
}

static bool
check_contact (Contact contact, GError **error)
{
  return !contact.blocked
         || FAIL (
           error, ERROR_CIRCUIT,
           _ ("That is on a symbol, or where two lines cross. Choose a pin’s tip, a wire or a clear place."));
}

/* On its way, a wire may touch only the nets at its ends. */
static bool
check_way (const Sheet *sheet, const Web *web, const GridPoint ends[2], const Contact contacts[2], GError **error)
{
  g_autoptr (GPtrArray) knots = web_list (web);

  for (guint i = 0; i < knots->len; i++) {
    const Knot *knot = knots->pdata[i];
    const Cell *cell = occupancy_at (sheet->occupancy, knot->at);
    bool is_end = point_equal (knot->at, ends[0]) || point_equal (knot->at, ends[1]);

    for (Heading heading = 0; heading < N_HEADINGS; heading++) {
      bool clear = cell_lets_pass (cell, contacts[0].net, heading)
                   || cell_lets_pass (cell, contacts[1].net, heading)
                   || (is_end && cell->owners[0] == OWNER_OPEN_PIN);
      if ((knot->arms & ARM (heading)) && !clear)
        return FAIL (error, ERROR_CIRCUIT,
                     _ ("The wire would touch a symbol, a pin or another line on its way. Lead it round."));
    }
  }
  return true;
}

bool
editor_add_wire (Editor *self, const GArray *corners, GError **error)
{
  g_autoptr (GArray) wires = read_corners (corners, error);
  if (wires == NULL || wires->len == 0)
    return wires != NULL;

  GridPoint ends[] = { g_array_index (wires, Segment, 0).from, g_array_index (wires, Segment, wires->len - 1).to };
  Contact contacts[] = { sheet_contact_at (self->sheet, ends[0]), sheet_contact_at (self->sheet, ends[1]) };
  g_autoptr (Web) web = web_new ();
  for (guint i = 0; i < wires->len; i++)
    web_add_wire (web, g_array_index (wires, Segment, i));
  if (!check_contact (contacts[0], error) || !check_contact (contacts[1], error)
      || !check_way (self->sheet, web, ends, contacts, error))
    return false;

  g_autoptr (Draft) draft = editor_begin (self);
  int net = MAX (contacts[0].net, contacts[1].net);
  if (!draft_join_contact (draft, &net, contacts[0], error)
      || (!point_equal (ends[0], ends[1]) && !draft_join_contact (draft, &net, contacts[1], error)))
    return false;

  for (size_t i = 0; i < G_N_ELEMENTS (ends); i++)
    web_touch (web, ends[i])->labelled = contacts[i].bus;
  web_write (web, &draft_touch_net (draft, net >= 0 ? net : draft_add_net (draft, NULL))->plan);
  return editor_commit (self, draft, NULL, error);
}

/* A loose end that a new bus is drawn over enters it. */
static void
add_entries (Draft *draft, Segment bus_wire)
{
  Heading along = segment_heading (bus_wire);

  for (int step = 0; step <= segment_length (bus_wire); step++) {
    GridPoint at = point_step (bus_wire.from, along, step);
    int net = sheet_contact_at (draft->sheet, at).net;
    if (net < 0)
      continue;

    g_autoptr (Web) web = web_new_from_plan (&g_array_index (draft->nets, DraftNet, net).plan);
    guint arms = web_touch (web, at)->arms;
    if (arms == ARM (heading_turn (along, 1)) || arms == ARM (heading_turn (along, 3)))
      g_array_append_val (draft_touch_net (draft, net)->plan.labels, at);
  }
}

bool
editor_add_bus (Editor *self, const GArray *corners, GError **error)
{
  g_autoptr (GArray) wires = read_corners (corners, error);
  if (wires == NULL || wires->len == 0)
    return wires != NULL;

  g_autoptr (Draft) draft = editor_begin (self);
  drawing_keys_write_bus (draft->document->other, NEW_ENTRY, wires);
  draft->n_buses++;
  for (guint i = 0; i < wires->len; i++)
    add_entries (draft, g_array_index (wires, Segment, i));
  return editor_commit (self, draft, NULL, error);
}

/* The net whose label is at the point, even at a bus's entry; or -1. */
static int
net_labelled_at (const Sheet *sheet, GridPoint at)
{
  for (guint net = 0; net < sheet->n_routes; net++)
    for (guint i = 0; i < sheet->routes[net].labels->len; i++)
      if (point_equal (g_array_index (sheet->routes[net].labels, NetLabel, i).at, at))
        return (int) net;
  return -1;
}

/* The name that was typed wins, even over one that draft_join_nets() would rather keep. */
static bool
name_net (Draft *draft, int *net, const char *name, GError **error)
{
  int namesake = draft_find_net (draft, name);
  const char *old = *net >= 0 ? draft_doc_net (draft, *net)->name : "";

  if (net_is_supply (old, NULL) && !net_names_match (old, name))
    return FAIL (error, ERROR_CIRCUIT,
                 _ ("This is the supply %s. Delete its symbol here before giving it another name."), old);
  if (namesake >= 0 && !draft_join_nets (draft, net, namesake, error))
    return false;
  if (*net < 0)
    *net = draft_add_net (draft, NULL);
  if (!net_names_match (name, draft_doc_net (draft, *net)->name))
    draft_rename_net (draft, *net, name);
  return true;
}

bool
editor_add_label (Editor *self, GridPoint at, const char *name, GError **error)
{
  g_autofree char *tidy = tidy_name (name, error);
  if (tidy == NULL || !check_on_sheet (area_at (at), error))
    return false;

  g_autoptr (Draft) draft = editor_begin (self);
  Contact contact = sheet_contact_at (self->sheet, at);
  int net = net_labelled_at (self->sheet, at);
  if (net < 0 && contact.bus)
    return FAIL (error, ERROR_CIRCUIT, _ ("A bus has no name of its own. Label the wires that enter it."));
  if (net < 0 && (!check_contact (contact, error) || !draft_join_contact (draft, &net, contact, error)))
    return false;
  if (!name_net (draft, &net, tidy, error))
    return false;

  g_array_append_val (draft_touch_net (draft, net)->plan.labels, at);
  return editor_commit (self, draft, NULL, error);
}
