/* Reading a lesson's text into steps and lines. */
#include "base/i18n.h"
#include "base/names.h"
#include "lab/lesson/lesson.h"
#include "lab/lesson/prose.h"

#include <string.h>

enum { NEWEST_FORMAT = 1 };

static const char *const kind_names[] = { "lesson",  "title", "summary",  "schematic", "set",
                                          "measure", "rows",  "time",     "cursors",   "show",
                                          "part",    "net",   "panel",    "sliders",   "workbench",
                                          "sweep",   "fact",  "check",    "answer",    "choice",
                                          "allow",   "hint",  "solution", "explain",   NULL };

G_STATIC_ASSERT (G_N_ELEMENTS (kind_names) == N_LINE_KINDS);

const char *
line_kind_name (LineKind kind)
{
  return kind_names[kind];
}

static bool
may_repeat (LineKind kind)
{
  return kind == LINE_SET || kind == LINE_MEASURE || (kind >= LINE_SWEEP && kind != LINE_ANSWER);
}

static void
line_free (void *data)
{
  g_free (((LessonLine *) data)->text);
  g_free (data);
}

static LessonStep *
step_new (Lesson *lesson, int number, const char *title)
{
  LessonStep *self = g_new (LessonStep, 1);

  *self = (LessonStep){ lesson, lesson->steps->len, { number, g_strstrip (g_strdup (title)), number } };
  for (int kind = 0; kind < N_LINE_KINDS; kind++)
    self->lines[kind] = g_ptr_array_new_with_free_func (line_free);
  return self;
}

static void
step_free (void *data)
{
  LessonStep *self = data;

  for (int kind = 0; kind < N_LINE_KINDS; kind++)
    g_ptr_array_unref (self->lines[kind]);
  g_free (self->title.text);
  g_free (self);
}

static void
lesson_clear (void *data)
{
  Lesson *self = data;

  g_free (self->name);
  g_free (self->folder);
  g_free (self->path);
  g_bytes_unref (self->bytes);
  g_hash_table_unref (self->schematics);
  step_free (self->head);
  g_ptr_array_unref (self->steps);
  g_clear_pointer (&self->original, lesson_unref);
}

