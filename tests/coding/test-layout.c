#include "base/files.h"
#include "base/json-file.h"
#include "coding/field.h"
#include "coding/layout-text.h"
#include "support/support.h"

static Layout *
open_layout (const char *name)
{
  g_autoptr (GError) error = NULL;
  Layout *layout = layout_open (name, NULL, &error);

  g_assert_no_error (error);
  return layout;
}

static const char *
layout_for (const char *file)
{
  static const char *const table[][2] = {
    { "mfm_WD1003", "wd" },     { "AMS1100", "wd" },        { "RQDX3", "rqdx3" },   { "OMTI8240", "omti8240" },
    { "ST21M", "st21m" },       { "rll_WD1003", "wd-rll" }, { "ST21R", "st21r" },   { "ACB2370", "acb2370" },
    { "OMTI8247", "omti8247" }, { "DTC7287", "dtc7287" },   { "fdd_fm", "ibm-fm" }, { "fdd_mfm", "ibm-mfm" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (table); i++)
    if (strstr (file, table[i][0]) != NULL)
      return table[i][1];
  g_error ("no layout describes %s", file);
}

static void
assert_reads_first_header (JsonObject *track)
{
  g_autoptr (Layout) layout = open_layout (layout_for (json_object_get_string_member (track, "file")));
  JsonObject *described = json_object_get_object_member (track, "layout");
  JsonObject *first = json_array_get_object_element (json_object_get_array_member (track, "sectors"), 0);
  JsonObject *data_check = json_object_get_object_member (described, "data_check");
  const char *hex = json_object_get_string_member (described, "first_header_hex");
  guint8 bytes[32];
  size_t length = strlen (hex) / 2;
  const FieldForm *form;
  Sector sector;

  for (size_t i = 0; i < length; i++)
    bytes[i] = (guint8) (g_ascii_xdigit_value (hex[i * 2]) << 4 | g_ascii_xdigit_value (hex[i * 2 + 1]));
  g_assert_cmpint (field_identify (layout, bytes, length, &form), ==, FIELD_HEADER);
  g_assert_cmpuint (field_length (&layout->header, form, 0), ==, length);
  g_assert_true (field_check_holds (&layout->header, bytes, length));
  g_assert_true (field_read_header (layout, form, bytes, &sector));
  g_assert_cmpint (sector.address.cylinder, ==, json_object_get_int_member (first, "c"));
  g_assert_cmpint (sector.address.head, ==, json_object_get_int_member (first, "h"));
  g_assert_cmpint (sector.address.number, ==, json_object_get_int_member (first, "s"));
  g_assert_cmpint (sector.size, ==, json_object_get_int_member (first, "size"));
  g_assert_cmpint (sector.bad_block, ==, json_object_has_member (first, "bad_block_flag"));
  g_assert_cmphex (layout->data.check.polynomial, ==,
                   g_ascii_strtoull (json_object_get_string_member (data_check, "poly"), NULL, 16));
}

static void
test_format_describes_every_real_track (void)
{
  g_autofree char *path = shared_file ("captures/open/manifest.json");
  g_autoptr (JsonParser) parser = json_parser_new ();

  if (path == NULL)
    return;
  g_assert_true (json_parser_load_from_file (parser, path, NULL));
  JsonArray *tracks = json_node_get_array (json_parser_get_root (parser));
  g_assert_cmpuint (json_array_get_length (tracks), >=, 18);
  for (guint i = 0; i < json_array_get_length (tracks); i++)
    assert_reads_first_header (json_array_get_object_element (tracks, i));
}

static void
test_wd_mark_carries_the_high_cylinder_bits (void)
{
  static const guint8 marks[] = { 0xfe, 0xff, 0xfc, 0xfd, 0xf6, 0xf7, 0xf4, 0xf5 };
  g_autoptr (Layout) layout = open_layout ("wd");

  for (int i = 0; i < 8; i++) {
    g_autoptr (GByteArray) header = field_make_header (layout, (SectorAddress){ i * 256 + 7, 3, 9 });
    g_assert_cmpmem (header->data, 5, ((guint8[]){ 0xa1, marks[i], 7, 0x23, 9 }), 5);
  }
}

static void
test_data_wins_over_a_header_that_fixes_nothing (void)
{
  g_autoptr (Layout) layout = open_layout ("st21r");
  const FieldForm *form;

  g_assert_cmpint (field_identify (layout, (guint8[]){ 0xa1 }, 1, &form), ==, FIELD_UNDECIDED);
  g_assert_cmpint (field_identify (layout, (guint8[]){ 0xa1, 0xf8 }, 2, &form), ==, FIELD_DATA);
  g_assert_cmpint (field_identify (layout, (guint8[]){ 0xa1, 1, 2, 3, 4 }, 5, &form), ==, FIELD_HEADER);
  g_assert_cmpint (field_identify (layout, (guint8[]){ 0xa0 }, 1, &form), ==, FIELD_FOREIGN);
}

static void
test_shipped_layouts_have_their_files_names (void)
{
  g_auto (GStrv) names = layout_list_shipped ();

  g_assert_cmpuint (g_strv_length (names), >=, 2);
  for (char **name = names; *name != NULL; name++) {
    g_autoptr (Layout) layout = open_layout (*name);
    g_assert_cmpstr (layout->name, ==, *name);
  }
}

static void
test_mistakes_are_placed (void)
{
  static const char *const cases[][3] = {
    { "\"format\": 1", "\"format\": 2", "newer" },
    { "\"rpm\"", "\"rmp\"", "“rmp” means nothing here" },
    { "\"c7-0\"", "\"c7-1\"", "header: form 1: “c7-1”" },
    { "\"s7-0\"", "\"00\"", "sector’s number" },
    { "\"1021\"", "\"11021\"", "header: check: “polynomial”" },
    { "\"1021\"", "\"8408\"", "must be odd" },
    { "\"width\": 32", "\"width\": 16", "data: check: “polynomial” must have 4" },
    { "\"4489\"", "\"44\"", "four hexadecimal" },
    { "\"size\": 512", "\"size\": 500", "“sizes”" },
    { "\"MFM\"", "\"RLL\"", "“code” is missing" },
    { "5 Mbit/s", "5", "bit-rate: 5 bit/s is out of range" },
  };
  g_autoptr (GBytes) original = files_shipped ("layouts", "wd.layout");

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    GString *text = g_string_new (g_bytes_get_data (original, NULL));
    g_autoptr (GError) error = NULL;
    g_assert_cmpuint (g_string_replace (text, cases[i][0], cases[i][1], 1), ==, 1);
    g_autoptr (GBytes) bytes = g_string_free_to_bytes (text);
    g_assert_null (layout_parse (bytes, &error));
    assert_contains (error->message, cases[i][2]);
  }
}

static void
test_a_layout_written_as_text_reads_back_the_same (void)
{
  g_auto (GStrv) names = layout_list_shipped ();

  for (char **name = names; *name != NULL; name++) {
    g_autoptr (Layout) layout = open_layout (*name);
    g_autofree char *text = layout_to_text (layout, true);
    g_autoptr (Layout) again = open_layout (text);
    size_t start = G_STRUCT_OFFSET (Layout, encoding);

    g_assert_cmpstr (again->title, ==, layout->title);
    g_assert_cmpmem ((char *) again + start, sizeof (Layout) - start, (char *) layout + start,
                     sizeof (Layout) - start);
  }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("layout", test_format_describes_every_real_track);
  ADD_TEST ("layout", test_wd_mark_carries_the_high_cylinder_bits);
  ADD_TEST ("layout", test_data_wins_over_a_header_that_fixes_nothing);
  ADD_TEST ("layout", test_shipped_layouts_have_their_files_names);
  ADD_TEST ("layout", test_mistakes_are_placed);
  ADD_TEST ("layout", test_a_layout_written_as_text_reads_back_the_same);
  return g_test_run ();
}
