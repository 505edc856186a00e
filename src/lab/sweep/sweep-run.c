/* Running a sweep's trials, and reading their results. */
#include "lab/sweep/sweep.h"

#include "base/i18n.h"
#include "base/machine.h"

#include <string.h>

typedef struct {
  Sweep *sweep;
  GCancellable *cancellable;
  bool is_parallel;
  guint next;
} Job;

typedef struct {
  Job *job;
  Document *document; /* every trial sets the same parameters, so none sees an earlier one's */
  GThread *thread;
} Hand;

static Run *
start_run (const Sweep *self, const Document *document, GCancellable *cancellable, GError **error)
{
  RunOptions options = { RECORD_SECTORS, .captures = self->captures, .measures = self->measure_list };

  return run_new (document, &options, cancellable, error);
}

Run *
sweep_prepare (Sweep *self, GCancellable *cancellable, GError **error)
{
  Run *run = start_run (self, self->document, cancellable, error);

  for (guint i = 0; run != NULL && self->measure_list != NULL && i < self->n_measures; i++)
    self->measures[i].terms = check_terms (run_bound_checks (run)->pdata[i]);
  return run;
}

/* Why the run ended early, or NULL. */
static char *
describe_breakdown (const Run *run)
{
  static const DiagnosticKind kinds[] = { [SIM_OSCILLATED] = DIAGNOSTIC_OSCILLATION,
                                          [SIM_OUT_OF_MEMORY] = DIAGNOSTIC_LIMIT,
                                          [SIM_UNSOLVABLE] = DIAGNOSTIC_WIRING };
  SimStatus status = simulation_status (run_simulation (run));

  if (status == SIM_OK)
    return NULL;

  g_autoptr (GPtrArray) diagnostics = recording_diagnostics (run_recording (run));
  for (guint i = diagnostics->len; i-- > 0;)
    if (((const Diagnostic *) diagnostics->pdata[i])->kind == kinds[status])
      return g_strdup (((const Diagnostic *) diagnostics->pdata[i])->message);
  return g_strdup (_ ("The run ended early."));
}

static SweepReading
count_checks (const GPtrArray *results)
{
  SweepReading reading = { SWEEP_PASSED };

  for (guint i = 0; i < results->len; i++) {
    const CheckResult *result = results->pdata[i];
    reading.number += result->ok;
    if (!result->ok && reading.reason == NULL) {
      reading.verdict = SWEEP_MISSED;
      reading.reason = g_strdup_printf ("%s: %s", result->name, result->detail);
    }
  }
  return reading;
}

static SweepReading
read_measure (const SweepMeasure *measure, const CheckResult *result)
{
  double number = measure->terms.gives_text ? result->ok : result->number;

  if (!result->found || !isfinite (number))
    return (SweepReading){ SWEEP_FAILED, NAN, g_strdup_printf (_ ("%s: nothing to measure"), measure->name) };
  if (result->ok)
    return (SweepReading){ SWEEP_PASSED, number };
  return (SweepReading){ SWEEP_MISSED, number, g_strdup_printf ("%s: %s", measure->name, result->detail) };
}

/* NULL if it was cancelled, or is to be tried again alone. */
static SweepReading *
run_trial (const Job *job, const Document *document)
{
  const Sweep *self = job->sweep;
  GCancellable *cancellable = job->cancellable;
  g_autoptr (GError) error = NULL;
  g_autoptr (Run) run = start_run (self, document, cancellable, &error);

  if (run != NULL)
    run_execute (run, cancellable);
  if (g_cancellable_is_cancelled (cancellable)
      || (job->is_parallel && run != NULL && simulation_was_crowded (run_simulation (run))))
    return NULL;

  g_autofree char *failure =
    run != NULL ? describe_breakdown (run) : g_strdup (error_without_place (error->message, document->name));
  SweepReading *readings = g_new (SweepReading, self->n_measures);
  for (guint i = 0; i < self->n_measures; i++)
    if (failure != NULL)
      readings[i] = (SweepReading){ SWEEP_FAILED, NAN, g_strdup (failure) };
    else if (self->measure_list == NULL)
      readings[i] = count_checks (run_checks (run));
    else
      readings[i] = read_measure (&self->measures[i], run_checks (run)->pdata[i]);
  return readings;
}

