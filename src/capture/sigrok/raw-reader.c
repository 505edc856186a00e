/* Reads files of bare samples, and WAV files, which are those behind a header. libsigrok's own WAV reader refuses
 * 24 bits and long headers, and takes the chunks after the samples for samples. */
#include "base/i18n.h"
#include "capture/sigrok/raw-feed.h"
#include "capture/sigrok/sampled.h"
#include "capture/sigrok/session-file.h"

#include <string.h>

enum { ID_SIZE = 4, RIFF_HEADER_SIZE = 12, CHUNK_HEADER_SIZE = 8 };

/* Places in the "fmt " and "ds64" chunks. */
enum {
  AT_CODING = 0,
  AT_CHANNELS = 2,
  AT_RATE = 4,
  AT_SAMPLE_SIZE = 12,
  AT_BITS = 14,
  AT_SUBCODING = 24,
  AT_DATA_SIZE = 8
};

enum { PLAIN_FORMAT_SIZE = 16, EXTENSIBLE_FORMAT_SIZE = 40 };

enum { CODING_PCM = 1, CODING_FLOAT = 3, CODING_EXTENSIBLE = 0xfffe };

typedef struct {
  FILE *stream;
  bool is_big_endian;
  guint64 long_size; /* of the samples of an RF64 file */
  char type[sizeof "s32le"];
  RawLayout layout;
} Wav;

static bool
read_raw (Import *import, FILE *stream, const char *type, GError **error)
{
  RawLayout layout = { (size_t) import_options_number (import->options, IMPORT_CHANNEL_COUNT, 0), type,
                       type != NULL ? raw_type_size (type) : 0, .size = import->size };

  if (layout.n_channels == 0)
    return ASK (error, IMPORT_CHANNEL_COUNT, _ ("A raw file does not say how many channels it has."));
  return raw_feed (import, stream, &layout, error);
}

bool
raw_logic_read (Import *import, FILE *stream, GError **error)
{
  return read_raw (import, stream, NULL, error);
}

bool
raw_analog_read (Import *import, FILE *stream, GError **error)
{
  int type = import_options_choice (import->options, IMPORT_SAMPLE_TYPE);

  if (type < 0)
    return ASK (error, IMPORT_SAMPLE_TYPE,
                _ ("A raw analog file does not say what type of number it holds, such as u8, s16le or f32le."));
  return read_raw (import, stream, sample_type_names[type], error);
}

static bool
is_id (const guint8 *bytes, const char *id)
{
  return memcmp (bytes, id, ID_SIZE) == 0;
}

static bool
is_wav_header (const guint8 *bytes)
{
  return (is_id (bytes, "RIFF") || is_id (bytes, "RIFX") || is_id (bytes, "RF64") || is_id (bytes, "BW64"))
         && is_id (bytes + CHUNK_HEADER_SIZE, "WAVE");
}

bool
wav_recognise (const FileHead *head)
{
  return head->length >= RIFF_HEADER_SIZE && is_wav_header (head->bytes);
}

static guint64
number_at (const Wav *self, const guint8 *bytes, size_t size)
{
  guint64 number = 0;

  for (size_t i = 0; i < size; i++)
    number = number << 8 | bytes[self->is_big_endian ? i : size - 1 - i];
  return number;
}

static bool
fail_header (GError **error)
{
  return FAIL (error, ERROR_DAMAGED, _ ("This WAV file’s header is cut short or damaged. Save or copy it again."));
}

static bool
parse_format (Wav *self, const guint8 *format, guint64 length, GError **error)
{
  guint64 coding = number_at (self, format + AT_CODING, 2);
  size_t n_channels = number_at (self, format + AT_CHANNELS, 2),
         sample_size = number_at (self, format + AT_SAMPLE_SIZE, 2);
  size_t bits = number_at (self, format + AT_BITS, 2), size = (bits + 7) / 8;

  if (length < (coding == CODING_EXTENSIBLE ? EXTENSIBLE_FORMAT_SIZE : PLAIN_FORMAT_SIZE))
    return fail_header (error);
  if (coding == CODING_EXTENSIBLE)
    coding = number_at (self, format + AT_SUBCODING, 4);
  if (coding != CODING_PCM && coding != CODING_FLOAT)
    return FAIL (error, ERROR_WRONG_KIND,
                 _ ("This WAV file is compressed. Save it with PCM or floating-point samples."));
  if (n_channels == 0 || sample_size != n_channels * size)
    return fail_header (error);
  if (coding == CODING_FLOAT ? bits != 32 && bits != 64 : bits == 0 || bits > 32)
    return FAIL (error, ERROR_WRONG_KIND,
                 _ ("This WAV file has samples of %zu bits. Save it with 8, 16, 24 or 32."), bits);
  if (n_channels > SESSION_MOST_CHANNELS)
    return FAIL (error, ERROR_LIMIT, _ ("This WAV file is over the limit of %d channels. Save fewer."),
                 SESSION_MOST_CHANNELS);

  g_snprintf (self->type, sizeof self->type, "%c%zu%s", coding == CODING_FLOAT ? 'f' : 's',
              size == 3 ? 32 : size * 8,
              size == 1             ? ""
              : self->is_big_endian ? "be"
                                    : "le");
  self->layout =
    (RawLayout){ n_channels, self->type, size, size == 1, (double) number_at (self, format + AT_RATE, 4) };
  return true;
}

