#include "coding/track-image.h"

#include "base/i18n.h"
#include "coding/cell-writer.h"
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

  if (spec->cylinder > cylinders || spec->head > heads || layout->first_sector + sector_count (spec) - 1 > numbers)
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("The headers of the layout “%s” hold cylinders up to %d, heads up to %d and sectors up to %d. "
                    "Use smaller numbers."),
                 layout->name, cylinders, heads, numbers);
  if (strlen (spec->text) > room)
    return FAIL (error, ERROR_BAD_VALUE, _ ("The text has %zu bytes, and there is room for %zu. Shorten it."),
                 strlen (spec->text), room);
  return rll_code_init (&(RllCode){ 0 }, layout, error);
}

static void
append_run (GArray *image, int value, int count)
{
  for (int i = 0; i < count; i++)
    g_array_append_vals (image, &(TrackByte){ (guint8) value, 0 }, 1);
}

/* Takes over `bytes`. */
static void
append_field (GArray *image, const Layout *layout, const FieldLayout *field, GByteArray *bytes)
{
  const Mark *mark = &field->forms[0].mark;
  guint16 rll_mark = field == &layout->header ? TRACK_RLL_HEADER_MARK : TRACK_RLL_DATA_MARK;

  append_run (image, 0, field->sync_bytes);
  if (mark->bytes.length == 0)
    g_array_append_vals (image, &(TrackByte){ 0, rll_mark }, 1);
  for (int i = 0; i < (int) bytes->len; i++) {
    TrackByte byte = { bytes->data[i], 0 };
    if (i < mark->bytes.length)
      byte.mark_cells = layout->encoding == ENCODING_RLL ? rll_mark : mark_cells_at (mark, i);
    g_array_append_val (image, byte);
  }
  append_run (image, 0, field->pad_bytes);
  g_byte_array_unref (bytes);
}

static void
append_data (GArray *image, const Layout *layout, const char *text)
{
  g_autofree guint8 *payload = g_malloc0 ((size_t) layout->sector_size);

  memcpy (payload, text, strnlen (text, (size_t) layout->sector_size));
  append_field (image, layout, &layout->data, field_make_data (layout, payload));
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
    append_field (image, layout, &layout->header, field_make_header (layout, address));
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

static TrackByte
byte_at (const Layout *layout, const GArray *image, guint index)
{
  return index < image->len ? g_array_index (image, TrackByte, index) : (TrackByte){ (guint8) layout->gap_byte, 0 };
}

/* The RLL field whose sync bytes start here, or NULL. */
static const FieldLayout *
field_starting_at (const Layout *layout, const GArray *image, guint index)
{
  if (byte_at (layout, image, index + (guint) layout->header.sync_bytes).mark_cells == TRACK_RLL_HEADER_MARK)
    return &layout->header;
  return byte_at (layout, image, index + (guint) layout->data.sync_bytes).mark_cells == TRACK_RLL_DATA_MARK
           ? &layout->data
           : NULL;
}

/* Writes from the sync bytes at `*index` to the field's first bits, and moves on past those. */
static bool
put_rll_opening (CellWriter *writer, const FieldLayout *field, const GArray *image, guint *index, GError **error)
{
  const Layout *layout = writer->layout;

  *index += (guint) field->sync_bytes;
  do
    cell_writer_put_preamble (writer, field);
  while (writer->cells->len * (guint) writer->code.unit_bits < *index * 8 * (guint) writer->code.unit_cells);
  while (byte_at (layout, image, *index).mark_cells != 0)
    ++*index;

  guint16 first =
    (guint16) (byte_at (layout, image, *index).value << 8 | byte_at (layout, image, *index + 1).value);
  *index += CELL_WRITER_OPENING_BITS / 8;
  return cell_writer_open_field (writer, field, &field->forms[0].mark, first)
         || FAIL (error, ERROR_BAD_VALUE,
                  _ ("In the layout “%s”, no code words lead from a mark into the bytes %04X. Check the mark’s "
                     "“intervals”, “resume” and “drop”."),
                  layout->name, first);
}

GByteArray *
track_image_cells (const Layout *layout, const GArray *image, guint least_bytes, GCancellable *cancellable,
                   GError **error)
{
  g_auto (CellWriter) writer = { 0 };

  if (!cell_writer_init (&writer, layout, error))
    return NULL;
  for (guint i = 0; i < MAX (image->len, least_bytes);) {
    if (g_cancellable_set_error_if_cancelled (cancellable, error))
      return NULL;

    const FieldLayout *field = layout->encoding == ENCODING_RLL ? field_starting_at (layout, image, i) : NULL;
    if (field != NULL && !put_rll_opening (&writer, field, image, &i, error))
      return NULL;
    if (field != NULL)
      continue;

    TrackByte byte = byte_at (layout, image, i++);
    if (byte.mark_cells != 0)
      cell_writer_put_cells (&writer, (BitRun){ byte.mark_cells, 16 });
    else
      cell_writer_put_bits (&writer, byte.value, 8);
  }
  cell_writer_flush (&writer);
  return g_steal_pointer (&writer.cells);
}

double
track_cell_rate (const Layout *layout, double bit_rate)
{
  RllCode code;
  return rll_code_init (&code, layout, NULL) ? bit_rate * code.unit_cells / code.unit_bits : 0;
}
