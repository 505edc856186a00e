/* Which controller read each sector, and what the sectors were meant to hold. Only measurements look at the latter:
 * no part can. */
#pragma once

#include "coding/track-image.h"
#include "sim/recording.h"

typedef struct SectorLog SectorLog;

/* A sector as it was last put on the medium. */
typedef struct {
  SimTime time;
  SectorAddress address;
  int size;
  char *text; /* zeros fill the rest */
} Original;

SectorLog *sector_log_new (void);
void sector_log_free (SectorLog *self);
SectorLog *recording_sector_log (const Recording *recording);

void sector_log_add_read (SectorLog *self, const char *part, const Sector *sector);

/* A whole track replaces all that went before. At time 0 it is what a drive starts with. */
void sector_log_add_track (SectorLog *self, SimTime time, const TrackSpec *spec);
void sector_log_add_write (SectorLog *self, SimTime time, SectorAddress address, int size, const char *text);

/* Copies of the Sectors that this part read, in the order of reading. */
GPtrArray *sector_log_read_by (SectorLog *self, const char *part);

/* Copies of the Originals on the track at `time`. None if several drives began with a track, since nothing says
 * which of them was read. */
GPtrArray *sector_log_originals (SectorLog *self, SimTime time);

/* For a drive or a controller, as it begins to write. */
void part_report_track (Part *part, const TrackSpec *spec);
void part_report_write (Part *part, SectorAddress address, int size, const char *text);

static inline bool
sector_address_equal (SectorAddress a, SectorAddress b)
{
  return a.cylinder == b.cylinder && a.head == b.head && a.number == b.number;
}
