/* A signal folded on a clock: each sweep runs from a period, or a few, before a clock edge to as long after it. */
#include "lab/plot-private.h"

enum { COLUMNS = 400, ROWS = 201, LOW_ROW = 25, HIGH_ROW = ROWS - 1 - LOW_ROW };

/* More would not change the picture. An analog sweep costs every column, and a logic one only its edges. */
enum { MOST_ANALOG_SWEEPS = 20000, MOST_LOGIC_SWEEPS = 4000000, SWEEPS_PER_LOOK = 256 };

#define ANALOG_ROOM 0.08

typedef struct {
  Plot *plot;
  const PlotJob *job;
  const Trace *trace;
  PlotLoop loop;
  double period; /* in picoseconds */
  double reach;  /* likewise, from a sweep's centre to its ends */
  double chance; /* that a sweep is drawn */
  GRand *random;
  guint32 edges[2][COLUMNS];     /* to each level */
  gint32 levels[2][COLUMNS + 1]; /* how many more sweeps are at each level than in the column before */
} Eye;

static int
column_at (const Eye *self, SimTime offset)
{
  return CLAMP ((int) (((double) offset / self->reach + 1) * COLUMNS / 2), 0, COLUMNS - 1);
}

static void
hold_level (Eye *self, Level level, int first, int end)
{
  if (level_is_known (level)) {
    self->levels[level][first]++;
    self->levels[level][end]--;
  }
}

static void
sweep_logic (Eye *self, SimTime centre, SimTime reach)
{
  size_t first = trace_count_until (self->trace, centre - reach);
  Level level = first > 0 ? trace_level (self->trace, first - 1) : LEVEL_X;
  int since = 0;
  TraceIter iter;

  for (trace_iter_init (&iter, self->trace, first); trace_iter_next (&iter) && iter.time < centre + reach;) {
    int column = column_at (self, iter.time - centre);
    hold_level (self, level, since, column);
    if (level_is_known (level) && level_is_known (iter.level))
      self->edges[iter.level][column]++;
    level = iter.level;
    since = column;
  }
  hold_level (self, level, since, COLUMNS);
}

/* Each column takes every row that the signal passes through in it, so that a steep edge or a spike is whole. */
static void
sweep_analog (Eye *self, SimTime centre, SimTime reach)
{
  Plot *plot = self->plot;
  bool is_line = trace_kind (self->trace) == TRACE_LINE;
  size_t first = trace_count_until (self->trace, centre - reach);
  double value = trace_value_at (self->trace, centre - reach), known = NAN;
  SimTime known_at = 0;
  TraceIter iter;

  trace_iter_init (&iter, self->trace, first > 0 ? first - 1 : 0);
  bool more = trace_iter_next (&iter);
  for (int column = 0; column < COLUMNS; column++) {
    SimTime end = centre + llround (self->reach * (2.0 * (column + 1) / COLUMNS - 1));
    double low = value, high = value;

    for (; more && iter.time <= end; more = trace_iter_next (&iter)) {
      known = iter.value;
      known_at = iter.time;
      low = iter.index > first ? fmin (low, known) : low;
      high = iter.index > first ? fmax (high, known) : high;
    }
    value = known;
    if (is_line && more)
      value += (iter.value - known) * (double) (end - known_at) / (double) (iter.time - known_at);
    if (isnan (value))
      continue;

    int top = plot_find_bin (&plot->y, ROWS, fmax (high, value));
    for (int row = plot_find_bin (&plot->y, ROWS, fmin (low, value)); row <= top; row++)
      plot->counts[plot_index (plot, column, row)]++;
  }
}

static void
sweep (Eye *self, SimTime centre)
{
  SimTime reach = llround (self->reach);

  if (centre - reach < self->plot->from || centre + reach > self->plot->to
      || !plot_is_tracking (&self->loop, centre))
    return;
  self->plot->total++;
  (trace_kind (self->trace) == TRACE_LOGIC ? sweep_logic : sweep_analog) (self, centre, reach);
}

/* How many sweeps to go on by. It is random, since an even stride could keep step with a repeating pattern. */
static gint64
next_stride (Eye *self)
{
  return self->chance >= 1 ? 1 : 1 + (gint64) (g_rand_double (self->random) * 2 * (1 / self->chance - 1) + 0.5);
}

