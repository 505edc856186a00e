/* Gives a header's bits their roles. One track proves only which byte counts the sectors; the rest follows the
 * arrangements that controllers commonly use. */
#include "base/i18n.h"
#include "coding/field-file.h"
#include "coding/mfm.h"
#include "lab/infer/study.h"

#include <string.h>

#define IGNORED "xxxxxxxx"

enum {
  LONGEST_HEADER = 2 * LAYOUT_MOST_BYTES,
  WIDEST_STEP = 32, /* between the numbers of a track's sectors, spares apart */
  N_SIZE_CODES = 8,
  SEAGATE_SPARE = 254,
  SEAGATE_POLYNOMIAL = 0x41044185,
};

typedef struct {
  Study *study;
  const guint8 *bytes; /* of one good header */
  int first;           /* the first byte of the address */
  int number, end;
  bool is_announced; /* by FE or one of its kin, just before the address */
  const char *patterns[LONGEST_HEADER];
} Arrangement;

static bool
varies (const Study *study, int index, guint8 mask)
{
  const FieldStudy *headers = &study->header;
  guint8 first = field_study_bytes (headers, field_study_first_holding (headers))[index];

  for (guint i = 0; i < headers->fields->len; i++)
    if (field_study_holds (headers, i) && ((field_study_bytes (headers, i)[index] ^ first) & mask) != 0)
      return true;
  return false;
}

static void
find_address (Arrangement *self)
{
  bool is_rll = self->study->layout.encoding == ENCODING_RLL;

  for (int i = self->first; i <= self->first + is_rll && i + 2 < self->number; i++)
    if ((self->bytes[i] & 0xf4) == 0xf4) {
      self->patterns[i] = "1111xxxx";
      self->is_announced = true;
      self->first = i + 1;
      break;
    }
  if (is_rll && self->bytes[0] == MFM_MARK_BYTE && self->number > 0) {
    self->patterns[0] = "A1";
    self->first = MAX (self->first, 1);
  }
}

static void
set_sizes (Layout *layout, const int *sizes, int count)
{
  memcpy (layout->sizes, sizes, (size_t) count * sizeof *sizes);
  layout->n_sizes = count;
}

static bool
arrange_as_western_digital (Arrangement *self)
{
  static const int sizes[] = { 256, 512, 1024, 128 };
  Study *study = self->study;

  if (!self->is_announced || self->number != self->first + 2 || self->end != self->number + 1
      || sizes[self->bytes[self->first + 1] >> 5 & 3] != study->layout.sector_size)
    return false;
  self->patterns[self->first - 1] = "1111 ~c10 1 ~c9 c8";
  self->patterns[self->first] = "c7-0";
  self->patterns[self->first + 1] = "b z1-0 x h3-0";
  set_sizes (&study->layout, sizes, G_N_ELEMENTS (sizes));
  return true;
}

/* The head comes before the cylinder. Seagate's spare sector and polynomial are the signs of it. */
static bool
arrange_as_seagate (Arrangement *self)
{
  if (self->number != self->first + 2 || !layout_is_spare (&self->study->layout, SEAGATE_SPARE)
      || self->study->header.check.crc.polynomial != SEAGATE_POLYNOMIAL)
    return false;
  self->patterns[self->first] = "c9-8 xx h3-0";
  self->patterns[self->first + 1] = "c7-0";
  return true;
}

static void
arrange_commonly (Arrangement *self, bool is_floppy)
{
  const char **number = self->patterns + self->number;
  int n_before = self->number - self->first, n_after = self->end - self->number - 1;

  if (n_before >= 3) {
    number[-3] = "c15-8";
    number[-2] = "c7-0";
    number[-1] = "xxxx h3-0";
  } else if (n_before == 2) {
    number[-2] = "c7-0";
    number[-1] = is_floppy ? "h7-0" : "c11-8 h3-0";
  } else if (n_before == 1) {
    number[-1] = "c7-0";
    number[1] = n_after > 0 ? "c11-8 h3-0" : NULL;
  } else {
    number[1] = n_after > 0 ? "c11-8 h3-0" : NULL;
    number[2] = n_after > 1 ? "c7-0" : NULL;
  }
}

/* A code of 0 is more likely a byte of flags, except on a floppy. */
static void
find_size_code (Arrangement *self, bool is_floppy)
{
  static const int sizes[N_SIZE_CODES] = { 128, 256, 512, 1024, 2048, 4096, 8192, 16384 };
  int index = self->number + 1, code = self->bytes[index];

  if (index < self->end && self->number == self->first + 2 && code < N_SIZE_CODES && (code > 0 || is_floppy)
      && sizes[code] == self->study->layout.sector_size) {
    self->patterns[index] = "xxxxx z2-0";
    set_sizes (&self->study->layout, sizes, N_SIZE_CODES);
  }
}

