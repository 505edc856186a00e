#include "lab/tally.h"

#include "lab/slots.h"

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

static void
find_missing (Tally *self, const GPtrArray *sectors, SectorAddress place, const Layout *layout, SimTime duration,
              GArray *due_times)
{
  g_autoptr (GPtrArray) passes = g_ptr_array_new ();
  SimTime from = 0, to = duration;
  bool has_bad_header = false, whole = false;

  for (guint i = 0; i < sectors->len; i++) {
    Sector *sector = sectors->pdata[i];
    has_bad_header |= !sector->header_ok;
    if (!sector->header_ok || layout_is_spare (layout, sector->address.number))
      continue;
    /* Nothing says when the head moved, so next to another track only the time between headers counts. */
    if (same_track (sector->address, place)) {
      from = from > 0 && passes->len == 0 ? sector->time : from;
      g_ptr_array_add (passes, sector);
      to = duration;
    } else if (passes->len == 0) {
      from = sector->end_time;
    } else {
      to = ((const Sector *) passes->pdata[passes->len - 1])->end_time;
    }
  }
  if (passes->len > 0)
    self->has_stray |= slots_find_missing (passes, layout, from, to, self->missing, due_times, &whole) > 0
                       || (has_bad_header && !whole);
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
  g_autoptr (GArray) good = new_addresses ();
  g_autoptr (GArray) tracks = new_addresses ();
  g_autoptr (GArray) due_times = g_array_new (FALSE, FALSE, sizeof (SimTime));
  SimTime longest = 0;

  self->missing = new_addresses ();
  self->missing_places = g_array_new (FALSE, FALSE, sizeof (MissingPlace));
  self->unread = new_addresses ();
  for (guint i = 0; i < sectors->len; i++) {
    const Sector *sector = sectors->pdata[i];
    longest = MAX (longest, sector->end_time - sector->time);
    if (!sector->header_ok)
      continue;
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
    find_missing (self, sectors, g_array_index (tracks, SectorAddress, i), layout, duration, due_times);
  for (guint i = 0; i < self->missing->len; i++) {
    SimTime due = g_array_index (due_times, SimTime, i);
    MissingPlace place = { g_array_index (self->missing, SectorAddress, i), due,
                           due != TIME_NEVER ? due + longest : due };
    g_array_append_val (self->missing_places, place);
  }
  return self;
}

void
tally_free (Tally *self)
{
  g_array_unref (self->missing);
  g_array_unref (self->missing_places);
  g_array_unref (self->unread);
  g_free (self);
}

bool
tally_is_complete (const Tally *self)
{
  return self->n_good > 0 && self->missing->len == 0 && self->unread->len == 0 && !self->has_stray;
}
