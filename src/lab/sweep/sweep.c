#include "lab/sweep/sweep.h"

#include "base/i18n.h"
#include "base/names.h"
#include "parts/registry.h"
#include "schematic/clone.h"

#define SEED_PARAM "seed"

enum { USUAL_CURVE_POINTS = 21, USUAL_MAP_POINTS = 11 };

static bool
read_axes (Sweep *self, GError **error)
{
  JsonObject *x = NULL, *y = NULL;

  if (!json_file_get_object (self->stored, "x", &x, error) || !json_file_get_object (self->stored, "y", &y, error))
    return false;
  if (x == NULL && y != NULL)
    return FAIL (error, ERROR_BAD_VALUE, _ ("There is a “y” but no “x”. Make the one parameter “x”."));

  guint points = y != NULL ? USUAL_MAP_POINTS : USUAL_CURVE_POINTS;
  if (!sweep_axis_parse (&self->x, x, self->document, points, error))
    return FAIL_IN (error, "x");
  if (!sweep_axis_parse (&self->y, y, self->document, points, error))
    return FAIL_IN (error, "y");
  return y == NULL || !g_str_equal (self->x.knob->name, self->y.knob->name)
         || FAIL (error, ERROR_BAD_VALUE, _ ("Both axes are %s. Choose another parameter for one."),
                  self->x.knob->name);
}

static bool
turns_seed_of (const SweepAxis *axis, const DocPart *part)
{
  return axis->knob != NULL && g_str_equal (axis->knob->id, part->id)
         && g_str_equal (axis->knob->param->name, SEED_PARAM);
}

static bool
read_seeds (Sweep *self, GError **error)
{
  int n_seeds = 1;

  if (!json_file_get_int (self->stored, "seeds", 1, SWEEP_MOST_SEEDS, &n_seeds, error))
    return false;
  self->n_seeds = (guint) n_seeds;
  if (n_seeds == 1)
    return self->x.knob != NULL
           || FAIL (error, ERROR_BAD_VALUE,
                    _ ("There is nothing to sweep. Choose a parameter, or two or more seeds."));

  for (guint i = 0; i < self->document->parts->len; i++) {
    const DocPart *part = self->document->parts->pdata[i];
    const PartType *type = part_type_find (part->type, NULL);
    if (type != NULL && part_type_find_param (type, SEED_PARAM, NULL) >= 0 && !turns_seed_of (&self->x, part)
        && !turns_seed_of (&self->y, part))
      g_ptr_array_add (self->seeded, part->id);
  }
  return self->seeded->len > 0
         || FAIL (error, ERROR_BAD_VALUE,
                  _ ("No part has a seed to change, so every seed would give the same run. Use one seed."));
}

static bool
count_trials (Sweep *self, GError **error)
{
  guint count = self->x.count * self->y.count * self->n_seeds;

  if (count > SWEEP_MOST_TRIALS)
    return FAIL (error, ERROR_LIMIT,
                 _ ("%u points with %u seeds make %u runs, and the most is %d. Use fewer “points” or “seeds”."),
                 self->x.count * self->y.count, self->n_seeds, count, SWEEP_MOST_TRIALS);
  self->readings = g_new0 (SweepReading *, count);
  self->n_trials = count;
  return true;
}

static bool
measure_checks (Sweep *self, GError **error)
{
  g_autoptr (GPtrArray) checks = checks_parse (self->document, error);

  if (checks == NULL)
    return false;
  if (checks->len == 0)
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("There is nothing to measure, as the schematic has no checks. Add a measure."));
  self->measure_list = NULL;
  self->measures[self->n_measures++] = (SweepMeasure){
    g_strdup (_ ("Checks passed")), NULL, { .expects = true, .lowest = checks->len, .highest = INFINITY }
  };
  return true;
}

static bool
read_measures (Sweep *self, GError **error)
{
  if (!json_file_get_array (self->stored, "measures", &self->measure_list, error))
    return false;
  if (self->measure_list == NULL || json_array_get_length (self->measure_list) == 0)
    return measure_checks (self, error);
  if (json_array_get_length (self->measure_list) > SWEEP_MOST_MEASURES)
    return FAIL (error, ERROR_LIMIT, _ ("A sweep takes at most %d “measures”. Leave some out."),
                 SWEEP_MOST_MEASURES);

  g_autoptr (GPtrArray) checks = checks_parse_measures (self->document, self->measure_list, error);
  for (guint i = 0; checks != NULL && i < checks->len; i++) {
    SweepMeasure *measure = &self->measures[self->n_measures++];
    *measure = (SweepMeasure){ g_strdup (check_name (checks->pdata[i])), .terms = check_terms (checks->pdata[i]) };
    json_file_get_text (json_array_get_object_element (self->measure_list, i), "measure", &measure->kind, NULL);
  }
  return checks != NULL;
}

static bool
read_sweep (Sweep *self, GError **error)
{
  static const char *const keys[] = { "name", "description", "note", "x", "y", "seeds", "measures", "scale", NULL };
  int scale = 0;

  if (!json_file_get_text (self->stored, "name", &self->name, error)
      || !json_file_only_keys (self->stored, keys, error)
      || !json_file_get_text (self->stored, "description", &self->description, error)
      || !json_file_get_choice (self->stored, "scale", (const char *const[]){ "linear", "log", NULL }, &scale,
                                error))
    return false;
  self->is_log = scale;
  return read_axes (self, error) && read_seeds (self, error) && read_measures (self, error)
         && count_trials (self, error);
}

