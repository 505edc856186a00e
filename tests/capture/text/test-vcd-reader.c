#include "capture/capture-support.h"

#define PS "$timescale 1ps $end\n"
#define BEGIN "$enddefinitions $end\n"
#define ONE_WIRE "$var wire 1 ! a $end\n" BEGIN
/* The body starts on line 4. */
#define HEAD PS ONE_WIRE

static void
test_first_level_is_not_an_edge (void)
{
  g_autoptr (Capture) capture =
    load_text (PS "$var wire 1 ! early $end $var wire 1 \" late $end\n"
                  "$var wire 1 # never $end\n" BEGIN "$dumpvars 0! $end #0 1! #10 1\" #20 0! #30\n");
  g_autoptr (GArray) early = channel_edges (channel_named (capture, "early"));
  g_autoptr (GArray) late = channel_edges (channel_named (capture, "late"));

  assert_channel (capture, "early", "1@0 0@20");
  assert_channel (capture, "late", "x@0 1@10");
  assert_channel (capture, "never", "x@0");
  g_assert_cmpuint (early->len, ==, 1);
  g_assert_cmpuint (late->len, ==, 0);
  g_assert_cmpint (capture->duration, ==, 30);
  g_assert_cmpuint (capture->samplerate, ==, 0);
  g_assert_cmpuint (capture->warnings->len, ==, 0);
}

static void
test_last_value_of_an_instant_counts (void)
{
  g_autoptr (Capture) capture = load_text (HEAD "#0 0! #5 1! 0! #7 x! #7 1!\n");
  assert_channel (capture, "a", "0@0 1@7");
}

static void
test_nine_values_become_four (void)
{
  g_autoptr (Capture) capture = load_text (HEAD "#0 U! #1 L! #2 W! #3 H! #4 -! #5 Z! #6 X! #7 b1 ! #8 0 !\n");
  assert_channel (capture, "a", "x@0 0@1 x@2 1@3 x@4 z@5 x@6 1@7 0@8");
}

static void
test_short_vectors_are_extended (void)
{
  g_autoptr (Capture) capture =
    load_text (PS "$var wire 3 ! v [2:0] $end\n" BEGIN "#0 b1 ! #1 bz0 ! #2 bx1 ! #3 B101 ! #4 b00101 ! #5 0!\n");
  g_autoptr (GArray) changes = channel_edges (channel_named (capture, "v"));
  const SimTime expected[] = { 1, 2, 3, 5 };

  assert_channel (capture, "v[2]", "0@0 z@1 x@2 1@3 0@5");
  assert_channel (capture, "v[1]", "0@0 z@1 x@2 0@3");
  assert_channel (capture, "v[0]", "1@0 0@1 1@2 0@5");
  g_assert_cmpmem (changes->data, changes->len * sizeof (SimTime), expected, sizeof expected);
}

static void
test_ranges_name_the_bits (void)
{
  g_autoptr (Capture) capture =
    load_text (PS "$var wire 2 ! up [4:5] $end $var wire 2 \" joined[0:-1] $end\n"
                  "$var wire 2 # bare $end $var wire 1 $ bit [3] $end\n"
                  "$var wire 1 % lone [0:0] $end $var reg 2 & mem[7] [1:0] $end\n" BEGIN "#0 b10 !\n");

  assert_names (capture->channels, "up,joined,bare,bit[3],lone,mem[7]");
  assert_names (channel_named (capture, "up")->bits, "up[4],up[5]");
  assert_names (channel_named (capture, "joined")->bits, "joined[0],joined[-1]");
  assert_names (channel_named (capture, "bare")->bits, "bare[1],bare[0]");
  assert_names (channel_named (capture, "mem[7]")->bits, "mem[7][1],mem[7][0]");
  assert_channel (capture, "up[4]", "1@0");
}

static void
test_reals_are_steps (void)
{
  g_autoptr (Capture) capture =
    load_text (PS "$var real 64 ! v $end\n" BEGIN "#5 r1.5 ! #6 rnan ! #7 R-2e-3 ! #8 r1 ! r2 !\n");

  g_assert_cmpint (channel_named (capture, "v")->kind, ==, CHANNEL_ANALOG);
  g_assert_cmpint (trace_kind (channel_named (capture, "v")->trace), ==, TRACE_STEPS);
  assert_channel (capture, "v", "1.5@5 -0.002@7 2@8");
  assert_one_warning (capture, "not numbers");
}

