#include "paint/sheet/sheet-drag.h"

#include "paint/sheet/sheet-route.h"

static void
choose_pins (Chosen *self, const Symbol *symbol)
{
  for (SymbolPin *pin = symbol->pins; pin < symbol->pins + symbol->config->n_pins; pin++)
    if (pin->drawn && pin->net >= 0) {
      g_hash_table_add (self->pins, pin);
      self->nets[pin->net] = true;
    }
}

Chosen
chosen_new (const Editor *editor)
{
  const Sheet *sheet = editor_sheet (editor);
  const GArray *selection = editor_selection (editor);
  Chosen self = { editor, g_hash_table_new (NULL, NULL), g_new0 (bool, sheet->n_routes) };

  for (guint i = 0; i < selection->len; i++) {
    const Pick *pick = &g_array_index (selection, Pick, i);
    if (pick->kind == PICK_PART)
      choose_pins (&self, &sheet->symbols[pick->owner]);
    else if (pick->kind == PICK_WIRE || pick->kind == PICK_LABEL)
      self.nets[pick->owner] = true;
  }
  return self;
}

void
chosen_clear (Chosen *self)
{
  g_hash_table_unref (self->pins);
  g_free (self->nets);
}

bool
chosen_has (const Chosen *self, PickKind kind, guint owner, guint piece)
{
  return editor_is_selected (self->editor, (Pick){ kind, (int) owner, (int) piece });
}

/* The points of the route that go with the selection. A label on a stub goes with its pin. */
static GHashTable *
find_moving_points (const Route *route, const Chosen *chosen)
{
  GHashTable *moving = point_table_new (NULL);
  g_autoptr (GHashTable) labelled = point_table_new (NULL);

  for (guint i = 0; i < route->pins->len; i++)
    if (g_hash_table_contains (chosen->pins, route->pins->pdata[i]))
      g_hash_table_add (moving, &((SymbolPin *) route->pins->pdata[i])->tip);
  for (guint i = 0; i < route->labels->len; i++) {
    NetLabel *label = &g_array_index (route->labels, NetLabel, i);
    if (chosen_has (chosen, PICK_LABEL, route->net, i))
      g_hash_table_add (moving, &label->at);
    else if (label->kind != LABEL_ALONG && label->kind != LABEL_ENTRY)
      g_hash_table_add (labelled, &label->at);
  }
  for (guint i = 0; i < route->wires->len; i++) {
    Segment *wire = &g_array_index (route->wires, Segment, i);
    if (chosen_has (chosen, PICK_WIRE, route->net, i)
        || (g_hash_table_contains (moving, &wire->from) && g_hash_table_contains (labelled, &wire->to))
        || (g_hash_table_contains (moving, &wire->to) && g_hash_table_contains (labelled, &wire->from))) {
      g_hash_table_add (moving, &wire->from);
      g_hash_table_add (moving, &wire->to);
    }
  }
  return moving;
}

static GridPoint
moved (GHashTable *moving, GridPoint point, GridPoint offset)
{
  return g_hash_table_contains (moving, &point) ? (GridPoint){ point.x + offset.x, point.y + offset.y } : point;
}

/* It leaves both ends the way that it ran, with a jog in the middle. */
static void
add_stretched (const SheetPen *pen, GridPoint from, GridPoint to, bool upright)
{
  GridPoint middle = { (from.x + to.x) / 2, (from.y + to.y) / 2 };
  GridPoint first = upright ? (GridPoint){ from.x, middle.y } : (GridPoint){ middle.x, from.y };
  GridPoint second = upright ? (GridPoint){ to.x, middle.y } : (GridPoint){ middle.x, to.y };

  sheet_pen_add_bar (pen, segment_area ((Segment){ from, first }), 0);
  sheet_pen_add_bar (pen, segment_area ((Segment){ first, second }), 0);
  sheet_pen_add_bar (pen, segment_area ((Segment){ second, to }), 0);
}

static bool
all_pins_move (const Route *route, const Chosen *chosen)
{
  for (guint i = 0; i < route->pins->len; i++)
    if (!g_hash_table_contains (chosen->pins, route->pins->pdata[i]))
      return false;
  return route->pins->len > 0;
}

void
sheet_drag_paint_route (const SheetPen *pen, const Route *route, const Chosen *chosen, GridPoint offset)
{
  SheetPen shifted = sheet_pen_shift (pen, offset);
  Colour colour = pen->palette->accent;

  if (all_pins_move (route, chosen)) {
    sheet_route_paint (&shifted, route, colour);
    return;
  }

  g_autoptr (GHashTable) moving = find_moving_points (route, chosen);
  for (guint i = 0; i < route->wires->len; i++) {
    Segment wire = g_array_index (route->wires, Segment, i);
    add_stretched (pen, moved (moving, wire.from, offset), moved (moving, wire.to, offset),
                   heading_is_upright (segment_heading (wire)));
  }
  for (guint i = 0; i < route->pins->len; i++) {
    const SymbolPin *pin = route->pins->pdata[i];
    if (!g_hash_table_contains (chosen->pins, pin))
      add_stretched (pen, pin->tip, moved (moving, pin->tip, offset), heading_is_upright (pin->facing));
  }
  sheet_pen_fill (pen, colour);
  for (guint i = 0; i < route->labels->len; i++) {
    const NetLabel *label = &g_array_index (route->labels, NetLabel, i);
    sheet_label_paint (g_hash_table_contains (moving, &label->at) ? &shifted : pen, label, colour);
  }
}
