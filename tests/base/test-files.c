#include "base/files.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <unistd.h>

static void
assert_holds (const char *path, const char *expected)
{
  g_autofree char *content = NULL;

  g_assert_true (g_file_get_contents (path, &content, NULL, NULL));
  g_assert_cmpstr (content, ==, expected);
}

static void
test_unreadable_files_are_named (void)
{
  g_autofree char *missing = scratch_path ("missing");
  g_autofree char *empty = scratch_file ("empty", "", 0);
  g_autofree char *large = scratch_file ("large", "0123456789", -1);
  g_autofree char *folder = g_path_get_dirname (empty);
  g_autoptr (GError) error = NULL;

  g_assert_null (files_read (missing, 100, &error));
  assert_failed (error, ERROR_UNREADABLE, "missing");
  g_assert_null (files_read (folder, 100, &error));
  assert_failed (error, ERROR_UNREADABLE, "directory");
  g_assert_null (files_read (empty, 100, &error));
  assert_failed (error, ERROR_EMPTY, "is empty");
  g_assert_null (files_read (large, 9, &error));
  assert_failed (error, ERROR_LIMIT, "limit");
}

static bool
write_half (FILE *stream, G_GNUC_UNUSED const void *data, GError **error)
{
  fputs ("half", stream);
  return FAIL (error, ERROR_LIMIT, "gave up");
}

static void
test_failed_write_leaves_the_old_file_and_no_litter (void)
{
  g_autofree char *path = scratch_file ("kept", "old", -1);
  g_autofree char *parent = g_path_get_dirname (path);
  g_autoptr (GError) error = NULL;

  g_assert_false (files_replace (path, write_half, NULL, &error));
  assert_failed (error, ERROR_LIMIT, "gave up");
  assert_holds (path, "old");
  g_autoptr (GDir) folder = g_dir_open (parent, 0, NULL);
  g_assert_cmpstr (g_dir_read_name (folder), ==, "kept");
  g_assert_null (g_dir_read_name (folder));
}

static void
test_full_disk_is_reported (void)
{
  g_autoptr (GError) error = NULL;

  g_assert_false (files_replace_text ("/dev/full", "text", &error));
  assert_failed (error, ERROR_UNWRITABLE, "No space");
}

static void
test_writing_through_a_link_keeps_the_link (void)
{
  g_autofree char *target = scratch_file ("target", "old", -1);
  g_autofree char *link = scratch_path ("link");
  g_autoptr (GError) error = NULL;

  g_assert_cmpint (symlink (target, link), ==, 0);
  g_assert_true (files_replace_text (link, "new", NULL));
  assert_holds (target, "new");
  g_assert_false (files_check_distinct (link, target, &error));
  assert_failed (error, ERROR_USAGE, "is an input");
}

static void
test_relative_paths_climb_real_folders (void)
{
  g_autofree char *file = scratch_file ("captures/a.sr", "x", -1);
  g_autofree char *deep = scratch_path ("boards/old/x");
  g_autofree char *folder = g_path_get_dirname (deep);
  g_autofree char *link = scratch_path ("shortcut");

  g_assert_cmpint (symlink (folder, link), ==, 0);
  g_autofree char *relative = files_relative (file, link);
  g_assert_cmpstr (relative, ==, "../../captures/a.sr");
}

static void
test_a_shared_file_stays_shared (void)
{
  g_autofree char *path = scratch_file ("shared", "old", -1);
  mode_t mask = umask (022);
  GStatBuf status;

  g_assert_cmpint (g_chmod (path, 0660), ==, 0);
  g_assert_true (files_replace_text (path, "new", NULL));
  umask (mask);
  g_assert_cmpint (g_stat (path, &status), ==, 0);
  g_assert_cmphex (status.st_mode & 0777, ==, 0660);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("files", test_unreadable_files_are_named);
  ADD_TEST ("files", test_failed_write_leaves_the_old_file_and_no_litter);
  ADD_TEST ("files", test_full_disk_is_reported);
  ADD_TEST ("files", test_writing_through_a_link_keeps_the_link);
  ADD_TEST ("files", test_relative_paths_climb_real_folders);
  ADD_TEST ("files", test_a_shared_file_stays_shared);
  return g_test_run ();
}
