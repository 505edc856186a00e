#include "capture/sigrok/sigrok-archive.h"

#include "base/i18n.h"
#include "base/names.h"
#include "capture/sigrok/sampled.h"
#include "capture/sigrok/session-file.h"

#include <string.h>

enum { NEWEST_VERSION = 2 };

typedef struct {
  const char *name; /* the archive's */
  guint64 size;
  guint32 crc;
} Chunk;

typedef struct {
  Import *import;
  zip_t *zip;
  GHashTable *unread; /* the names of the entries */
  GKeyFile *metadata;
  const char *device; /* its group in the metadata */
} Checker;

static bool
check_version (const Checker *self, GError **error)
{
  guint64 version;

  if (!archive_has (self->zip, "version") && !archive_has (self->zip, "metadata"))
    return FAIL (error, ERROR_WRONG_KIND,
                 _ ("This zip archive is not a sigrok session. Unpack it, or save the capture as .sr or VCD."));

  g_autofree char *text = archive_read_text (self->zip, "version", error);
  if (text == NULL)
    return false;
  if (!g_ascii_string_to_unsigned (g_strstrip (text), 10, 1, G_MAXINT, &version, NULL))
    return archive_fail_damaged ("version", error);
  if (version > NEWEST_VERSION)
    return FAIL (error, ERROR_NEWER_FORMAT,
                 _ ("This sigrok session has format %d, which is newer than Platterscope knows. Export it as VCD."),
                 (int) version);
  return true;
}

static bool
find_device (Checker *self, GStrv *groups, GError **error)
{
  *groups = g_key_file_get_groups (self->metadata, NULL);
  for (GStrv group = *groups; *group != NULL; group++) {
    if (!g_str_has_prefix (*group, "device "))
      continue;
    if (self->device != NULL)
      return FAIL (error, ERROR_WRONG_KIND, _ ("This sigrok session holds several devices. Save each on its own."));
    self->device = *group;
  }
  return self->device != NULL || archive_fail_setting ("[device 1]", error);
}

/* g_key_file_get_string() cannot be the judge: it logs a warning on a value with two faults. */
static bool
is_well_formed (const char *value)
{
  for (const char *escape = strchr (value, '\\'); escape != NULL; escape = strchr (escape + 2, '\\'))
    if (escape[1] == '\0' || strchr ("sntr\\", escape[1]) == NULL)
      return false;
  return g_utf8_validate (value, -1, NULL);
}

/* libsigrok mishandles text that is not well formed, and makes its channels afresh for each total it meets. */
static bool
check_keys (const Checker *self, GError **error)
{
  g_auto (GStrv) keys = g_key_file_get_keys (self->metadata, self->device, NULL, NULL);
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);

  for (GStrv key = keys; *key != NULL; key++) {
    g_autofree char *value = g_key_file_get_value (self->metadata, self->device, *key, NULL);
    if (value == NULL || !is_well_formed (value))
      return archive_fail_setting (*key, error);
    if (!g_hash_table_add (seen, *key) && g_str_has_prefix (*key, "total "))
      return FAIL (error, ERROR_DAMAGED,
                   _ ("This sigrok session counts its channels twice. Save the capture again."));
  }
  return true;
}

/* An absent key gives 0. */
static bool
read_count (const Checker *self, const char *key, size_t most, size_t *count, GError **error)
{
  guint64 number = 0;

  if (!archive_get_count (self->metadata, self->device, key, &number, error))
    return false;
  if (number > most)
    return FAIL (error, ERROR_LIMIT,
                 _ ("“%s” takes this sigrok session over the limit of %d channels. Save fewer."), key,
                 SESSION_MOST_CHANNELS);
  *count = (size_t) number;
  return true;
}

