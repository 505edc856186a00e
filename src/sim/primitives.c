/* Runs the primitives. Which of them change is as good as random, so the loops count instead of branching. */
#include "sim/primitives.h"

/* So many are evaluated and then scheduled while they are still in the cache. */
enum { BATCH = 256 };

/* How far to prefetch. */
enum { AHEAD = 12 };

static inline size_t
wake (bool *is_woken, guint32 *woken, size_t n_woken, guint32 primitive)
{
  bool is_new = !is_woken[primitive];

  is_woken[primitive] = true;
  woken[n_woken] = primitive;
  return n_woken + is_new;
}

static inline void
notice (Primitives *self, PrimitiveNet *net, bool rose)
{
  size_t n_woken = self->n_woken;

  for (guint32 i = 0; i < net->n_readers; i++)
    n_woken = wake (self->is_woken, self->woken, n_woken, net->readers[i]);
  self->n_woken = n_woken;
  if ((net->n_clocked > 0) & rose & !net->has_risen) {
    net->has_risen = true;
    net->next_risen = self->risen;
    self->risen = net;
  }
}

void
primitives_notice (Primitives *self, PrimitiveNet *net, Level level, bool rose)
{
  self->levels[net->slot] = level;
  notice (self, net, rose);
}

void
primitives_apply (Simulation *sim, const Event *event)
{
  Primitives *self = sim->primitives;
  const Fanout *fanouts = self->fanouts;
  guint8 *levels = self->levels;
  bool *is_woken = self->is_woken;
  guint32 *woken = self->woken;
  NetChange *untold = self->untold;
  size_t n_woken = self->n_woken, n_untold = self->n_untold, count = event->n_changes;

  for (size_t i = 0; event->next != NULL && i < event->next->n_changes; i += 2)
    __builtin_prefetch (&fanouts[event->next->changes[i] >> CHANGE_SHIFT]);
  for (size_t i = 0; i < count; i++) {
    guint32 primitive = event->changes[i] >> CHANGE_SHIFT;
    guint8 level = event->changes[i] & LEVEL_MASK;
    Fanout fanout = fanouts[primitive];

    untold[n_untold] = (NetChange){ fanout.net, levels[primitive], level };
    n_untold += fanout.net != NO_NET;
    levels[primitive] = level;
    for (size_t j = 0; j < DIRECT_READERS; j++)
      n_woken = wake (is_woken, woken, n_woken, fanout.readers[j]);
  }
  self->n_woken = n_woken;
  self->n_untold = n_untold;
  sim->transitions += count;
}

/* Each step needs what the one before it fetched. GCC would drop a call that does nothing but prefetch. */
G_ALWAYS_INLINE static inline void
prefetch_net (const Primitives *self, const NetChange *change)
{
  const Net *soon = self->nets[change[AHEAD].net].shared, *later = self->nets[change[2 * AHEAD].net].shared;

  __builtin_prefetch (&self->nets[change[3 * AHEAD].net]);
  if (later != NULL)
    __builtin_prefetch (later);
  if (soon != NULL && soon->trace != NULL) {
    __builtin_prefetch (soon->trace);
    __builtin_prefetch ((const char *) soon->trace + 64);
  }
}

static inline void
tell_shared_net (Simulation *sim, Net *net, Level level)
{
  if (net->trace != NULL)
    trace_append_level (net->trace, sim->now, level);
  if (net->n_listeners > 0)
    kernel_announce (sim, net, level);
  else
    net->level = level;
}

void
primitives_tell_nets (Simulation *sim)
{
  Primitives *self = sim->primitives;

  for (const NetChange *change = self->untold, *end = change + self->n_untold; change < end; change++) {
    PrimitiveNet *net = &self->nets[change->net];

    if (end - change > 3 * AHEAD)
      prefetch_net (self, change);
    notice (self, net, (change->before == LEVEL_LOW) & (change->after == LEVEL_HIGH));
    if (net->shared != NULL)
      tell_shared_net (sim, net->shared, (Level) change->after);
  }
  self->n_untold = 0;
}

static inline void
store_inputs (Primitives *self, const PrimitiveNet *clock)
{
  const guint32 *sampled = self->sampled;
  guint8 *levels = self->levels, *held = levels + self->n_primitives;
  bool *is_woken = self->is_woken;
  guint32 *woken = self->woken;
  size_t n_woken = self->n_woken;

  for (guint32 primitive = clock->first_clocked, end = primitive + clock->n_clocked; primitive < end; primitive++) {
    guint8 level = levels[sampled[primitive]];
    bool is_new = (level != held[primitive]) & !is_woken[primitive];

    held[primitive] = level;
    is_woken[primitive] |= is_new;
    woken[n_woken] = primitive;
    n_woken += is_new;
  }
  self->n_woken = n_woken;
}

/* Leaves in `woken` those whose output will change, and gives their number. */
static inline size_t
evaluate (Primitives *self, guint32 *woken, size_t count)
{
  const guint8 *levels = self->levels;
  Primitive *primitives = self->primitives;
  bool *is_woken = self->is_woken;
  size_t n_changed = 0;

  for (size_t i = 0; i < count; i++) {
    guint32 index = woken[i];
    Primitive *primitive = &primitives[index];
    size_t row = 0;

    if (i + 2 * AHEAD < count)
      __builtin_prefetch (&primitives[woken[i + 2 * AHEAD]]);
#pragma GCC unroll 4
    for (size_t j = 0; j < PRIMITIVE_INPUTS; j++)
      row += (size_t) levels[primitive->inputs[j]] << j * LEVEL_BITS;
    guint8 level = primitive->table[row];
    woken[n_changed] = index;
    n_changed += level != primitive->coming;
    primitive->coming = level;
    is_woken[index] = false;
  }
  return n_changed;
}

static inline void
schedule (Simulation *sim, const guint32 *changed, size_t n_changed)
{
  const Primitive *primitives = sim->primitives->primitives;
  const guint32 *next = changed, *end = next + n_changed;

  while (next < end) {
    guint32 delay = primitives[*next].delay;
    SimTime time = sim->now + delay;
    guint32 offset = (time & SLOT_MASK) << LEVEL_BITS;
    Event *event = event_queue_add_changes (&sim->queue, sim->now, time);
    size_t count = event->n_changes;

    do
      event->changes[count++] = *next << CHANGE_SHIFT | offset | primitives[*next].coming;
    while (++next < end && count < EVENT_MOST_CHANGES && primitives[*next].delay == delay);
    event->n_changes = (guint8) count;
  }
}

size_t
primitives_run (Simulation *sim)
{
  Primitives *self = sim->primitives;
  size_t work = 0;

  for (PrimitiveNet *clock = self->risen; clock != NULL; clock = clock->next_risen) {
    clock->has_risen = false;
    store_inputs (self, clock);
    work += clock->n_clocked;
  }
  self->risen = NULL;
  if (event_queue_has_more (&sim->queue, sim->now))
    return work;
  for (size_t first = 0; first < self->n_woken; first += BATCH)
    schedule (sim, self->woken + first, evaluate (self, self->woken + first, MIN (self->n_woken - first, BATCH)));
  work += self->n_woken;
  self->n_woken = 0;
  return work;
}
