#include "capture/sigrok/archive.h"

#include "base/i18n.h"
#include "base/names.h"
#include "capture/sampler.h"

#include <string.h>
#include <zlib.h>

#ifdef __x86_64__
#include <wmmintrin.h>
#endif

enum { LONGEST_TEXT = 1 << 20, BLOCK_SIZE = 1 << 16 };

G_DEFINE_AUTOPTR_CLEANUP_FUNC (zip_file_t, zip_fclose)

bool
archive_fail_damaged (const char *name, GError **error)
{
  g_autofree char *shown = names_excerpt (name);
  return FAIL (error, ERROR_DAMAGED, _ ("The part “%s” of this session is damaged. Save or copy the file again."),
               shown);
}

static bool
archive_fail_missing (const char *name, GError **error)
{
  g_autofree char *shown = names_excerpt (name);
  return FAIL (error, ERROR_DAMAGED, _ ("The part “%s” of this session is missing. Save or copy the file again."),
               shown);
}

bool
archive_fail_setting (const char *key, GError **error)
{
  g_autofree char *shown = names_excerpt (key);
  return FAIL (error, ERROR_DAMAGED,
               _ ("“%s” is missing or wrong in this session’s metadata. Save the capture again."), shown);
}

zip_t *
archive_open (const char *path, GError **error)
{
  zip_t *zip = zip_open (path, ZIP_RDONLY, NULL);

  if (zip == NULL)
    g_set_error (error, PLATTER_ERROR, ERROR_DAMAGED,
                 _ ("This archive is cut short or damaged. Save or copy it again."));
  return zip;
}

bool
archive_has (zip_t *zip, const char *name)
{
  return zip_name_locate (zip, name, 0) >= 0;
}

bool
archive_stat (zip_t *zip, const char *name, zip_stat_t *status, GError **error)
{
  /* Beyond any real file, and small enough for sums of sizes not to overflow. */
  const guint64 largest = G_GUINT64_CONSTANT (1) << 40;

  if (zip_stat (zip, name, 0, status) != 0)
    return archive_fail_missing (name, error);
  return (status->size <= largest && (status->size > 0 || status->crc == 0)) || archive_fail_damaged (name, error);
}

/* libzip checks the CRC when it comes to the end. */
bool
archive_read (zip_t *zip, const char *name, ArchiveSink sink, void *data, GCancellable *cancellable, GError **error)
{
  zip_stat_t status;
  if (!archive_stat (zip, name, &status, error))
    return false;

  g_autoptr (zip_file_t) file = zip_fopen (zip, name, 0);
  guint8 block[BLOCK_SIZE];
  zip_int64_t length = -1;
  guint64 size = 0;

  while (file != NULL && size <= status.size && (length = zip_fread (file, block, sizeof block)) > 0) {
    size += (guint64) length;
    if (g_cancellable_set_error_if_cancelled (cancellable, error)
        || (sink != NULL && !sink (data, block, (size_t) length, error)))
      return false;
  }
  return (length == 0 && size == status.size) || archive_fail_damaged (name, error);
}

#ifdef __x86_64__
enum { N_LANES = 4, FOLD_SIZE = N_LANES * sizeof (__m128i), LOOK_AHEAD = 2048 };

/* Carry-less multiplication by x^544 and x^480, modulo the polynomial, moves the halves of a lane on by FOLD_SIZE
 * bytes without changing the CRC. So the whole folds into its last few bytes. `length` is a multiple of that size.
 */
__attribute__ ((target ("pclmul"))) static guint32
fold_crc (guint32 crc, const guint8 *bytes, size_t length)
{
  const __m128i powers = _mm_set_epi64x (0x1c6e41596, 0x154442bd4);
  __m128i lanes[N_LANES];

  memcpy (lanes, bytes, sizeof lanes);
  lanes[0] ^= _mm_cvtsi32_si128 ((int) ~crc);
  for (size_t offset = FOLD_SIZE; offset < length; offset += FOLD_SIZE) {
    __builtin_prefetch (bytes + MIN (offset + LOOK_AHEAD, length));
#pragma GCC unroll 4
    for (size_t i = 0; i < N_LANES; i++)
      lanes[i] = _mm_clmulepi64_si128 (lanes[i], powers, 0x00) ^ _mm_clmulepi64_si128 (lanes[i], powers, 0x11)
                 ^ _mm_loadu_si128 ((const void *) (bytes + offset + i * sizeof (__m128i)));
  }

  const __m128i folded[] = { lanes[0], lanes[1], lanes[2], lanes[3] };
  return (guint32) crc32_z (G_MAXUINT32, (const guint8 *) folded, sizeof folded);
}
#endif

/* zlib takes as long over the CRC as over unpacking. */
guint32
archive_crc (guint32 crc, const guint8 *bytes, size_t length)
{
  size_t folded = 0;

#ifdef __x86_64__
  if (length >= FOLD_SIZE && __builtin_cpu_supports ("pclmul")) {
    folded = length - length % FOLD_SIZE;
    crc = fold_crc (crc, bytes, folded);
  }
#endif
  return (guint32) crc32_z (crc, bytes + folded, length - folded);
}

static bool
take_text (void *text, const guint8 *bytes, size_t length, GError **error)
{
  return g_string_append_len (text, (const char *) bytes, (gssize) length)->len <= LONGEST_TEXT
         || FAIL (error, ERROR_LIMIT, _ ("This session’s metadata is over the limit of 1 MB. Save it again."));
}

char *
archive_read_text (zip_t *zip, const char *name, GError **error)
{
  GString *text = g_string_new (NULL);
  bool is_read = archive_read (zip, name, take_text, text, NULL, error)
                 && (strlen (text->str) == text->len || archive_fail_damaged (name, error));

  return g_string_free (text, !is_read);
}

GKeyFile *
archive_read_settings (zip_t *zip, const char *name, GError **error)
{
  g_autofree char *text = archive_read_text (zip, name, error);
  g_autoptr (GKeyFile) settings = g_key_file_new ();

  if (text != NULL
      && (g_key_file_load_from_data (settings, text, strlen (text), 0, NULL) || archive_fail_damaged (name, error)))
    return g_steal_pointer (&settings);
  return NULL;
}

bool
archive_get_count (GKeyFile *settings, const char *group, const char *key, guint64 *count, GError **error)
{
  g_autofree char *text = g_key_file_get_value (settings, group, key, NULL);

  return text == NULL || g_ascii_string_to_unsigned (g_strstrip (text), 10, 0, G_MAXUINT64, count, NULL)
         || archive_fail_setting (key, error);
}

bool
archive_get_rate (GKeyFile *settings, const char *group, double *rate, GError **error)
{
  g_autofree char *text = g_key_file_get_value (settings, group, "samplerate", NULL);

  return text == NULL || *text == '\0'
         || (quantity_parse (text, UNIT_HERTZ, rate, NULL)
             && (*rate == 0 || (*rate >= 1 && *rate <= (double) SAMPLER_FASTEST_RATE)))
         || archive_fail_setting ("samplerate", error);
}
