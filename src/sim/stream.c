#include "sim/sampled.h"

SimTime
part_stream_step (const Part *part)
{
  return part->sim->sample_step;
}

gint64
part_stream_due (const Part *part)
{
  return samples_before (part->sim, part_now (part));
}

static void
write_scaled (Part *part, int pin, gint64 first, int count, const float *volts, float gain)
{
  if (part_stream_is_used (part, pin))
    feed_write (part->sampled_pins[pin].feed, first, count, volts, gain);
}

void
part_write_pair (Part *part, int pin, int other_pin, gint64 first, int count, const float *volts)
{
  write_scaled (part, pin, first, count, volts, 0.5f);
  if (!part->sampled_pins[pin].is_paired)
    write_scaled (part, other_pin, first, count, volts, -0.5f);
}

void
part_read_stream (Part *part, int pin, gint64 first, int count, float *volts)
{
  g_assert (!part->sampled_pins[pin].is_paired);
  tap_read (part->sampled_pins[pin].tap, first, count, volts);
}

void
part_read_pair (Part *part, int pin, int other_pin, gint64 first, int count, float *volts)
{
  float other[STREAM_MOST_SAMPLES];

  g_assert (count <= STREAM_MOST_SAMPLES);
  tap_read (part->sampled_pins[pin].tap, first, count, volts);
  if (part->sampled_pins[pin].is_paired)
    return;
  part_read_stream (part, other_pin, first, count, other);
  vector_add (volts, other, -1, count);
}

void
part_stream_catch_up (Part *part, int pin)
{
  if (part_stream_is_used (part, pin))
    feed_produce (part->sampled_pins[pin].feed, part_stream_due (part));
}

bool
part_stream_is_used (const Part *part, int pin)
{
  return part->sampled_pins != NULL && part->sampled_pins[pin].feed != NULL;
}

bool
part_stream_reaches (const Part *part, int pin)
{
  const Net *net = part->pins[pin].net;
  return net->kind == NET_ANALOG && net->network->sampled != NULL && net->network->sampled->inlets->len > 0;
}

void
part_probe_stream (Part *part, int probe, gint64 first, int count, const float *values)
{
  if (!part_is_probed (part, probe))
    return;
  if (part->thinners == NULL)
    part->thinners = g_new0 (Thinner, part->config->type->n_probes);

  Thinner *thinner = &part->thinners[probe];
  thinner->trace = part->probes[probe];
  thinner->step = part_stream_step (part);
  thinner_add (thinner, first, count, values);
}
