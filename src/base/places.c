#include "base/places.h"

#include <glib.h>
#include <string.h>

/* `folder` is where the program is expected, below the root that `relative` starts from. */
static char *
find_from (const char *folder, const char *relative)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *root = program != NULL ? g_path_get_dirname (program) : NULL;

  if (root == NULL || !g_str_has_suffix (root, folder))
    return NULL;
  root[strlen (root) - strlen (folder)] = '\0';
  return g_strconcat (root, "/", relative, NULL);
}

char *
places_in_build (const char *relative)
{
  char *path = find_from ("/src/app", relative);

  return path != NULL ? path : find_from ("/src/cli", relative);
}

char *
places_in_prefix (const char *relative)
{
  return find_from ("/bin", relative);
}
