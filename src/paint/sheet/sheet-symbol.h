/* Paints one part of a schematic. */
#pragma once

#include "paint/sheet/sheet-pen.h"

void sheet_symbol_paint (const SheetPen *pen, const Symbol *symbol, bool lit);

/* A dashed line round the body, for a part that has something wrong with it. */
void sheet_symbol_paint_frame (const SheetPen *pen, const Symbol *symbol, Colour colour);
