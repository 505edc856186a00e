/* What the makers of plots share. */
#pragma once

#include "base/i18n.h"
#include "lab/plot.h"

typedef struct {
  const Recording *recording;
  PlotRequest request; /* with its signal chosen, and an eye's clock */
  const Signal *loop;  /* a probe of the part whose recovered clock an eye is folded on, or NULL */
  int reach;           /* how many periods an eye shows on each side */
  const Plot *like;    /* whose columns to use, instead of fitting them; may be NULL */
  GCancellable *cancellable;
} PlotJob;

/* Fills in what the request leaves open. The signal stays NULL if none suits. */
void plot_choose (PlotJob *job, const Netlist *netlist);

void plot_make_intervals (Plot *self, const PlotJob *job);
void plot_make_phase_error (Plot *self, const PlotJob *job);
void plot_make_eye (Plot *self, const PlotJob *job);
void plot_make_filter (Plot *self, const PlotJob *job, const Netlist *netlist);

char *plot_describe_response (const Plot *self, int column);

/* Walks a logic trace's edges in a closed range. It ends early when cancelled. */
typedef struct {
  SimTime time;
  SimTime interval; /* since the edge before; -1 for the first, and after X or Z */
  TraceIter iter;
  Edge edge;
  SimTime to;
  GCancellable *cancellable;
} EdgeWalk;

void edge_walk_init (EdgeWalk *self, const Trace *trace, Edge edge, const PlotJob *job);
bool edge_walk_next (EdgeWalk *self);

/* A few thousand of the intervals, in seconds and sorted. */
GArray *plot_sample_intervals (const Trace *trace, Edge edge, const PlotJob *job);

/* An analog signal changes level where it crosses its middle. */
Trace *plot_as_logic (const Signal *signal);

/* Such as "Rising edges of RMFM". */
char *plot_name_edges (const Signal *signal, Edge edge);

/* The probes that tell when a loop tracks read data. It may also run while writing, but then separates no cells. */
typedef struct {
  const Signal *mode; /* NULL counts as always tracking */
  const Signal *cells;
} PlotLoop;

/* `probe` is any of the loop's, or NULL. */
PlotLoop plot_find_loop (const PlotJob *job, const Signal *probe);
bool plot_is_tracking (const PlotLoop *loop, SimTime time);

void plot_make_grid (Plot *self, int n_columns, int n_rows);

/* Makes one row of `n_columns` along the x axis, unless the job takes both from another plot. */
void plot_make_columns (Plot *self, const PlotJob *job, int n_columns);

/* Counts one value that came at `time`. */
void plot_count (Plot *self, int column, int row, SimTime time);

/* Adds a sentence to the facts. */
void plot_add_fact (Plot *self, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Sets the axis to about this range, and gives its number of bins. Where the sorted `sample` shows that the values
 * come in steps, as a capture's do, each bin holds a whole number of steps, so that no false comb appears. */
int plot_fit_bins (PlotAxis *axis, double low, double high, const GArray *sample);

/* The first and last bins take whatever lies beyond them. */
int plot_find_bin (const PlotAxis *axis, int n_bins, double value);

/* Adds the peaks of one count for each column. `sums` holds the values' sum in each, or is NULL. */
void plot_find_peaks (Plot *self, const guint32 *counts, const double *sums, const char *name);

static inline double
sample_quantile (const GArray *sample, double share)
{
  return g_array_index (sample, double, lround (share * (sample->len - 1)));
}
