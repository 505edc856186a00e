#include "sim/topology.h"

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

bool
part_has_attached (const Part *part, int pin, const PartType *type)
{
  for (int end = 0; end < (int) type->n_pins; end++)
    if (part_find_attached (part, pin, type, end) != NULL)
      return true;
  return false;
}

bool
part_network_has (const Part *part, int pin, const PartType *type)
{
  const Network *network = part->pins[pin].net->network;

  for (size_t i = 0; i < part->sim->n_parts && network != NULL; i++) {
    const Part *other = part->sim->by_name[i];
    for (size_t j = 0; j < other->config->n_pins && other->config->type == type; j++)
      if (other->pins[j].net->network == network)
        return true;
  }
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
