/* Zones, pulse streams and their measurement, for the tests of the DP84910's digital side. Cells are strings of 0
 * and 1, one for each period of the code clock. */
#pragma once

#include "support/dp84910-rig.h"

/* Divider words for a 20 MHz XTLIN, named for their data rates. */
typedef struct {
  int feedback, input;
} Zone;

#define ZONE_7M5 ((Zone){ 7, 14 })
#define ZONE_13M7 ((Zone){ 32, 31 })
#define ZONE_16M7 ((Zone){ 8, 6 })
#define ZONE_33M3 ((Zone){ 18, 6 })
#define ZONE_36M ((Zone){ 25, 8 })
#define ZONE_50M ((Zone){ 28, 6 })

/* By when the loops of zone_board() have settled. */
#define LOCKED_AT US (60)

/* The code clock's period, in picoseconds. */
static inline double
zone_cell (Zone zone)
{
  return 50e3 * (zone.input + 2) / (zone.feedback + 2);
}

/* With SYNTH shown, the pulse detector off, and the synchronizer fed from ERDIN. */
static inline ChannelFields
zone_fields (Zone zone)
{
  ChannelFields fields = channel_test_fields ();

  fields.feedback = zone.feedback;
  fields.input = zone.input;
  fields.enstho = 0;
  fields.pd_pwr_dn = 1;
  fields.erd = 2;
  return fields;
}

/* Loaded, of a grade that suits the zone, and with CTEF charged as on a board that has been on for a while. */
static inline Bench *
fields_board (const ChannelFields *fields, const char *without)
{
  Bench *bench = channel_board (without);
  double hertz = PS_PER_SECOND / zone_cell ((Zone){ fields->feedback, fields->input });

  bench_param (bench, "XTAL", "frequency", "20MHz");
  bench_param (bench, "U", "grade", hertz > 54.1e6 ? "50" : "36");
  if (strstr (without, "CTEF") == NULL)
    bench_param (bench, "CTEF", "initial", "%.3fV", 1.75 + log (hertz / 29e6) / 1.4);
  channel_load (bench, 0, fields);
  return bench;
}

static inline Bench *
zone_board (Zone zone, const char *without)
{
  ChannelFields fields = zone_fields (zone);

  return fields_board (&fields, without);
}

/* Puts the source EFORCE on a net. */
static inline void
force_net (Bench *bench, const char *net, double volts, double ohms)
{
  bench_part (bench, "EFORCE", "voltage-source", NULL);
  bench_param (bench, "EFORCE", "voltage", "%gV", volts);
  bench_param (bench, "EFORCE", "resistance", "%g", ohms);
  bench_net (bench, net, "EFORCE.OUT");
}

/* The head H, whose transitions are the rises of the net FLUX. */
static inline void
add_head (Bench *bench)
{
  bench_part (bench, "H", "head", "amplitude=100mV", NULL);
  bench_net (bench, "FLUX", "H.IN");
  bench_net (bench, "IN1", "H.OUT1");
  bench_net (bench, "IN2", "H.OUT2");
}

static inline double
volts_at (Bench *bench, const char *net, SimTime time)
{
  bench_run (bench, time);
  return bench_volts (bench, net);
}

typedef struct {
  double least, most;
} Extremes;

/* Of an analog trace's points. */
static inline Extremes
volts_between (Bench *bench, const char *net, SimTime from, SimTime to)
{
  Extremes extremes = { INFINITY, -INFINITY };
  const Trace *trace = bench_trace (bench, net);
  TraceIter iter;

  for (trace_iter_init (&iter, trace, trace_count_until (trace, from)); trace_iter_next (&iter) && iter.time <= to;)
    extremes = (Extremes){ MIN (extremes.least, iter.value), MAX (extremes.most, iter.value) };
  return extremes;
}

/* Of the times for which a logic signal stays at one level. */
static inline Extremes
widths_between (Bench *bench, const char *signal, SimTime from, SimTime to)
{
  Extremes extremes = { INFINITY, -INFINITY };
  const Trace *trace = bench_trace (bench, signal);
  SimTime last = -1;
  TraceIter iter;

  for (trace_iter_init (&iter, trace, trace_count_until (trace, from)); trace_iter_next (&iter) && iter.time <= to;
       last = iter.time) {
    g_assert_true (level_is_known (iter.level));
    if (last >= 0)
      extremes = (Extremes){ MIN (extremes.least, (double) (iter.time - last)),
                             MAX (extremes.most, (double) (iter.time - last)) };
  }
  g_assert_true (isfinite (extremes.least));
  return extremes;
}

/* Streams. */

static inline void
send_pulse (Bench *bench, SimTime time)
{
  bench_pulse (bench, "ERDIN", time, NS (15), LEVEL_HIGH);
}

/* Gives the time of the pulse that would come next. */
static inline SimTime
send_pulses (Bench *bench, SimTime first, double spacing, int count)
{
  for (int i = 0; i < count; i++)
    send_pulse (bench, first + llround (i * spacing));
  return first + llround (count * spacing);
}

/* Gives the time of the next cell. */
static inline SimTime
send_cells (Bench *bench, SimTime first, double cell, const char *cells)
{
  int count = 0;

  for (; cells[count] != '\0'; count++)
    if (cells[count] == '1')
      send_pulse (bench, first + llround (count * cell));
  return first + llround (count * cell);
}

static inline void
cells_add_runs (GString *cells, int length, int count)
{
  for (int i = 0; i < count; i++)
    g_string_append_printf (cells, "1%0*d", length - 1, 0);
}

/* Every spacing that a (1,7) code allows, at random. */
static inline GString *
cells_random (guint32 seed, int pulses)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  GString *cells = g_string_new (NULL);

  for (int i = 0; i < pulses; i++)
    cells_add_runs (cells, g_rand_int_range (random, 2, 9), 1);
  return cells;
}

/* SDO at each fall of SCLK, which it outlasts by 3 ns. */
static inline GString *
cells_read (Bench *bench, SimTime from, SimTime to)
{
  const GArray *falls = bench_edges (bench, "SCLK", LEVEL_LOW, from, to);
  const Trace *data = bench_trace (bench, "SDO");
  GString *cells = g_string_new (NULL);

  for (guint i = 0; i < falls->len; i++)
    g_string_append_c (cells, level_to_char (trace_level_at (data, time_at (falls, i))));
  return cells;
}

static inline void
assert_read (Bench *bench, SimTime from, SimTime to, const char *cells)
{
  g_autoptr (GString) read = cells_read (bench, from, to);

  assert_contains (read->str, cells);
}
