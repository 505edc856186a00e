#include "capture/export.h"

#include "base/files.h"
#include "base/i18n.h"
#include "capture/vcd-writer.h"

#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

typedef struct {
  const char *extension;
  FileWriter write; /* takes an Export */
} Format;

static const Format formats[] = {
  { ".vcd", vcd_write },
};

static const Format *
find_format (const char *path)
{
  const char *extension = strrchr (path, '.');

  for (size_t i = 0; extension != NULL && i < G_N_ELEMENTS (formats); i++)
    if (g_ascii_strcasecmp (extension, formats[i].extension) == 0)
      return &formats[i];
  return NULL;
}

bool
export_check_path (const char *path, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);
  g_autofree char *folder = g_path_get_dirname (path);

  if (find_format (path) == NULL)
    return FAIL (error, ERROR_USAGE, _ ("Cannot tell from its name what format “%s” should have. End it in .vcd."),
                 name);
  if (!g_file_test (folder, G_FILE_TEST_IS_DIR))
    return FAIL (error, ERROR_UNWRITABLE,
                 _ ("Cannot write “%s”: its folder does not exist. Create it, or choose another."), name);
  if (g_file_test (path, G_FILE_TEST_IS_DIR))
    return FAIL (error, ERROR_UNWRITABLE, _ ("Cannot write “%s”: it is a folder. Choose another name."), name);
  if (g_access (g_file_test (path, G_FILE_TEST_EXISTS) ? path : folder, W_OK) != 0)
    return FAIL (error, ERROR_UNWRITABLE, _ ("Cannot write “%s”: it is read-only there. Choose another place."),
                 name);
  return true;
}

bool
export_write (const char *path, const ExportSignal *signals, size_t n_signals, SimTime duration, GError **error)
{
  Export content = { signals, n_signals, duration };
  return export_check_path (path, error) && files_replace (path, find_format (path)->write, &content, error);
}
