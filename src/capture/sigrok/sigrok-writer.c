#include "capture/sigrok/sigrok-writer.h"

#include "base/i18n.h"
#include "base/names.h"
#include "capture/sampler.h"
#include "capture/sigrok/sample-grid.h"
#include "capture/sigrok/session-file.h"

#include <string.h>

/* One kind of loss: how often, and the earliest. */
typedef struct {
  size_t count;
  SimTime time;
  const char *name;
} Loss;

typedef struct {
  SimTime furthest_move;
  Loss pulses, unknowns, points, gaps;
} Losses;

typedef struct {
  const Export *content;
  GPtrArray *logic, *analog; /* Traces */
} Source;

static void
note (Loss *loss, const ExportSignal *signal, SimTime time)
{
  if (loss->count++ == 0 || time < loss->time) {
    loss->time = time;
    loss->name = signal->name;
  }
}

/* Two edges that go to one sample cancel, and one that goes to the first hides the level before it. */
static void
study_logic (const Export *content, const ExportSignal *signal, Losses *losses)
{
  Level level = trace_level_at (signal->trace, content->from);
  SimTime pulse_start = content->from;
  guint64 taken = 0;
  TraceIter iter;

  if (!level_is_known (level))
    note (&losses->unknowns, signal, content->from);
  for (sample_grid_walk (content, signal->trace, &iter); sample_grid_next (content, &iter); level = iter.level) {
    if (!level_is_known (iter.level))
      note (&losses->unknowns, signal, iter.time);
    if ((iter.level == LEVEL_HIGH) == (level == LEVEL_HIGH))
      continue;

    guint64 index = sample_grid_nearest (content, iter.time);
    losses->furthest_move = MAX (losses->furthest_move, ABS (sample_grid_time (content, index) - iter.time));
    if (index == taken)
      note (&losses->pulses, signal, pulse_start);
    taken = index == taken ? G_MAXUINT64 : index;
    pulse_start = iter.time;
  }
}

static void
study_analog (const Export *content, const ExportSignal *signal, Losses *losses)
{
  TraceIter iter;

  if (trace_kind (signal->trace) == TRACE_POINTS || trace_count_until (signal->trace, content->from) == 0)
    note (&losses->gaps, signal, content->from);
  for (sample_grid_walk (content, signal->trace, &iter); sample_grid_next (content, &iter);)
    if (sample_grid_time (content, sample_grid_nearest (content, iter.time)) != iter.time) {
      note (&losses->points, signal, iter.time);
      return;
    }
}

/* Such as: “READ” at 2 µs */
static char *
place_of (const Loss *loss)
{
  g_autofree char *name = names_excerpt (loss->name != NULL ? loss->name : "");
  g_autofree char *time = quantity_format_time (loss->time, 9);
  return g_strdup_printf (_ ("“%s” at %s"), name, time);
}

static void
warn_of_losses (const Export *content, const Losses *losses, GPtrArray *warnings)
{
  g_autofree char *rate = quantity_format ((double) content->samplerate, UNIT_HERTZ, 9);
  g_autofree char *move = quantity_format_time (losses->furthest_move, 4);
  g_autofree char *start = quantity_format_time (content->from, 12);
  g_autofree char *pulse = place_of (&losses->pulses), *unknown = place_of (&losses->unknowns);
  g_autofree char *point = place_of (&losses->points), *gap = place_of (&losses->gaps);

  if (losses->furthest_move > 0)
    g_ptr_array_add (
      warnings, g_strdup_printf (_ ("Sampling at %s moved edges by up to %s. VCD keeps them exact."), rate, move));
  if (losses->pulses.count > 0)
    g_ptr_array_add (
      warnings,
      g_strdup_printf (ngettext ("%zu pulse was too short for %s and was lost: %s.",
                                 "%zu pulses were too short for %s and were lost, first %s.", losses->pulses.count),
                       losses->pulses.count, rate, pulse));
  if (losses->unknowns.count > 0)
    g_ptr_array_add (
      warnings,
      g_strdup_printf (_ ("A sigrok session has no x or z, so they were written as 0, first %s."), unknown));
  if (losses->points.count > 0)
    g_ptr_array_add (
      warnings,
      g_strdup_printf (_ ("Sampling at %s lost analog detail between the samples, first %s."), rate, point));
  if (losses->gaps.count > 0)
    g_ptr_array_add (
      warnings,
      g_strdup_printf (_ ("Where an analog signal has no value, the one beside it was written, first %s."), gap));
  if (content->from != 0)
    g_ptr_array_add (
      warnings, g_strdup_printf (_ ("A sigrok session starts at time 0, so its times are %s earlier."), start));
}

static bool
check_size (const Export *content, GError **error)
{
  double sample_size = 0;

  for (size_t i = 0; i < content->n_signals; i++)
    sample_size += trace_kind (content->signals[i].trace) == TRACE_LOGIC ? 1.0 / 8 : (double) sizeof (float);
  if (content->samplerate <= SAMPLER_FASTEST_RATE
      && time_to_seconds (content->to - content->from) * (double) content->samplerate * ceil (sample_size)
           <= SESSION_MOST_GIGABYTES * 1e9)
    return true;

  g_autofree char *rate = quantity_format ((double) content->samplerate, UNIT_HERTZ, 9);
  return FAIL (error, ERROR_LIMIT,
               _ ("At %s the samples are over the limit of %d GB. Choose a lower rate, a shorter time, or VCD."),
               rate, SESSION_MOST_GIGABYTES);
}

