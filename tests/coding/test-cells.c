#include "coding/cell-writer.h"
#include "coding/field-scan.h"
#include "coding/track-image.h"
#include "support/support.h"

#define CHECK "{'width': 16, 'polynomial': '1021', 'preset': 'FFFF'}"
#define IBM_WORDS                                                                                                  \
  "'10': '0100', '11': '1000', '000': '000100', '010': '100100', '011': '001000', '0010': '00100100', '0011': "    \
  "'00001000'"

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

static GByteArray *
format_cells (const TrackSpec *spec, GError **error)
{
  g_autoptr (GArray) image = track_image_format (spec);

  return track_image_cells (spec->layout, image, 0, NULL, error);
}

static void
assert_reads_back (const Layout *layout)
{
  TrackSpec spec = { layout, 37, 1, .interleave = 1, .text = "Platterscope" };
  g_autoptr (GError) error = NULL;
  g_autoptr (GByteArray) cells = format_cells (&spec, &error);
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

static Layout *
custom_layout (const char *words, const char *mark, const char *lead)
{
  g_autofree char *form = g_strdup_printf ("'mark': %s, 'bytes': ['%s'", mark, lead);
  g_autofree char *text =
    g_strdup_printf ("{'format': 1, 'name': 'mine', 'encoding': 'RLL', 'bit-rate': '10 Mbit/s', 'rpm': 3600, "
                     "'code': {'words': {%s}},"
                     " 'sectors': {'count': 3, 'first': 1, 'size': 64},"
                     " 'header': {'forms': [{%s, 'FE', 'c7-0', 'h7-0', 's7-0']}], 'check': " CHECK "},"
                     " 'data': {'forms': [{%s, 'F8']}], 'check': " CHECK "}}",
                     words, form, form);
  g_autoptr (GBytes) bytes = json_bytes (text);
  g_autoptr (GError) error = NULL;
  Layout *layout = layout_parse (bytes, &error);

  g_assert_no_error (error);
  return layout;
}

static void
test_a_code_of_two_bits_in_three_cells_reads_back (void)
{
  g_autoptr (Layout) layout =
    custom_layout ("'00': '101', '01': '100', '10': '001', '11': '010'", "{'intervals': [9, 9]}", "5E");

  g_assert_cmpfloat (track_cell_rate (layout, 10e6), ==, 15e6);
  assert_reads_back (layout);
}

static void
test_tables_that_are_no_code_are_refused_by_name (void)
{
  static const char *const tables[] = {
    "'10': '0100', '11': '1000'",            /* no word begins with 0 */
    "'0': '01', '1': '10', '11': '0110'",    /* a word that reads as two others */
    "'0': '01', '10': '0110', '11': '1000'", /* or as one and the start of another */
    "'0': '01', '1': '01'",                  /* two words alike */
    "'0': '01', '10': '100', '11': '0010'",  /* two rates */
    "'0': '0', '1': '1'",                    /* no room for a clock */
    "",
  };

  for (size_t i = 0; i < G_N_ELEMENTS (tables); i++) {
    g_autoptr (Layout) layout = custom_layout (tables[i], "{'intervals': [8, 3]}", "A1");
    g_autoptr (GError) error = NULL;
    g_assert_false (track_spec_check (&(TrackSpec){ layout, .interleave = 1, .text = "" }, &error));
    assert_failed (error, ERROR_BAD_VALUE, "of the layout “mine” are no code");
  }
}

/* This mark's last cells are those of the bits 10. */
static void
test_a_mark_that_cannot_lead_into_its_field_is_refused (void)
{
  g_autoptr (Layout) layout = custom_layout (IBM_WORDS, "{'intervals': [8, 3], 'resume': -8, 'drop': 3}", "21");
  g_autoptr (GError) error = NULL;

  g_assert_null (format_cells (&(TrackSpec){ layout, .interleave = 1, .text = "" }, &error));
  assert_failed (error, ERROR_BAD_VALUE, "into the bytes 21FE");
}

/* Franaszek's (2,7) code as logic, with no table. */
static GString *
encode_by_hand (const char *bits)
{
  GString *cells = g_string_new (NULL);

  while (strlen (bits) >= 4) {
    int length = bits[0] == '1' ? 2 : bits[1] == '0' && bits[2] == '1' ? 4 : 3;
    bool ends_in_one = bits[length - 1] == '1';
    for (int i = 0; i < length - 2; i++)
      g_string_append (cells, ends_in_one || i != length - 3 || bits[length - 2] == '0' ? "00" : "10");
    g_string_append (cells, ends_in_one ? "1000" : "0100");
    bits += length;
  }
  return cells;
}

static char *
random_bits (GRand *random, int count)
{
  char *bits = g_strnfill ((gsize) count, '0');

  for (int i = 0; i < count; i++)
    bits[i] = g_rand_boolean (random) ? '1' : '0';
  return bits;
}

static void
test_rll_cells_match_an_independent_encoder (void)
{
  g_autoptr (Layout) layout = layout_open ("st21r", NULL, NULL);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autofree char *bits = random_bits (random, 4000);
  g_autoptr (GString) expected = encode_by_hand (bits);
  g_auto (CellWriter) writer = { 0 };

  g_assert_true (cell_writer_init (&writer, layout, NULL));
  for (const char *bit = bits; *bit != '\0'; bit++)
    cell_writer_put_bits (&writer, *bit == '1', 1);
  g_assert_cmpuint (writer.cells->len, >=, expected->len);
  for (gsize i = 0; i < expected->len; i++)
    g_assert_cmpint (writer.cells->data[i], ==, expected->str[i] - '0');
  g_assert_cmpint (writer.code.closest_cells, ==, 3);
  g_assert_cmpint (writer.code.furthest_cells, ==, 8);
}

/* The (1,7) code as logic: bits x y give the cells (not x, x and y, not y), and x 0 0 y gives those and 000. */
static GString *
encode_1_7_by_hand (const char *bits)
{
  GString *cells = g_string_new (NULL);

  while (*bits != '\0') {
    bool would_clash = bits[1] == '0' && bits[2] == '0';
    bool x = bits[0] == '1', y = bits[would_clash ? 3 : 1] == '1';
    g_string_append_printf (cells, "%d%d%d%s", !x, x && y, !y, would_clash ? "000" : "");
    bits += would_clash ? 4 : 2;
  }
  return cells;
}

static void
test_a_code_that_looks_ahead_matches_an_independent_encoder_both_ways (void)
{
  g_autoptr (Layout) layout = layout_open ("rll17", NULL, NULL);
  g_autoptr (GRand) random = g_rand_new_with_seed (3);

  for (int trial = 0; trial < 100; trial++) {
    g_autofree char *bits = random_bits (random, 100);
    g_autoptr (GString) expected = encode_1_7_by_hand (bits);
    g_auto (CellWriter) writer = { 0 };
    BitRun pending = { 0 };
    int n_read = 0;

    g_assert_true (cell_writer_init (&writer, layout, NULL));
    for (const char *bit = bits; *bit != '\0'; bit++)
      cell_writer_put_bits (&writer, *bit == '1', 1);
    cell_writer_flush (&writer);
    g_assert_cmpuint (writer.cells->len, ==, expected->len);
    for (gsize i = 0; i < expected->len; i++)
      g_assert_cmpint (writer.cells->data[i], ==, expected->str[i] - '0');
    for (gsize i = 0; i <= expected->len; i++)
      for (BitRun read = i < expected->len ? rll_decode_cell (&writer.code, &pending, expected->str[i] == '1')
                                           : rll_decode_end (&writer.code, &pending);
           read.length-- > 0;)
        g_assert_cmpint (read.value >> read.length & 1, ==, bits[n_read++] - '0');
    g_assert_cmpint (n_read, ==, 100);
    g_assert_cmpint (writer.code.closest_cells, ==, 2);
    g_assert_cmpint (writer.code.furthest_cells, ==, 8);
  }
}

static void
test_a_flaw_spoils_a_few_bits_and_shifts_none (void)
{
  g_autoptr (Layout) layout = layout_open ("st21r", NULL, NULL);
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  RllCode code;

  g_assert_true (rll_code_init (&code, layout, NULL));
  for (int trial = 0; trial < 2000; trial++) {
    g_autofree char *bits = random_bits (random, 200);
    g_autoptr (GString) cells = encode_by_hand (bits);
    int flaw = g_rand_int_range (random, 50, 150), n_read = 0;
    BitRun pending = { 0 };

    for (int i = 0; i < (int) cells->len; i++) {
      bool pulse = i >= flaw && i < flaw + 4 ? g_rand_boolean (random) : cells->str[i] == '1';
      for (BitRun read = rll_decode_cell (&code, &pending, pulse); read.length-- > 0; n_read++)
        if (abs (n_read - flaw / 2) > 12)
          g_assert_cmpint (read.value >> read.length & 1, ==, bits[n_read] - '0');
    }
    g_assert_cmpuint ((guint) n_read * 2, ==, cells->len);
  }
}

static void
test_rll_tracks_keep_the_run_lengths_of_their_code (void)
{
  static const char *const names[] = { "wd-rll", "st21r", "acb2370", "omti8247", "dtc7287" };

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autoptr (Layout) layout = layout_open (names[i], NULL, NULL);
    g_autoptr (GByteArray) cells = format_cells (&(TrackSpec){ layout, .interleave = 1, .text = "Text" }, NULL);
    for (int cell = 0, last = -1; cell < (int) cells->len; cell++) {
      if (cells->data[cell] && last >= 0)
        assert_between (cell - last, 3, 8);
      last = cells->data[cell] ? cell : last;
    }
  }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("cells", test_every_shipped_layout_reads_back_and_fits_a_revolution);
  ADD_TEST ("cells", test_a_code_of_two_bits_in_three_cells_reads_back);
  ADD_TEST ("cells", test_tables_that_are_no_code_are_refused_by_name);
  ADD_TEST ("cells", test_a_mark_that_cannot_lead_into_its_field_is_refused);
  ADD_TEST ("cells", test_rll_cells_match_an_independent_encoder);
  ADD_TEST ("cells", test_a_code_that_looks_ahead_matches_an_independent_encoder_both_ways);
  ADD_TEST ("cells", test_a_flaw_spoils_a_few_bits_and_shifts_none);
  ADD_TEST ("cells", test_rll_tracks_keep_the_run_lengths_of_their_code);
  return g_test_run ();
}
