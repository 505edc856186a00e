/* Writing a lesson, its schematics and the files that they read into one folder. */
#include "base/files.h"
#include "base/i18n.h"
#include "base/json-file.h"
#include "lab/lesson/step.h"
#include "lab/sweep/sweep-store.h"
#include "parts/registry.h"
#include "schematic/document-file.h"
#include "schematic/sliders.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>

typedef struct {
  const Lesson *lesson;
  const char *folder;
  GHashTable *names; /* from the path of a file that has been copied to its name in the folder */
} Packer;

static bool
write_file (const Packer *self, const char *name, GBytes *bytes, GError **error)
{
  g_autofree char *path = g_build_filename (self->folder, name, NULL);

  return files_replace_bytes (path, bytes, error);
}

static bool
is_taken (const Packer *self, const char *name)
{
  g_autofree char *packed = g_build_filename (self->folder, name, NULL);
  g_autofree char *beside = g_build_filename (self->lesson->folder, name, NULL);

  return g_file_test (packed, G_FILE_TEST_EXISTS) || g_file_test (beside, G_FILE_TEST_EXISTS);
}

/* Gives its name in the folder. A file from beside the lesson keeps its own. */
static const char *
copy_file (const Packer *self, const char *text, GError **error)
{
  g_autofree char *path = g_canonicalize_filename (text, self->lesson->folder);
  g_autofree char *base = g_path_get_basename (path), *parent = g_path_get_dirname (path);

  if (g_hash_table_contains (self->names, path))
    return g_hash_table_lookup (self->names, path);

  char *name = g_strdup (base);
  for (int copy = 2; !g_str_equal (parent, self->lesson->folder) && is_taken (self, name); copy++) {
    g_free (name);
    name = g_strdup_printf ("%d-%s", copy, base);
  }
  g_hash_table_insert (self->names, g_strdup (path), name);

  g_autoptr (GFile) source = g_file_new_for_path (path),
                    target = g_file_new_build_filename (self->folder, name, NULL);
  return g_file_copy (source, target, G_FILE_COPY_TARGET_DEFAULT_PERMS, NULL, NULL, NULL, error) ? name : NULL;
}

static bool
is_plain_name (const char *text)
{
  return strchr (g_str_has_prefix (text, "./") ? text + 2 : text, '/') == NULL;
}

/* For a name that cannot be rewritten. */
static bool
copy_by_name (const Packer *self, const PartParam *param, const char *text, GError **error)
{
  if (!part_param_names_file (param, text))
    return true;
  if (!is_plain_name (text))
    return FAIL (error, ERROR_BAD_VALUE, _ ("Put “%s” beside the lesson, and give only its name."), text);
  return copy_file (self, text, error) != NULL;
}

static bool
pack_schematic (const Packer *self, const char *name, GBytes *bytes, GError **error)
{
  g_autoptr (Document) document = lesson_open_schematic (self->lesson, name, error);
  g_autoptr (GPtrArray) sliders = document != NULL ? sliders_list (document, NULL) : NULL;
  bool is_changed = self->lesson->original != NULL;

  if (document == NULL)
    return false;
  for (guint i = 0; i < sliders->len; i++) {
    const Knob *knob = sliders->pdata[i];
    for (char **value = knob->values; value != NULL && *value != NULL; value++)
      if (!copy_by_name (self, knob->param, *value, error))
        return FAIL_IN (error, "%s", name);
  }
  for (guint i = 0; i < document->parts->len; i++) {
    DocPart *part = document->parts->pdata[i];
    const PartType *type = part_type_find (part->type, NULL);
    for (size_t j = 0; type != NULL && j < type->n_params; j++) {
      const char *text = doc_part_param (part, type->params[j].name);
      if (text == NULL || !part_param_names_file (&type->params[j], text))
        continue;

      const char *copy = copy_file (self, text, error);
      if (copy == NULL)
        return FAIL_IN (error, "%s", name);
      if (is_plain_name (text))
        continue;

      g_autofree char *moved = g_strconcat ("./", copy, NULL);
      doc_part_set_param (part, type->params[j].name, moved);
      is_changed = true;
    }
  }

  g_autofree char *text = document_to_text (document);
  g_autoptr (GBytes) rewritten = g_bytes_new (text, strlen (text));
  return write_file (self, name, is_changed ? rewritten : bytes, error);
}