Lesson *
lesson_ref (Lesson *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
lesson_unref (Lesson *self)
{
  g_atomic_rc_box_release_full (self, lesson_clear);
}

typedef struct {
  Lesson *lesson;
  LessonStep *step;
  LessonLine *open; /* what the next line may continue */
  bool is_paragraph;
  int number;
} Reader;

static void
add_line (Reader *self, LineKind kind, const char *text)
{
  self->open = g_new (LessonLine, 1);
  *self->open = (LessonLine){ self->number, g_strstrip (g_strdup (text)), self->number };
  self->is_paragraph = kind == LINE_TEXT;
  g_ptr_array_add (self->step->lines[kind], self->open);
}

static bool
check_format (const char *text, GError **error)
{
  guint64 format;

  if (!g_ascii_string_to_unsigned (text, 10, 1, G_MAXINT, &format, NULL))
    return FAIL (error, ERROR_BAD_VALUE, _ ("“@lesson” gives the format’s number. Write “@lesson 1”."));
  return format <= NEWEST_FORMAT
         || FAIL (error, ERROR_NEWER_FORMAT,
                  _ ("This lesson is in format %d, and this version reads up to format %d. Update Platterscope."),
                  (int) format, NEWEST_FORMAT);
}

static bool
read_instruction (Reader *self, const char *text, GError **error)
{
  size_t length = strcspn (text, " \t:");
  g_autofree char *name = g_strndup (text, length);
  bool in_head = self->step == self->lesson->head;
  int kind;

  if (!names_choose (name, kind_names, &kind, NULL)) {
    g_autofree char *hint = names_suggest (name, kind_names, LINE_TEXT), *shown = names_excerpt (name);
    return FAIL (error, ERROR_UNKNOWN_NAME, _ ("There is no instruction “@%s”. %s"), shown, hint);
  }
  if (in_head && kind > LINE_MEASURE)
    return FAIL (error, ERROR_BAD_VALUE, _ ("“@%s” belongs to a step. Start one above it, with “# Title”."), name);
  if (!in_head && kind < LINE_SCHEMATIC)
    return FAIL (error, ERROR_BAD_VALUE, _ ("“@%s” is for the whole lesson. Move it above the first step."), name);
  if (!may_repeat (kind) && self->step->lines[kind]->len > 0)
    return FAIL (error, ERROR_BAD_VALUE, _ ("“@%s” is in line %d already. Keep one of them."), name,
                 step_line (self->step, kind, 0)->number);
  add_line (self, kind, text + length + (text[length] == ':'));
  if (kind == LINE_SCHEMATIC)
    self->step->schematic = self->open;
  return kind != LINE_FORMAT || check_format (self->open->text, error);
}

static bool
read_line (Reader *self, char *whole, GError **error)
{
  const char *text = g_strchomp (whole) + strspn (whole, " \t");

  if (g_str_has_prefix (text, "//"))
    return true;
  if (*text == '\0') {
    self->open = NULL;
    return true;
  }
  if (self->lesson->head->lines[LINE_FORMAT]->len == 0 && g_ascii_strncasecmp (text, "@lesson", 7) != 0)
    return FAIL (error, ERROR_WRONG_KIND,
                 _ ("A lesson starts with “@lesson 1”. Add that, or choose another file."));
  if (*text == '@')
    return read_instruction (self, text + 1, error);
  if (*text == '#') {
    const LessonLine *schematic = self->step->schematic;
    self->step = step_new (self->lesson, self->number, text + strspn (text, "#"));
    self->step->schematic = schematic;
    self->open = NULL;
    g_ptr_array_add (self->lesson->steps, self->step);
    return *self->step->title.text != '\0' || FAIL (error, ERROR_BAD_VALUE, _ ("Give the step a title after “#”."));
  }
  if (self->open != NULL && (self->is_paragraph ? !g_str_has_prefix (text, "- ") : text != whole)) {
    g_autofree char *before = self->open->text;
    self->open->text = g_strchug (g_strconcat (before, self->is_paragraph ? "\n" : " ", text, NULL));
    self->open->last_number = self->number;
    return true;
  }
  if (self->step == self->lesson->head)
    return FAIL (error, ERROR_BAD_VALUE, _ ("Text belongs to a step. Start one above it, with “# Title”."));
  add_line (self, LINE_TEXT, text);
  return true;
}

/* Guessing a code page could turn µ into another prefix, so other text is refused. */
static GStrv
split_lines (GBytes *bytes, GError **error)
{
  size_t length;
  const char *data = g_bytes_get_data (bytes, &length), *end;
  g_autofree char *converted = NULL;

  if (length >= 2 && (memcmp (data, "\xff\xfe", 2) == 0 || memcmp (data, "\xfe\xff", 2) == 0)) {
    converted = g_convert (data, (gssize) length, "UTF-8", "UTF-16", NULL, &length, NULL);
    data = converted != NULL ? converted : "\xff";
    length = converted != NULL ? length : 1;
  } else if (length >= 3 && memcmp (data, "\xef\xbb\xbf", 3) == 0) {
    data += 3;
    length -= 3;
  }

  data = length > 0 ? data : "";
  bool is_valid = g_utf8_validate_len (data, length, &end);
  g_autoptr (GString) text = g_string_new (NULL);
  for (const char *c = data; c < end; c++)
    if (*c != '\r' || c + 1 == end || c[1] != '\n')
      g_string_append_c (text, *c == '\r' ? '\n' : *c);

  g_auto (GStrv) lines = g_strsplit (text->str, "\n", -1);
  if (is_valid)
    return g_steal_pointer (&lines);
  g_set_error (error, PLATTER_ERROR, ERROR_DAMAGED, _ ("line %d: The text is not UTF-8. Save the file as UTF-8."),
               (int) MAX (g_strv_length (lines), 1));
  return NULL;
}

static bool
check_line (const LessonStep *step, LineKind kind, const LessonLine *line, GError **error)
{
  if (*line->text == '\0')
    return FAIL (error, ERROR_BAD_VALUE, _ ("Nothing follows “@%s”. Complete the line, or remove it."),
                 kind_names[kind]);
  if (kind >= LINE_ALLOW && kind <= LINE_EXPLAIN && !step_is_task (step))
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("“@%s” is for a task. Give the step a “@check”, “@answer” or “@choice”."), kind_names[kind]);
  if (kind == LINE_CHECK && step->lines[LINE_SOLUTION]->len == 0)
    return FAIL (error, ERROR_BAD_VALUE, _ ("A task with a check needs a “@solution”, such as R1.value = 4k7."));
  if (kind == LINE_SCHEMATIC && strpbrk (line->text, "/\\") != NULL)
    return FAIL (error, ERROR_BAD_VALUE, _ ("Put the schematic beside the lesson, and give only its name."));
  return true;
}

