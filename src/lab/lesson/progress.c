#include "lab/lesson/progress.h"

#include "base/files.h"
#include "base/i18n.h"
#include "lab/lesson/step.h"

#include <glib/gstdio.h>
#include <string.h>

enum { NEWEST_FORMAT = 1, LARGEST_FILE = 4 << 20, KEY_LENGTH = 16 };

static char *
key_of (const char *text)
{
  char *key = g_compute_checksum_for_string (G_CHECKSUM_SHA256, text, -1);

  key[KEY_LENGTH] = '\0';
  return key;
}

static const char *
title_of (const Lesson *lesson)
{
  return (lesson->original != NULL ? lesson->original : lesson)->title;
}

static char *
path_of (const Lesson *lesson)
{
  g_autofree char *key = key_of (title_of (lesson)), *name = g_strconcat (key, ".json", NULL);

  return g_build_filename (g_get_user_data_dir (), "platterscope", "progress", name, NULL);
}

static char *
task_key (const LessonStep *shown)
{
  static const LineKind kinds[] = { LINE_SET, LINE_CHECK, LINE_ANSWER, LINE_CHOICE, LINE_ALLOW };
  const LessonStep *step = step_original (shown);
  g_autoptr (GString) text = g_string_new (step->title.text);
  const LessonLine *line;

  for (size_t i = 0; i < G_N_ELEMENTS (kinds); i++)
    for (guint j = 0; (line = step_line (step, kinds[i], j)) != NULL; j++)
      g_string_append_printf (text, "\n%s", line->text);
  return key_of (text->str);
}

/* NULL with no error if there is no file. */
static JsonObject *
read_file (const char *path, GError **error)
{
  g_autoptr (GBytes) bytes = g_file_test (path, G_FILE_TEST_EXISTS) ? files_read (path, LARGEST_FILE, error) : NULL;
  g_autoptr (JsonObject) root = bytes != NULL ? json_file_parse (bytes, _ ("a record of progress"), error) : NULL;
  JsonObject *tasks = NULL;

  return root != NULL && json_file_check_format (root, NEWEST_FORMAT, error)
             && json_file_get_object (root, "tasks", &tasks, error)
           ? g_steal_pointer (&root)
           : NULL;
}

static void
record_clear (TaskRecord *record)
{
  g_free (record->answer);
  g_free (record->settings);
  g_free (record->measured);
  *record = (TaskRecord){ 0 };
}

static void
read_records (LessonProgress *self, JsonObject *root)
{
  JsonObject *tasks = NULL;

  json_file_get_object (root, "tasks", &tasks, NULL);
  for (guint i = 0; tasks != NULL && i < self->lesson->steps->len; i++) {
    g_autofree char *key = task_key (self->lesson->steps->pdata[i]);
    TaskRecord *record = &self->records[i];
    JsonObject *object = NULL;
    if (!json_file_get_object (tasks, key, &object, NULL) || object == NULL)
      continue;
    record_clear (record);
    json_file_get_bool (object, "solved", &record->solved, NULL);
    json_file_get_bool (object, "saw-solution", &record->saw_solution, NULL);
    json_file_get_int (object, "hints", 0, G_MAXUINT16, &record->n_hints, NULL);
    json_file_get_int (object, "wrong-answers", 0, G_MAXUINT16, &record->n_wrong_answers, NULL);
    json_file_get_text (object, "answer", &record->answer, NULL);
    json_file_get_text (object, "settings", &record->settings, NULL);
    json_file_get_text (object, "measured", &record->measured, NULL);
  }
}

static JsonObject *
record_to_json (const TaskRecord *record)
{
  JsonObject *object = json_object_new ();

  json_object_set_boolean_member (object, "solved", record->solved);
  json_object_set_boolean_member (object, "saw-solution", record->saw_solution);
  json_object_set_int_member (object, "hints", record->n_hints);
  json_object_set_int_member (object, "wrong-answers", record->n_wrong_answers);
  json_object_set_string_member (object, "answer", record->answer);
  json_object_set_string_member (object, "settings", record->settings);
  json_object_set_string_member (object, "measured", record->measured);
  return object;
}

LessonProgress *
lesson_progress_load (Lesson *lesson)
{
  LessonProgress *self = g_new (LessonProgress, 1);
  g_autofree char *path = path_of (lesson);
  g_autoptr (GError) error = NULL;
  g_autoptr (JsonObject) root = read_file (path, &error);

  *self = (LessonProgress){ lesson_ref (lesson), .records = g_new0 (TaskRecord, lesson->steps->len),
                            .fault = error != NULL ? g_strdup (error->message) : NULL };
  if (root != NULL) {
    json_file_get_int (root, "step", 0, (int) lesson->steps->len - 1, &self->step, NULL);
    json_file_get_text (root, "student", &self->student, NULL);
    read_records (self, root);
  }
  return self;
}

