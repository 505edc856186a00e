/* A transitions file of David Gesswein's MFM reader and emulator: a chain of records, each one reading of a track.
 * Source: the description of the format in that project's emu_tran_file.c. */
#include "capture/flux/flux-private.h"

#include <string.h>

#define SIGNATURE "\xeeMFM\r\n\x1a"
#define PULSE_WIDTH NS (40)
#define CHECK_POLYNOMIAL 0x140a0445U
#define END_OF_FILE G_MAXUINT32

/* The header's words. Texts follow, each after its length. */
enum {
  AT_VERSION = 8,
  AT_FIRST = 12,
  AT_RECORD_HEAD = 16,
  AT_CYLINDERS = 20,
  AT_HEADS = 24,
  AT_RATE = 28,
  AT_TEXTS = 32
};

enum { TYPE_TRANSITIONS = 1, TYPE_EMULATION = 2, NEWEST_MAJOR = 2, WITH_START_TIME = 0x01020200 };

enum { ESCAPE_16 = 254, ESCAPE_24 = 255, WORD = 4, RECORD_HEAD = 12, LONGEST_HEADER = 1 << 20 };

enum { MOST_CYLINDERS = 8192, MOST_HEADS = 32, MOST_RECORDS = 1 << 22, CODES_PER_LOOK = 1 << 16 };

typedef struct {
  guint32 first, record_head; /* bytes before the first record, and before a record's times */
  guint32 n_cylinders, n_heads, rate;
  SimTime start; /* from the index to a record's beginning */
} Header;

bool
tr_recognise (const FileHead *head)
{
  return head->length >= sizeof SIGNATURE && memcmp (head->bytes, SIGNATURE, sizeof SIGNATURE) == 0;
}

/* Of bytes that end with their check. */
static bool
check_holds (const guint8 *bytes, size_t length)
{
  guint32 table[256], remainder = G_MAXUINT32;

  for (guint32 byte = 0; byte < G_N_ELEMENTS (table); byte++) {
    table[byte] = byte << 24;
    for (int bit = 0; bit < 8; bit++)
      table[byte] = table[byte] << 1 ^ (table[byte] >> 31 != 0 ? CHECK_POLYNOMIAL : 0);
  }
  for (size_t i = 0; i < length - WORD; i++)
    remainder = remainder << 8 ^ table[remainder >> 24 ^ bytes[i]];
  return remainder == little_endian (bytes + length - WORD, WORD);
}

static bool
check_version (const guint8 *start, GError **error)
{
  guint32 version = little_endian (start + AT_VERSION, WORD);

  if (memcmp (start, SIGNATURE, sizeof SIGNATURE) == 0 && version >> 24 == TYPE_EMULATION)
    return FAIL (error, ERROR_WRONG_KIND,
                 _ ("This is the MFM emulator’s emulation file, which has bits and not their times. Open the "
                    "transitions file, which mfm_read writes with --transitions_file."));
  if (memcmp (start, SIGNATURE, sizeof SIGNATURE) != 0 || version >> 24 != TYPE_TRANSITIONS)
    return FAIL (error, ERROR_WRONG_KIND, _ ("This is not the MFM emulator’s transitions file. Choose another."));
  return (version >> 16 & 0xff) <= NEWEST_MAJOR
         || FAIL (
           error, ERROR_NEWER_FORMAT,
           _ ("This transitions file is of version %u, and Platterscope reads up to %d. Look for an update."),
           version >> 16 & 0xff, NEWEST_MAJOR);
}

/* It follows the command line and the note. Later versions may add more after it. */
static SimTime
find_start_time (const guint8 *bytes, size_t length)
{
  guint64 at = AT_TEXTS;

  for (int text = 0; text < 2 && at + WORD <= length; text++)
    at += WORD + (guint64) little_endian (bytes + at, WORD);
  return little_endian (bytes + AT_VERSION, WORD) >= WITH_START_TIME && at + WORD <= length - WORD
           ? NS (little_endian (bytes + at, WORD))
           : 0;
}

