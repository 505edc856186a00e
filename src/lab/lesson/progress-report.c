/* A student's progress as plain text for the teacher. */
#include "base/i18n.h"
#include "lab/lesson/progress.h"

static void
append_lines (GString *out, const char *heading, const char *text)
{
  g_auto (GStrv) lines = g_strsplit (text != NULL ? text : "", "\n", -1);

  for (char **line = lines; *line != NULL; line++)
    g_string_append_printf (out, "    %s %s\n", heading, *line);
}

static void
append_task (GString *out, const LessonStep *step, const TaskRecord *record)
{
  const char *state = !record->solved        ? _ ("not solved")
                      : record->saw_solution ? _ ("solved after seeing the solution")
                                             : C_ ("a task", "solved");
  g_autofree char *hints = g_strdup_printf (_ ("%d of %u"), record->n_hints, step->lines[LINE_HINT]->len);
  g_autofree char *wrong = record->n_wrong_answers > 0 ? g_strdup_printf ("%d", record->n_wrong_answers) : NULL;
  g_autofree char *answer = task_describe_answer (step, record->answer);

  g_string_append_printf (out, _ ("\n  Step %u, “%s”: %s\n"), step->index + 1, step->title.text, state);
  append_lines (out, _ ("Answer:"), answer);
  append_lines (out, _ ("Wrong answers:"), wrong);
  append_lines (out, _ ("Setting:"), record->settings);
  append_lines (out, _ ("Check:"), record->measured);
  append_lines (out, _ ("Hints used:"), hints);
}

static void
append_lesson (GString *out, const LessonProgress *progress)
{
  const Lesson *lesson = progress->lesson;

  g_string_append_printf (out, _ ("\n\n%s\nTasks solved: %u of %u\n"), lesson->title,
                          lesson_progress_count_solved (progress), lesson_count_tasks (lesson));
  for (guint i = 0; i < lesson->steps->len; i++)
    if (step_is_task (lesson->steps->pdata[i]))
      append_task (out, lesson->steps->pdata[i], &progress->records[i]);
}

char *
lesson_progress_report (const LessonProgress *self)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *date = g_date_time_format (now, "%F %R");
  g_auto (GStrv) names = lessons_list ();
  GString *out = g_string_new (NULL);

  g_string_printf (out, _ ("Platterscope lessons\nStudent: %s\nDate: %s\n"),
                   self->student != NULL ? self->student : "", date);
  if (!self->lesson->is_shipped)
    append_lesson (out, self);
  for (char **name = names; self->lesson->is_shipped && *name != NULL; name++) {
    g_autoptr (Lesson) lesson = lesson_open_shipped (*name, NULL);
    g_autoptr (LessonProgress) other = lesson != NULL ? lesson_progress_load (lesson) : NULL;
    if (g_str_equal (*name, self->lesson->name))
      append_lesson (out, self);
    else if (other != NULL && (other->step > 0 || lesson_progress_count_solved (other) > 0))
      append_lesson (out, other);
  }
  return g_string_free (out, FALSE);
}
