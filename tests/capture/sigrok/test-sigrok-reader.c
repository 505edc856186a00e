#include "capture/capture-support.h"
#include "capture/sampler.h"
#include "capture/sigrok/archive.h"

#include <json-glib/json-glib.h>
#include <zlib.h>

#define DEVICE "[device 1]\nsamplerate=1 GHz\n"
#define PROBES "capturefile=logic-1\ntotal probes=8\nprobe1=A\n"
#define LOGIC DEVICE PROBES "unitsize=1\n"
#define MIXED LOGIC "total analog=1\nanalog9=V\n"

typedef struct {
  const char *name;
  const void *data;
  size_t size;
} Part;

#define PART(name, text) ((Part){ name, text, sizeof (text) - 1 })
#define SESSION(metadata, ...) write_session ("made.sr", metadata, (const Part[]){ __VA_ARGS__, { NULL } })

static const float volts[] = { 0, 1.5F, -3, 2 };

/* Uncompressed, so that a test can find and damage the samples. A later part replaces one of the same name. */
static void
add_part (zip_t *zip, Part part)
{
  zip_int64_t index =
    zip_file_add (zip, part.name, zip_source_buffer (zip, part.data, part.size, 0), ZIP_FL_OVERWRITE);
  g_assert_cmpint (zip_set_file_compression (zip, (zip_uint64_t) index, ZIP_CM_STORE, 0), ==, 0);
}

static char *
write_session (const char *name, const char *metadata, const Part *parts)
{
  char *path = scratch_path (name);
  zip_t *zip = zip_open (path, ZIP_CREATE | ZIP_TRUNCATE, NULL);

  if (metadata != NULL) {
    add_part (zip, PART ("version", "2"));
    add_part (zip, (Part){ "metadata", metadata, strlen (metadata) });
  }
  for (; parts->name != NULL; parts++)
    add_part (zip, *parts);
  g_assert_cmpint (zip_close (zip), ==, 0);
  return path;
}

static Capture *
load_session (char *owned_path)
{
  g_autofree char *path = owned_path;
  return load_file (path);
}

static void
assert_session_refused (char *owned_path, ErrorCode code, const char *part)
{
  g_autofree char *path = owned_path;
  assert_file_refused (path, code, part);
}

static void
check_logic_channel (const Capture *capture, JsonObject *expected)
{
  const Channel *channel = channel_named (capture, json_object_get_string_member (expected, "name"));
  g_autoptr (GArray) edges = channel_edges (channel);

  g_assert_cmpint (trace_level_at (channel->trace, 0), ==, json_object_get_int_member (expected, "first_level"));
  g_assert_cmpint (edges->len, ==, json_object_get_int_member (expected, "edges"));
}

static void
check_analog_channel (const Capture *capture, JsonObject *expected, size_t samples)
{
  const Channel *channel = channel_named (capture, json_object_get_string_member (expected, "name"));
  double min, max;

  g_assert_cmpint (channel->kind, ==, CHANNEL_ANALOG);
  g_assert_cmpuint (trace_length (channel->trace), ==, samples);
  trace_value_range (channel->trace, 0, samples, &min, &max);
  g_assert_cmpfloat_with_epsilon (min, json_object_get_double_member (expected, "min"), 1e-4);
  g_assert_cmpfloat_with_epsilon (max, json_object_get_double_member (expected, "max"), 1e-4);
}

static void
check_sample (const char *path, JsonObject *sample)
{
  g_autoptr (Capture) capture = load_file (path);
  JsonArray *logic = json_object_get_array_member (sample, "named_logic_channels");
  JsonArray *analog = json_object_get_array_member (sample, "analog");
  gint64 count = json_object_get_int_member (sample, "sample_count");

  g_assert_cmpuint (capture->samplerate, ==, json_object_get_int_member (sample, "samplerate"));
  g_assert_cmpint (capture->duration, ==, llrint ((double) count * 1e12 / (double) capture->samplerate));
  g_assert_cmpuint (capture->channels->len, ==, json_array_get_length (logic) + json_array_get_length (analog));
  g_assert_cmpuint (capture->warnings->len, ==, 0);
  for (guint i = 0; i < json_array_get_length (logic); i++)
    check_logic_channel (capture, json_array_get_object_element (logic, i));
  for (guint i = 0; i < json_array_get_length (analog); i++)
    check_analog_channel (capture, json_array_get_object_element (analog, i), (size_t) count);
}

