#include "capture/threshold.h"

enum { BINS = 4096 };

static const double TTL_THRESHOLD = 1.4;
static const double MARGIN_OF_SWING = 0.2;

/* Two levels closer than this share of the whole range are one noisy level, under rare pulses. */
static const double LEAST_SWING_OF_RANGE = 0.125;

typedef struct {
  double count, sum;
} Bin;

/* A running total: item `i` covers the bins before `i`. */
static Bin *
cumulative_histogram (const Trace *trace, double min, double max)
{
  Bin *totals = g_new0 (Bin, BINS + 1);
  double scale = BINS / (max - min);
  TraceIter iter;

  for (trace_iter_init (&iter, trace, 0); trace_iter_next (&iter);) {
    Bin *bin = &totals[1 + MIN ((size_t) ((iter.value - min) * scale), BINS - 1)];
    bin->count++;
    bin->sum += iter.value;
  }
  for (size_t i = 1; i <= BINS; i++) {
    totals[i].count += totals[i - 1].count;
    totals[i].sum += totals[i - 1].sum;
  }
  return totals;
}

static double
count_between (const Bin *totals, size_t first, size_t end)
{
  return totals[end].count - totals[first].count;
}

static double
mean_between (const Bin *totals, size_t first, size_t end)
{
  return (totals[end].sum - totals[first].sum) / count_between (totals, first, end);
}

/* Unlike the mean, the median is not moved by overshoot or by the samples on the slopes. */
static double
median_between (const Bin *totals, size_t first, size_t end)
{
  size_t bin = first;

  while (2 * count_between (totals, first, bin + 1) < count_between (totals, first, end))
    bin++;
  return mean_between (totals, bin, bin + 1);
}

/* Otsu's method: the split with the most variance between its sides. The outer bins are never empty. */
static size_t
best_split (const Bin *totals)
{
  size_t best = 1;
  double most = 0;

  for (size_t split = 1; split < BINS; split++) {
    double gap = mean_between (totals, split, BINS) - mean_between (totals, 0, split);
    double variance = count_between (totals, 0, split) * count_between (totals, split, BINS) * gap * gap;
    if (variance > most) {
      most = variance;
      best = split;
    }
  }
  return best;
}

Threshold
threshold_find (const Trace *analog)
{
  double min, max;

  trace_value_range (analog, 0, trace_length (analog), &min, &max);
  if (min >= max)
    return (Threshold){ TTL_THRESHOLD, 0 };

  g_autofree Bin *totals = cumulative_histogram (analog, min, max);
  size_t split = best_split (totals);
  if (mean_between (totals, split, BINS) - mean_between (totals, 0, split) < LEAST_SWING_OF_RANGE * (max - min))
    split = BINS / 2;

  double low = median_between (totals, 0, split), high = median_between (totals, split, BINS);
  return (Threshold){ (low + high) / 2, (high - low) * MARGIN_OF_SWING };
}

Trace *
threshold_apply (Threshold self, const Trace *analog)
{
  Trace *logic = trace_new (TRACE_LOGIC, UNIT_NONE, NULL);
  bool interpolate = trace_kind (analog) == TRACE_LINE;
  TraceIter iter;

  trace_iter_init (&iter, analog, 0);
  bool has_values = trace_iter_next (&iter);
  if (!has_values || iter.time > 0)
    trace_append_level (logic, 0, LEVEL_X);
  if (!has_values)
    return logic;

  SimTime time = iter.time, crossing = time;
  double before = iter.value - self.middle;
  trace_append_level (logic, time, level_of (before >= 0));
  while (trace_iter_next (&iter)) {
    double now = iter.value - self.middle;
    if ((now >= 0) != (before >= 0))
      crossing = interpolate ? time + llrint ((double) (iter.time - time) * before / (before - now)) : iter.time;
    if (fabs (now) >= self.margin)
      trace_append_level (logic, crossing, level_of (now >= 0));
    time = iter.time;
    before = now;
  }
  return logic;
}
