#include "lab/check.h"

#include "base/i18n.h"
#include "base/names.h"

#include <string.h>

/* Traces hold single precision. */
#define ANALOG_ROUNDING 1e-6
#define EXACT_ROUNDING 1e-14

typedef enum { KEY_EQUALS, KEY_TOLERANCE, KEY_AT_LEAST, KEY_AT_MOST, KEY_CONTAINS, N_KEYS } Key;

static const char *const key_names[N_KEYS] = { "equals", "tolerance", "at-least", "at-most", "contains" };

struct Check {
  char *name;
  Measurement *measurement;
  char *expected[N_KEYS];
  char *text; /* as a reading would spell it */
  double lowest, highest;
  bool is_measure, expects, is_bound;
};

static void
check_free (void *data)
{
  Check *self = data;

  g_free (self->name);
  g_free (self->text);
  g_clear_pointer (&self->measurement, measurement_free);
  for (int key = 0; key < N_KEYS; key++)
    g_free (self->expected[key]);
  g_free (self);
}

static bool
read_expectation (Check *self, JsonObject *object, GError **error)
{
  char **given = self->expected;

  for (int key = 0; key < N_KEYS; key++)
    if (!json_file_get_text (object, key_names[key], &given[key], error))
      return false;

  for (int key = 0; key < N_KEYS; key++)
    self->expects |= given[key] != NULL;
  if (self->is_measure && !self->expects && !measurement_gives_text (self->measurement))
    return true;

  bool bounded = given[KEY_AT_LEAST] != NULL || given[KEY_AT_MOST] != NULL;
  if (measurement_gives_text (self->measurement)) {
    if ((given[KEY_EQUALS] == NULL) == (given[KEY_CONTAINS] == NULL) || bounded || given[KEY_TOLERANCE] != NULL)
      return FAIL (error, ERROR_BAD_VALUE,
                   _ ("This measurement gives text. Compare it with either “equals” or “contains”."));
    self->text = measurement_normalise (self->measurement,
                                        given[given[KEY_EQUALS] != NULL ? KEY_EQUALS : KEY_CONTAINS], error);
    return self->text != NULL;
  }
  if ((given[KEY_EQUALS] != NULL) == bounded || given[KEY_CONTAINS] != NULL
      || (bounded && given[KEY_TOLERANCE] != NULL)) {
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("This measurement gives a number. Compare it with “equals” and “tolerance”, or else “at-least” "
                    "and “at-most”."));
  }
  return true;
}

const char *
check_kind_title (const char *kind)
{
  for (const PlainMeasure *plain = plain_measures; plain->name != NULL; plain++)
    if (g_str_equal (plain->name, kind))
      return _ (plain->title);
  return kind;
}

static void
name_after_keys (Check *self, JsonObject *object)
{
  g_autofree char *of = NULL;

  json_file_get_text (object, "measure", &self->name, NULL);
  json_file_get_text (object, "of", &of, NULL);

  g_autofree char *kind = self->name;
  const char *title = check_kind_title (kind);
  self->name = of != NULL ? g_strdup_printf (_ ("%s of %s"), title, of) : g_strdup (title);
}

static bool
read_check (Check *self, const Document *document, JsonNode *node, GError **error)
{
  static const char *const keys[] = { "name",     "note",    MEASUREMENT_KEYS, "equals", "tolerance",
                                      "at-least", "at-most", "contains",       NULL };
  JsonObject *object = JSON_NODE_HOLDS_OBJECT (node) ? json_node_get_object (node) : NULL;

  if (object == NULL)
    return FAIL (error, ERROR_BAD_VALUE,
                 self->is_measure ? _ ("A measure must be an object in { }.")
                                  : _ ("A check must be an object in { }."));
  if (self->is_measure)
    name_after_keys (self, object);
  if (!json_file_get_text (object, "name", &self->name, error) || !json_file_only_keys (object, keys, error))
    return false;
  self->measurement = measurement_parse (object, error);
  if (self->measurement == NULL)
    return false;

  const char *part = measurement_part (self->measurement);
  if (part != NULL && document_find_part (document, part) == NULL)
    return document_fail_no_part (document, part, error);
  return read_expectation (self, object, error);
}

static bool
fail_in_check (const Check *self, GError **error)
{
  return FAIL_IN (error, self->is_measure ? _ ("measure “%s”") : _ ("check “%s”"), self->name);
}

static GPtrArray *
parse_list (const Document *document, JsonArray *list, bool are_measures, GError **error)
{
  g_autoptr (GPtrArray) checks = g_ptr_array_new_with_free_func (check_free);

  for (guint i = 0; list != NULL && i < json_array_get_length (list); i++) {
    Check *check = g_new0 (Check, 1);
    check->name = g_strdup_printf ("%u", i + 1);
    check->is_measure = are_measures;
    g_ptr_array_add (checks, check);
    if (!read_check (check, document, json_array_get_element (list, i), error)) {
      fail_in_check (check, error);
      return NULL;
    }
  }
  return g_steal_pointer (&checks);
}

GPtrArray *
checks_parse (const Document *document, GError **error)
{
  JsonArray *list = NULL;

  return json_file_get_array (document->other, "checks", &list, error) ? parse_list (document, list, false, error)
                                                                       : NULL;
}

GPtrArray *
checks_parse_measures (const Document *document, JsonArray *list, GError **error)
{
  return parse_list (document, list, true, error);
}

const char *
check_name (const Check *self)
{
  return self->name;
}

