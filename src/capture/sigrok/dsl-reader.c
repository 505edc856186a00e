/* Reads DSView's logic sessions (.dsl). Their archive has a "header" of settings. Version 1 keeps all channels
 * together in "data"; later ones keep block B of channel N in "L-N/B", a bit for each sample, low bit first. */
#include "base/i18n.h"
#include "capture/sampler.h"
#include "capture/sigrok/archive.h"
#include "capture/sigrok/sampled.h"
#include "capture/sigrok/session-file.h"

#include <string.h>

#define HEADER "header"

enum { NEWEST_VERSION = 3, MODE_LOGIC = 0, OLD_UNIT_SIZE = 2, MOST_UNIT_SIZE = 8 };

typedef struct {
  guint number, folder;
  Trace *trace;
  guint64 done; /* samples */
  bool is_high;
} Probe;

typedef struct {
  Import *import;
  zip_t *zip;
  GKeyFile *settings;
  GArray *probes;
  guint64 count;
  bool is_spent;

  Probe *probe; /* that is being read, from version 2 on */

  LogicSampler *sampler; /* these are for version 1 */
  size_t unit_size;
  GByteArray *pending;
} Dsl;

bool
dsl_recognise (const FileHead *head)
{
  g_autoptr (zip_t) zip = sigrok_recognise (head) ? archive_open (head->path, NULL) : NULL;

  return zip != NULL && !archive_has (zip, "metadata") && (archive_has (zip, HEADER) || archive_has (zip, "L-0/0"));
}

static bool
check_kind (const Dsl *self, guint64 *version, GError **error)
{
  guint64 mode = MODE_LOGIC;

  if (!archive_get_count (self->settings, "version", "version", version, error)
      || !archive_get_count (self->settings, HEADER, "device mode", &mode, error))
    return false;
  if (*version > NEWEST_VERSION)
    return FAIL (
      error, ERROR_NEWER_FORMAT,
      _ ("This DSView session has a newer format than Platterscope knows. Export it from DSView as VCD or CSV."));
  return mode == MODE_LOGIC
         || FAIL (error, ERROR_WRONG_KIND,
                  _ ("This DSView session is from the oscilloscope or data acquisition mode, and Platterscope "
                     "reads only those of the logic analyser. Export it from DSView as CSV."));
}

/* The probes that were switched on, which are those with a name. */
static bool
add_probes (Dsl *self, GError **error)
{
  for (guint number = 0; number < SESSION_MOST_CHANNELS; number++) {
    g_autofree char *key = g_strdup_printf ("probe%u", number);
    g_autofree char *name = g_key_file_get_value (self->settings, HEADER, key, NULL);
    if (name == NULL)
      continue;
    Probe probe = { number, number,
                    sampled_add_channel (self->import, *g_strstrip (name) != '\0' ? name : key + strlen ("probe"),
                                         TRACE_LOGIC) };
    g_array_append_val (self->probes, probe);
  }
  return self->probes->len > 0 || archive_fail_setting ("probe0", error);
}

/* DSView counts samples singly but may save only whole bytes of them. */
static bool
set_length (Dsl *self, guint64 present, GError **error)
{
  guint64 stated = present;
  double rate = 0;

  if (!archive_get_count (self->settings, HEADER, "total samples", &stated, error)
      || !archive_get_rate (self->settings, HEADER, &rate, error))
    return false;
  self->count = MIN (stated, present);
  if (stated - self->count >= 8)
    import_warn (self->import,
                 _ ("The file holds only %llu of the %llu samples that its header counts, so its end is missing."),
                 (unsigned long long) present, (unsigned long long) stated);
  return sampled_set_length (self->import, rate, self->count, error);
}

/* Once the budget is spent, the rest of an entry is still read, for its CRC. */
static bool
take_samples (void *data, const guint8 *bytes, size_t length, G_GNUC_UNUSED GError **error)
{
  Dsl *self = data;

  g_byte_array_append (self->pending, bytes, (guint) length);
  size_t whole = self->pending->len / self->unit_size;
  if (!self->is_spent)
    self->is_spent = !logic_sampler_feed (self->sampler, self->pending->data,
                                          MIN (whole, self->count - logic_sampler_count (self->sampler)));
  g_byte_array_remove_range (self->pending, 0, (guint) (whole * self->unit_size));
  progress_set (self->import->progress, (double) logic_sampler_count (self->sampler) / (double) self->count);
  return true;
}

static bool
read_together (Dsl *self, GError **error)
{
  guint64 unit_size = OLD_UNIT_SIZE;
  zip_stat_t status;

  if (!archive_get_count (self->settings, HEADER, "unitsize", &unit_size, error)
      || !archive_stat (self->zip, "data", &status, error))
    return false;
  if (unit_size > MOST_UNIT_SIZE
      || g_array_index (self->probes, Probe, self->probes->len - 1).number >= unit_size * 8)
    return archive_fail_setting ("unitsize", error);
  if (!set_length (self, status.size / MAX (unit_size, 1), error))
    return false;

  g_autoptr (LogicSampler) sampler = logic_sampler_new (unit_size, self->import->capture->samplerate);
  g_autoptr (GByteArray) pending = g_byte_array_new ();
  self->sampler = sampler;
  self->pending = pending;
  self->unit_size = unit_size;
  for (guint i = 0; i < self->probes->len; i++)
    logic_sampler_watch (sampler, g_array_index (self->probes, Probe, i).number,
                         g_array_index (self->probes, Probe, i).trace);
  if (!archive_read (self->zip, "data", take_samples, self, self->import->cancellable, error))
    return false;
  if (self->is_spent)
    import_stop_at (self->import, sample_time (logic_sampler_count (sampler), self->import->capture->samplerate));
  return true;
}

