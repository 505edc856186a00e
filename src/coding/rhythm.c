#include "coding/rhythm.h"

#include "coding/mfm.h"

#include <string.h>

enum {
  BLOCK = 16,  /* intervals; the shortest sync fields hold two blocks */
  WINDOW = 80, /* intervals from the start of a run's last block: they hold a mark and a header */
  MOST_RUNS = 8192,
  MOST_PERIODS = 12,
  MOST_UNMARKED_PERIODS = 2,
  REGULARITY_WINDOWS = 16,
  PULSES_PER_WINDOW = 512, /* keeps the cost in proportion to the pulses */
  MARK_WINDOWS = 48,
  SYNC_BEFORE_MARK = 6,
  MOST_CELLS = 15
};

/* As shares of a run's period. The first leaves room for four samples to a period. */
#define BLOCK_TOLERANCE 0.25
#define PERIOD_TOLERANCE 0.04

#define REGULAR_ERROR_CELLS 0.35

typedef struct {
  SimTime start;
  double period;
  guint window; /* the index of its first pulse */
  bool taken;
} Run;

typedef struct {
  Run *at;
  guint count;
} Runs;

typedef struct {
  int closest, furthest;
  int most_odd; /* intervals between the sync field and the mark */
  const char *marks[2];
} Code;

static const Code codes[] = {
  /* The marks are intervals in cells. FM's and MFM's lack a clock pulse, so no data has them. */
  [ENCODING_FM] = { 1, 2, 0, { "\1\1\1\2" } },
  [ENCODING_MFM] = { MFM_CLOSEST_CELLS, MFM_FURTHEST_CELLS, 3, { "\4\3\4" } },
  [ENCODING_RLL] = { 3, 8, 6, { "\10\3", "\3\10" } },
};

static const Code code_1_7 = { 2, 8, 0, { "\11\11" } };

static const Rhythm readings[] = {
  { ENCODING_FM, .sync_cells = 2 },
  { ENCODING_MFM, .sync_cells = 2 },
  { ENCODING_RLL, .sync_cells = 3 },
  { ENCODING_RLL, .sync_cells = 4 },
  { ENCODING_RLL, .is_1_7 = true, .sync_cells = 3 },
};

static const Code *
code_of (const Rhythm *self)
{
  return self->is_1_7 ? &code_1_7 : &codes[self->encoding];
}

double
rhythm_cells_per_bit (const Rhythm *self)
{
  return self->is_1_7 ? 1.5 : 2;
}

int
rhythm_closest_cells (const Rhythm *self)
{
  return code_of (self)->closest;
}

int
rhythm_furthest_cells (Encoding encoding)
{
  return codes[encoding].furthest;
}

static bool
is_near (double period, double other)
{
  return fabs (period - other) < PERIOD_TOLERANCE * other;
}

/* Or 0 if the pulses are not evenly spaced. */
static double
block_period (const SimTime *times)
{
  double period = (double) (times[BLOCK] - times[0]) / BLOCK;

  for (int i = 1; i < BLOCK; i++)
    if (fabs ((double) (times[i] - times[0]) - i * period) > BLOCK_TOLERANCE * period)
      return 0;
  return period;
}

static GArray *
find_runs (const GArray *pulses)
{
  GArray *runs = g_array_new (FALSE, FALSE, sizeof (Run));
  const SimTime *times = (const SimTime *) (const void *) pulses->data;
  Run run = { 0 };
  int n_blocks = 0;

  for (guint i = 0; i + BLOCK < pulses->len && runs->len < MOST_RUNS; i += BLOCK) {
    double period = block_period (times + i);
    if (n_blocks > 0 && !is_near (period, run.period)) {
      g_array_append_val (runs, run);
      n_blocks = 0;
    }
    if (period == 0)
      continue;
    run.start = n_blocks++ == 0 ? times[i] : run.start;
    run.period = (double) (times[i + BLOCK] - run.start) / (n_blocks * BLOCK);
    run.window = i;
  }
  if (n_blocks > 0)
    g_array_append_val (runs, run);
  return runs;
}

static int
compare_periods (const void *a, const void *b)
{
  double first = ((const Run *) a)->period, second = ((const Run *) b)->period;

  return (first > second) - (first < second);
}

/* Takes the largest group of runs with like periods that is left. `runs` are in order of period. */
static Runs
take_group (Runs runs)
{
  Run *all = runs.at;
  guint best = 0, count = 0;

  for (guint first = 0, end = 0; first < runs.count; first++) {
    end = MAX (end, first);
    while (end < runs.count && !all[end].taken && all[end].period < all[first].period * (1 + 2 * PERIOD_TOLERANCE))
      end++;
    best = end - first > count ? first : best;
    count = MAX (count, end - first);
  }
  for (guint i = best; i < best + count; i++)
    all[i].taken = true;
  return (Runs){ count > 0 ? all + best : NULL, count };
}

static double
interval_at (const GArray *times, guint index)
{
  return (double) (g_array_index (times, SimTime, index + 1) - g_array_index (times, SimTime, index));
}

static int
round_cells (double cells)
{
  return cells < MOST_CELLS ? (int) (cells + 0.5) : MOST_CELLS;
}

