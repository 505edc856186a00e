#include "schematic/drawing/sheet.h"

#include "base/i18n.h"
#include "base/names.h"
#include "schematic/drawing/arrange.h"
#include "schematic/drawing/drawing-keys.h"
#include "schematic/drawing/router.h"

/* The most stored wire that is believed, in steps. */
#define WIRE_ALLOWANCE 500000
#define WIRE_ALLOWANCE_PER_PART 50

/* Below what the file places, before what it does not. */
#define SECTION_GAP 4

static void
clear_bus (void *bus)
{
  g_array_unref (((Bus *) bus)->wires);
}

static void
clear_note (void *note)
{
  g_clear_pointer (&((Note *) note)->letterings, g_array_unref);
}

static Sheet *
sheet_new_blank (Netlist *netlist)
{
  Sheet *self = g_new0 (Sheet, 1);

  self->netlist = netlist_ref (netlist);
  self->n_symbols = netlist->parts->len;
  self->symbols = g_new (Symbol, self->n_symbols);
  self->n_routes = netlist->nets->len;
  self->routes = g_new (Route, self->n_routes);
  self->buses = g_array_new (false, false, sizeof (Bus));
  self->notes = g_array_new (false, true, sizeof (Note));
  self->occupancy = occupancy_new ();
  self->bounds = AREA_NONE;
  g_array_set_clear_func (self->buses, clear_bus);
  g_array_set_clear_func (self->notes, clear_note);

  for (guint i = 0; i < self->n_symbols; i++)
    symbol_init (&self->symbols[i], netlist->parts->pdata[i]);
  for (guint i = 0; i < self->n_routes; i++) {
    const NetSpec *net = netlist->nets->pdata[i];

    route_init (&self->routes[i], (int) i, net->name);
    for (guint j = 0; j < net->pins->len; j++) {
      PinRef ref = g_array_index (net->pins, PinRef, j);
      self->symbols[ref.part].pins[ref.pin].net = (int) i;
    }
  }
  return self;
}

void
sheet_free (Sheet *self)
{
  for (guint i = 0; i < self->n_symbols; i++)
    symbol_clear (&self->symbols[i]);
  for (guint i = 0; i < self->n_routes; i++)
    route_clear (&self->routes[i]);
  g_free (self->symbols);
  g_free (self->routes);
  g_array_unref (self->buses);
  g_array_unref (self->notes);
  occupancy_free (self->occupancy);
  netlist_unref (self->netlist);
  g_free (self);
}

static GridPoint
corner_below (const Sheet *self, int gap)
{
  if (area_is_none (self->bounds))
    return (GridPoint){ 0, 0 };
  return (GridPoint){ (int) ceil (self->bounds.left), (int) ceil (self->bounds.bottom) + gap };
}

/* Adds the notes that the file places, or those that it does not. */
static void
add_notes (Sheet *self, const GArray *plans, bool placed, Occupancy *occupancy)
{
  for (guint i = 0; i < plans->len; i++) {
    const NotePlan *plan = &g_array_index (plans, NotePlan, i);
    if (plan->placed != placed)
      continue;

    GridPoint at = placed ? plan->at : corner_below (self, 1);
    Note note = { at, placed, lettering_array_new () };
    double y = at.y;
    if (plan->title != NULL)
      y = lettering_wrap (note.letterings, plan->title, LETTERING_HEADING, at.x, y, plan->width);
    if (plan->text != NULL)
      lettering_wrap (note.letterings, plan->text, LETTERING_NOTE, at.x, y, plan->width);
    note.area = lettering_array_area (note.letterings);
    g_array_index (self->notes, Note, i) = note;
    self->bounds = area_union (self->bounds, note.area);
    if (placed)
      occupancy_add_letterings (occupancy, note.letterings);
  }
}

static bool
add_symbol (Sheet *self, const Symbol *symbol, Occupancy *occupancy)
{
  if (!occupancy_add_symbol (occupancy, symbol))
    return false;
  self->bounds = area_union (self->bounds, symbol->bounds);
  return true;
}

/* A part that would hide another, or seem joined to it, loses its place. */
static bool
place_parts (Sheet *self, const Document *document, Occupancy *occupancy, GError **error)
{
  g_autofree bool *loose = g_new0 (bool, self->n_symbols);

  for (guint i = 0; i < self->n_symbols; i++) {
    const DocPart *part = document->parts->pdata[i];
    Symbol *symbol = &self->symbols[i];
    bool placed;

    if (!drawing_keys_read_part (part->other, symbol, &placed, error)) {
      g_autofree char *id = names_excerpt (part->id);
      return FAIL_IN (error, _ ("part %s"), id);
    }
    if (placed)
      symbol_place (symbol, symbol->placement);
    loose[i] = !placed || !add_symbol (self, symbol, occupancy);
    symbol->as_stored = !loose[i];
  }

  arrange_parts (self, loose, corner_below (self, SECTION_GAP));
  for (guint i = 0; i < self->n_symbols; i++)
    if (loose[i] && !add_symbol (self, &self->symbols[i], occupancy))
      g_warn_if_reached ();
  return true;
}

static bool
bus_fits (const Bus *bus, Occupancy *occupancy)
{
  for (guint i = 0; i < bus->wires->len; i++) {
    Segment wire = g_array_index (bus->wires, Segment, i);
    Heading heading = segment_heading (wire);

    for (int step = 0; step <= segment_length (wire); step++)
      if (!cell_lets_stop (occupancy_at (occupancy, point_step (wire.from, heading, step)), OWNER_BUS))
        return false;
  }
  return true;
}

