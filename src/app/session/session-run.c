/* A run goes in legs. Each has a worker of its own, and between two the run is paused and no thread has it. */
#include "app/session/session-private.h"
#include "app/worker.h"
#include "base/i18n.h"

enum { POLL_MILLISECONDS = 60 };

typedef struct {
  Run *run;
  SimTime until;
  GPtrArray *queries;
  Halt halt;
} Leg;

static void execute (AppSession *self);

static void
leg_free (void *data)
{
  Leg *leg = data;

  g_ptr_array_unref (leg->queries);
  run_unref (leg->run);
  g_free (leg);
}

static void
clear_lists (Results *results)
{
  g_clear_pointer (&results->sectors, g_ptr_array_unref);
  g_clear_pointer (&results->diagnostics, g_ptr_array_unref);
}

static void
refresh_results (AppSession *self)
{
  Results *results = &self->results;

  clear_lists (results);
  results->reached = recording_end (results->recording);
  results->sectors = recording_sectors (results->recording);
  results->diagnostics = recording_diagnostics (results->recording);
}

static gboolean
poll_run (void *data)
{
  refresh_results (data);
  g_signal_emit_by_name (data, "changed");
  return G_SOURCE_CONTINUE;
}

void
session_clear_goal (AppSession *self)
{
  g_clear_pointer (&self->goal.step, question_free);
  self->goal.time = TIME_NEVER;
}

static void
halt (AppSession *self, Outcome outcome)
{
  static const char *const words[] = {
    [OUTCOME_FINISHED] = "finished", [OUTCOME_STOPPED] = "stopped", [OUTCOME_PAUSED] = "paused"
  };

  if (outcome == OUTCOME_STOPPED)
    run_abandon (self->run);
  self->results.outcome = outcome;
  self->results.checks = outcome == OUTCOME_FINISHED ? run_checks (self->run) : NULL;
  /* Opening or running again sets a goal of its own. */
  if (self->loading == NULL)
    session_clear_goal (self);
  poll_run (self);
  g_debug ("Run %s at %" G_GINT64_FORMAT " ps with %u sectors", words[outcome], self->results.reached,
           self->results.sectors->len);
}

static void
show_match (AppSession *self, const Leg *leg)
{
  const Match *match = &leg->halt.match;
  const Query *query = leg->halt.reason == HALT_MATCHED ? leg->queries->pdata[leg->halt.query] : NULL;

  if (query == NULL)
    return;
  app_timeline_seek (self->timeline,
                     &(Sight){ match->from, match->to, match->signal != NULL ? match->signal->name : NULL,
                               .measures = match->to > match->from, .keeps_zoom = query->kind <= QUERY_FALL });
  if (query->kind == QUERY_PROBLEM)
    app_session_notify (self, _ ("Paused at a problem. The Problems and Sectors pages say what it is."));
}

static void
on_leg_ended (GObject *session, GAsyncResult *result, G_GNUC_UNUSED void *data)
{
  AppSession *self = APP_SESSION (session);
  const Leg *leg = g_task_get_task_data (G_TASK (result));
  bool was_stepping = self->goal.step != NULL;

  if (g_task_get_cancellable (G_TASK (result)) != self->running)
    return;
  g_clear_object (&self->running);
  g_clear_handle_id (&self->poll_timer, g_source_remove);
  if (leg->halt.reason == HALT_ENDED) {
    halt (self, OUTCOME_FINISHED);
    if (was_stepping)
      app_session_notify (self, _ ("The run ended with no further edge on that row."));
  } else if (self->then == THEN_STOP) {
    halt (self, OUTCOME_STOPPED);
  } else if (self->then == THEN_GO_ON && leg->halt.reason == HALT_CANCELLED) {
    execute (self);
  } else {
    halt (self, OUTCOME_PAUSED);
    show_match (self, leg);
  }
}

static void
advance_in_worker (GTask *task, G_GNUC_UNUSED void *session, void *data, GCancellable *cancellable)
{
  Leg *leg = data;

  leg->halt = run_advance (leg->run, leg->until, leg->queries, cancellable);
  g_task_return_boolean (task, TRUE);
}

/* An edit may have taken away a signal that the question names. */
static bool
watch_for (AppSession *self, Leg *leg, const Question *question)
{
  g_autoptr (GError) error = NULL;
  Query *query = question != NULL ? query_new (question, self->results.recording, &error) : NULL;

  if (query != NULL)
    g_ptr_array_add (leg->queries, query);
  if (error != NULL) {
    g_autofree char *text = g_strdup_printf (_ ("The run cannot pause as asked. %s"), error->message);
    app_session_notify (self, text);
  }
  return error == NULL;
}

/* Starts the worker on the run, from where that is. */
static void
execute (AppSession *self)
{
  g_autoptr (Question) problem = self->pauses_on_problems ? question_new (QUERY_PROBLEM, NULL, NULL, 0) : NULL;
  Leg *leg = g_new (Leg, 1);

  *leg =
    (Leg){ run_ref (self->run), self->goal.time, g_ptr_array_new_with_free_func ((GDestroyNotify) query_free) };
  watch_for (self, leg, problem);
  watch_for (self, leg, self->condition);
  if (!watch_for (self, leg, self->goal.step))
    leg->until = recording_end (self->results.recording);
  self->running = g_cancellable_new ();
  self->then = THEN_GO_ON;
  self->results.outcome = OUTCOME_RUNNING;

  GTask *task = g_task_new (self, self->running, on_leg_ended, NULL);
  g_task_set_check_cancellable (task, FALSE);
  g_task_set_task_data (task, leg, leg_free);
  worker_start (task, advance_in_worker);
  /* Below drawing and input, so that a slow machine shows fewer frames instead of falling behind. */
  self->poll_timer = g_timeout_add_full (G_PRIORITY_DEFAULT_IDLE, POLL_MILLISECONDS, poll_run, self, NULL);
  g_debug ("Run started");
}

