#include "base/files.h"
#include "lab/lesson/play.h"
#include "lab/lesson/progress.h"
#include "lab/lesson/prose.h"
#include "lab/lesson/step.h"
#include "lab/lesson/task.h"
#include "support/drawing.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <string.h>

/* A line for each note that is not good. */
static char *
faults_of (const Lesson *lesson)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GPtrArray) notes = lesson_play (lesson, &error);
  GString *faults = g_string_new (NULL);

  g_assert_no_error (error);
  for (guint i = 0; i < notes->len; i++) {
    const PlayNote *note = notes->pdata[i];
    if (note->outcome != PLAY_GOOD)
      g_string_append_printf (faults, "%d: %s\n", note->line, note->text);
  }
  return g_string_free (faults, FALSE);
}

/* Playing judges a choice by its comparison, and cannot see that its number says the same. */
static void
assert_choices_say_what_they_compare (const LessonStep *step)
{
  const LessonLine *line;

  for (guint i = 0; (line = step_line (step, LINE_CHOICE, i)) != NULL; i++) {
    g_autofree char *label = task_label (line), *ending = g_strconcat (" = ", label, NULL);
    if (prose_after_label (line->text) != NULL && strpbrk (label, "0123456789") != NULL)
      g_assert_true (g_str_has_suffix (line->text, ending));
  }
}

static void
test_shipped_lesson (const void *name)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (Lesson) shipped = lesson_open_shipped (name, &error);
  g_autofree char *folder = scratch_path ("exported");

  g_assert_no_error (error);
  g_assert_nonnull (shipped->summary);
  g_assert_cmpuint (lesson_count_tasks (shipped), >=, 2);
  for (guint i = 0; i < shipped->steps->len; i++) {
    const LessonStep *step = shipped->steps->pdata[i];
    g_assert_cmpuint (step->lines[LINE_TEXT]->len, >, 0);
    g_assert_true (!step_is_task (step) || step->lines[LINE_HINT]->len > 0);
    assert_choices_say_what_they_compare (step);
  }

  /* The exported copy is the one that is played, so that both are shown to work. */
  lesson_export (shipped, folder, &error);
  g_assert_no_error (error);
  g_autoptr (Lesson) lesson = lesson_load (folder, &error);
  g_assert_no_error (error);
  g_autofree char *faults = faults_of (lesson);
  g_assert_cmpstr (faults, ==, "");

  for (guint i = 0; i < lesson->steps->len; i++) {
    const LessonStep *step = lesson->steps->pdata[i];
    if (i > 0 && step->lines[LINE_SCHEMATIC]->len == 0)
      continue;
    g_autoptr (Document) document = step_document (step, NULL);
    g_autoptr (Sheet) sheet = drawing_of (document);
    assert_finds_nothing (drawing_find_lies, sheet);
    assert_finds_nothing (drawing_find_overlaps, sheet);
  }
}

/* This too is run in each language. */
static void
test_progress_goes_by_the_english (void)
{
  g_autoptr (Lesson) shipped = lesson_open_shipped ("3-sync-and-marks", NULL);
  g_autofree char *path = g_test_build_filename (G_TEST_DIST, "..", "data", "lessons", "3-sync-and-marks", NULL);
  g_autoptr (Lesson) english = lesson_load (path, NULL);
  const LessonStep *step = shipped->steps->pdata[6];
  g_autoptr (LessonProgress) progress = lesson_progress_load (shipped);
  g_autoptr (Document) document = step_document (step, NULL);
  g_autoptr (Run) run = run_new (document, &(RunOptions){ .scope = RECORD_ALL }, NULL, NULL);
  g_autofree char *answer = task_choice (step, 2), *shown = task_label (step_line (step, LINE_CHOICE, 2));

  run_execute (run, NULL);
  StepRun step_run = step_run_of (step, document, run);
  g_autoptr (Judgement) judgement = task_judge (&step_run, answer, NULL);
  progress->step = (int) step->index;
  lesson_progress_note (progress, judgement, document, answer);
  g_assert_true (lesson_progress_save (progress, NULL));

  g_autoptr (LessonProgress) in_english = lesson_progress_load (english), again = lesson_progress_load (shipped);
  g_autofree char *report = lesson_progress_report (again);
  g_assert_cmpstr (english->title, ==, "Sync fields and the missing clock");
  g_assert_true (in_english->records[step->index].solved);
  g_assert_cmpstr (in_english->records[step->index].answer, ==, "The third");
  g_assert_true (again->records[step->index].solved);
  assert_contains (report, shown);
}

