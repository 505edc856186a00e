#include "paint/sector-text.h"
#include "paint/track-map.h"
#include "support/support.h"

enum { SIDE = 200 };

#define REVOLUTION MS (16)

/* Sectors a millisecond apart. */
static Survey *
survey_with (int count, SectorStatus status)
{
  g_autoptr (Recording) recording = recording_new ();
  Survey *survey = survey_new (recording);

  for (int i = 0; i < count; i++)
    recording_add_sector (
      recording,
      &(Sector){
        { .number = i % 16 }, .time = MS (i), .end_time = MS (i) + US (900), .status = status, .header_ok = true });
  g_autoptr (GPtrArray) sectors = recording_sectors (recording);
  survey_update (survey, sectors);
  return survey;
}

static void
test_time_runs_clockwise_from_the_top_and_inwards (void)
{
  g_autoptr (Survey) survey = survey_with (32, SECTOR_GOOD);
  TrackMap map = { survey, REVOLUTION, 2 * REVOLUTION, TIME_NEVER, -1, SIDE, SIDE };

  g_assert_cmpint (track_map_time_at (&map, 190, 100), ==, MS (4));
  g_assert_cmpint (track_map_time_at (&map, 100, 190), ==, MS (8));
  g_assert_cmpint (track_map_time_at (&map, 155, 100), ==, MS (20));
  g_assert_cmpint (track_map_time_at (&map, 100, 100), ==, TIME_NEVER);
  g_assert_cmpint (track_map_time_at (&map, 0, 0), ==, TIME_NEVER);
}

static void
test_a_long_run_shows_the_turns_around_the_chosen_sector (void)
{
  g_autoptr (Survey) survey = survey_with (4000, SECTOR_GOOD);
  TrackMap map = { survey, REVOLUTION, MS (4000), TIME_NEVER, 3001, SIDE, SIDE };
  double x, y;

  g_assert_false (track_map_point_of (&map, MS (1), &x, &y));
  g_assert_true (track_map_point_of (&map, MS (3001) + US (450), &x, &y));
  g_assert_cmpint (survey_find (survey, track_map_time_at (&map, x, y)), ==, 3001);
}

static char *
checksum_without_colour (const Survey *survey)
{
  Palette palette = *palette_get (false);
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, SIDE, SIDE);
  cairo_t *cr = cairo_create (image);

  palette.good = palette.warning = palette.bad = palette.dim_text;
  track_map_paint (cr, &(TrackMap){ survey, REVOLUTION, REVOLUTION, TIME_NEVER, -1, SIDE, SIDE }, &palette);
  g_assert_cmpint (cairo_status (cr), ==, CAIRO_STATUS_SUCCESS);
  cairo_destroy (cr);
  cairo_surface_flush (image);

  char *checksum = g_compute_checksum_for_data (G_CHECKSUM_SHA256, cairo_image_surface_get_data (image),
                                                (gsize) cairo_image_surface_get_stride (image) * SIDE);
  cairo_surface_destroy (image);
  return checksum;
}

static void
test_statuses_differ_without_colour (void)
{
  static const SectorStatus statuses[] = { SECTOR_GOOD, SECTOR_CORRECTED, SECTOR_BAD, SECTOR_CUT };
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (Survey) empty = survey_with (0, SECTOR_GOOD);

  g_hash_table_add (seen, checksum_without_colour (empty));
  for (size_t i = 0; i < G_N_ELEMENTS (statuses); i++) {
    g_autoptr (Survey) survey = survey_with (1, statuses[i]);
    g_assert_true (g_hash_table_add (seen, checksum_without_colour (survey)));
  }
}

static void
test_a_dump_has_one_place_for_each_byte (void)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static ("A\n\xc2\xb5<", 5);
  g_autofree char *pairs = sector_text_hex (bytes, 4), *text = sector_text_ascii (bytes, 4);

  g_assert_cmpstr (pairs, ==, "41 0A C2 B5\n3C");
  g_assert_cmpstr (text, ==, "A...\n<");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("track-map", test_time_runs_clockwise_from_the_top_and_inwards);
  ADD_TEST ("track-map", test_a_long_run_shows_the_turns_around_the_chosen_sector);
  ADD_TEST ("track-map", test_statuses_differ_without_colour);
  ADD_TEST ("track-map", test_a_dump_has_one_place_for_each_byte);
  return g_test_run ();
}
