/* Moving about and measuring in the waveforms. */
#include "paint/wave/wave-edges.h"
#include "paint/wave/wave-history.h"
#include "paint/wave/wave-hover.h"
#include "paint/wave/wave-marker-list.h"
#include "paint/wave/wave-readout.h"
#include "paint/wave/wave-summary.h"
#include "support/support.h"

#include <string.h>

enum { PLOT_WIDTH = 1000 };

static const PartProbe mode_probe = { .kind = TRACE_STEPS,
                                      .states = (const char *const[]){ "idle", "lock", NULL },
                                      .role = ROLE_LOOP_MODE };
static const PartProbe bytes_probe = { .kind = TRACE_STEPS, .role = ROLE_BYTES };
static const PartProbe line_probe = { .kind = TRACE_LINE, .unit = UNIT_VOLT };
static const PartProbe steps_probe = { .kind = TRACE_STEPS, .unit = UNIT_VOLT };
static const PartProbe points_probe = { .kind = TRACE_POINTS, .unit = UNIT_VOLT };

/* It shows the first microsecond at 1 ns to the pixel. */
typedef struct {
  Recording *recording;
  WaveScene scene;
} Rig;

static void
set_up (Rig *rig, G_GNUC_UNUSED const void *data)
{
  rig->recording = recording_new ();
  rig->scene = (WaveScene){ .recording = rig->recording,
                            .rows = wave_rows_new (),
                            .markers = wave_marker_list_new (),
                            .viewport = { 0, US (1) },
                            .recorded = US (10),
                            .duration = US (10),
                            .cursor = WAVE_NO_CURSOR,
                            .second_cursor = WAVE_NO_CURSOR,
                            .selected = -1,
                            .width = WAVE_NAMES_WIDTH + PLOT_WIDTH,
                            .height = 600 };
}

static void
tear_down (Rig *rig, G_GNUC_UNUSED const void *data)
{
  g_ptr_array_unref (rig->scene.rows);
  g_array_unref (rig->scene.markers);
  g_clear_pointer (&rig->scene.sectors, g_ptr_array_unref);
  recording_unref (rig->recording);
}

/* `entries` is such as "0=1 100=Z", in nanoseconds. Without a probe it is a net. */
static WaveRow *
add_row (Rig *rig, const PartProbe *probe, const char *entries)
{
  Trace *trace =
    trace_new (probe != NULL ? probe->kind : TRACE_LOGIC, probe != NULL ? probe->unit : UNIT_NONE, NULL);
  g_autofree char *name = g_strdup_printf ("%s%c", probe != NULL ? "U1." : "", 'a' + rig->scene.rows->len);
  g_auto (GStrv) words = g_strsplit (entries, " ", -1);

  for (char **word = words; *word != NULL; word++) {
    SimTime time = llrint (g_ascii_strtod (*word, NULL) * 1000);
    const char *value = strchr (*word, '=') + 1;
    if (probe != NULL)
      trace_append_value (trace, time, g_ascii_strtod (value, NULL));
    else
      trace_append_level (trace, time, (Level) strcspn ("01ZX", value));
  }
  recording_add_signal (rig->recording, name, trace, probe);

  WaveRow *row = wave_row_new (recording_find (rig->recording, name));
  g_ptr_array_add (rig->scene.rows, row);
  return row;
}

static WaveRow *
add_bus (Rig *rig, const char *high, const char *low)
{
  g_autoptr (GPtrArray) bits = g_ptr_array_new ();

  g_ptr_array_add (bits, add_row (rig, NULL, high)->signals->pdata[0]);
  g_ptr_array_add (bits, add_row (rig, NULL, low)->signals->pdata[0]);

  WaveRow *row = wave_row_new_bus ("bus", bits);
  g_ptr_array_add (rig->scene.rows, row);
  return row;
}

static double
y_of (const Rig *rig, int row)
{
  g_autofree int *edges = wave_layout_row_edges (&rig->scene);

  return wave_layout_rows_top (&rig->scene) + edges[row] + 1;
}

static void
assert_text (char *text, const char *expected)
{
  g_assert_cmpstr (text, ==, expected);
  g_free (text);
}

