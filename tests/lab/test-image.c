#include "lab/image.h"
#include "support/support.h"

enum { SIZE = 512 };

static void
add (GPtrArray *sectors, int head, int number, SectorStatus status, char filler)
{
  Sector sector = { .address = { 3, head, number },
                    .size = SIZE,
                    .status = status,
                    .header_ok = true,
                    .data_ok = status <= SECTOR_CORRECTED,
                    .payload = g_bytes_new_take (g_strnfill (SIZE, filler), SIZE) };

  g_ptr_array_add (sectors, g_memdup2 (&sector, sizeof sector));
}

static void
test_only_verified_payloads_go_in_and_in_order (void)
{
  g_autoptr (Layout) layout = layout_open ("st21m", NULL, NULL);
  g_autoptr (GPtrArray) sectors = g_ptr_array_new_with_free_func ((GDestroyNotify) sector_free);
  g_autofree char *path = scratch_path ("disk.img"), *table_path = image_status_path (path);
  g_autofree char *image = NULL, *table = NULL;
  ImageCount count;
  size_t length;

  add (sectors, 1, 0, SECTOR_GOOD, 'h');
  add (sectors, 0, 2, SECTOR_BAD, 'x');
  add (sectors, 0, 1, SECTOR_BAD, 'x');
  add (sectors, 0, 1, SECTOR_CORRECTED, 'b');
  add (sectors, 0, 0, SECTOR_GOOD, 'a');
  add (sectors, 0, 254, SECTOR_GOOD, 'x');
  add (sectors, 0, 4, SECTOR_GOOD, 'x');
  add (sectors, 0, 4, SECTOR_GOOD, 'y');
  add (sectors, 0, 5, SECTOR_GOOD, 'x');
  ((Sector *) sectors->pdata[sectors->len - 1])->header_ok = false;
  g_assert_true (image_write (path, sectors, layout, &count, NULL));
  g_assert_true (g_file_get_contents (path, &image, &length, NULL)
                 && g_file_get_contents (table_path, &table, NULL, NULL));

  g_assert_cmpuint (length, ==, 2 * 17 * SIZE);
  g_assert_cmpuint (count.n_sectors - count.n_filled, ==, 3);
  g_assert_cmpuint (strspn (image, "a"), ==, SIZE);
  g_assert_cmpuint (strspn (image + SIZE, "b"), ==, SIZE);
  g_assert_cmpuint (strspn (image + 17 * SIZE, "h"), ==, SIZE);
  g_assert_null (strpbrk (image, "xy"));
  g_assert_true (g_str_has_prefix (image + 2 * SIZE, "*** NOT DATA: C3 H0 S2 bad ***\n"));
  assert_contains (table, "\n512,512,3,0,1,corrected,");
  assert_contains (table, "\n1024,512,3,0,2,bad,,0,,\n1536,512,3,0,3,missing,,0,,\n2048,512,3,0,4,conflict,,0,,"
                          "\n2560,512,3,0,5,missing,");
}

static void
test_no_sector_leaves_an_old_image_whole (void)
{
  g_autoptr (Layout) layout = layout_open ("wd", NULL, NULL);
  g_autoptr (GPtrArray) sectors = g_ptr_array_new ();
  g_autofree char *path = scratch_file ("disk.img", "old", -1), *kept = NULL;
  g_autoptr (GError) error = NULL;

  g_assert_false (image_write (path, sectors, layout, &(ImageCount){ 0 }, &error));
  assert_failed (error, ERROR_EMPTY, "no image");
  g_assert_true (g_file_get_contents (path, &kept, NULL, NULL));
  g_assert_cmpstr (kept, ==, "old");
  g_assert_false (image_check_path (path, path, NULL));
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("image", test_only_verified_payloads_go_in_and_in_order);
  ADD_TEST ("image", test_no_sector_leaves_an_old_image_whole);
  return g_test_run ();
}
