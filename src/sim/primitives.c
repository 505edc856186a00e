/* Runs the primitives. Which of them change is as good as random, so the loops count instead of branching. */
#include "sim/primitives.h"

static inline size_t
wake (bool *is_woken, guint32 *woken, size_t n_woken, guint32 primitive)
{
  bool is_new = !is_woken[primitive];

  is_woken[primitive] = true;
  woken[n_woken] = primitive;
  return n_woken + is_new;
}

void
primitives_notice (Primitives *self, PrimitiveNet *net, Level level, bool rose)
{
  size_t n_woken = self->n_woken;

  self->levels[net->slot] = level;
  for (guint32 i = 0; i < net->n_readers; i++)
    n_woken = wake (self->is_woken, self->woken, n_woken, net->readers[i]);
  self->n_woken = n_woken;
  if (net->n_clocked > 0 && rose && !net->has_risen) {
    net->has_risen = true;
    net->next_risen = self->risen;
    self->risen = net;
  }
}

void
primitives_apply (Simulation *sim, const Event *event)
{
  Primitives *self = sim->primitives;
  const Fanout *fanouts = self->fanouts;
  guint8 *levels = self->levels;
  bool *is_woken = self->is_woken;
  guint32 *woken = self->woken, on_nets[EVENT_MOST_CHANGES];
  size_t n_woken = self->n_woken, n_on_nets = 0, count = event->n_changes;

  for (size_t i = 0; i < count; i++) {
    guint32 primitive = event->changes[i] >> LEVEL_BITS;
    Fanout fanout = fanouts[primitive];

    levels[primitive] = event->changes[i] & LEVEL_MASK;
    for (size_t j = 0; j < DIRECT_READERS; j++)
      n_woken = wake (is_woken, woken, n_woken, fanout.readers[j]);
    on_nets[n_on_nets] = primitive;
    n_on_nets += fanout.net != NULL;
  }
  self->n_woken = n_woken;
  sim->transitions += count - n_on_nets;
  for (size_t i = 0; i < n_on_nets; i++)
    kernel_change_net (sim, fanouts[on_nets[i]].net, (Level) levels[on_nets[i]]);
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
evaluate (Primitives *self)
{
  const guint8 *levels = self->levels;
  Primitive *primitives = self->primitives;
  bool *is_woken = self->is_woken;
  guint32 *woken = self->woken;
  size_t n_changed = 0;

  for (size_t i = 0, count = self->n_woken; i < count; i++) {
    guint32 index = woken[i];
    Primitive *primitive = &primitives[index];
    size_t row = 0;

#pragma GCC unroll 4
    for (size_t j = 0; j < PRIMITIVE_INPUTS; j++)
      row += (size_t) levels[primitive->inputs[j]] << j * LEVEL_BITS;
    guint8 level = primitive->table[row];
    woken[n_changed] = index;
    n_changed += level != primitive->coming;
    primitive->coming = level;
    is_woken[index] = false;
  }
  self->n_woken = 0;
  return n_changed;
}

/* Neighbours with the same delay share an event. */
static inline void
schedule (Simulation *sim, size_t n_changed)
{
  const Primitive *primitives = sim->primitives->primitives;
  const guint32 *next = sim->primitives->woken, *end = next + n_changed;

  while (next < end) {
    guint32 delay = primitives[*next].delay;
    Event *event = event_queue_add_changes (&sim->queue, sim->now, sim->now + delay);
    size_t count = event->n_changes;

    do
      event->changes[count++] = *next << LEVEL_BITS | primitives[*next].coming;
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
  if (!event_queue_has_more (&sim->queue, sim->now)) {
    work += self->n_woken;
    schedule (sim, evaluate (self));
  }
  return work;
}
