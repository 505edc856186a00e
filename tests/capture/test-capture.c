#include "capture/capture-cache.h"
#include "capture/capture-support.h"

#include <json-glib/json-glib.h>

static const char *const dialects[] = {
  "sigrok.sr", "sigrok_sparse_probes.sr", "sigrok.vcd", "icarus_nested.vcd", "systemc_1ps.vcd", "dsview_crlf.vcd",
};

static void
assert_edges (const Capture *capture, const char *name, JsonObject *expected)
{
  JsonArray *times = json_object_get_array_member (json_object_get_object_member (expected, "edges"), name);
  const Channel *channel = channel_named (capture, name);
  g_autoptr (GArray) edges = channel_edges (channel);

  g_assert_cmpint (trace_level_at (channel->trace, 0), ==, LEVEL_LOW);
  g_assert_cmpuint (edges->len, ==, json_array_get_length (times));
  for (guint i = 0; i < edges->len; i++)
    g_assert_cmpint (g_array_index (edges, SimTime, i), ==, NS (json_array_get_int_element (times, i)));
}

static GBytes *
dialect_bytes (const char *name)
{
  g_autofree char *path = dialect_path (name);
  char *bytes;
  gsize length;

  g_assert_true (g_file_get_contents (path, &bytes, &length, NULL));
  return g_bytes_new_take (bytes, length);
}

static void
test_dialects_agree_under_any_name (void)
{
  g_autofree char *expected_path = dialect_path ("expected.json");
  g_autoptr (JsonParser) parser = json_parser_new ();

  g_assert_true (json_parser_load_from_file (parser, expected_path, NULL));
  for (size_t i = 0; i < G_N_ELEMENTS (dialects); i++) {
    g_autoptr (GBytes) bytes = dialect_bytes (dialects[i]);
    g_autofree char *path =
      scratch_file ("renamed.csv", g_bytes_get_data (bytes, NULL), (gssize) g_bytes_get_size (bytes));
    g_autoptr (Capture) capture = load_file (path);

    assert_edges (capture, "READ", json_node_get_object (json_parser_get_root (parser)));
    assert_edges (capture, "INDEX", json_node_get_object (json_parser_get_root (parser)));
    g_assert_cmpint (capture->duration, ==, US (27));
    g_assert_cmpuint (capture->warnings->len, ==, 0);
  }
}

static void
test_other_files_are_refused (void)
{
  g_autofree char *missing = scratch_path ("missing.sr");
  g_autofree char *folder = g_path_get_dirname (missing);

  assert_file_refused (missing, ERROR_UNREADABLE, "Cannot read");
  assert_file_refused (folder, ERROR_UNREADABLE, "Cannot read");
  assert_text_refused ("", ERROR_EMPTY, "empty");
  assert_text_refused ("\xef\xbb\xbf \r\n", ERROR_EMPTY, "blank");
  assert_text_refused ("{\"format\": 1,\n \"parts\": []}\n", ERROR_WRONG_KIND, "schematic");
  assert_text_refused ("\x1f\x8b\x08", ERROR_WRONG_KIND, "gzip");
  assert_text_refused ("Dear reader,\nthis is a letter.\n", ERROR_WRONG_KIND, "not a capture");
}

/* A session has checksums, so it must read the same or not at all. A damaged VCD may be another valid one. */
static void
check_damaged (const char *bytes, size_t length, const Capture *whole)
{
  g_autofree char *path = scratch_file ("damaged", bytes, (gssize) length);
  g_autoptr (GError) error = NULL;
  g_autoptr (Capture) capture = capture_import (path, &(ImportRequest){ 0 }, &error);

  if (capture == NULL) {
    g_assert_true (error->domain == PLATTER_ERROR || error->domain == IMPORT_QUESTION);
    g_assert_true (g_utf8_validate (error->message, -1, NULL));
    assert_contains (error->message, path);
  } else if (whole->samplerate != 0) {
    assert_same_trace (channel_named (capture, "READ")->trace, channel_named (whole, "READ")->trace);
    g_assert_cmpint (capture->duration, ==, whole->duration);
  }
}

static void
test_damage_gives_an_error_and_no_crash (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  int rounds = g_test_thorough () ? 5000 : 100;

  for (size_t i = 0; i < G_N_ELEMENTS (dialects); i++) {
    g_autofree char *path = dialect_path (dialects[i]);
    g_autoptr (Capture) whole = load_file (path);
    g_autoptr (GBytes) original = dialect_bytes (dialects[i]);
    gint32 length = (gint32) g_bytes_get_size (original);

    for (int round = 0; round < rounds; round++) {
      g_autofree char *bytes = g_memdup2 (g_bytes_get_data (original, NULL), (gsize) length);
      check_damaged (bytes, (size_t) g_rand_int_range (random, 0, length), whole);
      gint32 place = g_rand_int_range (random, 0, MIN (length, 600));
      bytes[place] =
        (char) (round % 2 ? g_rand_int (random) : (guchar) bytes[g_rand_int_range (random, 0, length)]);
      check_damaged (bytes, (size_t) length, whole);
    }
  }
}

