/* Measurements of how a stretch of track was read, from the probes of whichever separator and sequencer a
 * recording has. Each says so where the probes that it needs were not recorded. */
#pragma once

#include "sim/recording.h"

/* A pulse within this share of a window of its edge may well belong to the next. */
#define EDGE_MARGIN 0.1

/* Any of the signals may be NULL. They are the recording's. */
typedef struct {
  const Signal *phase_error, *opens, *closes, *margin, *mode, *cells;
  const Signal *bytes, *fields;
  SimTime byte_time;
} Evidence;

Evidence evidence_gather (const Recording *recording);

/* The same from the parts with these ids, where there may be several. `controller` may be NULL. */
Evidence evidence_gather_from (const Recording *recording, const char *separator, const char *controller);

/* How far a pulse was from the nearer edge of its window. */
typedef struct {
  SimTime time; /* of the pulse; TIME_NEVER if there is none */
  double seconds;
} PulseMargin;

#define NO_PULSE_MARGIN ((PulseMargin){ TIME_NEVER, INFINITY })

PulseMargin evidence_least_margin (const Evidence *self, SimTime from, SimTime to);

/* Of the pulses in the sector's two fields, which leaves out the write splice between them. */
PulseMargin evidence_sector_margin (const Evidence *self, const Sector *sector);

/* In seconds; NAN if it is not known. */
double evidence_window_width (const Evidence *self, SimTime time);

typedef enum {
  LOCK_UNKNOWN,
  LOCK_NEVER,   /* the phase error had not settled by `to` */
  LOCK_AT_ONCE, /* it was settled as soon as that could be told, at `to` */
  LOCK_SETTLED,
} LockKind;

typedef struct {
  LockKind kind;
  SimTime from, to; /* from when the loop began to acquire */
} LockTime;

/* The loop's last locking before `time`. It has locked once the mean phase error of 8 pulses is within 5% of a
 * window, and stays there for 32 more or until `time`. */
LockTime evidence_lock_before (const Evidence *self, SimTime time);

typedef struct {
  SimTime from, to; /* both TIME_NEVER for none */
} Stretch;

#define NO_STRETCH ((Stretch){ TIME_NEVER, TIME_NEVER })

/* The stretch in which the loop tracks data at `time`, or will once it has acquired. Its end is TIME_NEVER if it
 * goes on. */
Stretch evidence_tracking_at (const Evidence *self, SimTime time);

/* The size of the mean of some entries in a trace of phase errors. */
double evidence_mean_error (const Trace *errors, size_t first, size_t count);

/* From a field's mark to the end of its check, or as far as it was read. */
Stretch evidence_header_field (const Evidence *self, const Sector *sector);
Stretch evidence_data_field (const Evidence *self, const Sector *sector);

/* The first 8 pulses that together drift to the edge of their windows, or across it. */
Stretch evidence_lost_lock (const Evidence *self, SimTime from, SimTime to);

/* The first two neighbouring pulses whose windows are closer or further apart than the sector's code allows: from
 * the start of one window to the end of the other. Pulses that stop for good count too. */
Stretch evidence_code_break (const Evidence *self, const Sector *sector, SimTime from, SimTime to, int *cells);

/* Where the first such part of a field that overlaps the range lies. */
Stretch evidence_field_part (const Evidence *self, int part, SimTime from, SimTime to);

SimTime evidence_header_end (const Evidence *self, const Sector *sector);

/* Where a byte of the payload came from the drive, and the reverse; NO_STRETCH or -1 for none. */
Stretch evidence_byte_place (const Evidence *self, const Sector *sector, int offset);
int evidence_byte_at (const Evidence *self, const Sector *sector, SimTime time);
