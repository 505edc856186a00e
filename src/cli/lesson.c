#include "lab/lesson/lesson.h"
#include "cli/command.h"
#include "cli/table.h"
#include "lab/lesson/play.h"

#include <string.h>

static const char *const outcome_names[] = {
  [PLAY_GOOD] = "good", [PLAY_UNTIED] = "untied", [PLAY_WRONG] = "wrong"
};

static JsonObject *
describe (JsonObject *object, const Lesson *lesson)
{
  set_text (object, "name", lesson->name);
  set_text (object, "title", lesson->title);
  json_object_set_int_member (object, "steps", lesson->steps->len);
  json_object_set_int_member (object, "tasks", lesson_count_tasks (lesson));
  return object;
}

static bool
list_lessons (bool json, GError **error)
{
  g_auto (GStrv) names = lessons_list ();
  g_autoptr (GPtrArray) lessons = g_ptr_array_new_with_free_func ((GDestroyNotify) lesson_unref);

  for (char **name = names; *name != NULL; name++) {
    Lesson *lesson = lesson_open_shipped (*name, error);
    if (lesson == NULL)
      return false;
    g_ptr_array_add (lessons, lesson);
  }
  if (json) {
    JsonObject *root = json_object_new ();
    JsonArray *list = add_array (root, "lessons");
    for (guint i = 0; i < lessons->len; i++)
      describe (append_object (list), lessons->pdata[i]);
    print_json (root);
    return true;
  }

  Table *table = table_new (_ ("Name"), _ ("Steps"), _ ("Tasks"), _ ("Title"), NULL);
  print_line (stdout, _ ("“platterscope-cli lesson NAME --export FOLDER” saves one, to change it."));
  for (guint i = 0; i < lessons->len; i++) {
    const Lesson *lesson = lessons->pdata[i];
    table_add (table, "%s", lesson->name);
    table_add (table, "%u", lesson->steps->len);
    table_add (table, "%u", lesson_count_tasks (lesson));
    table_add (table, "%s", lesson->title);
  }
  table_print (table);
  return true;
}

static ExitStatus
play_lesson (const Lesson *lesson, bool json, GError **error)
{
  const char *const labels[] = { _ ("good"), _ ("not tied"), _ ("WRONG") };
  g_autoptr (GPtrArray) notes = lesson_play (lesson, error);
  guint counts[G_N_ELEMENTS (labels)] = { 0 };

  if (notes == NULL)
    return EXIT_UNUSABLE;

  g_autoptr (JsonObject) root = describe (json_object_new (), lesson);
  JsonArray *list = add_array (root, "notes");
  for (guint i = 0; i < notes->len; i++) {
    const PlayNote *note = notes->pdata[i];
    JsonObject *entry = append_object (list);
    counts[note->outcome]++;
    json_object_set_int_member (entry, "line", note->line);
    set_text (entry, "outcome", outcome_names[note->outcome]);
    set_text (entry, "text", note->text);
    if (!json)
      print_line (stdout, _ ("line %d: %s: %s"), note->line, labels[note->outcome], note->text);
  }
  json_object_set_boolean_member (root, "ok", counts[PLAY_WRONG] == 0);
  if (json)
    print_json (g_steal_pointer (&root));
  else
    print_line (stdout, _ ("%s: %u good, %u not tied, %u wrong"), lesson->title, counts[PLAY_GOOD],
                counts[PLAY_UNTIED], counts[PLAY_WRONG]);
  return counts[PLAY_WRONG] == 0 ? EXIT_DONE : EXIT_FELL_SHORT;
}

static bool
export_lesson (const Lesson *lesson, char *folder, bool json, GError **error)
{
  if (!lesson_verify (lesson, NULL, error) || !lesson_export (lesson, folder, error))
    return false;
  if (json) {
    JsonObject *root = describe (json_object_new (), lesson);
    set_text (root, "folder", folder);
    print_json (root);
  } else {
    g_autofree char *shown = g_filename_display_name (folder);
    print_line (stdout, _ ("Wrote “%s”."), shown);
  }
  return true;
}

static ExitStatus
lesson_main (const Command *command, GStrv *arguments, GError **error)
{
  g_autofree char *folder = NULL;
  const GOptionEntry options[] = {
    TEXT_OPTION ("export", folder, N_ ("Write the lesson and its files into a new folder"), N_ ("FOLDER")), { NULL }
  };
  Call call;

  if (!command_parse (command, options, arguments, &call, error))
    return EXIT_UNUSABLE;
  if (call.operand == NULL && folder != NULL) {
    g_set_error (error, PLATTER_ERROR, ERROR_USAGE, _ ("Name the lesson to export."));
    return EXIT_UNUSABLE;
  }
  if (call.operand == NULL)
    return list_lessons (call.json, error) ? EXIT_DONE : EXIT_UNUSABLE;

  bool is_path = strpbrk (call.operand, "./") != NULL || lesson_suits (call.operand);
  g_autoptr (Lesson) lesson =
    is_path ? lesson_load (call.operand, error) : lesson_open_shipped (call.operand, error);
  if (lesson == NULL)
    return EXIT_UNUSABLE;
  if (folder == NULL)
    return play_lesson (lesson, call.json, error);
  return export_lesson (lesson, folder, call.json, error) ? EXIT_DONE : EXIT_UNUSABLE;
}

const Command lesson_command = { "lesson", "[LESSON]", N_ ("List the lessons, or check one by playing it"),
                                 lesson_main };
