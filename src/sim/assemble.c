/* Builds a simulation from a netlist, up to the parts' first look at their inputs. */
#include "base/names.h"
#include "sim/primitives.h"
#include "sim/sampled.h"

#include <stdlib.h>

static void *
carve (char **space, size_t size)
{
  void *piece = *space;
  *space += size;
  return piece;
}

static SimTime
timing_at (const PartTiming *timing, Corner corner)
{
  return corner == CORNER_MIN ? timing->min : corner == CORNER_MAX ? timing->max : timing->typ;
}

static void
note_limit (Part *part, size_t limit, int pin, Edge edge)
{
  g_assert (limit < 64);
  part->limits_at_edge[2 * pin] |= (guint64) ((edge & EDGE_RISE) != 0) << limit;
  part->limits_at_edge[2 * pin + 1] |= (guint64) ((edge & EDGE_FALL) != 0) << limit;
}

/* One block for each part keeps what an event touches in few cache lines. */
static Part *
part_new (Simulation *sim, const PartConfig *config)
{
  const PartType *type = config->type;
  size_t state_size = (type->state_size + 7) / 8 * 8;
  size_t masks_size = type->n_limits > 0 ? 2 * config->n_pins * sizeof (guint64) : 0;
  char *space = g_malloc0 (sizeof (Part) + state_size + config->n_pins * sizeof (Pin)
                           + type->n_timers * sizeof (Timer) + (type->n_timings + type->n_limits) * sizeof (SimTime)
                           + type->n_probes * sizeof (Trace *) + masks_size);
  Part *part = carve (&space, sizeof (Part));

  part->sim = sim;
  part->config = config;
  part->handler = type->n_limits > 0 ? diagnose_limits : type->on_event;
  part->state = carve (&space, state_size);
  part->pins = carve (&space, config->n_pins * sizeof (Pin));
  part->timers = carve (&space, type->n_timers * sizeof (Timer));
  part->timings = carve (&space, type->n_timings * sizeof (SimTime));
  part->limit_starts = carve (&space, type->n_limits * sizeof (SimTime));
  part->probes = carve (&space, type->n_probes * sizeof (Trace *));
  part->limits_at_edge = carve (&space, masks_size);

  for (size_t i = 0; i < config->n_pins; i++) {
    const PartPin *pin = &config->pins[i];
    Level first = pin->kind == PIN_OUT || pin->kind == PIN_TRISTATE ? LEVEL_X : LEVEL_Z;
    Level open = (pin->flags & (PIN_PULL_UP | PIN_OPEN_HIGH)) != 0 ? LEVEL_HIGH
                 : (pin->flags & PIN_OPEN_LOW) != 0                ? LEVEL_LOW
                                                                   : LEVEL_X;
    part->pins[i] = (Pin){ .net = &sim->open_net,
                           .last_time = TIME_LONG_AGO,
                           .coming = first,
                           .driven = first,
                           .open_level = open,
                           .unheard = true };
  }
  for (size_t i = 0; i < type->n_timers; i++)
    part->timers[i] = (Timer){ .due = TIME_NEVER, .owner = { part, PIN_BIT (i) } };
  for (size_t i = 0; i < type->n_timings; i++)
    part->timings[i] = timing_at (&type->timings[i], config->corner);
  for (size_t i = 0; i < type->n_limits; i++) {
    part->limit_starts[i] = TIME_LONG_AGO;
    note_limit (part, i, type->limits[i].from_pin, type->limits[i].from_edge);
    note_limit (part, i, type->limits[i].to_pin, type->limits[i].to_edge);
  }
  return part;
}

typedef struct {
  const char *id;
  size_t number;
} NumberedId;

static int
compare_ids (const void *a, const void *b)
{
  return names_compare (((const NumberedId *) a)->id, ((const NumberedId *) b)->id);
}

int
kernel_compare_nets (const void *a, const void *b)
{
  return names_compare ((*(Net *const *) a)->spec->name, (*(Net *const *) b)->spec->name);
}