static void
assert_hover (const Rig *rig, int row, int column, const char *expected)
{
  assert_text (wave_hover_text (&rig->scene, WAVE_NAMES_WIDTH + column, y_of (rig, row)), expected);
}

/* In nanoseconds, and the same whichever way they are walked. */
static void
assert_edges (const WaveRow *row, const char *expected)
{
  GString *forwards = g_string_new (NULL), *backwards = g_string_new (NULL);

  for (SimTime time = -1; (time = wave_edges_after (row, time)) != TIME_NEVER;)
    g_string_append_printf (forwards, " %d", (int) (time / 1000));
  for (SimTime time = US (10); (time = wave_edges_before (row, time)) != TIME_NEVER;) {
    g_autofree char *word = g_strdup_printf (" %d", (int) (time / 1000));
    g_string_prepend (backwards, word);
  }
  assert_text (g_strchug (g_string_free (forwards, FALSE)), expected);
  assert_text (g_strchug (g_string_free (backwards, FALSE)), expected);
}

/* Each line is its title, count, min, max, mean and deviation. */
static void
assert_summary (const WaveRow *row, SimTime from, SimTime to, const char *expected)
{
  g_autoptr (GArray) lines = wave_summary_take (row, from, to, NULL);
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < lines->len; i++) {
    const WaveSummaryLine *line = &g_array_index (lines, WaveSummaryLine, i);
    const Statistics *all = &line->statistics;
    double scale = line->unit == UNIT_SECOND ? 1e9 : 1;
    g_string_append_printf (text, "%s%s %d", i > 0 ? "; " : "", line->title, (int) all->count);
    if (all->count > 0)
      g_string_append_printf (text, " %.4g %.4g %.4g %.4g", all->min * scale, all->max * scale, all->mean * scale,
                              all->deviation * scale);
  }
  assert_text (g_string_free (text, FALSE), expected);
}

static void
test_every_kind_of_row_has_edges (Rig *rig, G_GNUC_UNUSED const void *data)
{
  g_autoptr (WaveRow) heading = wave_row_new_heading ("group");

  assert_edges (add_row (rig, NULL, "0=0 10=1 20=Z 30=X"), "10 20 30");
  assert_edges (add_bus (rig, "0=0 10=1 30=0", "0=0 20=1 30=0"), "10 20 30");
  assert_edges (add_row (rig, &mode_probe, "5=0 10=0 20=1 30=1 35=1 40=0 50=0"), "5 20 40");
  assert_edges (add_row (rig, &bytes_probe, "10=78 20=78 30=-1"), "10 20 30");
  assert_edges (add_row (rig, &points_probe, "10=1 20=1"), "10 20");
  assert_edges (add_row (rig, &line_probe, "0=1 20=2"), "0 20");
  assert_edges (heading, "");
}

static void
test_empty_constant_and_one_edge_traces_have_no_pulses (Rig *rig, G_GNUC_UNUSED const void *data)
{
  static const char *const traces[] = { "", "0=1", "0=0 500=1" }, *const edges[] = { "", "", "500" };

  for (int i = 0; i < (int) G_N_ELEMENTS (traces); i++) {
    const WaveRow *row = add_row (rig, NULL, traces[i]);
    assert_edges (row, edges[i]);
    assert_summary (row, 0, US (1), "High 0; Low 0; Period 0");
  }
  assert_hover (rig, 1, 600, "b: 1");
  assert_hover (rig, 2, 600, "c: 1");
  assert_summary (add_row (rig, &line_probe, ""), 0, US (1), "Value over time 0");
  assert_summary (add_row (rig, &points_probe, ""), 0, US (1), "Points 0");
  assert_summary (add_row (rig, &mode_probe, ""), 0, US (1), "Duration 0");
  assert_summary (add_row (rig, &steps_probe, "0=3"), 0, US (1), "Value over time 1 3 3 3 0");
  assert_summary (add_bus (rig, "", "0=1"), 0, US (1), "Decimal value 0");
  for (int row = 3; row <= 5; row++)
    assert_hover (rig, row, 600, NULL);
}

