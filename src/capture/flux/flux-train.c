/* A flux file holds only the times of the pulses' leading edges. Their widths, and the index's, are made up. */
#include "capture/flux/flux-private.h"

/* Several revolutions of a blank floppy. */
#define LATEST_INDEX MS (2000)

enum { INDEX_WIDTHS = 1000, TIME_DIGITS = 6 };

void
flux_train_init (FluxTrain *self, Import *import, double tick_rate, SimTime width)
{
  *self = (FluxTrain){ .import = import,
                       .data = trace_new (TRACE_LOGIC, UNIT_NONE, import->budget),
                       .indexes = g_array_new (FALSE, FALSE, sizeof (SimTime)),
                       .tick = PS_PER_SECOND / tick_rate };
  self->width = flux_train_time (self, (guint64) fmax (round ((double) width / self->tick), 1));
  self->is_full = !trace_append_level (self->data, 0, LEVEL_LOW);
}

void
flux_train_clear (FluxTrain *self)
{
  g_clear_pointer (&self->data, trace_unref);
  g_clear_pointer (&self->indexes, g_array_unref);
}

SimTime
flux_train_time (const FluxTrain *self, guint64 ticks)
{
  double time = (double) ticks * self->tick;

  return time < (double) TIME_LONGEST ? llrint (time) : TIME_LONGEST;
}

char *
flux_train_now (const FluxTrain *self)
{
  return quantity_format_time (flux_train_time (self, self->ticks), TIME_DIGITS);
}

/* A pulse ends early where the next one is close, so that none is lost. */
static bool
end_pulse (const FluxTrain *self, Trace *trace, SimTime start, SimTime width, SimTime next)
{
  return !self->is_full && trace_append_level (trace, start + MIN (width, (next - start) / 2), LEVEL_LOW);
}

void
flux_train_pulse (FluxTrain *self, guint32 ticks)
{
  SimTime time = flux_train_time (self, self->ticks += ticks);

  if (time <= self->last_pulse + 1 || self->is_full)
    return;
  self->is_full = (self->last_pulse > 0 && !end_pulse (self, self->data, self->last_pulse, self->width, time))
                  || !trace_append_level (self->data, time, LEVEL_HIGH);
  self->last_pulse = self->is_full ? self->last_pulse : time;
}

void
flux_train_index (FluxTrain *self, SimTime time)
{
  guint count = self->indexes->len;

  if (time >= 0 && (count == 0 || time > g_array_index (self->indexes, SimTime, count - 1) + 1))
    g_array_append_val (self->indexes, time);
}

static void
add_index (FluxTrain *self, SimTime duration)
{
  g_autoptr (Trace) trace = trace_new (TRACE_LOGIC, UNIT_NONE, self->import->budget);
  const SimTime *times = (const SimTime *) (void *) self->indexes->data;
  guint count = self->indexes->len;
  SimTime width = INDEX_WIDTHS * self->width;

  self->is_full |= !trace_append_level (trace, 0, level_of (times[0] == 0));
  for (guint i = 0; i < count && !self->is_full; i++) {
    self->is_full = !trace_append_level (trace, times[i], LEVEL_HIGH);
    if (i + 1 < count || times[i] + width <= duration)
      self->is_full = !end_pulse (self, trace, times[i], width, i + 1 < count ? times[i + 1] : TIME_NEVER);
  }
  if (!self->is_full)
    import_add_channel (self->import, "index", trace);
}

/* One damaged number must not add minutes of silence for a board to run through. */
static guint
drop_late_indexes (FluxTrain *self)
{
  SimTime latest = flux_train_time (self, self->ticks) + LATEST_INDEX;
  guint count = self->indexes->len;

  while (count > 0 && g_array_index (self->indexes, SimTime, count - 1) > latest)
    count--;
  if (count < self->indexes->len && !self->is_full)
    import_warn (self->import, _ ("Index pulses that come long after the last transition were left out."));
  g_array_set_size (self->indexes, count);
  return count;
}

bool
flux_train_finish (FluxTrain *self, GError **error)
{
  Capture *capture = self->import->capture;
  guint n_indexes = drop_late_indexes (self);
  SimTime last_index = n_indexes > 0 ? g_array_index (self->indexes, SimTime, n_indexes - 1) : 0;

  if (g_cancellable_set_error_if_cancelled (self->import->cancellable, error))
    return false;
  capture->samplerate = (guint64) llround (PS_PER_SECOND / self->tick);
  capture->duration = MAX (flux_train_time (self, self->ticks), last_index) + 2 * self->width;
  if (capture->duration >= TIME_LONGEST)
    return FAIL (error, ERROR_DAMAGED, _ ("The track would last for days, so the file is damaged. Copy it again."));
  if (self->last_pulse > 0)
    self->is_full = !end_pulse (self, self->data, self->last_pulse, self->width, TIME_NEVER);
  import_add_channel (self->import, "read-data", self->data);
  if (n_indexes > 0)
    add_index (self, capture->duration);
  if (self->is_full)
    import_stop_at (self->import, self->last_pulse);
  progress_set (self->import->progress, 1);
  return true;
}