/* They are made in the order in which they are visited, so that a large circuit is read straight through. */
static void
add_parts (Simulation *self)
{
  const GPtrArray *configs = self->netlist->parts;
  g_autofree NumberedId *ids = g_new (NumberedId, configs->len + 1);

  self->n_parts = configs->len;
  self->parts = g_new (Part *, self->n_parts + 1);
  self->by_name = g_new (Part *, self->n_parts + 1);
  self->ready = g_new (Part *, self->n_parts + 1);
  for (size_t i = 0; i < self->n_parts; i++)
    ids[i] = (NumberedId){ ((const PartConfig *) configs->pdata[i])->id, i };
  qsort (ids, self->n_parts, sizeof *ids, compare_ids);
  for (size_t i = 0; i < self->n_parts; i++)
    self->by_name[i] = self->parts[ids[i].number] = part_new (self, configs->pdata[ids[i].number]);
}

static void
add_nets (Simulation *self)
{
  const GPtrArray *specs = self->netlist->nets;

  self->open_net = (Net){ .level = LEVEL_Z, .pull = LEVEL_Z };
  self->nets = g_new0 (Net, specs->len);
  for (guint i = 0; i < specs->len; i++) {
    const NetSpec *spec = specs->pdata[i];
    Net *net = &self->nets[i];
    double volts;

    *net = (Net){ .level = LEVEL_Z, .pull = LEVEL_Z, .spec = spec };
    if (net_is_supply (spec->name, &volts)) {
      net->kind = NET_SUPPLY;
      net->level = level_of (volts > 0);
      net->drivers[net->level] = 1;
    }
    for (guint j = 0; j < spec->pins->len; j++) {
      PinRef ref = g_array_index (spec->pins, PinRef, j);
      self->parts[ref.part]->pins[ref.pin].net = net;
    }
  }
}

static Trace *
add_signal (Simulation *self, const SimOptions *options, const char *name, TraceKind kind, const PartProbe *probe)
{
  if (!options->record_all && (options->record == NULL || !g_hash_table_contains (options->record, name)))
    return NULL;

  Trace *trace = trace_new (kind,
                            probe != NULL         ? probe->unit
                            : kind == TRACE_LOGIC ? UNIT_NONE
                                                  : UNIT_VOLT,
                            self->budget);
  recording_add_signal (self->recording, name, trace, probe);
  return trace;
}

static void
add_signals (Simulation *self, const SimOptions *options)
{
  for (guint i = 0; i < self->netlist->nets->len; i++) {
    Net *net = &self->nets[i];
    if (net->kind == NET_ANALOG)
      net->network->nodes[net->node].trace = add_signal (self, options, net->spec->name, TRACE_LINE, NULL);
    else
      net->trace = add_signal (self, options, net->spec->name, TRACE_LOGIC, NULL);
  }
  for (size_t i = 0; i < self->n_parts; i++) {
    Part *part = self->parts[i];
    for (size_t j = 0; j < part->config->type->n_probes; j++) {
      const PartProbe *probe = &part->config->type->probes[j];
      g_autofree char *name = g_strconcat (part->config->id, ".", probe->name, NULL);
      part->probes[j] = add_signal (self, options, name, probe->kind, probe);
    }
  }
}

/* Adds the inputs whose wake flags are exactly `wakes_on` to their nets' listeners. */
static void
add_listeners (Simulation *self, PinFlags wakes_on)
{
  for (size_t i = 0; i < self->n_parts; i++) {
    Part *part = self->by_name[i];
    for (size_t j = 0; part->handler != NULL && j < part->config->n_pins; j++) {
      const PartPin *pin = &part->config->pins[j];
      Net *net = part->pins[j].net;
      if (pin->kind != PIN_IN || net->spec == NULL
          || (pin->flags & (PIN_SAMPLED | PIN_RISE_ONLY | PIN_FALL_ONLY)) != wakes_on)
        continue;
      g_assert (j < 64);
      if (net->listeners == NULL)
        net->listeners = g_new (Listener, net->spec->pins->len);
      net->listeners[net->n_listeners++] = (Listener){ part, PIN_BIT (j) };
      net->any_start += wakes_on == PIN_RISE_ONLY;
      net->any_end += wakes_on != PIN_FALL_ONLY;
    }
  }
}

