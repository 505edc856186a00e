/* Which rows a view starts with, and the values that they show. */
#include "paint/sector-text.h"
#include "paint/wave/wave-setup.h"
#include "support/support.h"

static const PartProbe mode_probe = { "mode", "", TRACE_STEPS, UNIT_NONE,
                                      (const char *const[]){ "idle", "lock", NULL } };

static void
add_net (Recording *recording, const char *name, Level first, Level later)
{
  Trace *trace = trace_new (TRACE_LOGIC, UNIT_NONE, NULL);

  trace_append_level (trace, 0, first);
  trace_append_level (trace, US (1), later);
  recording_add_signal (recording, name, trace, NULL);
}

static Recording *
make_recording (void)
{
  Recording *recording = recording_new ();
  Trace *mode = trace_new (TRACE_STEPS, UNIT_NONE, NULL), *volts = trace_new (TRACE_LINE, UNIT_VOLT, NULL);

  add_net (recording, "GND", LEVEL_LOW, LEVEL_LOW);
  add_net (recording, "a", LEVEL_HIGH, LEVEL_Z);
  add_net (recording, "b", LEVEL_LOW, LEVEL_HIGH);
  trace_append_value (volts, 0, 1);
  trace_append_value (volts, US (2), 2);
  recording_add_signal (recording, "v", volts, NULL);
  trace_append_value (mode, NS (10), 0);
  trace_append_value (mode, US (1), 1);
  recording_add_signal (recording, "U1.mode", mode, &mode_probe);
  return recording;
}

static JsonNode *
parse_view (const char *text)
{
  g_autofree char *json = g_strdelimit (g_strdup (text), "'", '"');
  JsonNode *view = json_from_string (json, NULL);

  g_assert_nonnull (view);
  return view;
}

/* Such as "a=1 b=0". */
static void
assert_values (const GPtrArray *rows, SimTime time, const char *expected)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < rows->len; i++) {
    const WaveRow *row = rows->pdata[i];
    g_autofree char *value = wave_row_value (row, time);
    g_string_append_printf (text, "%s%s=%s", i > 0 ? " " : "", row->name, value);
  }
  g_assert_cmpstr (text->str, ==, expected);
}

static void
assert_view (const char *text, SimTime time, const char *expected)
{
  g_autoptr (Recording) recording = make_recording ();
  g_autoptr (JsonNode) view = text != NULL ? parse_view (text) : NULL;
  g_autoptr (GPtrArray) rows = wave_setup_rows (view, recording);

  assert_values (rows, time, expected);
}

static void
test_without_a_view_all_but_supplies_show (void)
{
  assert_view (NULL, 0, "U1.mode= a=1 b=0 v=1 V");
  assert_view (NULL, US (1), "U1.mode=lock a=Z b=1 v=1.5 V");
}

static void
test_a_large_circuit_shows_some_nets_and_its_probes (void)
{
  g_autoptr (Recording) recording = recording_new ();

  for (int i = 0; i < 500; i++) {
    g_autofree char *name = g_strdup_printf ("n%d", i);
    add_net (recording, name, LEVEL_LOW, LEVEL_HIGH);
  }
  recording_add_signal (recording, "U1.mode", trace_new (TRACE_STEPS, UNIT_NONE, NULL), &mode_probe);

  g_autoptr (GPtrArray) rows = wave_setup_rows (NULL, recording);
  g_assert_cmpuint (rows->len, ==, 33);
  g_assert_cmpstr (((const WaveRow *) rows->pdata[0])->name, ==, "U1.mode");
}

static void
test_a_bus_reads_in_hex_from_its_first_bit (void)
{
  const char *view = "{'rows': [{'name': 'n', 'bits': ['a', 'a', 'b', 'a', 'b']}]}";

  assert_view (view, 0, "n=1A");
  assert_view (view, US (1), "n=ZX");
}

