/* A filter's gain and group delay against frequency, at the start of a range and at its end. */
#include "lab/plot-private.h"

enum { COLUMNS = 200, SEARCH_STEPS = 400, HALVINGS = 16 };

/* By then a circuit has loaded its registers and tuned its filter. */
#define SETTLED US (20)

#define HIGHEST_HERTZ 100e6
#define CUTOFFS_SHOWN 1.75
#define LEAST_GAIN 1e-3
#define LEAST_DECIBELS (-30.0)
#define ALIKE 0.01
#define FLAT 0.02

double
plot_decibels (double gain)
{
  return 20 * log10 (fmax (gain, LEAST_GAIN * LEAST_GAIN));
}

/* The cutoff is 3 dB below the gain at low frequencies, whatever the boost, as data sheets have it. */
static PlotResponse
summarise (const Sounding *sounding)
{
  PlotResponse self = { sounding->at, sounding_response (sounding, 0).gain };
  double highest = fmin (HIGHEST_HERTZ, 0.25 / sounding->step), stride = highest / SEARCH_STEPS;

  for (int i = 1; i <= SEARCH_STEPS; i++) {
    double gain = sounding_response (sounding, i * stride).gain;
    if (gain < self.gain / G_SQRT2)
      break;
    self.cutoff = i * stride;
    self.peaking = fmax (self.peaking, plot_decibels (gain) - plot_decibels (self.gain));
  }
  for (int i = 1; i <= HALVINGS; i++) {
    double further = self.cutoff + ldexp (stride, -i);
    self.cutoff = sounding_response (sounding, further).gain < self.gain / G_SQRT2 ? self.cutoff : further;
  }

  /* Lower down, the capacitors on the output add a delay of their own. */
  self.flat_to = self.cutoff / 4;
  self.delay = sounding_response (sounding, self.flat_to).delay;
  while (self.flat_to < highest
         && fabs (sounding_response (sounding, self.flat_to + stride).delay - self.delay) < FLAT * self.delay)
    self.flat_to += stride;
  return self;
}

static bool
are_alike (const PlotResponse *a, const PlotResponse *b)
{
  return fabs (a->gain / b->gain - 1) < ALIKE && fabs (a->cutoff / b->cutoff - 1) < ALIKE;
}

static void
trace_curves (Plot *self, const PlotJob *job, const Sounding *const *soundings)
{
  double cutoff = 0, gain = 0, delay = 0;

  for (int i = 0; i < self->n_responses; i++) {
    const PlotResponse *response = &self->responses[i];
    cutoff = fmax (cutoff, response->cutoff);
    gain = fmax (gain, response->gain * pow (10, response->peaking / 20));
    delay = fmax (delay, response->delay);
  }
  self->x = (PlotAxis){ 0, CUTOFFS_SHOWN * cutoff, UNIT_HERTZ, _ ("Frequency") };
  self->y =
    (PlotAxis){ plot_decibels (gain) + LEAST_DECIBELS, plot_decibels (gain) + 3, UNIT_NONE, _ ("Gain (dB)") };
  self->delay = (PlotAxis){ 0, 1.25 * delay, UNIT_SECOND, _ ("Group delay") };
  plot_make_columns (self, job, COLUMNS);
  for (int i = 0; i < self->n_responses; i++) {
    self->responses[i].points = g_new (ResponsePoint, COLUMNS);
    for (int column = 0; column < COLUMNS; column++) {
      self->responses[i].points[column] = sounding_response (soundings[i], self->x.high * (column + 0.5) / COLUMNS);
      self->counts[column] = 1;
    }
  }
  self->total = (guint64) self->n_responses;
}

static void
state_facts (Plot *self, const PlotResponse *response)
{
  g_autofree char *at = quantity_format_time (response->at, 4);
  g_autofree char *cutoff = quantity_format (response->cutoff, UNIT_HERTZ, 3);
  g_autofree char *delay = quantity_format (response->delay, UNIT_SECOND, 3);
  g_autofree char *flat_to = quantity_format (response->flat_to, UNIT_HERTZ, 2);
  char gain[G_ASCII_DTOSTR_BUF_SIZE], peaking[G_ASCII_DTOSTR_BUF_SIZE];

  plot_add_fact (self, _ ("At %s: gain %s, peaking %s dB, cutoff %s; delay %s, within 2%% up to %s."), at,
                 g_ascii_formatd (gain, sizeof gain, "%.2f", response->gain),
                 g_ascii_formatd (peaking, sizeof peaking, "%.1f", response->peaking), cutoff, delay, flat_to);
}

char *
plot_describe_response (const Plot *self, int column)
{
  g_autofree char *hertz = quantity_format (self->responses[0].points[column].hertz, UNIT_HERTZ, 3);
  GString *words = g_string_new (hertz);

  for (int i = 0; i < self->n_responses; i++) {
    ResponsePoint point = self->responses[i].points[column];
    g_autofree char *at = quantity_format_time (self->responses[i].at, 4);
    g_autofree char *delay = quantity_format (point.delay, UNIT_SECOND, 3);
    char gain[G_ASCII_DTOSTR_BUF_SIZE];

    g_string_append_printf (words, _ ("\nAt %s: %s dB, %s"), at,
                            g_ascii_formatd (gain, sizeof gain, "%+.1f", plot_decibels (point.gain)), delay);
  }
  return g_string_free (words, FALSE);
}

static void
take_soundings (Plot *self, const PlotJob *job, const GArray *soundings)
{
  const Sounding *kept[PLOT_MOST_RESPONSES] = { NULL };

  for (guint i = 0; i < soundings->len; i++) {
    const Sounding *sounding = &g_array_index (soundings, Sounding, i);
    PlotResponse response = summarise (sounding);
    g_autofree char *at = quantity_format_time (sounding->at, 4);

    if (response.gain < LEAST_GAIN || !sounding->steady) {
      const char *trouble =
        response.gain < LEAST_GAIN
          ? _ ("Nothing passes the filter at %s. See whether it is powered, loaded and clocked then.")
          : _ ("The filter is changing just before %s. Choose a range that starts or ends elsewhere.");
      plot_add_fact (self, trouble, at);
    } else if (self->n_responses == 0 || !are_alike (&self->responses[0], &response)) {
      kept[self->n_responses] = sounding;
      self->responses[self->n_responses++] = response;
      state_facts (self, &response);
    }
  }
  if (self->n_responses > 0)
    trace_curves (self, job, kept);
  else
    self->absence = g_steal_pointer (&self->facts);
}

void
plot_make_filter (Plot *self, const PlotJob *job, const Netlist *netlist)
{
  const PartConfig *filter = sounding_find_filter (netlist);
  SimTime ends[PLOT_MOST_RESPONSES] = { MAX (self->from + SOUNDING_TIME, SETTLED), MAX (self->to, SOUNDING_TIME) };
  guint first = ends[0] + SOUNDING_TIME > ends[1];
  g_autoptr (GError) error = NULL;

  if (filter == NULL) {
    self->absence =
      g_strdup (_ ("No chip here has a filter. Add a DP84910, or open the example of pulse slimming."));
  } else if (netlist->faults->len > 0) {
    self->absence = g_strdup (g_array_index (netlist->faults, Fault, 0).message);
  } else {
    g_autoptr (GArray) soundings =
      soundings_take (netlist, filter, ends + first, PLOT_MOST_RESPONSES - first, job->cancellable, &error);
    self->subject = g_strdup_printf (_ ("The filter of %s"), filter->id);
    if (soundings != NULL)
      take_soundings (self, job, soundings);
    else if (error != NULL)
      self->absence = g_strdup (error->message);
  }
}
