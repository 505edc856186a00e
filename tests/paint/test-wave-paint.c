/* What the waveform painter puts in which pixels. */
#include "paint/wave/lanes/wave-columns.h"
#include "paint/wave/lanes/wave-ghost.h"
#include "paint/wave/wave-export.h"
#include "paint/wave/wave-paint.h"
#include "support/support.h"

enum { COLUMNS = 500, HEIGHT = 140 };

typedef struct {
  Recording *recording;
  WaveScene scene;
  int scale;
  cairo_surface_t *image;
} Picture;

static void
picture_clear (Picture *self)
{
  g_ptr_array_unref (self->scene.rows);
  g_clear_pointer (&self->scene.sectors, g_ptr_array_unref);
  g_clear_pointer (&self->scene.markers, g_array_unref);
  g_clear_pointer (&self->scene.missing, g_array_unref);
  recording_unref (self->recording);
  g_clear_pointer (&self->image, cairo_surface_destroy);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Picture, picture_clear)

/* Shows `span` from time 0, in COLUMNS columns. */
static Picture
picture_new (SimTime span)
{
  return (Picture){ recording_new (),
                    { .rows = wave_rows_new (),
                      .viewport = { 0, span },
                      .recorded = span,
                      .cursor = WAVE_NO_CURSOR,
                      .second_cursor = WAVE_NO_CURSOR,
                      .selected = -1,
                      .width = WAVE_NAMES_WIDTH + COLUMNS,
                      .height = HEIGHT },
                    .scale = 1 };
}

static Trace *
add_row (Picture *self, TraceKind kind, const PartProbe *probe)
{
  Trace *trace = trace_new (kind, kind == TRACE_POINTS ? UNIT_SECOND : UNIT_VOLT, NULL);
  g_autofree char *name = g_strdup_printf ("U1.<b>&µ%u", recording_signals (self->recording)->len);

  recording_add_signal (self->recording, name, trace, probe);
  g_ptr_array_add (self->scene.rows, wave_row_new (recording_find (self->recording, name)));
  self->scene.recording = self->recording;
  return trace;
}

static const char *const modes[] = { "idle", "acquire", "track", NULL };

static const PartProbe roles[] = {
  [ROLE_PHASE_ERROR] = { .kind = TRACE_POINTS, .role = ROLE_PHASE_ERROR },
  [ROLE_WINDOW_OPENS] = { .kind = TRACE_STEPS, .role = ROLE_WINDOW_OPENS },
  [ROLE_WINDOW_CLOSES] = { .kind = TRACE_STEPS, .role = ROLE_WINDOW_CLOSES },
  [ROLE_WINDOW_MARGIN] = { .kind = TRACE_POINTS, .role = ROLE_WINDOW_MARGIN },
  [ROLE_LOOP_MODE] = { .kind = TRACE_STEPS, .states = modes, .role = ROLE_LOOP_MODE },
  [ROLE_PRECOMP] = { .kind = TRACE_POINTS, .role = ROLE_PRECOMP },
  [ROLE_AGC_GAIN] = { .kind = TRACE_LINE, .role = ROLE_AGC_GAIN },
  [ROLE_ENVELOPE] = { .kind = TRACE_LINE, .role = ROLE_ENVELOPE },
  [ROLE_QUALIFIED] = { .kind = TRACE_LINE, .role = ROLE_QUALIFIED },
  [ROLE_THRESHOLD] = { .kind = TRACE_STEPS, .role = ROLE_THRESHOLD },
  [ROLE_CELLS] = { .kind = TRACE_STEPS, .role = ROLE_CELLS },
  [ROLE_BITS] = { .kind = TRACE_STEPS, .role = ROLE_BITS },
  [ROLE_BYTES] = { .kind = TRACE_STEPS, .role = ROLE_BYTES },
  [ROLE_FIELDS] = { .kind = TRACE_STEPS, .states = modes, .role = ROLE_FIELDS },
};

static Trace *
add_role (Picture *self, ProbeRole role)
{
  return add_row (self, roles[role].kind, &roles[role]);
}

static Trace *
add_companion (Picture *self, ProbeRole role)
{
  Trace *trace = add_role (self, role);

  g_ptr_array_set_size (self->scene.rows, (int) self->scene.rows->len - 1);
  return trace;
}

static WaveRow *
row_at (const Picture *self, guint index)
{
  return self->scene.rows->pdata[index];
}

static void
paint (Picture *self)
{
  g_clear_pointer (&self->image, cairo_surface_destroy);
  self->image = cairo_image_surface_create (CAIRO_FORMAT_RGB24, self->scene.width * self->scale,
                                            self->scene.height * self->scale);
  cairo_surface_set_device_scale (self->image, self->scale, self->scale);
  wave_paint (self->image, &self->scene, palette_get (false), "Sans");
  g_assert_cmpint (cairo_surface_status (self->image), ==, CAIRO_STATUS_SUCCESS);
}

/* In device pixels, with x counted from the plot's left edge. */
static guint32
pixel (const Picture *self, int x, int y)
{
  const void *line = cairo_image_surface_get_data (self->image) + y * cairo_image_surface_get_stride (self->image);

  return ((const guint32 *) line)[WAVE_NAMES_WIDTH * self->scale + x] & 0xffffff;
}

/* How many pixels of a column, below the ruler, have exactly this colour. */
static int
count (const Picture *self, int x, Colour colour)
{
  guint32 wanted =
    (guint32) (lrint (colour.red * 255) << 16 | lrint (colour.green * 255) << 8 | lrint (colour.blue * 255));
  int n = 0;

  for (int y = WAVE_RULER_HEIGHT * self->scale; y < self->scene.height * self->scale; y++)
    n += pixel (self, x, y) == wanted;
  return n;
}

