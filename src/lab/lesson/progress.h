/* What a student has done in a lesson. Each lesson has a file of its own in the user's data folder, found by its
 * title, so progress follows a lesson that is moved. A task that the teacher changes starts afresh. A shipped
 * lesson goes by its English in every language. */
#pragma once

#include "lab/lesson/task.h"

typedef struct {
  bool solved, saw_solution;
  int n_hints, n_wrong_answers;
  char *answer;   /* these three may be NULL, and stay as they were when it was solved */
  char *settings; /* a line of "ID.PARAM = VALUE" for each */
  char *measured; /* a line for each check */
} TaskRecord;

typedef struct {
  Lesson *lesson;
  int step;
  char *student;       /* may be NULL */
  TaskRecord *records; /* one for each step */
  char *fault;         /* why the file could not be read, or NULL */
} LessonProgress;

LessonProgress *lesson_progress_load (Lesson *lesson);
void lesson_progress_free (LessonProgress *self);

/* Writes the present step and its record, and leaves what other windows have written of the rest. A damaged file is
 * first set aside, and one of a newer format is never replaced. */
bool lesson_progress_save (LessonProgress *self, GError **error);
bool lesson_progress_reset (LessonProgress *self, GError **error);

/* Of the present step. `answer` is that which was judged. */
void lesson_progress_note (LessonProgress *self, const Judgement *judgement, const Document *document,
                           const char *answer);

/* The step's document, with what the student had set in it. */
Document *lesson_progress_document (const LessonProgress *self, guint step, GError **error);

guint lesson_progress_count_solved (const LessonProgress *self);

/* The text to hand in. That of a shipped lesson also has the others that have been worked on. */
char *lesson_progress_report (const LessonProgress *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (LessonProgress, lesson_progress_free)
