/* Gives a simulation its feeds and taps, and tells them of the networks' changes. */
#include "sim/sampled.h"

/* Filtering a sample through so many modes takes about as long as recording it. */
enum { MODES_PER_RECORDER = 24 };

static void
feed_free (void *data)
{
  g_ptr_array_unref (((Feed *) data)->taps);
  g_free (data);
}

static void
sample_network (Network *network)
{
  if (network->sampled != NULL)
    return;
  network->sampled = g_new (SampledNetwork, 1);
  *network->sampled = (SampledNetwork){ g_array_new (FALSE, FALSE, sizeof (Inlet)), g_ptr_array_new () };
}

void
sampled_network_free (SampledNetwork *self)
{
  g_array_unref (self->inlets);
  g_ptr_array_unref (self->taps);
  g_free (self);
}

static bool
has_flag (const Part *part, size_t pin, PinFlags flag)
{
  return pin < part->config->n_pins && (part->config->pins[pin].flags & flag) != 0;
}

static void
add_feed (Sampled *self, Part *part, int pin)
{
  bool is_second = has_flag (part, pin, PIN_STREAM_PAIRED);
  const Terminal *terminal = part->pins[pin].terminal;
  SampledPin *owner = &part->sampled_pins[pin - is_second];

  if (terminal == NULL)
    return;
  if (owner->feed == NULL) {
    owner->feed = g_new0 (Feed, 1);
    owner->feed->part = part;
    owner->feed->pin = pin - is_second;
    owner->feed->taps = g_ptr_array_new ();
    g_ptr_array_add (self->feeds, owner->feed);
  }
  Inlet inlet = { owner->feed, terminal, is_second ? -1 : 1 };
  sample_network (terminal->network);
  g_array_append_val (terminal->network->sampled->inlets, inlet);
}

static void
add_reader (Sampled *self, Part *part, int pin)
{
  bool is_second = has_flag (part, pin, PIN_STREAM_PAIRED);
  SampledPin *owner = &part->sampled_pins[pin - is_second];

  if (owner->tap == NULL) {
    owner->tap = tap_new (part->sim);
    g_ptr_array_add (self->taps, owner->tap);
  }
  if (part->pins[pin].net->kind == NET_ANALOG)
    sample_network (part->pins[pin].net->network);
  tap_add_net (owner->tap, part->pins[pin].net, is_second ? -1 : 1);
}

static bool
network_has_pin (const Network *network, PinFlags flag)
{
  for (guint i = 0; i < network->terminals->len; i++) {
    const Terminal *terminal = network->terminals->pdata[i];
    if (terminal->part != NULL && has_flag (terminal->part, terminal->pin, flag))
      return true;
  }
  return false;
}

static bool
is_left_out (const Part *part, int pin)
{
  const Net *net = part->pins[pin].net;
  return has_flag (part, pin, PIN_STREAM_IF_READ)
         && (net->kind != NET_ANALOG || !network_has_pin (net->network, PIN_STREAM_IN));
}

static void
each_stream_pin (Simulation *sim, PinFlags flag, void (*add) (Sampled *self, Part *part, int pin))
{
  for (size_t i = 0; i < sim->n_parts; i++) {
    Part *part = sim->by_name[i];
    for (size_t pin = 0; pin < part->config->n_pins; pin++) {
      if (!has_flag (part, pin, flag))
        continue;
      if (part->sampled_pins == NULL)
        part->sampled_pins = g_new0 (SampledPin, part->config->n_pins);
      if (has_flag (part, pin, PIN_STREAM_PAIRED))
        part->sampled_pins[pin - 1].is_paired = part->sampled_pins[pin].is_paired = true;
      if (!is_left_out (part, (int) pin))
        add (sim->sampled, part, (int) pin);
    }
  }
}

/* A tap takes over each trace from the network, which knows only the slow part. */
static void
add_recorders (Sampled *self, Network *network)
{
  for (Node *node = network->nodes; node < network->nodes + network->n; node++) {
    if (node->trace == NULL)
      continue;
    Tap *tap = tap_new (network->sim);
    tap->thinner = (Thinner){ g_steal_pointer (&node->trace), network->sim->sample_step };
    tap_add_net (tap, node->net, 1);
    g_ptr_array_add (self->taps, tap);
    g_ptr_array_add (self->recorders, tap);
    self->recording_cost += 1 + (guint) network->n / MODES_PER_RECORDER;
  }
}

