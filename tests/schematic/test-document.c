#include "schematic/document-file.h"
#include "schematic/resolve.h"
#include "support/support.h"

static Document *
parse (const char *text, GError **error)
{
  g_autoptr (GBytes) bytes = json_bytes (text);
  return document_parse (bytes, "test.platter", ".", error);
}

static void
test_save_keeps_everything_in_a_stable_form (void)
{
  static const char text[] = "{'format': 1, 'duration': '20us', 'corner': 'max',\n 'title': '<b>&µ',\n 'parts': [\n"
                             "  {'id': 'R1', 'type': 'resistor', 'params': {'value': '4k7'}, 'corner': 'min', "
                             "'at': [30, 10], 'mine': {'a': null}},\n"
                             "  {'id': 'U1', 'type': 'not-yet-invented'}],\n 'nets': [\n  {'name': 'a', 'pins': "
                             "['R1.1', 'U1.14'], 'colour': 1.5}],\n"
                             " 'checks': [\n  {'name': 'x'},\n  {'name': 'y'}],\n 'future': [1, 2]}\n";
  g_autoptr (Document) document = parse (text, NULL);
  g_autoptr (Document) copy = document_copy (document);
  g_autofree char *saved = g_strdelimit (document_to_text (copy), "\"", '\'');

  g_assert_cmpstr (saved, ==, text);
}

static void
test_names_ignore_case_and_pins_go_by_number (void)
{
  g_autoptr (Document) document =
    parse ("{'format': 1, 'parts': [{'id': 'U1', 'type': 'HDC1100-04'}, {'id': 'R', 'type': 'Resistor', 'params': "
           "{'Value': 4700}}],"
           "'nets': [{'name': 'n', 'pins': ['U1.shfclk', 'U1.14', 'U1.3', 'U1.17']}]}",
           NULL);
  g_autoptr (Netlist) netlist = document_resolve (document, NULL, NULL, NULL);
  const PartConfig *chip = netlist->parts->pdata[0], *resistor = netlist->parts->pdata[1];
  const GArray *pins = ((const NetSpec *) netlist->nets->pdata[0])->pins;

  g_assert_cmpuint (pins->len, ==, 3);
  g_assert_cmpint (chip->pins[g_array_index (pins, PinRef, 0).pin].number, ==, 3);
  g_assert_cmpstr (chip->pins[g_array_index (pins, PinRef, 1).pin].name, ==, "WCLK");
  g_assert_cmpfloat (resistor->values[0].number, ==, 4700);
}

