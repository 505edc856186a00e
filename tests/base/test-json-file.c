#include "base/json-batches.h"
#include "base/json-file.h"
#include "support/support.h"

static char *
rewrite (GBytes *bytes)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (JsonObject) object = json_file_parse (bytes, "JSON", &error);
  g_assert_no_error (error);

  g_autoptr (JsonNode) node = json_node_init_object (json_node_alloc (), object);
  GString *text = g_string_new (NULL);
  json_file_append (text, node);
  return g_string_free (text, FALSE);
}

static void
assert_refused (const char *text, ErrorCode code, const char *part)
{
  g_autoptr (GBytes) bytes = json_bytes (text);
  g_autoptr (GError) error = NULL;

  g_assert_null (json_file_parse (bytes, "a test", &error));
  assert_failed (error, (int) code, part);
}

static void
test_values_survive (void)
{
  static const char text[] =
    "{\"z\": [1, -2.5, 1e-09, 0.1, true, null, {}], \"a\": \"<b>&µ \\\"q\\\" \\\\ \\n\\u0001\"}";
  g_autoptr (GBytes) bytes = g_bytes_new_static (text, sizeof text - 1);
  g_autofree char *again = rewrite (bytes);

  g_assert_cmpstr (again, ==, text);
}

static void
test_windows_encodings_are_read (void)
{
  static const char *const encodings[] = { "UTF-8", "UTF-16LE", "UTF-16BE" };

  for (size_t i = 0; i < G_N_ELEMENTS (encodings); i++) {
    size_t length;
    char *encoded =
      g_convert ("\ufeff{\r\n\"a\":\t\"4.7 kΩ\"}\r\n", -1, encodings[i], "UTF-8", NULL, &length, NULL);
    g_autoptr (GBytes) bytes = g_bytes_new_take (encoded, length);
    g_autofree char *text = rewrite (bytes);
    g_assert_cmpstr (text, ==, "{\"a\": \"4.7 kΩ\"}");
  }
}

static void
test_faults_name_their_line (void)
{
  assert_refused ("{'a': 1,\n 'b': 2,\n 'a': 3}", ERROR_DAMAGED, "line 3, column 2: “a” is given twice");
  assert_refused ("{'a': [1,\n2,]}", ERROR_DAMAGED, "line 2");
  assert_refused ("{'a': 4k7}", ERROR_DAMAGED, "quotes");
  assert_refused ("{'a': 010}", ERROR_DAMAGED, "plain number");
  assert_refused ("{'a': 99999999999999999999}", ERROR_DAMAGED, "plain number");
  assert_refused ("{'a': 'C:\\data'}", ERROR_DAMAGED, "backslash");
  assert_refused ("{'a': 1} {'b': 2}", ERROR_DAMAGED, "end of the file");
  assert_refused ("{\n'a': '10 \xb5"
                  "F'}",
                  ERROR_DAMAGED, "line 2: The text is not UTF-8");
  assert_refused ("PK\3\4", ERROR_WRONG_KIND, "not a test");
}

static void
test_escapes_must_be_whole_characters (void)
{
  g_autoptr (GBytes) pair = json_bytes ("{'a': '\\ud83d\\uDCBE'}");
  g_autofree char *text = rewrite (pair);

  g_assert_cmpstr (text, ==, "{\"a\": \"💾\"}");
  assert_refused ("{'a\\uDabel': 1}", ERROR_DAMAGED, "line 1, column 4: “\\uDabe” is not a character");
  assert_refused ("{'a': '\\ud83d\\u0041'}", ERROR_DAMAGED, "“\\ud83d” is not a character");
  assert_refused ("{'a': '\\udcbe'}", ERROR_DAMAGED, "“\\udcbe” is not a character");
  assert_refused ("{'a': 'x\\u0000'}", ERROR_DAMAGED, "“\\u0000” is not a character");
}

static void
test_every_cut_is_refused (void)
{
  static const char whole[] = "{'a': [1.5e3, true, 'x\\u00b5'], 'b': {'c': null}}";

  for (size_t length = 1; length < sizeof whole - 1; length++) {
    g_autofree char *cut = g_strndup (whole, length);
    assert_refused (cut, ERROR_DAMAGED, "line 1");
  }
}

static void
test_repeat_among_many_keys_is_found (void)
{
  g_autoptr (GString) text = g_string_new ("{");

  for (int i = 0; i < 40; i++)
    g_string_append_printf (text, "'k%d': 0, ", i);
  assert_refused (g_string_append (text, "'k30': 1}")->str, ERROR_DAMAGED, "“k30” is given twice");
}

static void
test_deep_nesting_is_refused (void)
{
  g_autofree char *brackets = g_strnfill (100000, '[');
  g_autofree char *text = g_strconcat ("{'a': ", brackets, NULL);

  assert_refused (text, ERROR_LIMIT, "64");
}

/* Puts the batches back, and gives how many entries they held. */
static guint
rejoin (JsonArray *list, JsonBatches *rest)
{
  guint before = json_array_get_length (list);

  while (rest->texts.length > 0) {
    g_autoptr (JsonArray) batch = json_batches_next (rest, NULL);
    for (guint i = 0; i < json_array_get_length (batch); i++)
      json_array_add_element (list, json_array_dup_element (batch, i));
  }
  return json_array_get_length (list) - before;
}

static void
test_batches_add_up_to_the_whole_list (void)
{
  static const char *const entries[] = { "{\"a\": [1, 2], \"b\": \"]\"}", "\"\\\\\"", "\"\\\",[{\"", "[[], {}]",
                                         "-1e3 " };

  for (int length = 0; length < 100; length++) {
    g_autoptr (GString) list = g_string_new (" ");
    for (int i = 0; i < length; i++)
      g_string_append_printf (list, "%s%s", i > 0 ? ",\n" : "", entries[(i + length) % G_N_ELEMENTS (entries)]);
    g_autofree char *text =
      g_strdup_printf ("{\"aa\": [%s], \"b\" :\n[%s] , \"c\": {\"a\": [%s]}, \"d\": \"a\", \"a\":[%s]}", list->str,
                       list->str, list->str, list->str);
    g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));
    JsonBatches lists[] = { { "a" }, { "b" }, { "d" }, { NULL } };
    g_autoptr (JsonObject) whole = json_file_parse (bytes, "JSON", NULL);
    g_autoptr (JsonObject) cut = json_file_parse_in_batches (bytes, "JSON", lists, NULL);

    for (int i = 0; i < 2; i++) {
      g_assert_true (length < 99 || lists[i].n_entries > 0);
      g_assert_cmpuint (rejoin (json_object_get_array_member (cut, lists[i].key), &lists[i]), ==,
                        lists[i].n_entries);
    }
    g_assert_true (json_object_equal (cut, whole));
  }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("json", test_values_survive);
  ADD_TEST ("json", test_windows_encodings_are_read);
  ADD_TEST ("json", test_faults_name_their_line);
  ADD_TEST ("json", test_escapes_must_be_whole_characters);
  ADD_TEST ("json", test_every_cut_is_refused);
  ADD_TEST ("json", test_repeat_among_many_keys_is_found);
  ADD_TEST ("json", test_deep_nesting_is_refused);
  ADD_TEST ("json", test_batches_add_up_to_the_whole_list);
  return g_test_run ();
}
