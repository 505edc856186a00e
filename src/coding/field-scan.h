/* The fields that a layout finds in a train of cells. This judges how well a layout fits; sectors never come from
 * it. */
#pragma once

#include "coding/cell-train.h"
#include "coding/field.h"

typedef struct {
  FieldKind kind; /* FIELD_FOREIGN where the mark's bytes fit neither */
  SimTime time;
  bool holds;    /* its check */
  Sector header; /* the address, size and flags of a header */
  GByteArray *bytes;
} ScannedField;

/* ScannedFields in time order, up to `most` of them. */
GArray *field_scan (const CellTrain *train, const Layout *layout, guint most);
