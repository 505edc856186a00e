#include "lab/run.h"

#include "base/files.h"
#include "base/i18n.h"
#include "capture/export.h"
#include "schematic/resolve.h"

/* About a millisecond of work between looks at the cancellable. */
enum { EVENTS_PER_SLICE = 20000 };

struct Run {
  char *folder;
  Netlist *netlist;
  Simulation *simulation;
  SimTime duration;
  bool begun;
  GPtrArray *checks;
  GPtrArray *results;
};

static bool
find_duration (Run *self, const Document *document, SimTime chosen, GError **error)
{
  if (document->duration != NULL && !quantity_parse_time (document->duration, &self->duration, error))
    return FAIL_IN (error, "duration");
  for (guint i = 0; i < self->netlist->parts->len && document->duration == NULL; i++)
    self->duration = MAX (self->duration, ((const PartConfig *) self->netlist->parts->pdata[i])->length);
  self->duration = MIN (chosen > 0 ? chosen : self->duration, TIME_LONGEST);
  return self->duration > 0
         || FAIL (
           error, ERROR_BAD_VALUE,
           _ ("Nothing says how long to run. Give the schematic a “duration” above zero, such as \"20us\"."));
}

static bool
prepare (Run *self, const Document *document, const RunOptions *options, GCancellable *cancellable, GError **error)
{
  self->checks = options->measures != NULL ? checks_parse_measures (document, options->measures, error)
                                           : checks_parse (document, error);
  if (self->checks == NULL || !find_duration (self, document, options->duration, error))
    return false;

  g_autoptr (GHashTable) needed = checks_signals (self->checks, self->netlist);
  SimOptions sim_options = { .record_all = options->scope == RECORD_ALL,
                             .record = needed,
                             .skip_unheard = options->scope == RECORD_SECTORS,
                             .budget = options->budget,
                             .cancellable = cancellable };
  self->simulation = simulation_new (self->netlist, &sim_options, error);
  return self->simulation != NULL && checks_bind (self->checks, self->netlist, run_recording (self), error);
}

Run *
run_new (const Document *document, const RunOptions *options, GCancellable *cancellable, GError **error)
{
  g_autoptr (Run) self = g_atomic_rc_box_new0 (Run);

  self->folder = g_strdup (document->folder);
  self->results = g_ptr_array_new_with_free_func ((GDestroyNotify) check_result_free);
  self->netlist = document_resolve (document, options->captures, cancellable, error);
  if (self->netlist == NULL)
    return NULL;
  if (prepare (self, document, options, cancellable, error))
    return g_steal_pointer (&self);
  error_add_place (error, "%s", document->name);
  return NULL;
}

Run *
run_ref (Run *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
run_clear (void *data)
{
  Run *self = data;

  g_free (self->folder);
  g_clear_pointer (&self->checks, g_ptr_array_unref);
  g_clear_pointer (&self->simulation, simulation_free);
  g_clear_pointer (&self->netlist, netlist_unref);
  g_ptr_array_unref (self->results);
}

void
run_unref (Run *self)
{
  g_atomic_rc_box_release_full (self, run_clear);
}

typedef struct {
  GPtrArray *lookouts;
  Halt halt;
} Watch;

static bool
sees_a_match (SimTime now, void *data)
{
  Watch *watch = data;

  for (guint i = 0; i < watch->lookouts->len; i++)
    if (lookout_sees (watch->lookouts->pdata[i], now, &watch->halt.match)) {
      watch->halt.reason = HALT_MATCHED;
      watch->halt.query = i;
      return true;
    }
  return false;
}

Halt
run_advance (Run *self, SimTime until, const GPtrArray *queries, GCancellable *cancellable)
{
  g_autoptr (GPtrArray) lookouts = g_ptr_array_new_with_free_func ((GDestroyNotify) lookout_free);
  Watch watch = { lookouts, { HALT_CANCELLED } };
  SimTime goal = MIN (until, self->duration);
  bool arrived = false;

  for (guint i = 0; queries != NULL && i < queries->len; i++)
    g_ptr_array_add (lookouts,
                     lookout_new (queries->pdata[i], self->begun ? simulation_now (self->simulation) : -1));
  self->begun = true;
  while (!arrived && watch.halt.reason != HALT_MATCHED && !g_cancellable_is_cancelled (cancellable))
    arrived = lookouts->len > 0
                ? simulation_advance_watched (self->simulation, goal, EVENTS_PER_SLICE, sees_a_match, &watch)
                : simulation_advance (self->simulation, goal, EVENTS_PER_SLICE);
  if (!arrived)
    return watch.halt;
  if (goal < self->duration && simulation_status (self->simulation) == SIM_OK)
    return (Halt){ HALT_AT_TIME, .match = { goal, goal } };
  simulation_finish (self->simulation);
  checks_judge (self->checks, run_recording (self), self->duration, self->results);
  return (Halt){ HALT_ENDED };
}

void
run_abandon (Run *self)
{
  simulation_finish (self->simulation);
}

void
run_execute (Run *self, GCancellable *cancellable)
{
  if (run_advance (self, TIME_NEVER, NULL, cancellable).reason != HALT_ENDED)
    run_abandon (self);
}

Netlist *
run_netlist (const Run *self)
{
  return self->netlist;
}

Recording *
run_recording (const Run *self)
{
  return simulation_recording (self->simulation);
}

SimTime
run_duration (const Run *self)
{
  return self->duration;
}

const GPtrArray *
run_bound_checks (const Run *self)
{
  return self->checks;
}

const Simulation *
run_simulation (const Run *self)
{
  return self->simulation;
}

const GPtrArray *
run_checks (const Run *self)
{
  return self->results;
}

bool
run_passed (const Run *self)
{
  SimStatus status = simulation_status (self->simulation);

  for (guint i = 0; i < self->results->len; i++)
    if (!((const CheckResult *) self->results->pdata[i])->ok)
      return false;
  return status == SIM_OK || status == SIM_OUT_OF_MEMORY;
}

GPtrArray *
run_capture_warnings (Recording *recording)
{
  g_autoptr (GPtrArray) diagnostics = recording_diagnostics (recording);
  GPtrArray *warnings = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < diagnostics->len; i++) {
    const Diagnostic *found = diagnostics->pdata[i];
    if (found->kind == DIAGNOSTIC_CAPTURE)
      g_ptr_array_add (warnings, found->part != NULL ? g_strconcat (found->part, ": ", found->message, NULL)
                                                     : g_strdup (found->message));
  }
  return warnings;
}

bool
run_check_not_input (const Run *self, const char *path, GError **error)
{
  for (guint i = 0; i < self->netlist->parts->len; i++) {
    const PartConfig *part = self->netlist->parts->pdata[i];
    for (size_t j = 0; j < part->type->n_params; j++) {
      g_autofree char *input = part_param_names_file (&part->type->params[j], part->values[j].text)
                                 ? files_resolve (part->values[j].text, self->folder)
                                 : NULL;
      if (input != NULL && !files_check_distinct (path, input, error))
        return false;
    }
  }
  return true;
}

bool
run_export (const Run *self, const char *path, const GPtrArray *recorded, Export extent, GPtrArray *warnings,
            GError **error)
{
  g_autofree ExportSignal *signals = g_new (ExportSignal, recorded->len);

  for (guint i = 0; i < recorded->len; i++) {
    const Signal *signal = recorded->pdata[i];
    signals[i] = (ExportSignal){ signal->name, signal->trace };
  }
  extent.signals = signals;
  extent.n_signals = recorded->len;
  return run_check_not_input (self, path, error) && export_write (path, &extent, warnings, error);
}
