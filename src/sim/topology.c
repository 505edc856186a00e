#include "sim/topology.h"

#include "base/names.h"
#include "sim/network.h"

static const Network *
pin_network (const Part *part, int pin)
{
  const Net *net = part->pins[pin].net;

  return net->kind == NET_ANALOG ? net->network : NULL;
}

bool
part_is_on_net (const Part *part, int pin)
{
  return part->pins[pin].net != &part->sim->open_net;
}

static guint
count_joined (const Net *net)
{
  return net->spec != NULL && net->kind != NET_SUPPLY ? net->spec->pins->len : 0;
}

static const Part *
joined_part (const Simulation *sim, const Net *net, guint index)
{
  return sim->parts[g_array_index (net->spec->pins, PinRef, index).part];
}

/* So that the file's order changes no result. */
static const Part *
first_by_name (const Part *found, const Part *other)
{
  return found == NULL || names_compare (other->config->id, found->config->id) < 0 ? other : found;
}

const Part *
part_find_attached (const Part *part, int pin, const PartType *type, int other_pin)
{
  const Net *net = part->pins[pin].net;
  const Part *found = NULL;

  for (guint i = 0; i < count_joined (net); i++) {
    const Part *other = joined_part (part->sim, net, i);
    if (other->config->type == type && other->pins[other_pin].net == net)
      found = first_by_name (found, other);
  }
  return found;
}

static int
find_role (const PartType *type, ProbeRole role)
{
  for (size_t i = 0; i < type->n_probes; i++)
    if (type->probes[i].role == role)
      return (int) i;
  return -1;
}

const Trace *
part_find_attached_probe (const Part *part, int pin, ProbeRole role)
{
  const Net *net = part->pins[pin].net;
  const Part *found = NULL;

  for (guint i = 0; i < count_joined (net); i++) {
    const Part *other = joined_part (part->sim, net, i);
    if (find_role (other->config->type, role) >= 0)
      found = first_by_name (found, other);
  }
  return found != NULL ? found->probes[find_role (found->config->type, role)] : NULL;
}

static bool
net_has (const Simulation *sim, const Net *net, const PartType *type)
{
  for (guint i = 0; i < count_joined (net); i++)
    if (joined_part (sim, net, i)->config->type == type)
      return true;
  return false;
}

bool
part_has_attached (const Part *part, int pin, const PartType *type)
{
  return net_has (part->sim, part->pins[pin].net, type);
}

bool
part_network_has (const Part *part, int pin, const PartType *type)
{
  const Network *network = pin_network (part, pin);

  for (size_t node = 0; network != NULL && node < network->n; node++)
    if (net_has (part->sim, network->nodes[node].net, type))
      return true;
  return false;
}

bool
part_shares_network (const Part *part, int pin, int other_pin)
{
  return pin_network (part, pin) != NULL && pin_network (part, pin) == pin_network (part, other_pin);
}

bool
part_is_held (const Part *part, int pin)
{
  const Network *network = pin_network (part, pin);

  if (network == NULL)
    return part_is_on_supply (part, pin);
  for (size_t node = 0; node < network->n; node++)
    if (network->capacitance[node * network->n + node] > 0)
      return true;
  for (guint i = 0; i < network->terminals->len; i++) {
    const Terminal *other = network->terminals->pdata[i];
    if (other->part != NULL && other->part != part && other->part->config->pins[other->pin].kind == PIN_ANALOG_OUT)
      return true;
  }
  return false;
}
