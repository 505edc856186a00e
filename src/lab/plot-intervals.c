/* The times between a signal's edges, as a histogram and against time. */
#include "lab/plot-private.h"

#include "base/numbers.h"
#include "capture/threshold.h"
#include "lab/detect.h"

enum { SAMPLE_SIZE = 8192, ENTRIES_PER_LOOK = 1 << 14, FEWEST_COLUMNS = 160, MOST_COLUMNS = 960 };

/* No disk code has an interval this many times its commonest; a longer one is a pause. */
#define LONGEST_RATIO 3.0
#define RARE_SHARE 0.0005
#define WHOLE_CELLS_WITHIN 0.25

void
edge_walk_init (EdgeWalk *self, const Trace *trace, Edge edge, const PlotJob *job)
{
  *self = (EdgeWalk){ .time = -1, .edge = edge, .to = job->request.to, .cancellable = job->cancellable };
  trace_iter_init (&self->iter, trace, trace_count_until (trace, job->request.from - 1));
  self->iter.level = trace_level_at (trace, job->request.from - 1);
}

bool
edge_walk_next (EdgeWalk *self)
{
  TraceIter *iter = &self->iter;

  for (Level before = iter->level; trace_iter_next (iter) && iter->time <= self->to; before = iter->level) {
    if (iter->index % ENTRIES_PER_LOOK == 0 && g_cancellable_is_cancelled (self->cancellable))
      return false;
    if (!level_is_known (before) || !level_is_known (iter->level)) {
      self->time = -1;
    } else if ((self->edge & (iter->level == LEVEL_HIGH ? EDGE_RISE : EDGE_FALL)) != 0) {
      self->interval = self->time >= 0 ? iter->time - self->time : -1;
      self->time = iter->time;
      return true;
    }
  }
  return false;
}

/* The strides are random, since even ones could keep step with a repeating pattern. */
GArray *
plot_sample_intervals (const Trace *trace, Edge edge, const PlotJob *job)
{
  GArray *sample = g_array_new (FALSE, FALSE, sizeof (double));
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  size_t n_entries = trace_count_until (trace, job->request.to) - trace_count_until (trace, job->request.from);
  int stride = (int) (n_entries / SAMPLE_SIZE) + 1, skip = 0;
  EdgeWalk walk;

  for (edge_walk_init (&walk, trace, edge, job); edge_walk_next (&walk);)
    if (walk.interval >= 0 && skip-- == 0) {
      double seconds = time_to_seconds (walk.interval);
      g_array_append_val (sample, seconds);
      skip = g_rand_int_range (random, 0, stride);
    }
  g_array_sort (sample, numbers_compare_doubles);
  return sample;
}

Trace *
plot_as_logic (const Signal *signal)
{
  if (trace_kind (signal->trace) == TRACE_LOGIC)
    return trace_ref (signal->trace);
  return threshold_apply (threshold_find (signal->trace), signal->trace);
}

char *
plot_name_edges (const Signal *signal, Edge edge)
{
  return g_strdup_printf (edge == EDGE_RISE   ? _ ("Rising edges of %s")
                          : edge == EDGE_FALL ? _ ("Falling edges of %s")
                                              : _ ("Both edges of %s"),
                          signal->name);
}

/* Leaves pauses and rare strays off the scale, so that they do not squeeze the peaks together. */
static int
fit_intervals (PlotAxis *axis, const GArray *sample)
{
  double limit = LONGEST_RATIO * sample_quantile (sample, 0.9), shortest = sample_quantile (sample, RARE_SHARE);
  guint last = (guint) lround ((1 - RARE_SHARE) * (sample->len - 1));

  while (last > 0 && g_array_index (sample, double, last) > limit)
    last--;

  double longest = g_array_index (sample, double, last);
  double room = longest > shortest ? (longest - shortest) / 5 : longest / 10;
  *axis = (PlotAxis){ .unit = UNIT_SECOND, .title = _ ("Interval") };
  return plot_fit_bins (axis, fmax (0, shortest - room), longest + room, sample);
}

