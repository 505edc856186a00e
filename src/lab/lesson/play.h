/* Going through a lesson as its author would, to see that it is true. */
#pragma once

#include "lab/lesson/lesson.h"

typedef enum { PLAY_GOOD, PLAY_UNTIED, PLAY_WRONG } PlayOutcome;

typedef struct {
  int line;
  PlayOutcome outcome;
  char *text;
} PlayNote;

/* Finds every wrong name, without simulating. */
bool lesson_verify (const Lesson *self, GCancellable *cancellable, GError **error);

/* PlayNotes, in the order of the lines: for each tied number and fact, each number that is not tied, and each task
 * as given and as solved. It verifies the lesson first. */
GPtrArray *lesson_play (const Lesson *self, GError **error);
