#include "support/wd10c20-rig.h"

#include "coding/mfm.h"

#define SENSE_OHMS 47.0
/* Longer than any pulse takes from RMFM to RDATA, or from WDATA to WMFM. */
#define THROUGH_NS 400.0

static void
add_passive (Bench *bench, const char *id, const char *value, const char *first_net, const char *second_net)
{
  g_autofree char *first = g_strconcat (id, ".1", NULL), *second = g_strconcat (id, ".2", NULL);

  bench_part (bench, id, id[0] == 'R' ? "resistor" : "capacitor", NULL);
  bench_param (bench, id, "value", "%s", value);
  bench_net (bench, first_net, first);
  bench_net (bench, second_net, second);
}

static void
add_chip (Bench *bench, BoardFlags flags)
{
  g_auto (GStrv) names = g_strsplit ("RMFM RGATE WGATE WDATA /EARLY /LATE WPCEN XTALIN TEARLYZP TNOMINAL TLATE "
                                     "THALFWIN TFULLWIN RDATA RCLK DRUN WMFM WCLK DLYDR XTALOUT DRUNRC IPUMP PUMP "
                                     "ADJUST VCOIN VCOOUT",
                                     " ", -1);
  static const char *const inputs[] = { "RGATE", "WGATE", "WDATA", "WPCEN", "/EARLY", "/LATE" };

  bench_part (bench, "U", "wd10c20", NULL);
  for (char **name = names; *name != NULL; name++) {
    g_autofree char *pin = g_strconcat ("U.", *name, NULL);
    bench_net (bench, *name, pin);
  }
  for (size_t i = 0; i < G_N_ELEMENTS (inputs); i++)
    bench_set (bench, inputs[i], 0, level_of (inputs[i][0] == '/'));
  if (!(flags & NO_DRIVE))
    bench_set (bench, "RMFM", 0, LEVEL_LOW);
}

static void
add_filter (Bench *bench, BoardFlags flags, const char *net)
{
  const char *initial = flags & COLD ? "0V" : "2.4V";

  if (flags & HELD) {
    bench_part (bench, "HOLD", "voltage-source", "voltage=2.4V", NULL);
    bench_net (bench, net, "HOLD.OUT");
    return;
  }
  add_passive (bench, "RF", "620", net, "ZERO");
  add_passive (bench, "CF", "10nF", "ZERO", "GND");
  bench_param (bench, "CF", "initial", "%s", initial);
  if (!(flags & NO_C2)) {
    add_passive (bench, "C2", "1.2nF", net, "GND");
    bench_param (bench, "C2", "initial", "%s", initial);
  }
}

static void
add_oscillator (Bench *bench, BoardFlags flags)
{
  const char *control = flags & SENSED ? "FILTER" : "PUMP";

  if (flags & SENSED)
    add_passive (bench, "RS", G_STRINGIFY (SENSE_OHMS), "PUMP", "FILTER");
  if (!(flags & NO_FILTER))
    add_filter (bench, flags, control);
  if (!(flags & NO_TANK)) {
    bench_part (bench, "TANK", "vco-tank", NULL);
    bench_net (bench, "VCOIN", "TANK.L1");
    bench_net (bench, "VCOOUT", "TANK.L2");
    bench_net (bench, control, "TANK.A");
    bench_net (bench, "ADJUST", "TANK.K");
  }
  if (flags & OWN_SUPPLY) {
    bench_part (bench, "V12", "voltage-source", "voltage=12V", NULL);
    bench_net (bench, "SUPPLY", "V12.OUT");
  }
  add_passive (bench, "RA", "4.7k", "ADJUST", flags & OWN_SUPPLY ? "SUPPLY" : "+12V");
  add_passive (bench, "CA", "0.47uF", "ADJUST", "GND");
  bench_param (bench, "CA", "initial", flags & COLD ? "0V" : "10.5V");
}

