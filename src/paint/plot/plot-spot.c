/* Finding a place in a plot's grid, by pointer or by key. */
#include "paint/plot/plot-paint.h"

#define REACH_PIXELS 6.0

static guint32
count_at (const Plot *plot, int column, int row)
{
  bool inside = column >= 0 && column < plot->n_columns && row >= 0 && row < plot->n_rows;

  return inside ? plot->counts[plot_index (plot, column, row)] : 0;
}

bool
plot_find_spot (const Plot *plot, PlotBox box, double x, double y, PlotSpot *spot)
{
  if (plot->absence != NULL || x < box.left || x >= box.right || y <= box.top || y > box.bottom)
    return false;

  double width = (box.right - box.left) / plot->n_columns, height = (box.bottom - box.top) / plot->n_rows;
  PlotSpot under = { MIN ((int) ((x - box.left) / width), plot->n_columns - 1),
                     MIN ((int) ((box.bottom - y) / height), plot->n_rows - 1) };
  int columns = (int) (REACH_PIXELS / width), rows = (int) (REACH_PIXELS / height);
  double nearest = INFINITY;

  *spot = under;
  for (int across = -columns; across <= columns; across++)
    for (int up = -rows; up <= rows; up++)
      if (count_at (plot, under.column + across, under.row + up) > 0
          && hypot (across * width, up * height) < nearest) {
        nearest = hypot (across * width, up * height);
        *spot = (PlotSpot){ under.column + across, under.row + up };
      }
  return true;
}

static PlotSpot
find_greatest (const Plot *plot)
{
  PlotSpot best = { 0 };

  for (int column = 0; column < plot->n_columns; column++)
    for (int row = 0; row < plot->n_rows; row++)
      if (count_at (plot, column, row) > count_at (plot, best.column, best.row))
        best = (PlotSpot){ column, row };
  return best;
}

/* The row with a count that is nearest to `near`, or -1. */
static int
find_row (const Plot *plot, int column, int near)
{
  for (int away = 0; away < plot->n_rows; away++)
    for (int side = -1; side <= 1; side += 2)
      if (count_at (plot, column, near + side * away) > 0)
        return near + side * away;
  return -1;
}

void
plot_step_spot (const Plot *plot, PlotSpot *spot, int columns, int rows)
{
  if (spot->column < 0) {
    *spot = find_greatest (plot);
    return;
  }
  for (int i = 1; i < MAX (plot->n_columns, plot->n_rows); i++) {
    int column = spot->column + i * columns;
    int row = columns != 0 ? find_row (plot, column, spot->row) : spot->row + i * rows;
    if (count_at (plot, column, row) > 0) {
      *spot = (PlotSpot){ column, row };
      return;
    }
  }
}
