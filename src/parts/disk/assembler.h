/* Turns the bytes that follow marks into sectors: tells headers from data, judges their checks, pairs them, and
 * reports and annotates them. How marks and bytes come from the pins is each sequencer's own affair. All times are
 * those at the drive's head. */
#pragma once

#include "parts/disk/annotator.h"

typedef struct {
  const Layout *layout;
  int closest_cells, furthest_cells; /* from pulse to pulse, in its code */
  bool corrects;
  bool headers_only; /* a place to write is sought, and nothing is reported */
  Annotator annotator;

  bool in_field;
  GByteArray *bytes;
  bool unknown_bits; /* the field is bad, whatever its check says */
  SimTime mark_time;
  const FieldForm *form;
  FieldShape shape; /* its kind is FIELD_UNDECIDED until the bytes tell */
  size_t length;    /* of the whole field, once its kind is known */

  bool has_header; /* `sector` waits for its data */
  Sector sector;
} Assembler;

/* The annotator is set up apart. */
void assembler_init (Assembler *self, const Layout *layout, bool corrects);
void assembler_clear (Assembler *self);

/* A mark that stands for `bytes` has been found. */
void assembler_begin_field (Part *part, Assembler *self, const ShortBytes *bytes, SimTime sync_time,
                            SimTime mark_time);

/* What the bytes so far make the field. Data that no header waits for is FIELD_FOREIGN, and not worth reading. */
FieldKind assembler_identify (Assembler *self);

void assembler_publish (Part *part, Assembler *self);

static inline bool
assembler_is_complete (const Assembler *self, FieldKind kind)
{
  return self->shape.kind == kind && self->bytes->len == self->length;
}

/* Judges a complete header, which must also be `vouched` for. True if it is good, and so waits in `sector`. */
bool assembler_end_header (Part *part, Assembler *self, bool vouched, SimTime time);

/* Judges a complete data field, and reports its sector. */
void assembler_end_data (Part *part, Assembler *self, SimTime time);

/* Ends the field, if there is one. The sector of an unfinished data field is reported with `status`. */
void assembler_leave_field (Part *part, Assembler *self, SectorStatus status, SimTime time);

void assembler_note_reach (Assembler *self, SectorReach reach, SimTime time);

/* Reports the sector that waits, if there is one. */
void assembler_close_sector (Part *part, Assembler *self, SectorStatus status);