Bench *
wd10c20_board_new (BoardFlags flags)
{
  Bench *bench = bench_new ();

  add_chip (bench, flags);
  add_oscillator (bench, flags);
  if (!(flags & NO_CRYSTAL)) {
    bench_part (bench, "XTAL", "crystal", NULL);
    bench_net (bench, "XTALIN", "XTAL.1");
    bench_net (bench, "XTALOUT", "XTAL.2");
  }
  if (!(flags & NO_DELAY_LINE)) {
    bench_part (bench, "DELAY", "delay-line", "taps=12ns 24ns 36ns 50ns 90ns", NULL);
    bench_net (bench, "DLYDR", "DELAY.IN");
    bench_net (bench, "TEARLYZP", "DELAY.T1");
    bench_net (bench, "TNOMINAL", "DELAY.T2");
    bench_net (bench, "TLATE", "DELAY.T3");
    bench_net (bench, "THALFWIN", "DELAY.T4");
    bench_net (bench, "TFULLWIN", "DELAY.T5");
  }
  if (!(flags & NO_IPUMP))
    add_passive (bench, "RI", "3.57k", "IPUMP", "VCC");
  if (!(flags & NO_DRUN_R))
    add_passive (bench, "RD", "2.75k", "DRUNRC", "VCC");
  if (!(flags & NO_DRUN_C))
    add_passive (bench, "CD", "100pF", "DRUNRC", "GND");
  return bench;
}

Stream *
stream_new (double start, double fast)
{
  Stream *self = g_new0 (Stream, 1);

  self->pulses = g_array_new (FALSE, FALSE, sizeof (Pulse));
  self->now = start;
  stream_set_rate (self, fast);
  return self;
}

void
stream_free (Stream *self)
{
  g_array_unref (self->pulses);
  g_free (self);
}

void
stream_set_rate (Stream *self, double fast)
{
  self->window_ns = WINDOW_NS / (1 + fast);
}

static void
add_cells (Stream *self, guint16 cells)
{
  for (int cell = 15; cell >= 0; cell--) {
    if (cells >> cell & 1)
      g_array_append_vals (self->pulses, &(Pulse){ self->now, 0, self->window }, 1);
    self->now += self->window_ns;
    self->window++;
  }
  self->last_bit = cells & 1;
}

void
stream_bytes (Stream *self, guint8 byte, int count)
{
  for (int i = 0; i < count; i++)
    add_cells (self, mfm_encode (byte, self->last_bit));
}

void
stream_random (Stream *self, GRand *random, int count)
{
  for (int i = 0; i < count; i++)
    stream_bytes (self, (guint8) g_rand_int (random), 1);
}

void
stream_mark (Stream *self)
{
  add_cells (self, MFM_MARK_CELLS);
}

void
stream_stray (Stream *self, double after)
{
  g_array_append_vals (self->pulses, &(Pulse){ self->now, 0, self->window }, 1);
  self->now += after;
}

guint
stream_sector (Stream *self, guint32 seed, int count)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);

  stream_bytes (self, 0, 12);
  guint last_sync = self->pulses->len - 1;
  stream_mark (self);
  stream_random (self, random, count);
  return last_sync;
}

void
stream_jitter (Stream *self, guint first, double most)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint i = first; i < self->pulses->len; i++)
    stream_pulse (self, i)->shift = g_rand_double_range (random, -most, most);
}

void
stream_pair (Stream *self, guint first, double shift)
{
  for (guint i = first; i < self->pulses->len; i++)
    stream_pulse (self, i)->shift = (i - first) % 2 == 0 ? shift : -shift;
}

void
stream_send (const Stream *self, Bench *bench, const char *signal, double width)
{
  for (guint i = 0; i < self->pulses->len; i++)
    bench_pulse (bench, signal, to_time (stream_sent_at (self, i)), to_time (width), LEVEL_HIGH);
}

static void
raise_gate (const Stream *self, Bench *bench, const char *gate, double after_start)
{
  bench_set (bench, gate, to_time (stream_pulse (self, 0)->at + after_start), LEVEL_HIGH);
  bench_set (bench, gate, to_time (self->now + THROUGH_NS), LEVEL_LOW);
}

void
stream_offer (const Stream *self, Bench *bench)
{
  stream_send (self, bench, "RMFM", 40);
  raise_gate (self, bench, "RGATE", 3 * 16 * self->window_ns);
}

void
stream_run (const Stream *self, Bench *bench)
{
  bench_run (bench, to_time (self->now + THROUGH_NS));
}

void
stream_read (const Stream *self, Bench *bench)
{
  stream_offer (self, bench);
  stream_run (self, bench);
}

void
stream_write (const Stream *self, Bench *bench)
{
  stream_send (self, bench, "WDATA", self->window_ns);
  raise_gate (self, bench, "WGATE", -2 * self->window_ns);
}