static void
add_buses (Sheet *self, const Document *document, Occupancy *occupancy, int *length_left)
{
  drawing_keys_read_buses (document->other, self->buses, length_left);
  for (guint b = self->buses->len; b-- > 0;) {
    const Bus *bus = &g_array_index (self->buses, Bus, b);

    if (!bus_fits (bus, occupancy)) {
      g_array_remove_index (self->buses, b);
      continue;
    }
    for (guint i = 0; i < bus->wires->len; i++) {
      occupancy_add_wire (occupancy, g_array_index (bus->wires, Segment, i), OWNER_BUS);
      self->bounds = area_union (self->bounds, segment_area (g_array_index (bus->wires, Segment, i)));
    }
  }
}

static void
find_drawn_pins (Sheet *self, Route *route)
{
  const NetSpec *net = self->netlist->nets->pdata[route->net];

  for (guint i = 0; i < net->pins->len; i++) {
    PinRef ref = g_array_index (net->pins, PinRef, i);
    SymbolPin *pin = &self->symbols[ref.part].pins[ref.pin];
    if (pin->drawn)
      g_ptr_array_add (route->pins, pin);
  }
}

static void
draw_nets (Sheet *self, const Document *document, int length_left)
{
  for (guint i = 0; i < self->n_routes; i++) {
    const DocNet *net = document->nets->pdata[i];
    Route *route = &self->routes[i];
    g_auto (RoutePlan) plan = route_plan_new ();

    /* Pins that touch need no wire, but a lone pin needs a label. */
    route->as_stored = drawing_keys_read_route (net->other, &plan, &length_left)
                       && (route->pins->len != 1 || plan.wires->len + plan.labels->len > 0)
                       && route_adopt (route, &plan, self->buses, self->occupancy);
  }
  router_complete (self, self->occupancy);
  for (guint i = 0; i < self->n_routes; i++)
    self->bounds = area_union (self->bounds, self->routes[i].bounds);
}

static bool
draw (Sheet *self, const Document *document, bool wired, GError **error)
{
  g_autoptr (GArray) notes = drawing_keys_read_notes (document->other, error);
  int length_left = WIRE_ALLOWANCE + WIRE_ALLOWANCE_PER_PART * (int) self->n_symbols;

  if (notes == NULL)
    return false;
  g_array_set_size (self->notes, notes->len);
  add_notes (self, notes, true, self->occupancy);
  if (!place_parts (self, document, self->occupancy, error))
    return false;
  add_buses (self, document, self->occupancy, &length_left);
  for (guint i = 0; i < self->n_routes; i++)
    find_drawn_pins (self, &self->routes[i]);
  if (wired)
    draw_nets (self, document, length_left);
  add_notes (self, notes, false, self->occupancy);
  return true;
}

static Sheet *
sheet_new_drawn (const Document *document, Netlist *netlist, bool wired, GError **error)
{
  g_return_val_if_fail (document->parts->len == netlist->parts->len, NULL);
  g_return_val_if_fail (document->nets->len == netlist->nets->len, NULL);

  g_autoptr (Sheet) self = sheet_new_blank (netlist);
  if (!draw (self, document, wired, error)) {
    error_add_place (error, "%s", document->name);
    return NULL;
  }
  return g_steal_pointer (&self);
}

Sheet *
sheet_new (const Document *document, Netlist *netlist, GError **error)
{
  return sheet_new_drawn (document, netlist, true, error);
}

Sheet *
sheet_new_unwired (const Document *document, Netlist *netlist, GError **error)
{
  return sheet_new_drawn (document, netlist, false, error);
}

bool
sheet_is_as_stored (const Sheet *self)
{
  bool as_stored = true;

  for (guint i = 0; i < self->n_symbols; i++)
    as_stored &= self->symbols[i].as_stored;
  for (guint i = 0; i < self->n_routes; i++)
    as_stored &= self->routes[i].as_stored;
  for (guint i = 0; i < self->notes->len; i++)
    as_stored &= g_array_index (self->notes, Note, i).as_stored;
  return as_stored;
}

void
sheet_store (const Sheet *self, Document *document)
{
  for (guint i = 0; i < self->n_symbols; i++)
    if (!self->symbols[i].as_stored)
      drawing_keys_write_part (&((DocPart *) document->parts->pdata[i])->other, self->symbols[i].placement,
                               self->symbols[i].caption_side);
  for (guint i = 0; i < self->n_routes; i++)
    if (!self->routes[i].as_stored) {
      g_auto (RoutePlan) plan = route_plan_new ();

      route_plan_add (&plan, &self->routes[i], (Placement){ 0 });
      drawing_keys_write_route (&((DocNet *) document->nets->pdata[i])->other, &plan);
    }
  for (guint i = 0; i < self->notes->len; i++)
    if (!g_array_index (self->notes, Note, i).as_stored)
      drawing_keys_write_point (drawing_keys_open_note (document->other, i),
                                g_array_index (self->notes, Note, i).at);
}

const Netlist *
sheet_netlist (const Sheet *self)
{
  return self->netlist;
}

Area
sheet_bounds (const Sheet *self)
{
  return area_is_none (self->bounds) ? (Area){ 0 } : self->bounds;
}

Area
sheet_item_bounds (const Sheet *self, SheetItem item)
{
  if (item.part >= 0)
    return self->symbols[item.part].bounds;
  if (item.net >= 0 && !area_is_none (self->routes[item.net].bounds))
    return self->routes[item.net].bounds;
  return sheet_bounds (self);
}
