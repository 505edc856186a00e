/* Paints the wires, labels and buses of a schematic. */
#pragma once

#include "paint/sheet/sheet-pen.h"

void sheet_route_paint (const SheetPen *pen, const Route *route, Colour colour);

/* To go beneath the route. */
void sheet_route_paint_glow (const SheetPen *pen, const Route *route);

void sheet_label_paint (const SheetPen *pen, const NetLabel *label, Colour colour);
void sheet_bus_paint (const SheetPen *pen, const Bus *bus);