static void
test_every_file_is_shipped (void)
{
  g_autofree char *root = g_test_build_filename (G_TEST_DIST, "..", "data", "lessons", NULL);
  g_autoptr (GDir) lessons = g_dir_open (root, 0, NULL);

  for (const char *name; (name = g_dir_read_name (lessons)) != NULL;) {
    g_autofree char *path = g_build_filename (root, name, NULL),
                    *shipped = g_build_filename ("lessons", name, NULL);
    g_autoptr (GDir) files = g_dir_open (path, 0, NULL);
    for (const char *file; (file = g_dir_read_name (files)) != NULL;) {
      g_autoptr (GBytes) bytes = files_shipped (shipped, file);
      if (bytes == NULL)
        g_error ("data.gresource.xml lacks %s/%s", shipped, file);
    }
  }
}

/* Lessons about a 10 MHz clock that is divided by two. A step's own lines start at line 6. */

#define HEAD "@lesson 1\n@title T\n@schematic s.platter\n@measure period = shortest-interval of=half\n# Step\n"
#define TASK "@check Slow | shortest-interval of=half at-least=400ns\n@solution CLK.frequency = 5MHz\n"

static void
write_json (const char *name, const char *single_quoted)
{
  g_autoptr (GBytes) bytes = json_bytes (single_quoted);

  g_free (scratch_file (name, g_bytes_get_data (bytes, NULL), (gssize) g_bytes_get_size (bytes)));
}

static Lesson *
load (const char *text, gssize length, GError **error)
{
  g_autofree char *path = scratch_file ("t.lesson", text, length);

  write_json ("s.platter",
              "{'format': 1, 'duration': '2us', 'parts': [{'id': 'CLK', 'type': 'clock'},"
              "{'id': 'F1', 'type': 'dff'}], 'nets': [{'name': 'clock', 'pins': ['CLK.OUT', 'F1.CLK']},"
              "{'name': 'half', 'pins': ['F1./Q', 'F1.D']}]}");
  g_autoptr (Lesson) lesson = lesson_load (path, error);
  return lesson != NULL && lesson_verify (lesson, NULL, error) ? g_steal_pointer (&lesson) : NULL;
}

static void
test_a_bad_file_names_its_line (void)
{
  static const char *const cases[][2] = {
    { "Hello", "line 1: A lesson starts" },
    { "\n@lesson 2\n@novelty", "line 2: This lesson is in format 2" },
    { "@lesson 1\n@title T\n", "line 1: A lesson needs" },
    { "@lesson 1\n@title T\n# Step\n", "line 3: This step has no schematic" },
    { HEAD "@schematic none.platter", "line 6: " },
    { HEAD "5 \xb5s", "line 6: The text is not UTF-8" },
    { HEAD "@rws half", "Did you mean “rows”" },
    { HEAD "@rows", "line 6: Nothing follows" },
    { HEAD "@rows clock, haf", "line 6: There is no net or probe “haf”" },
    { HEAD "@time 1us to 2us\n@time 0 to 1us", "line 7: “@time” is in line 6" },
    { HEAD "@time 2us to 1us", "line 6: Give the earlier" },
    { HEAD "@cursors 3us", "line 6: That is after" },
    { HEAD "@part F2", "line 6: " },
    { HEAD "@net haf", "line 6: " },
    { HEAD "@panel plot", "line 6: " },
    { HEAD "@sweep none", "line 6: " },
    { HEAD "@sliders CLK.frequncy", "line 6: " },
    { HEAD "@set CLK.frequency = 5 V", "line 6: " },
    { HEAD "@measure", "line 6: " },
    { HEAD "@measure n = edge-count of=haf", "line 6: " },
    { HEAD "@measure n = edge-count of=half form=1us", "line 6: " },
    { HEAD "One\ntwo {3 ns|perod}", "line 7: No “@measure” is called “perod”" },
    { HEAD "One\ntwo {3 ns}", "line 7: Write a tied" },
    { HEAD "{3|period +}", "line 6: The formula" },
    { HEAD "@fact period", "line 6: Write a comparison" },
    { HEAD "@hint Look", "line 6: “@hint” is for a task" },
    { HEAD "@check A | edge-count of=half equals=1", "line 6: A task with a check" },
    { HEAD TASK "@check B | edge-count of=haf equals=1", "line 8: " },
    { HEAD TASK "@allow F2.delay", "line 8: " },
    { HEAD "@measure n = edge-count of=half CLK.frequency=1MHz\n@answer n", "line 7: " },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    g_assert_null (load (cases[i][0], -1, &error));
    assert_contains (error->message, "t.lesson: line ");
    assert_contains (error->message, cases[i][1]);
  }
}

