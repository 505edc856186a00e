#include "signal/thinner.h"

#include "signal/vector.h"

#include <math.h>

#define SHARE_OF_SWING 0.01f
#define LATE_SHARE_OF_SWING 0.03f
#define SHARE_OF_VALUE 1e-6f

/* Each window's tolerance comes from the swing in the one before. A long line is broken so that the trace keeps up
 * with the run. */
enum { WINDOW = 256, LONGEST_LINE = 64 * WINDOW, EARLY_POINTS = 100000 };

static void
keep_latest (Thinner *self)
{
  trace_append_value (self->trace, self->latest * self->step, self->latest_value);
  self->kept = self->latest;
  self->kept_value = self->latest_value;
  self->least_slope = -INFINITY;
  self->most_slope = INFINITY;
}

void
thinner_flush (Thinner *self)
{
  if (self->latest != self->kept)
    keep_latest (self);
}

static void
begin_window (Thinner *self)
{
  float share = trace_length (self->trace) < EARLY_POINTS ? SHARE_OF_SWING : LATE_SHARE_OF_SWING;

  self->tolerance = share * (self->high - self->low) + SHARE_OF_VALUE * fabsf (self->high);
  self->low = self->high = self->latest_value;
  if (self->latest - self->kept >= LONGEST_LINE)
    keep_latest (self);
}

static void
follow (Thinner *self, const float *values, int count)
{
  float least = self->least_slope, most = self->most_slope, tolerance = self->tolerance;
  float run = (float) (self->latest - self->kept);

  for (int i = 0; i < count; i++) {
    float rise = values[i] - self->kept_value;
    run++;
    if (rise < least * run || rise > most * run) {
      keep_latest (self);
      rise = values[i] - self->kept_value;
      run = 1;
      least = rise - tolerance;
      most = rise + tolerance;
    } else {
      float inverse = 1 / run;
      least = MAX (least, (rise - tolerance) * inverse);
      most = MIN (most, (rise + tolerance) * inverse);
    }
    self->latest++;
    self->latest_value = values[i];
  }
  self->least_slope = least;
  self->most_slope = most;
  vector_range (values, count, &self->low, &self->high);
}

void
thinner_add (Thinner *self, gint64 first, int count, const float *values)
{
  int done = 0;

  if (count > 0 && (!self->started || first != self->latest + 1)) {
    thinner_flush (self);
    self->started = true;
    self->latest = first;
    self->low = self->high = self->latest_value = values[done++];
    self->tolerance = 0;
    keep_latest (self);
  }
  while (done < count) {
    int place = (int) ((first + done) % WINDOW), length = MIN (count - done, WINDOW - place);
    if (place == 0)
      begin_window (self);
    follow (self, values + done, length);
    done += length;
  }
}
