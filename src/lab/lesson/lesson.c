/* Finding a lesson and its schematics. */
#include "lab/lesson/lesson.h"

#include "base/files.h"
#include "base/i18n.h"
#include "base/names.h"
#include "lab/examples.h"
#include "schematic/document-file.h"

#include <string.h>

enum { LARGEST_FILE = 16 << 20 };

void
lesson_add_place (const Lesson *self, const LessonLine *line, GError **error)
{
  error_add_place (error, _ ("%s: line %d"), self->name, line->number);
}

const LessonLine *
step_line (const LessonStep *self, LineKind kind, guint index)
{
  return index < self->lines[kind]->len ? self->lines[kind]->pdata[index] : NULL;
}

const char *
step_text (const LessonStep *self, LineKind kind)
{
  return self->lines[kind]->len > 0 ? step_line (self, kind, 0)->text : NULL;
}

bool
step_is_task (const LessonStep *self)
{
  return self->lines[LINE_CHECK]->len + self->lines[LINE_ANSWER]->len + self->lines[LINE_CHOICE]->len > 0;
}

const LessonStep *
step_original (const LessonStep *self)
{
  return self->lesson->original != NULL ? self->lesson->original->steps->pdata[self->index] : self;
}

guint
lesson_count_tasks (const Lesson *self)
{
  guint count = 0;

  for (guint i = 0; i < self->steps->len; i++)
    count += step_is_task (self->steps->pdata[i]);
  return count;
}

GStrv
lesson_split (const char *text, const char *separator, int most)
{
  GStrv pieces = g_strsplit (text, separator, most);

  for (char **piece = pieces; *piece != NULL; piece++)
    g_strstrip (*piece);
  return pieces;
}

char *
lesson_stem (const Lesson *self)
{
  char *stem = g_path_get_basename (self->name), *dot = strrchr (stem, '.');

  if (dot != NULL && dot != stem)
    *dot = '\0';
  return stem;
}

static GBytes *
read_beside (const Lesson *self, const char *file, GError **error)
{
  g_autofree char *path =
    self->is_shipped ? g_build_filename ("lessons", self->name, NULL) : g_build_filename (self->folder, file, NULL);
  GBytes *bytes = self->is_shipped ? files_shipped (path, file) : files_read (path, LARGEST_FILE, error);

  if (bytes == NULL && self->is_shipped)
    g_set_error (error, PLATTER_ERROR, ERROR_UNREADABLE, _ ("“%s” is not among the lesson’s files."), file);
  return bytes;
}

static bool
read_schematics (Lesson *self, GError **error)
{
  for (guint i = 0; i < self->steps->len; i++) {
    const LessonLine *line = ((const LessonStep *) self->steps->pdata[i])->schematic;
    if (g_hash_table_contains (self->schematics, line->text))
      continue;

    GBytes *bytes = read_beside (self, line->text, error);
    if (bytes == NULL)
      return lesson_fail_at (self, line, error);
    g_hash_table_insert (self->schematics, line->text, bytes);
  }
  return true;
}

Document *
lesson_open_schematic (const Lesson *self, const char *name, GError **error)
{
  Document *document = document_parse (g_hash_table_lookup (self->schematics, name), name, self->folder, error);

  if (document != NULL && self->original != NULL)
    examples_translate (document);
  return document;
}

GStrv
lessons_list (void)
{
  return files_list_shipped ("lessons", "/");
}

/* Parts read layouts and captures only from files. These are in the user's data folder and not the cache, because
 * a schematic that a student saves refers to them. */
static bool
unpack_other_files (const Lesson *self, const char *shipped, GError **error)
{
  g_auto (GStrv) files = files_list_shipped (shipped, "");

  for (char **file = files; *file != NULL; file++) {
    if (g_str_has_suffix (*file, "." LESSON_SUFFIX) || g_str_has_suffix (*file, ".platter"))
      continue;

    g_autofree char *path = g_build_filename (self->folder, *file, NULL);
    g_autoptr (GBytes) bytes = files_shipped (shipped, *file), present = files_read (path, LARGEST_FILE, NULL);
    g_mkdir_with_parents (self->folder, 0700);
    if ((present == NULL || !g_bytes_equal (present, bytes)) && !files_replace_bytes (path, bytes, error))
      return false;
  }
  return true;
}