/* The mean height of a column's purple pixels, or NAN. */
static double
analog_height (const Picture *self, int x)
{
  double sum = 0, n = 0;

  for (int y = WAVE_RULER_HEIGHT; y < self->scene.height; y++) {
    guint32 rgb = pixel (self, x, y);
    if ((rgb & 255) > (rgb >> 8 & 255) + 25) {
      sum += y + 0.5;
      n++;
    }
  }
  return n > 0 ? sum / n : NAN;
}

static void
test_a_picosecond_glitch_shows_in_a_second (void)
{
  g_auto (Picture) picture = picture_new (MS (1000));
  Trace *trace = add_row (&picture, TRACE_LOGIC, NULL);
  const Palette *palette = palette_get (false);

  trace_append_level (trace, 0, LEVEL_LOW);
  trace_append_level (trace, MS (247), LEVEL_HIGH);
  trace_append_level (trace, MS (247) + 1, LEVEL_LOW);
  trace_append_level (trace, MS (667), LEVEL_X);
  trace_append_level (trace, MS (667) + 1, LEVEL_LOW);
  paint (&picture);
  for (int x = 0; x < COLUMNS; x++) {
    g_assert_cmpint (count (&picture, x, palette->logic), ==, x == 123 ? 14 : x == 333 ? 0 : 1);
    g_assert_cmpint (count (&picture, x, palette->bad), ==, x == 333 ? 17 : 0);
  }
}

static void
test_the_four_levels_differ_in_shape (void)
{
  g_auto (Picture) picture = picture_new (US (500));
  Trace *trace = add_row (&picture, TRACE_LOGIC, NULL);
  const Palette *palette = palette_get (false);
  int top = WAVE_RULER_HEIGHT + 4, bottom = top + 13;

  for (Level level = LEVEL_LOW; level <= LEVEL_X; level++)
    trace_append_level (trace, US (110) * level, level);
  paint (&picture);
  g_assert_cmphex (pixel (&picture, 50, bottom), ==, 0x00795c);
  g_assert_cmphex (pixel (&picture, 150, top), ==, 0x00795c);
  g_assert_cmpint (count (&picture, 150, palette->logic), ==, 1);
  g_assert_cmphex (pixel (&picture, 222, top + 7), ==, 0x8a7000);
  g_assert_cmpint (count (&picture, 222, palette->floating), ==, 1);
  g_assert_cmpint (count (&picture, 350, palette->bad), ==, 2);
}

static void
test_nothing_shows_beyond_what_has_run (void)
{
  g_auto (Picture) picture = picture_new (US (500));
  Trace *trace = add_row (&picture, TRACE_LOGIC, NULL);

  trace_append_level (trace, 0, LEVEL_HIGH);
  picture.scene.recorded = US (230);
  paint (&picture);
  g_assert_cmpint (count (&picture, 230, palette_get (false)->logic), ==, 1);
  g_assert_cmpint (count (&picture, 231, palette_get (false)->logic), ==, 0);
}

static void
test_edges_are_sharp_at_double_scale (void)
{
  g_auto (Picture) picture = picture_new (US (500));
  Trace *trace = add_row (&picture, TRACE_LOGIC, NULL);

  trace_append_level (trace, 0, LEVEL_LOW);
  trace_append_level (trace, US (123), LEVEL_HIGH);
  picture.scale = 2;
  paint (&picture);
  for (int x = 244; x < 250; x++)
    g_assert_cmpint (count (&picture, x, palette_get (false)->logic), ==, x / 2 == 123 ? 28 : 2);
}

static void
test_lines_slope_and_steps_hold (void)
{
  for (TraceKind kind = TRACE_LINE; kind <= TRACE_STEPS; kind++) {
    g_auto (Picture) picture = picture_new (US (500));
    Trace *trace = add_row (&picture, kind, NULL);

    trace_append_value (trace, 0, 0);
    trace_append_value (trace, US (400), 4);
    paint (&picture);

    double low = analog_height (&picture, 1), high = analog_height (&picture, 450);
    g_assert_cmpfloat (low - high, >, 80);
    g_assert_cmpfloat_with_epsilon (analog_height (&picture, 200), kind == TRACE_LINE ? (low + high) / 2 : low,
                                    1.5);
  }
}

static void
test_points_are_not_joined (void)
{
  g_auto (Picture) picture = picture_new (US (500));
  Trace *trace = add_row (&picture, TRACE_POINTS, NULL);
  double zero = (WAVE_RULER_HEIGHT + HEIGHT) / 2.0;

  trace_append_value (trace, US (110), 5e-9);
  trace_append_value (trace, US (310), -5e-9);
  paint (&picture);
  g_assert_cmpfloat (analog_height (&picture, 111), <, zero - 40);
  g_assert_true (isnan (analog_height (&picture, 210)));
  g_assert_cmpfloat (analog_height (&picture, 311), >, zero + 40);
}

static void
test_one_outlier_in_a_track_is_marked (void)
{
  g_auto (Picture) picture = picture_new (MS (10));
  Trace *trace = add_row (&picture, TRACE_POINTS, NULL);

  for (int i = 0; i < 100000; i++)
    trace_append_value (trace, NS (100) * i, i == 24651 ? 45e-9 : (i % 5 - 2) * 1e-9);
  paint (&picture);
  for (int x = 0; x < COLUMNS; x++)
    if (x == 123 || abs (x - 123) > 4)
      g_assert_cmpint (count (&picture, x, palette_get (false)->warning) > 3, ==, x == 123);
}

