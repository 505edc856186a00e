/* Finds the analog nets, groups them into networks and enters the passive parts. */
#include "sim/sampled.h"

/* Gives a floating net a voltage. */
#define LEAK_SIEMENS 1e-12
#define PULL_UP_OHMS 4000.0
#define PULL_UP_VOLTS 5.0

static bool
is_open (const Simulation *sim, const Net *net)
{
  return net == &sim->open_net;
}

/* A passive part does nothing unless both its ends are wired, to different nets. */
static bool
joins_nets (const Part *part)
{
  return part->config->type->passive != PASSIVE_NONE && !is_open (part->sim, part->pins[0].net)
         && !is_open (part->sim, part->pins[1].net) && part->pins[0].net != part->pins[1].net;
}

/* Pulls that all go one way leave a net a logic net. Anything more may need its voltage. */
static void
classify (Simulation *sim, Net *net)
{
  bool analog = false, series = false, supplied = false, up = false, down = false;

  for (guint i = 0; i < net->spec->pins->len; i++) {
    PinRef ref = g_array_index (net->spec->pins, PinRef, i);
    const Part *part = sim->parts[ref.part];
    const PartPin *pin = &part->config->pins[ref.pin];
    analog |= pin->kind == PIN_ANALOG_IN || pin->kind == PIN_ANALOG_OUT;
    up |= (pin->flags & PIN_PULL_UP) != 0;
    if (!joins_nets (part))
      continue;
    const Net *other = part->pins[1 - ref.pin].net;
    analog |= part->config->type->passive == PASSIVE_CAPACITOR;
    *(other->kind == NET_SUPPLY ? &supplied : &series) = true;
    if (other->kind == NET_SUPPLY)
      *(other->level == LEVEL_HIGH ? &up : &down) = true;
  }
  net->needs_volts = analog || supplied;
  if (analog || series || (up && down))
    net->kind = NET_ANALOG;
  if (up || down)
    net->pull = level_of (up);
}

/* The analog nets that `first` reaches through passive parts, in order of name. */
static GPtrArray *
collect (Simulation *sim, Net *first, Network *network)
{
  GPtrArray *nets = g_ptr_array_new ();

  first->network = network;
  g_ptr_array_add (nets, first);
  for (guint next = 0; next < nets->len; next++) {
    const GArray *pins = ((const Net *) nets->pdata[next])->spec->pins;
    for (guint i = 0; i < pins->len; i++) {
      PinRef ref = g_array_index (pins, PinRef, i);
      Net *other = joins_nets (sim->parts[ref.part]) ? sim->parts[ref.part]->pins[1 - ref.pin].net : first;
      if (other->kind == NET_ANALOG && other->network == NULL) {
        other->network = network;
        g_ptr_array_add (nets, other);
      }
    }
  }
  g_ptr_array_sort (nets, kernel_compare_nets);
  return nets;
}

static Terminal *
add_terminal (const Net *net, Part *part, int pin)
{
  Terminal *terminal = g_new (Terminal, 1);

  *terminal = (Terminal){ .network = net->network, .node = net->node, .part = part, .pin = pin };
  g_ptr_array_add (net->network->terminals, terminal);
  return terminal;
}

/* Resistors between logic nets, with nothing to divide against, leave them logic nets. */
static bool
join_in_series (const Simulation *sim, const GPtrArray *nets)
{
  for (guint i = 0; i < nets->len; i++)
    if (((const Net *) nets->pdata[i])->needs_volts)
      return false;
  for (guint i = 0; i < nets->len; i++) {
    Net *net = nets->pdata[i];
    net->kind = NET_SHARED;
    net->network = NULL;
    net->neighbours = g_ptr_array_new ();
    for (guint j = 0; j < net->spec->pins->len; j++) {
      PinRef ref = g_array_index (net->spec->pins, PinRef, j);
      if (joins_nets (sim->parts[ref.part]))
        g_ptr_array_add (net->neighbours, sim->parts[ref.part]->pins[1 - ref.pin].net);
    }
  }
  return true;
}