static void
sweep_on_clock (Eye *self)
{
  const PlotRequest *request = &self->job->request;
  gint64 left = 1;
  EdgeWalk walk;

  for (edge_walk_init (&walk, request->clock->trace, request->edge, self->job); edge_walk_next (&walk);)
    if (--left == 0) {
      if (self->plot->total % SWEEPS_PER_LOOK == 0 && g_cancellable_is_cancelled (self->job->cancellable))
        return;
      sweep (self, walk.time);
      left = next_stride (self);
    }
}

/* With the first edge half a period from the centre, the eye opens in the middle. */
static void
sweep_on_period (Eye *self, const Trace *logic)
{
  EdgeWalk walk;

  edge_walk_init (&walk, logic, EDGE_ANY, self->job);
  SimTime origin = edge_walk_next (&walk) ? walk.time : self->plot->from;
  gint64 end = (gint64) ((double) (self->plot->to - origin) / self->period);
  for (gint64 i = (gint64) ((double) (self->plot->from - origin) / self->period);
       i < end && !g_cancellable_is_cancelled (self->job->cancellable); i += next_stride (self))
    sweep (self, origin + llround (((double) i + 0.5) * self->period));
}

/* The mean of the intervals near a quantile, in picoseconds; 0 if there are none. */
static double
typical_interval (const Trace *trace, Edge edge, const PlotJob *job, double quantile)
{
  g_autoptr (GArray) sample = plot_sample_intervals (trace, edge, job);
  double near = sample->len > 0 ? sample_quantile (sample, quantile) * PS_PER_SECOND : 0, sum = 0, count = 0;
  EdgeWalk walk;

  for (edge_walk_init (&walk, trace, edge, job); edge_walk_next (&walk);)
    if (fabs ((double) walk.interval - near) < near / 4) {
      sum += (double) walk.interval;
      count++;
    }
  return count > 0 ? sum / count : 0;
}

static double
choose_period (const PlotJob *job, const Trace *logic)
{
  const PlotRequest *request = &job->request;

  if (request->clock != NULL)
    return typical_interval (request->clock->trace, request->edge, job, 0.5);
  if (request->period > 0)
    return (double) request->period;
  if (recording_bit_time (job->recording) > 0)
    return (double) recording_bit_time (job->recording) / 2;
  /* The shortest time from one rise to the next is two bits of plain data, and two cells of MFM. */
  return typical_interval (logic, EDGE_RISE, job, 0.05) / 2;
}

static void
widen_to_hold (const Trace *trace, SimTime from, SimTime to, double *low, double *high)
{
  double first = trace_value_at (trace, from), last = trace_value_at (trace, to), least, most;

  trace_value_range (trace, trace_count_until (trace, from), trace_count_until (trace, to), &least, &most);
  *low = fmin (fmin (*low, least), fmin (first, last));
  *high = fmax (fmax (*high, most), fmax (first, last));
}

static PlotAxis
fit_values (const Plot *plot, const PlotLoop *loop)
{
  const Trace *trace = plot->signal->trace;
  double low = INFINITY, high = -INFINITY, step = 1.0 / (HIGH_ROW - LOW_ROW);

  if (trace_kind (trace) == TRACE_LOGIC)
    return (PlotAxis){ -(LOW_ROW + 0.5) * step, 1 + (LOW_ROW + 0.5) * step, UNIT_NONE, _ ("Level"), true };

  /* What comes before a lock, such as an AGC's settling, is not drawn and must not set the scale. */
  const Trace *mode = loop->mode != NULL ? loop->mode->trace : NULL;
  size_t next = mode != NULL ? trace_count_until (mode, plot->from) : 0;
  for (SimTime from = plot->from, to; from < plot->to; from = to, next++) {
    to = mode != NULL && next < trace_length (mode) ? MIN (trace_time (mode, next), plot->to) : plot->to;
    if (plot_is_tracking (&(PlotLoop){ loop->mode }, from))
      widen_to_hold (trace, from, to, &low, &high);
  }
  if (!isfinite (high - low))
    low = high = 0;

  double room = high > low ? (high - low) * ANALOG_ROOM : low != 0 ? fabs (low) * ANALOG_ROOM : 1;
  return (PlotAxis){ low - room, high + room, trace_unit (trace), _ ("Value") };
}