static void
test_any_editor_will_do (void)
{
  const char *text = "\xef\xbb\xbf// Mine\r\n@Lesson 1\r\n@title: Tïtle \r\n@schematic s.platter\r\r## Step\r\n"
                     "A *term*, <b>, 2 * 3 *\r\n\\{and} {5 µs|definition}.\r\n- Next";
  size_t length;
  g_autofree char *wide = g_convert (text, -1, "UTF-16BE", "UTF-8", NULL, &length, NULL);

  for (int i = 0; i < 2; i++) {
    g_autoptr (Lesson) lesson = i == 0 ? load (text, -1, NULL) : load (wide, (gssize) length, NULL);
    const LessonStep *step = lesson->steps->pdata[0];
    g_autofree char *plain = prose_plain (step_text (step, LINE_TEXT));
    g_assert_cmpstr (lesson->title, ==, "Tïtle");
    g_assert_cmpstr (plain, ==, "A term, <b>, 2 * 3 * {and} 5 µs.");
    g_assert_cmpint (step_line (step, LINE_TEXT, 1)->number, ==, 9);
  }
}

static void
test_playing_finds_what_is_untrue (void)
{
  static const char *const cases[][2] = {
    { HEAD "{200 ns|period} {0.2 µs|period} {5 MHz|1 / period} {10 MHz|CLK.frequency} {190 ns|about period} "
           "{twice|period * CLK.frequency = 2} {50%|( period - 100ns ) / period}; a 1 and 0s in U1, as in lesson 3",
      "" },
    { HEAD "@measure slow = shortest-interval of=half CLK.frequency=5MHz\n{400 ns|slow}\n@fact slow > period", "" },
    { HEAD TASK "{200 ns|period}\n@explain {400 ns|period}", "" },
    { HEAD "{201 ns|period}", "6: “201 ns”: the run gives 200 ns\n" },
    { HEAD "{170 ns|about period}", "6: “170 ns”" },
    { HEAD "{200 mV|period}", "6: " },
    { HEAD "@measure t = edge-time of=half from=1.99us\n{0 s|t}", "7: “0 s”: the run gives nothing" },
    { HEAD "It takes\nsome 200 ns.", "7: “200” is not tied" },
    { HEAD "It takes 1 ms.", "6: “1” is not tied" },
    { HEAD "@fact period > 1us", "6: " },
    { HEAD TASK "@set CLK.frequency = 4MHz", "5: The checks pass with nothing changed" },
    { HEAD TASK "@solution CLK.frequency = 6MHz", "5: The solution fails" },
    { HEAD TASK "@allow F1.delay", "5: The solution fails" },
    { HEAD "@choice A | period > 0\n@choice B | period < 1us", "6: One choice should be right, not 2" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    g_autoptr (Lesson) lesson = load (cases[i][0], -1, &error);
    g_assert_no_error (error);
    g_autofree char *faults = faults_of (lesson);
    if (*cases[i][1] == '\0' || !g_str_has_prefix (faults, cases[i][1]))
      g_assert_cmpstr (faults, ==, cases[i][1]);
  }
}

static Judgement *
attempt (const char *text, const char *setting, const char *answer)
{
  g_autoptr (Lesson) lesson = load (text, -1, NULL);
  g_autoptr (Document) document = step_document (lesson->steps->pdata[0], NULL);

  if (g_strcmp0 (setting, "a new part") == 0)
    document_add_part (document, "X", "clock");
  else if (setting != NULL)
    g_assert_true (document_assign (document, setting, NULL));

  g_autoptr (Run) run = run_new (document, &(RunOptions){ .scope = RECORD_ALL }, NULL, NULL);
  run_execute (run, NULL);
  StepRun step_run = step_run_of (lesson->steps->pdata[0], document, run);
  return task_judge (&step_run, answer, NULL);
}

static void
test_only_what_is_allowed_may_change (void)
{
  static const char *const cases[][2] = {
    { "CLK.frequency=4MHz", NULL },
    { "CLK.frequency=1MHz", "must be at least 2 MHz" },
    { "F1.delay=150ns", "without changing F1.delay" },
    { "a new part", "as it was given" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Judgement) judgement = attempt (HEAD TASK "@allow CLK.frequency from 2MHz", cases[i][0], NULL);
    g_assert_cmpint (judgement->solved, ==, cases[i][1] == NULL);
    if (cases[i][1] != NULL)
      assert_contains (judgement->foul, cases[i][1]);
  }

  g_autoptr (Judgement) respelled = attempt (HEAD "@answer period", "F1.delay=0.007 us", "200ns");
  g_assert_true (respelled->solved);
}

static void
test_answers_are_compared_with_the_run (void)
{
  static const struct {
    const char *lesson, *answer;
    AnswerVerdict verdict;
  } cases[] = {
    { HEAD "@answer period", "0,2 µs", ANSWER_RIGHT },
    { HEAD "@answer period", "210 ns", ANSWER_WRONG },
    { HEAD "@answer period within 10%", "210 ns", ANSWER_RIGHT },
    { HEAD "@answer period", "200", ANSWER_UNREADABLE },
    { HEAD "@answer period", "soon", ANSWER_UNREADABLE },
    { HEAD "@answer period", "", ANSWER_MISSING },
    { HEAD "@measure b = bytes of=half clock=clock\n@answer b", "0xaa 0xAA", ANSWER_RIGHT },
    { HEAD "@answer period\n@choice 100 ns\n@choice 200 ns", "200 ns", ANSWER_RIGHT },
    { HEAD "@answer period\n@choice 100 ns\n@choice 200 ns", "100 ns", ANSWER_WRONG },
    { HEAD "@choice Quick | period < 1us\n@choice Slow", "Slow", ANSWER_WRONG },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Judgement) judgement = attempt (cases[i].lesson, NULL, cases[i].answer);
    g_assert_cmpint (judgement->answer, ==, cases[i].verdict);
    g_assert_cmpint (judgement->solved, ==, cases[i].verdict == ANSWER_RIGHT);
  }
}

