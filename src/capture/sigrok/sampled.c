#include "capture/sigrok/sampled.h"

#include "base/i18n.h"
#include "capture/sampler.h"

static void
warn_of_rate (Import *import, double stated, double wanted)
{
  double rate = (double) import->capture->samplerate;
  g_autofree char *used = quantity_format (rate, UNIT_HERTZ, 9), *own = quantity_format (stated, UNIT_HERTZ, 9);

  if (stated > 0 && stated != wanted)
    import_warn (import, _ ("The file states a sample rate of %s, but was read at the %s that was given."), own,
                 used);
  if (fabs (rate - wanted) > wanted * 1e-6)
    import_warn (import, _ ("The sample rate was rounded to whole hertz: %s."), used);
}

bool
sampled_set_length (Import *import, double stated, guint64 count, GError **error)
{
  double wanted = import_options_number (import->options, IMPORT_SAMPLE_RATE, stated), rate = round (wanted);

  if (count == 0)
    return FAIL (error, ERROR_EMPTY, _ ("The file holds no samples. Record it again."));
  if (rate == 0)
    return ASK (error, IMPORT_SAMPLE_RATE,
                _ ("The file does not state its sample rate, so its times are unknown."));
  if ((double) count / rate > time_to_seconds (TIME_LONGEST))
    return FAIL (error, ERROR_LIMIT, _ ("This capture is over the limit of about 11 days. Check its sample rate."));
  import->capture->samplerate = (guint64) rate;
  import->capture->duration = sample_time (count, import->capture->samplerate);
  warn_of_rate (import, stated, wanted);
  return true;
}

Trace *
sampled_add_channel (Import *import, const char *name, TraceKind kind)
{
  g_autoptr (Trace) trace = trace_new (kind, kind == TRACE_LOGIC ? UNIT_NONE : UNIT_VOLT, import->budget);
  return import_add_channel (import, name, trace)->trace;
}

bool
sampled_append (Import *import, Trace *const *traces, size_t n_traces, const float *values, size_t count,
                guint64 *done)
{
  SampleClock clock = sample_clock (import->capture->samplerate);

  for (guint64 end = *done + count; *done < end; ++*done) {
    SimTime time = sample_clock_time (clock, *done);
    for (size_t i = 0; i < n_traces; i++)
      if (!import_append_value (import, traces[i], time, *values++))
        return false;
  }
  return true;
}
