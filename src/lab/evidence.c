#include "lab/evidence.h"

/* As shares of a window. Jitter and peak shift cancel out of a mean, so what is left is the loop's own error. */
#define SETTLED_ERROR 0.05
#define LOST_ERROR 0.2
#define LARGEST_SLIP_STEP 0.35

enum { SETTLED_PULSES = 8, HELD_PULSES = 32, LOST_PULSES = 8 };

static const Signal *
find_beside (const Recording *recording, const Signal *beside, ProbeRole role)
{
  return beside != NULL ? recording_find_role (recording, beside, role) : NULL;
}

static int
count_roles (const Recording *recording, ProbeRole role)
{
  const GPtrArray *signals = recording_signals (recording);
  int count = 0;

  for (guint i = 0; i < signals->len; i++) {
    const PartProbe *probe = ((const Signal *) signals->pdata[i])->probe;
    count += probe != NULL && probe->role == role;
  }
  return count;
}

/* Nothing says which of several parts a sector came through, and another's probes would mislead. */
static const Signal *
find_only (const Recording *recording, ProbeRole role)
{
  return count_roles (recording, role) == 1 ? recording_find_role (recording, NULL, role) : NULL;
}

static const Signal *
find_on (const Recording *recording, const char *id, ProbeRole role)
{
  g_autofree char *prefix = g_strconcat (id, ".", NULL);

  return prefix != NULL ? recording_find_role (recording, &(Signal){ .name = prefix }, role) : NULL;
}

static Evidence
gather_beside (const Recording *recording, const Signal *margin, const Signal *bytes)
{
  return (Evidence){ .phase_error = find_beside (recording, margin, ROLE_PHASE_ERROR),
                     .opens = find_beside (recording, margin, ROLE_WINDOW_OPENS),
                     .closes = find_beside (recording, margin, ROLE_WINDOW_CLOSES),
                     .margin = margin,
                     .mode = find_beside (recording, margin, ROLE_LOOP_MODE),
                     .cells = find_beside (recording, margin, ROLE_CELLS),
                     .bytes = bytes,
                     .fields = find_beside (recording, bytes, ROLE_FIELDS),
                     .byte_time = 8 * recording_bit_time (recording) };
}

Evidence
evidence_gather (const Recording *recording)
{
  return gather_beside (recording, find_only (recording, ROLE_WINDOW_MARGIN), find_only (recording, ROLE_BYTES));
}

Evidence
evidence_gather_from (const Recording *recording, const char *separator, const char *controller)
{
  return gather_beside (recording, find_on (recording, separator, ROLE_WINDOW_MARGIN),
                        find_on (recording, controller, ROLE_BYTES));
}

static double
least_of (const Trace *trace, size_t first, size_t end)
{
  double least, most;

  trace_value_range (trace, first, end, &least, &most);
  return least;
}

PulseMargin
evidence_least_margin (const Evidence *self, SimTime from, SimTime to)
{
  if (self->margin == NULL)
    return NO_PULSE_MARGIN;

  const Trace *trace = self->margin->trace;
  size_t first = trace_count_until (trace, from - 1), end = trace_count_until (trace, to);
  if (first >= end)
    return NO_PULSE_MARGIN;

  double least = least_of (trace, first, end);
  while (end - first > 1) {
    size_t middle = (first + end) / 2;
    if (least_of (trace, first, middle) <= least)
      end = middle;
    else
      first = middle;
  }
  return (PulseMargin){ trace_time (trace, first), least };
}

SimTime
evidence_header_end (const Evidence *self, const Sector *sector)
{
  return sector->time
         + (sector->header != NULL ? (SimTime) g_bytes_get_size (sector->header) : 0) * self->byte_time;
}

/* A sector's end time is only an estimate, and a write splice may follow it closely. */
static SimTime
data_end (const Evidence *self, const Sector *sector)
{
  size_t size = sector->payload != NULL ? g_bytes_get_size (sector->payload) : 0;
  Stretch last = evidence_byte_place (self, sector, (int) size + sector->data_check.width / 8 - 1);

  return last.to != TIME_NEVER ? last.to : sector->end_time;
}

