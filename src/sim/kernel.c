/* The event loop. Each round applies every change of one instant, and only then wakes the parts. */
#include "sim/kernel.h"

#include "sim/primitives.h"
#include "sim/sampled.h"
#include "sim/series.h"

/* A change needs at most one round for each part to pass through a circuit without loops. */
enum { SPARE_ROUNDS = 1000, WATCHED_ROUNDS = 1000 };

/* One event in a large network can take as long as thousands elsewhere. This much takes some 15 ms. */
enum { MOST_NETWORK_WORK = 10000000 };

enum { PREFETCH_AHEAD = 12, SAMPLES_PER_EVENT = 50, FREE_EVENT_BYTES = 16 << 20 };

static void
cancel_drives_from (Pin *pin, SimTime time)
{
  for (; pin->n_pending > 0 && pin->last->time >= time; pin->n_pending--) {
    pin->last->kind = EVENT_CANCELLED;
    pin->last = pin->last->earlier;
  }
  pin->coming = pin->n_pending > 0 ? pin->last->level : pin->driven;
  pin->last_time = pin->n_pending > 0 ? pin->last->time : TIME_LONG_AGO;
}

void
kernel_drive (Simulation *self, Pin *pin, Level level, SimTime time)
{
  if (pin->unheard)
    return;
  if (G_UNLIKELY (time <= pin->last_time)) {
    cancel_drives_from (pin, time);
    if (pin->coming == level)
      return;
  }

  Event *event = event_queue_add (&self->queue, self->now, time, EVENT_DRIVE, pin);
  event->level = level;
  event->earlier = pin->last;
  pin->last = event;
  pin->last_time = time;
  pin->coming = level;
  pin->n_pending++;
}

void
kernel_set_timer (Simulation *self, Timer *timer, SimTime due)
{
  timer->due = due;
  if (due == TIME_NEVER || (timer->event != NULL && timer->event->time <= due))
    return;
  if (timer->event != NULL)
    timer->event->kind = EVENT_CANCELLED;
  timer->event = event_queue_add (&self->queue, self->now, due, EVENT_TIMER, timer);
}

static inline void
announce (Simulation *self, Net *net, Level level)
{
  bool is_edge = (net->level | level) == LEVEL_HIGH;
  guint64 rose = -(guint64) (is_edge & (level == LEVEL_HIGH)), fell = -(guint64) (is_edge & (level == LEVEL_LOW));
  const Listener *listener = net->listeners + (net->any_start & ~rose);
  const Listener *end = net->listeners + (fell != 0 ? net->n_listeners : net->any_end);

  net->level = level;
  if (net->primitive_net != NULL)
    primitives_notice (self->primitives, net->primitive_net, level, rose != 0);
  for (; listener < end; listener++) {
    if (end - listener > PREFETCH_AHEAD)
      __builtin_prefetch (listener[PREFETCH_AHEAD].part);
    PartEvent *event = kernel_wake (self, listener->part);
    event->changed |= listener->bit;
    event->rose |= listener->bit & rose;
    event->fell |= listener->bit & fell;
  }
}

void
kernel_announce (Simulation *self, Net *net, Level level)
{
  announce (self, net, level);
}

static inline void
change_net (Simulation *self, Net *net, Level level)
{
  self->transitions++;
  if (net->trace != NULL)
    trace_append_level (net->trace, self->now, level);
  announce (self, net, level);
}

Level
kernel_resolve (Simulation *self, Net *net)
{
  Level level = drivers_level (net->drivers);

  if (net->drivers[LEVEL_LOW] > 0 && net->drivers[LEVEL_HIGH] > 0)
    diagnose_contention (self, net);
  if (net->kind == NET_SUPPLY || net->kind == NET_ANALOG)
    return (Level) net->level;
  if (level != LEVEL_Z)
    return level;
  return net->neighbours != NULL ? series_level (net) : (Level) net->pull;
}

