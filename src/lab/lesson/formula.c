#include "lab/lesson/formula.h"

#include "base/i18n.h"
#include "base/names.h"
#include "lab/lesson/step.h"

#include <string.h>

enum { DIGITS = 4, MOST_WORDS = 200 };

#define EQUAL_SHARE 0.005
#define ROUNDING 1e-6

StepRun
step_run_of (const LessonStep *step, const Document *document, const Run *run)
{
  return (StepRun){ step, document, run_netlist (run), run_recording (run), run_duration (run) };
}

/* Words keep their quotes. Outside those, a bracket is a word by itself. */
static GStrv
split_words (const char *text)
{
  g_autoptr (GStrvBuilder) words = g_strv_builder_new ();
  g_autoptr (GString) plain = g_string_new (text);

  g_string_replace (plain, "“", "\"", 0);
  g_string_replace (plain, "”", "\"", 0);
  for (const char *start = plain->str, *end; *(start += strspn (start, " \t")) != '\0'; start = end) {
    bool quoted = false;
    for (end = start; *end != '\0' && (quoted || strchr (" \t()", *end) == NULL); end++)
      quoted ^= *end == '"';
    end += end == start;

    g_autofree char *word = g_strndup (start, end - start);
    g_strv_builder_add (words, word);
  }
  return g_strv_builder_end (words);
}

static char *
unquote (const char *word)
{
  return *word == '"' ? g_strndup (word + 1, strcspn (word + 1, "\"")) : g_strdup (word);
}

JsonObject *
formula_parse_measurement (const char *text, GError **error)
{
  g_auto (GStrv) words = split_words (text);
  g_autoptr (JsonObject) object = json_object_new ();

  for (char **word = words; *word != NULL; word++) {
    g_auto (GStrv) sides = g_strsplit (*word, "=", 2);
    if ((word == words) != (sides[1] == NULL) || *sides[0] == '\0') {
      g_set_error (error, PLATTER_ERROR, ERROR_BAD_VALUE,
                   _ ("“%s” is out of place. Write a measurement as: edge-count of=NET from=2us to=\"5 us\""),
                   *word);
      return NULL;
    }

    g_autofree char *value = unquote (sides[word != words]);
    json_object_set_string_member (object, word == words ? "measure" : sides[0], value);
  }
  return g_steal_pointer (&object);
}

/* Values. */

void
quantity_clear (Quantity *self)
{
  g_free (self->text);
  *self = (Quantity){ 0 };
}

char *
quantity_describe (const Quantity *self)
{
  if (self->text != NULL)
    return g_strdup (self->text);
  if (self->found && self->unit == UNIT_NONE && self->number == round (self->number))
    return g_strdup_printf ("%.0f", self->number);
  return self->found ? quantity_format (self->number, self->unit, DIGITS) : g_strdup (_ ("nothing"));
}

static bool
parse_in_any_unit (const char *text, Quantity *value)
{
  for (value->unit = UNIT_NONE; value->unit <= UNIT_BYTE; value->unit++)
    if (quantity_parse (text, value->unit, &value->number, NULL))
      return value->found = true;
  value->unit = UNIT_NONE;
  return false;
}

static char *
spelling (const Quantity *like, const char *text)
{
  GString *spelled = g_string_new (text);

  if (like->is_bytes) {
    g_string_replace (g_string_ascii_down (spelled), "0x", "", 0);
    g_string_replace (spelled, " ", "", 0);
  }
  return g_string_free (spelled, FALSE);
}

/* What a 1 in the last digit is worth. */
static double
last_place (const char *typed, double number)
{
  double digits = 0;

  for (const char *c = typed + strcspn (typed, "0123456789"); *c != '\0' && *c != 'e' && *c != ' '; c++)
    if (g_ascii_isdigit (*c))
      digits = digits * 10 + (*c - '0');
  return digits > 0 ? fabs (number) / digits : 0;
}

bool
quantity_matches (const Quantity *self, const char *typed, double share, GError **error)
{
  Quantity read = { 0 };

  if (self->text != NULL) {
    g_autofree char *ours = spelling (self, self->text), *theirs = spelling (self, typed);
    return g_ascii_strcasecmp (g_strstrip (ours), g_strstrip (theirs)) == 0;
  }

  bool is_read = parse_in_any_unit (typed, &read);
  bool is_share = self->unit == UNIT_NONE && read.unit == UNIT_PERCENT;
  if (!(is_read && (self->has_any_unit || is_share)) && !quantity_parse (typed, self->unit, &read.number, error))
    return false;

  double slack = share >= 0 ? share * fabs (self->number) : last_place (typed, read.number) / 2;
  return self->found && fabs (read.number - self->number) <= slack + ROUNDING * fabs (self->number);
}

/* Names. */

