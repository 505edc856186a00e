#include "paint/disk-map.h"
#include "support/support.h"

enum { WIDTH = 500, HEIGHT = 300 };

static void
add_sample (Disk *disk, const char *name)
{
  g_autofree char *path = g_test_build_filename (G_TEST_DIST, "..", "data", "captures", name, NULL);

  g_assert_true (disk_add (disk, path, NULL, NULL, NULL));
}

static void
cancel_after_one (guint n_done, G_GNUC_UNUSED guint n_all, const void *cancellable)
{
  if (n_done == 1)
    g_cancellable_cancel ((GCancellable *) cancellable);
}

static void
test_a_cancelled_job_keeps_what_it_has_and_goes_on (void)
{
  g_autoptr (Disk) disk = disk_new ();
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();

  add_sample (disk, "damaged-track.sr");
  add_sample (disk, "good-track.sr");
  add_sample (disk, "damaged-track.sr");
  g_assert_false (disk_read (
    disk, &(DiskOptions){ .n_threads = 1, .report = cancel_after_one, .data = cancellable }, cancellable, NULL));

  g_autoptr (DiskSummary) half = disk_summarise (disk);
  g_assert_cmpuint (half->sources->len, ==, 2);
  g_assert_cmpuint (half->n_waiting, ==, 1);
  g_assert_cmpuint (half->n_needed, ==, 1);
  g_assert_true (disk_read (disk, &(DiskOptions){ 0 }, NULL, NULL));

  g_autoptr (DiskSummary) whole = disk_summarise (disk);
  g_assert_true (disk_summary_is_complete (whole));
  g_assert_cmpuint (whole->n_slots[SLOT_GOOD], ==, 17);
  g_assert_cmpint (disk_summary_track (whole, 0)->source, ==, 1);
}

static bool
is_nearly (guint32 pixel, Colour colour)
{
  return fabs ((pixel >> 16 & 255) / 255.0 - colour.red) + fabs ((pixel >> 8 & 255) / 255.0 - colour.green)
           + fabs ((pixel & 255) / 255.0 - colour.blue)
         < 0.1;
}

/* Many cylinders share each ring. */
static void
test_one_bad_sector_of_a_hard_disk_shows_and_can_be_picked (void)
{
  g_autoptr (GArray) tracks = g_array_new (FALSE, FALSE, sizeof (DiskTrack));
  DiskSummary summary = { .tracks = tracks, .last = { 1023, 1 } };
  guint8 good[17] = { 0 }, flawed[17] = { [4] = SLOT_UNREAD };
  const int culprit = 2 * 700 + 1;
  const DiskMap map = { &summary, -1, WIDTH, HEIGHT };
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
  cairo_t *cr = cairo_create (image);
  int n_marked = 0;

  for (int i = 0; i < 2048; i++)
    g_array_append_vals (
      tracks,
      &(DiskTrack){ { i / 2, i % 2, 1, 17 }, i == culprit ? flawed : good, i == culprit ? SLOT_UNREAD : SLOT_GOOD },
      1);
  disk_map_paint (cr, &map, palette_get (false));
  cairo_surface_flush (image);

  const guint32 *pixels = (const guint32 *) (void *) cairo_image_surface_get_data (image);
  for (int y = 0; y < HEIGHT; y++)
    for (int x = 0; x < WIDTH; x++)
      if (is_nearly (pixels[y * WIDTH + x], palette_get (false)->bad)) {
        g_assert_cmpint (disk_map_track_at (&map, x + 0.5, y + 0.5), ==, culprit);
        /* The fifth of 17 sectors is at three o'clock, on the right-hand platter. */
        g_assert_cmpint (x, >, 3 * WIDTH / 4);
        n_marked++;
      }
  g_assert_cmpint (n_marked, >, 0);
  g_assert_cmpint (disk_map_track_at (&map, 1, 1), ==, -1);
  cairo_destroy (cr);
  cairo_surface_destroy (image);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("disk", test_a_cancelled_job_keeps_what_it_has_and_goes_on);
  ADD_TEST ("disk", test_one_bad_sector_of_a_hard_disk_shows_and_can_be_picked);
  return g_test_run ();
}
