#include "lab/lesson/task.h"

#include "base/i18n.h"
#include "base/names.h"
#include "lab/lesson/prose.h"
#include "lab/lesson/step.h"
#include "parts/registry.h"

#include <string.h>

#define USUAL_ANSWER_SHARE 0.02

char *
task_label (const LessonLine *line)
{
  g_autofree char *prose = prose_of_line (LINE_CHOICE, line->text);

  return prose_plain (prose);
}

char *
task_choice (const LessonStep *step, guint index)
{
  return task_label (step_line (step_original (step), LINE_CHOICE, index));
}

char *
task_describe_answer (const LessonStep *step, const char *answer)
{
  for (guint i = 0; i < step->lines[LINE_CHOICE]->len; i++) {
    g_autofree char *choice = task_choice (step, i);
    if (g_strcmp0 (choice, answer) == 0)
      return task_label (step_line (step, LINE_CHOICE, i));
  }
  return g_strdup (answer);
}

/* What has been changed. */

static char *
describe_circuit (const Document *document)
{
  g_autoptr (GPtrArray) items = g_ptr_array_new_null_terminated (0, g_free, TRUE);

  g_ptr_array_add (items,
                   g_strdup_printf ("%s %d %" G_GINT64_FORMAT, document->duration != NULL ? document->duration : "",
                                    document->corner, (gint64) document->sample_step));
  for (guint i = 0; i < document->parts->len; i++) {
    const DocPart *part = document->parts->pdata[i];
    g_ptr_array_add (items, g_strdup_printf ("%s %s %d", part->id, part->type, part->corner));
  }
  for (guint i = 0; i < document->nets->len; i++) {
    const DocNet *net = document->nets->pdata[i];
    for (guint j = 0; j < net->pins->len; j++)
      g_ptr_array_add (items, g_strjoin (" ", net->name, net->pins->pdata[j], NULL));
  }
  g_ptr_array_sort (items, names_compare_items);
  return g_strjoinv ("\n", (GStrv) items->pdata);
}

static bool
are_same (const PartParam *param, const char *a, const char *b)
{
  ParamValue first = { 0 }, second = { 0 };

  a = a != NULL ? a : param->preset;
  b = b != NULL ? b : param->preset;
  return g_strcmp0 (a, b) == 0
         || (param->kind <= PARAM_CHOICE && a != NULL && b != NULL && part_param_parse (param, a, &first, NULL)
             && part_param_parse (param, b, &second, NULL)
             && fabs (first.number - second.number) <= 1e-12 * fabs (first.number));
}

GPtrArray *
task_compare (const Document *given, const Document *present)
{
  g_autofree char *before = describe_circuit (given), *after = describe_circuit (present);

  if (!g_str_equal (before, after))
    return NULL;

  GPtrArray *knobs = g_ptr_array_new_with_free_func ((GDestroyNotify) knob_free);
  for (guint i = 0; i < given->parts->len; i++) {
    const DocPart *part = given->parts->pdata[i], *now = document_find_part (present, part->id);
    const PartType *type = part_type_find (part->type, NULL);
    for (size_t j = 0; type != NULL && j < type->n_params; j++) {
      const PartParam *param = &type->params[j];
      if (are_same (param, doc_part_param (part, param->name), doc_part_param (now, param->name)))
        continue;

      Knob *knob = g_new (Knob, 1);
      *knob = (Knob){ g_strjoin (".", part->id, param->name, NULL), g_strdup (part->id), param };
      g_ptr_array_add (knobs, knob);
    }
  }
  return knobs;
}

/* "ID.PARAM", then perhaps "from A" and "to B". */
static Knob *
parse_allowance (const char *text, const Document *document, GError **error)
{
  g_auto (GStrv) to = lesson_split (text, " to ", 2), from = lesson_split (to[0], " from ", 2);
  g_autoptr (Knob) knob = knob_new (from[0], document, error);
  ParamValue least = { -INFINITY }, most = { INFINITY };

  if (knob == NULL || (from[1] != NULL && !part_param_parse (knob->param, from[1], &least, error))
      || (to[1] != NULL && !part_param_parse (knob->param, to[1], &most, error)))
    return NULL;
  knob->from = least.number;
  knob->to = most.number;
  return g_steal_pointer (&knob);
}

