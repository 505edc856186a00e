#include "lab/stored-draft.h"

#include "base/files.h"
#include "base/i18n.h"
#include "base/json-file.h"
#include "schematic/document-file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define DRAFT_SUFFIX ".draft"

enum { NEWEST_FORMAT = 1, LARGEST_FILE = 64 << 20 };

struct StoredDraft {
  char *path;
  int lock; /* a descriptor, or -1 before the first write */
};

char *
stored_draft_folder (void)
{
  return g_build_filename (g_get_user_state_dir (), "platterscope", "drafts", NULL);
}

/* Ownership. The lock has a file of its own, since each write replaces the draft's. */

static char *
lock_path (const char *path)
{
  return g_strconcat (path, ".lock", NULL);
}

static bool
take_lock (StoredDraft *self, GError **error)
{
  g_autofree char *path = lock_path (self->path), *folder = g_path_get_dirname (self->path);
  g_autofree char *name = g_filename_display_name (folder);
  int lock = g_mkdir_with_parents (folder, 0700) == 0 ? g_open (path, O_RDWR | O_CREAT | O_CLOEXEC, 0600) : -1;

  if (lock < 0)
    return FAIL (error, ERROR_UNWRITABLE, _ ("Cannot write in “%s”: %s. Check that folder’s permissions and room."),
                 name, g_strerror (errno));
  /* On a file system that has no locks, a draft is still better than none. */
  if (flock (lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close (lock);
    return FAIL (error, ERROR_USAGE, _ ("This draft is open in another window. Carry on with it there."));
  }
  self->lock = lock;
  return true;
}

static bool
has_owner (const char *draft_path)
{
  g_autofree char *path = lock_path (draft_path);
  int lock = g_open (path, O_RDONLY | O_CLOEXEC, 0);

  if (lock < 0)
    return false;

  bool owned = flock (lock, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  close (lock);
  return owned;
}

static StoredDraft *
draft_at (char *path)
{
  return g_memdup2 (&(StoredDraft){ path, -1 }, sizeof (StoredDraft));
}

StoredDraft *
stored_draft_new (void)
{
  g_autofree char *folder = stored_draft_folder (), *id = g_uuid_string_random ();

  return draft_at (g_strconcat (folder, G_DIR_SEPARATOR_S, id, DRAFT_SUFFIX, NULL));
}

StoredDraft *
stored_draft_claim (const char *path, GError **error)
{
  g_autoptr (StoredDraft) self = draft_at (g_strdup (path));

  if (!take_lock (self, error))
    return NULL;
  if (g_file_test (path, G_FILE_TEST_EXISTS))
    return g_steal_pointer (&self);
  stored_draft_discard (g_steal_pointer (&self));
  g_set_error (error, PLATTER_ERROR, ERROR_UNREADABLE,
               _ ("This draft has been saved or discarded in another window."));
  return NULL;
}

void
stored_draft_free (StoredDraft *self)
{
  if (self->lock >= 0)
    close (self->lock);
  g_free (self->path);
  g_free (self);
}

void
stored_draft_discard (StoredDraft *self)
{
  g_autofree char *lock = lock_path (self->path);

  g_unlink (self->path);
  g_unlink (lock);
  stored_draft_free (self);
}

/* Writing. */

static void
write_text (GString *out, const char *key, const char *text)
{
  if (text == NULL)
    return;
  g_string_append_printf (out, ",\n \"%s\": ", key);
  json_file_append_string (out, text);
}

/* As a URI, because a path need not be UTF-8. */
static void
write_path (GString *out, const char *key, const char *path)
{
  g_autofree char *absolute = path != NULL ? g_canonicalize_filename (path, NULL) : NULL;
  g_autofree char *uri = absolute != NULL ? g_filename_to_uri (absolute, NULL, NULL) : NULL;

  write_text (out, key, uri);
}

/* Someone may have emptied the folder since the last write. */
static bool
keep_lock (StoredDraft *self, GError **error)
{
  g_autofree char *path = lock_path (self->path);

  if (self->lock >= 0 && g_file_test (path, G_FILE_TEST_EXISTS))
    return true;
  if (self->lock >= 0)
    close (self->lock);
  self->lock = -1;
  return take_lock (self, error);
}

bool
stored_draft_write (StoredDraft *self, const Document *document, const DraftOrigin *origin, GError **error)
{
  g_autoptr (GString) out = g_string_new (NULL);
  g_autofree char *schematic = document_to_text (document);

  g_string_append_printf (out, "{\"format\": %d", NEWEST_FORMAT);
  write_text (out, "title", origin->title);
  write_path (out, "file", origin->file);
  write_text (out, "sha256", origin->checksum);
  write_path (out, "folder", document->folder);
  g_string_append_printf (out, ",\n \"schematic\":\n%s}\n", schematic);
  if (!g_utf8_validate (out->str, -1, NULL))
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("The schematic refers to a file whose name is not UTF-8. Rename that file."));
  return keep_lock (self, error) && files_replace_text (self->path, out->str, error);
}

/* Reading. */

static bool
get_path (JsonObject *root, const char *key, char **path, GError **error)
{
  g_autofree char *uri = NULL;

  if (!json_file_get_text (root, key, &uri, error))
    return false;
  *path = uri != NULL ? g_filename_from_uri (uri, NULL, NULL) : NULL;
  return uri == NULL || *path != NULL
         || FAIL (error, ERROR_BAD_VALUE, _ ("“%s” must start with file:///. Correct it."), key);
}

static JsonObject *
read_envelope (const char *path, DraftOrigin *origin, char **folder, GError **error)
{
  g_autoptr (GBytes) bytes = files_read (path, LARGEST_FILE, error);
  if (bytes == NULL)
    return NULL;

  g_autoptr (JsonObject) root = json_file_parse (bytes, _ ("a draft"), error);
  if (root != NULL && json_file_check_format (root, NEWEST_FORMAT, error)
      && json_file_get_text (root, "title", &origin->title, error) && get_path (root, "file", &origin->file, error)
      && json_file_get_text (root, "sha256", &origin->checksum, error) && get_path (root, "folder", folder, error)
      && json_file_require (root, "title", error) && json_file_require (root, "folder", error)
      && json_file_require (root, "schematic", error))
    return g_steal_pointer (&root);

  g_autofree char *name = g_filename_display_name (path);
  error_add_place (error, "%s", name);
  return NULL;
}

Document *
stored_draft_read (const char *path, DraftOrigin *origin, GError **error)
{
  g_autofree char *folder = NULL;
  g_autoptr (JsonObject) root = read_envelope (path, origin, &folder, error);
  if (root == NULL)
    return NULL;

  GString *text = g_string_new (NULL);
  json_file_append (text, json_object_get_member (root, "schematic"));

  g_autoptr (GBytes) bytes = g_string_free_to_bytes (text);
  return document_parse (bytes, origin->title, folder, error);
}

void
draft_origin_clear (DraftOrigin *self)
{
  g_clear_pointer (&self->title, g_free);
  g_clear_pointer (&self->file, g_free);
  g_clear_pointer (&self->checksum, g_free);
}

char *
stored_draft_checksum (const char *path)
{
  /* Reading a pipe would use it up. */
  g_autoptr (GBytes) bytes =
    g_file_test (path, G_FILE_TEST_IS_REGULAR) ? files_read (path, LARGEST_FILE, NULL) : NULL;

  return bytes != NULL ? g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, bytes) : NULL;
}