static void
test_a_cursor_snaps_to_the_row_under_the_pointer (Rig *rig, G_GNUC_UNUSED const void *data)
{
  add_row (rig, NULL, "0=0 100=1 110=0");
  add_row (rig, &points_probe, "102=1");
  g_assert_cmpint (wave_hover_snap (&rig->scene, WAVE_NAMES_WIDTH + 104, y_of (rig, 0)), ==, NS (100));
  g_assert_cmpint (wave_hover_snap (&rig->scene, WAVE_NAMES_WIDTH + 106, y_of (rig, 0)), ==, NS (110));
  g_assert_cmpint (wave_hover_snap (&rig->scene, WAVE_NAMES_WIDTH + 106, y_of (rig, 1)), ==, NS (102));
  g_assert_cmpint (wave_hover_snap (&rig->scene, WAVE_NAMES_WIDTH + 130, y_of (rig, 0)), ==, NS (130));
  g_assert_cmpint (wave_hover_snap (&rig->scene, WAVE_NAMES_WIDTH + 104, 5), ==, NS (104));
  rig->scene.selected = 1;
  g_assert_cmpint (wave_hover_snap (&rig->scene, WAVE_NAMES_WIDTH + 104, 5), ==, NS (102));
}

static void
test_a_sector_has_edges_and_a_duration (Rig *rig, G_GNUC_UNUSED const void *data)
{
  Sector sector = { .time = NS (100), .data_time = NS (200), .end_time = NS (700), .header_ok = true };
  double y = WAVE_RULER_HEIGHT + 5;

  rig->scene.sectors = g_ptr_array_new ();
  g_ptr_array_add (rig->scene.sectors, &sector);
  g_assert_cmpint (wave_hover_snap (&rig->scene, WAVE_NAMES_WIDTH + 96, y), ==, NS (100));
  g_assert_cmpint (wave_hover_snap (&rig->scene, WAVE_NAMES_WIDTH + 203, y), ==, NS (200));
  g_assert_cmpint (wave_hover_snap (&rig->scene, WAVE_NAMES_WIDTH + 705, y), ==, NS (700));

  g_autofree char *text = wave_hover_text (&rig->scene, WAVE_NAMES_WIDTH + 300, y);
  g_assert_true (g_str_has_suffix (text, "\nDuration 600 ns"));
}

static void
test_hover_gives_width_period_and_duty (Rig *rig, G_GNUC_UNUSED const void *data)
{
  add_row (rig, NULL, "0=0 100=1 150=0 300=1 400=Z 500=0 600.2=1 600.3=0");
  assert_hover (rig, 0, 120, "a: 1\nWidth 50 ns\nPeriod 200 ns (5 MHz)\nDuty 25%");
  assert_hover (rig, 0, 200, "a: 0\nWidth 150 ns\nPeriod 200 ns (5 MHz)\nDuty 25%");
  assert_hover (rig, 0, 350, "a: 1\nWidth 100 ns");
  assert_hover (rig, 0, 450, "a: Z\nWidth 100 ns");
  /* No pixel lies in this glitch. */
  assert_hover (rig, 0, 599, "a: 1\nWidth 100 ps");
  assert_hover (rig, 0, 601, "a: 1\nWidth 100 ps");
}

static void
test_hover_describes_bands_and_points (Rig *rig, G_GNUC_UNUSED const void *data)
{
  SimTime start, end;

  add_row (rig, &mode_probe, "0=0 100=1 200=1 400=0");
  add_row (rig, &points_probe, "100=2.5");
  add_row (rig, &bytes_probe, "100=78 200=-1 300=78");
  assert_hover (rig, 0, 150, "U1.a: lock\nDuration 300 ns");
  assert_hover (rig, 1, 97, "U1.b: 2.5 V\nAt 100 ns");
  assert_hover (rig, 1, 150, NULL);
  assert_hover (rig, 2, 250, NULL);
  g_assert_true (wave_hover_span (&rig->scene, WAVE_NAMES_WIDTH + 150, y_of (rig, 0), &start, &end));
  g_assert_cmpint (start, ==, NS (100));
  g_assert_cmpint (end, ==, NS (400));
  g_assert_false (wave_hover_span (&rig->scene, WAVE_NAMES_WIDTH + 500, y_of (rig, 0), &start, &end));
}

