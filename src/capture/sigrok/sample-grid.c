#include "capture/sigrok/sample-grid.h"

#include "base/numbers.h"
#include "capture/sampler.h"

/* A file's weight is the bytes of its samples, with an analog one counted heavier, as it hardly compresses. A busy
 * export may weigh more, in step with its entries. */
enum { EASY_WEIGHT = 256 << 20, WEIGHT_FOR_ENTRY = 64, ANALOG_WEIGHT = 16 };

enum { KHZ = 1000, MHZ = 1000000, GHZ = 1000000000, AUDIO_RATE = 11025 };

guint64
sample_grid_nearest (const Export *content, SimTime time)
{
  return (guint64) llround ((double) (time - content->from) * (double) content->samplerate / PS_PER_SECOND);
}

SimTime
sample_grid_time (const Export *content, guint64 index)
{
  return content->from + sample_time (index, content->samplerate);
}

void
sample_grid_walk (const Export *content, const Trace *trace, TraceIter *iter)
{
  trace_iter_init (iter, trace, trace_count_until (trace, content->from));
}

bool
sample_grid_next (const Export *content, TraceIter *iter)
{
  return trace_iter_next (iter) && iter->time <= content->to;
}

/* An entry at the very end needs a sample of its own. */
guint64
sample_grid_count (const Export *content)
{
  guint64 count = MAX (sample_grid_nearest (content, content->to), 1);

  for (size_t i = 0; i < content->n_signals; i++) {
    const Trace *trace = content->signals[i].trace;
    size_t entries = trace_count_until (trace, content->to);
    if (entries > 0 && trace_time (trace, entries - 1) > content->from)
      count = MAX (count, sample_grid_nearest (content, trace_time (trace, entries - 1)) + 1);
  }
  return count;
}

/* What has to fall on a sample, from most to least wanted. */
typedef enum { KEEP_EDGES, KEEP_POINTS, KEEP_END } Keep;

static bool
is_kept (const Trace *trace, Keep keep)
{
  return keep >= KEEP_POINTS || trace_kind (trace) == TRACE_LOGIC;
}

static guint64
rate_of_whole_picoseconds (const Export *content, Keep keep)
{
  guint64 period =
    numbers_common_divisor (SAMPLER_FASTEST_RATE, keep == KEEP_END ? content->to - content->from : 0);
  TraceIter iter;

  for (size_t i = 0; i < content->n_signals; i++)
    if (is_kept (content->signals[i].trace, keep))
      for (sample_grid_walk (content, content->signals[i].trace, &iter);
           period > 1 && sample_grid_next (content, &iter);)
        period = numbers_common_divisor (iter.time - content->from, period);
  return SAMPLER_FASTEST_RATE / period;
}

static bool
is_on_grid (const Export *content, SimTime time)
{
  return sample_grid_time (content, sample_grid_nearest (content, time)) == time;
}

/* `misfits` holds the times that ruled out other rates, which nearly always spares the walk. */
static bool
fits (const Export *content, Keep keep, GArray *misfits)
{
  TraceIter iter;

  for (guint i = 0; i < misfits->len; i++)
    if (!is_on_grid (content, g_array_index (misfits, SimTime, i)))
      return false;
  for (size_t i = 0; i < content->n_signals; i++)
    if (is_kept (content->signals[i].trace, keep))
      for (sample_grid_walk (content, content->signals[i].trace, &iter); sample_grid_next (content, &iter);)
        if (!is_on_grid (content, iter.time)) {
          g_array_append_val (misfits, iter.time);
          return false;
        }
  return true;
}

/* Whole kilohertz, whole megahertz, and the rates of sound cards. */
static guint64
next_usual_rate (guint64 rate)
{
  guint64 step = rate < MHZ ? KHZ : MHZ, next = (rate / step + 1) * step;

  return rate < MHZ ? MIN (next, (rate / AUDIO_RATE + 1) * AUDIO_RATE) : next;
}

/* A capture at 24 MHz has times that were rounded to picoseconds, and so have no useful divisor. 0 if no rate up to
 * `most` will do. */
static guint64
exact_rate (const Export *content, Keep keep, guint64 most)
{
  guint64 whole = rate_of_whole_picoseconds (content, keep), last = MIN (MIN (whole - 1, most), 2ULL * GHZ);
  g_autoptr (GArray) misfits = g_array_new (FALSE, FALSE, sizeof (SimTime));
  Export trial = *content;

  if (keep == KEEP_END)
    g_array_append_val (misfits, content->to);
  for (trial.samplerate = KHZ; trial.samplerate <= last; trial.samplerate = next_usual_rate (trial.samplerate))
    if (fits (&trial, keep, misfits))
      return trial.samplerate;
  return whole <= most ? whole : 0;
}

static guint64
highest_practical_rate (const Export *content)
{
  double weight = 0, entries = 0;

  for (size_t i = 0; i < content->n_signals; i++) {
    const Trace *trace = content->signals[i].trace;
    weight += trace_kind (trace) == TRACE_LOGIC ? 1.0 / 8 : ANALOG_WEIGHT;
    entries += (double) (trace_count_until (trace, content->to) - trace_count_until (trace, content->from));
  }

  double samples = MAX (EASY_WEIGHT, entries * WEIGHT_FOR_ENTRY) / ceil (weight);
  double rate = samples / time_to_seconds (MAX (content->to - content->from, 1));
  return (guint64) CLAMP (rate, 1, (double) SAMPLER_FASTEST_RATE);
}

guint64
sample_grid_choose_rate (const Export *content)
{
  guint64 most = highest_practical_rate (content), rate = exact_rate (content, KEEP_END, most);

  if (rate == 0)
    rate = exact_rate (content, KEEP_POINTS, most);
  /* With few entries, a rate that suits them may be too low to tell the length. */
  if (rate != 0 && sample_time (1, rate) <= content->to - content->from)
    return rate;

  /* A multiple of a rate that keeps the edges keeps them too. */
  guint64 base = MAX (exact_rate (content, KEEP_EDGES, most), 1);
  most = MAX (MIN (most, GHZ), base);
  while (base * 10 <= most)
    base *= 10;
  return base * (base * 5 <= most ? 5 : base * 2 <= most ? 2 : 1);
}
