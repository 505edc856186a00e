#include "base/files.h"

#include "base/i18n.h"
#include "base/names.h"
#include "data/data-resources.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define RESOURCE_ROOT "/org/platterscope/Platterscope/"

static bool
fail_to_read (const char *path, int code, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);
  return FAIL (error, ERROR_UNREADABLE, _ ("Cannot read “%s”: %s. Check the file’s name and permissions."), name,
               g_strerror (code));
}

static bool
fail_to_write (const char *path, int code, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);
  return FAIL (error, ERROR_UNWRITABLE,
               _ ("Cannot write “%s”: %s. Choose a folder that you can write to and that has room."), name,
               g_strerror (code));
}

FILE *
files_open (const char *path, GError **error)
{
  g_autoptr (FILE) stream = g_fopen (path, "rbe");
  int first = stream != NULL ? getc (stream) : EOF;

  if (stream == NULL || ferror (stream)) {
    fail_to_read (path, errno, error);
    return NULL;
  }
  if (first == EOF) {
    g_autofree char *name = g_filename_display_name (path);
    g_set_error (error, PLATTER_ERROR, ERROR_EMPTY, _ ("“%s” is empty. Save or copy it again."), name);
    return NULL;
  }
  ungetc (first, stream);
  return g_steal_pointer (&stream);
}

FILE *
files_open_seekable (const char *path, GError **error)
{
  g_autoptr (FILE) stream = files_open (path, error);
  if (stream == NULL || lseek (fileno (stream), 0, SEEK_CUR) >= 0)
    return g_steal_pointer (&stream);

  g_autoptr (FILE) copy = tmpfile ();
  char block[1 << 16];
  for (size_t length; copy != NULL && !ferror (copy) && (length = fread (block, 1, sizeof block, stream)) > 0;)
    fwrite (block, 1, length, copy);
  if (ferror (stream))
    fail_to_read (path, errno, error);
  else if (copy == NULL || ferror (copy) || fseek (copy, 0, SEEK_SET) != 0)
    fail_to_write (P_tmpdir, errno, error);
  else
    return g_steal_pointer (&copy);
  return NULL;
}

guint64
files_size (FILE *stream)
{
  struct stat status;

  return fstat (fileno (stream), &status) == 0 ? (guint64) status.st_size : 0;
}

GBytes *
files_read (const char *path, size_t limit, GError **error)
{
  g_autoptr (FILE) stream = files_open (path, error);
  if (stream == NULL)
    return NULL;

  g_autoptr (GByteArray) content = g_byte_array_new ();
  guint8 block[1 << 16];
  size_t length;
  while (content->len <= limit && (length = fread (block, 1, sizeof block, stream)) > 0)
    g_byte_array_append (content, block, (guint) length);
  if (ferror (stream)) {
    fail_to_read (path, errno, error);
    return NULL;
  }
  if (content->len > limit) {
    g_autofree char *name = g_filename_display_name (path);
    g_set_error (error, PLATTER_ERROR, ERROR_LIMIT,
                 _ ("“%s” is over the limit of %zu MB for this kind of file. Check that it is the right file."),
                 name, limit >> 20);
    return NULL;
  }
  return g_byte_array_free_to_bytes (g_steal_pointer (&content));
}

/* Takes over the descriptor. */
static bool
write_stream (int descriptor, const char *path, FileWriter writer, const void *data, GError **error)
{
  g_autoptr (FILE) stream = descriptor >= 0 ? fdopen (descriptor, "wb") : NULL;

  if (stream == NULL)
    return fail_to_write (path, errno, error);
  if (!writer (stream, data, error))
    return false;
  /* Pipes and devices cannot be synchronised. */
  if (fflush (stream) != 0 || ferror (stream) || (fsync (descriptor) != 0 && errno != EINVAL))
    return fail_to_write (path, errno, error);
  return true;
}

/* A file that has been written beside its target. A pipe or a device has neither. */
typedef struct {
  char *aside, *target;
} Staged;

static bool
stage (const FileContent *file, Staged *staged, GError **error)
{
  const char *path = file->path;
  GStatBuf old;
  bool exists = g_stat (path, &old) == 0;

  /* Renaming over a pipe or a device would destroy it. */
  if (exists && !S_ISREG (old.st_mode))
    return write_stream (g_open (path, O_WRONLY | O_CLOEXEC, 0), path, file->writer, file->data, error);
  if (exists && g_access (path, W_OK) != 0)
    return fail_to_write (path, errno, error);

  char *resolved = realpath (path, NULL);
  staged->target = resolved != NULL ? resolved : g_strdup (path);
  g_autofree char *aside = g_strconcat (staged->target, ".XXXXXX", NULL);
  int descriptor = g_mkstemp_full (aside, O_WRONLY | O_CLOEXEC, exists ? (int) (old.st_mode & 0777) : 0666);
  if (descriptor < 0)
    return fail_to_write (path, errno, error);
  staged->aside = g_steal_pointer (&aside);
  /* The umask would take away what the old file allowed others. Some file systems have no modes to set. */
  if (exists)
    (void) fchmod (descriptor, old.st_mode & 0777);
  return write_stream (descriptor, path, file->writer, file->data, error);
}

