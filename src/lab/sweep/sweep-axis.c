#include "lab/sweep/sweep-axis.h"

#include "base/i18n.h"
#include "base/json-file.h"
#include "sim/part-config.h"

enum { FEW_WHOLE_NUMBERS = 33 };

static bool
choose_values (SweepAxis *self, JsonObject *object, guint usual_points, GError **error)
{
  const Knob *knob = self->knob;
  guint64 available = knob_count (knob);
  bool takes_all = knob->values != NULL || (available > 0 && available <= FEW_WHOLE_NUMBERS);
  int points = takes_all ? (int) available : (int) usual_points;

  if (!json_file_get_int (object, "points", 1, G_MAXINT, &points, error))
    return false;
  if (knob->values != NULL && (guint64) points != available)
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("“points” is for a range, and this is a list of values. Leave it out."));
  if (points > SWEEP_MOST_POINTS || (points < 2 && knob->values == NULL))
    return FAIL (error, ERROR_LIMIT, _ ("“points”: An axis takes from 2 to %d points, not %d."), SWEEP_MOST_POINTS,
                 points);

  g_autoptr (GPtrArray) values = g_ptr_array_new_with_free_func (g_free);
  for (int i = 0; i < points; i++) {
    g_autofree char *text = knob_text_at (knob, (double) i / MAX (points - 1, 1));
    /* A range of whole numbers can have fewer than were asked for. */
    if (knob->values != NULL || values->len == 0 || !g_str_equal (text, values->pdata[values->len - 1]))
      g_ptr_array_add (values, g_steal_pointer (&text));
  }
  self->count = values->len;
  g_ptr_array_add (values, NULL);
  self->values = (GStrv) g_ptr_array_steal (values, NULL);
  return true;
}

static bool
read_ticks (SweepAxis *self, JsonArray *ticks, GError **error)
{
  if (self->knob->values == NULL || json_array_get_length (ticks) != self->count)
    return FAIL (error, ERROR_BAD_VALUE, _ ("“ticks” must have one entry for each of the “values”."));
  self->labels = g_new0 (char *, self->count + 1);
  for (guint i = 0; i < self->count; i++) {
    self->labels[i] = json_file_scalar (json_array_get_element (ticks, i));
    if (self->labels[i] == NULL)
      return FAIL (error, ERROR_BAD_VALUE, _ ("Each of the “ticks” must be a text or a number."));
  }
  return true;
}

static bool
place_ticks_in (SweepAxis *self, Unit unit)
{
  for (guint i = 0; i < self->count; i++)
    if (!quantity_parse (self->labels[i], unit, &self->places[i], NULL))
      return false;
  self->unit = unit;
  return true;
}

static bool
place_ticks (SweepAxis *self)
{
  for (Unit unit = UNIT_NONE; unit <= UNIT_BYTE; unit++)
    if (place_ticks_in (self, unit))
      return true;
  return false;
}

static bool
place_values (SweepAxis *self)
{
  const PartParam *param = self->knob->param;

  self->labels = g_strdupv (self->values);
  if (param->kind != PARAM_QUANTITY && param->kind != PARAM_INTEGER)
    return false;
  self->unit = param->unit;
  for (guint i = 0; i < self->count; i++) {
    ParamValue value = { 0 };
    part_param_parse (param, self->values[i], &value, NULL);
    self->places[i] = value.number;
  }
  return true;
}

/* A curve through values that double back would mean nothing. */
static bool
runs_one_way (const SweepAxis *self)
{
  for (guint i = 1; i < self->count; i++)
    if ((self->places[i] - self->places[i - 1]) * (self->places[1] - self->places[0]) <= 0)
      return false;
  return self->count > 1;
}

static bool
read_scale (SweepAxis *self, JsonObject *object, GError **error)
{
  int scale = self->knob->is_log;

  if (!json_file_get_choice (object, "scale", (const char *const[]){ "linear", "log", NULL }, &scale, error))
    return false;
  self->is_log = scale && !self->is_named;
  return !self->is_log || MIN (self->places[0], self->places[self->count - 1]) > 0
         || FAIL (error, ERROR_BAD_VALUE,
                  _ ("A logarithmic scale cannot reach zero. Keep both ends above it, or use a linear scale."));
}

bool
sweep_axis_parse (SweepAxis *self, JsonObject *object, const Document *document, guint usual_points, GError **error)
{
  JsonArray *ticks = NULL;

  *self = (SweepAxis){ .count = 1 };
  if (object == NULL)
    return true;
  if (!json_file_only_keys (object, (const char *const[]){ KNOB_KEYS, "points", "ticks", NULL }, error))
    return false;
  self->knob = knob_parse (object, document, error);
  if (self->knob == NULL)
    return false;
  if (!knob_has_range (self->knob))
    return FAIL (error, ERROR_BAD_VALUE, _ ("%s is a text, and has no range. List its values."), self->knob->name);
  if (!choose_values (self, object, usual_points, error) || !json_file_get_array (object, "ticks", &ticks, error)
      || (ticks != NULL && !read_ticks (self, ticks, error)))
    return false;

  self->places = g_new0 (double, self->count);
  self->is_named = !(ticks != NULL ? place_ticks (self) : place_values (self)) || !runs_one_way (self);
  for (guint i = 0; i < self->count && self->is_named; i++)
    self->places[i] = i;
  self->unit = self->is_named ? UNIT_NONE : self->unit;
  return read_scale (self, object, error);
}

void
sweep_axis_clear (SweepAxis *self)
{
  g_clear_pointer (&self->knob, knob_free);
  g_clear_pointer (&self->values, g_strfreev);
  g_clear_pointer (&self->labels, g_strfreev);
  g_clear_pointer (&self->places, g_free);
}