static void
test_the_modes_over_phase_error_are_measured_like_a_row (Rig *rig, G_GNUC_UNUSED const void *data)
{
  static const PartProbe error_probe = { .kind = TRACE_POINTS, .unit = UNIT_SECOND, .role = ROLE_PHASE_ERROR };
  double x = WAVE_NAMES_WIDTH + 104;

  add_row (rig, &error_probe, "103=1e-9");
  add_row (rig, &mode_probe, "0=0 100=1 400=0");
  assert_hover (rig, 0, 104, "U1.b: lock\nDuration 300 ns");
  g_assert_cmpint (wave_hover_snap (&rig->scene, x, y_of (rig, 0)), ==, NS (100));
  g_assert_cmpint (wave_hover_snap (&rig->scene, x, y_of (rig, 0) + 40), ==, NS (103));
}

static void
test_only_whole_pulses_count (Rig *rig, G_GNUC_UNUSED const void *data)
{
  const WaveRow *row = add_row (rig, NULL, "0=0 100=1 110=0 200=1 230=0 400=1 450=X 460=0");

  assert_summary (row, 0, US (1), "High 2 10 30 20 10; Low 2 90 170 130 40; Period 2 100 200 150 50");
  assert_summary (row, NS (105), NS (399), "High 1 30 30 30 0; Low 1 90 90 90 0; Period 0");
  assert_summary (row, NS (100), NS (110), "High 1 10 10 10 0; Low 0; Period 0");
}

static void
test_lines_steps_and_buses_count_by_time (Rig *rig, G_GNUC_UNUSED const void *data)
{
  WaveRow *bus = add_bus (rig, "0=0 300=1 400=X", "0=1 300=0");

  assert_summary (add_row (rig, &steps_probe, "0=0 900=10"), 0, US (1), "Value over time 2 0 10 1 3");
  assert_summary (add_row (rig, &points_probe, "0=0 900=10"), 0, US (1), "Points 2 0 10 5 5");
  /* An even spread over 6 V deviates by the root of 3. */
  assert_summary (add_row (rig, &line_probe, "0=0 1000=10"), NS (200), NS (800), "Value over time 1 2 8 5 1.732");
  assert_summary (bus, 0, US (1), "Decimal value 2 1 2 1.25 0.433");
  bus->look.radix = RADIX_SIGNED;
  assert_summary (bus, 0, US (1), "Decimal value 2 -2 1 0.25 1.299");
}

static void
test_states_and_annotations_give_their_durations (Rig *rig, G_GNUC_UNUSED const void *data)
{
  assert_summary (add_row (rig, &mode_probe, "0=0 100=1 110=1 120=0 200=1 240=0"), 0, US (1),
                  "idle 2 80 100 90 10; lock 2 20 40 30 10");
  assert_summary (add_row (rig, &bytes_probe, "0=78 10=78 40=-1 500=0"), 0, US (1), "Duration 2 10 30 20 10");
}

static void
test_a_cancelled_summary_stops_early (Rig *rig, G_GNUC_UNUSED const void *data)
{
  enum { N_PULSES = 50000 };

  Trace *trace = wave_row_signal (add_row (rig, NULL, "0=0"))->trace;
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();

  for (int i = 1; i <= 2 * N_PULSES; i++)
    trace_append_level (trace, i, level_of (i % 2 == 1));
  g_assert_cmpuint (statistics_of_pulses (trace, 1, US (1), cancellable).n_edges[LEVEL_HIGH], ==, N_PULSES);
  g_cancellable_cancel (cancellable);
  g_assert_cmpuint (statistics_of_pulses (trace, 1, US (1), cancellable).n_edges[LEVEL_HIGH], <, N_PULSES / 2);
}

