#include "lab/plot-private.h"

const char *
plot_kind_title (PlotKind kind)
{
  static const char *const titles[N_PLOT_KINDS] = { N_ ("Pulse intervals"), N_ ("Intervals in time"),
                                                    N_ ("Phase error"), N_ ("Eye diagram"),
                                                    N_ ("Filter response") };

  return _ (titles[kind]);
}

bool
plot_is_histogram (const Plot *self)
{
  return self->kind == PLOT_INTERVALS || self->kind == PLOT_PHASE_ERROR;
}

void
plot_make_grid (Plot *self, int n_columns, int n_rows)
{
  self->n_columns = n_columns;
  self->n_rows = n_rows;
  self->counts = g_new0 (guint32, plot_index (self, n_columns, 0));
  if (self->kind != PLOT_EYE && self->kind != PLOT_FILTER)
    self->firsts = g_new0 (SimTime, plot_index (self, n_columns, 0));
}

void
plot_make_columns (Plot *self, const PlotJob *job, int n_columns)
{
  if (job->like != NULL)
    self->x = job->like->x;
  plot_make_grid (self, job->like != NULL ? job->like->n_columns : n_columns, 1);
}

void
plot_count (Plot *self, int column, int row, SimTime time)
{
  size_t index = plot_index (self, column, row);

  if (self->counts[index]++ == 0)
    self->firsts[index] = time;
  self->total++;
}

void
plot_add_fact (Plot *self, const char *format, ...)
{
  g_autofree char *before = self->facts;
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *fact = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  self->facts = before != NULL ? g_strconcat (before, " ", fact, NULL) : g_steal_pointer (&fact);
}

PlotLoop
plot_find_loop (const PlotJob *job, const Signal *probe)
{
  if (probe == NULL)
    return (PlotLoop){ 0 };
  return (PlotLoop){ recording_find_role (job->recording, probe, ROLE_LOOP_MODE),
                     recording_find_role (job->recording, probe, ROLE_CELLS) };
}

bool
plot_is_tracking (const PlotLoop *loop, SimTime time)
{
  if (loop->mode == NULL)
    return true;

  double state = trace_value_at (loop->mode->trace, time);
  return state >= 0 && loop->mode->probe->states[(int) state + 1] == NULL
         && (loop->cells == NULL || trace_value_at (loop->cells->trace, time) >= 0);
}

static void
clear_peak (void *peak)
{
  g_free (((PlotPeak *) peak)->name);
}

static const char *
explain_no_signal (const PlotJob *job)
{
  if (recording_signals (job->recording)->len == 0)
    return _ ("Nothing has been recorded yet. Run the circuit.");
  if (job->request.kind == PLOT_PHASE_ERROR)
    return _ ("Phase error comes from a data separator, and there is none here. Add one, such as the WD10C20, or "
              "open a capture of a disk.");
  return _ ("No signal here can be plotted. Wire a source to a net, and run the circuit.");
}

Plot *
plot_new_absent (const char *absence)
{
  Plot *self = g_atomic_rc_box_new0 (Plot);

  self->absence = g_strdup (absence);
  self->peaks = g_array_new (FALSE, FALSE, sizeof (PlotPeak));
  g_array_set_clear_func (self->peaks, clear_peak);
  return self;
}

static Plot *
make (const Recording *recording, const Netlist *netlist, const PlotRequest *request, const Plot *like,
      GCancellable *cancellable)
{
  g_autoptr (Plot) self = plot_new_absent (NULL);
  PlotJob job = { .recording = recording, .request = *request, .like = like, .cancellable = cancellable };

  job.request.to = MAX (request->from, MIN (request->to, recording_end (recording)));
  plot_choose (&job, netlist);
  self->kind = request->kind;
  self->signal = job.request.signal;
  self->from = job.request.from;
  self->to = job.request.to;
  if (self->kind == PLOT_FILTER && self->from < self->to)
    plot_make_filter (self, &job, netlist);
  else if (self->signal == NULL && self->kind != PLOT_FILTER)
    self->absence = g_strdup (explain_no_signal (&job));
  else if (self->from == self->to)
    self->absence = g_strdup (_ ("The run has not reached this range. Choose an earlier one, or run for longer."));
  else if (self->kind == PLOT_PHASE_ERROR)
    plot_make_phase_error (self, &job);
  else if (self->kind == PLOT_EYE)
    plot_make_eye (self, &job);
  else
    plot_make_intervals (self, &job);
  return g_cancellable_is_cancelled (cancellable) ? NULL : g_steal_pointer (&self);
}