Sweep *
sweep_new (JsonObject *stored, const Document *document, CaptureCache *captures, GError **error)
{
  g_autoptr (Sweep) self = g_atomic_rc_box_new0 (Sweep);

  self->document = clone_document (document);
  self->stored = clone_object (stored);
  self->seeded = g_ptr_array_new ();
  self->captures = captures != NULL ? capture_cache_ref (captures) : capture_cache_new ();
  if (!read_sweep (self, error)) {
    if (self->name != NULL)
      error_add_place (error, _ ("sweep “%s”"), self->name);
    return NULL;
  }
  if (self->name == NULL && self->y.knob != NULL)
    self->name = g_strdup_printf (_ ("%s against %s and %s"), self->measures[0].name, self->x.knob->label,
                                  self->y.knob->label);
  else if (self->name == NULL)
    self->name = g_strdup_printf (_ ("%s against %s"), self->measures[0].name,
                                  self->x.knob != NULL ? self->x.knob->label : _ ("the seed"));
  return g_steal_pointer (&self);
}

Sweep *
sweep_ref (Sweep *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
sweep_clear (void *data)
{
  Sweep *self = data;

  for (guint i = 0; i < self->n_trials; i++) {
    for (guint j = 0; j < self->n_measures && self->readings[i] != NULL; j++)
      g_free (self->readings[i][j].reason);
    g_free (self->readings[i]);
  }
  for (guint i = 0; i < self->n_measures; i++) {
    g_free (self->measures[i].name);
    g_free (self->measures[i].kind);
  }
  g_free (self->readings);
  g_free (self->name);
  g_free (self->description);
  sweep_axis_clear (&self->x);
  sweep_axis_clear (&self->y);
  g_ptr_array_unref (self->seeded);
  json_object_unref (self->stored);
  document_free (self->document);
  capture_cache_unref (self->captures);
}

void
sweep_unref (Sweep *self)
{
  g_atomic_rc_box_release_full (self, sweep_clear);
}

bool
sweep_expects (const Sweep *self)
{
  for (guint i = 0; i < self->n_measures; i++)
    if (self->measures[i].terms.expects)
      return true;
  return false;
}

static void
setting_clear (void *data)
{
  g_free (((SweepSetting *) data)->text);
}

static void
add_axis_setting (GArray *settings, const SweepAxis *axis, guint index)
{
  if (axis->knob != NULL)
    g_array_append_vals (
      settings, &(SweepSetting){ axis->knob->id, axis->knob->param->name, g_strdup (axis->values[index]) }, 1);
}

GArray *
sweep_settings (const Sweep *self, SweepTrial trial)
{
  GArray *settings = g_array_new (FALSE, FALSE, sizeof (SweepSetting));

  g_array_set_clear_func (settings, setting_clear);
  add_axis_setting (settings, &self->x, trial.x);
  add_axis_setting (settings, &self->y, trial.y);
  for (guint i = 0; i < self->seeded->len; i++) {
    char *seed = g_strdup_printf ("%u", trial.seed * self->seeded->len + i + 1);
    g_array_append_vals (settings, &(SweepSetting){ self->seeded->pdata[i], SEED_PARAM, seed }, 1);
  }
  return settings;
}

void
sweep_apply (const Sweep *self, SweepTrial trial, Document *document)
{
  g_autoptr (GArray) settings = sweep_settings (self, trial);

  for (guint i = 0; i < settings->len; i++) {
    const SweepSetting *setting = &g_array_index (settings, SweepSetting, i);
    DocPart *part = document_find_part (document, setting->id);
    if (part != NULL)
      doc_part_set_param (part, setting->param, setting->text);
  }
}

char *
sweep_basis (const Sweep *self, const Document *document)
{
  g_autoptr (Document) first = document_copy (document);
  g_autoptr (GPtrArray) lines = g_ptr_array_new_null_terminated (0, g_free, TRUE);
  JsonNode *checks = json_object_get_member (first->other, "checks");

  sweep_apply (self, (SweepTrial){ 0 }, first);
  g_ptr_array_add (lines,
                   g_strdup_printf ("%s %d %" G_GINT64_FORMAT, first->duration != NULL ? first->duration : "",
                                    first->corner, first->sample_step));
  if (self->measure_list == NULL && checks != NULL)
    g_ptr_array_add (lines, json_to_string (checks, FALSE));
  for (guint i = 0; i < first->parts->len; i++) {
    const DocPart *part = first->parts->pdata[i];
    g_ptr_array_add (lines, g_strdup_printf ("%s %s %d", part->id, part->type, part->corner));
    for (guint j = 0; j < part->params->len; j++) {
      const ParamText *param = &g_array_index (part->params, ParamText, j);
      g_ptr_array_add (lines, g_strdup_printf ("%s.%s=%s", part->id, param->name, param->text));
    }
  }
  for (guint i = 0; i < first->nets->len; i++) {
    const DocNet *net = first->nets->pdata[i];
    for (guint j = 0; j < net->pins->len; j++)
      g_ptr_array_add (lines, g_strdup_printf ("%s:%s", net->name, (const char *) net->pins->pdata[j]));
  }
  g_ptr_array_sort (lines, names_compare_items);
  return g_strjoinv ("\n", (char **) lines->pdata);
}
