/* A KryoFlux stream: one track, as codes for the times between transitions, with out-of-band blocks among them.
 * Source: the Software Preservation Society's "Stream Protocol". */
#include "capture/flux/flux-private.h"

#include <string.h>

#define USUAL_SAMPLE_CLOCK (18432000.0 * 73 / 14 / 4)
#define PULSE_WIDTH NS (250)

enum { LAST_FLUX2 = 7, NOP1, NOP2, NOP3, OVERFLOW16, FLUX3, OUT_OF_BAND };

enum { BLOCK_POSITION = 1, BLOCK_INDEX, BLOCK_STREAM_END, BLOCK_TEXT, BLOCK_FILE_END = 13 };

enum { BLOCK_HEAD = 4, RESULT_NO_INDEX = 2, CODES_PER_LOOK = 1 << 16 };

typedef struct {
  const guint8 *at, *end; /* `at` is the present code */
  size_t length;          /* of that */
  guint32 position;       /* of that, not counting the blocks */
} Walk;

typedef struct {
  guint32 position; /* of the code in whose time it came */
  guint32 ticks;    /* into that time */
} Index;

typedef struct {
  double sample_clock;
  GArray *indexes; /* Index */
  bool has_ended;
  guint32 result;
  const guint8 *damage; /* the first block that makes no sense where it is */
} Blocks;

/* False at the end, or at a code that is cut off. */
static bool
walk_on (Walk *self)
{
  self->position += self->length > 0 && *self->at != OUT_OF_BAND ? (guint32) self->length : 0;
  self->at += self->length;

  size_t left = (size_t) (self->end - self->at);
  if (left == 0)
    return false;

  guint8 code = *self->at;
  if (code != OUT_OF_BAND)
    self->length = code <= LAST_FLUX2 || code == NOP2 ? 2 : code == NOP3 || code == FLUX3 ? 3 : 1;
  else if (left >= BLOCK_HEAD && self->at[1] != BLOCK_FILE_END)
    self->length = BLOCK_HEAD + little_endian (self->at + 2, 2);
  else
    return false;
  return self->length <= left;
}

static guint32
block_word (const Walk *walk, size_t index)
{
  return little_endian (walk->at + BLOCK_HEAD + 4 * index, 4);
}

static bool
block_is_sound (const Walk *walk)
{
  size_t size = walk->length - BLOCK_HEAD;

  switch (walk->at[1]) {
  case BLOCK_POSITION:
  case BLOCK_STREAM_END:
    return size == 8 && block_word (walk, 0) == walk->position;
  case BLOCK_INDEX:
    return size == 12;
  case BLOCK_TEXT:
    return size == 0 || g_ascii_isprint (walk->at[BLOCK_HEAD]);
  default:
    return false;
  }
}

/* There is no signature, and the first firmware wrote no text, so it goes by the first block. */
bool
kryoflux_recognise (const FileHead *head)
{
  for (Walk walk = { head->bytes, head->bytes + head->length }; walk_on (&walk);)
    if (*walk.at == OUT_OF_BAND)
      return block_is_sound (&walk)
             && (walk.at[1] != BLOCK_TEXT
                 || (walk.length < 1024 && memchr (walk.at + BLOCK_HEAD, '=', walk.length - BLOCK_HEAD) != NULL));
  return false;
}

static void
take_block (Blocks *self, const Walk *walk)
{
  guint8 kind = walk->at[1];

  if (!block_is_sound (walk) && self->damage == NULL)
    self->damage = walk->at;
  if (kind == BLOCK_INDEX && block_is_sound (walk)) {
    g_array_append_vals (self->indexes, &(Index){ block_word (walk, 0), block_word (walk, 1) }, 1);
  } else if (kind == BLOCK_STREAM_END && walk->length == BLOCK_HEAD + 8) {
    self->has_ended = true;
    self->result = block_word (walk, 1);
  } else if (kind == BLOCK_TEXT) {
    g_autofree char *text = g_strndup ((const char *) walk->at + BLOCK_HEAD, walk->length - BLOCK_HEAD);
    const char *clock = strstr (text, "sck=");
    self->sample_clock = clock != NULL ? g_ascii_strtod (clock + strlen ("sck="), NULL) : self->sample_clock;
  }
}

