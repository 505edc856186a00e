#include "paint/plot/plot-paint.h"
#include "support/support.h"

static const PartProbe error_probe = { "error", "", TRACE_POINTS, UNIT_SECOND, .role = ROLE_PHASE_ERROR };
static const PartProbe opens_probe = { "opens", "", TRACE_STEPS, UNIT_SECOND, .role = ROLE_WINDOW_OPENS };
static const PartProbe closes_probe = { "closes", "", TRACE_STEPS, UNIT_SECOND, .role = ROLE_WINDOW_CLOSES };
static const PartProbe cells_probe = { "cells", "", TRACE_STEPS, UNIT_NONE, .role = ROLE_CELLS };
static const PartProbe mode_probe = {
  "mode", "", TRACE_STEPS, UNIT_NONE, (const char *const[]){ "acquire", "track", NULL }, ROLE_LOOP_MODE
};

static Trace *
add (Recording *recording, const char *name, TraceKind kind, const PartProbe *probe)
{
  Trace *trace = trace_new (kind, probe != NULL ? probe->unit : kind == TRACE_LOGIC ? UNIT_NONE : UNIT_VOLT, NULL);

  recording_add_signal (recording, name, trace, probe);
  return trace;
}

static void
pulse (Trace *trace, SimTime time)
{
  trace_append_level (trace, time, LEVEL_HIGH);
  trace_append_level (trace, time + NS (40), LEVEL_LOW);
}

/* 6000 intervals of 2, 3 and 4 cells, as 3 to 2 to 1, each pulse up to 8 ns off, beside a 10 MHz clock. */
static Recording *
mfm_recording (SimTime start, double sample_period)
{
  static const int cells[] = { 2, 3, 2, 4, 2, 3 };
  Recording *recording = recording_new ();
  Trace *clock = add (recording, "clock", TRACE_LOGIC, NULL), *data = add (recording, "data", TRACE_LOGIC, NULL);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  SimTime time = NS (125);

  trace_append_level (data, 0, LEVEL_LOW);
  for (int i = 0; i <= 6000; time += NS (100) * cells[i++ % 6]) {
    double exact = (double) time + g_rand_double_range (random, -8000, 8000);
    pulse (data, start + llround (round (exact / sample_period) * sample_period));
  }
  for (int i = 0; i * NS (50) < time; i++)
    trace_append_level (clock, start + i * NS (50), level_of (i % 2 == 0));
  recording_set_bit_time (recording, NS (200));
  recording_publish (recording, start + time);
  return recording;
}

static Plot *
plot_whole (const Recording *recording, PlotRequest request)
{
  request.to = TIME_NEVER;
  return plot_new (recording, NULL, &request, NULL);
}

static const PlotPeak *
peak (const Plot *plot, guint index)
{
  g_assert_cmpuint (index, <, plot->peaks->len);
  return &g_array_index (plot->peaks, PlotPeak, index);
}

static guint32
count_at (const Plot *plot, double x, double y)
{
  int column = (int) ((x - plot->x.low) / (plot->x.high - plot->x.low) * plot->n_columns);
  int row = plot->n_rows > 1 ? (int) ((y - plot->y.low) / (plot->y.high - plot->y.low) * plot->n_rows) : 0;

  return plot->counts[plot_index (plot, column, row)];
}

static cairo_surface_t *
paint (const Plot *plot, int width, int height, bool logarithmic, PlotBox *box)
{
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_RGB24, width, height);
  cairo_t *cr = cairo_create (image);

  *box =
    plot_paint (cr, &(PlotScene){ plot, logarithmic, true, NULL, TIME_NEVER, width, height }, palette_get (false));
  g_assert_cmpint (cairo_status (cr), ==, CAIRO_STATUS_SUCCESS);
  cairo_destroy (cr);
  cairo_surface_flush (image);
  return image;
}

static void
test_data_is_chosen_and_its_peaks_are_named_in_cells (void)
{
  static const double sample_periods[] = { 1, 10000, 1e12 / 120e6 };

  for (size_t i = 0; i < G_N_ELEMENTS (sample_periods); i++) {
    g_autoptr (Recording) recording = mfm_recording (0, sample_periods[i]);
    g_autoptr (Plot) plot = plot_whole (recording, (PlotRequest){ PLOT_INTERVALS });

    g_assert_cmpstr (plot->subject, ==, "Rising edges of data");
    g_assert_cmpuint (plot->total, ==, 6000);
    g_assert_cmpuint (plot->peaks->len, ==, 3);
    for (guint j = 0; j < 3; j++) {
      g_assert_cmpstr (peak (plot, j)->name, ==, ((const char *[]){ "2 cells", "3 cells", "4 cells" })[j]);
      g_assert_cmpfloat_with_epsilon (peak (plot, j)->at, (2 + j) * 100e-9, 1e-9);
      g_assert_cmpfloat_with_epsilon (peak (plot, j)->share, (3 - j) / 6.0, 0.001);
    }
    if (i > 0)
      g_assert_cmpfloat_with_epsilon ((plot->x.high - plot->x.low) / plot->n_columns * 1e12, sample_periods[i], 1);
  }
}