static void
test_a_repeated_state_is_one_band (void)
{
  static const char *const states[] = { "a", "b", NULL };
  static const PartProbe probe = { "mode", "", TRACE_STEPS, UNIT_NONE, states };
  g_auto (Picture) picture = picture_new (US (500));
  Trace *trace = add_row (&picture, TRACE_STEPS, &probe);
  int y = WAVE_RULER_HEIGHT + 4;

  trace_append_value (trace, 0, 0);
  trace_append_value (trace, US (30), 0);
  trace_append_value (trace, US (330), 1);
  paint (&picture);
  g_assert_cmphex (pixel (&picture, 30, y), ==, pixel (&picture, 29, y));
  g_assert_cmpint (count (&picture, 330, palette_get (false)->dim_text), ==, 16);
  g_assert_cmphex (pixel (&picture, 331, y), !=, pixel (&picture, 329, y));
}

static void
test_a_bad_sector_shows_among_thousands (void)
{
  g_auto (Picture) picture = picture_new (MS (5000));
  int n_bad_columns = 0;

  picture.scene.sectors = g_ptr_array_new_with_free_func (g_free);
  for (int i = 0; i < 5000; i++) {
    Sector sector = { .time = MS (i),
                      .end_time = MS (i) + US (900),
                      .status = i == 1234 ? SECTOR_BAD : SECTOR_GOOD };
    g_ptr_array_add (picture.scene.sectors, g_memdup2 (&sector, sizeof sector));
  }
  paint (&picture);
  for (int x = 0; x < COLUMNS; x++)
    n_bad_columns += count (&picture, x, palette_get (false)->bad) > 0;
  g_assert_cmpint (n_bad_columns, ==, 1);
  g_assert_cmpint (count (&picture, 123, palette_get (false)->bad), >, 10);
}

static void
test_rows_are_found_where_they_are_painted (void)
{
  g_auto (Picture) picture = picture_new (US (500));

  for (int i = 0; i < 20; i++)
    add_row (&picture, TRACE_LOGIC, NULL);
  picture.scene.scroll = 100;
  picture.scene.selected = 6;
  paint (&picture);
  for (int y = 0; y < HEIGHT; y++)
    if (wave_layout_row_at (&picture.scene, y + 1) == wave_layout_row_at (&picture.scene, y))
      g_assert_cmpint (pixel (&picture, -WAVE_NAMES_WIDTH, y) == 0x1c71d8, ==,
                       wave_layout_row_at (&picture.scene, y) == 6);
}

static void
test_one_unknown_shows_among_dense_edges (void)
{
  g_auto (Picture) picture = picture_new (MS (5));
  Trace *trace = add_row (&picture, TRACE_LOGIC, NULL);

  for (int i = 0; i < 100000; i++)
    trace_append_level (trace, NS (50) * i, i == 24651 ? LEVEL_X : i == 66651 ? LEVEL_Z : level_of (i % 2));
  paint (&picture);
  for (int x = 0; x < COLUMNS; x++) {
    g_assert_cmpint (count (&picture, x, palette_get (false)->bad), ==, x == 123 ? 17 : 0);
    g_assert_cmpint (count (&picture, x, palette_get (false)->floating), ==, x == 333 ? 17 : 0);
  }
  g_assert_cmphex (pixel (&picture, 123, WAVE_RULER_HEIGHT + 2), ==, 0xc43e00);
  g_assert_cmphex (pixel (&picture, 333, WAVE_RULER_HEIGHT + 19), ==, 0x8a7000);
}

static guint8
flags_by_visiting (const Trace *trace, SimTime from, SimTime to)
{
  size_t first = trace_count_until (trace, from - 1), end = trace_count_until (trace, to - 1);
  guint8 flags = (end > 0 ? COLUMN_BEGUN : 0) | (end > MAX (first, 1) ? COLUMN_CHANGES : 0);

  for (size_t i = MAX (first, 1) - 1; i < end; i++)
    flags |= trace_level (trace, i) == LEVEL_X ? COLUMN_X : trace_level (trace, i) == LEVEL_Z ? COLUMN_Z : 0;
  return flags;
}

static void
test_columns_agree_with_visiting_every_edge (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (5);
  g_autoptr (Trace) trace = trace_new (TRACE_LOGIC, UNIT_NONE, NULL);
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_RGB24, 1, 1);
  SimTime end = US (1);

  for (int i = 0; i < 40000;
       i++, end += g_rand_int_range (random, 0, 300) == 0 ? US (90) : g_rand_int_range (random, 0, 90000))
    trace_append_level (trace, end, (Level) g_rand_int_range (random, 0, i / 500 % 9 == 0 || i % 211 == 0 ? 4 : 2));
  for (int round = 0; round < 60; round++) {
    g_autoptr (WaveCanvas) canvas = wave_canvas_new_pixels (image, 0, "Sans");
    SimTime span = end >> round % 12, start = (SimTime) (g_rand_double (random) * (double) (end - span));
    guint8 flags[COLUMNS] = { 0 };

    wave_canvas_set_view (canvas, (WaveViewport){ start, span }, COLUMNS, end);
    wave_columns_add (canvas, trace, flags);
    for (int x = 0; x < COLUMNS; x++)
      g_assert_cmphex (flags[x] & ~COLUMN_HIGH, ==,
                       flags_by_visiting (trace, canvas->starts[x], canvas->starts[x + 1]));
  }
  cairo_surface_destroy (image);
}