static void
test_the_end_of_the_longest_run_is_exact_at_the_deepest_zoom (Rig *rig, G_GNUC_UNUSED const void *data)
{
  const WaveRow *row = add_row (rig, NULL, "0=0");
  WaveScene *scene = &rig->scene;
  SimTime rise = TIME_LONGEST - 701;

  trace_append_level (wave_row_signal (row)->trace, rise, LEVEL_HIGH);
  trace_append_level (wave_row_signal (row)->trace, rise + 103, LEVEL_LOW);
  scene->duration = scene->recorded = TIME_LONGEST;
  scene->viewport = wave_viewport_frame (scene->viewport, rise, rise + 103, TIME_LONGEST);
  g_assert_cmpint (scene->viewport.span, ==, WAVE_SHORTEST_SPAN);
  scene->viewport = wave_viewport_centre (scene->viewport, TIME_LONGEST, TIME_LONGEST);
  scene->cursor = wave_hover_snap (scene, WAVE_NAMES_WIDTH + 303, y_of (rig, 0));
  scene->second_cursor = wave_edges_after (row, scene->cursor);
  g_assert_cmpint (scene->cursor, ==, rise);
  assert_text (wave_readout_cursors (scene),
               "Δ 103 ps    9.709 GHz    A 999999.999999999299 s    B 999999.999999999402 s");
  assert_hover (rig, 0, 350, "a: 1\nWidth 103 ps");
  assert_summary (row, 0, TIME_LONGEST, "High 1 0.103 0.103 0.103 0; Low 0; Period 0");
  assert_text (wave_readout_time (rise), "999999.999999999299 s");
}

static void
test_the_readout_gives_delta_frequency_and_bit_cells (Rig *rig, G_GNUC_UNUSED const void *data)
{
  rig->scene.cursor = NS (900);
  rig->scene.second_cursor = NS (400);
  assert_text (wave_readout_cursors (&rig->scene), "Δ 500 ns    2 MHz    A 900 ns    B 400 ns");
  recording_set_bit_time (rig->recording, NS (200));
  assert_text (wave_readout_cursors (&rig->scene), "Δ 500 ns    2 MHz    2.50 bit cells    A 900 ns    B 400 ns");
  rig->scene.second_cursor = NS (900);
  assert_text (wave_readout_cursors (&rig->scene), "Δ 0 s    A 900 ns    B 900 ns");
}

/* TIME_NEVER if it is refused. */
static SimTime
typed (const Rig *rig, const char *text)
{
  g_autoptr (GError) error = NULL;
  SimTime time;
  bool accepted = wave_readout_parse_time (&rig->scene, text, &time, &error);

  g_assert_true (accepted == (error == NULL));
  return accepted ? time : TIME_NEVER;
}

static void
test_times_are_read_as_people_type_them (Rig *rig, G_GNUC_UNUSED const void *data)
{
  static const char *const refused[] = { "", "soon", "11us", "5 V", "-2us", "+", "+-1ns", "1e30" };

  wave_marker_list_add (rig->scene.markers, NS (7), "Lock");
  g_assert_cmpint (typed (rig, " 1,5 µs "), ==, NS (1500));
  g_assert_cmpint (typed (rig, "2u5"), ==, NS (2500));
  g_assert_cmpint (typed (rig, "1e-6"), ==, US (1));
  g_assert_cmpint (typed (rig, "lock"), ==, NS (7));
  g_assert_cmpint (typed (rig, "250"), ==, NS (250));
  g_assert_cmpint (typed (rig, "+1ns"), ==, TIME_NEVER);
  rig->scene.cursor = US (1);
  rig->scene.viewport.span = US (10);
  g_assert_cmpint (typed (rig, "2.5"), ==, NS (2500));
  g_assert_cmpint (typed (rig, "+ 200ns"), ==, NS (1200));
  g_assert_cmpint (typed (rig, "-0.25"), ==, NS (750));
  for (size_t i = 0; i < G_N_ELEMENTS (refused); i++)
    g_assert_cmpint (typed (rig, refused[i]), ==, TIME_NEVER);
}

static void
test_markers_stay_in_order_and_keep_their_names (Rig *rig, G_GNUC_UNUSED const void *data)
{
  GArray *markers = rig->scene.markers;

  g_assert_cmpint (wave_marker_list_next (markers, 0, 1), ==, -1);
  g_assert_cmpuint (wave_marker_list_add (markers, 20, NULL), ==, 0);
  g_assert_cmpuint (wave_marker_list_add (markers, 10, NULL), ==, 0);
  g_assert_cmpuint (wave_marker_list_move (markers, 0, 30), ==, 1);
  g_assert_cmpint (wave_marker_list_find (markers, "M2"), ==, 1);
  g_assert_false (wave_marker_list_rename (markers, 0, " "));
  g_assert_true (wave_marker_list_rename (markers, 0, " <b>& "));
  g_assert_cmpint (wave_marker_list_find (markers, "<b>&"), ==, 0);
  g_assert_cmpuint (wave_marker_list_add (markers, 40, NULL), ==, 2);
  g_assert_cmpint (wave_marker_list_find (markers, "M1"), ==, 2);
  g_assert_cmpint (wave_marker_list_next (markers, 30, 1), ==, 2);
  g_assert_cmpint (wave_marker_list_next (markers, 30, -1), ==, 0);
  g_assert_cmpint (wave_marker_list_next (markers, 20, -1), ==, -1);
}