bool
stream_came_back (const Stream *self, Bench *bench, guint first)
{
  const GArray *rises = bench_edges (bench, "RDATA", LEVEL_HIGH, to_time (stream_pulse (self, first)->at),
                                     to_time (self->now + THROUGH_NS));
  const Trace *rclk = bench_trace (bench, "RCLK");
  guint count = self->pulses->len - first;

  if (rises->len < count)
    return false;

  /* Earlier pulses may still have been on their way, so match from the end. */
  const SimTime *rise = &g_array_index (rises, SimTime, rises->len - count);
  for (guint i = 0; i < count; i++) {
    const Pulse *pulse = stream_pulse (self, first + i);
    int windows = (int) (trace_count_until (rclk, rise[i]) - trace_count_until (rclk, rise[0]));
    if (windows != pulse->window - stream_pulse (self, first)->window || to_ns (rise[i]) > pulse->at + THROUGH_NS)
      return false;
  }
  return true;
}

bool
board_reads_sector (Bench *bench, double start, double fast)
{
  g_autoptr (Stream) stream = stream_new (start, fast);
  guint last_sync = stream_sector (stream, 1, 32);

  stream_read (stream, bench);
  return stream_came_back (stream, bench, last_sync);
}

double
next_edge (Bench *bench, const char *signal, Level level, double from)
{
  return to_ns (bench_next (bench, signal, level, to_time (from)));
}

double
next_change (Bench *bench, const char *signal, double from)
{
  return fmin (next_edge (bench, signal, LEVEL_LOW, from), next_edge (bench, signal, LEVEL_HIGH, from));
}

guint
count_edges (Bench *bench, const char *signal, Level level, double from, double to)
{
  return bench_edges (bench, signal, level, to_time (from), to_time (to))->len;
}

double
mean_period (Bench *bench, const char *signal, double from, double to)
{
  const GArray *rises = bench_edges (bench, signal, LEVEL_HIGH, to_time (from), to_time (to));

  if (rises->len < 2)
    return NAN;
  return to_ns (g_array_index (rises, SimTime, rises->len - 1) - g_array_index (rises, SimTime, 0))
         / (rises->len - 1);
}

double
rclk_lag (Bench *bench, double at)
{
  return next_edge (bench, "RCLK", LEVEL_HIGH, at) - at;
}

double
phase_error (Bench *bench, double at, double settled_lag)
{
  double expected = at + settled_lag;

  return expected - next_edge (bench, "RCLK", LEVEL_HIGH, expected - BIT_NS / 2);
}

double
wclk_rise_after (double from)
{
  g_autoptr (Bench) bench = wd10c20_board_new (BOARD_STANDARD);

  bench_run (bench, to_time (from + BIT_NS));
  return next_edge (bench, "WCLK", LEVEL_HIGH, from);
}

Span
next_clamp (Bench *bench, double from)
{
  Span low = { .to = from };

  do {
    low.from = next_edge (bench, "VCOIN", LEVEL_LOW, low.to);
    g_assert_cmpfloat (low.from, <, to_ns (TIME_LONGEST));
    low.to = next_edge (bench, "VCOIN", LEVEL_HIGH, low.from);
  } while (low.to - low.from <= WINDOW_NS);
  return low;
}

GArray *
pump_pulses (Bench *bench, double from, double to)
{
  const Trace *pump = bench_trace (bench, "PUMP"), *filter = bench_trace (bench, "FILTER");
  GArray *pulses = g_array_new (FALSE, FALSE, sizeof (PumpPulse));
  PumpPulse pulse = { 0 };
  TraceIter iter;

  for (trace_iter_init (&iter, pump, trace_count_until (pump, to_time (from))); trace_iter_next (&iter);) {
    double milliamps = (iter.value - trace_value_at (filter, iter.time)) / SENSE_OHMS * 1000;
    bool on = fabs (milliamps) > 0.5;
    if (pulse.milliamps != 0 && (!on || milliamps * pulse.milliamps < 0)) {
      pulse.width = to_ns (iter.time) - pulse.at;
      g_array_append_val (pulses, pulse);
      pulse.milliamps = 0;
    }
    if (pulse.milliamps == 0 && to_ns (iter.time) > to)
      break;
    if (pulse.milliamps == 0 && on)
      pulse = (PumpPulse){ to_ns (iter.time), 0, milliamps };
  }
  return pulses;
}

double
pump_charge (Bench *bench, double from, double to)
{
  g_autoptr (GArray) pulses = pump_pulses (bench, from, to);
  double charge = 0;

  for (guint i = 0; i < pulses->len; i++)
    charge += g_array_index (pulses, PumpPulse, i).width * g_array_index (pulses, PumpPulse, i).milliamps;
  return charge;
}
