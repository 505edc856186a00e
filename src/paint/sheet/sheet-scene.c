#include "paint/sheet/sheet-scene.h"

#include "paint/sheet/sheet-drag.h"
#include "paint/sheet/sheet-paint.h"
#include "paint/sheet/sheet-route.h"
#include "paint/sheet/sheet-symbol.h"
#include "paint/sheet/sheet-text.h"
#include "schematic/rules.h"

#define LEAST_SCALE_FOR_GRID 8
#define LEAST_SCALE_FOR_PIN_MARKS 5
#define GHOST_OPACITY 0.7

typedef struct {
  const SheetScene *scene;
  const Sheet *sheet;
  SheetPen pen, dragged; /* the second is for the selection */
  Chosen chosen;
  GridPoint offset;
  bool dragging;
} Frame;

/* Upright lines with all but the dots wiped off: far fewer shapes than there are dots. */
static void
paint_grid (const SheetPen *pen)
{
  Area shown = pen->visible;
  double left = sheet_pen_x (pen, shown.left), width = sheet_pen_x (pen, shown.right) - left;

  for (int x = (int) ceil (shown.left); x <= shown.right; x++)
    sheet_pen_add_bar (pen, (Area){ x, shown.top, x, shown.bottom }, 0);
  sheet_pen_fill (pen,
                  colour_mix (pen->palette->background, pen->palette->dim_text, pen->line_width > 1 ? 0.25 : 0.4));
  for (int y = (int) floor (shown.top); y <= shown.bottom; y++) {
    double top = sheet_pen_y (pen, y) + pen->line_width / 2;
    cairo_rectangle (pen->cr, floor (left), top, ceil (width),
                     sheet_pen_y (pen, y + 1) - pen->line_width / 2 - top);
  }
  sheet_pen_fill (pen, pen->palette->background);
}

static const SheetPen *
pen_for (const Frame *self, PickKind kind, guint owner)
{
  return chosen_has (&self->chosen, kind, owner, 0) ? &self->dragged : &self->pen;
}

static void
paint_selection_glow (const Frame *self, const GArray *selection)
{
  const SheetPen *pen = &self->dragged;
  double glow = sheet_pen_glow (pen);

  for (guint i = 0; i < selection->len; i++) {
    Pick pick = g_array_index (selection, Pick, i);

    if (pick.kind == PICK_WIRE) {
      sheet_pen_add_bar (
        pen, segment_area (g_array_index (self->sheet->routes[pick.owner].wires, Segment, pick.piece)), glow);
    } else if (pick.kind == PICK_LABEL) {
      sheet_pen_add_bar (pen, g_array_index (self->sheet->routes[pick.owner].labels, NetLabel, pick.piece).area, 1);
    } else if (pick.kind == PICK_NOTE) {
      sheet_pen_add_bar (pen, g_array_index (self->sheet->notes, Note, pick.owner).area, glow);
    } else if (pick.kind == PICK_BUS) {
      const GArray *wires = g_array_index (self->sheet->buses, Bus, pick.owner).wires;
      for (guint w = 0; w < wires->len; w++)
        sheet_pen_add_bar (pen, segment_area (g_array_index (wires, Segment, w)), glow + pen->line_width);
    }
  }
  sheet_pen_fill (pen, colour_mix (pen->palette->background, pen->palette->accent, 0.35));
}

static void
paint_symbols (const Frame *self, bool selected)
{
  for (guint i = 0; i < self->sheet->n_symbols; i++)
    if (chosen_has (&self->chosen, PICK_PART, i, 0) == selected)
      sheet_symbol_paint (selected ? &self->dragged : &self->pen, &self->sheet->symbols[i],
                          selected || (int) i == self->scene->lit.part);
}

static void
paint_wiring (const Frame *self)
{
  const Sheet *sheet = self->sheet;

  for (guint i = 0; i < sheet->n_routes; i++)
    if (self->dragging && self->chosen.nets[i])
      sheet_drag_paint_route (&self->pen, &sheet->routes[i], &self->chosen, self->offset);
    else
      sheet_levels_paint_route (self->scene->levels, &self->pen, &sheet->routes[i]);
  for (guint i = 0; i < sheet->buses->len; i++)
    sheet_bus_paint (pen_for (self, PICK_BUS, i), &g_array_index (sheet->buses, Bus, i));
  for (guint i = 0; i < sheet->n_routes; i++)
    if (!self->dragging || !self->chosen.nets[i])
      sheet_levels_paint_tags (self->scene->levels, &self->pen, sheet, &sheet->routes[i]);
}

static void
paint_ring (const SheetPen *pen, GridPoint at, double radius, Colour colour)
{
  if (!area_meets (area_at (at), pen->visible))
    return;
  cairo_new_sub_path (pen->cr);
  cairo_arc (pen->cr, sheet_pen_x (pen, at.x), sheet_pen_y (pen, at.y), radius, 0, 2 * G_PI);
  colour_set (pen->cr, colour_fade (colour, 0.2));
  cairo_fill_preserve (pen->cr);
  sheet_pen_stroke (pen, colour);
}