/* Listing. */

static void
entry_free (void *data)
{
  DraftEntry *entry = data;

  g_free (entry->path);
  draft_origin_clear (&entry->origin);
  g_free (entry);
}

static DraftEntry *
entry_new (const char *path, gint64 time)
{
  DraftEntry *entry = g_memdup2 (&(DraftEntry){ g_strdup (path), time }, sizeof (DraftEntry));
  g_autofree char *folder = NULL;
  JsonObject *root = read_envelope (path, &entry->origin, &folder, NULL);

  g_clear_pointer (&root, json_object_unref);
  if (entry->origin.title == NULL)
    entry->origin.title = g_filename_display_basename (path);
  return entry;
}

static int
compare_newest_first (const void *a, const void *b)
{
  gint64 first = (*(DraftEntry *const *) a)->time, second = (*(DraftEntry *const *) b)->time;

  return (first < second) - (first > second);
}

GPtrArray *
stored_draft_list_abandoned (void)
{
  g_autofree char *folder = stored_draft_folder ();
  g_autoptr (GDir) listing = g_dir_open (folder, 0, NULL);
  GPtrArray *entries = g_ptr_array_new_with_free_func (entry_free);
  const char *name;

  while (listing != NULL && (name = g_dir_read_name (listing)) != NULL) {
    g_autofree char *path = g_build_filename (folder, name, NULL);
    GStatBuf status;
    if (g_str_has_suffix (name, DRAFT_SUFFIX) && !has_owner (path) && g_stat (path, &status) == 0)
      g_ptr_array_add (entries, entry_new (path, status.st_mtime));
  }
  g_ptr_array_sort (entries, compare_newest_first);
  return entries;
}