static void
test_real_sessions_match_their_manifest (void)
{
  g_autofree char *manifest = shared_file ("captures/formats/manifest.json");
  if (manifest == NULL)
    return;

  g_autofree char *folder = g_path_get_dirname (manifest);
  g_autoptr (JsonParser) parser = json_parser_new ();
  g_assert_true (json_parser_load_from_file (parser, manifest, NULL));
  JsonArray *samples = json_node_get_array (json_parser_get_root (parser));
  g_assert_cmpuint (json_array_get_length (samples), >, 0);
  for (guint i = 0; i < json_array_get_length (samples); i++) {
    JsonObject *sample = json_array_get_object_element (samples, i);
    g_autofree char *path = g_build_filename (folder, json_object_get_string_member (sample, "file"), NULL);
    if (json_object_get_null_member (sample, "samplerate"))
      assert_asks (path, "", IMPORT_SAMPLE_RATE, "sample rate");
    else
      check_sample (path, sample);
  }
}

static void
test_sample_times_do_not_drift (void)
{
  g_assert_cmpint (sample_time (1, 12000000), ==, 83333);
  g_assert_cmpint (sample_time (2, 12000000), ==, 166667);
  g_assert_cmpint (sample_time (G_GUINT64_CONSTANT (15000000000001), 15000000), ==, TIME_LONGEST + 66667);
  g_assert_cmpint (sample_time (G_GUINT64_CONSTANT (59999999999), 30000000000), ==, MS (2000) - 33);
  g_assert_cmpint (sample_time (999999999998, 999999999999), ==, MS (1000) - 1);
}

static void
check_sampler (GRand *random, size_t unit_size)
{
  enum { COUNT = 500, RATE = 15000000 };

  g_autoptr (LogicSampler) sampler = logic_sampler_new (unit_size, RATE);
  g_autoptr (GPtrArray) traces = g_ptr_array_new_with_free_func ((GDestroyNotify) trace_unref);
  g_autofree guint8 *samples = g_malloc0 (COUNT * unit_size);

  for (size_t i = 0; i < COUNT * unit_size; i++)
    samples[i] =
      i < unit_size || g_rand_int_range (random, 0, 9) == 0 ? g_rand_int (random) : samples[i - unit_size];
  for (size_t channel = 0; channel < unit_size * 8; channel += 3) {
    g_ptr_array_add (traces, trace_new (TRACE_LOGIC, UNIT_NONE, NULL));
    logic_sampler_watch (sampler, channel, traces->pdata[channel / 3]);
  }
  for (size_t done = 0, count; done < COUNT; done += count) {
    count = (size_t) g_rand_int_range (random, 0, (gint32) MIN (200, COUNT - done + 1));
    g_assert_true (logic_sampler_feed (sampler, samples + done * unit_size, count));
  }
  for (size_t channel = 0; channel < unit_size * 8; channel += 3) {
    g_autoptr (Trace) expected = trace_new (TRACE_LOGIC, UNIT_NONE, NULL);
    for (size_t i = 0; i < COUNT; i++)
      trace_append_level (expected, llrint ((double) i * 1e12 / RATE),
                          level_of (samples[i * unit_size + channel / 8] >> channel % 8 & 1));
    assert_same_trace (traces->pdata[channel / 3], expected);
  }
}

static void
test_edges_match_a_plain_scan (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (size_t unit_size = 1; unit_size <= 17; unit_size++)
    check_sampler (random, unit_size);
}

