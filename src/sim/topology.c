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
