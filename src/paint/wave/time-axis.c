#include "paint/wave/time-axis.h"

enum { CHARACTER_WIDTH = 7, LABEL_GAP = 36 };

static SimTime
unit_for (SimTime time)
{
  SimTime unit = 1;

  while (unit < MS (1000) && time >= unit * 1000)
    unit *= 1000;
  return unit;
}

/* In whole numbers, because a double cannot hold the picoseconds at the end of a long run. */
static char *
format_in (SimTime time, SimTime unit, SimTime resolution)
{
  static const char *const symbols[] = { "ps", "ns", "µs", "ms", "s" };
  SimTime last_digit = unit;
  int decimals = 0, symbol = 0;

  for (SimTime rest = unit; rest > 1; rest /= 1000)
    symbol++;
  for (; last_digit > MAX (resolution, 1); last_digit /= 10)
    decimals++;
  time += last_digit / 2;
  if (decimals == 0)
    return g_strdup_printf ("%" G_GINT64_FORMAT " %s", time / unit, symbols[symbol]);
  return g_strdup_printf ("%" G_GINT64_FORMAT ".%0*" G_GINT64_FORMAT " %s", time / unit, decimals,
                          time % unit / last_digit, symbols[symbol]);
}

TimeAxis
time_axis_choose (WaveViewport viewport, int width)
{
  static const int multiples[] = { 1, 2, 5 };
  SimTime end = viewport.start + viewport.span;
  TimeAxis axis = { .unit = unit_for (end - 1) };

  for (SimTime decade = 10;; decade *= 10) {
    for (size_t i = 0; i < G_N_ELEMENTS (multiples); i++) {
      axis.step = decade * multiples[i];
      axis.minor_step = axis.step / (multiples[i] == 2 ? 4 : 5);

      g_autofree char *longest = time_axis_label (&axis, end);
      double room = (double) axis.step / (double) viewport.span * width;
      if (axis.step >= viewport.span
          || room >= (double) (g_utf8_strlen (longest, -1) * CHARACTER_WIDTH + LABEL_GAP))
        return axis;
    }
  }
}

SimTime
time_axis_first_tick (WaveViewport viewport, SimTime step)
{
  return (viewport.start + step - 1) / step * step;
}

char *
time_axis_label (const TimeAxis *self, SimTime time)
{
  return format_in (time, self->unit, self->step);
}

char *
time_axis_format (SimTime time, SimTime resolution)
{
  return format_in (time, unit_for (MAX (time, resolution)), resolution);
}
