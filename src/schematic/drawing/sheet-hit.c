/* What is under a point. A glance at each item's bounds is quick enough for the largest sheet. */
#include "schematic/drawing/sheet.h"

typedef struct {
  double x, y;
  double distance; /* of the nearest so far */
  SheetItem item;
} Hit;

static bool
is_in_reach (const Hit *self, Area area)
{
  return area_distance (area, self->x, self->y) <= self->distance;
}

/* Of two that are equally near, the later wins. */
static void
consider (Hit *self, Area area, SheetItem item)
{
  if (is_in_reach (self, area)) {
    self->distance = area_distance (area, self->x, self->y);
    self->item = item;
  }
}

static void
consider_route (Hit *self, const Route *route)
{
  SheetItem item = { -1, -1, route->net };

  for (guint i = 0; i < route->wires->len; i++)
    consider (self, segment_area (g_array_index (route->wires, Segment, i)), item);
  for (guint i = 0; i < route->labels->len; i++)
    consider (self, g_array_index (route->labels, NetLabel, i).area, item);
}

static void
consider_symbol (Hit *self, const Symbol *symbol, int part)
{
  SheetItem item = { part, -1, -1 };

  consider (self, symbol->body, item);
  for (guint i = 0; i < symbol->letterings->len; i++) {
    const Lettering *lettering = &g_array_index (symbol->letterings, Lettering, i);
    if (lettering->style != LETTERING_NUMBER)
      consider (self, lettering->area, item);
  }
  for (size_t i = 0; i < symbol->config->n_pins; i++)
    if (symbol->pins[i].drawn)
      consider (self, symbol_pin_lead (&symbol->pins[i]), (SheetItem){ part, (int) i, symbol->pins[i].net });
}

SheetItem
sheet_item_at (const Sheet *self, double x, double y, double reach)
{
  Hit hit = { x, y, reach, SHEET_NOTHING };

  for (guint i = 0; i < self->n_routes; i++)
    if (is_in_reach (&hit, self->routes[i].bounds))
      consider_route (&hit, &self->routes[i]);
  for (guint i = 0; i < self->n_symbols; i++)
    if (is_in_reach (&hit, self->symbols[i].bounds))
      consider_symbol (&hit, &self->symbols[i], (int) i);
  return hit.item;
}