static Lesson *
parse_translated (GBytes *bytes, const char *name, GError **error)
{
  g_autoptr (Lesson) english = lesson_parse (bytes, name, error);
  g_autoptr (GBytes) translated = english != NULL ? lesson_translate (english) : NULL;

  if (english == NULL || g_bytes_equal (translated, bytes))
    return g_steal_pointer (&english);

  Lesson *self = lesson_parse (translated, name, error);
  if (self != NULL)
    self->original = g_steal_pointer (&english);
  return self;
}

Lesson *
lesson_open_shipped (const char *name, GError **error)
{
  g_auto (GStrv) names = lessons_list ();
  g_autofree char *shipped = g_strconcat ("lessons/", name, NULL);
  g_autofree char *file = g_strconcat (name, "." LESSON_SUFFIX, NULL);
  g_autoptr (GBytes) bytes = files_shipped (shipped, file);

  if (bytes == NULL) {
    g_autofree char *hint = names_suggest (name, (const char *const *) names, g_strv_length (names));
    g_autofree char *shown = names_excerpt (name);
    g_set_error (error, PLATTER_ERROR, ERROR_UNKNOWN_NAME, _ ("There is no lesson “%s”. %s"), shown, hint);
    return NULL;
  }

  g_autoptr (Lesson) self = parse_translated (bytes, name, error);
  if (self == NULL)
    return NULL;
  self->is_shipped = true;
  self->folder = g_build_filename (g_get_user_data_dir (), "platterscope", "lesson-files", name, NULL);
  return read_schematics (self, error) && unpack_other_files (self, shipped, error) ? g_steal_pointer (&self)
                                                                                    : NULL;
}

/* Some editors add “.txt” to whatever they save. */
static bool
has_suffix (const char *name)
{
  g_autofree char *lower = g_ascii_strdown (name, -1);

  return g_str_has_suffix (lower, "." LESSON_SUFFIX) || g_str_has_suffix (lower, "." LESSON_SUFFIX ".txt");
}

static GPtrArray *
list_in_folder (const char *path)
{
  GPtrArray *found = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GDir) folder = g_dir_open (path, 0, NULL);

  for (const char *name; folder != NULL && (name = g_dir_read_name (folder)) != NULL;)
    if (*name != '.' && has_suffix (name))
      g_ptr_array_add (found, g_build_filename (path, name, NULL));
  return found;
}

bool
lesson_suits (const char *path)
{
  g_autoptr (GPtrArray) inside = list_in_folder (path);

  return inside->len > 0 || has_suffix (path);
}

Lesson *
lesson_load (const char *path, GError **error)
{
  g_autoptr (GPtrArray) inside = list_in_folder (path);

  if (g_file_test (path, G_FILE_TEST_IS_DIR) && inside->len != 1) {
    g_autofree char *shown = g_filename_display_name (path);
    g_set_error (error, PLATTER_ERROR, ERROR_WRONG_KIND,
                 _ ("The folder “%s” has %u files that end in “.lesson”. Choose the lesson’s own file."), shown,
                 inside->len);
    return NULL;
  }

  const char *file = inside->len > 0 ? inside->pdata[0] : path;
  g_autoptr (GBytes) bytes = files_read (file, LARGEST_FILE, error);
  g_autoptr (Lesson) self = bytes != NULL ? lesson_parse (bytes, file, error) : NULL;
  if (self == NULL)
    return NULL;

  self->path = g_canonicalize_filename (file, NULL);
  self->folder = g_path_get_dirname (self->path);
  return read_schematics (self, error) ? g_steal_pointer (&self) : NULL;
}
