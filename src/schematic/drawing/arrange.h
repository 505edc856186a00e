/* Lays out the parts that have no place, with signals flowing from left to right. */
#pragma once

#include "schematic/drawing/sheet.h"

/* Places each part that is `loose`, below and to the right of `corner`. */
void arrange_parts (Sheet *sheet, const bool *loose, GridPoint corner);