static void
assert_word (const char *levels, Radix radix, const char *expected)
{
  guint n = (guint) strlen (levels);
  g_autofree Level *bits = g_new (Level, n);

  for (guint i = 0; i < n; i++)
    bits[i] = levels[i] == 'x' ? LEVEL_X : levels[i] == 'z' ? LEVEL_Z : level_of (levels[i] == '1');

  g_autofree char *text = wave_radix_format (bits, n, radix);
  g_assert_cmpstr (text, ==, expected);
}

static void
test_words_read_in_any_radix_and_width (void)
{
  g_autofree char *ones = g_strnfill (70, '1');

  assert_word ("110100001", RADIX_HEX, "1A1");
  assert_word ("110100001", RADIX_OCTAL, "641");
  assert_word ("110100001", RADIX_DECIMAL, "417");
  assert_word ("110100001", RADIX_SIGNED, "-95");
  assert_word ("10000000", RADIX_SIGNED, "-128");
  assert_word ("0000", RADIX_SIGNED, "0");
  assert_word ("zzzz10z1", RADIX_HEX, "ZX");
  assert_word ("1x0z", RADIX_BINARY, "1X0Z");
  assert_word ("1x00", RADIX_DECIMAL, "X");
  assert_word ("0100000100001010", RADIX_TEXT, "A\\x0A");
  assert_word (ones, RADIX_DECIMAL, "1180591620717411303423");
  assert_word (ones, RADIX_SIGNED, "-1");
}

static void
assert_described (const WaveRow *row, SimTime time, const char *expected)
{
  g_autofree char *text = wave_row_describe (row, time);

  g_assert_cmpstr (text, ==, expected);
}

static void
test_clock_bits_are_lower_than_data_bits (void)
{
  g_auto (Picture) picture = picture_new (US (500));
  Trace *trace = add_role (&picture, ROLE_BITS);
  int top = WAVE_RULER_HEIGHT + 3;

  trace_append_value (trace, 0, 1 + ANNOTATION_CLOCK);
  trace_append_value (trace, US (110), 1);
  trace_append_value (trace, US (220), 1);
  trace_append_value (trace, US (330), ANNOTATION_GAP);
  paint (&picture);
  g_assert_cmphex (pixel (&picture, 20, top), ==, 0xffffff);
  g_assert_cmphex (pixel (&picture, 20, top + 5), !=, 0xffffff);
  g_assert_cmphex (pixel (&picture, 219, top), !=, 0xffffff);
  g_assert_cmphex (pixel (&picture, 220, top), ==, 0xffffff);
  g_assert_cmphex (pixel (&picture, 340, top + 5), ==, 0xffffff);
  assert_described (row_at (&picture, 0), US (5), "Clock bit 1");
  assert_described (row_at (&picture, 0), US (115), "Data bit 1");
  assert_described (row_at (&picture, 0), US (335), NULL);
}

static void
test_crowded_bytes_are_one_quiet_band (void)
{
  g_auto (Picture) picture = picture_new (US (500));
  Trace *trace = add_role (&picture, ROLE_BYTES);
  int top = WAVE_RULER_HEIGHT + 3;

  for (int i = 0; i < 400; i++)
    trace_append_value (trace, NS (1600) * i, i == 1 ? ANNOTATION_MARK + 0xa1 : i % 256);
  paint (&picture);
  g_assert_cmphex (pixel (&picture, 1, top), !=, 0xffffff);
  for (int x = 2; x < 45; x++)
    g_assert_cmphex (pixel (&picture, x, top), ==, pixel (&picture, 1, top));
  assert_described (row_at (&picture, 0), NS (1600), "Mark A1, which breaks the code’s rules");
  assert_described (row_at (&picture, 0), NS (1600) * 65, "Byte 41 (65, “A”)");
}

static void
test_small_phase_errors_are_readable_and_a_stray_is_crossed (void)
{
  g_auto (Picture) picture = picture_new (US (500));
  Trace *trace = add_role (&picture, ROLE_PHASE_ERROR), *closes = add_companion (&picture, ROLE_WINDOW_CLOSES);

  picture.scene.height = WAVE_RULER_HEIGHT + 204;
  trace_append_value (add_companion (&picture, ROLE_WINDOW_OPENS), 0, -50e-9);
  trace_append_value (closes, 0, 50e-9);
  trace_append_value (closes, US (250), 40e-9);
  for (int x = 10; x < 300; x += 20)
    trace_append_value (trace, US (x), x == 230 || x == 270 ? 45e-9 : x == 30 ? -1.5e-9 : 1.5e-9);
  paint (&picture);
  /* On one scale with the window, these would be 5 pixels apart. */
  g_assert_cmpfloat (analog_height (&picture, 31) - analog_height (&picture, 11), >, 10);
  for (int x = 10; x < 300; x += 20)
    g_assert_cmpint (count (&picture, x, palette_get (false)->bad) > 0, ==, x == 270);
}

static void
test_early_and_late_pulses_point_their_way (void)
{
  g_auto (Picture) picture = picture_new (US (500));
  Trace *trace = add_role (&picture, ROLE_PRECOMP);
  Colour early = palette_get (false)->hues[0], late = palette_get (false)->hues[1];

  trace_append_value (trace, US (110), -12e-9);
  trace_append_value (trace, US (210), 0);
  trace_append_value (trace, US (310), 12e-9);
  paint (&picture);
  g_assert_cmpint (count (&picture, 112, early), >, count (&picture, 108, early) + 2);
  g_assert_cmpint (count (&picture, 308, late), >, count (&picture, 312, late) + 2);
  g_assert_cmpint (count (&picture, 210, palette_get (false)->dim_text), >=, 3);
  assert_described (row_at (&picture, 0), US (110), "Written 12 ns early");
}