GPtrArray *
task_knobs (const LessonStep *step, const Document *document, GError **error)
{
  g_autoptr (GPtrArray) knobs = g_ptr_array_new_with_free_func ((GDestroyNotify) knob_free);
  LineKind kind = step->lines[LINE_ALLOW]->len > 0 ? LINE_ALLOW : LINE_SOLUTION;
  const LessonLine *line;

  for (guint i = 0; (line = step_line (step, kind, i)) != NULL; i++) {
    g_autofree char *text = g_strndup (line->text, strcspn (line->text, "="));
    Knob *knob = parse_allowance (*text != '\0' ? text : line->text, document, error);
    if (knob == NULL) {
      lesson_fail_at (step->lesson, line, error);
      return NULL;
    }
    g_ptr_array_add (knobs, knob);
  }
  return g_steal_pointer (&knobs);
}

static char *
judge_change (const Knob *changed, const GPtrArray *allowed, const Document *given, const Document *present)
{
  for (guint i = 0; i < allowed->len; i++) {
    const Knob *knob = allowed->pdata[i];
    ParamValue value = { 0 };
    if (!g_str_equal (knob->name, changed->name))
      continue;
    part_param_parse (knob->param, knob_value (knob, present), &value, NULL);
    if (value.number >= knob->from && value.number <= knob->to)
      return NULL;

    g_autofree char *limit = quantity_format (CLAMP (value.number, knob->from, knob->to), knob->param->unit, 6);
    return g_strdup_printf (value.number < knob->from ? _ ("In this task, %s must be at least %s.")
                                                      : _ ("In this task, %s must be at most %s."),
                            knob->name, limit);
  }
  return g_strdup_printf (_ ("This task is to be solved without changing %s. Set it back to “%s”."), changed->name,
                          knob_value (changed, given));
}

static bool
find_foul (const StepRun *run, Judgement *judgement, GError **error)
{
  g_autoptr (Document) given = step_document (run->step, error);
  g_autoptr (GPtrArray) allowed = given != NULL ? task_knobs (run->step, given, error) : NULL;

  if (allowed == NULL)
    return false;

  g_autoptr (GPtrArray) changed = task_compare (given, run->document);
  if (changed == NULL)
    judgement->foul = g_strdup (_ ("This task is for the circuit as it was given. Undo your changes to it."));
  for (guint i = 0; changed != NULL && i < changed->len && judgement->foul == NULL; i++)
    judgement->foul = judge_change (changed->pdata[i], allowed, given, run->document);
  return true;
}

/* Checks and answers. */

/* A student needs fewer digits than a schematic's check gives. */
static void
round_detail (CheckResult *result, CheckTerms terms)
{
  const char *expected = strchr (result->detail, ';');

  if (!result->found || terms.gives_text || expected == NULL)
    return;

  g_autofree char *exact = result->detail;
  g_autofree char *rounded = quantity_describe (&(Quantity){ true, result->number, terms.unit });
  result->detail = g_strconcat (rounded, expected, NULL);
}

static bool
judge_check (const StepRun *run, const LessonLine *line, GPtrArray *results, GError **error)
{
  const char *definition = prose_after_label (line->text);

  if (definition == NULL)
    return FAIL (error, ERROR_BAD_VALUE, _ ("Write a check as: The sector is good | sector-count equals=1"));

  JsonObject *check = formula_parse_measurement (definition, error);
  if (check == NULL)
    return false;

  g_autofree char *name = task_label (line);
  g_autoptr (Document) document = document_copy (run->document);
  JsonArray *list = json_array_new ();
  json_object_set_string_member (check, "name", name);
  json_array_add_object_element (list, check);
  json_object_set_array_member (document->other, "checks", list);

  g_autoptr (GPtrArray) checks = checks_parse (document, error);
  if (checks == NULL || !checks_bind (checks, run->netlist, run->recording, error))
    return false;
  if (run->is_dry)
    return true;
  checks_judge (checks, run->recording, run->duration, results);
  round_detail (results->pdata[results->len - 1], check_terms (checks->pdata[0]));
  return true;
}