static void
draw_logic (Eye *self)
{
  Plot *plot = self->plot;
  gint32 low = 0, high = 0;

  for (int column = 0; column < COLUMNS; column++) {
    guint32 *counts = &plot->counts[plot_index (plot, column, 0)];
    low += self->levels[LEVEL_LOW][column];
    high += self->levels[LEVEL_HIGH][column];
    for (int row = LOW_ROW + 2; row < HIGH_ROW - 1; row++)
      counts[row] = self->edges[LEVEL_LOW][column] + self->edges[LEVEL_HIGH][column];
    for (int row = -1; row <= 1; row++) {
      counts[LOW_ROW + row] = (guint32) low;
      counts[HIGH_ROW + row] = (guint32) high;
    }
  }
  plot_find_peaks (plot, self->edges[LEVEL_HIGH], NULL, _ ("rises"));
  plot_find_peaks (plot, self->edges[LEVEL_LOW], NULL, _ ("falls"));
}

static void
state_facts (const Eye *self)
{
  const PlotRequest *request = &self->job->request;
  Plot *plot = self->plot;
  g_autofree char *period = quantity_format (self->period / PS_PER_SECOND, UNIT_SECOND, 6);
  gulong total = plot->total;

  plot_add_fact (plot, ngettext ("%lu sweep.", "%lu sweeps.", total), total);
  if (request->clock != NULL) {
    g_autofree char *edges = plot_name_edges (request->clock, request->edge);
    plot_add_fact (plot, self->loop.mode != NULL ? _ ("%s, while the loop tracks, lie at 0.") : _ ("%s lie at 0."),
                   edges);
  } else {
    plot_add_fact (plot, _ ("Folded on a fixed %s, which does not follow a drifting speed."), period);
  }
  if (self->chance < 1)
    plot_add_fact (plot, _ ("They are picked from all along the range."));
}

static const char *
explain_no_sweep (const Eye *self)
{
  if (self->period < 1 && self->job->request.clock != NULL)
    return _ ("The clock has too few edges here. Choose another, a fixed period, or a wider range.");
  if (self->period < 1)
    return _ (
      "The signal has too few edges to show its period. Give a period, or choose a clock or another signal.");
  if (self->loop.mode != NULL)
    return _ ("The loop tracks no pulses here. Choose a range in which a field is being read, or a fixed period.");
  return _ ("A sweep lasts two periods, and none fits here. Choose a wider range, or a shorter period.");
}

void
plot_make_eye (Plot *self, const PlotJob *job)
{
  const Signal *clock = job->request.clock;
  g_autoptr (Trace) logic = clock == NULL ? plot_as_logic (self->signal) : NULL;
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  bool is_logic = trace_kind (self->signal->trace) == TRACE_LOGIC;
  Eye eye = {
    self, job, self->signal->trace, plot_find_loop (job, job->loop), choose_period (job, logic), .random = random
  };

  self->subject = clock != NULL ? g_strdup_printf (_ ("%s on %s"), self->signal->name, clock->name)
                                : g_strdup (self->signal->name);
  if (eye.period >= 1) {
    eye.reach = eye.period * job->reach;
    eye.chance =
      (is_logic ? MOST_LOGIC_SWEEPS : MOST_ANALOG_SWEEPS) * eye.period / (double) (self->to - self->from);
    self->x = (PlotAxis){ -eye.reach / PS_PER_SECOND, eye.reach / PS_PER_SECOND, UNIT_SECOND,
                          clock != NULL ? _ ("Time from the clock’s edge") : _ ("Time in the sweep") };
    self->y = fit_values (self, &eye.loop);
    plot_make_grid (self, COLUMNS, ROWS);
    if (clock != NULL)
      sweep_on_clock (&eye);
    else
      sweep_on_period (&eye, logic);
  }
  if (self->total == 0) {
    self->absence = g_strdup (explain_no_sweep (&eye));
    return;
  }
  if (is_logic)
    draw_logic (&eye);
  state_facts (&eye);
}