/* The count is the largest cluster of numbers. */
static void
count_sectors (Layout *layout, const bool *seen)
{
  for (int number = 0, first = 0, last = -WIDEST_STEP - 1, n_seen = 0, most = 0; number < 256; number++) {
    if (!seen[number])
      continue;
    if (number - last > WIDEST_STEP) {
      first = number;
      n_seen = 0;
    }
    last = number;
    if (++n_seen > most) {
      most = n_seen;
      layout->first_sector = first;
      layout->sector_count = last - first + 1;
    }
  }
  for (int number = 0; number < 256 && layout->n_spares < LAYOUT_MOST_BYTES; number++)
    if (seen[number] && (number < layout->first_sector || number >= layout->first_sector + layout->sector_count))
      layout->spares[layout->n_spares++] = number;
}

/* Headers that number blocks through the whole disk may carry into the byte before. With its top bit inverted, the
 * low byte still counts through the track in order. Gives whether it carries. */
static bool
arrange_number (Arrangement *self)
{
  Study *study = self->study;
  bool seen[256] = { false }, turned[256];

  for (guint i = 0; i < study->pairs->len; i++)
    if (field_study_holds (&study->header, i))
      seen[field_study_bytes (&study->header, i)[self->number]] = true;
  for (int number = 0; number < 256; number++)
    turned[number] = seen[number ^ 0x80];

  bool carries = seen[0] && seen[255] && self->number > self->first && varies (study, self->number - 1, 0x01);

  self->patterns[self->number] = carries ? "~s7 s6-0" : "s7-0";
  count_sectors (&study->layout, carries ? turned : seen);
  if (study->layout.first_sector > 1)
    g_string_append_printf (study->caveats,
                            _ (" The numbers start at %d: sectors are missing, or the headers count blocks through "
                               "the whole disk, or the byte also holds the head."),
                            study->layout.first_sector);
  return carries;
}

/* A sync bit is found after any zeros, so the bytes before the longest address must tell a header from a gap. */
static void
fix_lead (const Arrangement *self, FieldForm *form)
{
  for (int i = form->mark.bytes.length; i < self->number - 3; i++)
    if (!varies (self->study, i, 0xff))
      form_set_byte (form, (size_t) (i - form->mark.bytes.length), self->bytes[i], true);
}

static void
note_flags (const Arrangement *self, const FieldForm *form)
{
  for (int i = 0; i < form->n_bytes; i++) {
    int index = form->mark.bytes.length + i;
    guint8 ignored = 0;

    for (int bit = 0; bit < 8; bit++)
      ignored = (guint8) (ignored << 1 | (form->bits[8 * i + bit].role == BIT_IGNORED));
    if (varies (self->study, index, ignored))
      g_string_append_printf (
        self->study->caveats,
        _ (" Byte %d of the header varies between sectors. It may hold flags, and is ignored."), index + 1);
  }
}

void
study_arrange_headers (Study *study)
{
  guint good = field_study_first_holding (&study->header);
  const Site *site = &study_pair (study, good)->header;
  Layout *layout = &study->layout;
  FieldForm *form = &layout->header.forms[layout->header.n_forms++];

  form->mark = site_mark (study->track, site, study->header.framing);
  layout->header.sync_interval = site->sync_interval;
  set_sizes (layout, &layout->sector_size, 1);

  Arrangement self = { study, field_study_bytes (&study->header, good), form->mark.bytes.length,
                       (int) study->number_at,
                       (int) study->header.check.length - study->header.check.crc.width / 8 };
  bool is_floppy = layout->encoding == ENCODING_FM || form->mark.bytes.length == 3;
  if (layout->encoding != ENCODING_FM)
    find_address (&self);
  bool carries = arrange_number (&self);
  if (carries || !(arrange_as_western_digital (&self) || arrange_as_seagate (&self))) {
    arrange_commonly (&self, is_floppy);
    find_size_code (&self, is_floppy);
  }
  for (int i = self.first; carries && i < self.number; i++)
    self.patterns[i] = varies (study, i, 0xff) ? IGNORED : self.patterns[i];
  for (int i = form->mark.bytes.length; i < self.end && form->n_bytes < LAYOUT_MOST_BYTES; i++)
    field_file_parse_byte (self.patterns[i] != NULL ? self.patterns[i] : IGNORED, &form->bits[8 * form->n_bytes++],
                           NULL);
  if (site->pattern.is_sync_bit)
    fix_lead (&self, form);
  note_flags (&self, form);
}
