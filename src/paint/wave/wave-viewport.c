#include "paint/wave/wave-viewport.h"

#define WIDEST_AROUND_INSTANT US (4)

enum { MARGIN_DIVISOR = 12 };

static SimTime
limit_span (double span, SimTime duration)
{
  SimTime longest = MAX (duration, WAVE_SHORTEST_SPAN);

  return span >= (double) longest ? longest : MAX (llrint (span), WAVE_SHORTEST_SPAN);
}

static WaveViewport
place (SimTime start, SimTime span, SimTime duration)
{
  return (WaveViewport){ MAX (MIN (start, duration - span), 0), span };
}

WaveViewport
wave_viewport_between (SimTime from, SimTime to, SimTime duration)
{
  return place (from, limit_span ((double) (to - from), duration), duration);
}

WaveViewport
wave_viewport_pan (WaveViewport self, double spans, SimTime duration)
{
  return place (wave_viewport_time (self, spans), self.span, duration);
}

WaveViewport
wave_viewport_zoom (WaveViewport self, double factor, double anchor, SimTime duration)
{
  SimTime span = limit_span ((double) self.span / factor, duration);

  return place (self.start + llrint (anchor * (double) (self.span - span)), span, duration);
}

WaveViewport
wave_viewport_centre (WaveViewport self, SimTime time, SimTime duration)
{
  return place (time - self.span / 2, self.span, duration);
}

WaveViewport
wave_viewport_reveal (WaveViewport self, SimTime time, SimTime duration)
{
  return time >= self.start && time - self.start < self.span ? self : wave_viewport_centre (self, time, duration);
}

WaveViewport
wave_viewport_frame (WaveViewport self, SimTime from, SimTime to, SimTime duration)
{
  SimTime span = to > from ? to - from + (to - from) / MARGIN_DIVISOR * 2 : MIN (self.span, WIDEST_AROUND_INSTANT);

  self.span = limit_span ((double) span, duration);
  return wave_viewport_centre (self, from + (to - from) / 2, duration);
}

bool
wave_viewport_equal (WaveViewport a, WaveViewport b)
{
  return a.start == b.start && a.span == b.span;
}

SimTime
wave_viewport_time (WaveViewport self, double fraction)
{
  double offset = fraction * (double) self.span;

  return self.start + llrint (CLAMP (offset, (double) TIME_LONG_AGO, (double) TIME_LONGEST));
}

double
wave_viewport_fraction (WaveViewport self, SimTime time)
{
  return (double) (time - self.start) / (double) self.span;
}

int
wave_viewport_column (WaveViewport self, SimTime time, int n_columns)
{
  if (time < self.start)
    return -1;
  if (time - self.start >= self.span)
    return n_columns;
  return (int) ((double) (time - self.start) * n_columns / (double) self.span);
}

SimTime
wave_viewport_column_start (WaveViewport self, int column, int n_columns)
{
  /* In two parts, since span * column can overflow. */
  return self.start + self.span / n_columns * column + (self.span % n_columns * column + n_columns - 1) / n_columns;
}
