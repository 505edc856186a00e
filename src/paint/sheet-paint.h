/* Paints a schematic. */
#pragma once

#include "paint/palette.h"
#include "paint/sheet-viewport.h"

/* Fills the viewport, background included. The part and the net of `highlight` are lit. */
void sheet_paint (cairo_t *cr, const Sheet *sheet, const SheetViewport *viewport, const Palette *palette,
                  SheetItem highlight);
