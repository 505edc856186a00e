/* Publishes the bytes and the parts of the fields that a sequencer reads, at the times when they came from the
 * drive. Nothing that is read depends on it. */
#pragma once

#include "coding/field.h"
#include "sim/part.h"

#define ANNOTATOR_BYTES_PROBE                                                                                      \
  {                                                                                                                \
    "bytes", N_ ("Each byte read, where its pulses came from the drive"), TRACE_STEPS, .role = ROLE_BYTES          \
  }
#define ANNOTATOR_FIELDS_PROBE                                                                                     \
  {                                                                                                                \
    "fields", N_ ("The parts of each field read, where their pulses came from the drive"), TRACE_STEPS, UNIT_NONE, \
      field_part_names, ROLE_FIELDS                                                                                \
  }

typedef struct {
  int bytes_probe, fields_probe;
  const Trace *bits; /* the separator's, or NULL */
  GArray *bounds;    /* SimTime: where the field's bytes start and end; NULL if nothing is recorded */
  guint n_published; /* of the field's bytes */
  FieldPart newest;
} Annotator;

/* A sequencer can only estimate how far it is behind the drive. With `bits`, a time that is right to half a bit is
 * moved to where the separator began that bit. */
void annotator_init (Part *part, Annotator *self, int bytes_probe, int fields_probe, const Trace *bits);
void annotator_clear (Annotator *self);

/* A sync field that no mark followed. */
void annotator_lone_sync (Part *part, const Annotator *self, SimTime from, SimTime to);

void annotator_begin_field (Part *part, Annotator *self, SimTime sync_time, SimTime mark_time);

/* Where the next of the field's bytes ends; its value need not be known yet. */
void annotator_add_bound (Annotator *self, SimTime time);

/* Publishes those of the field's `count` bytes that are new. */
void annotator_publish (Part *part, Annotator *self, const FieldShape *shape, const guint8 *bytes, guint count);
void annotator_end_field (Part *part, const Annotator *self);
