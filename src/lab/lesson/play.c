#include "lab/lesson/play.h"

#include "base/i18n.h"
#include "base/names.h"
#include "lab/lesson/prose.h"
#include "lab/lesson/step.h"
#include "lab/lesson/task.h"

#include <string.h>

typedef struct {
  GPtrArray *notes;
  bool is_dry;
  GCancellable *cancellable;
  CaptureCache *captures;
  Document *document; /* of the latest run, which neighbouring steps often share */
  Run *run;
} Player;

static void
note_free (void *data)
{
  g_free (((PlayNote *) data)->text);
  g_free (data);
}

static void
add_note (Player *self, PlayNote note)
{
  g_ptr_array_add (self->notes, g_memdup2 (&note, sizeof note));
}

static void
take_note (Player *self, int line, bool is_good, char *text)
{
  add_note (self, (PlayNote){ line, is_good ? PLAY_GOOD : PLAY_WRONG, text });
}

static bool
simulate (Player *self, const LessonStep *step, const Document *document, StepRun *run, GError **error)
{
  g_autoptr (GPtrArray) changed = self->run != NULL ? task_compare (self->document, document) : NULL;

  if (changed == NULL || changed->len > 0) {
    g_clear_pointer (&self->run, run_unref);
    g_clear_pointer (&self->document, document_free);
    self->document = document_copy (document);
    self->run = run_new (document, &(RunOptions){ .scope = RECORD_ALL, .captures = self->captures },
                         self->cancellable, error);
    if (self->run == NULL)
      return lesson_fail_at (step->lesson, &step->title, error);
    if (!self->is_dry)
      run_execute (self->run, NULL);
  }
  *run = step_run_of (step, document, self->run);
  run->is_dry = self->is_dry;
  run->may_simulate = true;
  return true;
}

/* The text. */

static bool
play_tie (Player *self, const StepRun *run, const Span *span, int line, GError **error)
{
  g_auto (Quantity) value = { 0 };
  g_autoptr (GError) unreadable = NULL;

  if (g_str_equal (span->tie, "definition"))
    return true;
  if (!formula_evaluate (run, span->tie, &value, error))
    return false;

  double share = g_str_has_prefix (span->tie, "about ") ? ABOUT_SHARE : -1;
  bool is_true =
    value.is_comparison ? value.number != 0 : quantity_matches (&value, span->text, share, &unreadable);
  g_autofree char *measured = quantity_describe (&value);
  take_note (self, line, is_true && value.found,
             unreadable != NULL ? g_strdup (unreadable->message)
                                : g_strdup_printf (_ ("“%s”: the run gives %s"), span->text, measured));
  return true;
}

static bool
play_prose (Player *self, const StepRun *run, LineKind kind, GError **error)
{
  const LessonLine *line;

  for (guint i = 0; (line = step_line (run->step, kind, i)) != NULL; i++) {
    g_autofree char *prose = prose_of_line (kind, line->text);
    g_autoptr (GArray) spans = prose_parse (prose);
    for (guint j = 0; j < spans->len; j++) {
      const Span *span = &g_array_index (spans, Span, j);
      int first = line->number + span->line, further = 0;
      g_autofree char *number = span->tie == NULL ? prose_find_number (span->text, &further) : NULL;
      if (span->tie != NULL && !play_tie (self, run, span, first, error))
        return lesson_fail_at (run->step->lesson, &(LessonLine){ first }, error);
      /* The wrong choices are not meant to be true. */
      if (number == NULL || kind == LINE_CHOICE)
        continue;

      char *text = g_strdup_printf (_ ("“%s” is not tied to the run. Write {%s|NAME} or {%s|definition}."), number,
                                    number, number);
      add_note (self, (PlayNote){ first + further, PLAY_UNTIED, text });
    }
  }
  return true;
}

static bool
play_facts (Player *self, const StepRun *run, GError **error)
{
  const LessonLine *line;

  for (guint i = 0; (line = step_line (run->step, LINE_FACT, i)) != NULL; i++) {
    g_auto (Quantity) value = { 0 };
    if (!formula_compare (run, line->text, &value, error))
      return lesson_fail_at (run->step->lesson, line, error);
    take_note (self, line->number, value.number != 0,
               g_strdup_printf (_ ("“%s”: the run gives %s"), line->text, value.text));
  }
  return true;
}

static bool
check_measures (const StepRun *run, const LessonStep *step, GError **error)
{
  const LessonLine *line;

  for (guint i = 0; (line = step_line (step, LINE_MEASURE, i)) != NULL; i++) {
    g_auto (GStrv) sides = lesson_split (line->text, "=", 2);
    g_auto (Quantity) value = { 0 };
    if (sides[1] == NULL || !g_unichar_isalpha (g_utf8_get_char (sides[0]))
        || strpbrk (sides[0], " \t()\"") != NULL)
      g_set_error (error, PLATTER_ERROR, ERROR_BAD_VALUE,
                   _ ("Name the measurement with one word, as in: @measure gap = longest-interval of=NET"));
    else if (step != run->step || formula_evaluate (run, sides[0], &value, error))
      continue;
    return lesson_fail_at (step->lesson, line, error);
  }
  return true;
}