/* Chunks are STEM-1, STEM-2 and so on; old files have a single one called STEM. */
static bool
list_chunks (Checker *self, const char *stem, size_t unit_size, Strand *strand, GError **error)
{
  bool is_single = archive_has (self->zip, stem);
  g_autoptr (GString) name = g_string_new (stem);
  guint64 total = 0;
  zip_stat_t status;

  strand->chunks = g_array_new (FALSE, FALSE, sizeof (Chunk));
  for (guint number = 1; number == 1 || !is_single; number++) {
    if (!is_single)
      g_string_printf (name, "%s-%u", stem, number);
    if (number > 1 && !archive_has (self->zip, name->str))
      break;
    /* libsigrok would lose its place in every sample after a split one. */
    if (total % unit_size != 0)
      return archive_fail_damaged (stem, error);
    if (!archive_stat (self->zip, name->str, &status, error))
      return false;
    if (status.size > 0)
      g_array_append_vals (strand->chunks, &(Chunk){ status.name, status.size, status.crc }, 1);
    g_hash_table_remove (self->unread, name->str);
    total += status.size;
  }
  if (total % unit_size != 0)
    import_warn (self->import,
                 _ ("The last sample of “%s” is incomplete and was left out, so the file may be cut short."), stem);
  strand->samples = total / unit_size;
  return true;
}

/* A chunk that nothing led to follows a gap in the numbers, or belongs to no channel. Logic chunks are harmless
 * where there are no probes: sigrok-cli leaves them in when it saves only analog channels. */
static bool
check_all_read (const Checker *self, bool has_logic, GError **error)
{
  GHashTableIter iter;
  void *key;
  const char *first = NULL;

  for (g_hash_table_iter_init (&iter, self->unread); g_hash_table_iter_next (&iter, &key, NULL);)
    if (((has_logic && g_str_has_prefix (key, "logic-")) || g_str_has_prefix (key, "analog-"))
        && (first == NULL || names_compare (key, first) < 0))
      first = key;
  if (first == NULL)
    return true;

  g_autofree char *shown = names_excerpt (first);
  return FAIL (error, ERROR_DAMAGED,
               _ ("What leads up to the part “%s” of this sigrok session is missing. Save or copy the file again."),
               shown);
}

/* An entry that is not known may be another tool's, or a last chunk whose name in the list of contents is damaged.
 * libzip can tell, but is too strict to be asked about every file. */
static bool
check_strangers (const Checker *self, GError **error)
{
  g_autoptr (GList) strangers = g_hash_table_get_keys (self->unread);
  g_autoptr (zip_t) strict =
    strangers != NULL ? zip_open (self->import->path, ZIP_RDONLY | ZIP_CHECKCONS, NULL) : NULL;

  return strangers == NULL || strict != NULL || archive_fail_damaged (strangers->data, error);
}

static bool
check_logic (Checker *self, SigrokArchive *archive, size_t n_logic, GError **error)
{
  g_autofree char *stem = g_key_file_get_string (self->metadata, self->device, "capturefile", NULL);

  if (stem == NULL)
    return n_logic == 0 || archive_fail_setting ("capturefile", error);
  if (n_logic == 0)
    return archive_fail_setting ("total probes", error);
  if (!read_count (self, "unitsize", SESSION_MOST_CHANNELS / 8, &archive->unit_size, error))
    return false;
  if (archive->unit_size == 0)
    return archive_fail_setting ("unitsize", error);
  return list_chunks (self, stem, archive->unit_size, &archive->logic, error);
}

