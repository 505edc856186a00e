#include "capture/sigrok/session-file.h"

#include "base/files.h"
#include "base/i18n.h"

#include <glib/gstdio.h>
#include <string.h>
#include <zip.h>

/* Higher levels take several times as long to save a little. */
enum { CHUNK_SIZE = 4 << 20, COMPRESSION_LEVEL = 4 };

#define DEVICE "device 1"

typedef struct {
  const SessionContent *content;
  zip_t *zip;
  guint8 *buffer; /* of the one chunk that is open */
  GError *error;
} Packer;

typedef struct {
  Packer *packer;
  size_t strand, count, size, offset;
  guint64 first;
} Chunk;

static void
set_name (GKeyFile *metadata, const char *kind, guint number, const char *name)
{
  g_autofree char *key = g_strdup_printf ("%s%u", kind, number);
  g_autofree char *valid = g_utf8_make_valid (name, -1);

  g_key_file_set_string (metadata, DEVICE, key, valid);
}

/* libsigrok needs the totals before the names. */
static char *
describe (const SessionContent *content)
{
  g_autoptr (GKeyFile) metadata = g_key_file_new ();
  g_autofree char *rate = g_strdup_printf ("%" G_GUINT64_FORMAT " Hz", content->rate);
  guint n_logic = content->logic_names->len, n_analog = content->analog_names->len;

  g_key_file_set_string (metadata, "global", "sigrok version", "0.5.2");
  if (n_logic > 0) {
    g_key_file_set_string (metadata, DEVICE, "capturefile", "logic-1");
    g_key_file_set_uint64 (metadata, DEVICE, "total probes", n_logic);
  }
  g_key_file_set_string (metadata, DEVICE, "samplerate", rate);
  g_key_file_set_uint64 (metadata, DEVICE, "total analog", n_analog);
  for (guint i = 0; i < n_logic; i++)
    set_name (metadata, "probe", i + 1, content->logic_names->pdata[i]);
  for (guint i = 0; i < n_analog; i++)
    set_name (metadata, "analog", n_logic + i + 1, content->analog_names->pdata[i]);
  if (n_logic > 0)
    g_key_file_set_uint64 (metadata, DEVICE, "unitsize", session_unit_size (n_logic));
  return g_key_file_to_data (metadata, NULL, NULL);
}

static bool
open_chunk (Chunk *self)
{
  Packer *packer = self->packer;

  self->offset = 0;
  if (packer->error != NULL
      || !packer->content->fill (packer->content->data, self->strand, self->first, self->count, packer->buffer,
                                 &packer->error))
    return false;
  if (G_BYTE_ORDER == G_BIG_ENDIAN && self->strand != STRAND_LOGIC)
    for (guint32 *word = (void *) packer->buffer, *end = word + self->count; word < end; word++)
      *word = GUINT32_SWAP_LE_BE (*word);
  return true;
}

/* libzip asks for each chunk in turn as it closes the archive, so only one is ever in memory. */
static zip_int64_t
serve_chunk (void *chunk, void *data, zip_uint64_t length, zip_source_cmd_t command)
{
  Chunk *self = chunk;

  switch (command) {
  case ZIP_SOURCE_SUPPORTS:
    return ZIP_SOURCE_SUPPORTS_READABLE;
  case ZIP_SOURCE_STAT:
    zip_stat_init (data);
    ((zip_stat_t *) data)->size = self->size;
    ((zip_stat_t *) data)->valid = ZIP_STAT_SIZE;
    return sizeof (zip_stat_t);
  case ZIP_SOURCE_OPEN:
    return open_chunk (self) ? 0 : -1;
  case ZIP_SOURCE_READ:
    length = MIN (length, self->size - self->offset);
    memcpy (data, self->packer->buffer + self->offset, length);
    self->offset += length;
    return (zip_int64_t) length;
  case ZIP_SOURCE_ERROR:
    return zip_error_to_data (&(zip_error_t){ .zip_err = ZIP_ER_READ }, data, length);
  case ZIP_SOURCE_FREE:
    g_free (self);
    return 0;
  default:
    return 0;
  }
}

static bool
add_entry (Packer *self, const char *name, zip_source_t *source)
{
  zip_int64_t index = source != NULL ? zip_file_add (self->zip, name, source, 0) : -1;

  if (index < 0)
    zip_source_free (source);
  return index >= 0
         && zip_set_file_compression (self->zip, (zip_uint64_t) index, ZIP_CM_DEFLATE, COMPRESSION_LEVEL) == 0;
}

static bool
add_strand (Packer *self, size_t strand, const char *stem, size_t sample_size)
{
  guint64 most = CHUNK_SIZE / sample_size;

  for (guint64 first = 0; first < self->content->count; first += most) {
    g_autofree char *name = g_strdup_printf ("%s-%" G_GUINT64_FORMAT, stem, first / most + 1);
    size_t count = (size_t) MIN (most, self->content->count - first);
    Chunk *chunk = g_new (Chunk, 1);

    *chunk = (Chunk){ self, strand, count, count * sample_size, .first = first };
    if (!add_entry (self, name, zip_source_function (self->zip, serve_chunk, chunk)))
      return false;
  }
  return true;
}

static bool
add_entries (Packer *self, const char *metadata)
{
  guint n_logic = self->content->logic_names->len;

  if (!add_entry (self, "version", zip_source_buffer (self->zip, "2", 1, 0))
      || !add_entry (self, "metadata", zip_source_buffer (self->zip, metadata, strlen (metadata), 0))
      || (n_logic > 0 && !add_strand (self, STRAND_LOGIC, "logic-1", session_unit_size (n_logic))))
    return false;
  for (guint i = 0; i < self->content->analog_names->len; i++) {
    g_autofree char *stem = g_strdup_printf ("analog-1-%u", n_logic + i + 1);
    if (!add_strand (self, STRAND_FIRST_ANALOG + i, stem, sizeof (float)))
      return false;
  }
  return true;
}

static bool
fail_to_pack (GError **error)
{
  g_autofree char *folder = g_filename_display_name (g_get_tmp_dir ());
  return FAIL (error, ERROR_UNWRITABLE,
               _ ("Cannot put the sigrok session together in “%s”. Check that there is room there."), folder);
}

static bool
pack (const SessionContent *content, const char *path, GError **error)
{
  g_autofree char *metadata = describe (content);
  g_autofree guint8 *buffer = g_malloc (CHUNK_SIZE);
  Packer packer = { content, zip_open (path, ZIP_TRUNCATE, NULL), buffer };

  if (packer.zip != NULL && add_entries (&packer, metadata) && zip_close (packer.zip) == 0)
    return true;
  zip_discard (packer.zip);
  if (packer.error == NULL)
    return fail_to_pack (error);
  g_propagate_error (error, packer.error);
  return false;
}

/* libzip goes back over what it has written, which a pipe would not allow. */
bool
session_file_write (FILE *stream, const void *data, GError **error)
{
  g_autofree char *path = NULL;
  int descriptor = g_file_open_tmp ("platterscope-XXXXXX.sr", &path, NULL);
  if (descriptor < 0)
    return fail_to_pack (error);
  g_close (descriptor, NULL);

  g_autoptr (FILE) packed = pack (data, path, error) ? files_open (path, error) : NULL;
  char block[1 << 16];
  g_unlink (path);
  if (packed == NULL)
    return false;
  for (size_t length; !ferror (stream) && (length = fread (block, 1, sizeof block, packed)) > 0;)
    fwrite (block, 1, length, stream);
  return !ferror (packed) || fail_to_pack (error);
}
