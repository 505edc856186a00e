/* Finds the parts that can run as primitives, and lays the primitives out. */
#include "sim/primitives.h"

#define NO_SLOT G_MAXUINT32

typedef struct {
  PartPrimitive spec;
  Part *part;
  guint32 place; /* among the primitives */
} Plan;

/* Shared by the primitives that have the same logic and treat open inputs alike. */
typedef struct {
  PrimitiveLogic logic;
  int n_inputs;
  guint open_levels;
  guint8 levels[1 << PRIMITIVE_INPUTS * LEVEL_BITS];
} Table;

static Level
level_in_row (guint row, int input)
{
  return (Level) (row >> input * LEVEL_BITS & LEVEL_MASK);
}

static const guint8 *
find_table (Primitives *self, const Plan *plan)
{
  const PartPrimitive *spec = &plan->spec;
  guint open_levels = 0;

  for (int i = 0; i < spec->n_inputs; i++)
    open_levels |= (guint) plan->part->pins[spec->first_input + i].open_level << i * LEVEL_BITS;
  for (guint i = 0; i < self->tables->len; i++) {
    const Table *known = self->tables->pdata[i];
    if (known->logic == spec->logic && known->n_inputs == spec->n_inputs && known->open_levels == open_levels)
      return known->levels;
  }

  Table *table = g_new (Table, 1);
  *table = (Table){ spec->logic, spec->n_inputs, open_levels };
  for (guint row = 0; row < 1U << spec->n_inputs * LEVEL_BITS; row++) {
    Level inputs[PRIMITIVE_INPUTS];
    for (int i = 0; i < spec->n_inputs; i++)
      inputs[i] = level_in_row (level_in_row (row, i) == LEVEL_Z ? open_levels : row, i);
    table->levels[row] = spec->logic (inputs, spec->n_inputs);
  }
  g_ptr_array_add (self->tables, table);
  return table->levels;
}

static bool
can_be_primitive (const Part *part, const PartPrimitive *spec)
{
  return spec->n_inputs <= PRIMITIVE_INPUTS && spec->delay > 0 && spec->delay <= G_MAXUINT32
         && part->pins[spec->output].net->kind == NET_SINGLE;
}

static void
plan_part (GArray *plans, Part *part)
{
  const PartType *type = part->config->type;
  PartPrimitive specs[MOST_PRIMITIVES_OF_PART];
  size_t count = type->describe_primitives != NULL ? type->describe_primitives (part, specs) : 0;

  for (size_t i = 0; i < count; i++)
    if (!can_be_primitive (part, &specs[i]))
      return;
  for (size_t i = 0; i < count; i++) {
    part->handler = NULL;
    if (!part->pins[specs[i].output].unheard)
      g_array_append_vals (plans, &(Plan){ specs[i], part }, 1);
  }
}

/* The last one stands for every unwired pin. */
static PrimitiveNet *
net_of (const Plan *plan, int pin)
{
  const Simulation *sim = plan->part->sim;
  const Net *net = plan->part->pins[pin].net;

  return &sim->primitives->nets[net == &sim->open_net ? sim->netlist->nets->len : (guint) (net - sim->nets)];
}

/* Gives each primitive its place, which is also the slot of its output. */
static void
place_primitives (Primitives *self, Plan *plans)
{
  guint32 place = 0;

  for (Plan *plan = plans; plan < plans + self->n_primitives; plan++)
    if (plan->spec.is_clocked) {
      net_of (plan, plan->spec.clock)->first_clocked++;
      self->n_clocked++;
    }

  guint32 unclocked = self->n_clocked;
  for (Plan *plan = plans; plan < plans + self->n_primitives; plan++) {
    PrimitiveNet *clock = plan->spec.is_clocked ? net_of (plan, plan->spec.clock) : NULL;
    if (clock != NULL && clock->n_clocked == 0) {
      /* Until now it counted the clock's primitives. */
      place += clock->first_clocked;
      clock->first_clocked = place - clock->first_clocked;
    }
    plan->place = clock != NULL ? clock->first_clocked + clock->n_clocked++ : unclocked++;
    net_of (plan, plan->spec.output)->slot = plan->place;
  }
}

/* Gives the number of slots. */
static guint32
fill_primitives (Primitives *self, const Plan *plans)
{
  guint32 always_low = self->n_primitives + self->n_clocked, n_slots = always_low + 1;

  for (const Plan *plan = plans; plan < plans + self->n_primitives; plan++) {
    const PartPrimitive *spec = &plan->spec;
    Primitive *primitive = &self->primitives[plan->place];

    *primitive = (Primitive){ .table = find_table (self, plan), .delay = (guint32) spec->delay };
    for (int i = 0; i < PRIMITIVE_INPUTS; i++) {
      PrimitiveNet *net = i < spec->n_inputs ? net_of (plan, spec->first_input + i) : NULL;
      if (net != NULL && net->slot == NO_SLOT)
        net->slot = n_slots++;
      primitive->inputs[i] = net != NULL ? net->slot : always_low;
      if (net != NULL && !spec->is_clocked)
        net->n_readers++;
    }
    if (spec->is_clocked) {
      PrimitiveNet *clock = net_of (plan, spec->clock);
      clock->slot = clock->slot != NO_SLOT ? clock->slot : n_slots++;
      self->sampled[plan->place] = primitive->inputs[0];
      primitive->inputs[0] = self->n_primitives + plan->place;
    }
  }
  return n_slots;
}