/* Such a run is stored in one go, across the trace's chunks, digests and epochs. */
static void
test_one_busy_channel_matches_a_plain_scan (void)
{
  enum { COUNT = 60000, RATE = 10000000 };

  g_autoptr (GRand) random = g_rand_new_with_seed (3);
  g_autoptr (LogicSampler) sampler = logic_sampler_new (1, RATE);
  g_autoptr (Trace) trace = trace_new (TRACE_LOGIC, UNIT_NONE, NULL),
                    expected = trace_new (TRACE_LOGIC, UNIT_NONE, NULL);
  g_autofree guint8 *samples = g_malloc (COUNT);

  for (size_t i = 0; i < COUNT; i++) {
    samples[i] = i == 0 || g_rand_int_range (random, 0, 6) == 0 ? (guint8) g_rand_int (random) : samples[i - 1];
    trace_append_level (expected, NS (100 * i), level_of (samples[i] >> 5 & 1));
  }
  logic_sampler_watch (sampler, 5, trace);
  g_assert_true (logic_sampler_feed (sampler, samples, COUNT));
  assert_same_trace (trace, expected);
  for (size_t first = 1, end = trace_length (trace); first < end; first += 50)
    g_assert_cmpuint (trace_find_gap (trace, first, end, US (6)), ==,
                      trace_find_gap (expected, first, end, US (6)));
}

static void
test_crc_matches_zlib (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  guint8 bytes[400];

  for (size_t length = 0; length < sizeof bytes; length++) {
    guint32 start = g_rand_int (random);
    bytes[length] = (guint8) g_rand_int (random);
    g_assert_cmpuint (archive_crc (start, bytes + 1, length), ==, crc32_z (start, bytes + 1, length));
  }
}

static void
test_chunks_join_up (void)
{
  g_autoptr (Capture) capture = load_session (
    SESSION (MIXED, PART ("logic-1-2", "\1\2"), PART ("notes.txt", "hello"), PART ("logic-1-1", "\0\1"),
             { "analog-1-9-1", volts, sizeof (float) }, { "analog-1-9-2", volts + 1, 3 * sizeof (float) }));

  assert_names (capture->channels, "A,V");
  assert_channel (capture, "A", "0@0 1@1000 0@3000");
  assert_channel (capture, "V", "0@0 1.5@1000 -3@2000 2@3000");
  g_assert_cmpint (capture->duration, ==, 4000);
  g_assert_cmpuint (capture->warnings->len, ==, 0);
}

static void
test_switched_off_logic_is_ignored (void)
{
  g_autoptr (Capture) capture =
    load_session (SESSION (DEVICE "total analog=1\nanalog1=V\nunitsize=1\n", PART ("logic-1-1", "\0\1\0\1"),
                           { "analog-1-1-1", volts, sizeof volts }));

  assert_names (capture->channels, "V");
  assert_channel (capture, "V", "0@0 1.5@1000 -3@2000 2@3000");
}

static void
test_odd_rate_is_exact (void)
{
  g_autoptr (Capture) capture =
    load_session (SESSION ("[device 1]\nsamplerate=33.333333 MHz\nunitsize=1\n" PROBES, PART ("logic-1", "\1")));
  g_assert_cmpuint (capture->samplerate, ==, 33333333);
}

static void
test_unnamed_probes_appear_only_alone (void)
{
  g_autoptr (Capture) capture =
    load_session (SESSION (DEVICE "capturefile=logic-1\ntotal probes=3\nunitsize=1\n", PART ("logic-1-1", "\4")));

  assert_names (capture->channels, "0,1,2");
  assert_channel (capture, "2", "1@0");
}

static void
test_probe_beyond_the_sample_is_reported (void)
{
  g_autoptr (Capture) capture = load_session (SESSION (
    DEVICE "capturefile=logic-1\ntotal probes=16\nprobe8=A\nprobe9=B\nunitsize=1\n", PART ("logic-1-1", "\1")));

  assert_names (capture->channels, "A");
  assert_one_warning (capture, "“B”");
}

