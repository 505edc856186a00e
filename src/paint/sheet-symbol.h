/* Paints one part of a schematic. */
#pragma once

#include "paint/sheet-pen.h"

void sheet_symbol_paint (const SheetPen *pen, const Symbol *symbol, bool lit);