static void
test_an_export_stands_alone_and_replaces_nothing (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) layout = files_shipped ("layouts", "wd.layout");
  g_autofree char *far = scratch_path ("far"), *far_layout = scratch_path ("far/mine.layout");
  g_autofree char *folder = scratch_path ("out"), *near_layout = scratch_path ("near.layout");

  g_mkdir (far, 0700);
  files_replace_bytes (far_layout, layout, NULL);
  files_replace_bytes (near_layout, layout, NULL);
  write_json ("d.platter", "{'format': 1, 'duration': '1us', 'nets': [], 'parts': [{'id': 'D', 'type': 'drive',"
                           "'params': {'layout': 'far/mine.layout', 'sectors': '1'}}]}");
  g_autoptr (Lesson) lesson =
    load (HEAD "@schematic d.platter\n@measure n = sector-count D.layout=near.layout\n@fact n = 0", -1, &error);
  g_assert_no_error (error);
  g_assert_true (lesson_export (lesson, folder, NULL));
  g_assert_false (lesson_export (lesson, far, &error));
  assert_failed (error, ERROR_UNWRITABLE, "is there already");
  g_assert_cmpint (g_remove (far_layout), ==, 0);

  g_autoptr (Lesson) copy = lesson_load (folder, NULL);
  g_autofree char *faults = faults_of (copy);
  g_assert_cmpstr (faults, ==, "");
}

static void
solve (LessonProgress *progress)
{
  g_autoptr (Document) document = lesson_progress_document (progress, 0, NULL);
  g_autoptr (Judgement) judgement = attempt (HEAD TASK, "CLK.frequency=4MHz", NULL);

  document_assign (document, "CLK.frequency=4MHz", NULL);
  lesson_progress_note (progress, judgement, document, NULL);
}