static void
test_the_envelope_is_as_thick_as_the_signal (void)
{
  g_auto (Picture) picture = picture_new (US (500));
  Trace *envelope = add_companion (&picture, ROLE_ENVELOPE);
  int thickness[2] = { 0 }, middle = (WAVE_RULER_HEIGHT + HEIGHT) / 2;

  add_role (&picture, ROLE_AGC_GAIN);
  trace_append_value (envelope, 0, 0.5);
  trace_append_value (envelope, US (60), 0.5);
  trace_append_value (envelope, US (70), 1);
  paint (&picture);
  for (int i = 0; i < 2; i++)
    while (pixel (&picture, 20 + 100 * i, middle + thickness[i]) != 0xffffff)
      thickness[i]++;
  g_assert_cmpint (thickness[0], >, 20);
  g_assert_cmpint (ABS (thickness[1] - 2 * thickness[0]), <=, 2);
}

static void
test_thresholds_lie_either_side_of_zero_on_the_scale_of_the_signal (void)
{
  g_auto (Picture) picture = picture_new (US (500));
  Trace *threshold = add_companion (&picture, ROLE_THRESHOLD), *signal = add_role (&picture, ROLE_QUALIFIED);
  int half = (HEIGHT - WAVE_RULER_HEIGHT) / 2, middle = WAVE_RULER_HEIGHT + half;

  trace_append_value (threshold, 0, 0.5);
  trace_append_value (signal, 0, 1);
  trace_append_value (signal, US (500), -1);
  paint (&picture);
  for (int side = -1; side <= 1; side += 2) {
    int reach = 0;
    while (pixel (&picture, 20, middle + side * reach) != 0xffffff)
      reach++;
    assert_between (reach, half / 2.0 - 8, half / 2.0);
  }
}

static void
add_marker (Picture *self, SimTime time, const char *name)
{
  WaveMarker marker = { time, (char *) name };

  self->scene.markers = g_array_new (FALSE, FALSE, sizeof marker);
  g_array_append_val (self->scene.markers, marker);
}

static void
test_cursors_markers_and_the_overview_are_where_they_are_found (void)
{
  g_auto (Picture) picture = picture_new (US (500));
  WaveScene *scene = &picture.scene;
  Colour accent = palette_get (false)->accent;
  int room = HEIGHT - WAVE_RULER_HEIGHT - WAVE_OVERVIEW_HEIGHT;

  scene->duration = scene->recorded = US (2000);
  scene->cursor = US (110);
  scene->second_cursor = US (210);
  add_marker (&picture, US (410), "Lock");
  paint (&picture);
  g_assert_cmpint (count (&picture, 110, accent), >=, room);
  g_assert_cmpfloat_with_epsilon (count (&picture, 210, accent), room * 4 / 7.0, 4);
  g_assert_cmphex (pixel (&picture, 111, 60), !=, pixel (&picture, 109, 60));
  g_assert_cmphex (pixel (&picture, 211, 60), ==, pixel (&picture, 109, 60));
  g_assert_cmphex (pixel (&picture, 410, 20), ==, 0xa86500);
  g_assert_cmpint (wave_layout_marker_at (scene, WAVE_NAMES_WIDTH + 415, 20), ==, 0);
  g_assert_cmpint (wave_layout_marker_at (scene, WAVE_NAMES_WIDTH + 405, 20), ==, -1);
  g_assert_cmphex (pixel (&picture, 125, HEIGHT - 10), ==, 0x1c71d8);
  g_assert_cmpint (wave_layout_zone_at (scene, WAVE_NAMES_WIDTH + 125, HEIGHT - 10), ==, WAVE_ZONE_OVERVIEW);
  g_assert_cmpint (wave_layout_overview_time (scene, WAVE_NAMES_WIDTH + 125), ==, US (500));
}

static void
test_a_collapsed_group_takes_no_room (void)
{
  g_auto (Picture) picture = picture_new (US (500));

  g_ptr_array_add (picture.scene.rows, wave_row_new_heading ("Group"));
  add_row (&picture, TRACE_LINE, NULL);
  trace_append_level (add_row (&picture, TRACE_LOGIC, NULL), 0, LEVEL_LOW);
  row_at (&picture, 0)->look.collapsed = row_at (&picture, 1)->look.in_group = true;
  row_at (&picture, 2)->look = (WaveLook){ .hue = 1, .height = 50 };
  paint (&picture);
  g_assert_cmpint (wave_layout_row_at (&picture.scene, WAVE_RULER_HEIGHT + 22), ==, 2);
  g_assert_cmphex (pixel (&picture, 20, WAVE_RULER_HEIGHT + 22 + 50 - 5), ==, 0x0060a8);
}

static void
test_missing_and_repeated_sectors_are_told (void)
{
  g_auto (Picture) picture = picture_new (US (500));
  MissingPlace missing = { { 0, 0, 2 }, US (110), US (200) };

  picture.scene.sectors = g_ptr_array_new_with_free_func (g_free);
  picture.scene.missing = g_array_new (FALSE, FALSE, sizeof missing);
  g_array_append_val (picture.scene.missing, missing);
  for (int i = 0; i < 2; i++) {
    Sector sector = { { 0, 0, 1 }, .time = US (300) * i, .end_time = US (300) * i + US (90), .header_ok = true };
    g_ptr_array_add (picture.scene.sectors, g_memdup2 (&sector, sizeof sector));
  }
  paint (&picture);

  g_autofree char *text = wave_layout_describe_sector (&picture.scene, US (150));
  g_assert_true (g_str_has_suffix (text, "S2: missing"));
  g_assert_cmpint (count (&picture, 110, palette_get (false)->bad), >, 8);
  g_assert_false (wave_layout_is_repeat (&picture.scene, 0));
  g_assert_true (wave_layout_is_repeat (&picture.scene, 1));
}

