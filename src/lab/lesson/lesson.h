/* A lesson as its file has it: steps, each with text and with lines such as "@rows A, B". The format is in
 * data/manual/lessons.md. Errors name the file and the line. */
#pragma once

#include "schematic/document.h"

#define LESSON_SUFFIX "lesson"

typedef enum {
  LINE_FORMAT, /* these three are only for the head, before the first step */
  LINE_TITLE,
  LINE_SUMMARY,
  LINE_SCHEMATIC, /* these three are for the head or a step */
  LINE_SET,
  LINE_MEASURE,
  LINE_ROWS,
  LINE_TIME,
  LINE_CURSORS,
  LINE_SHOW,
  LINE_PART,
  LINE_NET,
  LINE_PANEL,
  LINE_SLIDERS,
  LINE_WORKBENCH,
  LINE_SWEEP,
  LINE_FACT,
  LINE_CHECK,
  LINE_ANSWER,
  LINE_CHOICE,
  LINE_ALLOW, /* from here to LINE_EXPLAIN, only for a task */
  LINE_HINT,
  LINE_SOLUTION,
  LINE_EXPLAIN,
  LINE_TEXT, /* a paragraph */
  N_LINE_KINDS
} LineKind;

typedef struct {
  int number;
  char *text;
  int last_number; /* of the file's lines that it goes on to */
} LessonLine;

typedef struct Lesson Lesson;

typedef struct {
  Lesson *lesson;
  guint index;
  LessonLine title;
  const LessonLine *schematic; /* the latest that was named */
  GPtrArray *lines[N_LINE_KINDS];
} LessonStep;

/* Reference counted, and never changed once it has been read, so any thread may use it. */
struct Lesson {
  char *name;   /* for messages: the file's path, or the shipped lesson's name */
  char *folder; /* where the files that it names are */
  char *path;   /* absolute; NULL for a shipped one */
  bool is_shipped;
  GBytes *bytes;
  GHashTable *schematics; /* from a name to the file's GBytes */
  const char *title, *summary;
  LessonStep *head;
  GPtrArray *steps;
  Lesson *original; /* the English that it was translated from, line for line; NULL if it is as written */
};

/* The shipped lessons, in their order. */
GStrv lessons_list (void);

/* In the user's language. */
Lesson *lesson_open_shipped (const char *name, GError **error);

/* A lesson file, or a folder with one in it. */
Lesson *lesson_load (const char *path, GError **error);

/* Whether lesson_load() is the way to open this. */
bool lesson_suits (const char *path);

/* Only the text: the schematics are not read. */
Lesson *lesson_parse (GBytes *bytes, const char *name, GError **error);

/* A shipped lesson's file in the user's language. */
GBytes *lesson_translate (const Lesson *english);

/* One of its `schematics`, newly parsed, in the lesson's language. */
Document *lesson_open_schematic (const Lesson *self, const char *name, GError **error);

Lesson *lesson_ref (Lesson *self);
void lesson_unref (Lesson *self);

guint lesson_count_tasks (const Lesson *self);

/* Writes the lesson and all that it reads into a folder, which must be new or empty. */
bool lesson_export (const Lesson *self, const char *folder, GError **error);

/* What to call that folder. */
char *lesson_stem (const Lesson *self);

/* Puts the file and the line before an error that is already set. */
void lesson_add_place (const Lesson *self, const LessonLine *line, GError **error);

/* The same, and gives false where analysers can see it. */
static inline bool
lesson_fail_at (const Lesson *self, const LessonLine *line, GError **error)
{
  lesson_add_place (self, line, error);
  return false;
}

/* NULL past the last. */
const LessonLine *step_line (const LessonStep *self, LineKind kind, guint index);

/* Of the first such line; NULL if there is none. */
const char *step_text (const LessonStep *self, LineKind kind);

bool step_is_task (const LessonStep *self);

/* The same step before any translation. What is stored goes by this. */
const LessonStep *step_original (const LessonStep *self);

/* What follows the “@”. A paragraph has none. */
const char *line_kind_name (LineKind kind);

/* Splits at `separator`, into at most `most` pieces unless that is 0, and strips each. */
GStrv lesson_split (const char *text, const char *separator, int most);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Lesson, lesson_unref)