static void
test_a_pause_is_off_the_scale_and_an_unknown_stretch_is_no_interval (void)
{
  g_autoptr (Recording) recording = recording_new ();
  Trace *data = add (recording, "data", TRACE_LOGIC, NULL);

  trace_append_level (data, 0, LEVEL_LOW);
  for (int i = 1; i <= 100; i++)
    pulse (data, US (i) + (i > 60 ? MS (1) : 0));
  trace_append_level (data, MS (2), LEVEL_X);
  trace_append_level (data, MS (3), LEVEL_LOW);
  pulse (data, MS (4));
  recording_publish (recording, MS (5));

  g_autoptr (Plot) plot = plot_whole (recording, (PlotRequest){ PLOT_INTERVALS });
  g_autoptr (Plot) part = plot_new (recording, NULL, &(PlotRequest){ .from = US (10), .to = US (20) }, NULL);
  g_autofree char *words = plot_describe (plot, plot->n_columns - 1, 0);
  g_assert_cmpuint (plot->total, ==, 99);
  g_assert_cmpuint (plot->n_off_scale, ==, 1);
  g_assert_cmpuint (count_at (plot, 1e-6, 0), ==, 98);
  assert_contains (words, "and above\nOne pulse, at 60 µs");
  g_assert_cmpuint (part->total, ==, 10);
}

static void
test_one_stray_interval_is_seen_and_found_in_a_small_picture (void)
{
  g_autoptr (Recording) recording = recording_new ();
  Trace *data = add (recording, "data", TRACE_LOGIC, NULL);
  PlotSpot spot;
  PlotBox box;

  trace_append_level (data, 0, LEVEL_LOW);
  for (int i = 1; i <= 20000; i++)
    pulse (data, US (i) + (i > 7001 ? US (5) : 0));
  recording_publish (recording, MS (21));

  g_autoptr (Plot) plot = plot_whole (recording, (PlotRequest){ PLOT_INTERVALS_IN_TIME });
  cairo_surface_t *image = paint (plot, 300, 220, false, &box);
  const guint32 *top = (const guint32 *) cairo_image_surface_get_data (image) + (size_t) box.top * 300;
  int x = (int) box.left;
  while (x < box.right && (top[x] >> 16 & 255) > 200)
    x++;
  g_assert_cmpfloat_with_epsilon (x, box.left + (box.right - box.left) / 3, 2);
  g_assert_true (plot_find_spot (plot, box, x + 3, box.top + 3, &spot));
  g_assert_cmpint (plot->firsts[plot_index (plot, spot.column, spot.row)], ==, US (7001));
  plot_step_spot (plot, &spot, 0, -1);
  g_assert_cmpuint (plot->counts[plot_index (plot, spot.column, spot.row)], >, 10);
  cairo_surface_destroy (image);
}

static void
test_phase_errors_count_only_while_tracking (void)
{
  g_autoptr (Recording) recording = recording_new ();
  Trace *errors = add (recording, "U.error", TRACE_POINTS, &error_probe),
        *mode = add (recording, "U.mode", TRACE_STEPS, &mode_probe);
  Trace *cells = add (recording, "U.cells", TRACE_STEPS, &cells_probe);

  trace_append_value (add (recording, "U.opens", TRACE_STEPS, &opens_probe), 0, -10e-9);
  trace_append_value (add (recording, "U.closes", TRACE_STEPS, &closes_probe), 0, 6e-9);
  trace_append_value (mode, 0, 0);
  trace_append_value (mode, US (50), 1);
  trace_append_value (cells, 0, 1);
  trace_append_value (cells, US (50), ANNOTATION_GAP);
  trace_append_value (cells, US (100), 0);
  for (int i = 0; i < 300; i++)
    trace_append_value (errors, US (i), i < 100 ? 40e-9 : i % 2 == 0 ? -3e-9 : 7e-9);
  recording_publish (recording, US (300));

  g_autoptr (Plot) plot = plot_whole (recording, (PlotRequest){ PLOT_PHASE_ERROR });
  g_autoptr (Plot) early = plot_new (recording, NULL, &(PlotRequest){ PLOT_PHASE_ERROR, .to = US (99) }, NULL);
  assert_contains (plot->facts, "200 pulses. Mean 2 ns, deviation 5 ns. 100 are outside the window.");
  g_assert_cmpfloat_with_epsilon (plot->window_opens, -10e-9, 1e-12);
  g_assert_cmpfloat_with_epsilon (plot->window_closes, 6e-9, 1e-12);
  g_assert_cmpuint (count_at (plot, -3.001e-9, 0) + count_at (plot, -2.999e-9, 0), >=, 100);
  assert_contains (early->absence, "tracks no pulses");
}

