#include "lab/measure-loop.h"

#include "lab/ringing.h"

/* A swing is a mean of several pulses, so that one stray does not count. */
enum { SWING_PULSES = 4, MOST_RINGING_PULSES = 1024 };

/* A shorter field, such as a header, holds too few cycles of any jitter that a loop follows. */
enum { LEAST_JITTER_PULSES = 256 };

/* In seconds. Less is the rounding of times to picoseconds. */
#define LEAST_JITTER 5e-12

/* Of a trace's entries; `end` is one past the last. */
typedef struct {
  size_t first, end;
} Span;

static Stretch
field_at (const LoopStudy *self, guint index)
{
  return g_array_index (self->fields, Stretch, index);
}

static Span
pulses_in (const LoopStudy *self, Stretch stretch)
{
  const Trace *trace = self->evidence.phase_error->trace;

  return (Span){ trace_count_until (trace, stretch.from - 1), trace_count_until (trace, stretch.to) };
}

static void
add_field (LoopStudy *self, Stretch field, SimTime to)
{
  Stretch within = { MAX (field.from, self->from), MIN (field.to, to) };

  if (within.from < within.to)
    g_array_append_val (self->fields, within);
}

LoopStudy
loop_study_new (const Evidence *evidence, const GPtrArray *sectors, SimTime from, SimTime to)
{
  LoopStudy self = { *evidence, g_array_new (FALSE, FALSE, sizeof (Stretch)), from };
  const Trace *mode = evidence->mode->trace;

  for (guint i = 0; sectors != NULL && i < sectors->len; i++) {
    add_field (&self, evidence_header_field (evidence, sectors->pdata[i]), to);
    add_field (&self, evidence_data_field (evidence, sectors->pdata[i]), to);
  }
  for (size_t i = 0; sectors == NULL && i < trace_length (mode); i++) {
    Stretch tracking = evidence_tracking_at (evidence, trace_time (mode, i));
    if (tracking.from == trace_time (mode, i))
      add_field (&self, tracking, to);
  }
  return self;
}

void
loop_study_clear (LoopStudy *self)
{
  g_clear_pointer (&self->fields, g_array_unref);
}

double
loop_lock_time (const LoopStudy *self)
{
  double longest = NAN;

  for (guint i = 0; i < self->fields->len; i++) {
    Stretch field = field_at (self, i), tracking = evidence_tracking_at (&self->evidence, field.from);
    LockTime lock = evidence_lock_before (&self->evidence, MIN (field.to, tracking.to));
    if (lock.kind == LOCK_UNKNOWN || lock.from < self->from)
      continue;
    if (lock.kind == LOCK_NEVER)
      return NAN;
    longest = fmax (longest, time_to_seconds (lock.to - lock.from));
  }
  return longest;
}

double
loop_phase_error (const LoopStudy *self)
{
  double squares = 0, count = 0;

  for (guint i = 0; i < self->fields->len; i++) {
    Span pulses = pulses_in (self, field_at (self, i));
    for (size_t j = pulses.first; j < pulses.end; j++) {
      double error = trace_value (self->evidence.phase_error->trace, j);
      squares += error * error;
      count++;
    }
  }
  return count > 0 ? sqrt (squares / count) : NAN;
}

double
loop_window_margin (const LoopStudy *self)
{
  double least = INFINITY;

  for (guint i = 0; i < self->fields->len; i++)
    least =
      fmin (least, evidence_least_margin (&self->evidence, field_at (self, i).from, field_at (self, i).to).seconds);
  return isinf (least) ? NAN : least;
}

double
loop_damping (const LoopStudy *self)
{
  const Trace *errors = self->evidence.phase_error->trace;
  Span ringing = { 0, 0 };
  double largest = 0;

  for (guint i = 0; i < self->fields->len; i++) {
    Span pulses = pulses_in (self, field_at (self, i));
    for (size_t j = pulses.first; j + RINGING_LEAST_POINTS <= pulses.end; j++) {
      double swing = evidence_mean_error (errors, j, SWING_PULSES);
      if (swing > largest) {
        largest = swing;
        ringing = (Span){ j, MIN (pulses.end, j + MOST_RINGING_PULSES) };
      }
    }
  }
  return ringing_damping (errors, ringing.first, ringing.end);
}

/* Sums for a straight line through points. */
typedef struct {
  double n, x, y, xx, xy, yy;
} LineSums;

static void
line_add (LineSums *self, double x, double y)
{
  *self = (LineSums){ self->n + 1, self->x + x, self->y + y, self->xx + x * x, self->xy + x * y, self->yy + y * y };
}

/* The sum of the squares that the best line leaves. */
static double
line_scatter (const LineSums *self)
{
  double xx = self->xx - self->x * self->x / self->n, xy = self->xy - self->x * self->y / self->n;

  return fmax (self->yy - self->y * self->y / self->n - xy * xy / xx, 0);
}

/* A pulse's time less its phase error is where the recovered clock stood. Both are set against the count of cells,
 * in which a steady speed error is a straight line. */
static void
follow_jitter (const LoopStudy *self, Span span, LineSums *pulses, LineSums *clock)
{
  const Trace *errors = self->evidence.phase_error->trace;
  SimTime start = trace_time (errors, span.first);
  double cell = evidence_window_width (&self->evidence, start), cells = 0, last_edge = 0;

  for (size_t i = span.first; i < span.end; i++) {
    double pulse = time_to_seconds (trace_time (errors, i) - start), edge = pulse - trace_value (errors, i);
    cells += i > span.first ? round ((edge - last_edge) / cell) : 0;
    last_edge = edge;
    line_add (pulses, cells, pulse - cells * cell);
    line_add (clock, cells, edge - cells * cell);
  }
}

double
loop_jitter_transfer (const LoopStudy *self)
{
  double in = 0, out = 0, count = 0;

  for (guint i = 0; i < self->fields->len; i++) {
    Span span = pulses_in (self, field_at (self, i));
    LineSums pulses = { 0 }, clock = { 0 };
    if (span.first + LEAST_JITTER_PULSES > span.end)
      continue;
    /* The first quarter is left to the loop's settling. */
    span.first += (span.end - span.first) / 4;
    follow_jitter (self, span, &pulses, &clock);
    in += line_scatter (&pulses);
    out += line_scatter (&clock);
    count += pulses.n;
  }
  return in > count * LEAST_JITTER * LEAST_JITTER ? sqrt (out / in) : NAN;
}
