#include "sim/netlist.h"

static void
net_spec_free (void *data)
{
  NetSpec *net = data;
  g_free (net->name);
  g_array_unref (net->pins);
  g_free (net);
}

static void
fault_clear (void *data)
{
  g_error_free (((Fault *) data)->error);
}

Netlist *
netlist_new (void)
{
  Netlist *self = g_atomic_rc_box_new (Netlist);

  self->parts = g_ptr_array_new_with_free_func ((GDestroyNotify) part_config_free);
  self->nets = g_ptr_array_new_with_free_func (net_spec_free);
  self->faults = g_array_new (FALSE, FALSE, sizeof (Fault));
  g_array_set_clear_func (self->faults, fault_clear);
  self->sample_step = SAMPLE_STEP_USUAL;
  return self;
}

Netlist *
netlist_ref (Netlist *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
netlist_clear (void *data)
{
  Netlist *self = data;
  g_ptr_array_unref (self->parts);
  g_ptr_array_unref (self->nets);
  g_array_unref (self->faults);
}

void
netlist_unref (Netlist *self)
{
  g_atomic_rc_box_release_full (self, netlist_clear);
}

guint
netlist_add_part (Netlist *self, PartConfig *part)
{
  g_ptr_array_add (self->parts, part);
  return self->parts->len - 1;
}

NetSpec *
netlist_add_net (Netlist *self, const char *name)
{
  NetSpec *net = g_new (NetSpec, 1);

  *net = (NetSpec){ g_strdup (name), g_array_new (FALSE, FALSE, sizeof (PinRef)) };
  g_ptr_array_add (self->nets, net);
  return net;
}

bool
net_is_supply (const char *name, double *volts)
{
  static const struct {
    const char *name;
    double volts;
  } supplies[] = { { "GND", 0 }, { "VCC", 5 }, { "+12V", 12 } };

  for (size_t i = 0; i < G_N_ELEMENTS (supplies); i++)
    if (g_ascii_strcasecmp (name, supplies[i].name) == 0) {
      if (volts != NULL)
        *volts = supplies[i].volts;
      return true;
    }
  return false;
}