static bool
pack_settings (const Packer *self, const LessonStep *step, LineKind kind, const Document *document, GError **error)
{
  const LessonLine *line;

  for (guint i = 0; (line = step_line (step, kind, i)) != NULL; i++) {
    g_autofree char *value = NULL;
    g_autoptr (Knob) knob = step_parse_setting (line->text, document, &value, error);
    if (knob == NULL || !copy_by_name (self, knob->param, value, error))
      return lesson_fail_at (self->lesson, line, error);
  }
  return true;
}

/* Measurements and sweeps can set a parameter to a file beside the lesson too. */
static bool
pack_variations (const Packer *self, const LessonStep *step, const Document *document, GError **error)
{
  const LessonStep *owners[] = { self->lesson->head, step };
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (GDir) folder = g_dir_open (self->lesson->folder, 0, NULL);
  const LessonLine *line;

  for (size_t i = 0; i < G_N_ELEMENTS (owners); i++)
    for (guint j = 0; (line = step_line (owners[i], LINE_MEASURE, j)) != NULL; j++)
      g_string_append_printf (text, "%s\n", line->text);
  if (json_object_has_member (document->other, SWEEPS_KEY))
    json_file_append (text, json_object_get_member (document->other, SWEEPS_KEY));
  for (const char *name; folder != NULL && (name = g_dir_read_name (folder)) != NULL;)
    if (strchr (name, '.') != NULL && strstr (text->str, name) != NULL
        && !g_hash_table_contains (self->lesson->schematics, name) && copy_file (self, name, error) == NULL)
      return false;
  return true;
}

static bool
pack (const Packer *self, GError **error)
{
  const Lesson *lesson = self->lesson;
  g_autofree char *stem = lesson_stem (lesson);
  g_autofree char *file =
    g_strconcat (stem, g_str_has_suffix (stem, "." LESSON_SUFFIX) ? "" : "." LESSON_SUFFIX, NULL);
  GHashTableIter iter;
  void *name, *bytes;

  if (!write_file (self, file, lesson->bytes, error))
    return false;
  g_hash_table_iter_init (&iter, lesson->schematics);
  while (g_hash_table_iter_next (&iter, &name, &bytes))
    if (!pack_schematic (self, name, bytes, error))
      return false;
  for (guint i = 0; i < lesson->steps->len; i++) {
    const LessonStep *step = lesson->steps->pdata[i];
    g_autoptr (Document) document = step_document (step, error);
    if (document == NULL || !pack_settings (self, lesson->head, LINE_SET, document, error)
        || !pack_settings (self, step, LINE_SET, document, error)
        || !pack_settings (self, step, LINE_SOLUTION, document, error)
        || !pack_variations (self, step, document, error))
      return false;
  }
  return true;
}

static void
remove_folder (const char *path)
{
  g_autoptr (GDir) folder = g_dir_open (path, 0, NULL);

  for (const char *name; folder != NULL && (name = g_dir_read_name (folder)) != NULL;) {
    g_autofree char *file = g_build_filename (path, name, NULL);
    g_remove (file);
  }
  g_rmdir (path);
}

static bool
fail_to_write (const char *folder, GError **error)
{
  int cause = errno;
  g_autofree char *shown = g_filename_display_name (folder);

  if (cause == ENOTEMPTY || cause == EEXIST || cause == ENOTDIR)
    return FAIL (error, ERROR_UNWRITABLE,
                 _ ("“%s” is there already, and has been left as it is. Choose another name."), shown);
  return FAIL (error, ERROR_UNWRITABLE, _ ("Cannot write “%s”: %s. Choose another place."), shown,
               g_strerror (cause));
}

/* Written aside and renamed, which takes the place of nothing but an empty folder. */
bool
lesson_export (const Lesson *self, const char *folder, GError **error)
{
  g_autofree char *target = g_canonicalize_filename (folder, NULL), *aside = g_strconcat (target, ".XXXXXX", NULL);
  g_autoptr (GHashTable) names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);

  if (g_mkdtemp_full (aside, 0777) == NULL)
    return fail_to_write (folder, error);
  if (pack (&(Packer){ self, aside, names }, error)
      && (g_rename (aside, target) == 0 || fail_to_write (folder, error)))
    return true;
  remove_folder (aside);
  return false;
}
