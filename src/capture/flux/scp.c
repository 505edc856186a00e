/* A SuperCard Pro image: a table of tracks, each with the times between transitions for a few revolutions.
 * Source: Jim Drew's "SuperCard Pro Image File Specification", version 2.5. */
#include "capture/flux/flux-private.h"

#include <string.h>

#define BASE_RATE 40e6
#define BASE_TICK NS (25)
#define FLOPPY_PULSE NS (250)
#define OTHER_PULSE NS (50)

enum { AT_REVOLUTIONS = 5, AT_FLAGS = 8, AT_WORD_BITS, AT_HEADS, AT_RESOLUTION, AT_CHECKSUM, HEADER_SIZE = 16 };

enum { FLAG_INDEX = 1 << 0, FLAG_WRITABLE = 1 << 4, FLAG_FOOTER = 1 << 5, FLAG_EXTENDED = 1 << 6 };

enum { EXTENDED_TABLE = 0x80, MOST_TRACKS = 168, TRACK_HEAD = 4, REVOLUTION_SIZE = 12, CHUNK = 1 << 16 };

typedef struct {
  guint32 duration, n_words, offset;
} Revolution;

bool
scp_recognise (const FileHead *head)
{
  /* A table of text may start with the same letters. */
  return g_str_has_prefix ((const char *) head->bytes, "SCP")
         && (head->length < HEADER_SIZE ? head->text == NULL : head->bytes[AT_HEADS] <= 2);
}

static bool
read_header (const FluxFile *file, guint8 *header, GError **error)
{
  if (flux_file_read (file, 0, header, HEADER_SIZE) < HEADER_SIZE)
    return FAIL (error, ERROR_DAMAGED, _ ("The file is cut short within its header. Copy it again."));
  if (memcmp (header, "SCP", 3) != 0 || header[AT_HEADS] > 2)
    return FAIL (error, ERROR_WRONG_KIND, _ ("This is not a SuperCard Pro image. Let its kind be found."));
  if (header[AT_WORD_BITS] != 0 && header[AT_WORD_BITS] != 8 && header[AT_WORD_BITS] != 16)
    return FAIL (error, ERROR_DAMAGED,
                 _ ("The header gives times of %d bits. Save the image with times of 16 bits."),
                 header[AT_WORD_BITS]);
  return header[AT_REVOLUTIONS] > 0
         || FAIL (error, ERROR_EMPTY,
                  _ ("The header says that no revolution was captured. Capture the disk again."));
}

static bool
read_revolution (const FluxFile *file, guint64 track, int number, Revolution *revolution)
{
  guint8 bytes[REVOLUTION_SIZE];

  if (flux_file_read (file, track + TRACK_HEAD + (guint64) number * sizeof bytes, bytes, sizeof bytes)
      < sizeof bytes)
    return false;
  *revolution =
    (Revolution){ little_endian (bytes, 4), little_endian (bytes + 4, 4), little_endian (bytes + 8, 4) };
  return true;
}

static bool
starts_track (const FluxFile *file, guint64 offset)
{
  char sign[3];

  return flux_file_read (file, offset, sign, sizeof sign) == sizeof sign && memcmp (sign, "TRK", sizeof sign) == 0;
}

/* Some programs write a header for a track that was not captured. */
static bool
is_placeholder (const FluxFile *file, guint64 offset)
{
  Revolution first;

  return starts_track (file, offset) && read_revolution (file, offset, 0, &first) && first.duration == 0
         && first.n_words == 0;
}

static bool
checksum_holds (const FluxFile *file, const guint8 *header)
{
  g_autofree guint8 *chunk = g_malloc (CHUNK);
  guint32 sum = 0, stated = little_endian (header + AT_CHECKSUM, 4);
  size_t length = 0;

  if (stated == 0 || (header[AT_FLAGS] & FLAG_WRITABLE) != 0)
    return true;
  for (guint64 offset = HEADER_SIZE; !g_cancellable_is_cancelled (file->cancellable)
                                     && (length = flux_file_read (file, offset, chunk, CHUNK)) > 0;
       offset += length) {
    for (size_t i = 0; i < length; i++)
      sum += chunk[i];
    progress_set (file->progress, (double) offset / (double) file->size / 2);
  }
  return sum == stated;
}

