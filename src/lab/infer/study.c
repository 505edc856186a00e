#include "lab/infer/study.h"

enum { MOST_BYTES_BEFORE_MARK = 2 };

static const Site *
site_of (const Study *self, bool of_data, guint index)
{
  return of_data ? &study_pair (self, index)->data : &study_pair (self, index)->header;
}

/* The middle one of three, so that a damaged mark does not mislead. */
size_t
study_mark_length (const Study *self, bool of_data, Framing framing)
{
  int lengths[3];

  for (guint i = 0; i < G_N_ELEMENTS (lengths); i++)
    lengths[i] = site_mark (self->track, site_of (self, of_data, i), framing).bytes.length;
  return (size_t) MAX (MIN (lengths[0], lengths[1]), MIN (MAX (lengths[0], lengths[1]), lengths[2]));
}

FieldStudy
study_read_fields (const Study *self, bool of_data, Framing framing, size_t length)
{
  FieldStudy read = { framing, g_ptr_array_new_with_free_func ((GDestroyNotify) g_byte_array_unref) };

  for (int i = 0;
       framing.code == NULL && i < MOST_BYTES_BEFORE_MARK && study_mark_length (self, of_data, read.framing) == 0;
       i++)
    read.framing.offset += BYTE_CELLS;
  for (guint i = 0; i < self->pairs->len; i++)
    g_ptr_array_add (read.fields, site_read (self->track, site_of (self, of_data, i), read.framing, length));
  return read;
}

void
field_study_choose (FieldStudy *self, FieldStudy *other, bool is_better)
{
  g_clear_pointer (is_better ? &self->fields : &other->fields, g_ptr_array_unref);
  if (is_better)
    *self = *other;
}

void
form_set_byte (FieldForm *form, size_t index, guint8 value, bool is_fixed)
{
  for (size_t bit = 0; bit < 8; bit++)
    form->bits[index * 8 + bit] =
      is_fixed ? (FieldBit){ BIT_FIXED, 0, value >> (7 - bit) & 1 } : (FieldBit){ BIT_IGNORED };
}