Plot *
plot_new (const Recording *recording, const Netlist *netlist, const PlotRequest *request, GCancellable *cancellable)
{
  return make (recording, netlist, request, NULL, cancellable);
}

void
plot_add_ghost (Plot *self, const Recording *earlier, const Netlist *netlist, const PlotRequest *request,
                GCancellable *cancellable)
{
  PlotRequest same = *request;

  if (self->absence != NULL || (self->kind != PLOT_FILTER && !plot_is_histogram (self)))
    return;
  same.clock = NULL;
  same.signal = self->signal != NULL ? recording_find (earlier, self->signal->name) : NULL;
  if (self->signal != NULL && (same.signal == NULL || !plot_takes_signal (self->kind, same.signal)))
    return;

  g_autoptr (Plot) ghost = make (earlier, netlist, &same, self, cancellable);
  if (ghost == NULL || ghost->absence != NULL)
    return;
  ghost->signal = NULL;
  self->ghost = g_steal_pointer (&ghost);
  plot_add_fact (self, _ ("The run before is grey."));
}

static void
plot_clear (void *data)
{
  Plot *self = data;

  g_free (self->subject);
  g_free (self->facts);
  g_free (self->absence);
  g_free (self->counts);
  g_free (self->firsts);
  g_array_unref (self->peaks);
  for (int i = 0; i < self->n_responses; i++)
    g_free (self->responses[i].points);
  g_clear_pointer (&self->ghost, plot_unref);
}

Plot *
plot_ref (Plot *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
plot_unref (Plot *self)
{
  g_atomic_rc_box_release_full (self, plot_clear);
}

/* `bin` counts from the axis's low end, and may have a fraction. */
static char *
format_place (const PlotAxis *axis, int n_bins, double bin)
{
  double width = (axis->high - axis->low) / n_bins, value = axis->low + bin * width;
  double last_digit = pow (10, floor (log10 (width)) - 1);

  return quantity_format (round (value / last_digit) * last_digit + 0.0, axis->unit, 12);
}

static char *
describe_bin (const PlotAxis *axis, int n_bins, int bin)
{
  g_autofree char *low = format_place (axis, n_bins, bin), *high = format_place (axis, n_bins, bin + 1);

  if (bin == 0)
    return g_strdup_printf (_ ("Below %s"), high);
  return bin == n_bins - 1 ? g_strdup_printf (_ ("%s and above"), low)
                           : g_strdup_printf (_ ("%s to %s"), low, high);
}

static char *
describe_eye (const Plot *self, int column, int row, guint count)
{
  g_autofree char *time = format_place (&self->x, self->n_columns, column + 0.5);
  g_autofree char *value = format_place (&self->y, self->n_rows, row + 0.5);

  return g_strdup_printf (ngettext ("%s%s%s\n%u sweep", "%s%s%s\n%u sweeps", count), time,
                          self->y.whole ? "" : ", ", self->y.whole ? "" : value, count);
}

char *
plot_describe (const Plot *self, int column, int row)
{
  guint count = self->counts[plot_index (self, column, row)];

  if (self->kind == PLOT_EYE)
    return describe_eye (self, column, row, count);
  if (self->kind == PLOT_FILTER)
    return plot_describe_response (self, column);

  bool is_histogram = plot_is_histogram (self);
  g_autofree char *bin =
    is_histogram ? describe_bin (&self->x, self->n_columns, column) : describe_bin (&self->y, self->n_rows, row);
  g_autofree char *first = quantity_format_time (self->firsts[plot_index (self, column, row)], 7);
  char share[G_ASCII_DTOSTR_BUF_SIZE];

  if (count == 0)
    return g_strdup_printf (_ ("%s\nNo pulses"), bin);
  if (count == 1)
    return g_strdup_printf (_ ("%s\nOne pulse, at %s"), bin, first);
  if (!is_histogram)
    return g_strdup_printf (_ ("%s\n%u pulses, from %s"), bin, count, first);
  g_ascii_formatd (share, sizeof share, "%.2f", 100.0 * count / (double) self->total);
  return g_strdup_printf (_ ("%s\n%u pulses (%s%%)\nThe first at %s"), bin, count, share, first);
}