static bool
add_network (Simulation *sim, Net *first, GError **error)
{
  Network *self = g_new0 (Network, 1);
  g_autoptr (GPtrArray) nets = collect (sim, first, self);
  size_t n = nets->len;

  if (n <= NETWORK_MOST_NODES && join_in_series (sim, nets)) {
    g_free (self);
    return true;
  }
  self->terminals = g_ptr_array_new_with_free_func (g_free);
  g_ptr_array_add (sim->networks, self);
  if (n > NETWORK_MOST_NODES)
    return FAIL (
      error, ERROR_CIRCUIT,
      _ (
        "The resistors and capacitors around the net “%s” join %zu nets, over the limit of %d. Split the network."),
      first->spec->name, n, NETWORK_MOST_NODES);

  self->sim = sim;
  self->n = n;
  self->timer = (Timer){ .due = TIME_NEVER, .network = self };
  self->nodes = g_new0 (Node, n);
  self->states = g_new0 (ModeState, n);
  self->seen = g_new0 (ModeState, n);
  self->capacitance = g_new0 (double, n *n);
  self->conductance = g_new0 (double, n *n);
  for (guint node = 0; node < n; node++) {
    Net *net = self->nodes[node].net = nets->pdata[node];
    net->node = node;
    self->conductance[node * n + node] = LEAK_SIEMENS;
  }
  return true;
}

static void
enter_passive_end (const Part *part, int end)
{
  const Net *net = part->pins[end].net, *other = part->pins[1 - end].net;
  Network *network = net->network;
  Node *node = &network->nodes[net->node];
  bool is_resistor = part->config->type->passive == PASSIVE_RESISTOR;
  double *row = (is_resistor ? network->conductance : network->capacitance) + net->node * network->n;
  double value = is_resistor ? 1 / part_param (part, 0) : part_param (part, 0), supply_volts = 0;

  row[net->node] += value;
  if (!net_is_supply (other->spec->name, &supply_volts))
    row[other->node] -= value;
  if (is_resistor)
    node->amps += value * supply_volts;
  else
    node->charge += value * (supply_volts + (end == 0 ? 1 : -1) * part_param (part, 1));
}

static void
enter_pin (Part *part, int index, GHashTable *with_threshold)
{
  const PartPin *pin = &part->config->pins[index];
  Net *net = part->pins[index].net;
  Network *network = net->network;

  if (joins_nets (part))
    enter_passive_end (part, index);
  if (pin->kind == PIN_ANALOG_IN || pin->kind == PIN_ANALOG_OUT || pin_drives (pin)
      || (pin->flags & PIN_SENSES_VOLTS) != 0)
    part->pins[index].terminal = add_terminal (net, part, index);
  if (pin->kind == PIN_IN && g_hash_table_add (with_threshold, net))
    add_terminal (net, NULL, -1);
  if ((pin->flags & PIN_PULL_UP) != 0) {
    network->conductance[net->node * network->n + net->node] += 1 / PULL_UP_OHMS;
    network->nodes[net->node].amps += PULL_UP_VOLTS / PULL_UP_OHMS;
  }
}

bool
networks_build (Simulation *sim, GError **error)
{
  g_autoptr (GHashTable) with_threshold = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < sim->netlist->nets->len; i++)
    if (sim->nets[i].kind != NET_SUPPLY)
      classify (sim, &sim->nets[i]);

  for (size_t i = 0; i < sim->n_parts; i++) {
    Part *part = sim->by_name[i];
    for (size_t pin = 0; pin < part->config->n_pins; pin++) {
      Net *net = part->pins[pin].net;
      if (net->kind == NET_ANALOG && net->network == NULL && !add_network (sim, net, error))
        return false;
      if (net->kind == NET_ANALOG)
        enter_pin (part, (int) pin, with_threshold);
    }
  }
  return true;
}

void
network_free (Network *self)
{
  network_forget_modes (self);
  g_clear_pointer (&self->sampled, sampled_network_free);
  g_ptr_array_unref (self->terminals);
  g_free (self->nodes);
  g_free (self->states);
  g_free (self->seen);
  g_free (self->capacitance);
  g_free (self->conductance);
  g_free (self);
}

char *
network_describe_failure (const Network *self)
{
  return g_strdup_printf (
    _ ("The resistors and capacitors around the net “%s” cannot be solved: they float, or their values are too far "
       "apart. Add a resistor to a supply, or use less extreme values."),
    self->nodes[0].net->spec->name);
}