static void
test_a_logic_eye_is_open_between_its_edges (void)
{
  g_autoptr (Recording) recording = mfm_recording (0, 1);
  g_autoptr (Plot) plot =
    plot_whole (recording, (PlotRequest){ PLOT_EYE, .clock = recording_find (recording, "clock") });

  g_assert_cmpfloat_with_epsilon (plot->x.high, 100e-9, 1e-12);
  g_assert_cmpuint (count_at (plot, 25e-9, 0.5), >, 100);
  g_assert_cmpuint (count_at (plot, 65e-9, 0.5), >, 100);
  for (int ns = -20; ns <= 15; ns++)
    g_assert_cmpuint (count_at (plot, ns * 1e-9, 0.5), ==, 0);
  g_assert_cmpuint (count_at (plot, 45e-9, 1), ==, 6001);
  g_assert_cmpuint (count_at (plot, 45e-9, 0), ==, plot->total - 6001);
}

static void
test_an_analog_eye_finds_its_own_period (void)
{
  g_autoptr (Recording) recording = recording_new ();
  Trace *wave = add (recording, "wave", TRACE_LINE, NULL);

  for (int i = 0; i < 400; i++) {
    trace_append_value (wave, US (i), i % 2 * 2);
    trace_append_value (wave, US (i) + NS (800), i % 2 * 2);
  }
  recording_publish (recording, US (399));

  g_autoptr (Plot) plot = plot_whole (recording, (PlotRequest){ PLOT_EYE });
  g_assert_cmpfloat_with_epsilon (plot->x.high, 1e-6, 1e-12);
  g_assert_cmpuint (count_at (plot, 0, 1), ==, 0);
  g_assert_cmpuint (count_at (plot, 0, 0) + count_at (plot, 0, 2), ==, plot->total);
  g_assert_cmpuint (count_at (plot, 0.499e-6, 1), ==, plot->total);
}

static void
test_empty_constant_and_one_edge_traces_say_why (void)
{
  for (int n_entries = -1; n_entries <= 2; n_entries++)
    for (TraceKind kind = TRACE_LOGIC; kind <= TRACE_LINE; kind++) {
      g_autoptr (Recording) recording = recording_new ();
      Trace *trace = n_entries >= 0 ? add (recording, "<a>", kind, NULL) : NULL;

      for (int i = 0; i < n_entries; i++)
        g_assert_true (kind == TRACE_LOGIC ? trace_append_level (trace, US (i), level_of (i))
                                           : trace_append_value (trace, US (i), i));
      recording_publish (recording, US (10));
      for (PlotKind plot_kind = 0; plot_kind < N_PLOT_KINDS; plot_kind++) {
        g_autoptr (Plot) plot = plot_whole (recording, (PlotRequest){ plot_kind });
        g_autoptr (Plot) folded = plot_whole (recording, (PlotRequest){ plot_kind, .period = US (1) });
        PlotBox box;

        g_assert_nonnull (plot->absence);
        g_assert_true ((folded->absence == NULL) == (plot_kind == PLOT_EYE && trace != NULL));
        cairo_surface_destroy (paint (folded, 300, 200, true, &box));
        g_assert_false (plot_find_spot (plot, box, 150, 100, &(PlotSpot){ 0 }));
      }
    }
}

static void
test_the_end_of_a_long_run_is_exact_and_paints_at_any_size (void)
{
  SimTime start = TIME_LONGEST - MS (2);
  g_autoptr (Recording) recording = mfm_recording (start, 1);

  for (PlotKind kind = 0; kind < N_PLOT_KINDS; kind++) {
    g_autoptr (Plot) plot =
      plot_new (recording, NULL, &(PlotRequest){ kind, .from = start, .to = start + NS (700) }, NULL);
    PlotBox box;

    g_assert_cmpuint (plot->total, ==, ((const guint[]){ 2, 2, 0, 5, 0 })[kind]);
    for (int size = 1; size < 1000; size *= 8)
      cairo_surface_destroy (paint (plot, size, size, size == 64, &box));
  }
}