static void
take_code (FluxTrain *train, const guint8 *code)
{
  if (code[0] > OUT_OF_BAND)
    flux_train_pulse (train, code[0]);
  else if (code[0] <= LAST_FLUX2)
    flux_train_pulse (train, (guint32) (code[0] << 8 | code[1]));
  else if (code[0] == FLUX3)
    flux_train_pulse (train, (guint32) (code[1] << 8 | code[2]));
  else if (code[0] == OVERFLOW16)
    train->ticks += 1 << 16;
}

static void
take_indexes (FluxTrain *train, const GArray *indexes, guint *next, guint32 position)
{
  for (; *next < indexes->len && g_array_index (indexes, Index, *next).position <= position; ++*next)
    flux_train_index (train, flux_train_time (train, train->ticks + g_array_index (indexes, Index, *next).ticks));
}

static void
take_flux (FluxTrain *train, Walk walk, const Blocks *blocks)
{
  Import *import = train->import;
  guint next_index = 0;

  for (guint n_codes = 1; walk_on (&walk) && !train->is_full; n_codes++) {
    take_indexes (train, blocks->indexes, &next_index, walk.position);
    take_code (train, walk.at);
    if (walk.at == blocks->damage) {
      g_autofree char *time = flux_train_now (train);
      import_warn (import,
                   _ ("The stream is damaged: bytes were lost or changed before %s, so pulses are missing or wrong "
                      "there. Copy it again, or capture the track again."),
                   time);
    }
    if (n_codes % CODES_PER_LOOK != 0)
      continue;
    progress_set (import->progress, 1 - (double) (walk.end - walk.at) / (double) import->size);
    if (g_cancellable_is_cancelled (import->cancellable))
      return;
  }
  take_indexes (train, blocks->indexes, &next_index, walk.position);
}

static void
warn_of_end (const FluxTrain *train, const Blocks *blocks)
{
  g_autofree char *time = flux_train_now (train);

  if (!blocks->has_ended && !train->is_full)
    import_warn (train->import,
                 _ ("The stream is cut short after %s, and the rest of the track is missing. Copy it again."),
                 time);
  else if (blocks->result == RESULT_NO_INDEX)
    import_warn (train->import, _ ("The KryoFlux saw no index pulse. Check that the disk turns."));
  else if (blocks->result != 0)
    import_warn (
      train->import,
      _ ("The KryoFlux could not deliver its data in time, so pulses are missing. Capture the track again."));
}

static bool
check_track (const Import *import, GError **error)
{
  const char *text = import_options_text (import->options, IMPORT_TRACK);
  TrackPlace chosen, own;

  return text == NULL
         || (track_place_parse (text, &chosen, error)
             && ((track_place_from_name (import->capture->path, &own) && track_place_compare (chosen, own) == 0)
                 || FAIL (error, ERROR_UNKNOWN_NAME,
                          _ ("A KryoFlux stream holds one track. For track %d.%d, open the file whose name ends in "
                             "%02d.%d.raw."),
                          chosen.cylinder, chosen.head, chosen.cylinder, chosen.head)));
}

bool
kryoflux_read (Import *import, FILE *stream, GError **error)
{
  g_autoptr (GBytes) bytes = check_track (import, error)
                               ? flux_file_load (&(FluxFile){ stream, import->size }, 0, import->size, error)
                               : NULL;
  if (bytes == NULL)
    return false;

  const guint8 *data = g_bytes_get_data (bytes, NULL);
  const Walk start = { data, data + g_bytes_get_size (bytes) };
  g_autoptr (GArray) indexes = g_array_new (FALSE, FALSE, sizeof (Index));
  Blocks blocks = { USUAL_SAMPLE_CLOCK, indexes };
  g_auto (FluxTrain) train = { 0 };

  /* An index's block may come long after the place that it names. */
  for (Walk walk = start; walk_on (&walk);)
    if (*walk.at == OUT_OF_BAND)
      take_block (&blocks, &walk);
  if (!(blocks.sample_clock >= 1e5 && blocks.sample_clock <= 1e10))
    return FAIL (error, ERROR_DAMAGED, _ ("The stream’s sample clock, “sck”, makes no sense. Copy it again."));
  flux_train_init (&train, import, blocks.sample_clock, PULSE_WIDTH);
  take_flux (&train, start, &blocks);
  if (train.ticks == 0 && !blocks.has_ended && !train.is_full)
    return FAIL (error, ERROR_DAMAGED, _ ("The stream is cut short before its first pulse. Copy it again."));
  warn_of_end (&train, &blocks);
  return flux_train_finish (&train, error);
}
