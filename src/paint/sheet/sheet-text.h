/* Paints the text of a schematic. */
#pragma once

#include "paint/sheet/sheet-pen.h"

/* Leaves out text that is out of sight or too small to read. */
void sheet_text_paint (const SheetPen *pen, const Lettering *lettering, Colour colour);

/* Each in its style's colour. */
void sheet_text_paint_all (const SheetPen *pen, const GArray *letterings);
