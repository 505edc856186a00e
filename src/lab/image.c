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

static void
add_track (GArray *slots, const Sector *const *copies, guint count, const Layout *layout)
{
  Slot slot = { copies[0]->address };
  int first = MIN (layout->first_sector, copies[0]->address.number), size = copies[0]->size;
  int end =
    MAX (copies[count - 1]->address.number + 1, first + (size == layout->sector_size ? layout->sector_count : 0));
  guint next = 0;

  for (slot.address.number = first; slot.address.number < end; slot.address.number++) {
    slot.best = next < count && copies[next]->address.number == slot.address.number ? copies[next] : NULL;
    slot.size = slot.best != NULL ? slot.best->size : size;
    slot.conflicts = false;
    for (; slot.best != NULL && next < count && copies[next]->address.number == slot.address.number; next++)
      slot.conflicts |= copies[next]->data_ok && copies[next]->status == slot.best->status
                        && !g_bytes_equal (copies[next]->payload, slot.best->payload);
    g_array_append_val (slots, slot);
  }
}

static GArray *
lay_out (const GPtrArray *sectors, const Layout *layout)
{
  GArray *slots = g_array_new (FALSE, FALSE, sizeof (Slot));
  g_autoptr (GPtrArray) copies = g_ptr_array_new ();

  for (guint i = 0; i < sectors->len; i++) {
    Sector *sector = sectors->pdata[i];
    if (sector->header_ok && !layout_is_spare (layout, sector->address.number))
      g_ptr_array_add (copies, sector);
  }
  g_ptr_array_sort (copies, compare_copies);
  for (guint start = 0, end = 0; start < copies->len; start = end) {
    while (end < copies->len && same_track (copies->pdata[start], copies->pdata[end]))
      end++;
    add_track (slots, (const Sector *const *) copies->pdata + start, end - start, layout);
  }
  return slots;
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
static bool
write_payloads (FILE *stream, const void *data, G_GNUC_UNUSED GError **error)
{
  const GArray *slots = data;

  for (const Slot *slot = (const Slot *) (void *) slots->data, *end = slot + slots->len; slot < end; slot++) {
    g_autofree char *notice = g_strdup_printf ("*** NOT DATA: C%d H%d S%d %s ***\n", slot->address.cylinder,
                                               slot->address.head, slot->address.number, status_name (slot));
    if (has_data (slot))
      fwrite (g_bytes_get_data (slot->best->payload, NULL), 1, (size_t) slot->size, stream);
    else
      for (size_t i = 0, length = strlen (notice); i < (size_t) slot->size; i++)
        fputc (notice[i % length], stream);
  }
  return true;
}

static bool
write_states (FILE *stream, const void *data, G_GNUC_UNUSED GError **error)
{
  const GArray *slots = data;
  guint64 offset = 0;

  fputs ("offset,size,c,h,s,status,flags,corrected_bits,setting,sha256\n", stream);
  for (const Slot *slot = (const Slot *) (void *) slots->data, *end = slot + slots->len; slot < end; slot++) {
    const Sector *best = slot->best != NULL ? slot->best : &(Sector){ 0 };
    g_autofree char *hash =
      has_data (slot) ? g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, best->payload) : g_strdup ("");

    fprintf (stream, "%" G_GUINT64_FORMAT ",%d,%d,%d,%d,%s,%s%s%s,%d,%s,%s\n", offset, slot->size,
             slot->address.cylinder, slot->address.head, slot->address.number, status_name (slot),
             best->bad_block ? "bad-block" : "", best->bad_block && best->deleted ? " " : "",
             best->deleted ? "deleted" : "", best->corrected_bits, best->setting != NULL ? best->setting : "",
             hash);
    offset += (guint64) slot->size;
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
image_write (const char *path, const GPtrArray *sectors, const Layout *layout, ImageCount *count, GError **error)
{
  g_autoptr (GArray) slots = lay_out (sectors, layout);
  g_autofree char *status_path = image_status_path (path);

  *count = (ImageCount){ slots->len };
  for (guint i = 0; i < slots->len; i++)
    count->n_filled += !has_data (&g_array_index (slots, Slot, i));
  if (slots->len == 0)
    return FAIL (error, ERROR_EMPTY, _ ("No sector was found, so no image was written."));
  return files_replace (path, write_payloads, slots, error)
         && files_replace (status_path, write_states, slots, error);
}
