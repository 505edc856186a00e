/* Finds the check, the lead and the size of a track's data fields. */
#include "base/i18n.h"
#include "coding/field.h"
#include "coding/mfm.h"
#include "lab/infer/study.h"

#include <string.h>

enum {
  MOST_EXTRA_BYTES = 40, /* beyond a power of two: mark, lead, tags and check */
  LONGEST_LEAD = 4,      /* after the mark */
  DATA_BYTE = 0xfb,
  DELETED_BYTE = 0xf8,
  FM_DELETED_CELLS = 0xf56a,
  /* What each sign of the right alignment is worth, in bits. */
  HEADER_ALIGNMENT_BITS = 10,
  DATA_BYTE_BITS = 8,
  FEWEST_PAYLOADS_TO_ALIGN = 8,
};

static int
compare_rooms (const void *a, const void *b)
{
  return (int) ((const SitePair *) a)->room - (int) ((const SitePair *) b)->room;
}

static size_t
usual_room (const Study *self)
{
  g_autoptr (GArray) pairs = g_array_copy (self->pairs);

  g_array_sort (pairs, compare_rooms);
  return g_array_index (pairs, SitePair, pairs->len / 2).room;
}

/* Of the fields that pass, one whose first bytes the most share. */
static guint
commonest_start (const FieldStudy *data, size_t length)
{
  guint best = 0;

  for (guint i = 0, most = 0; i < data->fields->len; i++) {
    guint count = 0;
    for (guint j = 0; field_study_holds (data, i) && j < data->fields->len; j++)
      count += field_study_holds (data, j)
               && memcmp (field_study_bytes (data, i), field_study_bytes (data, j), length) == 0;
    best = count > most ? i : best;
    most = MAX (most, count);
  }
  return best;
}

/* Just after the byte from F8 to FB with which most controllers announce data, or 0 if there is none. */
static size_t
find_announcement (const Study *self, const FieldStudy *data)
{
  size_t reach = MAX (study_mark_length (self, true, data->framing), 1) + (self->layout.encoding != ENCODING_FM);

  for (size_t length = 1; length <= reach; length++) {
    guint count = 0;
    for (guint i = 0; i < data->fields->len; i++) {
      const GByteArray *field = data->fields->pdata[i];
      count +=
        field->len >= length && field->data[length - 1] >= DELETED_BYTE && field->data[length - 1] <= DATA_BYTE;
    }
    if (2 * count > data->fields->len)
      return length;
  }
  return 0;
}

static size_t
usual_lead (const Study *self, const FieldStudy *data)
{
  size_t announced = find_announcement (self, data);

  return announced > 0 ? announced : study_mark_length (self, true, data->framing) + 1;
}

static bool
has_header_alignment (const Study *self, Framing framing)
{
  const SitePair *pair = study_pair (self, field_study_first_holding (&self->header));

  return pair->data.is_standard
         || (pattern_equal (&pair->header.pattern, &pair->data.pattern)
             && (framing.offset - self->header.framing.offset) % BYTE_CELLS == 0);
}

static int
alignment_signs (const Study *self, const FieldStudy *data)
{
  return HEADER_ALIGNMENT_BITS * has_header_alignment (self, data->framing)
         + DATA_BYTE_BITS * (find_announcement (self, data) > 0);
}

/* A check still holds some bits late if zeros follow it, and the payload is then shifted. It holds a bit early only
 * if every different check happens to end in a zero. */
static bool
is_better_aligned (const Study *self, const FieldStudy *a, const FieldStudy *b)
{
  int later_bits =
    (a->framing.offset - b->framing.offset) / 2 + 8 * ((int) a->check.length - (int) b->check.length);

  if (a->check.n_different * a->check.crc.width != b->check.n_different * b->check.crc.width)
    return a->check.n_different * a->check.crc.width > b->check.n_different * b->check.crc.width;
  return alignment_signs (self, a) - alignment_signs (self, b) > later_bits * a->check.n_different;
}

static void
try_framing (Study *self, Framing framing, size_t size, bool lists_only)
{
  size_t longest = size + MOST_EXTRA_BYTES;
  FieldStudy data = study_read_fields (self, true, framing, longest);
  bool has_best = self->data.fields != NULL;
  CrcPuzzle puzzle = {
    .fields = data.fields,
    .shortest = size,
    .longest = longest,
    .telling = size,
    .usual_body = usual_lead (self, &data) + size,
    .body_is_announced = find_announcement (self, &data) > 0,
    .most_skipped = (int) usual_lead (self, &data) + (find_announcement (self, &data) == 0),
    .implied = framing.code != NULL ? MFM_MARK_BYTE : -1,
    .hint = has_best ? self->data.check.crc : self->header.check.crc,
    .lists_only = lists_only || has_best,
  };

  if (self->n_payloads == 0)
    self->n_payloads = crc_count_different (&puzzle);

  bool is_solved = crc_solve (&puzzle, &data.check);
  /* A polynomial that was solved under another alignment is no more listed than it was there. */
  if (is_solved && has_best && data.check.crc.polynomial == self->data.check.crc.polynomial) {
    data.check.origin = self->data.check.origin;
    data.check.used |= data.check.origin == CRC_COMPUTED ? self->data.check.used : 0;
  }
  field_study_choose (&self->data, &data, is_solved && (!has_best || is_better_aligned (self, &data, &self->data)));
}