bool
sigrok_prepare (Export *content, GPtrArray *warnings, GError **error)
{
  Losses losses = { 0 };

  if (content->n_signals == 0)
    return FAIL (error, ERROR_EMPTY, _ ("A sigrok session needs at least one signal. Choose some."));
  if (content->n_signals > SESSION_MOST_CHANNELS)
    return FAIL (error, ERROR_LIMIT, _ ("A sigrok session has a limit of %d channels. Choose fewer, or VCD."),
                 SESSION_MOST_CHANNELS);
  if (content->samplerate == 0)
    content->samplerate = sample_grid_choose_rate (content);
  if (!check_size (content, error))
    return false;
  for (const ExportSignal *signal = content->signals; signal < content->signals + content->n_signals; signal++)
    (trace_kind (signal->trace) == TRACE_LOGIC ? study_logic : study_analog) (content, signal, &losses);
  warn_of_losses (content, &losses, warnings);
  return true;
}

/* Flips the channel's bit at each sample where it changes, and at the first if it starts high. */
static void
mark_changes (const Source *self, size_t channel, guint64 first, size_t count, guint8 *samples)
{
  const Export *content = self->content;
  const Trace *trace = self->logic->pdata[channel];
  SimTime start = sample_grid_time (content, first > 0 ? first - 1 : 0);
  size_t unit_size = session_unit_size (self->logic->len);
  guint8 *bytes = samples + channel / 8, bit = (guint8) (1U << channel % 8);
  bool is_high = trace_level_at (trace, MIN (start, content->to)) == LEVEL_HIGH;
  TraceIter iter;

  bytes[0] ^= is_high ? bit : 0;
  for (trace_iter_init (&iter, trace, trace_count_until (trace, start)); sample_grid_next (content, &iter);) {
    guint64 offset = MAX (sample_grid_nearest (content, iter.time), first) - first;
    if (offset >= count)
      break;
    bytes[offset * unit_size] ^= is_high != (iter.level == LEVEL_HIGH) ? bit : 0;
    is_high = iter.level == LEVEL_HIGH;
  }
}

static void
fill_logic (const Source *self, guint64 first, size_t count, guint8 *samples)
{
  size_t unit_size = session_unit_size (self->logic->len);

  memset (samples, 0, count * unit_size);
  for (size_t channel = 0; channel < self->logic->len; channel++)
    mark_changes (self, channel, first, count, samples);
  for (size_t byte = 0; byte < unit_size; byte++) {
    guint8 levels = 0;
    for (size_t i = byte; i < count * unit_size; i += unit_size)
      samples[i] = levels ^= samples[i];
  }
}

static void
fill_analog (const Export *content, const Trace *trace, guint64 first, size_t count, float *values)
{
  size_t passed = trace_count_until (trace, sample_grid_time (content, first));
  bool is_line = trace_kind (trace) == TRACE_LINE;
  SampleClock clock = sample_clock (content->samplerate);
  TraceIter next;

  trace_iter_init (&next, trace, passed > 0 ? passed - 1 : 0);
  bool has_next = trace_iter_next (&next);
  SimTime last_time = has_next ? next.time : 0;
  double last_value = has_next ? next.value : 0;

  for (size_t i = 0; i < count; i++) {
    SimTime time = content->from + sample_clock_time (clock, first + i);
    for (; has_next && next.time <= time; has_next = trace_iter_next (&next)) {
      last_time = next.time;
      last_value = next.value;
    }
    double share =
      is_line && has_next && time > last_time ? (double) (time - last_time) / (double) (next.time - last_time) : 0;
    values[i] = (float) (share > 0 ? last_value + (next.value - last_value) * share : last_value);
  }
}

static bool
fill (void *data, size_t strand, guint64 first, size_t count, void *samples, G_GNUC_UNUSED GError **error)
{
  const Source *self = data;

  if (strand == STRAND_LOGIC)
    fill_logic (self, first, count, samples);
  else
    fill_analog (self->content, self->analog->pdata[strand - STRAND_FIRST_ANALOG], first, count, samples);
  return true;
}

bool
sigrok_write (FILE *stream, const void *data, GError **error)
{
  const Export *content = data;
  g_autoptr (GPtrArray) logic = g_ptr_array_new (), logic_names = g_ptr_array_new ();
  g_autoptr (GPtrArray) analog = g_ptr_array_new (), analog_names = g_ptr_array_new ();
  Source source = { content, logic, analog };

  for (const ExportSignal *signal = content->signals; signal < content->signals + content->n_signals; signal++) {
    bool is_logic = trace_kind (signal->trace) == TRACE_LOGIC;
    g_ptr_array_add (is_logic ? logic : analog, (void *) signal->trace);
    g_ptr_array_add (is_logic ? logic_names : analog_names, (void *) signal->name);
  }

  SessionContent session = {
    content->samplerate, sample_grid_count (content), logic_names, analog_names, fill, &source
  };
  return session_file_write (stream, &session, error);
}
