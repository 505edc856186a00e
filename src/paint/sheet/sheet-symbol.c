#include "paint/sheet/sheet-symbol.h"

#include "paint/sheet/sheet-text.h"

/* With fewer pixels to a step, every symbol is a plain block. */
#define LEAST_SCALE_FOR_SHAPES 2.5

#define HOLLOW_DEPTH 0.5 /* of an OR gate's back */
#define XOR_GAP 0.35

/* Until cairo_restore(), the path is in steps from a point, turned as the placement says. */
static void
enter_frame (const SheetPen *pen, Placement placement)
{
  cairo_save (pen->cr);
  cairo_translate (pen->cr, sheet_pen_x (pen, placement.at.x), sheet_pen_y (pen, placement.at.y));
  cairo_rotate (pen->cr, placement.quarter_turns * G_PI_2);
  cairo_scale (pen->cr, placement.mirrored ? -pen->scale : pen->scale, pen->scale);
}

static void
add_line (cairo_t *cr, double x1, double y1, double x2, double y2)
{
  cairo_move_to (cr, x1, y1);
  cairo_line_to (cr, x2, y2);
}

static void
add_circle (cairo_t *cr, double x, double radius)
{
  cairo_new_sub_path (cr);
  cairo_arc (cr, x, 0, radius, 0, 2 * G_PI);
}

static void
add_buffer (cairo_t *cr, Area body)
{
  add_line (cr, body.left, body.top, body.right, 0);
  cairo_line_to (cr, body.left, body.bottom);
  cairo_close_path (cr);
}

static void
add_and (cairo_t *cr, Area body)
{
  double round = 0.5523; /* makes a Bézier curve a quarter of an ellipse */

  add_line (cr, body.left, body.top, 0, body.top);
  cairo_curve_to (cr, round * body.right, body.top, body.right, round * body.top, body.right, 0);
  cairo_curve_to (cr, body.right, round * body.bottom, round * body.right, body.bottom, 0, body.bottom);
  cairo_line_to (cr, body.left, body.bottom);
  cairo_close_path (cr);
}

/* From the bottom up. */
static void
add_hollow (cairo_t *cr, Area body, double x)
{
  double pull = x + HOLLOW_DEPTH * 4 / 3;

  cairo_move_to (cr, x, body.bottom);
  cairo_curve_to (cr, pull, body.bottom / 2.5, pull, body.top / 2.5, x, body.top);
}

static void
add_or (cairo_t *cr, Area body)
{
  add_hollow (cr, body, body.left);
  cairo_curve_to (cr, 0, body.top, 0.6 * body.right, 0.8 * body.top, body.right, 0);
  cairo_curve_to (cr, 0.6 * body.right, 0.8 * body.bottom, 0, body.bottom, body.left, body.bottom);
  cairo_close_path (cr);
}

static void
add_zigzag (cairo_t *cr, Area body)
{
  const int n_peaks = 6;

  cairo_move_to (cr, body.left, 0);
  for (int i = 0; i < n_peaks; i++)
    cairo_line_to (cr, body.left + (i + 0.5) * (body.right - body.left) / n_peaks, i % 2 ? body.bottom : body.top);
  cairo_line_to (cr, body.right, 0);
}

/* The part of the outline that is filled. */
static void
add_body (cairo_t *cr, SymbolShape shape, Area body)
{
  if (shape == SHAPE_BUFFER)
    add_buffer (cr, body);
  else if (shape == SHAPE_AND)
    add_and (cr, body);
  else if (shape == SHAPE_OR || shape == SHAPE_XOR)
    add_or (cr, body);
  else if (shape == SHAPE_CRYSTAL)
    cairo_rectangle (cr, body.left / 2, body.top, body.right, body.bottom - body.top);
  else if (shape == SHAPE_SOURCE)
    add_circle (cr, 0, body.right);
}

static void
add_details (cairo_t *cr, const Symbol *symbol)
{
  Area body = symbol->own_body;

  if (symbol->shape == SHAPE_XOR) {
    add_hollow (cr, body, body.left - XOR_GAP);
  } else if (symbol->shape == SHAPE_RESISTOR) {
    add_zigzag (cr, body);
  } else if (symbol->shape == SHAPE_SOURCE) {
    /* The minus sign stays level however the source is turned. */
    double across = symbol->placement.quarter_turns % 2 == 0 ? 0.22 : 0, down = 0.22 - across;
    add_line (cr, 0.23, 0, 0.67, 0);
    add_line (cr, 0.45, -0.22, 0.45, 0.22);
    add_line (cr, -0.45 - across, -down, -0.45 + across, down);
  }
}

