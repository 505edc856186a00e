/* Why a sector could not be read, as far as the run shows. With fewer probes recorded it says less, never more. */
#pragma once

#include "lab/evidence.h"

typedef enum {
  CAUSE_NONE,
  CAUSE_NO_SYNC,
  CAUSE_NO_MARK,
  CAUSE_WRONG_MARK,
  CAUSE_NO_BYTES,
  CAUSE_LOST_LOCK,
  CAUSE_DROPOUT,
  CAUSE_OUTSIDE_WINDOW,
  CAUSE_CODE_BREAK,
  CAUSE_WINDOW_EDGE,
  CAUSE_BAD_CHECK,
} CauseKind;

typedef struct {
  CauseKind kind;
  SimTime from, to;   /* where to look; the same for one pulse */
  const char *signal; /* what to look at, which is the recording's; may be NULL */
  char *message;      /* NULL with CAUSE_NONE */
} Cause;

/* CAUSE_NONE for a sector that is good, or that the end of the run cut off. */
Cause cause_of_failure (const Evidence *evidence, const Sector *sector);

/* For a sector whose header was `due` then, by the spacing of the others. `sectors` are all that were read. */
Cause cause_of_absence (const Evidence *evidence, const GPtrArray *sectors, SimTime due);

void cause_clear (Cause *self);

/* As in JSON, and in the user's language. */
const char *cause_name (CauseKind kind);
const char *cause_title (CauseKind kind);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Cause, cause_clear)