bool
files_replace_all (const FileContent *files, size_t count, GError **error)
{
  g_autofree Staged *staged = g_new0 (Staged, count);
  bool ok = true;

  for (size_t i = 0; ok && i < count; i++)
    ok = stage (&files[i], &staged[i], error);
  for (size_t i = 0; i < count; i++) {
    if (ok && staged[i].aside != NULL && g_rename (staged[i].aside, staged[i].target) != 0)
      ok = fail_to_write (files[i].path, errno, error);
    if (!ok && staged[i].aside != NULL)
      g_unlink (staged[i].aside);
    g_free (staged[i].aside);
    g_free (staged[i].target);
  }
  return ok;
}

bool
files_replace (const char *path, FileWriter writer, const void *data, GError **error)
{
  return files_replace_all (&(FileContent){ path, writer, data }, 1, error);
}

static bool
write_text (FILE *stream, const void *text, G_GNUC_UNUSED GError **error)
{
  fputs (text, stream);
  return true;
}

bool
files_replace_text (const char *path, const char *text, GError **error)
{
  return files_replace (path, write_text, text, error);
}

bool
files_check_distinct (const char *output, const char *input, GError **error)
{
  GStatBuf first, second;

  if (g_stat (output, &first) != 0 || g_stat (input, &second) != 0 || first.st_dev != second.st_dev
      || first.st_ino != second.st_ino)
    return true;
  g_autofree char *name = g_filename_display_name (output);
  return FAIL (error, ERROR_USAGE, _ ("“%s” is an input, and writing would destroy it. Choose another name."),
               name);
}

char *
files_resolve (const char *path, const char *folder)
{
  if (g_path_is_absolute (path) || folder == NULL || g_str_equal (folder, "."))
    return g_strdup (path);
  return g_build_filename (folder, path, NULL);
}

/* ".." climbs real folders, so links have to be followed first. */
static char *
real_folder (const char *folder)
{
  char *resolved = realpath (folder, NULL);
  return resolved != NULL ? resolved : g_canonicalize_filename (folder, NULL);
}

char *
files_relative (const char *path, const char *folder)
{
  g_autofree char *parent = g_path_get_dirname (path);
  g_autofree char *name = g_path_get_basename (path);
  g_autofree char *to = real_folder (parent);
  g_autofree char *from = real_folder (folder);
  g_auto (GStrv) to_steps = g_strsplit (to + 1, G_DIR_SEPARATOR_S, -1);
  g_auto (GStrv) from_steps = g_strsplit (from + 1, G_DIR_SEPARATOR_S, -1);
  size_t shared = 0;

  while (to_steps[shared] != NULL && g_strcmp0 (to_steps[shared], from_steps[shared]) == 0)
    shared++;
  if (shared == 0)
    return g_build_filename (to, name, NULL);

  GString *relative = g_string_new (NULL);
  for (size_t i = shared; from_steps[i] != NULL; i++)
    g_string_append (relative, "../");
  for (size_t i = shared; to_steps[i] != NULL; i++)
    g_string_append_printf (relative, "%s/", to_steps[i]);
  return g_string_free (g_string_append (relative, name), FALSE);
}

static bool
write_bytes (FILE *stream, const void *data, G_GNUC_UNUSED GError **error)
{
  size_t size;
  const void *bytes = g_bytes_get_data ((GBytes *) data, &size);

  fwrite (bytes, 1, size, stream);
  return true;
}

bool
files_replace_bytes (const char *path, GBytes *bytes, GError **error)
{
  return files_replace (path, write_bytes, bytes, error);
}

GBytes *
files_shipped (const char *folder, const char *name)
{
  g_autofree char *path = g_strconcat (RESOURCE_ROOT, folder, "/", name, NULL);
  return g_resource_lookup_data (data_get_resource (), path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
}

GStrv
files_list_shipped (const char *folder, const char *suffix)
{
  g_autofree char *path = g_strconcat (RESOURCE_ROOT, folder, NULL);
  g_auto (GStrv) children =
    g_resource_enumerate_children (data_get_resource (), path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
  GPtrArray *names = g_ptr_array_new ();

  for (size_t i = 0; children != NULL && children[i] != NULL; i++)
    if (g_str_has_suffix (children[i], suffix))
      g_ptr_array_add (names, g_strndup (children[i], strlen (children[i]) - strlen (suffix)));
  g_ptr_array_sort (names, names_compare_items);
  g_ptr_array_add (names, NULL);
  return (GStrv) g_ptr_array_free (names, FALSE);
}

bool
files_check_writable (const char *path, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);
  g_autofree char *folder = g_path_get_dirname (path);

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
