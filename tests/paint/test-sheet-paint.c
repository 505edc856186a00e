#include "paint/sheet/sheet-paint.h"
#include "paint/sheet/sheet-scene.h"
#include "support/drawing.h"
#include "support/support.h"

enum { WIDTH = 400, HEIGHT = 200 };

typedef cairo_surface_t Picture;
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Picture, cairo_surface_destroy)

/* Ten pixels to a step, with the sheet's 0, 0 at pixel 100, 100. */
static const SheetViewport usual_view = { WIDTH, HEIGHT, 10, 0, 10 };

static Sheet *
draw (const char *text)
{
  g_autoptr (Document) document = drawing_parse (text);

  return drawing_of (document);
}

/* A wire from 2, 0 to 18, 0. */
static const char *const two_gates =
  "{'format': 1, 'parts': [{'id': 'G1', 'type': 'xor', 'at': [0, 0]},"
  "{'id': 'G2', 'type': 'xor', 'at': [20, 1]}], 'nets': [{'name': 'a', 'pins': ['G1.Y', 'G2.A']}]}";

static Picture *
paint (const Sheet *sheet, SheetViewport viewport, bool dark, SheetItem highlight)
{
  Picture *picture = cairo_image_surface_create (CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
  cairo_t *cr = cairo_create (picture);

  sheet_paint (cr, sheet, &viewport, palette_get (dark), highlight);
  g_assert_cmpint (cairo_status (cr), ==, CAIRO_STATUS_SUCCESS);
  cairo_destroy (cr);
  cairo_surface_flush (picture);
  return picture;
}

static bool
pixel_is (Picture *picture, int x, int y, Colour colour)
{
  const guint32 *row =
    (const void *) (cairo_image_surface_get_data (picture) + y * cairo_image_surface_get_stride (picture));

  return (row[x] & 0xffffff)
         == (lround (colour.red * 255) << 16 | lround (colour.green * 255) << 8 | lround (colour.blue * 255));
}

/* Around the pixels that are not the light background. */
static Area
inked_area (Picture *picture)
{
  Area area = AREA_NONE;

  for (int y = 0; y < HEIGHT; y++)
    for (int x = 0; x < WIDTH; x++)
      if (!pixel_is (picture, x, y, palette_get (false)->background))
        area = area_union (area, area_at ((GridPoint){ x, y }));
  return area;
}

static void
test_wire_is_one_sharp_line_in_both_palettes (void)
{
  g_autoptr (Sheet) sheet = draw (two_gates);

  for (int dark = 0; dark < 2; dark++) {
    g_autoptr (Picture) picture = paint (sheet, usual_view, dark, SHEET_NOTHING);

    g_assert_true (pixel_is (picture, 200, 99, palette_get (dark)->background));
    g_assert_true (pixel_is (picture, 200, 100, palette_get (dark)->wire));
    g_assert_true (pixel_is (picture, 200, 101, palette_get (dark)->background));
    g_assert_true (pixel_is (picture, 101, 100, palette_get (dark)->panel));
  }
}

static void
test_highlight_lights_only_its_item (void)
{
  g_autoptr (Sheet) sheet = draw (two_gates);
  g_autoptr (Picture) net_lit = paint (sheet, usual_view, false, (SheetItem){ -1, -1, 0 });
  g_autoptr (Picture) part_lit = paint (sheet, usual_view, false, (SheetItem){ 0, -1, -1 });
  Colour background = palette_get (false)->background;

  g_assert_false (pixel_is (net_lit, 200, 102, background));
  g_assert_true (pixel_is (net_lit, 112, 114, background));
  g_assert_true (pixel_is (part_lit, 200, 102, background));
  g_assert_false (pixel_is (part_lit, 112, 114, background));
}

static void
test_very_long_wire_shows_when_zoomed_in (void)
{
  g_autoptr (Sheet) sheet = draw ("{'format': 1, 'parts': [{'id': 'G1', 'type': 'xor', 'at': [0, 0]}],"
                                  "'nets': [{'name': 'a', 'pins': ['G1.Y'], 'wires': [[2, 0, 200000, 0]]}]}");
  g_autoptr (Picture) picture =
    paint (sheet, (SheetViewport){ WIDTH, HEIGHT, 100000, 0, 120 }, false, SHEET_NOTHING);

  g_assert_true (pixel_is (picture, 200, 100, palette_get (false)->wire));
}

/* As markup, the first would vanish. */
static void
test_text_stays_text_and_in_its_room (void)
{
  static const char *const texts[] = { "<b></b>", "WWWWMMMM@@@@", "illicit, fill", "ЖШЩЮЖШЩЮ—…" };

  for (size_t i = 0; i < G_N_ELEMENTS (texts); i++) {
    g_autofree char *file = g_strdup_printf ("{'format': 1, 'parts': [], 'notes': ['%s']}", texts[i]);
    g_autoptr (Sheet) sheet = draw (file);
    g_autoptr (Picture) picture = paint (sheet, (SheetViewport){ WIDTH, HEIGHT, 9, 0, 20 }, false, SHEET_NOTHING);
    Area ink = inked_area (picture);

    assert_between ((ink.right - ink.left) / 20 / sheet_bounds (sheet).right, 0.7, 1.07);
  }
}

static void
test_fit_shows_everything_in_the_middle (void)
{
  g_autoptr (Sheet) sheet = draw (two_gates);
  SheetViewport viewport = { WIDTH, HEIGHT };

  sheet_viewport_fit (&viewport, sheet_bounds (sheet));
  g_autoptr (Picture) picture = paint (sheet, viewport, false, SHEET_NOTHING);
  Area ink = inked_area (picture);
  assert_between (ink.left, 5, 15);
  assert_between (ink.right, WIDTH - 15, WIDTH - 5);
  assert_between ((ink.top + ink.bottom) / 2, 96, 104);
}

static void
test_zoom_keeps_the_point_under_the_pointer (void)
{
  g_autoptr (Sheet) sheet = draw (two_gates);
  SheetViewport viewport = usual_view;

  sheet_viewport_zoom (&viewport, 3, 300, 110);
  g_assert_cmpfloat (viewport.scale, ==, 30);
  g_assert_cmpfloat_with_epsilon (sheet_viewport_area (&viewport).left, 10, 1e-9);
  sheet_viewport_zoom (&viewport, 1e9, 300, 110);
  g_assert_cmpint (sheet_viewport_item_at (&viewport, sheet, 300, 110).part, ==, 1);
}

static void
test_sheet_cannot_be_panned_out_of_sight (void)
{
  SheetViewport viewport = usual_view;
  Area area = { 0, 0, 20, 5 };

  sheet_viewport_pan (&viewport, 30, 0);
  sheet_viewport_keep_near (&viewport, area);
  g_assert_cmpfloat (viewport.x, ==, 7);
  sheet_viewport_pan (&viewport, 1e6, -1e6);
  sheet_viewport_keep_near (&viewport, area);
  g_assert_true (area_meets (sheet_viewport_area (&viewport), area));
}

static Picture *
paint_scene (const Hand *hand, SheetLevels levels)
{
  Picture *picture = cairo_image_surface_create (CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
  cairo_t *cr = cairo_create (picture);

  sheet_scene_paint (cr, &(SheetScene){ hand, true, SHEET_NOTHING, NULL, levels }, &usual_view,
                     palette_get (false));
  g_assert_cmpint (cairo_status (cr), ==, CAIRO_STATUS_SUCCESS);
  cairo_destroy (cr);
  cairo_surface_flush (picture);
  return picture;
}

static void
test_wire_follows_a_part_while_it_is_dragged (void)
{
  g_autoptr (Document) document = drawing_parse (two_gates);
  g_autoptr (Editor) editor = editor_new (document, NULL, NULL, NULL);
  g_autoptr (Hand) hand = hand_new (editor);
  const Palette *palette = palette_get (false);

  hand_point (hand, 20, 1, 0.3);
  hand_press (hand, false, false, NULL);
  hand_point (hand, 20, 6, 0.3);

  g_autoptr (Picture) picture = paint_scene (hand, (SheetLevels){ NULL });
  g_assert_true (pixel_is (picture, 135, 100, palette->accent));
  g_assert_true (pixel_is (picture, 265, 150, palette->accent));
  g_assert_true (pixel_is (picture, 265, 100, palette->background));
  g_assert_true (pixel_is (picture, 303, 113, palette->background));
  g_assert_true (pixel_is (picture, 303, 163, palette->panel));
  g_assert_false (editor_can_undo (editor));
}

static void
test_levels_are_those_at_the_time (void)
{
  static const char *const texts[] = { "0", "1", "Z", "X" };
  g_autoptr (Document) document = drawing_parse (two_gates);
  g_autoptr (Editor) editor = editor_new (document, NULL, NULL, NULL);
  g_autoptr (Hand) hand = hand_new (editor);
  g_autoptr (Recording) recording = recording_new ();
  const Palette *palette = palette_get (false);
  const Colour colours[] = { palette->wire, palette->logic, palette->floating, palette->bad };
  Trace *trace = trace_new (TRACE_LOGIC, UNIT_NONE, NULL);

  recording_add_signal (recording, "a", trace, NULL);
  for (Level level = LEVEL_LOW; level <= LEVEL_X; level++)
    trace_append_level (trace, NS (10) * level, level);
  for (Level level = LEVEL_LOW; level <= LEVEL_X; level++) {
    SheetLevels levels = { recording, NS (10) * level + NS (5) };
    g_autofree char *text = sheet_levels_describe (levels, &editor_sheet (editor)->routes[0]);
    g_autoptr (Picture) picture = paint_scene (hand, levels);

    g_assert_cmpstr (text, ==, texts[level]);
    g_assert_true (pixel_is (picture, 265, 100, colours[level]));
    g_assert_cmpint (pixel_is (picture, 265, 99, colours[level]), ==, level == LEVEL_HIGH);
  }
}

static void
test_analog_net_reads_in_volts (void)
{
  g_autoptr (Sheet) sheet = draw (two_gates);
  g_autoptr (Recording) recording = recording_new ();
  Trace *trace = trace_new (TRACE_LINE, UNIT_VOLT, NULL);

  recording_add_signal (recording, "a", trace, NULL);
  trace_append_value (trace, 0, 0);
  trace_append_value (trace, NS (100), 5);

  g_autofree char *text = sheet_levels_describe ((SheetLevels){ recording, NS (50) }, &sheet->routes[0]);
  g_assert_cmpstr (text, ==, "2.5 V");
}

static void
test_resizing_moves_the_drawing_only_to_keep_it_whole (void)
{
  SheetViewport viewport = usual_view;
  Area drawing = { 0, 0, 20, 5 };

  sheet_viewport_resize (&viewport, 320, 400, drawing);
  g_assert_cmpfloat (sheet_viewport_area (&viewport).left, ==, -10);
  g_assert_cmpfloat (sheet_viewport_area (&viewport).top, ==, -10);
  sheet_viewport_resize (&viewport, 320, 110, drawing);
  g_assert_true (sheet_viewport_holds (&viewport, drawing));
  g_assert_cmpfloat (viewport.scale, ==, 10);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/sheet-paint/wire-is-one-sharp-line-in-both-palettes",
                   test_wire_is_one_sharp_line_in_both_palettes);
  g_test_add_func ("/sheet-paint/highlight-lights-only-its-item", test_highlight_lights_only_its_item);
  g_test_add_func ("/sheet-paint/very-long-wire-shows-when-zoomed-in", test_very_long_wire_shows_when_zoomed_in);
  g_test_add_func ("/sheet-paint/text-stays-text-and-in-its-room", test_text_stays_text_and_in_its_room);
  g_test_add_func ("/sheet-paint/fit-shows-everything-in-the-middle", test_fit_shows_everything_in_the_middle);
  g_test_add_func ("/sheet-paint/zoom-keeps-the-point-under-the-pointer",
                   test_zoom_keeps_the_point_under_the_pointer);
  g_test_add_func ("/sheet-paint/sheet-cannot-be-panned-out-of-sight", test_sheet_cannot_be_panned_out_of_sight);
  ADD_TEST ("sheet-paint", test_wire_follows_a_part_while_it_is_dragged);
  ADD_TEST ("sheet-paint", test_levels_are_those_at_the_time);
  ADD_TEST ("sheet-paint", test_analog_net_reads_in_volts);
  ADD_TEST ("sheet-paint", test_resizing_moves_the_drawing_only_to_keep_it_whole);
  return g_test_run ();
}
