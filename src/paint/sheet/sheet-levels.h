/* What a run found on each net at one time, shown on the sheet. */
#pragma once

#include "paint/sheet/sheet-pen.h"
#include "sim/recording.h"

typedef struct {
  const Recording *recording; /* NULL shows nothing */
  SimTime time;
} SheetLevels;

/* Such as "1", "Z" or "2.5 V"; NULL for a supply, or a net that was not recorded. */
char *sheet_levels_describe (SheetLevels self, const Route *route);

/* In its level's colour, and bold when high. */
void sheet_levels_paint_route (SheetLevels self, const SheetPen *pen, const Route *route);

/* The text of sheet_levels_describe(), on the net's wires and after its labels. */
void sheet_levels_paint_tags (SheetLevels self, const SheetPen *pen, const Sheet *sheet, const Route *route);
