#include "support/support.h"

#include "base/i18n.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

static char *scratch_root;

static void
remove_tree (const char *path)
{
  g_autoptr (GDir) folder = g_file_test (path, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open (path, 0, NULL);

  for (const char *name; folder != NULL && (name = g_dir_read_name (folder)) != NULL;) {
    g_autofree char *child = g_build_filename (path, name, NULL);
    remove_tree (child);
  }
  remove (path);
}

static void
remove_scratch (void)
{
  remove_tree (scratch_root);
}

/* GLib's own isolation leaks, which would hide our leaks. */
void
test_init (int *argc, char ***argv)
{
  scratch_root = g_dir_make_tmp ("platterscope-test-XXXXXX", NULL);
  atexit (remove_scratch);
  g_setenv ("XDG_CACHE_HOME", scratch_root, TRUE);
  g_setenv ("XDG_DATA_HOME", scratch_root, TRUE);
  g_setenv ("XDG_STATE_HOME", scratch_root, TRUE);
  i18n_init ();
  /* For po/test-translations.py, which runs some tests in each language. */
  if (g_getenv ("PLATTERSCOPE_CATALOGUES") != NULL)
    bindtextdomain (GETTEXT_PACKAGE, g_getenv ("PLATTERSCOPE_CATALOGUES"));
  g_test_init (argc, argv, NULL);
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
  char *path = g_build_filename (scratch_root, g_test_get_path (), name, NULL);
  g_autofree char *folder = g_path_get_dirname (path);

  g_assert_cmpint (g_mkdir_with_parents (folder, 0700), ==, 0);
  return path;
}

char *
scratch_file (const char *name, const char *content, gssize length)
{
  char *path = scratch_path (name);

  /* GLib 2.74 does not truncate here. */
  remove (path);
  g_assert_true (g_file_set_contents_full (path, content, length, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  return path;
}

void
set_disk_full (bool is_full)
{
  struct rlimit size;

  signal (SIGXFSZ, SIG_IGN);
  g_assert_cmpint (getrlimit (RLIMIT_FSIZE, &size), ==, 0);
  size.rlim_cur = is_full ? 16 : size.rlim_max;
  g_assert_cmpint (setrlimit (RLIMIT_FSIZE, &size), ==, 0);
}

GBytes *
json_bytes (const char *single_quoted)
{
  return g_bytes_new_take (g_strdelimit (g_strdup (single_quoted), "'", '"'), strlen (single_quoted));
}