static bool
check_samples (Checker *self, SigrokArchive *archive, GError **error)
{
  size_t n_logic, n_analog;
  double rate = 0;

  if (!read_count (self, "total probes", SESSION_MOST_CHANNELS, &n_logic, error)
      || !read_count (self, "total analog", SESSION_MOST_CHANNELS - n_logic, &n_analog, error)
      || !archive_get_rate (self->metadata, self->device, &rate, error) || !check_keys (self, error)
      || !check_logic (self, archive, n_logic, error))
    return false;

  archive->most_samples = archive->logic.samples;
  archive->size = archive->logic.samples * archive->unit_size;
  archive->n_analog = n_analog;
  archive->analog = g_new0 (Strand, n_analog);
  for (size_t i = 0; i < n_analog; i++) {
    g_autofree char *stem = g_strdup_printf ("analog-1-%zu", n_logic + i + 1);
    if (!list_chunks (self, stem, sizeof (float), &archive->analog[i], error))
      return false;
    archive->most_samples = MAX (archive->most_samples, archive->analog[i].samples);
    archive->size += archive->analog[i].samples * sizeof (float);
  }
  return check_all_read (self, n_logic > 0, error) && check_strangers (self, error)
         && sampled_set_length (self->import, rate, archive->most_samples, error);
}

static bool
list_entries (Checker *self, GError **error)
{
  for (zip_int64_t i = 0; i < zip_get_num_entries (self->zip, 0); i++) {
    const char *name = zip_get_name (self->zip, (zip_uint64_t) i, 0);
    if (name != NULL && !g_hash_table_add (self->unread, g_strdup (name)))
      return archive_fail_damaged (name, error);
  }
  g_hash_table_remove (self->unread, "version");
  g_hash_table_remove (self->unread, "metadata");
  return true;
}

SigrokArchive *
sigrok_archive_check (Import *import, GError **error)
{
  g_autoptr (SigrokArchive) archive = g_new0 (SigrokArchive, 1);
  g_autoptr (GHashTable) unread = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  Checker checker = { import, archive->zip = archive_open (import->path, error), unread };

  if (archive->zip == NULL || !list_entries (&checker, error) || !check_version (&checker, error))
    return NULL;

  g_autoptr (GKeyFile) metadata = checker.metadata = archive_read_settings (archive->zip, "metadata", error);
  g_auto (GStrv) groups = NULL;
  if (metadata != NULL && find_device (&checker, &groups, error) && check_samples (&checker, archive, error))
    return g_steal_pointer (&archive);
  return NULL;
}

void
sigrok_archive_free (SigrokArchive *self)
{
  for (size_t i = 0; i < self->n_analog; i++)
    g_clear_pointer (&self->analog[i].chunks, g_array_unref);
  g_clear_pointer (&self->logic.chunks, g_array_unref);
  g_clear_pointer (&self->zip, zip_discard);
  g_free (self->analog);
  g_free (self);
}

bool
strand_check (Strand *self, const void *bytes, size_t length, GError **error)
{
  for (size_t done = 0, part; done < length; done += part) {
    if (self->n_checked == self->chunks->len)
      return FAIL (error, ERROR_DAMAGED,
                   _ ("This session holds more samples than it lists. Save or copy it again."));

    const Chunk *chunk = &g_array_index (self->chunks, Chunk, self->n_checked);
    part = MIN (length - done, chunk->size - self->offset);
    self->crc = archive_crc (self->crc, (const guint8 *) bytes + done, part);
    self->offset += part;
    if (self->offset < chunk->size)
      break;
    if (self->crc != chunk->crc)
      return archive_fail_damaged (chunk->name, error);
    self->n_checked++;
    self->offset = self->crc = 0;
  }
  return true;
}

bool
sigrok_archive_finish (const SigrokArchive *self, GCancellable *cancellable, GError **error)
{
  for (size_t i = 0; i <= self->n_analog; i++) {
    const Strand *strand = i == 0 ? &self->logic : &self->analog[i - 1];
    if (strand->chunks != NULL && strand->n_checked < strand->chunks->len
        && !archive_read (self->zip, g_array_index (strand->chunks, Chunk, strand->n_checked).name, NULL, NULL,
                          cancellable, error))
      return false;
  }
  return true;
}

bool
sigrok_recognise (const FileHead *head)
{
  const char *start = (const char *) head->bytes;

  return g_str_has_prefix (start, "PK\3\4") || g_str_has_prefix (start, "PK\5\6");
}
