#include "coding/cell-train.h"

#define PHASE_GAIN 0.3
#define PERIOD_GAIN 0.006

/* Noise between fields would walk the period away, so it is drawn gently to the guess and kept near it. */
#define PERIOD_LEAK 0.0005
#define PERIOD_REACH 0.08

CellTrain *
cell_train_new (GArray *times, double cell_time)
{
  CellTrain self = { g_array_ref (times), g_byte_array_set_size (g_byte_array_new (), times->len), cell_time };
  double period = cell_time, offset = 0, periods = 0, squares = 0;

  for (guint i = 0; i < times->len; i++) {
    double elapsed =
      i > 0 ? (double) (g_array_index (times, SimTime, i) - g_array_index (times, SimTime, i - 1)) : 0;
    double cells = fmax (rint ((elapsed + offset) / period), 0), error = elapsed + offset - cells * period;

    self.cells->data[i] = (guint8) fmin (cells, G_MAXUINT8);
    offset = error * (1 - PHASE_GAIN);
    period += error * PERIOD_GAIN + (cell_time - period) * PERIOD_LEAK;
    period = CLAMP (period, cell_time * (1 - PERIOD_REACH), cell_time * (1 + PERIOD_REACH));
    periods += period;
    squares += error * error;
  }
  if (times->len > 0) {
    self.cell_time = periods / times->len;
    self.error = sqrt (squares / times->len) / self.cell_time;
  }
  return g_memdup2 (&self, sizeof self);
}

void
cell_train_free (CellTrain *self)
{
  g_array_unref (self->times);
  g_byte_array_unref (self->cells);
  g_free (self);
}