static inline void
apply_drive (Simulation *self, Pin *pin, Level level)
{
  Net *net = pin->net;
  Level before = (Level) pin->driven;

  pin->n_pending--;
  pin->driven = level;
  if (G_LIKELY (net->kind == NET_SINGLE)) {
    change_net (self, net, level);
    return;
  }
  net->drivers[before]--;
  net->drivers[level]++;
  if (net->kind == NET_ANALOG)
    terminal_drive_level (pin->terminal, level);
  if (net->neighbours != NULL)
    series_unsettle (self, net);
  else
    kernel_unsettle (self, net);
}

static inline void
apply_timer (Simulation *self, Timer *timer)
{
  timer->event = NULL;
  if (timer->due != self->now) {
    kernel_set_timer (self, timer, timer->due);
    return;
  }
  timer->due = TIME_NEVER;
  if (timer->network != NULL)
    network_check_watches (timer->network);
  else
    kernel_wake (self, timer->owner.part)->timers |= timer->owner.bit;
}

static inline guint64
apply_events (Simulation *self, Event *event)
{
  guint64 count = 0;

  for (Event *next; event != NULL; event = next, count++) {
    next = event->next;
    if (event->kind == EVENT_DRIVE)
      apply_drive (self, event->target, (Level) event->level);
    else if (event->kind == EVENT_TIMER)
      apply_timer (self, event->target);
    else if (event->kind == EVENT_CHANGES)
      primitives_apply (self, event);
    event_queue_recycle (&self->queue, event);
  }
  if (self->primitives->n_untold > 0)
    primitives_tell_nets (self);
  for (Net *net = self->unsettled; net != NULL; net = net->next_unsettled) {
    Level level = kernel_resolve (self, net);
    net->unsettled = false;
    if (level != net->level)
      change_net (self, net, level);
  }
  self->unsettled = NULL;
  return count;
}

/* A large circuit does not fit in the cache. A part's state and first pins lie just after it. */
static inline void
prefetch_part (const Part *part)
{
  for (size_t offset = 64; offset < 320; offset += 64)
    __builtin_prefetch ((const char *) part + offset);
}

/* Gives how many parts and primitives it ran. */
static inline size_t
run_parts (Simulation *self)
{
  size_t count = self->n_ready;

  for (size_t i = 0; i < count; i++) {
    Part *part = self->ready[i];
    if (i + PREFETCH_AHEAD < count)
      prefetch_part (self->ready[i + PREFETCH_AHEAD]);
    part->pending.time = self->now;
    part->handler (part, part->state, &part->pending);
    part->pending = (PartEvent){ 0 };
    part->ready = false;
  }
  self->n_ready = 0;
  while (self->unplanned != NULL)
    self->unplanned = network_plan (self->unplanned);
  return self->primitives->n_woken > 0 || self->primitives->risen != NULL ? count + primitives_run (self) : count;
}

void
kernel_run_parts (Simulation *self)
{
  run_parts (self);
}

/* Notes which nets keep changing, and gives up when it has seen enough. */
static void
watch_long_instant (Simulation *self, const Event *events)
{
  for (const Event *event = events; event != NULL; event = event->next)
    if (event->kind == EVENT_DRIVE)
      g_hash_table_add (self->restless, ((const Pin *) event->target)->net);
  if (self->rounds >= self->n_parts + SPARE_ROUNDS + WATCHED_ROUNDS) {
    diagnose_oscillation (self);
    self->status = SIM_OSCILLATED;
  }
}

static void
publish (Simulation *self)
{
  for (guint i = 0; i < self->networks->len; i++)
    network_record (self->networks->pdata[i]);
  sampled_record (self);
  /* Edges on their way through a long delay can outgrow any trace. */
  if (self->queue.new_bytes >= FREE_EVENT_BYTES) {
    trace_budget_take (self->budget, self->queue.new_bytes);
    self->queue.new_bytes = 0;
  }
  if (self->status == SIM_OK && trace_budget_is_spent (self->budget)) {
    self->status = SIM_OUT_OF_MEMORY;
    /* Some trace stopped growing since the last time, so that is as far as all of them are true. */
    diagnose_spent_budget (self);
  }
  if (self->status != SIM_OUT_OF_MEMORY)
    recording_publish (self->recording, self->now);
}