static void
name_peaks_in_cells (Plot *self)
{
  for (guint i = 0; i < self->peaks->len && self->cell > 0; i++) {
    PlotPeak *peak = &g_array_index (self->peaks, PlotPeak, i);
    double exact = peak->at / self->cell;
    double cells = fabs (exact - round (exact)) < WHOLE_CELLS_WITHIN ? round (exact) : round (exact * 10) / 10;
    g_autofree char *number = quantity_format (cells, UNIT_NONE, 4);
    if (cells >= 1 && cells < 1000)
      peak->name = g_strdup_printf (cells == 1 ? _ ("%s cell") : _ ("%s cells"), number);
  }
}

static void
count_intervals (Plot *self, EdgeWalk *walk)
{
  bool is_histogram = plot_is_histogram (self);
  const PlotAxis *axis = is_histogram ? &self->x : &self->y;
  int n_bins = is_histogram ? self->n_columns : self->n_rows;
  double columns_per_ps = self->n_columns / (double) (self->to - self->from);
  g_autofree double *sums = g_new0 (double, n_bins);

  while (edge_walk_next (walk)) {
    if (walk->interval < 0)
      continue;

    SimTime start = walk->time - walk->interval;
    int bin = plot_find_bin (axis, n_bins, time_to_seconds (walk->interval));
    int column = MIN ((int) ((double) (start - self->from) * columns_per_ps), self->n_columns - 1);
    plot_count (self, is_histogram ? bin : column, is_histogram ? 0 : bin, start);
    sums[bin] += time_to_seconds (walk->interval);
    self->n_off_scale += bin == 0 || bin == n_bins - 1;
  }
  if (is_histogram)
    plot_find_peaks (self, self->counts, sums, NULL);
}

static void
state_facts (Plot *self)
{
  g_autofree char *cell = quantity_format (self->cell, UNIT_SECOND, 4);
  gulong total = self->total, n_off_scale = self->n_off_scale;

  plot_add_fact (self, ngettext ("%lu interval.", "%lu intervals.", total), total);
  if (n_off_scale > 0)
    plot_add_fact (self,
                   ngettext ("%lu is off the scale, and shown at its end.",
                             "%lu are off the scale, and shown at its ends.", n_off_scale),
                   n_off_scale);
  if (self->cell > 0)
    plot_add_fact (self, _ ("A cell is half a bit: %s."), cell);
}

void
plot_make_intervals (Plot *self, const PlotJob *job)
{
  g_autoptr (Trace) trace = plot_as_logic (self->signal);
  Edge edge = job->request.edge;

  if (edge == 0)
    edge = detect_pulse_level (trace) == LEVEL_HIGH ? EDGE_RISE : EDGE_FALL;

  g_autoptr (GArray) sample = plot_sample_intervals (trace, edge, job);
  self->subject = plot_name_edges (self->signal, edge);
  if (sample->len == 0) {
    self->absence = g_strdup_printf (
      _ ("An interval needs two such edges, and “%s” has fewer here. Choose another signal, or a wider range."),
      self->signal->name);
    return;
  }

  self->cell = time_to_seconds (recording_bit_time (job->recording)) / 2;
  if (plot_is_histogram (self)) {
    plot_make_columns (self, job, fit_intervals (&self->x, sample));
  } else {
    self->x = (PlotAxis){ time_to_seconds (self->from), time_to_seconds (self->to), UNIT_SECOND, _ ("Time") };
    self->x.high = fmax (self->x.high, nextafter (self->x.low, INFINITY));
    plot_make_grid (self, (int) CLAMP (sample->len / 4, FEWEST_COLUMNS, MOST_COLUMNS),
                    fit_intervals (&self->y, sample));
  }

  EdgeWalk walk;
  edge_walk_init (&walk, trace, edge, job);
  count_intervals (self, &walk);
  name_peaks_in_cells (self);
  state_facts (self);
}