static void
test_dump_off_makes_levels_unknown (void)
{
  g_autoptr (Capture) capture =
    load_text (PS "$var real 1 \" v $end\n" ONE_WIRE "#0 1! r1 \" #5 $dumpoff rNaN \" $end $comment 0! #99 $end\n"
                  "#8 $dumpon 0! r2 \" $end #9 $dumpall 0! $end\n");

  assert_channel (capture, "a", "1@0 x@5 0@8");
  assert_channel (capture, "v", "1@0 2@8");
  g_assert_cmpuint (capture->warnings->len, ==, 0);
}

static void
test_time_scales (void)
{
  static const struct {
    const char *scale, *ticks;
    SimTime time;
  } cases[] = {
    { "1 s", "3", MS (3000) },
    { "\n100\nms\n", "2", MS (200) },
    { "10us", "7.0", US (70) },
    { "2.5 NS", "3", 7500 },
    { "100 fs", "70", 7 },
    { "1fs", "9000000000000001000", INT64_C (9000000000000001) },
    { "1ps", "999999999999999999", TIME_LONGEST - 1 },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *text =
      g_strdup_printf ("$timescale %s $end\n" ONE_WIRE "#%s\n", cases[i].scale, cases[i].ticks);
    g_autoptr (Capture) capture = load_text (text);
    g_assert_cmpint (capture->duration, ==, cases[i].time);
    g_assert_cmpuint (capture->warnings->len, ==, 0);
  }
}

static void
test_missing_time_scale_is_asked_for (void)
{
  g_autofree char *path = scratch_file ("bare.vcd", ONE_WIRE "#0 0! #3 1!\n", -1);
  g_autoptr (Capture) by_unit = import_file (path, "time-unit=us");
  g_autoptr (Capture) by_rate = import_file (path, "sample-rate=50MHz");

  assert_asks (path, "", IMPORT_TIME_UNIT, "$timescale");
  assert_channel (by_unit, "a", "0@0 1@3000000");
  assert_channel (by_rate, "a", "0@0 1@60000");
}

static void
test_counted_samples_do_not_drift (void)
{
  g_autofree char *path = scratch_file ("bare.vcd", ONE_WIRE "#0 0! #1 1! #240000000 0!\n", -1);
  g_autoptr (Capture) capture = import_file (path, "sample-rate=24MHz");

  assert_channel (capture, "a", "0@0 1@41667 0@10000000000000");
}

static void
test_rounding_is_reported (void)
{
  g_autoptr (Capture) capture = load_text ("$timescale 1fs $end\n" ONE_WIRE "#0 0! #1499 1! #2500 0!\n");

  assert_channel (capture, "a", "0@0 1@1 0@3");
  assert_one_warning (capture, "rounded");
}

static void
test_scopes_and_aliases (void)
{
  g_autoptr (Capture) capture =
    load_text (PS "$scope module top $end $var wire 1 ! clock $end\n"
                  "$scope module in $end $var wire 1 ! c $end $upscope $end\n"
                  "$var wire 1 long Read data $end $upscope $end\n"
                  "$scope module top $end $var wire 1 ! clock $end $upscope $end\n" BEGIN "#0 1! 0long\n");

  assert_names (capture->channels, "top.clock,top.in.c,top.Read data");
  g_assert_true (channel_named (capture, "clock")->trace == channel_named (capture, "c")->trace);
  assert_channel (capture, "Read data", "0@0");
}

static void
test_repeated_names_stay_apart (void)
{
  g_autoptr (Capture) capture =
    load_text (PS "$var wire 1 ! a $end $var wire 2 \" a $end $var wire 1 # a_2 $end\n" BEGIN "#0 0! b11 \" z#\n");

  assert_names (capture->channels, "a,a_3,a_2");
  assert_channel (capture, "a_3[1]", "1@0");
  assert_one_warning (capture, "repeat a name");
}

static void
test_names_become_utf8 (void)
{
  g_autoptr (Capture) capture =
    load_text (PS "$var wire 1 ! \xb5s $end $var wire 1 \" Ω $end $var wire 1 # \x81 $end\n" BEGIN "#0\n");
  assert_names (capture->channels, "µs,Ω,\xef\xbf\xbd");
}

static void
test_strings_are_left_out (void)
{
  g_autoptr (Capture) capture = load_text (PS "$var string 0 s state $end\n" ONE_WIRE "#0 sidle s 1!\n");

  assert_names (capture->channels, "a");
  assert_one_warning (capture, "“state”");
}

static void
test_sigrok_cli_note_is_passed_over (void)
{
  g_autoptr (Capture) capture = load_text ("META samplerate: 1000\n" HEAD "#0 1!\n");
  assert_channel (capture, "a", "1@0");
}