void
lesson_progress_free (LessonProgress *self)
{
  for (guint i = 0; i < self->lesson->steps->len; i++)
    record_clear (&self->records[i]);
  lesson_unref (self->lesson);
  g_free (self->records);
  g_free (self->student);
  g_free (self->fault);
  g_free (self);
}

static JsonObject *
open_for_writing (const char *path, GError **error)
{
  g_autoptr (GError) cause = NULL;
  g_autofree char *aside = g_strconcat (path, ".damaged", NULL), *folder = g_path_get_dirname (path);
  JsonObject *root = read_file (path, &cause), *tasks = NULL;

  if (g_error_matches (cause, PLATTER_ERROR, ERROR_NEWER_FORMAT)) {
    g_propagate_error (error, g_steal_pointer (&cause));
    return NULL;
  }
  if (cause != NULL)
    g_rename (path, aside);
  g_mkdir_with_parents (folder, 0700);
  root = root != NULL ? root : json_object_new ();
  json_object_set_int_member (root, "format", NEWEST_FORMAT);
  if (json_file_get_object (root, "tasks", &tasks, NULL) && tasks == NULL)
    json_object_set_object_member (root, "tasks", json_object_new ());
  return root;
}

static bool
store (LessonProgress *self, bool forgets, GError **error)
{
  g_autofree char *path = path_of (self->lesson);
  g_autoptr (JsonObject) root = open_for_writing (path, error);

  if (root == NULL)
    return false;

  JsonObject *tasks = json_object_get_object_member (root, "tasks");
  for (guint i = 0; i < self->lesson->steps->len; i++) {
    const LessonStep *step = self->lesson->steps->pdata[i];
    g_autofree char *key = task_key (step);
    if (forgets && json_object_has_member (tasks, key))
      json_object_remove_member (tasks, key);
    else if (!forgets && step_is_task (step) && ((int) i == self->step || !json_object_has_member (tasks, key)))
      json_object_set_object_member (tasks, key, record_to_json (&self->records[i]));
  }
  json_object_set_string_member (root, "title", title_of (self->lesson));
  json_object_set_int_member (root, "step", self->step);
  if (self->student != NULL || forgets)
    json_object_set_string_member (root, "student", self->student);

  g_autoptr (JsonNode) node = json_node_init_object (json_node_alloc (), root);
  g_autoptr (GString) text = g_string_new (NULL);
  json_file_append (text, node);
  if (!files_replace_text (path, g_string_append_c (text, '\n')->str, error))
    return false;
  read_records (self, root);
  return true;
}

bool
lesson_progress_save (LessonProgress *self, GError **error)
{
  return store (self, false, error);
}

bool
lesson_progress_reset (LessonProgress *self, GError **error)
{
  for (guint i = 0; i < self->lesson->steps->len; i++)
    record_clear (&self->records[i]);
  g_clear_pointer (&self->student, g_free);
  return store (self, true, error);
}

void
lesson_progress_note (LessonProgress *self, const Judgement *judgement, const Document *document,
                      const char *answer)
{
  TaskRecord *record = &self->records[self->step];

  if (record->solved || judgement->foul != NULL)
    return;

  g_autoptr (GPtrArray) knobs = task_knobs (self->lesson->steps->pdata[self->step], document, NULL);
  GString *settings = g_string_new (NULL), *measured = g_string_new (NULL);
  for (guint i = 0; knobs != NULL && i < knobs->len; i++) {
    const Knob *knob = knobs->pdata[i];
    g_autofree char *value = g_strdelimit (g_strdup (knob_value (knob, document)), "\n", ' ');
    g_string_append_printf (settings, "%s%s = %s", i > 0 ? "\n" : "", knob->name, value);
  }
  for (guint i = 0; i < judgement->checks->len; i++) {
    const CheckResult *check = judgement->checks->pdata[i];
    g_string_append_printf (measured, "%s%s: %s", i > 0 ? "\n" : "", check->name, check->detail);
  }

  TaskRecord old = *record;
  record->solved = judgement->solved;
  record->answer = g_strdup (answer);
  record->settings = g_string_free (settings, FALSE);
  record->measured = g_string_free (measured, FALSE);
  record_clear (&old);
}

Document *
lesson_progress_document (const LessonProgress *self, guint step, GError **error)
{
  Document *document = step_document (self->lesson->steps->pdata[step], error);
  const char *settings = self->records[step].settings;
  g_auto (GStrv) lines = g_strsplit (settings != NULL ? settings : "", "\n", -1);

  for (char **line = lines; document != NULL && *line != NULL; line++)
    step_apply_setting (*line, document, NULL);
  return document;
}

guint
lesson_progress_count_solved (const LessonProgress *self)
{
  guint count = 0;

  for (guint i = 0; i < self->lesson->steps->len; i++)
    count += self->records[i].solved;
  return count;
}
