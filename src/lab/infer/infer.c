#include "lab/infer.h"

#include "base/i18n.h"
#include "coding/field-scan.h"
#include "coding/layout-text.h"
#include "coding/mfm.h"
#include "lab/infer/study.h"

#include <string.h>

#define SLOWEST_HARD_DISK 2e6

enum {
  HARD_DISK_RPM = 3600,
  FLOPPY_RPM = 300,
  MOST_SCANNED = 8 * CRC_MOST_FIELDS,
  MOST_RAW_FIELDS = 1024,
  MOST_LONG_STUDIES = 3, /* that get as far as the data fields, which take most of the time */
  /* One track says little of how to write another, so these are customary. */
  SYNC_BYTES = 12,
  PAD_BYTES = 3,
  LONGEST_GAP = 2000,
  GAP_BYTE = 0x4e,
  INDEX_GAP_BYTES = 16,
  DATA_WITHIN_BYTES = 64,
};

static void
study_free (Study *self)
{
  g_clear_pointer (&self->header.fields, g_ptr_array_unref);
  g_clear_pointer (&self->data.fields, g_ptr_array_unref);
  g_array_unref (self->pairs);
  g_string_free (self->caveats, TRUE);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Study, study_free)

static void
set_check (FieldLayout *field, const CrcSolution *check, bool implies)
{
  field->check = check->crc;
  field->unchecked = check->skipped + (implies && !check->covers_implied);

  for (int i = 0; implies && i < field->n_forms; i++)
    field->forms[i].mark.bytes = (ShortBytes){ 1, { MFM_MARK_BYTE } };
}

/* Shares out the bytes from one field's check to the next one's mark. A sequencer goes by them to know when a data
 * mark is overdue. */
static void
set_gap (FieldLayout *field, FieldLayout *next, int n_bytes)
{
  next->sync_bytes = CLAMP (n_bytes, 1, SYNC_BYTES);
  field->pad_bytes = CLAMP (n_bytes - SYNC_BYTES, 0, PAD_BYTES);
  field->gap_bytes = CLAMP (n_bytes - SYNC_BYTES - PAD_BYTES, 0, LONGEST_GAP);
}

static void
finish_draft (Study *self)
{
  const SitePair *pair = study_pair (self, field_study_first_holding (&self->header));
  Layout *layout = &self->layout;
  /* A reader cannot know which field an RLL mark begins, so it must imply the same for both. */
  bool implies = self->header.check.covers_implied || self->data.check.covers_implied;

  int header_room = (int) ((pair->data.cell - pair->header.cell) / BYTE_CELLS);

  set_gap (&layout->header, &layout->data, header_room - (int) self->header.check.length);
  set_gap (&layout->data, &layout->header, (int) self->room - (int) self->data.check.length);
  set_check (&layout->header, &self->header.check, implies);
  set_check (&layout->data, &self->data.check, implies);
  layout->name = (char *) "inferred";
  layout->title = _ ("an unknown controller");
  layout->rpm = layout->bit_rate >= SLOWEST_HARD_DISK ? HARD_DISK_RPM : FLOPPY_RPM;
  layout->gap_byte = GAP_BYTE;
  layout->index_gap_bytes = INDEX_GAP_BYTES;
  layout->data_within_bytes = MAX (DATA_WITHIN_BYTES, header_room + SYNC_BYTES);
}

/* Whether the check was computed from this field, or from one that it is a copy of. */
static bool
took_part (const FieldStudy *study, const GByteArray *bytes)
{
  size_t length = MIN (study->check.length, bytes->len);

  for (guint i = 0; i < study->fields->len; i++)
    if ((study->check.used >> i & 1)
        && memcmp (field_study_bytes (study, i), bytes->data + bytes->len - length, length) == 0)
      return true;
  return false;
}

/* Each sector counts once, however many revolutions there are. */
static void
confirm (Study *self, const Layout *layout)
{
  g_autoptr (GArray) scanned = field_scan (self->track->train, layout, MOST_SCANNED);
  const ScannedField *fields = (const ScannedField *) scanned->data;
  bool counted[256] = { false };

  for (guint i = 0; i + 1 < scanned->len; i++) {
    const ScannedField *header = &fields[i], *data = header + 1;
    guint8 number = (guint8) header->header.address.number;

    if (header->kind != FIELD_HEADER || !header->holds)
      continue;
    self->lack = LACKS_CONFIRMATION;
    /* A splice can look like a mark. */
    while (data->kind == FIELD_FOREIGN && data + 1 < fields + scanned->len)
      data++;
    if (data->kind == FIELD_DATA && data->holds && !counted[number] && !took_part (&self->header, header->bytes)
        && !took_part (&self->data, data->bytes)) {
      counted[number] = true;
      self->n_confirming++;
    }
  }
  /* Even to pick a check from a list takes one sector. */
  if (self->n_confirming > 0 && (self->header.check.used | self->data.check.used) == 0)
    self->n_confirming--;
  if (self->n_confirming >= FEWEST_CONFIRMING)
    self->lack = LACKS_NOTHING;
}