void
session_drop_run (AppSession *self)
{
  worker_cancel (&self->running);
  session_stop_retry (self);
  self->retry = NULL;
  g_clear_handle_id (&self->poll_timer, g_source_remove);
  clear_lists (&self->results);
  g_clear_pointer (&self->results.recording, recording_unref);
  g_clear_pointer (&self->run, run_unref);
  g_clear_pointer (&self->refusal, g_free);
  self->results = (Results){ 0 };
}

static void
interrupt (AppSession *self, Then then)
{
  self->then = MAX (self->then, then);
  g_cancellable_cancel (self->running);
}

void
session_stop_run (AppSession *self)
{
  if (self->results.outcome == OUTCOME_PAUSED)
    halt (self, OUTCOME_STOPPED);
  else
    interrupt (self, THEN_STOP);
}

/* The layout of a part that reads sectors; NULL for any other part. */
static const char *
controller_layout (const PartConfig *part)
{
  int param = part_type_find_param (part->type, "layout", NULL);

  for (size_t i = 0; param >= 0 && i < part->type->n_probes; i++)
    if (part->type->probes[i].role == ROLE_BYTES)
      return part->values[param].text;
  return NULL;
}

Layout *
app_session_sector_layout (AppSession *self, GError **error)
{
  const GPtrArray *parts = run_netlist (self->run)->parts;
  const char *text = NULL;
  guint n_controllers = 0;

  if (self->results.follows_plan)
    return layout_ref (self->contents->plan->layout);
  for (guint i = 0; i < parts->len; i++) {
    const char *own = controller_layout (parts->pdata[i]);
    n_controllers += own != NULL;
    text = own != NULL ? own : text;
  }
  if (n_controllers == 1)
    return layout_open (text, editor_document (self->editor)->folder, error);
  g_set_error (
    error, PLATTER_ERROR, ERROR_CIRCUIT,
    _ ("An image holds one controller’s sectors, and this schematic has %u controllers. Run it with one."),
    n_controllers);
  return NULL;
}

void
app_session_pause (AppSession *self)
{
  interrupt (self, THEN_PAUSE);
}

void
app_session_set_pauses_on_problems (AppSession *self, bool pauses)
{
  self->pauses_on_problems = pauses;
  interrupt (self, THEN_GO_ON);
}

void
app_session_set_pause_condition (AppSession *self, const Question *condition)
{
  g_clear_pointer (&self->condition, question_free);
  self->condition = condition != NULL ? question_copy (condition) : NULL;
  interrupt (self, THEN_GO_ON);
}

void
session_start_run (AppSession *self, Load *load, Version version, bool follows_plan)
{
  Run *run = g_steal_pointer (&load->run);

  session_drop_run (self);
  self->run = run;
  self->run_version = version;
  self->results = (Results){ OUTCOME_RUNNING, recording_ref (run_recording (run)), .duration = run_duration (run),
                             .follows_plan = follows_plan };
  session_judge_staleness (self);
  if (load->has_ended) {
    self->results.outcome = OUTCOME_FINISHED;
    self->results.checks = run_checks (run);
  } else {
    execute (self);
  }
  refresh_results (self);
}

void
session_show_without_run (AppSession *self, char *refusal)
{
  const Contents *contents = self->contents;

  self->refusal = refusal;
  if (self->editor == NULL) {
    self->results = (Results){ OUTCOME_FINISHED, recording_ref (contents->channels),
                               .duration = contents->plan->capture->duration };
  } else {
    const char *duration = editor_document (self->editor)->duration;
    self->results = (Results){ OUTCOME_NOT_RUN, recording_new (), .refusal = refusal };
    if (duration != NULL && !quantity_parse_time (duration, &self->results.duration, NULL))
      self->results.duration = 0;
    self->results.duration = CLAMP (self->results.duration, 0, TIME_LONGEST);
  }
  refresh_results (self);
}

Run *
app_session_finished_run (AppSession *self)
{
  return self->results.outcome == OUTCOME_FINISHED && self->run_version.n_circuit_changes == self->n_circuit_changes
           ? self->run
           : NULL;
}

bool
app_session_can_run (AppSession *self)
{
  return self->editor != NULL && self->running == NULL && !app_session_is_loading (self);
}

void
app_session_run (AppSession *self)
{
  app_session_run_until (self, TIME_NEVER, NULL);
}

void
app_session_run_until (AppSession *self, SimTime time, const Question *step)
{
  if (!app_session_can_run (self))
    return;
  app_session_settle (self);
  session_clear_goal (self);
  self->goal = (Goal){ time, step != NULL ? question_copy (step) : NULL };
  if (self->results.outcome == OUTCOME_PAUSED && !self->results.stale && self->sliding == NOT_SLIDING
      && time > self->results.reached) {
    execute (self);
    g_signal_emit_by_name (self, "changed");
    return;
  }
  session_stop_sliding (self);
  session_forget_slide (self);
  session_load_run (self, load_new_run (editor_document (self->editor), self->contents->captures));
}
