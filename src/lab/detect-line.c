/* A look at one channel, whose cost does not grow with the capture. */
#include "lab/detect-private.h"

#include "base/numbers.h"

enum {
  STRETCH_CHANGES = 32768, /* a long channel is sampled in stretches that hold several sectors each */
  LEVEL_CHANGES = 65536,
  WIDTH_PULSES = 255,
  FEWEST_BUSY_CHANGES = 64,
  FEWEST_CLOCK_PULSES = 4,
  MOST_READINGS = 4
};

#define SLOWEST_RPM 60
#define FASTEST_RPM 16000
#define WIDEST_INDEX 0.3
#define LOWEST_RATE 9e3
#define HIGHEST_RATE 110e6

/* A near tie goes to the leading edge. */
#define LEADING_MERIT 0.03

static GArray *
new_times (size_t room)
{
  return g_array_sized_new (FALSE, FALSE, sizeof (SimTime), (guint) room);
}

/* Adds the pulses among `count` changes. */
static void
add_pulses (GArray *times, const Trace *trace, PulseEdge edge, size_t first, size_t count)
{
  guint length = times->len;
  Level before = LEVEL_X;
  TraceIter iter;

  count = MIN (count, trace_length (trace) - first);
  g_array_set_size (times, length + (guint) count);
  for (trace_iter_init (&iter, trace, first); count-- > 0 && trace_iter_next (&iter); before = iter.level) {
    bool rises = before == LEVEL_LOW && iter.level == LEVEL_HIGH;
    bool falls = before == LEVEL_HIGH && iter.level == LEVEL_LOW;
    if ((rises && edge != PULSE_FALLING) || (falls && edge != PULSE_RISING))
      g_array_index (times, SimTime, length++) = iter.time;
  }
  g_array_set_size (times, length);
}

GArray *
line_pulses (const Line *self, PulseEdge edge, SimTime from, size_t most)
{
  size_t count = edge == PULSE_BOTH ? most : 2 * most, length = trace_length (self->trace);
  GArray *times = new_times (0);

  add_pulses (times, self->trace, edge,
              length > count ? MIN (trace_count_until (self->trace, from), length - count) : 0, count);
  return times;
}

static GArray *
sample_pulses (const Trace *trace, PulseEdge edge, size_t allowance)
{
  size_t length = trace_length (trace), n_stretches = length > allowance ? MAX (allowance / STRETCH_CHANGES, 1) : 1;
  GArray *times = new_times (MIN (length, allowance));

  for (size_t i = 0; i < n_stretches; i++)
    add_pulses (times, trace, edge, i * (length / n_stretches), allowance / n_stretches);
  return times;
}

/* As an index does in a capture of one revolution that it triggered. */
static bool
begins_within_pulse (const Trace *trace)
{
  return trace_length (trace) == 3 && (double) trace_time (trace, 1) < 0.03 * (double) trace_time (trace, 2);
}

/* Pulses are all of one width, while the rests between them vary. Where that does not tell, they are the shorter.
 * Each length counts against its neighbour's, so that pauses weigh little. */
static Level
find_pulse_level (const Trace *trace, size_t most)
{
  double variation[4] = { 0 }, last[4] = { 0 };
  int n_shorter[4] = { 0 };
  size_t length = trace_length (trace);
  Level level = LEVEL_X;
  SimTime since = 0;
  TraceIter iter;

  /* The first level began before the capture did, so its length is not known. */
  if (length < FEWEST_CLOCK_PULSES)
    return begins_within_pulse (trace) ? trace_level (trace, 0)
                                       : level_of (length == 0 || trace_level (trace, 0) != LEVEL_HIGH);
  trace_iter_init (&iter, trace, length > most ? (length - most) / 2 + 1 : 1);
  for (; most-- > 0 && trace_iter_next (&iter); level = iter.level, since = iter.time) {
    double held = (double) (iter.time - since), other = last[level_not (level)];
    variation[level] += last[level] > 0 && other > 0 ? fmin (fabs (held - last[level]) / (held + other), 1) : 0;
    if (other > 0 && held != other)
      n_shorter[held < other ? level : level_not (level)]++;
    last[level] = held;
  }

  double high = variation[LEVEL_HIGH], low = variation[LEVEL_LOW];
  if (length >= FEWEST_BUSY_CHANGES && fmax (high, low) > 2 * fmin (high, low))
    return level_of (high < low);
  return level_of (n_shorter[LEVEL_HIGH] >= n_shorter[LEVEL_LOW]);
}

Level
detect_pulse_level (const Trace *trace)
{
  return find_pulse_level (trace, LEVEL_CHANGES);
}

