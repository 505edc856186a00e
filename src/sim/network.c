#include "sim/sampled.h"

#include <string.h>

#define OUTPUT_OHMS 50.0
#define HIGH_VOLTS 5.0
#define THRESHOLD_VOLTS 1.4
#define HYSTERESIS_VOLTS 0.05
#define REACHED_VOLTS 1e-9
#define TRACE_ERROR_VOLTS 2e-3

/* A slower mode is only the leak of a floating net, which keeps its charge. */
#define SLOWEST_SETTLING_RATE 10.0

enum { MOST_SOLVED = 32, WORK_PER_MODE = 16 };

typedef struct {
  Modes *modes;
  double siemens[]; /* that the terminals add to each node */
} Solved;

/* For so much work on each mode, besides finding its state. */
static inline void
count_work (const Network *self, size_t n_products)
{
  self->sim->network_work += self->n * (n_products + WORK_PER_MODE);
}

/* Evaluating. */

static inline ModeState
mode_at (const Network *self, size_t mode, SimTime time)
{
  if (time == self->since)
    return self->states[mode];
  if (time == self->seen_at)
    return self->seen[mode];
  return mode_after (&self->states[mode], self->modes->modes[mode].rate, time_to_seconds (time - self->since));
}

static inline AnalogSample
sample_at (const Network *self, guint node, SimTime time)
{
  const double *shape = &self->modes->shapes[node * self->n];
  AnalogSample sample = { .integral = self->nodes[node].integral };

  for (size_t k = 0; k < self->n; k++) {
    ModeState state = mode_at (self, k, time);
    sample.volts += shape[k] * state.amount;
    sample.slope += shape[k] * state.slope;
    sample.integral += shape[k] * state.integral;
  }
  return sample;
}

AnalogSample
network_sample (Network *self, guint node)
{
  SimTime now = self->sim->now;

  if (now != self->since && now != self->seen_at) {
    for (size_t k = 0; k < self->n; k++)
      self->seen[k] = mode_at (self, k, now);
    self->seen_at = now;
  }
  return sample_at (self, node, self->sim->now);
}

/* Recording. It only evaluates, so that results do not depend on what is recorded. */

/* Adds a point to each trace, and sets the next as far away as straight lines can follow the curves. */
static void
record_point (Network *self, SimTime time)
{
  ModeState states[NETWORK_MOST_NODES];
  double sharpest = 0;

  count_work (self, self->n);
  for (size_t k = 0; k < self->n; k++)
    states[k] = mode_at (self, k, time);
  for (guint node = 0; node < self->n; node++) {
    Trace *trace = self->nodes[node].trace;
    if (trace == NULL)
      continue;
    double volts = 0, curvature = 0;
    for (size_t k = 0; k < self->n; k++) {
      double shape = self->modes->shapes[node * self->n + k];
      volts += shape * states[k].amount;
      curvature += fabs (shape * states[k].slope) * self->modes->modes[k].rate;
    }
    size_t length = trace_length (trace);
    if (time != self->last_point || length == 0 || (float) volts != (float) trace_value (trace, length - 1))
      trace_append_value (trace, time, volts);
    sharpest = fmax (sharpest, curvature);
  }
  self->last_point = time;
  self->next_point = time + MAX (time_from_seconds (sqrt (8 * TRACE_ERROR_VOLTS / fmax (sharpest, 1e-30))), 1);
}

void
network_record (Network *self)
{
  while (self->recorded && self->next_point < self->sim->now)
    record_point (self, self->next_point);
}

void
network_finish (Network *self)
{
  network_record (self);
  if (self->recorded)
    record_point (self, self->sim->now);
}

/* Changing. Every change stands between begin_change() and end_change(). */

static void
begin_change (Network *self)
{
  if (self->since == self->sim->now)
    return;
  if (self->recorded)
    network_finish (self);
  for (size_t k = 0; k < self->n; k++)
    self->states[k] = mode_at (self, k, self->sim->now);
  self->since = self->sim->now;
}

static void
need_plan (Network *self)
{
  if (self->unplanned || self->n_watches == 0)
    return;
  self->unplanned = true;
  self->next_unplanned = self->sim->unplanned;
  self->sim->unplanned = self;
}

static void
apply_currents (Network *self)
{
  const Modes *modes = self->modes;

  for (size_t k = 0; k < self->n; k++) {
    double drive = 0;
    for (size_t node = 0; node < self->n; node++)
      drive += modes->shapes[node * self->n + k] * self->nodes[node].amps;
    for (guint i = 0; i < self->terminals->len; i++) {
      const Terminal *terminal = self->terminals->pdata[i];
      drive += modes->shapes[terminal->node * self->n + k] * terminal->amps;
    }
    drive *= modes->modes[k].scale;
    if (k < modes->n_dynamic)
      self->states[k].slope = drive - modes->modes[k].rate * self->states[k].amount;
    else
      self->states[k].amount = drive;
  }
}