static void
join_drivers (Simulation *self, Net *net, bool skip_unheard)
{
  const GArray *pins = net->spec->pins;
  guint n_drivers = 0;

  for (guint i = 0; i < pins->len; i++) {
    PinRef ref = g_array_index (pins, PinRef, i);
    n_drivers += pin_drives (&self->parts[ref.part]->config->pins[ref.pin]);
  }
  if (net->kind == NET_SINGLE && (n_drivers > 1 || net->pull != LEVEL_Z))
    net->kind = NET_SHARED;

  bool heard = !skip_unheard || net->kind != NET_SINGLE || net->trace != NULL;
  for (guint i = 0; i < pins->len; i++) {
    PinRef ref = g_array_index (pins, PinRef, i);
    heard |= self->parts[ref.part]->config->pins[ref.pin].kind == PIN_IN;
  }
  for (guint i = 0; i < pins->len; i++) {
    PinRef ref = g_array_index (pins, PinRef, i);
    self->parts[ref.part]->pins[ref.pin].unheard = !heard;
  }
}

static void
start_part (Part *part)
{
  const PartConfig *config = part->config;

  if (config->type->start != NULL)
    config->type->start (part, part->state);
  for (size_t i = 0; i < config->n_pins; i++) {
    Pin *pin = &part->pins[i];
    if (!pin_drives (&config->pins[i]))
      continue;
    pin->net->drivers[pin->driven]++;
    /* Many outputs are unknown for their first moments, which is worth no report. */
    if (pin->net->kind == NET_ANALOG && pin->driven != LEVEL_X)
      terminal_drive_level (pin->terminal, (Level) pin->driven);
  }
  if (part->handler != NULL)
    kernel_wake (part->sim, part)->changed = G_MAXUINT64;
}

static bool
start (Simulation *self, GCancellable *cancellable, GError **error)
{
  for (size_t i = 0; i < self->n_parts; i++)
    start_part (self->by_name[i]);
  for (guint i = 0; i < self->netlist->nets->len; i++) {
    Net *net = &self->nets[i];
    net->level = kernel_resolve (self, net);
    if (net->trace != NULL)
      trace_append_level (net->trace, 0, (Level) net->level);
  }
  for (guint i = 0; i < self->networks->len; i++) {
    if (g_cancellable_set_error_if_cancelled (cancellable, error))
      return false;
    if (!network_start (self->networks->pdata[i])) {
      g_autofree char *message = network_describe_failure (self->networks->pdata[i]);
      return FAIL (error, ERROR_CIRCUIT, "%s", message);
    }
  }
  primitives_start (self);
  kernel_run_parts (self);
  return true;
}

Simulation *
simulation_new (Netlist *netlist, const SimOptions *options, GError **error)
{
  g_autoptr (Simulation) self = g_new0 (Simulation, 1);

  self->netlist = netlist_ref (netlist);
  self->sample_step = netlist->sample_step;
  self->recording = recording_new ();
  self->budget = trace_budget_new (options->budget);
  self->networks = g_ptr_array_new_with_free_func ((GDestroyNotify) network_free);
  self->restless = g_hash_table_new (NULL, NULL);
  add_parts (self);
  add_nets (self);
  if (g_cancellable_set_error_if_cancelled (options->cancellable, error) || !networks_build (self, error))
    return NULL;
  add_signals (self, options);
  sampled_build (self);
  for (guint i = 0; i < netlist->nets->len; i++)
    join_drivers (self, &self->nets[i], options->skip_unheard);
  primitives_build (self);
  add_listeners (self, PIN_RISE_ONLY);
  add_listeners (self, 0);
  add_listeners (self, PIN_FALL_ONLY);
  return start (self, options->cancellable, error) ? g_steal_pointer (&self) : NULL;
}

void
simulation_free (Simulation *self)
{
  sampled_free (self);
  for (size_t i = 0; i < self->n_parts; i++) {
    Part *part = self->parts[i];
    if (part->config->type->clear != NULL)
      part->config->type->clear (part->state);
    g_clear_pointer (&part->reports, g_array_unref);
    g_free (part);
  }
  for (guint i = 0; i < self->netlist->nets->len; i++) {
    g_free (self->nets[i].listeners);
    g_clear_pointer (&self->nets[i].neighbours, g_ptr_array_unref);
  }
  g_clear_pointer (&self->primitives, primitives_free);
  event_queue_clear (&self->queue);
  g_ptr_array_unref (self->networks);
  g_hash_table_unref (self->restless);
  trace_budget_unref (self->budget);
  recording_unref (self->recording);
  netlist_unref (self->netlist);
  g_free (self->nets);
  g_free (self->parts);
  g_free (self->by_name);
  g_free (self->ready);
  g_free (self);
}
