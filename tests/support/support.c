#include "support/support.h"

#include "base/i18n.h"

void
test_init (int *argc, char ***argv)
{
  i18n_init ();
  g_test_init (argc, argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
}

char *
shared_file (const char *relative)
{
  g_autofree char *path = g_test_build_filename (G_TEST_DIST, "..", "..", "shared", relative, NULL);

  if (g_file_test (path, G_FILE_TEST_EXISTS))
    return g_steal_pointer (&path);
  g_test_skip ("../shared is absent");
  return NULL;
}

char *
scratch_path (const char *name)
{
  char *path = g_build_filename (g_get_user_runtime_dir (), name, NULL);
  g_autofree char *folder = g_path_get_dirname (path);

  g_assert_cmpint (g_mkdir_with_parents (folder, 0700), ==, 0);
  return path;
}

char *
scratch_file (const char *name, const char *content, gssize length)
{
  char *path = scratch_path (name);

  g_assert_true (g_file_set_contents_full (path, content, length, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  return path;
}

GBytes *
json_bytes (const char *single_quoted)
{
  return g_bytes_new_take (g_strdelimit (g_strdup (single_quoted), "'", '"'), strlen (single_quoted));
}