static void
test_loading_can_be_cancelled (void)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();

  g_cancellable_cancel (cancellable);
  for (size_t i = 0; i < G_N_ELEMENTS (dialects); i++) {
    g_autofree char *path = dialect_path (dialects[i]);
    g_autoptr (GError) error = NULL;
    g_assert_null (capture_import (path, &(ImportRequest){ .cancellable = cancellable }, &error));
    g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  }
}

static void
test_channels_are_found_by_name (void)
{
  g_autoptr (Capture) capture = load_text (
    "$timescale 1ns $end $scope module a $end $var wire 1 ! clock $end $var wire 1 \" data $end\n"
    "$var wire 1 # Data $end $var wire 1 $ reset $end $var wire 2 % count $end $scope module b $end\n"
    "$var wire 1 ! clock $end $var wire 1 & reset $end $upscope $end $upscope $end $enddefinitions $end #0\n");
  static const char *const cases[][2] = {
    { "a.b.clock", "a.b.clock" }, { "clock", "a.clock" },     { "data", "a.data" },
    { "Data", "a.Data" },         { "B.RESET", "a.b.reset" }, { "count[1]", "a.count[1]" },
  };
  g_autoptr (GError) error = NULL;

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    g_assert_cmpstr (channel_named (capture, cases[i][0])->name, ==, cases[i][1]);
  g_assert_null (capture_find_channel (capture, "reset", &error));
  assert_failed (error, ERROR_UNKNOWN_NAME, "could mean “a.reset” or “a.b.reset”");
  g_assert_null (capture_find_channel (capture, "DATA", &error));
  assert_failed (error, ERROR_UNKNOWN_NAME, "could mean");
  g_assert_null (capture_find_channel (capture, "lock", &error));
  assert_failed (error, ERROR_UNKNOWN_NAME, "Did you mean “clock”?");
}

static void
test_cache_follows_the_file (void)
{
  g_autoptr (CaptureCache) cache = capture_cache_new ();
  g_autoptr (GError) error = NULL;
  g_autofree char *path =
    scratch_file ("a.vcd", "$timescale 1ps $end $var wire 1 ! a $end $enddefinitions $end #1\n", -1);
  g_autoptr (Capture) first = capture_cache_load (cache, path, NULL, NULL, NULL);
  g_autoptr (Capture) again = capture_cache_load (cache, path, NULL, NULL, NULL);
  g_autoptr (Capture) uncached = capture_cache_load (NULL, path, NULL, NULL, NULL);

  g_assert_true (again == first);
  g_assert_true (uncached != first);
  g_free (scratch_file ("a.vcd", "$timescale 1ps $end $var wire 1 ! a $end $enddefinitions $end #22\n", -1));
  g_autoptr (Capture) changed = capture_cache_load (cache, path, NULL, NULL, NULL);
  g_assert_cmpint (changed->duration, ==, 22);
  g_assert_cmpint (first->duration, ==, 1);

  g_assert_cmpint (g_unlink (path), ==, 0);
  g_assert_null (capture_cache_load (cache, path, NULL, NULL, &error));
  assert_failed (error, ERROR_UNREADABLE, "a.vcd");
}

static void *
load_repeatedly (void *cache)
{
  g_autofree char *path = dialect_path ("sigrok.sr");

  for (int i = 0; i < 20; i++) {
    g_autoptr (Capture) capture = capture_cache_load (i % 2 ? NULL : cache, path, NULL, NULL, NULL);
    g_assert_cmpuint (trace_length (channel_named (capture, "READ")->trace), ==, 201);
  }
  return NULL;
}

static void
test_threads_load_at_once (void)
{
  g_autoptr (CaptureCache) cache = capture_cache_new ();
  GThread *threads[4];

  for (size_t i = 0; i < G_N_ELEMENTS (threads); i++)
    threads[i] = g_thread_new (NULL, load_repeatedly, cache);
  for (size_t i = 0; i < G_N_ELEMENTS (threads); i++)
    g_thread_join (threads[i]);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/capture/dialects-agree-under-any-name", test_dialects_agree_under_any_name);
  g_test_add_func ("/capture/other-files-are-refused", test_other_files_are_refused);
  g_test_add_func ("/capture/damage-gives-an-error-and-no-crash", test_damage_gives_an_error_and_no_crash);
  g_test_add_func ("/capture/loading-can-be-cancelled", test_loading_can_be_cancelled);
  g_test_add_func ("/capture/channels-are-found-by-name", test_channels_are_found_by_name);
  g_test_add_func ("/capture/cache-follows-the-file", test_cache_follows_the_file);
  g_test_add_func ("/capture/threads-load-at-once", test_threads_load_at_once);
  return g_test_run ();
}