/* `count` intervals of one length. */
static Recording *
train (const char *name, SimTime interval, int count)
{
  Recording *recording = recording_new ();
  Trace *data = add (recording, name, TRACE_LOGIC, NULL);

  trace_append_level (data, 0, LEVEL_LOW);
  for (int i = 1; i <= count + 1; i++)
    pulse (data, i * interval);
  recording_publish (recording, (count + 2) * interval);
  return recording;
}

static Plot *
plot_with_ghost (const Recording *recording, const Recording *earlier, PlotKind kind)
{
  PlotRequest request = { kind, .to = TIME_NEVER };
  Plot *plot = plot_new (recording, NULL, &request, NULL);

  plot_add_ghost (plot, earlier, NULL, &request, NULL);
  return plot;
}

/* How far up from the axis the picture has anything but the ground and the grid, at a value of x. */
static double
painted_height (cairo_surface_t *image, PlotBox box, const Plot *plot, double x)
{
  const guint32 *pixels = (const guint32 *) cairo_image_surface_get_data (image);
  int column = (int) (box.left + (x - plot->x.low) / (plot->x.high - plot->x.low) * (box.right - box.left));
  int row = (int) box.bottom - 2;

  while (row > box.top && (pixels[row * cairo_image_surface_get_width (image) + column] >> 16 & 255) < 220)
    row--;
  return box.bottom - row;
}

static void
test_a_ghost_is_counted_in_the_same_bins_and_drawn_to_the_same_scale (void)
{
  g_autoptr (Recording) now = train ("data", NS (1000), 100), earlier = train ("data", NS (1060), 300);
  g_autoptr (Plot) plot = plot_with_ghost (now, earlier, PLOT_INTERVALS);
  PlotBox box;

  g_assert_nonnull (plot->ghost);
  g_assert_cmpint (plot->ghost->n_columns, ==, plot->n_columns);
  g_assert_cmpfloat (plot->ghost->x.low, ==, plot->x.low);
  g_assert_cmpuint (count_at (plot->ghost, 1060e-9, 0), ==, 300);
  g_assert_cmpuint (plot->total, ==, 100);
  assert_contains (plot->facts, "The run before is grey.");

  cairo_surface_t *image = paint (plot, 900, 540, false, &box);
  g_assert_cmpfloat_with_epsilon (
    painted_height (image, box, plot, 1060e-9) / painted_height (image, box, plot, 1000e-9), 3, 0.1);
  cairo_surface_destroy (image);
}

static void
test_no_ghost_comes_from_another_signal_or_goes_behind_a_map (void)
{
  g_autoptr (Recording) now = train ("data", NS (1000), 100), other = train ("other", NS (1000), 100);
  g_autoptr (Recording) still = train ("data", NS (1000), 0);
  g_autoptr (Plot) renamed = plot_with_ghost (now, other, PLOT_INTERVALS);
  g_autoptr (Plot) empty = plot_with_ghost (now, still, PLOT_INTERVALS);
  g_autoptr (Plot) map = plot_with_ghost (now, now, PLOT_INTERVALS_IN_TIME);

  g_assert_null (renamed->ghost);
  g_assert_null (empty->ghost);
  g_assert_null (map->ghost);
}

static void
test_cancelled_work_gives_nothing (void)
{
  g_autoptr (Recording) recording = mfm_recording (0, 1);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();

  g_cancellable_cancel (cancellable);
  for (PlotKind kind = 0; kind < N_PLOT_KINDS; kind++)
    g_assert_null (plot_new (recording, NULL, &(PlotRequest){ kind, .to = TIME_NEVER }, cancellable));
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("plots", test_data_is_chosen_and_its_peaks_are_named_in_cells);
  ADD_TEST ("plots", test_a_pause_is_off_the_scale_and_an_unknown_stretch_is_no_interval);
  ADD_TEST ("plots", test_one_stray_interval_is_seen_and_found_in_a_small_picture);
  ADD_TEST ("plots", test_phase_errors_count_only_while_tracking);
  ADD_TEST ("plots", test_a_logic_eye_is_open_between_its_edges);
  ADD_TEST ("plots", test_an_analog_eye_finds_its_own_period);
  ADD_TEST ("plots", test_empty_constant_and_one_edge_traces_say_why);
  ADD_TEST ("plots", test_the_end_of_a_long_run_is_exact_and_paints_at_any_size);
  ADD_TEST ("plots", test_a_ghost_is_counted_in_the_same_bins_and_drawn_to_the_same_scale);
  ADD_TEST ("plots", test_no_ghost_comes_from_another_signal_or_goes_behind_a_map);
  ADD_TEST ("plots", test_cancelled_work_gives_nothing);
  return g_test_run ();
}
