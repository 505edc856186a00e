#include "capture/sigrok/sigrok-archive.h"

#include "base/i18n.h"
#include "base/names.h"
#include "capture/sampler.h"
#include "capture/sigrok/session-file.h"

#include <string.h>
#include <zip.h>

enum {
  MOST_CHANNELS = SESSION_MOST_CHANNELS,
  LONGEST_METADATA = 1 << 20,
  NEWEST_VERSION = 2,
  BLOCK_SIZE = 1 << 16
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC (zip_t, zip_discard)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (zip_file_t, zip_fclose)

typedef struct {
  Import *import;
  zip_t *zip;
  GHashTable *unread; /* the names of the entries */
  GKeyFile *metadata;
  const char *device; /* its group in the metadata */
} Checker;

static bool
fail_damaged_entry (const char *name, GError **error)
{
  g_autofree char *shown = names_excerpt (name);
  return FAIL (error, ERROR_DAMAGED,
               _ ("The part “%s” of this sigrok session is damaged. Save or copy the file again."), shown);
}

static bool
fail_missing_entry (const char *name, GError **error)
{
  g_autofree char *shown = names_excerpt (name);
  return FAIL (error, ERROR_DAMAGED,
               _ ("The part “%s” of this sigrok session is missing. Save or copy the file again."), shown);
}

static bool
fail_setting (const char *key, GError **error)
{
  return FAIL (error, ERROR_DAMAGED,
               _ ("“%s” is missing or wrong in this sigrok session’s metadata. Save the capture again."), key);
}

static bool
has_entry (const Checker *self, const char *name)
{
  return zip_name_locate (self->zip, name, 0) >= 0;
}

/* Reads to the end, which is where libzip checks the CRC. `text` may be NULL. */
static bool
read_entry (Checker *self, const char *name, GString *text, guint64 *size, GError **error)
{
  g_autoptr (zip_file_t) file = zip_fopen (self->zip, name, 0);
  char block[BLOCK_SIZE];
  zip_int64_t length = -1;
  zip_stat_t status;

  *size = 0;
  while (file != NULL && (length = zip_fread (file, block, sizeof block)) > 0) {
    if (g_cancellable_set_error_if_cancelled (self->import->cancellable, error))
      return false;
    *size += (guint64) length;
    if (text != NULL && g_string_append_len (text, block, length)->len > LONGEST_METADATA)
      return FAIL (error, ERROR_LIMIT,
                   _ ("This sigrok session’s metadata is over the limit of 1 MB. Save it again."));
  }
  if (length < 0 || zip_stat (self->zip, name, 0, &status) != 0 || status.size != *size)
    return fail_damaged_entry (name, error);
  g_hash_table_remove (self->unread, name);
  return true;
}

static bool
check_version (Checker *self, GError **error)
{
  g_autoptr (GString) text = g_string_new (NULL);
  guint64 size, version;

  if (!has_entry (self, "version") && !has_entry (self, "metadata"))
    return FAIL (error, ERROR_WRONG_KIND,
                 _ ("This zip archive is not a sigrok session. Unpack it, or save the capture as .sr or VCD."));
  if (!has_entry (self, "version") || !has_entry (self, "metadata"))
    return fail_missing_entry (has_entry (self, "version") ? "metadata" : "version", error);
  if (!read_entry (self, "version", text, &size, error))
    return false;
  if (!g_ascii_string_to_unsigned (g_strstrip (text->str), 10, 1, G_MAXINT, &version, NULL))
    return fail_damaged_entry ("version", error);
  if (version > NEWEST_VERSION)
    return FAIL (error, ERROR_NEWER_FORMAT,
                 _ ("This sigrok session has format %d, which is newer than Platterscope knows. Export it as VCD."),
                 (int) version);
  return true;
}

static bool
read_metadata (Checker *self, GStrv *groups, GError **error)
{
  g_autoptr (GString) text = g_string_new (NULL);
  guint64 size;

  if (!read_entry (self, "metadata", text, &size, error))
    return false;
  if (strlen (text->str) != text->len || !g_key_file_load_from_data (self->metadata, text->str, text->len, 0, NULL))
    return fail_damaged_entry ("metadata", error);

  *groups = g_key_file_get_groups (self->metadata, NULL);
  for (GStrv group = *groups; *group != NULL; group++) {
    if (!g_str_has_prefix (*group, "device "))
      continue;
    if (self->device != NULL)
      return FAIL (error, ERROR_WRONG_KIND, _ ("This sigrok session holds several devices. Save each on its own."));
    self->device = *group;
  }
  return self->device != NULL || fail_setting ("[device 1]", error);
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
    if (value == NULL || !is_well_formed (value)) {
      g_autofree char *shown = names_excerpt (*key);
      return fail_setting (shown, error);
    }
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
  g_autofree char *text = g_key_file_get_value (self->metadata, self->device, key, NULL);
  guint64 number = 0;

  if (text != NULL && !g_ascii_string_to_unsigned (g_strstrip (text), 10, 0, G_MAXUINT64, &number, NULL))
    return fail_setting (key, error);
  if (number > most)
    return FAIL (error, ERROR_LIMIT,
                 _ ("“%s” takes this sigrok session over the limit of %d channels. Save fewer."), key,
                 MOST_CHANNELS);
  *count = (size_t) number;
  return true;
}

static bool
read_rate (const Checker *self, guint64 *rate, GError **error)
{
  g_autofree char *text = g_key_file_get_value (self->metadata, self->device, "samplerate", NULL);
  double hertz = 0;

  if (text != NULL && *text != '\0' && !quantity_parse (text, UNIT_HERTZ, &hertz, NULL))
    return fail_setting ("samplerate", error);
  if (hertz == 0)
    return FAIL (
      error, ERROR_NO_RATE,
      _ ("This sigrok session does not state its sample rate, so its times are unknown. Save it again with "
         "the rate that it was recorded at."));
  if (hertz < 1 || hertz > (double) SAMPLER_FASTEST_RATE)
    return fail_setting ("samplerate", error);
  *rate = (guint64) llrint (hertz);
  return true;
}

/* Chunks are STEM-1, STEM-2 and so on; old files have a single one called STEM. */
static bool
count_samples (Checker *self, const char *stem, size_t unit_size, guint64 *samples, GError **error)
{
  bool is_single = has_entry (self, stem);
  g_autoptr (GString) name = g_string_new (stem);
  guint64 total = 0, size;

  for (guint number = 1; number == 1 || !is_single; number++) {
    if (!is_single)
      g_string_printf (name, "%s-%u", stem, number);
    if (!has_entry (self, name->str)) {
      if (number == 1)
        return fail_missing_entry (name->str, error);
      break;
    }
    /* libsigrok would lose its place in every sample after a split one. */
    if (total % unit_size != 0)
      return fail_damaged_entry (stem, error);
    if (!read_entry (self, name->str, NULL, &size, error))
      return false;
    total += size;
  }
  if (total % unit_size != 0)
    import_warn (self->import,
                 _ ("The last sample of “%s” is incomplete and was left out, so the file may be cut short."), stem);
  *samples = total / unit_size;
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

static bool
check_logic (Checker *self, SigrokArchive *archive, size_t n_logic, GError **error)
{
  g_autofree char *stem = g_key_file_get_string (self->metadata, self->device, "capturefile", NULL);

  if (stem == NULL)
    return n_logic == 0 || fail_setting ("capturefile", error);
  if (n_logic == 0)
    return fail_setting ("total probes", error);
  if (!read_count (self, "unitsize", MOST_CHANNELS / 8, &archive->unit_size, error))
    return false;
  if (archive->unit_size == 0)
    return fail_setting ("unitsize", error);
  return count_samples (self, stem, archive->unit_size, &archive->logic_samples, error);
}

static bool
check_samples (Checker *self, SigrokArchive *archive, GError **error)
{
  size_t n_logic;

  if (!read_count (self, "total probes", MOST_CHANNELS, &n_logic, error)
      || !read_count (self, "total analog", MOST_CHANNELS - n_logic, &archive->n_analog, error)
      || !check_keys (self, error) || !check_logic (self, archive, n_logic, error))
    return false;

  archive->most_samples = archive->logic_samples;
  archive->analog_samples = g_new0 (guint64, archive->n_analog);
  for (size_t i = 0; i < archive->n_analog; i++) {
    g_autofree char *stem = g_strdup_printf ("analog-1-%zu", n_logic + i + 1);
    if (!count_samples (self, stem, sizeof (float), &archive->analog_samples[i], error))
      return false;
    archive->most_samples = MAX (archive->most_samples, archive->analog_samples[i]);
  }
  if (!check_all_read (self, n_logic > 0, error))
    return false;
  if (archive->most_samples == 0)
    return FAIL (error, ERROR_EMPTY, _ ("This sigrok session holds no samples. Record it again."));
  if ((double) archive->most_samples / (double) archive->rate > time_to_seconds (TIME_LONGEST))
    return FAIL (error, ERROR_LIMIT, _ ("This capture is over the limit of about 11 days. Check its sample rate."));
  return true;
}

static bool
list_entries (Checker *self, GError **error)
{
  for (zip_int64_t i = 0; i < zip_get_num_entries (self->zip, 0); i++) {
    const char *name = zip_get_name (self->zip, (zip_uint64_t) i, 0);
    if (name != NULL && !g_hash_table_add (self->unread, g_strdup (name)))
      return fail_damaged_entry (name, error);
  }
  return true;
}

SigrokArchive *
sigrok_archive_check (Import *import, const char *path, GError **error)
{
  g_autoptr (zip_t) zip = zip_open (path, ZIP_RDONLY, NULL);
  if (zip == NULL) {
    g_set_error (error, PLATTER_ERROR, ERROR_DAMAGED,
                 _ ("This archive is cut short or damaged. Save or copy it again."));
    return NULL;
  }

  g_autoptr (SigrokArchive) archive = g_new0 (SigrokArchive, 1);
  g_autoptr (GHashTable) unread = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GKeyFile) metadata = g_key_file_new ();
  g_auto (GStrv) groups = NULL;
  Checker checker = { import, zip, unread, metadata };

  if (list_entries (&checker, error) && check_version (&checker, error) && read_metadata (&checker, &groups, error)
      && read_rate (&checker, &archive->rate, error) && check_samples (&checker, archive, error))
    return g_steal_pointer (&archive);
  return NULL;
}

void
sigrok_archive_free (SigrokArchive *self)
{
  g_free (self->analog_samples);
  g_free (self);
}
