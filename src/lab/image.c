#include "lab/image.h"

#include "base/files.h"
#include "base/i18n.h"

/* One place in the image. */
typedef struct {
  SectorAddress address;
  int size;
  const Sector *best; /* NULL if no good header had this address */
  bool conflicts;     /* two verified copies differ */
} Slot;

static int
compare_addresses (SectorAddress a, SectorAddress b)
{
  return a.cylinder != b.cylinder ? a.cylinder - b.cylinder
         : a.head != b.head       ? a.head - b.head
                                  : a.number - b.number;
}

/* The best copy of an address comes first. */
static int
compare_copies (const void *a, const void *b)
{
  const Sector *first = *(const Sector *const *) a, *second = *(const Sector *const *) b;
  int order = compare_addresses (first->address, second->address);

  return order != 0 ? order : (int) first->status - (int) second->status;
}

static bool
same_track (const Sector *a, const Sector *b)
{
  return a->address.cylinder == b->address.cylinder && a->address.head == b->address.head;
}

/* `copies` are of one track and in order. */
static Slot
fill_slot (SectorAddress address, int size, const GPtrArray *copies, guint *next)
{
  Slot slot = { address, size };

  for (; *next < copies->len && ((const Sector *) copies->pdata[*next])->address.number == address.number;
       ++*next) {
    const Sector *copy = copies->pdata[*next];
    slot.best = slot.best != NULL ? slot.best : copy;
    slot.size = slot.best->size;
    slot.conflicts |=
      copy->data_ok && copy->status == slot.best->status && !g_bytes_equal (copy->payload, slot.best->payload);
  }
  return slot;
}

static bool
has_data (const Slot *slot)
{
  return slot->best != NULL && slot->best->data_ok && !slot->conflicts;
}

static const char *
status_name (const Slot *slot)
{
  return slot->conflicts ? "conflict" : slot->best != NULL ? sector_status_name (slot->best->status) : "missing";
}

/* The notice is never translated, so that it can be searched for. */
static void
write_payload (FILE *stream, const Slot *slot, G_GNUC_UNUSED guint64 offset)
{
  if (has_data (slot)) {
    fwrite (g_bytes_get_data (slot->best->payload, NULL), 1, (size_t) slot->size, stream);
    return;
  }

  g_autofree char *notice = g_strdup_printf ("*** NOT DATA: C%d H%d S%d %s ***\n", slot->address.cylinder,
                                             slot->address.head, slot->address.number, status_name (slot));
  for (size_t done = 0, length = strlen (notice); done < (size_t) slot->size; done += length)
    fwrite (notice, 1, MIN (length, (size_t) slot->size - done), stream);
}

static void
write_state (FILE *stream, const Slot *slot, guint64 offset)
{
  const Sector *best = slot->best != NULL ? slot->best : &(Sector){ 0 };
  g_autofree char *hash =
    has_data (slot) ? g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, best->payload) : g_strdup ("");

  fprintf (stream, "%" G_GUINT64_FORMAT ",%d,%d,%d,%d,%s,%s%s%s,%d,%s,%s\n", offset, slot->size,
           slot->address.cylinder, slot->address.head, slot->address.number, status_name (slot),
           best->bad_block ? "bad-block" : "", best->bad_block && best->deleted ? " " : "",
           best->deleted ? "deleted" : "", best->corrected_bits, best->setting != NULL ? best->setting : "", hash);
}

/* One of the image's two files. */
typedef struct {
  guint n_tracks;
  ImageFetch fetch;
  const void *data;
  ImageCount *count;
  const char *heading;
  void (*write_slot) (FILE *stream, const Slot *slot, guint64 offset);
} Output;

static bool
write_output (FILE *stream, const void *data, GError **error)
{
  const Output *self = data;
  guint64 offset = 0;

  *self->count = (ImageCount){ 0 };
  fputs (self->heading, stream);
  for (guint i = 0; i < self->n_tracks; i++) {
    ImageTrack track;
    g_autoptr (GPtrArray) copies = self->fetch (i, &track, self->data, error);
    guint next = 0;

    if (copies == NULL)
      return false;
    g_ptr_array_sort (copies, compare_copies);
    for (int number = track.first; number < track.first + track.count; number++) {
      Slot slot = fill_slot ((SectorAddress){ track.cylinder, track.head, number }, track.size, copies, &next);
      self->write_slot (stream, &slot, offset);
      offset += (guint64) slot.size;
      self->count->n_sectors++;
      self->count->n_filled += !has_data (&slot);
    }
  }
  return true;
}