/* Leaves the stream at the samples, and their stated size in the layout. */
static bool
find_samples (Wav *self, GCancellable *cancellable, GError **error)
{
  guint8 header[CHUNK_HEADER_SIZE];

  while (fread (header, 1, sizeof header, self->stream) == sizeof header) {
    guint64 size = number_at (self, header + ID_SIZE, 4);
    guint8 body[EXTENSIBLE_FORMAT_SIZE] = { 0 };

    if (is_id (header, "data")) {
      self->layout.size = size == G_MAXUINT32 ? self->long_size : size;
      return self->layout.type != NULL || fail_header (error);
    }
    size_t length = fread (body, 1, MIN (size, sizeof body), self->stream);
    if (g_cancellable_set_error_if_cancelled (cancellable, error)
        || (is_id (header, "fmt ") && !parse_format (self, body, length, error)))
      return false;
    if (is_id (header, "ds64"))
      self->long_size = number_at (self, body + AT_DATA_SIZE, 8);
    if (fseeko (self->stream, (off_t) (size + size % 2 - length), SEEK_CUR) != 0)
      break;
  }
  return fail_header (error);
}

/* Whether a chunk, rather than more samples, stands at `offset`. */
static bool
is_chunk_at (const Wav *self, guint64 offset, guint64 file_size)
{
  guint8 header[CHUNK_HEADER_SIZE];

  if (fseeko (self->stream, (off_t) offset, SEEK_SET) != 0
      || fread (header, 1, sizeof header, self->stream) != sizeof header)
    return false;
  for (size_t i = 0; i < ID_SIZE; i++)
    if (!g_ascii_isprint (header[i]))
      return false;
  return number_at (self, header + ID_SIZE, 4) <= file_size - offset;
}

/* A recorder that was interrupted, or wrote to a pipe, never came back to put in the size. */
static void
settle_size (Wav *self, Import *import)
{
  guint64 start = (guint64) ftello (self->stream), present = import->size - MIN (start, import->size);
  guint64 stated = self->layout.size, sample_size = self->layout.n_channels * self->layout.stored_size;
  bool has_more = stated < present && present - stated > 1 && !is_chunk_at (self, start + stated, import->size)
                  && !is_chunk_at (self, start + stated + stated % 2, import->size);

  if (stated > present) {
    self->layout.size = present - present % sample_size;
    import_warn (
      import,
      _ ("The file is cut short, or was never finished: it holds %llu of the %llu samples that its header counts."),
      (unsigned long long) (present / sample_size), (unsigned long long) (stated / sample_size));
  } else if (has_more && stated == 0) {
    self->layout.size = present;
    import_warn (
      import,
      _ ("The header does not count the samples, so the recording may be unfinished. All that is there was read."));
  } else if (has_more) {
    g_autofree char *rest = g_format_size (present - stated);
    import_warn (
      import,
      _ ("What follows the samples that the header counts (%s) was left out. The recording may be unfinished."),
      rest);
  }
  fseeko (self->stream, (off_t) start, SEEK_SET);
}

bool
wav_read (Import *import, FILE *stream, GError **error)
{
  guint8 header[RIFF_HEADER_SIZE];

  if (fread (header, 1, sizeof header, stream) != sizeof header || !is_wav_header (header))
    return FAIL (error, ERROR_WRONG_KIND, _ ("This is not a WAV file. Choose another format."));

  Wav wav = { stream, is_id (header, "RIFX") };
  if (!find_samples (&wav, import->cancellable, error))
    return false;
  settle_size (&wav, import);
  return raw_feed (import, stream, &wav.layout, error);
}

size_t
raw_type_size (const char *type)
{
  return (size_t) g_ascii_strtoull (type + 1, NULL, 10) / 8;
}
