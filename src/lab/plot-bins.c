/* The bins of a histogram, and its peaks. */
#include "lab/plot-private.h"

enum { USUAL_BINS = 120, FEWEST_BINS = 14, MOST_PEAKS = 8 };

#define PICOSECOND (1 / PS_PER_SECOND)

/* A sample period that is not a whole number of picoseconds makes equal intervals differ by this much. */
#define ROUNDING (2.5 * PICOSECOND)

/* Two tops are two peaks if the counts between them fall to this share of the lower. */
#define VALLEY 0.4
#define LEAST_PEAK_SHARE 0.002

/* The step that all the values are multiples of, or 0. */
static double
find_step (const GArray *sample, double high)
{
  const double *values = &g_array_index (sample, double, 0);
  double step = INFINITY;

  for (guint i = 1; i < sample->len; i++)
    if (values[i] - values[i - 1] > ROUNDING)
      step = fmin (step, values[i] - values[i - 1]);
  for (guint i = 0; i < sample->len && values[i] <= high && isfinite (step); i++) {
    double multiple = round (values[i] / step);
    if (fabs (values[i] - multiple * step) > step / 8)
      return 0;
    step = multiple > 0 ? values[i] / multiple : step;
  }
  return isfinite (step) ? step : 0;
}

double
plot_round_step (double least)
{
  double decade = pow (10, floor (log10 (least))), first = least / decade;

  return decade * (first <= 1 ? 1 : first <= 2 ? 2 : first <= 5 ? 5 : 10);
}

int
plot_fit_bins (PlotAxis *axis, double low, double high, const GArray *sample)
{
  double step = sample != NULL ? find_step (sample, high) : 0;
  double least = fmax ((high - low) / USUAL_BINS, PICOSECOND),
         width = plot_round_step (fmax (least * 0.7, PICOSECOND));
  double offset = width / 2;

  if (step > 0 && step * FEWEST_BINS <= high - low) {
    width = step * ceil (least / step);
    offset = step / 2;
  }

  /* One more at each end, for what is off the scale. */
  double first = floor ((low + offset) / width) - 1, last = floor ((high + offset) / width) + 1;
  axis->low = first * width - offset;
  axis->high = (last + 1) * width - offset;
  return (int) (last - first) + 1;
}

int
plot_find_bin (const PlotAxis *axis, int n_bins, double value)
{
  /* The nudge keeps a value that lies on a border from falling to either side by rounding. */
  double bin = (value - axis->low) / (axis->high - axis->low) * n_bins + 1e-6;

  return bin > 0 ? (int) fmin (bin, n_bins - 1) : 0;
}

static double *
smooth (const guint32 *counts, int n)
{
  double *heights = g_new0 (double, n);
  int reach = n / 50;

  for (int i = 1; i < n - 1; i++)
    for (int j = MAX (1, i - reach); j <= MIN (n - 2, i + reach); j++)
      heights[i] += (double) counts[j] * (reach + 1 - ABS (j - i));
  return heights;
}

/* The last bin of the peak on one side, or -1 if a higher top comes before any valley. */
static int
find_foot (const double *heights, int top, int side)
{
  int bin = top + side;

  for (; heights[bin] > VALLEY * heights[top]; bin += side)
    if (heights[bin] > heights[top] || (side < 0 && heights[bin] == heights[top]))
      return -1;
  while (heights[bin] > 0 && heights[bin + side] <= heights[bin])
    bin += side;
  return bin - side;
}

static int
compare_shares (const void *a, const void *b)
{
  double first = ((const PlotPeak *) a)->share, second = ((const PlotPeak *) b)->share;

  return (first < second) - (first > second);
}

void
plot_find_peaks (Plot *self, const guint32 *counts, const double *sums, const char *name)
{
  int n = self->n_columns;
  g_autofree double *heights = smooth (counts, n);
  double width = (self->x.high - self->x.low) / n, total = 0;

  for (int bin = 0; bin < n; bin++)
    total += counts[bin];
  for (int top = 1; top < n - 1; top++) {
    int left = heights[top] > 0 ? find_foot (heights, top, -1) : -1;
    int right = left >= 0 ? find_foot (heights, top, 1) : -1;
    PlotPeak peak = { .column = top };
    double count = 0, sum = 0;

    for (int bin = left; right >= 0 && bin <= right; bin++) {
      count += counts[bin];
      sum += sums != NULL ? sums[bin] : counts[bin] * (self->x.low + (bin + 0.5) * width);
      peak.column = counts[bin] > counts[peak.column] ? bin : peak.column;
    }
    if (count > LEAST_PEAK_SHARE * total) {
      peak = (PlotPeak){ sum / count, count / total, peak.column, g_strdup (name) };
      g_array_append_val (self->peaks, peak);
    }
  }
  g_array_sort (self->peaks, compare_shares);
  g_array_set_size (self->peaks, MIN (self->peaks->len, MOST_PEAKS));
}
