/* Paints a net while some of what it joins is being dragged. It is a sketch: the editor lays the wires properly at
 * the drop. */
#pragma once

#include "paint/sheet/sheet-pen.h"
#include "schematic/edit/editor.h"

/* The selection, for quick look-up while one frame is painted. */
typedef struct {
  const Editor *editor;
  GHashTable *pins; /* the SymbolPins of its parts */
  bool *nets;       /* whether each has a selected pin, wire or label */
} Chosen;

Chosen chosen_new (const Editor *editor);
void chosen_clear (Chosen *self);
bool chosen_has (const Chosen *self, PickKind kind, guint owner, guint piece);

void sheet_drag_paint_route (const SheetPen *pen, const Route *route, const Chosen *chosen, GridPoint offset);
