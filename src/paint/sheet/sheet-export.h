/* A picture of a whole sheet. */
#pragma once

#include "paint/palette.h"
#include "schematic/drawing/sheet.h"

/* SVG, PDF or PNG, by the extension. `scale` multiplies the usual size. A failure leaves any old file whole. */
bool sheet_export (const Sheet *sheet, const Palette *palette, double scale, const char *path, GError **error);
