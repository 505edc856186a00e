#include "coding/track-image.h"

#include "base/i18n.h"
#include "coding/field.h"

#include <string.h>

static int
sector_count (const TrackSpec *spec)
{
  return spec->sector_count > 0 ? spec->sector_count : spec->layout->sector_count;
}

bool
track_spec_check (const TrackSpec *spec, GError **error)
{
  const Layout *layout = spec->layout;
  int cylinders = field_largest (layout, BIT_CYLINDER), heads = field_largest (layout, BIT_HEAD),
      numbers = field_largest (layout, BIT_SECTOR);
  size_t room = (size_t) sector_count (spec) * (size_t) layout->sector_size;

  if (layout->encoding != ENCODING_MFM)
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("The layout “%s” is %s, and this part works in MFM. Choose an MFM layout."), layout->name,
                 encoding_names[layout->encoding]);
  if (spec->cylinder > cylinders || spec->head > heads || layout->first_sector + sector_count (spec) - 1 > numbers)
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("The headers of the layout “%s” hold cylinders up to %d, heads up to %d and sectors up to %d. "
                    "Use smaller numbers."),
                 layout->name, cylinders, heads, numbers);
  if (strlen (spec->text) > room)
    return FAIL (error, ERROR_BAD_VALUE, _ ("The text has %zu bytes, and there is room for %zu. Shorten it."),
                 strlen (spec->text), room);
  return true;
}

static void
append_run (GArray *image, int value, int count)
{
  for (int i = 0; i < count; i++)
    g_array_append_vals (image, &(TrackByte){ (guint8) value, 0 }, 1);
}

/* Takes over `bytes`. */
static void
append_field (GArray *image, const FieldLayout *field, GByteArray *bytes)
{
  const ShortBytes *cells = &field->forms[0].mark.cells;

  append_run (image, 0, field->sync_bytes);
  for (guint i = 0; i < bytes->len; i++) {
    guint16 mark = (int) i < cells->length / 2 ? (guint16) (cells->at[i * 2] << 8 | cells->at[i * 2 + 1]) : 0;
    g_array_append_vals (image, &(TrackByte){ bytes->data[i], mark }, 1);
  }
  append_run (image, 0, field->pad_bytes);
  g_byte_array_unref (bytes);
}

static void
append_data (GArray *image, const Layout *layout, const char *text)
{
  g_autofree guint8 *payload = g_malloc0 ((size_t) layout->sector_size);

  memcpy (payload, text, strnlen (text, (size_t) layout->sector_size));
  append_field (image, &layout->data, field_make_data (layout, payload));
}

int *
track_image_order (int count, int interleave)
{
  int *order = g_new (int, count);

  for (int place = 0; place < count; place++)
    order[place] = -1;
  for (int index = 0, place = 0; index < count; index++, place = (place + interleave) % count) {
    while (order[place] >= 0)
      place = (place + 1) % count;
    order[place] = index;
  }
  return order;
}

GArray *
track_image_format (const TrackSpec *spec)
{
  const Layout *layout = spec->layout;
  GArray *image = g_array_new (FALSE, FALSE, sizeof (TrackByte));
  int count = sector_count (spec);
  g_autofree int *order = track_image_order (count, spec->interleave);

  append_run (image, layout->gap_byte, layout->index_gap_bytes);
  for (int place = 0; place < count; place++) {
    SectorAddress address = { spec->cylinder, spec->head, layout->first_sector + order[place] };
    append_field (image, &layout->header, field_make_header (layout, address));
    append_run (image, layout->gap_byte, layout->header.gap_bytes);
    append_data (image, layout,
                 spec->text + strnlen (spec->text, (size_t) order[place] * (size_t) layout->sector_size));
    append_run (image, layout->gap_byte, layout->data.gap_bytes);
  }
  return image;
}

GArray *
track_image_data (const Layout *layout, const char *text)
{
  GArray *image = g_array_new (FALSE, FALSE, sizeof (TrackByte));

  append_data (image, layout, text);
  return image;
}
