#include "lab/run.h"
#include "schematic/document-file.h"
#include "support/support.h"

/* A 10 MHz clock, the bytes A1 5F, and a voltage of 1 V that steps to 3 V after 1 µs of the 4. */
static Run *
run_with_check (const char *check, GError **error)
{
  g_autofree char *text = g_strconcat (
    "{'format': 1, 'duration': '4us', 'parts': [{'id': 'C', 'type': 'clock'}, {'id': 'K', 'type': 'constant'},"
    "{'id': 'P', 'type': 'pattern', 'params': {'bits': '0xA15F', 'edge': 'falling'}},"
    "{'id': 'V', 'type': 'voltage-source', 'params': {'voltage': '1V', 'steps': '1us 3V'}}],"
    "'nets': [{'name': 'clock', 'pins': ['C.OUT', 'P.CLK']}, {'name': 'data', 'pins': ['P.OUT']}, {'name': 'v', "
    "'pins': ['V.OUT']},"
    "{'name': 'GND', 'pins': ['K.OUT']}], 'checks': [{'name': 'it', ",
    check, "}]}", NULL);
  g_autoptr (GBytes) bytes = json_bytes (text);
  g_autoptr (Document) document = document_parse (bytes, "test", ".", NULL);

  return run_new (document, &(RunOptions){ .scope = RECORD_SECTORS }, NULL, error);
}

static void
assert_verdict (const char *measurement, const char *expectation, bool ok)
{
  g_autofree char *check = g_strconcat (measurement, ", ", expectation, NULL);
  g_autoptr (GError) error = NULL;
  g_autoptr (Run) run = run_with_check (check, &error);

  g_assert_no_error (error);
  run_execute (run, NULL);
  g_test_message ("%s: %s", check, ((const CheckResult *) run_checks (run)->pdata[0])->detail);
  g_assert_cmpint (run_passed (run), ==, ok);
}

static void
test_each_measurement_can_pass_and_fail (void)
{
  static const char *const cases[][3] = {
    { "'measure': 'level', 'of': 'clock', 'at': '50ns'", "'equals': 1", "'equals': 'X'" },
    { "'measure': 'edge-time', 'of': 'clock', 'edge': 'falling', 'from': '101ns'", "'equals': '200ns'",
      "'equals': '200.001ns'" },
    { "'measure': 'edge-count', 'of': 'clock', 'to': '1us'", "'equals': 10", "'at-least': 11" },
    { "'measure': 'shortest-interval', 'of': 'data'", "'equals': '200ns'", "'at-most': '199ns'" },
    { "'measure': 'longest-interval', 'of': 'data', 'to': '1.5us'", "'equals': '490ns', 'tolerance': '10ns'",
      "'equals': '490ns', 'tolerance': '2%'" },
    { "'measure': 'bytes', 'of': 'data', 'clock': 'clock', 'to': '1.7us'", "'equals': '0xa15f'",
      "'contains': '15'" },
    { "'measure': 'value', 'of': 'v', 'at': '0.5us'", "'equals': '1V'", "'equals': '3V'" },
    { "'measure': 'min', 'of': 'v', 'from': '2us'", "'equals': 3", "'equals': 1" },
    { "'measure': 'max', 'of': 'v', 'to': '0.9us'", "'equals': 1", "'equals': 3" },
    { "'measure': 'mean', 'of': 'v'", "'equals': '2.5V'", "'equals': '2V', 'tolerance': '0.4V'" },
    { "'measure': 'deviation', 'of': 'v', 'to': '2us'", "'equals': '1V'", "'at-most': '0.99V'" },
    { "'measure': 'sector-count'", "'equals': 0", "'equals': 1" },
    { "'measure': 'diagnostic-count', 'kind': 'contention', 'part': 'K'", "'equals': 1", "'equals': 0" },
    { "'measure': 'diagnostic-count', 'kind': 'setup'", "'equals': 0", "'equals': 1" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    assert_verdict (cases[i][0], cases[i][1], true);
    assert_verdict (cases[i][0], cases[i][2], false);
  }
}

static void
test_nothing_to_measure_fails (void)
{
  assert_verdict ("'measure': 'edge-time', 'of': 'GND'", "'at-least': 0", false);
  assert_verdict ("'measure': 'edge-count', 'of': 'GND', 'to': '5us'", "'equals': 0", false);
  assert_verdict ("'measure': 'sector-text', 'sector': 1", "'equals': ''", false);
}

static void
test_bad_checks_are_refused_before_the_run (void)
{
  static const char *const cases[][2] = {
    { "'measure': 'level', 'of': 'clok', 'equals': 1", "Did you mean “clock”?" },
    { "'measure': 'level', 'of': 'v', 'equals': 1", "is analog" },
    { "'measure': 'mean', 'of': 'clock', 'equals': 1", "is a logic net" },
    { "'measure': 'mean', 'of': 'v'", "Compare it with" },
    { "'measure': 'mean', 'of': 'v', 'equals': '1ns'", "equals: “1ns” is not a value in V" },
    { "'measure': 'mean', 'of': 'v', 'equal': 1", "Did you mean “equals”?" },
    { "'measure': 'mean', 'of': 'v', 'at': '1us', 'equals': 1", "instead of “at”" },
    { "'measure': 'bytes', 'of': 'data', 'equals': '00'", "“clock” is missing" },
    { "'measure': 'level', 'of': 'clock', 'equals': 'low'", "0, 1, z, x" },
    { "'measure': 'level', 'of': 'clock', 'to': '1us', 'equals': 0", "one instant" },
    { "'measure': 'diagnostic-count', 'part': 'k', 'equals': 0", "no part “k”" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    g_assert_null (run_with_check (cases[i][0], &error));
    assert_contains (error->message, "test: check “it”: ");
    assert_contains (error->message, cases[i][1]);
  }
}

static void
test_plain_measures_need_no_other_key (void)
{
  for (const PlainMeasure *plain = plain_measures; plain->name != NULL; plain++) {
    g_autoptr (JsonObject) object = json_object_new ();
    g_autoptr (GError) error = NULL;

    json_object_set_string_member (object, "measure", plain->name);

    Measurement *measurement = measurement_parse (object, &error);
    g_assert_no_error (error);
    g_assert_false (measurement_gives_text (measurement));
    measurement_free (measurement);
  }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("checks", test_each_measurement_can_pass_and_fail);
  ADD_TEST ("checks", test_nothing_to_measure_fails);
  ADD_TEST ("checks", test_bad_checks_are_refused_before_the_run);
  ADD_TEST ("checks", test_plain_measures_need_no_other_key);
  return g_test_run ();
}
