/* Judging a student's run and answer. */
#pragma once

#include "lab/lesson/formula.h"

typedef enum { ANSWER_NOT_ASKED, ANSWER_MISSING, ANSWER_UNREADABLE, ANSWER_WRONG, ANSWER_RIGHT } AnswerVerdict;

typedef struct {
  bool solved;
  char *foul;        /* what has been changed that the task does not allow, or NULL */
  GPtrArray *checks; /* CheckResult */
  AnswerVerdict answer;
  char *remark;       /* why the answer is unreadable */
  char *right_answer; /* NULL if none is asked for, or the run gives none */
  guint n_right_choices;
} Judgement;

/* `answer` is what was typed, or a task_choice(); it may be NULL. An error is the lesson's fault. */
Judgement *task_judge (const StepRun *run, const char *answer, GError **error);
void judgement_free (Judgement *self);

/* The Knobs of the parameters that the task lets the student change. */
GPtrArray *task_knobs (const LessonStep *step, const Document *document, GError **error);

/* The Knobs of the parameters whose values differ; NULL if the circuits differ in any other way. */
GPtrArray *task_compare (const Document *given, const Document *present);

/* The plain words of a check or a choice. */
char *task_label (const LessonLine *line);

/* What stands for a choice as an answer: its plain words before any translation. */
char *task_choice (const LessonStep *step, guint index);

/* An answer as the student reads it. NULL gives NULL. */
char *task_describe_answer (const LessonStep *step, const char *answer);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Judgement, judgement_free)
