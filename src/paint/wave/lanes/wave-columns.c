#include "paint/wave/lanes/wave-columns.h"

/* After so many entries that each come within a column's width, a search for the crowd's end is worth its cost. */
enum { CROWD = 12 };

static const guint8 level_flags[] = { [LEVEL_LOW] = COLUMN_BEGUN,
                                      [LEVEL_HIGH] = COLUMN_BEGUN | COLUMN_HIGH,
                                      [LEVEL_Z] = COLUMN_BEGUN | COLUMN_Z,
                                      [LEVEL_X] = COLUMN_BEGUN | COLUMN_X };

typedef struct {
  const Trace *trace;
  const SimTime *starts;
  int n_columns;
  double columns_per_ps;
  guint8 *flags;
} Sweep;

/* The time is in view. */
static inline int
column_of (const Sweep *self, SimTime time)
{
  int column = MIN ((int) ((double) (time - self->starts[0]) * self->columns_per_ps), self->n_columns - 1);

  while (time < self->starts[column])
    column--;
  while (time >= self->starts[column + 1])
    column++;
  return column;
}

static inline void
add_flags (guint8 *flags, int first, int end, guint8 added)
{
  int column = first;

  for (; column + 8 <= end; column += 8)
    for (int i = 0; i < 8; i++)
      flags[column + i] |= added;
  for (; column < end; column++)
    flags[column] |= added;
}

/* An unknown level lasts until the next entry, which may be in the next column. */
static void
add_unknowns (const Sweep *self, size_t first, size_t last, int last_column, Level level)
{
  size_t found = trace_find_unknown (self->trace, first, last, level);

  if (found == last)
    return;

  int first_column = column_of (self, trace_time (self->trace, found)), n = last_column + 1 - first_column;
  g_autofree size_t *ends = g_new (size_t, n);
  trace_count_before_each (self->trace, self->starts + first_column + 1, n, ends);
  for (int i = 0; i < n && found < last; i++) {
    if (found >= ends[i])
      continue;
    self->flags[first_column + i] |= level_flags[level];
    found = trace_find_unknown (self->trace, ends[i] - 1, last, level);
  }
}

/* Moves the iterator to the last entry of the crowd that it is in, and gives that entry's column. */
static int
pass_crowd (const Sweep *self, TraceIter *iter, size_t end, int column, SimTime width)
{
  size_t first = iter->index - 1, last = trace_find_gap (self->trace, iter->index, end, width) - 1;

  trace_iter_init (iter, self->trace, last);
  trace_iter_next (iter);

  int last_column = column_of (self, iter->time);
  add_unknowns (self, first, last, last_column, LEVEL_Z);
  add_unknowns (self, first, last, last_column, LEVEL_X);
  add_flags (self->flags, column, last_column + 1, COLUMN_BEGUN | COLUMN_CHANGES);
  return last_column;
}

void
wave_columns_add (const WaveCanvas *canvas, const Trace *trace, guint8 *flags)
{
  Sweep self = { trace, canvas->starts, canvas->n_recorded, canvas->n_columns / (double) canvas->viewport.span,
                 flags };
  SimTime width = canvas->viewport.span / canvas->n_columns;
  size_t first = trace_count_until (trace, self.starts[0] - 1);
  size_t end = trace_count_until (trace, self.starts[self.n_columns] - 1);
  guint8 held = first > 0 ? level_flags[trace_level (trace, first - 1)] : 0;
  int column = 0, n_close = 0;
  TraceIter iter;

  if (self.n_columns == 0 || (first < end && trace_time (trace, first) < self.starts[0]))
    return; /* a growing trace has not yet come into view */
  trace_iter_init (&iter, trace, first);
  for (SimTime before = self.starts[0]; iter.index < end && trace_iter_next (&iter); before = iter.time) {
    int next = column_of (&self, iter.time);

    flags[column] |= held;
    flags[column + (next > column)] |= held; /* saves a branch that close entries would make hard to predict */
    if (next > column + 2)
      add_flags (flags, column + 2, next, held);
    flags[next] |= held | (held != 0 ? COLUMN_CHANGES : 0);
    column = next;
    n_close = (n_close + 1) * (iter.time - before <= width);
    if (n_close > CROWD)
      column = pass_crowd (&self, &iter, end, column, width);
    held = level_flags[iter.level];
  }
  add_flags (flags, column, self.n_columns, held);
}