static void
end_change (Network *self)
{
  count_work (self, self->n + self->terminals->len);
  apply_currents (self);
  if (self->recorded)
    record_point (self, self->since);
  if (self->sampled != NULL)
    sampled_note_change (self);
  need_plan (self);
}

static void
solved_free (void *data)
{
  modes_unref (((Solved *) data)->modes);
  g_free (data);
}

void
network_forget_modes (Network *self)
{
  g_queue_clear_full (&self->solved, solved_free);
}

/* Switches go back and forth between a few sets of conductances, so their modes are kept. */
static Modes *
find_modes (Network *self)
{
  size_t n = self->n, size = n * sizeof (double);
  double siemens[NETWORK_MOST_NODES];

  memset (siemens, 0, size);
  for (guint i = 0; i < self->terminals->len; i++) {
    const Terminal *terminal = self->terminals->pdata[i];
    siemens[terminal->node] += terminal->siemens;
  }
  for (GList *link = self->solved.head; link != NULL; link = link->next) {
    const Solved *known = link->data;
    if (memcmp ((const char *) known->siemens, (const char *) siemens, size) == 0) {
      g_queue_unlink (&self->solved, link);
      g_queue_push_head_link (&self->solved, link);
      return known->modes;
    }
  }

  g_autofree double *conductance = g_memdup2 (self->conductance, n * size);
  for (size_t node = 0; node < n; node++)
    conductance[node * n + node] += siemens[node];
  count_work (self, n * n * 8);
  Modes *modes = modes_new (n, self->capacitance, conductance);
  if (modes == NULL)
    return NULL;

  Solved *solved = g_malloc (sizeof *solved + size);
  solved->modes = modes;
  memcpy (solved->siemens, siemens, size);
  g_queue_push_head (&self->solved, solved);
  if (self->solved.length > MOST_SOLVED)
    solved_free (g_queue_pop_tail (&self->solved));
  return modes;
}

/* Charge is what a change of conductance leaves as it was. */
static void
store_charges (Network *self)
{
  for (size_t node = 0; node < self->n; node++)
    self->nodes[node].charge = 0;
  for (guint node = 0; node < self->n; node++) {
    AnalogSample sample = network_sample (self, node);
    self->nodes[node].integral = sample.integral;
    for (size_t other = 0; other < self->n; other++)
      self->nodes[other].charge += self->capacitance[other * self->n + node] * sample.volts;
  }
}

static bool
change_modes (Network *self)
{
  Modes *modes = find_modes (self);
  if (modes == NULL)
    return false;

  self->modes = modes;
  for (size_t k = 0; k < self->n; k++) {
    self->states[k] = (ModeState){ 0 };
    for (size_t node = 0; node < self->n && k < modes->n_dynamic; node++)
      self->states[k].amount +=
        modes->shapes[node * self->n + k] * self->nodes[node].charge * modes->modes[k].scale;
  }
  return true;
}

static void
arm_threshold (Terminal *self, Level level)
{
  int direction = level == LEVEL_HIGH ? -1 : 1;
  terminal_watch (self, THRESHOLD_VOLTS + direction * HYSTERESIS_VOLTS, direction);
}

bool
network_start (Network *self)
{
  if (!change_modes (self))
    return false;
  for (size_t node = 0; node < self->n; node++)
    self->recorded |= self->nodes[node].trace != NULL;
  end_change (self);

  for (guint i = 0; i < self->terminals->len; i++) {
    Terminal *terminal = self->terminals->pdata[i];
    if (terminal->part == NULL) {
      Level level = level_of (network_sample (self, terminal->node).volts > THRESHOLD_VOLTS);
      self->nodes[terminal->node].net->level = level;
      arm_threshold (terminal, level);
    }
  }
  return true;
}

void
terminal_source (Terminal *self, double amps, double siemens)
{
  Network *network = self->network;
  bool same_modes = siemens == self->siemens;

  if (same_modes && amps == self->amps)
    return;
  self->amps = amps;
  self->siemens = siemens;
  if (network->modes == NULL)
    return;

  begin_change (network);
  if (!same_modes) {
    store_charges (network);
    if (!change_modes (network)) {
      g_autofree char *message = network_describe_failure (network);
      part_report (self->part, DIAGNOSTIC_WIRING, self->pin, "%s", message);
      network->sim->status = SIM_UNSOLVABLE;
      return;
    }
  }
  end_change (network);
}

void
terminal_drive_level (Terminal *self, Level level)
{
  if (level == LEVEL_X)
    part_report (
      self->part, DIAGNOSTIC_UNKNOWN, self->pin,
      _ ("The output is unknown (X) on the analog net “%s”, so its last level holds. Check the part’s inputs."),
      self->network->nodes[self->node].net->spec->name);
  else
    terminal_source (self, level == LEVEL_HIGH ? HIGH_VOLTS / OUTPUT_OHMS : 0,
                     level == LEVEL_Z ? 0 : 1 / OUTPUT_OHMS);
}