/* The layout is read back from its text, so that what is confirmed is what a user would save. */
static Layout *
work_out (Study *self)
{
  if (self->pairs->len <= FEWEST_CONFIRMING)
    return NULL;
  study_solve_headers (self);
  if (self->lack == LACKS_DATA_CHECK)
    study_solve_data (self);
  if (self->lack != LACKS_DISTINCTION)
    return NULL;
  study_review_headers (self);
  study_arrange_headers (self);
  finish_draft (self);

  g_autofree char *text = layout_to_text (&self->layout, true);
  g_autoptr (Layout) layout = layout_open (text, NULL, NULL);
  if (layout == NULL)
    self->lack = LACKS_CONFIRMATION;
  else
    confirm (self, layout);
  return self->lack == LACKS_NOTHING ? g_steal_pointer (&layout) : NULL;
}

static Study *
study_new (const CellTrack *track, GArray *sites, double bit_rate, GCancellable *cancellable)
{
  Study *self = g_new0 (Study, 1);

  self->track = track;
  self->cancellable = cancellable;
  self->sites = sites;
  self->pairs = sites_pair (track, sites);
  g_array_set_size (self->pairs, MIN (self->pairs->len, CRC_MOST_FIELDS));
  self->layout.encoding = track->encoding;
  self->layout.bit_rate = bit_rate;
  self->caveats = g_string_new (NULL);
  if (self->pairs->len > 0)
    self->lack =
      4 * self->pairs->len >= sites->len || self->pairs->len > FEWEST_CONFIRMING ? LACKS_SECTORS : LACKS_PAIRS;
  else
    self->lack = sites->len > 0 ? LACKS_PAIRS : LACKS_MARKS;
  return self;
}

static void
raw_field_free (void *data)
{
  g_bytes_unref (((RawField *) data)->bytes);
  g_free (data);
}

/* With nothing better to go by, bytes start at a standard mark, or else just after the sync field's first 1. */
static Framing
raw_framing (const Study *study, const Site *site, bool is_long)
{
  const FieldStudy *known = is_long && study->data.fields != NULL ? &study->data : &study->header;

  if (known->fields != NULL)
    return known->framing;
  if (study->track->encoding == ENCODING_RLL)
    return (Framing){ 0, &study->code };
  return (Framing){ site->is_standard ? 0 : 3 };
}

static void
add_raw_fields (GPtrArray *fields, const Study *study)
{
  const CellTrack *track = study->track;
  const GArray *sites = study->lack > LACKS_MARKS ? study->sites : track->syncs;

  for (guint i = 0; i < MIN (sites->len, MOST_RAW_FIELDS); i++) {
    const Site *site = &g_array_index (sites, Site, i);
    size_t length = ((i + 1 < sites->len ? site[1].cell : track->cells->len) - site->cell) / BYTE_CELLS;
    GByteArray *bytes = site_read (track, site, raw_framing (study, site, length >= SMALLEST_SECTOR),
                                   MIN (length, LAYOUT_LARGEST_SECTOR));
    RawField field = { g_array_index (track->train->times, SimTime, site->pulse), length,
                       g_byte_array_free_to_bytes (bytes) };

    g_ptr_array_add (fields, g_memdup2 (&field, sizeof field));
  }
}

/* Headers that pass a check prove their mark. If the long fields have the same one, no other guess can do better.
 */
static bool
has_one_mark (const Study *study)
{
  return pattern_equal (&study_pair (study, 0)->header.pattern, &study_pair (study, 0)->data.pattern);
}

Inference *
inference_new (const CellTrain *train, Encoding encoding, double bit_rate, GCancellable *cancellable)
{
  Inference *self = g_new0 (Inference, 1);
  g_autoptr (CellTrack) track = cell_track_new (train, encoding);
  g_autoptr (GPtrArray) guesses = sites_guess (track);
  g_autoptr (GArray) no_sites = g_array_new (FALSE, FALSE, sizeof (Site));
  g_autoptr (Study) best = study_new (track, no_sites, bit_rate, cancellable);

  for (guint i = 0, n_long = 0; i < guesses->len && self->layout == NULL && n_long < MOST_LONG_STUDIES
                                && !g_cancellable_is_cancelled (cancellable);
       i++) {
    g_autoptr (Study) study = study_new (track, guesses->pdata[i], bit_rate, cancellable);
    self->layout = work_out (study);
    if (study->lack >= LACKS_POLARITY)
      n_long += has_one_mark (study) ? MOST_LONG_STUDIES : 1;
    if (study->lack > best->lack) {
      study_free (best);
      best = g_steal_pointer (&study);
    }
  }
  if (best->lack == LACKS_MARKS && track->syncs->len == 0)
    best->lack = LACKS_SYNC;
  if (best->header.fields == NULL)
    study_choose_table (best, 0, false);
  self->account = study_account (best);
  self->raw_fields = g_ptr_array_new_with_free_func (raw_field_free);
  add_raw_fields (self->raw_fields, best);
  return self;
}

void
inference_free (Inference *self)
{
  g_clear_pointer (&self->layout, layout_unref);
  g_free (self->account);
  g_ptr_array_unref (self->raw_fields);
  g_free (self);
}
