/* How a loop's phase errors are spread within its window. Only pulses that it tracks count: while it idles on its
 * crystal, pulls in or writes, the window decides nothing. */
#include "lab/plot-private.h"

enum { POINTS_PER_LOOK = 1 << 12 };

/* How far past the window's edges the scale reaches. */
#define ROOM 1.25

typedef struct {
  const PlotJob *job;
  PlotLoop loop;
  TraceIter iter;
} Walk;

static Walk
walk_start (const PlotJob *job)
{
  const Signal *signal = job->request.signal;
  Walk walk = { .job = job, .loop = plot_find_loop (job, signal) };

  trace_iter_init (&walk.iter, signal->trace, trace_count_until (signal->trace, job->request.from - 1));
  return walk;
}

static bool
walk_next (Walk *self)
{
  while (trace_iter_next (&self->iter) && self->iter.time <= self->job->request.to) {
    if (self->iter.index % POINTS_PER_LOOK == 0 && g_cancellable_is_cancelled (self->job->cancellable))
      return false;
    if (plot_is_tracking (&self->loop, self->iter.time))
      return true;
  }
  return false;
}

/* Finds the mean, the deviation and the window's mean edges. Gives the furthest error, or -1 if there is none. */
static double
survey (Plot *self, const PlotJob *job)
{
  const Signal *opens = recording_find_role (job->recording, self->signal, ROLE_WINDOW_OPENS);
  const Signal *closes = recording_find_role (job->recording, self->signal, ROLE_WINDOW_CLOSES);
  double count = 0, n_windows = 0, squares = 0, furthest = -1;

  for (Walk walk = walk_start (job); walk_next (&walk);) {
    double error = walk.iter.value, step = error - self->mean;
    double early = opens != NULL ? trace_value_at (opens->trace, walk.iter.time) : NAN;
    double late = closes != NULL ? trace_value_at (closes->trace, walk.iter.time) : NAN;

    self->mean += step / ++count;
    squares += step * (error - self->mean);
    furthest = fmax (furthest, fabs (error));
    if (early < late) {
      n_windows++;
      self->window_opens += (early - self->window_opens) / n_windows;
      self->window_closes += (late - self->window_closes) / n_windows;
      self->n_outside += error < early || error > late;
    }
  }
  self->deviation = count > 0 ? sqrt (squares / count) : 0;
  return furthest;
}

static void
state_facts (Plot *self)
{
  g_autofree char *mean = quantity_format_time (time_from_seconds (self->mean), 3);
  g_autofree char *deviation = quantity_format_time (time_from_seconds (self->deviation), 3);
  gulong total = self->total, n_outside = self->n_outside;

  plot_add_fact (self, ngettext ("%lu pulse.", "%lu pulses.", total), total);
  plot_add_fact (self, _ ("Mean %s, deviation %s."), mean, deviation);
  if (n_outside > 0)
    plot_add_fact (self, ngettext ("%lu is outside the window.", "%lu are outside the window.", n_outside),
                   n_outside);
  if (self->deviation > 0)
    plot_add_fact (self, _ ("The curve is a normal spread like it."));
}

void
plot_make_phase_error (Plot *self, const PlotJob *job)
{
  double furthest = survey (self, job), window = fmax (-self->window_opens, self->window_closes);

  self->subject = g_strdup_printf (plot_find_loop (job, self->signal).mode != NULL ? _ ("%s while tracking") : "%s",
                                   self->signal->name);
  if (furthest < 0) {
    self->absence = g_strdup (_ ("The loop tracks no pulses here. Choose a range in which a field is being read."));
    return;
  }

  double reach = ROOM * (window > 0 ? window : fmax (furthest, time_to_seconds (NS (1))));
  self->x = (PlotAxis){ .unit = UNIT_SECOND, .title = _ ("Early ← phase error → late") };
  plot_make_columns (self, job, plot_fit_bins (&self->x, -reach, reach, NULL));
  for (Walk walk = walk_start (job); walk_next (&walk);)
    plot_count (self, plot_find_bin (&self->x, self->n_columns, walk.iter.value), 0, walk.iter.time);
  self->n_off_scale = (guint64) self->counts[0] + self->counts[self->n_columns - 1];
  state_facts (self);
}
