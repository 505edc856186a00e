#include "paint/sheet/sheet-route.h"

#include "paint/sheet/sheet-text.h"

/* With fewer pixels to a step, dots and supply symbols are only clutter. */
#define LEAST_SCALE_FOR_MARKS 2.5

#define JUNCTION_RADIUS 0.22
#define GROUND_BARS 3

/* A wire stops short of a bus, and its entry slants in from there. */
static Area
wire_area (const Route *route, Segment wire, bool has_entries)
{
  Heading heading = segment_heading (wire);
  double start = 0, end = segment_length (wire);

  for (guint i = 0; has_entries && i < route->labels->len; i++) {
    const NetLabel *label = &g_array_index (route->labels, NetLabel, i);
    if (label->kind == LABEL_ENTRY && point_equal (label->at, wire.from))
      start = ENTRY_SLANT;
    if (label->kind == LABEL_ENTRY && point_equal (label->at, wire.to))
      end -= ENTRY_SLANT;
  }
  return area_ahead (wire.from, heading, start, end, 0);
}

static void
add_wires (const SheetPen *pen, const Route *route, double extra)
{
  bool has_entries = false;

  for (guint i = 0; i < route->labels->len; i++)
    has_entries |= g_array_index (route->labels, NetLabel, i).kind == LABEL_ENTRY;
  for (guint i = 0; i < route->wires->len; i++)
    sheet_pen_add_bar (pen, wire_area (route, g_array_index (route->wires, Segment, i), has_entries), extra);
}

static void
paint_supply (const SheetPen *pen, const NetLabel *label, Colour colour)
{
  int n_bars = label->kind == LABEL_GROUND ? GROUND_BARS : 1;
  /* Whole pixels, so that the bars are evenly spaced and centred. */
  double pitch = fmax (2, round (pen->scale * GROUND_DEPTH / (GROUND_BARS - 1))) / pen->scale;

  sheet_pen_add_bar (pen, area_ahead (label->at, label->heading, 0, SUPPLY_STEM, 0), 0);
  for (int i = 0; i < n_bars; i++) {
    double ahead = SUPPLY_STEM + i * pitch;
    double half_width = round (pen->scale * SUPPLY_HALF_WIDTH * (1 - 0.38 * i)) / pen->scale;
    sheet_pen_add_bar (pen, area_ahead (label->at, label->heading, ahead, ahead, half_width), 0);
  }
  sheet_pen_fill (pen, colour);
}

static void
paint_entry (const SheetPen *pen, const NetLabel *label, Colour colour)
{
  Area from = area_ahead (label->at, label->heading, -ENTRY_SLANT, -ENTRY_SLANT, 0);
  Area to = area_ahead (label->at, label->slant, ENTRY_SLANT, ENTRY_SLANT, 0);

  cairo_move_to (pen->cr, sheet_pen_x (pen, from.left), sheet_pen_y (pen, from.top));
  cairo_line_to (pen->cr, sheet_pen_x (pen, to.left), sheet_pen_y (pen, to.top));
  sheet_pen_stroke (pen, colour);
}

void
sheet_label_paint (const SheetPen *pen, const NetLabel *label, Colour colour)
{
  if (pen->scale < LEAST_SCALE_FOR_MARKS || !area_meets (label->area, pen->visible))
    return;
  if (label->kind == LABEL_SUPPLY || label->kind == LABEL_GROUND)
    paint_supply (pen, label, colour);
  else if (label->kind == LABEL_ENTRY)
    paint_entry (pen, label, colour);
  sheet_text_paint (pen, &label->lettering, colour);
}

void
sheet_route_paint (const SheetPen *pen, const Route *route, Colour colour)
{
  if (!area_meets (route->bounds, pen->visible))
    return;
  add_wires (pen, route, 0);
  sheet_pen_fill (pen, colour);
  if (pen->scale < LEAST_SCALE_FOR_MARKS)
    return;

  for (guint i = 0; i < route->junctions->len; i++) {
    GridPoint at = g_array_index (route->junctions, GridPoint, i);
    if (area_meets (area_at (at), pen->visible)) {
      cairo_arc (pen->cr, sheet_pen_x (pen, at.x), sheet_pen_y (pen, at.y),
                 JUNCTION_RADIUS * pen->scale + pen->line_width / 2, 0, 2 * G_PI);
      sheet_pen_fill (pen, colour);
    }
  }
  for (guint i = 0; i < route->labels->len; i++)
    sheet_label_paint (pen, &g_array_index (route->labels, NetLabel, i), colour);
}

/* The wires are much the colour of the accent, so a lit net gets a glow. */
void
sheet_route_paint_glow (const SheetPen *pen, const Route *route)
{
  double extra = sheet_pen_glow (pen);

  add_wires (pen, route, extra);
  for (guint i = 0; i < route->pins->len; i++)
    sheet_pen_add_bar (pen, symbol_pin_lead (route->pins->pdata[i]), extra);
  for (guint i = 0; i < route->labels->len; i++)
    sheet_pen_add_bar (pen, g_array_index (route->labels, NetLabel, i).area, 1);
  sheet_pen_fill (pen, colour_fade (pen->palette->accent, 0.35));
}

void
sheet_bus_paint (const SheetPen *pen, const Bus *bus)
{
  for (guint i = 0; i < bus->wires->len; i++)
    sheet_pen_add_bar (pen, segment_area (g_array_index (bus->wires, Segment, i)), pen->line_width);
  sheet_pen_fill (pen, pen->palette->wire);
}
