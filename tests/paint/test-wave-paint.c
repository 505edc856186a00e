/* What the waveform painter puts in which pixels. */
#include "paint/wave-paint.h"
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
  g_autofree char *name = g_strdup_printf ("<b>&µ%u", self->scene.rows->len);

  recording_add_signal (self->recording, name, trace, probe);
  g_ptr_array_add (self->scene.rows, wave_row_new (recording_find (self->recording, name)));
  return trace;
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

/* Shapes are written straight to memory, so the sanitizers judge this one too. */
static void
test_any_size_zoom_and_scroll_paints_every_pixel (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);
  g_auto (Picture) picture = picture_new (TIME_LONGEST);

  for (int length = 0; length <= 400; length = length * 20 + 1) {
    for (TraceKind kind = TRACE_LOGIC; kind <= TRACE_POINTS; kind++) {
      Trace *trace = add_row (&picture, kind, NULL);
      for (int i = length; i > 0; i--) {
        SimTime time = TIME_LONGEST - i * i * 10;
        if (kind == TRACE_LOGIC)
          trace_append_level (trace, time, (Level) g_rand_int_range (random, 0, 4));
        else
          trace_append_value (trace, time, tan (g_rand_double_range (random, -1.57, 1.57)));
      }
    }
  }
  for (int round = 0; round < 100; round++) {
    SimTime span = (SimTime) pow (10, g_rand_double_range (random, 3, round % 4 == 0 ? 18 : 7));
    picture.scene.viewport = wave_viewport_between (TIME_LONGEST - span, TIME_LONGEST, TIME_LONGEST);
    picture.scene.cursor = wave_viewport_time (picture.scene.viewport, g_rand_double (random));
    picture.scene.width = g_rand_int_range (random, 1, 500);
    picture.scene.height = g_rand_int_range (random, 1, 300);
    picture.scene.scroll = g_rand_int_range (random, 0, 600);
    picture.scene.selected = g_rand_int_range (random, 0, 12);
    picture.scale = 1 + round % 2;
    paint (&picture);
    for (int x = 0; x < picture.scene.width; x += 7)
      g_assert_cmpint (count (&picture, (x - WAVE_NAMES_WIDTH) * picture.scale, (Colour){ 0 }), ==, 0);
  }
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
  return g_test_run ();
}
