/* Merges what the sources gave. Every choice between equals goes to the earlier source, whichever came first. */
#include "lab/disk/disk-private.h"

#include "base/files.h"
#include "lab/disk/unverified.h"

static int
compare_places (const void *a, const void *b, G_GNUC_UNUSED void *data)
{
  return track_place_compare (*(const TrackPlace *) a, *(const TrackPlace *) b);
}

static int
compare_diagnostics (const void *a, const void *b, G_GNUC_UNUSED void *data)
{
  const Diagnostic *first = a, *second = b;
  int order = g_strcmp0 (first->part, second->part);

  order = order != 0 ? order : g_strcmp0 (first->pin, second->pin);
  return order != 0 ? order : (int) first->kind - (int) second->kind;
}

static void
merged_track_free (void *track)
{
  g_array_unref (((MergedTrack *) track)->slots);
  g_free (track);
}

Disk *
disk_new (void)
{
  Disk *self = g_atomic_rc_box_new0 (Disk);

  g_mutex_init (&self->lock);
  g_mutex_init (&self->spool.lock);
  self->texts = g_string_chunk_new (4096);
  self->files = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->tables = g_ptr_array_new_with_free_func ((GDestroyNotify) flux_table_unref);
  self->sources = g_array_new (FALSE, FALSE, sizeof (DiskSource));
  self->warnings = g_ptr_array_new_with_free_func (g_free);
  self->tracks = g_tree_new_full (compare_places, NULL, NULL, merged_track_free);
  self->diagnostics = g_tree_new_full (compare_diagnostics, NULL, NULL, g_free);
  return self;
}

Disk *
disk_ref (Disk *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
disk_clear (void *data)
{
  Disk *self = data;

  spool_clear (&self->spool);
  g_mutex_clear (&self->lock);
  g_string_chunk_free (self->texts);
  g_hash_table_unref (self->files);
  g_ptr_array_unref (self->tables);
  g_array_unref (self->sources);
  g_ptr_array_unref (self->warnings);
  g_tree_unref (self->tracks);
  g_tree_unref (self->diagnostics);
}

void
disk_unref (Disk *self)
{
  g_atomic_rc_box_release_full (self, disk_clear);
}

guint
disk_revision (Disk *self)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  return self->revision;
}

const char *
disk_keep_text (Disk *self, const char *text)
{
  return text != NULL ? g_string_chunk_insert_const (self->texts, text) : NULL;
}

static MergedSlot
make_slot (const Sector *sector, guint source, guint64 offset)
{
  MergedSlot slot = { sector->address.number, sector->size, sector->status, .source = source, .best = offset };
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA256);
  guint8 digest[32];

  if (!sector->data_ok)
    return slot;
  g_checksum_update (checksum, g_bytes_get_data (sector->payload, NULL),
                     (gssize) g_bytes_get_size (sector->payload));
  g_checksum_get_digest (checksum, digest, &(gsize){ sizeof digest });
  memcpy (slot.digest, digest, sizeof slot.digest);
  return slot;
}

/* A clean copy outweighs a corrected one, and does not count as disagreeing with it. */
static void
merge_slot (GArray *slots, MergedSlot copy)
{
  guint place = 0;

  while (place < slots->len && g_array_index (slots, MergedSlot, place).number < copy.number)
    place++;
  if (place == slots->len || g_array_index (slots, MergedSlot, place).number != copy.number) {
    g_array_insert_val (slots, place, copy);
    return;
  }

  MergedSlot *slot = &g_array_index (slots, MergedSlot, place), old = *slot;
  if (copy.status < old.status || (copy.status == old.status && copy.source < old.source))
    *slot = copy;
  if (copy.status != old.status)
    return;

  bool differs = memcmp (copy.digest, old.digest, sizeof copy.digest) != 0;
  slot->conflicts = old.conflicts || differs;
  slot->rival = !differs ? old.rival : slot->best == old.best ? copy.best : old.best;
}

static MergedTrack *
find_track (Disk *self, const Sector *sector)
{
  TrackPlace place = { sector->address.cylinder, sector->address.head };
  MergedTrack *track = g_tree_lookup (self->tracks, &place);

  if (track == NULL) {
    track = g_new (MergedTrack, 1);
    *track = (MergedTrack){ place, g_array_new (FALSE, FALSE, sizeof (MergedSlot)), G_MAXINT, .source = G_MAXUINT };
    g_tree_insert (self->tracks, &track->place, track);
  }
  return track;
}

void
disk_merge_sectors (Disk *self, guint index, const GPtrArray *sectors, const GArray *offsets, const Layout *layout)
{
  DiskSource *source = &g_array_index (self->sources, DiskSource, index);
  g_autoptr (GHashTable) merits = g_hash_table_new (NULL, NULL);
  guint highest = 0;

  for (guint i = 0; i < sectors->len; i++) {
    const Sector *sector = sectors->pdata[i];
    int number = sector->address.number;
    if (!sector->header_ok || layout_is_spare (layout, number))
      continue;

    MergedTrack *track = find_track (self, sector);
    guint merit = GPOINTER_TO_UINT (g_hash_table_lookup (merits, track)) + 1 + sector->data_ok;
    merge_slot (track->slots, make_slot (sector, index, g_array_index (offsets, guint64, i)));
    track->first = MIN (track->first, MIN (number, layout->first_sector));
    track->end = MAX (track->end, number + 1);
    track->count = MAX (track->count, sector->size == layout->sector_size ? layout->sector_count : 0);
    track->is_vouched |= !source->has_place;
    g_hash_table_insert (merits, track, GUINT_TO_POINTER (merit));
    if (merit > track->merit || (merit == track->merit && index < track->source)) {
      track->merit = merit;
      track->source = index;
    }
    source->found = merit > highest ? track->place : source->found;
    highest = MAX (highest, merit);
  }
  source->state = highest > 0 ? DISK_SOURCE_READ : DISK_SOURCE_BLANK;
}

