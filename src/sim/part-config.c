#include "sim/part-config.h"

#include "base/i18n.h"
#include "base/names.h"
#include "coding/layout.h"

#include <string.h>

const char *const corner_names[] = { [CORNER_MIN] = "min", [CORNER_TYP] = "typ", [CORNER_MAX] = "max", NULL };

int
part_type_find_param (const PartType *type, const char *name, GError **error)
{
  for (size_t i = 0; i < type->n_params; i++)
    if (g_ascii_strcasecmp (name, type->params[i].name) == 0)
      return (int) i;
  if (error == NULL)
    return -1;

  g_autofree const char **known = g_new (const char *, type->n_params);
  for (size_t i = 0; i < type->n_params; i++)
    known[i] = type->params[i].name;
  g_autofree char *hint = names_suggest (name, known, type->n_params);
  g_autofree char *shown = names_excerpt (name);
  g_set_error (error, PLATTER_ERROR, ERROR_UNKNOWN_NAME, _ ("The type %s has no parameter “%s”. %s"), type->id,
               shown, hint);
  return -1;
}

static bool
parse_number (const PartParam *param, const char *text, double *number, GError **error)
{
  guint64 hexadecimal;
  bool is_integer = param->kind == PARAM_INTEGER;

  if (is_integer && g_ascii_strncasecmp (text, "0x", 2) == 0
      && g_ascii_string_to_unsigned (text + 2, 16, 0, G_MAXUINT32, &hexadecimal, NULL))
    *number = (double) hexadecimal;
  else if (!quantity_parse (text, param->unit, number, error))
    return false;
  if (is_integer && *number != floor (*number))
    return FAIL (error, ERROR_BAD_VALUE, _ ("%g is not a whole number. Leave out the fraction."), *number);
  return quantity_check_range (*number, param->unit, param->min, param->max, error);
}

bool
part_param_parse (const PartParam *param, const char *text, ParamValue *value, GError **error)
{
  int choice = 0;

  if (param->kind == PARAM_QUANTITY || param->kind == PARAM_INTEGER)
    return parse_number (param, text, &value->number, error);
  if (param->kind == PARAM_CHOICE && !names_choose (text, param->choices, &choice, error))
    return false;
  value->number = choice;
  return true;
}

static bool
set_params (PartConfig *self, const ParamText *params, size_t n_params, GError **error)
{
  const PartType *type = self->type;

  for (size_t i = 0; i < n_params; i++) {
    int index = part_type_find_param (type, params[i].name, error);
    if (index < 0)
      return false;
    if (self->values[index].text != NULL)
      return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” is given twice. Keep only one."), params[i].name);
    self->values[index].text = g_strdup (params[i].text);
  }
  for (size_t i = 0; i < type->n_params; i++) {
    const PartParam *param = &type->params[i];
    ParamValue *value = &self->values[i];
    if (value->text == NULL && param->preset == NULL)
      return FAIL (error, ERROR_BAD_VALUE,
                   _ ("The parameter “%s” is missing. Set it in the inspector, or in the part’s “params”."),
                   param->name);
    if (value->text == NULL)
      value->text = g_strdup (param->preset);
    if (!part_param_parse (param, value->text, value, error))
      return FAIL_IN (error, "%s", param->name);
  }
  return true;
}

static PartConfig *
part_config_new_bare (const char *id, const PartType *type)
{
  PartConfig *self = g_new (PartConfig, 1);

  *self = (PartConfig){ .id = g_strdup (id),
                        .type = type,
                        .corner = CORNER_TYP,
                        .values = g_new0 (ParamValue, type->n_params),
                        .pins = type->pins,
                        .n_pins = type->n_pins };
  return self;
}

PartConfig *
part_config_new (const char *id, const PartType *type, const ParamText *params, size_t n_params,
                 const PartContext *context, GError **error)
{
  g_autoptr (PartConfig) self = part_config_new_bare (id, type);

  if (!set_params (self, params, n_params, error)
      || (type->configure != NULL && !type->configure (self, context, error)))
    return NULL;
  return g_steal_pointer (&self);
}

