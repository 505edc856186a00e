#include "coding/cell-train.h"

#define PHASE_GAIN 0.3
#define PERIOD_GAIN 0.006

/* Noise between fields would walk the period away, so it is drawn gently to the guess and kept near it. */
#define PERIOD_LEAK 0.0005
#define PERIOD_REACH 0.08

/* Noise lies a quarter of a cell from the middles on average. Nearer than this, the loop follows a signal. */
#define LOCKED_ERROR 0.16
#define LOCK_GAIN (1.0 / 64)

CellTrain *
cell_train_new (GArray *times, double cell_time)
{
  CellTrain self = { g_array_ref (times), g_byte_array_set_size (g_byte_array_new (), times->len), cell_time };
  double period = cell_time, offset = 0, squares = 0, recent_error = 0.25, locked_time = 0, locked_cells = 0;

  for (guint i = 0; i < times->len; i++) {
    double elapsed =
      i > 0 ? (double) (g_array_index (times, SimTime, i) - g_array_index (times, SimTime, i - 1)) : 0;
    double cells = fmax (rint ((elapsed + offset) / period), 0), error = elapsed + offset - cells * period;

    self.cells->data[i] = (guint8) fmin (cells, G_MAXUINT8);
    offset = error * (1 - PHASE_GAIN);
    period += error * PERIOD_GAIN + (cell_time - period) * PERIOD_LEAK;
    period = CLAMP (period, cell_time * (1 - PERIOD_REACH), cell_time * (1 + PERIOD_REACH));
    recent_error += (fabs (error) / cell_time - recent_error) * LOCK_GAIN;
    if (recent_error < LOCKED_ERROR && cells < G_MAXUINT8) {
      locked_time += elapsed;
      locked_cells += cells;
    }
    squares += error * error;
  }
  self.cell_time = locked_cells > 0 ? locked_time / locked_cells : cell_time;
  self.error = sqrt (squares / MAX (times->len, 1)) / self.cell_time;
  return g_memdup2 (&self, sizeof self);
}

void
cell_train_free (CellTrain *self)
{
  g_array_unref (self->times);
  g_byte_array_unref (self->cells);
  g_free (self);
}