static void
add_plates (const SheetPen *pen, const Symbol *symbol)
{
  Area body = symbol->own_body;
  double reach = symbol->shape == SHAPE_CRYSTAL ? 0.7 * body.bottom : body.bottom;

  sheet_pen_add_bar (pen, placement_area (symbol->placement, (Area){ body.left, -reach, body.left, reach }), 0);
  sheet_pen_add_bar (pen, placement_area (symbol->placement, (Area){ body.right, -reach, body.right, reach }), 0);
}

static void
fill_and_stroke (const SheetPen *pen, Colour ink)
{
  colour_set (pen->cr, pen->palette->panel);
  cairo_fill_preserve (pen->cr);
  sheet_pen_stroke (pen, ink);
}

static void
paint_box (const SheetPen *pen, Area body, Colour ink)
{
  sheet_pen_add_bar (pen, body, 0);
  sheet_pen_fill (pen, ink);
  sheet_pen_add_bar (pen, body, -pen->line_width);
  sheet_pen_fill (pen, pen->palette->panel);
}

static void
paint_outline (const SheetPen *pen, const Symbol *symbol, Colour ink)
{
  enter_frame (pen, symbol->placement);
  add_body (pen->cr, symbol->shape, symbol->own_body);
  colour_set (pen->cr, pen->palette->panel);
  cairo_fill_preserve (pen->cr);
  add_details (pen->cr, symbol);
  cairo_restore (pen->cr);
  sheet_pen_stroke (pen, ink);
}

static void
paint_pin_marks (const SheetPen *pen, const SymbolPin *pin, Colour ink)
{
  if ((!pin->bubble && !pin->clock_mark) || !area_meets (symbol_pin_lead (pin), pen->visible))
    return;

  enter_frame (pen, (Placement){ pin->tip, pin->facing });
  if (pin->bubble) {
    add_circle (pen->cr, BUBBLE_RADIUS - pin->lead, BUBBLE_RADIUS);
    cairo_restore (pen->cr);
    fill_and_stroke (pen, ink);
  } else {
    add_line (pen->cr, -pin->lead, -0.32, -pin->lead - CLOCK_MARK_DEPTH, 0);
    cairo_line_to (pen->cr, -pin->lead, 0.32);
    cairo_restore (pen->cr);
    sheet_pen_stroke (pen, ink);
  }
}

void
sheet_symbol_paint (const SheetPen *pen, const Symbol *symbol, bool lit)
{
  Colour ink = lit ? pen->palette->accent : symbol->config->stands_in ? pen->palette->bad : pen->palette->text;

  if (!area_meets (symbol->bounds, pen->visible))
    return;
  if (lit) {
    sheet_pen_add_bar (pen, symbol->body, fmax (2, 0.35 * pen->scale));
    sheet_pen_fill (pen, colour_fade (ink, 0.3));
  }
  if (pen->scale < LEAST_SCALE_FOR_SHAPES) {
    sheet_pen_add_bar (pen, symbol->body, 0);
    sheet_pen_fill (pen, lit || symbol->config->stands_in ? ink : pen->palette->dim_text);
    return;
  }

  for (size_t i = 0; i < symbol->config->n_pins; i++)
    if (symbol->pins[i].drawn)
      sheet_pen_add_bar (pen, symbol_pin_lead (&symbol->pins[i]), 0);
  if (symbol->shape == SHAPE_CAPACITOR || symbol->shape == SHAPE_CRYSTAL)
    add_plates (pen, symbol);
  sheet_pen_fill (pen, ink);

  if (symbol->shape == SHAPE_BOX)
    paint_box (pen, symbol->body, ink);
  else
    paint_outline (pen, symbol, ink);
  for (size_t i = 0; i < symbol->config->n_pins; i++)
    if (symbol->pins[i].drawn)
      paint_pin_marks (pen, &symbol->pins[i], ink);
  sheet_text_paint_all (pen, symbol->letterings);
}

void
sheet_symbol_paint_frame (const SheetPen *pen, const Symbol *symbol, Colour colour)
{
  double dash = 3 * pen->line_width;

  sheet_pen_add_bar (pen, symbol->body, 2.5 * pen->line_width);
  cairo_set_dash (pen->cr, &dash, 1, 0);
  sheet_pen_stroke (pen, colour);
  cairo_set_dash (pen->cr, NULL, 0, 0);
}
