#include "paint/wave/wave-scale.h"

#include "base/numbers.h"

#include <stdlib.h>

enum { MOST_SAMPLES = 1024, OUTLIERS_ONE_IN = 50, NEGLIGIBLE_ONE_IN = 100, REACH_IN_MEDIANS = 6 };

/* Traces hold floats, so a narrower scale would only magnify their rounding. */
#define NARROWEST_SHARE 1e-4

/* Narrows the range to twice that of the bulk of the points, judged from a sample of them. */
static void
leave_out_outliers (WaveScale *range, const Trace *trace, size_t first, size_t end)
{
  double samples[MOST_SAMPLES];
  size_t n = MIN (end - first, MOST_SAMPLES), stride = n > 0 ? (end - first) / n : 0;

  if (n < OUTLIERS_ONE_IN)
    return;
  /* The varying offset keeps a repeating data pattern from falling into step with the sampling. */
  for (size_t i = 0; i < n; i++)
    samples[i] = trace_value (trace, first + i * (end - first) / n + i * i / 3 % stride);
  qsort (samples, n, sizeof *samples, numbers_compare_doubles);

  double low = samples[n / OUTLIERS_ONE_IN], high = samples[n - 1 - n / OUTLIERS_ONE_IN];
  if (low < high) {
    range->low = MAX (range->low, low - (high - low) / 2);
    range->high = MIN (range->high, high + (high - low) / 2);
  }
}

static WaveScale
visible_range (const Trace *trace, WaveViewport viewport)
{
  SimTime to = viewport.start + viewport.span;
  size_t first = trace_count_until (trace, viewport.start - 1), end = trace_count_until (trace, to);
  WaveScale range;

  trace_value_range (trace, first, end, &range.low, &range.high);
  if (trace_kind (trace) == TRACE_POINTS) {
    leave_out_outliers (&range, trace, first, end);
  } else {
    double left = trace_value_at (trace, viewport.start), right = trace_value_at (trace, to);
    range.low = fmin (range.low, fmin (left, right));
    range.high = fmax (range.high, fmax (left, right));
  }
  return range.low <= range.high ? range : (WaveScale){ 0, 0 };
}

/* The least of `multiples` times a power of ten that reaches `value`. The list ends with 10. */
static double
round_up (double value, const double *multiples)
{
  double decade = pow (10, floor (log10 (value)));

  while (*multiples < 10 && *multiples * decade < value * (1 - 1e-6))
    multiples++;
  return *multiples * decade;
}

static const double limits[] = { 1, 1.5, 2, 3, 4, 5, 6, 8, 10 };

static WaveScale
scale_from_zero (const Trace *trace, WaveScale range)
{
  double reach = MAX (fabs (range.low), fabs (range.high)), limit = round_up (MAX (reach, 1e-9), limits);
  double least, most;

  /* The whole trace decides, so that the zero line stays put while the user pans. */
  trace_value_range (trace, 0, trace_length (trace), &least, &most);
  return (WaveScale){ least < 0 || most <= 0 ? -limit : 0, limit };
}

WaveScale
wave_scale_fit (const Trace *trace, WaveViewport viewport)
{
  static const double steps[] = { 1, 2, 5, 10 };
  WaveScale range = visible_range (trace, viewport);

  if (trace_kind (trace) == TRACE_POINTS && trace_unit (trace) == UNIT_SECOND)
    return scale_from_zero (trace, range);

  double size = MAX (fabs (range.low), fabs (range.high));
  if (size == 0)
    return (WaveScale){ -1, 1 };
  if (range.high - range.low < size * NARROWEST_SHARE) {
    double margin = size * (range.low == range.high ? 0.1 : NARROWEST_SHARE / 2);
    range = (WaveScale){ range.low - margin, range.high + margin };
  }

  double step = round_up ((range.high - range.low) / 8, steps);
  return (WaveScale){ floor (range.low / step + 0.01) * step, ceil (range.high / step - 0.01) * step };
}

double
wave_scale_usual_reach (const Trace *trace, WaveViewport viewport, double least)
{
  size_t first = trace_count_until (trace, viewport.start - 1);
  size_t count = trace_count_until (trace, viewport.start + viewport.span) - first,
         n_taken = MIN (count, MOST_SAMPLES / 4), n = 0;
  double sizes[MOST_SAMPLES / 4];

  for (size_t i = 0; i < n_taken; i++) {
    sizes[n] = fabs (trace_value (trace, first + i * count / n_taken));
    n += sizes[n] > least / NEGLIGIBLE_ONE_IN;
  }
  qsort (sizes, n, sizeof *sizes, numbers_compare_doubles);
  return round_up (n > 0 ? MAX (sizes[n / 2] * REACH_IN_MEDIANS, least) : least, limits);
}

char *
wave_scale_label (WaveScale self, double value, Unit unit)
{
  double size = MAX (fabs (self.low), fabs (self.high));

  return quantity_format (value, unit, 3 + (int) ceil (log10 (size / (self.high - self.low))));
}
