#include "sim/impedance.h"

#include "sim/network.h"

/* Less is rounding, or a capacitor that leads nowhere. */
#define LEAST_OHMS 1e-6

static void
add_pole (Impedance *self, double ohms, double rate)
{
  int place = self->n_poles;

  if (ohms < LEAST_OHMS)
    return;
  if (place < IMPEDANCE_MOST_POLES) {
    self->n_poles++;
  } else {
    place = 0;
    for (int i = 1; i < self->n_poles; i++)
      if (self->poles[i].ohms < self->poles[place].ohms)
        place = i;
    if (ohms < self->poles[place].ohms)
      return;
  }
  self->poles[place].ohms = ohms;
  self->poles[place].rate = rate;
}

static const Network *
network_of (const Net *net)
{
  return net != NULL && net->kind == NET_ANALOG ? net->network : NULL;
}

static double
shape_at (const Network *network, const Net *net, size_t mode)
{
  return network_of (net) == network ? network->modes->shapes[net->node * network->n + mode] : 0;
}

static void
add_network (Impedance *self, const Network *network, const Net *net, const Net *other)
{
  for (size_t k = 0; network != NULL && k < network->n; k++) {
    const Mode *mode = &network->modes->modes[k];
    double shape = shape_at (network, net, k) - shape_at (network, other, k), weight = shape * shape * mode->scale;
    double rate = fmax (mode->rate, 1e-15);

    if (k < network->modes->n_dynamic)
      add_pole (self, weight / rate, rate);
    else
      self->instant_ohms += weight;
  }
}

Impedance
part_impedance (const Part *part, int pin, int other_pin)
{
  const Net *net = part->pins[pin].net, *other = other_pin >= 0 ? part->pins[other_pin].net : NULL;
  Impedance self = { 0 };

  add_network (&self, network_of (net), net, other);
  if (network_of (other) != network_of (net))
    add_network (&self, network_of (other), net, other);
  return self;
}

double
impedance_at_dc (const Impedance *self)
{
  double ohms = self->instant_ohms;

  for (int i = 0; i < self->n_poles; i++)
    ohms += self->poles[i].ohms;
  return ohms;
}