static bool
read_header (const FluxFile *file, Header *header, GError **error)
{
  guint8 start[AT_TEXTS];

  if (flux_file_read (file, 0, start, sizeof start) < sizeof start)
    return FAIL (error, ERROR_DAMAGED, _ ("The file is cut short within its header. Copy it again."));
  if (!check_version (start, error))
    return false;
  *header = (Header){ little_endian (start + AT_FIRST, WORD), little_endian (start + AT_RECORD_HEAD, WORD),
                      little_endian (start + AT_CYLINDERS, WORD), little_endian (start + AT_HEADS, WORD),
                      little_endian (start + AT_RATE, WORD) };

  size_t length = CLAMP (header->first, AT_TEXTS + WORD, LONGEST_HEADER);
  g_autofree guint8 *bytes = g_malloc (length);
  if (length != header->first || flux_file_read (file, 0, bytes, length) < length || !check_holds (bytes, length)
      || header->record_head < RECORD_HEAD || header->rate < 1000000)
    return FAIL (error, ERROR_DAMAGED, _ ("The file’s header is cut short or damaged. Copy it again."));
  header->start = find_start_time (bytes, length);
  return true;
}

/* The tracks that the header promises after the last one that is there. */
static guint
add_lost_tracks (GArray *records, const Header *header)
{
  TrackPlace last =
    records->len > 0 ? g_array_index (records, FluxRecord, records->len - 1).place : (TrackPlace){ 0 };
  guint n_present = records->len;

  for (int cylinder = last.cylinder; n_present > 0 && cylinder < (int) MIN (header->n_cylinders, MOST_CYLINDERS);
       cylinder++)
    for (int head = cylinder == last.cylinder ? last.head + 1 : 0; head < (int) MIN (header->n_heads, MOST_HEADS);
         head++)
      g_array_append_vals (records, &(FluxRecord){ { cylinder, head }, G_MAXUINT64 }, 1);
  return records->len - n_present;
}

static void
warn_of_break (FluxTable *table, const Header *header, guint64 offset)
{
  guint n_lost = add_lost_tracks (table->records, header);

  g_ptr_array_add (
    table->warnings,
    n_lost == 0 ? g_strdup (_ ("The file lacks its end mark, so it may be cut short. Copy it again."))
                : g_strdup_printf (ngettext ("The file is cut short or damaged at byte %llu, and lacks its last "
                                             "%u track. Copy it again.",
                                             "The file is cut short or damaged at byte %llu, and lacks its last "
                                             "%u tracks. Copy it again.",
                                             n_lost),
                                   (unsigned long long) offset, n_lost));
}

bool
tr_scan (FluxTable *table, const FluxFile *file, GError **error)
{
  Header header;
  guint8 bytes[RECORD_HEAD];
  guint64 n_tracks = 0;
  TrackPlace last = { -1 };

  if (!read_header (file, &header, error))
    return false;
  for (guint64 at = header.first;
       !g_cancellable_is_cancelled (file->cancellable) && !(file->glances && n_tracks > 1);
       at += (guint64) header.record_head + little_endian (bytes + 8, WORD) + WORD) {
    bool is_whole = flux_file_read (file, at, bytes, sizeof bytes) == sizeof bytes;
    guint32 cylinder = is_whole ? little_endian (bytes, WORD) : 0,
            head = is_whole ? little_endian (bytes + 4, WORD) : 0;

    if (cylinder == END_OF_FILE && head == END_OF_FILE)
      break;
    if (!is_whole || cylinder >= MOST_CYLINDERS || head >= MOST_HEADS
        || little_endian (bytes + 8, WORD) > FLUX_LONGEST_TRACK
        || table->records->len == MOST_RECORDS
        /* As in a stretch of zeros. */
        || (little_endian (bytes + 8, WORD) == 0 && (cylinder | head) == 0 && n_tracks > 1)) {
      warn_of_break (table, &header, MIN (at, file->size));
      return true;
    }

    FluxRecord record = { { (int) cylinder, (int) head }, at };
    g_array_append_val (table->records, record);
    n_tracks += track_place_compare (record.place, last) != 0;
    last = record.place;
    progress_set (file->progress, (double) at / (double) file->size / 2);
  }
  if (n_tracks > 0 && n_tracks < (guint64) header.n_cylinders * header.n_heads)
    g_ptr_array_add (
      table->warnings,
      g_strdup_printf (_ ("The drive has %u cylinders and %u heads, but the file has only %u of those "
                          "tracks."),
                       header.n_cylinders, header.n_heads, (guint) n_tracks));
  return true;
}

