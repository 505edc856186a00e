#include "schematic/knob.h"

#include "base/i18n.h"
#include "base/json-file.h"
#include "base/names.h"
#include "parts/registry.h"

#include <string.h>

enum { DIGITS = 9, LEAST_STEPS = 200, FEW_WHOLE_NUMBERS = 256 };

/* Usual ranges: a factor either way for a size, and a share either way for a rate. */
#define USUAL_FACTOR 4
#define USUAL_DETUNING 0.1

static const char *const scale_names[] = { "linear", "log", NULL };

static bool
is_number (const Knob *self)
{
  return self->param->kind == PARAM_QUANTITY || self->param->kind == PARAM_INTEGER;
}

static bool
find_param (Knob *self, const char *name, const Document *document, GError **error)
{
  const char *dot = strchr (name, '.');
  if (dot == NULL) {
    g_autofree char *shown = names_excerpt (name);
    return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” is no parameter. Write ID.PARAM, such as R1.value."), shown);
  }

  self->id = g_strndup (name, dot - name);
  const DocPart *part = document_find_part (document, self->id);
  if (part == NULL) {
    document_fail_no_part (document, self->id, error);
    return false;
  }

  const PartType *type = part_type_find (part->type, error);
  int index = type != NULL ? part_type_find_param (type, dot + 1, error) : -1;
  if (index < 0)
    return false;
  self->param = &type->params[index];
  self->name = g_strconcat (self->id, ".", self->param->name, NULL);
  return true;
}

static bool
read_values (Knob *self, JsonObject *object, GError **error)
{
  g_autoptr (GStrvBuilder) values = g_strv_builder_new ();
  JsonArray *list = NULL;

  if (!json_file_get_array (object, "values", &list, error))
    return false;
  if (list != NULL && json_array_get_length (list) == 0)
    return FAIL (error, ERROR_BAD_VALUE, _ ("“values” is empty. List some, or leave it out."));
  for (guint i = 0; list != NULL && i < json_array_get_length (list); i++) {
    g_autofree char *text = json_file_scalar (json_array_get_element (list, i));
    if (text == NULL)
      return FAIL (error, ERROR_BAD_VALUE, _ ("Each of the “values” must be a text or a number."));
    if (!part_param_parse (self->param, text, &(ParamValue){ 0 }, error))
      return FAIL_IN (error, "values");
    g_strv_builder_add (values, text);
  }
  self->values = list != NULL ? g_strv_builder_end (values) : g_strdupv ((char **) self->param->choices);
  return true;
}

/* For a value of zero, which says nothing of a size. */
static double
usual_size (Unit unit)
{
  static const double sizes[] = {
    [UNIT_SECOND] = 25e-9, [UNIT_HERTZ] = 5e6, [UNIT_BIT_RATE] = 5e6, [UNIT_VOLT] = 10e-3, [UNIT_PERCENT] = 0.05,
  };

  return unit < G_N_ELEMENTS (sizes) && sizes[unit] > 0 ? sizes[unit] : 1;
}

static void
choose_range (Knob *self, double value)
{
  const PartParam *param = self->param;
  bool is_rate = param->unit == UNIT_HERTZ || param->unit == UNIT_BIT_RATE || param->unit == UNIT_RPM;
  bool is_whole = param->kind == PARAM_INTEGER;
  double reach = 2 * (value != 0 ? fabs (value) : usual_size (param->unit));

  if (is_whole && param->max - param->min < FEW_WHOLE_NUMBERS) {
    self->from = param->min;
    self->to = param->max;
  } else if (is_rate && value > 0) {
    self->from = value * (1 - USUAL_DETUNING);
    self->to = value * (1 + USUAL_DETUNING);
  } else if (param->min > 0 && !is_whole) {
    self->from = value / USUAL_FACTOR;
    self->to = value * USUAL_FACTOR;
    self->is_log = true;
  } else {
    self->to = is_whole ? MAX (reach, 16) : reach;
    self->from = -self->to;
  }
  self->from = CLAMP (self->from, param->min, param->max);
  self->to = CLAMP (self->to, param->min, param->max);
}

static bool
read_end (const Knob *self, JsonObject *object, const char *key, double *end, GError **error)
{
  g_autofree char *text = NULL;
  ParamValue value = { *end };

  if (!json_file_get_text (object, key, &text, error))
    return false;
  if (text != NULL && !part_param_parse (self->param, text, &value, error))
    return FAIL_IN (error, "%s", key);
  *end = value.number;
  return true;
}

static bool
read_range (Knob *self, JsonObject *object, const Document *document, GError **error)
{
  bool has_end = json_object_has_member (object, "from") || json_object_has_member (object, "to");
  ParamValue present = { 0 };

  if (self->values != NULL || !is_number (self))
    return !has_end
           || FAIL (error, ERROR_BAD_VALUE,
                    _ ("“from” and “to” are for a number with no list of “values”. Leave them out."));
  if (!part_param_parse (self->param, knob_value (self, document), &present, NULL))
    present.number = self->param->min;
  choose_range (self, present.number);

  int scale = self->is_log && !has_end;
  if (!read_end (self, object, "from", &self->from, error) || !read_end (self, object, "to", &self->to, error)
      || !json_file_get_choice (object, "scale", scale_names, &scale, error))
    return false;
  self->is_log = scale;
  if (self->from == self->to)
    return FAIL (error, ERROR_BAD_VALUE, _ ("“from” and “to” are the same. Set them apart."));
  return !self->is_log || MIN (self->from, self->to) > 0
         || FAIL (error, ERROR_BAD_VALUE,
                  _ ("A logarithmic scale cannot reach zero. Keep both ends above it, or use a linear scale."));
}

