#include "cli/sweep-report.h"

#include "cli/command.h"
#include "cli/table.h"
#include "lab/sweep/sweep-store.h"
#include "lab/sweep/sweep-text.h"

static void
set_number (JsonObject *object, const char *key, double number)
{
  if (isfinite (number))
    json_object_set_double_member (object, key, number);
  else
    json_object_set_null_member (object, key);
}

/* Numbers are in base units, and so a share is a fraction. */
static const char *
unit_name (Unit unit)
{
  return unit == UNIT_PERCENT ? "" : unit == UNIT_PERCENT_PER_VOLT ? "1/V" : unit_symbol (unit);
}

static void
add_axis (JsonObject *root, const char *key, const SweepAxis *axis)
{
  if (axis->knob == NULL) {
    json_object_set_null_member (root, key);
    return;
  }

  JsonObject *object = json_object_new ();
  set_text (object, "of", axis->knob->name);
  set_text (object, "label", axis->knob->label);
  set_text (object, "unit", unit_name (axis->unit));
  json_object_set_object_member (root, key, object);
}

static void
set_place (JsonObject *point, const char *key, const SweepAxis *axis, guint index)
{
  if (axis->knob != NULL && !axis->is_named)
    set_number (point, key, axis->places[index]);
  else
    set_text (point, key, axis->knob != NULL ? axis->labels[index] : NULL);
}

static void
add_run (JsonArray *runs, const Sweep *sweep, SweepTrial trial, const SweepReading *readings)
{
  g_autoptr (GArray) settings = sweep_settings (sweep, trial);
  const SweepReading *worst = sweep_worst_reading (sweep, readings);
  JsonObject *run = append_object (runs);

  json_object_set_int_member (run, "seed", trial.seed + 1);
  JsonArray *assignments = add_array (run, "set"), *values = add_array (run, "values");
  for (guint i = 0; i < settings->len; i++) {
    const SweepSetting *setting = &g_array_index (settings, SweepSetting, i);
    g_autofree char *assignment = g_strdup_printf ("%s.%s=%s", setting->id, setting->param, setting->text);
    append_text (assignments, assignment);
  }
  for (guint i = 0; i < sweep->n_measures; i++)
    if (readings[i].verdict == SWEEP_FAILED)
      json_array_add_null_element (values);
    else
      json_array_add_double_element (values, readings[i].number);
  set_text (run, "result", sweep_verdict_names[worst->verdict]);
  set_text (run, "reason", worst->reason);
}

static void
add_point (JsonArray *points, const Sweep *sweep, guint x, guint y)
{
  JsonObject *point = append_object (points);

  set_place (point, "x", &sweep->x, x);
  set_place (point, "y", &sweep->y, y);
  set_text (point, "result", sweep_verdict_names[sweep_summarise (sweep, x, y, SWEEP_ALL_MEASURES).verdict]);

  JsonArray *measures = add_array (point, "measures"), *runs = add_array (point, "runs");
  for (guint i = 0; i < sweep->n_measures; i++) {
    SweepSummary summary = sweep_summarise (sweep, x, y, (int) i);
    JsonObject *measure = append_object (measures);
    set_number (measure, "mean", summary.mean);
    set_number (measure, "min", summary.min);
    set_number (measure, "max", summary.max);
  }
  for (SweepTrial trial = { x, y }; trial.seed < sweep->n_seeds; trial.seed++)
    if (sweep_readings (sweep, trial) != NULL)
      add_run (runs, sweep, trial, sweep_readings (sweep, trial));
}

static void
print_object (const Sweep *sweep, GStrv files)
{
  JsonObject *root = json_object_new ();

  set_text (root, "name", sweep->name);
  json_object_set_boolean_member (root, "complete", sweep_count_done (sweep) == sweep->n_trials);
  add_files (root, files);
  add_axis (root, "x", &sweep->x);
  add_axis (root, "y", &sweep->y);
  json_object_set_int_member (root, "seeds", sweep->n_seeds);

  JsonArray *measures = add_array (root, "measures"), *points = add_array (root, "points");
  for (guint i = 0; i < sweep->n_measures; i++) {
    JsonObject *measure = append_object (measures);
    set_text (measure, "name", sweep->measures[i].name);
    set_text (measure, "unit", unit_name (sweep->measures[i].terms.unit));
    set_number (measure, "at_least", sweep->measures[i].terms.lowest);
    set_number (measure, "at_most", sweep->measures[i].terms.highest);
  }
  for (guint y = 0; y < sweep->y.count; y++)
    for (guint x = 0; x < sweep->x.count; x++)
      add_point (points, sweep, x, y);
  print_json (root);
}