static void
test_short_channels_are_reported (void)
{
  g_autoptr (Capture) unequal =
    load_session (SESSION (MIXED, PART ("logic-1-1", "\0\1"), { "analog-1-9-1", volts, sizeof volts }));
  g_autoptr (Capture) partial =
    load_session (SESSION (DEVICE PROBES "unitsize=2\n", PART ("logic-1-1", "\0\0\1\0\0")));

  assert_channel (unequal, "A", "0@0 1@1000 x@2000");
  assert_one_warning (unequal, "end before the others, at 2 ns");
  assert_channel (partial, "A", "0@0 1@1000");
  assert_one_warning (partial, "incomplete");
}

static void
test_missing_parts_are_refused (void)
{
  assert_session_refused (SESSION (LOGIC, PART ("logic-1-1", "\1"), PART ("logic-1-3", "\1")), ERROR_DAMAGED,
                          "logic-1-3");
  assert_session_refused (SESSION (LOGIC, PART ("logic-1-2", "\1")), ERROR_DAMAGED, "logic-1-1");
  assert_session_refused (SESSION (MIXED, PART ("logic-1-1", "\1")), ERROR_DAMAGED, "analog-1-9-1");
  assert_session_refused (SESSION (NULL, PART ("version", "2")), ERROR_DAMAGED, "metadata");
  assert_session_refused (SESSION (LOGIC, PART ("logic-1-1", "")), ERROR_EMPTY, "no samples");
  assert_session_refused (
    SESSION (DEVICE PROBES "unitsize=2\n", PART ("logic-1-1", "\1"), PART ("logic-1-2", "\1")), ERROR_DAMAGED,
    "logic-1");
}

/* libsigrok stops after an unnumbered chunk, and reports success. */
static void
test_short_delivery_is_refused (void)
{
  assert_session_refused (SESSION (MIXED, PART ("logic-1", "\0\1\0\1"), { "analog-1-9-1", volts, sizeof volts }),
                          ERROR_DAMAGED, "cannot read the whole");
}

static void
test_other_archives_are_refused (void)
{
  assert_session_refused (SESSION (NULL, PART ("notes.txt", "hello")), ERROR_WRONG_KIND, "not a sigrok session");
  assert_session_refused (SESSION (LOGIC, PART ("version", "3")), ERROR_NEWER_FORMAT, "format 3");
}

static void
test_damaged_samples_are_refused (void)
{
  g_autofree char *path = SESSION (LOGIC, PART ("logic-1-1", "~~~~~~~~"));
  g_autofree char *bytes = NULL;
  gsize length;

  g_assert_true (g_file_get_contents (path, &bytes, &length, NULL));
  assert_session_refused (scratch_file ("cut.sr", bytes, (gssize) length - 30), ERROR_DAMAGED, "cut short");
  for (gsize i = 0; i + 8 <= length; i++)
    if (memcmp (bytes + i, "~~~~~~~~", 8) == 0)
      bytes[i] = 1;
  assert_session_refused (scratch_file ("flipped.sr", bytes, (gssize) length), ERROR_DAMAGED, "“logic-1-1”");
}