static void
guess_value (ParamValue *value, const PartParam *param, const ParamText *params, size_t n_params)
{
  const char *text = param->preset != NULL ? param->preset : "";

  for (size_t i = 0; i < n_params; i++)
    if (g_ascii_strcasecmp (params[i].name, param->name) == 0)
      text = params[i].text;
  value->text = g_strdup (text);
  if (!part_param_parse (param, text, value, NULL))
    part_param_parse (param, param->preset, value, NULL);
}

static void
clear_own_pin (void *pin)
{
  g_free ((char *) ((PartPin *) pin)->name);
}

PartConfig *
part_config_new_stand_in (const char *id, const PartType *type, const ParamText *params, size_t n_params,
                          const GPtrArray *pin_names)
{
  PartConfig *self = part_config_new_bare (id, type);
  GArray *pins = g_array_new (FALSE, FALSE, sizeof (PartPin));

  self->stands_in = true;
  for (size_t i = 0; i < type->n_params; i++)
    guess_value (&self->values[i], &type->params[i], params, n_params);
  g_array_set_clear_func (pins, clear_own_pin);
  part_config_keep (self, pins, (GDestroyNotify) g_array_unref);
  for (size_t i = 0; i < type->n_pins; i++) {
    g_array_append_vals (pins, &type->pins[i], 1);
    g_array_index (pins, PartPin, i).name = g_strdup (type->pins[i].name);
  }
  part_config_set_pins (self, (const PartPin *) (void *) pins->data, pins->len);
  for (guint i = 0; pin_names != NULL && i < pin_names->len; i++)
    if (part_config_find_pin (self, pin_names->pdata[i], NULL) < 0) {
      /* Three-state, since that clashes with the least. */
      g_array_append_vals (pins,
                           &(PartPin){ g_strdup (pin_names->pdata[i]), 0, PIN_TRISTATE, N_ ("Named by a net") }, 1);
      part_config_set_pins (self, (const PartPin *) (void *) pins->data, pins->len);
    }
  return self;
}

void
part_config_free (PartConfig *self)
{
  if (self->data != NULL)
    self->free_data (self->data);
  for (size_t i = 0; i < self->type->n_params; i++)
    g_free ((char *) self->values[i].text);
  g_free (self->values);
  g_free (self->id);
  g_free (self);
}

int
part_config_find_pin (const PartConfig *self, const char *name, GError **error)
{
  guint64 number = 0;

  if (self->type->find_pin != NULL && !self->stands_in)
    return self->type->find_pin (self, name, error);
  for (size_t i = 0; i < self->n_pins; i++)
    if ((self->type->find_pin != NULL ? strcmp : g_ascii_strcasecmp) (name, self->pins[i].name) == 0)
      return (int) i;
  if (g_ascii_string_to_unsigned (name, 10, 1, G_MAXINT, &number, NULL))
    for (size_t i = 0; i < self->n_pins; i++)
      if (self->pins[i].number == (int) number)
        return (int) i;
  if (error == NULL)
    return -1;

  g_autofree const char **known = g_new (const char *, self->n_pins);
  for (size_t i = 0; i < self->n_pins; i++)
    known[i] = self->pins[i].name;
  g_autofree char *hint = names_suggest (name, known, self->n_pins);
  g_autofree char *shown = names_excerpt (name);
  g_set_error (error, PLATTER_ERROR, ERROR_UNKNOWN_NAME, _ ("%s (%s) has no pin “%s”. %s"), self->id,
               self->type->id, shown, hint);
  return -1;
}

void
part_config_set_pins (PartConfig *self, const PartPin *pins, size_t n_pins)
{
  self->pins = pins;
  self->n_pins = n_pins;
}

void
part_config_keep (PartConfig *self, void *data, GDestroyNotify free_data)
{
  self->data = data;
  self->free_data = free_data;
}

bool
part_param_names_file (const PartParam *param, const char *text)
{
  return *text != '\0'
         && (param->kind == PARAM_PATH
             || (param->kind == PARAM_LAYOUT && !layout_is_shipped (text) && !layout_is_inline (text)));
}