static void
test_what_is_unknown_or_malformed_is_skipped (void)
{
  assert_view ("{'rows': ['gone', 'b', null, [], {}, {'bits': []}, {'bits': ['a', 'gone']}, {'bits': ['v']}, 'a']}",
               0, "b=0 a=1");
  assert_view ("{'rows': 'a'}", 0, "U1.mode= a=1 b=0 v=1 V");
  assert_view ("[1]", 0, "U1.mode= a=1 b=0 v=1 V");
}

static void
test_a_range_that_cannot_be_shown_gives_the_whole_run (void)
{
  static const struct {
    const char *view;
    SimTime start, span;
  } cases[] = {
    { "{'from': '40us', 'to': '60us'}", US (40), US (20) },
    { "{'from': '90us'}", US (90), US (10) },
    { "{'to': '1s'}", 0, US (100) },
    { "{'from': '60us', 'to': '40us'}", 0, US (100) },
    { "{'from': '1s', 'to': '2s'}", 0, US (100) },
    { "{'from': 'soon', 'to': []}", 0, US (100) },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (JsonNode) view = parse_view (cases[i].view);
    WaveViewport viewport = wave_setup_viewport (view, US (100));
    g_assert_cmpint (viewport.start, ==, cases[i].start);
    g_assert_cmpint (viewport.span, ==, cases[i].span);
  }
}

static void
test_a_capture_shows_its_channels_and_buses (void)
{
  g_autofree char *path = scratch_file ("count.vcd",
                                        "$timescale 1ns $end $var wire 1 ! clock $end $var wire 8 # count $end\n"
                                        "$enddefinitions $end #0 0! b0 # #10 1! b10100001 # #20\n",
                                        -1);
  g_autoptr (Capture) capture = capture_import (path, &(ImportRequest){ 0 }, NULL);
  g_autoptr (JsonNode) view = NULL;
  g_autoptr (Recording) recording = wave_setup_capture (capture, &view);
  g_autoptr (GPtrArray) rows = wave_setup_rows (view, recording);

  assert_values (rows, NS (10), "clock=1 count=A1");
  g_assert_cmpint (recording_end (recording), ==, NS (20));
}

static void
test_a_payload_reads_as_text_or_hex_or_filler (void)
{
  static const struct {
    char bytes[8];
    const char *expected;
  } cases[] = {
    { "Hi\n<b>", "Hi.<b>" },
    { "abcdefgh", "abcdef" },
    { "да", "да" },
    { "End.", "End." },
    { "\xE5\xE5\xE5\xE5\xE5\xE5\xE5\xE5", "8 bytes of E5" },
    { "\0\xFE", "00 FE" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GBytes) payload = g_bytes_new (cases[i].bytes, sizeof cases[i].bytes);
    g_autofree char *text = sector_text_payload (&(Sector){ .payload = payload }, 6);
    g_assert_cmpstr (text, ==, cases[i].expected);
  }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/wave-rows/without-a-view-all-but-supplies-show", test_without_a_view_all_but_supplies_show);
  g_test_add_func ("/wave-rows/a-large-circuit-shows-some-nets-and-its-probes",
                   test_a_large_circuit_shows_some_nets_and_its_probes);
  g_test_add_func ("/wave-rows/a-bus-reads-in-hex-from-its-first-bit", test_a_bus_reads_in_hex_from_its_first_bit);
  g_test_add_func ("/wave-rows/what-is-unknown-or-malformed-is-skipped",
                   test_what_is_unknown_or_malformed_is_skipped);
  g_test_add_func ("/wave-rows/a-range-that-cannot-be-shown-gives-the-whole-run",
                   test_a_range_that_cannot_be_shown_gives_the_whole_run);
  g_test_add_func ("/wave-rows/a-capture-shows-its-channels-and-buses",
                   test_a_capture_shows_its_channels_and_buses);
  g_test_add_func ("/wave-rows/a-payload-reads-as-text-or-hex-or-filler",
                   test_a_payload_reads_as_text_or_hex_or_filler);
  return g_test_run ();
}
