#include "lab/disk/spool.h"

#include "base/i18n.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <unistd.h>

/* The payload follows. Only this process reads it back, so a Sector's `setting` still holds. */
typedef struct {
  Sector sector;
  gssize n_bytes; /* -1 for no payload */
} Record;

void
spool_clear (Spool *self)
{
  if (self->is_open)
    close (self->descriptor);
  g_mutex_clear (&self->lock);
}

static bool
fail (int cause, GError **error)
{
  g_autofree char *folder = g_filename_display_name (g_get_tmp_dir ());

  return FAIL (error, ERROR_UNWRITABLE,
               _ ("The sectors cannot be kept in “%s”: %s. Make room there, or set TMPDIR to another folder."),
               folder, g_strerror (cause));
}

static bool
reserve (Spool *self, size_t length, guint64 *offset, GError **error)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  if (!self->is_open) {
    g_autofree char *path = g_build_filename (g_get_tmp_dir (), "platterscope-XXXXXX", NULL);
    self->descriptor = g_mkstemp (path);
    if (self->descriptor < 0)
      return fail (errno, error);
    self->is_open = true;
    g_unlink (path);
  }
  *offset = self->end;
  self->end += length;
  return true;
}

GArray *
spool_put (Spool *self, const GPtrArray *sectors, GError **error)
{
  g_autoptr (GArray) offsets = g_array_sized_new (FALSE, FALSE, sizeof (guint64), sectors->len);
  g_autoptr (GString) bytes = g_string_new (NULL);
  guint64 start = 0;

  for (guint i = 0; i < sectors->len; i++) {
    const Sector *sector = sectors->pdata[i];
    Record record = { *sector, sector->payload != NULL ? (gssize) g_bytes_get_size (sector->payload) : -1 };

    g_array_append_vals (offsets, &(guint64){ bytes->len }, 1);
    g_string_append_len (bytes, (const char *) &record, sizeof record);
    if (record.n_bytes > 0)
      g_string_append_len (bytes, g_bytes_get_data (sector->payload, NULL), record.n_bytes);
  }
  if (!reserve (self, bytes->len, &start, error))
    return NULL;

  gssize n_written = pwrite (self->descriptor, bytes->str, bytes->len, (off_t) start);
  if (n_written != (gssize) bytes->len) {
    fail (n_written < 0 ? errno : ENOSPC, error);
    return NULL;
  }
  for (guint i = 0; i < offsets->len; i++)
    g_array_index (offsets, guint64, i) += start;
  return g_steal_pointer (&offsets);
}

static bool
take (const Spool *self, guint64 *offset, void *bytes, size_t length, GError **error)
{
  if (pread (self->descriptor, bytes, length, (off_t) *offset) != (gssize) length)
    return fail (EIO, error);
  *offset += length;
  return true;
}

Sector *
spool_get (const Spool *self, guint64 *offset, GError **error)
{
  Record record;
  if (!take (self, offset, &record, sizeof record, error))
    return NULL;

  size_t size = (size_t) MAX (record.n_bytes, 0);
  g_autofree guint8 *bytes = g_malloc (size + 1);
  if (!take (self, offset, bytes, size, error))
    return NULL;
  record.sector.header = NULL;
  record.sector.payload = record.n_bytes >= 0 ? g_bytes_new_take (g_steal_pointer (&bytes), size) : NULL;
  return g_memdup2 (&record.sector, sizeof record.sector);
}