static void
test_absurd_metadata_is_refused (void)
{
  static const struct {
    const char *metadata;
    ErrorCode code;
    const char *message;
  } cases[] = {
    { LOGIC "samplerate=fast\n", ERROR_DAMAGED, "“samplerate”" },
    { LOGIC "samplerate=-1 MHz\n", ERROR_DAMAGED, "“samplerate”" },
    { LOGIC "samplerate=5000 GHz\n", ERROR_DAMAGED, "“samplerate”" },
    { DEVICE PROBES, ERROR_DAMAGED, "“unitsize”" },
    { LOGIC "unitsize=-1\n", ERROR_DAMAGED, "“unitsize”" },
    { LOGIC "unitsize=65537\n", ERROR_LIMIT, "“unitsize”" },
    { LOGIC "total probes=2000000000\n", ERROR_LIMIT, "4096 channels" },
    { LOGIC "total analog=2000000000\n", ERROR_LIMIT, "4096 channels" },
    { LOGIC "total probes=8\n", ERROR_DAMAGED, "twice" },
    { LOGIC "probe2=\\\nprobe3=\xff\n", ERROR_DAMAGED, "“probe2”" },
    { LOGIC "probe2=\\q\\q\\\n", ERROR_DAMAGED, "“probe2”" },
    { LOGIC "probe99=B\n", ERROR_DAMAGED, "libsigrok cannot read" },
    { LOGIC "[device 2]\n", ERROR_WRONG_KIND, "several devices" },
    { "[global]\n", ERROR_DAMAGED, "[device 1]" },
    { "not metadata", ERROR_DAMAGED, "“metadata”" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    assert_session_refused (SESSION (cases[i].metadata, PART ("logic-1-1", "\1")), cases[i].code, cases[i].message);
}

static void
test_missing_rate_is_asked_for (void)
{
  static const char *const lacking[] = { "[device 1]\nunitsize=1\n" PROBES, LOGIC "samplerate=0 Hz\n",
                                         LOGIC "samplerate=\n" };

  for (size_t i = 0; i < G_N_ELEMENTS (lacking); i++) {
    g_autofree char *path = SESSION (lacking[i], PART ("logic-1-1", "\0\1"));
    g_autoptr (Capture) capture = import_file (path, "sample-rate=2MHz");
    assert_asks (path, "", IMPORT_SAMPLE_RATE, "sample rate");
    assert_channel (capture, "A", "0@0 1@500000");
    g_assert_cmpuint (capture->warnings->len, ==, 0);
  }

  g_autofree char *path = SESSION (LOGIC, PART ("logic-1-1", "\0\1"));
  g_autoptr (Capture) overruled = import_file (path, "sample-rate=2MHz");
  assert_channel (overruled, "A", "0@0 1@500000");
  assert_one_warning (overruled, "states a sample rate of 1 GHz");
}

/* Whichever byte is hit, the file is refused or reads as before. */
static void
assert_no_silent_damage (const char *path)
{
  g_autoptr (Capture) clean = load_file (path);
  g_autofree char *bytes = NULL;
  gsize length;

  g_assert_true (g_file_get_contents (path, &bytes, &length, NULL));
  for (gsize i = 0; i < length; i++) {
    bytes[i] = (char) (bytes[i] ^ 1 << i % 8);
    g_autofree char *hit = scratch_path ("hit");
    g_assert_true (g_file_set_contents_full (hit, bytes, (gssize) length, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    g_autoptr (Capture) capture = capture_import (hit, &(ImportRequest){ 0 }, NULL);
    g_assert_true (capture == NULL
                   || (capture->duration == clean->duration && capture->channels->len == clean->channels->len));
    for (guint j = 0; capture != NULL && j < clean->channels->len; j++)
      assert_same_trace (((Channel *) capture->channels->pdata[j])->trace,
                         ((Channel *) clean->channels->pdata[j])->trace);
    bytes[i] = (char) (bytes[i] ^ 1 << i % 8);
  }
}

static void
test_no_flipped_bit_goes_unnoticed (void)
{
  g_autofree char *stored = SESSION (MIXED, PART ("logic-1-1", "\0\1"), PART ("logic-1-2", "\0\1"),
                                     { "analog-1-9-1", volts, sizeof volts });
  g_autofree char *deflated = dialect_path ("sigrok.sr"), *dsl = dialect_path ("dsview.dsl");

  assert_no_silent_damage (stored);
  assert_no_silent_damage (deflated);
  assert_no_silent_damage (dsl);
}

#define DSL(...) write_session ("made.dsl", NULL, (const Part[]){ __VA_ARGS__, { NULL } })
#define DSL_HEADER(version, rest) PART ("header", "[version]\n" version "\n[header]\nsamplerate = 1 GHz\n" rest)
#define TWO_BLOCKS "total blocks = 2\nprobe2 = A\nprobe11 = \xb5\n"
#define FIRST_BLOCKS PART ("L-2/0", "\1\0\0\0\0\0\0\x80\1"), PART ("L-11/0", "\0\0\0\0\0\0\0\0\xf0")

static void
test_dsview_sample_matches_sigrok (void)
{
  g_autofree char *dsl_path = dialect_path ("dsview.dsl"), *sr_path = dialect_path ("sigrok.sr");
  g_autoptr (Capture) dsl = load_file (dsl_path), sr = load_file (sr_path);

  assert_names (dsl->channels, "READ,INDEX");
  assert_same_trace (channel_named (dsl, "READ")->trace, channel_named (sr, "READ")->trace);
  assert_same_trace (channel_named (dsl, "INDEX")->trace, channel_named (sr, "INDEX")->trace);
}

static void
test_dsview_blocks_join_up (void)
{
  g_autoptr (Capture) capture = load_session (DSL (DSL_HEADER ("version = 2", TWO_BLOCKS "total samples = 76\n"),
                                                   FIRST_BLOCKS, PART ("L-2/1", "\x42"), PART ("L-11/1", "\3")));
  g_autoptr (Capture) cut = load_session (DSL (DSL_HEADER ("version = 3", TWO_BLOCKS "total samples = 900\n"),
                                               FIRST_BLOCKS, PART ("L-2/1", "\0"), PART ("L-11/1", "\0")));

  assert_channel (capture, "A", "1@0 0@1000 1@63000 0@65000 1@73000 0@74000");
  assert_channel (capture, "µ", "0@0 1@68000 0@74000");
  g_assert_cmpint (capture->duration, ==, 76000);
  g_assert_cmpuint (capture->warnings->len, ==, 0);
  assert_one_warning (cut, "80 of the 900 samples");
}

static void
test_dsview_version_1_is_read (void)
{
  g_autoptr (Capture) capture = load_session (
    DSL (DSL_HEADER ("DSView version = 0.9", "total samples = 3\nprobe0 = A\n trigger0 = R\nprobe9 = B\n"),
         PART ("data", "\1\0\0\2\1\2\0\0")));

  assert_channel (capture, "A", "1@0 0@1000 1@2000");
  assert_channel (capture, "B", "0@0 1@1000");
}

static void
test_dsview_faults_are_refused (void)
{
  assert_session_refused (DSL (DSL_HEADER ("version = 2", TWO_BLOCKS), FIRST_BLOCKS, PART ("L-2/1", "\0")),
                          ERROR_DAMAGED, "“L-11/1” of this session is missing");
  assert_session_refused (
    DSL (DSL_HEADER ("version = 2", TWO_BLOCKS), FIRST_BLOCKS, PART ("L-2/1", "\0"), PART ("L-11/1", "")),
    ERROR_DAMAGED, "“L-11/1” of this session is damaged");
  assert_session_refused (DSL (DSL_HEADER ("version = 3", "device mode = 1\n")), ERROR_WRONG_KIND, "oscilloscope");
  assert_session_refused (DSL (DSL_HEADER ("version = 4", "")), ERROR_NEWER_FORMAT, "newer");
  assert_session_refused (DSL (DSL_HEADER ("", "probe16 = A\n"), PART ("data", "12")), ERROR_DAMAGED, "unitsize");
}

static void
test_path_need_not_be_utf8 (void)
{
  g_autoptr (Capture) capture =
    load_session (write_session ("caf\xe9.sr", LOGIC, (const Part[]){ PART ("logic-1-1", "\1"), { NULL } }));
  assert_channel (capture, "A", "1@0");
}

static void
test_spent_budget_keeps_the_start (void)
{
  static guint8 clock[5000];
  static const float flat[G_N_ELEMENTS (clock)];

  for (size_t i = 0; i < sizeof clock; i++)
    clock[i] = i % 2;
  g_autofree char *path =
    SESSION (MIXED, { "logic-1-1", clock, sizeof clock }, { "analog-1-9-1", flat, sizeof flat });
  g_autoptr (TraceBudget) small = trace_budget_new (8000);
  g_autoptr (TraceBudget) larger = trace_budget_new (50000);
  g_autoptr (Capture) in_logic = capture_import (path, &(ImportRequest){ .budget = small }, NULL);
  g_autoptr (Capture) in_analog = capture_import (path, &(ImportRequest){ .budget = larger }, NULL);

  assert_between (in_logic->duration, NS (500), NS (2000));
  g_assert_cmpint (NS (trace_length (channel_named (in_logic, "A")->trace)), ==, in_logic->duration);
  assert_contains (in_logic->warnings->pdata[0], "only its first");
  g_assert_cmpint (in_analog->duration, ==, NS (5000));
  assert_one_warning (in_analog, "“V” ends at");
}

static gboolean
note_dispatch (void *flag)
{
  *(bool *) flag = true;
  return G_SOURCE_CONTINUE;
}

static void
test_main_context_is_left_alone (void)
{
  bool has_run = false;
  guint source = g_idle_add_full (G_PRIORITY_DEFAULT, note_dispatch, &has_run, NULL);
  g_autoptr (Capture) capture = load_session (SESSION (LOGIC, PART ("logic-1-1", "\1")));

  g_source_remove (source);
  g_assert_false (has_run);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/sigrok-reader/real-sessions-match-their-manifest", test_real_sessions_match_their_manifest);
  g_test_add_func ("/sigrok-reader/sample-times-do-not-drift", test_sample_times_do_not_drift);
  g_test_add_func ("/sigrok-reader/edges-match-a-plain-scan", test_edges_match_a_plain_scan);
  g_test_add_func ("/sigrok-reader/chunks-join-up", test_chunks_join_up);
  g_test_add_func ("/sigrok-reader/switched-off-logic-is-ignored", test_switched_off_logic_is_ignored);
  g_test_add_func ("/sigrok-reader/odd-rate-is-exact", test_odd_rate_is_exact);
  g_test_add_func ("/sigrok-reader/unnamed-probes-appear-only-alone", test_unnamed_probes_appear_only_alone);
  g_test_add_func ("/sigrok-reader/probe-beyond-the-sample-is-reported", test_probe_beyond_the_sample_is_reported);
  g_test_add_func ("/sigrok-reader/short-channels-are-reported", test_short_channels_are_reported);
  g_test_add_func ("/sigrok-reader/missing-parts-are-refused", test_missing_parts_are_refused);
  g_test_add_func ("/sigrok-reader/short-delivery-is-refused", test_short_delivery_is_refused);
  g_test_add_func ("/sigrok-reader/other-archives-are-refused", test_other_archives_are_refused);
  g_test_add_func ("/sigrok-reader/damaged-samples-are-refused", test_damaged_samples_are_refused);
  g_test_add_func ("/sigrok-reader/absurd-metadata-is-refused", test_absurd_metadata_is_refused);
  g_test_add_func ("/sigrok-reader/path-need-not-be-utf8", test_path_need_not_be_utf8);
  g_test_add_func ("/sigrok-reader/spent-budget-keeps-the-start", test_spent_budget_keeps_the_start);
  g_test_add_func ("/sigrok-reader/main-context-is-left-alone", test_main_context_is_left_alone);
  g_test_add_func ("/sigrok-reader/missing-rate-is-asked-for", test_missing_rate_is_asked_for);
  g_test_add_func ("/sigrok-reader/no-flipped-bit-goes-unnoticed", test_no_flipped_bit_goes_unnoticed);
  g_test_add_func ("/sigrok-reader/dsview-sample-matches-sigrok", test_dsview_sample_matches_sigrok);
  g_test_add_func ("/sigrok-reader/dsview-blocks-join-up", test_dsview_blocks_join_up);
  g_test_add_func ("/sigrok-reader/dsview-version-1-is-read", test_dsview_version_1_is_read);
  g_test_add_func ("/sigrok-reader/dsview-faults-are-refused", test_dsview_faults_are_refused);
  g_test_add_func ("/sigrok-reader/crc-matches-zlib", test_crc_matches_zlib);
  g_test_add_func ("/sigrok-reader/one-busy-channel-matches-a-plain-scan",
                   test_one_busy_channel_matches_a_plain_scan);
  return g_test_run ();
}