static void
test_progress_is_kept_until_the_task_changes (void)
{
  g_autoptr (Lesson) lesson = load (HEAD TASK "@hint Slower\n# Other\n@answer period", -1, NULL);
  g_autoptr (LessonProgress) first = lesson_progress_load (lesson), second = lesson_progress_load (lesson);

  solve (first);
  first->records[0].n_hints = 1;
  first->student = g_strdup ("<Zoë>");
  g_assert_true (lesson_progress_save (first, NULL));
  /* Another window, which has not seen that. */
  second->step = 1;
  g_assert_true (lesson_progress_save (second, NULL));
  /* A full disk loses none of that. */
  g_autoptr (GError) error = NULL;
  set_disk_full (true);
  lesson_progress_reset (second, &error);
  set_disk_full (false);
  assert_failed (error, ERROR_UNWRITABLE, "has room");

  g_autoptr (LessonProgress) later = lesson_progress_load (lesson);
  g_autoptr (Document) document = lesson_progress_document (later, 0, NULL);
  g_autofree char *report = lesson_progress_report (later);
  g_assert_cmpint (later->step, ==, 1);
  g_assert_cmpstr (doc_part_param (document_find_part (document, "CLK"), "frequency"), ==, "4MHz");
  assert_contains (report, "Student: <Zoë>");
  assert_contains (report, "Step 1, “Step”: solved\n    Setting: CLK.frequency = 4MHz\n"
                           "    Check: Slow: 500 ns; expected at least 400 ns\n    Hints used: 1 of 1");
  assert_contains (report, "Step 2, “Other”: not solved");

  g_autoptr (Lesson) harder = load (HEAD TASK "@allow CLK.frequency from 5MHz", -1, NULL);
  g_autoptr (LessonProgress) afresh = lesson_progress_load (harder);
  g_assert_cmpuint (lesson_progress_count_solved (afresh), ==, 0);
  g_assert_cmpint (afresh->step, ==, 0);

  g_assert_true (lesson_progress_reset (later, NULL));
  g_autoptr (LessonProgress) reset = lesson_progress_load (lesson);
  g_assert_cmpuint (lesson_progress_count_solved (reset), ==, 0);
}

static void
test_unreadable_progress_is_not_destroyed (void)
{
  /* The name is that of the title "T", and must stay so. */
  g_autofree char *path =
    g_build_filename (g_get_user_data_dir (), "platterscope", "progress", "e632b7095b0bf32c.json", NULL);
  g_autofree char *aside = g_strconcat (path, ".damaged", NULL), *kept = NULL;
  g_autoptr (Lesson) lesson = load (HEAD TASK, -1, NULL);
  g_autoptr (LessonProgress) progress = lesson_progress_load (lesson);
  g_autoptr (GError) error = NULL;

  g_assert_true (lesson_progress_save (progress, NULL));
  g_file_set_contents (path, "{\"format\": 2}", -1, NULL);
  g_assert_false (lesson_progress_save (progress, &error));
  assert_failed (error, ERROR_NEWER_FORMAT, "format 2");

  g_file_set_contents (path, "{\"form", -1, NULL);
  g_autoptr (LessonProgress) damaged = lesson_progress_load (lesson);
  g_assert_nonnull (damaged->fault);
  g_assert_true (lesson_progress_save (damaged, NULL));
  g_file_get_contents (aside, &kept, NULL, NULL);
  g_assert_cmpstr (kept, ==, "{\"form");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);

  g_auto (GStrv) names = lessons_list ();
  for (char **name = names; *name != NULL; name++) {
    g_autofree char *path = g_strconcat ("/lessons/shipped/", *name, NULL);
    g_test_add_data_func (path, *name, test_shipped_lesson);
  }
  ADD_TEST ("lessons/shipped", test_progress_goes_by_the_english);
  ADD_TEST ("lessons", test_every_file_is_shipped);
  ADD_TEST ("lessons", test_a_bad_file_names_its_line);
  ADD_TEST ("lessons", test_any_editor_will_do);
  ADD_TEST ("lessons", test_playing_finds_what_is_untrue);
  ADD_TEST ("lessons", test_only_what_is_allowed_may_change);
  ADD_TEST ("lessons", test_answers_are_compared_with_the_run);
  ADD_TEST ("lessons", test_an_export_stands_alone_and_replaces_nothing);
  ADD_TEST ("lessons", test_progress_is_kept_until_the_task_changes);
  ADD_TEST ("lessons", test_unreadable_progress_is_not_destroyed);
  return g_test_run ();
}
