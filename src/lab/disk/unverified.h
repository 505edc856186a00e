/* Keeping bytes that no check vouches for, in files whose names say so. */
#pragma once

#include "base/error.h"
#include "coding/sector.h"

#define UNVERIFIED_EXTENSION "unverified.bin"
#define UNVERIFIED_SUFFIX "." UNVERIFIED_EXTENSION

/* Whether any of its data was read. */
bool unverified_has_bytes (const Sector *sector);

/* Of its file, such as "C20-H1-S11-3fa2c1d0". The digits come from the bytes, so that readings that differ do not
 * replace each other. */
char *unverified_stem (const Sector *sector);

bool unverified_write (const char *path, const Sector *sector, GError **error);

/* Refuses a folder that cannot be made or written to, so that a long run is not wasted. */
bool unverified_check_folder (const char *folder, GError **error);

/* Writes it into the folder, which is made if need be, and adds the path to the set `paths`. */
bool unverified_save (const char *folder, const Sector *sector, GHashTable *paths, GError **error);

/* The same for each of a capture's Sectors whose address has no data in its image. */
bool unverified_save_all (const char *folder, const GPtrArray *sectors, GHashTable *paths, GError **error);
