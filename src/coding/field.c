#include "coding/field.h"

#include "base/i18n.h"
#include "coding/ecc.h"

#include <string.h>

enum { N_ROLES = BIT_BAD_BLOCK + 1 };

const char *const field_part_names[] = {
  [FIELD_PART_SYNC] = N_ ("sync"),
  [FIELD_PART_MARK] = N_ ("mark"),
  [FIELD_PART_HEADER] = N_ ("header"),
  [FIELD_PART_HEADER_CHECK] = N_ ("header check"),
  [FIELD_PART_DATA] = N_ ("data"),
  [FIELD_PART_DATA_CHECK] = N_ ("data check"),
  NULL,
};

size_t
field_lead_length (const FieldForm *form)
{
  return (size_t) form->mark.bytes.length + (size_t) form->n_bytes;
}

size_t
field_length (const FieldLayout *field, const FieldForm *form, size_t payload_size)
{
  return field_lead_length (form) + payload_size + (size_t) field->check.width / 8;
}

FieldShape
field_shape (FieldKind kind, const FieldForm *form, size_t payload_size)
{
  size_t lead = field_lead_length (form);
  return (FieldShape){ kind, (size_t) form->mark.bytes.length, lead, lead + payload_size };
}

FieldPart
field_part_at (const FieldShape *shape, size_t index)
{
  if (shape->kind == FIELD_HEADER && index >= shape->mark)
    return index < shape->body ? FIELD_PART_HEADER : FIELD_PART_HEADER_CHECK;
  if (shape->kind == FIELD_DATA && index >= shape->lead)
    return index < shape->body ? FIELD_PART_DATA : FIELD_PART_DATA_CHECK;
  return FIELD_PART_MARK;
}

static bool
bit_at (const guint8 *bytes, size_t index)
{
  return bytes[index / 8] >> (7 - index % 8) & 1;
}

/* Whether the bytes so far agree with everything that the form fixes. */
static bool
may_be (const FieldForm *form, const guint8 *bytes, size_t length)
{
  size_t mark_length = MIN ((size_t) form->mark.bytes.length, length);

  if (memcmp (bytes, form->mark.bytes.at, mark_length) != 0)
    return false;
  for (size_t i = 0; i < MIN ((size_t) form->n_bytes, length - mark_length) * 8; i++)
    if (form->bits[i].role == BIT_FIXED && form->bits[i].inverted != bit_at (bytes + mark_length, i))
      return false;
  return true;
}

FieldKind
field_identify (const Layout *layout, const guint8 *bytes, size_t length, const FieldForm **form)
{
  /* Data first: some headers fix nothing, and so would match anything. */
  const FieldLayout *fields[] = { &layout->data, &layout->header };

  for (size_t i = 0; i < G_N_ELEMENTS (fields); i++)
    for (int j = 0; j < fields[i]->n_forms; j++) {
      *form = &fields[i]->forms[j];
      if (may_be (*form, bytes, length))
        return length < field_lead_length (*form) ? FIELD_UNDECIDED : i == 0 ? FIELD_DATA : FIELD_HEADER;
    }
  return FIELD_FOREIGN;
}

bool
field_check_holds (const FieldLayout *field, const guint8 *bytes, size_t length)
{
  return crc_compute (&field->check, bytes + field->unchecked, length - (size_t) field->unchecked) == 0;
}

SectorCheck
field_read_check (const FieldLayout *field, const guint8 *bytes, size_t length)
{
  size_t body = length - (size_t) field->check.width / 8;
  SectorCheck check = { .width = field->check.width,
                        .computed =
                          crc_compute (&field->check, bytes + field->unchecked, body - (size_t) field->unchecked) };

  for (size_t i = body; i < length; i++)
    check.read = check.read << 8 | bytes[i];
  return check;
}

void
field_judge_data (const Layout *layout, const FieldForm *form, GByteArray *bytes, bool corrects, Sector *sector)
{
  size_t unchecked = (size_t) layout->data.unchecked, lead = field_lead_length (form);

  sector->data_check = field_read_check (&layout->data, bytes->data, bytes->len);
  sector->data_ok = sector->data_check.read == sector->data_check.computed;
  if (!sector->data_ok && corrects)
    sector->corrected_bits = ecc_correct (&layout->data.check, bytes->data + unchecked, bytes->len - unchecked,
                                          lead - MIN (lead, unchecked));
  sector->status = sector->data_ok ? SECTOR_GOOD : sector->corrected_bits > 0 ? SECTOR_CORRECTED : SECTOR_BAD;
  sector->data_ok |= sector->corrected_bits > 0;
}

bool
field_read_header (const Layout *layout, const FieldForm *form, const guint8 *bytes, Sector *sector)
{
  int values[N_ROLES] = { 0 };

  for (int i = 0; i < form->n_bytes * 8; i++)
    values[form->bits[i].role] |= (bit_at (bytes + form->mark.bytes.length, (size_t) i) != form->bits[i].inverted)
                                  << form->bits[i].place;

  bool sized = values[BIT_SIZE] < layout->n_sizes;
  sector->address = (SectorAddress){ values[BIT_CYLINDER], values[BIT_HEAD], values[BIT_SECTOR] };
  sector->bad_block = values[BIT_BAD_BLOCK] != 0;
  sector->size = sized ? layout->sizes[values[BIT_SIZE]] : layout->sector_size;
  return sized;
}

static GByteArray *
make_field (const FieldLayout *field, const int *values, const guint8 *payload, guint payload_size)
{
  const FieldForm *form = &field->forms[0];
  GByteArray *bytes =
    g_byte_array_append (g_byte_array_new (), form->mark.bytes.at, (guint) form->mark.bytes.length);
  guint8 byte = 0;

  for (int i = 0; i < form->n_bytes * 8; i++) {
    const FieldBit *bit = &form->bits[i];
    byte = (guint8) (byte << 1 | ((values[bit->role] >> bit->place & 1) != bit->inverted));
    if (i % 8 == 7)
      g_byte_array_append (bytes, &byte, 1);
  }
  g_byte_array_append (bytes, payload, payload_size);

  guint64 check =
    crc_compute (&field->check, bytes->data + field->unchecked, bytes->len - (guint) field->unchecked);
  for (int shift = field->check.width - 8; shift >= 0; shift -= 8)
    g_byte_array_append (bytes, &(guint8){ (guint8) (check >> shift) }, 1);
  return bytes;
}

GByteArray *
field_make_header (const Layout *layout, SectorAddress address)
{
  int values[N_ROLES] = {
    [BIT_CYLINDER] = address.cylinder, [BIT_HEAD] = address.head, [BIT_SECTOR] = address.number
  };

  while (layout->sizes[values[BIT_SIZE]] != layout->sector_size)
    values[BIT_SIZE]++;
  return make_field (&layout->header, values, NULL, 0);
}

GByteArray *
field_make_data (const Layout *layout, const guint8 *payload)
{
  return make_field (&layout->data, (const int[N_ROLES]){ 0 }, payload, (guint) layout->sector_size);
}

int
field_largest (const Layout *layout, BitRole role)
{
  const FieldForm *form = &layout->header.forms[0];
  int largest = 0;

  for (int i = 0; i < form->n_bytes * 8; i++)
    largest |= (form->bits[i].role == role) << form->bits[i].place;
  return largest;
}