/* Runs the rounds up to `until`, or some of them, and counts their work off `allowance`. True if none is left. */
static bool
run_rounds (Simulation *self, SimTime until, gint64 *allowance)
{
  gint64 left = *allowance;

  while (left > 0 && self->status == SIM_OK) {
    Event *events = event_queue_take (&self->queue, self->now, until);
    if (events == NULL)
      break;
    self->rounds = events->time == self->now ? self->rounds + 1 : 0;
    self->now = events->time;
    if (G_UNLIKELY (self->rounds > self->n_parts + SPARE_ROUNDS))
      watch_long_instant (self, events);
    left -= (gint64) apply_events (self, events);
    left -= (gint64) run_parts (self);
    if (G_UNLIKELY (self->network_work > MOST_NETWORK_WORK))
      left = 0;
  }
  *allowance = left;
  return left > 0 && self->status == SIM_OK;
}

static bool
end_slice (Simulation *self, SimTime until, SimTime goal, bool arrived)
{
  if (arrived)
    self->now = MAX (self->now, goal);
  publish (self);
  self->network_work = 0;
  return (arrived && goal == until) || self->status != SIM_OK;
}

/* Recording samples takes time but no events, so it too must end a slice. */
static SimTime
slice_goal (const Simulation *self, SimTime until, guint64 most_events)
{
  guint cost = self->sampled->recording_cost;
  if (cost == 0 || most_events > G_MAXINT32)
    return until;
  return MIN (until, self->now + ((SimTime) most_events * SAMPLES_PER_EVENT / cost + 1) * self->sample_step);
}

bool
simulation_advance (Simulation *self, SimTime until, guint64 most_events)
{
  SimTime goal = slice_goal (self, until, most_events);
  return end_slice (self, until, goal,
                    run_rounds (self, goal, &(gint64){ (gint64) MIN (most_events, G_MAXINT64) }));
}

bool
simulation_advance_watched (Simulation *self, SimTime until, guint64 most_events, SimWatcher should_pause,
                            void *data)
{
  gint64 allowance = (gint64) MIN (most_events, G_MAXINT64);
  SimTime goal = slice_goal (self, until, most_events);

  while (run_rounds (self, self->now, &allowance) && !should_pause (self->now, data)) {
    /* The next instant's first round, which moves the time on. */
    if (run_rounds (self, goal, &(gint64){ 1 }))
      return end_slice (self, until, goal, true);
    allowance--;
  }
  return end_slice (self, until, goal, false);
}

void
simulation_finish (Simulation *self)
{
  for (size_t i = 0; i < self->n_parts; i++) {
    Part *part = self->by_name[i];
    diagnose_unknown_outputs (part);
    if (part->config->type->finish != NULL)
      part->config->type->finish (part, part->state);
  }
  for (guint i = 0; i < self->networks->len; i++)
    network_finish (self->networks->pdata[i]);
  sampled_finish (self);
}

SimStatus
simulation_status (const Simulation *self)
{
  return self->status;
}

bool
simulation_was_crowded (const Simulation *self)
{
  return trace_budget_was_crowded (self->budget);
}

SimTime
simulation_now (const Simulation *self)
{
  return self->now;
}

guint64
simulation_transitions (const Simulation *self)
{
  return self->transitions;
}

Recording *
simulation_recording (const Simulation *self)
{
  return self->recording;
}

Level
simulation_level (const Simulation *self, guint net)
{
  return primitives_net_level (self, net);
}

double
simulation_volts (const Simulation *self, guint net)
{
  const Net *found = &self->nets[net];
  return found->kind == NET_ANALOG ? network_sample (found->network, found->node).volts : NAN;
}