/* Every kind of row, with `length` entries just before the end of the longest run. */
static void
add_every_row (Picture *self, GRand *random, int length, bool constant)
{
  g_autoptr (GPtrArray) bits = g_ptr_array_new ();

  for (int kind = TRACE_LOGIC; kind <= TRACE_POINTS + ROLE_FIELDS; kind++) {
    ProbeRole role = MAX (kind - TRACE_POINTS, ROLE_NONE);
    Trace *trace = role != ROLE_NONE ? add_role (self, role) : add_row (self, kind, NULL);

    for (int i = length; i > 0; i--) {
      SimTime time = TIME_LONGEST - i * i * 10;
      if (kind == TRACE_LOGIC)
        trace_append_level (trace, time, constant ? LEVEL_HIGH : (Level) g_rand_int_range (random, 0, 4));
      else if (role >= ROLE_CELLS)
        trace_append_value (trace, time, constant ? 0 : g_rand_int_range (random, -1, 4));
      else
        trace_append_value (trace, time, constant ? 0 : tan (g_rand_double_range (random, -1.57, 1.57)));
    }
  }
  g_ptr_array_add (bits, (void *) wave_row_signal (row_at (self, 0)));
  g_ptr_array_add (self->scene.rows, wave_row_new_bus ("</text><script>\x01\xff שלום", bits));
  g_ptr_array_add (self->scene.rows, wave_row_new_heading (""));
  add_marker (self, TIME_LONGEST - 500, "]]><!-- \xff");
}

static void
test_a_picture_holds_shapes_and_keeps_names_as_text (void)
{
  static const GMarkupParser parser = { NULL };
  g_autoptr (GRand) random = g_rand_new_with_seed (4);
  g_autoptr (GMarkupParseContext) context = g_markup_parse_context_new (&parser, 0, NULL, NULL);
  g_auto (Picture) picture = picture_new (TIME_LONGEST);
  g_autofree char *folder = g_dir_make_tmp (NULL, NULL), *svg = NULL;
  g_autofree char *svg_path = g_build_filename (folder, "a.svg", NULL),
                  *png_path = g_build_filename (folder, "a.png", NULL);

  add_every_row (&picture, random, 400, false);
  picture.scene.viewport = (WaveViewport){ TIME_LONGEST - US (2), US (2) };
  g_assert_true (wave_export (&picture.scene, palette_get (true), 1, svg_path, NULL));
  g_assert_true (g_file_get_contents (svg_path, &svg, NULL, NULL));
  g_assert_true (g_markup_parse_context_parse (context, svg, -1, NULL));
  g_assert_true (g_markup_parse_context_end_parse (context, NULL));
  g_assert_nonnull (strstr (svg, "&lt;/text&gt;&lt;script&gt;"));
  g_assert_null (strstr (svg, "<script"));
  g_assert_null (strstr (svg, "<image"));

  g_autofree int *edges = wave_layout_row_edges (&picture.scene);
  g_assert_true (wave_export (&picture.scene, palette_get (false), 2, png_path, NULL));
  picture.image = cairo_image_surface_create_from_png (png_path);
  g_assert_cmpint (cairo_image_surface_get_height (picture.image), ==,
                   (WAVE_RULER_HEIGHT + edges[picture.scene.rows->len]) * 2L);
  g_assert_cmpint (remove (svg_path) | remove (png_path) | remove (folder), ==, 0);
}

static void
paint_at_random (Picture *self, GRand *random, int round)
{
  SimTime span = round % 5 == 1 ? WAVE_SHORTEST_SPAN
                                : (SimTime) pow (10, g_rand_double_range (random, 3, round % 4 == 0 ? 18 : 7));
  WaveScene *scene = &self->scene;

  scene->viewport = wave_viewport_between (TIME_LONGEST - span, TIME_LONGEST, TIME_LONGEST);
  scene->cursor = wave_viewport_time (scene->viewport, g_rand_double (random));
  scene->second_cursor = wave_viewport_time (scene->viewport, g_rand_double (random));
  scene->swept = (WaveViewport){ scene->cursor, round % 3 * span / 4 };
  scene->duration = round % 7 > 0 ? TIME_LONGEST : 0;
  scene->recorded = TIME_LONGEST - (round % 6 == 5 ? g_rand_int_range (random, 0, 9000) : 0);
  scene->width = g_rand_int_range (random, 1, 500);
  scene->height = g_rand_int_range (random, 1, 700);
  scene->scroll = g_rand_int_range (random, 0, 600);
  scene->selected = g_rand_int_range (random, 0, 12);
  for (guint i = 0; i < scene->rows->len; i++)
    row_at (self, i)->look =
      (WaveLook){ round % 6, round % 8, g_rand_boolean (random) * g_rand_int_range (random, 1, 130) };
  self->scale = 1 + round / 12;
  paint (self);
}