static bool
check_step (const LessonStep *step, GError **error)
{
  const LessonLine *line;

  for (int kind = 0; kind < N_LINE_KINDS; kind++)
    for (guint i = 0; (line = step_line (step, kind, i)) != NULL; i++) {
      if (!check_line (step, kind, line, error))
        return lesson_fail_at (step->lesson, line, error);

      g_autofree char *prose = prose_of_line (kind, line->text);
      g_autoptr (GArray) spans = prose_parse (prose != NULL ? prose : "");
      for (guint j = 0; j < spans->len; j++) {
        const Span *span = &g_array_index (spans, Span, j);
        if (span->kind != SPAN_BROKEN)
          continue;
        g_set_error (error, PLATTER_ERROR, ERROR_BAD_VALUE,
                     _ ("Write a tied number as {200 ns|NAME}, and a brace by itself as \\{."));
        return lesson_fail_at (step->lesson, &(LessonLine){ line->number + span->line }, error);
      }
    }
  if (step->schematic != NULL || step == step->lesson->head)
    return true;
  g_set_error (error, PLATTER_ERROR, ERROR_BAD_VALUE,
               _ ("This step has no schematic. Name one with “@schematic”."));
  return lesson_fail_at (step->lesson, &step->title, error);
}

static bool
read_lesson (Lesson *self, GError **error)
{
  g_auto (GStrv) lines = split_lines (self->bytes, error);
  Reader reader = { self, self->head };

  if (lines == NULL)
    return FAIL_IN (error, "%s", self->name);
  while (lines[reader.number] != NULL)
    if (!read_line (&reader, lines[reader.number++], error))
      return lesson_fail_at (self, &(LessonLine){ reader.number }, error);

  self->title = step_text (self->head, LINE_TITLE);
  self->summary = step_text (self->head, LINE_SUMMARY);
  if (self->title == NULL || self->steps->len == 0) {
    g_set_error (error, PLATTER_ERROR, ERROR_DAMAGED,
                 _ ("A lesson needs a “@title” and at least one step, which starts with “# Title”."));
    return lesson_fail_at (self, &self->head->title, error);
  }
  for (guint i = 0; i < self->steps->len; i++)
    if (!check_step (self->steps->pdata[i], error))
      return false;
  return check_step (self->head, error);
}

Lesson *
lesson_parse (GBytes *bytes, const char *name, GError **error)
{
  g_autoptr (Lesson) self = g_atomic_rc_box_new0 (Lesson);

  self->name = g_filename_display_name (name);
  self->bytes = g_bytes_ref (bytes);
  self->schematics = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_bytes_unref);
  self->steps = g_ptr_array_new_with_free_func (step_free);
  self->head = step_new (self, 1, "");
  return read_lesson (self, error) ? g_steal_pointer (&self) : NULL;
}
