#include "support/dp84910-path.h"

#define FORCING_FARADS 1e-4

Path
path_new (Feed feed, const char *without)
{
  static const char *const links[] = {
    [FEED_AMPIN] = "", [FEED_FIN] = "CFIN1 CFIN2", [FEED_CHAN] = "CCHAN1 CCHAN2"
  };
  g_autofree char *absent = g_strjoin (" ", without, links[feed], NULL);
  Path self = { .bench = channel_board (absent), .fields = channel_test_fields () };

  self.fields.sync_pwr_dn = self.fields.sth_pwr_dn = 1;
  if (strstr (without, "CTUNE") == NULL)
    bench_param (self.bench, "CTUNE", "initial", "1.75V"); /* in lock at 16 MHz */
  bench_net (self.bench, "IN1", "");
  bench_net (self.bench, "IN2", "");
  self.source = generator_new (self.bench, "IN1 IN2");
  if (feed != FEED_AMPIN)
    self.source = generator_new (self.bench, feed == FEED_FIN ? "FIN1 FIN2" : "CHAN1 CHAN2");
  return self;
}

void
path_clear (Path *self)
{
  bench_free (self->bench);
}

void
path_load (Path *self)
{
  channel_load (self->bench, 0, &self->fields);
}

void
path_run (Path *self, SimTime time)
{
  bench_run (self->bench, time + SCOPE_LAG);
}

void
path_add (Path *self, const char *id, const char *type, double value, const char *net, const char *other_net)
{
  g_autofree char *first = g_strconcat (id, ".1", NULL), *second = g_strconcat (id, ".2", NULL);

  bench_part (self->bench, id, type, NULL);
  bench_param (self->bench, id, "value", "%g", value);
  bench_net (self->bench, net, first);
  bench_net (self->bench, other_net, second);
}

void
path_force (Path *self, const char *capacitor, double volts)
{
  bench_param (self->bench, capacitor, "value", "%g", FORCING_FARADS);
  bench_param (self->bench, capacitor, "initial", "%gV", volts);
}

double
path_volts_at (Path *self, const char *net, SimTime time)
{
  bench_run (self->bench, time);
  return bench_volts (self->bench, net);
}

double
path_current (Path *self, const char *net, SimTime from, SimTime to)
{
  double before = path_volts_at (self, net, from);

  return (path_volts_at (self, net, to) - before) * FORCING_FARADS / time_to_seconds (to - from);
}

guint
path_count_rises (Path *self, const char *net, SimTime from, SimTime to)
{
  return bench_edges (self->bench, net, LEVEL_HIGH, from, to)->len;
}

SimTime
path_crossing (Path *self, const char *net, double volts, Edge direction, SimTime from)
{
  const Trace *trace = bench_trace (self->bench, net);
  double sign = direction == EDGE_RISE ? 1 : -1;
  bool was_short = false;

  for (SimTime time = from; time < from + US (10); time += NS (1) / 4) {
    double beyond = sign * (trace_value_at (trace, time) - volts);
    if (was_short && beyond >= 0)
      return time;
    was_short = beyond < 0;
  }
  g_error ("%s does not cross %g V", net, volts);
}

double
decibels (double ratio)
{
  return 20 * log10 (ratio);
}
