/* What a plot shows: counts in a grid of columns and rows, with its axes and its words. A histogram has one row. */
#pragma once

#include "lab/sounding.h"
#include "sim/recording.h"

typedef enum {
  PLOT_INTERVALS,
  PLOT_INTERVALS_IN_TIME,
  PLOT_PHASE_ERROR,
  PLOT_EYE,
  PLOT_FILTER,
  N_PLOT_KINDS
} PlotKind;

const char *plot_kind_title (PlotKind kind);

/* Whatever is NULL or 0, but for the range, is chosen from the circuit and its signals. */
typedef struct {
  PlotKind kind;
  const Signal *signal;
  Edge edge;           /* of the signal; for an eye, of its clock */
  const Signal *clock; /* of an eye */
  bool has_no_clock;   /* an eye is folded on `period` even where the circuit recovers a clock */
  SimTime period;
  SimTime from, to;
} PlotRequest;

typedef struct {
  double low, high; /* in the base unit; low is below high */
  Unit unit;
  const char *title;
  bool whole; /* only whole numbers mean anything */
} PlotAxis;

typedef struct {
  double at;    /* the mean of its values */
  double share; /* of all values */
  int column;   /* of its top */
  char *name;   /* such as "3 cells"; may be NULL */
} PlotPeak;

/* A filter as it was at one time. */
typedef struct {
  SimTime at;
  double gain;           /* at low frequencies */
  double peaking;        /* decibels above that */
  double cutoff;         /* hertz */
  double delay;          /* seconds, at a quarter of that */
  double flat_to;        /* hertz, up to which the delay stays as it is */
  ResponsePoint *points; /* one for each column */
} PlotResponse;

enum { PLOT_MOST_RESPONSES = 2 };

/* Reference counted, and not changed once shared. */
typedef struct Plot {
  PlotKind kind;
  const Signal *signal; /* borrowed from the recording; NULL for a filter, and maybe in an empty plot */
  SimTime from, to;
  char *subject; /* what was measured */
  char *facts;
  char *absence; /* why there is nothing to show and what to do, or NULL; with it, nothing below is set */

  PlotAxis x, y; /* a histogram's y is the painter's to choose */
  int n_columns, n_rows;
  guint32 *counts; /* column by column, from the bottom */
  SimTime *firsts; /* when each count began; NULL for an eye or a filter */
  guint64 total;
  guint64 n_off_scale; /* gathered in the first and last bins */
  GArray *peaks;       /* PlotPeak, the largest first */

  double cell;                        /* half a bit's time in seconds, or 0 */
  double mean, deviation;             /* of phase errors */
  double window_opens, window_closes; /* both 0 for none */
  guint64 n_outside;                  /* of the window */

  PlotAxis delay; /* of a filter, whose y is in decibels */
  PlotResponse responses[PLOT_MOST_RESPONSES];
  int n_responses;

  struct Plot *ghost; /* the same from an earlier run, in the same columns and with no `signal`; may be NULL */
} Plot;

bool plot_parse_period (const char *text, SimTime *period, GError **error);
bool plot_takes_signal (PlotKind kind, const Signal *signal);
bool plot_takes_clock (const Signal *signal);

/* Takes time in step with the range, so it is for a worker. `netlist` may be NULL. Gives NULL only if cancelled. */
Plot *plot_new (const Recording *recording, const Netlist *netlist, const PlotRequest *request,
                GCancellable *cancellable);

/* Gives a histogram or a filter, made by `request`, a ghost if the earlier run has anything to show for it. */
void plot_add_ghost (Plot *self, const Recording *earlier, const Netlist *netlist, const PlotRequest *request,
                     GCancellable *cancellable);

Plot *plot_new_absent (const char *absence);
Plot *plot_ref (Plot *self);
void plot_unref (Plot *self);

bool plot_is_histogram (const Plot *self);

static inline size_t
plot_index (const Plot *self, int column, int row)
{
  return (size_t) column * (size_t) self->n_rows + (size_t) row;
}

/* The first of 1, 2 or 5 times a power of ten that is not below `least`. */
double plot_round_step (double least);

double plot_decibels (double gain);

/* One place in the grid, as lines of plain text. */
char *plot_describe (const Plot *self, int column, int row);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Plot, plot_unref)