static char *
block_name (guint folder, guint64 block)
{
  return g_strdup_printf ("L-%u/%" G_GUINT64_FORMAT, folder, block);
}

/* DSView itself pairs the folders with the probes in order, whatever their numbers. */
static bool
find_folders (Dsl *self, GError **error)
{
  g_autoptr (GArray) folders = g_array_new (FALSE, FALSE, sizeof (guint));

  for (guint folder = 0; folder < SESSION_MOST_CHANNELS; folder++) {
    g_autofree char *name = block_name (folder, 0);
    if (archive_has (self->zip, name))
      g_array_append_val (folders, folder);
  }
  for (guint i = 0; folders->len == self->probes->len && i < folders->len; i++)
    g_array_index (self->probes, Probe, i).folder = g_array_index (folders, guint, i);
  return folders->len <= self->probes->len || archive_fail_setting ("probe", error);
}

/* Every channel must have every block, in the same size. */
static bool
count_blocks (const Dsl *self, guint64 *n_blocks, guint64 *samples, GError **error)
{
  if (!archive_get_count (self->settings, HEADER, "total blocks", n_blocks, error))
    return false;
  if (*n_blocks == 0)
    return archive_fail_setting ("total blocks", error);
  for (guint64 block = 0, size = 0; block < *n_blocks; block++, *samples += size * 8)
    for (guint i = 0; i < self->probes->len; i++) {
      g_autofree char *name = block_name (g_array_index (self->probes, Probe, i).folder, block);
      zip_stat_t status;
      if (!archive_stat (self->zip, name, &status, error))
        return false;
      if (i > 0 && status.size != size)
        return archive_fail_damaged (name, error);
      size = status.size;
    }
  return true;
}

static bool
take_bits (void *data, const guint8 *bytes, size_t length, G_GNUC_UNUSED GError **error)
{
  Dsl *self = data;
  Probe *probe = self->probe;
  SampleClock clock = sample_clock (self->import->capture->samplerate);

  for (size_t offset = 0; offset < length && probe->done < self->count && !self->is_spent;
       offset += sizeof (guint64)) {
    size_t size = MIN (sizeof (guint64), length - offset), n_bits = MIN (size * 8, self->count - probe->done);
    guint64 word = sample_load_word (bytes + offset, size);
    guint64 changed = ((word ^ (word << 1 | probe->is_high)) | (probe->done == 0)) & G_MAXUINT64 >> (64 - n_bits);

    for (; changed != 0 && !self->is_spent; changed &= changed - 1) {
      int bit = __builtin_ctzll (changed);
      self->is_spent = !trace_append_level (probe->trace, sample_clock_time (clock, probe->done + bit),
                                            level_of (word >> bit & 1));
    }
    probe->is_high = word >> (n_bits - 1) & 1;
    probe->done += self->is_spent ? 0 : n_bits;
  }
  return true;
}

static bool
read_apart (Dsl *self, GError **error)
{
  const Probe *last = &g_array_index (self->probes, Probe, self->probes->len - 1);
  guint64 n_blocks = 0, present = 0;

  if (!find_folders (self, error) || !count_blocks (self, &n_blocks, &present, error)
      || !set_length (self, present, error))
    return false;
  for (guint64 step = 0, n_steps = n_blocks * self->probes->len; step < n_steps && !self->is_spent; step++) {
    self->probe = &g_array_index (self->probes, Probe, step % self->probes->len);
    g_autofree char *name = block_name (self->probe->folder, step / self->probes->len);
    if (!archive_read (self->zip, name, take_bits, self, self->import->cancellable, error))
      return false;
    progress_set (self->import->progress, (double) (step + 1) / (double) n_steps);
  }
  if (self->is_spent)
    import_stop_at (self->import, sample_time (last->done, self->import->capture->samplerate));
  return true;
}

bool
dsl_read (Import *import, G_GNUC_UNUSED FILE *stream, GError **error)
{
  g_autoptr (zip_t) zip = archive_open (import->path, error);
  g_autoptr (GKeyFile) settings = zip != NULL ? archive_read_settings (zip, HEADER, error) : NULL;
  g_autoptr (GArray) probes = g_array_new (FALSE, FALSE, sizeof (Probe));
  Dsl dsl = { import, zip, settings, probes };
  guint64 version = 1;

  return settings != NULL && check_kind (&dsl, &version, error) && add_probes (&dsl, error)
         && (version < 2 ? read_together : read_apart) (&dsl, error);
}