/* "FORMULA", then perhaps "within 5%". A count must be exact. */
static bool
measure_answer (const StepRun *run, const char *text, Quantity *value, double *share, GError **error)
{
  g_auto (GStrv) sides = lesson_split (text, " within ", 2);

  if (!formula_evaluate (run, sides[0], value, error))
    return false;
  if (value->is_comparison)
    return FAIL (error, ERROR_BAD_VALUE, _ ("An answer is a value. For a comparison, use “@choice”."));
  *share = value->unit == UNIT_NONE && !value->has_any_unit && value->number == round (value->number)
             ? 0
             : USUAL_ANSWER_SHARE;
  return sides[1] == NULL || quantity_parse (sides[1], UNIT_PERCENT, share, error);
}

static void
judge_typed (const Quantity *value, double share, const char *answer, Judgement *judgement)
{
  g_autoptr (GError) error = NULL;
  double number;

  judgement->right_answer = value->found ? quantity_describe (value) : NULL;
  if (judgement->answer == ANSWER_MISSING)
    return;
  if (quantity_matches (value, answer, share, &error) && value->found)
    judgement->answer = ANSWER_RIGHT;
  else if (error != NULL)
    judgement->remark = g_strdup (error->message);
  else if (value->text == NULL && value->unit == UNIT_SECOND && g_ascii_isdigit (answer[strlen (answer) - 1])
           && quantity_parse (answer, UNIT_NONE, &number, NULL))
    judgement->remark = g_strdup (_ ("Give the unit too: ns, us or ms."));
  if (judgement->remark != NULL)
    judgement->answer = ANSWER_UNREADABLE;
}

static bool
judge_answer (const StepRun *run, const char *answer, Judgement *judgement, GError **error)
{
  const LessonStep *step = run->step;
  const LessonLine *asked = step_line (step, LINE_ANSWER, 0), *line;
  g_auto (Quantity) value = { 0 };
  double share = 0;

  if (asked == NULL && step->lines[LINE_CHOICE]->len == 0)
    return true;
  judgement->answer = answer == NULL || *answer == '\0' ? ANSWER_MISSING : ANSWER_WRONG;
  if (asked != NULL && !measure_answer (run, asked->text, &value, &share, error))
    return lesson_fail_at (step->lesson, asked, error);
  if (step->lines[LINE_CHOICE]->len == 0)
    judge_typed (&value, share, answer, judgement);
  for (guint i = 0; (line = step_line (step, LINE_CHOICE, i)) != NULL; i++) {
    const char *condition = prose_after_label (line->text);
    g_autofree char *label = task_choice (step, i);
    g_auto (Quantity) truth = { 0 };
    if (condition != NULL && !formula_compare (run, condition, &truth, error))
      return lesson_fail_at (step->lesson, line, error);
    if (condition != NULL ? truth.number == 0 : !value.found || !quantity_matches (&value, label, share, NULL))
      continue;
    if (g_strcmp0 (label, answer) == 0)
      judgement->answer = ANSWER_RIGHT;
    if (judgement->n_right_choices++ == 0)
      judgement->right_answer = g_steal_pointer (&label);
  }
  return true;
}

Judgement *
task_judge (const StepRun *run, const char *answer, GError **error)
{
  g_autoptr (Judgement) self = g_new0 (Judgement, 1);
  const LessonLine *line;

  self->checks = g_ptr_array_new_with_free_func ((GDestroyNotify) check_result_free);
  if (!find_foul (run, self, error))
    return NULL;
  /* A circuit that has been changed may lack the signals. */
  if (self->foul != NULL)
    return g_steal_pointer (&self);
  for (guint i = 0; (line = step_line (run->step, LINE_CHECK, i)) != NULL; i++)
    if (!judge_check (run, line, self->checks, error)) {
      lesson_fail_at (run->step->lesson, line, error);
      return NULL;
    }
  if (!judge_answer (run, answer, self, error))
    return NULL;
  self->solved = self->answer == ANSWER_NOT_ASKED || self->answer == ANSWER_RIGHT;
  for (guint i = 0; i < self->checks->len; i++)
    self->solved &= ((const CheckResult *) self->checks->pdata[i])->ok;
  return g_steal_pointer (&self);
}

void
judgement_free (Judgement *self)
{
  g_free (self->foul);
  g_free (self->remark);
  g_free (self->right_answer);
  g_ptr_array_unref (self->checks);
  g_free (self);
}
