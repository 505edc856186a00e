/* The arithmetic of a waveform view: its stretch of time, its ruler and its vertical scales. */
#include "paint/wave/time-axis.h"
#include "paint/wave/wave-scale.h"
#include "support/support.h"

static void
assert_shows (WaveViewport viewport, SimTime from, SimTime to)
{
  g_assert_cmpint (viewport.start, ==, from);
  g_assert_cmpint (viewport.start + viewport.span, ==, to);
}

static void
assert_text (char *text, const char *expected)
{
  g_assert_cmpstr (text, ==, expected);
  g_free (text);
}

static void
test_zoom_keeps_the_time_under_the_pointer (void)
{
  WaveViewport viewport = { US (100), US (400) };

  assert_shows (wave_viewport_zoom (viewport, 4, 0.25, MS (1)), US (175), US (275));
  assert_shows (wave_viewport_zoom (viewport, 0.5, 0.25, MS (1)), 0, US (800));
}

static void
test_view_stays_within_the_run (void)
{
  WaveViewport viewport = { US (100), US (400) };

  assert_shows (wave_viewport_zoom (viewport, 1e-30, 0.5, MS (1)), 0, MS (1));
  assert_shows (wave_viewport_zoom (viewport, 1e30, 0, MS (1)), US (100), US (100) + NS (1));
  assert_shows (wave_viewport_pan (viewport, 0.5, MS (1)), US (300), US (700));
  assert_shows (wave_viewport_pan (viewport, 1e18, MS (1)), US (600), MS (1));
  assert_shows (wave_viewport_pan (viewport, -1e18, MS (1)), 0, US (400));
  assert_shows (wave_viewport_between (-US (5), US (5), MS (1)), 0, US (10));
  assert_shows (wave_viewport_between (0, 0, 0), 0, NS (1));
}

static void
test_every_entry_is_counted_in_its_own_column (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (7);

  for (int round = 0; round < 200; round++) {
    g_autoptr (Trace) trace = trace_new (TRACE_POINTS, UNIT_NONE, NULL);
    WaveViewport viewport = { round % 2 * (TIME_LONGEST - US (1)) + 500, g_rand_int_range (random, 1000, 9000) };
    int n_columns = g_rand_int_range (random, 1, round % 3 == 0 ? 20 : 2000),
        longest_gap = round % 3 == 0 ? 8 : 300;
    g_autofree size_t *expected = g_new0 (size_t, n_columns + 1);

    for (SimTime time = viewport.start - 500; time < viewport.start + 9500;
         time += g_rand_int_range (random, 0, longest_gap)) {
      trace_append_value (trace, time, 0);
      for (int column = wave_viewport_column (viewport, time, n_columns) + 1; column <= n_columns; column++)
        expected[column]++;
    }

    for (int column = 0; column <= n_columns; column++)
      g_assert_cmpuint (trace_count_until (trace, wave_viewport_column_start (viewport, column, n_columns) - 1), ==,
                        expected[column]);
  }
}

static void
test_ruler_has_round_steps_in_one_unit (void)
{
  TimeAxis track = time_axis_choose ((WaveViewport){ 0, US (16667) }, 900);
  TimeAxis pulses = time_axis_choose ((WaveViewport){ US (12345), US (2) }, 900);

  g_assert_cmpint (track.step, ==, MS (2));
  assert_text (time_axis_label (&track, MS (4)), "4 ms");
  g_assert_cmpint (pulses.step, ==, NS (500));
  assert_text (time_axis_label (&pulses, US (12346)), "12.3460 ms");
}