static void
take_times (FluxTrain *train, const guint8 *bytes, size_t length)
{
  for (size_t i = 0, n_codes = 0; i < length && !train->is_full; n_codes++) {
    int more = bytes[i] == ESCAPE_24 ? 3 : bytes[i] == ESCAPE_16 ? 2 : 0;
    if (i + (size_t) more >= length
        || (n_codes % CODES_PER_LOOK == 0 && g_cancellable_is_cancelled (train->import->cancellable)))
      return;
    flux_train_pulse (train, more > 0 ? little_endian (bytes + i + 1, more) : bytes[i]);
    i += 1 + (size_t) more;
  }
}

/* Says whether the record's check holds, or warns that it is cut short. */
static bool
take_record (FluxTrain *train, const FluxFile *file, const Header *header, const FluxRecord *record, bool *holds,
             GError **error)
{
  guint8 head[RECORD_HEAD] = { 0 };

  flux_file_read (file, record->offset, head, sizeof head);

  guint64 end = (guint64) header->record_head + little_endian (head + 8, WORD);
  g_autoptr (GBytes) loaded = flux_file_load (file, record->offset, end + WORD, error);
  if (loaded == NULL)
    return false;

  size_t length;
  const guint8 *bytes = g_bytes_get_data (loaded, &length);
  flux_train_index (train, flux_train_time (train, train->ticks) - header->start);
  if (length > header->record_head)
    take_times (train, bytes + header->record_head, MIN (length, end) - header->record_head);
  *holds &= length < end + WORD || check_holds (bytes, length);
  if (length < end + WORD) {
    g_autofree char *time = flux_train_now (train);
    import_warn (train->import, _ ("Track %d.%d is cut short after %s. Copy the file again."),
                 record->place.cylinder, record->place.head, time);
  }
  return true;
}

/* A track that gave errors was read again, and its readings follow one another like revolutions. */
bool
tr_read (Import *import, FILE *stream, GError **error)
{
  const FluxFile file = { stream, import->size, import->cancellable, import->progress };
  g_autoptr (GArray) records = flux_choose_track (import, &file, error);
  g_auto (FluxTrain) train = { 0 };
  Header header;
  bool holds = true;

  if (records == NULL || !read_header (&file, &header, error))
    return false;

  const FluxRecord *first = &g_array_index (records, FluxRecord, 0);
  flux_train_init (&train, import, header.rate, PULSE_WIDTH);
  train.ticks = (guint64) ceil ((double) header.start / train.tick);
  for (guint i = 0; i < records->len && first[i].offset < file.size && !train.is_full
                    && !g_cancellable_is_cancelled (file.cancellable);
       i++) {
    if (!take_record (&train, &file, &header, first + i, &holds, error))
      return false;
    progress_set (file.progress, 0.5 + (i + 1) / 2.0 / records->len);
  }
  if (!holds)
    import_warn (import,
                 _ ("The checksum of track %d.%d is wrong, so some of its pulses may be. Copy the file again."),
                 first->place.cylinder, first->place.head);
  return flux_train_finish (&train, error);
}
