#include "lab/tally.h"

/* Spindles run a little off, and captures from index to index a little short. */
#define WHOLE_REVOLUTION 0.97

/* The passes with a good header on one cylinder and head, spares left out. */
typedef struct {
  const Layout *layout;
  GPtrArray *passes;
  int first, count; /* the numbers that the track should have */
  int step;         /* from each number to the next to pass the head, modulo the count */
  SimTime pitch;
} Track;

static const Sector *
pass_at (const Track *self, guint index)
{
  return self->passes->pdata[index];
}

static bool
same_track (SectorAddress a, SectorAddress b)
{
  return a.cylinder == b.cylinder && a.head == b.head;
}

static bool
lists (const GArray *addresses, SectorAddress address)
{
  for (guint i = 0; i < addresses->len; i++)
    if (same_track (g_array_index (addresses, SectorAddress, i), address)
        && g_array_index (addresses, SectorAddress, i).number == address.number)
      return true;
  return false;
}

static void
add_once (GArray *addresses, SectorAddress address)
{
  if (!lists (addresses, address))
    g_array_append_val (addresses, address);
}

static bool
is_spare (const Layout *layout, int number)
{
  for (int i = 0; i < layout->n_spares; i++)
    if (layout->spares[i] == number)
      return true;
  return false;
}

/* Some controllers count from 0 or add a sector, and the layout's count is only for its usual size. */
static void
measure (Track *self)
{
  int lowest = self->layout->first_sector, highest = 0;

  for (guint i = 0; i < self->passes->len; i++) {
    lowest = MIN (lowest, pass_at (self, i)->address.number);
    highest = MAX (highest, pass_at (self, i)->address.number);
  }
  self->first = lowest;
  self->count = MAX (highest - lowest + 1,
                     pass_at (self, 0)->size == self->layout->sector_size ? self->layout->sector_count : 1);
  g_assert (self->count > 0);

  self->pitch = TIME_LONGEST;
  for (guint i = 1; i < self->passes->len; i++)
    if (pass_at (self, i)->time - pass_at (self, i - 1)->time < self->pitch) {
      self->pitch = MAX (pass_at (self, i)->time - pass_at (self, i - 1)->time, 1);
      self->step =
        (pass_at (self, i)->address.number - pass_at (self, i - 1)->address.number + self->count) % self->count;
    }
}

static SectorAddress
following (const Track *self, SectorAddress address)
{
  address.number = self->first + (address.number - self->first + self->step) % self->count;
  return address;
}

static void
find_in_revolution (const Track *self, const GArray *seen, SimTime duration, GArray *missing)
{
  const Sector *last = pass_at (self, self->passes->len - 1);
  /* A capture of one revolution can begin and end within the same header. */
  bool one_is_cut = self->passes->len > 1 && pass_at (self, 0)->time < self->pitch
                    && duration - last->time < self->pitch + self->pitch / 16;

  for (SectorAddress address = { last->address.cylinder, last->address.head, self->first };
       address.number < self->first + self->count; address.number++)
    if (!lists (seen, address) && !(one_is_cut && address.number == following (self, last->address).number))
      g_array_append_val (missing, address);
}

/* In part of a revolution, only a hole between two headers shows that a sector is missing. */
static void
find_in_holes (const Track *self, const GArray *seen, GArray *missing)
{
  for (guint i = 1; i < self->passes->len; i++) {
    SectorAddress address = following (self, pass_at (self, i - 1)->address);
    SimTime hole = pass_at (self, i)->time - pass_at (self, i - 1)->time - self->pitch;
    for (; hole > self->pitch / 2 && !lists (seen, address) && !lists (missing, address); hole -= self->pitch) {
      g_array_append_val (missing, address);
      address = following (self, address);
    }
  }
}

/* Gives whether the track passed the head for a whole revolution. */
static bool
find_missing (Tally *self, const GPtrArray *sectors, SectorAddress place, const GArray *seen, const Layout *layout,
              SimTime duration)
{
  g_autoptr (GPtrArray) passes = g_ptr_array_new ();
  Track track = { .layout = layout, .passes = passes };
  SimTime from = 0, to = duration;

  for (guint i = 0; i < sectors->len; i++) {
    Sector *sector = sectors->pdata[i];
    if (!sector->header_ok || is_spare (layout, sector->address.number))
      continue;
    if (same_track (sector->address, place)) {
      g_ptr_array_add (passes, sector);
      to = duration;
    } else if (passes->len == 0) {
      from = sector->end_time;
    } else {
      to = MIN (to, sector->time);
    }
  }
  if (passes->len == 0)
    return false;

  bool whole = time_to_seconds (to - from) >= WHOLE_REVOLUTION * 60 / layout->rpm;
  measure (&track);
  if (whole)
    find_in_revolution (&track, seen, duration, self->missing);
  else
    find_in_holes (&track, seen, self->missing);
  return whole;
}

static GArray *
new_addresses (void)
{
  return g_array_new (FALSE, FALSE, sizeof (SectorAddress));
}

Tally *
tally_new (const GPtrArray *sectors, const Layout *layout, SimTime duration)
{
  Tally *self = g_new0 (Tally, 1);
  g_autoptr (GArray) seen = new_addresses ();
  g_autoptr (GArray) good = new_addresses ();
  g_autoptr (GArray) tracks = new_addresses ();

  self->missing = new_addresses ();
  self->unread = new_addresses ();
  for (guint i = 0; i < sectors->len; i++) {
    const Sector *sector = sectors->pdata[i];
    self->has_stray |= !sector->header_ok;
    if (!sector->header_ok)
      continue;
    add_once (seen, sector->address);
    add_once (tracks, (SectorAddress){ sector->address.cylinder, sector->address.head, 0 });
    if (sector->data_ok)
      add_once (good, sector->address);
    self->n_good += sector->data_ok;
  }
  for (guint i = 0; i < sectors->len; i++) {
    const Sector *sector = sectors->pdata[i];
    if (sector->header_ok && sector->status != SECTOR_CUT && !lists (good, sector->address))
      add_once (self->unread, sector->address);
  }
  for (guint i = 0; i < tracks->len; i++)
    if (find_missing (self, sectors, g_array_index (tracks, SectorAddress, i), seen, layout, duration))
      self->has_stray = false;
  return self;
}

void
tally_free (Tally *self)
{
  g_array_unref (self->missing);
  g_array_unref (self->unread);
  g_free (self);
}

bool
tally_is_complete (const Tally *self)
{
  return self->n_good > 0 && self->missing->len == 0 && self->unread->len == 0 && !self->has_stray;
}