void
sampled_check_blind_pin (Part *part, int pin)
{
  if (part_stream_reaches (part, pin))
    part_report (part, DIAGNOSTIC_WIRING, pin,
                 _ ("This pin cannot follow the sampled signal on the net “%s”, and sees only the steady voltage "
                    "under it. Drive it from a clock or a voltage source instead."),
                 part->pins[pin].net->spec->name);
}

static void
check_blind_pins (Part *part)
{
  for (size_t pin = 0; pin < part->config->n_pins; pin++) {
    PinKind kind = part->config->pins[pin].kind;
    if (kind == PIN_IN || kind == PIN_RESONATOR || (kind == PIN_ANALOG_IN && !has_flag (part, pin, PIN_STREAM_IN)))
      sampled_check_blind_pin (part, (int) pin);
  }
}

void
sampled_build (Simulation *sim)
{
  Sampled *self = sim->sampled = g_new (Sampled, 1);

  *self = (Sampled){ g_ptr_array_new_with_free_func (feed_free),
                     g_ptr_array_new_with_free_func ((GDestroyNotify) tap_free), g_ptr_array_new () };
  each_stream_pin (sim, PIN_STREAM_OUT, add_feed);
  each_stream_pin (sim, PIN_STREAM_IN, add_reader);
  for (guint i = 0; i < sim->networks->len; i++) {
    Network *network = sim->networks->pdata[i];
    if (network->sampled != NULL && network->sampled->inlets->len > 0)
      add_recorders (self, network);
  }
  for (guint i = 0; i < self->feeds->len; i++) {
    const Feed *feed = self->feeds->pdata[i];
    if (feed->taps->len == 0)
      feed->part->sampled_pins[feed->pin].feed = NULL;
  }
  for (size_t i = 0; i < sim->n_parts && self->feeds->len > 0; i++)
    check_blind_pins (sim->by_name[i]);
}

void
sampled_free (Simulation *sim)
{
  for (size_t i = 0; i < sim->n_parts; i++) {
    g_free (sim->parts[i]->sampled_pins);
    g_free (sim->parts[i]->thinners);
  }
  if (sim->sampled == NULL)
    return;
  g_ptr_array_unref (sim->sampled->feeds);
  g_ptr_array_unref (sim->sampled->taps);
  g_ptr_array_unref (sim->sampled->recorders);
  g_free (sim->sampled);
}

static void
epoch_clear (void *data)
{
  Epoch *self = data;

  modes_unref (self->modes);
  g_free (self->states);
  g_free (self->siemens);
}

void
epoch_unref (Epoch *self)
{
  g_rc_box_release_full (self, epoch_clear);
}

void
sampled_note_change (Network *network)
{
  const SampledNetwork *sampled = network->sampled;
  Epoch *epoch = g_rc_box_new (Epoch);

  *epoch =
    (Epoch){ network->since, modes_ref (network->modes),
             g_memdup2 (network->states, network->n * sizeof (ModeState)), g_new (double, sampled->inlets->len) };
  for (guint i = 0; i < sampled->inlets->len; i++) {
    const Inlet *inlet = &g_array_index (sampled->inlets, Inlet, i);
    epoch->siemens[i] = inlet->sign * inlet->terminal->siemens;
  }
  for (guint i = 0; i < sampled->taps->len; i++)
    tap_add_epoch (sampled->taps->pdata[i], network, epoch);
  epoch_unref (epoch);
}

/* A part that writes its samples may yet write those that are not too old. */
static gint64
count_known (const Tap *tap)
{
  gint64 due = samples_before (tap->sim, tap->sim->now), known = due;

  for (guint i = 0; i < leg_count_inlets (&tap->legs[0]); i++) {
    const Feed *feed = leg_inlet (&tap->legs[0], i)->feed;
    if (feed->part->config->type->produce == NULL)
      known = MIN (known, MAX (feed->written, due - STREAM_MOST_LAG));
  }
  return known;
}

void
sampled_record (Simulation *sim)
{
  const GPtrArray *recorders = sim->sampled->recorders;

  for (guint i = 0; i < recorders->len; i++)
    tap_advance (recorders->pdata[i], count_known (recorders->pdata[i]));
}

void
sampled_finish (Simulation *sim)
{
  sampled_record (sim);
  for (guint i = 0; i < sim->sampled->recorders->len; i++) {
    Tap *tap = sim->sampled->recorders->pdata[i];
    tap_advance (tap, 1);
    thinner_flush (&tap->thinner);
  }
  for (size_t i = 0; i < sim->n_parts; i++) {
    const Part *part = sim->parts[i];
    for (size_t probe = 0; part->thinners != NULL && probe < part->config->type->n_probes; probe++)
      thinner_flush (&part->thinners[probe]);
  }
}
