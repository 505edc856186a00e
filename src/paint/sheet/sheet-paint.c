#include "paint/sheet/sheet-paint.h"

#include "paint/sheet/sheet-route.h"
#include "paint/sheet/sheet-symbol.h"
#include "paint/sheet/sheet-text.h"

void
sheet_paint_items (const SheetPen *pen, const Sheet *sheet, SheetItem highlight)
{
  if (highlight.net >= 0 && (guint) highlight.net < sheet->n_routes)
    sheet_route_paint_glow (pen, &sheet->routes[highlight.net]);
  for (guint i = 0; i < sheet->n_symbols; i++)
    sheet_symbol_paint (pen, &sheet->symbols[i], (int) i == highlight.part);
  for (guint i = 0; i < sheet->n_routes; i++)
    sheet_route_paint (pen, &sheet->routes[i], pen->palette->wire);
  for (guint i = 0; i < sheet->buses->len; i++)
    sheet_bus_paint (pen, &g_array_index (sheet->buses, Bus, i));
  for (guint i = 0; i < sheet->notes->len; i++)
    sheet_text_paint_all (pen, g_array_index (sheet->notes, Note, i).letterings);
}

void
sheet_paint (cairo_t *cr, const Sheet *sheet, const SheetViewport *viewport, const Palette *palette,
             SheetItem highlight)
{
  SheetPen pen = sheet_pen_begin (cr, viewport, palette);

  sheet_paint_items (&pen, sheet, highlight);
  sheet_pen_end (&pen);
}