void
terminal_discharge (Terminal *self, double volts)
{
  Network *network = self->network;
  const Modes *modes = network->modes;
  const double *shape = &modes->shapes[self->node * network->n];
  double volts_per_coulomb = 0, instant_ohms = 0;

  for (size_t k = 0; k < network->n; k++)
    *(k < modes->n_dynamic ? &volts_per_coulomb : &instant_ohms) += shape[k] * shape[k] * modes->modes[k].scale;
  /* With no capacitor on the pin itself, a brief clamp leaves nothing behind. */
  if (volts_per_coulomb == 0 || instant_ohms > 1)
    return;

  begin_change (network);
  double coulombs = (volts - network_sample (network, self->node).volts) / volts_per_coulomb;
  for (size_t k = 0; k < modes->n_dynamic; k++)
    network->states[k].amount += shape[k] * modes->modes[k].scale * coulombs;
  end_change (network);
}

void
terminal_inject (Terminal *self, double coulombs)
{
  Network *network = self->network;
  const Modes *modes = network->modes;

  begin_change (network);
  for (size_t k = 0; k < network->n; k++) {
    double step = modes->shapes[self->node * network->n + k] * modes->modes[k].scale * coulombs;
    *(k < modes->n_dynamic ? &network->states[k].amount : &network->states[k].integral) += step;
  }
  end_change (network);
}

void
network_settle (Network *self)
{
  begin_change (self);
  for (size_t k = 0; k < self->modes->n_dynamic; k++)
    if (self->modes->modes[k].rate > SLOWEST_SETTLING_RATE)
      self->states[k].amount += self->states[k].slope / self->modes->modes[k].rate;
  end_change (self);
}

/* Watching. */

void
terminal_watch (Terminal *self, double volts, int direction)
{
  self->network->n_watches += (direction != 0) - (self->watched_direction != 0);
  self->watched_volts = volts;
  self->watched_direction = direction;
  if (direction != 0)
    need_plan (self->network);
}

/* A time before which the watched level cannot be reached: exact for one mode, and otherwise a bound from the
 * slope and the curvature, which closes in on the first crossing as Newton's method would and never passes it. */
static SimTime
earliest_crossing (const Terminal *self)
{
  const Network *network = self->network;
  const Modes *modes = network->modes;
  SimTime now = network->sim->now;
  double distance = self->watched_direction * self->watched_volts, slope = 0, approach = 0, reach = 0,
         curvature = 0;

  for (size_t k = 0; k < network->n; k++) {
    ModeState state = mode_at (network, k, now);
    double shape = self->watched_direction * modes->shapes[self->node * network->n + k],
           toward = shape * state.slope;
    distance -= shape * state.amount;
    slope += toward;
    if (toward > 0) {
      approach += toward;
      reach += toward / fmax (modes->modes[k].rate, 1e-15);
    } else {
      curvature -= toward * modes->modes[k].rate;
    }
  }
  if (distance <= REACHED_VOLTS)
    return now;
  if (reach <= distance)
    return TIME_NEVER;

  double seconds = distance / approach;
  if (modes->n_dynamic == 1)
    seconds = -log1p (-distance / reach) * reach / approach;
  else if (curvature > 0)
    seconds = fmax (seconds, (sqrt (slope * slope + 2 * curvature * distance) - slope) / curvature);
  return now + time_from_seconds (seconds + 0.499 / PS_PER_SECOND) + (seconds < 1e-14);
}

Network *
network_plan (Network *self)
{
  SimTime due = TIME_NEVER;

  count_work (self, (size_t) self->n_watches * WORK_PER_MODE);
  for (guint i = 0; i < self->terminals->len; i++) {
    const Terminal *terminal = self->terminals->pdata[i];
    SimTime time = terminal->watched_direction != 0 ? earliest_crossing (terminal) : TIME_NEVER;
    due = MIN (due, time);
  }
  kernel_set_timer (self->sim, &self->timer, due);
  self->unplanned = false;
  return self->next_unplanned;
}

void
network_check_watches (Network *self)
{
  for (guint i = 0; i < self->terminals->len; i++) {
    Terminal *terminal = self->terminals->pdata[i];
    int direction = terminal->watched_direction;
    if (direction == 0 || earliest_crossing (terminal) != self->sim->now)
      continue;
    if (terminal->part != NULL) {
      kernel_wake (self->sim, terminal->part)->crossed |= PIN_BIT (terminal->pin);
      terminal_watch (terminal, 0, 0);
    } else {
      kernel_announce (self->sim, self->nodes[terminal->node].net, level_of (direction > 0));
      arm_threshold (terminal, level_of (direction > 0));
    }
  }
  need_plan (self);
}