/* A change on each line from line 4, over many of the reader's blocks. */
static GString *
long_dump (const char *line_end, int changes)
{
  GString *text = g_string_new ("\xef\xbb\xbf" HEAD);

  g_string_replace (text, "\n", line_end, 0);
  for (int i = 0; i < changes; i++) {
    char line[64];
    g_snprintf (line, sizeof line, "#%d\t%d! $comment 𝄞 $end%s", i, i % 2, line_end);
    g_string_append (text, line);
  }
  return text;
}

static void
test_encodings_and_line_ends (void)
{
  static const char *const forms[][2] = {
    { "UTF-8", "\n" }, { "UTF-8", "\r\n" }, { "UTF-8", "\r" }, { "UTF-16LE", "\r\n" }, { "UTF-16BE", " \n" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (forms); i++) {
    g_autoptr (GString) text = long_dump (forms[i][1], 30000);
    gsize length;
    g_autofree char *good = g_convert (text->str, -1, forms[i][0], "UTF-8", NULL, &length, NULL);
    g_autofree char *good_path = scratch_file ("good.vcd", good, (gssize) length);
    g_autoptr (Capture) capture = load_file (good_path);
    g_assert_cmpuint (trace_length (channel_named (capture, "a")->trace), ==, 30000);
    g_assert_cmpint (capture->duration, ==, 29999);

    g_autofree char *bad =
      g_convert (g_string_append (text, "#5\n")->str, -1, forms[i][0], "UTF-8", NULL, &length, NULL);
    g_autofree char *bad_path = scratch_file ("bad.vcd", bad, (gssize) length);
    assert_file_refused (bad_path, ERROR_DAMAGED, "line 30004: Time runs backwards");
  }
}

static void
test_faults_name_the_line (void)
{
  static const struct {
    const char *text;
    ErrorCode code;
    const char *message;
  } cases[] = {
    { HEAD "#10\n#9\n", ERROR_DAMAGED, "line 5: Time runs backwards" },
    { HEAD "#0\n\n1?\n", ERROR_DAMAGED, "line 6: No $var declares the identifier “?”" },
    { HEAD "#-1\n", ERROR_DAMAGED, "line 4: “#-1” is not a time" },
    { HEAD "#1.5\n", ERROR_DAMAGED, "line 4: “#1.5” is not a time" },
    { HEAD "#18446744073709551617\n", ERROR_LIMIT, "line 4: This time is over the limit" },
    { "$timescale 100 s $end\n" ONE_WIRE "#10001\n", ERROR_LIMIT, "line 4: This time is over the limit" },
    { HEAD "b10 !\n", ERROR_DAMAGED, "line 4: The value “10” does not fit" },
    { HEAD "b2 !\n", ERROR_DAMAGED, "line 4: The value “2” does not fit" },
    { HEAD "r1 !\n", ERROR_DAMAGED, "line 4: The value “r1” does not fit" },
    { HEAD "r0,5 !\n", ERROR_DAMAGED, "line 4: “r0,5” is not a real value" },
    { HEAD "#0 2!\n", ERROR_DAMAGED, "line 4: Expected a time or a value" },
    { HEAD "#0\n$var wire 1 ? b $end\n", ERROR_DAMAGED, "line 5: Expected a time or a value" },
    { HEAD "#100\n#1", ERROR_DAMAGED, "line 5: The file is cut short" },
    { HEAD "#0\nb1\n", ERROR_DAMAGED, "line 5: The file is cut short" },
    { HEAD "$dumpvars\n1!\n", ERROR_DAMAGED, "line 5: The file is cut short" },
    { HEAD "#0 $comment\n", ERROR_DAMAGED, "line 4: The file is cut short" },
    { HEAD, ERROR_DAMAGED, "line 3: The file is cut short" },
    { PS "$var wire 1", ERROR_DAMAGED, "line 2: The file is cut short" },
    { PS "$var wire 1 ! a\n" ONE_WIRE, ERROR_DAMAGED, "line 3: An $end is missing" },
    { PS "$var wire one ! a $end\n", ERROR_DAMAGED, "line 2: This $var needs" },
    { PS "$var wire 2 ! b $end\n" ONE_WIRE, ERROR_DAMAGED, "line 3: The identifier “!” already has" },
    { PS "$var port 1 <0 a $end\n", ERROR_WRONG_KIND, "extended VCD" },
    { PS "#0\n", ERROR_DAMAGED, "line 2: Expected a declaration" },
    { "$timescale 0 ns $end\n" ONE_WIRE, ERROR_DAMAGED, "line 1: “0 ns” is not a time scale" },
    { PS BEGIN "#0\n", ERROR_EMPTY, "no signals" },
    { PS "$var wire 1 ! a $end\n$var wire 100000 \" wide $end\n", ERROR_LIMIT,
      "line 3: The file is over the limit of 100,000" },
    { PS "$var wire 99999999999999999999 ! a $end\n", ERROR_LIMIT, "100,000" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    assert_text_refused (cases[i].text, cases[i].code, cases[i].message);
}

static void
test_zero_filled_tail_is_refused (void)
{
  static const char text[] = HEAD "#0 1!\n\0\0\0";
  g_autofree char *path = scratch_file ("zeros.vcd", text, sizeof text);

  assert_file_refused (path, ERROR_DAMAGED, "line 5: The text gives way to binary data");
}

static void
test_missing_line_end_is_reported (void)
{
  g_autoptr (Capture) capture = load_text (HEAD "#0 0!\n#10 1!");

  assert_channel (capture, "a", "0@0 1@10");
  assert_one_warning (capture, "cut short");
}

static void
test_line_and_name_limits (void)
{
  g_autofree char *filler = g_strnfill (1 << 20, 'a');
  g_autofree char *longest = g_strconcat (HEAD "$comment\n", filler, "\n$end #7\n", NULL);
  g_autofree char *too_long = g_strconcat (HEAD "$comment ", filler, "\n$end #7\n", NULL);
  g_autofree char *long_name = g_strdup_printf (PS "$var wire 1 ! %.3000s $end\n", filler);
  g_autoptr (Capture) capture = load_text (longest);

  g_assert_cmpint (capture->duration, ==, 7);
  assert_text_refused (too_long, ERROR_LIMIT, "line 4: This line is over the limit of 1 MB");
  assert_text_refused (long_name, ERROR_LIMIT, "line 2: This name");
}

static void
test_spent_budget_keeps_the_start (void)
{
  g_autoptr (GString) text = long_dump ("\n", 5000);
  g_autofree char *path = scratch_file ("long.vcd", text->str, -1);
  g_autoptr (TraceBudget) budget = trace_budget_new (8000);
  Progress progress = { 0 };
  g_autoptr (Capture) capture =
    capture_import (path, &(ImportRequest){ .budget = budget, .progress = &progress }, NULL);

  assert_between (progress_get (&progress), 0.1, 0.9);
  assert_between (capture->duration, 500, 2000);
  g_assert_cmpuint (trace_length (channel_named (capture, "a")->trace), ==, capture->duration);
  assert_one_warning (capture, "memory limit");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/vcd-reader/first-level-is-not-an-edge", test_first_level_is_not_an_edge);
  g_test_add_func ("/vcd-reader/last-value-of-an-instant-counts", test_last_value_of_an_instant_counts);
  g_test_add_func ("/vcd-reader/nine-values-become-four", test_nine_values_become_four);
  g_test_add_func ("/vcd-reader/short-vectors-are-extended", test_short_vectors_are_extended);
  g_test_add_func ("/vcd-reader/ranges-name-the-bits", test_ranges_name_the_bits);
  g_test_add_func ("/vcd-reader/reals-are-steps", test_reals_are_steps);
  g_test_add_func ("/vcd-reader/dump-off-makes-levels-unknown", test_dump_off_makes_levels_unknown);
  g_test_add_func ("/vcd-reader/time-scales", test_time_scales);
  g_test_add_func ("/vcd-reader/counted-samples-do-not-drift", test_counted_samples_do_not_drift);
  g_test_add_func ("/vcd-reader/rounding-is-reported", test_rounding_is_reported);
  g_test_add_func ("/vcd-reader/scopes-and-aliases", test_scopes_and_aliases);
  g_test_add_func ("/vcd-reader/repeated-names-stay-apart", test_repeated_names_stay_apart);
  g_test_add_func ("/vcd-reader/names-become-utf8", test_names_become_utf8);
  g_test_add_func ("/vcd-reader/strings-are-left-out", test_strings_are_left_out);
  g_test_add_func ("/vcd-reader/sigrok-cli-note-is-passed-over", test_sigrok_cli_note_is_passed_over);
  g_test_add_func ("/vcd-reader/encodings-and-line-ends", test_encodings_and_line_ends);
  g_test_add_func ("/vcd-reader/faults-name-the-line", test_faults_name_the_line);
  g_test_add_func ("/vcd-reader/zero-filled-tail-is-refused", test_zero_filled_tail_is_refused);
  g_test_add_func ("/vcd-reader/missing-line-end-is-reported", test_missing_line_end_is_reported);
  g_test_add_func ("/vcd-reader/line-and-name-limits", test_line_and_name_limits);
  g_test_add_func ("/vcd-reader/spent-budget-keeps-the-start", test_spent_budget_keeps_the_start);
  ADD_TEST ("vcd-reader", test_missing_time_scale_is_asked_for);
  return g_test_run ();
}
