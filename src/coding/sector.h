/* One pass of a sector under the head, as a controller saw it. */
#pragma once

#include "signal/sim-time.h"

#include <glib.h>
#include <stdbool.h>

typedef enum { SECTOR_GOOD, SECTOR_CORRECTED, SECTOR_BAD, SECTOR_NO_DATA, SECTOR_CUT } SectorStatus;

typedef struct {
  int cylinder, head, number;
} SectorAddress;

/* A field's check as it was read, and as its other bytes make it. */
typedef struct {
  int width; /* in bits; 0 if the check was never reached */
  guint64 read, computed;
} SectorCheck;

/* How far the controller got with the data field. */
typedef enum { REACHED_HEADER, REACHED_SYNC, REACHED_MARK, REACHED_DATA, REACHED_CHECK } SectorReach;

typedef struct {
  SectorAddress address; /* to be trusted only with header_ok */
  int size;
  SimTime time;      /* of the header's mark */
  SimTime data_time; /* of the data field's mark, or 0 */
  SimTime end_time;
  SectorStatus status;
  bool bad_block, deleted;
  bool header_ok, data_ok;
  int corrected_bits;
  const char *setting; /* of the retry that read it; NULL for the first try. Never freed. */
  SectorCheck header_check, data_check;
  SectorReach reach;
  bool blind_to_sync; /* its separator tells the controller of marks only */
  SimTime reach_time; /* when it stopped waiting for a sync field or a mark, found another mark, or ended */
  int closest_cells, furthest_cells; /* from pulse to pulse, as the code allows */
  int data_lead;                     /* bytes from the data field's mark to the payload */
  GBytes *header;                    /* as read, from the mark to the check */
  GBytes *payload;                   /* as read, or NULL; to be trusted only with data_ok */
} Sector;

/* Ends with NULL. */
extern const char *const sector_status_names[];

/* As in JSON, and in the user's language. */
const char *sector_status_name (SectorStatus status);
const char *sector_status_label (SectorStatus status);

/* In hexadecimal, with as many digits as the check has. */
char *sector_check_format (const SectorCheck *check, guint64 value);

/* The start of the payload as printable text, with a dot for each other byte. */
char *sector_preview (const Sector *self, size_t length);

/* Whether it passed the head whole, and gave no data. */
static inline bool
sector_has_failed (const Sector *self)
{
  return self->status == SECTOR_BAD || self->status == SECTOR_NO_DATA;
}

Sector *sector_copy (const Sector *self);
void sector_free (Sector *self);