/* Shapes are written straight to memory, so the sanitizers judge this one too. */
static void
test_any_size_zoom_and_scroll_paints_every_pixel (void)
{
  static const int lengths[] = { 0, 1, 2, 21, 400, 400 };
  g_autoptr (GRand) random = g_rand_new_with_seed (3);

  for (size_t i = 0; i < G_N_ELEMENTS (lengths); i++) {
    g_auto (Picture) picture = picture_new (TIME_LONGEST);

    add_every_row (&picture, random, lengths[i], i == G_N_ELEMENTS (lengths) - 1);
    for (int round = 0; round < 24; round++) {
      paint_at_random (&picture, random, round);
      for (int x = 0; x < picture.scene.width; x += 7)
        g_assert_cmpint (count (&picture, (x - WAVE_NAMES_WIDTH) * picture.scale, (Colour){ 0 }), ==, 0);
    }
  }
}

static void
test_a_ghost_is_drawn_behind_its_row_as_far_as_it_goes (void)
{
  g_auto (Picture) picture = picture_new (NS (COLUMNS));
  g_autoptr (Recording) ghost = recording_new (), marks = recording_new ();
  Trace *own = add_row (&picture, TRACE_LOGIC, NULL), *behind = trace_new (TRACE_LOGIC, UNIT_NONE, NULL);
  Trace *marked = trace_new (TRACE_LOGIC, UNIT_NONE, NULL);
  const Palette *palette = palette_get (false);
  Colour grey = palette_ghost (palette);

  for (int i = 0; i < 3; i++) {
    trace_append_level (own, NS (110 * i), level_of (i == 1));
    trace_append_level (behind, NS (110 * i + (i == 2) * 300), level_of (i == 1));
    trace_append_level (marked, i == 0 ? 0 : NS (260) + i, level_of (i == 1));
  }
  recording_add_signal (ghost, row_at (&picture, 0)->name, behind, NULL);
  recording_add_signal (marks, row_at (&picture, 0)->name, marked, NULL);
  recording_publish (ghost, NS (400));
  picture.scene.ghost = ghost;
  picture.scene.marks = marks;
  paint (&picture);
  g_assert_cmpint (count (&picture, 160, grey), ==, 0);
  g_assert_cmpint (count (&picture, 330, grey), ==, 1);
  g_assert_cmpint (count (&picture, 330, palette->logic), ==, 1);
  g_assert_cmpint (count (&picture, 430, grey), ==, 0);
  g_assert_cmpint (count (&picture, 260, palette->bad), >, 0);
  g_assert_cmpint (count (&picture, 262, palette->bad), ==, 0);
}

static void
test_an_analog_ghost_shares_the_scale_of_its_row (void)
{
  g_auto (Picture) picture = picture_new (NS (COLUMNS));
  g_autoptr (Recording) ghost = recording_new ();
  Trace *own = add_row (&picture, TRACE_STEPS, NULL), *behind = trace_new (TRACE_STEPS, UNIT_VOLT, NULL);
  int n_changed = 0;

  trace_append_value (own, 0, 1);
  trace_append_value (behind, 0, 3);
  trace_append_value (behind, NS (250), 5);
  recording_add_signal (ghost, row_at (&picture, 0)->name, behind, NULL);
  recording_publish (ghost, NS (COLUMNS));
  paint (&picture);

  double alone = analog_height (&picture, 130);
  picture.scene.ghost = ghost;
  paint (&picture);
  g_assert_cmpfloat (analog_height (&picture, 130), >, alone + 20);
  for (int y = WAVE_RULER_HEIGHT; y < HEIGHT; y++)
    n_changed += pixel (&picture, 130, y) != pixel (&picture, 330, y);
  assert_between (n_changed, 2, 6);
}

/* How many pixels differ between two pictures in a stretch of columns. */
static int
count_differences (const Picture *a, const Picture *b, int left, int right)
{
  int n = 0;

  for (int x = left; x < right; x++)
    for (int y = 0; y < HEIGHT; y++)
      n += pixel (a, x, y) != pixel (b, x, y);
  return n;
}

static void
test_a_bus_ghost_shows_where_it_changed_and_what_it_held (void)
{
  /* The ghost's first change is the row's own, its second is late, and its last is beyond its end. */
  static const int own_times[] = { 0, 110, 220 }, ghost_times[] = { 0, 110, 230, 310, 470 };
  g_auto (Picture) picture = picture_new (NS (COLUMNS));
  g_autoptr (Recording) ghost = recording_new ();
  g_autoptr (GPtrArray) bits = g_ptr_array_new ();
  Trace *own = add_row (&picture, TRACE_LOGIC, NULL), *behind = trace_new (TRACE_LOGIC, UNIT_NONE, NULL);

  for (size_t i = 0; i < G_N_ELEMENTS (own_times); i++)
    trace_append_level (own, NS (own_times[i]), level_of (i % 2));
  for (size_t i = 0; i < G_N_ELEMENTS (ghost_times); i++)
    trace_append_level (behind, NS (ghost_times[i]), level_of (i % 2));
  recording_add_signal (ghost, row_at (&picture, 0)->name, behind, NULL);
  recording_publish (ghost, NS (450));
  g_ptr_array_add (bits, (void *) wave_row_signal (row_at (&picture, 0)));
  g_ptr_array_set_size (picture.scene.rows, 0);
  g_ptr_array_add (picture.scene.rows, wave_row_new_bus ("bus", bits));
  paint (&picture);

  Picture alone = { .scale = 1, .image = g_steal_pointer (&picture.image) };
  picture.scene.ghost = ghost;
  paint (&picture);
  g_assert_cmpint (count_differences (&alone, &picture, 0, 230), ==, 0);
  g_assert_cmpint (count_differences (&alone, &picture, 230, 231), ==, 8);
  g_assert_cmpint (count_differences (&alone, &picture, 310, 311), ==, 8);
  g_assert_cmpint (count_differences (&alone, &picture, 340, 380), >, 20); /* "0 (1)" for "0" */
  g_assert_cmpint (count_differences (&alone, &picture, 380, COLUMNS), ==, 0);
  cairo_surface_destroy (alone.image);
}

