#include "base/files.h"
#include "lab/retry.h"
#include "support/support.h"

static char *
write_sample (const char *name)
{
  g_autoptr (GBytes) bytes = files_shipped ("captures", name);

  return scratch_file ("track.sr", g_bytes_get_data (bytes, NULL), (gssize) g_bytes_get_size (bytes));
}

static void
test_a_capture_that_has_changed_is_not_merged (void)
{
  g_autofree char *path = write_sample ("damaged-track.sr");
  g_autoptr (CaptureCache) captures = capture_cache_new ();
  g_autoptr (ReadPlan) plan = read_plan_new (path, &(ReadOptions){ .captures = captures }, NULL, NULL);
  g_autoptr (GPtrArray) none = g_ptr_array_new ();
  g_autoptr (GError) error = NULL;

  g_free (write_sample ("good-track.sr"));
  g_assert_null (retry_sectors (plan, none, captures, 0, NULL, NULL, NULL, &error));
  assert_failed (error, ERROR_DAMAGED, "has changed");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("retry", test_a_capture_that_has_changed_is_not_merged);
  return g_test_run ();
}
