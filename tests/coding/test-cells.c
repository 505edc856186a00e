#include "coding/cell-writer.h"
#include "coding/field-scan.h"
#include "coding/track-image.h"
#include "support/support.h"

static GArray *
scan_cells (const GByteArray *cells, const Layout *layout)
{
  g_autoptr (GArray) times = g_array_new (FALSE, FALSE, sizeof (SimTime));

  for (guint i = 0; i < cells->len; i++)
    if (cells->data[i])
      g_array_append_vals (times, &(SimTime){ NS (100) * i }, 1);

  g_autoptr (CellTrain) train = cell_train_new (times, NS (100));
  return field_scan (train, layout, G_MAXUINT);
}

static void
assert_reads_back (const Layout *layout)
{
  TrackSpec spec = { layout, 37, 1, .interleave = 1, .text = "Platterscope" };
  g_autoptr (GError) error = NULL;
  g_autoptr (GByteArray) cells = track_spec_cells (&spec, &error);
  g_assert_no_error (error);

  g_autoptr (GArray) fields = scan_cells (cells, layout);
  g_assert_cmpint (fields->len, ==, 2 * layout->sector_count);
  for (int i = 0; i < (int) fields->len; i++) {
    const ScannedField *field = &g_array_index (fields, ScannedField, i);
    g_assert_true (field->holds);
    g_assert_cmpint (field->kind, ==, i % 2 == 0 ? FIELD_HEADER : FIELD_DATA);
    if (i % 2 == 0)
      g_assert_cmpint (field->header.address.number, ==, layout->first_sector + i / 2);
    if (i == 1)
      g_assert_cmpstr ((char *) field->bytes->data + field_lead_length (&layout->data.forms[0]), ==, spec.text);
  }
  g_assert_cmpfloat (cells->len, <, track_cell_rate (layout, layout->bit_rate) * 60 / layout->rpm);
}

static void
test_every_shipped_layout_reads_back_and_fits_a_revolution (void)
{
  g_auto (GStrv) names = layout_list_shipped ();

  g_assert_cmpuint (g_strv_length (names), >=, 11);
  for (char **name = names; *name != NULL; name++) {
    g_autoptr (Layout) layout = layout_open (*name, NULL, NULL);
    g_test_message ("%s", *name);
    assert_reads_back (layout);
  }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("cells", test_every_shipped_layout_reads_back_and_fits_a_revolution);
  return g_test_run ();
}