static void
test_a_burst_of_wheel_steps_is_one_step_back (void)
{
  WaveHistory history = { 0 };
  WaveViewport viewport = { 0, 1 };

  for (int step = 0; step < 10; step++)
    wave_history_note_step (&history, (WaveViewport){ 0, 100 - step }, step * G_TIME_SPAN_SECOND / 5);
  wave_history_note_step (&history, (WaveViewport){ 0, 50 }, 10 * G_TIME_SPAN_SECOND);
  g_assert_true (wave_history_back (&history, &viewport));
  g_assert_cmpint (viewport.span, ==, 50);
  g_assert_true (wave_history_back (&history, &viewport));
  g_assert_cmpint (viewport.span, ==, 100);
  g_assert_false (wave_history_back (&history, &viewport));
}

static void
test_a_full_history_forgets_the_oldest (void)
{
  WaveHistory history = { 0 };
  WaveViewport viewport = { 0, 0 };

  for (int span = 1; span <= WAVE_HISTORY_DEPTH + 5; span++)
    wave_history_note (&history, (WaveViewport){ 0, span });
  for (int span = WAVE_HISTORY_DEPTH + 5; wave_history_back (&history, &viewport); span--)
    g_assert_cmpint (viewport.span, ==, span);
  g_assert_cmpint (viewport.span, ==, 6);
}

static void
add (const char *name, void (*test) (Rig *, const void *))
{
  g_autofree char *path = g_strconcat ("/wave-measure/", name, NULL);

  g_test_add (path, Rig, NULL, set_up, test, tear_down);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  add ("every-kind-of-row-has-edges", test_every_kind_of_row_has_edges);
  add ("empty-constant-and-one-edge-traces-have-no-pulses", test_empty_constant_and_one_edge_traces_have_no_pulses);
  add ("a-cursor-snaps-to-the-row-under-the-pointer", test_a_cursor_snaps_to_the_row_under_the_pointer);
  add ("a-sector-has-edges-and-a-duration", test_a_sector_has_edges_and_a_duration);
  add ("hover-gives-width-period-and-duty", test_hover_gives_width_period_and_duty);
  add ("hover-describes-bands-and-points", test_hover_describes_bands_and_points);
  add ("the-modes-over-phase-error-are-measured-like-a-row",
       test_the_modes_over_phase_error_are_measured_like_a_row);
  add ("only-whole-pulses-count", test_only_whole_pulses_count);
  add ("lines-steps-and-buses-count-by-time", test_lines_steps_and_buses_count_by_time);
  add ("states-and-annotations-give-their-durations", test_states_and_annotations_give_their_durations);
  add ("a-cancelled-summary-stops-early", test_a_cancelled_summary_stops_early);
  add ("the-end-of-the-longest-run-is-exact-at-the-deepest-zoom",
       test_the_end_of_the_longest_run_is_exact_at_the_deepest_zoom);
  add ("the-readout-gives-delta-frequency-and-bit-cells", test_the_readout_gives_delta_frequency_and_bit_cells);
  add ("times-are-read-as-people-type-them", test_times_are_read_as_people_type_them);
  add ("markers-stay-in-order-and-keep-their-names", test_markers_stay_in_order_and_keep_their_names);
  g_test_add_func ("/wave-measure/a-burst-of-wheel-steps-is-one-step-back",
                   test_a_burst_of_wheel_steps_is_one_step_back);
  g_test_add_func ("/wave-measure/a-full-history-forgets-the-oldest", test_a_full_history_forgets_the_oldest);
  return g_test_run ();
}
