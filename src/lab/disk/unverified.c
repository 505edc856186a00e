#include "lab/disk/unverified.h"

#include "base/files.h"
#include "base/i18n.h"
#include "lab/image.h"

#include <errno.h>

bool
unverified_has_bytes (const Sector *sector)
{
  return sector->payload != NULL && g_bytes_get_size (sector->payload) > 0;
}

char *
unverified_stem (const Sector *sector)
{
  g_autofree char *hash = g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, sector->payload);
  SectorAddress address = sector->address;

  return sector->header_ok
           ? g_strdup_printf ("C%d-H%d-S%d-%.8s", address.cylinder, address.head, address.number, hash)
           : g_strdup_printf ("bad-header-%.8s", hash);
}

bool
unverified_write (const char *path, const Sector *sector, GError **error)
{
  return files_replace_bytes (path, sector->payload, error);
}

bool
unverified_check_folder (const char *folder, GError **error)
{
  g_autofree char *plain = g_canonicalize_filename (folder, NULL), *name = g_filename_display_name (folder);
  g_autofree char *inside = g_build_filename (plain, "sector" UNVERIFIED_SUFFIX, NULL);

  if (!g_file_test (plain, G_FILE_TEST_EXISTS))
    return files_check_writable (plain, error);
  return g_file_test (plain, G_FILE_TEST_IS_DIR)
           ? files_check_writable (inside, error)
           : FAIL (error, ERROR_UNWRITABLE, _ ("“%s” is a file. Name a folder for the unverified bytes."), name);
}

bool
unverified_save (const char *folder, const Sector *sector, GHashTable *paths, GError **error)
{
  g_autofree char *stem = unverified_stem (sector), *name = g_strconcat (stem, UNVERIFIED_SUFFIX, NULL);
  g_autofree char *shown = g_filename_display_name (folder);
  g_autofree char *path = g_build_filename (folder, name, NULL);

  if (g_mkdir_with_parents (folder, 0777) != 0)
    return FAIL (error, ERROR_UNWRITABLE, _ ("The folder “%s” cannot be made: %s. Choose another."), shown,
                 g_strerror (errno));
  if (!g_hash_table_contains (paths, path) && !unverified_write (path, sector, error))
    return false;
  g_hash_table_add (paths, g_steal_pointer (&path));
  return true;
}

bool
unverified_save_all (const char *folder, const GPtrArray *sectors, GHashTable *paths, GError **error)
{
  for (guint i = 0; i < sectors->len; i++) {
    const Sector *sector = sectors->pdata[i];
    if (sector->header_ok && unverified_has_bytes (sector) && !image_has_data (sectors, sector->address)
        && !unverified_save (folder, sector, paths, error))
      return false;
  }
  return true;
}