static bool
has_footer (const FluxFile *file)
{
  char sign[4];

  return flux_file_read (file, file->size - sizeof sign, sign, sizeof sign) == sizeof sign
         && memcmp (sign, "FPCS", sizeof sign) == 0;
}

static void
check_whole (FluxTable *table, const FluxFile *file, const guint8 *header)
{
  guint n_lost = 0;

  for (guint i = 0; i < table->records->len; i++)
    n_lost += g_array_index (table->records, FluxRecord, i).offset >= file->size;
  if (n_lost > 0)
    g_ptr_array_add (table->warnings, g_strdup_printf (_ ("The file is cut short, and lacks %u of its %u tracks. "
                                                          "Copy it again."),
                                                       n_lost, table->records->len));
  else if ((header[AT_FLAGS] & FLAG_FOOTER) != 0 && !has_footer (file))
    g_ptr_array_add (table->warnings,
                     g_strdup (_ ("The file lacks its footer, so it may be cut short. Copy it again.")));
  else if (!checksum_holds (file, header))
    g_ptr_array_add (table->warnings,
                     g_strdup (_ ("The file’s checksum is wrong, so some of its pulses may be. Copy it again.")));
}

/* Entries alternate between the heads, but some programs number a single side's tracks one after another. */
static void
renumber_single_side (GArray *records, int head)
{
  bool has_other = false;

  for (guint i = 0; i < records->len; i++)
    has_other |= g_array_index (records, FluxRecord, i).place.head != head;
  for (guint i = 0; i < records->len && has_other; i++) {
    TrackPlace *place = &g_array_index (records, FluxRecord, i).place;
    *place = (TrackPlace){ 2 * place->cylinder + place->head, head };
  }
}

bool
scp_scan (FluxTable *table, const FluxFile *file, GError **error)
{
  guint8 header[HEADER_SIZE], entry[4];
  if (!read_header (file, header, error))
    return false;

  guint64 at = (header[AT_FLAGS] & FLAG_EXTENDED) != 0 ? EXTENDED_TABLE : HEADER_SIZE;
  /* A short table ends where the first track begins. */
  guint64 end = at + MOST_TRACKS * sizeof entry;
  for (int number = 0; at + sizeof entry <= end; number++, at += sizeof entry) {
    if (flux_file_read (file, at, entry, sizeof entry) < sizeof entry)
      return FAIL (error, ERROR_DAMAGED, _ ("The file is cut short within its table of tracks. Copy it again."));

    FluxRecord record = { { number / 2, number % 2 }, little_endian (entry, 4) };
    end = record.offset > at ? MIN (end, record.offset) : end;
    if (record.offset > 0 && !is_placeholder (file, record.offset))
      g_array_append_val (table->records, record);
  }
  if (header[AT_HEADS] != 0)
    renumber_single_side (table->records, header[AT_HEADS] - 1);
  if (!file->glances)
    check_whole (table, file, header);
  return true;
}

static void
take_words (FluxTrain *train, GBytes *bytes, size_t word_size)
{
  size_t length;
  const guint8 *data = g_bytes_get_data (bytes, &length);

  for (size_t i = 0; i + word_size <= length && !train->is_full; i += word_size) {
    guint32 word = word_size == 2 ? (guint32) (data[i] << 8 | data[i + 1]) : data[i];
    if (word == 0)
      train->ticks += 1U << 8 * word_size;
    else
      flux_train_pulse (train, word);
    if (i % CHUNK == 0 && g_cancellable_is_cancelled (train->import->cancellable))
      return;
  }
}