Knob *
knob_parse (JsonObject *object, const Document *document, GError **error)
{
  g_autoptr (Knob) self = g_new0 (Knob, 1);
  g_autofree char *name = NULL;

  if (!json_file_require (object, "of", error) || !json_file_get_text (object, "of", &name, error)
      || !find_param (self, name, document, error))
    return NULL;
  self->label = g_strdup (self->name);
  if (json_file_get_text (object, "label", &self->label, error) && read_values (self, object, error)
      && read_range (self, object, document, error))
    return g_steal_pointer (&self);
  error_add_place (error, "%s", self->name);
  return NULL;
}

Knob *
knob_new (const char *name, const Document *document, GError **error)
{
  g_autoptr (JsonObject) object = json_object_new ();

  json_object_set_string_member (object, "of", name);
  return knob_parse (object, document, error);
}

void
knob_free (Knob *self)
{
  g_free (self->name);
  g_free (self->id);
  g_free (self->label);
  g_strfreev (self->values);
  g_free (self);
}

static char *
format_number (const Knob *self, double number)
{
  if (self->param->kind == PARAM_INTEGER && self->param->unit == UNIT_NONE)
    return g_strdup_printf ("%.0f", round (number) + 0.0);
  return quantity_format (self->param->kind == PARAM_INTEGER ? round (number) : number + 0.0, self->param->unit,
                          DIGITS);
}

JsonObject *
knob_to_json (const Knob *self)
{
  JsonObject *object = json_object_new ();

  json_object_set_string_member (object, "of", self->name);
  if (!g_str_equal (self->label, self->name))
    json_object_set_string_member (object, "label", self->label);
  if (self->values != NULL) {
    JsonArray *values = json_array_new ();
    for (char **value = self->values; *value != NULL; value++)
      json_array_add_string_element (values, *value);
    json_object_set_array_member (object, "values", values);
  } else if (is_number (self)) {
    g_autofree char *from = format_number (self, self->from), *to = format_number (self, self->to);
    json_object_set_string_member (object, "from", from);
    json_object_set_string_member (object, "to", to);
    if (self->is_log)
      json_object_set_string_member (object, "scale", scale_names[true]);
  }
  return object;
}

bool
knob_has_range (const Knob *self)
{
  return self->values != NULL || is_number (self);
}

guint64
knob_count (const Knob *self)
{
  if (self->values != NULL)
    return g_strv_length (self->values);
  return self->param->kind == PARAM_INTEGER ? (guint64) fabs (self->to - self->from) + 1 : 0;
}

/* 1, 2 or 5 times a power of ten. */
static double
round_step (double most)
{
  double decade = pow (10, floor (log10 (most) + 1e-9)), share = most / decade + 1e-9;

  return decade * (share >= 5 ? 5 : share >= 2 ? 2 : 1);
}

char *
knob_text_at (const Knob *self, double fraction)
{
  fraction = CLAMP (fraction, 0, 1);
  if (self->values != NULL)
    return g_strdup (self->values[lround (fraction * (double) (knob_count (self) - 1))]);
  if (fraction == 0 || fraction == 1)
    return format_number (self, fraction == 0 ? self->from : self->to);

  double exact = self->is_log ? self->from * pow (self->to / self->from, fraction)
                              : self->from + (self->to - self->from) * fraction;
  double slope = self->is_log ? exact * log (self->to / self->from) : self->to - self->from;
  double step = knob_count (self) > 0 ? 1 : round_step (fabs (slope) / LEAST_STEPS);
  double rounded = round (exact / step) * step;
  return format_number (self, CLAMP (rounded, MIN (self->from, self->to), MAX (self->from, self->to)));
}

static double
fraction_among_values (const Knob *self, const char *text, const ParamValue *value)
{
  double least = INFINITY;
  guint nearest = 0, count = g_strv_length (self->values);

  for (guint i = 0; i < count; i++) {
    ParamValue each = { 0 };
    part_param_parse (self->param, self->values[i], &each, NULL);
    double distance = is_number (self) || self->param->kind == PARAM_CHOICE ? fabs (each.number - value->number)
                                                                            : !g_str_equal (text, self->values[i]);
    if (distance < least) {
      least = distance;
      nearest = i;
    }
  }
  return (double) nearest / MAX (count - 1, 1);
}

double
knob_fraction_of (const Knob *self, const char *text)
{
  ParamValue value = { 0 };

  if (!part_param_parse (self->param, text, &value, NULL))
    return 0;
  if (self->values != NULL)
    return fraction_among_values (self, text, &value);

  double fraction = self->is_log ? log (fmax (value.number, DBL_MIN) / self->from) / log (self->to / self->from)
                                 : (value.number - self->from) / (self->to - self->from);
  return CLAMP (fraction, 0, 1);
}

const char *
knob_value (const Knob *self, const Document *document)
{
  const DocPart *part = document_find_part (document, self->id);
  const char *text = part != NULL ? doc_part_param (part, self->param->name) : NULL;

  return text != NULL ? text : self->param->preset != NULL ? self->param->preset : "";
}

char *
knob_show_value (const Knob *self, const Document *document)
{
  const char *text = knob_value (self, document);
  ParamValue value;

  return is_number (self) && part_param_parse (self->param, text, &value, NULL) ? format_number (self, value.number)
                                                                                : g_utf8_make_valid (text, -1);
}