static void
test_times_stay_exact_at_the_end_of_the_longest_run (void)
{
  TimeAxis deepest = time_axis_choose ((WaveViewport){ TIME_LONGEST - NS (1), NS (1) }, 1000);
  TimeAxis widest = time_axis_choose ((WaveViewport){ 0, TIME_LONGEST }, 1);

  assert_text (time_axis_label (&deepest, TIME_LONGEST - 200), "999999.9999999998 s");
  g_assert_cmpint (widest.step, ==, TIME_LONGEST);
  assert_text (time_axis_format (TIME_LONGEST - 1, 0), "999999.999999999999 s");
  assert_text (time_axis_format (1234567, NS (20)), "1.23 µs");
  assert_text (time_axis_format (0, US (3)), "0 µs");
}

static void
test_outliers_do_not_flatten_points (void)
{
  g_autoptr (Trace) trace = trace_new (TRACE_POINTS, UNIT_SECOND, NULL);

  for (int i = 0; i < 50000; i++)
    trace_append_value (trace, NS (200) * i, i % 3000 < 10 ? 48e-9 : (i % 7 - 3) * 1e-9);

  WaveScale track = wave_scale_fit (trace, (WaveViewport){ 0, MS (10) });
  g_assert_cmpfloat (track.low, ==, -track.high);
  assert_between (track.high, 3e-9, 8e-9);

  WaveScale splice = wave_scale_fit (trace, (WaveViewport){ NS (200) * 2990, US (6) });
  g_assert_cmpfloat_with_epsilon (splice.high, 50e-9, 1e-12);
}

static void
test_a_line_fits_whole_even_between_its_points (void)
{
  g_autoptr (Trace) trace = trace_new (TRACE_LINE, UNIT_VOLT, NULL);

  trace_append_value (trace, 0, 0);
  trace_append_value (trace, US (10), 5);

  WaveScale scale = wave_scale_fit (trace, (WaveViewport){ US (4), US (2) });
  assert_text (wave_scale_label (scale, scale.low, UNIT_VOLT), "2 V");
  assert_text (wave_scale_label (scale, scale.high, UNIT_VOLT), "3 V");
}

static void
test_empty_constant_and_nearly_constant_traces_have_a_scale (void)
{
  g_autoptr (Trace) trace = trace_new (TRACE_STEPS, UNIT_HERTZ, NULL);
  WaveViewport viewport = { 0, US (1) };
  WaveScale scale = wave_scale_fit (trace, viewport);

  g_assert_cmpfloat (scale.low, <, scale.high);
  trace_append_value (trace, 0, 10e6);
  scale = wave_scale_fit (trace, viewport);
  assert_between ((10e6 - scale.low) / (scale.high - scale.low), 0.4, 0.6);

  trace_append_value (trace, NS (500), 10.004e6);
  scale = wave_scale_fit (trace, viewport);
  assert_text (wave_scale_label (scale, scale.low, UNIT_HERTZ), "10 MHz");
  assert_text (wave_scale_label (scale, scale.high, UNIT_HERTZ), "10.004 MHz");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/wave-viewport/zoom-keeps-the-time-under-the-pointer",
                   test_zoom_keeps_the_time_under_the_pointer);
  g_test_add_func ("/wave-viewport/view-stays-within-the-run", test_view_stays_within_the_run);
  g_test_add_func ("/wave-viewport/every-entry-is-counted-in-its-own-column",
                   test_every_entry_is_counted_in_its_own_column);
  g_test_add_func ("/wave-viewport/ruler-has-round-steps-in-one-unit", test_ruler_has_round_steps_in_one_unit);
  g_test_add_func ("/wave-viewport/times-stay-exact-at-the-end-of-the-longest-run",
                   test_times_stay_exact_at_the_end_of_the_longest_run);
  g_test_add_func ("/wave-viewport/outliers-do-not-flatten-points", test_outliers_do_not_flatten_points);
  g_test_add_func ("/wave-viewport/a-line-fits-whole-even-between-its-points",
                   test_a_line_fits_whole_even_between_its_points);
  g_test_add_func ("/wave-viewport/empty-constant-and-nearly-constant-traces-have-a-scale",
                   test_empty_constant_and_nearly_constant_traces_have_a_scale);
  return g_test_run ();
}