static void
measure_widths (Line *self)
{
  size_t length = trace_length (self->trace), first = MAX (length / 2, WIDTH_PULSES + 1) - WIDTH_PULSES;
  g_autoptr (GArray) widths = new_times (WIDTH_PULSES);
  g_autoptr (GArray) rests = new_times (WIDTH_PULSES);
  guint n_fitting = 0;

  for (size_t i = first; i + 1 < length && i < first + 2 * (size_t) WIDTH_PULSES; i++) {
    SimTime held = trace_time (self->trace, i + 1) - trace_time (self->trace, i);
    g_array_append_val (trace_level (self->trace, i) == self->pulse_level ? widths : rests, held);
  }
  if (widths->len == 0)
    return;
  g_array_sort (widths, numbers_compare_int64s);
  self->width = (double) MAX (g_array_index (widths, SimTime, widths->len / 2), 1);
  for (guint i = 0; i < rests->len; i++)
    n_fitting += fabs (remainder ((double) g_array_index (rests, SimTime, i) / self->width, 1)) < 0.15;

  SimTime narrow = g_array_index (widths, SimTime, widths->len / 20);
  self->is_one_sample = n_fitting > 0.9 * rests->len && (double) narrow > 0.9 * self->width;
}

/* The time from pulse to pulse, or 0 if more than a very few differ from it. Sampling moves each by `slack`. */
static double
steady_period (const GArray *times, double slack)
{
  enum { ODD_ONE_IN = 2000, TYPICAL_OF = 64 };

  if (times->len < 2)
    return 0;

  const SimTime *at = (const SimTime *) (const void *) times->data;
  guint span = MIN (times->len - 1, TYPICAL_OF), n_odd = 0;
  double period = (double) (at[span] - at[0]) / span;
  for (guint i = 1; i < times->len; i++)
    n_odd += fabs ((double) (at[i] - at[i - 1]) - period) > slack * period;
  return n_odd <= times->len / ODD_ONE_IN ? period : 0;
}

static int
compare_readings (const void *a, const void *b)
{
  double first = ((const Reading *) a)->merit, second = ((const Reading *) b)->merit;

  return (first < second) - (first > second);
}

static void
add_readings (Line *self, const GArray *times, PulseEdge edge, double bonus)
{
  g_autoptr (GArray) rhythms = rhythm_guess (times);

  g_autoptr (GArray) readings = g_array_new (FALSE, FALSE, sizeof (Reading));
  for (guint i = 0; i < rhythms->len; i++) {
    const Rhythm *rhythm = &g_array_index (rhythms, Rhythm, i);
    Reading reading = { edge, *rhythm, rhythm_merit (rhythm) + bonus };
    if (rate_of_cell (rhythm, rhythm->cell_time) >= LOWEST_RATE
        && rate_of_cell (rhythm, rhythm->cell_time) <= HIGHEST_RATE)
      g_array_append_val (readings, reading);
  }
  g_array_sort (readings, compare_readings);
  g_array_append_vals (self->readings, readings->data, MIN (readings->len, MOST_READINGS));
  g_array_sort (self->readings, compare_readings);
}

static LineKind
classify (Line *self, const GArray *leading, const GArray *trailing)
{
  if (leading->len + trailing->len == 0)
    return LINE_STUCK;

  /* A capture that is triggered by the index lacks the start of its first pulse. */
  self->period = steady_period (leading->len >= trailing->len ? leading : trailing, 0.1);
  self->is_rough = begins_within_pulse (self->trace);
  if (self->is_rough)
    self->period = (double) trace_time (self->trace, 2);
  if (self->period > per_minute (FASTEST_RPM) && self->period < per_minute (SLOWEST_RPM)
      && self->width < WIDEST_INDEX * self->period)
    return LINE_INDEX;
  self->period = leading->len >= FEWEST_CLOCK_PULSES ? steady_period (leading, 0.3) : 0;
  if (self->period > 0)
    return LINE_CLOCK;
  return trace_length (self->trace) < FEWEST_BUSY_CHANGES ? LINE_QUIET : LINE_BUSY;
}

void
line_study (Line *self, const Channel *channel, size_t allowance)
{
  *self = (Line){ channel, channel_as_logic (channel), .readings = g_array_new (FALSE, FALSE, sizeof (Reading)) };
  self->pulse_level = find_pulse_level (self->trace, MIN (allowance / 4, LEVEL_CHANGES));
  measure_widths (self);

  PulseEdge first = self->pulse_level == LEVEL_HIGH ? PULSE_RISING : PULSE_FALLING;
  PulseEdge second = first == PULSE_RISING ? PULSE_FALLING : PULSE_RISING;
  g_autoptr (GArray) leading = sample_pulses (self->trace, first, allowance);
  g_autoptr (GArray) trailing = sample_pulses (self->trace, second, allowance);
  self->kind = classify (self, leading, trailing);
  if (self->kind != LINE_BUSY)
    return;

  g_autoptr (GArray) both = sample_pulses (self->trace, PULSE_BOTH, allowance);
  add_readings (self, leading, first, LEADING_MERIT);
  /* The trailing edge is seldom the better, so it is spared where there are many channels. */
  if (allowance >= STRETCH_CHANGES)
    add_readings (self, trailing, second, 0);
  add_readings (self, both, PULSE_BOTH, 0);
}

void
line_clear (void *self)
{
  trace_unref (((Line *) self)->trace);
  g_array_unref (((Line *) self)->readings);
}
