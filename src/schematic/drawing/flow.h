/* The order in which signals pass through the parts that have no place yet. */
#pragma once

#include "schematic/drawing/sheet.h"

typedef struct {
  guint from, to; /* parts */
  const SymbolPin *from_pin, *to_pin;
} FlowLink;

typedef struct {
  GArray *inputs, *outputs; /* FlowLink */
  guint group;              /* the first of the parts that it is linked with */
  int column;               /* greater than that of any part that feeds it, feedback aside */
} FlowNode;

/* A node for each part; those that are not `loose` have no links. The symbols' pins must already face their way. */
GArray *flow_find (const Sheet *sheet, const bool *loose);