static void
test_mistakes_are_placed_and_answered (void)
{
  static const char *const cases[][2] = {
    { "{'format': 2, 'parts': []}", "format 2" },
    { "{'parts': []}", "no “format”" },
    { "{'format': 1}", "not a schematic" },
    { "{'format': 1, 'parts': [], 'net': []}", "Did you mean “nets”?" },
    { "{'format': 1, 'parts': [{'id': 'R', 'type': 'resistor', 'parameters': {}}]}", "Did you mean “params”?" },
    { "{'format': 1, 'parts': [], 'Corner': 'max'}", "Did you mean “corner”?" },
    { "{'format': 1, 'parts': {}}", "must be a list" },
    { "{'format': 1, 'parts': [{'type': 'dff'}]}", "entry 1 of “parts”: “id” is missing" },
    { "{'format': 1, 'parts': [{'id': 'R', 'type': 'resistor', 'param': {'value': '1'}}]}",
      "part R: “param” means nothing here" },
    { "{'format': 1, 'parts': [{'id': 'R', 'type': 'resistor', 'value': '4k7'}]}",
      "part R: “value” belongs in “params”" },
    { "{'format': 1, 'parts': [{'id': 'R', 'type': 'resistor', 'params': {'value': '1', 'VALUE': '2'}}]}",
      "given twice" },
    { "{'format': 1, 'parts': [{'id': 'U', 'type': 'wd10c2'}]}",
      "part U: There is no type of part “wd10c2”. Did you mean “wd10c20”?" },
    { "{'format': 1, 'parts': [{'id': 'U.1', 'type': 'dff'}]}", "dot" },
    { "{'format': 1, 'parts': [{'id': 'U', 'type': 'dff'}, {'id': 'U', 'type': 'dff'}]}", "Two parts" },
    { "{'format': 1, 'parts': [{'id': 'U', 'type': 'dff'}], 'nets': [{'name': 'n', 'pins': ['U.CLR']}]}",
      "net “n”: U (dff) has no pin “CLR”. Did you mean “/CLR”?" },
    { "{'format': 1, 'parts': [{'id': 'U1', 'type': 'dff'}], 'nets': [{'name': 'n', 'pins': ['u1.D']}]}",
      "Did you mean “U1”?" },
    { "{'format': 1, 'parts': [{'id': 'U', 'type': 'dff'}], 'nets': [{'name': 'n', 'pins': ['U']}]}", "ID.NAME" },
    { "{'format': 1, 'parts': [{'id': 'U', 'type': 'dff'}], 'nets': [{'name': 'a', 'pins': ['U.D']}, {'name': 'b', "
      "'pins': ['U.d']}]}",
      "on the net “a” too" },
    { "{'format': 1, 'parts': [], 'nets': [{'name': 'a', 'pins': []}, {'name': 'a', 'pins': []}]}", "Two nets" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    g_autoptr (Document) document = parse (cases[i][0], &error);
    g_assert_null (document != NULL ? document_resolve (document, NULL, NULL, &error) : NULL);
    assert_contains (error->message, "test.platter: ");
    assert_contains (error->message, cases[i][1]);
  }
}

static void
test_saving_elsewhere_keeps_paths_working (void)
{
  g_autofree char *first = scratch_path ("a/first.platter"), *second = scratch_path ("b/c/second.platter");
  g_autofree char *folder = g_path_get_dirname (first);
  g_autoptr (Document) document = document_new ("first", folder);

  doc_part_set_param (document_add_part (document, "IN", "capture"), "file", "track.sr");
  doc_part_set_param (document_add_part (document, "A", "drive"), "layout", "wd");
  doc_part_set_param (document_add_part (document, "B", "drive"), "layout", "mine.layout");
  g_assert_true (document_save (document, second, NULL));

  g_autoptr (Document) moved = document_load (second, NULL);
  g_assert_cmpstr (doc_part_param (document_find_part (moved, "IN"), "file"), ==, "../../a/track.sr");
  g_assert_cmpstr (doc_part_param (document_find_part (moved, "A"), "layout"), ==, "wd");
  g_assert_cmpstr (doc_part_param (document_find_part (moved, "B"), "layout"), ==, "../../a/mine.layout");
  g_assert_true (document_is_schematic (second));
}

static void
test_a_saved_file_opens_although_a_key_is_near_a_default (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (Document) document =
    parse ("{'format': 1, 'corner': 'typ', 'corners': ['min'], 'sample-step': '2ns', 'sample_step': 1,"
           "'duration': '1us', 'durations': [], 'parts': ["
           "{'id': 'F1', 'type': 'dff', 'params': {}, 'parameters': 'none', 'corner': null, 'corners': 2}]}",
           &error);
  g_autofree char *path = scratch_path ("near.platter");

  g_assert_no_error (error);
  g_clear_pointer (&document->duration, g_free);
  g_assert_true (document_save (document, path, NULL));

  g_autoptr (Document) again = document_load (path, &error);
  g_assert_no_error (error);
  g_autofree char *before = document_to_text (document), *after = document_to_text (again);
  g_assert_cmpstr (after, ==, before);
  assert_contains (after, "\"corners\": [\"min\"]");
}

static void
test_a_file_too_large_to_open_is_not_saved (void)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *path = scratch_file ("large.platter", "{\"format\": 1, \"parts\": []}", -1);
  g_autoptr (Document) document = document_load (path, NULL);

  document->description = g_strnfill (32 << 20, 'a');
  g_assert_false (document_save (document, path, &error));
  assert_failed (error, ERROR_LIMIT, "32 MB");

  g_autoptr (Document) old = document_load (path, &error);
  g_assert_no_error (error);
  g_assert_null (old->description);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("document", test_save_keeps_everything_in_a_stable_form);
  ADD_TEST ("document", test_names_ignore_case_and_pins_go_by_number);
  ADD_TEST ("document", test_mistakes_are_placed_and_answered);
  ADD_TEST ("document", test_saving_elsewhere_keeps_paths_working);
  ADD_TEST ("document", test_a_saved_file_opens_although_a_key_is_near_a_default);
  ADD_TEST ("document", test_a_file_too_large_to_open_is_not_saved);
  return g_test_run ();
}