static void
list_readers (Primitives *self, const Plan *plans, guint n_nets)
{
  guint32 *room = self->readers;

  for (PrimitiveNet *net = self->nets; net < self->nets + n_nets; net++) {
    net->readers = room;
    room += net->n_readers;
    net->n_readers = 0;
  }
  for (const Plan *plan = plans; plan < plans + self->n_primitives; plan++)
    for (int i = 0; i < plan->spec.n_inputs && !plan->spec.is_clocked; i++) {
      PrimitiveNet *net = net_of (plan, plan->spec.first_input + i);
      net->readers[net->n_readers++] = plan->place;
    }
}

static bool
is_needed_by_parts (const Simulation *sim, const Net *net)
{
  for (guint i = 0; i < net->spec->pins->len; i++) {
    const Part *part = sim->parts[g_array_index (net->spec->pins, PinRef, i).part];
    if (part->config->type->describe_primitives == NULL || part->handler != NULL)
      return true;
  }
  return net->trace != NULL;
}

static void
join_net (Simulation *sim, Net *net, PrimitiveNet *joined)
{
  Primitives *self = sim->primitives;

  if (joined->slot >= self->n_primitives) {
    net->primitive_net = joined->slot != NO_SLOT ? joined : NULL;
    return;
  }

  Fanout *fanout = &self->fanouts[joined->slot];
  for (guint32 i = 0; i < DIRECT_READERS; i++)
    fanout->readers[i] = joined->n_readers > 0 ? joined->readers[--joined->n_readers] : self->n_primitives;
  joined->shared = is_needed_by_parts (sim, net) ? net : NULL;
  bool is_needed = joined->n_readers > 0 || joined->n_clocked > 0 || joined->shared != NULL;
  fanout->net = is_needed ? (guint32) (joined - self->nets) : NO_NET;
}

void
primitives_build (Simulation *sim)
{
  g_autoptr (GArray) found = g_array_new (FALSE, FALSE, sizeof (Plan));
  Primitives *self = sim->primitives = g_new0 (Primitives, 1);
  guint n_nets = sim->netlist->nets->len;

  for (size_t i = 0; i < sim->n_parts; i++)
    plan_part (found, sim->by_name[i]);
  Plan *plans = (Plan *) (void *) found->data;

  self->n_primitives = found->len;
  self->primitives = g_new (Primitive, self->n_primitives);
  self->sampled = g_new (guint32, self->n_primitives);
  self->fanouts = g_new (Fanout, self->n_primitives);
  self->is_woken = g_new (bool, self->n_primitives + 1);
  self->woken = g_new (guint32, self->n_primitives + 1);
  self->untold = g_new (NetChange, self->n_primitives + 1);
  self->readers = g_new (guint32, (size_t) self->n_primitives * PRIMITIVE_INPUTS + 1);
  self->tables = g_ptr_array_new_with_free_func (g_free);
  self->nets = g_new (PrimitiveNet, n_nets + 1);
  for (guint i = 0; i <= n_nets; i++)
    self->nets[i] = (PrimitiveNet){ .slot = NO_SLOT };

  place_primitives (self, plans);
  self->levels = g_malloc0 (fill_primitives (self, plans));
  list_readers (self, plans, n_nets + 1);
  for (guint i = 0; i < n_nets; i++)
    join_net (sim, &sim->nets[i], &self->nets[i]);
  sim->queue.prefetched = (const char *) self->fanouts;
  sim->queue.prefetched_size = sizeof *self->fanouts;
}

void
primitives_start (Simulation *sim)
{
  Primitives *self = sim->primitives;
  guint n_nets = sim->netlist->nets->len;

  for (guint i = 0; i <= n_nets; i++)
    if (self->nets[i].slot != NO_SLOT)
      self->levels[self->nets[i].slot] = i < n_nets ? sim->nets[i].level : LEVEL_Z;
  for (guint32 primitive = 0; primitive <= self->n_primitives; primitive++) {
    self->is_woken[primitive] = true;
    self->woken[primitive] = primitive;
  }
  for (guint32 primitive = 0; primitive < self->n_primitives; primitive++)
    self->primitives[primitive].coming = self->levels[primitive];
  self->n_woken = self->n_primitives;
}

Level
primitives_net_level (const Simulation *sim, guint net)
{
  guint32 slot = sim->primitives->nets[net].slot;
  return (Level) (slot != NO_SLOT ? sim->primitives->levels[slot] : sim->nets[net].level);
}

void
primitives_free (Primitives *self)
{
  g_free (self->levels);
  g_free (self->primitives);
  g_free (self->sampled);
  g_free (self->fanouts);
  g_free (self->is_woken);
  g_free (self->woken);
  g_free (self->untold);
  g_free (self->nets);
  g_free (self->readers);
  g_ptr_array_unref (self->tables);
  g_free (self);
}