static void *
work (void *data)
{
  Hand *hand = data;
  Sweep *self = hand->job->sweep;
  guint n_points = self->x.count * self->y.count;

  while (!g_cancellable_is_cancelled (hand->job->cancellable)) {
    guint turn = (guint) g_atomic_int_add (&hand->job->next, 1);
    if (turn >= self->n_trials)
      break;

    /* Every point gets one seed before any gets two, so that the whole picture shows early. */
    guint index = turn % n_points * self->n_seeds + turn / n_points;
    if (self->readings[index] != NULL)
      continue;
    sweep_apply (self, sweep_trial_at (self, index), hand->document);

    SweepReading *readings = run_trial (hand->job, hand->document);
    g_atomic_pointer_set (&self->readings[index], readings);
    g_atomic_int_add (&self->n_done, readings != NULL);
  }
  return NULL;
}

void
sweep_execute (Sweep *self, guint n_threads, GCancellable *cancellable)
{
  guint n_hands = CLAMP (machine_count_threads (n_threads), 1, self->n_trials);
  g_autofree Hand *hands = g_new0 (Hand, n_hands);
  Job job = { self, cancellable, .is_parallel = n_hands > 1 };

  /* The copies share JSON values, which the hands only read. They are made and freed here, on one thread. */
  for (guint i = 0; i < n_hands; i++)
    hands[i] = (Hand){ &job, document_copy (self->document) };
  for (guint i = 1; i < n_hands; i++)
    hands[i].thread = g_thread_try_new ("sweep", work, &hands[i], NULL);
  work (&hands[0]);
  for (guint i = 1; i < n_hands; i++)
    if (hands[i].thread != NULL)
      g_thread_join (hands[i].thread);
  /* Trials that crowded each other out of memory run alone, or the results would depend on the threads. */
  job = (Job){ self, cancellable };
  work (&hands[0]);
  for (guint i = 0; i < n_hands; i++)
    document_free (hands[i].document);
}

guint
sweep_count_done (const Sweep *self)
{
  return (guint) g_atomic_int_get (&self->n_done);
}

SweepTrial
sweep_trial_at (const Sweep *self, guint index)
{
  guint point = index / self->n_seeds;

  return (SweepTrial){ point % self->x.count, point / self->x.count, index % self->n_seeds };
}

const SweepReading *
sweep_readings (const Sweep *self, SweepTrial trial)
{
  return g_atomic_pointer_get (&self->readings[(trial.y * self->x.count + trial.x) * self->n_seeds + trial.seed]);
}

const SweepReading *
sweep_worst_reading (const Sweep *self, const SweepReading *readings)
{
  const SweepReading *worst = readings;

  for (guint i = 1; i < self->n_measures; i++)
    worst = readings[i].verdict > worst->verdict ? &readings[i] : worst;
  return worst;
}

static SweepSummary
summarise (const Sweep *self, SweepTrial first, guint n_seeds, int measure)
{
  SweepSummary summary = { .mean = NAN, .min = NAN, .max = NAN };
  double sum = 0;

  for (guint seed = first.seed; seed < first.seed + n_seeds; seed++) {
    const SweepReading *readings = sweep_readings (self, (SweepTrial){ first.x, first.y, seed });
    if (readings == NULL)
      continue;

    const SweepReading *reading = measure >= 0 ? &readings[measure] : sweep_worst_reading (self, readings);
    summary.n_done++;
    summary.n_passed += reading->verdict == SWEEP_PASSED;
    summary.n_failed += reading->verdict == SWEEP_FAILED;
    if (reading->verdict > summary.verdict) {
      summary.verdict = reading->verdict;
      summary.reason = reading->reason;
      summary.seed = seed;
    }
    if (measure >= 0 && reading->verdict != SWEEP_FAILED) {
      sum += reading->number;
      summary.min = fmin (summary.min, reading->number);
      summary.max = fmax (summary.max, reading->number);
      summary.mean = sum / (summary.n_done - summary.n_failed);
    }
  }
  return summary;
}

SweepSummary
sweep_summarise (const Sweep *self, guint x, guint y, int measure)
{
  return summarise (self, (SweepTrial){ x, y }, self->n_seeds, measure);
}

SweepSummary
sweep_summarise_trial (const Sweep *self, SweepTrial trial, int measure)
{
  return summarise (self, trial, 1, measure);
}
