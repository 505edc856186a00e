/* The keys of a .platter file that only draw it; data/manual/drawing.md describes them. */
#pragma once

#include "schematic/drawing/sheet.h"

typedef struct {
  char *title, *text; /* either may be NULL */
  bool placed;
  GridPoint at;
  int width;
} NotePlan;

/* Reads a part's keys, which may be NULL, into the symbol's placement and caption side. */
bool drawing_keys_read_part (JsonObject *keys, Symbol *symbol, bool *placed, GError **error);

/* Fails if a net's keys hold a route that makes no sense. Its length is taken from `*length_left`, which
 * keeps a small file from asking for a vast amount of wire. */
bool drawing_keys_read_route (JsonObject *keys, RoutePlan *plan, int *length_left);

/* Adds a Bus for each that makes sense. */
void drawing_keys_read_buses (JsonObject *keys, GArray *buses, int *length_left);

/* Gives NotePlans. */
GArray *drawing_keys_read_notes (JsonObject *keys, GError **error);

/* These make `*keys` if it is NULL. */
void drawing_keys_write_part (JsonObject **keys, Placement placement, int caption_side);
void drawing_keys_write_route (JsonObject **keys, const RoutePlan *plan);

/* Sets "at". */
void drawing_keys_write_point (JsonObject *keys, GridPoint at);

/* Below, `keys` are a document's, and an index past the end of the list adds an entry. Copies of the document are
 * not affected. */

#define NEW_ENTRY G_MAXUINT

/* Segments, end to end. */
void drawing_keys_write_bus (JsonObject *keys, guint index, const GArray *wires);
void drawing_keys_remove_bus (JsonObject *keys, guint index);

/* The note's own keys, which may be changed. */
JsonObject *drawing_keys_open_note (JsonObject *keys, guint index);
void drawing_keys_remove_note (JsonObject *keys, guint index);