/* A ring on the pin, or on each pin of the net; a dashed frame round a whole part. */
static void
paint_finding (const Frame *self, const RuleFinding *finding)
{
  bool grave = finding->kind == RULE_FAULT || finding->kind == RULE_OUTPUTS_JOINED;
  Colour colour = grave ? self->pen.palette->bad : self->pen.palette->warning;
  double radius = fmax (2, 0.24 * self->pen.scale);

  if (!grave && self->pen.scale < LEAST_SCALE_FOR_PIN_MARKS)
    return;
  if (finding->part >= 0) {
    const Symbol *symbol = &self->sheet->symbols[finding->part];
    const SheetPen *pen = pen_for (self, PICK_PART, finding->part);

    if (finding->pin >= 0 && symbol->pins[finding->pin].drawn)
      paint_ring (pen, symbol->pins[finding->pin].tip, radius, colour);
    else
      sheet_symbol_paint_frame (pen, symbol, colour);
  } else if (finding->net >= 0 && !self->dragging) {
    const GPtrArray *pins = self->sheet->routes[finding->net].pins;
    for (guint i = 0; i < pins->len; i++)
      paint_ring (&self->pen, ((const SymbolPin *) pins->pdata[i])->tip, radius, colour);
  }
}

static void
add_corners (const SheetPen *pen, const GArray *corners, double extra)
{
  for (guint i = 1; corners != NULL && i < corners->len; i++) {
    Segment wire = { g_array_index (corners, GridPoint, i - 1), g_array_index (corners, GridPoint, i) };
    sheet_pen_add_bar (pen, segment_area (wire), extra);
  }
}

static void
paint_new_wire (const SheetPen *pen, const Hand *hand)
{
  double extra = hand->tool == TOOL_BUS ? pen->line_width : 0;

  add_corners (pen, hand->corners, extra + sheet_pen_glow (pen) / 2);
  add_corners (pen, hand->path, extra + sheet_pen_glow (pen) / 2);
  sheet_pen_fill (pen, colour_fade (pen->palette->accent, 0.25));
  add_corners (pen, hand->corners, extra);
  add_corners (pen, hand->path, extra);
  sheet_pen_add_bar (pen, area_at (g_array_index (hand->corners, GridPoint, hand->corners->len - 1)), 2);
  sheet_pen_fill (pen, pen->palette->accent);
}

static void
paint_ghost (const SheetPen *pen, const Hand *hand)
{
  SheetPen shifted = sheet_pen_shift (pen, hand->target.at);
  Palette tinted = *pen->palette;

  tinted.text = tinted.wire = tinted.accent;
  shifted.palette = &tinted;
  cairo_push_group (pen->cr);
  sheet_paint_items (&shifted, hand->ghost, SHEET_NOTHING);
  cairo_pop_group_to_source (pen->cr);
  cairo_paint_with_alpha (pen->cr, GHOST_OPACITY);
}

static void
paint_band (const SheetPen *pen, Area band)
{
  sheet_pen_add_bar (pen, band, -pen->line_width / 2);
  colour_set (pen->cr, colour_fade (pen->palette->accent, 0.12));
  cairo_fill_preserve (pen->cr);
  sheet_pen_stroke (pen, pen->palette->accent);
}

static void
paint_target (const SheetPen *pen, const Hand *hand)
{
  Target target = hand->target;
  bool blocked = hand->gesture == GESTURE_WIRE && hand->path == NULL
                 && !point_equal (target.at, g_array_index (hand->corners, GridPoint, hand->corners->len - 1));
  Colour colour = blocked ? pen->palette->bad : pen->palette->accent;

  if (target.kind != TARGET_SPACE) {
    paint_ring (pen, target.at, fmax (4, 0.42 * pen->scale), colour);
  } else if (hand->gesture == GESTURE_WIRE || hand->tool == TOOL_WIRE || hand->tool == TOOL_BUS) {
    sheet_pen_add_bar (pen, area_at (target.at), 2);
    sheet_pen_fill (pen, colour);
  }
  if (tool_supply (hand->tool) != NULL) {
    NetLabel label = net_label_new (tool_supply (hand->tool), target.at, 0);
    sheet_label_paint (pen, &label, colour);
    net_label_clear (&label);
  }
}

static void
paint_gesture (const SheetPen *pen, const Hand *hand, bool pointing)
{
  if (hand->gesture == GESTURE_WIRE)
    paint_new_wire (pen, hand);
  if (hand->gesture == GESTURE_BAND)
    paint_band (pen, hand_band (hand));
  else if (hand->gesture == GESTURE_PLACE)
    paint_ghost (pen, hand);
  else if (pointing)
    paint_target (pen, hand);
}

void
sheet_scene_paint (cairo_t *cr, const SheetScene *scene, const SheetViewport *viewport, const Palette *palette)
{
  const Hand *hand = scene->hand;
  const GArray *selection = editor_selection (hand->editor);
  const Sheet *sheet = editor_sheet (hand->editor);
  Frame self = { scene, sheet, sheet_pen_begin (cr, viewport, palette), .chosen = chosen_new (hand->editor) };

  self.offset = hand_offset (hand);
  self.dragging = self.offset.x != 0 || self.offset.y != 0;
  self.dragged = sheet_pen_shift (&self.pen, self.offset);

  if (viewport->scale >= LEAST_SCALE_FOR_GRID)
    paint_grid (&self.pen);
  paint_selection_glow (&self, selection);
  if (scene->lit.net >= 0 && !self.dragging)
    sheet_route_paint_glow (&self.pen, &sheet->routes[scene->lit.net]);
  paint_symbols (&self, false);
  paint_wiring (&self);
  paint_symbols (&self, true);
  for (guint i = 0; i < sheet->notes->len; i++)
    sheet_text_paint_all (pen_for (&self, PICK_NOTE, i), g_array_index (sheet->notes, Note, i).letterings);
  for (guint i = 0; scene->findings != NULL && i < scene->findings->len; i++)
    paint_finding (&self, scene->findings->pdata[i]);
  paint_gesture (&self.pen, hand, scene->pointing);
  chosen_clear (&self.chosen);
  sheet_pen_end (&self.pen);
}
