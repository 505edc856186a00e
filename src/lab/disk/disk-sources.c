/* Finds the captures and tracks in what the user named. */
#include "lab/disk/disk-private.h"

#include "base/files.h"
#include "lab/disk/unverified.h"

#include <sys/stat.h>

typedef struct {
  Disk *disk;
  const TrackPlace *only; /* may be NULL */
  GCancellable *cancellable;
  guint n_found; /* counting those that it had already */
} Search;

bool
disk_has_several (const char *path)
{
  return g_file_test (path, G_FILE_TEST_IS_DIR) || flux_has_several_tracks (path);
}

static bool
is_named_like_a_capture (const char *path)
{
  return g_regex_match_simple ("\\.(sr|dsl|vcd|csv|wav|raw|scp|tr)$", path, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

/* A track that has been captured again under the same name counts as another file. */
static char *
identify (const char *path)
{
  struct stat status = { 0 };

  if (stat (path, &status) != 0)
    return g_strdup (path);
  return g_strdup_printf ("%ju %ju %jd %jd %ld", (uintmax_t) status.st_dev, (uintmax_t) status.st_ino,
                          (intmax_t) status.st_size, (intmax_t) status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
}

static void
add_source (Search *search, DiskSource source, bool is_new)
{
  if (search->only != NULL && source.has_place && track_place_compare (source.place, *search->only) != 0)
    return;
  search->n_found++;
  if (!is_new)
    return;
  source.path = disk_keep_text (search->disk, source.path);
  source.name = disk_keep_text (search->disk, source.name);
  source.track = disk_keep_text (search->disk, source.track);
  g_array_append_val (search->disk->sources, source);
  search->disk->revision++;
}

/* With its folder's name, since the tracks of two tries are named alike. */
static char *
name_file (const char *path, bool with_folder)
{
  g_autofree char *whole = g_canonicalize_filename (path, NULL), *folder = g_path_get_dirname (whole);
  g_autofree char *outer = g_filename_display_basename (folder), *inner = g_filename_display_basename (whole);

  return with_folder ? g_build_filename (outer, inner, NULL) : g_steal_pointer (&inner);
}

static void
add_file (Search *search, const char *path, bool is_in_folder)
{
  Disk *disk = search->disk;
  FluxTable *table = flux_table_open (path, search->cancellable, NULL);
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&disk->lock);

  if (table != NULL)
    g_ptr_array_add (disk->tables, table);
  if (g_cancellable_is_cancelled (search->cancellable))
    return;

  bool is_new = g_hash_table_add (disk->files, identify (path));
  DiskSource source = { path, .is_doubtful = is_in_folder && !is_named_like_a_capture (path) };
  source.has_place = source.is_floppy = table == NULL && track_place_from_name (path, &source.place);

  g_autofree char *name = name_file (path, is_in_folder || source.has_place);
  source.name = name;
  if (table == NULL) {
    add_source (search, source, is_new);
    return;
  }
  for (guint i = 0; i < table->warnings->len && is_new; i++)
    g_ptr_array_add (disk->warnings, g_strdup_printf ("%s: %s", name, (const char *) table->warnings->pdata[i]));
  for (guint i = 0; i < table->places->len; i++) {
    TrackPlace place = g_array_index (table->places, TrackPlace, i);
    g_autofree char *track = track_place_format (place), *title = g_strdup_printf (_ ("%s, track %s"), name, track);
    add_source (search, (DiskSource){ path, title, track, true, table->format == CAPTURE_SCP, place }, is_new);
  }
}

static int
compare_names (const void *a, const void *b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

static bool
add_folder (Search *search, const char *folder, const char *shown, GError **error)
{
  g_autoptr (GDir) listing = g_dir_open (folder, 0, NULL);
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);
  g_autofree char *status_suffix = image_status_path ("");

  if (listing == NULL)
    return FAIL (error, ERROR_UNREADABLE, _ ("The folder “%s” cannot be opened. Check its permissions."), shown);
  for (const char *name; (name = g_dir_read_name (listing)) != NULL;)
    if (name[0] != '.' && !g_str_has_suffix (name, status_suffix) && !g_str_has_suffix (name, UNVERIFIED_SUFFIX))
      g_ptr_array_add (paths, g_build_filename (folder, name, NULL));
  g_ptr_array_sort (paths, compare_names);
  for (guint i = 0; i < paths->len && !g_cancellable_is_cancelled (search->cancellable); i++)
    /* A link that leads nowhere is a capture that has gone, and must be named. */
    if (g_file_test (paths->pdata[i], G_FILE_TEST_IS_REGULAR) || !g_file_test (paths->pdata[i], G_FILE_TEST_EXISTS))
      add_file (search, paths->pdata[i], true);
  return true;
}

bool
disk_add (Disk *self, const char *path, const char *track, GCancellable *cancellable, GError **error)
{
  g_autofree char *shown = g_filename_display_name (path);
  TrackPlace only;
  Search search = { self, track != NULL ? &only : NULL, cancellable };

  if (track != NULL && !track_place_parse (track, &only, error))
    return false;
  if (!g_file_test (path, G_FILE_TEST_EXISTS)) {
    g_autoptr (FILE) stream = files_open (path, error);
    if (stream == NULL)
      return false;
  }
  if (!g_file_test (path, G_FILE_TEST_IS_DIR))
    add_file (&search, path, false);
  else if (!add_folder (&search, path, shown, error))
    return false;
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return false;
  if (search.n_found == 0 && track != NULL)
    return FAIL (error, ERROR_UNKNOWN_NAME, _ ("“%s” has no track %d.%d. Choose another."), shown, only.cylinder,
                 only.head);
  return search.n_found > 0
         || FAIL (error, ERROR_EMPTY, _ ("The folder “%s” has no files. Choose the one that holds the tracks."),
                  shown);
}