/* Programs differ on whether the resolution applies to this, so the pulses decide. */
static SimTime
revolution_time (const FluxTrain *train, const Revolution *revolution, guint64 pulse_ticks)
{
  SimTime scaled = flux_train_time (train, revolution->duration), plain = revolution->duration * BASE_TICK;
  SimTime pulses = flux_train_time (train, pulse_ticks);

  return ABS (scaled - pulses) < ABS (plain - pulses) ? scaled : plain;
}

static bool
take_revolutions (FluxTrain *train, const FluxFile *file, const guint8 *header, const FluxRecord *record,
                  GError **error)
{
  size_t word_size = header[AT_WORD_BITS] == 8 ? 1 : 2;
  int count = header[AT_REVOLUTIONS], number = 0;
  /* Otherwise the revolutions begin anywhere, and their length is nominal. */
  bool has_index = (header[AT_FLAGS] & FLAG_INDEX) != 0;
  SimTime index = 0;
  guint64 n_bytes = 0;
  Revolution revolution;

  if (has_index)
    flux_train_index (train, 0);
  for (; number < count && read_revolution (file, record->offset, number, &revolution); number++) {
    guint64 start = train->ticks, length = (guint64) revolution.n_words * word_size;
    g_autoptr (GBytes) bytes = flux_file_load (file, record->offset + revolution.offset, length, error);
    if (bytes == NULL)
      return false;
    n_bytes += g_bytes_get_size (bytes);
    if (n_bytes > file->size || (length > 0 && revolution.offset < TRACK_HEAD + REVOLUTION_SIZE))
      return FAIL (error, ERROR_DAMAGED, _ ("The revolutions of track %d.%d overlap. Copy the file again."),
                   record->place.cylinder, record->place.head);
    take_words (train, bytes, word_size);
    if (g_bytes_get_size (bytes) < length)
      break;
    index += revolution_time (train, &revolution, train->ticks - start);
    if (has_index && index < TIME_LONGEST)
      flux_train_index (train, index);
    index = MIN (index, TIME_LONGEST);
    progress_set (file->progress, 0.5 + (number + 1) / 2.0 / count);
  }

  g_autofree char *time = flux_train_now (train), *due = quantity_format_time (index, 6);
  SimTime end = flux_train_time (train, train->ticks);
  if (number < count && end == 0)
    return FAIL (error, ERROR_DAMAGED, _ ("The file is cut short before the pulses of track %d.%d. Copy it again."),
                 record->place.cylinder, record->place.head);
  if (number < count)
    import_warn (train->import,
                 _ ("Track %d.%d is cut short after %s, in revolution %d of %d. Copy the file again."),
                 record->place.cylinder, record->place.head, time, number + 1, count);
  else if (!train->is_full && index > 0 && ABS (end - index) > index / 20)
    import_warn (train->import, _ ("The pulses of track %d.%d last %s, though its revolutions last %s."),
                 record->place.cylinder, record->place.head, time, due);
  return true;
}

bool
scp_read (Import *import, FILE *stream, GError **error)
{
  const FluxFile file = { stream, import->size, import->cancellable, import->progress };
  g_autoptr (GArray) records = flux_choose_track (import, &file, error);
  g_auto (FluxTrain) train = { 0 };
  guint8 header[HEADER_SIZE];

  if (records == NULL || !read_header (&file, header, error))
    return false;

  const FluxRecord *record = &g_array_index (records, FluxRecord, 0);
  if (!starts_track (&file, record->offset))
    return FAIL (error, ERROR_DAMAGED, _ ("Track %d.%d is not where the file’s table says. Copy the file again."),
                 record->place.cylinder, record->place.head);
  flux_train_init (&train, import, BASE_RATE / (header[AT_RESOLUTION] + 1),
                   (header[AT_FLAGS] & FLAG_EXTENDED) != 0 ? OTHER_PULSE : FLOPPY_PULSE);
  return take_revolutions (&train, &file, header, record, error) && flux_train_finish (&train, error);
}
