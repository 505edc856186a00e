#include "sim/part.h"

#include "sim/sampled.h"
#include "sim/sector-log.h"

void
part_preset (Part *part, int pin, Level level)
{
  part->pins[pin].driven = part->pins[pin].coming = level;
}

bool
part_is_on_supply (const Part *part, int pin)
{
  return part->pins[pin].net->kind == NET_SUPPLY;
}

bool
part_is_wired (const Part *part, int pin)
{
  const NetSpec *spec = part->pins[pin].net->spec;
  return part_is_on_supply (part, pin) || (spec != NULL && spec->pins->len > 1);
}

void
part_start_timer (Part *part, int timer, SimTime delay)
{
  kernel_set_timer (part->sim, &part->timers[timer], part_now (part) + delay);
}

AnalogSample
part_sample (const Part *part, int pin)
{
  const Net *net = part->pins[pin].net;
  double volts = 0;

  if (net->kind == NET_ANALOG)
    return network_sample (net->network, net->node);
  if (net->kind == NET_SUPPLY)
    net_is_supply (net->spec->name, &volts);
  return (AnalogSample){ .volts = volts, .integral = volts * time_to_seconds (part_now (part)) };
}

double
part_volts (const Part *part, int pin)
{
  return part_sample (part, pin).volts;
}

void
part_source (Part *part, int pin, double amps, double siemens)
{
  if (part->pins[pin].terminal != NULL)
    terminal_source (part->pins[pin].terminal, amps, siemens);
}

void
part_discharge (Part *part, int pin, double volts)
{
  if (part->pins[pin].terminal != NULL)
    terminal_discharge (part->pins[pin].terminal, volts);
}

void
part_inject (Part *part, int pin, double coulombs)
{
  if (part->pins[pin].terminal != NULL)
    terminal_inject (part->pins[pin].terminal, coulombs);
}

void
part_settle (Part *part, int pin)
{
  if (part->pins[pin].terminal != NULL)
    network_settle (part->pins[pin].terminal->network);
}

void
part_watch (Part *part, int pin, double volts, Edge direction)
{
  sampled_check_blind_pin (part, pin);
  if (part->pins[pin].terminal != NULL)
    terminal_watch (part->pins[pin].terminal, volts, direction == EDGE_RISE ? 1 : -1);
}

void
part_unwatch (Part *part, int pin)
{
  if (part->pins[pin].terminal != NULL)
    terminal_watch (part->pins[pin].terminal, 0, 0);
}

void
part_probe_at (Part *part, int probe, SimTime time, double value)
{
  Trace *trace = part->probes[probe];
  if (trace == NULL)
    return;

  size_t length = trace_length (trace);
  SimTime earliest = length > 0 ? trace_time (trace, length - 1) : 0;
  trace_append_value (trace, MAX (time, earliest), value);
}

void
part_report_sector (Part *part, const Sector *sector)
{
  recording_add_sector (part->sim->recording, sector);
  sector_log_add_read (recording_sector_log (part->sim->recording), part->config->id, sector);
}

void
part_report_track (Part *part, const TrackSpec *spec)
{
  sector_log_add_track (recording_sector_log (part->sim->recording), part_now (part), spec);
}

void
part_report_write (Part *part, SectorAddress address, int size, const char *text)
{
  sector_log_add_write (recording_sector_log (part->sim->recording), part_now (part), address, size, text);
}

void
part_report_bit_time (Part *part, SimTime bit_time)
{
  recording_set_bit_time (part->sim->recording, bit_time);
}
