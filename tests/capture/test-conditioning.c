#include "capture/capture-cache.h"
#include "capture/capture-support.h"
#include "capture/channel-options.h"

/* “a” rings as it rises at 100 ns, and has a spike at 200 ns. “v” steps from 0 to 4 V by way of 1 V. */
static const char sample[] =
  "$timescale 1ns $end $var wire 1 a a $end $var wire 1 a alias $end "
  "$var wire 2 b bus $end $var real 1 v v $end $var real 1 w w $end $enddefinitions $end "
  "#0 0a b01 b r0 v r0 w #100 1a r1 v r1 w #102 0a #104 1a #150 bz0 b r4 v r4 w "
  "#200 0a #203 1a #300 0a r0 v r0 w #400";

static Capture *
changed (const char *options)
{
  g_autofree char *path = scratch_file ("sample.vcd", sample, -1);
  return import_file (path, options);
}

static void
assert_logic (const Capture *capture, const char *name, const char *expected)
{
  g_autoptr (Trace) logic = channel_as_logic (channel_named (capture, name));
  assert_trace (logic, expected);
}

static void
test_glitches_go_and_edges_keep_their_time (void)
{
  g_autoptr (Capture) capture = changed ("glitch=5ns"), exact = changed ("glitch=3ns");

  assert_channel (capture, "a", "0@0 1@100000 0@300000");
  g_assert_true (channel_named (capture, "a")->trace == channel_named (capture, "alias")->trace);
  assert_channel (exact, "a", "0@0 1@100000 0@200000 1@203000 0@300000");
}

static void
test_inversion_is_by_name (void)
{
  g_autoptr (Capture) capture = changed ("invert=a;_bus;v glitch=5ns"), all = changed ("invert=*");

  assert_channel (capture, "a", "1@0 0@100000 1@300000");
  assert_channel (capture, "alias", "0@0 1@100000 0@300000");
  assert_channel (capture, "bus[1]", "1@0 z@150000");
  assert_channel (capture, "bus[0]", "0@0 1@150000");
  assert_channel (capture, "v", "0@0 -1@100000 -4@150000 0@300000");
  assert_channel (all, "w", "0@0 -1@100000 -4@150000 0@300000");
}

static void
test_cropping_starts_at_zero_with_the_levels_of_then (void)
{
  g_autoptr (Capture) capture = changed ("crop-from=120ns crop-to=0,25us"), long_end = changed ("crop-to=1s");

  g_assert_cmpint (capture->duration, ==, NS (130));
  assert_channel (capture, "a", "1@0 0@80000 1@83000");
  assert_channel (capture, "v", "1@0 4@30000");
  g_assert_cmpint (long_end->duration, ==, NS (400));
}

static void
test_thresholds_are_for_all_or_by_name (void)
{
  g_autoptr (Capture) capture = changed ("threshold=v=0.5V;3V hysteresis=0"),
                      wide = changed ("threshold=0.9 hysteresis=v=1V;w=0.1V");

  assert_logic (capture, "v", "0@0 1@100000 0@300000");
  assert_logic (capture, "w", "0@0 1@150000 0@300000");
  g_assert_cmpfloat (channel_threshold (channel_named (wide, "v")).margin, ==, 0.5);
}

static void
test_bad_changes_are_refused_by_name (void)
{
  static const struct {
    const char *options, *part;
    ErrorCode code;
  } cases[] = {
    { "invert=bis", "invert: ", ERROR_UNKNOWN_NAME },
    { "threshold=a=1V", "“a” is logic already", ERROR_BAD_VALUE },
    { "threshold=high", "threshold: ", ERROR_BAD_VALUE },
    { "hysteresis=-1V", "hysteresis: ", ERROR_BAD_VALUE },
    { "crop-from=1us", "ends at 400 ns", ERROR_BAD_VALUE },
    { "crop-from=20ns crop-to=10ns", "leaves nothing", ERROR_BAD_VALUE },
  };

  g_autofree char *path = scratch_file ("sample.vcd", sample, -1);

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    g_assert_null (try_import (path, cases[i].options, &error));
    assert_failed (error, (int) cases[i].code, cases[i].part);
  }
}

static void
test_cache_shares_the_file_between_changes (void)
{
  g_autofree char *path = scratch_file ("sample.vcd", sample, -1);
  g_autoptr (CaptureCache) cache = capture_cache_new ();
  g_auto (ImportOptions) options = { 0 };

  import_options_set (&options, IMPORT_INVERT, "a");
  g_autoptr (Capture) first = capture_cache_load (cache, path, &options, NULL, NULL);
  g_autoptr (Capture) again = capture_cache_load (cache, path, &options, NULL, NULL);
  g_autoptr (Capture) plain = capture_cache_load (cache, path, NULL, NULL, NULL);
  g_assert_true (first == again);
  g_assert_true (channel_named (first, "v")->trace == channel_named (plain, "v")->trace);
  g_assert_cmpint (trace_level (channel_named (first, "a")->trace, 0), ==, LEVEL_HIGH);
  g_assert_cmpint (trace_level (channel_named (plain, "a")->trace, 0), ==, LEVEL_LOW);
}

static void
test_one_channel_is_set_and_the_rest_stay (void)
{
  g_autoptr (Capture) capture = load_text (
    "$timescale 1ns $end $var real 1 a a;b=c $end $var real 1 b d $end $enddefinitions $end #0 r0 a r0 b #1");
  const Channel *odd = capture->channels->pdata[0], *plain = capture->channels->pdata[1];
  g_auto (ImportOptions) options = { 0 };

  import_options_set (&options, IMPORT_THRESHOLD, "2V");
  import_options_set (&options, IMPORT_INVERT, "*");
  channel_options_set_volts (&options, IMPORT_THRESHOLD, capture, plain, " ");
  channel_options_set_inverts (&options, capture, plain, false);
  g_assert_cmpstr (options.texts[IMPORT_THRESHOLD], ==, "a\\;b=c=2V");
  g_assert_true (channel_options_inverts (&options, capture, odd));
  g_assert_false (channel_options_inverts (&options, capture, plain));

  g_autoptr (Capture) again = capture_import (capture->path, &(ImportRequest){ .options = &options }, NULL);
  g_assert_cmpfloat (channel_threshold (again->channels->pdata[0]).middle, ==, 2);
  g_assert_false (channel_named (again, "d")->has_threshold);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("conditioning", test_glitches_go_and_edges_keep_their_time);
  ADD_TEST ("conditioning", test_inversion_is_by_name);
  ADD_TEST ("conditioning", test_cropping_starts_at_zero_with_the_levels_of_then);
  ADD_TEST ("conditioning", test_thresholds_are_for_all_or_by_name);
  ADD_TEST ("conditioning", test_bad_changes_are_refused_by_name);
  ADD_TEST ("conditioning", test_cache_shares_the_file_between_changes);
  ADD_TEST ("conditioning", test_one_channel_is_set_and_the_rest_stay);
  return g_test_run ();
}