Stretch
evidence_header_field (const Evidence *self, const Sector *sector)
{
  return (Stretch){ sector->time, evidence_header_end (self, sector) };
}

Stretch
evidence_data_field (const Evidence *self, const Sector *sector)
{
  return sector->reach >= REACHED_DATA ? (Stretch){ sector->data_time, data_end (self, sector) } : NO_STRETCH;
}

PulseMargin
evidence_sector_margin (const Evidence *self, const Sector *sector)
{
  PulseMargin header = evidence_least_margin (self, sector->time, evidence_header_end (self, sector));
  PulseMargin data = sector->reach >= REACHED_DATA
                       ? evidence_least_margin (self, sector->data_time, data_end (self, sector))
                       : NO_PULSE_MARGIN;

  return data.seconds < header.seconds ? data : header;
}

double
evidence_window_width (const Evidence *self, SimTime time)
{
  if (self->opens == NULL || self->closes == NULL)
    return NAN;
  return trace_value_at (self->closes->trace, time) - trace_value_at (self->opens->trace, time);
}

double
evidence_mean_error (const Trace *errors, size_t first, size_t count)
{
  double sum = 0;

  for (size_t i = first; i < first + count; i++)
    sum += trace_value (errors, i);
  return fabs (sum) / (double) count;
}

static double
tracking_state (const Signal *mode)
{
  return g_strv_length ((char **) mode->probe->states) - 1;
}

Stretch
evidence_tracking_at (const Evidence *self, SimTime time)
{
  if (self->mode == NULL)
    return NO_STRETCH;

  const Trace *trace = self->mode->trace;
  double tracking = tracking_state (self->mode);
  size_t length = trace_length (trace), first = MAX (trace_count_until (trace, time), 1) - 1;
  while (first < length && trace_value (trace, first) == tracking - 1)
    first++;

  size_t end = first;
  while (end < length && trace_value (trace, end) == tracking)
    end++;
  if (end == first)
    return NO_STRETCH;
  while (first > 0 && trace_value (trace, first - 1) == tracking)
    first--;
  return (Stretch){ trace_time (trace, first), end < length ? trace_time (trace, end) - 1 : TIME_NEVER };
}

/* TIME_NEVER unless the loop is acquiring or tracking data at `time`. */
static SimTime
acquiring_since (const Signal *mode, SimTime time)
{
  double tracking = tracking_state (mode);
  size_t count = trace_count_until (mode->trace, time);

  while (count > 0 && trace_value (mode->trace, count - 1) == tracking)
    count--;
  return count > 0 && trace_value (mode->trace, count - 1) == tracking - 1 ? trace_time (mode->trace, count - 1)
                                                                           : TIME_NEVER;
}

LockTime
evidence_lock_before (const Evidence *self, SimTime time)
{
  double limit = SETTLED_ERROR * evidence_window_width (self, time);
  SimTime from = self->mode != NULL ? acquiring_since (self->mode, time) : TIME_NEVER;

  if (from == TIME_NEVER || self->phase_error == NULL || isnan (limit))
    return (LockTime){ LOCK_UNKNOWN };

  const Trace *trace = self->phase_error->trace;
  size_t first = trace_count_until (trace, from), end = trace_count_until (trace, time), settled = first;
  if (first + SETTLED_PULSES > end)
    return (LockTime){ LOCK_UNKNOWN };
  for (size_t i = first; i + SETTLED_PULSES <= end && i <= settled + HELD_PULSES; i++)
    if (evidence_mean_error (trace, i, SETTLED_PULSES) > limit)
      settled = i + 1;
  if (settled + SETTLED_PULSES > end)
    return (LockTime){ LOCK_NEVER, from, time };
  return (LockTime){ settled == first ? LOCK_AT_ONCE : LOCK_SETTLED, from,
                     trace_time (trace, settled + SETTLED_PULSES - 1) };
}

static bool
creeps_to_edge (const Trace *errors, size_t first, double width)
{
  return fabs (trace_value (errors, first + LOST_PULSES - 1)) > (0.5 - EDGE_MARGIN) * width
         && evidence_mean_error (errors, first, LOST_PULSES) > LOST_ERROR * width;
}