char *
image_status_path (const char *path)
{
  return g_strconcat (path, ".status.csv", NULL);
}

bool
image_check_path (const char *path, const char *input, GError **error)
{
  g_autofree char *status_path = image_status_path (path);

  return files_check_distinct (path, input, error) && files_check_distinct (status_path, input, error)
         && files_check_writable (path, error) && files_check_writable (status_path, error);
}

bool
image_write_tracks (const char *path, guint n_tracks, ImageFetch fetch, const void *data, ImageCount *count,
                    GError **error)
{
  const char *heading = "offset,size,c,h,s,status,flags,corrected_bits,setting,sha256\n";
  g_autofree char *status_path = image_status_path (path);

  *count = (ImageCount){ 0 };
  if (n_tracks == 0)
    return FAIL (error, ERROR_EMPTY, _ ("No sector was found, so no image was written."));

  const FileContent files[] = {
    { path, write_output, &(Output){ n_tracks, fetch, data, count, "", write_payload } },
    { status_path, write_output, &(Output){ n_tracks, fetch, data, count, heading, write_state } },
  };
  return files_replace_all (files, G_N_ELEMENTS (files), error);
}

/* A capture's Sectors, with a list for each track. */
typedef struct {
  GPtrArray *tracks;
  const Layout *layout;
} Sorted;

static GPtrArray *
fetch_sorted (guint index, ImageTrack *track, const void *data, G_GNUC_UNUSED GError **error)
{
  const Sorted *self = data;
  GPtrArray *copies = self->tracks->pdata[index];
  const Sector *lowest = copies->pdata[0], *highest = copies->pdata[copies->len - 1];
  int first = MIN (self->layout->first_sector, lowest->address.number);
  int usual = lowest->size == self->layout->sector_size ? self->layout->sector_count : 0;

  *track = (ImageTrack){ lowest->address.cylinder, lowest->address.head, first,
                         MAX (highest->address.number + 1 - first, usual), lowest->size };
  return g_ptr_array_ref (copies);
}

bool
image_write (const char *path, const GPtrArray *sectors, const Layout *layout, ImageCount *count, GError **error)
{
  g_autoptr (GPtrArray) copies = g_ptr_array_new ();
  g_autoptr (GPtrArray) tracks = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);

  for (guint i = 0; i < sectors->len; i++) {
    Sector *sector = sectors->pdata[i];
    if (sector->header_ok && !layout_is_spare (layout, sector->address.number))
      g_ptr_array_add (copies, sector);
  }
  g_ptr_array_sort (copies, compare_copies);
  for (guint i = 0; i < copies->len; i++) {
    if (i == 0 || !same_track (copies->pdata[i - 1], copies->pdata[i]))
      g_ptr_array_add (tracks, g_ptr_array_new ());
    g_ptr_array_add (tracks->pdata[tracks->len - 1], copies->pdata[i]);
  }
  return image_write_tracks (path, tracks->len, fetch_sorted, &(Sorted){ tracks, layout }, count, error);
}

static Slot
find_slot (const GPtrArray *sectors, SectorAddress address)
{
  g_autoptr (GPtrArray) copies = g_ptr_array_new ();

  for (guint i = 0; i < sectors->len; i++) {
    Sector *sector = sectors->pdata[i];
    if (sector->header_ok && compare_addresses (sector->address, address) == 0)
      g_ptr_array_add (copies, sector);
  }
  g_ptr_array_sort (copies, compare_copies);

  return fill_slot (address, 0, copies, &(guint){ 0 });
}

bool
image_has_data (const GPtrArray *sectors, SectorAddress address)
{
  Slot slot = find_slot (sectors, address);

  return has_data (&slot);
}

GArray *
image_conflicts (const GPtrArray *sectors)
{
  GArray *addresses = g_array_new (FALSE, FALSE, sizeof (SectorAddress));

  for (guint i = 0; i < sectors->len; i++) {
    const Sector *sector = sectors->pdata[i];
    Slot slot = find_slot (sectors, sector->address);
    if (slot.conflicts && slot.best == sector)
      g_array_append_val (addresses, sector->address);
  }
  return addresses;
}