static bool
check_view (const StepRun *run, GError **error)
{
  const LessonStep *step = run->step;
  JsonObject *view = json_object_get_object_member (run->document->other, "view");
  JsonArray *rows = step->lines[LINE_ROWS]->len > 0 ? json_object_get_array_member (view, "rows") : NULL;
  const GPtrArray *signals = recording_signals (run->recording);

  for (guint i = 0; rows != NULL && i < json_array_get_length (rows); i++) {
    JsonNode *row = json_array_get_element (rows, i);
    JsonNode *signal =
      JSON_NODE_HOLDS_OBJECT (row) ? json_object_get_member (json_node_get_object (row), "signal") : row;
    g_autofree char *name = signal != NULL ? json_file_scalar (signal) : NULL;
    if (name == NULL || recording_find (run->recording, name) != NULL)
      continue;

    g_autofree const char **known = g_new (const char *, signals->len);
    for (guint j = 0; j < signals->len; j++)
      known[j] = ((const Signal *) signals->pdata[j])->name;
    g_autofree char *hint = names_suggest (name, known, signals->len);
    g_set_error (error, PLATTER_ERROR, ERROR_UNKNOWN_NAME, _ ("There is no net or probe “%s”. %s"), name, hint);
    return lesson_fail_at (step->lesson, step_line (step, LINE_ROWS, 0), error);
  }
  for (LineKind kind = LINE_TIME; kind <= LINE_CURSORS; kind++) {
    g_auto (GStrv) ends = lesson_split (step->lines[kind]->len > 0 ? step_text (step, kind) : "0", " to ", 2);
    SimTime last = 0;
    if (quantity_parse_time (ends[ends[1] != NULL], &last, NULL) && last <= run->duration)
      continue;
    g_set_error (error, PLATTER_ERROR, ERROR_BAD_VALUE, _ ("That is after the run’s end. Choose an earlier time."));
    return lesson_fail_at (step->lesson, step_line (step, kind, 0), error);
  }
  return true;
}

/* Tasks. */

static Judgement *
judge (const StepRun *run, const char *answer, GError **error)
{
  StepRun students = *run;

  students.may_simulate = false;
  return task_judge (&students, answer, error);
}

static char *
describe (const char *heading, const LessonStep *step, const Judgement *judgement)
{
  g_autofree char *answer = task_describe_answer (step, judgement->right_answer);
  GString *text = g_string_new (heading);

  if (judgement->foul != NULL)
    g_string_append_printf (text, " %s", judgement->foul);
  for (guint i = 0; i < judgement->checks->len; i++) {
    const CheckResult *check = judgement->checks->pdata[i];
    g_string_append_printf (text, " %s: %s.", check->name, check->detail);
  }
  if (judgement->answer == ANSWER_RIGHT)
    g_string_append_printf (text, _ (" The answer is “%s”."), answer);
  return g_string_free (text, FALSE);
}

static bool
play_task (Player *self, StepRun *run, Document *document, GError **error)
{
  const LessonStep *step = run->step;
  g_autoptr (Judgement) given = judge (run, NULL, error);
  bool fails = step->lines[LINE_CHECK]->len == 0;

  if (given == NULL)
    return false;
  for (guint i = 0; i < given->checks->len; i++)
    fails |= !((const CheckResult *) given->checks->pdata[i])->ok;
  fails &= !given->solved;
  take_note (
    self, step->title.number, fails,
    describe (fails ? _ ("The task fails as given.") : _ ("The checks pass with nothing changed."), step, given));
  if (!step_assign (step, LINE_SOLUTION, document, error) || !simulate (self, step, document, run, error))
    return false;

  g_autoptr (Judgement) unanswered = judge (run, NULL, error);
  g_autoptr (Judgement) solved = unanswered != NULL ? judge (run, unanswered->right_answer, error) : NULL;
  if (solved == NULL)
    return false;
  take_note (self, step->title.number, solved->solved,
             describe (solved->solved ? _ ("The solution passes.") : _ ("The solution fails."), step, solved));
  if (step->lines[LINE_CHOICE]->len > 0 && solved->n_right_choices != 1)
    take_note (self, step_line (step, LINE_CHOICE, 0)->number, false,
               g_strdup_printf (_ ("One choice should be right, not %u."), solved->n_right_choices));
  return play_prose (self, run, LINE_EXPLAIN, error);
}

static bool
play_step (Player *self, const LessonStep *step, GError **error)
{
  g_autoptr (Document) document = step_document (step, error);
  StepRun run;

  return document != NULL && simulate (self, step, document, &run, error)
         && (!self->is_dry
             || (check_view (&run, error) && check_measures (&run, step->lesson->head, error)
                 && check_measures (&run, step, error)))
         && play_prose (self, &run, LINE_TEXT, error) && play_prose (self, &run, LINE_HINT, error)
         && play_prose (self, &run, LINE_CHECK, error) && play_prose (self, &run, LINE_CHOICE, error)
         && play_facts (self, &run, error) && (!step_is_task (step) || play_task (self, &run, document, error));
}

static int
compare_notes (const void *a, const void *b)
{
  return (*(const PlayNote *const *) a)->line - (*(const PlayNote *const *) b)->line;
}

static GPtrArray *
play (const Lesson *lesson, bool is_dry, GCancellable *cancellable, GError **error)
{
  g_autoptr (GPtrArray) notes = g_ptr_array_new_with_free_func (note_free);
  g_autoptr (CaptureCache) captures = capture_cache_new ();
  Player player = { notes, is_dry, cancellable, captures };
  bool ok = true;

  for (guint i = 0; ok && i < lesson->steps->len; i++)
    ok = play_step (&player, lesson->steps->pdata[i], error);
  g_clear_pointer (&player.run, run_unref);
  g_clear_pointer (&player.document, document_free);
  g_ptr_array_sort (notes, compare_notes);
  return ok ? g_steal_pointer (&notes) : NULL;
}

bool
lesson_verify (const Lesson *self, GCancellable *cancellable, GError **error)
{
  g_autoptr (GPtrArray) notes = play (self, true, cancellable, error);

  return notes != NULL;
}

GPtrArray *
lesson_play (const Lesson *self, GError **error)
{
  return lesson_verify (self, NULL, error) ? play (self, false, NULL, error) : NULL;
}