static void
add_row (Table *table, const Sweep *sweep, guint x, guint y)
{
  const char *reason = sweep_summarise (sweep, x, y, SWEEP_ALL_MEASURES).reason;
  g_autofree char *verdict = sweep_text_verdict (sweep, x, y);

  if (sweep->y.knob != NULL)
    table_add (table, "%s", sweep->y.labels[y]);
  table_take (table,
              sweep->x.knob != NULL ? g_strdup (sweep->x.labels[x]) : g_strdup_printf ("%u", sweep->n_seeds));
  for (guint i = 0; i < sweep->n_measures; i++)
    table_take (table, sweep_text_value (sweep, x, y, i));
  table_take (table, reason != NULL ? g_strdup_printf ("%s – %s", verdict, reason) : g_steal_pointer (&verdict));
}

static void
print_points (const Sweep *sweep)
{
  Table *table = table_new_wide ((sweep->y.knob != NULL) + sweep->n_measures + 2);
  g_autofree char *tally = sweep_text_tally (sweep);

  print_line (stdout, "%s: %s", sweep->name, tally);
  if (sweep->y.knob != NULL)
    table_add (table, "%s", sweep->y.knob->label);
  table_add (table, "%s", sweep->x.knob != NULL ? sweep->x.knob->label : _ ("Seeds"));
  for (guint i = 0; i < sweep->n_measures; i++)
    table_add (table, "%s", sweep->measures[i].name);
  table_add (table, "%s", _ ("Result"));
  for (guint y = 0; y < sweep->y.count; y++)
    for (guint x = 0; x < sweep->x.count; x++)
      add_row (table, sweep, x, y);
  table_print (table);
}

void
sweep_report (const Sweep *sweep, GStrv files, bool json)
{
  if (json)
    print_object (sweep, files);
  else
    print_points (sweep);
}

static void
list_one (JsonArray *list, Table *table, const char *name, const char *title, const char *description)
{
  JsonObject *entry = append_object (list);

  set_text (entry, "name", name);
  set_text (entry, "title", title != NULL ? title : name);
  set_text (entry, "description", description);
  if (table != NULL) {
    table_add (table, "%s", name);
    table_add (table, "%s", title != NULL ? title : description != NULL ? description : "");
  }
}

void
sweep_report_list (const Document *document, bool json)
{
  g_autoptr (JsonObject) root = json_object_new ();
  JsonArray *list = add_array (root, "sweeps");
  Table *table = json ? NULL : table_new (_ ("Name"), _ ("What it shows"), NULL);
  g_autoptr (GPtrArray) ready = document == NULL ? sweep_store_list_ready () : NULL;
  g_auto (GStrv) names = document != NULL ? sweep_store_names (document) : NULL;

  for (guint i = 0; ready != NULL && i < ready->len; i++) {
    const ReadySweep *sweep = ready->pdata[i];
    list_one (list, table, sweep->name, sweep->title, sweep->description);
  }
  for (char **name = names; name != NULL && *name != NULL; name++) {
    JsonObject *stored = sweep_store_find (document, *name, NULL);
    g_autofree char *description = NULL;
    if (stored != NULL)
      json_file_get_text (stored, "description", &description, NULL);
    list_one (list, table, *name, NULL, description);
  }

  if (json) {
    print_json (g_steal_pointer (&root));
    return;
  }
  if (document == NULL)
    print_line (stdout, _ ("“platterscope-cli sweep NAME” runs one of these."));
  else
    print_line (stdout, "%s",
                json_array_get_length (list) > 0 ? _ ("--name chooses one of these.")
                                                 : _ ("This schematic keeps no sweep."));
  table_print (table);
}