/* The error wraps round as the pulses cross into the next window. A lone stray makes a jump, and comes back. */
static bool
slips (const Trace *errors, size_t first, double width)
{
  size_t last = first + LOST_PULSES - 1;
  double drift = 0;

  for (size_t i = first; i < last; i++) {
    double step = remainder (trace_value (errors, i + 1) - trace_value (errors, i), width);
    if (fabs (step) > LARGEST_SLIP_STEP * width)
      return false;
    drift += step;
  }
  return fabs (drift) > width / 2
         && fabs (drift - trace_value (errors, last) + trace_value (errors, first)) > width / 2;
}

Stretch
evidence_lost_lock (const Evidence *self, SimTime from, SimTime to)
{
  if (self->phase_error == NULL)
    return NO_STRETCH;

  const Trace *trace = self->phase_error->trace;
  double width = evidence_window_width (self, from);
  size_t end = trace_count_until (trace, to);
  for (size_t i = trace_count_until (trace, from); i + LOST_PULSES <= end; i++)
    if (creeps_to_edge (trace, i, width) || slips (trace, i, width))
      return (Stretch){ trace_time (trace, i), trace_time (trace, i + LOST_PULSES - 1) };
  return NO_STRETCH;
}

Stretch
evidence_code_break (const Evidence *self, const Sector *sector, SimTime from, SimTime to, int *cells)
{
  if (self->cells == NULL || sector->furthest_cells == 0)
    return NO_STRETCH;

  SimTime last_pulse = TIME_NEVER;
  TraceIter iter;
  *cells = 0;
  trace_iter_init (&iter, self->cells->trace, trace_count_until (self->cells->trace, from));
  while (trace_iter_next (&iter) && iter.time < to && iter.value != ANNOTATION_GAP) {
    ++*cells;
    if (iter.value == 0)
      continue;
    if (last_pulse != TIME_NEVER && (*cells < sector->closest_cells || *cells > sector->furthest_cells))
      return (Stretch){ last_pulse, iter.time + (iter.time - last_pulse) / *cells };
    last_pulse = iter.time;
    *cells = 0;
  }
  return last_pulse != TIME_NEVER && *cells > sector->furthest_cells ? (Stretch){ last_pulse, iter.time }
                                                                     : NO_STRETCH;
}

static Stretch
span_of (const Trace *trace, size_t index)
{
  if (index + 1 >= trace_length (trace) || trace_value (trace, index) == ANNOTATION_GAP)
    return NO_STRETCH;
  return (Stretch){ trace_time (trace, index), trace_time (trace, index + 1) };
}

Stretch
evidence_field_part (const Evidence *self, int part, SimTime from, SimTime to)
{
  if (self->fields == NULL)
    return NO_STRETCH;

  const Trace *trace = self->fields->trace;
  size_t first = trace_count_until (trace, from), end = trace_count_until (trace, to);
  for (size_t i = MAX (first, 1) - 1; i < end; i++)
    if (trace_value (trace, i) == part)
      return span_of (trace, i);
  return NO_STRETCH;
}

/* The index of the payload's first byte among the annotations; 0 if it has none. */
static size_t
first_byte (const Evidence *self, const Sector *sector)
{
  if (self->bytes == NULL || sector->payload == NULL)
    return 0;

  size_t after_mark = trace_count_until (self->bytes->trace, sector->data_time + self->byte_time / 2);
  return after_mark > 0 ? after_mark - 1 + (size_t) sector->data_lead : 0;
}

Stretch
evidence_byte_place (const Evidence *self, const Sector *sector, int offset)
{
  size_t first = first_byte (self, sector);

  return first > 0 && offset >= 0 ? span_of (self->bytes->trace, first + (size_t) offset) : NO_STRETCH;
}

int
evidence_byte_at (const Evidence *self, const Sector *sector, SimTime time)
{
  size_t first = first_byte (self, sector), count = first > 0 ? trace_count_until (self->bytes->trace, time) : 0;

  return count > first && count - first <= g_bytes_get_size (sector->payload) ? (int) (count - first) - 1 : -1;
}
