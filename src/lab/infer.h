/* Works a layout out from a track whose controller is unknown. */
#pragma once

#include "coding/cell-train.h"
#include "coding/layout.h"

#include <gio/gio.h>

/* What followed one sync field, as well as it could be decoded. */
typedef struct {
  SimTime time;
  size_t length; /* in bytes, up to the next sync field */
  GBytes *bytes;
} RawField;

typedef struct {
  Layout *layout; /* NULL unless sectors that took no part in the solving confirm one */
  char *account;  /* for the user: what was solved and what confirmed it, or else what is missing */
  GPtrArray *raw_fields;
} Inference;

/* `bit_rate` is the data rate to write in the layout. */
Inference *inference_new (const CellTrain *train, Encoding encoding, double bit_rate, GCancellable *cancellable);
void inference_free (Inference *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Inference, inference_free)
