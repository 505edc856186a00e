/* A schematic as it is drawn: symbols in their places, wires, labels and notes. It needs neither cairo nor Pango,
 * keeps nothing of the document, and may be made in any thread. */
#pragma once

#include "schematic/document.h"
#include "schematic/drawing/route.h"

typedef struct {
  GridPoint at;
  bool as_stored; /* where the file puts it */
  GArray *letterings;
  Area area;
} Note;

typedef struct {
  Netlist *netlist;
  Symbol *symbols; /* in the order of the netlist's parts */
  guint n_symbols;
  Route *routes; /* in the order of its nets */
  guint n_routes;
  GArray *buses; /* Bus */
  GArray *notes; /* Note, in the document's order */
  Area bounds;
  Occupancy *occupancy; /* even a look at it is for one thread at a time */
} Sheet;

/* Indexes into the netlist's parts, that part's pins and the netlist's nets; each is -1 for none. */
typedef struct {
  int part, pin, net;
} SheetItem;

#define SHEET_NOTHING ((SheetItem){ -1, -1, -1 })

/* `netlist` is what document_resolve() made of `document`. Parts without a place are laid out, and wires that
 * disagree with their nets are redrawn. Fails only on a drawing key that cannot be read. */
Sheet *sheet_new (const Document *document, Netlist *netlist, GError **error);
void sheet_free (Sheet *self);

/* The same, but with no net drawn yet. */
Sheet *sheet_new_unwired (const Document *document, Netlist *netlist, GError **error);

/* Whether every part, net and note is drawn as the document says. */
bool sheet_is_as_stored (const Sheet *self);

/* Writes the places and routes that were worked out into the document that the sheet was made from. */
void sheet_store (const Sheet *self, Document *document);

const Netlist *sheet_netlist (const Sheet *self);

/* Around everything that is drawn. */
Area sheet_bounds (const Sheet *self);

/* Around the item's part if it has one, or else around its net. */
Area sheet_item_bounds (const Sheet *self, SheetItem item);

/* What lies within `reach` of a point: a pin, with its part and any net; or a net; or a part. */
SheetItem sheet_item_at (const Sheet *self, double x, double y, double reach);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Sheet, sheet_free)