static bool
measure (const StepRun *run, JsonObject *object, Quantity *value, GError **error)
{
  static const char *const keys[] = { MEASUREMENT_KEYS, NULL };
  g_autoptr (GPtrArray) known = g_ptr_array_new ();
  const GPtrArray *signals = recording_signals (run->recording);
  Measurement *measurement = json_file_only_keys (object, keys, error) ? measurement_parse (object, error) : NULL;

  if (measurement == NULL)
    return false;
  for (guint i = 0; i < signals->len; i++)
    g_ptr_array_add (known, ((const Signal *) signals->pdata[i])->name);

  const char *part = measurement_part (measurement);
  bool is_bound = (part == NULL || document_find_part (run->document, part) != NULL
                   || document_fail_no_part (run->document, part, error))
                  && measurement_bind (measurement, run->netlist, run->recording, known, error);
  if (is_bound) {
    Reading reading = run->is_dry ? (Reading){ 0 } : measurement_take (measurement, run->recording, run->duration);
    *value = (Quantity){ reading.found, reading.number, measurement_unit (measurement), .text = reading.text,
                         .is_bytes = g_str_equal (json_object_get_string_member (object, "measure"), "bytes") };
    if (value->text == NULL && measurement_gives_text (measurement))
      value->text = g_strdup ("");
  }
  measurement_free (measurement);
  return is_bound;
}

/* Keys with a dot are parameters, and ask for a run of the measurement's own. */
static bool
measure_as_defined (const StepRun *run, const char *definition, Quantity *value, GError **error)
{
  g_autoptr (JsonObject) given = formula_parse_measurement (definition, error), object = json_object_new ();
  g_autoptr (GList) keys = given != NULL ? json_object_get_members (given) : NULL;
  g_autoptr (Document) varied = NULL;

  for (const GList *key = keys; key != NULL; key = key->next) {
    const char *text = json_object_get_string_member (given, key->data);
    if (strchr (key->data, '.') == NULL) {
      json_object_set_string_member (object, key->data, text);
      continue;
    }

    g_autofree char *setting = g_strconcat (key->data, "=", text, NULL);
    varied = varied != NULL ? varied : document_copy (run->document);
    if (!step_apply_setting (setting, varied, error))
      return false;
  }
  if (varied != NULL && !run->may_simulate)
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("An answer is measured on the student’s run, so its measurement cannot set parameters."));
  if (varied == NULL || run->is_dry)
    return given != NULL && measure (run, object, value, error);

  g_autoptr (Run) own = run_new (varied, &(RunOptions){ .scope = RECORD_ALL }, NULL, error);
  if (own == NULL)
    return false;
  run_execute (own, NULL);

  StepRun other = step_run_of (run->step, varied, own);
  return measure (&other, object, value, error);
}

static bool
read_parameter (const StepRun *run, const char *name, Quantity *value, GError **error)
{
  g_autoptr (Knob) knob = knob_new (name, run->document, error);
  ParamValue parsed = { 0 };

  if (knob == NULL || !part_param_parse (knob->param, knob_value (knob, run->document), &parsed, error))
    return false;
  *value = (Quantity){ true, parsed.number, knob->param->unit };
  if (knob->param->kind != PARAM_QUANTITY && knob->param->kind != PARAM_INTEGER)
    value->text = g_strdup (knob_value (knob, run->document));
  return true;
}

/* The latest definition counts, from this step back to the head. */
static bool
look_up (const StepRun *run, const char *name, Quantity *value, GError **error)
{
  const Lesson *lesson = run->step->lesson;
  g_autoptr (GPtrArray) known = g_ptr_array_new_with_free_func (g_free);

  for (int index = (int) run->step->index; index >= -1; index--) {
    const LessonStep *step = index >= 0 ? lesson->steps->pdata[index] : lesson->head;
    for (guint i = step->lines[LINE_MEASURE]->len; i-- > 0;) {
      const LessonLine *line = step_line (step, LINE_MEASURE, i);
      g_auto (GStrv) sides = lesson_split (line->text, "=", 2);
      if (sides[1] != NULL && g_str_equal (sides[0], name))
        return measure_as_defined (run, sides[1], value, error)
               || FAIL_IN (error, _ ("“%s” of line %d"), name, line->number);
      g_ptr_array_add (known, g_strdup (sides[0]));
    }
  }
  if (strchr (name, '.') != NULL)
    return read_parameter (run, name, value, error);

  g_autofree char *hint = known->len > 0 ? names_suggest (name, (const char *const *) known->pdata, known->len)
                                         : g_strdup (_ ("Add one above."));
  return FAIL (error, ERROR_UNKNOWN_NAME, _ ("No “@measure” is called “%s”. %s"), name, hint);
}

/* Formulas. */

typedef struct {
  const StepRun *run;
  char **next;
  double share;
} Parser;

enum { RANK_COMPARISON, RANK_SUM, RANK_PRODUCT, RANK_OPERAND };