static bool
ends_in_mark (const Rhythm *self, const GArray *times, const Run *run)
{
  char cells[WINDOW + 1] = { 0 };
  double per_time = self->sync_cells / run->period;
  int n_alike = 0, patience = -1;

  for (guint i = 0; i < WINDOW && run->window + i + 1 < times->len; i++)
    cells[i] = (char) round_cells (interval_at (times, run->window + i) * per_time);
  for (int i = 0; i < WINDOW; i++) {
    for (int j = 0; j < 2 && patience >= 0; j++) {
      const char *mark = code_of (self)->marks[j];
      if (mark != NULL && cells[i] != self->sync_cells && cells[i] == mark[0]
          && strncmp (cells + i, mark, strlen (mark)) == 0)
        return true;
    }
    n_alike = cells[i] == self->sync_cells ? n_alike + 1 : 0;
    patience = n_alike >= SYNC_BEFORE_MARK ? code_of (self)->most_odd : patience - 1;
  }
  return false;
}

/* The intervals after the runs also give a better cell time than a short run does. */
static void
judge_intervals (Rhythm *self, const GArray *times, Runs runs)
{
  enum { RAREST_ONE_IN = 200 };

  guint n_windows = MIN (runs.count, CLAMP (times->len / PULSES_PER_WINDOW, 4, REGULARITY_WINDOWS));
  int counts[MOST_CELLS + 1] = { 0 }, n_all = 0, n_regular = 0, sum_cells = 0;
  double per_time = 1 / self->cell_time, sum = 0;

  for (guint window = 0; window < n_windows; window++) {
    guint first = runs.at[window * runs.count / n_windows].window;
    for (guint i = first + BLOCK; i < first + WINDOW && i + 1 < times->len; i++, n_all++) {
      double cells = interval_at (times, i) * per_time;
      int whole = round_cells (cells);
      if (whole < code_of (self)->closest || whole > code_of (self)->furthest)
        continue;
      sum += cells;
      sum_cells += whole;
      counts[whole] += fabs (cells - whole) < REGULAR_ERROR_CELLS;
    }
  }
  for (int cells = 0; cells <= MOST_CELLS; cells++) {
    n_regular += counts[cells];
    self->n_lengths += counts[cells] * RAREST_ONE_IN > n_all;
  }
  self->regularity = (double) n_regular / MAX (n_all, 1);
  self->cell_time *= sum_cells > 0 ? sum / sum_cells : 1;
}

/* Noise can have runs too, so the signal is taken to start with the first mark, where there is one. */
static void
count_marks (Rhythm *self, const GArray *times, Runs group)
{
  guint n_windows = MIN (group.count, MARK_WINDOWS);
  SimTime first_run = TIME_NEVER, first_mark = TIME_NEVER;

  for (guint i = 0; i < n_windows; i++) {
    const Run *run = &group.at[i * group.count / n_windows];
    bool has_mark = ends_in_mark (self, times, run);
    self->n_marks += has_mark;
    first_run = MIN (first_run, run->start);
    first_mark = has_mark ? MIN (first_mark, run->start) : first_mark;
  }
  self->first_sync = self->n_marks > 0 ? first_mark : first_run;
}

GArray *
rhythm_guess (const GArray *times)
{
  GArray *guesses = g_array_new (FALSE, FALSE, sizeof (Rhythm));
  g_autoptr (GArray) runs = find_runs (times);
  Runs all = { (Run *) (void *) runs->data, runs->len }, group;

  g_array_sort (runs, compare_periods);
  for (int i = 0; i < MOST_PERIODS && (group = take_group (all)).count > 0; i++)
    for (size_t j = 0; j < G_N_ELEMENTS (readings); j++) {
      Rhythm rhythm = readings[j];
      rhythm.cell_time = group.at[group.count / 2].period / rhythm.sync_cells;
      rhythm.n_syncs = (int) group.count;
      count_marks (&rhythm, times, group);
      /* Nearly any signal keeps the limits of 1,7, so only marks speak for it. */
      if (rhythm.n_marks == 0 && (i >= MOST_UNMARKED_PERIODS || rhythm.is_1_7))
        continue;
      /* A guess must explain the whole signal, unless marks vouch for its own part. */
      bool is_marked = rhythm.n_marks >= 4 && 2 * rhythm.n_marks >= MIN (rhythm.n_syncs, MARK_WINDOWS);
      judge_intervals (&rhythm, times, is_marked ? group : all);
      g_array_append_val (guesses, rhythm);
    }
  return guesses;
}

/* A code with more lengths fits more signals by chance, so it must do better to win. */
double
rhythm_merit (const Rhythm *self)
{
  return self->regularity + 0.15 * MIN (self->n_marks, 2) + 0.002 * MIN (self->n_marks, 20)
         - 0.005 * code_of (self)->furthest;
}

/* Many serial lines have two lengths of interval, so FM needs its marks. */
bool
rhythm_is_convincing (const Rhythm *self)
{
  int n_needed = self->encoding == ENCODING_RLL ? 4 : self->encoding == ENCODING_MFM ? 3 : 2;

  if (self->n_lengths < n_needed)
    return false;
  if (self->n_marks >= 2 && self->regularity >= (self->encoding == ENCODING_RLL ? 0.85 : 0.75))
    return true;
  return self->regularity >= 0.9 && (self->n_marks > 0 || (self->encoding != ENCODING_FM && self->n_syncs >= 4));
}