void
disk_merge_diagnostics (Disk *self, guint source, const GPtrArray *diagnostics)
{
  for (guint i = 0; i < diagnostics->len; i++) {
    Diagnostic found = *(const Diagnostic *) diagnostics->pdata[i];
    MergedDiagnostic *known = g_tree_lookup (self->diagnostics, &found);

    /* Those are in the sources' messages. */
    if (found.kind == DIAGNOSTIC_CAPTURE)
      continue;
    if (known != NULL && known->source <= source) {
      known->diagnostic.count += found.count;
      continue;
    }
    found.part = (char *) disk_keep_text (self, found.part);
    found.pin = (char *) disk_keep_text (self, found.pin);
    found.message = (char *) disk_keep_text (self, found.message);
    found.count += known != NULL ? known->diagnostic.count : 0;
    known = g_new (MergedDiagnostic, 1);
    *known = (MergedDiagnostic){ found, source };
    g_tree_replace (self->diagnostics, &known->diagnostic, known);
  }
}

bool
disk_check_not_input (Disk *self, const char *path, GError **error)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  for (guint i = 0; i < self->sources->len; i++) {
    const DiskSource *source = &g_array_index (self->sources, DiskSource, i);
    /* An earlier image may lie among the captures. */
    bool may_be_other =
      source->is_doubtful && (source->state == DISK_SOURCE_WAITING || source->state == DISK_SOURCE_SKIPPED);
    if (!may_be_other && (i == 0 || source[-1].path != source->path)
        && !files_check_distinct (path, source->path, error))
      return false;
  }
  return true;
}

static bool
add_spooled (GPtrArray *sectors, const Disk *disk, guint64 *offset, GError **error)
{
  Sector *sector = spool_get (&disk->spool, offset, error);

  if (sector != NULL)
    g_ptr_array_add (sectors, sector);
  return sector != NULL;
}

GPtrArray *
disk_source_sectors (Disk *self, const DiskSource *source, GError **error)
{
  g_autoptr (GPtrArray) sectors = g_ptr_array_new_with_free_func ((GDestroyNotify) sector_free);
  guint64 offset = source->spooled;

  while (sectors->len < source->n_passes)
    if (!add_spooled (sectors, self, &offset, error))
      return NULL;
  return g_steal_pointer (&sectors);
}

static GPtrArray *
fetch_track (guint index, ImageTrack *shape, const void *data, GError **error)
{
  const DiskSummary *summary = data;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&summary->disk->lock);
  g_autoptr (GPtrArray) sectors = g_ptr_array_new_with_free_func ((GDestroyNotify) sector_free);

  *shape = disk_summary_track (summary, index)->shape;

  const MergedTrack *track = g_tree_lookup (summary->disk->tracks, &(TrackPlace){ shape->cylinder, shape->head });
  for (guint i = 0; track != NULL && i < track->slots->len; i++) {
    MergedSlot slot = g_array_index (track->slots, MergedSlot, i);
    if (!add_spooled (sectors, summary->disk, &slot.best, error)
        || (slot.conflicts && !add_spooled (sectors, summary->disk, &slot.rival, error)))
      return NULL;
  }
  return g_steal_pointer (&sectors);
}

bool
disk_write_image (const DiskSummary *self, const char *path, ImageCount *count, GError **error)
{
  g_autofree char *status_path = image_status_path (path);

  return disk_check_not_input (self->disk, path, error) && disk_check_not_input (self->disk, status_path, error)
         && image_write_tracks (path, self->usual != NULL ? self->tracks->len : 0, fetch_track, self, count, error);
}

static bool
lacks_data (const DiskSummary *self, SectorAddress address)
{
  int index = disk_summary_find (self, (TrackPlace){ address.cylinder, address.head });
  const DiskTrack *track = index >= 0 ? disk_summary_track (self, (guint) index) : NULL;
  int slot = track != NULL ? address.number - track->shape.first : -1;

  return slot >= 0 && slot < track->shape.count && track->slots[slot] > SLOT_CORRECTED;
}

bool
disk_save_unverified (const DiskSummary *self, const char *folder, GHashTable *paths, GError **error)
{
  for (guint i = 0; i < self->sources->len; i++) {
    g_autoptr (GPtrArray) sectors = disk_source_sectors (self->disk, disk_summary_source (self, i), error);
    if (sectors == NULL)
      return false;
    for (guint j = 0; j < sectors->len; j++) {
      const Sector *sector = sectors->pdata[j];
      if (sector->header_ok && unverified_has_bytes (sector) && lacks_data (self, sector->address)
          && !unverified_save (folder, sector, paths, error))
        return false;
    }
  }
  return true;
}