static bool read_rank (Parser *self, int rank, Quantity *value, GError **error);

static bool
fail_in_formula (GError **error)
{
  return FAIL (
    error, ERROR_BAD_VALUE,
    _ ("The formula cannot be read. Put spaces around + - * / < > =, and none in a number: gap < 200ns"));
}

static bool
read_operand (Parser *self, Quantity *value, GError **error)
{
  const char *word = *self->next;

  if (word == NULL)
    return fail_in_formula (error);
  self->next++;
  if (*word == '(')
    return read_rank (self, RANK_SUM, value, error)
           && (g_strcmp0 (*self->next, ")") == 0 ? (self->next++, true) : fail_in_formula (error));
  if (*word == '"') {
    *value = (Quantity){ true, .text = unquote (word) };
    return true;
  }
  return (g_ascii_isdigit (word[*word == '-']) && parse_in_any_unit (word, value))
         || look_up (self->run, word, value, error);
}

static bool
holds (const Quantity *left, const char *sign, const Quantity *right, double share)
{
  if (left->text != NULL) {
    const Quantity *like = left->is_bytes ? left : right;
    g_autofree char *a = spelling (like, left->text), *b = spelling (like, right->text);
    return *sign == 'c' ? strstr (a, b) != NULL : g_str_equal (a, b) == (*sign == '=');
  }

  double a = left->number, b = right->number;
  bool are_counts = left->unit == UNIT_NONE && a == round (a) && b == round (b) && share == EQUAL_SHARE;
  if (*sign == '=' || *sign == '!')
    return (fabs (a - b) <= (are_counts ? 0 : share * fabs (b))) == (*sign == '=');
  return (*sign == '<' ? a < b : a > b) || (sign[1] == '=' && fabs (a - b) <= ROUNDING * fabs (b));
}

static bool
combine (Parser *self, int rank, Quantity *left, const char *sign, const Quantity *right, GError **error)
{
  bool is_text = left->text != NULL;

  if (left->is_comparison || is_text != (right->text != NULL)
      || strchr (is_text ? "=!c" : "=!<>+-*/", *sign) == NULL)
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("“%s” does not fit what is beside it. Compare text only with text in quotes, by =, != or "
                    "contains."),
                 sign);
  left->found &= right->found;
  if (rank == RANK_COMPARISON) {
    g_autofree char *a = quantity_describe (left), *b = quantity_describe (right);
    left->number = left->found && holds (left, sign, right, self->share);
    left->is_comparison = true;
    g_free (left->text);
    left->text = g_strjoin (" ", a, sign, b, NULL);
  } else if (rank == RANK_SUM) {
    left->number += *sign == '+' ? right->number : -right->number;
    left->has_any_unit |= right->has_any_unit;
  } else {
    bool cancels = *sign == '/' && left->unit == right->unit;
    bool scales = right->unit == UNIT_NONE || (*sign == '*' && left->unit == UNIT_NONE);
    left->found &= *sign == '*' || right->number != 0;
    left->number = *sign == '*' ? left->number * right->number : left->found ? left->number / right->number : 0;
    left->has_any_unit |= right->has_any_unit || !(cancels || scales);
    left->unit = cancels || !scales ? UNIT_NONE : MAX (left->unit, right->unit);
  }
  return true;
}

static bool
read_rank (Parser *self, int rank, Quantity *value, GError **error)
{
  static const char *const signs[][8] = { { "=", "!=", "<", ">", "<=", ">=", "contains" },
                                          { "+", "-" },
                                          { "*", "/" } };

  if (rank == RANK_OPERAND)
    return read_operand (self, value, error);
  if (!read_rank (self, rank + 1, value, error))
    return false;
  while (*self->next != NULL && g_strv_contains (signs[rank], *self->next)) {
    const char *sign = *self->next++;
    g_auto (Quantity) right = { 0 };
    if (!read_rank (self, rank + 1, &right, error) || !combine (self, rank, value, sign, &right, error))
      return false;
  }
  return true;
}

bool
formula_evaluate (const StepRun *run, const char *formula, Quantity *value, GError **error)
{
  g_auto (GStrv) words = split_words (formula);
  bool is_rough = g_strcmp0 (words[0], "about") == 0;
  Parser parser = { run, words + is_rough, is_rough ? ABOUT_SHARE : EQUAL_SHARE };

  if (g_strv_length (words) > MOST_WORDS)
    return fail_in_formula (error);
  return read_rank (&parser, RANK_COMPARISON, value, error) && (*parser.next == NULL || fail_in_formula (error));
}

bool
formula_compare (const StepRun *run, const char *formula, Quantity *value, GError **error)
{
  return formula_evaluate (run, formula, value, error)
         && (value->is_comparison || FAIL (error, ERROR_BAD_VALUE, _ ("Write a comparison, such as: gap > 1us")));
}