CheckTerms
check_terms (const Check *self)
{
  bool gives_text = measurement_gives_text (self->measurement);

  if (gives_text || !self->is_bound)
    return (CheckTerms){ UNIT_NONE, gives_text, self->expects, -INFINITY, INFINITY };
  return (CheckTerms){ measurement_unit (self->measurement), false, self->expects, self->lowest, self->highest };
}

GHashTable *
checks_signals (const GPtrArray *checks, const Netlist *netlist)
{
  GHashTable *names = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < checks->len; i++)
    measurement_list_signals (((const Check *) checks->pdata[i])->measurement, netlist, names);
  return names;
}

static GPtrArray *
signal_names (const Netlist *netlist)
{
  GPtrArray *names = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < netlist->nets->len; i++)
    g_ptr_array_add (names, g_strdup (((const NetSpec *) netlist->nets->pdata[i])->name));
  for (guint i = 0; i < netlist->parts->len; i++) {
    const PartConfig *part = netlist->parts->pdata[i];
    for (size_t j = 0; j < part->type->n_probes; j++)
      g_ptr_array_add (names, g_strconcat (part->id, ".", part->type->probes[j].name, NULL));
  }
  return names;
}

static bool
read_bounds (Check *self, GError **error)
{
  double values[KEY_CONTAINS] = { [KEY_AT_LEAST] = -INFINITY, [KEY_AT_MOST] = INFINITY };

  for (int key = 0; key < KEY_CONTAINS; key++) {
    const char *text = self->expected[key];
    bool is_share = key == KEY_TOLERANCE && text != NULL && g_str_has_suffix (text, "%");
    if (text != NULL
        && !quantity_parse (text, is_share ? UNIT_PERCENT : measurement_unit (self->measurement), &values[key],
                            error))
      return FAIL_IN (error, "%s", key_names[key]);
    values[key] *= is_share ? values[KEY_EQUALS] : 1;
  }

  bool centred = self->expected[KEY_EQUALS] != NULL;
  self->lowest = centred ? values[KEY_EQUALS] - fabs (values[KEY_TOLERANCE]) : values[KEY_AT_LEAST];
  self->highest = centred ? values[KEY_EQUALS] + fabs (values[KEY_TOLERANCE]) : values[KEY_AT_MOST];
  return true;
}

bool
checks_bind (GPtrArray *checks, const Netlist *netlist, const Recording *recording, GError **error)
{
  g_autoptr (GPtrArray) known = checks->len > 0 ? signal_names (netlist) : NULL;

  for (guint i = 0; i < checks->len; i++) {
    Check *check = checks->pdata[i];
    if (!measurement_bind (check->measurement, netlist, recording, known, error)
        || (!measurement_gives_text (check->measurement) && !read_bounds (check, error)))
      return fail_in_check (check, error);
    check->is_bound = true;
  }
  return true;
}

static void
judge_text (const Check *self, const char *text, CheckResult *result)
{
  bool whole = self->expected[KEY_EQUALS] != NULL;
  const char *expected = self->text;
  g_autofree char *shown = names_excerpt (text);
  g_autofree char *wanted = names_excerpt (expected);

  result->ok = whole ? g_str_equal (text, expected) : strstr (text, expected) != NULL;
  result->detail =
    g_strdup_printf (whole ? _ ("“%s”; expected “%s”") : _ ("“%s”; expected to contain “%s”"), shown, wanted);
}

static void
judge_number (const Check *self, double number, CheckResult *result)
{
  enum { DIGITS = 7 };

  Unit unit = measurement_unit (self->measurement);
  double slack = fabs (number) * (measurement_is_analog (self->measurement) ? ANALOG_ROUNDING : EXACT_ROUNDING);
  g_autofree char *shown = quantity_format (number, unit, DIGITS);
  g_autofree char *lowest = quantity_format (self->lowest, unit, DIGITS);
  g_autofree char *highest = quantity_format (self->highest, unit, DIGITS);

  result->ok = number + slack >= self->lowest && number - slack <= self->highest;
  if (!self->expects)
    result->detail = g_steal_pointer (&shown);
  else if (self->lowest == self->highest)
    result->detail = g_strdup_printf (_ ("%s; expected %s"), shown, lowest);
  else if (isinf (self->highest))
    result->detail = g_strdup_printf (_ ("%s; expected at least %s"), shown, lowest);
  else if (isinf (self->lowest))
    result->detail = g_strdup_printf (_ ("%s; expected at most %s"), shown, highest);
  else
    result->detail = g_strdup_printf (_ ("%s; expected %s to %s"), shown, lowest, highest);
}

void
checks_judge (const GPtrArray *checks, Recording *recording, SimTime duration, GPtrArray *results)
{
  for (guint i = 0; i < checks->len; i++) {
    const Check *check = checks->pdata[i];
    Reading reading = measurement_take (check->measurement, recording, duration);
    CheckResult *result = g_new0 (CheckResult, 1);

    result->name = g_strdup (check->name);
    result->found = reading.found;
    result->number = reading.number;
    if (!reading.found)
      result->detail = g_strdup (_ ("nothing to measure in that range, or the run ended before it"));
    else if (reading.text != NULL)
      judge_text (check, reading.text, result);
    else
      judge_number (check, reading.number, result);
    g_free (reading.text);
    g_ptr_array_add (results, result);
  }
}

void
check_result_free (CheckResult *self)
{
  g_free (self->name);
  g_free (self->detail);
  g_free (self);
}
