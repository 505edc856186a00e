/* Paints a schematic. */
#pragma once

#include "paint/sheet/sheet-pen.h"

/* Fills the viewport, background included. The part and the net of `highlight` are lit. */
void sheet_paint (cairo_t *cr, const Sheet *sheet, const SheetViewport *viewport, const Palette *palette,
                  SheetItem highlight);

/* The same over whatever is there. */
void sheet_paint_items (const SheetPen *pen, const Sheet *sheet, SheetItem highlight);