static void
try_size (Study *self, size_t size)
{
  const Site *site = &study_pair (self, 0)->data;
  int first = site_first_offset (self->track, site);

  for (int i = 0; i < (site->is_standard ? 1 : BYTE_CELLS) && !g_cancellable_is_cancelled (self->cancellable);
       i++) {
    int offset = first + (self->header.framing.offset - first + i) % BYTE_CELLS;
    if (self->data.fields != NULL && alignment_signs (self, &self->data) > HEADER_ALIGNMENT_BITS)
      return;
    /* Algebra finds the same polynomial at any alignment, so once in each phase of the cells is enough. */
    if (self->data.fields == NULL || (offset - self->data.framing.offset) % 2 == 0)
      try_framing (self, (Framing){ offset, self->header.framing.code }, size, i >= 2);
  }
}

/* Whether all the fields that pass agree in these bytes. */
static bool
is_steady (const FieldStudy *data, size_t from, size_t to)
{
  const guint8 *first = field_study_bytes (data, field_study_first_holding (data));

  for (guint i = 0; i < data->fields->len; i++)
    if (field_study_holds (data, i) && memcmp (field_study_bytes (data, i) + from, first + from, to - from) != 0)
      return false;
  return true;
}

/* Spare bytes could lie before the payload or after it. Unless the track shows which, they stay in the sector. */
static size_t
choose_lead (Study *self, size_t size, size_t body)
{
  size_t spare = body - size, usual = usual_lead (self, &self->data);
  size_t mark = study_mark_length (self, true, self->data.framing);
  bool is_announced = find_announcement (self, &self->data) > 0;

  if (spare == usual || (spare < usual && spare >= mark && !is_announced))
    return spare;
  if (spare > usual && spare <= mark + LONGEST_LEAD && is_steady (&self->data, usual, spare)
      && (!is_announced || !is_steady (&self->data, spare, spare + 1))) {
    g_string_append_printf (self->caveats,
                            _ (" The first %zu bytes of every data field are alike, and are taken to be no part of "
                               "the sector."),
                            spare);
    return spare;
  }
  g_string_append (self->caveats, _ (" The size is no power of two: each sector is all that lies between the mark "
                                     "and the check, which may include bytes of the controller’s own."));
  return usual;
}

static void
add_form (FieldLayout *field, const FieldForm *form)
{
  for (int i = 0; i < field->n_forms; i++)
    if (memcmp (&field->forms[i].mark.bytes, &form->mark.bytes, sizeof (ShortBytes)) == 0
        && memcmp (field->forms[i].bits, form->bits, sizeof form->bits) == 0)
      return;
  if (field->n_forms < LAYOUT_MOST_FORMS)
    field->forms[field->n_forms++] = *form;
}

static FieldForm
form_of (const Study *self, guint index, size_t lead, size_t announced)
{
  FieldForm form = { site_mark (self->track, &study_pair (self, index)->data, self->data.framing) };

  for (size_t i = (size_t) form.mark.bytes.length; i < lead; i++)
    form_set_byte (&form, (size_t) form.n_bytes++, field_study_bytes (&self->data, index)[i],
                   announced == 0 || i < announced);
  return form;
}

/* Where FB announces data, F8 announces deleted data. */
static FieldForm
deleted_form (FieldForm form, size_t announced)
{
  if (announced > (size_t) form.mark.bytes.length) {
    form_set_byte (&form, announced - 1 - (size_t) form.mark.bytes.length, DELETED_BYTE, true);
  } else {
    form.mark.bytes.at[0] = DELETED_BYTE;
    form.mark.cells.at[1] = (guint8) FM_DELETED_CELLS;
  }
  form.deleted = true;
  return form;
}

static void
make_forms (Study *self, size_t lead)
{
  FieldLayout *field = &self->layout.data;
  size_t announced = find_announcement (self, &self->data);
  guint commonest = commonest_start (&self->data, lead);
  FieldForm form = form_of (self, commonest, lead, announced);

  field->sync_interval = study_pair (self, commonest)->data.sync_interval;
  add_form (field, &form);
  if (announced > 0 && field_study_bytes (&self->data, commonest)[announced - 1] == DATA_BYTE
      && study_pair (self, commonest)->data.is_standard) {
    form = deleted_form (form, announced);
    add_form (field, &form);
  }
  for (guint i = 0; announced > 0 && i < self->pairs->len; i++)
    if (field_study_holds (&self->data, i)) {
      form = form_of (self, i, lead, announced);
      add_form (field, &form);
    }
}

void
study_solve_data (Study *self)
{
  size_t size = SMALLEST_SECTOR;

  self->room = usual_room (self);
  while (2 * size < self->room && size < LAYOUT_LARGEST_SECTOR / 2)
    size *= 2;
  try_size (self, size);
  if (self->data.fields == NULL && size > SMALLEST_SECTOR)
    try_size (self, size /= 2);
  if (self->data.fields == NULL)
    return;

  self->lack = LACKS_ALIGNMENT;
  if (alignment_signs (self, &self->data) == 0 && self->data.check.n_different < FEWEST_PAYLOADS_TO_ALIGN)
    return;

  size_t body = self->data.check.length - (size_t) self->data.check.crc.width / 8;
  size_t lead = choose_lead (self, size, body);
  if (body - lead < size)
    return;

  make_forms (self, lead);
  self->layout.sector_size = (int) (body - lead);
  self->lack = LACKS_DISTINCTION;
}
