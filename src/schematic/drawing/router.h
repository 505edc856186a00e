/* Draws the nets that have no route: with wires where the pins are near, and with labels where they are not. */
#pragma once

#include "schematic/drawing/sheet.h"

void router_complete (Sheet *sheet, Occupancy *occupancy);