static void
test_a_marker_beyond_the_run_is_not_in_the_overview (void)
{
  g_auto (Picture) picture = picture_new (US (500));

  picture.scene.duration = US (500);
  picture.scene.markers = g_array_new (FALSE, FALSE, sizeof (WaveMarker));
  g_array_append_vals (picture.scene.markers, &(WaveMarker){ US (900), (char *) "M1" }, 1);
  paint (&picture);
  g_assert_cmpint (count (&picture, COLUMNS - 1, palette_get (false)->warning), ==, 0);
}

static void
test_a_bad_sector_shows_among_corrected_ones (void)
{
  g_auto (Picture) picture = picture_new (US (10 * COLUMNS));

  picture.scene.sectors = g_ptr_array_new_with_free_func (g_free);
  for (int i = 0; i < 10 * COLUMNS; i++) {
    Sector sector = { .time = US (i),
                      .end_time = US (i) + NS (900),
                      .status = i == 1234 ? SECTOR_BAD : SECTOR_CORRECTED };
    g_ptr_array_add (picture.scene.sectors, g_memdup2 (&sector, sizeof sector));
  }
  paint (&picture);
  g_assert_cmpint (count (&picture, 123, palette_get (false)->bad), >, 10);
  g_assert_cmpint (count (&picture, 124, palette_get (false)->bad), ==, 0);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/wave-paint/a-picosecond-glitch-shows-in-a-second", test_a_picosecond_glitch_shows_in_a_second);
  g_test_add_func ("/wave-paint/the-four-levels-differ-in-shape", test_the_four_levels_differ_in_shape);
  g_test_add_func ("/wave-paint/nothing-shows-beyond-what-has-run", test_nothing_shows_beyond_what_has_run);
  g_test_add_func ("/wave-paint/edges-are-sharp-at-double-scale", test_edges_are_sharp_at_double_scale);
  g_test_add_func ("/wave-paint/lines-slope-and-steps-hold", test_lines_slope_and_steps_hold);
  g_test_add_func ("/wave-paint/points-are-not-joined", test_points_are_not_joined);
  g_test_add_func ("/wave-paint/one-outlier-in-a-track-is-marked", test_one_outlier_in_a_track_is_marked);
  g_test_add_func ("/wave-paint/a-repeated-state-is-one-band", test_a_repeated_state_is_one_band);
  g_test_add_func ("/wave-paint/a-bad-sector-shows-among-thousands", test_a_bad_sector_shows_among_thousands);
  g_test_add_func ("/wave-paint/rows-are-found-where-they-are-painted", test_rows_are_found_where_they_are_painted);
  g_test_add_func ("/wave-paint/any-size-zoom-and-scroll-paints-every-pixel",
                   test_any_size_zoom_and_scroll_paints_every_pixel);
  g_test_add_func ("/wave-paint/one-unknown-shows-among-dense-edges", test_one_unknown_shows_among_dense_edges);
  g_test_add_func ("/wave-paint/columns-agree-with-visiting-every-edge",
                   test_columns_agree_with_visiting_every_edge);
  g_test_add_func ("/wave-paint/words-read-in-any-radix-and-width", test_words_read_in_any_radix_and_width);
  g_test_add_func ("/wave-paint/clock-bits-are-lower-than-data-bits", test_clock_bits_are_lower_than_data_bits);
  g_test_add_func ("/wave-paint/crowded-bytes-are-one-quiet-band", test_crowded_bytes_are_one_quiet_band);
  g_test_add_func ("/wave-paint/small-phase-errors-are-readable-and-a-stray-is-crossed",
                   test_small_phase_errors_are_readable_and_a_stray_is_crossed);
  g_test_add_func ("/wave-paint/early-and-late-pulses-point-their-way", test_early_and_late_pulses_point_their_way);
  g_test_add_func ("/wave-paint/the-envelope-is-as-thick-as-the-signal",
                   test_the_envelope_is_as_thick_as_the_signal);
  g_test_add_func ("/wave-paint/thresholds-lie-either-side-of-zero-on-the-scale-of-the-signal",
                   test_thresholds_lie_either_side_of_zero_on_the_scale_of_the_signal);
  g_test_add_func ("/wave-paint/cursors-markers-and-the-overview-are-where-they-are-found",
                   test_cursors_markers_and_the_overview_are_where_they_are_found);
  g_test_add_func ("/wave-paint/a-collapsed-group-takes-no-room", test_a_collapsed_group_takes_no_room);
  g_test_add_func ("/wave-paint/missing-and-repeated-sectors-are-told", test_missing_and_repeated_sectors_are_told);
  g_test_add_func ("/wave-paint/a-picture-holds-shapes-and-keeps-names-as-text",
                   test_a_picture_holds_shapes_and_keeps_names_as_text);
  ADD_TEST ("wave-paint", test_a_ghost_is_drawn_behind_its_row_as_far_as_it_goes);
  ADD_TEST ("wave-paint", test_an_analog_ghost_shares_the_scale_of_its_row);
  ADD_TEST ("wave-paint", test_a_bus_ghost_shows_where_it_changed_and_what_it_held);
  ADD_TEST ("wave-paint", test_a_marker_beyond_the_run_is_not_in_the_overview);
  ADD_TEST ("wave-paint", test_a_bad_sector_shows_among_corrected_ones);
  return g_test_run ();
}
